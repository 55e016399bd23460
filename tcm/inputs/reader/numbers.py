"""Columns of numbers as people write them: 1,5 and 1 234.5 and 12% and £3."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tcm.inputs.reader.cells import cell_text

_CURRENCY = r"(?:[£$€¥₹]|US\$|GBP|USD|EUR)"
_DRESSED = re.compile(
    rf"'?(?P<open>\()?(?P<sign>[-+])?\s*{_CURRENCY}?\s*(?P<inner_sign>-)?(?P<digits>[0-9.,](?:[0-9.,'\s]*[0-9.,])?)"
    rf"(?P<exponent>[eE][-+]?[0-9]+)?\s*(?:(?P<percent>%)|{_CURRENCY})?(?(open)\))"
)
# For each decimal mark, the digits that can be read with it. Lakhs, as in 12,34,567, are allowed.
_DIGITS = {
    mark: re.compile(rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:([{other}'\s])(?:[0-9]{{2,3}}\1)*[0-9]{{3}}))(?:[{mark}][0-9]*)?")
    for mark, other in ((".", ","), (",", "."))
}
_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'"})
_MARK_NAMES = {".": "point", ",": "comma"}


@dataclass(frozen=True)
class Convention:
    """`mark` is the decimal mark that the rest of the sheet shows, if any. Failing that, 1.234 may still be trusted."""

    mark: str | None = None
    trusts_point: bool = True


def readings(text: str, one_percent: float = 0.01) -> dict[str, float]:
    """The text's value under each decimal mark with which it can be read."""
    match = _DRESSED.fullmatch(text if text.isascii() else text.translate(_TYPOGRAPHY))
    if not match:
        return {}
    signs = [match[name] for name in ("open", "sign", "inner_sign") if match[name]]
    found = {}
    for mark, pattern in _DIGITS.items():
        if len(signs) < 2 and pattern.fullmatch(match["digits"]):
            digits = re.sub(rf"[^0-9{mark}]", "", match["digits"]).replace(",", ".")
            with suppress(ValueError):
                # Moving the exponent makes 1.1% exactly 0.011, which dividing would not.
                shift = round(math.log10(one_percent)) if match["percent"] else 0
                value = float(f"{digits}e{int((match['exponent'] or 'e0')[1:]) + shift}")
                if math.isfinite(value):
                    found[mark] = -value if signs and signs != ["+"] else value
    return found


def shown_mark(cells: Iterable[Any]) -> str | None:
    """The decimal mark of these cells, if some can be read only with it and none only with the other."""
    texts = {cell.strip() for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}
    marks = {next(iter(found)) for found in map(readings, texts) if len(found) == 1}
    return marks.pop() if len(marks) == 1 else None


def plain_numbers(cells: NDArray[Any], convention: Convention) -> NDArray[np.float64] | None:
    """The quick way, for a column that holds nothing but plain numbers."""
    if cells.dtype != object:
        values = cells.astype(float)
        return None if np.isinf(values).any() else values
    if convention.mark == "," or not (convention.mark or convention.trusts_point):
        return None
    kinds = set(map(type, cells))
    if not (kinds <= {float, int} or (kinds == {str} and "_" not in "".join(cells))):
        return None
    try:
        values = cells.astype(float)
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def parse_numbers(
    cells: NDArray[Any], convention: Convention, one_percent: float, whole: bool
) -> tuple[NDArray[np.float64], dict[str, list[int]]]:
    """The values, NaN where blank or wrong, and the positions that have each fault. Each text is parsed once."""
    items = cells.tolist()
    options = {cell: readings(cell_text(cell), one_percent) for cell in set(items) if isinstance(cell, str)}
    votes = Counter(next(iter(found)) for found in options.values() if len(found) == 1)
    mark = max(".,", key=votes.__getitem__) if votes else convention.mark
    parsed = {cell: _choose(cell, found, mark, convention.trusts_point, whole) for cell, found in options.items()}
    values, faults = np.full(len(items), np.nan), dict[str, list[int]]()
    for at, cell in enumerate(items):
        if isinstance(cell, str):
            value = parsed[cell]
        else:
            value = cell if type(cell) in (int, float) and not math.isinf(cell) else _NOT_A_NUMBER
        if isinstance(value, str):
            faults.setdefault(value, []).append(at)
        else:
            values[at] = value
    return values, faults


_NOT_A_NUMBER = "'{value}' is not a number. Write one such as 1234.5."


def _choose(cell: str, found: dict[str, float], mark: str | None, trusts_point: bool, whole: bool) -> float | str:
    if not found:
        return _NOT_A_NUMBER if cell_text(cell) else math.nan
    if mark in found:
        return found[mark]
    if mark:
        return (
            f"'{{value}}' does not fit the decimal {_MARK_NAMES[mark]} of the column's other numbers. "
            "Use one decimal mark throughout."
        )
    if found["."] == found[","] or (trusts_point and "," not in cell):
        return found["."]
    if whole:
        return max(found.values(), key=abs)
    return (
        "'{value}' is ambiguous: its mark may separate thousands or decimals. "
        "Remove it if it separates thousands; otherwise add a 0 at the end."
    )
