"""Scenario `reference`: what today's UK changes in the guide's tables."""

from tools.seed.collector import GUIDE_SCENARIO, OGL, PRICE_YEAR, REFERENCE, Seed
from tools.seed.figures import Figures
from tools.seed.guide import Guide
from tools.seed.licensed_fleets import add_licensed_fleets
from tools.seed.real_world import add_real_world_use
from tools.seed.todays_vehicles import add_todays_vehicles

COAL_SHARE = {2020: 0.018, 2021: 0.021, 2022: 0.017, 2023: 0.013, 2024: 0.007}
GENERATORS = ("coal", "gas", "nuclear", "hydro", "biomass", "wind", "solar")
FUTURE_MIX = {
    2025: (0, 0.32, 0.13, 0.02, 0.14, 0.32, 0.07),
    2035: (0, 0.10, 0.10, 0.015, 0.06, 0.605, 0.12),
    2050: (0, 0.04, 0.13, 0.01, 0.04, 0.65, 0.13),
}
INLAND_TONNE_KM = 1e9


def add_reference(seed: Seed, guide: Guide, figures: Figures) -> None:
    seed.begin(
        REFERENCE, GUIDE_SCENARIO, "The central case. For the UK: observed history, today's vehicles, calibration"
    )
    seed.add("co2_method", "fuel", seed.assumed("co2-method", "CO2 follows from the fuel burnt and its blend"))
    seed.add("assessment", "ar6", seed.assumed("assessment", "The latest set, which has all three horizons"))
    # The rows that users change first are the scenario's own, so that changing them leaves guide-2010 alone.
    for table in ("horizon", "gdp_growth"):
        for row in seed.find(table):
            seed.restate(table, row)
    reason = (
        "Chosen to give car traffic an elasticity to pump price of about -0.1 at first and -0.25 in the long run, "
        "near the usual figures of the literature, from memory. Not fitted"
    )
    for mode in ("car", "motorcycle"):
        seed.add("cost_response", mode, 0.08, 0.35, seed.assumed("cost-response", reason))
    add_licensed_fleets(seed, figures)
    _add_coastal_shipping(seed, figures)
    _add_energy(seed, figures)
    add_todays_vehicles(seed, guide, figures)
    add_real_world_use(seed, guide, figures)
    reason = "The stock's last departure from the ownership model fades over a few years, so that sales do not jump"
    seed.add("fleet_momentum", "car", 0.5, seed.assumed("fleet-momentum", reason))


def _add_coastal_shipping(seed: Seed, figures: Figures) -> None:
    source = seed.assumed(
        "recent-shipping", "DfT's domestic waterborne freight, less a round 1 billion tonne-km inland"
    )
    ((year, billions),) = figures.uk["tkm_domestic_water"].items()
    seed.add("demand", year, "coastal_shipping", billions * 1e9 - INLAND_TONNE_KM, source)
    seed.add("demand_method", "coastal_shipping", "forecast", year, source)


def _add_energy(seed: Seed, figures: Figures) -> None:
    source = seed.source("saf-2025", "derived", "The SAF mandate's share for its first year, taken as met", OGL)
    seed.add("blend", PRICE_YEAR - 1, "jet_fuel", 0, source)
    seed.add("blend", PRICE_YEAR, "jet_fuel", figures.uk["saf_mandate"][PRICE_YEAR] / 100, source)
    reason = "Coal's share from memory, and the rest of DUKES 5.6's fossil generation as gas. Emissions overstate coal"
    source = seed.assumed("last-coal", reason)
    for year, coal in COAL_SHARE.items():
        mix = {row["generator"]: row["generation_share"] for row in seed.find("generation_mix", year=year)}
        seed.add("generation_mix", year, "coal", coal, source)
        seed.add("generation_mix", year, "gas", mix["gas"] + mix["coal"] - coal, source)
    source = seed.assumed("future-grid", "No coal after 2024; wind and solar go on displacing gas, to 10% in 2035")
    for year, shares in FUTURE_MIX.items():
        for generator, share in zip(GENERATORS, shares, strict=True):
            seed.add("generation_mix", year, generator, share, source)
