"""Rows of points laid over the land at an angle."""

import numpy as np
import shapely
from numpy.typing import NDArray

from boreplan.case.frozen import Array
from boreplan.inputs.land import rings
from boreplan.placement.region import Region

_FEW_NODES = 3000
_MOST_NODES = 2_000_000

Indices = NDArray[np.int64]


def angles(region: Region) -> Array:
    """Directions worth trying, within a quarter turn: those of the longest edges first."""
    outline = shapely.simplify(region.land, region.spacing_m / 50)
    edges = np.vstack([np.diff(ring, axis=0) for ring in rings(outline)])
    longest = edges[np.argsort(-np.hypot(*edges.T), kind="stable")[:8]]
    found = np.concatenate([np.arctan2(longest[:, 1], longest[:, 0]), np.radians([0, 15, 30, 45, 60, 75])])
    found %= np.pi / 2
    _, first = np.unique(found.round(4) % round(np.pi / 2, 4), return_index=True)
    return found[np.sort(first)]


def frame(region: Region, angle: float) -> tuple[Array, Array, Array]:
    """Unit axes at this angle, and the land's least and greatest coordinates along them."""
    axes = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    corners = region.hull @ axes.T
    return (
        axes,
        corners.min(axis=0) + 1e-5,
        np.maximum(corners.max(axis=0) - 1e-5, corners.min(axis=0) + 1e-5),
    )


def frames(region: Region) -> list[tuple[Array, Array, Array]]:
    return [frame(region, angle) for angle in angles(region)]


def nodes_on_land(region: Region, axes: Array, xs: Array, ys: Array, stagger_m: float = 0) -> Array:
    """The nodes that may be drilled; every other row is shifted by `stagger_m`."""
    shifts = stagger_m * (np.arange(ys.size) % 2)
    if xs.size * ys.size <= _FEW_NODES:
        rows, starts, ends = np.arange(ys.size), np.zeros(ys.size, dtype=int), np.full(ys.size, xs.size)
    else:  # on a thin or scattered site nearly all nodes lie off the land, so they are never made
        rows, lefts, rights = _stretches(region, axes, ys)
        starts, ends = np.searchsorted(xs, [lefts - shifts[rows] - 1e-9, rights - shifts[rows] + 1e-9])
    if (ends - starts).sum() > _MOST_NODES:
        return np.empty((0, 2))
    stretches, columns = _ranges(starts, ends)
    nodes = np.column_stack([xs[columns] + shifts[rows[stretches]], ys[rows[stretches]]]) @ axes
    nodes = nodes[region.contains(nodes)]
    return nodes[region.clear(nodes)]


def _stretches(region: Region, axes: Array, ys: Array) -> tuple[Indices, Array, Array]:
    """Where the rows run over land: each stretch's row, and its two ends."""
    outlines = [ring @ axes.T for ring in region.rings]
    (x, y), (next_x, next_y) = (
        np.vstack([ring[part] for ring in outlines]).T for part in (np.s_[:-1], np.s_[1:])
    )
    edges, rows = _ranges(*np.searchsorted(ys, np.sort([y, next_y], axis=0)))
    at = x[edges] + (ys[rows] - y[edges]) * (next_x - x)[edges] / (next_y - y)[edges]
    order = np.lexsort([at, rows])
    return rows[order][::2], at[order][::2], at[order][1::2]


def _ranges(starts: Indices, ends: Indices) -> tuple[Indices, Indices]:
    """Every number from each start up to its end, and which range it is of."""
    which = np.repeat(np.arange(starts.size), ends - starts)
    return which, np.arange(which.size) + (ends - np.cumsum(ends - starts))[which]
