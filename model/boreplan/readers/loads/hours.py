"""Which rows make whole years, and how they become hours."""

from dataclasses import dataclass

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.load import HOURS_PER_YEAR
from boreplan.errors import InputError
from boreplan.readers.loads.clock import YEAR_S, Clock
from boreplan.readers.tables.dates import DAY_S, MONTH_STARTS
from boreplan.readers.tables.table import Table
from boreplan.readers.text import counted

_LEAP_YEAR_S = 366 * DAY_S
_LEAP_DAY = 59
_CLOCK_CHANGE_MONTHS = (3, 4, 9, 10, 11)
_TIME_ZONES_S = 15 * 3600  # a year stamped in UTC begins this close to midnight
_MONTHLY = "; monthly values need twelve rows for each year, or go under load.monthly"
_WHOLE_YEARS = "expected whole years of 8,760 hours (8,784 with a leap day)"


@dataclass(frozen=True)
class Period:
    rows: np.ndarray  # of the table, in the order of time
    per_hour: int
    first_month: int | None = None
    first_year: int | None = None
    notes: tuple[str, ...] = ()
    is_timed: bool = False  # whether the table's times placed the rows
    variable: tuple[Array, Array] | None = None  # for such a step: the rows' times and the hours' ends, in s


def _is_whole(hours: float) -> bool:
    years, extra = divmod(hours, HOURS_PER_YEAR)
    return years >= 1 and extra % 24 == 0 and extra // 24 <= (years + 3) // 4


def _not_whole(table: Table, rows: np.ndarray, per_hour: int, hint: str = "") -> InputError:
    span = f"{table.row_noun}s {table.lines[rows.min()]} to {table.lines[rows.max()]}"
    reason = f"{span} hold {rows.size / per_hour:,.10g} hours; {_WHOLE_YEARS}{hint}"
    return InputError(table.source, " ".join([f"{reason}.", *table.notes]).removesuffix("."))


def unstamped_period(table: Table, rows: np.ndarray, load: Array, step_minutes: float | None) -> Period:
    """Rows without times are hours, unless the user says otherwise or the load itself does."""
    per_hour, notes = round(60 / (step_minutes or 60)), []
    if (
        _is_whole((rows.size - 1) / per_hour)
        and load[-1]
        and np.isclose(load[-1], load[:-1].sum(), rtol=1e-4)
    ):
        rows, load = rows[:-1], load[:-1]
        notes.append("Skipped the last row, which is the sum of the others.")
    if step_minutes is None and (steps := _steps_per_hour(load)):
        raise InputError(
            table.source,
            f"has no time stamps, and its {rows.size:,} rows follow the daily cycle of one year "
            f"in steps of {60 / steps:g} minutes; add step_minutes = {60 / steps:g}, "
            f"or step_minutes = 60 for {steps} years",
        )
    step = "one hour" if per_hour == 1 else f"{60 / per_hour:g} minutes"
    notes.append(f"Took the rows in their order, each as {step}.")
    if not _is_whole(rows.size / per_hour):
        hint = _MONTHLY if rows.size < 40 else ""
        hint = "; for another step add step_minutes" if rows.size > 2 * HOURS_PER_YEAR else hint
        raise _not_whole(table, rows, per_hour, hint)
    return Period(rows, per_hour, notes=tuple(notes))


def _steps_per_hour(load: Array) -> int | None:
    """A year of quarter hours has as many rows as four years of hours, but a quarter of the days."""
    for days in (365, 366):
        steps, rest = divmod(load.size, 24 * days)
        if not rest and steps in (2, 3, 4, 6, 12, 30, 60):
            swing = np.abs(np.fft.rfft(np.abs(load)))
            floor = max(swing[days * steps], 8 * np.median(swing[days - 30 : days + 30]), 1e-3 * swing[0])
            return steps if swing[days] > floor else None
    return None


def stamped_period(table: Table, rows: np.ndarray, clock: Clock) -> Period:
    seconds, years, notes = clock.seconds, clock.years, []
    if rows.size < 3:
        raise _not_whole(table, rows, 1)
    if np.median(np.diff(seconds)) < 0:
        rows, seconds, years = rows[::-1], seconds[::-1], None if years is None else years[::-1]
        notes.append("The rows run backward in time, and were reversed.")
    per_hour = _rows_per_hour(table, clock.column, np.diff(seconds))
    step = 3600 / per_hour
    first = _first_even_row(table, rows, seconds, step, years is not None, notes)
    is_dated = years is not None
    skipped, end = _whole_years(seconds[first:], step, is_dated) or (0, 0)
    if not end or (first and skipped):
        raise _not_whole(table, rows[first:], per_hour)
    if skipped > 1:
        notes.append(f"Skipped {counted(skipped, 'row')} of warm-up before the first whole year.")
    elif skipped or first + end < rows.size:
        notes.append(f"Skipped the {'first' if skipped else 'last'} row, which lies outside the whole years.")
    kept = slice(first + skipped, first + end)
    rows, seconds = rows[kept], seconds[kept]
    if (
        years is not None
        and np.unique(years[kept] * _LEAP_YEAR_S + seconds, equal_nan=False).size < 0.9 * rows.size
    ):
        raise InputError(
            table.source, "holds the same dates more than once; give each load a column of its own"
        )

    # A stamp may mark its step's start or its end; the first step begins at midnight if either allows.
    start = seconds[0] - step * (abs(seconds[0] % DAY_S - step) < step / 4)
    starts = _month_starts_s(is_dated)
    start %= starts[-1]
    month = int(np.searchsorted(starts, start - _TIME_ZONES_S))
    moved = per_hour * round((starts[month] - start) / 3600) if starts[month] - start > _TIME_ZONES_S else 0
    if moved:
        moved -= 24 * per_hour * (is_dated and month == 2 and not _leap_days(seconds[:moved], step))
        notes.append(f"Moved the first {moved // per_hour} hours to the end, to begin with a whole month.")
    year = np.nan if years is None else years[kept][moved + 48 * per_hour]
    if not is_dated and not month % 12 and not moved:
        return Period(rows, per_hour, notes=tuple(notes))  # counting from zero names no month
    return Period(
        np.roll(rows, -moved), per_hour, month % 12 + 1, int(year) if year >= 1 else None, tuple(notes)
    )


