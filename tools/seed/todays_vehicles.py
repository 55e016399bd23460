"""What is on sale now or soon, at what price, and how buyers regard it."""

from dataclasses import replace
from statistics import mean

from tools.seed.collector import FIRST_YEAR, GUIDE, NOT_SEEN, PRICE_YEAR, Seed
from tools.seed.drivers import price_levels
from tools.seed.figures import Figures, Series, at
from tools.seed.guide import ROAD_SEGMENTS, Guide, Technology
from tools.seed.materials import CARCULATOR_SIZES, add_vehicle_build
from tools.seed.technologies import TABLE_24_PRICE_YEAR

RECENT, CARCULATOR = "lifecycle/vehicle_price_energy_recent", "lifecycle/vehicle_mass_energy_price"
BATTERY_ENTRY_YEAR = 2010
# One S-curve for all the vintages of a drivetrain: P over the engine's, year of entry and year of maturity.
S_CURVES = {
    "car": {"hev": (0.5, 2000, 2040), "phev": (0.5, 2009, 2028), "bev": (1.0, 2008, 2036)},
    "van": {"bev": (1.0, 2010, 2040)},
    "motorcycle": {"bev": (0.5, 2010, 2050)},
    "bus": {"hev": (0.05, 2005, 2020), "bev": (1.0, 2010, 2036)},
    "truck": {"bev": (1.0, 2012, 2045)},
}
NICHE_PREFERENCE = 0.0002
PETROL_VAN_PREFERENCE = {"pre_euro": 0.8, "euro1": 0.3}
LATER_PETROL_PREFERENCE = 0.04
TRAIN_PREFERENCE = {
    ("train_regional", "gas_oil"): 0.3,
    ("train_intercity", "gas_oil"): 0.3,
    ("train_freight_regional", "electricity"): 0.1,
}
# The price without a traction battery, over that of the class's engined vehicle.
BODY_PRICE = {"hev": 1.08, "phev": 1.1, "bev": 0.95}
BATTERY_KWH = {
    "bev": {"motorcycle": 10, "car_small": 42, "car_medium": 62, "car_large": 85, "van": 70, "bus_mini": 120}
    | {"bus_urban": 380, "bus_coach": 500, "truck_medium": 250, "truck_heavy": 600},
    "phev": {"car_small": 10, "car_medium": 14, "car_large": 18},
}
POUNDS_PER_DOLLAR = 0.76
# The buyer's price of a battery over the surveyed price of a pack.
LIGHT_MARK_UP, HEAVY_MARK_UP = 1.5, 3.0
DANISH_NAMES = {"bus_urban": "city_bus", "bus_coach": "coach", "truck_heavy": "articulated_truck_50t"}
CHARGING_EFFICIENCY = 0.9
# Preferences are last fitted in 2023, when the home tariff that stands for a depot's was at its peak.
AFTER_TARIFF_PEAK = {"van": 0.42, "bus": 0.4, "truck": 0.25}
TARIFF_PEAK_YEAR = 2023
ELECTRIC_SHARE = {"urban": 0.55, "rural": 0.35, "motorway": 0.15}


def add_todays_vehicles(seed: Seed, guide: Guide, figures: Figures) -> None:
    pack_prices = _pack_prices(figures)
    for each in [*guide.technologies, *_new_battery_vehicles(seed, guide, figures)]:
        engine = _engined(guide, each)
        is_diesel_hybrid_car = (each.vehicle_type, each.fuel, each.drivetrain) == ("car", "diesel", "hev")
        if each.vehicle_type == "train":
            _restate_train(seed, each)
        elif not each.on_road:
            _delay_hydrogen(seed, each)
        elif each.drivetrain in S_CURVES[each.vehicle_type] and not is_diesel_hybrid_car:
            _add_electrified(seed, guide, figures, each, engine, pack_prices)
        else:
            _restate_preference(seed, each, engine)
    _add_ships(seed, guide, figures)


