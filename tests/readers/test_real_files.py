"""Other people's files, against the sums that are published with them."""

import re

import numpy as np
import pytest

from boreplan import InputError, check, read_load, read_site
from boreplan.inputs.land import usable_land
from load_tables import warnings_of
from samples import small_case

KW, GROUND = {"unit": "kW"}, {"side": "ground"}
BY_NAME = {"heating_w": "Heating", "cooling_w": "Cooling"}
LOADS = [
    *((f"ahmadfard_test{test}.csv", KW, BY_NAME) for test in ("1a", "1b", "2", "3", "4")),
    ("ghetool_hourly_profile.csv", KW, BY_NAME),
    (
        "ghetool_hourly_profile_without_header.csv",
        KW | {"heating_columns": 0, "cooling_columns": [1]},
        {"heating_w": "column 1", "cooling_w": "column 2"},
    ),
    ("ghetool_swimming_pool.csv", {}, BY_NAME | {"hot_water_w": "SWW"}),
    ("ghetool_swimming_pool.csv", {"heating_columns": "heating"}, BY_NAME | {"hot_water_w": "SWW"}),
    ("ghetool_swimming_pool.csv", {"hot_water_columns": []}, BY_NAME),
    ("ghedesigner_Atlanta_Office_Building_Loads.csv", {}, {"extraction_w": "Hourly"}),
    ("ghedesigner_Multiyear_Loading_Example.csv", {}, {"extraction_w": "Hourly"}),
    ("eplus_smalloffice_cincinnati.csv", GROUND, {"heating_w": "5 heating", "cooling_w": "5 cooling"}),
    ("eplus_gshp_glhe_chicago.csv", {"positive": "injection"}, {"extraction_w": "GSHP"}),
    (
        "openstudio_building_loads.csv",
        GROUND,
        {"heating_w": "TotalHeat", "cooling_w": "TotalCool", "hot_water_w": "TotalWater"},
    ),
    (
        "openstudio_building_loads.csv",
        GROUND | {"column": "totalsensibleload", "positive": "extraction", "unit": "W"},
        {"extraction_w": "TotalSensible"},
    ),
    (
        "modelica_B11.mos",
        GROUND,
        {"cooling_w": "column 2", "heating_w": "column 3", "hot_water_w": "column 4"},
    ),
]


def published(shared, file, row):
    section = (shared / "data/SOURCES.md").read_text(encoding="utf-8").split(f"## {file}\n")[1]
    return [float(cell) for cell in re.search(rf"\n\| {row}[^|]*\|(.*)\|", section)[1].split("|")]


@pytest.mark.parametrize(("file", "keys", "rows"), LOADS)
def test_loads_have_their_true_sums_and_peaks(shared, file, keys, rows):
    load = read_load(shared / "data" / file, **keys)
    series = {name: kw / 1e3 for name, kw in load if isinstance(kw, np.ndarray)}
    assert not warnings_of(load)
    assert series.keys() == rows.keys()
    for name, row in rows.items():
        expected = published(shared, file, row)
        is_turned = keys.get("positive") == "injection" or expected[0] == 0
        kw = -series[name] if is_turned else series[name]
        assert [kw[kw > 0].sum(), kw[kw < 0].sum()] == pytest.approx(expected[:2], abs=0.006)
        assert [kw.max(), kw.min()] == pytest.approx(expected[2:], abs=0.0006)


@pytest.mark.parametrize(
    ("file", "keys", "line"),
    [
        ("ghetool_hourly_profile.csv", {}, 'unit = "kW"'),
        ("ghetool_hourly_profile_without_header.csv", KW, "heating_columns = [0]"),
        ("eplus_gshp_glhe_chicago.csv", {}, 'positive = "injection"'),
    ],
)
def test_what_a_file_leaves_open_is_asked_for(shared, file, keys, line):
    with pytest.raises(InputError, match=re.escape(line)):
        read_load(shared / "data" / file, **keys)


@pytest.mark.parametrize(
    "file", ["eplus_smalloffice_cincinnati.csv", "openstudio_building_loads.csv", "modelica_B11.mos"]
)
def test_a_buildings_load_without_a_side_is_warned_of(shared, file):
    silent, said = (
        check(small_case({"load": read_load(shared / "data" / file, **keys)})) for keys in ({}, GROUND)
    )
    assert 'side = "building"' in silent.warnings[0]
    assert not said.warnings and said.load == silent.load


def test_the_borefield_is_chosen_among_hospitals(shared):
    path = shared / "data/urbanopt_network_1_ghe.geojson"
    for feature in (3, "new district system_1", "District System"):
        assert usable_land(read_site(path, feature=feature)).area == pytest.approx(3411, abs=0.5)
    with pytest.raises(InputError, match=r"Hospital 1.*add feature = 3"):
        read_site(path)
    with pytest.raises(InputError, match="feature 0 encloses no area"):
        read_site(path, feature=0)


def test_corner_tables_have_their_true_areas(shared):
    boundary = shared / "data/ghedesigner_polygon_property_boundary.csv"
    building = shared / "data/ghedesigner_polygon_building.csv"
    assert usable_land(read_site(boundary)).area == pytest.approx(11318.7, abs=0.05)
    assert usable_land(read_site(building)).area == pytest.approx(1787.1, abs=0.05)
    assert usable_land(read_site(boundary, exclusions=building)).area == pytest.approx(9531.6, abs=0.05)
