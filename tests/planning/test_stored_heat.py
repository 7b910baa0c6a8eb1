"""The heat capacity in designs: beside a direct convolution, at 15 minutes of transit, and in words."""

import re

import numpy as np
import pytest
from scipy.signal import fftconvolve

import boreplan
from boreplan import InputError
from boreplan.thermal.capacity import interior, step_mk_w
from boreplan.thermal.coolant import coolant
from boreplan.thermal.soil import Soil
from boreplan.writers.energyplus import energyplus_objects
from boreplan.writers.modelica import modelica_record
from boreplan.writers.outcome import Outcome
from plants import DEMAND, PIPES, PRICES, plant_case
from samples import rectangle, seasonal_load_w, site_case, small_case
from stored import STEADY, STORING, WITH_CAPACITY, without_capacity

PULSES = np.arange(8760) % 6 == 1
SPIKY = WITH_CAPACITY | {"load.extraction_w": seasonal_load_w(26e3) * PULSES, "simulation.years": 1}
SPIKY_DEMAND = DEMAND | {use: 1.4 * DEMAND[use] * PULSES for use in ("heating_w", "cooling_w")}
GLYCOL = {"name": "propylene_glycol", "concentration_percent": 25, "flow_per_borehole_kg_s": 0.32}
LAYERS = [
    {"thickness_m": 60, "conductivity_w_mk": 1.2, "heat_capacity_j_m3k": 2.6e6},
    {"thickness_m": 200, "conductivity_w_mk": 3, "heat_capacity_j_m3k": 2e6},
]
FLUID_KG_M = 2 * np.pi * 0.013**2 * 1030


def spiky(changes=None):
    return small_case(SPIKY).replace(changes or {})


def spiky_plant(changes=None):
    return plant_case(WITH_CAPACITY | {"load": SPIKY_DEMAND, "simulation.years": 1}).replace(changes or {})


def with_edge_at(case, length_m):
    return case.replace({"fluid.flow_per_borehole_kg_s": FLUID_KG_M * length_m / 900})


def stored_k(case, result, load_w, fluid_c=0):
    """Δ half a transit later, summed over all past hours: no ramps, surfaces or exponentials."""
    fluid, soil, flow_kg_s = (
        coolant(case.fluid, fluid_c),
        Soil(**dict(result.ground)),
        result.borehole.flow_kg_s,
    )
    inside = interior(case.borehole, fluid, flow_kg_s, soil, result.length_m)
    transit_s = 2 * np.pi * 0.013**2 * fluid.density_kg_m3 * result.length_m / flow_kg_s
    step = step_mk_w(inside, soil, 3600 * np.arange(1.0, 8761), transit_s / 2)
    return fftconvolve(load_w, np.diff(step, prepend=0))[:8760] / -result.total_length_m


def steady_run(case, result, changes=None):
    twin = without_capacity(case).replace(changes or {})
    return boreplan.simulate(twin, result.length_m, positions=result.positions)


@pytest.mark.parametrize(
    "changes",
    [{}, {"borehole.effective_resistance_mk_w": 0.14, "ground": {"temperature_c": 11, "layers": LAYERS}}],
)
def test_a_design_just_holds_by_direct_convolution(changes):
    case = spiky(changes)
    design = boreplan.design(case)
    ours, steady = boreplan.simulate(case, design.length_m), steady_run(case, design)
    outlet_c = steady.outlet_c + stored_k(case, design, steady.extraction_w)
    assert ours.outlet_c == pytest.approx(outlet_c, abs=0.01)  # as the steady sum, between its knots
    assert outlet_c.min() == pytest.approx(0, abs=0.003)
    assert ours.wall_c == pytest.approx(steady.wall_c, abs=1e-9)

    steady_m, said = boreplan.design(without_capacity(case)).length_m, design.heat_capacity
    assert said.steady_length_m == pytest.approx(steady_m, abs=0.005)
    assert said.saving_percent == pytest.approx(100 - 100 * design.length_m / steady_m, abs=0.01)
    assert said.saving_percent > 5
    assert said.note.startswith(f"Saves {said.steady_length_m - design.length_m:.2f} m in each borehole")
    warned = " ".join(design.warnings)
    assert "cycles" in warned
    assert ("0.3 K too favourable" in warned) == bool(changes)


