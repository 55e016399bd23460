"""Sizes, how the national fleet reaches each road type, and the published Euro shares."""

from collections import defaultdict

from tcm.inputs.links.labels import euro_named
from tcm.links.vocabulary import CATEGORIES, CATEGORY_NAMES, SIZES
from tools.seed.collector import OGL
from tools.seed.exhaust import PUBLISHED_CLASS
from tools.seed.figures import Figures
from tools.seed.links.collector import EFT_GUIDE, LinkSeed

PUBLISHED_EURO = "eft-v8-euro"
MOTORCYCLE_SIZES = (0, 0, 0.02, 0.33, 0.35, 0.3)
# National road type, years ahead, taxis among cars, TfL among buses, and km/h.
ROADS = {
    "urban": ("urban", 0, 0, 0, 35),
    "rural": ("rural", 0, 0, 0, 70),
    "motorway": ("motorway", 0, 0, 0, 105),
    "london_central": ("urban", 3, 0.25, 1, 15),
    "london_inner": ("urban", 3, 0.05, 1, 20),
    "london_outer": ("urban", 2, 0.01, 1, 30),
    "london_motorway": ("motorway", 0, 0, 0, 95),
}


def add_fleets(seed: LinkSeed, figures: Figures) -> None:
    reason = "Our judgement. London's emission zones put its fleet ahead of the nation's; speeds are round figures"
    for road, values in ROADS.items():
        seed.put("road", road, *values, seed.assumed("roads", reason))
    source = seed.assumed("classes", "Medium trucks count as rigid, heavy ones as articulated, and minibuses as buses")
    for vehicle_class, (vehicle, _) in PUBLISHED_CLASS.items():
        seed.put("class", vehicle_class, vehicle, source)
    source = seed.assumed("euro-6-stages", "First whole or main years of registration, from memory")
    seed.put("rule", "euro6d_temp_first_year", 2019, source)
    seed.put("rule", "euro6d_first_year", 2021, source)
    _add_sizes(seed, figures)
    _add_published_euro(seed, figures)


def _add_sizes(seed: LinkSeed, figures: Figures) -> None:
    published = seed.source("eft-sizes", "published", "Defra EFT v8.0 (2017), default size distribution (NAEI)", OGL)
    borrowed = seed.assumed("sizes", "The sizes of the conventional vehicle; motorcycles' are our judgement")
    for category in CATEGORIES:
        if category.body == "taxi":
            source = seed.source("eft-taxis", "published", f"{EFT_GUIDE}, Note 4", OGL)
            seed.put("size_share", category.name, "N1-III", 1, source)
        elif category.body == "motorcycle":
            for size, share in zip(SIZES["motorcycle"], MOTORCYCLE_SIZES, strict=True):
                seed.put("size_share", category.name, size, share, borrowed)
        else:
            fuel = "diesel" if category.is_heavy or category.engine == "diesel" else "petrol"
            is_own = category.fuel == fuel and category.drivetrain == "ice" and category.body == category.vehicle
            for row in figures.rows("road/uk_size_shares", vehicle=category.vehicle, fuel=fuel):
                seed.put("size_share", category.name, row["segment"], row["share"], published if is_own else borrowed)


def _add_published_euro(seed: LinkSeed, figures: Figures) -> None:
    citation = "Defra EFT v8.0 (2017), default Euro composition outside London (NAEI projection)"
    seed.define("data_set", PUBLISHED_EURO, f"{citation}, 2018 to 2030")
    source = seed.source("eft-euro", "derived", f"{citation}, summed over after-treatments", OGL)
    shares: dict[tuple[str, str | None, str], float] = defaultdict(float)
    for row in figures.rows("road/uk_euro_shares"):
        name = f"{row['fuel']}_{row['vehicle']}"
        shares[name if name in CATEGORY_NAMES else row["vehicle"], euro_named(row["euro"]), row["year"]] += float(
            row["share"]
        )
    for key, share in shares.items():
        seed.put("euro_share", "outside_london", *key, share, source, data_set=PUBLISHED_EURO)
