"""The regions other than the UK. They are written to a folder of their own, which is loaded only when needed."""

from pathlib import Path

from tools.seed.collector import Seed
from tools.seed.figures import Figures
from tools.seed.regions.collector import RegionSeed
from tools.seed.regions.names import ROADMAP_REGIONS, SHIPPING, SOUTH_AFRICA
from tools.seed.regions.non_road import add_non_road
from tools.seed.regions.road import add_road
from tools.seed.regions.shipping import add_shipping
from tools.seed.regions.south_africa import add_south_africa
from tools.seed.regions.supply import add_supply
from tools.seed.regions.world import World, add_drivers


def write_region_seed(base: Seed, sources: Path, seed_data: Path) -> None:
    """`base` is the UK's seed, which has the definitions and the properties of fuels."""
    figures = Figures(sources / "figures")
    seed, world = RegionSeed(base), World(figures)
    for name, region in ROADMAP_REGIONS.items():
        seed.begin_region(region)
        add_drivers(seed, world, name)
        add_road(seed, world, name)
        add_non_road(seed, world, name)
        add_supply(seed, figures, figures.value("world/grid_intensity", region=name))
    seed.begin_region(SOUTH_AFRICA)
    add_south_africa(seed, world)
    add_supply(seed, figures, figures.value("south_africa/grid_intensity"))
    seed.begin_region(SHIPPING)
    add_shipping(seed, figures)
    seed.write(seed_data)
