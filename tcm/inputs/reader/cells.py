"""Single cells, as text and as names."""

import re
import unicodedata
from datetime import datetime, time
from typing import Any

_INVISIBLE = "\ufeff\u200b\u200e\u200f"


def cell_text(cell: Any) -> str:
    """What a user sees in the cell. A workbook holds the name 101 as the number 101.0."""
    if isinstance(cell, str):
        text = cell.strip()
        return text if text.isascii() else unicodedata.normalize("NFC", text.strip(_INVISIBLE).strip())
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e16:
        return str(int(cell))
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date().isoformat()
    return str(cell)


def normalise(header: Any) -> str:
    """'Speed (kph)' is speed_kph, and '% HDV' is percent_hdv."""
    text = unicodedata.normalize("NFKC", cell_text(header)).casefold().replace("%", " percent ")
    return "_".join(re.findall(r"[^\W_]+", text))


def name_key(name: Any) -> str:
    """The same for names that differ only in case, spacing and punctuation."""
    return normalise(name).replace("_", "")
