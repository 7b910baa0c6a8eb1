"""A small case with every part of a plant, for the tests of the ways in and out."""

import numpy as np

from plants import BRINE, PIPES
from samples import seasonal_load_w, small_case

BUILDING = {
    "side": "building",
    "heating_w": np.maximum(seasonal_load_w(40e3), 0),
    "cooling_w": np.maximum(-seasonal_load_w(30e3), 0),
}
HEAT_PUMP = {
    "heating": [{"source_c": -5, "cop": 3.5}, {"source_c": 30, "cop": 6}],
    "cooling": [{"source_c": 0, "cop": 9}, {"source_c": 35, "cop": 4}],
    "passive_cooling": {"below_c": 15, "cop": 20},
    "price_per_kw": 30,
}
PUMPED = {
    "borehole": PIPES | {"pipe_spacing_m": 0.075, "grout_conductivity_w_mk": 1.4},
    "fluid": BRINE | {"spread_k": 4},
    "pump": {"other_pressure_drop_pa": 4e4},
}


def hybrid_case(changes=None):
    """Drilling is cheap, so that two years of running pay for some of it."""
    plant = {
        "load": BUILDING,
        "heat_pump": HEAT_PUMP,
        "backup": {"heating": {"price_per_kw": 10, "price_per_kwh": 0.2}},
        "regeneration": {"share_percent": 10, "price_per_kwh": 0.01},
        "economics": {"electricity_price_per_kwh": 0.25, "discount_rate_percent": 4},
        "field.price_per_m": 8,
        "simulation.years": 2,
    }
    return small_case(plant).replace(changes or {})
