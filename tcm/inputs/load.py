"""Putting files' rows into the database: all of them or none."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.rows import Values
from tcm.db.schema import DEFINITIONS, INPUTS
from tcm.errors import InputError, suggestion
from tcm.inputs import checks
from tcm.inputs.checks import LOADABLE
from tcm.inputs.files import read_files
from tcm.inputs.importers import Importer
from tcm.inputs.importers import Loaded as Loaded
from tcm.inputs.loose_ends import inherited, loose_ends
from tcm.inputs.offer import Offer, same
from tcm.inputs.outliers import against, amounts, outliers
from tcm.inputs.problems import Problem
from tcm.inputs.scenario import Scenarios, Tables, is_regional, lineage
from tcm.inputs.sheet_rows import FileRows

DEFAULT_PARENT = "reference"


@dataclass(frozen=True)
class LoadOptions:
    """`scenario` and `region` take the place of those in the files, and are created if they are new."""

    scenario: str | None = None
    parent: str | None = None
    region: str | None = None
    accept_outliers: bool = False
    importers: Sequence[Importer] = ()
    name: str | None = None
    report: Callable[[str], None] = lambda message: None
    is_bundled: bool = False


def stored_tables(connection: Connection) -> Tables:
    return {name: rows.select(connection, table) for name, table in LOADABLE.items()}


def load_files(
    connection: Connection, paths: Sequence[Path], replace: bool, options: LoadOptions | None = None
) -> list[Loaded]:
    """Without `replace`, a stored row that differs from the file's is kept. On an error, roll back."""
    options, stored = options or LoadOptions(), stored_tables(connection)
    implied = _implied_names(stored, options)
    overrides = {name: value for name in ("scenario", "region") if (value := getattr(options, name))}
    found = read_files(paths, overrides, options.importers)
    for remark in found.remarks:
        options.report(f"Warning: {remark}")
    problems, offer = found.problems, Offer(stored, found.problems)
    offer.add([_moved(file, overrides) for file in found.files], implied)
    scenarios = Scenarios.of(offer.after())
    if circles := checks.ancestry_problems(scenarios):
        raise InputError(problems + [offer.locate(problem, {}) + problem for problem in circles])
    if not problems:
        offer.expand_new_technologies()
    loaded = _keep_changes(offer, replace, options.scenario)
    # The seed data is held to these checks by the tests, not by each user's first run.
    if stored["common_scenario"] and not options.is_bundled:
        problems += _new_problems(offer, stored, options, has_faults=bool(problems))
    if not problems:
        _write(connection, offer, scenarios.parents)
    for importer, sheets in found.foreign:
        try:
            loaded += importer.load(connection, sheets, options.name)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(list(dict.fromkeys(problems)))
    return loaded


def _implied_names(stored: Tables, options: LoadOptions) -> dict[str, Values]:
    parents, implied = Scenarios.of(stored).parents, dict[str, Values]()
    if any(name is not None and (not name or name != name.strip()) for name in (options.scenario, options.region)):
        raise InputError("The name of a scenario or region cannot be blank, or begin or end with a space.")
    if options.parent and not options.scenario:
        raise InputError("A parent goes with the name of a new scenario. Give --scenario too.")
    if options.scenario in parents and options.parent not in (None, parents[options.scenario]):
        raise InputError(f"Scenario '{options.scenario}' exists, with another parent. Change that in common_scenario.")
    if options.scenario and options.scenario not in parents:
        if (parent := options.parent or DEFAULT_PARENT) not in parents:
            raise InputError(f"There is no scenario '{parent}' to be the parent. {suggestion(parent, parents)}")
        implied["common_scenario"] = (options.scenario, parent, f"Changes to {parent}")
    if options.region:
        implied["common_region"] = (options.region, options.region, None)
    return implied


def _moved(file: FileRows, overrides: Mapping[str, str]) -> FileRows:
    scope = [field.name for field in file.table.scope]
    if overrides and scope:
        file.rows[:] = [(*map(overrides.get, scope, row), *row[len(scope) :]) for row in file.rows]
    return file


def _keep_changes(offer: Offer, replace: bool, scenario: str | None) -> list[Loaded]:
    """Drops from the offer each row that would change nothing. Rows moved to a `scenario` may match its parent's."""
    line = lineage(Scenarios.of(offer.after()).parents, scenario) if scenario else []
    report = []
    for name, offered in offer.rows.items():
        stored, keys, total = offer.stored[name], len(LOADABLE[name].keys), len(offered)
        inherits = scenario is not None and LOADABLE[name] in INPUTS
        kept = replaced = 0
        for key, each in list(offered.items()):
            earlier = inherited(stored, key, line) if inherits else stored.get(key)
            if earlier and same(earlier[keys:], each.row[keys:]):
                del offered[key]
            elif key in stored and not replace:
                del offered[key]
                kept += 1
            else:
                replaced += key in stored
        if total:
            report.append(Loaded(name, len(offered) - replaced, replaced, total - len(offered) - kept, kept))
    return report


