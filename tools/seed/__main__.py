"""python -m tools.seed SOURCES [SEED_DATA], where SOURCES holds figures/ and the guide's text in papers/."""

from pathlib import Path

import click

from tools.seed import exhaust, other_direct, technologies
from tools.seed.calibration import add_calibration
from tools.seed.collector import Seed
from tools.seed.definitions import add_definitions
from tools.seed.demand import add_demand
from tools.seed.drivers import add_drivers
from tools.seed.energy_supply import add_energy_supply
from tools.seed.figures import Figures
from tools.seed.fleets import add_fleets
from tools.seed.fuels import add_fuels
from tools.seed.futures import add_futures
from tools.seed.guide import Guide
from tools.seed.impacts import add_impacts
from tools.seed.links import write_link_seed
from tools.seed.materials import add_materials
from tools.seed.observations import add_observations
from tools.seed.prices import add_prices
from tools.seed.reference import add_reference
from tools.seed.regions import write_region_seed
from tools.seed.tag import write_tag_seed

GUIDE_TEXT = Path("papers") / "uktcm-reference-guide-2010.txt"


def build(sources: Path) -> Seed:
    seed, guide, figures = Seed(), Guide(sources / GUIDE_TEXT), Figures(sources / "figures")
    add_definitions(seed)
    add_drivers(seed, figures)
    fleets = add_fleets(seed, guide, figures)
    demand = add_demand(seed, guide, figures, fleets)
    fuels = add_fuels(seed, guide, figures)
    technologies.add_technologies(seed, guide, fuels)
    technologies.add_ship_scale(seed, guide, figures, fleets, fuels, demand)
    add_prices(seed, guide, figures, fuels)
    exhaust.add_exhaust(seed, guide, figures)
    other_direct.add_wear(seed, figures)
    other_direct.add_non_road(seed, guide, figures, fuels)
    other_direct.add_voc_split(seed, guide, figures)
    add_materials(seed, guide, figures)
    add_energy_supply(seed, figures)
    add_impacts(seed, figures)
    add_reference(seed, guide, figures)
    add_observations(seed, figures)
    add_calibration(seed)
    add_futures(seed)
    return seed


@click.command(help=__doc__)
@click.argument("sources", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("seed_data", default="seed_data", type=click.Path(file_okay=False, path_type=Path))
def main(sources: Path, seed_data: Path) -> None:
    seed = build(sources)
    seed.write(seed_data)
    write_region_seed(seed, sources, seed_data)
    write_link_seed(sources, seed_data)
    write_tag_seed(sources, seed_data)


if __name__ == "__main__":
    main()
