"""Logs that would give a wrong conductivity without a word."""

from datetime import date, timedelta

import numpy as np
import pytest

from boreplan import InputError, read_trt, trt
from boreplan.readers.tables.dates import day_numbers
from response_tests import BOREHOLE, HOURS, simulated, write_log

FLUID_C, POWER_W = simulated()
SPREAD_K = POWER_W / (0.4 * 4180)
INLET_C, OUTLET_C = FLUID_C + SPREAD_K / 2, FLUID_C - SPREAD_K / 2
ONE = np.ones(HOURS.size)


@pytest.fixture
def read(tmp_path):
    plain = {"Time [h]": HOURS, "T in [°C]": INLET_C, "T out [°C]": OUTLET_C}
    return lambda columns, **keys: read_trt(
        write_log(tmp_path / "log.csv", plain | columns), **BOREHOLE | keys
    )


@pytest.mark.parametrize(
    ("columns", "warning"),
    [
        ({"T out [°C]": OUTLET_C[6] * ONE, "P [W]": POWER_W}, "Inlet and outlet"),
        ({"T out [°C]": np.minimum(OUTLET_C, OUTLET_C[300]), "P [W]": POWER_W}, "do not move together"),
        ({"Heater [W]": POWER_W, "Pump [W]": POWER_W.max() / 10 * ONE}, "up to 10 % higher"),
        ({"Power L1 [W]": POWER_W / 3}, "one phase"),
    ],
)
def test_warned_of(read, columns, warning):
    assert any(warning in (entry.warning or "") for entry in read(columns).account)


@pytest.mark.parametrize("name", ["Reactive power [W]", "Blindleistung [W]", "Compressor power [W]"])
def test_a_power_that_is_not_the_heat_is_refused(read, name):
    with pytest.raises(InputError, match="power_column"):
        read({name: POWER_W / 2})


@pytest.mark.parametrize("name", ["Flow [UK gpm]", "Flow (UK) [gpm]", "Flow Imperial [gpm]", "Flow (Igpm)"])
def test_imperial_gallons(read, name):
    test = read({name: 0.4 * 60 / 4.546 * ONE}, fluid_name="water")
    assert test.injection_w == pytest.approx(POWER_W, rel=0.01)


def test_a_second_level_of_power_is_named_as_the_cause(read):
    later = HOURS.size // 2
    second_k = np.append(np.zeros(later), (FLUID_C - FLUID_C[0])[:-later]) / 2
    second_w = np.append(np.zeros(later), POWER_W[:-later]) / 2
    columns = {
        "T in [°C]": INLET_C + second_k,
        "T out [°C]": OUTLET_C + second_k,
        "P [W]": POWER_W + second_w,
    }
    test = read(columns)
    with pytest.raises(InputError, match="too unsteady"):
        trt(test)
    assert trt(test, end_hours=HOURS[later]).conductivity_w_mk == pytest.approx(
        trt(read({"P [W]": POWER_W}), end_hours=HOURS[later]).conductivity_w_mk
    )


@pytest.mark.parametrize(
    "form", ["%d.%m.%y", "%m/%d/%y", "%y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.", "%m/%d"]
)
def test_any_two_days_follow_each_other(form):
    for first in (date(2011, 12, 1) + timedelta(days) for days in range(460)):
        days = day_numbers([first.strftime(form), (first + timedelta(1)).strftime(form)])
        assert days[1] - days[0] == 1, first
