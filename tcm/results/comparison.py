"""Two alternatives side by side: their differences, each measure's part in them, and a carbon budget."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tcm.db.query import Table
from tcm.db.schema import TABLES
from tcm.db.schema.spec import MONEY
from tcm.errors import InputError, TcmError, suggestion
from tcm.inputs.effective import Effective
from tcm.model.arrays import Floats
from tcm.model.chain import run_chain
from tcm.model.vocabulary import ANNUAL_HEADLINES, HEADLINES
from tcm.policy.package import Step
from tcm.results.shapley import exact_shapley, sampled_shapley
from tcm.results.summary import milestone_years

ATTRIBUTED_HEADLINES = ["domestic_co2", "life_cycle_ghg", "tax_revenue", "external_costs"]
BUDGET_HEADLINES = ["domestic_co2", "road_co2", "international_co2", "life_cycle_ghg"]
# A count of the fleet, summed over years, means nothing.
STOCKS = ("cars",)
MOST_MEASURES_WORKED_EXACTLY = 7
DEFAULT_PAIRS = 8

# The value of each headline in each year.
Headlines = Mapping[str, Mapping[int, float]]


@dataclass(frozen=True)
class Comparison:
    """Each table has `columns`, `rows` and `to_frame()`."""

    differences: Table
    by_measure: Table | None
    budget: Table | None


@dataclass(frozen=True)
class Cells:
    """The figures to report: each headline in each year, and summed over the period."""

    headlines: Sequence[str]
    years: Sequence[int]
    period: range

    @property
    def labels(self) -> list[tuple[str, str, Sequence[int]]]:
        spans = [(str(year), [year]) for year in self.years]
        whole = (f"{self.period[0]}-{self.period[-1]}", self.period)
        return [(name, *span) for name in self.headlines for span in (spans if name in STOCKS else [*spans, whole])]

    def values(self, headlines: Headlines) -> Floats:
        return np.array([sum(headlines[name][year] for year in years) for name, _, years in self.labels])


def choose_cells(
    first: Headlines, second: Headlines, headlines: Sequence[str], years: Sequence[int], period: tuple[int, int] | None
) -> Cells:
    for name in headlines:
        if name not in ANNUAL_HEADLINES:
            raise TcmError(f"There is no annual headline '{name}'. {suggestion(name, ANNUAL_HEADLINES)}")
        if name not in first or name not in second:
            raise TcmError(f"'{name}' cannot be compared, because one side has no such figure.")
    both = [name for name in headlines or ANNUAL_HEADLINES if name in first and name in second]
    common = sorted(first[both[0]].keys() & second[both[0]].keys()) if both else []
    if not common:
        raise TcmError("The two alternatives have no year or headline in common.")
    for year in (*years, *(period or ())):
        if year not in common:
            raise TcmError(f"{year} is outside the years that both alternatives cover, {common[0]}-{common[-1]}.")
    start, end = period or (common[0], common[-1])
    if end < start:
        raise TcmError(f"The period {start}-{end} ends before it begins.")
    return Cells(both, sorted(set(years)) or milestone_years(common)[-3:], range(start, end + 1))


def headlines_under(effective: Effective, steps: Sequence[Step]) -> Headlines:
    """Worked in memory, and not stored."""
    inputs = effective.with_steps(steps)
    values, years = run_chain(inputs)["result_headline"]["value"], inputs.structure.years.tolist()
    by_name = zip(HEADLINES, values.T.tolist(), strict=True)
    return {name: dict(zip(years, column, strict=True)) for name, column in by_name if not np.isnan(column[0])}


def headline_units(effective: Effective, money_unit: str) -> dict[str, str]:
    names = TABLES["common_headline"].column_names
    rows = (dict(zip(names, row, strict=True)) for row in effective.scenario_rows.tables["common_headline"])
    return {row["headline"]: row["unit"].replace(MONEY, money_unit) for row in rows}


def without(steps: Sequence[Step], names: Sequence[str]) -> list[Step]:
    """A name picks that measure or, if none has it, every measure of that kind."""
    known = {step.name for step in steps}
    for name in names:
        if name not in known | {step.measure.kind for step in steps}:
            raise TcmError(f"The second package has no measure '{name}'. {suggestion(name, known)}")
    return [step for step in steps if step.name not in names and step.measure.kind not in set(names) - known]


def differences(cells: Cells, first: Headlines, second: Headlines, units: Mapping[str, str]) -> Table:
    before, after = cells.values(first), cells.values(second)
    # Less than this is left over from summing in another order.
    changes = np.where(np.isclose(after, before, rtol=1e-13, atol=0), 0.0, after - before)
    rows = [
        (name, units[name], span, a, b, change, 100 * change / abs(a) if a else None)
        for (name, span, _), (a, b, change) in zip(cells.labels, np.c_[before, after, changes].tolist(), strict=True)
    ]
    return Table(["headline", "unit", "period", "a", "b", "difference", "percent"], list(rows))


def _changes(first: Sequence[Step], second: Sequence[Step]) -> tuple[list[Step], list[Step], list[Step]]:
    """All the measures of both in order, those that only the first has, and those that only the second has."""

    def only(these: Sequence[Step], those: Sequence[Step]) -> list[Step]:
        unmatched, found = Counter(step.settings for step in those), []
        for step in these:
            unmatched[step.settings] -= 1
            if unmatched[step.settings] < 0:
                found.append(step)
        return found

    removed, merged = only(first, second), list(second)
    for at, step in enumerate(first):
        if any(step is each for each in removed):
            merged.insert(at, step)
    return merged, removed, only(second, first)


def by_measure(
    cells: Cells,
    effective: Effective,
    first: Sequence[Step],
    second: Sequence[Step],
    units: Mapping[str, str],
    pairs: int | None,
    report: Callable[[str], None],
) -> Table:
    """The causes are the measures that the second package adds, drops, or has in another form under the same name."""
    merged, removed, added = _changes(first, second)
    names = list(dict.fromkeys(step.name for step in (*added, *removed)))
    if not names:
        raise TcmError("The two packages have the same measures, so there is no change to share among them.")

    def outcome(switched: frozenset[int]) -> Floats:
        on = {names[at] for at in switched}
        absent = [step for step in added if step.name not in on] + [step for step in removed if step.name in on]
        steps = [step for step in merged if not any(step is each for each in absent)]
        try:
            return cells.values(
                headlines_under(effective, first if not on else second if len(on) == len(names) else steps)
            )
        except InputError as error:
            listed = ", ".join(step.name for step in steps)
            raise TcmError(
                f"The change cannot be shared out, because {listed} do not run on their own. {error}"
            ) from None

    if pairs is None and len(names) <= MOST_MEASURES_WORKED_EXACTLY:
        report(f"Running all {2 ** len(names)} combinations of {len(names)} measures")
        shares = exact_shapley(len(names), outcome)
        errors = np.zeros_like(shares)
    else:
        report(f"Sampling {2 * (pairs or DEFAULT_PAIRS)} orders of {len(names)} measures")
        shares, errors = sampled_shapley(len(names), outcome, pairs or DEFAULT_PAIRS)

    added_names, removed_names = {step.name for step in added}, {step.name for step in removed}
    actions = [
        "removed" if name not in added_names else "changed" if name in removed_names else "added" for name in names
    ]
    rows = [
        (
            headline,
            units[headline],
            span,
            name,
            action,
            change,
            100 * change / sum(changes) if sum(changes) else None,
            error,
        )
        for (headline, span, _), changes, cell_errors in zip(
            cells.labels, shares.T.tolist(), errors.T.tolist(), strict=True
        )
        for name, action, change, error in zip(names, actions, changes, cell_errors, strict=True)
    ]
    return Table(
        ["headline", "unit", "period", "measure", "action", "change", "percent_of_total", "standard_error"], list(rows)
    )


def against_budget(
    sides: Sequence[tuple[str, Headlines]], headline: str, period: range, budget_mt: float, unit: str
) -> Table:
    rows = []
    for label, headlines in sides:
        running = np.cumsum([headlines[headline][year] for year in period]).tolist()
        spent_in = next((str(year) for year, total in zip(period, running, strict=True) if total > budget_mt), None)
        rows.append(
            (
                label,
                headline,
                f"{period[0]}-{period[-1]}",
                unit,
                running[-1],
                budget_mt,
                budget_mt - running[-1],
                spent_in,
            )
        )
    return Table(
        ["alternative", "headline", "period", "unit", "emissions", "budget", "headroom", "exceeded_in"], list(rows)
    )
