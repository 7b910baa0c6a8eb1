"""DXF drawings. Each layer is one feature, made of the outlines on it."""

import io
import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import ezdxf.path
import numpy as np
import shapely
from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.tagger import binary_tags_loader

from boreplan.case.site import METRES_PER_UNIT
from boreplan.errors import InputError
from boreplan.frozen import Array
from boreplan.readers.sites.shapes import MAX_COORDINATE, Drawing, Feature, Polygon, check_vertices
from boreplan.readers.text import counted

_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 21: "us_ft"}  # by $INSUNITS
_CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE")
_TOLERANCE_M = 0.001  # between a curve and its chords, and between ends that meet
_MAX_ENTITIES = 200_000

# ezdxf logs every oddity that it repairs; without a handler they would land among our messages.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def dxf_drawing(source: str, data: bytes | str, unit: str | None) -> Drawing:
    """`data` is text, or the bytes of a binary or legacy file; `unit` overrides the drawing's own."""
    try:
        document = _document(data)
        stated = _UNITS.get(document.header.get("$INSUNITS", 0))
        tolerance = _TOLERANCE_M / METRES_PER_UNIT.get(unit or stated or "m", 1)
        layers = _layers(source, document, tolerance)
    except InputError:
        raise
    except Exception as error:  # ezdxf lets many kinds of error through on a damaged file
        raise InputError(source, f"cannot be read as DXF: {error!s:.120}") from None
    features = [_feature(index, name, lines, tolerance) for index, (name, lines) in enumerate(layers.items())]
    return Drawing(source, features, unit=stated, format="DXF")


def _document(data: bytes | str) -> Any:
    if isinstance(data, str):
        return ezdxf.read(io.StringIO("\n".join(map(str.rstrip, data.lstrip().split("\n")))))
    if data.startswith(b"AutoCAD Binary DXF"):
        return Document.load(binary_tags_loader(data))
    if b"EOF" not in data[-1000:]:
        raise ValueError("it is cut short")
    document, auditor = recover.read(io.BytesIO(data))
    for error in auditor.errors:
        raise ValueError(error.message)
    return document


def _layers(source: str, document: Any, tolerance: float) -> dict[str, list[Array]]:
    drawn: dict[str, list[Array]] = defaultdict(list)
    hatched: dict[str, list[Array]] = defaultdict(list)
    spellings: dict[str, str] = {}
    vertices = 0
    for count, (layer, entity) in enumerate(_entities(document.modelspace(), "0", 0)):
        if count >= _MAX_ENTITIES:
            raise InputError(source, f"has more than the limit of {_MAX_ENTITIES:,} entities")
        layer = spellings.setdefault(layer.casefold(), layer)
        for line in _lines(entity, tolerance):
            check_vertices(source, vertices := vertices + len(line))
            if not np.all(np.abs(line) < MAX_COORDINATE):
                raise ValueError(f"a coordinate on layer {layer!r} is not a finite number")
            if len(line) > 1:
                (drawn if entity.dxftype() in _CURVES else hatched)[layer].append(line)
    return {layer: drawn[layer] or hatched[layer] for layer in [*drawn, *hatched]}


def _entities(entities: Iterable[Any], parent: str, depth: int) -> Iterator[tuple[str, Any]]:
    """Every entity with its layer. Inside a block, layer 0 stands for that of the block's insertion."""
    if depth > 20:
        raise ValueError("a block contains itself")
    for entity in entities:
        layer = entity.dxf.layer if entity.dxf.hasattr("layer") and entity.dxf.layer != "0" else parent
        yield layer, entity
        if entity.dxftype() == "INSERT":
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield layer, insert
                yield from _entities(insert.virtual_entities(), layer, depth + 1)


