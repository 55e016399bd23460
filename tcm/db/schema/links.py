"""Road links: the named data sets of coefficients and fleets, and stored link runs."""

from dataclasses import replace

from tcm.db.schema.keys import KEYS
from tcm.db.schema.named import inputs_table
from tcm.db.schema.spec import Field, TableSpec, amount, number, positive, share, text
from tcm.links import vocabulary as names
from tcm.model.direct.curves import RATIONAL_COEFFICIENTS

PREFIX = "input_link_"
RULES = (
    *("hybrid_speed_kmh", "plug_in_electric_share", "ageing_urban_speed_kmh", "ageing_road_speed_kmh"),
    *("euro6d_temp_first_year", "euro6d_first_year"),
)
_ALL_SIZES = (names.ANY_SIZE, *(size for sizes in names.SIZES.values() for size in sizes))

AREA = text("area", "Part of the UK", names.AREAS)
ROAD = text("road", "Road type of the toolkit", names.ROADS)
VEHICLE = text("vehicle", "Vehicle whose curves apply", tuple(names.SIZES))
ENGINE = text("engine", "Fuel under which the curves are published", names.ENGINES)
SIZE = text("size", "Size, as the EMEP/EEA guidebook labels it", _ALL_SIZES)
EURO = text("euro", "Euro class; euro6 is 6 a/b/c or VI A/B/C, and euro6d is 6 d or VI D/E", names.EUROS)
QUANTITY = text("quantity", "Energy in MJ per km, or an exhaust pollutant in g per km", names.CURVE_QUANTITIES)
CATEGORY = text("category", "One of the toolkit's 41 vehicle categories", names.CATEGORY_NAMES)
TRAFFIC = text("traffic", "A category, or a group of them (all_...)", tuple(names.TRAFFIC))
SHARE = share("share", "Share of distance")
YEAR, PROCESS = KEYS["year"], KEYS["wear_process"]
SPEED = positive("speed_kmh", "Average speed", "km/h")

DATA_SET = TableSpec(
    "common_data_set",
    "Named sets of road-link inputs. A run lays those that it names over `default`, which is loaded when first needed.",
    (),
    (),
    (text("data_set", "Name"),),
    (text("description", "What it is"),),
)
# For each table, how many of its leading keys pick out the rows that another data set replaces together.
REPLACED_TOGETHER: dict[str, int] = {}


def _input(name: str, description: str, keys: tuple[Field, ...], *values: Field, inner_keys: int = 0) -> TableSpec:
    REPLACED_TOGETHER[PREFIX + name] = len(keys) - inner_keys
    scope = (Field("data_set", "Named set of road-link inputs", kind="text", references="data_set"),)
    return TableSpec(PREFIX + name, description, scope, (), keys, values, (KEYS["source"],))


