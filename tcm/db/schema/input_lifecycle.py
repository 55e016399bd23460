"""input_*: the life cycle inventory, impacts and external costs."""

from tcm.db.schema.keys import KEYS, input_table
from tcm.db.schema.spec import MONEY, Field, amount, index, number, positive, share

VEHICLES = (
    input_table(
        "voc_split",
        "The species within exhaust NMVOC (Equation 33).",
        "vehicle_type fuel voc_species",
        share("voc_share", "Share of NMVOC by mass"),
    ),
    input_table(
        "vehicle_build",
        "What each technology is made of.",
        "technology",
        KEYS["body"],
        amount("body_mass_kg", "Mass without the traction battery", "kg"),
        amount("battery_kwh", "Capacity of the traction battery", "kWh"),
    ),
    input_table(
        "battery",
        "Traction batteries.",
        "",
        KEYS["material"].named("battery_material", "Material that stands for a whole battery pack"),
        positive("battery_kwh_per_kg", "Energy density of the pack", "kWh per kg"),
        regional=False,
    ),
    input_table(
        "material_share",
        "The make-up of each body (IDM of Equation 36).",
        "body material",
        share("material_share", "Share of the body's mass"),
        regional=False,
        sums_to_one_over="material",
    ),
    input_table(
        "maintenance_rate",
        "How often vehicles are maintained (RVU of Equation 34).",
        "vehicle_type",
        amount("maintenance_rate", "Services per vehicle a year", "per year", default=0),
    ),
    input_table(
        "maintenance_material",
        "What a service uses (IDU of Equation 36).",
        "vehicle_type material",
        amount("maintenance_kg_per_kg", "Material", "kg per kg of body", default=0),
    ),
    input_table(
        "process_energy",
        "Energy to assemble, service and scrap a vehicle (FVM, FVU and FVS of Equation 37).",
        "vehicle_stage fuel",
        amount("process_mj_per_kg", "Energy", "MJ per kg of vehicle", default=0),
    ),
    input_table(
        "process_emission",
        "Emissions on site from the same work (ZVM, ZVU and ZVS of Equation 40).",
        "vehicle_stage pollutant",
        amount("process_g_per_kg", "Emissions", "g per kg of vehicle", default=0),
    ),
    input_table(
        "material_emission",
        "Emissions embedded in materials, those of the energy to make them included (ZIS of Equation 38).",
        "material pollutant",
        amount("material_g_per_kg", "Emissions", "g per kg"),
    ),
    input_table(
        "material_primary_energy",
        "Primary energy embedded in materials.",
        "material primary_source",
        amount("material_primary_mj_per_kg", "Primary energy", "MJ per kg"),
    ),
)

INFRASTRUCTURE = (
    input_table(
        "added_infrastructure",
        "New route (AI of Equation 35). Each row is one year's building; nothing is interpolated.",
        "year segment",
        amount("added_route_km", "Route built in the year", "km", default=0),
        interpolated=False,
    ),
    input_table(
        "route_material",
        "Materials of new route (IDI of Equation 36).",
        "segment material",
        amount("route_material_t_per_km", "Material", "tonnes per km"),
    ),
    input_table(
        "route_energy",
        "Energy to build route (FIC of Equation 37).",
        "segment fuel",
        amount("route_mj_per_km", "Energy", "MJ per km", default=0),
    ),
    input_table(
        "route_emission",
        "Emissions on site from building route (ZIC of Equation 40).",
        "segment pollutant",
        amount("route_g_per_km", "Emissions", "g per km", default=0),
    ),
    input_table(
        "route_land",
        "Land taken by new route (LIC of Equation 43).",
        "segment land_conversion",
        amount("land_m2_per_km", "Land", "m2 per km"),
    ),
)

