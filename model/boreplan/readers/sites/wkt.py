"""Well-known text: one geometry, one on each line, or a column of them in a table."""

import re
from typing import Any

import numpy as np
import shapely

from boreplan.errors import InputError
from boreplan.readers.sites.shapes import MAX_COORDINATE, Drawing, Feature, Mark, Part, check_vertices
from boreplan.readers.text import counted

_CURVED = r"CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON"
_START = re.compile(
    r"(?:SRID=(\d+);\s*)?\b((?:(?:MULTI)?(?:POLYGON|LINESTRING|POINT|SURFACE)|GEOMETRYCOLLECTION|MULTICURVE"
    rf"|{_CURVED}|LINEARRING|POLYHEDRALSURFACE|(?:TRIANGLE|TIN)(?=[\sZM]*\(\s*\())"
    r"\s*(?:ZM?|M)?\s*\((?=\s*(?:[-+\d.(]|[A-Z ]+\()))",
    re.IGNORECASE,
)
# Types that GEOS lacks, and those that are written the same way.
_ALIKE = {
    "TRIANGLE": "POLYGON",
    "TIN|POLYHEDRALSURFACE|MULTISURFACE": "MULTIPOLYGON",
    "MULTICURVE": "MULTILINESTRING",
}
_BRACKET = re.compile(r"[()]")
# Coordinates of a misspelt or unknown type, or a geometry in well-known binary.
_STRAY = re.compile(r"\(\s*-?[\d.]+(?: +-?[\d.]+){1,3}\s*,\s*-?[\d.]+ +-?\d|\b0[01][\dA-Fa-f]{40}")


def wkt_drawing(source: str, text: str) -> Drawing | None:
    """The file's geometries, or None if it has none."""
    if "(" not in text or not _START.search(text):
        return None
    check_vertices(source, text.count(","))
    features: list[Feature] = []
    codes, end, around = set(), 0, []
    while start := _START.search(text, end):
        around.append(text[end : start.start()])
        before = around[-1].rpartition("\n")[2]
        end = _closing(text, start.end())
        after = _START.split(text[end : end + 500].partition("\n")[0])[0]
        names = tuple(filter(None, (cell.strip('" ') for cell in re.split(r"[,;\t]", f"{before},{after}"))))
        try:
            features.append(Feature(len(features), _marks(text[start.start(2) : end]), names))
        except ValueError as error:
            line = text.count("\n", 0, start.start()) + 1
            raise InputError(source, f"line {line} is not valid WKT: {error}") from None
        codes.add(start[1] and f"EPSG:{start[1]}")
    if len(codes := codes - {None, "EPSG:0"}) > 1:
        raise InputError(source, "mixes several coordinate systems")
    rest = "\0".join([*around, text[end:]]).split("\n")
    for row in filter(_STRAY.search, rest):
        raise InputError(source, f"{row.replace(chr(0), '…').strip()!r:.50} is not valid WKT")
    rows = sum("\0" not in row and bool(row.strip()) for row in rest)
    parts = [Part(counted(rows, "row"), "no geometry")] if rows else []
    return Drawing(source, features, codes.pop() if codes else None, format="WKT", parts=parts)


def _closing(text: str, start: int) -> int:
    depth = 1
    for bracket in _BRACKET.finditer(text, start):
        depth += 1 if bracket[0] == "(" else -1
        if not 0 < depth < 50:  # deep nesting would overflow the stack of GEOS
            return bracket.end()
    return len(text)


def _marks(text: str) -> list[Mark]:
    kind = re.split(r"[\s(]", text, maxsplit=1)[0].upper()
    if curve := re.search(_CURVED, text, re.IGNORECASE):
        return [Mark(curve[0].upper(), "unknown", remedy="export it with curves as straight segments")]
    for theirs, ours in _ALIKE.items():
        text = re.sub(rf"(?i)\b(?:{theirs})", ours, text)
    try:
        with np.errstate(all="ignore"):
            geometry = shapely.from_wkt(text, on_invalid="fix")
            if geometry is None:
                shapely.from_wkt(text)  # says why
    except (shapely.errors.ShapelyError, NotImplementedError) as error:
        raise ValueError(str(error)) from None
    if not np.all(np.abs(shapely.get_coordinates(geometry)) < MAX_COORDINATE):
        raise ValueError("a coordinate is not a finite number")
    return _parts(kind, geometry)


def _parts(kind: str, geometry: Any) -> list[Mark]:
    if geometry.is_empty:
        return []
    if hasattr(geometry, "geoms"):
        return [mark for part in geometry.geoms for mark in _parts(kind, part)]
    if geometry.geom_type == "Polygon":
        return [Mark(kind, "polygon", [*map(shapely.get_coordinates, shapely.get_rings(geometry))])]
    points = [shapely.get_coordinates(geometry)]
    if geometry.geom_type == "Point":
        return [Mark(kind, "point", points)]
    return [Mark(kind, "line" if geometry.is_closed else "path", points)]
