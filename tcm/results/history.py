"""The observed series that matches a chart, where the database has one."""

from collections import defaultdict

from sqlalchemy.engine import Connection

from tcm.db.schema import TABLES
from tcm.inputs.scenario import Scenarios, lineage
from tcm.results.figures import Trace
from tcm.results.pages import in_prose
from tcm.results.palette import INK
from tcm.results.quantities import Selection
from tcm.results.runs import Run

# The table and column that hold the observations of a quantity.
_CO2, _SALES = ("input_observed_co2", "observed_co2_t"), ("input_observed_sales", "observed_new_vehicles")
OBSERVED = {
    "domestic_co2": _CO2,
    "road_co2": _CO2,
    "international_co2": _CO2,
    "road_vehicle_km": ("input_observed_traffic", "observed_vehicle_km"),
    "new_cars": _SALES,
}


def observed_history(connection: Connection, selection: Selection, run: Run) -> Trace | None:
    """Summed over the selection's modes, in the years that have them all. One unobserved mode is named in the label."""
    name, column = OBSERVED.get(selection.quantity.name, ("", ""))
    if name not in TABLES or selection.only.keys() - {"vehicle_type"}:
        return None
    scenarios, alternative = Scenarios.stored(connection), run.alternative
    line = lineage(scenarios.parents, alternative.scenario)

    def read(table: str) -> list[dict[str, str]]:
        found = scenarios.definitions.get(table) or scenarios.merged(TABLES[table], line, alternative.region)
        return [dict(zip(TABLES[table].column_names, row, strict=True)) for row in found]

    wanted = [*selection.quantity.where.items(), *((key, (value,)) for key, value in selection.only.items())]
    modes = {
        row["mode"] for row in read("common_mode") if all(row[key] in names for key, names in wanted if key in row)
    }
    present = {row["fleet"] for row in read("input_fleet_rule")}
    key = "fleet" if "fleet" in TABLES[name].key_names else "mode"
    members = {row[key] for row in read("common_fleet") if row["fleet"] in present and row["mode"] in modes}

    totals: dict[int, float] = defaultdict(float)
    covered: dict[int, set[str]] = defaultdict(set)
    series = [row for row in read(name) if row[key] in members]
    for row in series:
        if (year := int(row["year"])) in run.years and selection.covers(year):
            totals[year] += float(row[column]) / selection.quantity.divisor
            covered[year] |= {row[key], row.get("also_covers") or row[key]}
    fullest = max(covered.values(), key=len, default=set())
    missing = members - fullest
    if not fullest or len(missing) > 1 or not fullest <= members:
        return None
    # A region may be fitted to another model's path. Years that had not come when it was run were never observed.
    is_projection = max(int(row["year"]) for row in series) > int(run.run_at[:4])
    label = ("Published projection" if is_projection else "Observed") + "".join(
        f", less {in_prose(each)}" for each in missing
    )
    return Trace(label, INK, {year: total for year, total in totals.items() if covered[year] == fullest})
