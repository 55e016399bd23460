"""Calibrating to observations, and validating against them."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO, DatabaseBase, Location
from tcm.db.query import Table
from tcm.errors import TcmError
from tcm.inputs.effective import Effective, effective_inputs
from tcm.inputs.scenario import ScenarioRows, read_scenario

if TYPE_CHECKING:
    from tcm.calibration.comparison import Comparison

OUTLOOK_POLICY = "adopted"


class Calibration(DatabaseBase):
    def calibrate(
        self, until: int | None = None, scenario: str = DEFAULT_SCENARIO, region: str = DEFAULT_REGION
    ) -> Table:
        """Fit the scenario to its observations up to a year, and store the factors in place of its earlier ones."""
        from tcm.calibration.calibrate import calibrate, factor_ranges, store_factors

        region = self._region(region)
        with self._writing() as connection:
            stored = read_scenario(connection, scenario, region)
            _require_full_model(stored, "be calibrated")
            self._report(f"Calibrating scenario {scenario}, region {region}")
            factors = calibrate(stored, until)
            store_factors(connection, stored, factors)
        return factor_ranges(factors)

    def validate(
        self,
        backtest: int | None = None,
        to: int | None = None,
        scenario: str = DEFAULT_SCENARIO,
        region: str = DEFAULT_REGION,
        policy: str = OUTLOOK_POLICY,
        by_year: bool = False,
        charts: Location | None = None,
    ) -> Table:
        """The model beside published figures, or with `backtest`, its projection from that year. Nothing is stored.

        `policy` applies to the outlook alone. `charts` is a folder to write them to.
        """
        from tcm.calibration.regions import across_regions
        from tcm.results.validation import summary_table, write_charts, yearly_table

        if to is not None and backtest is None:
            raise TcmError("--to is the last year of a back-test. Give --backtest too.")
        regions = self._regions(region)
        with self._reading() as connection:
            effective = {each: effective_inputs(connection, policy, scenario, each) for each in regions}
        found = {name: _comparisons(each, backtest, to) for name, each in effective.items()}
        comparisons = found[region] if region in found else across_regions(region, found)
        if not comparisons:
            raise TcmError(
                f"Scenario '{scenario}' has nothing to compare with in region '{region}'. Load observations."
            )
        for path in write_charts(comparisons, Path(charts)) if charts is not None else ():
            self._report(f"Wrote {path}")
        return yearly_table(comparisons) if by_year else summary_table(comparisons)


def _comparisons(effective: Effective, backtest: int | None, to: int | None) -> "list[Comparison]":
    from tcm.calibration import backtest as backtesting
    from tcm.calibration.history import as_inputs, running_to
    from tcm.calibration.measured import Measured
    from tcm.calibration.regions import against_fleet_benchmarks, against_projected_traffic
    from tcm.calibration.validate import against_benchmarks, against_observations

    stored = effective.scenario_rows
    if backtest is not None:
        _require_full_model(stored, "have a back-test")
        return backtesting.backtest(stored, backtest, to)
    run = Measured(as_inputs(stored))
    last_year = max([run.structure.years[-1], *(row["year"] for row in stored.dicts("input_benchmark"))])
    outlook = Measured(replace(effective, scenario_rows=running_to(stored, int(last_year))).inputs)
    return [
        *(against_observations(stored, run) if _is_full_model(stored) else against_projected_traffic(run)),
        *against_fleet_benchmarks(run),
        *against_benchmarks(stored, run, "statistic"),
        *against_benchmarks(stored, outlook, "projection"),
    ]


def _is_full_model(stored: ScenarioRows) -> bool:
    return all(
        (row["choice_method"], row["factor_method"]) == ("cost", "speed") for row in stored.dicts("input_method")
    )


def _require_full_model(stored: ScenarioRows, action: str) -> None:
    if not _is_full_model(stored):
        raise TcmError(
            f"Region '{stored.region}' cannot {action}: that needs choice by cost and speed curves. "
            f"`tcm validate -r {stored.region}` shows what it can be compared with."
        )
