"""Loading the seed data and users' CSV files."""

import pytest

import tcm
from tests.support import edit, scalar

GROWTH_2026 = "SELECT gdp_growth FROM input_gdp_growth WHERE scenario = 'reference' AND year = 2026"
HEADER = "scenario,region,year,gdp_growth,source\n"


def test_loading_the_seed_data_again_keeps_edits_unless_told(seeded_copy):
    database = tcm.connect(seeded_copy)
    edit(seeded_copy, "UPDATE input_gdp_growth SET gdp_growth = 0.04 WHERE scenario = 'reference' AND year = 2026")
    assert [(each.table, each.kept) for each in database.load() if each.kept or each.added] == [("input_gdp_growth", 1)]
    assert scalar(database, GROWTH_2026) == 0.04
    database.load(replace=True)
    assert scalar(database, GROWTH_2026) == 0.015


def test_a_file_replaces_rows_with_the_same_key(seeded_copy, tmp_path):
    path = tmp_path / "input_gdp_growth.csv"
    path.write_text(HEADER + "reference,uk,2026,0.02,ons-gdp\nreference,uk,2027,0.01,ons-gdp\n")
    (loaded,) = tcm.connect(seeded_copy).load(path)
    assert (loaded.added, loaded.replaced) == (1, 1)
    assert scalar(tcm.connect(seeded_copy), GROWTH_2026) == 0.02


def test_a_failed_load_lists_every_problem_and_changes_nothing(seeded_copy, tmp_path):
    path = tmp_path / "input_gdp_growth.csv"
    rows = ["reference,uk,2026,0.02,ons-gdp", "referense,uk,2027,0.02,ons-gdp", "reference,uk,2028,2.5,ons-gdp"]
    path.write_text(HEADER + "\n".join([*rows, "reference,uk,2029,,ons-gdp", rows[0]]))
    with pytest.raises(tcm.InputError) as caught:
        tcm.connect(seeded_copy).load(path)
    assert len(caught.value.problems) == 4
    for words in ("row 3", "Did you mean 'reference'?", "row 4", "row 5", "row 6"):
        assert words in str(caught.value)
    assert scalar(tcm.connect(seeded_copy), GROWTH_2026) == 0.015
