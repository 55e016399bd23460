"""What a load may rightly do, but often does by mistake."""

from collections.abc import Iterator, Mapping, Sequence

from tcm.db.rows import Values
from tcm.db.schema import INPUTS
from tcm.db.schema.spec import TableSpec
from tcm.inputs import checks
from tcm.inputs.offer import Offer, same
from tcm.inputs.scenario import Scenarios, is_regional, lineage


def inherited(stored: Mapping[Values, Values], key: Values, line: Sequence[str]) -> Values | None:
    return next((row for scenario in reversed(line) if (row := stored.get((scenario, *key[1:])))), None)


def loose_ends(offer: Offer, after: Scenarios) -> Iterator[str]:
    cited = {row[0] for row in after.definitions["common_source"] if row[1] != "assumed"}
    miscited, places = set(), set()
    for table in INPUTS:
        for key, each in offer.rows[table.name].items():
            earlier = inherited(offer.stored[table.name], key, lineage(after.parents, key[0]))
            if earlier and earlier[-1] == each.row[-1] in cited and not same(earlier[1:], each.row[1:]):
                miscited.add(f"{each.row[-1]} in {table.name}")
            if is_regional(table):
                places.add(key[:2])
        yield from _held_backwards(offer, after, table)
    if miscited:
        yield f"changed values still cite {', '.join(sorted(miscited))}. Give them a source of your own."
    for scenario, region in sorted(places):
        if not checks.has_horizon(after, scenario, region):
            yield f"scenario {scenario} has no row of input_horizon for {region}, so it cannot be run there."


def _held_backwards(offer: Offer, after: Scenarios, table: TableSpec) -> Iterator[str]:
    """A new series that takes the place of a default holds its first value in all earlier years too."""
    if table.axes[:1] != ("year",) or not is_regional(table) or not offer.rows[table.name]:
        return
    defaults = {at: field.default for at, field in enumerate(table.values, len(table.keys))}
    known = {(key[0], key[1], key[3:]) for key in offer.stored[table.name]}
    firsts = {
        (key[0], key[1], key[3:]): offer.rows[table.name][key].row for key in sorted(offer.rows[table.name])[::-1]
    }
    late_years = set()
    for (scenario, region, series), row in firsts.items():
        line = lineage(after.parents, scenario)
        horizon = inherited(offer.stored["input_horizon"], (scenario, region), line)
        is_new = not any((name, region, series) in known for name in line)
        departs = any(default is not None and row[at] not in (None, default) for at, default in defaults.items())
        if horizon and row[2] > horizon[2] and is_new and departs:
            late_years.add(row[2])
    if late_years:
        yield (
            f"a new series of {table.name} starts in {min(late_years)}, so its first value holds in every earlier year "
            f"too. To leave those alone, add a row for {min(late_years) - 1} with the default value."
        )