def _lines(entity: Any, tolerance: float) -> list[Array]:
    kind = entity.dxftype()
    if kind in ("HATCH", "MPOLYGON"):
        return [_xy(path.flattening(tolerance)) for path in ezdxf.path.from_hatch(entity)]
    if kind not in _CURVES or (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)):
        return []
    if kind in ("ARC", "CIRCLE"):
        return [_xy(entity.flattening(max(tolerance, 1e-7 * entity.dxf.radius)))]
    if kind in ("ELLIPSE", "SPLINE"):
        return [
            _xy(
                entity.flattening(
                    max(
                        tolerance,
                        1e-7 * np.ptp(_xy(ezdxf.path.make_path(entity).control_vertices()), axis=0).max(),
                    )
                )
            )
        ]
    path = ezdxf.path.make_path(entity)
    if not path.has_curves:
        return [_xy(path.control_vertices())]
    # A path only approximates arcs, so take the true ones. They always run counter-clockwise.
    pieces = [_xy([path.start])]
    for part in entity.virtual_entities():
        (line,) = _lines(part, tolerance)
        if len(line):
            start, end = np.linalg.norm(line[[0, -1]] - pieces[-1][-1], axis=1)
            pieces.append(line if start <= end else line[::-1])
    return [np.concatenate([pieces[0], *(piece[1:] for piece in pieces[1:])])]


def _xy(vertices: Iterable[Any]) -> Array:
    return np.array([(vertex.x, vertex.y) for vertex in vertices]).reshape(-1, 2)


def _feature(index: int, layer: str, lines: list[Array], tolerance: float) -> Feature:
    rings = [line[:-1] for line in lines if len(line) > 3 and np.hypot(*(line[0] - line[-1])) <= tolerance]
    pieces = [line for line in lines if np.hypot(*(line[0] - line[-1])) > tolerance]
    notes, fault = [], None
    if pieces:
        faces, *rest = shapely.polygonize_full(
            shapely.get_parts(shapely.union_all(_joined(pieces, tolerance)))
        )
        rings += [shapely.get_coordinates(face.exterior)[:-1] for face in faces.geoms]
        loose = (
            shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapely.get_parts(rest))))
            if any(rest)
            else []
        )
        chains = [shapely.get_coordinates(chain) for chain in loose if shapely.get_num_points(chain) > 2]
        if len(pieces) == 1 and chains and not rings:
            rings = [pieces[0]]
            notes.append(f"The polyline on layer {layer!r} is open, and was closed with a straight line.")
        elif chains:
            (x0, y0), (x1, y1) = chains[0][[0, -1]]
            fault = f"has an outline that is open between [{x0:.10g}, {y0:.10g}] and [{x1:.10g}, {y1:.10g}]"
        elif len(loose):
            notes.append(f"Skipped {counted(len(loose), 'loose line')} on layer {layer!r}.")
    return Feature(index, _nested(rings), (layer,), fault=fault, notes=tuple(notes))


def _joined(lines: list[Array], tolerance: float) -> list[Any]:
    """The lines, with ends that nearly meet moved onto one another."""
    ends = np.concatenate([line[[0, -1]] for line in lines])
    points = shapely.points(ends)
    own, other = shapely.STRtree(points).query(points, "dwithin", tolerance)
    first = np.arange(len(ends))
    np.minimum.at(first, own, other)
    moved = ends[first].reshape(-1, 2, 2)
    return [
        shapely.LineString([start, *line[1:-1], end]) for line, (start, end) in zip(lines, moved, strict=True)
    ]


def _nested(rings: list[Array]) -> list[Polygon]:
    """An outline inside another is its hole, and one inside a hole is land again."""
    unique = {shapely.normalize(shapely.Polygon(ring)).wkb: ring for ring in rings}
    rings, areas = list(unique.values()), shapely.make_valid(shapely.from_wkb(list(unique)))
    if not rings:
        return []
    around = defaultdict(list)
    for inner, outer in shapely.STRtree(areas).query(areas, "within").T.tolist():
        if areas[inner].area < 0.999 * areas[outer].area:  # the same outline may be drawn twice
            around[inner].append(outer)
    polygons = {place: [ring] for place, ring in enumerate(rings) if len(around[place]) % 2 == 0}
    for place, ring in enumerate(rings):
        if place not in polygons:
            for outer in around[place]:
                if outer in polygons and len(around[outer]) == len(around[place]) - 1:
                    polygons[outer].append(ring)
    return list(polygons.values())
