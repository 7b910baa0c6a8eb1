"""The borehole's heat capacity as a design may count on it: by the hour, and on the safe side."""

import numpy as np

from boreplan.case.frozen import Array
from boreplan.thermal.borefield import Borefield, Coolants
from boreplan.thermal.capacity import LONGEST_TRANSIT_S, interior, step_mk_w, transit_s
from boreplan.thermal.coolant import Coolant
from boreplan.thermal.lags import KNOTS_H, STEP_TO_RAMPS
from boreplan.thermal.soil import Soil

# Δ falls to 0 over the last second of transit: a slope with two known ends, which a surface follows exactly.
_FADE_S = np.array([LONGEST_TRANSIT_S - 1, LONGEST_TRANSIT_S])


def slowest_transit_s(field: Borefield, length_m: float) -> float:
    """At the least flow, and whatever state the fluid is in, so that one length parts the two models."""
    fluid = field.system.fluid
    flow_kg_s = field.flow_kg_s * (fluid.min_flow_percent / 100 if fluid.spread_k else 1)
    return max(transit_s(field.system.borehole, each, flow_kg_s, length_m) for each in field.peak_coolants)


def fade_m(field: Borefield) -> Array:
    """The lengths between which the steady model takes over; none without heat capacity."""
    return _FADE_S / slowest_transit_s(field, 1) if field.system.borehole.heat_capacity else np.empty(0)


def in_use(field: Borefield, coolants: Coolants) -> list[Coolant]:
    """The fluid's states, but for that of a direction which the load never takes."""
    load_w, (cold, warm) = field.system.loads[0].cycle_w, coolants
    if cold == warm or load_w.min() >= 0:
        return [cold]
    return [cold, warm] if load_w.max() > 0 else [warm]


def stored_ramps_mk_w(field: Borefield, coolants: Coolants, soil: Soil, length_m: float) -> Array:
    """Δ as a sum of ramps. One Δ serves both directions, so it is that of the state which gains less."""
    transit = slowest_transit_s(field, length_m)
    if not (share := np.interp(transit, _FADE_S, [1, 0])):
        return np.zeros(KNOTS_H.size)
    # The outlet still rises after the load has dropped, for half a transit.
    steps = [
        step_mk_w(
            interior(field.system.borehole, fluid, field.flow_kg_s, soil, length_m),
            soil,
            3600 * KNOTS_H,
            transit / 2,
        )
        for fluid in in_use(field, coolants)
    ]
    return share * np.max(steps, axis=0) @ STEP_TO_RAMPS
