"""The seed data is complete, sourced, and what its program makes."""

import csv
import re
from collections import Counter

import pytest

from tcm import resources
from tcm.db.schema import INPUTS
from tests.support import scalar, seed_rows
from tools.seed.__main__ import GUIDE_TEXT, build
from tools.seed.links import write_link_seed
from tools.seed.regions import write_region_seed
from tools.seed.tag import write_tag_seed

FITTED = ("calibration", "ownership-fit")
NUMBER = re.compile(r"-?\d*\.\d+(e-?\d+)?")


def test_all_604_technologies_of_table_24_are_there():
    printed = [row for row in seed_rows("input_technology") if row["source"] == "guide-table-24"]
    assert len({row["technology"] for row in printed}) == 604
    assert Counter(row["preference"] for row in printed)["0"] == 119


def test_every_source_is_used(results):
    used = " UNION ".join(f"SELECT source FROM {table.name}" for table in INPUTS)
    assert scalar(results, f"SELECT count(*) FROM common_source WHERE source NOT IN ({used})") == 0


def nearly(cell):
    """The last digits of a fit differ between machines."""
    return pytest.approx(float(cell), rel=1e-3, abs=1e-6)


def cells(text, as_number):
    """Numbers in calibrated rows, and text everywhere else."""
    return [
        as_number(cell) if row[-1] in FITTED and NUMBER.fullmatch(cell) else cell
        for row in csv.reader(text.splitlines())
        for cell in row
    ]


def test_the_program_reproduces_the_shipped_files(outside_data, tmp_path):
    if not (outside_data.parent / GUIDE_TEXT).is_file():
        pytest.skip("the guide's text and the published figures are not beside TCM_OUTSIDE_DATA")
    seed = build(outside_data.parent)
    seed.write(tmp_path)
    write_region_seed(seed, outside_data.parent, tmp_path)
    write_link_seed(outside_data.parent, tmp_path)
    write_tag_seed(outside_data.parent, tmp_path)
    built, shipped = (
        {path.relative_to(root): path.read_text() for path in root.rglob("*.csv")}
        for root in (tmp_path, resources.SEED_DATA)
    )
    assert built.keys() == shipped.keys()
    for name in (name for name in built if built[name] != shipped[name]):
        assert cells(built[name], float) == cells(shipped[name], nearly), name
