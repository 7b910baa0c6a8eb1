"""Tilted and unequal boreholes in every file. Expected places come from the trigonometry here."""

import csv
import io
import json
import re

import ezdxf
import numpy as np
import pygfunction
import pyproj
import pytest
import shapely

import boreplan
from boreplan import InputError
from boreplan.batch.table import Row, write_table
from boreplan.writers import tables
from boreplan.writers.dxf import dxf
from boreplan.writers.energyplus import energyplus_objects
from boreplan.writers.geojson import geojson
from boreplan.writers.hole_wording import north
from boreplan.writers.holes import mid_depth_m
from boreplan.writers.modelica import modelica_record
from boreplan.writers.outcome import outcome_of
from boreplan.writers.plant_charts import cost_curve
from samples import rectangle
from writers.fields import HOLES, l_site, one_year, simulated
from writers.plant_loop import run_energyplus

TILTS, AZIMUTHS = np.array([0, 10, 20, 15, 0, 5]), np.array([0, 180, 90, -45, 0, 30])
LENGTHS, TOPS = np.array([60, 90, 100, 100, 100, 100]), np.array([2, 4, 2, 2, 1, 2])
DIAMETERS = [0.12, 0.15, 0.15, 0.15, 0.2, 0.15]
TILTED = {"field.tilts_deg": TILTS.tolist(), "field.azimuths_deg": AZIMUTHS.tolist()}
UNEQUAL = {
    "field.lengths_m": [60, 90, 0, 0, 0, 0],
    "field.buried_depths_m": TOPS.tolist(),
    "field.diameters_m": DIAMETERS,
}
TUNNEL = rectangle(4, 8, 46, 2)
DEPTHS = TOPS + LENGTHS * np.cos(np.radians(TILTS))
REACHES = DEPTHS * np.tan(np.radians(TILTS))
TOES = HOLES + REACHES[:, None] * np.column_stack(
    [np.sin(np.radians(AZIMUTHS)), np.cos(np.radians(AZIMUTHS))]
)


def mixed(origin=(0, 0), scale=1, **site):
    site["underground_exclusions"] = [np.add(origin, np.multiply(TUNNEL, scale))]
    case = l_site(origin, scale, underground_margin_m=40, **site)
    return case.replace(TILTED | UNEQUAL | {"simulation.years": 1})


@pytest.fixture(scope="module")
def outcome():
    return simulated(mixed(), 100)


@pytest.fixture(scope="module")
def folder(outcome, tmp_path_factory):
    """Written over the exports of an earlier, vertical run."""
    folder = tmp_path_factory.mktemp("tilted")
    for name in ("case-as-run.json", "BoreplanField.mo", "positions-eed.txt"):
        (folder / name).write_text("vertical")
    assert sorted(boreplan.write_outputs(outcome.case, outcome.result, folder)) == sorted(folder.iterdir())
    return folder


def test_the_table_has_each_boreholes_own_values(outcome):
    rows = list(csv.DictReader(io.StringIO(tables.positions_csv(outcome))))
    expected = {
        "length_m": LENGTHS,
        "buried_depth_m": TOPS,
        "drilled_depth_m": DEPTHS,
        "tilt_deg": TILTS,
        "azimuth_deg": AZIMUTHS % 360,
        "diameter_m": DIAMETERS,
        "drilled_length_m": np.hypot(REACHES, DEPTHS),
        "toe_x": TOES[:, 0],
        "toe_y": TOES[:, 1],
    }
    for name, values in expected.items():
        assert [float(row[name]) for row in rows] == pytest.approx(values, abs=1e-3), name
    assert [row["existing"] for row in rows] == ["true"] * 2 + ["false"] * 4


def test_the_report_tells_new_from_existing(folder):
    page = (folder / "report.html").read_text()
    text = " ".join(re.sub("<[^>]*>|&nbsp;", " ", page).split())
    assert "4 new boreholes of 100.00 m and 2 existing of 60.00 to 90.00 m (4 tilted)" in text
    assert "Total active length, with existing 550.00 m" in text
    assert "3 new 55.250 20.000 20.00 90.00 102.13 100.00 90.180 20.000 95.97 2.00 150" in text
    assert "+y axis" in text
    assert page.count("<img") == 5


def test_exports_for_vertical_fields_are_left_out_and_say_so(folder):
    for name in ("BoreplanField.mo", "positions-eed.txt"):
        assert not (folder / name).exists()
        for place in ("not-exported.txt", "report.html"):
            assert re.search(f"cannot hold tilts.* {name} is not written", (folder / place).read_text())