def _engined(guide: Guide, technology: Technology) -> Technology:
    """The latest of the class's usual kind: petrol for cars and motorcycles, else diesel."""
    fuel = "petrol" if technology.vehicle_type in ("car", "motorcycle") else "diesel"
    usual = [each for each in guide.technologies if each.name.startswith(f"{technology.vehicle_class}-{fuel}-ice")]
    return max(usual, key=lambda each: each.first_year, default=technology)


def _restate(seed: Seed, technology: Technology, source: str, **changes: float | None) -> None:
    sale = (technology.first_year, technology.final_year, technology.consumption, technology.price)
    curve = (technology.preference, technology.entry_year, technology.maturity_year)
    names = ("first", "final", "consumption", "price", "preference", "entry", "maturity")
    values = dict(zip(names, (*sale, *curve), strict=True)) | changes
    seed.add("technology", technology.name, *values.values(), TABLE_24_PRICE_YEAR, source)


def _restate_preference(seed: Seed, technology: Technology, engine: Technology) -> None:
    if technology.fuel not in ("petrol", "diesel") or technology.drivetrain != "ice":
        share = NICHE_PREFERENCE
        source = seed.assumed("niche-vehicles", "Table 24, with almost no preference for what has found no UK market")
    elif technology.fuel == "petrol" and engine.fuel == "diesel":
        share = PETROL_VAN_PREFERENCE.get(technology.vintage, LATER_PETROL_PREFERENCE)
        reason = "Table 24, with fewer petrol vans and minibuses: NAEI has 40% of van CO2 as petrol in 1995, 3% in 2019"
        source = seed.assumed("petrol-vans", reason)
    else:
        return
    if technology.preference > share * engine.preference:
        _restate(seed, technology, source, preference=share * engine.preference)


def _restate_train(seed: Seed, technology: Technology) -> None:
    factor = TRAIN_PREFERENCE.get((technology.vehicle_class, technology.fuel))
    if factor and (technology.fuel == "electricity" or technology.vintage != "standard1"):
        reason = (
            "Table 24, leaning to electric passenger trains since 2000 and to diesel freight, as NAEI's CO2 implies"
        )
        _restate(seed, technology, seed.assumed("train-traction", reason), preference=technology.preference * factor)


def _delay_hydrogen(seed: Seed, technology: Technology) -> None:
    if technology.fuel == "liquid_hydrogen" and technology.preference:
        source = seed.assumed("hydrogen-aircraft-later", "Table 24, with no demand for hydrogen aircraft before 2045")
        _restate(seed, technology, source, preference=technology.preference / 10, entry=2045, maturity=2070)


def _pack_prices(figures: Figures) -> Series:
    """Pounds per kWh in the prices of Table 24: BNEF's survey, and then the fall that carculator assumes."""
    file, levels = "lifecycle/battery_price_and_density", price_levels(figures)
    prices = {
        int(row["year"]): float(row["value"])
        * POUNDS_PER_DOLLAR
        * levels[TABLE_24_PRICE_YEAR]
        / levels[int(row["year"])]
        for row in figures.rows(file, item="all_packs")
    }
    outlook = {int(row["year"]): float(row["value"]) for row in figures.rows(file, item="NMC811", quantity="cost")}
    return prices | {y: prices[PRICE_YEAR] * outlook[y] / at(outlook, PRICE_YEAR) for y in outlook if y > PRICE_YEAR}


def _new_battery_vehicles(seed: Seed, guide: Guide, figures: Figures) -> list[Technology]:
    added = []
    for name in BATTERY_KWH["bev"]:
        members = [each for each in guide.technologies if each.vehicle_class == name]
        if any(each.drivetrain == "bev" for each in members):
            continue
        each = replace(members[0], fuel="electricity", drivetrain="bev", vintage="standard1", printed=None)
        each.first_year, each.final_year = BATTERY_ENTRY_YEAR, None
        each.description = ", ".join([*each.description.split(", ")[:4], "Electricity", "Battery"])
        _define(seed, each)
        seed.add("technology_curve", each.name, None, "electric", "assumed-curve-choice")
        (tax,) = seed.find("circulation_tax", technology=members[0].name)
        seed.restate("circulation_tax", tax, technology=each.name)
        added.append(each)
    return added


