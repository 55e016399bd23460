"""The words that the equations themselves tell apart. Every other list of names is data."""

ELECTRICITY = "electricity"

BUYERS = ("private", "fleet")
OWNERSHIP_LEVELS = ("one_or_more", "two_or_more", "three_or_more")
LOCATIONS = ("urban", "non_urban")
VEHICLE_CATEGORIES = ("new", "scrapped", "total")
DEMAND_METHODS = ("forecast", "simulation", "gompertz", "growth")
FLEET_RULES = ("ownership", "distance", "trips", "gdp", "investment", "constant", "sales")
CO2_METHODS = ("fuel", "rated")
POWERTRAINS = ("battery", "plug_in_hybrid", "hybrid", "diesel", "other")
BENCHMARKS = (
    "road_nox_kt",
    "road_pm25_kt",
    "road_pm10_kt",
    "road_nmvoc_kt",
    "road_co2_mt",
    "road_petrol_co2_mt",
    "road_diesel_co2_mt",
    "road_petrol_million_litres",
    "road_diesel_million_litres",
    "surface_ghg_mt",
    "domestic_ghg_mt",
    "road_traffic_billion_km",
    "car_energy_twh",
    "bus_energy_twh",
    "train_energy_twh",
    "car_mean_age_years",
    "car_diesel_stock_share",
    "car_battery_stock_share",
    "van_battery_stock_share",
    "car_battery_sales_share",
    "van_battery_sales_share",
    "car_electric_km_share",
    "van_electric_km_share",
)

EXHAUST = ("nox", "pm", "co", "voc", "ch4", "n2o")
STANDARD_EXHAUST = ("nox", "pm", "co", "ch4", "n2o", "black_carbon")
QUANTITIES = ("energy", *EXHAUST)
ROAD_TYPES = ("all", "urban", "rural", "motorway")
PHASES = ("cruise", "landing_take_off")
WEAR_PROCESSES = ("tyre", "brake", "road")

DIRECT_POLLUTANTS = (
    "co2",
    "co2_biogenic",
    "ch4",
    "n2o",
    "co",
    "nox",
    "so2",
    "nmvoc",
    "pm10",
    "pm25",
    "pm_over10",
    "black_carbon",
)
VOC_SPECIES = ("benzene", "ethylene", "formaldehyde")
POLLUTANTS = (*DIRECT_POLLUTANTS, *VOC_SPECIES)

VEHICLE_STAGES = ("manufacture", "maintenance", "disposal")
STAGES = ("direct", "fuel_supply", *VEHICLE_STAGES, "infrastructure")
LAND_CONVERSIONS = ("undeveloped_to_cultivated", "undeveloped_to_built", "cultivated_to_built")
SEVERITIES = ("accident", "fatal", "serious", "slight")
COST_CATEGORIES = ("climate", "air_pollution", "accidents", "noise")
TAXES = (
    "fuel_duty",
    "carbon_tax",
    "fuel_vat",
    "vehicle_vat",
    "purchase_tax",
    "circulation_tax",
    "company_car_tax",
    "road_charge",
    "parking_charge",
    "scrappage_incentive",
)
HEADLINES = (
    "passenger_km",
    "tonne_km",
    "road_vehicle_km",
    "cars",
    "new_cars",
    "energy",
    "road_co2",
    "domestic_co2",
    "international_co2",
    "well_to_wheel_ghg",
    "life_cycle_ghg",
    "road_nox",
    "road_pm25",
    "tax_revenue",
    "external_costs",
    "cumulative_domestic_co2",
    "cumulative_life_cycle_ghg",
    "cumulative_tax_revenue",
    "cumulative_external_costs",
)
ANNUAL_HEADLINES = tuple(name for name in HEADLINES if not name.startswith("cumulative_"))

MAXIMUM_AGE_YEARS = 100

FIXED_AXES: dict[str, tuple[str, ...]] = {
    "buyer": BUYERS,
    "ownership_level": OWNERSHIP_LEVELS,
    "location": LOCATIONS,
    "vehicle_category": VEHICLE_CATEGORIES,
    "quantity": QUANTITIES,
    "road_type": ROAD_TYPES,
    "phase": PHASES,
    "wear_process": WEAR_PROCESSES,
    "pollutant": POLLUTANTS,
    "voc_species": VOC_SPECIES,
    "vehicle_stage": VEHICLE_STAGES,
    "stage": STAGES,
    "land_conversion": LAND_CONVERSIONS,
    "severity": SEVERITIES,
    "category": COST_CATEGORIES,
    "tax": TAXES,
    "powertrain": POWERTRAINS,
    "benchmark": BENCHMARKS,
    "headline": HEADLINES,
}
