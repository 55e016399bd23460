"""Every problem of a set of input tables, whether they come from the database or are about to go into it."""

import operator
import warnings
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from tcm.db.rows import Values
from tcm.db.schema import DEFINITIONS, INPUTS, TABLES, databooks, links
from tcm.db.schema.spec import LARGEST_NUMBER, Field, TableSpec
from tcm.errors import InputError, suggestion
from tcm.inputs.consistency import made_exact
from tcm.inputs.outliers import outliers
from tcm.inputs.problems import Problem
from tcm.inputs.resolve import resolve
from tcm.inputs.scenario import ScenarioRows, Scenarios, Tables, lineage
from tcm.model.arrays import Mask
from tcm.model.chain import run_chain
from tcm.model.tables import Inputs
from tcm.policy.package import steps_of

LOADABLE = {table.name: table for table in (*DEFINITIONS, *INPUTS, *links.LOADABLE, *databooks.LOADABLE)}
# Finding the nearest name is slow, and a file of the wrong kind has thousands of unknown ones.
MOST_SUGGESTIONS = 20
_COMPARISONS = {">=": operator.ge, ">": operator.gt, "<=": operator.le, "<": operator.lt}

Pair = tuple[str, str]


def value_faults(field: Field, values: Iterable[Any], known: Collection[str] | None = None) -> dict[Any, str]:
    """What is wrong with each of a column's values that is. `known` are the names that it may refer to."""
    faults: dict[Any, str] = {}
    limits, names = field.limits, field.choices or known
    for value in set(values):
        if value is None:
            if not field.nullable:
                faults[value] = f"it is blank. Give a {'value' if field.kind == 'text' else 'number'}."
        elif field.kind == "text":
            if names is not None and value not in names:
                hint = suggestion(str(value), names) if len(faults) < MOST_SUGGESTIONS else ""
                where = "is not allowed." if field.choices else f"is not in common_{field.references}. Add it there."
                faults[value] = f"'{value}' {where} {hint}".strip()
        elif not isinstance(value, int | float) or not abs(value) < LARGEST_NUMBER:
            faults[value] = f"'{value}' is not a number that can be stored. Correct it."
        elif field.kind == "integer" and value % 1:
            faults[value] = f"{value} must be a whole number."
        else:
            for sign, bound in limits:
                if not _COMPARISONS[sign](value, bound):
                    hint = " Write a percentage with its % sign." if 1 < value <= 100 and bound <= 1 else ""
                    faults[value] = f"it is {value:g}, but must be {sign} {bound:g}.{hint}"
    return faults


def row_faults(table: TableSpec, rows: Sequence[Values], definitions: Tables) -> Iterator[tuple[int, str, str]]:
    """The position, column and fault of each bad cell."""
    columns = dict(zip(table.column_names, zip(*rows, strict=True), strict=False))
    for field in table.fields if rows else ():
        known = {row[0] for row in definitions[f"common_{field.references}"]} if field.references else None
        if faults := value_faults(field, columns[field.name], known):
            yield from ((at, field.name, faults[cell]) for at, cell in enumerate(columns[field.name]) if cell in faults)
    if rows and "journey" in table.axes and table.name != "common_journey":
        journeys = set(definitions["common_journey"])
        modes, segments = ({row[0] for row in definitions[f"common_{kind}"]} for kind in ("mode", "segment"))
        for at, (mode, segment) in enumerate(zip(columns["mode"], columns["segment"], strict=True)):
            if (mode, segment) not in journeys and mode in modes and segment in segments:
                yield at, "segment", f"'{mode} {segment}' is not in common_journey. Add it there, or choose another."


def faulty_rows(tables: Tables) -> list[str]:
    """A SQL tool may leave foreign keys unchecked, or replace a table with one that has no constraints."""
    problems: list[str] = []
    for name, rows in tables.items():
        table, keys = TABLES[name], len(TABLES[name].keys)
        problems += [
            Problem.of_row(table, rows[at], column, fault) for at, column, fault in row_faults(table, rows, tables)
        ]
        repeated = [key for key, count in Counter(row[:keys] for row in rows).items() if count > 1]
        problems += [Problem.of_row(table, key, None, "the key appears twice. Keep one row.") for key in repeated]
    return problems


