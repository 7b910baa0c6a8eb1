"""Well-known text: one geometry, one on each line, or a column of them in a table."""

import re

import numpy as np

from boreplan.errors import InputError
from boreplan.readers.sites.shapes import MAX_COORDINATE, Drawing, Feature, Polygon, check_vertices

_START = re.compile(
    r"(?:SRID=(\d+);\s*)?\b((?:(?:MULTI)?(?:POLYGON|LINESTRING|POINT|SURFACE)|CURVEPOLYGON|GEOMETRYCOLLECTION)"
    r"\s*(?:ZM?|M)?\s*\((?=\s*(?:[-+\d.(]|[A-Z ]+\()))",
    re.IGNORECASE,
)
_BRACKET = re.compile(r"[()]")


def wkt_drawing(source: str, text: str) -> Drawing | None:
    """The file's geometries, or None if it has none."""
    if "(" not in text or not _START.search(text):
        return None
    check_vertices(source, text.count(","))
    features: list[Feature] = []
    codes, end = set(), 0
    while start := _START.search(text, end):
        before = text[max(text.rfind("\n", end, start.start()) + 1, end) : start.start()]
        end = _closing(text, start.end())
        after = _START.split(text[end : end + 500].partition("\n")[0])[0]
        names = tuple(filter(None, (cell.strip('" ') for cell in re.split(r"[,;\t]", f"{before},{after}"))))
        try:
            features.append(Feature(len(features), _polygons(text[start.start(2) : end]), names))
        except ValueError as error:
            line = text.count("\n", 0, start.start()) + 1
            raise InputError(source, f"line {line} is not valid WKT: {error}") from None
        codes.add(start[1] and f"EPSG:{start[1]}")
    if len(codes := codes - {None, "EPSG:0"}) > 1:
        raise InputError(source, "mixes several coordinate systems")
    return Drawing(source, features, codes.pop() if codes else None, format="WKT")


def _closing(text: str, start: int) -> int:
    depth = 1
    for bracket in _BRACKET.finditer(text, start):
        depth += 1 if bracket[0] == "(" else -1
        if not 0 < depth < 50:  # deep nesting would overflow the stack of GEOS
            return bracket.end()
    return len(text)


def _polygons(geometry: str) -> list[Polygon]:
    import shapely

    try:
        with np.errstate(all="ignore"):
            parts = shapely.get_parts(shapely.from_wkt(geometry, on_invalid="fix"))
        if parts.size == 0:
            shapely.from_wkt(geometry)  # says why
    except (shapely.errors.ShapelyError, NotImplementedError) as error:
        raise ValueError(str(error)) from None
    polygons = []
    for part in shapely.get_parts(parts):
        is_outline = part.geom_type == "LineString" and part.is_closed
        if len(rings := [part] if is_outline else shapely.get_rings(part)):
            polygons.append([shapely.get_coordinates(ring) for ring in rings])
    if not np.all(np.abs(shapely.get_coordinates(parts)) < MAX_COORDINATE):
        raise ValueError("a coordinate is not a finite number")
    return polygons
