"""Rows of points laid over the land at an angle."""

import numpy as np
import shapely

from boreplan.frozen import Array
from boreplan.inputs.land import rings
from boreplan.placement.region import Region

_MOST_NODES = 2_000_000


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
    if xs.size * ys.size > _MOST_NODES:
        return np.empty((0, 2))
    along = xs + stagger_m * (np.arange(ys.size) % 2)[:, None]
    nodes = np.column_stack([along.ravel(), np.repeat(ys, xs.size)]) @ axes
    nodes = nodes[region.contains(nodes)]
    return nodes[region.clear(nodes)]