def test_a_vertical_run_clears_up_after_a_tilted_one(folder, tmp_path):
    for name in ("result.json", "layout-3d.png", "not-exported.txt"):
        (tmp_path / name).write_bytes((folder / name).read_bytes())
    upright = one_year({"field.tilts_deg": [0] * 6, "field.azimuths_deg": [0] * 6})
    paths = boreplan.write_outputs(upright, boreplan.simulate(upright, 100), tmp_path)
    assert sorted(paths) == sorted(tmp_path.iterdir())
    assert {"BoreplanField.mo", "positions-eed.txt"} <= {path.name for path in paths}


def test_modelica_gets_the_sizes_that_all_boreholes_share():
    lists = {"field.lengths_m": [80] * 6, "field.buried_depths_m": [5] * 6, "field.diameters_m": [0.2] * 6}
    record = modelica_record(simulated(one_year(lists), 80))
    assert re.findall(r"[hrd]Bor=([\d.]+)", record) == ["80.000", "0.1", "5"]


def on_the_globe(heads):
    return np.column_stack(pyproj.Geod(ellps="WGS84").fwd(*heads.T, AZIMUTHS, REACHES)[:2])


@pytest.mark.parametrize(
    ("case", "toes", "z_unit", "z_per_m", "which_north"),
    [
        (mixed(), lambda _: TOES, "m", 1, "+y axis"),
        (mixed(scale=1 / 0.3048, unit="ft"), lambda _: TOES / 0.3048, "ft", 1 / 0.3048, "+y axis"),
        (
            mixed((987e3, 212e3), 3937 / 1200, crs="EPSG:2263"),
            lambda _: TOES * 3937 / 1200 + (987e3, 212e3),
            "us_ft",
            3937 / 1200,
            "grid north",
        ),
        (mixed((11.57, 48.13), (1.34e-5, 9e-6), crs="EPSG:4326"), on_the_globe, "m", 1, "true north"),
    ],
    ids=["metres", "feet", "state plane", "degrees"],
)
def test_drawings_hold_the_axes_in_space(case, toes, z_unit, z_per_m, which_north):
    outcome, heads = simulated(case, 100), np.array(case.field.positions)
    ends = np.stack([np.c_[heads, np.zeros(6)], np.c_[toes(heads), -DEPTHS * z_per_m]], axis=1)
    millimetre = 1e-8 if case.site.crs == "EPSG:4326" else 1e-3
    tunnel = shapely.Polygon(case.site.underground_exclusions[0])

    drawing = ezdxf.read(io.StringIO(dxf(outcome)))
    lines = drawing.modelspace().query("LINE")
    assert not drawing.audit().has_errors
    assert np.array([(*line.dxf.start, *line.dxf.end) for line in lines]) == pytest.approx(
        ends.reshape(6, 6), abs=millimetre, rel=0
    )
    assert [line.dxf.layer for line in lines] == ["EXISTING_AXES"] * 2 + ["BOREHOLE_AXES"] * 4
    [ring] = drawing.modelspace().query('LWPOLYLINE[layer=="UNDERGROUND_EXCLUSIONS"]')
    assert shapely.Polygon(ring.get_points("xy")).equals(tunnel)
    radii = np.array([circle.dxf.radius for circle in drawing.modelspace().query("CIRCLE")])
    assert radii / radii[0] == pytest.approx(np.divide(DIAMETERS, DIAMETERS[0]))

    text = geojson(outcome)
    kinds = np.array([feature["properties"]["kind"] for feature in json.loads(text)["features"]])
    shapes = shapely.get_parts(shapely.from_geojson(text))
    read = shapely.get_coordinates(shapes[kinds == "axis"], include_z=True)
    assert read == pytest.approx(ends.reshape(12, 3), abs=millimetre, rel=0)
    assert shapes[kinds == "underground_exclusion"][0].equals(tunnel)
    assert json.loads(text)["z_unit"] == z_unit
    assert which_north in north(case, outcome.result).partition(",")[0]


