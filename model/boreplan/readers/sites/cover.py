"""The land that excluded shapes cover, on the plane in metres. When in doubt, the larger area."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, filterfalse
from typing import Any, Literal

import numpy as np
import shapely

from boreplan.case.frozen import Array
from boreplan.readers.sites.footprints import Footprint
from boreplan.readers.sites.linework import Tangle, linework
from boreplan.readers.sites.outlines import area, filled, patches, stroke
from boreplan.readers.sites.rooms import cut_corner, rooms_within, yards_within
from boreplan.readers.sites.walls import (
    DOOR_M,
    HAIR_M,
    groups,
    is_flat,
    is_pier,
    is_round,
    is_shut,
    is_wall,
    squared,
    swollen,
    uncovered,
)

STRIP_M = 1.0  # the width of a line or point whose own is not stated
MAX_LOOSE = 5000

_NEAR_M = 200.0  # what lies farther from the site is no part of a building on it
_ARC_SEGMENTS = 16  # in a quarter circle

Guess = Literal["crossed", "open", "strip", "room", "corner", "yard"]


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
    plain = [each for each in footprints if not each.width_m and each.enclosed is not False]
    solids, found, loose = _drawn(plain)
    loose = [shape for shape in loose if shape.length or not only_enclosed]
    chains = [shape for shape in loose if shape.length]
    rooms = _rooms(loose, [*solids, *_shapes(found)])
    if not only_enclosed:
        found += [_around(group) for group in groups(chains, [*map(_reach, chains)])]
        dots = [shape for shape in loose if not shape.length]
        found += [Patch(disc, "strip") for disc in _widened(dots, STRIP_M)]
    found += [Patch(room, "room") for room in uncovered(rooms, _shapes(found))]
    if not only_enclosed:
        lone = [stroke(each.areas[0][0]) for each in plain if each.was_closed and each.areas]
        corners = [cut_corner(line) for line in [*lone, *chains] if not _is_bend(line, land)]
        corners = uncovered([shape for shape in corners if shape.area], [*solids, *_shapes(found)])
        found += [Patch(corner, "corner") for corner in corners]
    stated = [each for each in footprints if each.width_m or each.enclosed is False]
    for keys in dict.fromkeys((each.width_m, each.enclosed) for each in stated):
        found += _as_stated([each for each in stated if (each.width_m, each.enclosed) == keys], *keys)
    shapely.prepare(land)
    return [patch for patch in found if land.intersects(patch.shape)]


def yards(footprints: Sequence[Footprint], found: list[Patch], land: Any) -> list[Any]:
    """Land amid closed shapes, which may be buildings around a yard or the parts of one around a hall."""
    outlines = [(each, area([ring])) for each in footprints for ring in each.outlines]
    outlines = [(each, shape) for each, shape in outlines if land.dwithin(shape, _NEAR_M / 4)]
    # Trees make no hall, and what is marked as a building is a whole one.
    parts = [
        part
        for each, shape in outlines
        if each.enclosed or (each.enclosed is None and not each.feature.is_building)
        for part in patches(shape)
        if not is_round(part)
    ]
    return yards_within(parts, [*(p for _, shape in outlines for p in patches(shape)), *_shapes(found)])


def _shapes(found: list[Patch]) -> list[Any]:
    return [patch.shape for patch in found]


def _is_bend(line: Any, land: Any) -> bool:
    """Two legs that leave the site are a pipe, and not half of a building."""
    return len(line.coords) == 3 and not land.covers(line.boundary)


def _drawn(footprints: list[Footprint]) -> tuple[list[Any], list[Patch], list[Any]]:
    """Sound outlines, the other land that is closed in, and the lines and points that are left."""
    solids, found, lines = _areas(footprints)
    closed, loose = _closed(lines, [*solids, *_shapes(found)])
    return solids, [*found, *closed], loose


def _rooms(loose: list[Any], barred: list[Any]) -> list[Any]:
    is_thin = np.array([*map(is_pier, barred)], bool)
    thin = uncovered([*compress(barred, is_thin)], [*compress(barred, ~is_thin)])
    walls, piers = [*filter(is_wall, thin)], [*filterfalse(is_wall, thin)]
    _check_count(len(loose) + len(walls))
    walls += [
        line.buffer(HAIR_M / 4, cap_style="square", join_style="mitre") for line in loose if line.length
    ]
    return rooms_within(walls, piers, barred)


def _as_stated(footprints: list[Footprint], width_m: float | None, enclosed: bool | None) -> list[Patch]:
    """Lines with a width are strips. But a layer of pipes may hold a building too, so its rooms stay."""
    solids, found, loose = _drawn(footprints)
    _check_count(len(loose) + len(solids) * bool(width_m))
    if not width_m:
        return [*found, *(Patch(strip, "strip") for strip in _widened(loose, STRIP_M))]
    lines = _areas(footprints)[2]
    strips = filled(_widened([*map(stroke, lines), *shapely.boundary(solids)], width_m))
    rooms = [] if enclosed is False else _rooms(loose, [*solids, *_shapes(found)])
    if enclosed:
        rooms += [line.convex_hull for line in loose if line.convex_hull.area]
    rooms = [Patch(room, "room") for room in uncovered(rooms, strips)]
    return [*(p for p in found if p.guess or uncovered([p.shape], strips)), *map(Patch, strips), *rooms]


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
                found.append(Patch(_inside(ring), None if _mended(ring) else "crossed"))
    return solids, [*found, *map(Patch, _welded(uncovered(fills, solids)))], lines


def _closed(lines: list[Array], barred: list[Any]) -> tuple[list[Patch], list[Any]]:
    """The land that lines enclose, and the lines that are left."""
    if not uncovered([*map(stroke, lines)], barred):
        return [], []
    work = linework(lines, HAIR_M / 10)
    # A closed line may be as flat as a wall, too.
    inside = [*map(_inside, work.rings)]
    flat = [stroke(ring) for ring, shape in zip(work.rings, inside, strict=True) if not shape.area]
    closed = filled(uncovered(inside, barred))
    # A line that is only partly in a ring stays whole, since it may be the outline of more than that ring.
    left = uncovered([*map(stroke, work.pieces), *flat], [*barred, *closed])
    chains = shapely.line_merge(shapely.MultiLineString([shape for shape in left if shape.length]))
    return [*map(Patch, closed)], [*shapely.get_parts(chains), *(shape for shape in left if not shape.length)]


def _welded(faces: list[Any]) -> list[Any]:
    """Faces that miss one another by a rounding error would leave cracks of land between them."""
    joined = filled(faces)
    grown = filled(swollen(shape, HAIR_M / 10) for shape in joined)
    welded = filled(swollen(shape, -HAIR_M / 10) for shape in grown)
    return welded if sum(shapely.length(welded)) < sum(shapely.length(joined)) - HAIR_M else joined


def _inside(ring: Array) -> Any:
    return shapely.Polygon(ring) if is_sound(ring) else _mended(ring) or stroke(ring).convex_hull


def _mended(ring: Array) -> Any:
    """Its area if it crosses itself only by a rounding error, as where an arc meets a line; or None."""
    main = max(filled([area([ring])]), key=lambda part: part.area, default=None)
    return main if main and main.exterior.buffer(HAIR_M).covers(stroke(ring)) else None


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
