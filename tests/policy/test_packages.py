"""Reading packages: paths, inheritance, and what a mistake is told."""

import pytest
from pytest import approx

import tcm
from tcm.errors import InputError
from tcm.policy.package import steps_of
from tests.policy.runs import measure, with_package
from tests.support import scalar

DUTY = measure("fuel_duty", "add = { 2027 = 0.1, 2035 = 0.5 }")


def test_a_path_starts_at_its_first_year_is_linear_and_then_holds(inputs):
    added = (with_package(inputs, DUTY)["fuel_duty"] - inputs["fuel_duty"])[
        :, inputs.structure["fuel"].positions["diesel"]
    ]
    assert added[inputs.structure["year"].locate([2026, 2027, 2029, 2035, 2050])] == approx([0, 0.1, 0.2, 0.5, 0.5])


def test_a_measure_for_another_region_does_nothing(inputs):
    changed = with_package(inputs, measure("fuel_duty", 'region = "elsewhere"; add = { 2030 = 1 }'))
    assert (changed["fuel_duty"] == inputs["fuel_duty"]).all()


def test_inheritance_puts_parents_first_once_and_lets_a_name_replace():
    named = measure("activity", 'name = "less"; scale = {{ 2030 = {} }}')
    definitions = {
        "root": named.format(0.9) + DUTY,
        "left": 'extends = "root"\n' + DUTY,
        "right": 'extends = "root"\n' + named.format(0.5),
        "both": 'extends = ["left", "right"]',
    }
    steps = steps_of("both", {name: (text, f"{name}.toml") for name, text in definitions.items()}, [])
    assert [step.name for step in steps] == ["less", "fuel_duty", "fuel_duty_2"]
    assert steps[0].measure.scale == {2030: 0.5}


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        (
            DUTY + measure("fuel_dutty", "add = { 2030 = 1 }"),
            "line 5: there is no kind 'fuel_dutty'. Did you mean 'fuel_duty'?",
        ),
        (
            DUTY + measure("activity", "scael = { 2030 = 1 }"),
            "line 6: activity has no key 'scael'. Did you mean 'scale'?",
        ),
        (
            measure("fuel_duty", 'add = { 2030 = 1 }; fuel = "deisel"'),
            "line 4 (fuel_duty): there is no fuel 'deisel'. Did you mean 'diesel'?",
        ),
        (
            measure("fuel_economy_standard", 'unit = "gco2/km"; target = { 2030 = 1 }'),
            "line 3: there is no unit 'gco2/km'. Did you mean 'gCO2/km'?",
        ),
        (
            measure("purchase_tax", 'size = "coach"; add = { 2030 = 1 }'),
            "line 3 (purchase_tax): the selection matches nothing",
        ),
        (measure("fuel_duty", 'region = "ukk"; add = { 2030 = 1 }'), "Did you mean 'uk'?"),
        (measure("fuel_duty", "add = 0.4"), "line 3: add must be a path of years"),
        (measure("fuel_duty", "add = { 30 = 0.4 }"), "has '30' where a year belongs"),
        (measure("fuel_duty", 'add = { 2030 = "0.4" }'), "add cannot be '0.4'"),
        (measure("fuel_duty", "add = { 2030 = nan }"), "finite"),
        (measure("fuel_duty", "add = { 2030 = 1 }; set = { 2030 = 1 }"), "exactly one of set, add and scale"),
        (measure("fuel_duty", "add = { 2030 = 0, 2040 = -1 }"), "takes fuel_duty out of range in 203"),
        (measure("sales_mandate", 'drivetrain = "bev"; share = { 2030 = 80 }'), "share cannot be 80"),
        (measure("sales_mandate", "share = { 2030 = 0.8 }"), "does not say what must be sold"),
        (measure("sales_mandate", 'drivetrain = "bev"'), "line 1: sales_mandate needs share"),
        (
            measure("mode_shift", 'to = "tram"; share = { 2030 = 0.1 }'),
            "line 3 (mode_shift): there is no vehicle_type 'tram'",
        ),
        (
            measure("mode_shift", 'to = "ship"; share = { 2030 = 0.1 }'),
            "ship has no other journey that carries the same passenger",
        ),
        (measure("fuel_blend", 'fuel = "lpg"; set = { 2030 = 0.1 }'), "nothing is blended into lpg"),
        (measure("input", 'input = "gdp_groth"; add = 0.01'), "Did you mean 'gdp_growth'?"),
        (measure("input", 'input = "gdp_growth"; fuel = "petrol"; add = 0.01'), "fuel does not apply here"),
        (measure("input", 'input = "list_price"; scale = { 2030 = 2 }'), "does not vary by year"),
        (measure("input", 'input = "last_year"; set = 2040'), "Change it in a scenario"),
        (measure("input", 'input = "size_share"; size = "small"; add = { 2030 = 0.2 }'), "total 1.2"),
        ('extend = "none"', "line 1: there is no key 'extend'. Did you mean 'extends'?"),
        ('\nextends = "test"', "line 2: package 'test' extends itself"),
        ('extends = "tests"', "there is no package 'tests'"),
        ('[measure]\nkind = "activity"', "double brackets"),
        ("name = ", "not valid TOML"),
    ],
)
def test_a_mistake_is_refused_with_its_place(inputs, definition, message):
    with pytest.raises(InputError) as caught:
        with_package(inputs, definition)
    assert message in str(caught.value)


def test_all_the_mistakes_in_a_file_come_together(inputs):
    with pytest.raises(InputError) as caught:
        with_package(inputs, "nam = 'x'\n" + measure("nothing", "") + measure("activity", "scale = { 2030 = -1 }"))
    assert len(caught.value.problems) == 3


def test_a_file_is_stored_run_and_its_inputs_can_be_queried(cli, seeded_copy, tmp_path):
    (tmp_path / "my.toml").write_text('name = "Bob\'s; plan"\nextends = "none"\n' + DUTY)
    assert cli("--db", seeded_copy, "run", "-p", "my.toml").exit_code == 0
    database = tcm.connect(seeded_copy)
    assert "Bob's; plan" in [row[0] for row in database.listing("policies").rows]
    changes = database.query(
        "SELECT year, input, item, value - scenario_value FROM result_inputs WHERE value <> scenario_value"
    )
    assert set(changes["input"]) == {"fuel_duty"} and set(changes["item"]) == {"petrol", "diesel"}
    assert sorted(changes[changes["item"] == "petrol"].iloc[:, 3])[:3] == approx([0.1, 0.15, 0.2])
    assert scalar(database, "SELECT value FROM result_inputs WHERE input = 'gdp_growth' AND year = 2009") == -0.045


def test_a_refused_file_is_not_stored_and_cannot_take_anothers_name(cli, seeded_copy, tmp_path):
    before = tcm.connect(seeded_copy).query_rows("SELECT * FROM common_policy")
    (tmp_path / "bad.toml").write_text(measure("fuel_duty", 'fuel = "gasoline"; add = { 2030 = 1 }'))
    (tmp_path / "copy.toml").write_text('name = "adopted"\n' + DUTY)
    for name, message in (
        ("bad.toml", "bad.toml, line 3"),
        ("copy.toml", "already stored"),
        ("lost.toml", "no such file"),
    ):
        result = cli("--db", seeded_copy, "run", "-p", name)
        assert result.exit_code == 1 and message in result.stderr
    assert tcm.connect(seeded_copy).query_rows("SELECT * FROM common_policy") == before


def test_the_measures_are_listed_with_examples(cli, seeded_file):
    assert 'kind = "scrappage_scheme"' in cli("--db", seeded_file, "list", "measures").stdout
