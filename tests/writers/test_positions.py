import csv
import io
import json

import ezdxf
import numpy as np
import pygfunction
import pyproj
import pytest
import shapely

import boreplan
from boreplan.inputs.frame import site_frame
from boreplan.writers import tables
from boreplan.writers.dxf import dxf
from boreplan.writers.geojson import geojson
from samples import rectangle
from writers.fields import HOLES, l_site, one_year, simulated

# Each with the size of a centimetre in its coordinates, and its number among DXF's units.
SITES = {
    "metres": (l_site(), 0.01, 6),
    "feet": (l_site(scale=1 / 0.3048, unit="ft"), 0.0328, 2),
    "millimetres": (l_site(scale=1000, unit="mm"), 10, 4),
    "UTM": (l_site((691_000.123, 5_334_000.456), crs="EPSG:25832"), 0.01, 6),
    "state plane": (l_site((987_000, 212_000), 3.28, crs="EPSG:2263"), 0.0328, 21),
    "degrees": (l_site((11.5712345, 48.1312345), (1.34e-5, 9e-6), crs="EPSG:4326"), 9e-8, 0),
    "parcels": (l_site().replace({"site.boundary": [rectangle(26, 50), rectangle(30, 25, 28)]}), 0.01, 6),
}
every_site = pytest.mark.parametrize(("case", "centimetre", "units"), SITES.values(), ids=SITES)


def assert_same_land(read, site):
    for ours, theirs in ((site.boundary, read.boundary), (site.exclusions, read.exclusions)):
        lands = [
            shapely.MultiPolygon([shapely.Polygon(site_frame(owner).to_metres(ring)) for ring in rings])
            for owner, rings in ((site, ours), (read, theirs))
        ]
        assert shapely.hausdorff_distance(*lands) < 0.01


@every_site
def test_csv_is_in_the_users_coordinates(case, centimetre, units):
    rows = list(csv.DictReader(io.StringIO(tables.positions_csv(simulated(case, 120.0001)))))
    positions = [(float(row["x"]), float(row["y"])) for row in rows]
    assert np.abs(np.subtract(positions, case.field.positions)).max() < centimetre / 10
    assert [row["borehole"] for row in rows] == list("123456")
    assert (rows[0]["length_m"], rows[0]["drilled_depth_m"]) == ("120.001", "122.001")
    assert rows[0]["coordinates"] == (case.site.crs or case.site.unit)


@every_site
def test_geojson_makes_the_round_trip(case, centimetre, units, tmp_path):
    path = tmp_path / "field.geojson"
    path.write_text(geojson(simulated(case)))
    features = json.loads(path.read_text())["features"]
    positions = [f["geometry"]["coordinates"] for f in features if f["properties"]["kind"] == "borehole"]
    assert np.abs(np.subtract(positions, case.field.positions)).max() < centimetre / 10
    unit = {} if case.site.crs else {"unit": json.loads(path.read_text())["unit"]}
    read = boreplan.read_site(path, feature="site", exclusions=["exclusion 1"], **unit)
    assert (read.crs, read.unit) == (case.site.crs, case.site.unit)
    assert_same_land(read, case.site)


@every_site
def test_dxf_makes_the_round_trip(case, centimetre, units, tmp_path):
    path = tmp_path / "field.dxf"
    path.write_text(dxf(simulated(case)))
    drawing = ezdxf.readfile(path)
    assert not drawing.audit().has_errors
    assert drawing.units == units
    positions = [point.dxf.location.vec2 for point in drawing.modelspace().query("*[layer=='BOREHOLES']")]
    assert np.abs(np.subtract(positions, case.field.positions)).max() < centimetre / 10
    assert drawing.modelspace().query("CIRCLE")[0].dxf.radius == pytest.approx(7.5 * centimetre, rel=0.01)
    crs = {"crs": case.site.crs} if case.site.crs else {}
    assert_same_land(boreplan.read_site(path, layer="SITE", exclusions=["EXCLUSIONS"], **crs), case.site)


def test_plain_metres_are_not_passed_off_as_degrees():
    document = json.loads(geojson(simulated(one_year())))
    assert (document["crs"], document["unit"]) == (None, "m")


@pytest.mark.parametrize("case", [SITES["feet"][0], one_year({"field.positions": HOLES[:1]})])
def test_pygfunction_loads_the_field_in_metres(case, tmp_path):
    path = tmp_path / "field.txt"
    path.write_text(tables.pygfunction_field(simulated(case)))
    field = pygfunction.borefield.Borefield.from_file(path)
    assert np.column_stack([field.x, field.y]) == pytest.approx(np.array(HOLES[: len(case.field.positions)]))
    assert (set(field.H), set(field.D), set(field.r_b)) == ({120}, {2}, {0.075})


def test_eed_gets_true_metres_from_degrees():
    case = SITES["degrees"][0]
    rows = [line.split("\t") for line in tables.eed_field(simulated(case)).splitlines()]
    first, *others = np.array(rows, float)
    start, *ends = case.field.positions
    geodesics = [pyproj.Geod(ellps="WGS84").inv(*start, *end)[2] for end in ends]
    assert np.linalg.norm(others - first, axis=1) == pytest.approx(geodesics, abs=0.001)


def test_the_g_function_is_pygfunctions_for_the_exported_field(tmp_path):
    outcome = simulated(one_year())
    (tmp_path / "field.txt").write_text(tables.pygfunction_field(outcome))
    hours, ln_t_ts, g = np.loadtxt(io.StringIO(tables.g_function_csv(outcome)), delimiter=",", skiprows=1).T
    field, diffusivity = pygfunction.borefield.Borefield.from_file(tmp_path / "field.txt"), 2 / 2.2e6
    theirs = field.evaluate_g_function(diffusivity, 3600 * hours, "similarities", "UHTR")
    assert g == pytest.approx(theirs, rel=0.01)
    assert np.exp(ln_t_ts) * 120**2 / (9 * diffusivity) == pytest.approx(3600 * hours, rel=1e-5)
