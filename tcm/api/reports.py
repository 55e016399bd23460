"""The HTML report and single charts."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy.engine import Connection

from tcm.api.analysis import Analysis
from tcm.api.base import DEFAULT_REGION, DEFAULT_SCENARIO, Location, Names, as_list
from tcm.api.ensembles import Ensembles
from tcm.errors import InputError, TcmError
from tcm.inputs.regions import Totals, region_totals
from tcm.run.status import RunStatus, run_statuses
from tcm.run.stored import Alternative, stored_alternatives

if TYPE_CHECKING:
    from tcm.results.cards import Card
    from tcm.results.charts import Chart
    from tcm.results.quantities import Selection
    from tcm.results.report import Section
    from tcm.results.runs import Run
    from tcm.results.trends import Trends

BASELINE = "none"
DEFAULT_TITLE = "Transport, energy and emissions"
_USUAL_FIRST = [BASELINE, DEFAULT_SCENARIO, DEFAULT_REGION]


class Reports(Analysis, Ensembles):
    def report(
        self,
        path: Location,
        policy: Names = (),
        scenario: Names = (),
        region: Names = (),
        *,
        title: str = DEFAULT_TITLE,
        wedges: bool = True,
    ) -> None:
        """Write one self-contained page on the stored alternatives with these names, or on all of them.

        Changes are measured from the first policy. Wedges need several runs in memory for each other policy.
        """
        from tcm.results.destination import refuse_the_database, replacing
        from tcm.results.figures import MOST_ALTERNATIVES
        from tcm.results.report import FANS, Section, render_report

        path = Path(path)
        if path.suffix.lower() not in (".html", ".htm"):
            raise TcmError(f"A report's name must end in .html, and a chart's in .png or .svg; '{path.name}' does not.")
        runs = self.chosen_runs(policy, scenario, region)
        if len(runs) > MOST_ALTERNATIVES:
            raise TcmError(
                f"A report holds up to {MOST_ALTERNATIVES} alternatives, not {len(runs)}. "
                "Choose some by policy, scenario or region."
            )
        with self._reading() as connection:
            refuse_the_database(connection, path)
        warnings = self._warn_of(runs)
        with replacing(path) as file:
            measures = self._wedge_section(runs, warnings) if wedges else Section("", ())
            fans = Section("Uncertainty", [chart for each in FANS for chart in self.fans(each, runs)])
            with self._reading() as connection:
                file.write(render_report(connection, runs, title, [measures, fans], warnings).encode())

    def chart(
        self,
        path: Location,
        name: str | None = None,
        policy: Names = (),
        scenario: Names = (),
        region: Names = (),
        *,
        by: str = "total",
        period: tuple[int, int] | None = None,
    ) -> None:
        """Save one chart as PNG or SVG. `by` is total, a label such as fuel, measure (wedges) or ensemble (a fan)."""
        from tcm.results.cards import leading_quantity
        from tcm.results.charts import picture
        from tcm.results.destination import refuse_the_database, replacing
        from tcm.results.quantities import TOTAL, Selection, quantity_named

        path, runs = Path(path), self.chosen_runs(policy, scenario, region)
        name, (first, last) = name or leading_quantity(runs), period or (None, None)
        selection = Selection(quantity_named(name), TOTAL if by in ("measure", "ensemble") else by, {}, first, last)
        self._warn_of(runs)
        if by == "measure":
            pairs = _pairs(runs)
            if len(pairs) != 1:
                raise TcmError(
                    "Wedges are for one policy against another. Choose two policies, a scenario and a region."
                )
            years = [year for year in pairs[0][1].years if selection.covers(year)]
            charts = self.wedges(pairs[0][0], pairs[0][1].alternative, years, [name]) if years else []
        else:
            charts = self.fans(selection, runs) if by == "ensemble" else self.trends(selection, runs).charts
        if not charts:
            raise TcmError(f"There is nothing to draw for {name} by {by} in those alternatives and years.")
        if len(charts) > 1:
            raise TcmError(
                f"That makes {len(charts)} charts, and a picture holds one. Choose one policy, scenario and region: "
                + "; ".join(chart.subtitle for chart in charts)
            )
        with self._reading() as connection:
            refuse_the_database(connection, path)
        with replacing(path) as file:
            file.write(picture(charts[0], path))

    def chosen_runs(self, policy: Names = (), scenario: Names = (), region: Names = ()) -> "list[Run]":
        """The stored alternatives with these names, in the order given. With no policy given, `none` comes first.

        A region may be a total. With no region given, a total takes the place of its regions if it holds them all.
        """
        from tcm.results.runs import runs_and_totals

        wanted = {"region": as_list(region), "scenario": as_list(scenario), "policy": as_list(policy)}
        with self._reading() as connection:
            return runs_and_totals(connection, _choose(connection, wanted))

    def trends(self, selection: "Selection", runs: "Sequence[Run]") -> "Trends":
        """One quantity through the years, as figures and as charts."""
        from tcm.results.trends import read_trends

        with self._reading() as connection:
            return read_trends(connection, selection, runs)

    def cards(self, runs: "Sequence[Run]", year: int | None = None) -> "list[Card]":
        from tcm.results.cards import read_cards

        with self._reading() as connection:
            return read_cards(connection, runs, year)

    def absences(self, runs: "Sequence[Run]") -> list[str]:
        from tcm.results.runs import absences

        with self._reading() as connection:
            return absences(connection, runs)

    def fans(self, selection: "Selection", runs: "Sequence[Run]") -> "list[Chart]":
        from tcm.results.trends import fan_charts

        with self._reading() as connection:
            return fan_charts(connection, selection, runs, self._is_stale_ensemble)

    def wedges(
        self, against: str, alternative: Alternative, years: Sequence[int], headlines: Sequence[str]
    ) -> "list[Chart]":
        """Each measure's part in the change from the policy `against`, worked afresh from today's inputs."""
        from tcm.results.trends import wedge_chart

        place = alternative.scenario, alternative.region
        shares = self.compare(against, alternative.policy, *place, years=years, headlines=headlines, by_measure=True)
        charts = (wedge_chart(shares.by_measure, name, against, alternative) for name in headlines if shares.by_measure)
        return [chart for chart in charts if chart]

    def run_states(self, runs: "Sequence[Run]") -> dict[Alternative, RunStatus]:
        """A total is stale or edited if any of its regions is."""
        from tcm.results.runs import stored_parts

        with self._reading() as connection:
            statuses = run_statuses(connection, stored_parts(runs))
        stored, states = {each.alternative: each for each in statuses}, {}
        for run in runs:
            parts = [stored[each] for each in run.stored if each in stored]
            edited = tuple(sorted({table for part in parts for table in part.edited_tables}))
            states[run.alternative] = RunStatus(run.alternative, any(part.is_stale for part in parts), edited)
        return states

    def run_warnings(self, runs: "Sequence[Run]") -> dict[Alternative, str]:
        """For each run that is not simply what today's inputs give, words that follow "the results are"."""
        return {
            each.alternative: " and ".join(
                ["stale (the inputs have changed since)"] * each.is_stale
                + [f"edited (in {', '.join(each.edited_tables)})"] * bool(each.edited_tables)
            )
            for each in self.run_states(runs).values()
            if each.status != "current"
        }

    def _is_stale_ensemble(self, name: str) -> bool:
        from tcm.ensemble import storage

        with self._reading() as connection:
            record = storage.record(connection, name) or {}
        try:
            return record.get("input_fingerprint") != storage.fingerprint(self._plan(name, None))
        except InputError:
            return True

    def _warn_of(self, runs: "Sequence[Run]") -> dict[Alternative, str]:
        warnings = self.run_warnings(runs)
        for alternative, warning in warnings.items():
            self._report(f"Warning: the results for {alternative} are {warning}.")
        return warnings

    def _wedge_section(self, runs: "Sequence[Run]", warnings: dict[Alternative, str]) -> "Section":
        from tcm.results.cards import compared_headlines
        from tcm.results.report import Section

        charts, notes = [], []
        for against, run in _pairs(runs):
            alternative = run.alternative
            if warnings.keys() & {alternative, Alternative(against, alternative.scenario, alternative.region)}:
                notes.append(f"No wedges for {alternative}: they would not match the stored results. Run it again.")
                continue
            try:
                found = self.wedges(against, alternative, run.years, compared_headlines([run]))
            except TcmError as error:
                notes.append(f"No wedges for {alternative}. {error}")
                continue
            charts += found
            notes += [] if found else [f"No measure moves CO2 or revenue for {alternative}."]
        if charts:
            notes.insert(0, "Each wedge is a measure's Shapley share of the change, so the wedges sum to the whole.")
        return Section("Wedges by measure", charts, notes)


