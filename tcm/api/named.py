"""Deleting and dumping what is stored under a name: link runs, appraisals, link data sets and data books."""

from pathlib import Path

from tcm.api.base import Location, Names, as_list
from tcm.api.links import Links
from tcm.errors import TcmError
from tcm.inputs.named_sets import DATA_SETS, DATABOOKS, SetKind
from tcm.run.named import delete_named


class Named(Links):
    def delete_named(
        self, *, link_run: Names = (), appraisal: Names = (), data_set: Names = (), databook: Names = ()
    ) -> list[str]:
        """Delete all of these or, on an error, none. Returns what was deleted, in words.

        A data set or data book must be your own, and no link run or appraisal that stays may have read it.
        """
        given = {"link_run": link_run, "appraisal": appraisal, "data_set": data_set, "databook": databook}
        names = {kind: as_list(each) for kind, each in given.items()}
        if not any(names.values()):
            raise TcmError("Name a link run, appraisal, data set or data book to delete.")
        # Writing would leave an empty file where there is no database.
        with self._reading():
            pass
        with self._writing() as connection:
            return delete_named(connection, names)

    def dump_data_set(
        self, path: Location, name: str, *, as_name: str | None = None, template: bool = False, overwrite: bool = False
    ) -> None:
        """Write a link data set's own rows, as `dump` does a scenario's. With `as_name`, they load as a new set."""
        self._dump_set(DATA_SETS, Path(path), name, as_name, template, overwrite)

    def dump_databook(
        self, path: Location, name: str, *, as_name: str | None = None, template: bool = False, overwrite: bool = False
    ) -> None:
        """As `dump_data_set`, for a TAG data book."""
        self._dump_set(DATABOOKS, Path(path), name, as_name, template, overwrite)

    def _dump_set(
        self, kind: SetKind, path: Path, name: str, as_name: str | None, template: bool, overwrite: bool
    ) -> None:
        from tcm.results.named_dump import set_tables, write_set

        self._create_if_new()
        if name in kind.bundled_records():
            self._load_once(kind.folder, f"the bundled {kind.noun}s")
        with self._reading() as connection:
            tables = set_tables(connection, kind, name, as_name)
            if template:
                tables = {table: rows if table == kind.record.name else [] for table, rows in tables.items()}
            write_set(connection, path, tables, overwrite)
