"""The land that walls and other shapes shut in although they have openings. Shapes are in metres."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from boreplan.readers.sites.outlines import filled, patches
from boreplan.readers.sites.walls import (
    DOOR_M,
    HAIR_M,
    WALL_M,
    box_around,
    groups,
    squared,
    swollen,
    uncovered,
)

_SHUT = 0.4  # the least share of a room's outline that is not openings
_RINGED = 0.7  # the same of a yard, since houses stand around any garden
_WALLED = 0.2  # the least share that is walls, and not other buildings
_ROOM_M = 1.0  # the narrowest
_NOTCH_M2 = 12.0  # the most that a door takes out of a corner
_REACH_M = DOOR_M / 2 + 5 * HAIR_M
_GATE_M = 25.0  # the widest opening that is as long as the wall beside it


def rooms_within(walls: list[Any], piers: list[Any], barred: list[Any]) -> list[Any]:
    """Behind windows and doors first, so that a pipe nearby adds nothing; then behind gates and open fronts.
    `piers` are too stout to be walls by themselves, and count only in a ring."""
    tree, rings = shapely.STRtree(barred), _wrapped([*walls, *piers], only_rings=False)
    rooms = [room for group, wrap in rings for room in _pockets(group, wrap, tree, _SHUT)]
    # The walls of those rooms have been explained.
    walls = uncovered(walls, [swollen(room, WALL_M) for room in rooms])
    tree, lengths = shapely.STRtree([*barred, *rooms]), shapely.length(walls) / 2
    for group in groups(walls, np.maximum(lengths.clip(DOOR_M, _GATE_M), lengths / 4)):
        rooms += _pockets(group, group.convex_hull, tree, _SHUT)
    return rooms


def yards_within(shapes: list[Any], barred: list[Any]) -> list[Any]:
    """The land that separate shapes of any thickness ring, with no more than doors between them."""
    tree, rings = shapely.STRtree(barred), _wrapped(shapes, only_rings=True)
    return uncovered([yard for group, wrap in rings for yard in _pockets(group, wrap, tree, _RINGED)], barred)


def _wrapped(shapes: list[Any], only_rings: bool) -> Iterator[tuple[Any, Any]]:
    """Shapes that are no more than a door apart, and the whole that they cover once the doors are shut."""
    tree = shapely.STRtree(shapes)
    for grown in patches(shapely.union_all(shapely.buffer(shapes, _REACH_M, join_style="mitre"))):
        group = shapely.union_all(tree.geometries[tree.query(grown, "intersects")])
        if grown.interiors or not only_rings:
            yield group, _shrunk(grown, group)
        elif any(part.interiors for part in patches(group)):  # a small yard, which the growing filled
            yield group, shapely.union_all(filled([group]))


def _shrunk(grown: Any, group: Any) -> Any:
    shrunk, box = swollen(shapely.Polygon(grown.exterior), -_REACH_M), box_around(group)
    if box.area > 1.2 * group.convex_hull.area:
        # Mitres fray along a curve.
        rounded = filled(shapely.buffer(patches(group), _REACH_M, quad_segs=4))
        return shapely.union_all([shrunk, *shapely.buffer(rounded, -_REACH_M)]).intersection(
            group.convex_hull
        )
    outside = patches(box.difference(swollen(shrunk, HAIR_M)))
    notches = [swollen(notch, 2 * HAIR_M) for notch in outside if notch.area < _NOTCH_M2]
    return shapely.union_all([shrunk, *notches]).intersection(box)


def _pockets(group: Any, wrap: Any, barred: Any, least_shut: float) -> list[Any]:
    """The land within the wrap that the group shuts in, alone or against other buildings."""
    if wrap.area < group.area + _ROOM_M**2:
        return []
    built = shapely.union_all([group, *barred.geometries[barred.query(wrap, "dwithin", HAIR_M)]])
    whole = shapely.union_all(filled([wrap, built]))
    # The margin keeps slivers along the walls' outer faces from joining a room.
    pockets = patches(whole.difference(swollen(built, HAIR_M)))
    if not (pockets := [pocket for pocket in pockets if not pocket.buffer(-_ROOM_M / 2).is_empty]):
        return []
    sides = [shapely.STRtree(patches(swollen(each, 3 * HAIR_M))) for each in (built, group)]
    rooms: list[Any] = []
    for outline in shapely.get_exterior_ring(pockets):
        shut, walled = (_along(outline, each) for each in sides)
        # The way around a post is no length of wall.
        smooth = swollen(swollen(shapely.Polygon(outline), WALL_M), -WALL_M)
        is_shut = outline.length - np.abs(shut).sum() < (1 - least_shut) * smooth.length
        if is_shut and np.abs(walled).sum() > _WALLED * outline.length and _has_three_sides(shut):
            room = swollen(shapely.Polygon(outline), 3 * HAIR_M)
            rooms += map(squared, patches(room.intersection(whole)))
    return rooms


def _along(outline: Any, sides: Any) -> Any:
    """The steps of the outline that run along the sides, as complex numbers."""
    corners = shapely.get_coordinates(outline)
    edges = shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1))
    edge, side = sides.query(edges, "intersects")
    lengths = shapely.length(shapely.intersection(edges[edge], sides.geometries[side]))
    return lengths * np.exp(1j * np.angle(np.diff(corners, axis=0)[edge] @ [1, 1j]))


def _has_three_sides(steps: Any) -> bool:
    """Parallel pipes and a bend have only two. The ends of the walls themselves make no side."""
    steps = steps[np.abs(steps) > _ROOM_M / 2] if np.abs(steps).max() > DOOR_M else steps
    for _ in range(2):
        if len(steps):
            steps = steps[np.abs(np.angle(steps / steps[np.abs(steps).argmax()])) > np.pi / 4]
    return bool(np.abs(steps).sum() > _ROOM_M)


def cut_corner(line: Any) -> Any:
    """What a right-angled outline loses if its ends are joined by a slanting line; often nothing."""
    corners = shapely.get_coordinates(line) @ [1, 1j]
    steps = np.diff(corners)
    axis = np.exp(1j * np.angle(steps[np.abs(steps).argmax()]))
    is_square = np.abs(np.angle((steps / axis) ** 4)) < np.radians(4 * 3)
    gap = (corners[-1] - corners[0]) / axis
    inside = shapely.Polygon(line.coords) if len(corners) > 2 else shapely.Polygon()
    is_slanting = min(abs(gap.real), abs(gap.imag)) > max(_ROOM_M / 2, 0.05 * abs(gap))
    if not (is_slanting and inside.area and inside.is_valid):
        return shapely.Polygon()
    if np.abs(steps[is_square]).sum() < 0.8 * line.length:
        return shapely.Polygon()
    tips = corners[0] + axis * np.array([gap.real, 1j * gap.imag])
    both = [shapely.Polygon([line.coords[0], (tip.real, tip.imag), line.coords[-1]]) for tip in tips]
    return min(both, key=lambda corner: corner.intersection(inside).area)
