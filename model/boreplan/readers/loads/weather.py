"""The outside air's temperature in each hour, from an EnergyPlus weather file (EPW)."""

import io
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from boreplan.case.account import Entry
from boreplan.case.load import AIR_RANGE_C, HOURS_PER_YEAR
from boreplan.errors import InputError
from boreplan.readers.text import quoted, read_text

_HEADER_LINES = 8
_MAX_CHARACTERS = 10_000_000  # six times a usual file
_CELLS = range(7, 36)  # of a row: up to the dry bulb at least


def read_weather(path: Path) -> dict[str, Any]:
    """The keys of a `Load` that the file gives."""
    lines = _lines(path)
    place, rows = lines[0].split(","), _parsed(path, lines)
    is_leap = len(rows) > HOURS_PER_YEAR
    days = np.datetime64("2000-01-01" if is_leap else "2001-01-01") + np.arange(len(rows)) // 24
    months = days.astype("datetime64[M]")
    due = (
        np.column_stack([months.astype(int) % 12, (days - months).astype(int), np.arange(len(rows)) % 24]) + 1
    )
    if (wrong := np.flatnonzero((rows[:, :3] != due).any(axis=1))).size:
        month, day, hour = due[wrong[0]]
        raise _at(path, wrong[0], f"should be month {month}, day {day}, hour {hour} of a year in order")
    air_c, (low_c, high_c) = rows[:, 3], AIR_RANGE_C
    if (wrong := np.flatnonzero(~((air_c >= low_c) & (air_c <= high_c)))).size:
        raise _at(path, wrong[0], f"the dry-bulb temperature is missing, or not from {low_c} to {high_c} °C")
    parts = [
        ("dry-bulb temperature", True, "shapes the load, in °C"),
        ("month, day and hour", True, "time"),
        (
            "sun, wind, humidity, the other columns and the header",
            False,
            "only the temperature shapes the load",
        ),
        *[("29 February", False, "a synthetic year has 365 days")] * is_leap,
    ]
    return {
        "air_c": air_c[(due[:, 0] != 2) | (due[:, 1] != 29)],
        "notes": (f"Read the weather of {quoted(place[1].strip()[:80])} from {quoted(path.name)}.",),
        "account": tuple(
            Entry(file=path.name, item=item, used=used, reason=why) for item, used, why in parts
        ),
    }


def _lines(path: Path) -> list[str]:
    text = read_text(path).strip()
    if len(text) > _MAX_CHARACTERS:
        raise InputError(str(path), f"is larger than the limit of {_MAX_CHARACTERS // 10**6} MB for weather")
    lines = text.split("\n")
    if not text.upper().startswith("LOCATION,"):
        raise InputError(str(path), 'is not an EPW file, which begins with "LOCATION,"')
    if not "".join(lines[_HEADER_LINES - 1 : _HEADER_LINES]).upper().startswith("DATA PERIODS"):
        raise InputError(str(path), f'line {_HEADER_LINES} should end the header with "DATA PERIODS"')
    rows = lines[_HEADER_LINES:]
    if len(rows) not in (HOURS_PER_YEAR, HOURS_PER_YEAR + 24):
        raise InputError(
            str(path), f"has {len(rows):,} rows; expected the 8,760 (or 8,784) hours of one year"
        )
    for row, line in enumerate(rows):  # a decimal comma would shift the cells
        if (cells := line.count(",") + 1) not in _CELLS or cells != rows[0].count(",") + 1:
            raise _at(path, row, f"has {cells} cells; every row needs the same 7 to 35, with decimal points")
    return lines


def _parsed(path: Path, lines: list[str]) -> np.ndarray:
    """Month, day, hour and temperature."""
    try:
        from pandas import to_numeric
        from pvlib.iotools import read_epw
    except ImportError:
        raise InputError(str(path), "needs the weather extra: pip install 'boreplan[weather]'") from None
    # The header is not needed, and real ones have commas in their names. A buffer is never taken for a URL.
    header = ["LOCATION,,,,,,0,0,0,0", *["-"] * (_HEADER_LINES - 1)]
    # Older files lack the last columns.
    rows = [line + "," * (_CELLS[-1] - 1 - line.count(",")) for line in lines[_HEADER_LINES:]]
    text = io.StringIO("\n".join(header + rows))
    try:
        with warnings.catch_warnings(action="ignore"):  # of mixed types in columns that are not used
            table, _ = read_epw(text, coerce_year=2000)  # typical years mix real ones
    except (ValueError, TypeError, OverflowError) as error:
        reason = str(error).split("\n")[0].removesuffix(" You might want to try:")
        raise InputError(str(path), f"has a row or a date that cannot be read: {reason:.200}") from None
    if len(table) != len(rows):
        raise InputError(str(path), "has a quotation mark that joins rows")
    return table[["month", "day", "hour", "temp_air"]].apply(to_numeric, errors="coerce").to_numpy(float)


def _at(path: Path, row: int, reason: str) -> InputError:
    return InputError(str(path), f"line {row + _HEADER_LINES + 1}: {reason}")
