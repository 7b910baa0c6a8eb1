"""GeoJSON."""

import re
from typing import Any

import numpy as np

from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.readers.sites.buildings import is_building
from boreplan.readers.sites.keys import MAX_WIDTH_M
from boreplan.readers.sites.shapes import MAX_COORDINATE, Drawing, Feature, Mark, Part
from boreplan.readers.text import fold, listing, quoted

_NAME_KEYS = ("name", "naam", "nom", "bezeichnung", "title", "label", "id")
_KIND_KEYS = ("type", "kind", "class", "category", "layer", "typ")
_CONTENTS = ("features", "geometry", "coordinates", "geometries")
_NO_OUTLINES = ("point", "multipoint", "multilinestring")


def geojson_drawing(source: str, document: Any) -> Drawing:
    held = [key for key in _CONTENTS if key in document] if isinstance(document, dict) else []
    if not held:
        raise InputError(source, "is JSON but not GeoJSON: it has no features, geometry or coordinates")
    if len(filled := [key for key in held if document[key]]) > 1:
        raise InputError(source, f"has both {filled[0]} and {filled[1]}; put every geometry in a feature")
    entries = document.get("features", [document if "geometry" in document else {"geometry": document}])
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError(source, "its features are not a list of objects")
    # Old files may state the system on each feature or geometry.
    holders = [document, *entries, *(entry.get("geometry") for entry in entries)]
    systems = {_crs(source, holder.get("crs")) for holder in holders if isinstance(holder, dict)} - {None}
    if len(systems) > 1:
        raise InputError(source, "mixes several coordinate systems")
    features = [_feature(index, entry) for index, entry in enumerate(entries)]
    return Drawing(source, features, next(iter(systems), None), format="GeoJSON", parts=_keys(holders))


def _crs(source: str, member: Any) -> str | None:
    if member is None:
        return None
    if re.search(r"(?i)crs:?84", str(member)):
        return "EPSG:4326"
    if code := re.search(r"(?i)EPSG(?:[:/][\d.]*(?=[:/]))?[:/](\d+)|'code': '?(\d+)", str(member)):
        return f"EPSG:{code[1] or code[2]}"
    raise InputError(source, f"its crs names no EPSG code: {member!r:.80}")


def _keys(holders: list[Any]) -> list[Part]:
    objects = [holder for holder in holders if isinstance(holder, dict)]
    read = (*_CONTENTS, "type", "crs", "id", "properties")
    members = dict.fromkeys(key for holder in objects for key in holder if key not in read)
    properties = dict.fromkeys(key for holder in objects for key in _properties(holder))
    telling = [
        key for key in properties if fold(key) in (*_NAME_KEYS, *_KIND_KEYS, "building", "radius", "tags")
    ]
    groups = [
        ("properties", telling, "to name features, and to tell buildings and circles"),
        ("properties", [key for key in properties if key not in telling], "no geometry"),
        ("members", list(members), "no geometry that GeoJSON defines"),
    ]
    return [
        Part(f"{noun} {listing(map(quoted, keys), 100)}", reason, used=keys is telling)
        for noun, keys, reason in groups
        if keys
    ]


def _properties(entry: dict[str, Any]) -> dict[str, Any]:
    return given if isinstance(given := entry.get("properties"), dict) else {}


def _feature(index: int, entry: dict[str, Any]) -> Feature:
    pairs = [(fold(key), value) for key, value in _properties(entry).items()]
    properties = dict(pairs)
    # OpenStreetMap's exports keep their tags in an object of their own.
    pairs += [(fold(k), v) for tags in properties.values() if isinstance(tags, dict) for k, v in tags.items()]
    kinds = _labels(*map(properties.get, _KIND_KEYS))
    names = _labels(*map(properties.get, _NAME_KEYS), entry.get("id")) + kinds
    marked = any(
        value not in (None, False, "no", "") if key == "building" else is_building(str(value))
        for key, value in pairs
        if key in ("building", *_KIND_KEYS)
    )
    try:
        marks = _marks(entry.get("geometry", entry))
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError) as error:
        cause = f"has no {error}" if isinstance(error, KeyError) else f"has a faulty geometry: {error}"
        return Feature(index, [], names, marked, fault=cause, kinds=kinds)
    tags = [value for _, value in pairs if isinstance(value, str) and len(value) < 40]
    tags += [key for key, value in pairs if value and value != "no"]
    # Web maps save a circle as a point with a radius in metres.
    radius = properties.get("radius") if all(mark.form == "point" for mark in marks) else None
    if isinstance(radius, str) and re.fullmatch(r"[0-9]+(\.[0-9]+)?", radius):
        radius = float(radius)
    width_m = 2 * radius if isinstance(radius, int | float) and 0 < radius <= MAX_WIDTH_M / 2 else None
    return Feature(index, marks, names, marked, tags=tuple(tags), width_m=width_m, kinds=kinds)


def _labels(*values: Any) -> tuple[str, ...]:
    return tuple(str(value) for value in values if isinstance(value, str | int) and value != "")


def _marks(geometry: Any) -> list[Mark]:
    if not geometry:
        return []
    kind = fold(name := geometry["type"])
    if kind == "geometrycollection":
        return [mark for part in geometry["geometries"] for mark in _marks(part)]
    if kind in ("polygon", "multipolygon"):
        polygons = [geometry["coordinates"]] if kind == "polygon" else geometry["coordinates"]
        return [Mark(name, "polygon", [_points(ring, 3) for ring in rings]) for rings in polygons if rings]
    if kind not in ("linestring", *_NO_OUTLINES):
        raise ValueError(f"{name!r} is not a GeoJSON type")
    try:
        if not (given := geometry["coordinates"]):
            return []
        if kind in ("point", "multipoint"):
            return [Mark(name, "point", [_points([given] if kind == "point" else given)])]
        lines = [_points(line) for line in ([given] if kind == "linestring" else given) if line]
    except (ValueError, TypeError, KeyError) as error:
        return [Mark(name, "unknown", remedy=f"its coordinates are faulty ({error})")]
    # Drawings often give an outline as a closed line.
    is_outline = kind == "linestring" and len(given) > 3 and given[0] == given[-1]
    return [Mark(name, "line" if is_outline else "path", lines)]


def _points(points: Any, least: int = 1) -> Array:
    for point in points:
        is_pair = isinstance(point, list) and len(point) >= 2
        if not is_pair or not all(
            type(value) in (int, float) and abs(value) < MAX_COORDINATE for value in point[:2]
        ):
            raise ValueError(f"{point!r:.60} is not a pair of numbers")
    if len(points) < least:
        raise ValueError("a ring has fewer than three corners")
    return np.array([point[:2] for point in points], dtype=float)
