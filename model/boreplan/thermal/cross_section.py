"""Conductances and friction from pipe, grout and flow, by pygfunction's multipoles and correlations."""

from dataclasses import dataclass
from math import log, pi
from typing import Any

import numpy as np
from pygfunction import pipes
from scipy.spatial.distance import cdist

from boreplan.case import Borehole
from boreplan.case.frozen import Array
from boreplan.thermal.borehole import ScaledBorehole
from boreplan.thermal.coolant import Coolant
from boreplan.thermal.multipole_table import tabulated

_MULTIPOLE_ORDER = 2


@dataclass(frozen=True)
class Channels:
    """One path through a borehole, in the order of flow; parallel legs count as one channel."""

    conductances_w_mk: Array
    reynolds: float
    pressure_drop_pa_m: float  # per metre of borehole
    film_mk_w: float  # from the fluid to one leg, or to the outer coaxial pipe


def channels(borehole: Borehole, fluid: Coolant, flow_kg_s: float, soil_conductivity_w_mk: float) -> Channels:
    if borehole.pipe_type == "coaxial":
        return _coaxial(borehole, fluid, flow_kg_s)
    return _u_tubes(borehole, fluid, flow_kg_s, soil_conductivity_w_mk)


# `Borehole` has checked that the geometry of its pipe type is complete, which its types cannot say.
def _u_tubes(borehole: Any, fluid: Coolant, flow_kg_s: float, soil_conductivity_w_mk: float) -> Channels:
    inner, outer = borehole.pipe_inner_diameter_m / 2, borehole.pipe_outer_diameter_m / 2
    parallel = borehole.pipe_type == "double_u_parallel"
    flow = flow_kg_s / 2 if parallel else flow_kg_s
    film = pipes.convective_heat_transfer_coefficient_circular_pipe(flow, inner, *_transport(borehole, fluid))
    film_mk_w = 1 / (2 * pi * inner * film)
    to_pipe = film_mk_w + _ring(inner, outer, borehole.pipe_conductivity_w_mk)

    # In the order of flow. Where each U joins opposite legs, the two downward legs are neighbours.
    axis = borehole.pipe_spacing_m / 2
    west, east, south, north = (-axis, 0.0), (axis, 0.0), (0.0, -axis), (0.0, axis)
    legs = [west, east]
    if borehole.pipe_type != "single_u":
        legs = (
            [west, east, south, north]
            if borehole.double_u_inlets == "adjacent"
            else [west, south, east, north]
        )
    section = tuple(legs), outer, borehole.diameter_m / 2
    materials = borehole.grout_conductivity_w_mk, soil_conductivity_w_mk, to_pipe
    if isinstance(borehole, ScaledBorehole):
        first = tabulated(_multipole, section, *materials)
    else:
        first = _multipole(*section, *materials)
    # The legs are symmetric, so any two act on each other as the first does on one that lies as far away.
    apart = cdist(legs, legs)
    resistances = first[np.abs(apart[:, :, None] - apart[0]).argmin(axis=2)]
    conductances = np.linalg.inv(resistances)
    if parallel:
        conductances = conductances.reshape(2, 2, 2, 2).sum(axis=(0, 2))
    reynolds, drop = friction(fluid, flow, pi * inner**2, 2 * inner, borehole.pipe_roughness_m)
    return Channels((conductances + conductances.T) / 2, reynolds, drop * len(conductances), film_mk_w)


def _multipole(
    legs: Any, outer_m: float, radius_m: float, grout_w_mk: float, soil_w_mk: float, pipe_mk_w: float
) -> Array:
    """Each leg's temperature over the wall's, for a watt per metre in the first."""
    grout, ones = (radius_m, soil_w_mk, grout_w_mk), np.ones(len(legs))
    # Not `thermal_resistances`, whose global cache answers for inputs that are merely close.
    return pipes.multipole(
        list(legs), outer_m * ones, *grout, pipe_mk_w * ones, 0.0, np.eye(len(legs))[0], _MULTIPOLE_ORDER
    )[0]


def _coaxial(borehole: Any, fluid: Coolant, flow_kg_s: float) -> Channels:
    core, core_wall = borehole.centre_pipe_inner_diameter_m / 2, borehole.centre_pipe_outer_diameter_m / 2
    shell, shell_wall = borehole.pipe_inner_diameter_m / 2, borehole.pipe_outer_diameter_m / 2
    transport = _transport(borehole, fluid)
    core_film = pipes.convective_heat_transfer_coefficient_circular_pipe(flow_kg_s, core, *transport)
    inner_film, outer_film = pipes.convective_heat_transfer_coefficient_concentric_annulus(
        flow_kg_s, core_wall, shell, *transport
    )
    across = 1 / (
        1 / (2 * pi * core * core_film)
        + _ring(core, core_wall, borehole.centre_pipe_conductivity_w_mk)
        + 1 / (2 * pi * core_wall * inner_film)
    )
    film_mk_w = 1 / (2 * pi * shell * outer_film)
    outward = 1 / (
        film_mk_w
        + _ring(shell, shell_wall, borehole.pipe_conductivity_w_mk)
        + _ring(shell_wall, borehole.diameter_m / 2, borehole.grout_conductivity_w_mk)
    )
    ratio, roughness = core_wall / shell, borehole.pipe_roughness_m
    shape = (1 - ratio) ** 2 / (1 + ratio**2 + (1 - ratio**2) / log(ratio))  # laminar friction over a pipe's
    area, gap = pi * (shell**2 - core_wall**2), 2 * (shell - core_wall)
    reynolds, annulus_drop = friction(fluid, flow_kg_s, area, gap, roughness, shape)
    _, core_drop = friction(fluid, flow_kg_s, pi * core**2, 2 * core, roughness)
    conductances = np.array([[outward + across, -across], [-across, across]])
    return Channels(conductances, reynolds, annulus_drop + core_drop, film_mk_w)


def _transport(borehole: Borehole, fluid: Coolant) -> tuple[float, ...]:
    properties = (
        fluid.viscosity_pa_s,
        fluid.density_kg_m3,
        fluid.conductivity_w_mk,
        fluid.specific_heat_j_kgk,
    )
    return (*properties, borehole.pipe_roughness_m)


def _ring(inner_m: float, outer_m: float, conductivity_w_mk: float) -> float:
    return log(outer_m / inner_m) / (2 * pi * conductivity_w_mk)


def friction(
    fluid: Coolant, flow_kg_s: float, area_m2: float, diameter_m: float, roughness_m: float, shape: float = 1
) -> tuple[float, float]:
    """Reynolds number and pressure drop per metre, by Darcy and Weisbach."""
    reynolds = flow_kg_s * diameter_m / (area_m2 * fluid.viscosity_pa_s)
    round_pipe_flow = reynolds / shape * fluid.viscosity_pa_s * pi * diameter_m / 4
    factor = pipes.fluid_friction_factor_circular_pipe(
        round_pipe_flow, diameter_m / 2, fluid.viscosity_pa_s, fluid.density_kg_m3, roughness_m
    )
    return reynolds, float(factor / diameter_m * (flow_kg_s / area_m2) ** 2 / (2 * fluid.density_kg_m3))
