"""Dates and times of day in their usual spellings."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from boreplan.case.frozen import Array
from boreplan.readers.text import fold

DAY_S = 86_400
# Days before each month. Every year counts as a leap year, so that a date's place does not depend on it.
MONTH_STARTS = np.cumsum([0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])

_MONTHS = [
    *("ja", "fe", "ma?e?r|maa|mrt", "a[pv]r", "ma[iy]|mei", "jun|juin"),
    *("jul|juil", "aug|aou", "sep", "o[ck]t", "nov", "de[cz]"),
]
_TIME = re.compile(
    r"(?<![\d+])(\d{1,2})(?::|h(?=\d\d))(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?:\s?([ap])\.?m\b\.?)?"
    # Then perhaps a zone, a year, or the end of an interval.
    r"(?= ?[a-z]{0,4} ?(?:[-+]\d\d?:?(?:\d\d)?)?(?: \d{4}| ?\(.*\))?$| ?[-–] ?[\d./ -]*\d:\d\d[^,;]*$)",
    re.IGNORECASE,
)
_COMPACT = re.compile(
    r"((?:19|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(?:[T:_ ]?([0-2]\d)([0-5]\d)?([0-5]\d)?Z?)?"
)
_DATE = re.compile(
    r"(?:[^\W\d]{2,10}\.?,? +)?"  # a weekday
    r"(?:\d{1,4}([-/.]) ?\d{1,2}\1 ?\d{1,4}|\d\d?/\d\d?|\d\d-\d\d|\d\d?\.\d\d?\."
    r"|\d\d?(?:er|\.)?[- /]?(?P<a>[^\W\d]{3,10})\.?(?:[- /,]*\d{2,4})?"
    r"|(?:\d{4}[- /])?(?P<b>[^\W\d]{3,10})\.?[- /]+\d\d?(?:[- /,]+\d{2,4})?)"
)


@dataclass(frozen=True)
class Dates:
    years: Array  # NaN where none is given
    days: Array  # from 0, in a leap year; NaN where the date cannot be read


def _split(cell: str) -> tuple[str, float]:
    """A stamp's date, and its seconds from midnight or NaN."""
    if compact := _COMPACT.fullmatch(cell):
        hour, minute, second = (int(part or 0) for part in compact.groups()[3:])
        return "-".join(compact.groups()[:3]), 3600 * hour + 60 * minute + second if compact[4] else np.nan
    if not (time := _TIME.search(cell)):
        return cell, np.nan
    hour = int(time[1]) % 12 + 12 * (time[4] in "pP") if time[4] else int(time[1])
    seconds = 3600 * hour + 60 * int(time[2]) + float((time[3] or "0").replace(",", "."))
    return cell[: time.start()].rstrip(" ,_-\u00a0").removesuffix("T"), seconds


def split_stamps(cells: Sequence[str]) -> tuple[Sequence[str], Array]:
    dates, seconds = zip(*map(_split, cells), strict=True)
    return dates, np.array(seconds, dtype=float)


def is_stamp(cell: str) -> bool:
    date, seconds = _split(cell)
    return _date_parts(date) is not None if date else not np.isnan(seconds)


def _date_parts(date: str) -> tuple[list[int], int] | None:
    """A date's numbers, and its month where that is a word."""
    if not (found := _DATE.fullmatch(date)):
        return None
    word = found["a"] or found["b"]
    month = month_number(word) if word else 0
    return None if word and not month else (list(map(int, re.findall(r"\d+", date))), month)


def month_number(name: str) -> int:
    """From 1 to 12 for a month's name or number, and otherwise 0."""
    word = fold(name)
    return next((n for n, start in enumerate(_MONTHS, 1) if re.match(rf"{start}|0?{n}\b", word)), 0)


def calendar_days(months: Array, days: Array) -> Array:
    known = np.isin(months, range(1, 13))
    month = np.where(known, months, 1).astype(int)
    valid = known & (days >= 1) & (days <= np.diff(MONTH_STARTS)[month - 1])
    return np.where(valid, MONTH_STARTS[month - 1] + days - 1, np.nan)


def parse_dates(dates: Sequence[str]) -> Dates:
    """Day, month and year stand in the order that makes the most dates follow one another."""
    places = {date: place for place, date in enumerate(dict.fromkeys(dates))}
    parts = [_date_parts(date) for date in places]
    readings = []
    for order in ("ymd", "dmy", "mdy"):
        years, months, days = np.array([_in_order(part, order) for part in parts]).T
        readings.append(Dates(years, calendar_days(months, days)))
    best = max(readings, key=lambda reading: np.sum(np.abs(np.diff(reading.days)) == 1))
    rows = np.array([places[date] for date in dates])
    return Dates(best.years[rows], best.days[rows])


def day_numbers(dates: Sequence[str]) -> Array:
    """A running count of days, for a log of some days. The order is that which keeps the dates closest."""
    places = {date: place for place, date in enumerate(dict.fromkeys(dates))}
    parts = [_date_parts(date) for date in places]
    readings = []
    for order in ("ymd", "dmy", "mdy"):
        fields = [_in_order(part, order) for part in parts]
        has_leap_day = any(field[1:] == (2, 29) for field in fields)
        days = np.array([_ordinal(*field, 2000 if has_leap_day else 2001) for field in fields])
        if all(np.isnan(year) for year, _, _ in fields):  # New Year is then a long step back
            known = np.isfinite(days)
            days[known] += 365 * np.cumsum(np.diff(days[known], prepend=days[known][:1]) < -300)
        readings.append(days)
    best = min(readings, key=lambda days: (np.isnan(days).sum(), np.nansum(np.abs(np.diff(days)))))
    return best[[places[date] for date in dates]]


def _ordinal(year: float, month: float, day: float, unsaid_year: int) -> float:
    try:
        return float(
            datetime.date(unsaid_year if np.isnan(year) else int(year), int(month), int(day)).toordinal()
        )
    except ValueError:
        return np.nan


def _in_order(parts: tuple[list[int], int] | None, order: str) -> tuple[float, float, float]:
    numbers, month = parts or ([], 0)
    if month:
        order = order.replace("m", "")
    if len(numbers) < len(order):
        order = order.replace("y", "")
    if len(numbers) != len(order):
        return np.nan, np.nan, np.nan
    values = {"y": np.nan, "m": month} | dict(zip(order, numbers, strict=True))
    year = values["y"]
    return year + (2000 if year < 70 else 1900 if year < 100 else 0), values["m"], values["d"]
