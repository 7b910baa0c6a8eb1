"""Opening a site file of any format, and settling its coordinate system."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from boreplan.case import Site
from boreplan.case.site import METRES_PER_UNIT
from boreplan.errors import InputError
from boreplan.frozen import Array
from boreplan.readers.keys import TableKeys
from boreplan.readers.sites.geojson import geojson_drawing
from boreplan.readers.sites.keys import ShapeKeys
from boreplan.readers.sites.points import table_drawing
from boreplan.readers.sites.shapes import Drawing, check_vertices
from boreplan.readers.sites.wkt import wkt_drawing
from boreplan.readers.tables.delimited import text_table
from boreplan.readers.tables.spreadsheet import is_workbook, sheet_table
from boreplan.readers.tables.table import Table
from boreplan.readers.text import decode, parse_json, read_bytes

_WIDEST_DEGREES = 0.5  # some 50 km
_OTHER_FORMATS = (".shp", ".gpkg", ".kml", ".kmz", ".gml", ".dwg")


def open_drawing(path: Path, keys: ShapeKeys, unit: str | None) -> Drawing:
    drawing = _open(path, keys, unit)
    for name in ("sheet", "decimal_mark"):
        if getattr(keys, name) is not None and drawing.format != "table":
            raise InputError(name, f"applies to a table, but {path} is {drawing.format}")
    if keys.layer is not None and drawing.format != "DXF":
        raise InputError("layer", "applies to a DXF drawing; choose with feature instead")
    return drawing


def _open(path: Path, keys: ShapeKeys, unit: str | None) -> Drawing:
    source, suffix, data = str(path), path.suffix.lower(), read_bytes(path)
    if suffix in _OTHER_FORMATS:
        raise InputError(source, "is in a format that boreplan does not read; export it as GeoJSON or DXF")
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
        return dxf_drawing(source, data if is_plain else decode(data, path), unit)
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
    if is_workbook(data):
        return sheet_table(str(path), data, keys.sheet, keys.decimal_mark, least_rows=3)
    if keys.sheet is not None:
        raise InputError("sheet", "applies to an xlsx workbook only")
    text = decode(data, path)
    check_vertices(str(path), text.count("\n") - 1000)
    return text_table(str(path), text, keys.decimal_mark, one_column=False)


def is_site_in_degrees(corners: Array) -> bool:
    return bool(np.all(np.abs(corners) <= (360, 90)) and np.ptp(corners, axis=0).max() < _WIDEST_DEGREES)


def located(drawing: Drawing, corners: Array, crs: str | None, unit: str | None) -> Drawing:
    """The drawing with either a crs or a unit, from the file or else from the user's keys."""
    source, span = drawing.source, np.ptp(corners, axis=0).max()
    if drawing.crs:
        if unit or crs not in (None, drawing.crs):
            raise InputError("unit" if unit else "crs", f"contradicts {source}, which is in {drawing.crs}")
        return drawing
    if drawing.format == "table" and unit and drawing.unit not in (None, unit):
        raise InputError("unit", f"contradicts {source}, which is in {drawing.unit}")
    if crs or unit:  # a drawing's own unit is often just that of its template
        return replace(drawing, crs=crs, unit=unit)
    if drawing.format == "GeoJSON":
        if not is_site_in_degrees(corners):
            raise InputError(
                "crs",
                f"{source} names no coordinate system, and is not a site in longitude and latitude; "
                'add its code, such as crs = "EPSG:25832", or unit = "m" for local coordinates',
            )
        return replace(drawing, crs="EPSG:4326")
    if drawing.format == "DXF" and not drawing.unit:
        raise InputError(
            "unit", f'{source} states no unit that is known; add unit = "m", or "mm", "cm", "ft", "in"'
        )
    if not drawing.unit and is_site_in_degrees(corners):
        raise InputError(
            "crs",
            f'{source} seems to be in degrees; add crs = "EPSG:4326" if x is the longitude, or unit = "m"',
        )
    if drawing.unit and span * METRES_PER_UNIT[drawing.unit] < 1:
        raise InputError(
            "unit", f'{source} says {drawing.unit}, which makes the site less than 1 m across; add unit = "m"'
        )
    return replace(drawing, unit=drawing.unit or "m")


def converted(source: str, points: Array, crs: str | None, unit: str | None, site: Site | None) -> Array:
    """Points of another file in the site's coordinates, which they share if the file states none."""
    if not (site and site.crs):
        if crs:
            raise InputError(source, f"is in {crs}, but the site has no crs")
        own = site.unit if site else "m"
        return points * (METRES_PER_UNIT[unit or own] / METRES_PER_UNIT[own])
    if crs == site.crs or not (crs or unit):
        return points
    import pyproj

    try:
        target = pyproj.CRS(site.crs)
        if crs:
            transformer = pyproj.Transformer.from_crs(crs, target, always_xy=True)
            return np.column_stack(transformer.transform(*points.T.tolist()))
    except pyproj.exceptions.ProjError:
        raise InputError(source, f"cannot be converted from {crs or unit} to {site.crs}") from None
    if target.is_geographic:
        raise InputError(source, f"is in {unit}, but the site is in degrees")
    return points * (METRES_PER_UNIT[unit or "m"] / target.axis_info[0].unit_conversion_factor)
