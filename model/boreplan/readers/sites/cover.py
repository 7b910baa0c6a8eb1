"""The land that excluded shapes cover, on the plane in metres. When in doubt, the larger area."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any, Literal

import numpy as np
import shapely

from boreplan.case.frozen import Array
from boreplan.readers.sites.footprints import Footprint
from boreplan.readers.sites.linework import Tangle, linework
from boreplan.readers.sites.outlines import area, filled, stroke
from boreplan.readers.sites.walls import (
    DOOR_M,
    HAIR_M,
    groups,
    is_flat,
    is_shut,
    is_slender,
    is_wall,
    rooms_within,
    squared,
    swollen,
)

STRIP_M = 1.0  # the width of a line or point whose own is not stated
MAX_LOOSE = 5000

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


def surroundings(land: Any) -> Array:
    return np.reshape(land.bounds, (2, 2)) + np.array([[-_NEAR_M], [_NEAR_M]])


def is_fragment(each: Footprint) -> bool:
    """Whether it has lines or walls, which may enclose land together with those of other features."""
    shapes = map(area, each.areas)
    return any(len(line) > 1 for line in each.lines) or any(is_flat(s) or is_wall(s) for s in shapes)


def patches_covered(footprints: Sequence[Footprint], land: Any, only_enclosed: bool = False) -> list[Patch]:
    """What the footprints cover of the land beyond their sound outlines. They are read together, since
    one building may be drawn as many features. `only_enclosed` passes over lines that enclose nothing."""
    near = surroundings(land)
    footprints = [each.within(near) for each in footprints]
    solids, found, lines = _areas([each for each in footprints if not each.width_m])
    closed, loose = _closed(lines, [*solids, *(patch.shape for patch in found)])
    found += closed
    barred = [*solids, *(patch.shape for patch in found)]
    loose = [shape for shape in loose if shape.length or not only_enclosed]
    chains = [shape for shape in loose if shape.length]
    walled = np.array([*map(is_wall, barred)], bool)
    walls = _uncovered([*compress(barred, walled)], [*compress(barred, ~walled)])
    _check_count(len(loose) + len(walls))
    walls += [chain.buffer(HAIR_M / 4, quad_segs=1) for chain in chains]
    rooms = list(rooms_within(walls, barred))
    if not only_enclosed:
        found += [_around(group) for group in groups(chains, [*map(_reach, chains)])]
        dots = [shape for shape in loose if not shape.length]
        found += [Patch(disc, "strip") for disc in _widened(dots, STRIP_M)]
    found += [Patch(room, "room") for room in _uncovered(rooms, [patch.shape for patch in found])]
    for width_m in dict.fromkeys(each.width_m for each in footprints if each.width_m):
        found += _of_width([each for each in footprints if each.width_m == width_m], width_m or 0)
    shapely.prepare(land)
    return [patch for patch in found if land.intersects(patch.shape)]


def _of_width(footprints: list[Footprint], width_m: float) -> list[Patch]:
    solids, found, lines = _areas(footprints)
    _check_count(len(lines) + len(solids))
    strips = filled(_widened([*map(stroke, lines), *shapely.boundary(solids)], width_m))
    # The user has called these pipes, so they shut in a room only if no more than a gate is missing.
    rooms = rooms_within([*filter(is_slender, strips)], strips, most_open_m=2 * DOOR_M)
    return [*found, *map(Patch, strips), *(Patch(room, "room") for room in rooms)]


def _check_count(count: int) -> None:
    if count > MAX_LOOSE:
        raise Tangle(
            f"has more than the limit of {MAX_LOOSE:,} points, open lines and walls near the site; "
            "export less of it"
        )


def _areas(footprints: list[Footprint]) -> tuple[list[Any], list[Patch], list[Array]]:
    """Sound outlines, the other areas that add to them, and the lines."""
    solids, fills, found, lines = [], [], [], []
    for each in footprints:
        lines += each.lines
        for place, (ring, *holes) in enumerate([*each.areas, *([fill] for fill in each.fills)]):
            shape = area([ring, *holes])
            if is_flat(shape):
                lines += [*np.stack([ring, np.roll(ring, -1, axis=0)], axis=1)]
            elif place >= len(each.areas):
                fills.append(_inside(ring))
            elif is_sound(ring):
                solids.append(shape)
            else:
                found.append(Patch(_inside(ring), "crossed"))
    return solids, [*found, *map(Patch, _welded(_uncovered(fills, solids)))], lines


def _closed(lines: list[Array], barred: list[Any]) -> tuple[list[Patch], list[Any]]:
    """The land that lines enclose, and the lines that are left."""
    if not _uncovered([*map(stroke, lines)], barred):
        return [], []
    work = linework(lines, HAIR_M / 10)
    # A closed line may be as flat as a wall, too.
    inside = [*map(_inside, work.rings)]
    flat = [stroke(ring) for ring, shape in zip(work.rings, inside, strict=True) if not shape.area]
    closed = filled(_uncovered(inside, barred))
    # A line that is only partly in a ring stays whole, since it may be the outline of more than that ring.
    left = _uncovered([*map(stroke, work.pieces), *flat], [*barred, *closed])
    chains = shapely.line_merge(shapely.MultiLineString([shape for shape in left if shape.length]))
    return [*map(Patch, closed)], [*shapely.get_parts(chains), *(shape for shape in left if not shape.length)]


def _welded(faces: list[Any]) -> list[Any]:
    """Faces that miss one another by a rounding error would leave cracks of land between them."""
    joined = filled(faces)
    grown = filled(swollen(shape, HAIR_M / 10) for shape in joined)
    welded = filled(swollen(shape, -HAIR_M / 10) for shape in grown)
    return welded if sum(shapely.length(welded)) < sum(shapely.length(joined)) - HAIR_M else joined


def _inside(ring: Array) -> Any:
    return shapely.Polygon(ring) if is_sound(ring) else stroke(ring).convex_hull


def _uncovered(shapes: Sequence[Any], barred: list[Any]) -> list[Any]:
    if not len(shapes) or not barred:
        return list(shapes)
    nearby = np.unique(shapely.STRtree(barred).query(shapely.envelope(shapes))[1])
    covered = shapely.union_all([barred[place] for place in nearby])
    covered = swollen(covered, HAIR_M)
    shapely.prepare(covered)
    return [shape for shape in shapes if not covered.covers(shape)]


def _widened(shapes: Sequence[Any], width_m: float) -> Any:
    # A buffer draws its arcs as chords, so it is drawn around the true circle.
    radius = width_m / 2 / np.cos(np.pi / (4 * _ARC_SEGMENTS))
    return shapely.buffer(shapes, radius, quad_segs=_ARC_SEGMENTS)


def _reach(line: Any) -> float:
    """The farther its ends are apart, the more of an outline is missing, and the farther off it may be."""
    return max(DOOR_M, shapely.Point(line.coords[0]).distance(shapely.Point(line.coords[-1]))) / 2


def _around(lines: Any) -> Patch:
    """Open lines may be pipes, or the walls of a building with doors. Their hull covers either."""
    hull = lines.convex_hull
    if hull.buffer(-STRIP_M / 2).is_empty:
        return Patch(_widened(hull, STRIP_M), "strip")
    return Patch(squared(hull), "room") if is_shut(hull, lines) else Patch(hull, "open")
