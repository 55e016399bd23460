"""The names of things: modes, segments, fleets, fuels and results."""

from tools.seed.collector import FIRST_YEAR, GUIDE_SCENARIO, LAST_YEAR, REGION, Seed
from tools.seed.guide import CLASSES, ROAD_SEGMENTS
from tools.seed.regions.names import add_region_names

VEHICLE_TYPES = {
    "walk": "On foot",
    "cycle": "Pedal cycles",
    "motorcycle": "Motorcycles and mopeds",
    "car": "Cars and taxis",
    "bus": "Buses, minibuses and coaches",
    "van": "Goods vehicles up to 3.5 t",
    "truck": "Goods vehicles over 3.5 t",
    "train": "Trains, trams and metros",
    "aircraft": "Aircraft",
    "ship": "Freight ships",
}
SEGMENTS = {
    "urban": "Urban roads",
    "rural": "Rural roads",
    "motorway": "Motorways",
    "light_rail": "Light rail and underground",
    "regional_rail": "Regional rail",
    "intercity_rail": "Intercity rail",
    "high_speed_rail": "High-speed rail",
    "freight_rail": "Rail freight",
    "short_haul": "Domestic flights",
    "medium_haul": "Flights to Europe",
    "long_haul": "Intercontinental flights",
    "supersonic": "Supersonic flights",
    "inland": "Rivers and canals",
    "coastal": "Coastal shipping",
    "maritime": "International shipping",
}
INTERNATIONAL_FLIGHTS = ("medium_haul", "long_haul", "supersonic")
# Vehicle type, service and segments.
MODES: dict[str, tuple[str, str, tuple[str, ...]]] = {
    "walk": ("walk", "passenger", ("urban",)),
    "cycle": ("cycle", "passenger", ("urban", "rural")),
    "motorcycle": ("motorcycle", "passenger", ROAD_SEGMENTS),
    "car": ("car", "passenger", ROAD_SEGMENTS),
    "bus": ("bus", "passenger", ROAD_SEGMENTS),
    "passenger_rail": ("train", "passenger", ("light_rail", "regional_rail", "intercity_rail", "high_speed_rail")),
    "domestic_air": ("aircraft", "passenger", ("short_haul",)),
    "international_air": ("aircraft", "passenger", INTERNATIONAL_FLIGHTS),
    "van": ("van", "freight", ROAD_SEGMENTS),
    "truck": ("truck", "freight", ROAD_SEGMENTS),
    "freight_rail": ("train", "freight", ("freight_rail",)),
    "inland_shipping": ("ship", "freight", ("inland",)),
    "coastal_shipping": ("ship", "freight", ("coastal",)),
    "international_shipping": ("ship", "freight", ("maritime",)),
    "domestic_air_freight": ("aircraft", "freight", ("short_haul",)),
    "international_air_freight": ("aircraft", "freight", INTERNATIONAL_FLIGHTS),
}
# Mode, and the segments on which the fleet runs.
FLEETS: dict[str, tuple[str, tuple[str, ...]]] = {
    "motorcycle": ("motorcycle", ROAD_SEGMENTS),
    "car": ("car", ROAD_SEGMENTS),
    "bus_urban": ("bus", ("urban",)),
    "bus_mini": ("bus", ("rural",)),
    "bus_coach": ("bus", ("motorway",)),
    "van": ("van", ROAD_SEGMENTS),
    "truck_medium": ("truck", ROAD_SEGMENTS),
    "truck_heavy": ("truck", ROAD_SEGMENTS),
    **{
        f"train_{size}": ("passenger_rail", (f"{size}_rail",))
        for size in ("light", "regional", "intercity", "high_speed")
    },
    "train_freight_regional": ("freight_rail", ("freight_rail",)),
    "train_freight_national": ("freight_rail", ("freight_rail",)),
    "aircraft_general": ("domestic_air", ("short_haul",)),
    "aircraft_short_haul": ("domestic_air", ("short_haul",)),
    **{f"aircraft_{segment}": ("international_air", (segment,)) for segment in INTERNATIONAL_FLIGHTS},
    "aircraft_freight_short_haul": ("domestic_air_freight", ("short_haul",)),
    **{f"aircraft_freight_{segment}": ("international_air_freight", (segment,)) for segment in INTERNATIONAL_FLIGHTS},
    "ship_inland": ("inland_shipping", ("inland",)),
    "ship_coastal": ("coastal_shipping", ("coastal",)),
    "ship_maritime": ("international_shipping", ("maritime",)),
}
FUELS = {
    "petrol": "Petrol",
    "diesel": "Road diesel",
    "gas_oil": "Diesel for trains",
    "marine_oil": "Diesel and fuel oil for ships",
    "electricity": "Grid electricity",
    "lpg": "Liquefied petroleum gas",
    "cng": "Natural gas at 200 bar",
    "biomethane": "Biogas at 200 bar",
    "biomethanol": "Methanol from biomass",
    "bioethanol": "Pure bioethanol, for blending",
    "e85": "85% bioethanol with 15% petrol",
    "biodiesel": "Pure biodiesel (B100)",
    "hydrogen": "Hydrogen at 600 bar",
    "liquid_hydrogen": "Liquefied hydrogen",
    "jet_fuel": "Jet A-1",
    "bio_jet_fuel": "Jet fuel from biomass",
    "natural_gas": "Mains gas, for factories and workshops",
}
POLLUTANTS = {
    "co2": "Fossil carbon dioxide, with life-cycle factors that are published only as CO2e",
    "co2_biogenic": "Carbon dioxide from burning biofuel",
    "ch4": "Methane",
    "n2o": "Nitrous oxide",
    "co": "Carbon monoxide",
    "nox": "Nitrogen oxides, as NO2",
    "so2": "Sulphur dioxide",
    "nmvoc": "Volatile organic compounds other than methane",
    "pm10": "Particles under 10 micrometres, PM2.5 included",
    "pm25": "Particles under 2.5 micrometres",
    "pm_over10": "Suspended particles over 10 micrometres",
    "black_carbon": "Soot, which is also counted in PM2.5",
    "benzene": "Benzene, which is also counted in NMVOC",
    "ethylene": "Ethylene, which is also counted in NMVOC",
    "formaldehyde": "Formaldehyde, which is also counted in NMVOC",
}
HEADLINES = {
    "passenger_km": ("billion passenger-km", "Domestic passenger demand"),
    "tonne_km": ("billion tonne-km", "Domestic freight demand"),
    "road_vehicle_km": ("billion vehicle-km", "Road traffic"),
    "cars": ("million", "Cars in use"),
    "new_cars": ("million", "Cars sold"),
    "energy": ("PJ", "Energy used by domestic transport"),
    "road_co2": ("Mt CO2", "Direct CO2 from road vehicles"),
    "domestic_co2": ("Mt CO2", "Direct CO2 from domestic transport"),
    "international_co2": ("Mt CO2", "Direct CO2 from international flights and shipping"),
    "well_to_wheel_ghg": ("Mt CO2e", "Greenhouse gases of all modes, from vehicles and their fuel supply"),
    "life_cycle_ghg": ("Mt CO2e", "Greenhouse gases of all stages and modes, over 100 years"),
    "road_nox": ("kt", "Direct NOx from road vehicles"),
    "road_pm25": ("kt", "Direct PM2.5 from road vehicles, with wear where the region has it"),
    "tax_revenue": ("billion {money}", "Taxes and charges, VAT included"),
    "external_costs": ("billion {money}", "Climate, air pollution, accidents and noise"),
}