def test_an_optimized_layout_just_holds_by_direct_convolution():
    case = site_case(rectangle(14, 10), 6, SPIKY | {"field.placement": "optimized"})
    design = boreplan.design(case)
    steady = steady_run(case, design)
    assert (steady.outlet_c + stored_k(case, design, steady.extraction_w)).min() == pytest.approx(
        0, abs=0.003
    )
    assert design.length_m < design.lloyd_length_m < design.heat_capacity.steady_length_m


def test_the_fluid_is_in_the_state_that_it_reaches_with_the_lesser_gain():
    case = spiky({"fluid": GLYCOL})
    design = boreplan.design(case)
    at_c, hour = design.borehole.fluid_temperature_c, design.binding.hour - 1
    steady = steady_run(case, design, {"fluid.temperature_c": at_c})
    gain_k = min(stored_k(case, design, steady.extraction_w, each)[hour] for each in (at_c, 31))
    assert (steady.inlet_c[hour] + steady.outlet_c[hour]) / 2 + gain_k == pytest.approx(at_c, abs=0.01)
    assert steady.outlet_c[hour] + gain_k == pytest.approx(design.min_temperature_c, abs=0.01)
    steady_m = boreplan.design(case.replace(STEADY)).length_m
    assert design.heat_capacity.steady_length_m == pytest.approx(steady_m, rel=5e-4)


@pytest.mark.parametrize(
    "changes",
    [{"backup": {"heating": {"min_ground_share_percent": 97}}}, pytest.param({}, marks=pytest.mark.long)],
)
def test_a_plant_runs_as_by_direct_convolution(changes):
    case = spiky_plant(changes)
    design = boreplan.design(case)
    ours = boreplan.simulate(case, design.length_m)
    served = {"load": {"extraction_w": ours.extraction_w}, "heat_pump": None, "backup": None}
    outlet_c = steady_run(case, design, served).outlet_c + stored_k(case, design, ours.extraction_w)
    assert ours.outlet_c == pytest.approx(outlet_c, abs=0.01)
    steady_m = boreplan.design(case.replace(STEADY)).length_m
    assert design.heat_capacity.steady_length_m == pytest.approx(steady_m, rel=2e-3)


def test_the_steady_length_is_a_steady_designs_where_the_flow_can_tip():
    case = spiky({"fluid": GLYCOL, "limits.monthly_min_c": 8})
    steady_m = boreplan.design(case.replace(STEADY)).length_m
    assert boreplan.design(case).heat_capacity.steady_length_m == pytest.approx(steady_m, rel=5e-4)


def test_with_economics_the_saving_is_for_the_same_share():
    case = spiky_plant(PRICES | {"field.price_per_m": 25})
    design = boreplan.design(case)
    steady = boreplan.simulate(case.replace(STEADY), design.heat_capacity.steady_length_m)
    assert design.plant.heating_share < 1
    assert steady.plant.heating_share == pytest.approx(design.plant.heating_share, abs=5e-4)
    assert "chosen by cost" in design.heat_capacity.note


@pytest.mark.parametrize("make", [spiky, spiky_plant])
def test_the_step_at_15_minutes_of_transit_stays_sharp(make):
    # Little flow warms the outlet, so the lengths that hold are found first, for a flow near the edge's.
    case = make({"limits.applies_to": "mean", "limits.min_c": -3})
    edge_m = 100
    for _ in range(2):
        edge_m = 1.03 * boreplan.design(with_edge_at(case, 1.1 * edge_m)).length_m
    case = with_edge_at(case, edge_m)
    assert boreplan.simulate(case, 0.998 * edge_m).excess_k == 0
    beyond = boreplan.simulate(case, 1.001 * edge_m)
    assert beyond.excess_k > 0.5 and not beyond.heat_capacity.counted
    assert np.array_equal(beyond.outlet_c, boreplan.simulate(case.replace(STEADY), 1.001 * edge_m).outlet_c)

    for longest_m in (1.02 * edge_m, 400):  # among the lengths that fail, and beyond them
        design = boreplan.design(case.replace({"field.max_length_m": longest_m}))
        assert design.status == "optimal" and design.length_m < edge_m
        assert design.min_temperature_c == pytest.approx(-3, abs=0.005)
        assert any("not shown to hold" in each for each in design.warnings)


