"""Walls, and the rooms that they shut in although they have openings. Shapes are in metres."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely.affinity import translate

from boreplan.readers.sites.linework import pairs
from boreplan.readers.sites.outlines import filled, patches

HAIR_M = 0.01  # shapes this near touch, and an area this thin is a line
DOOR_M = 6.0  # the widest opening in a short one; in a long one, a quarter of its length

_WALL_M = 1.5  # the thickest wall
_SHUT = 0.8  # the least share of a room's outline that is not openings
_ROOM_M = 1.0  # the narrowest


def is_flat(shape: Any) -> bool:
    """As an upright face is, seen from above."""
    return bool(shape.area <= HAIR_M / 2 * shape.length)


def is_slender(shape: Any) -> bool:
    return bool(20 * shape.area < shape.length**2)


def is_wall(shape: Any) -> bool:
    if not is_slender(shape) or shape.area > _WALL_M * shape.length or shapely.get_num_interior_rings(shape):
        return False
    return bool(shape.buffer(-_WALL_M / 2).is_empty)


def rooms_within(walls: list[Any], barred: list[Any], most_open_m: float = np.inf) -> Iterator[Any]:
    """The land that walls shut in but for their doors, alone or against other buildings."""
    tree = shapely.STRtree(barred)
    for group in groups(walls, np.maximum(DOOR_M, shapely.length(walls) / 8)):
        hull = group.convex_hull
        nearby = [barred[place] for place in tree.query(hull, "dwithin", HAIR_M)]
        built = shapely.union_all([group, *nearby])
        whole = shapely.union_all(filled([hull, built]))
        # The margin keeps slivers along the walls' outer faces from joining a room.
        pockets = patches(whole.difference(swollen(built, HAIR_M)))
        if not (pockets := [pocket for pocket in pockets if not pocket.buffer(-_ROOM_M / 2).is_empty]):
            continue
        sides = [shapely.STRtree(patches(swollen(each, 3 * HAIR_M))) for each in (built, group)]
        for outline in shapely.get_exterior_ring(pockets):
            shut, walled = (_share_along(outline, each) for each in sides)
            if shut > _SHUT and walled > 1 - _SHUT and (1 - shut) * outline.length < most_open_m:
                room = swollen(shapely.Polygon(outline), 3 * HAIR_M)
                yield from map(squared, patches(room.intersection(whole)))


def is_shut(hull: Any, lines: Any) -> bool:
    """Whether the lines run along most of their hull, as the walls of a building do."""
    return bool(hull.exterior.intersection(lines.buffer(_WALL_M, quad_segs=1)).length >= _SHUT * hull.length)


def _share_along(outline: Any, sides: Any) -> float:
    near = sides.geometries[sides.query(outline, "intersects")]
    return float(shapely.length(shapely.intersection(near, outline)).sum() / outline.length)


def squared(room: Any) -> Any:
    """A hull cuts off the corners at which walls do not meet."""
    corner = shapely.get_coordinates(room)[0]  # GEOS loses digits far from the origin
    box = translate(translate(room, *-corner).oriented_envelope, *corner)
    return box if box.area < 1.05 * room.area else room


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


def swollen(shape: Any, metres: float) -> Any:
    # Part by part, since one buffer of many parts costs the square of their number.
    return shapely.union_all(shapely.buffer(patches(shape), metres, join_style="mitre"))
