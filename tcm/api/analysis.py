"""Comparing and explaining results."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, astuple, replace
from itertools import groupby
from typing import TYPE_CHECKING

from sqlalchemy.engine import Connection

from tcm.api.arguments import as_period, as_year, as_years
from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO, Location, Names, as_list
from tcm.api.runs import Runs
from tcm.db import rows
from tcm.db.schema import RUN
from tcm.errors import TcmError, suggestion
from tcm.inputs.effective import effective_inputs
from tcm.inputs.resolve import money_unit
from tcm.results.summary import headline_rows
from tcm.run.stored import Alternative, StoredOutputs

if TYPE_CHECKING:
    from tcm.results.comparison import Comparison, Headlines
    from tcm.results.explanation import Explanation


class Analysis(Runs):
    def compare(
        self,
        a: Location,
        b: Location,
        scenario: Names = DEFAULT_SCENARIO,
        region: Names = DEFAULT_REGION,
        *,
        years: int | Iterable[int] = (),
        period: tuple[int, int] | None = None,
        headlines: Names = (),
        without: Names = (),
        by_measure: bool = False,
        samples: int | None = None,
        budget_mt: float | None = None,
        budget_headline: str = "domestic_co2",
    ) -> "Comparison":
        """Policy `b` against policy `a`, each a name or a file. Give two scenarios or regions for one each.

        An alternative with no stored results is run first. `without` and `by_measure` need other combinations of
        measures, so they work both sides afresh from today's inputs and store no results.
        """
        from tcm.results import comparison

        years, period = as_years(years), None if period is None else as_period(period)
        if samples is not None and (samples < 4 or samples % 2 or not by_measure):
            raise TcmError("samples goes with by-measure, and must be an even number of at least 4.")
        if budget_mt is not None and not (math.isfinite(budget_mt) and budget_mt >= 0 and period):
            raise TcmError("A budget is a number of megatonnes, and needs its period, such as --period 2026-2040.")
        if budget_headline not in comparison.BUDGET_HEADLINES:
            raise TcmError(
                f"A budget cannot cover '{budget_headline}'. {suggestion(budget_headline, comparison.BUDGET_HEADLINES)}"
            )
        policies, switched_off = (a, b), as_list(without)
        regions = _pair(region, "regions")
        parts = [
            self._alternatives(policy, name, self._regions(place))
            for policy, name, place in zip(policies, _pair(scenario, "scenarios"), regions, strict=True)
        ]
        sides = [each[0] for each in parts]
        if (by_measure or switched_off) and regions != [side.region for side in sides]:
            raise TcmError("Measures can be shared out or switched off in one region, but not in a total of regions.")
        if by_measure and astuple(sides[0])[1:] != astuple(sides[1])[1:]:
            raise TcmError("A change can be shared among measures only within one scenario and region.")
        in_memory = by_measure or bool(switched_off)
        if in_memory:
            self._report_coverage(sides)
        else:
            self._store_missing([*parts[0], *parts[1]], [a] * len(parts[0]) + [b] * len(parts[1]))
        with self._reading() as connection:
            first, second = (effective_inputs(connection, *astuple(side)) for side in sides)
            second = replace(second, steps=comparison.without(second.steps, switched_off))
            if in_memory:
                results = [comparison.headlines_under(each, each.steps) for each in (first, second)]
                money = [money_unit(each.without_policy) for each in (first, second)]
            else:
                results = [
                    _stored_headlines(connection, replace(side, region=name))
                    for side, name in zip(sides, regions, strict=True)
                ]
                money = [rows.select_dicts(connection, RUN, asdict(side))[0]["money_unit"] for side in sides]

        units, other_units = (comparison.headline_units(first, unit) for unit in money)
        if units != other_units:
            self._report(f"Revenue and costs are left out: one side is in {money[0]} and the other in {money[1]}.")
            results[0] = {name: series for name, series in results[0].items() if units[name] == other_units[name]}
        cells = comparison.choose_cells(results[0], results[1], as_list(headlines), [*years], period)
        shares = budget = None
        if by_measure:
            shown = [name for name in cells.headlines if headlines or name in comparison.ATTRIBUTED_HEADLINES]
            pairs = samples and samples // 2
            shares = comparison.by_measure(
                replace(cells, headlines=shown), first, first.steps, second.steps, units, pairs, self._report
            )
        if budget_mt is not None:
            if any(budget_headline not in each for each in results):
                raise TcmError(f"A budget cannot cover '{budget_headline}', because the region has no such figure.")
            labelled = list(zip(("a", "b"), results, strict=True))
            budget = comparison.against_budget(
                labelled, budget_headline, cells.period, budget_mt, units[budget_headline]
            )
        return comparison.Comparison(comparison.differences(cells, results[0], results[1], units), shares, budget)

    def explain(
        self,
        year: int,
        policy: Location = "none",
        scenario: str = DEFAULT_SCENARIO,
        region: str = DEFAULT_REGION,
        *,
        pollutant: str = "co2",
        against_year: int | None = None,
        against_policy: Location | None = None,
        against_scenario: str | None = None,
        **selection: Names,
    ) -> "Explanation":
        """From demand to tonnes, for a selection such as `vehicle_type="car", fuel="diesel"`.

        With any `against_` argument, also split the change from that year or alternative to this one.
        """
        from tcm.results import explanation
        from tcm.results.decomposition import split_change

        year, against_year = as_year(year), None if against_year is None else as_year(against_year)
        asked = [(policy, scenario, year)]
        if (against_year, against_policy, against_scenario) != (None, None, None):
            asked.append(
                (against_policy or policy, against_scenario or scenario, year if against_year is None else against_year)
            )
        sides = [self._alternatives(each_policy, each_scenario, region)[0] for each_policy, each_scenario, _ in asked]
        self._store_missing(sides, [each[0] for each in asked])
        selectors = {key: as_list(names) for key, names in selection.items() if names}
        with self._reading() as connection:
            parts = []
            for side, (*_, each_year) in zip(sides, asked, strict=True):
                effective = effective_inputs(connection, *astuple(side))
                outputs = StoredOutputs(connection, effective.inputs.structure, side)
                parts.append(explanation.Slice(effective, outputs, each_year, selectors, pollutant))
            change = split_change(parts[1], parts[0]) if parts[1:] else None
            return explanation.Explanation(explanation.steps(parts[0]), explanation.sources(parts[0]), change)

    def _store_missing(self, sides: Sequence[Alternative], policies: Sequence[Location]) -> None:
        """A policy given as a file is always run, since the file may have changed."""
        with self._reading() as connection:
            due = [
                side
                for side, policy in zip(sides, policies, strict=True)
                if policy != side.policy or not rows.select(connection, RUN, asdict(side))
            ]
            self._warn_if_stale(connection, [side for side in sides if side not in due])
        for (policy, scenario), group in groupby(dict.fromkeys(due), lambda side: (side.policy, side.scenario)):
            self.run(scenario, policy, [side.region for side in group])


def _pair(names: Names, what: str) -> list[str]:
    given = [names] if isinstance(names, str) else [*names]
    if len(given) not in (1, 2):
        raise TcmError(f"Give one or two {what}, not {len(given)}.")
    return [given[0], given[-1]]


def _stored_headlines(connection: Connection, alternative: Alternative) -> "Headlines":
    headlines: dict[str, dict[int, float]] = defaultdict(dict)
    for headline, _, year, value in headline_rows(connection, alternative):
        headlines[headline][year] = value
    return headlines
