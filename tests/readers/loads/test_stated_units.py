"""A unit that a header states is learnt, or its values must be converted; no key overrides it unseen."""

import numpy as np
import pytest

from load_tables import OTHER_WINTER, SUMMER, TAPS, WINTER, assert_kw, proposals, read, refusal, warnings_of


@pytest.mark.parametrize(
    ("unit", "kw"),
    [
        *[("[therms]", 29.307107), ("[therm]", 29.307107), ("therms", 29.307107), ("[Dth]", 293.07107)],
        *[("[RT]", 3.5168528), ("[TR]", 3.5168528), ("[ton-h]", 3.5168528), ("(Ton-Hours)", 3.5168528)],
        *[("[kWh/day]", 1 / 24), ("kWh pro Tag", 1 / 24), ("[1000 Btu/h]", 0.29307107)],
    ],
)
def test_a_stated_unit_is_used_and_no_key_overrides_it(unit, kw):
    columns = {f"Cooling {unit}": SUMMER}
    load = read(columns)
    np.testing.assert_allclose(load.cooling_w, 1e3 * kw * SUMMER, rtol=1e-7)
    assert not warnings_of(load)
    assert "leave it out if the file is right" in refusal(columns, unit="kWh")


@pytest.mark.parametrize("name", ["Heizung (therm.)", "Heating_therm", "Heating (therm) [kW]"])
def test_therm_may_only_say_thermal(name):
    load = read({name: WINTER}, unit="kW")
    assert_kw(load, heating=WINTER)
    assert not warnings_of(load)


@pytest.mark.parametrize("name", ["Heating (TR) [kW]", "Heating (1000 kW) [kWh]"])
def test_a_label_is_no_unit(name):
    assert_kw(read({name: WINTER}), heating=WINTER)


@pytest.mark.parametrize("unit", ["[kWh/week]", "[hp]", "(toe)", "RT", "[W/person]", "[10³ Btu/h]"])
def test_an_unknown_unit_must_be_converted(unit):
    columns = {f"Heating {unit}": WINTER}
    message = refusal(columns)
    assert "convert the values" in message and not proposals(message)
    (warning,) = warnings_of(read(columns, unit="kW", heating_columns=list(columns)))
    assert "convert the values" in warning and f"{WINTER.sum():,.0f} kWh" in warning


def test_a_factor_outside_the_unit_is_warned_of():
    assert '"1000"' in warnings_of(read({"Heating x1000 [Btu/h]": WINTER}))[0]


def test_the_m_of_mbtu_is_asked_for():
    columns = {"Heating [MBtu]": WINTER}
    sums = [read(columns, **keys).heating_w.sum() for keys in proposals(refusal(columns))]
    assert sums == pytest.approx([293.07107 * WINTER.sum(), 293_071.07 * WINTER.sum()])


@pytest.mark.parametrize(
    "unit", ["[W/m²]", "[kBtu/sf]", "[Btu/h-ft2]", "kWh per m2", "kwh_m2", "[kWh/(m²a)]"]
)
def test_a_load_per_area_must_be_multiplied(unit):
    assert "by the area" in refusal({f"Heating {unit}": WINTER}, unit="kW")
    (warning,) = warnings_of(read({"Heating wing A [kW]": WINTER, f"Heating wing B {unit}": OTHER_WINTER}))
    assert "by the area" in warning
    assert not warnings_of(read({"Heating [kW]": WINTER, f"Heating {unit}": WINTER / 9}))


@pytest.mark.parametrize(
    "name", ["Trinkwarmwasser [l/h]", "DHW [m³]", "DHW (gal)", "Hot water flow [kg/s]", "DHW flow"]
)
def test_hot_water_by_volume_is_warned_of_unless_it_is_given_as_heat_too(name):
    columns = {"Heating [kW]": WINTER, name: 20 * TAPS}
    (warning,) = warnings_of(read(columns))
    assert name in warning and "convert the values" in warning
    assert not warnings_of(read(columns, **proposals(warning)[0]))
    assert not warnings_of(read(columns | {"DHW [kW]": TAPS}))
