"""interface_*: what each stage works out and hands on, and the stored summary."""

from dataclasses import replace

from tcm.db.schema.keys import ALTERNATIVE, output_table
from tcm.db.schema.spec import MONEY, Field, TableSpec, amount, number, share, text, year
from tcm.model.vocabulary import DIRECT_POLLUTANTS, POLLUTANTS, VOC_SPECIES

PASSENGER_KM = amount("passenger_km", "Passenger demand", "passenger-km")
TONNE_KM = amount("tonne_km", "Freight demand", "tonne-km")
VEHICLE_KM = amount("vehicle_km", "Traffic", "vehicle-km")
VEHICLES = amount("vehicles", "Vehicles in use at the end of the year", "vehicles")
TOTAL_VEHICLES = VEHICLES.named("total_vehicles", VEHICLES.description)
NEW_VEHICLES = amount("new_vehicles", "Vehicles sold in the year", "vehicles")
FUEL_LITRES = amount("fuel_litres", "Fuel as sold, with any biofuel blended in", "litres")
ELECTRICITY_KWH = amount("electricity_kwh", "Electricity", "kWh")
LAND_M2 = amount("land_m2", "Land taken by the year's new route", "m2")
REVENUE = number("revenue", "Revenue, net of rebates", MONEY)
VALUE = number("value", "Value, in the row's unit")


def _if_known(field: Field) -> Field:
    return replace(field, description=f"{field.description}; blank where the region has no data", nullable=True)


def _of_pollutant(name: str, field: Field) -> Field:
    return _if_known(field) if name in ("nmvoc", "pm_over10", "black_carbon", *VOC_SPECIES) else field


def _tonnes(pollutants: tuple[str, ...]) -> list[Field]:
    return [_of_pollutant(name, number(f"{name}_t", f"Emissions of {name}", "tonnes")) for name in pollutants]


INPUT = text("input", "Name of the column in its input table")
ITEM = text("item", "The row's keys other than the year, separated by commas; blank if it has none")
EFFECTIVE_VALUE = number("value", "Value in the run, with money in the run's price year")
SCENARIO_VALUE = Field("scenario_value", "Value before the policy; blank if there was none", nullable=True)

EFFECTIVE_INPUT = TableSpec(
    "interface_effective_input",
    "The numbers that a run used: every input that has years, and any other that the policy changed. A row covers "
    "the years over which the value holds. Defaults that the policy left alone have no row.",
    ALTERNATIVE,
    (),
    (INPUT, ITEM, year("first_year", "First year of the value")),
    (year("last_year", "Last year of the value"), EFFECTIVE_VALUE, SCENARIO_VALUE),
)

TDM = (
    output_table(
        "interface_tdm_driver",
        "The drivers of demand.",
        "",
        amount("gdp_index", "Real GDP over that of the base year", "ratio"),
        _if_known(amount("households", "Number of households", "households")),
    ),
    output_table(
        "interface_tdm_mode",
        "Equation 1. In a forecast year, trend_km is last year's times the four effects. On a Gompertz curve, income "
        "and population are in gdp_effect and the price of fuel in cost_effect. A given growth rate is in gdp_effect.",
        "mode",
        share("is_given", "1 where demand comes from input_demand, else 0"),
        amount("gdp_effect", "Growth due to GDP", "ratio"),
        amount("household_effect", "Growth due to households", "ratio"),
        amount("cost_effect", "Growth due to earlier changes in the mode's cost", "ratio"),
        amount("shift_effect", "Growth due to shift within the market", "ratio"),
        amount("trend_km", "Demand before the activity index", "passenger-km or tonne-km"),
    ),
    output_table(
        "interface_tdm_shift",
        "Demand moved by mode-shift measures.",
        "journey",
        number("shifted_km", "Demand gained, or lost if negative", "passenger-km or tonne-km"),
    ),
    output_table("interface_tdm_demand", "Demand by segment.", "journey", PASSENGER_KM, TONNE_KM),
    output_table(
        "interface_vsm_ownership",
        "Household car ownership (Equations 3 to 10).",
        "ownership_level location",
        amount("household_income", "Mean disposable income", MONEY),
        amount("car_price", "Mean car price, tax included", MONEY),
        share("saturation", "Share that ownership tends to"),
        share("household_share", "Share of households at this level"),
        amount("cars", "Cars that this level adds", "vehicles"),
    ),
    output_table(
        "interface_vsm_fleet",
        "The size and use of each fleet (Equations 11 to 22).",
        "fleet",
        VEHICLE_KM,
        number("vehicles_by_rule", "What the fleet's rule alone gives", "vehicles"),
        amount("required_vehicles", "The same after given fleets and the ceiling on use", "vehicles"),
        TOTAL_VEHICLES,
        amount("km_per_vehicle", "Mean distance in the year", "km"),
    ),
    output_table(
        "interface_vsm_choice",
        "Costs and choices of new vehicles (Equations 26 to 29).",
        "technology buyer",
        amount("purchase_price", "Price with VAT and purchase tax", MONEY),
        amount("capital_cost", "Annuity on that price", f"{MONEY} a year"),
        number("fixed_cost", "Upkeep, parking and annual taxes", f"{MONEY} a year"),
        amount("fuel_cost", "Fuel and electricity", f"{MONEY} a year"),
        amount("road_charge_cost", "Charges by distance", f"{MONEY} a year"),
        number("annual_cost", "Equivalent annual cost: the sum of the last four", f"{MONEY} a year"),
        amount("current_preference", "P in this year"),
        share("probability", "Share of this buyer's purchases in the class"),
        NEW_VEHICLES,
    ),
    output_table(
        "interface_vsm_num_veh",
        "Vehicles by technology (guide Table 13).",
        "technology vehicle_category",
        amount("number_of_vehicles", "Number of vehicles", "vehicles"),
    ),
    output_table(
        "interface_vsm_scrappage_scheme",
        "What scrappage schemes do.",
        "technology",
        amount("scrapped_early", "Vehicles scrapped because of a scheme", "vehicles"),
        amount("incentives", "Payments for them", MONEY),
    ),
    output_table(
        "interface_vsm_stock_by_age",
        "Vehicles and traffic by age (Equation 31).",
        "technology age",
        VEHICLES,
        VEHICLE_KM,
    ),
    output_table("interface_vsm_veh_km", "Traffic by technology and segment (Equation 30).", "operation", VEHICLE_KM),
    output_table(
        "interface_vsm_running_cost",
        "Means over the vehicles in use, weighted by their traffic.",
        "technology",
        _if_known(number("cost_per_km", "Cost of owning and running", f"{MONEY} per vehicle-km")),
        amount("mean_consumption_index", "Consumption over the rated figure", "ratio", default=1),
    ),
    output_table(
        "interface_vsm_relative_cost",
        "The cost that moves next year's demand.",
        "mode",
        number("cost_per_unit", "Mean cost", f"{MONEY} per passenger-km or tonne-km"),
        number(
            "relative_cost", "Cost as weighted by input_cost_response, over last year's, for the same fleets", "ratio"
        ),
    ),
)

