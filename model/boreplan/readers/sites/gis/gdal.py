"""Shapefiles and GeoPackages, through pyogrio.

GDAL picks its driver by a file's content, and some drivers open what a file names. So it sees only a copy,
under a name of ours in an empty folder, which is known to be plain data of the format that it claims.
"""

import json
import re
import sqlite3
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pyproj
import shapely

from boreplan.errors import InputError
from boreplan.readers.sites.gis.layers import Contents, Layer
from boreplan.readers.sites.shapes import MAX_VERTICES, Part
from boreplan.readers.text import decode, listing, quoted

SHAPEFILE = (".shp", ".shx", ".dbf", ".prj", ".cpg")

_SHAPEFILE_START = b"\0\0\x27\x0a"
_MAX_GEOMETRY_BYTES = 40 * MAX_VERTICES
_MAX_TABLES = 1000
_PLAIN_SQL = re.compile(
    r"""(?i)CREATE (TABLE|(UNIQUE )?INDEX|TRIGGER|VIRTUAL TABLE (\w+|("[^"]*")+|'[^']*') USING rtree)\b"""
)
_HARMLESS = re.compile(r"Measured \(M\)|winding order|Non closed ring|user_version|Non-conformant content")


def read_shapefile(contents: Contents, name: str, files: dict[str, bytes]) -> None:
    stem = Path(name).stem
    if not files[".shp"].startswith(_SHAPEFILE_START):
        raise contents.error(f"{quoted(name)} is not a shapefile")
    if missing := [quoted(stem + end) for end in SHAPEFILE[:3] if end not in files]:
        missing += [quoted(f"{stem}.prj")] * (".prj" not in files)
        raise contents.error(f"lacks {listing(missing)}; keep a shapefile's files together, or zip them")
    count = (len(files[".shx"]) - 100) // 8
    is_cut = any(2 * int.from_bytes(files[end][24:28]) > len(files[end]) for end in SHAPEFILE[:2])
    if is_cut or count != int.from_bytes(files[".dbf"][4:8], "little"):
        raise contents.error(f"{quoted(name)} is cut short, or its files do not belong together")
    _check_size(contents, count, len(files[".shp"]))
    crs, no_crs = None, f"lacks {quoted(f'{stem}.prj')}, which states the coordinate system"
    if files.get(".prj", b"").strip():
        crs = _epsg(decode(files[".prj"], Path(f"{stem}.prj")))
        no_crs = f"has a coordinate system in {quoted(f'{stem}.prj')} that matches no EPSG code"
        reason = f"the coordinate system, {crs}" if crs else "matches no EPSG code; the case's key counts"
        contents.parts.append(Part(quoted(f"{stem}.prj"), reason, used=bool(crs)))
    starts = 2 * np.frombuffer(files[".shx"], ">u4", 2 * count, 100)[::2].astype(int) + 8
    drawn = sum(files[".shp"][start : start + 4] != bytes(4) for start in starts)  # 0 is the null shape
    with _copied(contents, {end: data for end, data in files.items() if end != ".prj"}) as base:
        features = _features(contents, base.with_suffix(".shp"), None, drawn)[0]
    contents.layers.append(Layer((stem,), features, crs, no_crs))


def read_geopackage(contents: Contents, name: str, data: bytes) -> None:
    if not data.startswith(b"SQLite format 3\0") or data[68:70] != b"GP":
        raise contents.error(f"{quoted(name)} is not a GeoPackage")
    with _copied(contents, {".gpkg": data}) as base:
        with closing(sqlite3.connect(path := base.with_suffix(".gpkg"))) as database:
            tables = _plain_tables(contents, database)
            layers = database.execute(
                "SELECT table_name, column_name FROM gpkg_geometry_columns ORDER BY rowid"
            ).fetchall()
            if len(layers) > _MAX_TABLES:
                raise contents.error(f"has more than the limit of {_MAX_TABLES:,} layers")
            sizes = [
                database.execute(
                    f"SELECT count(*), count({_sql(column)}), total(length({_sql(column)})) "
                    f"FROM {_sql(table)}"
                ).fetchone()
                for table, column in layers
            ]
        _check_size(contents, sum(size[0] for size in sizes), sum(size[2] for size in sizes))
        for (table, _), (_, drawn, _) in zip(layers, sizes, strict=True):
            features, system = _features(contents, path, table, drawn)
            no_crs = f"has no coordinate system with an EPSG code on layer {quoted(table)}"
            contents.layers.append(Layer((table,), features, _epsg(system or ""), no_crs))
    read = {table.lower() for table, _ in layers}
    if rest := [t for t in tables if t.lower() not in read and not re.match("gpkg|rtree_|sqlite_", t)]:
        contents.parts.append(Part(f"tables {listing(map(quoted, rest), 100)}", "pictures, or no geometry"))


