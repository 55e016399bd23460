"""The inputs as a folder of CSVs or a workbook, in the form that a load reads."""

from collections.abc import Sequence
from pathlib import Path

from openpyxl import Workbook
from sqlalchemy.engine import Connection

from tcm.db.query import Table
from tcm.db.schema import DEFINITIONS, INPUTS
from tcm.db.schema.spec import MONEY, TableSpec
from tcm.errors import TcmError
from tcm.inputs.checks import LOADABLE
from tcm.inputs.files import LONGEST_SHEET_NAME
from tcm.inputs.load import stored_tables
from tcm.inputs.new_technology import NEW_TECHNOLOGY
from tcm.inputs.regions import stored_methods, unused_tables
from tcm.inputs.scenario import Scenarios, Tables, is_regional, lineage, require_known
from tcm.results.csv_files import write_csv_folder
from tcm.results.destination import refuse_the_database
from tcm.results.workbook import saving
from tcm.results.workbook_cells import HEADER, LEFT, TITLE, Sheet
from tcm.results.workbook_tables import write_table

_TABLES = {**LOADABLE, NEW_TECHNOLOGY.name: NEW_TECHNOLOGY}
_ADVICE = (
    "Edit any sheet, then run: tcm load THIS_FILE --scenario NEW_NAME. Only the rows that you changed are stored.",
    "A series is linear between its key years and flat beyond them. Deleting a row here does not delete it there.",
    "Give a changed row a source of your own, and describe that in common_source.",
)


def dumped_tables(connection: Connection, scenario: str | None, regions: Sequence[str]) -> Tables:
    """The rows in force in a scenario, each under the ancestor that gives it. With no scenario, every row."""
    tables = dict(stored_tables(connection))
    for region in regions:
        require_known(connection, "region", region)
    regions = regions or [row[0] for row in tables["common_region"]]
    tables["common_region"] = [row for row in tables["common_region"] if row[0] in regions]
    if scenario is not None:
        require_known(connection, "scenario", scenario)
        scenarios = Scenarios.of(dict(tables))
        line = lineage(scenarios.parents, scenario)
        for table in INPUTS:
            places = regions if is_regional(table) else regions[:1]
            tables[table.name] = [row for region in places for row in scenarios.merged(table, line, region)]
        tables["common_scenario"] = [row for row in tables["common_scenario"] if row[0] in line]
        tables = {table.name: tables[table.name] for table in (*DEFINITIONS, *INPUTS) if table.name != "common_policy"}
        unused = set.intersection(*(unused_tables(stored_methods(scenarios, scenario, each)) for each in regions))
        tables = {name: rows for name, rows in tables.items() if name not in unused}
    for table in (each for each in INPUTS if is_regional(each) and each.name in tables):
        tables[table.name] = [row for row in tables[table.name] if row[1] in regions]
    return {name: _in_reading_order(_TABLES[name], rows) for name, rows in tables.items()} | {NEW_TECHNOLOGY.name: []}


def write_dump(connection: Connection, path: Path, tables: Tables, overwrite: bool) -> None:
    refuse_the_database(connection, path)
    is_workbook = path.suffix.lower() == ".xlsx"
    if path.suffix.lower() in (".csv", ".tsv", ".xls", ".xlsb", ".ods"):
        raise TcmError(f"A dump is a folder or an .xlsx workbook, and '{path.name}' names neither.")
    taken = path.exists() if is_workbook else any((path / f"{name}.csv").exists() for name in tables)
    if taken and not overwrite:
        raise TcmError(f"{path} is already there, and may hold your edits. Choose another name, or give --overwrite.")
    headed = {name: Table(_TABLES[name].column_names, rows) for name, rows in tables.items()}
    if not is_workbook:
        write_csv_folder(path, headed.items())
        return
    with saving(path) as workbook:
        _write_contents(workbook, tables)
        for name, table in headed.items():
            write_table(workbook, name[:LONGEST_SHEET_NAME], table, rounded=False)


def _in_reading_order(table: TableSpec, rows: Sequence[tuple[object, ...]]) -> list[tuple[object, ...]]:
    """Each series together, in order of year."""
    names = table.key_names
    order = sorted(range(len(names)), key=lambda at: (names[at] == "scenario", names[at] == "year"))
    return sorted(rows, key=lambda row: [f"{row[at]:>4}" if isinstance(row[at], int) else str(row[at]) for at in order])


def _write_contents(workbook: Workbook, tables: Tables) -> None:
    page = Sheet(workbook, "Contents", (34, 8, 30, 26, 100))
    page.present_as_page()
    page.append(["Transport carbon model: inputs"], TITLE)
    for line in _ADVICE:
        page.append([line])
    page.append()
    page.append(["Sheet", "Rows", "Column", "Unit", "Meaning"], HEADER)
    for name, rows in tables.items():
        table = _TABLES[name]
        page.append([page.link(name[:LONGEST_SHEET_NAME]), page.cell(len(rows), LEFT), None, None, table.description])
        for field in table.values if table.scope else ():
            page.append([None, None, field.name, field.unit.replace(MONEY, "money") or None, field.description])
