"""The kinds of measure, as a table."""

from tcm.db.query import Table


def kinds_table() -> Table:
    from tcm.policy.kinds import KINDS, example_of

    return Table(
        ["kind", "description", "example"], [(name, kind.__doc__, example_of(kind)) for name, kind in KINDS.items()]
    )
