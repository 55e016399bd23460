"""Other people's workbooks that `tcm load` takes, such as a published data book.

`tcm load` offers each table file to every importer before reading it as input tables. To add one, append it to
`IMPORTERS` in tcm/api/data.py, which may import any layer:

    def recognises(sheets: Sequence[Sheet]) -> bool:
        return any(sheet.name == "HOT_EMISSIONS_PARAMETERS" for sheet in sheets)

    def load(connection: Connection, sheets: Sequence[Sheet], name: str | None) -> list[Loaded]:
        ...  # check, write, and return a Loaded for each table; raise InputError with every problem

    IMPORTERS = (Importer("EMEP/EEA Appendix 4", recognises, load),)

`recognises` sees every file, so it should look at sheet names, or `sheet.head` at most. `load` runs in the transaction
of the whole load, so if anything fails nothing is kept. `name` is the user's `--name` for the data set, if given; the
file is `sheets[0].path`. Keep heavy imports inside the two functions, since every command imports the list.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sqlalchemy.engine import Connection

from tcm.inputs.reader import Sheet


@dataclass(frozen=True)
class Loaded:
    """What became of one table's rows. `kept` rows differ from the file's and were left as they were."""

    table: str
    added: int
    replaced: int
    unchanged: int
    kept: int


@dataclass(frozen=True)
class Importer:
    description: str
    recognises: Callable[[Sequence[Sheet]], bool]
    load: Callable[[Connection, Sequence[Sheet], str | None], list[Loaded]]
