"""The one reader of users' tables: CSV, TSV, xlsx, xls, xlsb and ods, as people save them. It knows no schema.

    from tcm.inputs.reader import open_sheets

    sheet = open_sheets(path)[0]                    # a text file is one sheet, named after the file
    table = sheet.table(["SourceID", "Speed (kph)"], text=["SourceID"])
    table.names                                     # ['sourceid', 'road_type', 'percent_hdv', 'speed_kph']
    ids = table.texts("source id")                  # names match whatever their case, spacing and punctuation
    speed = table.numbers("speed_kph")              # floats, NaN where blank or wrong
    heavy = table.numbers("% HDV", one_percent=1)   # "12%" is 12 here, and 0.12 by default
    table.flag(speed > 140, "speed_kph", "{value} is above 140. Lower it.")
    table.raise_problems()                          # InputError: all of them, by file, sheet, row and column

The header is the row that holds most of the names given, or the first that passes a test of its normalised cells, as in
`sheet.table(lambda names: "sourceid" in names)`. `sheet.find_header` asks the same without raising. Titles and option
boxes above it, blank rows, and notes below are left out; `table.row_numbers` are the rows as a spreadsheet shows them.
For a sheet that is not one plain table, `sheet.head` and `sheet.rows()` give the cells as they are.
For a file with no header, put one before its bytes and give them to `text_sheet(path, data)`.

A workbook cell that is only formatted as a percentage holds the fraction, and is read as that.
"""

from tcm.inputs.reader.cells import cell_text, name_key, normalise
from tcm.inputs.reader.decoding import read_text
from tcm.inputs.reader.sheets import SUFFIXES, Sheet, open_sheets, text_sheet
from tcm.inputs.reader.table import SheetTable

__all__ = [
    "SUFFIXES",
    "Sheet",
    "SheetTable",
    "cell_text",
    "name_key",
    "normalise",
    "open_sheets",
    "read_text",
    "text_sheet",
]