def _define(seed: Seed, each: Technology) -> None:
    seed.define("technology", each.name, each.vehicle_class, each.fuel, each.drivetrain, each.vintage, each.description)


def _add_electrified(
    seed: Seed, guide: Guide, figures: Figures, each: Technology, engine: Technology, pack_prices: Series
) -> None:
    share, entry, maturity = S_CURVES[each.vehicle_type][each.drivetrain]
    kwh = BATTERY_KWH.get(each.drivetrain, {}).get(each.vehicle_class, 0)
    mark_up = HEAVY_MARK_UP if each.vehicle_type in ("bus", "truck") else LIGHT_MARK_UP
    prices = {
        year: engine.price * BODY_PRICE[each.drivetrain] + kwh * mark_up * pack for year, pack in pack_prices.items()
    }
    reason = (
        "One S-curve for all vintages of a drivetrain, which calibration then scales. The price is a round multiple of "
        "the engined vehicle's, plus a battery of a round size at BNEF's pack price, marked up; after 2025 that price "
        "falls as in carculator 1.9.5"
    )
    source = seed.assumed("electrified-vehicles", reason)
    changes = {
        "price": prices[PRICE_YEAR],
        "preference": share * engine.preference,
        "entry": entry,
        "maturity": maturity,
    }
    if each.drivetrain == "bev":
        changes["consumption"] = _add_battery_consumption(seed, guide, figures, each)
    _restate(seed, each, source, **changes)
    if kwh:
        for year, price in prices.items():
            seed.add("vehicle_price_index", year, each.name, round(price / prices[PRICE_YEAR], 4), source)
        add_vehicle_build(seed, figures, each, battery=(kwh, source))
    if each.drivetrain == "bev" and each.vehicle_type in AFTER_TARIFF_PEAK and each.final_year is None:
        reason = (
            "Offsets the fall in the home electricity tariff in 2024, which would else triple battery sales at once"
        )
        for year, index in enumerate((1, AFTER_TARIFF_PEAK[each.vehicle_type]), TARIFF_PEAK_YEAR):
            seed.add("preference_index", year, each.name, index, seed.assumed("tariff-peak", reason))
    if each.drivetrain == "phev":
        _add_plug_in_use(seed, each)
    if each.vehicle_type == "car" and each.drivetrain == "hev":
        _add_hybrid_consumption(seed, guide, figures, each)


def _add_battery_consumption(seed: Seed, guide: Guide, figures: Figures, each: Technology) -> float:
    """Returns the mean kWh per 100 km."""
    if each.vehicle_class in DANISH_NAMES:
        per_km = figures.value(
            RECENT, vehicle=DANISH_NAMES[each.vehicle_class], powertrain="bev", quantity="energy_use"
        )
        per_km /= CHARGING_EFFICIENCY
    else:
        vehicle, size = CARCULATOR_SIZES[each.vehicle_class]
        per_km = figures.value(
            CARCULATOR, "grid_electricity_kwh_per_km", vehicle=vehicle, size=size, powertrain="bev", year="2020"
        )
    citation = (
        "Electricity from the grid in carculator for 2020; for large buses and trucks the Danish Energy Agency's, with "
        f"10% lost in charging. Light vehicles vary by road as the small battery car of {GUIDE}, Table 26"
    )
    source = seed.source("battery-consumption", "derived", citation, NOT_SEEN)
    printed = next(t.printed for t in guide.technologies if t.name == "car_small-electricity-bev-standard3") or {}
    shape = {road: 1.0 if each.vehicle_type in ("bus", "truck") else printed[road][1] or 0 for road in ROAD_SEGMENTS}
    for road, value in shape.items():
        seed.add(
            "rated_consumption",
            each.name,
            road,
            None,
            round(100 * per_km * value / mean(shape.values()), 1),
            None,
            source,
        )
    return 100 * per_km


