"""The heat that a borehole's fluid, pipes and grout store, as a correction Δ to the steady model.

The legs become one pipe on the axis, in a ring of grout with the true area and resistance, and the rings
are solved exactly in the Laplace domain. After a step of q W/m into the ground, the mean fluid is warmer
than the steady model says by q Δ(t). Δ rises from −R_b to 0; walls and ground stay as they are.
"""

from dataclasses import dataclass
from math import log, pi, sqrt
from typing import Any

import numpy as np
from scipy.special import exp1, i0e, i1e, k0e, k1e

from boreplan.case import Borehole
from boreplan.case.borehole import PIPE_HEAT_CAPACITY_J_M3K
from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.thermal.borehole import ScaledBorehole, borehole_channels, borehole_exchange
from boreplan.thermal.coolant import Coolant
from boreplan.thermal.lags import stehfest_weights
from boreplan.thermal.pipes import exchange
from boreplan.thermal.soil import Soil

# With a longer transit the fluid is far from one temperature, and the model is too favourable.
LONGEST_TRANSIT_S = 900.0

_WEIGHTS = stehfest_weights(12)
_RATES = log(2) * np.arange(1, _WEIGHTS.size + 1)  # s t
_LEAST_GROUT_MK_W = 1e-4


@dataclass(frozen=True)
class Interior:
    """One metre of a borehole with U-tubes."""

    legs: int
    inner_m: float  # radii, of a leg and of the borehole
    outer_m: float
    radius_m: float
    film_mk_w: float  # of one leg
    pipe_w_mk: float
    local_mk_w: float  # R_b: from the fluid to the wall, without the heat between the legs
    fluid_j_m3k: float
    pipe_j_m3k: float
    grout_j_m3k: float

    @property
    def pipes_mk_w(self) -> float:
        """R_p: from the fluid to the outside of the legs."""
        return (self.film_mk_w + log(self.outer_m / self.inner_m) / (2 * pi * self.pipe_w_mk)) / self.legs

    @property
    def grout_mk_w(self) -> float:
        return max(self.local_mk_w - self.pipes_mk_w, _LEAST_GROUT_MK_W)

    @property
    def fluid_j_mk(self) -> float:
        return self.legs * pi * self.inner_m**2 * self.fluid_j_m3k


def capacity_step_mk_w(
    borehole: Borehole, fluid: Coolant, flow_kg_s: float, soil: Soil, length_m: float, seconds: Array
) -> Array:
    """Δ at any times above 0. It knows nothing of the transit: see `step_mk_w` and `LONGEST_TRANSIT_S`."""
    return step_mk_w(interior(borehole, fluid, flow_kg_s, soil, length_m), soil, seconds)


def transit_s(borehole: Any, fluid: Coolant, flow_kg_s: float, length_m: float) -> float:
    """How long the fluid stays in a borehole."""
    area_m2 = _legs(borehole) * pi * borehole.pipe_inner_diameter_m**2 / 4
    return area_m2 * length_m * fluid.density_kg_m3 / flow_kg_s


# `Borehole` has checked that the geometry is complete, which its types cannot say.
def interior(borehole: Any, fluid: Coolant, flow_kg_s: float, soil: Soil, length_m: float) -> Interior:
    channels = borehole_channels(borehole, fluid, flow_kg_s, soil.conductivity_w_mk)
    local_mk_w = 1 / float(channels.conductances_w_mk.sum())
    if borehole.effective_resistance_mk_w is not None or isinstance(borehole, ScaledBorehole):
        given = borehole_exchange(borehole, fluid, flow_kg_s, soil.conductivity_w_mk, length_m)
        # What the heat between the legs adds stays as the geometry has it, and acts at once.
        own = exchange(channels.conductances_w_mk, flow_kg_s * fluid.specific_heat_j_kgk, length_m)
        local_mk_w += given.effective_resistance_mk_w - own.effective_resistance_mk_w
    return Interior(
        legs=_legs(borehole),
        inner_m=borehole.pipe_inner_diameter_m / 2,
        outer_m=borehole.pipe_outer_diameter_m / 2,
        radius_m=borehole.diameter_m / 2,
        film_mk_w=channels.film_mk_w,
        pipe_w_mk=borehole.pipe_conductivity_w_mk,
        local_mk_w=local_mk_w,
        fluid_j_m3k=fluid.density_kg_m3 * fluid.specific_heat_j_kgk,
        pipe_j_m3k=borehole.pipe_heat_capacity_j_m3k or PIPE_HEAT_CAPACITY_J_M3K,
        grout_j_m3k=borehole.grout_heat_capacity_j_m3k,
    )


