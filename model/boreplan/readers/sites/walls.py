"""Telling walls from other shapes, and joining them. Shapes are in metres."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely.affinity import translate

from boreplan.readers.sites.linework import pairs
from boreplan.readers.sites.outlines import patches

HAIR_M = 0.01  # shapes this near touch, and an area this thin is a line
DOOR_M = 6.0  # the widest opening in a short one; in a long one, a quarter of its length
WALL_M = 1.5  # the thickest wall

_PIER_M = 2.5  # the thickest shape that is no building by itself
_SHUT = 0.8  # the least share of a hull that lines run along if they are plainly walls


def is_flat(shape: Any) -> bool:
    """As an upright face is, seen from above."""
    return bool(shape.area <= HAIR_M / 2 * shape.length)


def is_slender(shape: Any) -> bool:
    return bool(20 * shape.area < shape.length**2)


def is_wall(shape: Any) -> bool:
    if not is_slender(shape) or shape.area > WALL_M * shape.length or shapely.get_num_interior_rings(shape):
        return False
    return bool(shape.buffer(-WALL_M / 2).is_empty)


def is_round(shape: Any) -> bool:
    """As a tree or a pond is."""
    return bool(4 * np.pi * shape.area > 0.9 * shape.length**2)


def is_pier(shape: Any) -> bool:
    """As a stub of wall between two windows is, or a very thick wall."""
    if shape.area > _PIER_M * shape.length or is_round(shape) or shapely.get_num_interior_rings(shape):
        return False
    return bool(shape.buffer(-_PIER_M / 2).is_empty)


def is_shut(hull: Any, lines: Any) -> bool:
    """Whether the lines run along most of their hull, as the walls of a building do."""
    return bool(hull.exterior.intersection(lines.buffer(WALL_M, quad_segs=1)).length >= _SHUT * hull.length)


def squared(room: Any) -> Any:
    """A hull cuts off the corners at which walls do not meet."""
    box = box_around(room)
    return box if box.area < 1.05 * room.area else room


def box_around(shape: Any) -> Any:
    corner = shapely.get_coordinates(shape)[0]  # GEOS loses digits far from the origin
    return translate(translate(shape, *-corner).oriented_envelope, *corner)


def groups(shapes: list[Any], reach: Any) -> Iterator[Any]:
    """The shapes that lie within reach of one another, joined."""
    if not shapes:
        return
    every = np.array(shapes)
    links = pairs(every, "dwithin", reach)
    graph = coo_array((np.ones(links.shape[1], bool), links), shape=(len(shapes),) * 2)
    labels = connected_components(graph, directed=False)[1]
    order = np.argsort(labels, kind="stable")
    for places in np.split(order, np.flatnonzero(np.diff(labels[order])) + 1):
        yield shapely.union_all(every[places])


def uncovered(shapes: Sequence[Any], barred: list[Any]) -> list[Any]:
    if not len(shapes) or not barred:
        return list(shapes)
    nearby = np.unique(shapely.STRtree(barred).query(shapely.envelope(shapes))[1])
    covered = shapely.union_all([barred[place] for place in nearby])
    covered = swollen(covered, HAIR_M)
    shapely.prepare(covered)
    return [shape for shape in shapes if not covered.covers(shape)]


def swollen(shape: Any, metres: float) -> Any:
    # Part by part, since one buffer of many parts costs the square of their number.
    return shapely.union_all(shapely.buffer(patches(shape), metres, join_style="mitre"))
