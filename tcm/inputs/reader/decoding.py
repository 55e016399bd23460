"""From a file's bytes to its text, whichever program saved it."""

import codecs
import re
from pathlib import Path

from tcm.errors import InputError

MEGABYTE = 1_000_000
LARGEST_TABLE_BYTES = 500 * MEGABYTE
LARGEST_TEXT_BYTES = 10 * MEGABYTE
LEGACY_ENCODING = "Windows-1252"
# UTF-32 comes first because its mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_bytes(path: Path, largest: int) -> bytes:
    try:
        # A pipe has no size, so the read is bounded as well.
        if path.stat().st_size <= largest:
            with path.open("rb") as file:
                if len(data := file.read(largest + 1)) <= largest:
                    return data
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except OSError as error:
        raise InputError(f"{path}: the file cannot be read: {error.strerror}.") from error
    raise InputError(f"{path}: the file is over the limit of {largest // MEGABYTE} MB. Split it.")


def read_text(path: Path) -> str:
    """A policy package or a query, with every line ending as \\n."""
    return as_utf8(read_bytes(path, LARGEST_TEXT_BYTES), path)[0].decode()


def as_utf8(data: bytes, path: Path) -> tuple[bytes, str]:
    """The text as UTF-8 with \\n line endings, and the encoding that it was in."""
    encoding = "utf-8"
    if not data.isascii() or b"\0" in data:
        text, encoding = _decode(data, path)
        data = text.lstrip("\ufeff").encode()
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.removesuffix(b"\x1a"), encoding


def _decode(data: bytes, path: Path) -> tuple[str, str]:
    encodings = [encoding for mark, encoding in _MARKS.items() if data.startswith(mark)][:1]
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if not encodings and abs(even - odd) > len(data[:400]) / 4:
        encodings = ["utf-16-be" if even > odd else "utf-16-le"]
    # UTF-8 with one bad byte would be read as Windows-1252 with every accent garbled.
    if not encodings and re.search(rb"[\xc2\xc3][\x80-\xbf]", data):
        encodings = ["utf-8"]
    for encoding in encodings or ["utf-8", LEGACY_ENCODING]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text, encoding
    raise InputError(f"{path}: this is not text in UTF-8, UTF-16 or {LEGACY_ENCODING}. Save it as UTF-8.")
