"""The borehole's heat capacity as a design may count on it: by the hour, and on the safe side."""

from functools import lru_cache

import numpy as np
from scipy.interpolate import make_interp_spline

from boreplan.case.frozen import Array
from boreplan.thermal.borefield import Borefield
from boreplan.thermal.capacity import (
    LONGEST_TRANSIT_S,
    Interior,
    impedance_mk_w,
    interior,
    steady_step_mk_w,
    transit_s,
)
from boreplan.thermal.history import RAMPS, TERMS
from boreplan.thermal.lags import KNOTS_H, RATES_PER_H, STEP_TO_RAMPS, TRANSFER_TO_STEP
from boreplan.thermal.soil import Soil

# Δ falls to 0 over the last second of transit: a slope with two known ends, which a surface follows exactly.
_FADE_S = np.array([LONGEST_TRANSIT_S - 1, LONGEST_TRANSIT_S])

_KNOTS_S = 3600 * KNOTS_H
_SPLINE = make_interp_spline(np.log(KNOTS_H), np.eye(KNOTS_H.size), k=5)
# [power, knot, rate]: a step response as a series in ln t around each knot
_SERIES = np.array(
    [_SPLINE(np.log(KNOTS_H), nu=power) / by @ TRANSFER_TO_STEP.T for power, by in enumerate((1, 1, 2, 6))]
)


def slowest_transit_s(field: Borefield, length_m: float) -> float:
    """At the least flow, and whatever state the fluid is in, so that one length parts the two models."""
    fluid = field.system.fluid
    flow_kg_s = field.flow_kg_s * (fluid.min_flow_percent / 100 if fluid.spread_k else 1)
    longest_m = field.lengths_m(length_m)[1]
    return max(transit_s(field.system.borehole, each, flow_kg_s, longest_m) for each in field.peak_coolants)


def fade_m(field: Borefield) -> Array:
    """The lengths between which the steady model takes over."""
    existing_m = field.lengths_m(1)[1]
    lengths_m = _FADE_S * existing_m / slowest_transit_s(field, 1)
    return lengths_m if existing_m < lengths_m[0] else np.array([0.5, 1])


def stored(field: Borefield, soil: Soil, length_m: float) -> Array:
    """[load, term]: what Δ adds to the fluid's temperature.

    One Δ serves all hours, so it is the least gain of the fluid at either limit, and of any diameter.
    """
    coefficients = np.zeros((len(field.system.loads), TERMS))
    if (transit := slowest_transit_s(field, length_m)) >= LONGEST_TRANSIT_S:
        return coefficients
    # The outlet still rises after the load has dropped, so the fluid is taken half a transit later.
    later = np.log1p(transit / 2 / _KNOTS_S) ** np.arange(len(_SERIES))[:, None]
    rock, mean_m = alike(soil), field.lengths_m(length_m)[0]
    steps_mk_w = [
        (later * _series(interior(borehole, fluid, field.flow_kg_s, rock, mean_m), rock)).sum(axis=0)
        for fluid in set(field.peak_coolants)
        for borehole in field.boreholes
    ]
    share = np.interp(transit, _FADE_S, [1, 0])
    coefficients[0, RAMPS] = np.max(steps_mk_w, axis=0) @ STEP_TO_RAMPS * (-share / (field.count * mean_m))
    return coefficients


def alike(soil: Soil) -> Soil:
    """Equal at every length to the last digit, unless there are layers, so that the caches know it."""
    return Soil(round(soil.conductivity_w_mk, 12), round(soil.heat_capacity_j_m3k, 6), 0)


@lru_cache(maxsize=64)
def _series(inside: Interior, soil: Soil) -> Array:
    """[power, knot]: the fluid's step response around each knot, less the steady model's at the knot."""
    series = _SERIES @ impedance_mk_w(inside, soil, RATES_PER_H / 3600)
    series[0] -= steady_step_mk_w(inside, soil, _KNOTS_S)
    return series
