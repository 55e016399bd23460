"""What vehicles and routes are made of, and what making them takes."""

from collections import defaultdict

from tools.seed.collector import NOT_SEEN, OECD, Seed
from tools.seed.definitions import VEHICLE_TYPES
from tools.seed.figures import Figures
from tools.seed.guide import Guide, Technology

ITF = "Cazzola and Crist (2020), Good to Go?, International Transport Forum"
BATTERY = "lithium_ion_battery"
CARCULATOR_SIZES = {
    "motorcycle": ("two_wheeler", "motorcycle_11-35kw"),
    "car_small": ("car", "small"),
    "car_medium": ("car", "lower_medium"),
    "car_large": ("car", "large"),
    "van": ("van", "van"),
    "truck_medium": ("truck", "7.5t"),
    "truck_heavy": ("truck", "40t"),
    "bus_mini": ("bus", "9m"),
    "bus_urban": ("bus", "13m-city"),
    "bus_coach": ("bus", "13m-coach"),
}
AIRLINERS = {"short_haul": "Embraer E190 (LR)", "medium_haul": "Airbus A321", "long_haul": "Airbus A330-300"}
ASSUMED_TONNES = {
    "train_light": 186,
    "train_regional": 130,
    "train_intercity": 400,
    "train_high_speed": 750,
    "train_freight_regional": 500,
    "train_freight_national": 500,
    "aircraft_general": 1.5,
    "aircraft_supersonic": 79,
    "aircraft_freight_supersonic": 79,
    "ship_inland": 1000,
    "ship_coastal": 5500,
    "ship_maritime": 10000,
}
ASSUMED_BODIES = {
    "aircraft": {"wrought_aluminium": 0.65, "carbon_fibre": 0.1, "steel": 0.1, "plastics": 0.05, "other": 0.1},
    "ship": {"steel": 0.92, "cast_iron": 0.04, "copper": 0.01, "plastics": 0.01, "other": 0.02},
}
TRUCK_COMPONENTS = {"base_frame": "frame"}
TRUCK_MATERIALS = {
    "aluminium": "wrought_aluminium",
    "polypropylene": "plastics",
    "resin": "plastics",
    "acrylonitrile": "plastics",
}
FROM_OIL = ("plastics", "rubber", "carbon_fibre", "mineral_oil", "asphalt")
AIR_POLLUTANTS = {"NOx": "nox", "CO": "co", "NMVOC": "nmvoc", "SO2": "so2", "PM10": "pm10", "PM2.5": "pm25"}
COAL_BURNT_SHARE = 0.1
# Tonnes of concrete, steel and asphalt per km; then width in metres, and the share of it that was farmland.
ROUTES = {
    "urban": (1500, 20, 4500, 15, 0.3),
    "rural": (1000, 20, 4500, 20, 0.8),
    "motorway": (9000, 400, 22000, 75, 0.8),
    "light_rail": (6000, 260, 0, 8, 0.1),
    "regional_rail": (8000, 500, 0, 20, 0.8),
    "intercity_rail": (8000, 500, 0, 20, 0.8),
    "freight_rail": (8000, 500, 0, 20, 0.8),
    "high_speed_rail": (40000, 1800, 0, 25, 0.8),
}
SITE_FUEL_MJ_PER_TONNE = 300


def add_materials(seed: Seed, guide: Guide, figures: Figures) -> None:
    _add_material_factors(seed, figures)
    _add_bodies(seed, figures)
    for each in guide.technologies:
        add_vehicle_build(seed, figures, each)
    _add_processes(seed, figures)
    _add_routes(seed, figures)


def add_vehicle_build(
    seed: Seed, figures: Figures, technology: Technology, battery: tuple[float, str] | None = None
) -> None:
    """`battery` is a capacity in kWh and its source, in place of the published ones."""
    body_kg, *published = _masses(seed, figures, technology)
    body = _body(technology, {row[0] for row in seed.rows["common_body"]})
    seed.add("vehicle_build", technology.name, body, body_kg, *(battery or published))


def _itf(seed: Seed) -> str:
    return seed.source("itf-2020", "published", ITF, OECD)


def _gas_and_coal_g_per_mj(figures: Figures, pollutant: str, coal_share: float) -> float:
    gas, coal = (
        figures.value("lifecycle/industrial_combustion", fuel=fuel, pollutant=pollutant) for fuel in ("gas", "solid")
    )
    return ((1 - coal_share) * gas + coal_share * coal) / 1e3


