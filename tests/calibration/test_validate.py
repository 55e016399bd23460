import csv
import io
from collections import Counter

import numpy as np
import pytest

import tcm
from tcm import resources
from tcm.calibration.backtest import backtest, naive_forecasts, projection
from tcm.calibration.benchmarks import benchmark_values
from tcm.calibration.comparison import BACKTEST, BEFORE_SCALING, FIT, Comparison
from tcm.calibration.history import as_inputs, with_rows
from tcm.calibration.measured import Measured
from tcm.calibration.validate import against_benchmarks, against_observations
from tcm.db.schema import INPUTS, TABLES
from tcm.model.vocabulary import BENCHMARKS
from tests.support import seed_rows

# Listed apart from the code's own list, so that a table which it forgets is caught.
OUTCOMES = ("demand", "given_fleet", "segment_share", "load_index", "household_income", "blend", "generation_mix")


@pytest.fixture(scope="module")
def fit(stored, run):
    return {each.series: each for each in against_observations(stored, run)}


def test_every_target_of_the_fit_is_met(fit):
    assert {"car traffic", "car stock", "car sales", "car battery share of sales", "car mean age"} < set(fit)
    assert sum(name.endswith("CO2") for name in fit) == 11
    assert [name for name, each in fit.items() if each.is_met is False] == []
    assert (fit["car traffic"].check, fit["car sales"].check) == ("read in", "fit")


@pytest.mark.parametrize("mode", ["car", "van", "truck"])
def test_the_main_modes_need_little_scaling(fit, mode):
    each = fit[f"{mode} CO2"]
    factor = (each.published / each.rivals[BEFORE_SCALING])[each.is_compared]
    assert len(factor) == 29
    assert 0.9 < factor.min() < factor.max() < 1.1


def test_road_co2_in_2007_before_any_scaling(inputs, guide_inputs):
    for scenario in (inputs, guide_inputs):
        unscaled = Measured(scenario.replaced(energy_scale=np.ones_like(scenario["energy_scale"])))
        assert benchmark_values(unscaled)["road_co2_mt"][2007 - 1995] == pytest.approx(119.7, rel=0.1)


def test_nox_and_particles_which_nothing_is_fitted_to(run, stored):
    values = benchmark_values(run)
    assert set(values) == set(BENCHMARKS)
    assert not stored.tables["input_exhaust_scale"]
    assert values["road_nox_kt"][2016 - 1995] == pytest.approx(300, rel=0.2)
    assert values["road_pm25_kt"][2016 - 1995] == pytest.approx(13.4, rel=0.2)


def test_a_model_that_is_wrong_fails(stored, inputs):
    wrong = Measured(
        inputs.replaced(exhaust_scale=inputs["exhaust_scale"] * 2, energy_scale=inputs["energy_scale"] * 1.04)
    )
    found = [*against_observations(stored, wrong), *against_benchmarks(stored, wrong, "statistic")]
    assert {"car CO2", "road_nox_kt"} < {each.series for each in found if each.is_met is False}


def test_errors_and_naive_forecasts_by_hand():
    years, observed = np.arange(2000, 2005), np.array([80.0, 90, 100, 100, 125])
    rivals = naive_forecasts(years, observed, 2002)
    each = Comparison(BACKTEST, "x", "Mt", years, observed, np.array([0.0, 0, 0, 110, 100]), 20, rivals, "", 2002)
    assert [each.mean_error(estimate) for estimate in (each.model, *rivals.values())] == pytest.approx([15, 10, 7])
    assert each.worst_error(each.model) == pytest.approx(-20)
    assert each.is_met is False
    assert Comparison(FIT, "x", "%", years, observed, observed + 0.9, 1).is_met


def test_the_back_test_knows_nothing_after_its_split(stored):
    def altered(table, is_later):
        names = [field.name for field in TABLES[table].values if field.kind == "number"]
        return [
            row | {name: row[name] * 0.6 for name in names if row[name] is not None and is_later(row)}
            for row in stored.dicts(table)
        ]

    observed = [table.name for table in INPUTS if "observed" in table.name or "benchmark" in table.name]
    changes = {
        name: altered(name, lambda row: row["year"] > 2007)
        for name in (*observed, *(f"input_{each}" for each in OUTCOMES))
    }
    calibrated = {source for source, basis, *_ in stored.tables["common_source"] if basis == "calibrated"}
    for table in (table.name for table in INPUTS if any(row[-1] in calibrated for row in stored.tables[table.name])):
        changes[table] = altered(table, lambda row: row["source"] in calibrated)
    assert "input_energy_scale" in changes
    honest, after = (projection(each, 2007, 2019) for each in (stored, with_rows(stored, changes)))
    for table, output in honest.outputs.items():
        for column, values in output.columns.items():
            np.testing.assert_array_equal(after.outputs[table][column], values, err_msg=f"{table}.{column}")
    # And it is no copy of the history that it is tested on.
    assert abs(honest.traffic_km[-1].sum() / Measured(as_inputs(stored)).traffic_km[2019 - 1995].sum() - 1) > 1e-3


def test_the_back_test_beats_both_naive_forecasts_by_the_errors_in_the_readme(stored):
    readme = (resources.SEED_DATA.parent / "README.md").read_text(encoding="utf-8")
    targeted = [each for each in backtest(stored, 2007) if each.target]
    assert [each.series for each in targeted] == ["road CO2", "car stock", "car traffic"]
    for each in targeted:
        assert list(each.years[each.is_compared]) == list(range(2008, 2020))
        model, flat, trend = (each.mean_error(estimate) for estimate in (each.model, *each.rivals.values()))
        assert model < min(flat, trend)
        assert f"| {model:.1f}% | {flat:.1f}% | {trend:.1f}% |" in readme


def test_the_command_labels_each_check_and_writes_charts(seeded_file, cli, tmp_path):
    result = cli("--db", seeded_file, "validate", "--charts", "charts", "--by-year", "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(result.stdout)))
    assert {row["check"] for row in rows} == {"read in", "fit", "not fitted", "outlook"}
    (mandated,) = (row for row in rows if row["series"] == "car_battery_sales_share")
    assert (float(mandated["published"]), float(mandated["model"])) == pytest.approx((55, 38), abs=0.01)
    assert "car CO2, Mt" in (tmp_path / "charts" / "fit.svg").read_text(encoding="utf-8")
    assert "agreement is not prediction" in cli("--db", seeded_file, "validate").stdout


def test_sources_are_counted_by_stage_and_basis(seeded_file):
    basis = dict(tcm.connect(seeded_file).query_rows("SELECT source, basis FROM common_source").rows)
    files = (resources.SEED_DATA / "prices").glob("*.csv")
    expected = Counter(basis[row["source"]] for path in files for row in seed_rows(path.stem))
    table = tcm.connect(seeded_file).listing("sources").to_frame()
    totals = table[table.source == "(total)"]
    assert Counter(dict(zip(totals.basis, totals.prices, strict=True))) == expected
