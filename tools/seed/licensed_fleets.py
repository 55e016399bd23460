"""Fleets that the guide's rules would take far from the vehicles licensed, or the trains run."""

from tools.seed.collector import NOT_SEEN, OGL, Seed
from tools.seed.definitions import FLEETS, MODES
from tools.seed.figures import Figures, at
from tools.seed.fleets import GUIDE_YEAR, licensed_vehicles

MINIBUS_YEAR, MINIBUSES = 2012, 93_000
LAST_ORDINARY_YEAR = 2019
PANDEMIC_TRAIN_KM = {2020: 0.8, 2021: 0.85, 2022: 0.85}


def add_licensed_fleets(seed: Seed, figures: Figures) -> None:
    buses = licensed_vehicles(figures, "stock_bus")
    citation = (
        f"DfT licensed buses, divided with {MINIBUSES:,} minibuses in {MINIBUS_YEAR} (Chesterton and Brightman, "
        "Minibus Market Analysis, 2014) and the rest as the traffic and the distances of the guide's Table 6 imply"
    )
    by_size = seed.source("bus-stock", "derived", citation, f"{OGL}; {NOT_SEEN}")
    fleets = {"motorcycle": (licensed_vehicles(figures, "stock_motorcycle"), "dft-stock")}
    for name, share in _bus_shares(seed, MINIBUSES / at(buses, MINIBUS_YEAR)).items():
        fleets[name] = {year: total * share for year, total in buses.items()}, by_size
    rule = seed.assumed("licensed-fleets", "Licensed vehicles to the end of their series, then in step with traffic")
    for name, (vehicles, source) in fleets.items():
        seed.add("fleet_rule", name, "distance", max(vehicles), rule)
        for year, count in vehicles.items():
            seed.add("given_fleet", year, name, count, source)

    rule = seed.assumed("truck-fleets", "Table 7's falling trend has not held, so the fleet follows its traffic")
    for name in ("truck_medium", "truck_heavy"):
        seed.restate("fleet_rule", seed.find("fleet_rule", fleet=name)[0], fleet_rule="distance", source=rule)
    rule = seed.assumed(
        "train-fleets", "Table 10's investment buys too few trains for today's demand, so the fleet follows its traffic"
    )
    for size in ("light", "regional", "intercity", "high_speed"):
        seed.add("fleet_rule", f"train_{size}", "distance", None, rule)
    _add_pandemic_trains(seed)


def _bus_shares(seed: Seed, minibus_share: float) -> dict[str, float]:
    needed = {}
    for name in ("bus_urban", "bus_coach"):
        (segment,) = FLEETS[name][1]
        (demand,) = seed.find("segment_share", mode="bus", segment=segment)
        (load,), (use,) = (seed.find(table, year=GUIDE_YEAR, fleet=name) for table in ("capacity", "annual_km"))
        needed[name] = demand["segment_share"] / (load["capacity"] * load["load_factor"] * use["annual_km"])
    others = {name: (1 - minibus_share) * each / sum(needed.values()) for name, each in needed.items()}
    return {"bus_mini": minibus_share, **others}


def _add_pandemic_trains(seed: Seed) -> None:
    reason = "From memory, train-km in 2020-2022 were 80 to 85% of those of 2019. The loads give that traffic"
    source = seed.assumed("pandemic-trains", reason)
    demand_km = {row["year"]: row["given_demand_km"] for row in seed.find("demand", mode="passenger_rail")}
    loads = {year: demand_km[year] / demand_km[LAST_ORDINARY_YEAR] / km for year, km in PANDEMIC_TRAIN_KM.items()}
    for year, load_index in {LAST_ORDINARY_YEAR: 1.0, **loads, max(loads) + 1: 1.0}.items():
        for segment in MODES["passenger_rail"][2]:
            seed.add("load_index", year, "passenger_rail", segment, load_index, source)
