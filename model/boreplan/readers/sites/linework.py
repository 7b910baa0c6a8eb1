"""The outlines that lines form."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from boreplan.case.frozen import Array

MAX_CROSSINGS = 100_000
MAX_OVERLAPS = 2_000_000


class Tangle(ValueError):
    """Work on shapes that all cross or contain one another grows with the square of their number."""


@dataclass(frozen=True)
class Linework:
    rings: list[Array]
    loose: list[Array]  # what is part of no ring, joined end to end
    pieces: list[Array]  # the lines that are not closed by themselves, as they were drawn
    was_open: bool = False  # the only ring is a polyline that had to be closed


def linework(lines: list[Array], tolerance: float, close_lone: bool = False) -> Linework:
    rings, pieces, stubs = [], [], []
    for line in lines:
        if np.hypot(*(line[0] - line[-1])) > tolerance:
            pieces.append(line)
        elif len(line) > 3:
            rings.append(line[:-1])
        else:  # a dot, or a line drawn there and back
            stubs.append(line)
    loose = []
    if pieces:
        _refuse_crossings(pieces)
        faces, *rest = shapely.polygonize_full(
            shapely.get_parts(shapely.union_all(_joined(pieces, tolerance)))
        )
        rings += [shapely.get_coordinates(face.exterior)[:-1] for face in faces.geoms]
        if any(rest):
            chains = shapely.line_merge(shapely.multilinestrings(shapely.get_parts(rest)))
            loose = [shapely.get_coordinates(chain) for chain in shapely.get_parts(chains)]
        if close_lone and len(pieces) == 1 and not rings and len(pieces[0]) > 2:
            return Linework(pieces, stubs, stubs, was_open=True)
    unique = {shapely.normalize(shapely.Polygon(ring)).wkb: ring for ring in rings}
    return Linework(list(unique.values()), loose + stubs, pieces + stubs)


def pairs(shapes: Any, predicate: str, distance: Any = None, most: int = MAX_OVERLAPS) -> Any:
    """The indices of the shapes that stand in that relation, as two rows."""
    tree, found, count = shapely.STRtree(shapes), [np.empty((2, 0), int)], 0
    reach = np.broadcast_to(0 if distance is None else distance, len(shapes))
    step = max(100, most // max(len(shapes), 1))
    for start in range(0, len(shapes), step):
        chunk = slice(start, start + step)
        found.append(tree.query(shapes[chunk], predicate, reach[chunk]) + np.array([[start], [0]]))
        if (count := count + found[-1].shape[1]) > most:
            raise Tangle("has more lines or outlines across one another than the limit; export less of it")
    return np.hstack(found)


def _refuse_crossings(lines: list[Array]) -> None:
    sides = np.concatenate([np.stack([line[:-1], line[1:]], axis=1) for line in lines])
    if len(sides) ** 2 > MAX_CROSSINGS:
        # Each side also meets itself and its neighbours, and may be drawn twice.
        pairs(shapely.linestrings(sides), "intersects", most=2 * MAX_CROSSINGS + 12 * len(sides))


def _joined(lines: list[Array], tolerance: float) -> list[Any]:
    """The lines, with ends that nearly meet moved onto one another."""
    ends = np.concatenate([line[[0, -1]] for line in lines])
    own, other = pairs(shapely.points(ends), "dwithin", tolerance)
    first = np.arange(len(ends))
    np.minimum.at(first, own, other)
    moved = ends[first].reshape(-1, 2, 2)
    return [
        shapely.LineString([start, *line[1:-1], end]) for line, (start, end) in zip(lines, moved, strict=True)
    ]