def test_slow_flow_keeps_the_steady_model_and_names_a_flow_that_would_do():
    case = with_edge_at(spiky(), 40)
    design = boreplan.design(case)
    assert design.length_m == pytest.approx(boreplan.design(case.replace(STEADY)).length_m, abs=1e-3)
    assert (design.heat_capacity.counted, design.heat_capacity.saving_percent) == (False, 0)
    flow_kg_s = float(re.search(r"no effect.*kg_s to ([\d.]+),", design.warnings[-1])[1])
    assert flow_kg_s == pytest.approx(FLUID_KG_M * design.length_m / 900, abs=0.011)


def test_a_flow_that_follows_the_load_is_judged_at_its_least():
    case = spiky({"fluid.flow_per_borehole_kg_s": None, "fluid.spread_k": 3})
    assert not boreplan.simulate(case, 100).heat_capacity.counted
    assert boreplan.simulate(case.replace({"fluid.min_flow_percent": 50}), 100).heat_capacity.counted


def test_dry_grout_can_cost_length():
    case = spiky({"borehole.grout_heat_capacity_j_m3k": 1e6, "borehole.pipe_spacing_m": 0.11})
    design = boreplan.design(case)
    assert design.length_m > boreplan.design(case.replace(STEADY)).length_m
    assert design.heat_capacity.saving_percent < 0 and design.heat_capacity.note.startswith("Adds")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [({"field.min_length_m": 200}, "field.min_length_m"), ({"limits.min_wall_c": 8}, "a limit on the wall")],
)
def test_no_saving_is_claimed_where_the_fluid_does_not_set_the_length(changes, cause):
    said = boreplan.design(spiky(changes)).heat_capacity
    assert said.saving_percent == 0
    assert said.note.startswith(f"Saves no length. The length is set by {cause}")


@pytest.mark.parametrize(
    ("borehole", "message"),
    [
        (STORING | {"pipe_type": "coaxial"}, "U-tubes only"),
        (STORING | {"grout_heat_capacity_j_m3k": None}, "grout_heat_capacity_j_m3k.* is required"),
        (STORING | {"soil_resistance_mk_w": 0.2}, "in place of soil_resistance_mk_w"),
        ({"diameter_m": 0.15, "effective_resistance_mk_w": 0.1, "heat_capacity": True}, "needs the geometry"),
        (STORING | {"effective_resistance_mk_w": 0.04}, "the pipes alone have 0.04[5-9]"),
        (PIPES | {"effective_resistance_mk_w": 0.1}, "exactly one"),
    ],
)
def test_refusals(borehole, message):
    with pytest.raises(InputError, match=message):
        boreplan.simulate(spiky({"borehole": borehole}), 100)


def test_a_resistance_far_below_the_geometry_is_doubted():
    result = boreplan.simulate(spiky({"borehole.effective_resistance_mk_w": 0.07}), 100)
    assert any("the geometry gives 0.1" in each for each in result.warnings)


def test_capacities_without_the_switch_are_named_as_unused():
    said = boreplan.simulate(spiky(STEADY), 100).heat_capacity
    assert not said.counted and "Only the exports use borehole.grout_heat_capacity_j_m3k and" in said.note
    assert boreplan.simulate(small_case({"simulation.years": 1}), 100).heat_capacity is None


def test_exports_get_the_capacities_and_the_given_resistance():
    keys = {"grout_heat_capacity_j_m3k": 3.3e6, "pipe_heat_capacity_j_m3k": 1.6e6}
    case = spiky({"borehole": STORING | keys | {"effective_resistance_mk_w": 0.14}})
    result = boreplan.simulate(case, 100)
    idf, record = (write(Outcome(case, result, result)) for write in (energyplus_objects, modelica_record))
    assert re.search(r"3300000, +!- Grout Thermal Heat.*1600000, +!- Pipe Thermal Heat", idf, re.S)
    assert "The pipe is as built" in idf and "Expect daily means" not in idf
    assert "cFil=1650," in record and "use_Rb=true" in record
    between_legs_mk_w = 0.14 - float(re.search(r" Rb=([\d.]+)", record)[1])
    assert between_legs_mk_w == pytest.approx((100 / 0.35 / 3900) ** 2 / (3 * 0.4), rel=0.2)
