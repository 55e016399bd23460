"""The bundled data. Some of it would slow every first run, and is loaded only when a command first needs it."""

from pathlib import Path

from sqlalchemy.engine import Connection

from tcm import resources
from tcm.db import rows
from tcm.db.schema import TABLES
from tcm.inputs.load import LoadOptions, load_files

LINKS, TAG, REGIONS = "links", "tag", "regions"
# For each such folder, rows that show that it has been loaded.
_SIGNS = {
    LINKS: ("input_link_class", {"data_set": "default"}),
    TAG: ("input_tag_market_price", {"databook": "default"}),
    REGIONS: ("common_scenario", {"scenario": "shipping-low"}),
}


def is_loaded(connection: Connection, folder: str) -> bool:
    table, where = _SIGNS[folder]
    return bool(rows.select(connection, TABLES[table], where))


def load_once(connection: Connection, folder: str) -> None:
    if not is_loaded(connection, folder):
        load_files(connection, [resources.SEED_DATA / folder], replace=False, options=LoadOptions(is_bundled=True))


def seed_folders(connection: Connection) -> list[Path]:
    """The bundled data that a database should hold."""
    folders = sorted(each for each in resources.SEED_DATA.iterdir() if each.is_dir())
    return [each for each in folders if each.name not in _SIGNS or is_loaded(connection, each.name)]