def check_resistance(borehole: Borehole, inside: Interior) -> None:
    """Refuses a given resistance that leaves none for the grout. A search may pass through such lengths."""
    given_mk_w, lacking_mk_w = borehole.effective_resistance_mk_w, inside.pipes_mk_w - inside.local_mk_w
    if given_mk_w is not None and lacking_mk_w >= 0:
        raise InputError(
            "borehole.effective_resistance_mk_w",
            f"is {given_mk_w:g} m·K/W, but the pipes alone have {given_mk_w + lacking_mk_w:.3g} with this "
            "fluid, flow and length, which leaves heat_capacity no grout. Check the pipes and the flow, or "
            "leave the resistance out",
        )


def step_mk_w(inside: Interior, soil: Soil, seconds: Array, ahead_s: float = 0) -> Array:
    """Δ, with the fluid as it is `ahead_s` later."""
    fluid_mk_w = impedance_mk_w(inside, soil, _RATES / (seconds[..., None] + ahead_s)) @ _WEIGHTS
    return fluid_mk_w - steady_step_mk_w(inside, soil, seconds)


def steady_step_mk_w(inside: Interior, soil: Soil, seconds: Array) -> Array:
    """What Δ is added to: R_b and the line source."""
    line = exp1(inside.radius_m**2 / (4 * soil.diffusivity_m2_s * seconds))
    return inside.pipes_mk_w + inside.grout_mk_w + line / (4 * pi * soil.conductivity_w_mk)


def impedance_mk_w(inside: Interior, soil: Soil, s: Array) -> Array:
    """Z: the fluid's temperature over the heat that it takes, built up from the ground inward."""
    x = inside.radius_m * np.sqrt(s / soil.diffusivity_m2_s)
    z = k0e(x) / (2 * pi * soil.conductivity_w_mk * x * k1e(x))
    core_m = sqrt(inside.legs) * inside.outer_m
    grout_w_mk = log(inside.radius_m / core_m) / (2 * pi * inside.grout_mk_w)
    z = _ring(z, s, core_m, inside.radius_m, grout_w_mk, inside.grout_j_m3k)
    z = _ring(inside.legs * z, s, inside.inner_m, inside.outer_m, inside.pipe_w_mk, inside.pipe_j_m3k)
    return 1 / (inside.legs / (inside.film_mk_w + z) + s * inside.fluid_j_mk)


def _ring(beyond: Array, s: Array, inner_m: float, outer_m: float, k: float, capacity_j_m3k: float) -> Array:
    """The impedance at a ring's inner face, from that `beyond` its outer one."""
    per_m = np.sqrt(s * capacity_j_m3k / k)
    a, b = inner_m * per_m, outer_m * per_m
    w = 2 * pi * k * b * beyond
    reflected = (w * k1e(b) - k0e(b)) / (i0e(b) + w * i1e(b)) * np.exp(2 * (a - b))
    return (k0e(a) + reflected * i0e(a)) / (2 * pi * k * a * (k1e(a) - reflected * i1e(a)))


def _legs(borehole: Borehole) -> int:
    return 2 if borehole.pipe_type == "single_u" else 4
