"""Between shapely's shapes and plain rings, which is all that a `Site` holds."""

from collections.abc import Iterable, Sequence
from typing import Any

import shapely

from boreplan.case.frozen import Array
from boreplan.readers.sites.shapes import Polygon


def area(polygon: Sequence[Any]) -> Any:
    # Faulty rings are mended for comparisons only; the site's own checks refuse them.
    if len(polygon[0]) < 3:
        return shapely.Polygon()
    return shapely.make_valid(shapely.Polygon(polygon[0], polygon[1:]))


def stroke(points: Array) -> Any:
    """A line, or a point if it has no length."""
    return shapely.LineString(points) if (points != points[0]).any() else shapely.Point(points[0])


def patches(shape: Any) -> list[Any]:
    """Its polygons."""
    return [part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area]


def filled(shapes: Iterable[Any]) -> list[Any]:
    """The shapes joined, and without holes."""
    return [shapely.Polygon(part.exterior) for part in patches(shapely.union_all(list(shapes)))]


def hole_rings(parcels: list[Polygon]) -> list[Array]:
    """The parcels' holes, less any parcel that lies inside one."""
    rings, areas = [], [area(parcel) for parcel in parcels]
    tree = shapely.STRtree(areas)
    for place, parcel in enumerate(parcels):
        for hole in parcel[1:]:
            whole = land = area([hole])
            for other in sorted(set(tree.query(whole, "intersects")) - {place}):
                land = land.difference(areas[other])
            rings += [hole] if land is whole else _cut_open(land)
    return rings


def solid_rings(polygon: Polygon) -> list[Array]:
    """Rings that together cover the polygon but not its holes, such as a building's courtyard."""
    return polygon if len(polygon) == 1 else _cut_open(area(polygon))


def _cut_open(land: Any) -> list[Array]:
    rings: list[Array] = []
    for part in patches(land):
        # Triangles meet at the given corners only, so no sliver of land opens between them.
        pieces = shapely.constrained_delaunay_triangles(part).geoms if part.interiors else [part]
        rings += map(shapely.get_coordinates, pieces)
    return rings