def fleet_of(vehicle_class: str) -> str:
    return "car" if vehicle_class.startswith("car_") else vehicle_class


def vehicle_type_of(fleet: str) -> str:
    return MODES[FLEETS[fleet][0]][0]


def add_definitions(seed: Seed) -> None:
    seed.define("region", REGION, "United Kingdom. The world has it within eu27", None)
    add_region_names(seed)
    seed.begin(GUIDE_SCENARIO, None, "The guide's tables as printed, with observed drivers and traffic")
    seed.add("horizon", FIRST_YEAR, LAST_YEAR, seed.guide("horizon", "Table 20"))
    for table, names in (("vehicle_type", VEHICLE_TYPES), ("fuel", FUELS), ("pollutant", POLLUTANTS)):
        for name, description in names.items():
            seed.define(table, name, description)
    for service in ("passenger", "freight"):
        seed.define("market", service, f"Domestic {service} transport")
    for segment, description in SEGMENTS.items():
        seed.define("segment", segment, segment if segment in ROAD_SEGMENTS else None, description)
    for mode, (vehicle_type, service, segments) in MODES.items():
        scope = "international" if mode.startswith("international") else "domestic"
        seed.define("mode", mode, vehicle_type, service, scope, service if scope == "domestic" else None)
        for segment in segments:
            seed.define("journey", mode, segment)
    for fleet, (mode, _) in FLEETS.items():
        seed.define("fleet", fleet, mode)
    for name in CLASSES.values():
        seed.define("vehicle_class", name, fleet_of(name), name.partition("_")[2] or "average")
    for name, (unit, description) in HEADLINES.items():
        seed.define("headline", name, unit, description)
    for name in ("domestic_co2", "life_cycle_ghg", "tax_revenue", "external_costs"):
        unit, description = HEADLINES[name]
        seed.define("headline", f"cumulative_{name}", unit, f"{description}, summed from the first year")
