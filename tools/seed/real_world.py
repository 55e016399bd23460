"""Where vehicles on UK roads use other amounts of fuel, or run other distances, than the guide has them."""

import numpy as np

from tcm.model.direct.curves import RATIONAL_COEFFICIENTS, rational_factor
from tools.seed.collector import EEA, FIRST_YEAR, OGL, Seed
from tools.seed.exhaust import GUIDEBOOK, Curve, curve_of
from tools.seed.figures import Figures
from tools.seed.fleets import GUIDE_YEAR, RULE_HEADROOM
from tools.seed.guide import ROAD_SEGMENTS, Guide, Technology

# The guidebook's energy curves hardly change after this standard, so later vintages keep the guide's improvement.
LAST_STANDARD = 4
MILEAGE_DECLINE = {"car": 0.04, "van": 0.05, "truck_medium": 0.06, "truck_heavy": 0.06}
DIESEL_YEAR = 2023
TRUCKS = {"truck_medium": "rigid", "truck_heavy": "artic"}
KM_PER_MILE = 1.609344


def add_real_world_use(seed: Seed, guide: Guide, figures: Figures) -> None:
    citation = (
        f"{GUIDEBOOK} 2016 (2017 update): energy at half load, over Table 25's speeds and the UK sizes of Defra's "
        "Emissions Factors Toolkit v8.0, divided by Table 26's. Vintages after Euro 4 keep its ratio"
    )
    source = seed.source("goods-vehicle-energy", "derived", citation, f"{EEA}; {OGL}")
    published: dict[str, float] = {}
    ratios: dict[tuple[str, str], float] = {}
    for each in sorted(guide.technologies, key=lambda each: each.first_year):
        if each.vehicle_type in ("van", "truck") and each.fuel in ("petrol", "diesel") and each.drivetrain == "ice":
            if curve_of(each).euro <= LAST_STANDARD:
                published[each.name], printed = _published_and_printed_mj(seed, figures, each)
                ratios[each.vehicle_class, each.fuel] = published[each.name] / printed
            seed.add(
                "consumption_index", FIRST_YEAR, each.name, round(ratios[each.vehicle_class, each.fuel], 3), source
            )
    _add_truck_sizes(seed, figures, {name: published[f"{name}-diesel-ice-pre_euro"] for name in TRUCKS})

    reason = "From memory of odometer surveys: a vehicle of 15 runs under half the distance of a new one, a truck less"
    for fleet, decline in MILEAGE_DECLINE.items():
        seed.add("mileage_decline", fleet, decline, seed.assumed("mileage-decline", reason))
    km_per_car = {
        fuel: figures.uk[f"tag_vkm_share_car_{fuel}"][DIESEL_YEAR]
        / sum(figures.uk[f"stock_car_{name}"][DIESEL_YEAR] for name in names)
        for fuel, names in {"diesel": ["diesel"], "petrol": ["petrol", "hev"]}.items()
    }
    citation = "DfT TAG A1.3.9 shares of car traffic over licensed cars in 2023: diesel against petrol with hybrids"
    source = seed.source("diesel-mileage", "derived", citation, OGL)
    for each in guide.technologies:
        if (each.vehicle_type, each.fuel) == ("car", "diesel"):
            seed.add("mileage_index", each.name, round(km_per_car["diesel"] / km_per_car["petrol"], 2), source)


def _add_truck_sizes(seed: Seed, figures: Figures, mj_per_km: dict[str, float]) -> None:
    """Table 7 gives heavy trucks most of the traffic and of the fleet, and the shorter annual distance."""
    uk = figures.uk
    citation = (
        "Medium trucks read as rigid and heavy as articulated. The loads that divide traffic as NAEI's CO2 of 1995 "
        "implies, with the total unchanged; DfT's annual distances and division of the fleet in 2008"
    )
    source = seed.source("rigid-and-articulated", "derived", citation, OGL)
    loads = {name: seed.find("capacity", fleet=name)[0] for name in TRUCKS}
    printed_km, implied_km = {}, {}
    for name, kind in TRUCKS.items():
        share = seed.find("fleet_allocation", fleet=name)[0]["allocation_share"]
        printed_km[name] = share / loads[name]["capacity"] / loads[name]["load_factor"]
        implied_km[name] = (
            sum(uk[f"co2_hgv_{kind}_diesel_{road}"][FIRST_YEAR] for road in ROAD_SEGMENTS) / mj_per_km[name]
        )
    stock = {name: uk[f"stock_hgv_{kind}"][GUIDE_YEAR] for name, kind in TRUCKS.items()}
    fleets = {name: seed.find("given_fleet", fleet=name) for name in TRUCKS}
    for name, kind in TRUCKS.items():
        change = printed_km[name] / sum(printed_km.values()) / (implied_km[name] / sum(implied_km.values()))
        seed.restate("capacity", loads[name], load_factor=loads[name]["load_factor"] * change, source=source)
        annual_km = uk[f"annual_miles_per_hgv_{kind}"][GUIDE_YEAR] * KM_PER_MILE
        seed.add("annual_km", GUIDE_YEAR, name, annual_km, source)
        seed.add("maximum_annual_km", name, annual_km * RULE_HEADROOM["truck"], "assumed-use-ceiling")
        for rows in zip(*fleets.values(), strict=True):
            total = sum(row["given_vehicles"] for row in rows)
            seed.add("given_fleet", rows[0]["year"], name, total * stock[name] / sum(stock.values()), source)


def _published_and_printed_mj(seed: Seed, figures: Figures, technology: Technology) -> tuple[float, float]:
    """Per km, over all roads."""
    curve = curve_of(technology)
    (fuel,) = seed.find("fuel_property", fuel=technology.fuel)
    published = printed = 0.0
    for road in ROAD_SEGMENTS:
        (traffic,) = seed.find("segment_share", year=FIRST_YEAR, mode=technology.vehicle_type, segment=road)
        profile = seed.find("rated_speed", vehicle_type=technology.vehicle_type, segment=road)
        mj_per_km = _mj_per_km(seed, figures, curve) @ [row["rated_speed_share"] for row in profile]
        published += traffic["segment_share"] * mj_per_km
        printed += traffic["segment_share"] * ((technology.printed or {})[road][0] or 0) / 100 * fuel["mj_per_litre"]
    return published, printed


def _mj_per_km(seed: Seed, figures: Figures, curve: Curve) -> np.ndarray:
    """By speed band, over the sizes that make up the class."""
    speed_kmh = np.array([speed for _, speed in seed.rows["common_speed_band"]], dtype=float)
    total = np.zeros_like(speed_kmh)
    match = curve.published
    rows = figures.rows(
        f"road/hot_exhaust_{'light' if curve.is_light else 'heavy'}_2017", pollutant="EC", euro=match["euro"]
    )
    for size in figures.rows("road/uk_size_shares", vehicle=match["vehicle"], fuel=match["fuel"]):
        row = next(
            row
            for row in rows
            if all(row[key] == size[key] for key in ("vehicle", "fuel", "segment"))
            and (row.get("slope_pct", ""), row.get("load_pct", "")) in (("", ""), ("0", "50"))
        )
        clamped = np.clip(speed_kmh, float(row["min_speed_kmh"]), float(row["max_speed_kmh"]))
        total += float(size["share"]) * rational_factor(
            clamped, [np.array(float(row[name])) for name in RATIONAL_COEFFICIENTS]
        )
    return total
