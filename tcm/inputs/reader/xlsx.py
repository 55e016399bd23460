"""What the workbook library does not tell of an xlsx file: how large its sheets are, and which cells hold errors."""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

_FROM_LETTERS = bytes.maketrans(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ", b"0123456789abcdefghijklmnop")
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*(?<!/)>.*?<v>([^<]*)</v>', re.DOTALL)
_CHUNK_BYTES = 1 << 22


def extents(archive: zipfile.ZipFile) -> Iterator[tuple[int, int]]:
    """The rows and columns that each sheet declares."""
    for name in (name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)):
        with archive.open(name) as sheet:
            if extent := re.search(rb'<dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"', sheet.read(4096)):
                yield int(extent[2]), _column_number(extent[1])


def error_cells(data: bytes, sheet_name: str) -> Iterator[tuple[int, int, str]]:
    """The row and column, from 0, and the text of each cell such as #DIV/0!, which the library gives as blank."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if (member := _member(archive, sheet_name)) is None:
            return
        with archive.open(member) as sheet:
            rest = b""
            while chunk := sheet.read(_CHUNK_BYTES):
                cells, _, rest = (rest + chunk).rpartition(b"</c>")
                for letters, row, text in _ERROR_CELL.findall(cells) if b't="e"' in cells else ():
                    yield int(row) - 1, _column_number(letters) - 1, text.decode()


def _member(archive: zipfile.ZipFile, sheet_name: str) -> str | None:
    if "xl/workbook.xml" not in archive.namelist():
        return None
    book, links = (
        ElementTree.fromstring(archive.read(f"xl/{name}")) for name in ("workbook.xml", "_rels/workbook.xml.rels")
    )
    sheet = next(each for each in book.iterfind(".//{*}sheet") if each.get("name") == sheet_name)
    link_id = next(value for key, value in sheet.items() if key.endswith("}id"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == link_id)
    member = target[1:] if target.startswith("/") else f"xl/{target}"
    return member if member in archive.namelist() else None


def _column_number(letters: bytes) -> int:
    return int(letters.translate(_FROM_LETTERS), 26) + int("1" * len(letters), 26)
