"""Site files made for tests: one plot, and one building drawn in every way that a format offers."""

import json
import re
import tomllib
from itertools import pairwise

import ezdxf
import numpy as np
import shapely
from ezdxf.acis import api as acis
from ezdxf.render import forms

from boreplan.inputs.land import usable_land
from samples import rectangle

PLOT, HOUSE = rectangle(60, 40), rectangle(32, 22, 14, 9)
FREE_M2 = 60 * 40 - 32 * 22


def on(layer, **more):
    return {"dxfattribs": {"layer": layer, **more}}


def dxf(path, *adds, units=6, plot=PLOT):
    document = ezdxf.new("R2010", units=units)
    if plot is not None:
        document.modelspace().add_lwpolyline(plot, close=True, **on("Plot"))
    for add in adds:
        add(document.modelspace())
    document.saveas(path)
    return path


def geojson(path, *features, **members):
    entries = [
        {"type": "Feature", "properties": tags, "geometry": _mapped(shape)} for shape, tags in features
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": entries, **members}))
    return path


def _mapped(shape):
    return getattr(shape, "__geo_interface__", shape)


def warnings(site):
    return [entry.warning for entry in site.account if entry.warning]


def indoors_m2(site, house=HOUSE):
    return usable_land(site).intersection(shapely.Polygon(house)).area


def proposals(message):
    """The inline tables that a message proposes."""
    return [tomllib.loads(f"keys = {table}")["keys"] for table in re.findall(r"\{ [^}]* \}", str(message))]


def closed(ring):
    return [*map(tuple, ring), tuple(ring[0])]


def inset(ring, metres):
    return shapely.Polygon(ring).buffer(-metres, join_style="mitre").exterior.coords[:-1]


def sides(ring, gap=0.0):
    """Each stops short of its corners by the gap."""
    for start, end in pairwise(np.array(closed(ring), float)):
        step = gap * (end - start) / np.linalg.norm(end - start)
        yield tuple(start + step), tuple(end - step)


def with_doors(ring, doors):
    """The walls as lines, with an opening of 1.2 m in the middle of the first sides."""
    walls = shapely.LineString(closed(ring))
    for side in list(sides(ring))[:doors]:
        walls = walls.difference(shapely.Point(np.mean(side, axis=0)).buffer(0.6))
    return [list(part.coords) for part in shapely.get_parts(shapely.line_merge(walls))]


def thick_walls(ring, doors):
    """The walls as closed outlines, 0.4 m thick."""
    walls = shapely.Polygon(ring, [inset(ring, 0.4)])
    for side in list(sides(ring))[:doors]:
        walls = walls.difference(shapely.Point(np.mean(side, axis=0)).buffer(0.8, cap_style="square"))
    return list(shapely.get_parts(walls))


def raised(ring, z):
    return [(x, y, z) for x, y in ring]


def upright(ring):
    return [[(*a, 0), (*b, 0), (*b, 6), (*a, 6)] for a, b in sides(ring)]


def _hatch(space, ring, layer, add="add_hatch", island=False):
    hatch = getattr(space, add)(**on(layer))
    hatch.paths.add_polyline_path(ring)
    if island:
        hatch.paths.add_polyline_path(inset(ring, 2), flags=0)


def _edge_hatch(space, ring, layer):
    path = space.add_hatch(**on(layer)).paths.add_edge_path()
    for side in sides(ring):
        path.add_line(*side)


def _mesh(space, ring, layer):
    with space.add_mesh(**on(layer)).edit_data() as mesh:
        for face in [raised(ring, 6), *upright(ring)]:
            mesh.add_face(face)


def _polymesh(space, ring, layer):
    mesh = space.add_polymesh((2, 2), **on(layer))
    for place, corner in zip([(0, 0), (0, 1), (1, 1), (1, 0)], raised(ring, 3), strict=True):
        mesh.set_mesh_vertex(place, corner)


def _image(space, ring, layer):
    image = space.add_image(space.doc.add_image_def("a.png", (10, 10)), ring[0], (1, 1), **on(layer))
    image.dxf.u_pixel, image.dxf.v_pixel = (np.subtract(ring[i], ring[0]) / 10 for i in (1, 3))


def _block(space, ring, layer, inner="0", **placing):
    """Its contents are drawn so that the placing puts them on the ring."""
    block = space.doc.blocks.new(f"b{len(space.doc.blocks)}", base_point=(3, 4))
    matrix = space.add_blockref(block.name, (7, -5), **on(layer, **placing)).matrix44()
    matrix.inverse()
    local = [corner.vec2 for corner in matrix.transform_vertices(ring)]
    if inner == "nested":
        _block(block, local, "0", rotation=45, xscale=3)
    else:
        block.add_lwpolyline(local, close=True, **on(inner))


def _xref(space, ring, layer):
    space.doc.add_xref_def("house.dwg", "house")
    space.add_blockref("house", ring[0], **on(layer))


def _solid_3d(space, ring, layer):
    body = acis.body_from_mesh(forms.extrude(raised(ring, 0), [(0, 0, 0), (0, 0, 6)], close=True, caps=True))
    acis.export_dxf(space.add_3dsolid(**on(layer)), [body])


def _region(space, ring, layer):
    body = acis.body_from_mesh(
        forms.from_profiles_linear([raised(ring[:2], 0), raised(ring[:1:-1], 0)], close=False)
    )
    acis.export_dxf(space.add_region(**on(layer)), [body])


def _polylines(lines, **more):
    return lambda s, r, at: [s.add_lwpolyline(line, **more, **on(at)) for line in lines(r)]


def _zigzag(ring):
    return [ring[place] for place in (0, 1, 3, 2)]


# Each draws a rectangular ring on a layer.
EXACT = {
    "polyline": _polylines(lambda r: [r], close=True),
    "open polyline": _polylines(lambda r: [r]),
    "old polyline": lambda s, r, at: s.add_polyline2d(r, close=True, **on(at)),
    "3D polyline": lambda s, r, at: s.add_polyline3d(raised(r, 5), close=True, **on(at)),
    "mirrored plane": lambda s, r, at: s.add_lwpolyline(
        [(-x, y) for x, y in r], close=True, **on(at, extrusion=(0, 0, -1))
    ),
    "lines": lambda s, r, at: [s.add_line(*side, **on(at)) for side in sides(r)],
    "wall lines": _polylines(lambda r: [r, inset(r, 0.4), inset(r, 3)], close=True),
    "solid": lambda s, r, at: s.add_solid(_zigzag(r), **on(at)),
    "solid as a bow tie": lambda s, r, at: s.add_solid(r, **on(at)),
    "trace": lambda s, r, at: s.add_trace(_zigzag(r), **on(at)),
    "triangles": lambda s, r, at: [s.add_3dface(t, **on(at)) for t in (r[:3], [*r[2:], r[0]])],
    "upright faces": lambda s, r, at: [s.add_3dface(face, **on(at)) for face in upright(r)],
    "hatch": _hatch,
    "hatch of edges": _edge_hatch,
    "hatch with an island": lambda s, r, at: _hatch(s, r, at, island=True),
    "mpolygon": lambda s, r, at: _hatch(s, r, at, "add_mpolygon"),
    "mesh": _mesh,
    "polygon mesh": _polymesh,
    "polyface": lambda s, r, at: s.add_polyface(**on(at)).append_faces([raised(r, 6), *upright(r)]),
    "wipeout": lambda s, r, at: s.add_wipeout(r, **on(at)).dxf.set("layer", at),
    "image": _image,
    "multiline": lambda s, r, at: s.add_mline(r, close=True, **on(at, scale_factor=0.4, justification=2)),
    "wide polyline": lambda s, r, at: s.add_lwpolyline(inset(r, 0.2), close=True, **on(at, const_width=0.4)),
    "block": lambda s, r, at: _block(s, r, at, rotation=30, xscale=2, yscale=2),
    "mirrored block": lambda s, r, at: _block(s, r, at, xscale=-1, extrusion=(0, 0, -1), rotation=10),
    "sheared blocks": lambda s, r, at: _block(s, r, at, "nested", yscale=0.5),
    "block on another layer": lambda s, r, at: _block(s, r, at, "Mauern"),
}
GUESSED = {
    "corners out of order": _polylines(lambda r: [_zigzag(r)], close=True),
    "lines with gaps": _polylines(lambda r: sides(r, 0.02)),
    "lines with wide gaps": _polylines(lambda r: sides(r, 1)),
    "three sides and a diagonal": _polylines(lambda r: [r, r[::2]]),
    "two doors": _polylines(lambda r: with_doors(r, 2)),
    "four doors, two faces": _polylines(lambda r: with_doors(r, 4) + with_doors(inset(r, 0.4), 4)),
    "walls with a door": _polylines(lambda r: [wall.exterior.coords for wall in thick_walls(r, 1)]),
    "walls with three doors": _polylines(lambda r: [wall.exterior.coords for wall in thick_walls(r, 3)]),
    "multiline with a door": lambda s, r, at: s.add_mline(
        with_doors(r, 1)[0], **on(at, scale_factor=0.4, justification=2)
    ),
    "wide polylines with doors": lambda s, r, at: [
        s.add_lwpolyline(line, **on(at, const_width=0.4)) for line in with_doors(inset(r, 0.2), 2)
    ],
}
# By the word with which each is refused.
UNREADABLE = {
    "3DSOLID": _solid_3d,
    "REGION": _region,
    "external reference": _xref,
    "PDFUNDERLAY": lambda s, r, at: s.add_underlay(s.doc.add_underlay_def("a.pdf", "pdf", "1"), **on(at)),
}

# Each gives the geometries of a building's features.
GEOMETRIES = {
    "polygon": lambda r: [shapely.Polygon(raised(r, 6))],
    "multipolygon": lambda r: [shapely.MultiPolygon([(r[:3], []), ([*r[2:], r[0]], [])])],
    "closed line": lambda r: [shapely.LineString(closed(r))],
    "open line": lambda r: [shapely.LineString(r)],
    "multiline": lambda r: [shapely.MultiLineString([closed(r)])],
    "wall lines": lambda r: [shapely.MultiLineString([closed(r), closed(inset(r, 0.4))])],
    "sides": lambda r: [shapely.MultiLineString(list(sides(r)))],
    "a feature for each side": lambda r: [*map(shapely.LineString, sides(r))],
    "doors": lambda r: [*map(shapely.LineString, with_doors(r, 3))],
    "walls with doors": lambda r: thick_walls(r, 2),
    "walls without a roof": lambda r: [*map(shapely.Polygon, upright(r))],
    "walls and a roof": lambda r: [
        shapely.MultiPolygon([(face, []) for face in [*upright(r), raised(r, 6)]])
    ],
    "collections": lambda r: [
        shapely.GeometryCollection([shapely.GeometryCollection([shapely.MultiPolygon([(r, [])])])])
    ],
}
