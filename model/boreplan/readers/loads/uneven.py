"""A solver's variable time step, as IDA ICE and Modelica write it, integrated to hours."""

from dataclasses import replace

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.load import HOURS_PER_YEAR
from boreplan.errors import InputError
from boreplan.readers.loads.clock import Clock
from boreplan.readers.loads.hours import Period, stamped_period
from boreplan.readers.tables.dates import DAY_S
from boreplan.readers.tables.table import Table

MAX_STEP_HOURS = 6
_MAX_HOURS = 101 * HOURS_PER_YEAR


def is_variable(clock: Clock) -> bool:
    """Whether the steps vary by design. A regular series that lacks rows has gaps instead."""
    steps = np.diff(clock.seconds)
    if clock.years is not None or steps.size < 100 or steps.min() < 0 or not steps.any():
        return False
    moves = steps[steps > 0]
    usual = np.median(moves)
    multiples = moves / usual
    is_usual = np.abs(multiples - 1) < 0.25  # stamps may be rounded
    if is_usual.mean() > 0.9:  # a regular output, to which a solver may add rows at its events
        has_events = not is_usual.all() or (moves.size < steps.size and not clock.is_count)
        return bool(usual < 3700 and multiples.max() < 1.25 and (has_events or 3600 % np.ceil(usual)))
    is_on_grid = np.all(np.abs(multiples - np.maximum(np.round(multiples), 1)) < 0.01)
    return not (is_on_grid and moves.max() > 3600)


def variable_period(table: Table, rows: np.ndarray, clock: Clock) -> Period:
    seconds, steps = clock.seconds, np.diff(clock.seconds)
    longest = steps.max()
    if longest > 3600 * MAX_STEP_HOURS:
        raise table.error(
            rows[steps.argmax() + 1],
            f"the time moves by {longest / 3600:,.4g} hours, and a variable step may last {MAX_STEP_HOURS}; "
            "rows are missing before it",
        )
    if np.ptp(seconds) > 3600 * _MAX_HOURS:
        raise InputError(table.source, "covers more than the limit of 100 years")
    # A run's first and last row may lie a step inside its days.
    start, end = (
        midnight if abs((midnight := DAY_S * round(moment / DAY_S)) - moment) <= longest else moment
        for moment in (seconds[0], seconds[-1])
    )
    ends = 3600 * np.arange(np.ceil(start / 3600) + 1, np.floor(end / 3600) + 1)
    if not ends.size:
        raise InputError(table.source, "covers less than an hour; expected whole years")
    nearest = rows[np.minimum(np.searchsorted(seconds, ends), rows.size - 1)]
    by_hour = replace(table, lines=[table.lines[row] for row in nearest])
    hours = stamped_period(by_hour, np.arange(ends.size), Clock(clock.column, ends))
    notes = tuple(note.replace(" row", " hour") for note in hours.notes)
    return replace(hours, rows=rows, notes=notes, variable=(seconds, ends[hours.rows]))


def hourly_means(period: Period, load_w: Array) -> Array:
    """Of the period's rows. Between those of a variable step, the power runs in straight lines."""
    if period.variable is None:
        return load_w.reshape(-1, period.per_hour).mean(axis=1)
    seconds, ends = period.variable
    steps = np.diff(seconds)
    joules = np.concatenate([[0], np.cumsum(steps * (load_w[1:] + load_w[:-1]) / 2)])

    def until(moments: Array) -> Array:
        before = np.maximum(np.searchsorted(seconds, moments, "right") - 1, 0)
        mean_w = (load_w[before] + np.interp(moments, seconds, load_w)) / 2
        return joules[before] + (moments - seconds[before]) * mean_w

    # Differences of a long sum carry its rounding, which must not turn a sign.
    return np.clip((until(ends) - until(ends - 3600)) / 3600, load_w.min(), load_w.max())
