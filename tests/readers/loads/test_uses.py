"""No use is lost, counted twice, or taken for another; and the advice gives the true sums."""

import numpy as np
import pytest

from load_tables import (
    OTHER_WINTER,
    OUTDOORS,
    SUMMER,
    TAPS,
    WINTER,
    assert_kw,
    proposals,
    read,
    refusal,
    warnings_of,
)

KW = {"unit": "kW"}
BUILDING = {"side": "building", "heating_cop": 4, "cooling_cop": 5, "hot_water_cop": 3}


@pytest.mark.parametrize(
    ("whole", "water", "per_kw"),
    [
        ("Heating incl. DHW [kW]", "DHW [kW]", 1),
        ("Heizung + Warmwasser [kWh]", "Warmwasser [kWh]", 1),
        ("DistrictHeating:Facility [J](Hourly)", "WaterSystems:DistrictHeating [J](Hourly)", 3.6e6),
    ],
)
def test_a_whole_beside_its_hot_water_is_counted_once(whole, water, per_kw):
    columns = {whole: per_kw * (WINTER + TAPS), water: per_kw * TAPS, "Cooling [kW]": SUMMER}
    for keys in ({}, {"hot_water_columns": [water]}, {"heating_columns": [whole]}):
        (advice,) = proposals(refusal(columns, **keys))
        load = read(columns, **keys | advice | BUILDING)
        assert_kw(load, heating=WINTER + TAPS, cooling=SUMMER)
        assert not warnings_of(load)


@pytest.mark.parametrize("whole", ["Fernwärme", "Gesamtwärme", "District heating", "Heating"])
def test_what_may_be_a_main_meter_is_warned_of(whole):
    columns = {whole: WINTER + TAPS, "Warmwasser": TAPS}
    (warning,) = warnings_of(read(columns, **KW))
    once, both = (read(columns, **KW | keys) for keys in proposals(warning))
    assert_kw(once, heating=WINTER + TAPS)
    assert_kw(both, heating=WINTER + TAPS, hot_water=TAPS)
    assert not warnings_of(once) + warnings_of(both)
    assert not warnings_of(read(columns | {whole: WINTER}, **KW))


@pytest.mark.parametrize("name", ["Heating net [kW]", "Fűtés [kW]"])
def test_the_only_heating_is_proposed_first_and_not_lost_by_another_list(name):
    columns = {name: WINTER, "DHW [kW]": TAPS}
    (warning,) = warnings_of(read(columns, hot_water_columns=["DHW"]))
    assert f"{WINTER.sum():,.0f} kWh" in warning and "have no heating" in refusal(columns)
    for message in (refusal(columns), warning):
        kept, dropped = (read(columns, **keys) for keys in proposals(message))
        assert_kw(kept, heating=WINTER, hot_water=TAPS)
        assert_kw(dropped, hot_water=TAPS)
        assert not warnings_of(kept) + warnings_of(dropped)


def test_a_list_does_not_hide_another_use():
    columns = {"Heating wing A [kW]": WINTER, "Heating incl. DHW [kW]": OTHER_WINTER + TAPS, "DHW [kW]": TAPS}
    assert "Heating incl. DHW" in warnings_of(read(columns, hot_water_columns=["DHW"]))[0]
    columns = {"Heating [kW]": WINTER, "Cooling [frig]": SUMMER}
    assert "frig" in warnings_of(read(columns, heating_columns=["Heating"]))[0]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Gym heating (gas today)", {"heating": WINTER + TAPS}),
        ("Heizung Altbau Gas", {"heating": WINTER + TAPS}),
        ("DHW 60 °C", {"heating": WINTER, "hot_water": TAPS}),
    ],
)
def test_a_load_named_by_its_fuel_or_temperature_is_not_dropped_unseen(name, expected):
    columns = {"Heating": WINTER, name: TAPS}
    (warning,) = warnings_of(read(columns, **KW))
    assert f"{TAPS.sum():,.0f} kWh" in warning
    assert_kw(read(columns, **KW | proposals(warning)[0]), **expected)


def test_a_plants_hot_water_is_space_heating():
    columns = {"Hot water load [kW]": WINTER, "Chilled water load [kW]": SUMMER}
    for message in (refusal(columns, **BUILDING), *warnings_of(read(columns))):
        rooms, taps = (read(columns, **BUILDING | keys) for keys in proposals(message))
        assert_kw(rooms, heating=WINTER, cooling=SUMMER)
        assert_kw(taps, hot_water=WINTER, cooling=SUMMER)
        assert not warnings_of(rooms) + warnings_of(taps)
    assert (
        "heats the rooms" in warnings_of(read({"Heating": WINTER, "Hot water coils": OTHER_WINTER}, **KW))[0]
    )


@pytest.mark.parametrize(
    "columns",
    [
        {"Heating [kW]": np.sort(WINTER)[::-1], "Cooling [kW]": np.sort(SUMMER)[::-1]},
        {"Heating [kW]": np.sort(WINTER.round())},
        {"Outdoors [°C]": np.sort(OUTDOORS), "Heating [kW]": WINTER[np.argsort(OUTDOORS)]},
    ],
)
def test_a_duration_curve_is_no_time_series(columns):
    assert "duration curve" in refusal(columns)
    listed = read(columns, heating_columns=["Heating"], cooling_columns=[])
    assert "duration curve" in warnings_of(listed)[0]


def test_a_load_that_grows_with_the_years_is_not_sorted():
    kw = np.repeat(np.arange(1.0, 11), 8760)
    assert_kw(read({"Heating [kW]": kw}), heating=kw)
