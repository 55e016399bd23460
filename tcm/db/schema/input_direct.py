"""input_*: fuels, consumption, speeds, and emission factors."""

from dataclasses import replace

from tcm.db.schema.keys import KEYS, input_table
from tcm.db.schema.spec import Field, amount, index, number, positive, share, text
from tcm.model.direct.curves import POLYNOMIAL_COEFFICIENTS, RATIONAL_COEFFICIENTS
from tcm.model.vocabulary import CO2_METHODS

FUELS = (
    input_table(
        "fuel_property",
        "Fuel specifications (guide Table 14).",
        "fuel",
        positive("kg_per_litre", "Density", "kg per litre"),
        positive("mj_per_litre", "Net calorific value", "MJ per litre"),
        regional=False,
    ),
    input_table(
        "fuel_carbon",
        "Carbon in fuels.",
        "fuel",
        amount("co2_kg_per_kg", "CO2 from burning it, fossil and biogenic", "kg per kg"),
        share("biogenic_share", "Share of that carbon which comes from plants"),
        regional=False,
    ),
    input_table("blend_fuel", "What is blended into each fuel.", "fuel", KEYS["fuel"].named("blend_fuel", "Biofuel")),
    input_table("blend", "Biofuel blends.", "year fuel", share("blend_share", "Biofuel by volume", default=0)),
    input_table(
        "biofuel_accounting",
        "How the CO2 from burning biofuel is reported.",
        "year fuel",
        share("zero_rated_share", "Share reported as co2_biogenic; the rest counts as co2", default=1),
    ),
    input_table("sulphur", "Fuel quality.", "year fuel", amount("sulphur_mg_per_kg", "Sulphur as sold", "mg per kg")),
    input_table(
        "co2_method",
        "How direct CO2 is found.",
        "",
        text("co2_method", "fuel: from the carbon burnt; rated: from input_rated_consumption", CO2_METHODS),
    ),
)

CONSUMPTION = (
    input_table(
        "rated_consumption",
        "Consumption at the rated speeds, trip length and temperature (guide Table 26 on the road, else Table 24).",
        "operation",
        Field("rated_litres_per_100km", "Fuel while running on fuel", "litres per 100 km", minimum=0, nullable=True),
        Field("rated_kwh_per_100km", "Electricity while running on it", "kWh per 100 km", minimum=0, nullable=True),
        Field("rated_co2_g_per_km", "CO2 while running on fuel", "g per km", minimum=0, nullable=True),
    ),
    input_table(
        "electric_share",
        "How plug-in hybrids are used.",
        "operation",
        share("electric_share", "Share of distance run on electricity", default=0),
    ),
    input_table(
        "litre_correction",
        "Turns printed litres into real ones, where a technology's litres and CO2 disagree.",
        "technology",
        index("litre_correction", "Real litres over printed litres"),
    ),
    input_table(
        "in_use_index",
        "Changes in the consumption of vehicles of all ages, from tyres or driving style.",
        "year operation",
        index("in_use_index", "Consumption over what it would otherwise be"),
    ),
    input_table(
        "energy_scale",
        "Scaling to national statistics (guide 2.1.5).",
        "year mode",
        index("energy_scale", "Fuel use over that of the unscaled factors; electricity is not scaled"),
    ),
    input_table(
        "emission_scale",
        "Scales a technology's exhaust against the factors that it refers to (guide 2.1.4).",
        "year technology quantity",
        index("emission_scale", "Emissions over the unscaled factor; has no effect on energy"),
    ),
)

RATED_SPEED_SHARE = share("rated_speed_share", "Share of distance in the band")
RATED_TRIP_KM = positive("rated_trip_km", "Mean trip length", "km")
RATED_TEMPERATURE = Field("rated_temperature_c", "Mean air temperature", "degrees C", minimum=-40, maximum=50)


def _actual(rated: Field) -> Field:
    return replace(rated, name=rated.name.removeprefix("rated_"), default_from=rated.name)


CONDITIONS = (
    input_table(
        "rated_speed",
        "The speeds at which rated consumption holds (guide Table 25).",
        "vehicle_type segment speed_band",
        RATED_SPEED_SHARE,
        sums_to_one_over="speed_band",
    ),
    input_table(
        "speed",
        "Speeds that differ from the rated ones.",
        "year vehicle_type segment speed_band",
        _actual(RATED_SPEED_SHARE),
        sums_to_one_over="speed_band",
    ),
    input_table("rated_trip", "The trips at which rated consumption holds.", "fleet segment", RATED_TRIP_KM),
    input_table("trip", "Trip lengths that differ from the rated ones.", "year fleet segment", _actual(RATED_TRIP_KM)),
    input_table(
        "rated_climate",
        "The cold starts that rated consumption includes.",
        "",
        RATED_TEMPERATURE,
        positive("cold_start_speed_kmh", "Mean speed while the engine warms", "km/h"),
    ),
    input_table("temperature", "Temperatures that differ from the rated one.", "year", _actual(RATED_TEMPERATURE)),
    input_table(
        "cold_start_index",
        "Changes in how often engines start cold.",
        "year",
        index("cold_start_index", "Cold starts over the usual number"),
    ),
)