def _add_material_factors(seed: Seed, figures: Figures) -> None:
    def itf(material: str, quantity: str) -> float:
        rows = figures.rows("lifecycle/material_factors", material=material, source="ITF 2020")
        values = {(row["route"], row["quantity"]): float(row["value"]) for row in rows}
        if (recycled := values.get(("average", "recycled_share"))) is not None:
            return recycled * values["recycled", quantity] + (1 - recycled) * values["primary", quantity]
        return values.get(("average", quantity)) or values["primary", quantity]

    mixed = seed.source(
        "itf-materials", "derived", f"{ITF}: primary and recycled routes in its shares; NMC622 per kg of pack", OECD
    )
    desnz = seed.source(
        "desnz-materials", "published", "DESNZ, UK Government GHG conversion factors 2025, material use", NOT_SEEN
    )
    names = dict.fromkeys(row["material"] for row in figures.rows("lifecycle/vehicle_material_shares"))
    factors = {
        name: (itf(name, "ghg"), itf(name, "primary_energy"), mixed)
        for name in (*names, "construction_steel", "asphalt")
    }
    for name, primary_mj_per_kg in (("concrete", 0.8), ("mineral_oil", 55.0)):
        factors[name] = (
            figures.value("lifecycle/material_factors", material=name, route="primary"),
            primary_mj_per_kg,
            desnz,
        )
    kwh_per_kg, ghg, energy = (
        figures.value("lifecycle/battery_production", chemistry="NMC622", quantity=quantity, case="central")
        for quantity in ("pack_energy_density", "ghg", "primary_energy")
    )
    factors[BATTERY] = ghg * kwh_per_kg, energy * kwh_per_kg, mixed
    seed.add("battery", BATTERY, kwh_per_kg, _itf(seed))

    reason = "Primary energy (ITF's, or a round figure) burnt as 90% gas and 10% coal, at EMEP/EEA industrial factors"
    burnt = seed.assumed("material-pollutants", reason)
    split = seed.assumed(
        "material-energy", "Primary energy (ITF's, or a round figure), divided between sources in round shares"
    )
    for name, (kg_per_kg, primary_mj, source) in factors.items():
        seed.define("material", name, name.replace("_", " ").capitalize())
        seed.add("material_emission", name, "co2", kg_per_kg * 1e3, source)
        for published, pollutant in AIR_POLLUTANTS.items():
            seed.add(
                "material_emission",
                name,
                pollutant,
                primary_mj * _gas_and_coal_g_per_mj(figures, published, COAL_BURNT_SHARE),
                burnt,
            )
        shares = (
            {"crude_oil": 0.6, "natural_gas": 0.4}
            if name in FROM_OIL
            else {"hard_coal": 0.5, "natural_gas": 0.4, "hydro": 0.1}
        )
        for primary_source, share in shares.items():
            seed.add("material_primary_energy", name, primary_source, primary_mj * share, split)


def _add_bodies(seed: Seed, figures: Figures) -> None:
    shares: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for row in figures.rows("lifecycle/vehicle_material_shares"):
        if row["vehicle"] != "bicycle":
            shares[f"{row['vehicle']}_{row['powertrain']}"][row["material"]] = float(row["value"])
    sources = dict.fromkeys(shares, _itf(seed))

    known = {material for body in shares.values() for material in body}
    components = figures.rows("lifecycle/truck_component_masses", size="18t")
    components = [row for row in components if row["component"] != "kerb_total"]
    total_kg = sum(float(row["value"]) for row in components)
    truck = shares["truck"]
    for component in components:
        name = TRUCK_COMPONENTS.get(component["component"], component["component"])
        for row in figures.rows("lifecycle/truck_component_materials", component=name):
            material = TRUCK_MATERIALS.get(row["material"], row["material"])
            truck[material if material in known else "other"] += (
                float(row["value"]) * float(component["value"]) / total_kg
            )
    truck["steel"] += 1 - sum(truck.values())
    citation = "An 18 t truck's parts in carculator-truck 0.5.0 x materials of Wolff et al. (2020); the rest steel"
    sources["truck"] = seed.source("truck-materials", "derived", citation, "BSD-3-Clause")

    shares |= ASSUMED_BODIES
    for body, by_material in shares.items():
        seed.define("body", body, body.replace("_", " ").capitalize())
        for material, share in by_material.items():
            source = sources.get(body) or seed.assumed(
                "bodies", "Round shares; no open composition of aircraft or ships was found"
            )
            seed.add("material_share", body, material, share, source)


def _body(technology: Technology, bodies: set[str]) -> str:
    kinds = {"motorcycle": "moped", "van": "large_car", "train": "metro_train"}
    kind = (
        "large_car"
        if technology.vehicle_class == "car_large"
        else kinds.get(technology.vehicle_type, technology.vehicle_type)
    )
    stand_in = {"phev": "hev", "fcev": "bev"}.get(technology.drivetrain, "electric")
    return next(name for name in (f"{kind}_{technology.drivetrain}", f"{kind}_{stand_in}", kind) if name in bodies)


