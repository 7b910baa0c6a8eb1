"""The chosen columns of a table with a row for each hour or less, as hourly series in W."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.load import HOURS_PER_YEAR
from boreplan.errors import InputError
from boreplan.readers.loads.clock import read_clock
from boreplan.readers.loads.headers import Header
from boreplan.readers.loads.hours import Period, stamped_period, unstamped_period
from boreplan.readers.loads.meaning import column_unit, read_sign, refuse_meter
from boreplan.readers.loads.source import SIGNED, Reading, Roles, Source, Taken
from boreplan.readers.loads.uneven import hourly_means, is_variable, variable_period
from boreplan.readers.tables.dates import month_number
from boreplan.readers.tables.table import Table
from boreplan.readers.tables.units import Unit
from boreplan.readers.text import listing


def read_hours(source: Source, roles: Roles) -> Reading:
    table, headers = source.table, source.headers
    values = {column: table.numbers(column, blanks=bool(headers[column].variable)) for column in roles}
    periods = _periods(table, headers, values, source.keys.step_minutes)
    notes = [note for period in periods.values() for note in period.notes]
    finest = max(periods.values(), key=lambda period: period.per_hour)
    hourly: dict[str, Any] = defaultdict(float)
    fine: dict[str, Any] = defaultdict(float)
    taken, sums_kwh = {}, {}
    for column, period in periods.items():
        step_s, rows = 3600 / period.per_hour, period.rows
        unit = column_unit(source, roles, column, step_s)
        refuse_meter(table, column, unit, values[column][rows])
        if period.variable and unit.is_energy:
            raise InputError(
                "file", f"{table.label(column)} is in {unit.name}, but a variable time step needs a power"
            )
        load_w = values[column][rows] * unit.watts(step_s)
        signed = read_sign(source, roles, column, load_w, rows)
        taken[column] = Taken(signed.meaning, unit.name, hourly_means(period, signed.extraction))
        sums_kwh[column] = float(hourly_means(period, load_w).sum() / 1e3)
        notes += signed.notes
        is_net = signed.use == SIGNED and source.side != "building"
        for use, part_w in ({"extraction": signed.extraction} if is_net else signed.by_use()).items():
            repeats, rest = divmod(finest.per_hour, period.per_hour)
            hourly[f"{use}_w"] += hourly_means(period, part_w)
            fine[f"{use}_w"] += 0 if rest else np.repeat(part_w, repeats)
    for column, unit in source.unused_units(roles).items():
        with suppress(InputError):  # a column that is left out need not be readable
            sums_kwh[column] = _unused_kwh(table.values(column), unit, finest)
    start = {
        "first_month": period.first_month or _named_month(table, headers, period),
        "first_year": period.first_year,
    }
    read = {**hourly} | {name: value for name, value in start.items() if value}
    return Reading(
        read, taken, sums_kwh, HOURS_PER_YEAR, period.is_timed, notes, _averaging(finest, fine, hourly)
    )


def _unused_kwh(values: Array, unit: Unit, period: Period) -> float:
    """Over the load's hours, at whatever frequency the column is filled; NaN if that cannot be told."""
    if period.variable:
        return np.nan if unit.is_energy else hourly_means(period, values[period.rows]).sum() * unit.size / 1e3
    first, last = period.rows.min(), period.rows.max()
    spanned = values[max(first + 1 - round((last - first + 1) / period.rows.size), 0) : last + 1]
    if not (filled := spanned[np.isfinite(spanned)]).size:
        return np.nan
    seconds = 3600 * period.rows.size / period.per_hour
    return float(unit.size * (filled.sum() if unit.is_energy else filled.mean() * seconds) / 3.6e6)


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
    try:
        period = stamped_period(table, rows, clock)
    except InputError:
        if not is_variable(clock):
            raise
        if step_minutes:
            raise InputError("step_minutes", "is variable by the time stamps; leave it out") from None
        return replace(variable_period(table, rows, clock), is_timed=True)
    if clock.is_count and period.rows.size == rows.size:
        unstamped_period(table, rows, load, step_minutes)  # refuses a count of quarter hours
    if step_minutes and round(60 / step_minutes) != period.per_hour:
        raise InputError("step_minutes", f"is {60 / period.per_hour:g} by the time stamps; leave it out")
    return replace(period, is_timed=True)


def _named_month(table: Table, headers: Sequence[Header], period: Period) -> int | None:
    """The first month by a column of months, where the rows have no dates."""
    for column, header in enumerate(headers):
        if header.role == "month":
            cell = str(table.columns[column][period.rows[24 * period.per_hour]])
            return month_number(cell) or None
    return None


def _averaging(period: Period, fine: dict[str, Array], hourly: dict[str, Array]) -> list[str]:
    if period.variable:
        longest = np.diff(period.variable[0]).max() / 60
        steps = f"Variable steps of up to {longest:.3g} minutes"
        return [f"{steps} were integrated to hours{_lost_peaks(fine, hourly)}."]
    if period.per_hour > 1:
        return [
            f"Steps of {60 / period.per_hour:g} minutes were averaged to hours{_lost_peaks(fine, hourly)}."
        ]
    return []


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
