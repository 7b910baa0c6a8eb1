"""Loads from yearly totals, and the weather that shapes them."""

import json
import sys
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import boreplan
from boreplan import InputError, Load
from boreplan.case.load import USES
from boreplan.inputs.timeline import demand_w, ground_load_w
from boreplan_proto.convert import from_message, to_message
from boreplan_proto.v1 import case_pb2
from boreplan_server.size import _peak_w
from samples import small_case

HOURS = np.arange(8760)
YEARLY = {"heating_kwh": 30_000, "peak_heating_kw": 15, "cooling_kwh": 6000, "cooling_full_load_hours": 600}
AIR_C = np.round(10 - 9 * np.cos(2 * np.pi * HOURS / 8760), 1)  # with many ties
AIR_C[1500] = -15
CASE = small_case({"load": {"yearly": YEARLY}})


def epw(year=2001, change=lambda rows: rows):
    days = [date(year, 1, 1) + timedelta(day) for day in range(365 + (year % 4 == 0))]
    air_c = np.insert(AIR_C, 59 * 24, [33] * 24 * (year % 4 == 0))
    stamps = [f"{1990 + day.month},{day.month},{day.day},{hour},60" for day in days for hour in range(1, 25)]
    rows = [f"{stamp},?9,{c},-3.0" + ",0" * 27 for stamp, c in zip(stamps, air_c, strict=True)]
    header = ["LOCATION,Zürich,-,CHE,own,0,47.4,8.5,1.0,400", *["COMMENTS"] * 6, "DATA PERIODS,1,1,Data"]
    return "\r\n".join(header + change(rows)) + "\r\n"


@pytest.fixture
def with_weather(tmp_path):
    def load(text, **keys):
        (tmp_path / "a.epw").write_text(text, encoding="cp1252")
        values = CASE.model_dump(mode="json") | {"load": {"yearly": YEARLY, "weather_file": "a.epw"} | keys}
        (tmp_path / "case.json").write_text(json.dumps(values))
        return boreplan.load_case(tmp_path / "case.json")

    return load


@settings(max_examples=25, deadline=None)
@given(st.tuples(*[st.floats(1, 8760)] * 3), st.sampled_from([{}, {"air_c": AIR_C}, {"first_month": 7}]))
@example((1, 1, 1), {"air_c": AIR_C})
@example((8760, 8760, 8760), {})
@example((8759, 1, 1.5), {"air_c": 5.0 * (HOURS % 2)})
@example((4000.5, 4759, 364), {"climate": {"coldest_month_c": 27, "warmest_month_c": 27}})
def test_every_possible_pair_is_met(hours, keys):
    yearly = {f"peak_{use}_kw": 7.3 for use in USES}
    yearly |= {f"{use}_kwh": 7.3 * each for use, each in zip(USES, hours, strict=True)}
    load_kw = demand_w(CASE.replace({"load": {"yearly": yearly} | keys})) / 1e3
    assert load_kw.min() >= 0
    assert load_kw.max(axis=0) == pytest.approx(7.3, rel=1e-6)
    assert load_kw.sum(axis=0) == pytest.approx(7.3 * np.array(hours), rel=1e-6)
    assert np.ceil(hours[:2]).sum() >= 8760 or not (load_kw[:, 0] * load_kw[:, 1]).any()


@pytest.mark.parametrize(
    ("keys", "coldest_day", "hottest_day"),
    [({}, 32, 214), ({"climate": {"hemisphere": "south"}}, 214, 31), ({"first_month": 2}, 1, 183)],
)
def test_the_peaks_fall_in_their_seasons(keys, coldest_day, hottest_day):
    days_w = ground_load_w(Load(yearly=YEARLY, **keys)).reshape(365, 24)
    assert days_w[coldest_day].max() == pytest.approx(15_000)
    assert days_w[hottest_day].min() == pytest.approx(-10_000)


def test_hot_water_comes_daily_and_on_top_of_the_heating_peak():
    case = CASE.replace({"load.yearly.hot_water_kwh": 4380, "load.yearly.peak_hot_water_kw": 4})
    assert demand_w(case)[:, 2].reshape(365, 24).sum(axis=1) == pytest.approx(12_000)
    assert ground_load_w(case.load).max() == pytest.approx(19_000)


