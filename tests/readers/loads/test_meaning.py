"""Units, signs and sides."""

import re

import numpy as np
import pandas as pd
import pytest

from boreplan import InputError, read_load
from load_tables import (
    COOL,
    HEAT,
    NET,
    SIGNED,
    SUMMER,
    TAPS,
    WATER,
    WINTER,
    assert_kw,
    lines,
    read,
    refusal,
    warnings_of,
)


@pytest.mark.parametrize(
    ("unit", "kw"),
    [
        *[("W", 1e-3), ("kW", 1), ("MW", 1e3), ("Wh", 1e-3), ("kWh", 1), ("MWh", 1e3), ("kW_th", 1)],
        *[("J", 1 / 3.6e6), ("MJ", 1 / 3.6), ("kJ/h", 1 / 3600), ("kJ/hr", 1 / 3600)],
        *[("Btu/h", 2.9307107e-4), ("kBtu/hr", 0.29307107), ("tons", 3.5168528)],
    ],
)
def test_units_from_the_header_or_the_key(unit, kw):
    for name, keys in ((f"Heating [{unit}]", {}), (f"Heating {unit}", {}), ("Heating", {"unit": unit})):
        load = read_load(pd.Series(HEAT, name=name), **keys)
        np.testing.assert_allclose(load.heating_w, 1e3 * kw * HEAT, rtol=1e-7)


def test_columns_are_added_and_the_others_are_named():
    frame = pd.DataFrame(
        {
            "Hour": range(1, 8761),
            "Heating A": HEAT,
            "Heating B": HEAT,
            "Total heating": 2 * HEAT,
            "Cooling": -COOL,
        }
        | {
            "Net": 2 * HEAT - COOL,
            "T_heating": 35.0,
            "Heating flow [kg/s]": 2.0,
            "Cooling electricity [kW]": COOL / 4,
        }
    )
    load = read_load(frame, unit="kW")
    assert_kw(load, heating=2 * HEAT, cooling=COOL)
    assert all(f'"{name}"' in " ".join(load.notes) for name in frame.columns[1:])


@pytest.mark.parametrize(
    ("columns", "keys", "message"),
    [
        ({"Heating": HEAT, "Cooling": COOL, "Pool": WATER}, {}, 'whether "Pool"'),
        ({"Heating": HEAT, "Heating and hot water": HEAT + WATER}, {}, 'whether "Heating and hot water"'),
        ({"Heating": HEAT, "Peak heating": WATER}, {}, 'whether "Peak heating"'),
        ({"Heating": HEAT + WATER, "Heating A": HEAT, "Heating B": WATER}, {}, "same heat twice"),
        ({"Heating": HEAT, "Ground extraction": 0.75 * HEAT}, {}, "same heat twice"),
        ({"Heating rate [kW]": HEAT, "Heating energy [kWh]": HEAT}, {}, "same heat twice"),
        ({"Heating": NET, "Cooling": COOL}, {}, "changes sign"),
        ({"Heating": NET}, {}, "changes sign"),
        ({"Load": HEAT}, {}, 'add positive = "extraction"'),
        ({"Heating/cooling": NET}, {}, 'add positive = "extraction"'),
        ({"Borehole heat": HEAT}, {}, 'add positive = "extraction"'),
        ({"Heat pump source": HEAT}, {}, 'add positive = "extraction"'),
        ({"Load (negative = extraction)": NET}, {}, 'add positive = "extraction"'),
        ({"Heating [W]": HEAT}, {}, "is kW, but the file gives"),
        ({"Heating [W/m²]": HEAT}, {"heating_columns": 0}, "not a heat load"),
        ({"Heating": HEAT, "Cooling": COOL}, {"positive": "injection"}, "one signed column"),
        ({"Heating": HEAT, "Cooling": COOL}, {"heating_columns": 1}, "counted from 0"),
        ({"Heating": HEAT}, {"heating_columns": "Heatng"}, 'did you mean "Heating"'),
        ({"Heating": HEAT}, {"heating_columns": 0, "hot_water_columns": 0}, "listed twice"),
        ({"Extraction": HEAT}, {"side": "building", "heating_cop": 4}, "ground load already"),
        ({"Heating": HEAT}, {"sheet": 1}, "xlsx workbook only"),
        ({"Heating": HEAT}, {"colum": 1}, "did you mean 'column'"),
        ({"Heating": HEAT}, {"unit": "MBtu/h"}, "is not one of"),
        ({"Heating": HEAT[:-1]}, {}, "8,759 hours"),
    ],
)
def test_doubt_is_refused(columns, keys, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_load(pd.DataFrame(columns), **{"unit": "kW"} | keys)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("Heat extraction", NET),
        ("Heat rejection", -NET),
        ("Load (positive = injection)", -NET),
        ("Entzug", NET),
        ("Heat into the ground", -NET),
        ("Heat from ground", NET),
    ],
)
def test_a_name_may_state_the_sign(name, values):
    assert_kw(read_load(pd.Series(values, name=name), unit="kW"), extraction=NET)