def ancestry_problems(scenarios: Scenarios) -> list[str]:
    problems: list[str] = []
    for scenario in scenarios.parents:
        try:
            lineage(scenarios.parents, scenario)
        except InputError as error:
            problems.append(Problem(str(error), "common_scenario", {"scenario": scenario}, "parent"))
    return list(dict.fromkeys(problems))


def policy_problems(tables: Tables, policies: Iterable[str]) -> list[str]:
    stored = {name: (definition, file_name) for name, _, file_name, definition in tables["common_policy"]}
    problems = []
    for policy in policies:
        try:
            steps_of(policy, stored, [row[0] for row in tables["common_region"]])
        except InputError as error:
            problems += error.problems
    return list(dict.fromkeys(problems))


def distinct_pairs(scenarios: Scenarios) -> list[Pair]:
    """Each scenario in each region that it covers and in which it differs from its parent, parents first."""
    lines = sorted((lineage(scenarios.parents, name) for name in scenarios.parents), key=lambda line: (len(line), line))
    return [
        (line[-1], region)
        for line in lines
        for region in sorted(row[0] for row in scenarios.definitions["common_region"])
        if has_horizon(scenarios, line[-1], region) and any(line[-1] in scenarios.own(each, region) for each in INPUTS)
    ]


def has_horizon(scenarios: Scenarios, scenario: str, region: str) -> bool:
    return bool(scenarios.merged(TABLES["input_horizon"], lineage(scenarios.parents, scenario), region))


def problems_by_pair(
    scenarios: Scenarios, pairs: Iterable[Pair], find: Callable[[ScenarioRows], Iterable[str]]
) -> dict[tuple[str, str], tuple[str, str]]:
    """By region and text: the problem and the first scenario to have it. Its heirs do not repeat it."""
    found: dict[tuple[str, str], tuple[str, str]] = {}
    for scenario, region in pairs:
        for problem in find(scenarios.rows(scenario, region)):
            found.setdefault((region, problem), (problem, scenario))
    return found


def check_tables(tables: Tables, names: Collection[str], regions: Collection[str]) -> tuple[list[str], list[str]]:
    """The problems and the warnings of all the rows, and of each scenario and region, or those named, as a whole."""
    scenarios, faults = Scenarios.of(tables), faulty_rows(tables)
    problems = faults + policy_problems(tables, [row[0] for row in tables["common_policy"]])
    if circles := ancestry_problems(scenarios):
        return problems + circles, []
    pairs = [pair for pair in distinct_pairs(scenarios) if not regions or pair[1] in regions]
    if names:
        places = regions or dict.fromkeys(region for _, region in pairs)
        covered = {(name, region) for name in names for region in places}
        pairs = sorted(pair for pair in covered if regions or has_horizon(scenarios, *pair))
    if not pairs:
        problems.append("input_horizon has no row for that scenario and region. Add one.")
    whole = problems_by_pair(scenarios, pairs, lambda rows: model_problems(rows, faults))
    problems += [f"Scenario {scenario}, region {region}: {text}" for (region, text), (_, scenario) in whole.items()]
    doubts = {} if faults else problems_by_pair(scenarios, pairs, lambda rows: outliers(rows.tables))
    return problems, list(dict.fromkeys(text for _, text in doubts))


def model_problems(scenario_rows: ScenarioRows, faults: Sequence[str] = ()) -> list[str]:
    """Shares, orderings and every value that the model needs and lacks, less what follows from known `faults`."""
    problems: list[str] = []
    try:
        inputs = made_exact(resolve(scenario_rows), problems)
        if not faults:
            with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
                run_chain(_Lenient(inputs, problems))
    except InputError as error:
        problems += [] if faults else error.problems
    except (ArithmeticError, LookupError, TypeError, ValueError):
        # Going on with a gap or a bad cell may break the arithmetic. That is not a further problem.
        if not (problems or faults):
            raise
    spoilt = {fault.table for fault in faults if isinstance(fault, Problem)}
    return [each for each in dict.fromkeys(problems) if getattr(each, "table", None) not in spoilt]


class _Lenient(Inputs):
    """Notes a missing value and goes on with zero, so that one pass of the model finds them all."""

    def __init__(self, inputs: Inputs, problems: list[str]) -> None:
        super().__init__(inputs.structure, inputs.variables, inputs.rules)
        self._problems = problems

    def refuse_missing(self, name: str, missing: Mask) -> None:
        try:
            super().refuse_missing(name, missing)
        except InputError as error:
            self._problems += error.problems