def _masses(seed: Seed, figures: Figures, technology: Technology) -> tuple[float, float, str]:
    """Body mass, battery capacity and their source."""
    if technology.vehicle_class in ASSUMED_TONNES:
        return (
            ASSUMED_TONNES[technology.vehicle_class] * 1e3,
            0,
            seed.assumed("masses", "Round empty masses, from memory"),
        )
    if technology.vehicle_type == "aircraft":
        aircraft = AIRLINERS[technology.vehicle_class.removeprefix("aircraft_").removeprefix("freight_")]
        source = seed.source(
            "openap", "published", "OpenAP 2.6.2: empty masses of the E190, A321 and A330-300", "LGPL-3.0"
        )
        return figures.value("lifecycle/aircraft_mass", aircraft=aircraft, quantity="operating_empty_mass"), 0, source
    vehicle, size = CARCULATOR_SIZES[technology.vehicle_class]
    rows = {
        row["powertrain"]: row
        for row in figures.rows("lifecycle/vehicle_mass_energy_price", vehicle=vehicle, size=size, year="2020")
    }
    engine = "diesel" if technology.fuel in ("diesel", "biodiesel") else "petrol"
    drivetrain = technology.drivetrain
    row = next(
        rows[name] for name in (drivetrain, f"{drivetrain}_{engine}", engine, "diesel", "petrol") if name in rows
    )
    body_kg = float(row["kerb_mass_kg"]) - float(row["battery_mass_kg"] or 0)
    if drivetrain == "phev" and vehicle == "bus":
        return body_kg, 60, seed.assumed("plug-in-buses", "A diesel bus with a 60 kWh battery")
    citation = "Paul Scherrer Institute, carculator models at default settings for 2020: kerb mass less battery"
    return body_kg, float(row["battery_kwh"] or 0), seed.source("carculator", "derived", citation, "BSD-3-Clause")


def _add_processes(seed: Seed, figures: Figures) -> None:
    reason = "ITF's primary energy to assemble and scrap, and 0.5 MJ per kg a service: half gas, half electricity"
    source = seed.assumed("processes", reason)
    primary_per_electricity = figures.value(
        "lifecycle/electricity_generation", technology="gas", quantity="primary_energy"
    )
    gas_co2 = figures.value("lifecycle/fuel_properties", fuel="natural_gas", quantity="combustion_co2")
    published = {
        stage: figures.value("lifecycle/assembly_and_disposal", item="vehicle", stage=name, quantity="primary_energy")
        for stage, name in (("manufacture", "assembly"), ("disposal", "disposal"))
    }
    for stage, primary_mj in {**published, "maintenance": 0.5}.items():
        gas_mj = primary_mj / 2
        seed.add("process_energy", stage, "natural_gas", gas_mj, source)
        seed.add("process_energy", stage, "electricity", gas_mj / primary_per_electricity, source)
        seed.add("process_emission", stage, "co2", gas_mj * gas_co2, source)
        for name, pollutant in AIR_POLLUTANTS.items():
            seed.add("process_emission", stage, pollutant, gas_mj * _gas_and_coal_g_per_mj(figures, name, 0), source)

    source = seed.assumed(
        "maintenance", "One service a year, which replaces round shares of the mass in tyres, oil and parts"
    )
    for vehicle_type in list(VEHICLE_TYPES)[2:]:
        seed.add("maintenance_rate", vehicle_type, 1, source)
        rubber = {"bus": 0.015, "truck": 0.025, "train": 0, "ship": 0}.get(vehicle_type, 0.007)
        for material, share in {"rubber": rubber, "mineral_oil": 0.004, "steel": 0.005}.items():
            seed.add("maintenance_material", vehicle_type, material, share, source)


def _add_routes(seed: Seed, figures: Figures) -> None:
    reason = (
        "Round quantities, with UIC's widths for motorways and high-speed lines, and 300 MJ of gas oil per tonne placed"
    )
    source = seed.assumed("routes", reason)
    site_co2 = figures.value("lifecycle/fuel_properties", fuel="diesel_mineral", quantity="combustion_co2")
    for segment, (*tonnes, width_m, farmland) in ROUTES.items():
        for material, each in zip(("concrete", "construction_steel", "asphalt"), tonnes, strict=True):
            seed.add("route_material", segment, material, each, source)
        site_mj = sum(tonnes) * SITE_FUEL_MJ_PER_TONNE
        seed.add("route_energy", segment, "gas_oil", site_mj, source)
        seed.add("route_emission", segment, "co2", site_mj * site_co2, source)
        seed.add("route_land", segment, "cultivated_to_built", width_m * 1e3 * farmland, source)
        seed.add("route_land", segment, "undeveloped_to_built", width_m * 1e3 * (1 - farmland), source)
