"""Gathers the rows of link data sets."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from tcm.db.schema.links import PREFIX
from tools.seed.collector import Seed

EFT_GUIDE = "Defra (2023), Emissions Factors Toolkit v12.0.1 User Guide"
WSP_NOTE = "WSP (2024), User Carbon Emissions Research, technical note for the Department for Transport"


class LinkSeed(Seed):
    def source(self, name: str, basis: str, citation: str, licence: str) -> str:
        """Named apart from the national model's sources, which are loaded from another file."""
        return super().source(f"link-{name}", basis, citation, licence)

    def put(self, table: str, *cells: Any, data_set: str = "default") -> None:
        self._append(PREFIX + table, (data_set, *cells))

    def write(self, folder: Path) -> None:
        (folder / "links").mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory() as by_topic:
            super().write(Path(by_topic))
            for path in Path(by_topic).rglob("*.csv"):
                (folder / "links" / path.name).write_bytes(path.read_bytes())