def _add_plug_in_use(seed: Seed, each: Technology) -> None:
    """Table 26 runs them on electricity in towns and on fuel elsewhere, so each road lacks one of the two figures."""
    source = seed.assumed(
        "plug-in-use",
        "About 40% of distance on electricity, from memory of on-board monitoring; "
        "Table 26's figures, with rural fuel use x 1.15 in towns"
        " and urban electricity x 1.15 and 1.6 outside them",
    )
    printed = each.printed or {}
    rural_litres, urban_kwh = printed["rural"][0] or 0, printed["urban"][1] or 0
    for road, electricity_ratio in zip(ROAD_SEGMENTS, (1.0, 1.15, 1.6), strict=True):
        litres = 1.15 * rural_litres if road == "urban" else printed[road][0]
        seed.add("rated_consumption", each.name, road, litres, urban_kwh * electricity_ratio, None, source)
        seed.add("electric_share", each.name, road, ELECTRIC_SHARE[road], source)


def _add_hybrid_consumption(seed: Seed, guide: Guide, figures: Figures, each: Technology) -> None:
    rows = figures.rows("world/new_car_fuel_economy_2017", country="United Kingdom")
    litres = {row["powertrain"]: float(row["value"]) for row in rows}
    petrol = next(t for t in guide.technologies if t.name == each.name.replace("-hev-", "-ice-"))
    citation = "GFEI (2019): new UK hybrids over petrol cars in 2017, in place of the same ratio in Table 24"
    index = litres["hybrid"] / litres["petrol"] * petrol.consumption / each.consumption
    seed.add(
        "consumption_index",
        FIRST_YEAR,
        each.name,
        round(index, 3),
        seed.source("gfei-hybrids", "derived", citation, NOT_SEEN),
    )


def _add_ships(seed: Seed, guide: Guide, figures: Figures) -> None:
    reason = (
        "Methanol ships use the energy of Table 24's latest ship and have its exhaust per MJ, at 1.15 times its price; "
        "battery ships use half the energy at 1.5 times the price. Marine methanol is biomethanol without duty"
    )
    source = seed.assumed("low-carbon-ships", reason)
    seed.define("fuel", "marine_methanol", "Methanol from biomass, for ships")
    for table in (
        "fuel_property",
        "fuel_carbon",
        "fuel_supply",
        "uptake_credit",
        "fuel_primary_energy",
        "sulphur",
        "fuel_price",
    ):
        for row in seed.find(table, fuel="biomethanol"):
            seed.restate(table, row, fuel="marine_methanol")
    oil, methanol = (seed.find("fuel_property", fuel=name)[0] for name in ("marine_oil", "marine_methanol"))
    litres_ratio = oil["mj_per_litre"] / methanol["mj_per_litre"]
    kg_ratio = litres_ratio * methanol["kg_per_litre"] / oil["kg_per_litre"]
    for row in seed.find("non_road_exhaust", fuel="marine_oil"):
        per_kg = row["exhaust_g_per_kg"] / kg_ratio
        seed.restate("non_road_exhaust", row, fuel="marine_methanol", exhaust_g_per_kg=per_kg, source=source)
    for row in seed.find("voc_split", fuel="marine_oil"):
        seed.restate("voc_split", row, fuel="marine_methanol")
    for ship in (each for each in guide.technologies if each.vehicle_type == "ship" and each.final_year is None):
        each = replace(ship, vintage="standard1", first_year=2026, entry_year=2026, maturity_year=2050)
        if ship.vehicle_class == "ship_inland":
            each.fuel, each.drivetrain, each.price = "electricity", "bev", ship.price * 1.5
            each.consumption = ship.consumption * oil["mj_per_litre"] / 3.6 / 2
        else:
            each.fuel, each.price, each.consumption = (
                "marine_methanol",
                ship.price * 1.15,
                ship.consumption * litres_ratio,
            )
        each.description = ", ".join([*ship.description.split(", ")[:4], each.fuel.replace("_", " ").capitalize()])
        _define(seed, each)
        _restate(seed, each, source)
        use = (None, each.consumption) if each.drivetrain == "bev" else (each.consumption, None)
        seed.add("rated_consumption", each.name, ship.vehicle_class.removeprefix("ship_"), *use, None, source)
        add_vehicle_build(seed, figures, each, battery=(4000 * (each.drivetrain == "bev"), source))