def test_pygfunction_reads_the_field_and_finds_our_g_function(outcome, folder):
    field = pygfunction.borefield.Borefield.from_file(folder / "positions-pygfunction.txt")
    reaches = field.H * np.sin(field.tilt)
    toes = np.c_[field.x + reaches * np.cos(field.orientation), field.y + reaches * np.sin(field.orientation)]
    assert toes == pytest.approx(TOES, abs=1e-3)
    assert field.D + field.H * np.cos(field.tilt) == pytest.approx(DEPTHS)
    assert 2 * field.r_b == pytest.approx(DIAMETERS)

    ours = np.genfromtxt(folder / "g-function.csv", delimiter=",", names=True)[[20, 30, -1]]
    diffusivity_m2_s = outcome.case.ground.conductivity_w_mk / outcome.case.ground.heat_capacity_j_m3k
    assert ours["mean_length_m"] == pytest.approx(LENGTHS.mean())
    seconds = np.exp(ours["ln_t_ts"]) * LENGTHS.mean() ** 2 / (9 * diffusivity_m2_s)
    assert seconds == pytest.approx(3600 * ours["hours"], rel=1e-5)
    theirs = field.evaluate_g_function(
        diffusivity_m2_s,
        seconds,
        method="detailed",
        boundary_condition="UHTR",
        options={"nSegments": 1, "segment_ratios": None},
    )
    assert ours["g"] == pytest.approx(theirs, rel=0.005)


@pytest.mark.parametrize(
    "changes",
    [
        pytest.param({"field.tilts_deg": [20] * 6, "field.azimuths_deg": [0] * 6}, marks=pytest.mark.long),
        UNEQUAL | {"field.lengths_m": [40, 180, 30, 0, 0, 0]},
    ],
    ids=["tilted", "unequal"],
)
def test_energyplus_follows_our_outlet_temperature(changes, tmp_path):
    case = one_year(changes)
    if "field.tilts_deg" in changes:  # a fan
        east, northward = (case.field.positions - np.mean(case.field.positions, axis=0)).T
        case = case.replace({"field.azimuths_deg": np.degrees(np.arctan2(east, northward)).tolist()})
    outcome = simulated(case, 60)
    outlet_c, _ = run_energyplus(energyplus_objects(outcome), case, tmp_path)
    ours_c = outcome.hourly.outlet_c.reshape(-1, 24).mean(axis=1)
    assert np.ptp(ours_c) > 8
    assert outlet_c == pytest.approx(ours_c, abs=0.5)


def test_the_map_is_at_the_depth_that_the_ground_is_asked_at(outcome):
    depth_m = mid_depth_m(outcome.case.field, outcome.result, 100)
    assert depth_m == pytest.approx(np.average((TOPS + DEPTHS) / 2, weights=LENGTHS))
    # The third borehole leans east, so the ground changes beside its axis and not below its head.
    points = [np.add(outcome.holes[2].place_m(depth_m), (0, 1)), np.add(HOLES[2], (0, 1))]
    beside, below = boreplan.ground_change(outcome.built, 100, points)
    assert [beside, below] == pytest.approx(
        boreplan.ground_change(outcome.built, 100, points, depth_m=depth_m)
    )
    assert abs(beside) > 10 * abs(below)


@pytest.mark.long
def test_the_cost_curve_ends_where_the_boreholes_would_meet():
    leaning = {
        "field.positions": [(0, 0), (20, 0)],
        "field.tilts_deg": [5, 5],
        "field.azimuths_deg": [90, 270],
    }
    prices = {"field.price_per_m": 50, "economics": {"electricity_price_per_kwh": 0.3}}
    load = {"load": {"side": "building", "heating_w": np.full(8760, 2e3), "heating_cop": 4}}
    lengths_m, *_ = cost_curve(simulated(one_year(leaning | prices | load), 80))
    assert 80 < lengths_m[-1] < 10 / np.sin(np.radians(5))


def test_a_result_with_other_existing_boreholes_is_refused(outcome):
    case = outcome.case.replace({"field.lengths_m": [60, 90, 100, 0, 0, 0]})  # the same temperatures
    with pytest.raises(InputError, match=r"field.lengths_m differ for positions\[2\]"):
        outcome_of(case, outcome.result)


def test_a_batch_table_counts_new_and_tilted_boreholes(tmp_path):
    designs = [boreplan.design(case) for case in (mixed(), one_year())]
    write_table(tmp_path / "t.csv", [Row("case", {}, "optimal", design) for design in designs])
    unlike, plain = csv.DictReader(io.StringIO((tmp_path / "t.csv").read_text()))
    assert [unlike[name] for name in ("existing_count", "tilted_count", "largest_tilt_deg")] == [
        "2",
        "4",
        "20.0",
    ]
    assert float(unlike["total_length_m"]) - float(unlike["new_length_m"]) == pytest.approx(150)
    assert float(plain["new_length_m"]) == pytest.approx(float(plain["total_length_m"]))
