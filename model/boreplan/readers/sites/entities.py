"""One DXF entity as marks in plan. A kind that is not known here may cover any land."""

from collections.abc import Iterable
from typing import Any

import ezdxf.path
import numpy as np
import shapely
from ezdxf.math import Matrix44, Vec3

from boreplan.case.frozen import Array
from boreplan.readers.sites.shapes import Form, Mark

CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE")
_ANNOTATIONS = (
    *("TEXT", "MTEXT", "RTEXT", "ARCALIGNEDTEXT", "ATTDEF", "ATTRIB", "ACAD_TABLE", "TOLERANCE"),
    *("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "LEADER", "MLEADER", "MULTILEADER"),
    *("XLINE", "RAY", "VIEWPORT", "LIGHT", "GEOPOSITIONMARKER", "SEQEND"),
)
_UNFRAMED = ("PDFUNDERLAY", "PDFREFERENCE", "DWFUNDERLAY", "DGNUNDERLAY", "OLEFRAME", "OLE2FRAME")
_SPLINE_FRAME = 16  # the flag of a vertex that steers a polyline, but does not lie on it
REDRAW = "draw its outline as a polyline in its place, or move it to another layer"

_Line = list[Vec3]


def entity_marks(entity: Any, layer: str, placing: Matrix44 | None, tolerance: float) -> list[Mark]:
    """`placing` leads from the entity's block to the drawing."""
    kind = entity.dxftype()
    if kind in _ANNOTATIONS:
        return [Mark(kind, "text", layer=layer)]
    stretch = 1.0
    if placing is not None:
        most, least = np.linalg.svd([placing.ux.xyz, placing.uy.xyz], compute_uv=False)
        if kind in CURVES and most - least < 1e-12 * most and not _is_mesh(entity) and _is_level(entity):
            entity, placing = entity.copy().transform(placing), None  # its circles stay circles
        else:
            stretch = most

    def plan(line: Iterable[Vec3]) -> Array:
        vertices = line if placing is None else placing.transform_vertices(line)
        return np.array([(vertex.x, vertex.y) for vertex in vertices]).reshape(-1, 2)

    form, lines = _traced(entity, tolerance / stretch)
    if form in ("unknown", "picture") and not lines:
        return [Mark(kind, form, remedy=REDRAW, layer=layer)]
    rings = [plan(line) for line in lines if line]
    marks = [Mark(kind, form, rings, layer=layer)]
    bands = [plan(band) for band in _bands(entity, lines)]
    if width := stretch * _width(entity):
        wide = (shapely.LineString(ring) for ring in rings if len(ring) > 1)
        strokes = [line.buffer(width / 2, cap_style="flat", join_style="mitre") for line in wide]
        bands += [shapely.get_coordinates(band.exterior) for band in shapely.get_parts(strokes) if band.area]
    return [*marks, Mark(f"width of {kind}", "stroke", bands, layer=layer)] if bands else marks


def _traced(entity: Any, tolerance: float) -> tuple[Form, list[_Line]]:
    kind = entity.dxftype()
    if _is_mesh(entity):
        return "face", _faces(entity)
    if kind in CURVES:
        return "line", [_curve(entity, tolerance)]
    if kind in ("HATCH", "MPOLYGON"):
        offset = entity.dxf.offset_vector if kind == "MPOLYGON" else Vec3()
        loops = [list(path.flattening(tolerance)) for path in ezdxf.path.from_hatch(entity, Vec3(offset))]
        return "hatch", [[*loop, loop[0]] if loop[0] != loop[-1] else loop for loop in loops if loop]
    if kind in ("SOLID", "TRACE", "3DFACE"):
        return "face", [list(entity.wcs_vertices())]
    if kind in ("WIPEOUT", "IMAGE"):
        return "face" if kind == "WIPEOUT" else "picture", [entity.boundary_path_wcs()]
    if kind == "MLINE":
        corners = entity.get_locations()
        return "path", [corners + corners[: entity.is_closed]]
    if kind == "HELIX":
        return "path", [_curve(entity, tolerance)]
    if kind in ("POINT", "SHAPE"):
        return "point", [[entity.dxf.location if kind == "POINT" else entity.dxf.insert]]
    return "picture" if kind in _UNFRAMED else "unknown", []


def _is_mesh(entity: Any) -> bool:
    kind = entity.dxftype()
    return kind == "MESH" or (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh))


