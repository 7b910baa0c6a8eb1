"""Limits on the ground, and fields next door."""

import numpy as np
import pygfunction as gt
import pytest
import shapely

import boreplan
from boreplan.planning.inputs import prepare
from boreplan.thermal.borefield import Borefield
from boreplan.thermal.temperatures import temperatures
from samples import grid, rectangle, seasonal_load_w, site_case, small_case
from truth import point_step, superposed

LOAD_W = seasonal_load_w(15e3, 1)
BASE = {"load.extraction_w": LOAD_W, "simulation.years": 4}


def change_k(point, depth_m, positions, length_m):
    distances = np.hypot(*(np.array(positions) - point).T)

    def step(hours):
        return [
            sum(point_step(r, depth_m, 2, 2 + length_m, 3600 * h, 2 / 2.2e6) for r in distances)
            for h in hours
        ]

    return -superposed(np.tile(LOAD_W, 4), step) / (2 * np.pi * 2 * len(positions) * length_m)


def test_a_point_limit_sets_the_length_that_quadrature_confirms():
    points = [
        {"position": (40, 0), "max_change_k": 1},
        {"position": (15, 3), "max_change_k": 2, "depth_m": 30},
    ]
    design = boreplan.design(small_case({**BASE, "limits.points": points}))
    assert (design.binding.limit, design.binding.position, design.binding.allowed) == (
        "max_change_k",
        (15, 3),
        2,
    )
    assert change_k((15, 3), 30, grid(3, 2), design.length_m).min() == pytest.approx(-2, abs=0.003)


def test_the_boundary_limit_holds_along_the_whole_line():
    boundary = [(-9, -7), (17, -2), (20, 12), (-6, 15)]
    case = small_case({**BASE, "site": {"boundary": boundary}, "limits.max_boundary_change_k": 2})
    design = boreplan.design(case)
    binding, length_m = design.binding, design.length_m
    assert binding.limit == "max_boundary_change_k"
    assert change_k(binding.position, 2 + length_m / 2, grid(3, 2), length_m).min() == pytest.approx(
        -2, abs=0.003
    )
    line = shapely.get_coordinates(shapely.segmentize(shapely.LinearRing(boundary), 0.03))
    for hour in (binding.hour, binding.hour - 500, None):
        assert np.abs(boreplan.ground_change(case, length_m, line, hour=hour)).max() < 2.003


@pytest.mark.parametrize(
    "limit",
    [{"limits.max_boundary_change_k": 1.2}, {"limits.points": [{"position": (43, 0), "max_change_k": 0.3}]}],
)
def test_placement_responds_to_a_ground_limit(limit):
    case = site_case(
        rectangle(40, 30), 6, {**BASE, "field.placement": "optimized", "field.max_length_m": 900}
    )
    unaware = boreplan.place(case).positions
    aware = boreplan.design(case.replace(limit))
    only_longer = boreplan.design(case.replace({**limit, "field.positions": unaware}))
    assert aware.status == "optimal"
    assert aware.length_m < 0.6 * only_longer.length_m


@pytest.mark.parametrize("condition", ["uniform_heat_rate", "uniform_wall_temperature"])
def test_a_mirrored_neighbour_acts_as_the_other_half_of_one_field(condition):
    case = small_case({**BASE, "simulation.boundary_condition": condition})
    other = grid(3, 2) + np.array([20, 0])
    halves = case.replace(
        {"neighbours": [{"positions": other, "length_m": 100, "buried_depth_m": 2, "load": case.load}]}
    )
    whole = case.replace({"field.positions": np.vstack([grid(3, 2), other]), "load.extraction_w": 2 * LOAD_W})
    apart, together, alone = (boreplan.simulate(each, 100).outlet_c for each in (halves, whole, case))
    assert np.abs(together - alone).max() > 0.5
    # Under a uniform wall the neighbour still keeps its even heat rate, so the two agree only nearly.
    assert np.abs(apart - together).max() < (1e-3 if condition == "uniform_heat_rate" else 0.05)
    if condition == "uniform_heat_rate":
        changes = [boreplan.ground_change(each, 100, [(16, 3), (50, 0)]) for each in (halves, whole)]
        assert changes[0] == pytest.approx(changes[1], rel=1e-3)


