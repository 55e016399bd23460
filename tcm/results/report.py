"""The report: one page that holds its own styles, scripts and data."""

import base64
import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import jinja2
from sqlalchemy.engine import Connection

from tcm.db import rows
from tcm.db.schema import INPUTS, TABLES
from tcm.db.schema.common import BASES
from tcm.inputs.scenario import read_scenario
from tcm.results import pages
from tcm.results.cards import read_cards
from tcm.results.charts import Chart
from tcm.results.quantities import QUANTITIES, REGION, TOTAL, Selection
from tcm.results.runs import Run, absences
from tcm.results.summary import headline_table
from tcm.results.trends import read_trends
from tcm.run.stored import Alternative
from tcm.version import __version__

# Each section's quantities, with their breakdowns.
SECTIONS: dict[str, tuple[tuple[str, str], ...]] = {
    "Emissions": (
        ("domestic_co2", TOTAL),
        ("life_cycle_ghg", TOTAL),
        ("domestic_co2", "vehicle_type"),
        ("domestic_co2", REGION),
        ("life_cycle_co2", "stage"),
    ),
    "Demand": (("passenger_km", "vehicle_type"), ("tonne_km", "vehicle_type")),
    "Sales and stock": (("new_cars", "drivetrain"), ("cars", "drivetrain")),
    "Energy": (("energy", "fuel"),),
    "Air pollutants": (("road_nox", "vehicle_type"), ("road_pm25", "vehicle_type")),
    "Revenue": (("tax_revenue", "tax"),),
    "External costs": (("external_costs", "category"),),
}
# What to draw where a quantity is not modelled.
INSTEAD = {
    "domestic_co2": "international_co2",
    "life_cycle_ghg": "well_to_wheel_co2",
    "life_cycle_co2": "well_to_wheel_co2",
}
FANS = [Selection(QUANTITIES[name]) for name in ("domestic_co2", "life_cycle_ghg")]


@dataclass(frozen=True)
class Section:
    heading: str
    charts: Sequence[Chart]
    notes: Sequence[str] = ()


def render_report(
    connection: Connection,
    runs: Sequence[Run],
    title: str,
    analyses: Sequence[Section],
    warnings: Mapping[Alternative, str],
) -> str:
    emissions, *others = (_section(connection, heading, runs) for heading in SECTIONS)
    sections = [emissions, *analyses, *others]
    regions = {
        run.alternative.region: [r for r in runs if r.alternative.region == run.alternative.region] for run in runs
    }
    described = {
        kind: {row[kind]: row for row in rows.select_dicts(connection, TABLES[f"common_{kind}"])}
        for kind in ("policy", "scenario", "region", "headline", "source")
    }
    uses = {run: _source_uses(connection, run) for run in runs}
    # An HTML parser would end the script at the one and lose its place at the other.
    script = f"{pages.chart_library()};\n{(pages.ASSETS / 'charts.js').read_text('utf-8')}"
    script = script.replace("</script", "<\\/script").replace("<!--", "<\\x21--").replace("\r", "")
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(pages.TEMPLATES), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(pages.FILTERS)
    return environment.get_template("report.html").render(
        title=title,
        made=datetime.now(UTC),
        version=__version__,
        runs=runs,
        names=pages.short_names([run.alternative for run in runs]),
        warnings=warnings,
        absences=absences(connection, runs),
        cards={region: read_cards(connection, group) for region, group in regions.items()},
        headlines=headline_table(connection, [run.alternative for run in runs]),
        sections=[section for section in sections if section.charts or section.notes],
        described=described,
        bases={run: _by_basis(uses[run], described["source"]) for run in runs},
        sources=[described["source"][name] for name in sorted(set().union(*uses.values()))],
        style=(pages.ASSETS / "style.css").read_text("utf-8"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _section(connection: Connection, heading: str, runs: Sequence[Run]) -> Section:
    charts, notes = [], []
    for name, by in SECTIONS[heading]:
        suited = [run for run in runs if by in (TOTAL, *QUANTITIES[name].breakdowns_of(run))]
        found = read_trends(connection, Selection(QUANTITIES[name], by), suited, runs)
        charts += found.charts
        if absent := [trend for trend in found.trends if not trend.amounts]:
            where = "here" if len(absent) == len(found.trends) else f"for {', '.join(each.name for each in absent)}"
            notes.append(f"{QUANTITIES[name].title}: not modelled {where}.")
        if absent and name in INSTEAD:
            lesser = Selection(QUANTITIES[INSTEAD[name]], by)
            charts += read_trends(connection, lesser, [each.run for each in absent], runs).charts
    return Section(heading, charts, list(dict.fromkeys(notes)))


def _source_uses(connection: Connection, run: Run) -> Counter[str]:
    """A row that several regions share counts once."""
    regions = [read_scenario(connection, each.scenario, each.region).tables for each in run.stored]
    return Counter(row[-1] for table in INPUTS for row in {row for each in regions for row in each[table.name]})


def _by_basis(uses: Counter[str], sources: Mapping[str, Mapping[str, Any]]) -> dict[str, int]:
    return {basis: sum(count for name, count in uses.items() if sources[name]["basis"] == basis) for basis in BASES}