def _is_level(entity: Any) -> bool:
    return Vec3(entity.dxf.extrusion).vec2.is_null if entity.dxf.is_supported("extrusion") else True


def _curve(entity: Any, tolerance: float) -> _Line:
    kind = entity.dxftype()
    if kind == "LINE":
        return [entity.dxf.start, entity.dxf.end]
    if kind in ("ARC", "CIRCLE"):
        return list(entity.flattening(max(tolerance, 1e-7 * entity.dxf.radius)))
    if kind in ("ELLIPSE", "SPLINE", "HELIX"):
        frame = [vertex.xyz[:2] for vertex in ezdxf.path.make_path(entity).control_vertices()]
        return list(entity.flattening(max(tolerance, 1e-7 * np.ptp(frame, axis=0).max())))
    if kind == "POLYLINE" and (fitted := [v for v in entity.vertices if not v.dxf.flags & _SPLINE_FRAME]):
        entity.vertices[:] = fitted
    path = ezdxf.path.make_path(entity)
    if not path.has_curves:
        return path.control_vertices()
    # A path only approximates arcs, so take the true ones. They always run counter-clockwise.
    line = [path.start]
    for part in entity.virtual_entities():
        if piece := _curve(part, tolerance):
            is_forward = line[-1].distance(piece[0]) <= line[-1].distance(piece[-1])
            line += piece[1:] if is_forward else piece[-2::-1]
    return line


def _faces(mesh: Any) -> list[_Line]:
    if mesh.dxftype() == "MESH":
        corners = Vec3.list(mesh.vertices)
        return [[corners[index] for index in face] for face in mesh.faces] or [_hull(corners)]
    if mesh.is_polygon_mesh:  # a smoothed one lies within its frame
        mesh.vertices[:] = [v for v in mesh.vertices if v.dxf.flags & _SPLINE_FRAME] or mesh.vertices
    return [list(face.wcs_vertices()) for face in mesh.virtual_entities()]


def _width(entity: Any) -> float:
    """Of a polyline, where it is widest."""
    if entity.dxftype() == "LWPOLYLINE" and entity.has_width:
        return float(np.abs([entity.dxf.const_width, *np.ravel(entity.get_points("se"))]).max())
    if entity.dxftype() == "POLYLINE" and entity.is_2d_polyline:
        widths = [width for vertex in entity.vertices for width in vertex.format("se")]
        return max(map(abs, [entity.dxf.default_start_width, entity.dxf.default_end_width, *widths]))
    return 0


def _bands(entity: Any, lines: list[_Line]) -> list[_Line]:
    """What lies between a multiline's strands, or under a shape that is extruded sideways, like a tank."""
    if entity.dxftype() == "MLINE":
        across = []
        for vertex in entity.vertices:
            offsets = [0, *(strand[0] for strand in vertex.line_params)]
            across.append([vertex.location + vertex.miter_direction * end(offsets) for end in (min, max)])
        following = across[1:] + across[: entity.is_closed]
        return [[*start, *end[::-1]] for start, end in zip(across, following, strict=False)]
    if _is_level(entity) or not (entity.dxf.is_supported("thickness") and entity.dxf.thickness):
        return []
    shift = Vec3(entity.dxf.extrusion).normalize(entity.dxf.thickness)
    swept = [vertex + offset for line in lines for vertex in line for offset in (Vec3(), shift)]
    return [_hull(swept)]


def _hull(corners: _Line) -> _Line:
    return Vec3.list(shapely.get_coordinates(shapely.MultiPoint([c.xyz for c in corners]).convex_hull))
