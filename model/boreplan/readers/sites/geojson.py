"""GeoJSON."""

import re
from typing import Any

import numpy as np

from boreplan.errors import InputError
from boreplan.frozen import Array
from boreplan.readers.sites.shapes import MAX_COORDINATE, Drawing, Feature, Polygon
from boreplan.readers.text import fold

_NAME_KEYS = ("name", "naam", "nom", "bezeichnung", "title", "label", "id")
_KIND_KEYS = ("type", "kind", "class", "category", "layer", "typ")
_BUILDINGS = ("building", "buildings", "gebaude", "gebouw", "pand", "batiment")
_WITHOUT_AREA = ("point", "multipoint", "multilinestring", "")


def geojson_drawing(source: str, document: Any) -> Drawing:
    if not isinstance(document, dict) or not document.keys() & {
        "features",
        "geometry",
        "coordinates",
        "geometries",
    }:
        raise InputError(source, "is JSON but not GeoJSON: it has no features, geometry or coordinates")
    entries = document.get("features", [document if "geometry" in document else {"geometry": document}])
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError(source, "its features are not a list of objects")
    features = [_feature(index, entry) for index, entry in enumerate(entries)]
    return Drawing(source, features, _crs(source, document.get("crs")), format="GeoJSON")


def _crs(source: str, member: Any) -> str | None:
    if member is None:
        return None
    if re.search(r"(?i)crs:?84", str(member)):
        return "EPSG:4326"
    if code := re.search(r"(?i)EPSG(?:[:/][\d.]*(?=[:/]))?[:/](\d+)|'code': '?(\d+)", str(member)):
        return f"EPSG:{code[1] or code[2]}"
    raise InputError(source, f"its crs names no EPSG code: {member!r:.80}")


def _feature(index: int, entry: dict[str, Any]) -> Feature:
    given = entry.get("properties")
    properties = {fold(key): value for key, value in given.items()} if isinstance(given, dict) else {}
    labels = [*map(properties.get, _NAME_KEYS), entry.get("id"), *map(properties.get, _KIND_KEYS)]
    names = tuple(str(label) for label in labels if isinstance(label, str | int) and label != "")
    is_building = properties.get("building") not in (None, False, "no", "") or any(
        fold(str(properties.get(key))) in _BUILDINGS for key in _KIND_KEYS
    )
    try:
        return Feature(index, _polygons(entry.get("geometry", entry)), names, is_building)
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError) as error:
        cause = f"has no {error}" if isinstance(error, KeyError) else f"has a faulty geometry: {error}"
        return Feature(index, [], names, is_building, fault=cause)


def _polygons(geometry: Any) -> list[Polygon]:
    kind = fold(geometry["type"]) if geometry else ""
    if kind == "geometrycollection":
        return [polygon for part in geometry["geometries"] for polygon in _polygons(part)]
    if kind in _WITHOUT_AREA:
        return []
    coordinates = geometry["coordinates"]
    if kind == "linestring":  # drawings often give an outline as a closed line
        return [[_ring(coordinates)]] if len(coordinates) > 3 and coordinates[0] == coordinates[-1] else []
    if kind not in ("polygon", "multipolygon"):
        raise ValueError(f"{geometry['type']!r} is not a GeoJSON type")
    polygons = [coordinates] if kind == "polygon" else coordinates
    return [[_ring(ring) for ring in polygon] for polygon in polygons if polygon]


def _ring(points: Any) -> Array:
    for point in points:
        is_pair = isinstance(point, list) and len(point) >= 2
        if not is_pair or not all(
            type(value) in (int, float) and abs(value) < MAX_COORDINATE for value in point[:2]
        ):
            raise ValueError(f"{point!r:.60} is not a pair of numbers")
    if len(points) < 3:
        raise ValueError("a ring has fewer than three corners")
    return np.array([point[:2] for point in points], dtype=float)
