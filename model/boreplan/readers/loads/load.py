"""From a file or an array to a `Load`: in W, and with an account of what was read."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from boreplan.case import Load
from boreplan.case.load import HOURS_PER_YEAR, USES
from boreplan.errors import InputError
from boreplan.readers.keys import split_keys
from boreplan.readers.loads.account import load_account, load_notes
from boreplan.readers.loads.across import with_months_down
from boreplan.readers.loads.columns import choose_columns
from boreplan.readers.loads.doubts import column_warnings
from boreplan.readers.loads.eed import eed_table
from boreplan.readers.loads.hourly import read_hours
from boreplan.readers.loads.keys import LoadKeys
from boreplan.readers.loads.meaning import multiplier_warning, side_warning, unit_warnings
from boreplan.readers.loads.modelica import modelica_table
from boreplan.readers.loads.monthly import read_months, with_peaks
from boreplan.readers.loads.months import find_months
from boreplan.readers.loads.order import sorted_warning
from boreplan.readers.loads.source import read_source
from boreplan.readers.tables.arrays import array_table
from boreplan.readers.tables.delimited import text_table
from boreplan.readers.tables.spreadsheet import is_workbook, sheet_table
from boreplan.readers.tables.table import Table
from boreplan.readers.text import beside, decode, read_bytes, under_key, within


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
    if "weather_file" in given:
        if sources or "yearly" not in rest:
            raise InputError("weather_file", "only shapes a load that is given as yearly")
        weather_file = LoadKeys(weather_file=given.pop("weather_file")).weather_file
        if not given:
            return _with_weather(rest, beside(folder, weather_file or ""))
    if not sources:
        for name in given:
            raise InputError(name, "applies to a load from file or values, and neither is given")
        if not rest.keys() & {"extraction_w", "monthly", "yearly", *(f"{use}_w" for use in USES)}:
            raise InputError("file", "is required, unless values, monthly or yearly is given")
        return Load(**rest)
    stated = dict(rest)
    durations = rest.pop("monthly") if _only_durations(rest.get("monthly")) else {}
    for name in sources[1:] + [name for name in rest if name.endswith("_w") or name in ("monthly", "yearly")]:
        raise InputError(name, f"cannot go with {sources[0]}")
    keys = LoadKeys(**given)
    if (side := rest.get("side")) not in (None, "ground", "building"):
        raise InputError("side", f"should be 'ground' or 'building', got {side!r:.40}")
    with (
        under_key("file", None if keys.file is None else beside(folder, keys.file)),
        np.errstate(all="ignore"),
    ):
        read = _read(load_table(keys, folder), keys, stated)
    for name in ("first_month", "first_year"):
        if name in read and rest.get(name, read[name]) != read[name]:
            raise InputError(
                name, f"is {read[name]} by the time stamps; leave it out, or set simulation.start_month"
            )
    if durations:
        if "monthly" not in read:
            raise InputError("monthly", f"cannot go with {sources[0]}, unless that has a row for each month")
        read["monthly"] |= durations
    notes, account = read.pop("notes"), read.pop("account")
    load = Load(**read | rest)
    return load.model_copy(update={"notes": (*load.notes, *notes), "account": account})


def _with_weather(rest: dict[str, Any], path: Path) -> Load:
    from boreplan.readers.loads.weather import read_weather

    for name in rest.keys() & {"air_c", "climate"}:
        raise InputError(name, "cannot go with weather_file")
    with under_key("weather_file", path):
        read = read_weather(path)
    load = Load(**rest, air_c=read["air_c"])
    return load.model_copy(update={"notes": (*load.notes, *read["notes"]), "account": read["account"]})


def _only_durations(monthly: Any) -> bool:
    """How long the peaks last is all that a table of months leaves to `[load.monthly]`."""
    return (
        isinstance(monthly, dict) and bool(monthly) and all(str(name).endswith("_hours") for name in monthly)
    )


def load_table(keys: LoadKeys, folder: Path) -> Table:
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


def _read(table: Table, keys: LoadKeys, stated: dict[str, Any]) -> dict[str, Any]:
    """The keys of a `Load` that the table gives. `stated` are those that the user gave."""
    table = with_months_down(table)
    months = find_months(table)
    source = read_source(months.table if months else table, keys, stated.get("side"), months)
    choice = with_peaks(source, choose_columns(source))
    of_side = side_warning(source, choice.roles)
    reading = (
        read_months(source, choice.roles, months, stated) if months else read_hours(source, choice.roles)
    )
    reading = replace(reading, sums_kwh={c: kwh for c, kwh in reading.sums_kwh.items() if np.isfinite(kwh)})
    month: Any = reading.values.get("first_month", stated.get("first_month"))
    of_order = sorted_warning(source, choice.roles, reading)  # first, since the seasons mean nothing then
    warnings = column_warnings(source, choice, reading, month if month in range(1, 13) else 1)
    for column, warning in (
        *multiplier_warning(source, choice.roles, reading.sums_kwh).items(),
        *unit_warnings(source, reading).items(),
        *of_order.items(),
    ):
        warnings[column] = f"{warning} {warnings.get(column, '')}".strip()
    return reading.values | {
        "notes": load_notes(source, choice, reading, of_side),
        "account": load_account(source, choice, reading, warnings),
    }