ENERGY_SUPPLY = (
    input_table(
        "fuel_supply",
        "Well-to-tank emissions (ZFS of Equation 39; guide Table 14 for CO2).",
        "year fuel pollutant",
        number("supply_g_per_mj", "Emissions", "g per MJ"),
    ),
    input_table(
        "uptake_credit",
        "Marks the fuels whose CO2 in input_fuel_supply is net of the carbon taken up by plants.",
        "fuel",
        share("credits_uptake", "1 if net of uptake", default=0),
    ),
    input_table(
        "fuel_primary_energy",
        "Primary energy behind each fuel, its own content included (PFS of Equation 42).",
        "fuel primary_source",
        amount("fuel_primary_mj_per_mj", "Primary energy", "MJ per MJ"),
    ),
    input_table(
        "generation_mix",
        "The electricity generation mix (GE of Equation 42).",
        "year generator",
        share("generation_share", "Share of electricity generated", default=0),
        sums_to_one_over="generator",
    ),
    input_table(
        "grid_loss",
        "Transmission and distribution losses.",
        "year",
        Field("grid_loss_share", "Share of generation lost", "fraction", minimum=0, below=1),
    ),
    input_table(
        "grid_index",
        "Changes in the emissions of electricity beyond those of the mix.",
        "year",
        index("grid_emission_index", "Emissions of every pollutant over those of the mix"),
    ),
    input_table(
        "generation_emission",
        "Emissions from generation: over the life cycle for CO2, at the stack for the rest.",
        "generator pollutant",
        amount("generation_g_per_kwh", "Emissions", "g per kWh generated"),
    ),
    input_table(
        "generation_primary_energy",
        "Primary energy behind each generator.",
        "generator primary_source",
        amount("generator_primary_mj_per_mj", "Primary energy", "MJ per MJ generated"),
    ),
)

IMPACTS = (
    input_table(
        "assessment",
        "Which warming potentials to use.",
        "",
        KEYS["assessment"].named("chosen_assessment", "The set to use"),
        regional=False,
    ),
    input_table(
        "warming_potential",
        "Global warming potentials (IPO of Equation 48).",
        "assessment indicator pollutant",
        amount("warming_potential", "Weight", "tonnes of CO2e per tonne"),
        regional=False,
    ),
    input_table(
        "impact_potential",
        "Weights of emissions in the other indicators.",
        "indicator pollutant",
        number("impact_potential", "Weight", "indicator's unit per tonne"),
        regional=False,
    ),
    input_table(
        "resource_potential",
        "Weights of primary energy in indicators.",
        "indicator primary_source",
        amount("resource_potential", "Weight", "indicator's unit per TJ"),
        regional=False,
    ),
    input_table(
        "land_potential",
        "Weights of land in indicators.",
        "indicator land_conversion",
        amount("land_potential", "Weight", "indicator's unit per m2"),
        regional=False,
    ),
)

EXTERNAL_COSTS = (
    input_table(
        "carbon_value",
        "The value of greenhouse gases.",
        "year",
        amount("carbon_value", "Value", f"{MONEY} per tonne of CO2e"),
    ),
    input_table(
        "direct_damage",
        "Damage by air pollution from vehicles, at the mean population density (MVD of Equation 44).",
        "year pollutant",
        amount("direct_damage_per_t", "Damage", f"{MONEY} per tonne", default=0),
    ),
    input_table(
        "indirect_damage",
        "Damage by air pollution from the other stages (MVI of Equation 45).",
        "year pollutant",
        amount("indirect_damage_per_t", "Damage", f"{MONEY} per tonne", default=0),
    ),
    input_table(
        "local_damage",
        "How far damage depends on the people nearby.",
        "pollutant",
        share("local_damage_share", "Share of damage that is in proportion to population density", default=0),
    ),
    input_table(
        "population_density",
        "The people near each segment.",
        "segment",
        amount("people_per_km2", "Population density", "people per km2"),
    ),
    input_table(
        "mean_population_density",
        "The density at which input_direct_damage holds.",
        "",
        positive("mean_people_per_km2", "Population density", "people per km2"),
    ),
    input_table(
        "casualty_rate",
        "Accident and casualty rates (Equation 46).",
        "year mode severity",
        amount("casualties_per_billion_km", "Rate", "per billion vehicle-km"),
    ),
    input_table(
        "casualty_value",
        "The value of preventing an accident or casualty (Equation 46).",
        "year severity",
        amount("casualty_value", "Value", MONEY),
    ),
    input_table(
        "noise_cost",
        "The cost of noise.",
        "journey",
        amount("noise_cost_per_km", "Cost", f"{MONEY} per vehicle-km", default=0),
    ),
)

TABLES = (*VEHICLES, *INFRASTRUCTURE, *ENERGY_SUPPLY, *IMPACTS, *EXTERNAL_COSTS)
