"""A small building and its plant, for tests."""

import numpy as np

from samples import seasonal_load_w, small_case

NET_W = seasonal_load_w(30e3, 0.3) * np.random.default_rng(0).uniform(0.6, 1, 8760)
DEMAND = {"heating_w": np.maximum(NET_W, 0), "cooling_w": np.maximum(-NET_W, 0), "side": "building"}
HOT_WATER_W = np.where(np.arange(8760) % 24 == 6, 9e3, 0)
PIPES = {
    "diameter_m": 0.15,
    "pipe_outer_diameter_m": 0.032,
    "pipe_inner_diameter_m": 0.026,
    "pipe_spacing_m": 0.08,
    "pipe_conductivity_w_mk": 0.4,
    "grout_conductivity_w_mk": 1.8,
}
BRINE = {
    "specific_heat_j_kgk": 3900,
    "density_kg_m3": 1030,
    "viscosity_pa_s": 0.003,
    "conductivity_w_mk": 0.5,
}
PRICES = {
    "field.price_per_m": 60,
    "field.price_per_borehole": 500,
    "backup": {
        "heating": {"price_per_kw": 150, "price_per_kwh": 0.45},
        "cooling": {"price_per_kw": 250, "price_per_kwh": 0.3},
    },
    "economics": {"electricity_price_per_kwh": 0.3, "discount_rate_percent": 3},
}


def table(*rows):
    return [dict(zip(("source_c", "cop", "capacity_kw"), row, strict=False)) for row in rows]


TABLES = {"heating": table((-5, 3.5), (5, 4.6), (35, 6.5)), "cooling": table((-5, 14), (35, 5))}


def plant_case(changes=None):
    return small_case({"load": DEMAND, "heat_pump": TABLES, "simulation.years": 3}).replace(changes or {})


def constant_case(changes=None):
    load = DEMAND | {"heating_cop": 4, "cooling_cop": 6}
    return small_case({"load": load, "simulation.years": 3}).replace(changes or {})


SIZE = {"heat_pump.choose_size": True, "heat_pump.price_per_kw": 350}
REGENERATION = {"regeneration": {"choose_share": True, "price_per_kw": 20, "price_per_kwh": 0.004}}
HEATING_ONLY = {
    "load.cooling_w": None,
    "backup.cooling": None,
    "field.positions": [(0, 0), (3, 0), (0, 3), (3, 3), (6, 0), (6, 3)],
}
CAPACITIES = TABLES | {"heating": table((-5, 3.5, 17), (35, 6.5, 40))}
SEVERAL = {
    "size": SIZE,
    "size of a table, hot water": {
        "heat_pump": CAPACITIES,
        "load": DEMAND | {"hot_water_w": HOT_WATER_W, "hot_water_cop": 3},
    },
    "regeneration": HEATING_ONLY | REGENERATION,
    "regeneration without a backup": {"load.cooling_w": None, "backup": None} | REGENERATION,
    "both": HEATING_ONLY | REGENERATION | SIZE,
}


def priced(*changes):
    case = plant_case(PRICES)
    for each in changes:
        case = case.replace(each)
    return case


def several(name):
    return priced(SEVERAL[name], SIZE if "size" in name else {})