CURVE = _input(
    "curve",
    "Hot-exhaust speed curves, in the form of input_speed_curve. A curve for level road and half load serves for all.",
    (
        *(VEHICLE, ENGINE, SIZE, EURO, QUANTITY),
        Field("slope_pct", "Slope: -6 to 6 in steps of 2", "%", "integer", minimum=-6, maximum=6),
        Field("load_pct", "Load: 0, 50 or 100", "%", "integer", minimum=0, maximum=100),
        KEYS["road_type"],
    ),
    amount("min_speed_kmh", "Lowest speed of the curve", "km/h"),
    positive("max_speed_kmh", "Highest speed of the curve", "km/h"),
    *(number(name, "Coefficient") for name in RATIONAL_COEFFICIENTS),
    inner_keys=1,
)
BASE_FLEET = _input(
    "base_fleet",
    "Traffic by vehicle, in place of the modelled fleet's.",
    (AREA, ROAD, TRAFFIC, YEAR),
    SHARE,
    inner_keys=2,
)
EURO_SHARE = _input(
    "euro_share",
    "Traffic by Euro class, in place of the modelled fleet's.",
    (text("zone", "Where the shares hold", tuple(names.ZONES)), TRAFFIC, EURO, YEAR),
    SHARE,
    inner_keys=2,
)
SIZE_SHARE = _input("size_share", "Traffic by size.", (TRAFFIC, SIZE), SHARE, inner_keys=1)
INPUTS = (
    CURVE,
    _input(
        "rule", "Single figures of the method.", (text("rule", "Name, with unit", RULES),), amount("value", "Value")
    ),
    _input(
        "fuel",
        "Fuels as sold.",
        (text("fuel", "Fuel", names.FUELS),),
        positive("mj_per_kg", "Net calorific value", "MJ per kg"),
        amount("co2_kg_per_kg", "CO2 from the exhaust, biogenic included", "kg per kg"),
        positive("litres_per_kg", "Volume", "litres per kg"),
    ),
    _input(
        "efficiency",
        "Improvement of engines that the curves do not have.",
        (YEAR,),
        positive("energy_scale", "Energy over the curves'", "ratio"),
        inner_keys=1,
    ),
    _input("electricity", "Use of electricity.", (VEHICLE,), amount("kwh_per_km", "When on the battery", "kWh per km")),
    _input(
        "scale",
        "Hybrids and other fuels, against the conventional vehicle whose curves they take. No row means 1.",
        (CATEGORY, QUANTITY),
        amount("scale", "Above hybrid_speed_kmh", "ratio"),
        amount("low_speed_scale", "At or below hybrid_speed_kmh", "ratio"),
    ),
    _input(
        "ageing",
        "Emissions against distance run. No row means no change.",
        (VEHICLE, ENGINE, SIZE, EURO, QUANTITY),
        amount("per_km", "Rise of the factor at urban speeds", "per km"),
        amount("intercept", "Factor when new", "ratio"),
        amount("cap_km", "Distance after which it rises no further", "km"),
        share("road_part", "Part of the correction that is left at ageing_road_speed_kmh"),
    ),
    _input(
        "failure",
        "Failed catalysts and filters. No row means none.",
        (VEHICLE, ENGINE, EURO, QUANTITY),
        share("failed_share", "Share of distance"),
        text("emits_as", "Euro class whose curve a failed vehicle takes", names.EUROS[:-1]),
    ),
    _input(
        "fuel_scale",
        "Today's fuel against that on which the curves were measured. No row means 1.",
        (VEHICLE, ENGINE, EURO, QUANTITY),
        amount("scale", "Emissions over the curve's", "ratio"),
    ),
    _input("no2", "Primary NO2.", (VEHICLE, ENGINE, YEAR), share("no2_share", "NO2 in NOx"), inner_keys=1),
    _input(
        "wear",
        "Total particles from wear, before the speed factor.",
        (VEHICLE, SIZE, PROCESS),
        amount("unladen_g_per_km", "With no load", "g per km"),
        amount("full_load_extra_g_per_km", "What a full load adds", "g per km"),
    ),
    _input(
        "wear_process",
        "Wear against speed, and the sizes of its particles.",
        (PROCESS,),
        amount("wear_low_speed_kmh", "Start of the slope", "km/h"),
        amount("wear_factor_below", "Factor below it", "ratio"),
        amount("wear_high_speed_kmh", "End of the slope", "km/h"),
        amount("wear_factor_above", "Factor above it", "ratio"),
        number("wear_slope", "Slope between", "per km/h"),
        number("wear_intercept", "Intercept between", "ratio"),
        share("wear_pm10_share", "PM10 in total particles"),
        share("pm25_of_pm10", "PM2.5 in PM10"),
    ),
    _input(
        "class",
        "What each road vehicle class of the national model is in a traffic count.",
        (text("vehicle_class", "Class in common_vehicle_class"),),
        replace(VEHICLE, name="body", description="Kind of vehicle"),
    ),
    _input(
        "road",
        "How each road type's fleet follows from the national one.",
        (ROAD,),
        text("national_road", "National road type whose traffic and curves it takes", names.ROADS[:3]),
        number("years_ahead", "Lead of its fleet over the nation's", "years"),
        share("taxi_share", "Black cabs among its cars"),
        share("tfl_share", "TfL buses among its buses"),
        Field(
            "speed_kmh", "For count points given no speed", "km/h", minimum=names.LOWEST_KMH, maximum=names.HIGHEST_KMH
        ),
    ),
    BASE_FLEET,
    EURO_SHARE,
    SIZE_SHARE,
)
LOADABLE = (DATA_SET, *INPUTS)