def _new_problems(offer: Offer, stored: Tables, options: LoadOptions, has_faults: bool) -> Iterator[str]:
    """Those that the load would bring. Earlier ones do not stop it, since it may be the first step in mending them."""
    tables = offer.after()
    before, after = Scenarios.of(stored), Scenarios.of(tables)
    yield from checks.policy_problems(tables, [key[0] for key in offer.rows["common_policy"]])
    pairs = _affected(offer, after)
    # With a file unread or a row left out, what is missing cannot be told.
    faults: list[str] = [Problem("", name) for name in ("", *offer.spoilt)] if has_faults else []
    if found := checks.problems_by_pair(after, pairs, lambda each: checks.model_problems(each, faults)):
        known = _earlier_pairs(before, after, pairs)
        earlier = checks.problems_by_pair(before, known, checks.model_problems)
        for (region, text), (problem, scenario) in found.items():
            if (region, text) not in earlier:
                place = offer.locate(problem, {"scenario": lineage(after.parents, scenario), "region": [region]})
                yield f"{place}in scenario {scenario}, region {region}, {text}"
    if doubts := _outliers(offer, before, after, pairs):
        if options.accept_outliers:
            for doubt in doubts:
                options.report(f"Warning: {doubt}")
        else:
            yield from (f"{doubt} If it is right, load with --accept-outliers." for doubt in doubts)
    if not (found or has_faults):
        for doubt in loose_ends(offer, after):
            options.report(f"Warning: {doubt}")


def _affected(offer: Offer, after: Scenarios) -> list[checks.Pair]:
    changed = {(key[0], key[1] if is_regional(table) else None) for table in INPUTS for key in offer.rows[table.name]}
    redefined = any(
        key in offer.stored[table.name] or table.name == "common_journey"
        for table in DEFINITIONS
        if table.name not in ("common_source", "common_policy", "common_region")
        for key in offer.rows[table.name]
    )
    return [
        (scenario, region)
        for scenario, region in checks.distinct_pairs(after)
        if redefined or any({(name, region), (name, None)} & changed for name in lineage(after.parents, scenario))
    ]


def _earlier_pairs(before: Scenarios, after: Scenarios, pairs: Sequence[checks.Pair]) -> list[checks.Pair]:
    """A new scenario starts with the problems of its nearest stored ancestor."""
    if checks.ancestry_problems(before):
        return []
    known = set(checks.distinct_pairs(before))
    lines = ([(name, region) for name in lineage(after.parents, scenario)] for scenario, region in pairs)
    return list(dict.fromkeys(found[-1] for line in lines if (found := [pair for pair in line if pair in known])))


def _outliers(offer: Offer, before: Scenarios, after: Scenarios, pairs: Sequence[checks.Pair]) -> list[str]:
    """Offered values far from their neighbours or, as when a whole series is in another unit, from those replaced."""

    def cells(scenarios: Scenarios, chosen: Sequence[checks.Pair]) -> dict[tuple[str, Values, str | None], Problem]:
        found = (each for pair in chosen for each in outliers(scenarios.rows(*pair).tables))
        return {(each.table, tuple(each.keys.values()), each.column): each for each in found}

    doubts = {cell: each for cell, each in cells(after, pairs).items() if cell[1] in offer.rows[cell[0]]}
    mended = cells(before, _earlier_pairs(before, after, pairs))
    for table in INPUTS:
        for key, each in offer.rows[table.name].items():
            earlier = inherited(offer.stored[table.name], key, lineage(after.parents, key[0]))
            for at, field in amounts(table):
                if not (earlier and earlier[at] and (table.name, earlier[: len(key)], field.name) not in mended):
                    continue
                if each.row[at] and (doubt := against(table, each.row, at, [earlier[at]], "the value it replaces")):
                    doubts.setdefault((table.name, key, field.name), doubt)
    return [offer.locate(doubt, {}) + doubt for doubt in doubts.values()]


def _write(connection: Connection, offer: Offer, parents: Mapping[str, str | None]) -> None:
    for name, table in LOADABLE.items():
        added = [each.row for key, each in offer.rows[name].items() if key not in offer.stored[name]]
        if name == "common_scenario":
            added.sort(key=lambda row: len(lineage(parents, row[0])))
        if added:
            rows.insert(connection, table, added)
        if replaced := [each.row for key, each in offer.rows[name].items() if key in offer.stored[name]]:
            rows.upsert(connection, table, replaced)
