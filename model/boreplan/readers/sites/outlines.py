"""Polygons with holes as plain rings, which is all that a `Site` holds."""

from collections.abc import Iterable, Sequence
from typing import Any

from boreplan.frozen import Array
from boreplan.readers.sites.shapes import Feature, Polygon


def _area(polygon: Sequence[Any]) -> Any:
    import shapely

    # Faulty rings are mended for these comparisons only; the site's own checks refuse them.
    return shapely.make_valid(shapely.Polygon(polygon[0], polygon[1:]))


def overlaps(boundary: Sequence[Any], features: Iterable[Feature]) -> list[Feature]:
    """The features that share land with the site."""
    if not (features := [feature for feature in features if feature.polygons]):
        return []
    import shapely

    land = shapely.union_all([_area([ring]) for ring in boundary])
    least = 1e-9 * land.area
    return [f for f in features if any(land.intersection(_area(part)).area > least for part in f.polygons)]


def hole_rings(parcels: list[Polygon]) -> list[Array]:
    """The parcels' holes, less any parcel that lies inside one."""
    rings = []
    for parcel in parcels:
        for hole in parcel[1:]:
            whole = land = _area([hole])
            for other in parcels:
                if other is not parcel and whole.intersects(island := _area(other)):
                    land = land.difference(island)
            rings += [hole] if land is whole else _cut_open(land)
    return rings


def solid_rings(polygon: Polygon) -> list[Array]:
    """Rings that together cover the polygon but not its holes, such as a building's courtyard."""
    return polygon if len(polygon) == 1 else _cut_open(_area(polygon))


def _cut_open(land: Any) -> list[Array]:
    import shapely

    rings = []
    for part in shapely.get_parts(shapely.get_parts(land)):
        if part.area and part.interiors:
            # Triangles meet at the given corners only, so no sliver of land opens between them.
            triangles = shapely.constrained_delaunay_triangles(part).geoms
            rings += [shapely.get_coordinates(triangle) for triangle in triangles]
        elif part.area:
            rings.append(shapely.get_coordinates(part))
    return rings
