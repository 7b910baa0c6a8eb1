"""The infinite line source at late times: T = T₀ + q R + q (ln(4 α t / r²) − γ) / 4πk."""

from dataclasses import dataclass
from math import inf, log, nan, pi

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.trt import MIN_ROWS, ResponseTest
from boreplan.planning.trt.heating import Heating

_SETTLING_POINTS = 101
_POWER_STEPS = 2000


@dataclass(frozen=True)
class Line:
    rows: slice
    injection_w: float
    slope_k: float
    intercept_c: float  # at one hour
    conductivity_w_mk: float  # infinite if the fluid does not move with the power
    resistance_mk_w: float
    residuals_k: Array


def radius_hours(test: ResponseTest, conductivity_w_mk: float) -> float:
    """r²/α, the time that heat takes to cross the borehole's radius in the ground."""
    return (test.diameter_m / 2) ** 2 * test.heat_capacity_j_m3k / conductivity_w_mk / 3600


def valid_from_hours(test: ResponseTest, conductivity_w_mk: float) -> float:
    """From here on the logarithm is within 2 % of the line source, and its slope within 5 %."""
    return 5 * radius_hours(test, conductivity_w_mk)


def fit_line(test: ResponseTest, heating: Heating, rows: slice, less_k: Array | float = 0) -> Line:
    """Least squares in ln t, with every row alike, as a spreadsheet's trend line has it."""
    x, fluid_c = np.log(heating.hours[rows]), heating.fluid_c[rows] - less_k
    offsets = x - x.mean()
    slope = float(offsets @ (fluid_c - fluid_c.mean()) / max(offsets @ offsets, 1e-300))
    intercept = float(fluid_c.mean() - slope * x.mean())
    power_w = float(heating.injection_w[rows].mean())
    per_metre, conductivity, resistance = power_w / test.length_m, inf, nan
    if slope * per_metre > 1e-12:
        conductivity = per_metre / (4 * pi * slope)
        ground_k = slope * (log(4 / radius_hours(test, conductivity)) - np.euler_gamma)
        resistance = (intercept - test.temperature_c - ground_k) / per_metre
    return Line(rows, power_w, slope, intercept, conductivity, resistance, fluid_c - intercept - slope * x)


def settling(test: ResponseTest, heating: Heating, line: Line) -> tuple[Array, Array, float]:
    """Ends of the window, the conductivity up to each, and its change in % since the window's middle."""
    first, stop = line.rows.start, line.rows.stop
    marks = np.linspace(heating.hours[first], heating.hours[stop - 1], _SETTLING_POINTS)
    stops = np.searchsorted(heating.hours, marks, side="right").clip(first + MIN_ROWS // 2, stop)
    estimate = {
        each: fit_line(test, heating, slice(first, each)).conductivity_w_mk for each in stops.tolist()
    }
    drift = 100 * (1 - min(estimate[stops[stops.size // 2]], 100) / line.conductivity_w_mk)
    shown = [each for each in dict.fromkeys(stops[5:].tolist()) if estimate[each] < 100]
    return heating.hours[np.array(shown) - 1], np.array([estimate[each] for each in shown]), drift


def with_logged_power(test: ResponseTest, heating: Heating, line: Line) -> float:
    """The conductivity once the line source's answer to the power's swings is taken off the fluid."""
    from scipy.special import exp1

    hours, swing = heating.hours, (heating.injection_w - line.injection_w) / test.length_m
    edges = np.linspace(0, hours[line.rows][-1], _POWER_STEPS + 1)
    heat = np.concatenate([[0], np.cumsum(swing * np.diff(hours, prepend=0))])
    steps = np.diff(np.diff(np.interp(edges, np.concatenate([[0], hours]), heat)) / edges[1], prepend=0)
    for _ in range(8):
        conductivity = line.conductivity_w_mk
        if not 0.1 <= conductivity <= 20:
            return nan
        response = exp1(radius_hours(test, conductivity) / (4 * edges[1:])) / (4 * pi * conductivity)
        wall_k = np.interp(hours[line.rows], edges[1:], np.convolve(steps, response)[:_POWER_STEPS])
        line = fit_line(test, heating, line.rows, wall_k + swing[line.rows] * line.resistance_mk_w)
    return line.conductivity_w_mk
