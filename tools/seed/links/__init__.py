"""The road-link data sets, which are written to a folder of their own because they are loaded only when needed."""

from pathlib import Path

from tools.seed.figures import Figures
from tools.seed.links.coefficients import add_coefficients
from tools.seed.links.collector import LinkSeed
from tools.seed.links.curves import add_curves
from tools.seed.links.fleets import add_fleets


def write_link_seed(sources: Path, seed_data: Path) -> None:
    seed, figures = LinkSeed(), Figures(sources / "figures")
    seed.define(
        "data_set",
        "default",
        "EMEP/EEA guidebook curves of 2017 with later Euro 6 NOx; gaps are assumed. Not Defra's EFT v12 data",
    )
    add_curves(seed, figures)
    add_coefficients(seed, figures)
    add_fleets(seed, figures)
    seed.write(seed_data)
