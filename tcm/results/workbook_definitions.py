"""What the names in a workbook mean, for a reader who has no database."""

from collections.abc import Sequence

import sqlalchemy as sa
from sqlalchemy.engine import Connection

from tcm.db.query import Table
from tcm.db.schema import TABLES
from tcm.db.schema.common import DESCRIPTION
from tcm.db.schema.keys import ALTERNATIVE
from tcm.db.schema.views import ViewSpec
from tcm.model.vocabulary import FIXED_AXES
from tcm.results.runs import Run
from tcm.results.series import label_fields


def definitions(connection: Connection, runs: Sequence[Run], views: Sequence[ViewSpec]) -> Table:
    labels = list(dict.fromkeys((*ALTERNATIVE, *(field for view in views for field in label_fields(view)))))
    rows = []
    for field in labels:
        table = TABLES.get(f"common_{field.name}")
        if table and DESCRIPTION in table.values:
            stored = connection.execute(sa.text(f"SELECT {field.name}, description FROM {table.name}"))
            meanings = dict(sorted(map(tuple, stored)))
            names = FIXED_AXES.get(field.name, tuple(meanings))
            if field in ALTERNATIVE:
                # The names of other policies and scenarios are not the reader's business.
                names = tuple(dict.fromkeys(getattr(run.alternative, field.name) for run in runs))
            rows += [(field.name, name, meanings[name]) for name in names if name in meanings]
    rows += [("quantity", each.name, each.description) for view in views if view.values[1:] for each in view.values]
    rows += [("column", field.name, field.description) for field in labels]
    return Table(["kind", "name", "meaning"], list(rows))
