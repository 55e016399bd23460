"""An appraisal as the rows of its tables, each without the appraisal's name."""

from collections.abc import Callable, Iterator
from itertools import repeat

import numpy as np

from tcm.db.rows import Values
from tcm.db.schema import TABLES, appraisal
from tcm.db.schema.databooks import PREFIX
from tcm.db.schema.spec import TableSpec
from tcm.links.appraisal.consumption import KG, KM, UNITS
from tcm.links.appraisal.reconciliation import reconcile
from tcm.links.appraisal.valuation import carbon_cost, fuel_cost, tonnes_by_sector
from tcm.links.appraisal.vocabulary import ELECTRIC, FUELS, LINK, VEHICLES
from tcm.model.arrays import KG_PER_TONNE, Floats, ratio
from tcm.run.appraisal.scheme import Appraised


def _use_columns(use: Floats) -> Floats:
    """[..., vehicle, fuel, column]: vehicle-km, litres, kWh and tonnes."""
    is_electric = np.arange(len(FUELS)) == ELECTRIC
    units = use[..., UNITS]
    return np.stack([use[..., KM], units * ~is_electric, units * is_electric, use[..., KG] / KG_PER_TONNE], axis=-1)


def _cases(run: Appraised) -> Iterator[tuple[str, str, Floats, Floats]]:
    """Each case and method, with its use [period, year, ...] and the without-scheme case's."""
    for at, case in enumerate(run.scheme.cases):
        yield from ((case, method, use[at], use[0]) for method, use in run.use.items())


def _money(run: Appraised, use: Floats) -> Floats:
    """[year, column]: carbon at each estimate, then fuel and duty."""
    return np.hstack([carbon_cost(use, run.valuation.carbon_values), fuel_cost(use, run.valuation.fuel_prices)])


def summary(run: Appraised) -> Iterator[Values]:
    for case, method, use, without in _cases(run):
        if case != run.scheme.cases[0]:
            change = (use - without).sum(axis=0)
            by_sector, (_, litres, kwh, _) = tonnes_by_sector(change), _use_columns(change).sum(axis=(0, 1, 2))
            *carbon, fuel, duty = run.valuation.discount_factors @ _money(run, change)
            tonnage = by_sector[0].sum(), by_sector.sum(), *by_sector.sum(axis=0)
            figures = (*tonnage, litres, kwh, *(0 - cost for cost in carbon), fuel, duty)
            yield case, method, *map(float, figures), run.book.label(run.keys_used)


def years(run: Appraised) -> Iterator[Values]:
    modelled = run.scheme.modelled_years
    kinds = [
        "modelled" if year in modelled else "interpolated" if modelled[0] < year < modelled[-1] else "extrapolated"
        for year in run.scheme.years
    ]
    for case, method, by_period, without in _cases(run):
        use, change_t = by_period.sum(axis=0), tonnes_by_sector((by_period - without).sum(axis=0)).sum(axis=1)
        columns = _use_columns(use).sum(axis=(1, 2)), tonnes_by_sector(use), change_t, _money(run, use)
        values = np.column_stack([*columns, run.valuation.discount_factors]).tolist()
        yield from ((case, method, *row[:2], *row[2]) for row in zip(run.scheme.years, kinds, values, strict=True))


def reconciliation(run: Appraised) -> Iterator[Values]:
    steps = reconcile({method: use.sum(axis=1) for method, use in run.use.items()})
    for c, case in enumerate(run.scheme.cases):
        for y, year in enumerate(run.scheme.years):
            yield from ((case, year, step, float(t[c, y]), float(t[c, y] - t[0, y])) for step, t in steps.items())


def vehicles(run: Appraised) -> Iterator[Values]:
    for case, method, use, _ in _cases(run):
        columns = _use_columns(use.sum(axis=0))
        for y, v, f in np.argwhere(columns[..., 0] > 0).tolist():
            yield case, method, run.scheme.years[y], VEHICLES[v], FUELS[f], *columns[y, v, f].tolist()


def periods(run: Appraised) -> Iterator[Values]:
    scheme = run.scheme
    for case, method, use, _ in _cases(run):
        columns = _use_columns(use).sum(axis=(2, 3))
        for year in (year for year in scheme.modelled_years if year in scheme.years):
            for period, values in zip(scheme.periods, columns[:, scheme.years.index(year)].tolist(), strict=True):
                yield case, method, year, period.name, *values


def links(run: Appraised) -> Iterator[Values]:
    if run.links is None:
        return
    for c, m in np.ndindex(run.links.modelled.shape[:2]):
        present = run.links.is_present[c, m].any(axis=0)
        km, hours, *rest = run.links.modelled[c, m][:, present]
        columns = (np.where(np.isnan(each), np.array(None), each) for each in (km, ratio(km, hours, np.nan), *rest))
        keys = repeat(run.scheme.cases[c]), repeat(run.scheme.modelled_years[m]), run.links.source_id[present]
        yield from zip(*keys, *(each.tolist() for each in columns), strict=False)


def link_changes(run: Appraised) -> Iterator[Values]:
    if run.links is None or LINK not in run.use:
        return
    in_case, totals = np.asarray(run.links.is_present.any(axis=(1, 2))), run.links.whole_period_t
    for at, case in enumerate(run.scheme.cases[1:], 1):
        found_in = np.where(in_case[0], np.where(in_case[at], "both", "without_scheme"), "with_scheme")
        change = totals[at] - totals[0]
        order = np.argsort(-np.abs(change), kind="stable")
        order = order[(in_case[0] | in_case[at])[order]]
        columns = found_in, totals[0], totals[at], change, ratio(np.abs(change), np.abs(change).sum())
        places = range(1, len(order) + 1)
        ids = run.links.source_id[order]
        yield from zip(repeat(case), ids, places, *(each[order].tolist() for each in columns), strict=False)


def notes(run: Appraised) -> Iterator[Values]:
    return ((number, note.kind, note.topic, note.message) for number, note in enumerate(run.notes, 1))


def parameters(run: Appraised) -> Iterator[Values]:
    market = [("market_price",)] if run.scheme.settings.unit_of_account == "market_prices" else []
    for table, *item in (*run.keys_used, *market):
        for field in (each for each in TABLES[PREFIX + table].values if each.kind == "number"):
            for row in run.book.rows(table, *item):
                key = f"{table}.{field.name}", " ".join(item), row.get("year", row.get("from_year", 0))
                yield *key, float(row[field.name]), row.get("price_year"), row["databook"], row["source"]


# By the names that users give to --table.
BUILDERS: dict[str, tuple[TableSpec, Callable[[Appraised], Iterator[Values]]]] = {
    "summary": (appraisal.SUMMARY, summary),
    "reconciliation": (appraisal.RECONCILIATION, reconciliation),
    "years": (appraisal.YEARS, years),
    "periods": (appraisal.PERIODS, periods),
    "vehicles": (appraisal.VEHICLES, vehicles),
    "link-changes": (appraisal.LINK_CHANGES, link_changes),
    "links": (appraisal.LINKS, links),
    "parameters": (appraisal.PARAMETERS, parameters),
    "notes": (appraisal.NOTES, notes),
}
