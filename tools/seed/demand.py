"""Observed demand, its split by segment, and the elasticities that take it onwards."""

from collections.abc import Mapping

from tools.seed.collector import FIRST_YEAR, OECD, OGL, Seed
from tools.seed.definitions import FLEETS, MODES
from tools.seed.figures import Figures, Series, at
from tools.seed.fleets import GUIDE_YEAR, Fleet
from tools.seed.guide import ROAD_SEGMENTS, Guide

BILLION = 1e9
FIRST_USABLE_ELASTICITY_YEAR = 2010
# The modes of each column.
FIGURE_4 = (
    "walk",
    "cycle",
    "motorcycle",
    "car",
    "bus",
    "passenger_rail",
    "domestic_air international_air",
    "van truck",
    "freight_rail",
    "inland_shipping",
    "coastal_shipping",
    "international_shipping",
    "domestic_air_freight international_air_freight",
)
FIGURE_5 = (
    "passenger",
    "car",
    "bus",
    "passenger_rail",
    "domestic_air international_air",
    "freight",
    "van truck",
    "freight_rail",
    "inland_shipping",
    "domestic_air_freight international_air_freight",
)
ASSUMED_SEGMENT_SHARES: dict[str, dict[str, float]] = {
    "cycle": {"urban": 0.7, "rural": 0.3},
    "bus": {"urban": 0.6, "rural": 0.05, "motorway": 0.35},
    "passenger_rail": {"light_rail": 0.15, "regional_rail": 0.48, "intercity_rail": 0.35, "high_speed_rail": 0.02},
    "international_air": {"medium_haul": 0.4, "long_haul": 0.6},
    "international_air_freight": {"medium_haul": 0.6, "long_haul": 0.4},
}

Given = dict[int, tuple[float, str]]


def add_demand(seed: Seed, guide: Guide, figures: Figures, fleets: Mapping[str, Fleet]) -> dict[str, Series]:
    """Returns the given demand of each mode."""
    shares = _add_segment_shares(seed, guide, figures)
    given = (
        _road(seed, figures, fleets, shares)
        | _rail_and_water(seed, guide, figures, fleets)
        | _air(seed, guide, figures, fleets)
    )
    source = seed.assumed("active-travel", "320 km walked a head each year, and round figures for cycling, from memory")
    population = figures.uk["population"]
    given["walk"] = {year: (320 * population[year], source) for year in (FIRST_YEAR, 2010, max(population))}
    given["cycle"] = {FIRST_YEAR: (4.2 * BILLION, source), max(population): (6.0 * BILLION, source)}
    method = seed.assumed("demand-method", "Each mode follows its series to the end, and Equation 1 from there")
    for mode in MODES:
        seed.add("demand_method", mode, "forecast", max(given[mode]), method)
        for year, (demand_km, source) in sorted(given[mode].items()):
            seed.add("demand", year, mode, demand_km, source)
    _add_elasticities(seed, guide)
    return {mode: {year: demand_km for year, (demand_km, _) in rows.items()} for mode, rows in given.items()}


def _add_segment_shares(seed: Seed, guide: Guide, figures: Figures) -> dict[str, dict[str, float]]:
    """Returns the shares of the modes for which they do not change."""
    uk = figures.uk
    source = seed.source(
        "dft-road-class", "derived", "DfT TRA2502a: the split of all traffic, applied to cars and vans", OGL
    )
    for year in uk["vkm_road_motorway"]:
        km = {each: sum(uk[name][year] for name in uk if name.startswith(f"vkm_road_{each}")) for each in ROAD_SEGMENTS}
        for mode in ("car", "van"):
            for segment in ROAD_SEGMENTS:
                seed.add("segment_share", year, mode, segment, km[segment] / sum(km.values()), source)

    fixed = {mode: {segments[0]: 1.0} for mode, (_, _, segments) in MODES.items() if len(segments) == 1}
    sources = dict.fromkeys(fixed, seed.guide("table-4", "Table 4"))
    fixed |= ASSUMED_SEGMENT_SHARES
    sources |= dict.fromkeys(
        ASSUMED_SEGMENT_SHARES, seed.assumed("segment-shares", "Round figures; no split was found")
    )
    citation = "NAEI's split of CO2 by road type in 1995, over the guide's Table 26 factors for a typical vehicle"
    for mode, inventory, typical in (
        ("motorcycle", "co2_motorcycle", "motorcycle-petrol-ice-standard1"),
        ("truck", "co2_hgv", "truck_heavy-diesel-ice-euro1"),
    ):
        printed = next(each.printed for each in guide.technologies if each.name == typical) or {}
        km = {
            segment: sum(uk[name][FIRST_YEAR] for name in uk if name.startswith(inventory) and name.endswith(segment))
            / (printed[segment][2] or 0)
            for segment in ROAD_SEGMENTS
        }
        fixed[mode] = {segment: each / sum(km.values()) for segment, each in km.items()}
        sources[mode] = seed.source("naei-road-type", "derived", citation, OGL)
    for mode, by_segment in fixed.items():
        for segment, share in by_segment.items():
            seed.add("segment_share", FIRST_YEAR, mode, segment, share, sources[mode])
    return fixed