def _speed_range(prefix: str) -> tuple[Field, Field]:
    return (
        positive(f"{prefix}min_speed_kmh", "Slower speeds count as this", "km/h"),
        positive(f"{prefix}max_speed_kmh", "Faster speeds count as this", "km/h"),
    )


FACTORS = (
    input_table(
        "technology_curve",
        "The speed curves that each road technology refers to.",
        "technology",
        KEYS["curve"].named("curve", "Curves while running on fuel", nullable=True),
        KEYS["curve"].named("electric_curve", "Energy curve while running on electricity", nullable=True),
    ),
    input_table(
        "speed_curve",
        "Hot factors, in MJ or g per km at v km/h: "
        "(alpha v^2 + beta v + gamma + delta / v) / (epsilon v^2 + zeta v + eta) x (1 - reduction_factor).",
        "curve quantity road_type",
        *_speed_range(""),
        *(number(name, "Coefficient") for name in RATIONAL_COEFFICIENTS),
        regional=False,
    ),
    input_table(
        "speed_polynomial",
        "Hot factors in the form of Equation 32, in MJ or g per km. A row here replaces that of input_speed_curve.",
        "curve quantity road_type",
        *_speed_range("polynomial_"),
        *(number(name, f"Coefficient of v^{name[1:]}") for name in POLYNOMIAL_COEFFICIENTS),
        regional=False,
    ),
    input_table(
        "cold_share",
        "The share of distance run cold, from trip length and temperature.",
        "",
        number("cold_constant", "Constant"),
        number("cold_per_km", "Coefficient of trip length", "per km"),
        number("cold_per_degree", "Coefficient of temperature", "per degree C"),
        number("cold_per_km_degree", "Coefficient of their product", "per km and degree C"),
        regional=False,
    ),
    input_table(
        "cold_start",
        "Cold over hot factors. A curve with no row has no cold start.",
        "curve quantity",
        KEYS["curve"].named("cold_reference_curve", "Curve whose hot factor the ratio applies to"),
        number("cold_ratio_per_kmh", "Coefficient of speed in the ratio", "per km/h"),
        number("cold_ratio_per_degree", "Coefficient of temperature in the ratio", "per degree C"),
        number("cold_ratio_constant", "Constant in the ratio"),
        number("warm_up_constant", "Constant in the factor on cold distance"),
        number("warm_up_per_km", "Coefficient of trip length in that factor", "per km"),
        regional=False,
    ),
    input_table(
        "wear",
        "Particles from wear.",
        "vehicle_class wear_process",
        amount("wear_g_per_km", "Suspended particles of all sizes at a speed factor of 1", "g per km"),
        regional=False,
    ),
    input_table(
        "wear_process",
        "The sizes of worn particles, and the factor for speed.",
        "wear_process",
        share("wear_pm10_share", "Share under 10 micrometres"),
        share("wear_pm25_share", "Share under 2.5 micrometres"),
        amount("wear_low_speed_kmh", "Start of the sloping part", "km/h"),
        amount("wear_factor_below", "Factor at slower speeds"),
        amount("wear_high_speed_kmh", "End of the sloping part", "km/h"),
        amount("wear_factor_above", "Factor at faster speeds"),
        number("wear_slope", "Slope of the sloping part", "per km/h"),
        number("wear_intercept", "Its intercept"),
        regional=False,
    ),
    input_table(
        "non_road_exhaust",
        "Exhaust of trains, ships and aircraft.",
        "vehicle_type fuel phase quantity",
        amount("exhaust_g_per_kg", "Emissions", "g per kg of fuel"),
    ),
    input_table(
        "landing_take_off",
        "The part of each flight near airports.",
        "vehicle_type",
        amount("landing_take_off_km", "Distance on each trip", "km", default=0),
        positive("landing_take_off_fuel_ratio", "Fuel per km over that in cruise", "ratio", default=1),
    ),
)

TABLES = (*FUELS, *CONSUMPTION, *CONDITIONS, *FACTORS)
