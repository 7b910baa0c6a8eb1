"""From a file or an array to a `Load`: hourly, in W, and with a record of what was read."""

from collections import defaultdict
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from boreplan.case import Load
from boreplan.case.load import HOURS_PER_YEAR, USES
from boreplan.errors import InputError
from boreplan.frozen import Array
from boreplan.readers.keys import split_keys
from boreplan.readers.loads.clock import read_clock, with_times
from boreplan.readers.loads.columns import Choice, choose_columns
from boreplan.readers.loads.eed import eed_table
from boreplan.readers.loads.headers import Header, read_header
from boreplan.readers.loads.hours import Period, stamped_period, unstamped_period
from boreplan.readers.loads.keys import LoadKeys
from boreplan.readers.loads.meaning import check_side, column_series, column_watts, refuse_meter
from boreplan.readers.loads.modelica import modelica_table, openstudio_headers
from boreplan.readers.tables.arrays import array_table
from boreplan.readers.tables.dates import month_number
from boreplan.readers.tables.delimited import text_table
from boreplan.readers.tables.spreadsheet import is_workbook, sheet_table
from boreplan.readers.tables.table import Table
from boreplan.readers.text import beside, decode, listing, quoted, read_bytes, under_key, within


def read_load(source: Any, /, **keys: Any) -> Load:
    """Read a load from a path, a NumPy array, or a pandas Series or DataFrame.

    The keys are those of a case file's `[load]`, such as `unit`, `column`, `positive` and `side`.
    """
    with within("load"):
        for name in ("file", "values"):
            if name in keys:
                raise InputError(name, "is the first argument of read_load")
        given = {"file": str(Path(source))} if isinstance(source, str | PathLike) else {"values": source}
        return load_section(keys | given, Path())


def load_section(section: Any, folder: Path) -> Load:
    given, rest = split_keys(section, LoadKeys, Load)
    sources = [name for name in ("file", "values") if name in given]
    if not sources:
        for name in given:
            raise InputError(name, "applies to a load from file or values, and neither is given")
        if not rest.keys() & {"extraction_w", "monthly", *(f"{use}_w" for use in USES)}:
            raise InputError("file", "is required, unless values or monthly is given")
        return Load(**rest)
    for name in sources[1:] + [name for name in rest if name.endswith("_w") or name == "monthly"]:
        raise InputError(name, f"cannot go with {sources[0]}")
    keys = LoadKeys(**given)
    if (side := rest.get("side")) not in (None, "ground", "building"):
        raise InputError("side", f"should be 'ground' or 'building', got {side!r:.40}")
    with (
        under_key("file", None if keys.file is None else beside(folder, keys.file)),
        np.errstate(all="ignore"),
    ):
        read = _read(_table(keys, folder), keys, side)
    for name in ("first_month", "first_year"):
        if name in read and rest.get(name, read[name]) != read[name]:
            raise InputError(
                name, f"is {read[name]} by the time stamps; leave it out, or set simulation.start_month"
            )
    notes = read.pop("notes")
    load = Load(**read | rest)
    return load.model_copy(update={"notes": (*load.notes, *notes)})