RUN = TableSpec(
    "common_link_run",
    "One row for each stored run of `tcm links`.",
    (),
    (),
    (text("link_run", "Name"),),
    (
        text("file_name", "File of links"),
        YEAR,
        AREA,
        text("data_set", "Data sets, in the order in which they were laid; for the TAG method, the data book"),
        text("fleet", "Where the fleet came from"),
        text("notes", "What was assumed, and any warnings, a line each"),
        text("version", "Version of tcm that made it"),
        text("run_at", "When it was made, in UTC (ISO 8601)"),
    ),
)
RUN_INPUT = inputs_table(RUN, "link run")
LINK = Field("link", "Position in the file, from 1", kind="integer", minimum=1)
SOURCE_ID = text("source_id", "The link's own name")


def _output(name: str, description: str, keys: tuple[Field, ...], *values: Field) -> TableSpec:
    scope = (Field("link_run", "Stored run of `tcm links`", kind="text", references="link_run"),)
    return TableSpec(name, description, scope, (), keys, values)


def _if_long(name: str, description: str, unit: str) -> Field:
    return amount(name, description, unit).named(name, f"{description}; blank with no length", nullable=True)


OUTPUTS = (
    _output(
        "interface_link_network",
        "The links as read.",
        (LINK,),
        *(SOURCE_ID, ROAD, SPEED),
        positive("hours", "Period of the flow", "hours"),
        _if_long("length_km", "Length", "km"),
        amount("gradient_pct", "Gradient, before the cap", "%"),
        share("uphill_share", "Traffic that climbs it"),
        amount("load_pct", "Load of heavy vehicles", "%"),
    ),
    _output(
        "interface_link_traffic",
        "Each link's flow, as its file divides it.",
        (LINK, TRAFFIC),
        amount("vehicles", "Vehicles in the link's hours", "vehicles"),
    ),
    _output("interface_link_fleet", "The base fleet.", (ROAD, CATEGORY), SHARE),
    _output("interface_link_euro", "Euro classes within each category.", (ROAD, CATEGORY, EURO), SHARE),
    _output("interface_link_size", "Sizes within each category.", (CATEGORY, SIZE), SHARE),
    _output(
        "interface_link_factor",
        "Factors of one vehicle, on level road at half load, at every 5 km/h.",
        (ROAD, CATEGORY, SPEED),
        *(amount(f"{name}_g_per_km", f"Emissions of {name}", "g per km") for name in (*names.POLLUTANTS, "no2")),
        amount("litres_per_km", "Fuel", "litres per km"),
        amount("kwh_per_km", "Electricity", "kWh per km"),
    ),
    _output(
        "result_link_emissions",
        "Emissions of each link.",
        (LINK, text("pollutant", "Substance emitted")),
        SOURCE_ID,
        amount("g_per_km", "From the flow in the link's hours", "g per km"),
        amount("g_per_km_per_s", "Rate", "g per km and second"),
        _if_long("kg_per_year", "Whole link", "kg per year"),
    ),
    _output(
        "result_link_energy",
        "Fuel and electricity of each link.",
        (LINK,),
        SOURCE_ID,
        *(
            _if_long(f"{fuel}_litres_per_year", f"{fuel.capitalize()} fuel", "litres per year")
            for fuel in ("petrol", "diesel", "other")
        ),
        _if_long("kwh_per_year", "Electricity", "kWh per year"),
        _if_long("charging_co2e_t_per_year", "From generating it", "tonnes per year"),
    ),
)
TABLES = (*LOADABLE, RUN, RUN_INPUT, *OUTPUTS)
