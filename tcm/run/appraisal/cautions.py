"""What a reader of an appraisal must be told before relying on it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from tcm.inputs.appraisal.matrices import some_of
from tcm.inputs.appraisal.scheme import Scheme
from tcm.links.appraisal.consumption import KM, clamped_share
from tcm.links.appraisal.databook import DataBook, Key
from tcm.links.appraisal.reconciliation import tonnes
from tcm.links.appraisal.vocabulary import HOURS_PER_YEAR, LINK, MATRIX
from tcm.links.network import Network
from tcm.model.arrays import Floats
from tcm.run.appraisal.traffic import Note, Traffic, warning
from tcm.run.stored import Alternative

# Allows for a leap year, and for rounded factors.
HOURS_TOLERANCE = 24
# A night may be one period of twelve hours.
LONGEST_PERIOD_HOURS = 12
COVERAGE_TOLERANCE = 0.1
SMALL_CHANGE_SHARE = 0.5
SUSPECT_CLAMPED_SHARE = 0.25
# A change below this share of the emissions is rounding error, and has no sign.
NOISE = 1e-9


def about_databook(book: DataBook, keys: Sequence[Key], alternative: Alternative) -> Iterator[Note]:
    message, borrowed = f"Data book: {book.label(keys)}.", book.borrowed(keys)
    if borrowed:
        tables = dict.fromkeys(key[0].replace("_", " ") for key in borrowed)
        message += f" It takes some or all of these from the default: {', '.join(tables)}."
    if any(row["source"].startswith("tag-modelled") for key in keys for row in book.rows(*key)):
        message += f" Gaps are derived from the national model's fleet and grid, for {alternative}."
    yield Note("note", "databook", message)
    yield from (warning("databook", caveat) for caveat in book.caveats(keys))


def about_unclassed_vehicles(networks: Iterable[Network]) -> Iterator[Note]:
    counted = (each for network in networks for each in network.vehicles.items())
    if any(("taxi" in name or name == "motorcycle") and vehicles.any() for name, vehicles in counted):
        yield Note("note", "link_files", "TAG has no taxis or motorcycles, so its method counts them as cars.")


def about_periods(scheme: Scheme, longest_link_hours: float) -> Iterator[Note]:
    covered = sum(period.hours_per_year for period in scheme.periods)
    if abs(covered - HOURS_PER_YEAR) > HOURS_TOLERANCE:
        effect = "the other hours count for nothing" if covered < HOURS_PER_YEAR else "some hours count twice"
        yield warning(
            "annualisation", f"The periods cover {covered:,.0f} hours a year, not {HOURS_PER_YEAR:,}: {effect}."
        )
    longest = max(longest_link_hours, *(period.hours for period in scheme.periods))
    if len(scheme.periods) == 1 or longest > LONGEST_PERIOD_HOURS:
        yield warning(
            "daily_speed",
            "One daily speed stands in for the periods. Fuel use is not linear in speed, so this hides congestion "
            "and its relief. Model the peaks and the rest of the day apart.",
        )


def about_years(scheme: Scheme) -> Iterator[Note]:
    first, last, growth = scheme.modelled_years[0], scheme.modelled_years[-1], scheme.settings.traffic_growth
    if scheme.years[0] < first:
        yield warning("years", f"The scheme opens in {scheme.years[0]}, but until {first} it has {first}'s traffic.")
    if scheme.years[-1] > last:
        flows = f"flows change by {100 * growth:g}% a year" if growth else "flows stay as they are"
        yield Note("note", "years", f"After {last}, the last modelled year, {flows} and speeds are held.")


def about_coverage(scheme: Scheme, use: Mapping[str, Floats]) -> Iterator[Note]:
    if LINK in use and MATRIX in use:
        link_km, matrix_km = (use[method][0, ..., KM].sum() for method in (LINK, MATRIX))
        if link_km and abs(matrix_km / link_km - 1) > COVERAGE_TOLERANCE:
            yield warning(
                "coverage",
                f"In {scheme.cases[0]} the matrices have {matrix_km / link_km:.3g} times the links' vehicle-km. "
                "Check the units, and that they cover the same traffic.",
            )


def about_speed_limits(scheme: Scheme, traffic: Mapping[str, Traffic], modelled: Floats) -> Iterator[Note]:
    """`modelled` is the `response` in the modelled years."""
    for method, each in traffic.items():
        share, case, year = max(
            (clamped_share(each.moments[c, m].sum(axis=0), modelled[m]), case, year)
            for c, case in enumerate(scheme.cases)
            for m, year in enumerate(scheme.modelled_years)
        )
        if share:
            advice = " Check the units of time, distance and speed." if share > SUSPECT_CLAMPED_SHARE else ""
            yield warning(
                "speed_limits",
                f"{method}: up to {100 * share:.3g}% of vehicle-km ({case}, {year}) are at speeds outside the limits "
                f"of the fuel curves, and take the value at the limit.{advice}",
            )


def _changes_t(use: Floats) -> Floats:
    """[case, year]."""
    by_year = tonnes(use).sum(axis=1)
    changes = by_year - by_year[0]
    return np.where(np.abs(changes) > NOISE * by_year[0], changes, 0.0)


def about_signs(scheme: Scheme, use: Mapping[str, Floats]) -> Iterator[Note]:
    spans = {f"in {year}": [scheme.years.index(year)] for year in scheme.modelled_years if year in scheme.years}
    spans["over the period"] = list(range(len(scheme.years)))
    changes = {method: _changes_t(each) for method, each in use.items()}
    for at, case in enumerate(scheme.cases):
        for when, span in spans.items():
            totals = {method: float(each[at, span].sum()) for method, each in changes.items()}
            if min(totals.values()) < 0 < max(totals.values()):
                figures = ", ".join(f"{_signed(total)} t by {method}" for method, total in totals.items())
                is_matrix = totals.get(MATRIX, 0) * totals.get(LINK, 0) < 0
                why = " A matrix sees only each journey's mean speed, and not the links'." if is_matrix else ""
                yield warning("sign", f"The methods disagree in sign for {case} {when}: {figures}.{why}")
                break


def about_small_changes(scheme: Scheme, use: Mapping[str, Floats], small: Mapping[str, Floats]) -> Iterator[Note]:
    for at, case in enumerate(scheme.cases):
        parts = []
        for method, each in small.items():
            whole, part = _changes_t(use[method])[at].sum(), tonnes(each[at]).sum()
            if whole and abs(part) > SMALL_CHANGE_SHARE * abs(whole):
                parts.append(f"{_signed(part)} t of {_signed(whole)} t by {method}")
        if parts:
            yield warning(
                "small_speed_changes",
                f"The result for {case} rests on speed changes of under {scheme.settings.small_speed_change_kmh:g} "
                f"km/h, which are too small for average-speed curves: {some_of(parts)}.",
            )


def _signed(tonnage: float) -> str:
    return f"{tonnage:+,.0f}" if abs(tonnage) >= 10 else f"{tonnage:+.2g}"
