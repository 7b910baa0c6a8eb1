"""A sensor's column in SI, with NaN where the sensor gave no reading."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from boreplan.case.frozen import Array
from boreplan.case.trt import FLUID_RANGE_C, MAX_POWER_W
from boreplan.readers.trt.columns import Log
from boreplan.readers.trt.units import Measure

# What loggers write for a failed sensor. Each is believed where it fits its neighbours.
_MARKS = [
    99,
    99.9,
    99.99,
    999,
    999.9,
    999.99,
    6999,
    7999,
    8888,
    9999,
    9999.9,
    32767,
    32768,
    65535,
    99999,
    999999,
]
_TEMPERATURE_MARKS = [0, 1, 85, 127]
_JUMP_K = 3


def temperature_c(log: Log, column: int, unit: Measure) -> Array:
    raw = log.table.values(column)
    values = _within(log, column, raw * unit.size + unit.zero, *FLUID_RANGE_C, "°C")
    marked = np.isin(np.abs(raw), _MARKS + _TEMPERATURE_MARKS)
    values[marked & (np.abs(values - _bridged(values, marked)) > _JUMP_K)] = np.nan
    values[np.abs(values - _running_median(values)) > _JUMP_K] = np.nan
    return values


def rate(log: Log, column: int, size: float, most: float = MAX_POWER_W, name: str = "W") -> Array:
    """A power or a flow. A zero is an outage, and stays."""
    raw = log.table.values(column)
    values = _within(log, column, raw * size, -most, most, name)
    marked = np.isin(np.abs(raw), _MARKS)
    bridged = _bridged(values, marked)
    values[marked & (np.abs(values - bridged) > 0.1 * np.abs(bridged))] = np.nan
    values[np.abs(values) > 3 * (np.nanmax(np.abs(_running_median(values))) or np.inf)] = np.nan
    return values


def _within(log: Log, column: int, values: Array, least: float, most: float, name: str) -> Array:
    is_real = (values >= least) & (values <= most)
    if 2 * is_real.sum() <= values.size:
        row = int(np.argmin(is_real))
        if not np.isfinite(values[row]):
            log.table.numbers(column)  # says what the cell holds
        raise log.table.error(
            row,
            f"{log.table.label(column)} gives {values[row]:.6g} {name}, and most of its rows are not within "
            f"{least:g} to {most:g}; is its unit right?",
        )
    return np.where(is_real, values, np.nan)


def _bridged(values: Array, doubted: np.ndarray) -> Array:
    """With straight lines across the doubted rows."""
    sure = np.flatnonzero(~doubted & np.isfinite(values))
    return np.interp(np.arange(values.size), sure, values[sure]) if 10 * sure.size > values.size else values


def _running_median(values: Array) -> Array:
    """Of five rows. It keeps a step, and drops a spike of one or two."""
    known = np.isfinite(values)
    medians = np.zeros_like(values)
    if known.any():
        medians[known] = np.median(sliding_window_view(np.pad(values[known], 2, mode="edge"), 5), axis=1)
    return medians
