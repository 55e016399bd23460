"""Years as Python callers give them."""

from collections.abc import Iterable
from numbers import Integral

from tcm.errors import TcmError


def as_year(year: object) -> int:
    if isinstance(year, Integral) or (isinstance(year, str) and year.isdecimal()):
        return int(year)
    raise TcmError(f"{year!r} is not a year. Give a whole number, such as 2030.")


def as_years(years: object) -> list[int]:
    """One year or several."""
    if isinstance(years, str) or not isinstance(years, Iterable):
        return [as_year(years)]
    return [as_year(each) for each in years]


def as_period(period: object) -> tuple[int, int]:
    """The first and last years, as a pair or as in "2026-2040"."""
    years = as_years(period.split("-") if isinstance(period, str) else period)
    if len(years) != 2:
        raise TcmError(f"{period!r} is not a period. Give its first and last years, such as (2026, 2040).")
    return years[0], years[1]
