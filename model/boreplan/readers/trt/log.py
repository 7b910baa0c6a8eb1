"""From a table to a response test: time, mean fluid temperature and power, row by row."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from boreplan.case import Fluid
from boreplan.case.account import Entry
from boreplan.case.frozen import Array
from boreplan.case.trt import MAX_ROWS, MIN_ROWS, ResponseTest, TestedBorehole
from boreplan.errors import InputError
from boreplan.readers.keys import split_keys
from boreplan.readers.tables.arrays import array_table
from boreplan.readers.tables.delimited import text_table
from boreplan.readers.tables.spreadsheet import is_workbook, sheet_table
from boreplan.readers.tables.table import Table
from boreplan.readers.text import counted, decode, listing, quoted, read_bytes
from boreplan.readers.trt import clock, readings
from boreplan.readers.trt.columns import Log, power_columns, temperature_columns
from boreplan.readers.trt.headers import read_headers
from boreplan.readers.trt.keys import LogKeys
from boreplan.readers.trt.power import (
    Loop,
    check_loop,
    check_whole,
    heat_of_flow_w,
    mass_flow_kg_s,
    running,
    signed,
)
from boreplan.readers.trt.units import Measure

MAX_COLUMNS = 500
_COARSEST_S = 900  # of a clock that several rows share


@dataclass(frozen=True)
class _Chosen:
    times: list[int]
    is_stamped: bool
    sensors: dict[str, int]  # inlet and outlet; or the mean, perhaps with the difference
    powers: list[int]
    flow: int | None
    units: dict[int, Measure]


@np.errstate(over="ignore", invalid="ignore")  # from error values such as 1e308, which are then left out
def read_trt(source: Any, **keys: Any) -> ResponseTest:
    """A response test from a CSV, text or xlsx file, or a data frame.

    `length_m`, `diameter_m`, `heat_capacity_j_m3k` and `temperature_c` are required. Other keys, such as
    `power_column` and `time_unit`, settle what the log leaves open.
    """
    of_log, of_borehole = split_keys(keys, LogKeys, TestedBorehole)
    options, borehole = LogKeys(**of_log), TestedBorehole(**of_borehole)
    fluid = _fluid(options)
    table = _table(source, options)
    log = Log(table, read_headers(table.names), options, notes=list(table.notes))
    chosen = _choose(log)
    if chosen.is_stamped:
        seconds = clock.stamped_seconds(log, chosen.times)
    else:
        seconds = clock.counted_seconds(log, chosen.times[0], chosen.units[chosen.times[0]])
    loop = _loop(log, chosen, fluid)
    power_w = _power_w(log, chosen, loop, borehole.length_m)
    file = Path(table.source).name
    kept, entries = _complete_rows(log, file, seconds, loop.mean_c, power_w)
    power_w = signed(log, np.where(kept, power_w, np.nan), loop, chosen.powers)
    check_whole(log, power_w, chosen.powers)
    check_loop(log, loop, power_w)
    flows = np.zeros(0) if loop.flow_kg_s is None else loop.flow_kg_s[running(power_w)]
    flow_kg_s = float(np.median(flows[flows > 0])) if np.any(flows > 0) else 0
    times, places, counts = np.unique(seconds[kept], return_inverse=True, return_counts=True)
    if repeats := int(kept.sum()) - times.size:
        log.notes.append(f"Averaged {counted(repeats, 'row')} with the row before, whose time is the same.")
    if times.size < MIN_ROWS:
        raise log.error(f"has {counted(times.size, 'time')} with readings, and a fit needs {MIN_ROWS}")
    if repeats > times.size / 2 and (step := np.median(np.diff(times))) > _COARSEST_S:
        raise log.error(
            f"{log.listed(chosen.times)} is too coarse for its rows, in steps of {step / 60:.0f} min; "
            "name a finer time_column"
        )
    if options.power_w is not None:
        warning = "The power is given as a constant, so swings, outages and a recovery phase go unseen."
        entries.append(Entry(file=file, item="power_w", used=True, reason="as the power", warning=warning))
    entries += [
        Entry(file=file, item=f"sheet {quoted(name)}", used=False, reason="another sheet holds the log")
        for name in table.other_sheets[:MAX_COLUMNS]
    ]
    return ResponseTest(
        **dict(borehole),
        seconds=times,
        fluid_c=np.bincount(places, loop.mean_c[kept]) / counts,
        injection_w=np.bincount(places, power_w[kept]) / counts,
        flow_kg_s=flow_kg_s if flow_kg_s >= 1e-4 else None,
        notes=tuple(log.notes),
        account=(*log.account(file), *entries),
    )


def _fluid(keys: LogKeys) -> Fluid | None:
    if keys.fluid_name:
        return Fluid(
            name=keys.fluid_name, concentration_percent=keys.concentration_percent, total_flow_kg_s=1
        )
    if keys.concentration_percent is not None:
        raise InputError("concentration_percent", "needs fluid_name")
    return None


def _table(source: Any, keys: LogKeys) -> Table:
    data = read_bytes(Path(source)) if isinstance(source, str | PathLike) else None
    if data is not None and is_workbook(data):
        table = sheet_table(str(source), data, keys.sheet, keys.decimal_mark, least_rows=48)
    elif keys.sheet is not None:
        raise InputError("sheet", "applies to a workbook only")
    elif data is None:
        table = array_table("log", source, keys.decimal_mark)
    else:
        table = text_table(str(source), decode(data, Path(source)), keys.decimal_mark, one_column=False)
    if len(table.lines) > MAX_ROWS or len(table.names) > MAX_COLUMNS:
        raise InputError(
            table.source, f"is larger than the limit of {MAX_ROWS:,} rows or {MAX_COLUMNS} columns"
        )
    if len(table.lines) < MIN_ROWS:
        raise InputError(table.source, f"has {counted(len(table.lines), 'row')}, and a fit needs {MIN_ROWS}")
    return table


def _choose(log: Log) -> _Chosen:
    keys = log.keys
    if not any(log.table.names) and not log.taken:
        raise log.error(
            f"has no header; give the index, from 0 to {len(log.headers) - 1}, of time_column, "
            "of inlet_column and outlet_column or mean_column, and of power_column, "
            "with time_unit, temperature_unit and power_unit"
        )
    times, is_stamped = clock.time_columns(log)
    sensors, powers = temperature_columns(log), power_columns(log)
    flows = log.having("flow")
    if powers or keys.power_w is not None:  # the flow is then for the record, and no reason to refuse
        is_clear = len(flows) == 1 and (log.named["flow"] or log.unit(flows[0], "flow"))
        flow = flows[0] if is_clear else None
        log.reasons |= dict.fromkeys(flows, "not needed, and not clear which flow it is or in what unit")
    else:
        flow = log.only("flow")
        if "mean" in sensors and len(differences := log.having("difference")) == 1:
            sensors["difference"] = differences[0]
        if flow is None or len(sensors) == 1:
            raise log.error(
                f"has no power among {log.listed()}, nor a flow with inlet and outlet. "
                "Name its column in power_column, or give a constant power_w"
            )
        if keys.fluid_name is None:
            raise log.error(
                "has no power. To work it out from the flow and the temperatures, give fluid_name: "
                "water, or an antifreeze with its concentration_percent"
            )
    quantities = dict.fromkeys([] if is_stamped else times, "time") | dict.fromkeys(
        sensors.values(), "temperature"
    )
    quantities |= dict.fromkeys(powers, "power") | ({} if flow is None else {flow: "flow"})
    for key, quantity in (("power_unit", "power"), ("flow_unit", "flow"), ("fluid_name", "flow")):
        if getattr(keys, key) and quantity not in quantities.values():
            raise InputError(key, f"has no effect, as no column is read as a {quantity}")
    return _Chosen(times, is_stamped, sensors, powers, flow, log.units(quantities))


def _loop(log: Log, chosen: _Chosen, fluid: Fluid | None) -> Loop:
    values = {}
    for role, column in chosen.sensors.items():
        unit = chosen.units[column]
        if role == "difference":
            values[role] = readings.rate(log, column, unit.size, 50, "K")
        else:
            values[role] = readings.temperature_c(log, column, unit)
        log.uses[column] = (
            f"{'temperature difference' if role == 'difference' else f'{role} temperature'} in {unit.name}"
        )
    if "mean" in values:
        mean_c, spread_k = values["mean"], values.get("difference")
    else:
        mean_c, spread_k = (values["inlet"] + values["outlet"]) / 2, values["inlet"] - values["outlet"]
        _compare_means(log, chosen, mean_c)
    if not np.isfinite(mean_c).any():
        raise log.error("has no row with a reading of both inlet and outlet")
    flow_kg_s = None
    if chosen.flow is not None:
        flow_kg_s = mass_flow_kg_s(log, chosen.flow, chosen.units[chosen.flow], fluid, mean_c)
    return Loop(fluid, mean_c, spread_k, flow_kg_s, chosen.sensors.get("inlet"), chosen.flow)


def _compare_means(log: Log, chosen: _Chosen, mean_c: Array) -> None:
    """In and out may also be indoors and outdoors, beside the fluid's own column."""
    for column in [] if log.named["inlet"] and log.named["outlet"] else log.having("mean"):
        unit = log.headers[column].unit or chosen.units[chosen.sensors["inlet"]]
        apart_k = np.abs(log.table.values(column) * unit.size + unit.zero - mean_c)
        if 2 * np.sum(apart_k > 0.3) > apart_k.size:
            raise log.error(
                f"{log.listed([column])} is not the mean of {log.listed(list(chosen.sensors.values()))}; "
                "give inlet_column and outlet_column, or mean_column"
            )
        log.reasons[column] = "it agrees with the mean of inlet and outlet"


