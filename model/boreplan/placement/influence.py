"""From a sized layout to its `Strain`: the curves of the hours that bind, true at that layout."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from boreplan.frozen import Array
from boreplan.gauges import State
from boreplan.inputs.land import along_outline
from boreplan.placement.curves import table_distances_m
from boreplan.placement.region import Region
from boreplan.placement.strain import FieldRows, GroundRows, Strain, soft_maximum
from boreplan.sizing.rows import Row, row_terms
from boreplan.thermal.history import CONSTANT, RAMPS
from boreplan.thermal.lags import KERNEL_TO_STEP, LAGS_H, STEP_TO_RAMPS
from boreplan.thermal.line_source import radial, vertical_at_depths, vertical_on_segments

_OUTLINE_POINTS = 200
_MOST_LEVELLED = 1500  # the heat rates cost the cube of the count at every step


@dataclass(frozen=True)
class _Curves:
    state: State
    kernels: Array  # [distance, lag]

    def __call__(self, terms: Array, vertical: Array, total_length_m: float) -> Array:
        """[hour, distance]: the change in K that one borehole causes, from its load's terms [hour, term]."""
        by_lag = terms[:, RAMPS] @ STEP_TO_RAMPS.T @ KERNEL_TO_STEP.T * vertical.ravel()
        return by_lag @ self.kernels.T / (-2 * np.pi * self.state.soil.conductivity_w_mk * total_length_m)


def strain_of(state: State, rows: list[Row], region: Region, points: Array) -> Strain:
    """`points` are the state's boreholes that move, in the region's coordinates."""
    study = state.gauges.study
    watched = list(_watched_points(state))
    still = np.vstack([region.obstacles, region.hull, *(region.local(places) for places, _, _ in watched)])
    distances_m = table_distances_m(np.hypot(*np.ptp(still, axis=0)) + region.spacing_m)
    curves = _Curves(
        state, radial(np.maximum(distances_m, state.gauges.field.radius_m), state.response.reach)
    )
    field = _field_rows(curves, [row for row in rows if not row.on_ground], region)

    # The seasons reach each distance in another month, so placement must see them all,
    # or it would only shift the peak to a month that it does not see.
    last = study.timelines[0].hours
    hours = np.array(sorted({*range(last, last - 8760, -730), *(row.hour for row in rows if row.on_ground)}))
    ground = tuple(each for group in watched for each in _ground_rows(curves, hours, region, *group))

    levelling = None
    if ground and state.gauges.field.levelled and len(points) <= _MOST_LEVELLED:
        ends = state.response.edges_m[[0, -1]]
        vertical = vertical_on_segments(ends, ends, state.response.reach).ravel()
        levelling = curves.kernels @ (vertical * np.exp(-LAGS_H / last))
    return _made_true(Strain(region.fixed, field, ground, levelling), points)


def _made_true(strain: Strain, points: Array) -> Strain:
    """From constants that hold the true values to constants that give them at these points.

    They then make up for all that the curves leave out, such as the fluid and the boreholes' own response.
    """
    groups: list[Any] = [strain.field, *strain.ground]
    field, *ground = (
        replace(group, constants=2 * group.constants - values)
        for group, values in zip(groups, strain.rows(points), strict=True)
    )
    return replace(strain, field=field, ground=tuple(ground))


def _field_rows(curves: _Curves, rows: list[Row], region: Region) -> FieldRows:
    state = curves.state
    study, count = state.gauges.study, len(state.gauges.field.positions)
    ends, reach = state.response.edges_m[[0, -1]], state.response.reach
    terms = np.array([row_terms(state.gauges, row) for row in rows])
    coefficients = np.array([state.gauge(row.gauge) for row in rows])
    signs, allowed = np.array([(row.sign, row.allowed) for row in rows]).T
    scales = signs / np.maximum(np.abs(allowed - coefficients[:, 0, CONSTANT]), 0.1)
    shares = scales[:, None] / count

    neighbours = []
    for load, (field, other) in enumerate(zip(study.neighbours, study.case.neighbours, strict=True), 1):
        vertical = vertical_on_segments(ends, other.buried_depth_m + np.array([0, other.length_m]), reach)
        theirs = curves(terms[:, load], vertical, len(field.positions) * other.length_m)
        neighbours.append((region.local(field.positions), shares * theirs))
    own = curves(terms[:, 0], vertical_on_segments(ends, ends, reach), state.response.total_length_m)
    values = (coefficients * terms).sum(axis=(1, 2))
    return FieldRows(scales * (values - allowed), 2 * shares * own, tuple(neighbours))


def _watched_points(state: State) -> Iterator[tuple[Array, Array, float]]:
    """Points of one depth, the change allowed at each, and that depth."""
    study, limits = state.gauges.study, state.gauges.study.case.limits
    if (land := study.limited_property) is not None:
        outline = along_outline(land, max(1, land.length / _OUTLINE_POINTS))
        for depth_m in sorted(set(state.outline_depths_m)):
            yield outline, np.full(len(outline), limits.max_boundary_change_k), depth_m
    depths_m = np.array([point.depth_m or state.mid_depth_m for point in limits.points])
    allowed_k = np.array([point.max_change_k for point in limits.points])
    for depth_m in np.unique(depths_m):
        yield study.limited_points()[depths_m == depth_m], allowed_k[depths_m == depth_m], depth_m


def _ground_rows(
    curves: _Curves, hours: np.ndarray, region: Region, places: Array, allowed_k: Array, depth_m: float
) -> Iterator[GroundRows]:
    state = curves.state
    terms = state.gauges.history.terms(hours)
    changes = np.einsum("plt,hlt->ph", state.ground_change(state.gauges.probes(places), depth_m), terms)
    vertical = vertical_at_depths(np.array([depth_m]), state.response.edges_m[[0, -1]], state.response.reach)
    pulls = np.ascontiguousarray(curves(terms[:, 0], vertical, state.response.total_length_m).T)
    for sign in (-1, 1):
        if (sign * changes).max() > 0.2 * np.abs(changes).max():
            scales = sign / allowed_k[:, None]
            strains = scales * changes - 1
            # A smooth maximum of many near-equal points lies above them all, which would favour this limit.
            strains -= soft_maximum([strains])[0] - strains.max()
            yield GroundRows(strains, region.local(places), scales, pulls)
