"""Speed curves for every size, Euro class, slope and load."""

from tcm.inputs.links.labels import CURVE_ROAD_TYPES, euro_named, quantity_named
from tcm.links.vocabulary import ANY_SIZE, ENGINES, HALF_LOAD_PCT, LEVEL_PCT
from tcm.model.direct.curves import RATIONAL_COEFFICIENTS
from tools.seed.collector import EEA
from tools.seed.exhaust import GUIDEBOOK
from tools.seed.figures import Figures
from tools.seed.links.collector import LinkSeed


def add_curves(seed: LinkSeed, figures: Figures) -> None:
    older = seed.source("emep-2017", "published", f"{GUIDEBOOK} 2016 (2017 update), 1.A.3.b.i-iv, Appendix 4", EEA)
    citation = f"{GUIDEBOOK}, 1.A.3.b.i-iv, Appendix 4 (COPERT 5.10); the medium car and N1-III van serve for all sizes"
    recent = seed.source("emep-recent", "published", citation, EEA)
    later_nox = {
        (row["vehicle"], row["fuel"], row["euro"]): row
        for row in figures.rows("road/hot_exhaust_light_recent", pollutant="NOx")
        if row["euro"].startswith("Euro 6")
    }
    for row in (*figures.rows("road/hot_exhaust_light_2017"), *figures.rows("road/hot_exhaust_heavy_2017")):
        quantity, road_type = quantity_named(row["pollutant"]), CURVE_ROAD_TYPES.get(row["mode"].replace("_", " "))
        if not quantity or not road_type or row["fuel"] not in ENGINES:
            continue
        curve, source = row, older
        # Later editions cut Euro 6 NOx severalfold. The national model makes the same choice.
        if quantity == "nox" and (key := (row["vehicle"], row["fuel"], row["euro"])) in later_nox:
            curve, source = later_nox[key], recent
        is_gas = row["fuel"] == "cng"
        for vehicle in ("bus", "coach") if is_gas else (row["vehicle"],):
            seed.put(
                "curve",
                *(vehicle, row["fuel"], ANY_SIZE if is_gas else row["segment"], euro_named(row["euro"]), quantity),
                *(row.get("slope_pct") or LEVEL_PCT, row.get("load_pct") or HALF_LOAD_PCT, road_type),
                *(curve[column] for column in ("min_speed_kmh", "max_speed_kmh", *RATIONAL_COEFFICIENTS)),
                seed.assumed("gas-coaches", "Gas coaches take the guidebook's curves for gas buses")
                if is_gas and vehicle == "coach"
                else source,
            )
