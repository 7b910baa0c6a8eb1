"""One peer's side of a comparison. It runs in the peers' own environment, once for each process.

python peers.py WORKER JOB.json  prints  {"seconds": ..., "answer": ...}
"""

import gc
import json
import sys
import time
from pathlib import Path

import numpy as np


def _ghetool_field(case, load):
    """With the case's limits, which it takes to be on the mean fluid temperature."""
    import GHEtool as ghe
    import pygfunction as gt

    ground, field = case["ground"], case["field"]
    tool = ghe.Borefield(load=load)
    tool.ground_data = ghe.GroundConstantTemperature(
        ground["conductivity_w_mk"], ground["temperature_c"], ground["heat_capacity_j_m3k"]
    )
    radius_m = case["borehole"]["diameter_m"] / 2
    tool.borefield = gt.borefield.Borefield(
        100, field["buried_depth_m"], radius_m, *np.array(field["positions"]).T
    )
    tool.Rb = case["borehole"]["effective_resistance_mk_w"]
    tool.set_max_fluid_temperature(case["limits"]["max_c"])
    tool.set_min_fluid_temperature(case["limits"]["min_c"])
    return tool


def ghetool(case):
    import GHEtool as ghe

    fluid, limits = case["fluid"], case["limits"]
    net_kw = np.array(case["load"]["extraction_w"]) / 1e3
    started = time.perf_counter()
    load = ghe.HourlyGeothermalLoad(
        np.maximum(net_kw, 0), np.maximum(-net_kw, 0), case["simulation"]["years"]
    )
    # With an imposed resistance it limits the mean temperature only, which at the peaks lies this far
    # beyond the outlet's.
    flow = fluid["total_flow_kg_s"] or fluid["flow_per_borehole_kg_s"] * len(case["field"]["positions"])
    beyond_k = 1e3 * net_kw / (2 * flow * fluid["specific_heat_j_kgk"])
    on_mean = {"max_c": limits["max_c"] - beyond_k.min(), "min_c": limits["min_c"] - beyond_k.max()}
    length_m = _ghetool_field(case | {"limits": on_mean}, load).size(L4_sizing=True)
    return time.perf_counter() - started, length_m


def _ghetool_with_building(case):
    """For limits on the mean fluid temperature, as the reference plants have."""
    import GHEtool as ghe

    load = case["load"]
    cops = [load["heating_cop"], load["cooling_cop"]]
    if tables := case["heat_pump"]:
        cops = [
            kind(*(np.array([row[key] for row in tables[use]]) for key in ("cop", "source_c")))
            for kind, use in ((ghe.COP, "heating"), (ghe.EER, "cooling"))
        ]
    hourly_kw = (np.array(load[key]) / 1e3 for key in ("heating_w", "cooling_w"))
    building = ghe.HourlyBuildingLoad(*hourly_kw, case["simulation"]["years"], *cops)
    return _ghetool_field(case, building), building


def ghetool_curves(case):
    started = time.perf_counter()
    length_m = _ghetool_with_building(case)[0].size(L4_sizing=True)
    return time.perf_counter() - started, length_m


def ghetool_share(case):
    from GHEtool.Methods import optimise_load_profile_energy

    started = time.perf_counter()
    served, _ = optimise_load_profile_energy(*_ghetool_with_building(case))
    kwh = (
        served.hourly_heating_load_simulation_period.sum()
        + served.hourly_cooling_load_simulation_period.sum()
    )
    return time.perf_counter() - started, kwh / 1e3 / case["simulation"]["years"]


def pygfunction(case):
    import pygfunction as gt

    ground, field = case["ground"], case["field"]
    started = time.perf_counter()
    radius_m = case["borehole"]["diameter_m"] / 2
    holes = gt.borefield.Borefield(120, field["buried_depth_m"], radius_m, *np.array(field["positions"]).T)
    seconds = 3600 * np.exp(0.35 * np.arange(41))  # boreplan's own times
    diffusivity = ground["conductivity_w_mk"] / ground["heat_capacity_j_m3k"]
    g = gt.gfunction.gFunction(
        holes, diffusivity, seconds, method="equivalent", boundary_condition="UBWT"
    ).gFunc
    return time.perf_counter() - started, g[37]


def run(workers):
    """Warms the process on another case, so that no cache knows the timed one."""
    job = json.loads(Path(sys.argv[2]).read_text())
    workers[sys.argv[1]](job["warm_up"])
    gc.collect()  # of the imports and the warm-up
    seconds, answer = workers[sys.argv[1]](job["case"])
    print(json.dumps({"seconds": seconds, "answer": float(answer)}))


if __name__ == "__main__":
    run({each.__name__: each for each in (ghetool, ghetool_curves, ghetool_share, pygfunction)})
