"""The part of a log in which the heater ran. A chiller counts as a heater of negative power."""

from dataclasses import dataclass

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.trt import MIN_ROWS, ResponseTest
from boreplan.errors import InputError

_ON = 0.25  # of the usual power; a pump alone gives less
_LEAST_OUTAGE_HOURS = 5 / 60
_LEAST_HOURS = 2


@dataclass(frozen=True)
class Heating:
    start_hours: float  # on the log's clock
    hours: Array  # since then, all above 0
    fluid_c: Array
    injection_w: Array
    outages: list[tuple[float, float]]  # the rows on either side of each
    earlier_hours: float  # the heat before the start, in hours at the usual power
    circulated_c: float | None  # of the fluid before the start
    start_doubt_hours: float  # the step within which the heater was switched on
    is_start_assumed: bool  # no row shows it, and the user did not give it
    notes: tuple[str, ...]

    def between(self, start: float, end: float) -> slice:
        first, stop = np.searchsorted(self.hours, [start - 1e-9, end + 1e-9])
        return slice(int(first), int(stop))


def heating_of(test: ResponseTest) -> Heating:
    clock, given = test.seconds / 3600, test.heating_start_hours
    spans = np.gradient(clock)
    # A gap in the log must not lend its whole length to the rows beside it.
    weights = np.minimum(spans, 10 * np.median(spans))
    share = test.injection_w / _usual_power_w(test.injection_w, weights)
    is_on = (share > _ON) & (clock >= (-np.inf if given is None else given))
    if not is_on.any():
        raise InputError("heating_start_hours", f"lies after the heating; the log ends at {clock[-1]:.4g} h")
    first, last = _main_run(is_on, weights)
    start, how = (given, "as given") if given is not None else _start(test, clock, first, last)
    rows = slice(int(np.searchsorted(clock, start, side="right")), last + 1)
    hours = clock[rows] - start
    if hours.size < MIN_ROWS or hours[-1] < _LEAST_HOURS:
        raise InputError(
            "test",
            f"has {hours.size:,} rows in {clock[last] - start:.3g} h of heating, and a fit needs {MIN_ROWS} "
            f"rows and {_LEAST_HOURS} h; is the unit of time right?",
        )
    before = clock < start if given is not None else np.arange(clock.size) < first
    notes = [f"Heating starts at {start:z.2f} h on the log's clock, {how}."]
    if before.any():
        notes.append(f"Left out the rows before the heating ({before.sum():,}).")
    if after := clock.size - 1 - last:
        notes.append(
            f"Left out the rows after the heating ({after:,}, over {clock[-1] - clock[last]:.1f} h)."
        )
    idle = before & (np.abs(share) <= _ON)
    return Heating(
        start_hours=start,
        hours=hours,
        fluid_c=test.fluid_c[rows],
        injection_w=test.injection_w[rows],
        outages=_outages(hours, is_on[rows]),
        earlier_hours=float(np.sum((np.abs(share) * weights)[before & (np.abs(share) > 0.1)])),
        circulated_c=float(np.median(test.fluid_c[idle])) if idle.sum() >= 3 else None,
        start_doubt_hours=clock[first] - clock[first - 1] if first and given is None and start else 0,
        is_start_assumed=given is None and not first,
        notes=tuple(notes),
    )


def _usual_power_w(power_w: Array, weights: Array) -> float:
    """The power at which half of the heat is passed, however long the heater is off."""
    order = np.argsort(power_w)
    heat = np.cumsum((np.abs(power_w) * weights)[order])
    if not heat[-1] > 1e-6:
        raise InputError("test", "has no power: it is 0 in every row")
    return float(power_w[order][np.searchsorted(heat, heat[-1] / 2)])


def _main_run(is_on: np.ndarray, weights: Array) -> tuple[int, int]:
    """The first and last row of the stretch with most time on, less time off. It skips a brief trial."""
    lead = np.concatenate([[0], np.cumsum(np.where(is_on, weights, -weights))])
    stop = int(np.argmax(lead - np.minimum.accumulate(lead)))
    return int(np.argmin(lead[:stop])), stop - 1


def _start(test: ResponseTest, clock: Array, first: int, last: int) -> tuple[float, str]:
    if not first:
        if clock[0] < 0:
            raise InputError(
                "test",
                f"the heater runs from the first row, at {clock[0]:.3g} h, before the clock's zero; "
                "give heating_start_hours",
            )
        return 0.0, "which is assumed, as the heater runs from the first row"
    before_c, first_c, last_c = test.fluid_c[[first - 1, first, last]]
    has_begun = abs(first_c - before_c) > 0.02 * abs(last_c - before_c)
    return float(clock[first - 1 if has_begun else first]), "where the power comes on"


def _outages(hours: Array, is_on: np.ndarray) -> list[tuple[float, float]]:
    on = np.flatnonzero(is_on)
    breaks = np.flatnonzero(np.diff(on) > 1)
    pairs = zip(hours[on[breaks]].tolist(), hours[on[breaks + 1]].tolist(), strict=True)
    return [(stop, restart) for stop, restart in pairs if restart - stop > _LEAST_OUTAGE_HOURS]
