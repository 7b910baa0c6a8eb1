"""From a GIS file, or an archive of them, to one drawing."""

import io
import zipfile
from collections import defaultdict
from dataclasses import replace
from pathlib import Path, PurePosixPath

from boreplan.readers.sites.buildings import is_building
from boreplan.readers.sites.geojson import geojson_drawing
from boreplan.readers.sites.gis.gdal import SHAPEFILE, read_geopackage, read_shapefile
from boreplan.readers.sites.gis.kml import read_kml
from boreplan.readers.sites.gis.layers import Contents, Layer
from boreplan.readers.sites.shapes import Drawing, Feature, Mark, Part
from boreplan.readers.sites.systems import mover
from boreplan.readers.text import MAX_FILE_BYTES, listing, quoted, read_bytes

_MAX_MEMBERS = 1000
_MAX_LAYERS = 100  # files in an archive
_READ = (".shp", ".gpkg", ".kml")
_OTHER_DRAWINGS = (".geojson", ".dxf", ".dwg", ".gml", ".wkt", ".zip", ".kmz", ".vrt", ".tab", ".mif")


def gis_drawing(path: Path, data: bytes) -> Drawing:
    contents, suffix = Contents(str(path)), path.suffix.lower()
    if suffix == ".gpkg" and (log := Path(f"{path}-wal")).is_file() and log.stat().st_size:
        raise contents.error(f"has changes that are still in {quoted(log.name)}; close it in your GIS first")
    if suffix in _READ:
        _read(contents, path.name, {suffix: data} | (_companions(path) if suffix == ".shp" else {}))
    else:
        _read_archive(contents, data)
    if not any(layer.features for layer in contents.layers):
        raise contents.error("holds no features")
    return _drawing(contents)


def _companions(path: Path) -> dict[str, bytes]:
    files = ((end, path.with_suffix(spelt)) for end in SHAPEFILE[1:] for spelt in (end.upper(), end))
    return {end: read_bytes(file) for end, file in files if file.is_file()}


def _read(contents: Contents, name: str, files: dict[str, bytes]) -> None:
    if ".shp" in files:
        read_shapefile(contents, name, files)
    elif ".gpkg" in files:
        read_geopackage(contents, name, files[".gpkg"])
    else:
        read_kml(contents, name, files[".kml"])


def _read_archive(contents: Contents, data: bytes) -> None:
    members = _unpacked(contents, data)
    stems: dict[str, dict[str, str]] = defaultdict(dict)
    for name in members:
        stem, dot, end = name.lower().rpartition(".")
        stems[stem][dot + end] = name
    sets = [
        {end: ends[end] for end in (SHAPEFILE if main == ".shp" else [main]) if end in ends}
        for ends in stems.values()
        for main in _READ
        if main in ends
    ]
    if not 0 < len(sets) <= _MAX_LAYERS:
        raise contents.error(
            f"holds {len(sets)} shapefiles, GeoPackages or KML files; expected 1 to {_MAX_LAYERS}"
        )
    for names in sets:
        main = PurePosixPath(next(iter(names.values()))).name
        _read(contents, main, {end: members.pop(name) for end, name in names.items()})
    if drawings := [name for name in members if name.lower().endswith(_OTHER_DRAWINGS + SHAPEFILE[:3])]:
        listed = listing(map(quoted, drawings))
        warning = f"In {quoted(Path(contents.source).name)}, {listed} was not read; unpack it if it matters."
        contents.parts.append(Part(f"files {listed}", "not read from an archive", warning=warning))
    if rest := [name for name in members if name not in drawings]:
        contents.parts.append(Part(f"files {listing(map(quoted, rest))}", "no geometry that is read"))


def _unpacked(contents: Contents, data: bytes) -> dict[str, bytes]:
    """In memory, so that no name in the archive becomes a path."""
    megabytes = MAX_FILE_BYTES // 10**6
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            infos = [i for i in archive.infolist() if not i.is_dir() and "__MACOSX/" not in i.filename]
            if len(infos) > _MAX_MEMBERS or sum(info.file_size for info in infos) > MAX_FILE_BYTES:
                fault = f"unpacks beyond the limit of {megabytes} MB or {_MAX_MEMBERS} files"
            elif len({info.filename.lower() for info in infos}) < len(infos):
                fault = "holds two files of one name"
            elif any(info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for info in infos):
                fault = "is packed by an unusual method; unpack it, or zip it with Deflate"
            else:  # asking for a size bounds the work where an entry understates its own
                return {info.filename: archive.open(info).read(info.file_size + 1) for info in infos}
    except Exception as error:  # zipfile lets those of zlib, struct and its own parsing through
        fault = f"cannot be unpacked as a zip archive ({error!s:.80})"
    raise contents.error(fault)


def _drawing(contents: Contents) -> Drawing:
    layers = [layer for layer in contents.layers if layer.features]
    crs, lost = layers[0].crs, [layer for layer in layers if not layer.crs]
    if lost and len(lost) < len(layers):
        raise contents.error(f"{lost[0].no_crs}, unlike its other layers; export them all in one system")
    members = [(layer, number, entry) for layer in layers for number, entry in enumerate(layer.features)]
    entries = [{key: value for key, value in entry.items() if key != "unread"} for *_, entry in members]
    drawing = geojson_drawing(contents.source, {"features": entries})
    moves = {
        system: mover(contents.source, system, crs)
        for system in {layer.crs for layer in layers}
        if system and crs and system != crs
    }
    taken, features = {name for layer in layers for name in layer.names}, []
    for feature, (layer, number, entry) in zip(drawing.features, members, strict=True):
        marks = [
            *feature.marks,
            *(Mark(kind, "unknown", remedy=why) for kind, why in entry.get("unread", ())),
        ]
        if move := moves.get(layer.crs or ""):
            marks = [replace(mark, rings=[move(ring) for ring in mark.rings]) for mark in marks]
        features.append(_in_layer(replace(feature, marks=marks), layer, number, taken))
    parts = [
        Part(f"layer {quoted(layer.names[0])}", f"converted from {layer.crs} to {crs}", used=True)
        for layer in layers
        if layer.crs in moves
    ]
    parts += [
        Part(f"layer {quoted(each.names[0])}", "is empty") for each in contents.layers if not each.features
    ]
    return replace(
        drawing,
        features=features,
        crs=crs,
        format="GIS data",
        parts=[*drawing.parts, *parts, *contents.parts],
        no_crs=lost[0].no_crs if lost else None,
    )


def _in_layer(feature: Feature, layer: Layer, number: int, taken: set[str]) -> Feature:
    """A first name would win over the other features of that name, so a layer's name never comes first."""
    has_own = feature.names and feature.names[0] not in taken
    first = () if has_own else (f"{layer.names[0]}[{number}]",)
    return replace(
        feature,
        names=(*first, *feature.names, *layer.names),
        kinds=(*feature.kinds, *layer.names),
        is_building=feature.is_building or any(map(is_building, layer.names)),
    )
