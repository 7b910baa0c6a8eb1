"""Opening a site file of any format."""

import re
from collections.abc import Callable
from pathlib import Path

from boreplan.errors import InputError
from boreplan.readers.keys import TableKeys
from boreplan.readers.sites.corners import table_drawing
from boreplan.readers.sites.geojson import geojson_drawing
from boreplan.readers.sites.keys import ShapeKeys
from boreplan.readers.sites.shapes import Drawing, check_vertices
from boreplan.readers.sites.wkt import wkt_drawing
from boreplan.readers.tables.delimited import text_table
from boreplan.readers.tables.spreadsheet import is_workbook, sheet_table
from boreplan.readers.tables.table import Table
from boreplan.readers.text import decode, parse_json, read_bytes

_GIS_FORMATS = (".shp", ".gpkg", ".kml", ".kmz", ".zip", ".shz")
_OTHER_FORMATS = (".gml", ".dwg", ".vrt")


def open_drawing(path: Path, keys: ShapeKeys, metres: Callable[[str | None], float]) -> Drawing:
    """`metres` says how long the unit that a DXF states really is, so that curves are followed closely."""
    drawing = _open(path, keys, metres)
    for name in ("sheet", "decimal_mark"):
        if getattr(keys, name) is not None and drawing.format != "table":
            raise InputError(name, f"applies to a table, but {path} is {drawing.format}")
    if keys.layer is not None and drawing.format not in ("DXF", "GIS data"):
        raise InputError(
            "layer", "applies to a DXF drawing or a GIS file's layers; choose with feature instead"
        )
    return drawing


def _open(path: Path, keys: ShapeKeys, metres: Callable[[str | None], float]) -> Drawing:
    source, suffix, data = str(path), path.suffix.lower(), read_bytes(path)
    if suffix in _OTHER_FORMATS:
        raise InputError(source, "is in a format that boreplan does not read; export it as GeoJSON or DXF")
    if suffix in (".shx", ".dbf", ".prj", ".cpg"):
        raise InputError(source, "is only a part of a shapefile; name the .shp beside it")
    if suffix in _GIS_FORMATS:
        from boreplan.readers.sites.gis.drawing import gis_drawing

        return gis_drawing(path, data)
    if is_workbook(data):
        return table_drawing(point_table(path, data, keys))
    if suffix == ".dxf" or re.match(rb"AutoCAD Binary DXF|\s*0\s+SECTION\s|\s*999\s*\n", data):
        from boreplan.readers.sites.dxf import dxf_drawing

        # Group code 10 begins every point.
        check_vertices(
            source,
            sum(data.count(b"\n" + pad + b"10" + end) for pad in (b"", b" ") for end in (b"\n", b"\r")),
        )
        is_plain = re.match(rb"AutoCAD Binary DXF|[ \d]*\d\r?\n", data)
        return dxf_drawing(source, data if is_plain else decode(data, path), metres)
    text = decode(data, path)
    if suffix in (".json", ".geojson") or text.lstrip().startswith("{"):
        check_vertices(source, text.count("["))
        return geojson_drawing(source, parse_json(text, path))
    if drawing := wkt_drawing(source, text):
        return drawing
    if suffix == ".wkt":
        raise InputError(source, "holds no WKT polygon, such as POLYGON ((0 0, 40 0, 40 30, 0 0))")
    return table_drawing(point_table(path, data, keys))


def point_table(path: Path, data: bytes, keys: TableKeys) -> Table:
    if path.suffix.lower() in _GIS_FORMATS:
        raise InputError(str(path), "is not a table; export its points as CSV, with columns x and y")
    if is_workbook(data):
        return sheet_table(str(path), data, keys.sheet, keys.decimal_mark, least_rows=3)
    if keys.sheet is not None:
        raise InputError("sheet", "applies to an xlsx workbook only")
    text = decode(data, path)
    check_vertices(str(path), text.count("\n") - 1000)
    return text_table(str(path), text, keys.decimal_mark, one_column=False)
