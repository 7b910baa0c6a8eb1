"""What makes a response test's figures impossible, or not to be trusted."""

from collections.abc import Iterator
from math import isfinite, log

import numpy as np

from boreplan.case.trt import ResponseTest
from boreplan.errors import InputError
from boreplan.planning.trt.heating import Heating
from boreplan.planning.trt.line import Line, radius_hours, valid_from_hours, with_logged_power

LEAST_HOURS = 36
_DEVIATION_PERCENT, _PEAK_PERCENT = 1.5, 10
_DRIFT_PERCENT = 4
_BIAS_PERCENT = 3


def refuse_impossible(test: ResponseTest, heating: Heating, line: Line) -> None:
    conductivity, resistance = line.conductivity_w_mk, line.resistance_mk_w
    if test.heating_start_hours is None and (reason := _other_start(test, heating, line)):
        raise InputError(
            "test", f"{reason}; give heating_start_hours, on the log's clock and negative if before its zero"
        )
    given = f"{abs(line.injection_w) / test.length_m:.3g} W/m"
    is_possible = 0.1 <= conductivity <= 20 and 0.001 <= resistance <= 1
    power_w = heating.injection_w[line.rows]
    if not is_possible and (deviation := 100 * np.std(power_w / line.injection_w)) > 2 * _DEVIATION_PERCENT:
        raise InputError(
            "test",
            f"the power is too unsteady for the line source: its standard deviation is {deviation:.0f} % in "
            "the window. Set end_hours to where its first level ends",
        )
    if not isfinite(conductivity):
        raise InputError(
            "test",
            f"the fluid does not {'warm' if line.injection_w > 0 else 'cool'} in the window, under {given}. "
            "Check the columns, and that end_hours leaves out any recovery; or groundwater takes the heat",
        )
    if not 0.1 <= conductivity <= 20:
        raise InputError(
            "test",
            f"{given} gives a conductivity of {conductivity:.3g} W/(m·K), which no ground has. Check the "
            f"power's unit and length_m{'; or groundwater flow carries the heat off' * (conductivity > 20)}",
        )
    if not 0.001 <= resistance <= 1:
        raise InputError(
            "test",
            f"gives a resistance of {resistance:.3g} m·K/W, which no borehole has. Check temperature_c "
            f"({test.temperature_c:g} °C, with the fluid at {heating.fluid_c[line.rows][0]:.1f} °C), "
            "that diameter_m is no radius, and the units of time and temperature",
        )


def _other_start(test: ResponseTest, heating: Heating, line: Line) -> str | None:
    """Why the heating cannot have begun when it seems to. An hour's error moves the conductivity by 3 %."""
    hours, fluid_c = heating.hours, heating.fluid_c
    rise_k = fluid_c - test.temperature_c
    whole_k = float(np.abs(rise_k).max())
    if hours[0] < 0.25 and (later := int(np.searchsorted(hours, 0.5 - 1e-9))) < hours.size:
        moved_k = abs(fluid_c[later] - fluid_c[0])
        if moved_k < 0.03 * np.ptp(fluid_c) and abs(rise_k[later]) < 0.2 * whole_k:
            return "the fluid stays at the ground's temperature for the first half hour of heating"
    if not heating.is_start_assumed:
        return None
    if hours[0] > min(100, 3 * (hours[-1] - hours[0])):
        return f"the log's clock begins at {hours[0]:,.0f} h, so it hardly counts from the start of heating"
    if hours[0] >= 0.25 and abs(rise_k[0]) < (0.15 if hours[0] < 1 else 0.3) * whole_k:
        return (
            f"the first row, at {hours[0]:.2f} h, has the fluid at {fluid_c[0]:.1f} °C and so near "
            f"the ground's {test.temperature_c:g} °C that the heating cannot have begun at 0 h"
        )
    jump_k = abs(np.interp(1.1 * hours[0], hours, fluid_c) - fluid_c[0])
    if hours[0] >= 0.25 and jump_k > max(0.5, 3.5 * log(1.1) * abs(line.slope_k)):
        return f"the fluid leaps in the first rows, at {hours[0]:.2f} h, as if the heating began there"
    if hours[0] < 0.5 and 0.1 <= line.conductivity_w_mk <= 20:
        # Even a borehole without heat capacity starts where the line is at 0.45 r²/α.
        oldest = max(1, 0.75 * radius_hours(test, line.conductivity_w_mk)) + hours[0]
        if (fluid_c[0] - line.intercept_c) / line.slope_k > log(oldest):
            return (
                f"the fluid is already at {fluid_c[0]:.1f} °C in the first row, so the heating began earlier"
            )
    return None


def warnings(test: ResponseTest, heating: Heating, line: Line, drift_percent: float) -> Iterator[str]:
    yield from _of_power(test, heating, line)
    yield from _of_window(test, heating, line, drift_percent)
    yield from _of_start(test, heating)
    yield from _of_values(test, line)


