import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from pyxlsbwriter import XlsbWriter

from tcm.errors import InputError
from tcm.inputs.reader import open_sheets, read_text, sheets

CLEAN = "Source ID,Flow,Share\n007,1234.5,0.011\nCafé,20,0.5\n"
SAVED = {
    "clean": CLEAN.encode(),
    "bom": CLEAN.encode("utf-8-sig"),
    "utf16 tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf16 unmarked": CLEAN.encode("utf-16-le"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r").encode(),
    "continental": "SOURCE_ID;flow;share\n007;1.234,5;0,011\nCafé;20;0,5\n".encode(),
    "declared": ("sep=|\n" + CLEAN.replace(",", "|")).encode(),
    "dressed": 'SourceID , flow,share,\n007 ,"£1,234.50",1.1%,\nCafé, £20,50 %,\n'.encode(),
    "framed": ("Flows, by link\n\n" + CLEAN.replace("\nC", "\n,,\nC") + "\nProvisional\nSource: a survey\n").encode(),
}


@pytest.fixture(params=["small", "bulk"])
def table_of(request, tmp_path, monkeypatch):
    if request.param == "bulk":
        monkeypatch.setattr(sheets, "BULK_BYTES", 0)

    def read(content):
        (tmp_path / "links.csv").write_bytes(content)
        return open_sheets(tmp_path / "links.csv")[0].table(["source_id", "flow"])

    return read


@pytest.mark.parametrize("form", SAVED)
def test_every_way_of_saving_gives_the_same_values(table_of, form):
    table = table_of(SAVED[form])
    assert table.texts("source_id").tolist() == ["007", "Café"]
    assert table.numbers("flow").tolist() == [1234.5, 20]
    assert table.numbers("share").tolist() == [0.011, 0.5]
    assert table.problems == []


def write_xls(path, rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Flows")
    for (row, column), value in np.ndenumerate(np.array(rows, dtype=object)):
        sheet.write(row, column, value)
    book.save(path)


def write_xlsb(path, rows):
    with XlsbWriter(str(path)) as book:
        book.add_sheet("Flows")
        book.write_sheet(rows)


def write_with_pandas(path, rows):
    pd.DataFrame(rows).to_excel(path, sheet_name="Flows", header=False, index=False)


@pytest.mark.parametrize(
    ("suffix", "write"),
    [("xls", write_xls), ("xlsb", write_xlsb), ("ods", write_with_pandas), ("xlsx", write_with_pandas)],
)
def test_every_kind_of_workbook_gives_the_same_values(tmp_path, suffix, write):
    rows = [["Flows, by link"], [], ["Source ID", "Flow", "Share"], ["007", 1234.5, "1.1%"], ["Café", 20, 0.5]]
    rows += [[], ["Source: a survey"]]
    write(tmp_path / f"links.{suffix}", [row + [""] * (3 - len(row)) for row in rows])
    (sheet,) = open_sheets(tmp_path / f"links.{suffix}")
    table = sheet.table(["source_id", "flow"])
    assert (sheet.name, table.row_numbers.tolist()) == ("Flows", [4, 5])
    assert table.texts("source_id").tolist() == ["007", "Café"]
    assert (table.numbers("flow").tolist(), table.numbers("share").tolist()) == ([1234.5, 20], [0.011, 0.5])
    assert table.problems == []


def test_ids_that_look_like_numbers_stay_as_written(table_of):
    assert table_of(b"source_id,flow\n007,1\n1.50,2\n").texts(0).tolist() == ["007", "1.50"]


def test_all_faults_are_named_by_row_and_column(table_of):
    table = table_of(b'Title\n\nsource_id,Flow\na,"1,234"\n\nb,lots\nc,\nd,inf\ne,7\nf,1,5\n')
    assert np.isnan(table.numbers("flow", required=True)).tolist() == [True] * 4 + [False] * 2
    text = "\n".join(table.problems)
    for expected in ("4, column 'Flow': '1,234' is ambiguous", "6, column 'Flow': 'lots' is not", "row 8", "10: there"):
        assert expected in text
    assert "links.csv, row 7, column 'Flow': the cell is blank" in text


@pytest.mark.parametrize(("other", "expected"), [("2.5", 1234), ("2,5", 1.234), ("1,000,000", 1234)])
def test_another_number_settles_an_ambiguous_one(table_of, other, expected):
    assert table_of(f"source_id\tflow\na\t1,234\nb\t{other}\n".encode()).numbers("flow")[0] == expected


def test_a_last_row_that_lacks_its_values_is_not_taken_for_a_note(table_of):
    assert len(table_of(b"source_id,flow\na,1\nb,\n")) == 2


def test_an_open_quotation_mark_is_an_error(table_of):
    with pytest.raises(InputError, match="row 2: a quotation mark"):
        table_of(b'source_id,flow\n"a,1\nb,2\n')


def test_a_workbook_keeps_its_row_numbers_and_names_the_sheet(tmp_path):
    book = openpyxl.Workbook()
    for at, row in {3: ["Area", "Wales"], 5: ["SourceID", "% HDV"], 6: [101, 12.5], 7: ["b", "#DIV/0!"]}.items():
        for column, value in enumerate(row, 2):
            book.active.cell(at, column, value)
    book.save(tmp_path / "in.xlsx")
    table = open_sheets(tmp_path / "in.xlsx")[0].table(lambda names: "sourceid" in names)
    assert (table.names, table.texts(0).tolist()) == (["sourceid", "percent_hdv"], ["101", "b"])
    assert table.numbers("% HDV")[0] == 12.5
    assert "in.xlsx, sheet 'Sheet', row 7, column '% HDV': '#DIV/0!' is not" in table.problems[0]

    book.active["XFD1048576"] = "stray"
    book.save(tmp_path / "in.xlsx")
    with pytest.raises(InputError, match="over the limit"):
        open_sheets(tmp_path / "in.xlsx")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"PK\x03\x04junk", "cannot be opened"),
        (b"\0\0\x81\x02", "not text"),
        (b"a,b\n", "no header"),
        (b"caf\xc3\xa9\xeb", "not text"),
    ],
)
def test_a_file_that_is_no_table_is_refused(table_of, content, message):
    with pytest.raises(InputError, match=message):
        table_of(content)


def test_files_past_the_limits_are_refused(table_of, monkeypatch):
    monkeypatch.setattr(sheets, "MOST_ROWS", 1)
    with pytest.raises(InputError, match="limit of 1 rows"):
        table_of(CLEAN.encode())
    monkeypatch.setattr(sheets, "LARGEST_TABLE_BYTES", 10)
    with pytest.raises(InputError, match="MB. Split it"):  # noqa: RUF043
        table_of(CLEAN.encode())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_text_saved_by_notepad(tmp_path, encoding):
    (tmp_path / "a.toml").write_bytes('# £5\r\nname = "a"\r\n'.encode(encoding))
    assert read_text(tmp_path / "a.toml") == '# £5\nname = "a"\n'


def test_a_split_number_far_down_is_not_cut_short(table_of):
    table = table_of(b"source_id,flow\n" + b"a,1\n" * 300 + b"b,1,5\n")
    assert "row 302: there are more cells than headers" in table.problems[0]
