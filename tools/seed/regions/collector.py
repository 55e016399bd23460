"""Gathers the rows of one region after another, with the steps that they all share."""

from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from tcm.model.arrays import MJ_PER_KWH
from tools.seed.collector import NOT_SEEN, REFERENCE, Seed

FIRST_YEAR, LAST_YEAR, PRICE_YEAR = 2000, 2050, 2010
LONG_AGO = 1900
ROADMAP = "ICCT (2012), Global Transportation Roadmap, model documentation"
EXTRACT = "ICCT Global Transportation Roadmap, base case, as extracted in 2015 (GitHub bgould132/bgould132.github.io)"
DAVIS = "Mishra et al. (2013), the UC Davis transport database for GCAM, for 2005"
PAPER = "Merven et al. (2018), A vehicle parc model for South Africa, supplementary file"
ROAD_SEGMENTS = {"urban": 0.5, "rural": 0.5}


class RegionSeed(Seed):
    def __init__(self, base: Seed) -> None:
        super().__init__()
        self.base, self.scenario = base, REFERENCE
        self._lineages[REFERENCE] = [REFERENCE]
        self._fuels = {row["fuel"]: row for row in base.find("fuel_property")}
        self.structure = self.assumed("region-structure", "How the region's methods and fleets are laid out in tcm")

    def define(self, table: str, *cells: Any) -> None:
        """Regions share their definitions."""
        if cells not in self.rows[f"common_{table}"]:
            super().define(table, *cells)

    def roadmap(self, name: str, where: str) -> str:
        return self.source(f"roadmap-{name}", "published", f"{ROADMAP}, {where}", NOT_SEEN)

    def fuel(self, fuel: str, column: str) -> float:
        return float(self._fuels[fuel][column])

    def begin_region(self, region: str) -> None:
        self.region = region
        self.add("horizon", FIRST_YEAR, LAST_YEAR, self.structure)
        self.add("currency", "USD", PRICE_YEAR, self.structure)
        self.add("method", "given", "standard", "well_to_wheel", self.structure)

    def add_mode(self, mode: str, method: str, until: int, segments: Mapping[str, float]) -> None:
        self.add("demand_method", mode, method, until, self.structure)
        reason = "Half of road traffic is urban, which is the Roadmap's default for trucks"
        source = self.assumed("urban-share", reason) if len(segments) > 1 else self.structure
        for segment, share in segments.items():
            self.add("segment_share", FIRST_YEAR, mode, segment, share, source)

    def add_fleet(self, fleet: str, mode: str, size: str, rule: str = "distance", until: int | None = None) -> None:
        """A fleet of one class, with one kind of buyer."""
        self.define("fleet", fleet, mode)
        self.define("vehicle_class", fleet, fleet, size)
        self.add("fleet_rule", fleet, rule, until, self.structure)
        self.add("size_share", FIRST_YEAR, fleet, 1, self.structure)
        self.add("buyer_share", FIRST_YEAR, fleet, "private", 1, self.structure)

    def add_technology(
        self,
        line: tuple[str, str, str],
        vintage: str,
        on_sale: tuple[int, int | None],
        mj_per_km: float,
        source: str,
    ) -> str:
        """`line` is the class, fuel and drivetrain."""
        name, fuel = "-".join((*line, vintage)), line[1]
        self.define("technology", name, *line, vintage, ", ".join((*line, vintage)).replace("_", " "))
        per_100km = 100 * mj_per_km / (MJ_PER_KWH if fuel == "electricity" else self.fuel(fuel, "mj_per_litre"))
        self.add("technology", name, *on_sale, rounded(per_100km), None, None, None, None, PRICE_YEAR, source)
        return name

    def write(self, folder: Path) -> None:
        (folder / "regions").mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory() as by_topic:
            super().write(Path(by_topic))
            for path in Path(by_topic).rglob("*.csv"):
                (folder / "regions" / path.name).write_bytes(path.read_bytes())


def rounded(value: float) -> float:
    """The sources have four figures at most."""
    return float(f"{value:.5g}")