def test_the_result_says_that_it_is_synthetic_and_is_that_of_its_hours():
    design = boreplan.design(CASE)
    assert "The load is synthetic" in design.warnings[0]
    assert "0 to 19 °C" in design.inputs.load.notes[0]
    assert design.inputs.settings.load.climate.hemisphere == "north"
    assert design.inputs.load.annual_extraction_kwh == pytest.approx(30_000)
    assert design.inputs.load.peak_injection_kw == pytest.approx(10)
    twin = boreplan.design(CASE.replace({"load": {"extraction_w": ground_load_w(CASE.load)}}))
    assert twin.length_m == design.length_m


@pytest.mark.parametrize("keys", [{"air_c": AIR_C}, {"climate": {"hemisphere": "south"}}])
def test_it_travels_as_values(keys):
    case = CASE.replace({"load": {"yearly": YEARLY} | keys})
    message = to_message(case_pb2.Case, case)
    assert (
        boreplan.Case(**from_message(message)) == boreplan.Case(**json.loads(case.model_dump_json())) == case
    )
    assert _peak_w(message.load) == 25_000


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"yearly": {"heating_kwh": 90_000, "peak_heating_kw": 10}},
            "yearly.peak_heating_kw.*only 87,600 kWh",
        ),
        ({"yearly": {"cooling_kwh": 30, "peak_cooling_kw": 40}}, "impossible.*one hour at that peak"),
        ({"yearly": {"heating_kwh": 0, "peak_heating_kw": 5}}, "impossible"),
        ({"yearly": {"heating_kwh": 5, "peak_heating_kw": 0}}, "impossible"),
        ({"yearly": {"heating_kwh": 5}}, "peak_heating_kw: is required"),
        ({"yearly": {"peak_hot_water_kw": 5}}, "hot_water_kwh: is required"),
        ({"yearly": YEARLY | {"heating_full_load_hours": 2000}}, "two of the three"),
        ({"yearly": YEARLY | {"cooling_full_load_hours": 9000}}, "8760"),
        ({"yearly": {}}, "at least one"),
        ({"yearly": YEARLY, "heating_w": HOURS}, "exactly one"),
        ({"heating_w": HOURS, "climate": {}}, "only shapes"),
        ({"yearly": YEARLY, "air_c": AIR_C, "climate": {}}, "cannot go with"),
        ({"yearly": YEARLY, "air_c": AIR_C + 273}, "-70 to 60"),
        ({"yearly": YEARLY, "air_c": AIR_C[1:]}, "8759 hours"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        Load(**keys)


@pytest.mark.parametrize("year", [2001, 2004])
def test_a_weather_file_shapes_the_load(with_weather, year):
    older = year == 2004  # without the last three columns
    load = with_weather(epw(year, lambda rows: [row.removesuffix(",0,0,0" * older) for row in rows])).load
    assert np.array_equal(load.air_c, AIR_C) and "Zürich" in load.notes[0]
    assert ground_load_w(load).argmax() == 1500
    assert any("29 February" in entry.item for entry in load.account) == (year == 2004)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows[:-1], "8,759 rows"),
        (lambda rows: rows[24:] + rows[:24], "line 9: should be month 1, day 1"),
        (lambda rows: [row.replace("-15.0", "99.9") for row in rows], "line 1509: the dry-bulb"),
        (lambda rows: [row.replace("-15.0", "-15,0") for row in rows], "line 1509: has 36 cells"),
    ],
)
def test_faulty_weather_is_refused(with_weather, change, message):
    with pytest.raises(InputError, match=f"load.weather_file.*{message}"):
        with_weather(epw(change=change))


def test_weather_needs_its_extra_and_a_yearly_load(with_weather, monkeypatch):
    with pytest.raises(InputError, match="only shapes"):
        with_weather(epw(), yearly=None, values=[1])
    monkeypatch.setitem(sys.modules, "pvlib.iotools", None)
    with pytest.raises(InputError, match=r"boreplan\[weather\]"):
        with_weather(epw())
