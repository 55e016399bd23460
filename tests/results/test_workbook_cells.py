"""What a value becomes in a cell, and the colours of charts."""

from datetime import UTC, datetime
from io import BytesIO

import openpyxl
import pytest

from tcm.results.palette import colours
from tcm.results.workbook_cells import Sheet


def written(*values):
    workbook, file = openpyxl.Workbook(write_only=True), BytesIO()
    Sheet(workbook, "Cells", []).append(values)
    workbook.save(file)
    return openpyxl.load_workbook(file)["Cells"][1]


@pytest.mark.parametrize("name", ["=SUM(1,2)", "+1", "-1", "@name", "#N/A"])
def test_a_name_like_a_formula_stays_text(name):
    text, number = written(name, -1)
    assert (text.value, text.data_type, text.quotePrefix) == (name, "s", True)
    assert (number.value, number.data_type, number.quotePrefix) == (-1, "n", False)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("a\x00b\x1bc\uffff\ud800", "a\ufffdb\ufffdc\ufffd\ufffd"),
        ("two\nlines <&> é", "two\nlines <&> é"),
        (float("inf"), "inf"),
        (float("nan"), "nan"),
        (2**60 + 1, "1152921504606846977"),
        (b"\xff\x00", "ff00"),
        ([1, 2], "[1, 2]"),
        (True, True),
        (datetime(2030, 1, 2), datetime(2030, 1, 2)),
        (datetime(2030, 1, 2, tzinfo=UTC), "2030-01-02T00:00:00+00:00"),
    ],
    ids=ascii,
)
def test_any_value_from_a_query_can_be_written(value, expected):
    assert written(value)[0].value == expected


@pytest.mark.parametrize(
    ("row", "formats"),
    [
        ((1234567.8, 12.3, 0.0), ["#,##0", "#,##0", "General"]),
        ((123.4, -56.7), ["#,##0.0", "#,##0.0"]),
        ((1e6, 0.4, 0.004, 4e-9, -4e-9), ["#,##0", "#,##0.00", "0.0000", "0.00E+00", "0.00E+00"]),
        ((1.5, 2030), ["0.000", "General"]),
        ((1e20,), ["0.00E+00"]),
    ],
)
def test_a_row_shares_its_decimals_but_nothing_small_shows_as_zero(row, formats):
    assert [(cell.value, cell.number_format) for cell in written(*row)] == list(zip(row, formats, strict=True))


def test_a_new_name_takes_a_spare_colour_and_moves_no_other():
    usual = colours("fuel", ["diesel", "e85", "liquid_hydrogen"])
    extended = colours("fuel", ["ammonia", "diesel", "e85", "liquid_hydrogen", "methanol"])
    assert extended.items() > usual.items()
    assert len(set(extended.values())) == 5
