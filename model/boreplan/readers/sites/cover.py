"""The land that excluded shapes cover, on the plane in metres. When in doubt, the larger area."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from boreplan.frozen import Array
from boreplan.readers.sites.footprints import Footprint
from boreplan.readers.sites.linework import Tangle, linework, pairs
from boreplan.readers.sites.outlines import area, filled, patches, stroke

STRIP_M = 1.0  # the width of a line or point whose own is not stated
MAX_LOOSE = 2000

_HAIR_M = 0.01  # shapes this near touch, and an area this thin is a line
_WALL_M = 1.5  # the thickest wall
_DOOR_M = 6.0  # the widest opening in one
_SHUT = 0.8  # the least share of a room's outline that is not openings
_NEAR_M = 200.0  # what lies farther from the site is no part of a building on it
_ARC_SEGMENTS = 16  # in a quarter circle

Guess = Literal["crossed", "open", "strip", "room"]


@dataclass(frozen=True)
class Patch:
    """Land that is covered although no closed outline says so."""

    shape: Any
    guess: Guess | None = None  # what was in doubt


def is_sound(ring: Array) -> bool:
    """Whether a site can hold it as it is."""
    return len(ring) > 2 and shapely.Polygon(ring).is_valid


def patches_covered(footprints: Sequence[Footprint], land: Any, only_enclosed: bool = False) -> list[Patch]:
    """What the footprints cover of the land beyond their sound outlines. They are read together, since
    one building may be drawn as many features. `only_enclosed` passes over lines that enclose nothing."""
    near = np.reshape(land.bounds, (2, 2)) + np.array([[-_NEAR_M], [_NEAR_M]])
    footprints = [each.within(near) for each in footprints]
    solids, found, lines = _areas([each for each in footprints if not each.width_m])
    closed, loose = _closed(lines, [*solids, *(patch.shape for patch in found)])
    found += closed
    barred = [*solids, *(patch.shape for patch in found)]
    loose = _uncovered(loose, barred)
    if len(chains := [shape for shape in loose if shape.length]) > MAX_LOOSE:
        raise Tangle(f"has more than the limit of {MAX_LOOSE:,} open lines near the site; give width_m")
    walls = [*filter(_is_wall, barred), *(chain.buffer(_HAIR_M / 4, quad_segs=1) for chain in chains)]
    rooms = list(_rooms(walls, barred))
    if not only_enclosed:
        found += [_around(group) for group in _groups(chains, [*map(_reach, chains)])]
        dots = [shape for shape in loose if not shape.length]
        found += [Patch(disc, "strip") for disc in filled(_widened(dots, STRIP_M))]
    found += [Patch(room, "room") for room in _uncovered(rooms, [patch.shape for patch in found])]
    for width_m in dict.fromkeys(each.width_m for each in footprints if each.width_m):
        found += _of_width([each for each in footprints if each.width_m == width_m], width_m or 0)
    shapely.prepare(land)
    return [patch for patch in found if land.intersects(patch.shape)]


def _of_width(footprints: list[Footprint], width_m: float) -> list[Patch]:
    solids, found, lines = _areas(footprints)
    strips = filled(_widened([*map(stroke, lines), *shapely.boundary(solids)], width_m))
    # The user has called these pipes, so they shut in a room only if no more than a gate is missing.
    rooms = _rooms(strips, strips, most_open_m=2 * _DOOR_M)
    return [*found, *map(Patch, strips), *(Patch(room, "room") for room in rooms)]


def _areas(footprints: list[Footprint]) -> tuple[list[Any], list[Patch], list[Array]]:
    """Sound outlines, the other areas that add to them, and the lines."""
    solids, fills, found, lines = [], [], [], []
    for each in footprints:
        lines += each.lines
        for place, (ring, *holes) in enumerate([*each.areas, *([fill] for fill in each.fills)]):
            shape = area([ring, *holes])
            if shape.area <= _HAIR_M / 2 * shape.length:  # a wall seen from above
                lines += [*np.stack([ring, np.roll(ring, -1, axis=0)], axis=1)]
            elif place >= len(each.areas):
                fills.append(_inside(ring))
            elif is_sound(ring):
                solids.append(shape)
            else:
                found.append(Patch(_inside(ring), "crossed"))
    return solids, [*found, *map(Patch, filled(_uncovered(fills, solids)))], lines


def _closed(lines: list[Array], barred: list[Any]) -> tuple[list[Patch], list[Any]]:
    """The land that lines enclose, and the lines that are left."""
    if not _uncovered([*map(stroke, lines)], barred):
        return [], []
    work = linework(lines, _HAIR_M / 10)
    # A closed line may be as flat as a wall, too.
    inside = [*map(_inside, work.rings)]
    flat = [stroke(ring) for ring, shape in zip(work.rings, inside, strict=True) if not shape.area]
    return [*map(Patch, filled(_uncovered(inside, barred)))], [*map(stroke, work.loose), *flat]


def _inside(ring: Array) -> Any:
    return shapely.Polygon(ring) if is_sound(ring) else stroke(ring).convex_hull


def _uncovered(shapes: Sequence[Any], barred: list[Any]) -> list[Any]:
    if not len(shapes) or not barred:
        return list(shapes)
    nearby = np.unique(shapely.STRtree(barred).query(shapely.envelope(shapes))[1])
    covered = shapely.union_all([barred[place] for place in nearby]).buffer(_HAIR_M, quad_segs=2)
    shapely.prepare(covered)
    return [shape for shape in shapes if not covered.covers(shape)]


def _widened(shapes: Sequence[Any], width_m: float) -> Any:
    # A buffer draws its arcs as chords, so it is drawn around the true circle.
    radius = width_m / 2 / np.cos(np.pi / (4 * _ARC_SEGMENTS))
    return shapely.buffer(shapes, radius, quad_segs=_ARC_SEGMENTS)


def _groups(shapes: list[Any], reach: Any) -> Iterator[Any]:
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


def _reach(line: Any) -> float:
    """The farther its ends are apart, the more of an outline is missing, and the farther off it may be."""
    return max(_DOOR_M, shapely.Point(line.coords[0]).distance(shapely.Point(line.coords[-1]))) / 2


def _around(lines: Any) -> Patch:
    """Open lines may be pipes, or the walls of a building with doors. Their hull covers either."""
    hull = lines.convex_hull
    if hull.buffer(-STRIP_M / 2).is_empty:
        return Patch(_widened(hull, STRIP_M), "strip")
    along = hull.exterior.intersection(lines.buffer(_WALL_M, quad_segs=1)).length
    return Patch(hull, "room" if along > _SHUT * hull.length else "open")


def _is_wall(shape: Any) -> bool:
    is_slender = 20 * shape.area < shape.length**2 and shape.area < _WALL_M * shape.length
    return is_slender and shape.buffer(-_WALL_M / 2).is_empty and not shapely.get_num_interior_rings(shape)


def _rooms(walls: list[Any], barred: list[Any], most_open_m: float = np.inf) -> Iterator[Any]:
    """The land that walls shut in but for their doors, alone or against other buildings."""
    tree = shapely.STRtree(barred)
    for group in _groups(walls, _DOOR_M):
        hull = group.convex_hull
        nearby = [barred[place] for place in tree.query(hull, "dwithin", _HAIR_M)]
        built = shapely.union_all([group, *nearby])
        whole = shapely.union_all(filled([hull, built]))
        # The margin keeps slivers along the walls' outer faces from joining a room.
        pockets = patches(whole.difference(built.buffer(_HAIR_M, join_style="mitre")))
        if not (pockets := [pocket for pocket in pockets if not pocket.buffer(-STRIP_M / 2).is_empty]):
            continue
        sides = shapely.buffer([built, group], 3 * _HAIR_M, join_style="mitre")
        for outline in shapely.get_exterior_ring(pockets):
            shut, walled = shapely.length(shapely.intersection(sides, outline)) / outline.length
            if shut > _SHUT and walled > 1 - _SHUT and (1 - shut) * outline.length < most_open_m:
                room = shapely.Polygon(outline).buffer(3 * _HAIR_M, join_style="mitre")
                yield from patches(room.intersection(whole))
