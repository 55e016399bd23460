"""Calibrating to observations, and validating against them."""

from dataclasses import replace
from pathlib import Path

from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO, DatabaseBase, Location
from tcm.db.query import Table
from tcm.errors import TcmError
from tcm.inputs.effective import effective_inputs
from tcm.inputs.scenario import read_scenario

OUTLOOK_POLICY = "adopted"


class Calibration(DatabaseBase):
    def calibrate(
        self, until: int | None = None, scenario: str = DEFAULT_SCENARIO, region: str = DEFAULT_REGION
    ) -> Table:
        """Fit the scenario to its observations up to a year, and store the factors in place of its earlier ones."""
        from tcm.calibration.calibrate import calibrate, factor_ranges, store_factors

        self._create_if_new()
        with self._writing() as connection:
            stored = read_scenario(connection, scenario, region)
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
        from tcm.calibration import backtest as backtesting
        from tcm.calibration.history import as_inputs, running_to
        from tcm.calibration.measured import Measured
        from tcm.calibration.validate import against_benchmarks, against_observations
        from tcm.results.validation import summary_table, write_charts, yearly_table

        if to is not None and backtest is None:
            raise TcmError("--to is the last year of a back-test. Give --backtest too.")
        self._create_if_new()
        with self._reading() as connection:
            effective = effective_inputs(connection, policy, scenario, region)
        stored = effective.scenario_rows
        if backtest is not None:
            comparisons = backtesting.backtest(stored, backtest, to)
        else:
            run = Measured(as_inputs(stored))
            last_year = max([run.structure.years[-1], *(row["year"] for row in stored.dicts("input_benchmark"))])
            outlook = Measured(replace(effective, scenario_rows=running_to(stored, int(last_year))).inputs)
            comparisons = [
                *against_observations(stored, run),
                *against_benchmarks(stored, run, "statistic"),
                *against_benchmarks(stored, outlook, "projection"),
            ]
        if not comparisons:
            raise TcmError(
                f"Scenario '{scenario}' has nothing to compare with in region '{region}'. Load observations."
            )
        for path in write_charts(comparisons, Path(charts)) if charts is not None else ():
            self._report(f"Wrote {path}")
        return yearly_table(comparisons) if by_year else summary_table(comparisons)