def test_a_neighbour_has_its_own_length_and_load():
    theirs = np.tile(seasonal_load_w(6e3, -2), 4)
    neighbour = {"positions": [(7, 0)], "length_m": 60, "buried_depth_m": 5, "load": {"extraction_w": theirs}}
    case = small_case({**BASE, "field.positions": [(0, 0)]})
    felt = (
        boreplan.simulate(case.replace({"neighbours": [neighbour]}), 150).wall_c
        - boreplan.simulate(case, 150).wall_c
    )

    def step(hours):
        ours, other = gt.boreholes.Borehole(150, 2, 0.075, 0, 0), gt.boreholes.Borehole(60, 5, 0.075, 7, 0)
        return gt.heat_transfer.finite_line_source(3600 * hours, 2 / 2.2e6, other, ours)

    assert felt.max() > 1
    assert np.abs(felt + superposed(theirs, step) / (2 * np.pi * 2 * 60)).max() < 0.003


def test_on_a_vast_site_the_peak_between_two_boreholes_is_found():
    changes = {"site": {"boundary": rectangle(1000, 1000)}, "field.positions": [(502, 6), (508, 6)]}
    case = small_case({**changes, "load.extraction_w": LOAD_W / 3, "limits.max_boundary_change_k": 1.5})
    design = boreplan.design(case)
    peak_k = boreplan.ground_change(case, design.length_m, [(505, 0)], hour=design.binding.hour)
    assert peak_k == pytest.approx(-1.5, abs=0.003)


def test_drilling_below_a_shallow_neighbour_does_not_escape_the_boundary_limit():
    neighbour = {"positions": [(-8, 3)], "length_m": 30, "load": {"extraction_w": np.full(8760, 1500)}}
    changes = {"site": {"boundary": rectangle(24, 18, -6, -6)}, "neighbours": [neighbour]}
    case = small_case({**changes, "load.extraction_w": LOAD_W / 9, "limits.max_boundary_change_k": 2.5})
    design = boreplan.design(case)
    shallow_k = boreplan.ground_change(case, design.length_m, [(-6, 3)], depth_m=15)[0]
    assert design.status == "infeasible"
    assert design.max_boundary_change_k == pytest.approx(-shallow_k, abs=0.003)
    assert any("neighbours" in each for each in design.advice)


def test_the_coldest_wall_beside_a_neighbour_is_the_coldest_of_all():
    positions = grid(6, 4) + np.random.default_rng(0).uniform(-0.4, 0.4, (24, 2))
    theirs = {"positions": grid(1, 3) + np.array([-5, 8]), "length_m": 150, "load": {"extraction_w": LOAD_W}}
    case = small_case(
        {
            "field.positions": positions,
            "load.extraction_w": seasonal_load_w(5e4, -0.1),
            "neighbours": [theirs],
        }
    )
    field = Borefield(prepare(case).system, positions)
    every = [field.history.series(wall).min() for wall in temperatures(field, 60).walls()]
    assert len(every) == 24
    assert boreplan.simulate(case, 60).min_wall_temperature_c == pytest.approx(min(every), abs=1e-9)


def test_a_point_that_the_boreholes_ends_pass_still_gets_the_shortest_length():
    point = {"position": (0.3, 0), "max_change_k": 6, "depth_m": 70}
    case = small_case({**BASE, "limits.points": [point]})
    design = boreplan.design(case)
    assert design.binding.limit == "max_change_k"
    assert boreplan.simulate(case, 0.999 * design.length_m).excess_k > 0