def _choose(connection: Connection, wanted: dict[str, list[str]]) -> list[Alternative]:
    if not stored_alternatives(connection, (), (), ()):
        raise TcmError("There are no results yet. `tcm run` makes some.")
    stored = stored_alternatives(connection, wanted["policy"], wanted["scenario"], wanted["region"])
    chosen = _with_totals(region_totals(connection), stored, wanted["region"])
    for kind, names in wanted.items():
        for name in (name for name in names if name not in {getattr(each, kind) for each in chosen}):
            raise TcmError(f"The {kind} '{name}' has not been run with the others that you chose. Run it first.")

    def rank(alternative: Alternative) -> list[tuple[int, str]]:
        names = ((getattr(alternative, kind), given or _USUAL_FIRST) for kind, given in wanted.items())
        return [(order.index(name) if name in order else len(order), name) for name, order in names]

    return sorted(chosen, key=rank)


def _with_totals(totals: Totals, stored: list[Alternative], regions: list[str]) -> list[Alternative]:
    from tcm.results.runs import regions_of, whole_totals

    wholes = whole_totals(totals, stored)
    for total in sorted(totals.keys() & set(regions) - {each.region for each in wholes}):
        for whole in (replace(each, region=total) for each in stored if each.region in totals[total]):
            lacking = ", ".join(part.region for part in regions_of(totals, whole) if part not in stored)
            raise TcmError(f"There is no total for {whole} until it has been run for {lacking}.")
    if regions:
        return [each for each in (*stored, *wholes) if each.region in regions]
    parts = {part for whole in wholes for part in regions_of(totals, whole)}
    # A policy that was run in only some of the regions would lose its baseline there.
    if {each.region for each in stored if each not in parts} & {part.region for part in parts}:
        return stored
    return [each for each in (*stored, *wholes) if each not in parts]


def _pairs(runs: "Sequence[Run]") -> "list[tuple[str, Run]]":
    """Each run with the policy that it is set against: the first in its scenario and region or, if alone, `none`."""
    pairs = []
    for run in runs:
        place = run.alternative.scenario, run.alternative.region
        peers = [each.alternative for each in runs if (each.alternative.scenario, each.alternative.region) == place]
        against = peers[0].policy if len(peers) > 1 else BASELINE
        if against != run.alternative.policy:
            pairs.append((against, run))
    return pairs