def _road(
    seed: Seed, figures: Figures, fleets: Mapping[str, Fleet], shares: Mapping[str, Mapping[str, float]]
) -> dict[str, Given]:
    uk, to_uk = figures.uk, figures.gb_to_uk * BILLION
    citation = f"DfT TRA0101 traffic x {figures.gb_to_uk} (Great Britain to the UK) x the load of a vehicle"
    from_traffic = seed.source("dft-traffic", "derived", citation, OGL)
    given = {
        mode: {year: (km * to_uk * fleets[mode].load(year), from_traffic) for year, km in uk[f"vkm_{mode}"].items()}
        for mode in ("motorcycle", "car", "van")
    }
    citation = "The load at which DfT's passenger-km or tonne-km give its traffic; held between and after their years"
    from_both = seed.source("dft-loads", "derived", citation, OGL)
    for mode, traffic, carried, scale in (
        ("bus", "vkm_bus", "pkm_bus_coach", to_uk),
        ("truck", "vkm_hgv", "tkm_road", BILLION),
    ):
        runs = [
            (fleets[name], segment) for name, (of, segments) in FLEETS.items() if of == mode for segment in segments
        ]
        km_per_unit = {
            year: sum(shares[mode][segment] * fleet.allocation / fleet.load(year) for fleet, segment in runs)
            for year in uk[traffic]
        }
        index = {
            year: each * scale * km_per_unit[year] / (uk[traffic][year] * to_uk) for year, each in uk[carried].items()
        }
        for segment in ROAD_SEGMENTS:
            for year, each in index.items():
                seed.add("load_index", year, mode, segment, each, from_both)
        given[mode] = {
            year: (
                km * to_uk * at(index, year) / km_per_unit[year],
                _activity(seed, figures) if year in index else from_traffic,
            )
            for year, km in uk[traffic].items()
        }
    return given


def _activity(seed: Seed, figures: Figures) -> str:
    citation = (
        f"DfT, Transport Statistics Great Britain, as reported to the ITF; passenger-km x {figures.gb_to_uk} for the UK"
    )
    return seed.source("dft-activity", "derived", citation, f"{OGL}; {OECD}")


def _implied_by_preference(seed: Seed, guide: Guide, fleets: Mapping[str, Fleet], *names: str) -> tuple[float, str]:
    """Table 24's P for ships and freighters looks like a count: for coastal ships it gives the observed tonne-km."""
    total = 0.0
    for name in names:
        fleet = fleets[name]
        oldest = min(
            (each for each in guide.technologies if each.vehicle_class == name), key=lambda each: each.first_year
        )
        annual_km = fleet.rest[0] * (fleet.rest[1] if name.startswith("aircraft") else 1)
        total += oldest.preference * annual_km * fleet.load(GUIDE_YEAR)
    reason = "No statistic was found. Table 24's P is read as a number of vehicles, each used as in Table 9 or 11"
    return total, seed.assumed("activity-from-table-24", f"{reason}; air freight then moves with tonnes handled")