def test_a_signed_building_load_is_split():
    load = read_load(NET, side="building", heating_cop=4, cooling_cop=5, **SIGNED)
    assert_kw(load, heating=np.maximum(NET, 0), cooling=np.maximum(-NET, 0))


def test_a_meters_running_total_is_refused_but_a_rising_power_is_not():
    rising = np.arange(8760.0)
    with pytest.raises(InputError, match="running total"):
        read_load(rising, unit="kWh", positive="extraction")
    assert read_load(rising, unit="kW", positive="extraction").extraction_w[-1] == 8_759_000


@pytest.mark.parametrize(("every", "dip_kw"), [(3000, 0.002), (5, 0.008), (2000, 0.025)])
@pytest.mark.parametrize("sign", [1, -1])
def test_noise_of_the_wrong_sign_counts_as_nil(every, dip_kw, sign):
    noisy, clean = TAPS.copy(), TAPS.copy()
    noisy[::every], clean[::every] = -dip_kw, 0
    load = read({"Heating [kW]": WINTER, "Hot water [kW]": sign * noisy})
    assert_kw(load, heating=WINTER, hot_water=clean)
    assert any(f"the largest is {1e3 * dip_kw:g} W" in note for note in load.notes)
    assert not warnings_of(load)


@pytest.mark.parametrize(("every", "dip_kw"), [(8760, 1), (2, 0.15)])
def test_one_deep_dip_or_many_shallow_ones_are_no_noise(every, dip_kw):
    kw = WINTER.copy()
    kw[::every] = -dip_kw
    assert "changes sign" in refusal({"Heating [kW]": kw})


@pytest.mark.parametrize(("first_line", "factor"), [("1 -1000", 1), ("1\t-1", 1e-3), ("1 +1000", -1)])
def test_eed_takes_the_sign_of_its_multiplier(write, first_line, factor):
    assert_kw(read_load(write(lines(first_line, NET), "load.txt")), extraction=factor * NET)


def test_a_wing_called_w_is_not_in_watts():
    load = read({"Heating E": WINTER, "Heating W": WINTER / 2}, unit="kW")
    assert_kw(load, heating=1.5 * WINTER)


@pytest.mark.parametrize(
    ("title", "name"),
    [
        *[
            ("", "Building heat demand"),
            ("", "Gebäudeheizlast"),
            ("", "Nutzwärme"),
            ("", "Warmtevraag gebouw"),
        ],
        *[
            ("", "Besoins de chauffage du bâtiment"),
            ("", "Byggnadens värmebehov"),
            ("", "BuildingHeatingLoad"),
        ],
        *[("", "Demanda de calefacción del edificio"), ("", "Rakennuksen lämmitystarve")],
        *[("Building loads, office", "Heating"), ("# Wärmebedarf des Gebäudes", "Heizung")],
    ],
)
def test_a_buildings_load_is_warned_of_until_it_has_a_side(write, title, name):
    path = write([title, *lines(f"{name} [kW]", WINTER)])
    (warning,) = warnings_of(read_load(path))
    assert 'side = "building"' in warning and name in warning
    assert not warnings_of(read_load(path, side="ground"))
    assert not warnings_of(read_load(path, side="building", heating_cop=4))


@pytest.mark.parametrize("title", ["Ground loads of the building", "Building 7", "Bürogebäude Musterstadt"])
def test_other_titles_say_nothing_of_the_side(write, title):
    assert not warnings_of(
        read_load(write([title, *lines("Heating [kW];Cooling [kW]", WINTER, SUMMER, separator=";")]))
    )


@pytest.mark.parametrize(
    ("variable", "is_warned"),
    [
        ("A:Zone Air System Sensible Heating Energy [J](Hourly)", True),
        ("A:Zone Predicted Sensible Load to Heating Setpoint Heat Transfer Rate [W](Hourly)", True),
        ("A:Zone Ideal Loads Supply Air Total Heating Energy [J](Hourly)", False),
        ("Heating:EnergyTransfer [J](Hourly)", False),
    ],
)
def test_zone_multipliers_are_warned_of_where_they_are_left_out(variable, is_warned):
    load = read({variable: WINTER}, side="building", heating_cop=4, heating_columns=0)
    assert ["zone multipliers" in warning for warning in warnings_of(load)] == [True] * is_warned
