"""KML. It is read here, since GDAL passes over links, models and faulty coordinates without a word."""

import re
from collections import Counter, defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import fromstring

from boreplan.readers.sites.gis.layers import Contents, Layer
from boreplan.readers.sites.shapes import Part
from boreplan.readers.text import decode, listing, quoted

_MAX_TAGS = 2_000_000
_FOLDERS = ("kml", "Document", "Folder")
_GEOMETRIES = ("Point", "LineString", "LinearRing", "Polygon", "MultiGeometry")
_UNREAD = ("Model", "Track", "MultiTrack")
_READ = ("name", "ExtendedData", *_GEOMETRIES, *_UNREAD)
_LINK = "it is never opened; save what it shows into this file"


def read_kml(contents: Contents, name: str, data: bytes) -> None:
    text = decode(_as_declared(data), Path(contents.source)).lstrip()
    if text.count("<") > _MAX_TAGS:
        raise contents.error(f"has more than the limit of {_MAX_TAGS:,} XML tags")
    layers: dict[tuple[str, ...], list[dict[str, Any]]] = defaultdict(list)
    others: Counter[str] = Counter()

    def walk(folder: Element, names: tuple[str, ...]) -> None:
        for element in folder:
            if element.tag in _FOLDERS:
                walk(element, (*filter(None, [_name(element)]), *names))
            elif element.tag == "Placemark":
                layers[names or (Path(name).stem,)].append(_placemark(element))
                others.update(child.tag for child in element if child.tag not in _READ)
            elif element.tag == "NetworkLink":
                link = {"properties": {"name": _name(element)}, "geometry": None}
                layers[names or (Path(name).stem,)].append(link | {"unread": [(element.tag, _LINK)]})
                warning = f"{quoted(name)} has a network link, which may hold part of the site: {_LINK}."
                contents.parts.append(Part(element.tag, "never opened", warning=warning))
            elif element.tag != "name":
                if any(inner.tag == "Placemark" for inner in element.iter()):
                    raise contents.error(f"has a Placemark within {element.tag}; move it into a Folder")
                others[element.tag] += 1

    try:
        root = fromstring(text, forbid_dtd=True)
    except (ParseError, ValueError) as error:
        raise contents.error(f"{quoted(name)} is not KML that can be read ({error!s:.80})") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag not in _FOLDERS:
        raise contents.error(f"{quoted(name)} is not KML: it begins with {root.tag!r:.40}")
    contents.check_room(sum(element.tag in ("Placemark", "NetworkLink") for element in root.iter()))
    contents.count_vertices(sum((each.text or "").count(",") for each in root.iter("coordinates")) // 2)
    try:
        walk(root, ())
    except RecursionError:
        raise contents.error("is nested too deeply") from None
    contents.layers += [Layer(names, features, "EPSG:4326") for names, features in layers.items()]
    if others:
        kinds = listing((f"{count:,} × {tag}" for tag, count in others.items()), 100)
        contents.parts.append(Part(f"elements {kinds}", "pictures, styles and text cover no land"))


def _as_declared(data: bytes) -> bytes:
    """In UTF-8, if it is not that already and names the code page that it is in."""
    declared = re.match(rb"""\s*<\?xml[^>]{,80}encoding=["']([\w-]+)""", data)
    for encoding in ("utf-8", declared[1].decode()) if declared else ():
        with suppress(LookupError, UnicodeError):
            return data.decode(encoding).encode()
    return data


def _name(element: Element) -> str:
    return (element.findtext("name") or "").strip()


def _placemark(element: Element) -> dict[str, Any]:
    properties = {each.get("name", ""): each.findtext("value") for each in element.iter("Data")}
    properties |= {each.get("name", ""): each.text for each in element.iter("SimpleData")}
    if name := _name(element):
        properties = {key: value for key, value in properties.items() if key.lower() != "name"} | {
            "name": name
        }
    unread = [(each.tag, "redraw it as a polygon") for each in element.iter() if each.tag in _UNREAD]
    try:
        geometry = _collection(element)
    except ValueError as error:
        geometry, unread = None, [("faulty coordinates", str(error))]
    return {"id": element.get("id"), "properties": properties, "geometry": geometry, "unread": unread}


def _collection(element: Element) -> dict[str, Any]:
    parts = [_geometry(child) for child in element if child.tag in _GEOMETRIES]
    return {"type": "GeometryCollection", "geometries": parts}


def _geometry(element: Element) -> dict[str, Any]:
    if element.tag == "MultiGeometry":
        return _collection(element)
    if element.tag == "Polygon":
        outer, inner = (element.findall(f"{side}BoundaryIs/LinearRing") for side in ("outer", "inner"))
        if len(outer) != 1:
            raise ValueError("a Polygon needs one outer ring")
        return {"type": "Polygon", "coordinates": [_points(ring) for ring in outer + inner]}
    points = _points(element)
    if element.tag == "Point":
        return (
            {"type": "Point", "coordinates": points[0]}
            if len(points) == 1
            else {"type": "MultiPoint", "coordinates": points}
        )
    is_open_ring = element.tag == "LinearRing" and points[:1] != points[-1:]
    return {"type": "LineString", "coordinates": points + points[:1] * is_open_ring}


def _points(element: Element) -> list[list[float]]:
    points = []
    text = " ".join(" ".join(each.text or "" for each in element.findall("coordinates")).split())
    for word in re.sub(" ?, ?", ",", text).split():
        point = [float(number) for number in word.split(",")]
        if len(point) not in (2, 3) or not (abs(point[0]) <= 360 and abs(point[1]) <= 90):
            raise ValueError(f"{word!r:.60} is not a longitude and a latitude")
        points.append(point[:2])
    return points