def _rail_and_water(seed: Seed, guide: Guide, figures: Figures, fleets: Mapping[str, Fleet]) -> dict[str, Given]:
    uk, observed = figures.uk, _activity(seed, figures)
    rail = {year: (km * BILLION * figures.gb_to_uk, observed) for year, km in uk["pkm_rail_incl_metro"].items()}
    source = seed.assumed(
        "recent-rail", "Passenger-km of 2018 x ORR journeys over 1,753 million, remembered for 2018 and 2019"
    )
    last_km = rail[2018][0]
    rail |= {
        year: (last_km * each / 1753, source)
        for year, each in {2019: 1753, **uk["rail_journeys_year_starting_april"]}.items()
    }
    freight = uk["tkm_rail_year_starting_april"] | uk["tkm_rail"]
    return {
        "passenger_rail": rail,
        "freight_rail": {year: (km * BILLION, observed) for year, km in freight.items()},
        "coastal_shipping": {year: (km * BILLION, observed) for year, km in uk["tkm_coastal_shipping"].items()},
        "inland_shipping": {FIRST_YEAR: _implied_by_preference(seed, guide, fleets, "ship_inland")},
        "international_shipping": {FIRST_YEAR: _implied_by_preference(seed, guide, fleets, "ship_maritime")},
    }


def _air(seed: Seed, guide: Guide, figures: Figures, fleets: Mapping[str, Fleet]) -> dict[str, Given]:
    uk = figures.uk
    citation = "ICCT passenger-km of departing flights in 2018, moved with CAA and ONS terminal passengers"
    observed = seed.source("air-passengers", "derived", citation, f"{OGL}; ICCT and CAA licences not seen")
    early = seed.assumed(
        "early-air-passengers", "129 million terminal passengers in 1995 and 180 million in 2000, from memory"
    )
    total = {1995: 129.0, 2000: 180.0} | uk["terminal_passengers"]
    given = {}
    for scope, km_series in (("domestic", "pkm_air_domestic"), ("international", "pkm_air_international_departing")):
        split = uk[f"terminal_passengers_{scope}"]
        # Outside the years of the split, take the share of its first year, or of its last before the pandemic.
        nearest = {year: min(split) if year < min(split) else 2019 for year in total}
        passengers = {year: each * split[nearest[year]] / total[nearest[year]] for year, each in total.items()} | split
        per_passenger = uk[km_series][2018] * BILLION / split[2018]
        given[f"{scope}_air"] = {
            year: (each * per_passenger, observed if year in uk["terminal_passengers"] else early)
            for year, each in passengers.items()
        }
        sizes = ("short_haul",) if scope == "domestic" else ("medium_haul", "long_haul")
        tonne_km, source = _implied_by_preference(seed, guide, fleets, *(f"aircraft_freight_{size}" for size in sizes))
        tonnes = uk[f"air_freight_{scope}"]
        given[f"{scope}_air_freight"] = {
            year: (tonne_km * each / tonnes[GUIDE_YEAR], source) for year, each in tonnes.items()
        }
    return given


def _add_elasticities(seed: Seed, guide: Guide) -> None:
    income = seed.guide("figure-4", "Figure 4, from 2010")
    rows = [(int(label[-4:]), cells) for label, *cells in guide.table("Figure 4") if label.startswith("CC GB")]
    for column, modes in enumerate(FIGURE_4):
        for mode in modes.split():
            for year, cells in rows:
                if year >= FIRST_USABLE_ELASTICITY_YEAR:
                    seed.add("gdp_elasticity", year, mode, cells[column], income)

    cost = seed.guide("figure-5", "Figure 5")
    label, *cells = next(row for row in guide.table("Figure 5") if row[0].startswith("CC GB"))
    year = int(label[-4:])
    by_name = {name: cell for names, cell in zip(FIGURE_5, cells, strict=True) for name in names.split()}
    for name, cell in by_name.items():
        seed.add("cost_elasticity" if name in MODES else "market_elasticity", year, name, cell, cost)
    borrowed = seed.assumed(
        "cost-elasticity", "Figure 5 has none: motorcycles take the car's, and other ships the inland ship's"
    )
    for mode, like in (
        ("motorcycle", "car"),
        ("coastal_shipping", "inland_shipping"),
        ("international_shipping", "inland_shipping"),
    ):
        seed.add("cost_elasticity", year, mode, by_name[like], borrowed)

    source = seed.assumed(
        "household-elasticity", "The guide prints none. Half of household growth becomes passenger demand"
    )
    for mode, (_, service, _) in MODES.items():
        seed.add("household_elasticity", year, mode, 0.5 if service == "passenger" else 0, source)