def _month_starts_s(is_dated: bool) -> Array:
    return DAY_S * (MONTH_STARTS - (0 if is_dated else MONTH_STARTS > _LEAP_DAY)).astype(float)


def _leap_days(seconds: Array, step: float) -> int:
    return round(np.sum(seconds // DAY_S == _LEAP_DAY) * step / DAY_S)


def _rows_per_hour(table: Table, column: int, steps: Array) -> int:
    usual = np.sort(steps)[steps.size // 2]
    step = steps[np.abs(steps - usual) <= usual / 2].mean() if usual > 0 else 0
    if step <= 0.5:
        raise InputError(table.source, f"most rows repeat the time before them in {table.label(column)}")
    if step > 3700 or abs(round(3600 / step) * step - 3600) > 36:
        hint = _MONTHLY if step > 20 * DAY_S else ""
        raise InputError(
            table.source,
            f"{table.label(column)} has steps of {step / 60:,.5g} minutes; "
            f"expected an hour or an even part of one{hint}",
        )
    return round(3600 / step)


def _first_even_row(
    table: Table, rows: np.ndarray, seconds: Array, step: float, is_dated: bool, notes: list[str]
) -> int:
    """The row after any design days. From there on, only the clock and the calendar may skip."""

    def near(values: Array, target: float) -> np.ndarray:
        return np.abs(values - target) <= step / 4

    jumps = np.diff(seconds) - step
    if is_dated:
        jumps = (jumps + _LEAP_YEAR_S / 2) % _LEAP_YEAR_S - _LEAP_YEAR_S / 2
        jumps[near(jumps, DAY_S) & (np.abs(seconds[:-1] - _LEAP_DAY * DAY_S) < 3600 + step / 4)] = 0
    starts = _month_starts_s(is_dated)
    months = np.searchsorted(starts, seconds[:-1] % starts[-1], "right")
    changes = np.flatnonzero(near(np.abs(jumps), 3600) & np.isin(months, _CLOCK_CHANGE_MONTHS))
    ways = np.sign(jumps[changes])
    if (
        changes.size
        and not ways.sum()
        and np.all(np.diff(ways))
        and np.all(np.diff(changes) * step > 90 * DAY_S)
    ):
        jumps[changes] = 0
        notes.append(
            f"The clock changes {changes.size} times; the rows were taken as they follow one another."
        )
    faults = np.flatnonzero(~near(jumps, 0)) + 1
    if not faults.size:
        return 0
    # Design days are whole days, and a whole run follows them.
    whole_days = np.all(faults % round(DAY_S / step) == 0) and faults[-1] * step <= 60 * DAY_S
    if (
        is_dated
        and whole_days
        and _whole_years(seconds[faults[-1] :], step, True) == (0, rows.size - faults[-1])
    ):
        notes.append(f"Skipped {counted(faults[-1], 'row')} of design days before the year.")
        return int(faults[-1])
    fault = next((row for row in faults if row % round(DAY_S / step)), faults[0])
    minutes = (jumps[fault - 1] + step) / 60
    cause = (
        "rows are missing before it" if minutes > step / 60 else "rows are repeated, uneven or out of order"
    )
    raise table.error(
        rows[fault], f"the time moves by {minutes:,.6g} minutes instead of {step / 60:g}; {cause}"
    )


def _whole_years(seconds: Array, step: float, is_dated: bool) -> tuple[int, int] | None:
    """The rows from and up to which whole years run, leaving out a warm-up or one row too many."""
    size, per_year = seconds.size, round(YEAR_S / step)

    def is_whole(first: int, end: int) -> bool:
        if not is_dated:
            return _is_whole((end - first) / round(3600 / step))
        rest = end - first - _leap_days(seconds[first:end], step) * round(DAY_S / step)
        return rest > 0 and rest % per_year == 0

    def ends_at(moments: Array) -> bool:
        early = (moments - seconds[-1] + step / 4) % (_LEAP_YEAR_S if is_dated else YEAR_S)
        return bool(np.any(early <= 1.5 * step))

    if not is_dated and size > per_year and ends_at(np.zeros(1)):
        return size % per_year, size
    if is_whole(0, size):
        return 0, size
    # A simulator's first row is its initial state; a range of dates tends to include its end.
    first, end = (0, size - 1) if is_dated else (1, size)
    if is_whole(first, end):
        return first, end
    if size > per_year and ends_at(np.zeros(1) if is_dated else _month_starts_s(False)):
        for first in range(size % per_year, -1, -round(DAY_S / step)):
            if is_whole(first, size):
                return first, size
    return None