def _of_power(test: ResponseTest, heating: Heating, line: Line) -> Iterator[str]:
    hours = heating.hours[: line.rows.stop]
    swing = 100 * np.abs(heating.injection_w[line.rows] / line.injection_w - 1)
    deviation = float(np.sqrt(np.mean(swing**2)))
    outages = [outage for outage in heating.outages if outage[0] < hours[-1]]
    superposed = with_logged_power(test, heating, line)
    faults = []
    if outages:
        more = f", the first of {len(outages)} outages" * (len(outages) > 1)
        faults.append(f"it is off from {outages[0][0]:.1f} to {outages[0][1]:.1f} h{more}")
    if deviation > _DEVIATION_PERCENT or swing.max() > _PEAK_PERCENT:
        faults.append(
            f"its standard deviation is {deviation:.1f} % and its largest swing {swing.max():.0f} %, "
            f"where {_DEVIATION_PERCENT} % and {_PEAK_PERCENT} % are accepted"
        )
    if not faults and abs(superposed / line.conductivity_w_mk - 1) > _BIAS_PERCENT / 100:
        faults.append("it creeps, or had another level before the window")
    if faults:
        instead = f" Allowing for the logged power gives about {superposed:.2f} W/(m·K)." * isfinite(
            superposed
        )
        yield f"The power is unsteady: {'; '.join(faults)}. The line source assumes a constant one.{instead}"
    steps = np.diff(hours)
    beside = np.maximum(np.append(steps[1:], 0), np.append(0, steps[:-1]))
    if (gaps := np.flatnonzero((steps > 1) & (steps > 1.9 * beside))).size:
        gap = gaps[np.argmax(steps[gaps])]
        yield (
            f"The log has a gap from {hours[gap]:.1f} to {hours[gap + 1]:.1f} h. The figures hold only if "
            "the heater ran on, and the clock did not jump as for summer time."
        )


def _of_window(test: ResponseTest, heating: Heating, line: Line, drift_percent: float) -> Iterator[str]:
    start, end = heating.hours[line.rows][[0, -1]]
    valid = valid_from_hours(test, line.conductivity_w_mk)
    if end < (needed := max(LEAST_HOURS, 3 * valid)):
        what = "test" if line.rows.stop == heating.hours.size else "window"
        yield f"The {what} is too short: it ends after {end:.1f} h, and this borehole needs {needed:.0f} h."
    elif end < 1.5 * start:
        yield f"The window is too short for a sure slope: it spans only {start:.1f} to {end:.1f} h."
    if start < 0.95 * valid:
        yield (
            f"The window starts at {start:.3g} h, before 5 r²/α = {valid:.1f} h, "
            "when the borehole's own filling still shapes the curve."
        )
    if drift_percent > _DRIFT_PERCENT:
        yield (
            f"The estimate keeps drifting: it rises by {drift_percent:.0f} % over the window's second half, "
            "as under groundwater flow. Conduction alone is then less than this conductivity."
        )
    elif drift_percent < -_DRIFT_PERCENT:
        yield (
            f"The estimate keeps drifting: it falls by {-drift_percent:.0f} % over the window's second half. "
            "Look for a change of power, or for weather acting on the pipes."
        )
    worst = int(np.argmax(np.abs(line.residuals_k)))
    if line.residuals_k.std() > 0.15 * abs(line.slope_k) or abs(line.residuals_k[worst]) > abs(line.slope_k):
        yield (
            f"The fluid does not follow the line: it is {line.residuals_k.std():.2f} K off (RMS), "
            f"and {abs(line.residuals_k[worst]):.1f} K at {heating.hours[line.rows][worst]:.1f} h. "
            "Look at the picture of the fit, and set start_hours or end_hours."
        )


def _of_start(test: ResponseTest, heating: Heating) -> Iterator[str]:
    if heating.earlier_hours > 0.25:
        yield (
            f"Heat worth {heating.earlier_hours:.1f} h of the test's power was passed before the start, "
            "so the ground was not undisturbed."
        )
    if heating.start_doubt_hours > 0.3:
        yield (
            f"The heater started somewhere within a step of {heating.start_doubt_hours:.1f} h; "
            "give heating_start_hours."
        )
    first_k, last_k = (
        np.abs(test.fluid_c[0] - test.temperature_c),
        np.abs(heating.fluid_c - test.temperature_c),
    )
    if heating.is_start_assumed and test.seconds[0] == 0 and first_k > last_k.max() / 4:
        yield (
            f"The first row is taken as the start of heating, but its fluid is already {first_k:.1f} K "
            "from the ground's. If the heater started earlier, give a negative heating_start_hours."
        )
    if heating.circulated_c is not None and abs(heating.circulated_c - test.temperature_c) > 0.5:
        yield (
            f"Before the heating the fluid is at {heating.circulated_c:.1f} °C, and temperature_c is "
            f"{test.temperature_c:g}. The resistance rests on that value."
        )


def _of_values(test: ResponseTest, line: Line) -> Iterator[str]:
    if test.diameter_m < 0.085:
        yield f"diameter_m is {test.diameter_m:g}, narrow for a borehole. If that is the radius, double it."
    if not 1e6 <= test.heat_capacity_j_m3k <= 4.5e6:
        yield f"heat_capacity_j_m3k is {test.heat_capacity_j_m3k:.3g}; ground has 1e6 to 4.5e6 J/(m³·K)."
    if not 0.9 <= line.conductivity_w_mk <= 6:
        yield (
            f"A conductivity of {line.conductivity_w_mk:.2f} W/(m·K) is rare. "
            "Check that length_m is in metres, and the units of power and temperature."
        )
    if not 0.03 <= line.resistance_mk_w <= 0.3:
        yield (
            f"A resistance of {line.resistance_mk_w:.3f} m·K/W is rare. "
            "Check temperature_c, diameter_m, and the units of time and temperature."
        )
