"""Plants that are refused, and those that are warned of."""

import re

import numpy as np
import pytest

import boreplan
from plants import PRICES, constant_case, plant_case, table
from samples import small_case


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"heat_pump.heating": table((5, 4), (0, 3))}, r"heat_pump.heating\[1\].source_c: .*sort"),
        ({"heat_pump.heating": table((0, 1), (5, 3))}, r"heat_pump.heating\[0\].cop: must be above 1"),
        ({"heat_pump.cooling": table((0, 9, 5), (5, 8))}, r"cooling\[1\].capacity_kw: .*every row"),
        ({"heat_pump.cooling": []}, "load.cooling_cop: is required"),
        ({"load": small_case().load}, "heat_pump: needs the building's load"),
        (
            {"load": small_case().load, "heat_pump": None, "economics": PRICES["economics"]},
            "economics: .*no plant to choose",
        ),
        ({"economics": PRICES["economics"]}, "field.price_per_m: is required"),
        (PRICES | {"field.min_length_m": 250}, "economics: has nothing to choose"),
        ({"heat_pump.choose_size": True}, r"choose_size: needs \[economics\]"),
        (PRICES | {"regeneration.choose_share": True}, "choose_share: needs"),
        ({"regeneration.load.heating_w": np.ones(8760)}, "regeneration.load: must only put heat"),
        ({"backup": {}}, r"\[backup.heating\]"),
        ({"pump": {}}, "pump: needs the pipes"),
        ({"fluid.spread_k": 3}, "exactly one"),
        ({"fluid.min_flow_percent": 30}, "give spread_k"),
    ],
)
def test_a_plant_that_cannot_be_meant_gets_one_clear_message(changes, message):
    with pytest.raises(boreplan.InputError, match=message):
        boreplan.design(plant_case(changes))


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"backup.heating.price_per_kwh": 0.1}, r"without \[economics\]"),
        (PRICES | {"backup": {"heating": {}}}, "energy is free"),
        (PRICES | {"economics": {"electricity_price_per_kwh": 30}}, "cents"),
        (
            PRICES | {"economics": {"electricity_price_per_kwh": 0.3, "discount_rate_percent": 0.04}},
            "write 4",
        ),
        (PRICES | {"backup": None}, "nothing to choose"),
        ({"heat_pump.heating": table((30, 3.5), (70, 5))}, "°F"),
        ({"heat_pump.heating": table((0, 5), (10, 4))}, "gets worse"),
        ({"heat_pump.cooling": table((10, 25), (32, 15))}, "EER"),
    ],
)
def test_a_likely_slip_is_warned_of(changes, warning):
    assert re.search(warning, "\n".join(boreplan.check(constant_case(changes)).warnings))


def test_a_sound_plant_gets_no_warning():
    assert boreplan.design(plant_case(PRICES)).warnings == ()


def test_running_off_a_table_is_warned_of_with_the_hours():
    run = boreplan.simulate(plant_case({"heat_pump.heating": table((5, 4.6), (35, 6.5))}), 120)
    hours = ((run.outlet_c < 4.99) & (run.served_heating_w > 0)).sum()
    assert hours and f"heat_pump.heating (5 to 35 °C) in {hours:,} hours" in run.warnings[0]


def test_demand_beyond_the_heat_pump_is_never_dropped():
    whole, capped = (boreplan.design(plant_case(each)) for each in ({}, {"heat_pump.size_kw": 20}))
    assert capped.length_m == pytest.approx(whole.length_m) and "no backup" in capped.warnings[0]