def _table(keys: LoadKeys, folder: Path) -> Table:
    if keys.file is not None:
        path = beside(folder, keys.file)
        if is_workbook(data := read_bytes(path)):
            return sheet_table(str(path), data, keys.sheet, keys.decimal_mark, HOURS_PER_YEAR // 2)
    if keys.sheet is not None:
        raise InputError("sheet", "applies to an xlsx workbook only")
    if keys.file is None:
        return array_table("values", keys.values, keys.decimal_mark)
    found = str(path), decode(data, path), keys.decimal_mark
    return modelica_table(*found) or eed_table(*found) or text_table(*found)


def _read(table: Table, keys: LoadKeys, side: str | None) -> dict[str, Any]:
    headers = openstudio_headers(table, with_times(table, [read_header(name) for name in table.names]))
    choice = choose_columns(table, headers, keys)
    doubts = check_side(table, headers, choice.roles, side)
    values = {column: table.numbers(column, blanks=bool(headers[column].variable)) for column in choice.roles}
    periods = _periods(table, headers, values, keys.step_minutes)
    origin = quoted(Path(table.source).name) if keys.file else "the given values"
    notes = [f"Read from {origin}.", *table.notes, *(note for p in periods.values() for note in p.notes)]

    hourly: dict[str, Any] = defaultdict(float)
    fine: dict[str, Any] = defaultdict(float)
    finest = max(period.per_hour for period in periods.values())
    described = defaultdict(list)
    for column, role in choice.roles.items():
        period = periods[column]
        watts, unit = column_watts(table, headers, choice.roles, column, keys.unit, 3600 / period.per_hour)
        refuse_meter(table, column, unit, values[column][period.rows])
        series, meaning = column_series(
            table, headers[column], column, role, values[column] * watts, period.rows, keys.positive, side
        )
        described[meaning].append(f"{table.label(column)} in {unit}")
        for name, load_w in series.items():
            hourly[name] += load_w.reshape(-1, period.per_hour).mean(axis=1)
            fine[name] += np.repeat(load_w, finest // period.per_hour) if finest % period.per_hour == 0 else 0
    notes += [f"{meaning}: {listing(labels, 30)}." for meaning, labels in described.items()]
    notes += _unused(table, choice) + doubts
    if finest > 1:
        notes.append(f"Steps of {60 / finest:g} minutes were averaged to hours{_lost_peaks(fine, hourly)}.")
    start = {
        "first_month": period.first_month or _named_month(table, headers, period),
        "first_year": period.first_year,
    }
    return {**hourly, "notes": dict.fromkeys(notes)} | {name: value for name, value in start.items() if value}


def _periods(
    table: Table, headers: Sequence[Header], values: dict[int, Array], step_minutes: float | None
) -> dict[int, Period]:
    """Each column's rows. They differ where EnergyPlus reports at several frequencies."""
    periods, known = {}, {}
    for column, numbers in values.items():
        rows = np.flatnonzero(~np.isnan(numbers))
        if not 0 < rows.size < 0.6 * numbers.size:
            table.numbers(column)  # refuses blanks that no other frequency explains
        if rows.tobytes() not in known:
            total = sum(np.nan_to_num(other[rows]) for other in values.values())
            known[rows.tobytes()] = _period(table, headers, rows, np.asarray(total), step_minutes)
        periods[column] = known[rows.tobytes()]
    if len({(p.rows.size // p.per_hour, p.first_month) for p in periods.values()}) > 1:
        raise InputError(table.source, f"{listing(map(table.label, values))} do not cover the same hours")
    return periods


def _period(
    table: Table, headers: Sequence[Header], rows: np.ndarray, load: Array, step_minutes: float | None
) -> Period:
    try:
        clock = read_clock(table, headers, rows)
    except InputError:
        if step_minutes is None:
            raise
        clock = None
    if clock is None or (clock.is_count and step_minutes not in (None, 60)):
        return unstamped_period(table, rows, load, step_minutes)
    period = stamped_period(table, rows, clock)
    if clock.is_count and period.rows.size == rows.size:
        unstamped_period(table, rows, load, step_minutes)  # refuses a count of quarter hours
    if step_minutes and round(60 / step_minutes) != period.per_hour:
        raise InputError("step_minutes", f"is {60 / period.per_hour:g} by the time stamps; leave it out")
    return period


def _named_month(table: Table, headers: Sequence[Header], period: Period) -> int | None:
    """The first month by a column of months, where the rows have no dates."""
    for column, header in enumerate(headers):
        if header.role == "month":
            cell = str(table.columns[column][period.rows[24 * period.per_hour]])
            return month_number(cell) or None
    return None


def _unused(table: Table, choice: Choice) -> list[str]:
    reasons = defaultdict(list)
    for column, why in choice.unused.items():
        reasons[why].append(table.label(column))
    return [f"Not used ({why}): {listing(labels, 30)}." for why, labels in reasons.items()]


def _lost_peaks(fine: dict[str, Array], hourly: dict[str, Array]) -> str:
    peaks = []
    for name, load_w in hourly.items():
        signs = (
            {"extraction": 1, "injection": -1} if name == "extraction_w" else {name[:-2].replace("_", " "): 1}
        )
        for label, sign in signs.items():
            before, after = np.max(sign * fine[name]) / 1e3, max(np.max(sign * load_w), 0) / 1e3
            if before > after * (1 + 1e-9):
                peaks.append(f"the {label} peak from {before:.5g} to {after:.5g} kW")
    return f", which lowers {' and '.join(peaks)}" if peaks else ", which lowers no peak"