DEEM = (
    output_table(
        "interface_deem_factor",
        "The factors applied to traffic.",
        "operation",
        amount("fuel_litres_per_km", "Fuel", "litres per km"),
        amount("fuel_mj_per_km", "Energy in that fuel", "MJ per km"),
        amount("electricity_kwh_per_km", "Electricity", "kWh per km"),
        _if_known(share("cold_start_fuel_share", "Share of fuel that is due to cold starts")),
        _if_known(share("landing_take_off_fuel_share", "Share of fuel burnt in landing and take-off")),
        amount("exhaust_pm_g_per_km", "The part of PM10 and PM2.5 that is exhaust; the rest is wear", "g per km"),
        *(
            _of_pollutant(name, amount(f"{name}_g_per_km", f"Emissions of {name}", "g per km"))
            for name in DIRECT_POLLUTANTS
        ),
    ),
    output_table(
        "interface_deem_energy",
        "Energy used by vehicles.",
        "operation",
        FUEL_LITRES,
        amount("fuel_mj", "Energy in that fuel", "MJ"),
        amount("biofuel_mj", "The part of it that comes from plants", "MJ"),
        ELECTRICITY_KWH,
    ),
    output_table("interface_deem_emissions", "Emissions from vehicles.", "operation", *_tonnes(DIRECT_POLLUTANTS)),
)

LCEIM = (
    output_table(
        "interface_lceim_grid",
        "Emissions of the generation mix.",
        "pollutant",
        amount("g_per_kwh", "Emissions, after grid losses", "g per kWh delivered"),
    ),
    output_table(
        "interface_lceim_material",
        "Material demand (Equation 36).",
        "mode stage material",
        amount("material_t", "Material", "tonnes"),
    ),
    output_table(
        "interface_lceim_energy",
        "Energy demand of vehicles, factories, workshops and building sites (Equation 37).",
        "mode fuel",
        amount("energy_mj", "Energy", "MJ"),
    ),
    output_table(
        "interface_lceim_emissions",
        "Emissions by stage (Equations 33 and 38 to 41).",
        "technology stage",
        *_tonnes(POLLUTANTS),
    ),
    output_table(
        "interface_lceim_primary_energy",
        "Primary energy (Equation 42).",
        "mode primary_source",
        amount("primary_mj", "Primary energy, that in materials included", "MJ"),
    ),
    output_table("interface_lceim_land_use", "Land use (Equation 43).", "mode land_conversion", LAND_M2),
    output_table("interface_lceim_impact", "Impact indicators (Equation 48).", "mode indicator", VALUE),
    output_table(
        "interface_lceim_casualty",
        "Accidents and casualties.",
        "mode severity",
        amount("casualties", "Number in the year", "accidents or people"),
    ),
    output_table(
        "interface_lceim_external_cost",
        "External costs (Equations 44 to 47).",
        "mode category",
        number("direct_cost", "Cost caused by vehicles in use", MONEY),
        number("indirect_cost", "Cost of emissions in the other stages", MONEY),
    ),
    output_table("interface_lceim_tax_revenue", "Revenue from taxes and charges.", "mode tax", REVENUE),
    output_table("result_headline", "The headline figures; result_summary adds their units.", "headline", VALUE),
)

STAGE_TABLES: dict[str, tuple[TableSpec, ...]] = {"tdm": TDM, "deem": DEEM, "lceim": LCEIM}
