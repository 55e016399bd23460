"""The records of stored alternatives, and of the totals that their regions make up."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import sqlalchemy as sa
from sqlalchemy.engine import Connection

from tcm.errors import TcmError
from tcm.inputs.regions import Totals, region_totals, stored_methods
from tcm.inputs.scenario import Scenarios
from tcm.model.methods import Methods
from tcm.run.coverage import no_data_in
from tcm.run.stored import Alternative

_RUNS = sa.text(
    "SELECT policy, scenario, region, version, run_at, first_stage, money_unit, input_fingerprint FROM common_run"
)
_HEADLINES = sa.text(
    "SELECT year, headline FROM result_headline WHERE policy = :policy AND scenario = :scenario AND region = :region"
)
_TOTALS = sa.text("SELECT policy, scenario, region, year, headline FROM result_total")


@dataclass(frozen=True)
class Run:
    """A total, such as the world, has the runs of its regions as `parts`. `headlines` are those that it has."""

    alternative: Alternative
    years: tuple[int, ...]
    headlines: frozenset[str]
    version: str
    run_at: str
    first_stage: str
    money_unit: str
    input_fingerprint: str
    parts: "tuple[Run, ...]" = ()

    @property
    def stored(self) -> list[Alternative]:
        """Those that hold its rows."""
        return [each.alternative for each in self.parts or (self,)]


def stored_runs(connection: Connection, alternatives: Sequence[Alternative] | None = None) -> list[Run]:
    """The alternatives given, in that order; or else all, in the order of their names."""
    # Sorted here, because PostgreSQL's order depends on its locale.
    records = {Alternative(*row[:3]): row[3:] for row in sorted(map(tuple, connection.execute(_RUNS)))}
    if not records:
        raise TcmError("There are no results to export. `tcm run` makes some.")
    chosen = list(dict.fromkeys(records if alternatives is None else alternatives))
    if not chosen:
        raise TcmError("Choose at least one alternative to export.")
    for alternative in chosen:
        if alternative not in records:
            raise TcmError(f"There are no results for {alternative}. `tcm list runs` shows what is stored.")
    return [Run(each, *_extent(connection.execute(_HEADLINES, vars(each)).all()), *records[each]) for each in chosen]


def stored_parts(runs: Sequence[Run]) -> list[Alternative]:
    """The alternatives that hold these runs' rows."""
    return [each for run in runs for each in run.stored]


def regions_of(totals: Totals, alternative: Alternative) -> list[Alternative]:
    """A total in each of its regions, and any other alternative as it is."""
    return [replace(alternative, region=name) for name in totals.get(alternative.region, [alternative.region])]


def whole_totals(totals: Totals, stored: Sequence[Alternative]) -> list[Alternative]:
    """The totals that have every one of their regions among these."""
    present = set(stored)
    candidates = dict.fromkeys(replace(each, region=total) for each in stored for total in totals)
    return [each for each in candidates if present.issuperset(regions_of(totals, each))]


def runs_and_totals(connection: Connection, alternatives: Sequence[Alternative]) -> list[Run]:
    """As `stored_runs`, with totals too. Their years and headlines are result_total's, which keeps currencies apart."""
    totals = region_totals(connection)
    stored = stored_runs(connection, [part for each in alternatives for part in regions_of(totals, each)])
    runs = {run.alternative: run for run in stored}
    wholes, summed = [each for each in alternatives if each not in runs], defaultdict(list)
    for row in connection.execute(_TOTALS) if wholes else ():
        summed[Alternative(*row[:3])].append(row[3:])
    for whole in wholes:
        if whole not in summed:
            raise TcmError(f"There is no total for {whole}: its regions have no year in common.")
        parts = tuple(runs[part] for part in regions_of(totals, whole))
        runs[whole] = Run(
            whole,
            *_extent(summed[whole]),
            version=", ".join(sorted({part.version for part in parts})),
            run_at=max(part.run_at for part in parts),
            first_stage=", ".join(sorted({part.first_stage for part in parts})),
            money_unit=", ".join(sorted({part.money_unit for part in parts})),
            input_fingerprint="",
            parts=parts,
        )
    return [runs[each] for each in alternatives]


def run_methods(connection: Connection, run: Run) -> list[Methods]:
    """Of each of its regions."""
    scenarios = Scenarios.stored(connection)
    return [stored_methods(scenarios, each.scenario, each.region) for each in run.stored]


def absences(connection: Connection, runs: Sequence[Run]) -> list[str]:
    """A sentence for each region or total that has less than the full model."""
    parts: dict[str, dict[str, None]] = defaultdict(dict)
    for run in runs:
        for methods in (each for each in run_methods(connection, run) if each != Methods.chosen()):
            parts[run.alternative.region] |= dict.fromkeys(methods.absent)
    return [f"{no_data_in(region, '; '.join(absent))}." for region, absent in parts.items()]


def _extent(cells: Sequence[Sequence[Any]]) -> tuple[tuple[int, ...], frozenset[str]]:
    return tuple(sorted({year for year, _ in cells})), frozenset(headline for _, headline in cells)