def _plain_tables(contents: Contents, database: sqlite3.Connection) -> list[str]:
    """A view, a virtual table or a computed column runs the file's own SQL, in which GDAL can open files."""
    schema = database.execute("SELECT name, sql FROM sqlite_master WHERE sql IS NOT NULL").fetchall()
    tables = [name for name, sql in schema if sql.upper().startswith("CREATE TABLE")]
    if len(tables) > _MAX_TABLES:
        raise contents.error(f"has more than the limit of {_MAX_TABLES:,} tables")
    computed = "SELECT 1 FROM pragma_table_xinfo(?) WHERE hidden"
    for name, sql in schema:
        if not _PLAIN_SQL.match(sql) or (name in tables and database.execute(computed, [name]).fetchone()):
            raise contents.error(
                f"computes {quoted(name)} by a query, which is never run; export the layers anew"
            )
    if "gpkg_geometry_columns" not in tables:
        raise contents.error("holds no features")
    for (definition,) in database.execute("SELECT definition FROM gpkg_spatial_ref_sys"):
        if not re.match(r"(?i)\s*(\w+\s*\[|undefined\s*$|$)", definition or ""):
            raise contents.error(f"has a coordinate system that is not WKT: {definition!r:.60}")
    return tables


def _sql(name: str) -> str:
    return '"{}"'.format(name.replace('"', '""'))


def _check_size(contents: Contents, count: int, geometry_bytes: float) -> None:
    contents.check_room(count)
    if geometry_bytes > _MAX_GEOMETRY_BYTES:
        raise contents.error(f"has more than the limit of {_MAX_GEOMETRY_BYTES // 10**6} MB of geometry")


@contextmanager
def _copied(contents: Contents, files: dict[str, bytes]) -> Iterator[Path]:
    """Gives the copies' path without its ending. GDAL only warns of what it skips, so warnings refuse."""
    try:
        import pyogrio  # noqa: F401
    except ImportError:
        raise contents.error(
            "needs the gis extra: pip install 'boreplan[gis]'; or export it as GeoJSON"
        ) from None
    with TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", RuntimeWarning)
        warnings.simplefilter("always", UserWarning)
        base = Path(folder) / "layer"
        for end, data in files.items():
            base.with_suffix(end).write_bytes(data)
        try:
            yield base
            faults = [str(w.message) for w in caught if w.category is RuntimeWarning]
        except InputError:
            raise
        except Exception as error:  # of GDAL, SQLite, GEOS and the text's encoding
            faults = [str(error)]
    for fault in faults:
        if not _HARMLESS.search(fault):
            raise contents.error(f"cannot be read ({fault.replace(folder, ''):.160}); export it anew")


def _features(
    contents: Contents, path: Path, layer: str | None, drawn: int
) -> tuple[list[dict[str, Any]], str | None]:
    """`drawn` is how many have a geometry, since GDAL gives none for a damaged one and says nothing."""
    from pyogrio.raw import read

    meta, _, blobs, columns = read(path, layer=layer, force_2d=True, datetime_as_string=True)
    if (found := sum(blob is not None for blob in blobs)) != drawn:
        raise ValueError(f"only {found} of {drawn} geometries are whole and not marked as deleted")
    shapes = shapely.from_wkb(blobs, on_invalid="fix")
    contents.count_vertices(int(shapely.get_num_coordinates(shapes).sum()))
    values = [[_plain(value) for value in column.tolist()] for column in columns]
    features = [
        {"properties": {name: column[row] for name, column in zip(meta["fields"], values, strict=True)}}
        | _geometry(blob, shapes[row])
        for row, blob in enumerate(blobs)
    ]
    return features, meta["crs"]


def _plain(value: Any) -> Any:
    """A column of whole numbers with an empty cell comes as floats."""
    if isinstance(value, float):
        return None if not np.isfinite(value) else int(value) if value.is_integer() else value
    return value if isinstance(value, str | int) else None


def _geometry(blob: bytes | None, shape: Any) -> dict[str, Any]:
    if shape is None and blob is not None:
        return {"geometry": None, "unread": [("a 3D surface or a faulty geometry", "redraw it as a polygon")]}
    return {"geometry": None if shape is None or shape.is_empty else json.loads(shapely.to_geojson(shape))}


def _epsg(system: str) -> str | None:
    """Of the horizontal part of a system in WKT, or given by its code."""
    try:
        crs = pyproj.CRS(system) if re.fullmatch(r"EPSG:\d+", system) else pyproj.CRS.from_wkt(system.strip())
        crs = (crs.source_crs if crs.is_bound else None) or crs
        crs = (crs.sub_crs_list or [crs])[0].to_2d()
        code = crs.to_epsg() or _with_axes_swapped(crs).to_epsg()
    except pyproj.exceptions.CRSError:
        return None
    return f"EPSG:{code}" if code else None


def _with_axes_swapped(crs: pyproj.CRS) -> pyproj.CRS:
    """A .prj puts east first, as the coordinates do, also where EPSG puts north first."""
    parts = crs.to_json_dict()
    parts.get("coordinate_system", {}).get("axis", []).reverse()
    return pyproj.CRS.from_json_dict(parts)
