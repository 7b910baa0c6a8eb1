"""Shapefiles, GeoPackages and KML. GDAL writes the files, and areas are known by construction."""

import select
import socket
import sqlite3
import sys
import zipfile
from contextlib import closing

import numpy as np
import pyproj
import pytest
import shapely
from pyogrio.raw import write

from boreplan import InputError, read_site
from boreplan.readers.sites.gis import drawing, layers
from sketches import geojson, warnings

UTM = "EPSG:25832"
X, Y = 500_000, 5_700_000
PLOT, HOUSE = shapely.box(X, Y, X + 60, Y + 40), shapely.box(X + 10, Y + 10, X + 30, Y + 20)
POND = shapely.box(X + 40, Y + 10, X + 45, Y + 20)
DEGREES = pyproj.Transformer.from_crs(UTM, "EPSG:4326", always_xy=True).transform


def saved(path, shapes, names, crs=UTM, **options):
    wkb, names = shapely.to_wkb(shapes), [np.array(names, dtype=object)]
    write(path, wkb, names, ["name"], geometry_type=shapes[0].geom_type, crs=crs, **options)
    return path


def in_degrees(shape):
    return shapely.transform(shape, DEGREES, interleaved=False)


def zipped(path, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return path


def placemark(name, shape):
    points = " ".join(f"{x},{y},0" for x, y in in_degrees(shape).exterior.coords)
    ring = f"<outerBoundaryIs><LinearRing><coordinates>{points}</coordinates></LinearRing></outerBoundaryIs>"
    return f"<Placemark><name>{name}</name><Polygon>{ring}</Polygon></Placemark>"


def kml(path, body):
    path.write_text(f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>')
    return path


def areas(site, rings):
    move = pyproj.Transformer.from_crs(site.crs, UTM, always_xy=True).transform
    return sorted(
        round(shapely.Polygon(np.column_stack(move(*np.transpose(r).tolist()))).area) for r in rings
    )


def left_out(site):
    return " ".join(entry.item for entry in site.account if not entry.used)


@pytest.fixture
def shapefile(tmp_path):
    return saved(tmp_path / "plot.shp", [PLOT, POND], ["Flurstück", "Pond"])


@pytest.fixture
def package(tmp_path):
    path = saved(tmp_path / "survey.gpkg", [PLOT], ["Plot"], layer="parcels")
    return saved(path, [in_degrees(HOUSE)], ["Town hall"], "EPSG:4326", layer="buildings")


@pytest.fixture
def listener():
    """An address of our own, which nothing may call."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"http://127.0.0.1:{server.getsockname()[1]}/a"
        assert not select.select([server], [], [], 0)[0]


@pytest.mark.parametrize("name", ["a.shp", "a.zip", "a.gpkg", "a.kml", "a.kmz"])
def test_each_format_gives_the_plot_and_its_exclusions(tmp_path, name):
    path, shapes, names = tmp_path / name, [PLOT, HOUSE, POND], ["Flurstück", "House", "Pond"]
    inner = path.with_suffix({".zip": ".shp", ".kmz": ".kml"}.get(path.suffix, path.suffix))
    saved(inner, shapes, names, driver="KML" if inner.suffix == ".kml" else None)
    if inner != path:
        zipped(path, {f"export/{each.name}": each.read_bytes() for each in tmp_path.iterdir()})
    site = read_site(path, feature="Flurstück", exclusions="House", underground_exclusions="Pond")
    found = [areas(site, rings) for rings in (site.boundary, site.exclusions, site.underground_exclusions)]
    assert found == [[2400], [200], [50]]
    assert site.crs == ("EPSG:4326" if inner.suffix == ".kml" else UTM) and not warnings(site)


@pytest.mark.parametrize(
    ("code", "horizontal"),
    [(4326, 4326), (4258, 4258), (31467, 31467), (3006, 3006), (2263, 2263), (7415, 28992)],
)
def test_a_prj_is_known_whatever_the_order_of_its_axes(tmp_path, code, horizontal):
    path = saved(tmp_path / "a.shp", [PLOT], ["Plot"], f"EPSG:{code}")
    found = drawing.gis_drawing(path, path.read_bytes())
    assert found.crs == f"EPSG:{horizontal}"
    assert found.features[0].rings("polygon")[0].min(axis=0).tolist() == [X, Y]


def test_kml_is_read_in_the_code_page_that_it_declares(tmp_path):
    text = f'<?xml version="1.0" encoding="GBK"?><kml>{placemark("地块", PLOT)}</kml>'
    (path := tmp_path / "a.kml").write_text(text, encoding="gbk")
    assert "地块" in read_site(path).notes[0]


def test_layers_in_two_systems_and_a_table_are_all_accounted_for(package):
    with closing(sqlite3.connect(package)) as database:
        database.execute("CREATE TABLE owners (name TEXT)")
    site = read_site(package, layer="parcels")
    assert areas(site, site.exclusions) == [200]
    assert "owners" in left_out(site)
    assert any("converted from EPSG:4326" in entry.reason for entry in site.account)


def test_a_layer_means_all_its_features_whatever_their_names(package):
    shapes = [shapely.affinity.translate(POND, 6 * step) for step in range(3)]
    saved(package, shapes, ["ponds", None, "Large"], layer="ponds")
    site = read_site(package, feature="Plot", exclusions={"layer": "ponds"}, exclude_buildings=False)
    assert areas(site, site.exclusions) == [50, 50, 50]


def test_a_shapefile_without_its_prj_is_refused_until_the_system_is_given(shapefile, tmp_path):
    shapefile.with_suffix(".prj").unlink()
    other = geojson(tmp_path / "site.geojson", (PLOT, {}), crs={"properties": {"name": UTM}})
    for path, keys in ((shapefile, {"feature": 0}), (other, {"exclusions": shapefile})):
        with pytest.raises(InputError, match=r'lacks "plot\.prj".*crs = "EPSG'):
            read_site(path, **keys)
    assert read_site(shapefile, feature=0, crs=UTM).crs == UTM
    site = read_site(other, exclusions={"file": str(shapefile), "feature": "Pond", "crs": UTM})
    assert areas(site, site.exclusions) == [50]


@pytest.mark.parametrize(
    ("end", "change", "message"),
    [
        (".shx", None, r'lacks "plot\.shx"'),
        (".shp", lambda data: data[:-20], "cut short"),
        (".dbf", lambda data: data[:4] + b"\1" + data[5:], "do not belong together"),
        (".dbf", lambda data: data[:-60], "cannot be read"),
        (".shp", lambda data: data[:-92] + b"\xff\xff\xff\0" + data[-88:], "cannot be read"),
        (".prj", lambda data: data.replace(b"500000.0", b"123456.0"), "matches no EPSG code"),
    ],
)
def test_a_damaged_shapefile_is_refused(shapefile, end, change, message):
    part = shapefile.with_suffix(end)
    part.write_bytes(change(part.read_bytes())) if change else part.unlink()
    with pytest.raises(InputError, match=message):
        read_site(shapefile, feature=0)


def test_kml_names_what_it_leaves_out_and_follows_no_link(tmp_path, listener):
    path = kml(
        tmp_path / "a.kml",
        f"{placemark('Plot', PLOT)}<Folder><name>Buildings</name>{placemark('A', HOUSE)}</Folder>"
        f"<NetworkLink><name>Pipes</name><Link><href>{listener}</href></Link></NetworkLink>"
        f"<GroundOverlay><Icon><href>{listener}</href></Icon></GroundOverlay>"
        "<Placemark><name>Shed</name><Model/></Placemark>"
        "<Placemark><name>Oak</name><Point><coordinates>9,0003,51,451</coordinates></Point></Placemark>",
    )
    site = read_site(path, feature="Plot")
    assert areas(site, site.exclusions) == [200]
    assert all(word in left_out(site) for word in ("NetworkLink", "GroundOverlay", "Model", "Oak"))
    assert "network link" in " ".join(warnings(site))
    for name, message in (("Pipes", "never opened"), ("Shed", "Model"), ("Oak", "not a longitude")):
        with pytest.raises(InputError, match=message):
            read_site(path, feature="Plot", exclusions=name)


@pytest.mark.parametrize("name", ["a.shp", "a.gpkg", "a.kml", "a.kmz", "a.zip", "a.vrt"])
def test_a_vrt_is_not_opened_under_any_name(tmp_path, listener, name):
    layer = f'<OGRVRTLayer name="a"><SrcDataSource>/vsicurl/{listener}</SrcDataSource></OGRVRTLayer>'
    text, path = f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>", tmp_path / name
    zipped(path, {"a.gpkg": text}) if name == "a.zip" else path.write_text(text)
    with pytest.raises(InputError, match=r"is not (a shapefile|a GeoPackage|KML)|not a zip|does not read"):
        read_site(path)


def test_xml_entities_are_refused(tmp_path, listener):
    (path := tmp_path / "a.kml").write_text(f'<!DOCTYPE kml [<!ENTITY a SYSTEM "{listener}">]><kml>&a;</kml>')
    with pytest.raises(InputError, match="DTDForbidden"):
        read_site(path)


@pytest.mark.parametrize(
    "sql",
    [
        "CREATE VIEW more AS SELECT * FROM parcels",
        "CREATE VIRTUAL TABLE more USING fts5(name)",
        "CREATE TABLE more (a, b AS (a + 1))",
    ],
)
def test_a_geopackages_own_sql_is_never_run(package, sql):
    with closing(sqlite3.connect(package)) as database:
        database.execute(sql)
    with pytest.raises(InputError, match='computes "more" by a query'):
        read_site(package, feature="Plot")


def test_a_damaged_geometry_is_not_taken_for_an_absent_one(tmp_path):
    path = saved(tmp_path / "a.gpkg", [PLOT, HOUSE], ["Plot", "House"], SPATIAL_INDEX="NO")
    with closing(sqlite3.connect(path)) as database:
        database.executescript("UPDATE a SET geom = NULL WHERE fid = 2")
        assert "House" in left_out(read_site(path))
        database.executescript("UPDATE a SET geom = x'4750' WHERE fid = 2")
    with pytest.raises(InputError, match="cannot be read"):
        read_site(path)


def test_a_geopackage_with_unsaved_changes_is_refused(package):
    with closing(sqlite3.connect(package)) as database:
        database.executescript("PRAGMA journal_mode = WAL; DELETE FROM buildings")
        with pytest.raises(InputError, match="close it in your GIS"):
            read_site(package, feature="Plot")
    assert not read_site(package, feature="Plot").exclusions


def test_limits(tmp_path, shapefile, monkeypatch):
    monkeypatch.setattr(drawing, "MAX_FILE_BYTES", 10**6)
    monkeypatch.setattr(layers, "MAX_FEATURES", 1)
    bomb = zipped(tmp_path / "a.kmz", {"doc.kml": " " * 2 * 10**6})
    data = bomb.read_bytes()
    (liar := tmp_path / "b.kmz").write_bytes(data.replace((2 * 10**6).to_bytes(4, "little"), b"\x09\0\0\0"))
    for path, message in (
        (bomb, "limit of 1 MB"),
        (liar, "cannot be unpacked"),
        (zipped(tmp_path / "c.kmz", {"doc.kml": " "}, zipfile.ZIP_BZIP2), "unusual method"),
        (shapefile, "limit of 1 features"),
    ):
        with pytest.raises(InputError, match=message):
            read_site(path)


def test_without_the_extra_only_kml_is_read(shapefile, package, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    for path in (shapefile, package):
        with pytest.raises(InputError, match=r"pip install 'boreplan\[gis\]'"):
            read_site(path)
    assert read_site(kml(tmp_path / "a.kml", placemark("Plot", PLOT))).crs == "EPSG:4326"
