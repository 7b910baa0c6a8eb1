"""When each row of a table is, from whichever time columns it has."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from boreplan.case.frozen import Array
from boreplan.readers.loads.headers import TIME_WORDS, Header
from boreplan.readers.tables.dates import DAY_S, Dates, calendar_days, is_stamp, parse_dates, split_stamps
from boreplan.readers.tables.table import Table
from boreplan.readers.tables.units import bracketed

YEAR_S = 365 * DAY_S
_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": DAY_S}
_HINT = "; to take the rows in their order instead, add step_minutes = 60 or their step"


@dataclass(frozen=True)
class Clock:
    column: int
    seconds: Array  # into a leap year if there are `years`, and otherwise since the run began
    years: Array | None = None  # NaN for dates without one
    is_count: bool = False  # 1, 2, 3: hours, unless the user or the load says otherwise


def with_times(table: Table, headers: Sequence[Header]) -> list[Header]:
    """The headers, with columns of stamps, and a first column that only counts upward, marked as such."""
    marked = [
        Header("stamp") if not header.unit and _holds_stamps(table, column) else header
        for column, header in enumerate(headers)
    ]
    first = marked[0]
    has_others = any(header.role != "counter" for header in marked[1:])
    if has_others and first.role == "unknown" and not first.unit and _rises_evenly(table, 0):
        start, second = table.values(0)[:2]
        is_named = any(is_time(header) and header.role != "counter" for header in marked)
        marked[0] = Header("counter" if is_named or 1 < start == second - 1 else "time")
    return marked


def _holds_stamps(table: Table, column: int) -> bool:
    sample = table.sample(column)
    return 2 * sum(map(is_stamp, sample)) > len(sample)


def is_time(header: Header) -> bool:
    return header.role == "stamp" or header.role in TIME_WORDS


def _rises_evenly(table: Table, column: int) -> bool:
    if not table.is_numeric(column) or len(table.lines) < 100:
        return False
    steps = np.diff(table.values(column))
    return bool(np.mean(np.abs(steps - np.median(steps)) < 0.25 * np.median(steps)) > 0.99)


def read_clock(table: Table, headers: Sequence[Header], rows: np.ndarray) -> Clock | None:
    """The times of the given rows, or None if the table does not tell them."""
    found = {header.role: column for column, header in reversed(list(enumerate(headers)))}
    stamps = [column for column, header in enumerate(headers) if header.role == "stamp"]

    def numbers(role: str) -> Array | None:
        return (
            table.numbers(found[role], blanks=True)[rows]
            if role in found and table.is_numeric(found[role])
            else None
        )

    dates, dated, times = _stamps(table, stamps, rows)
    if dates is None and (months := numbers("month")) is not None and (days := numbers("day")) is not None:
        years = numbers("year")
        if np.nanmax(days, initial=0) <= 31:
            dates = Dates(np.full(rows.size, np.nan) if years is None else years, calendar_days(months, days))
            dated = found["day"]
    if times is None:
        for role in ("hour", "time"):
            if (hours := numbers(role)) is not None and 20 < np.nanmax(hours, initial=0) <= 25:
                minutes = numbers("minute")
                times = 3600 * hours + (0 if minutes is None else 60 * minutes)
                stamps.append(found[role])
                break
    if dates is not None:
        seconds = DAY_S * dates.days + (0 if times is None else times)
        _checked(table, rows, Clock(dated, seconds))
        return Clock(dated, _spread(seconds), dates.years)
    for role in ("second", "time", "hour", "minute", "day"):
        if (values := numbers(role)) is not None and np.ptp(values) > 0 and _is_monotonic(values):
            return _checked(table, rows, _elapsed(table, found[role], values, role, times))
    if times is not None:
        clock = _checked(table, rows, Clock(stamps[-1], times))
        return replace(clock, seconds=_spread(np.unwrap(times, period=DAY_S)))
    for role in ("second", "time", "hour"):
        if role in found and (table.sample(found[role]) or table.is_numeric(found[role])):
            if table.is_numeric(found[role]):
                table.numbers(found[role])
            raise table.error(rows[0], f"the times in {table.label(found[role])} cannot be read{_HINT}")
    return None


def _is_monotonic(values: Array) -> bool:
    """But for a few faults, which are reported by their line later."""
    steps = np.diff(values)
    return bool(min(np.sum(steps < 0), np.sum(steps > 0)) <= 5)


def _stamps(table: Table, columns: list[int], rows: np.ndarray) -> tuple[Dates | None, int, Array | None]:
    """The first dates, their column, and the first times of day."""
    dates, dated, times = None, 0, None
    for column in columns:
        cells = table.columns[column]
        texts, seconds = split_stamps([cells[row] for row in rows.tolist()])
        if dates is None and any(texts):
            dates, dated = parse_dates(texts), column
        if times is None and np.any(seconds > 0):
            # Spreadsheets leave out the time at midnight.
            times = np.nan_to_num(seconds) if any(texts) else seconds
        if dates is not None and times is not None:
            break
    return dates, dated, times


def _checked(table: Table, rows: np.ndarray, clock: Clock) -> Clock:
    for row in rows[np.isnan(clock.seconds)][:1]:
        cell = str(table.columns[clock.column][row])
        raise table.error(row, f"the date or time at {cell!r:.40} cannot be read{_HINT}")
    return clock


def _spread(seconds: Array) -> Array:
    """Rows that share a date or an hour, as most do when the stamps are coarse, divide it evenly."""
    starts = np.flatnonzero(np.diff(seconds, prepend=np.inf))
    if not 2 < starts.size < 0.6 * seconds.size:
        return seconds
    lengths = np.diff(starts, append=seconds.size)
    span = np.median(np.diff(seconds[starts]))
    if abs(span) not in (3600, DAY_S):
        return seconds
    return seconds + (np.arange(seconds.size) - np.repeat(starts, lengths)) * span / np.median(lengths)


def _elapsed(table: Table, column: int, values: Array, role: str, times: Array | None) -> Clock:
    span, step = np.ptp(values), np.abs(np.median(np.diff(values)))
    if (
        values.min() > 10_000
        and values.max() < 100_000
        and step < 0.05
        and span > 300
        and span < 0.05 * values.size
    ):
        is_hours = role != "time" or table.names[column] == "TIME" or (span > 8000 and values.min() < 25_000)
        if not is_hours:  # a spreadsheet's days since 1900
            return _since_1970(column, DAY_S * (values - 25_569) + (0 if times is None or step else times))
    for text in bracketed(table.names[column]):
        spelt = {"s": "second", "d": "day"}.get(text.lower())
        role = spelt or next(
            (name for name in _SECONDS if re.fullmatch(TIME_WORDS[name], text.lower())), role
        )
    if step == 1 and role in ("time", "hour"):
        return Clock(column, 3600 * values, is_count=True)
    if role == "day" and values.min() == 1:  # days of the year
        values = values - 1
    if role in _SECONDS:
        unit_s: float = _SECONDS[role]
    else:
        # The units lie so far apart that only one makes the rows fill a year or a few.
        unit_s = next((unit for unit in (1e-3, 1, 60, 3600, DAY_S) if unit * span > 0.9 * YEAR_S), 1)
    seconds = unit_s * values
    if 20 * YEAR_S < seconds.min() < 200 * YEAR_S and unit_s <= 1:
        return _since_1970(column, seconds)
    return Clock(column, _spread(seconds))


def _since_1970(column: int, seconds: Array) -> Clock:
    seconds = np.round(seconds)
    day = (seconds // DAY_S).astype("datetime64[D]")
    month = day.astype("datetime64[M]")
    days = calendar_days(month.astype(int) % 12 + 1.0, (day - month).astype(int) + 1.0)
    return Clock(column, _spread(DAY_S * days + seconds % DAY_S), month.astype(int) // 12 + 1970.0)
