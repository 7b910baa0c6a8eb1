"""GeoJSON, DXF, WKT and tables of corners."""

import json
import re

import ezdxf
import numpy as np
import pyproj
import pytest
import shapely

from boreplan import InputError, read_site
from boreplan.inputs.land import usable_land
from samples import rectangle

PLOT, HOUSE, TREE = rectangle(60, 40), rectangle(20, 10, 10, 10), rectangle(5, 5, 45, 25)


def area(path, **keys):
    return usable_land(read_site(path, **keys)).area


def feature(*rings, **properties):
    coordinates = [[*map(list, ring), list(ring[0])] for ring in rings]
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": "Polygon", "coordinates": coordinates},
    }


def collection(*features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def in_degrees(ring):
    to_degrees = pyproj.Proj("+proj=tmerc +lon_0=9 +lat_0=50 +datum=WGS84")
    return [to_degrees(x, y, inverse=True) for x, y in ring]


def in_utm(ring):
    return [pyproj.Proj("EPSG:25832")(*corner) for corner in in_degrees(ring)]


@pytest.fixture
def district(write):
    parcel = feature(in_degrees(PLOT), name="Flurstück 7")
    house = feature(in_degrees(HOUSE), name="Office", type="Building")
    far = feature(in_degrees(rectangle(9, 9, 100, 0)), building="yes")
    return write(collection(house, parcel, feature(in_degrees(TREE), name="Oak"), far), "site.geojson")


@pytest.mark.parametrize(
    ("keys", "m2"),
    [
        ({"feature": 1}, 2200),
        ({"feature": "FLURSTÜCK 7", "exclusions": "oak"}, 2175),
        ({"feature": 1, "exclusions": [2, in_degrees(rectangle(2, 2, 1, 1))]}, 2171),
        ({"feature": 1, "exclusions": [{"feature": "Oak"}], "exclude_buildings": False}, 2375),
        ({"feature": [1, 3]}, 2281),
    ],
)
def test_geojson_features_and_buildings(district, keys, m2):
    assert area(district, **keys) == pytest.approx(m2, abs=0.01)


def test_a_site_keeps_its_coordinates_and_says_what_it_left(district):
    site = read_site(district, feature=1)
    assert (site.crs, site.boundary) == ("EPSG:4326", (tuple(in_degrees(PLOT)),))
    assert 'On the site but not among its exclusions: feature 2 "Oak" of "site.geojson".' in site.notes
    assert 'Kept out of feature 0 "Office" of "site.geojson".' in site.notes


def test_projected_geojson_with_exclusions_in_degrees(write):
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25832"}}
    path = write(collection(feature(in_utm(PLOT)), crs=crs), "utm.geojson")
    houses = write(collection(feature(in_degrees(HOUSE)), feature(in_degrees(TREE))), "houses.geojson")
    assert read_site(path).crs == "EPSG:25832"
    assert area(path, exclusions=houses) == pytest.approx(2175 * 0.9996**2, abs=0.01)


def test_holes_islands_and_courtyards(write):
    island, yard = rectangle(4, 4, 12, 12), rectangle(2, 2, 46, 26)
    path = write(collection(feature(PLOT, HOUSE), feature(island), feature(TREE, yard)), "site.json")
    assert area(path, unit="m", feature=[0, 1], exclusions=2) == pytest.approx(2400 - 200 + 16 - 25 + 4)


@pytest.mark.parametrize(
    ("name", "text", "keys", "message"),
    [
        ("a.geojson", collection(feature(in_utm(PLOT))), {}, 'crs = "EPSG:25832"'),
        ("a.geojson", collection(feature(PLOT)), {}, 'unit = "m" for local'),
        ("a.geojson", collection(feature(PLOT), crs="EPSG:3857"), {"crs": "EPSG:4326"}, "contradicts"),
        (
            "a.geojson",
            collection(feature(PLOT, name="A"), feature(TREE, name="a ")),
            {"feature": "A."},
            "several",
        ),
        ("a.geojson", collection(feature(PLOT)), {"feature": "B"}, "there is no feature 'B'"),
        ("a.geojson", collection(feature(PLOT)), {"layer": "B"}, "applies to a DXF"),
        ("a.geojson", collection(feature([(0, np.nan), *PLOT])), {}, "not a pair of numbers"),
        ("a.geojson", collection(), {}, "holds no polygon"),
        ("a.geojson", "[" * 100_000, {}, "nested too deeply"),
        ("a.geojson", "[1,2]," * 1_100_000, {}, "limit of 1,000,000 vertices"),
        ("a.csv", "1,2\n" * 1_100_000, {}, "limit of 1,000,000 vertices"),
        ("a.csv", "9,50\n9.001,50\n9.001,50.001", {}, "seems to be in degrees"),
        ("a.csv", "x,y\n0,0\n9,0\n9,9\n0,nine", {}, "line 5"),
        ("a.csv", "1e400,0,0\n1e400,9,0\n3,9,9", {}, "line 1"),
        ("a.csv", "0,0\n1e300,0\n9,9", {}, "line 2: a coordinate is too large"),
        ("a.csv", "zero,0\n9,0\n9,9\n0,9", {}, "line 1"),
        ("a.csv", "101,0,0\n104,9,0\n110,9,9\n111,0,9", {}, "cannot tell x and y"),
        ("a.csv", "0,0\n9,0\n9,9\n\n20,0\n29,0\n29,9", {}, "another outline"),
        ("a.csv", "x [ft],y [ft]\n0,0\n9,0\n9,9", {"unit": "m"}, "contradicts"),
        ("a.wkt", "POLYGON ((0 0, 9 0, 9 9, 0 0)", {}, "line 1 is not valid WKT"),
        ("a.wkt", "POLYGON ((0 0, 9 0, 9 nan, 0 0))", {}, "not a finite number"),
        ("a.wkt", "GEOMETRYCOLLECTION (" * 100_000, {}, "not valid WKT"),
        ("a.dxf", "  0\nSECTION\n  2\nENTITIES\n", {}, "cut short"),
        ("a.dxf", "  0\nSECTION\n" + " 10\n1\n" * 1_100_000, {}, "limit of 1,000,000 vertices"),
        ("a.gml", "x", {}, "export it as GeoJSON"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_doubtful_and_faulty_sites_are_refused(write, name, text, keys, message):
    with pytest.raises(InputError, match=re.escape(message)) as caught:
        read_site(write(text, name), **keys)
    assert caught.value.field.startswith("site.")


def test_exclusions_in_other_coordinates_are_refused(write):
    path, houses = (
        write("0,0\n60,0\n60,40", "site.csv"),
        write(shapely.Polygon(in_utm(HOUSE)).wkt, "houses.wkt"),
    )
    with pytest.raises(InputError, match=r"site\.exclusions: .* other coordinates"):
        read_site(path, exclusions=houses)


@pytest.mark.parametrize(
    ("text", "m2"),
    [
        ("Plot 7\nNr;Rechtswert;Hochwert;Höhe\n1;0;0;5\n2;60,5;0;5\n3;60,5;40;5\n4;0;40;5", 2420),
        ("P1 0 0\nP2 60 0\nP3 60 40\nP4 0 40", 2400),
        ("1\t0\t0\n2\t60\t0\n3\t60\t40\n4\t0\t40", 2400),
        ("0,0,7.5\n60,0,7.5\n60,40,8\n0,40,8\n0,0,7.5", 2400),
        ("x (ft),y (ft)\n0,0\n100,0\n100,100\n0,100", 929.0304),
        ("lat,lon\n" + "\n".join(f"{lat},{lon}" for lon, lat in in_degrees(PLOT)), 2400),
        (
            "POLYGON Z ((0 0 1, 60 0 1, 60 40 1, 0 40 1, 0 0 1),\n (5 5 1, 5 15 1, 15 15 1, 15 5 1, 5 5 1))",
            2300,
        ),
        ("multipolygon(((0 0,10 0,10 10,0 10,0 0)),((20 0,30 0,30 10,20 10,20 0)))", 200),
        ("POLYGON((0 0, 60 0, 60 40, 0 40))", 2400),
        (f"SRID=4326;{shapely.Polygon(in_degrees(PLOT)).wkt}", 2400),
    ],
)
def test_tables_and_wkt(write, text, m2):
    assert area(write(text, "site.txt")) == pytest.approx(m2, abs=0.01)


@pytest.mark.parametrize(
    ("text", "plot", "house"),
    [
        (
            f'WKT,name\n"{shapely.Polygon(PLOT).wkt}",Plot\n"{shapely.Polygon(HOUSE).wkt}",House',
            "plot",
            "house",
        ),
        (
            "name,x,y\n" + "".join(f"{n},{x},{y}\n" for n, r in (("a", PLOT), ("b", HOUSE)) for x, y in r),
            "a",
            "b",
        ),
        ("\n".join("".join(f"{x},{y}\n" for x, y in [*ring, ring[0]]) for ring in (PLOT, HOUSE)), 0, 1),
    ],
)
def test_several_outlines_in_a_table(write, text, plot, house):
    assert area(write(text, "site.csv"), feature=plot, exclusions=house) == 2200
    with pytest.raises(InputError, match="add feature = 0"):
        read_site(write(text, "site.csv"))


@pytest.fixture
def draw(tmp_path):
    def draw(add, units=6, version="R2010", fmt="asc"):
        document = ezdxf.new(version, units=units)
        add(document.modelspace())
        document.saveas(tmp_path / "site.dxf", fmt=fmt)
        return tmp_path / "site.dxf"

    return draw


def on(layer, **more):
    return {"dxfattribs": {"layer": layer, **more}}


@pytest.mark.parametrize(("version", "fmt"), [("R2000", "asc"), ("R2018", "asc"), ("R2010", "bin")])
def test_dxf_layers_blocks_and_units(draw, version, fmt):
    def add(space):
        space.add_lwpolyline(1000 * np.array(PLOT), close=True, **on("Grundstück"))
        space.add_text("North", **on("Grundstück"))
        space.doc.blocks.new("house").add_polyline2d(rectangle(10_000, 5_000), close=True)
        space.add_blockref("house", (30_000, 5_000), **on("Houses", rotation=30, xscale=2, yscale=2))
        space.add_circle(
            (-10_000, 10_000), 3000, **on("Trees", extrusion=(0, 0, -1))
        )  # mirrored onto the site
        space.add_hatch(**on("Pond")).paths.add_polyline_path(rectangle(2000, 2000, 1000, 30_000))

    path = draw(add, 4, version, fmt)
    expected = 2400 - 200 - 9 * np.pi - 4
    assert area(path, layer="grundstück", exclusions=["Houses", {"layer": "Trees"}, "pond"]) == pytest.approx(
        expected, abs=0.02
    )
    assert read_site(path, feature="Grundstück").unit == "mm"
    with pytest.raises(InputError, match="several layers"):
        read_site(path)


def test_dxf_saved_again_by_an_editor(draw, write):
    text = draw(lambda space: space.add_lwpolyline(PLOT, close=True)).read_text()
    assert area(write(text.replace("\n", "  \r\n"), "spaces.dxf")) == 2400
    assert area(write(text, "wide.dxf", "utf-16")) == 2400


@pytest.mark.parametrize("bulge", [1, -1])
def test_dxf_arcs_within_a_millimetre(draw, bulge):
    path = draw(
        lambda space: space.add_lwpolyline(
            [(0, 0, 0), (60, 0, bulge), (60, 40, 0), (0, 40, 0)], "xyb", close=True
        )
    )
    assert area(path) == pytest.approx(2400 + bulge * 200 * np.pi, abs=20 * np.pi * 0.001)


@pytest.mark.parametrize(("gap", "message"), [(0.0003, None), (0.5, "open between")])
def test_dxf_lines_and_arcs_are_joined(draw, gap, message):
    def add(space):
        for start, end in (((0, 0), (60, 0)), ((0, 40), (60, 40)), ((0, 40), (0, gap))):
            space.add_line(start, end)
        space.add_arc((60, 20), 20, -90, 90)

    if message:
        with pytest.raises(InputError, match=message):
            read_site(draw(add))
    else:
        assert area(draw(add)) == pytest.approx(2400 + 200 * np.pi, abs=0.07)


def test_dxf_outlines_inside_others_are_holes(draw):
    rings = (PLOT, PLOT[::-1], HOUSE, rectangle(4, 4, 12, 12))
    path = draw(lambda space: [space.add_lwpolyline(ring, close=True) for ring in rings])
    assert area(path) == pytest.approx(2216)


def test_a_dxf_unit_that_is_missing_or_absurd_is_asked_for(draw):
    for units in (0, 4):
        path = draw(lambda space: space.add_lwpolyline(PLOT), units)
        with pytest.raises(InputError, match='add unit = "m"'):
            read_site(path)
        assert area(path, unit="m") == 2400


@pytest.mark.parametrize("seed", range(15))
def test_any_polygon_comes_through_every_format(write, draw, seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(4, 200)
    turns = (np.arange(count) + rng.random(count) / 2) / count
    corners = rng.uniform(20, 80, count) * np.exp(2j * np.pi * turns)
    expected = (corners.conj() * np.roll(corners, -1)).imag.sum() / 2
    ring = (np.column_stack([corners.real, corners.imag]) + rng.choice([0, 4.5e6])).tolist()[
        :: rng.choice([1, -1])
    ]
    separator, mark = [(",", "."), (";", ","), ("\t", ","), (" ", ".")][seed % 4]
    rows = [f"{x}{separator}{y}".replace(".", mark) for x, y in ring + ring[: seed % 2]]
    paths = (
        write(rows, "site.csv", rng.choice(["utf-8-sig", "utf-16"])),
        write(collection(feature(ring)), "site.geojson", rng.choice(["utf-8", "utf-16"])),
        write(shapely.Polygon(ring).wkt, "site.wkt"),
        draw(lambda space: space.add_lwpolyline(ring, close=True)),
    )
    for path in paths:
        assert area(path, unit="m") == pytest.approx(expected, rel=1e-8)
        damaged = bytearray(path.read_bytes())
        for place in rng.integers(len(damaged), size=3):
            damaged[place] = rng.integers(256)
        try:
            assert read_site(write(bytes(damaged), path.name), unit="m").boundary
        except InputError as error:
            assert error.field.startswith("site")