def _power_w(log: Log, chosen: _Chosen, loop: Loop, length_m: float) -> Array:
    if log.keys.power_w is not None:
        return np.full(loop.mean_c.size, log.keys.power_w)
    if not chosen.powers:
        log.notes.append(f"The power is the flow of {log.keys.fluid_name} times its change of temperature.")
        return heat_of_flow_w(loop)
    total_w = np.zeros(loop.mean_c.size)
    for column in chosen.powers:
        unit = chosen.units[column]
        total_w += readings.rate(log, column, unit.size * (length_m if unit.is_per_metre else 1))
        log.uses[column] = f"power in {unit.name}{', added to the others' * (len(chosen.powers) > 1)}"
    return total_w


def _complete_rows(log: Log, file: str, *series: Array) -> tuple[np.ndarray, list[Entry]]:
    kept = np.logical_and.reduce(np.isfinite(series))
    if kept.all():
        return kept, []
    table, lost = log.table, np.flatnonzero(~kept).tolist()
    where = f"{table.row_noun}{'s' * (len(lost) > 1)} {listing((str(table.lines[row]) for row in lost), 5)}"
    reason = "a reading is missing, a logger's error value, or a lone spike"
    if 2 * len(lost) >= kept.size:
        raise log.error(f"in most rows {reason}: {where}")
    warning = f"Left out {counted(len(lost), 'row')} of {kept.size:,}, in which {reason}: {where}."
    is_many = len(lost) > 0.01 * kept.size
    return kept, [
        Entry(file=file, item=where, used=False, reason=reason, warning=warning if is_many else None)
    ]
