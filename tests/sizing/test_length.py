"""The length that is printed: it holds, and no shorter one does."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

import boreplan
from samples import grid, rectangle, seasonal_load_w, site_case, small_case
from truth import peer_g, superposed

UNIFORM_WALL = {"simulation.boundary_condition": "uniform_wall_temperature"}
COOLING = {"load.extraction_w": np.minimum(-seasonal_load_w(), 0)}


def layer(thickness_m, conductivity, capacity=2.2e6):
    return {"thickness_m": thickness_m, "conductivity_w_mk": conductivity, "heat_capacity_j_m3k": capacity}


@pytest.mark.parametrize(("applies_to", "share"), [("outlet", 0.5), ("mean", 0), ("inlet", -0.5)])
def test_pygfunction_reaches_the_limit_within_2_cm_of_the_length(applies_to, share):
    load = np.tile(seasonal_load_w(), 10)

    def coldest_c(length_m):
        wall = superposed(load, lambda hours: peer_g(grid(3, 2), length_m, 2, hours, "UHTR")) / (
            2 * np.pi * 2
        )
        return (11 - (wall + 0.12 * load) / (6 * length_m) + share * load / (6 * 0.35 * 3900)).min()

    design = boreplan.design(small_case({"limits.applies_to": applies_to}))
    assert coldest_c(design.length_m - 0.02) < 0 < coldest_c(design.length_m + 0.02)
    assert (design.status, design.solver, design.binding.limit) == ("optimal", "ipopt", "min_c")


@pytest.mark.parametrize(
    ("changes", "limit"),
    [
        ({}, "min_c"),
        (UNIFORM_WALL, "min_c"),
        ({"load.extraction_w": np.maximum(seasonal_load_w(), 0)}, "min_c"),
        (COOLING, "max_c"),
        ({"limits.monthly_min_c": 4}, "monthly_min_c"),
        ({**COOLING, "limits.monthly_max_c": 20}, "monthly_max_c"),
        ({"limits.min_wall_c": 4}, "min_wall_c"),
        ({"ground": {"layers": [layer(30, 1), layer(60, 3), layer(5, 2)], "temperature_c": 11}}, "min_c"),
        ({"simulation.years": 100}, "min_c"),
    ],
)
def test_a_tenth_of_a_percent_less_breaks_the_binding_limit(changes, limit):
    case = small_case(changes)
    design, other = boreplan.design(case), boreplan.design(case, solver="slsqp")
    assert (design.solver, other.solver, design.binding.limit) == ("ipopt", "slsqp", limit)
    assert other.length_m == pytest.approx(design.length_m, abs=0.01)
    run = boreplan.simulate(case, design.length_m)
    assert run.excess_k == 0 and 0 <= run.outlet_c.min() <= run.outlet_c.max() <= 30
    shorter = boreplan.simulate(case, 0.999 * design.length_m)
    assert shorter.excess_k > 0 and shorter.binding.limit == limit


def test_a_monthly_limit_is_on_calendar_months():
    case = small_case({"limits.monthly_min_c": 4, "simulation.years": 2})
    design = boreplan.design(case)
    stamps = np.datetime64("2021-01-01T00") + np.arange(2 * 8760)
    months = stamps.astype("datetime64[M]")
    outlet_c = boreplan.simulate(case, design.length_m).outlet_c
    assert min(outlet_c[months == month].mean() for month in np.unique(months)) == pytest.approx(4, abs=1e-3)
    assert (design.binding.year, design.binding.hour) == (2, 8760 + 31 * 24)


def test_the_wall_limit_is_on_the_coldest_borehole():
    positions = np.vstack([grid(3, 3, 3), [(60, 0)]])
    case = small_case({"field.positions": positions, "limits.min_wall_c": 4, "simulation.years": 3})
    length_m = boreplan.design(case).length_m
    others = np.delete(positions, 4, axis=0)

    def centre(hours):  # from the mean responses of the field, the field without it, and one borehole
        whole, rest, alone = (
            len(xy) * peer_g(xy, length_m, 2, hours, "UHTR") for xy in (positions, others, [(0, 0)])
        )
        return (whole - rest + alone) / 2

    wall_c = 11 - superposed(np.tile(seasonal_load_w(), 3), centre) / (2 * np.pi * 2 * 10 * length_m)
    assert wall_c.min() == pytest.approx(4, abs=0.01)


@pytest.mark.parametrize("solver", ["ipopt", "slsqp"])
def test_with_a_gradient_the_shortest_length_is_found_though_the_longest_fails(solver):
    case = small_case({**COOLING, "ground.gradient_k_m": 0.03, "limits.max_c": 20, "field.max_length_m": 800})
    design = boreplan.design(case, solver=solver)
    assert design.status == "optimal"
    assert boreplan.simulate(case, 800).excess_k > 0
    assert all(
        boreplan.simulate(case, each).excess_k > 0 for each in np.linspace(30, 0.999 * design.length_m, 12)
    )

    hopeless = case.replace({"limits.max_c": 17})
    nearest = boreplan.design(hopeless, solver=solver)
    assert nearest.status == "infeasible" and 100 < nearest.length_m < 700
    assert all(boreplan.simulate(hopeless, nearest.length_m + d).excess_k > nearest.excess_k for d in (-5, 5))


def test_ground_is_averaged_over_the_active_length():
    layers = [layer(30, 1, 3e6), layer(20, 3, 2e6)]
    ground = {"layers": layers, "temperature_c": 9, "gradient_k_m": 0.03}
    run = boreplan.simulate(small_case({"ground": ground, "field.buried_depth_m": 10}), 100)
    assert (run.length_m, run.drilled_depth_m) == (100, 110)
    by_hand = {"conductivity_w_mk": 2.6, "heat_capacity_j_m3k": 2.2e6, "temperature_c": 10.8}
    assert run.ground.model_dump() == pytest.approx(by_hand)
    uniform = boreplan.simulate(small_case({"ground": by_hand, "field.buried_depth_m": 10}), 100)
    assert np.abs(run.outlet_c - uniform.outlet_c).max() < 1e-9


@pytest.mark.parametrize("watts", [10, 0])
def test_a_tiny_load_gets_the_least_length_and_a_note(watts):
    design = boreplan.design(small_case({"load.extraction_w": np.full(8760, watts)}))
    assert (design.status, design.length_m, design.binding) == ("optimal", 30, None)
    assert any("No limit binds" in each for each in design.warnings)


@pytest.mark.parametrize("solver", ["ipopt", "slsqp"])
@pytest.mark.parametrize("count", [4, None])
def test_too_much_load_gives_the_nearest_design_and_advice(count, solver):
    case = site_case(rectangle(10, 10), count, {"load.extraction_w": seasonal_load_w(500e3)})
    design = boreplan.design(case, solver=solver)
    assert (design.status, design.length_m, design.count) == ("infeasible", 250, count or 9)
    coldest_c = boreplan.simulate(case, 250, positions=design.positions).outlet_c.min()
    assert design.excess_k == pytest.approx(-coldest_c)
    assert any("max_length_m" in each for each in design.advice)


def test_the_advised_limit_makes_the_design_hold():
    case = small_case({"field.max_length_m": 80})
    advised = float(boreplan.design(case).advice[0].split(" to ")[1].split(",")[0])
    assert boreplan.design(case.replace({"limits.min_c": advised})).length_m == pytest.approx(80, abs=0.1)


def test_length_falls_smoothly_with_spacing():
    case = small_case({**UNIFORM_WALL, "simulation.years": 5})
    spacings_m = np.arange(2, 4.05, 0.1)
    lengths = [boreplan.design(case.replace({"field.positions": grid(4, 3, s)})).length_m for s in spacings_m]
    assert np.diff(lengths).max() < 0
    assert np.abs(np.diff(lengths, 2)).max() < 0.15 * np.abs(np.diff(lengths)).max()


def test_cases_do_not_affect_each_other():
    first, second = site_case(rectangle(30, 20), 6, UNIFORM_WALL), small_case(COOLING)
    script = "import sys, pickle, boreplan\n"
    script += "print(boreplan.design(pickle.load(sys.stdin.buffer)).model_dump_json())"
    fresh = [
        subprocess.run([sys.executable, "-c", script], input=pickle.dumps(case), capture_output=True).stdout
        for case in (first, second)
    ]
    here = [boreplan.design(case) for case in (first, second, first)]
    assert here == [boreplan.Design.model_validate_json(fresh[index]) for index in (0, 1, 0)]


def random_case(rng):
    return small_case(
        {
            "field.positions": rng.permutation(grid(5, 5, 7))[: rng.integers(3, 20)] + rng.uniform(-2, 2, 2),
            "field.min_length_m": 5,
            "field.max_length_m": 900,
            "load.extraction_w": seasonal_load_w(rng.uniform(1e4, 3e4), rng.uniform(-1, 1))
            * rng.random(8760),
            "simulation.boundary_condition": rng.choice(["uniform_heat_rate", "uniform_wall_temperature"]),
            "limits.applies_to": rng.choice(["outlet", "mean", "inlet"]),
        }
    )


@pytest.mark.parametrize("seed", range(12))
def test_more_load_never_needs_less_length(seed):
    rng = np.random.default_rng(seed)
    case = random_case(rng)
    more = case.replace({"load.extraction_w": case.load.extraction_w * rng.uniform(1.001, 1.3)})
    assert boreplan.design(more).length_m > boreplan.design(case).length_m


@pytest.mark.parametrize("seed", range(12))
def test_moving_turning_or_renumbering_a_field_changes_nothing(seed):
    rng = np.random.default_rng(seed)
    case, angle = random_case(rng), rng.uniform(0, 2 * np.pi)
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    moved = rng.permutation(np.array(case.field.positions)) @ turn + rng.uniform(-5e6, 5e6, 2)
    design = boreplan.design(case.replace({"field.positions": moved}))
    assert design.length_m == pytest.approx(boreplan.design(case).length_m, abs=1e-5)
