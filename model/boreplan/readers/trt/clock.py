"""The time of each row: as elapsed time, date stamps, or times of day that pass midnight."""

import re
from collections.abc import Sequence

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.trt import MAX_HOURS
from boreplan.errors import InputError
from boreplan.readers.tables.dates import DAY_S, day_numbers, is_stamp, split_stamps
from boreplan.readers.trt.columns import Log
from boreplan.readers.trt.units import Measure

_DURATION = re.compile(r"(?:(\d+)(?: days?,? |d ?|\.))?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?")
_ZONE = re.compile(r":\d\d(?:[.,]\d+)? ?([-+])(\d\d):?(\d\d)$")
_FROM_FIRST = "counted from the first row"
_LONGEST_NIGHT_STEP_S = 6 * 3600
_EPOCH_S = 1e8  # three years: a count from 1970, or a spreadsheet's from 1900


def time_columns(log: Log) -> tuple[list[int], bool]:
    """The columns of the clock, and whether they hold stamps and not a number."""
    named = log.named["time"]
    stamps = [
        column
        for column in named or range(len(log.headers))
        if (named or column not in log.taken) and _holds_stamps(log, column)
    ]
    counts = [column for column in log.having("time") if column not in stamps]
    if not named and stamps:
        counts = [column for column in counts if log.unit(column, "time")]
    if not counts and not stamps:
        raise log.error(f"has no column of time among {log.listed()}; name it in time_column")
    if named and counts and len(named) > 1:
        raise InputError("time_column", "takes one column, or a date and a time of day")
    if len(counts) > 1:
        units = log.units(dict.fromkeys(counts, "time"))
        counts.sort(key=lambda column: units[column].size)
        ends = [np.nanmax(log.table.values(column)) * units[column].size for column in counts]
        if not np.allclose(ends, ends[0], rtol=0.002):
            raise log.error(f"{log.listed(counts)} could each be the time; name one in time_column")
    if counts:
        log.reasons |= dict.fromkeys(counts[1:] + stamps, f"{log.listed(counts[:1])} gives the time")
    return (counts[:1], False) if counts else (stamps, True)


def _holds_stamps(log: Log, column: int) -> bool:
    cells = log.table.sample(column)
    if log.table.is_numeric(column) and (log.headers[column].role != "time" or log.headers[column].unit):
        return False
    return 2 * sum(bool(_DURATION.fullmatch(cell)) or is_stamp(cell) for cell in cells) > len(cells)


def counted_seconds(log: Log, column: int, unit: Measure) -> Array:
    seconds = log.table.values(column) * unit.size
    seconds = _forward(log, [column], np.where(np.abs(seconds) < 1e13, seconds, np.nan))
    log.uses[column] = f"time in {unit.name}"
    _compare_with_stamps(log, column, seconds)
    if np.nanmin(seconds) < _EPOCH_S:
        return seconds
    log.uses[column] += f", {_FROM_FIRST}"
    return seconds - np.nanmin(seconds)


def _compare_with_stamps(log: Log, column: int, seconds: Array) -> None:
    """A counter that stands still while the rig is off, or has another unit, shows against the dates."""
    if log.named["time"] or not (stamps := [each for each in log.reasons if _holds_stamps(log, each)]):
        return
    try:
        stamped, _ = _stamped(log, stamps)
    except InputError:
        return
    apart = (stamped - seconds)[np.isfinite(stamped - seconds)]
    if apart.size and np.ptp(apart) > 3600 + 120:  # summer time is no fault of the counter's
        raise log.error(
            f"{log.listed([column])} and {log.listed(stamps)} disagree by {np.ptp(apart) / 3600:,.1f} h; "
            "name the right one in time_column"
        )


def stamped_seconds(log: Log, columns: list[int]) -> Array:
    if log.keys.time_unit:
        raise InputError("time_unit", f"does not apply to the dates or times in {log.listed(columns)}")
    seconds, use = _stamped(log, columns)
    log.uses |= dict.fromkeys(columns, use)
    seconds = _forward(log, columns, seconds)
    return seconds - np.nanmin(seconds) if use.endswith(_FROM_FIRST) else seconds


def _stamped(log: Log, columns: list[int]) -> tuple[Array, str]:
    cells = [list(map(str, log.table.columns[column])) for column in columns]
    parts = [_days_and_seconds(each) for each in cells]
    dates = [days for days, _ in parts if np.isfinite(days).any()]
    times = [seconds for _, seconds in parts if np.isfinite(seconds).any()]
    if len(dates) > 1 or len(times) != 1:
        fault = "could each be the time" if times else "has no time of day"
        raise log.error(f"{log.listed(columns)} {fault}; name the column, or date and time, in time_column")
    if dates:
        return dates[0] * DAY_S + times[0], f"date and time, {_FROM_FIRST}"
    (seconds,) = times
    if np.nanmax(seconds) > DAY_S:
        return seconds, "elapsed time, as hours:minutes"
    known = np.flatnonzero(np.isfinite(seconds))
    midnights = np.diff(seconds[known], prepend=seconds[known[0]]) < _LONGEST_NIGHT_STEP_S - DAY_S
    seconds[known] += DAY_S * np.cumsum(midnights)
    return seconds, f"time of day, past {midnights.sum()} midnights, {_FROM_FIRST}"


def _days_and_seconds(cells: Sequence[str]) -> tuple[Array, Array]:
    durations = list(map(_DURATION.fullmatch, cells))
    if 2 * sum(map(bool, durations)) > len(cells):
        parts = [
            [each.replace(",", ".") for each in found.groups("0")] if found else ["nan"] * 4
            for found in durations
        ]
        return np.full(len(cells), np.nan), np.array(parts, dtype=float) @ [DAY_S, 3600, 60, 1]
    dates, seconds = split_stamps(cells)
    zones = [
        int(f"{zone[1]}1") * (3600 * int(zone[2]) + 60 * int(zone[3])) if (zone := _ZONE.search(cell)) else 0
        for cell in cells
    ]
    if np.isfinite(seconds).any():  # spreadsheets write midnight as the date alone
        opens_day = np.array([date != before for date, before in zip(dates, ["", *dates], strict=False)])
        seconds[np.isnan(seconds) & opens_day] = 0
    return day_numbers(dates), seconds - zones


def _forward(log: Log, columns: list[int], seconds: Array) -> Array:
    known = np.flatnonzero(np.isfinite(seconds))
    if 2 * known.size <= seconds.size:
        row = int(np.argmin(np.isfinite(seconds)))
        raise log.table.error(row, f"{log.listed(columns)} holds no time that can be read")
    steps = np.diff(seconds[known])
    if (back := np.flatnonzero(steps < 0)).size:
        before, row = known[back[0]], known[back[0] + 1]
        cells = [
            " ".join(str(log.table.columns[column][each]) for column in columns) for each in (before, row)
        ]
        if 2 * back.size > steps.size:
            remedy = "sort the rows with the oldest first"
        elif 0 <= steps[back[0]] + 3600 <= 2 * np.median(steps):
            remedy = "if summer time ended there, keep the log in one time"
        else:
            remedy = "mend the row, or keep one test in a file"
        raise log.table.error(
            int(row), f"time runs backward, from {cells[0]:.40} to {cells[1]:.40}; {remedy}"
        )
    if (hours := steps.sum() / 3600) > MAX_HOURS:
        raise log.error(
            f"{log.listed(columns)} spans {hours:,.0f} h, over the limit of {MAX_HOURS:,}; is its unit right?"
        )
    return seconds
