"""The ground's response against quadrature and pygfunction."""

import numpy as np
import pygfunction as gt
import pytest
from scipy.integrate import quad

import boreplan
from boreplan.thermal import modes
from boreplan.thermal.g_function import g_functions, interference
from boreplan.thermal.lags import KNOTS_H
from samples import grid, seasonal_load_w, small_case
from truth import peer_g, point_step, superposed

ALPHA = 2 / 2.2e6
UNIFORM_WALL = {"simulation.boundary_condition": "uniform_wall_temperature"}
FIFTY_YEARS = KNOTS_H < 50 * 8760 * 1.4


def ring(count, radius_m):
    return radius_m * np.array([(np.cos(a), np.sin(a)) for a in 2 * np.pi * np.arange(count) / count])


FIELDS = {
    "one": grid(1, 1),
    "row": grid(12, 1, 5),
    "ring": ring(14, 12),
    "L": np.vstack([grid(6, 2), grid(2, 3) + np.array([0, 12])]),
    "clusters": np.vstack([grid(3, 3, 4), grid(2, 2, 7) + np.array([60, 10])]),
    "random": np.random.default_rng(3).uniform(0, 40, (14, 2)),
}


@pytest.mark.parametrize(("top_m", "length_m"), [(0, 100), (4, 20), (10, 300)])
def test_one_borehole_equals_the_double_integral(top_m, length_m):
    wall = g_functions(interference(grid(1, 1), 0.075, False), ALPHA, top_m, length_m).wall
    for knot in (0, 7, 20, 30, 38):
        arguments = (top_m, top_m + length_m, 3600 * KNOTS_H[knot], ALPHA)
        ends = top_m + np.array([0.1, 1, length_m - 1, length_m - 0.1])
        total, _ = quad(
            lambda z, a=arguments: point_step(0.075, z, *a), *arguments[:2], points=ends, epsabs=1e-6
        )
        assert wall[knot] == pytest.approx(total / length_m, abs=2e-5)


@pytest.mark.parametrize("name", FIELDS)
def test_uniform_heat_rate_equals_pygfunction(name):
    wall = g_functions(interference(FIELDS[name], 0.075, False), ALPHA, 2, 120).wall
    assert wall[::4] == pytest.approx(
        peer_g(FIELDS[name], 120, 2, KNOTS_H[::4], "UHTR", disTol=1e-6), rel=3e-4
    )


@pytest.mark.parametrize("length_m", [pytest.param(25, marks=pytest.mark.long), 250])
@pytest.mark.parametrize("name", FIELDS)
def test_uniform_wall_temperature_follows_pygfunction(name, length_m):
    wall = g_functions(interference(FIELDS[name], 0.075, True), ALPHA, 2, length_m).wall
    peer = peer_g(FIELDS[name], length_m, 2, KNOTS_H[FIFTY_YEARS], "UBWT", method="equivalent", kClusters=8)
    assert wall[FIFTY_YEARS] == pytest.approx(peer, rel=0.01)


@pytest.mark.long
def test_a_larger_field_follows_pygfunctions_exact_method():
    positions = np.vstack([grid(15, 5), grid(5, 10) + np.array([0, 30])])
    wall = g_functions(interference(positions, 0.075, True), ALPHA, 2, 300).wall
    assert wall[FIFTY_YEARS] == pytest.approx(
        peer_g(positions, 300, 2, KNOTS_H[FIFTY_YEARS], "UBWT"), rel=0.01
    )


def test_the_basis_grows_until_more_modes_change_nothing(monkeypatch):
    uneven = np.random.default_rng(0).uniform(0, 90, (120, 2))
    field = interference(uneven, 0.075, True)
    assert field.modes.shape[1] > interference(grid(11, 11), 0.075, True).modes.shape[1]
    monkeypatch.setattr(modes, "TOLERANCE", 1e-8)
    rich = interference(uneven, 0.075, True)
    assert rich.modes.shape[1] > 2 * field.modes.shape[1]
    assert g_functions(field, ALPHA, 2, 150).wall == pytest.approx(
        g_functions(rich, ALPHA, 2, 150).wall, rel=1e-3
    )


@pytest.mark.parametrize(("depth_m", "hour"), [(None, None), (1, 300), (40, 9000), (130, 26_000)])
def test_ground_change_equals_quadrature(depth_m, hour):
    case, points = small_case({"simulation.years": 3}), np.array([(0.4, 0), (3, 3), (-9, 14)])
    load = np.tile(seasonal_load_w(), 3)[:hour]
    for point, change in zip(
        points, boreplan.ground_change(case, 100, points, depth_m=depth_m, hour=hour), strict=True
    ):
        distances = np.hypot(*(grid(3, 2) - point).T)

        def step(hours, distances=distances):
            return [
                sum(point_step(r, depth_m or 52, 2, 102, 3600 * h, ALPHA) for r in distances) for h in hours
            ]

        assert change == pytest.approx(-superposed(load, step)[-1] / (2 * np.pi * 2 * 600), abs=2e-3)


def test_ground_change_follows_the_uneven_heat_rates_of_level_walls():
    positions, hours, point = grid(5, 1, 2), np.geomspace(200, 10 * 8760, 45), np.array([-1.5, 0])
    field = gt.borefield.Borefield(60, 2, 0.075, *positions.T)
    peer = gt.gfunction.gFunction(
        field, ALPHA, 3600 * hours, "similarities", "UBWT", options={"profiles": True}
    ).solver
    ages = 3600 * (hours[-1] - np.append(0, hours[:-1]))
    steps = [
        [point_step(abs(s.x - point[0]), 32, s.D, s.D + s.H, age, ALPHA) for age in ages]
        for s in peer.boreSegments
    ]
    expected = -np.sum(np.diff(peer.Q_b, prepend=0) * steps) * 3000 / (2 * np.pi * 2 * 300)

    case = small_case({"field.positions": positions, "load.extraction_w": np.full(8760, 3000)})
    assert boreplan.ground_change(case.replace(UNIFORM_WALL), 60, [point]) == pytest.approx(
        expected, rel=0.003
    )
    assert boreplan.ground_change(case, 60, [point]) != pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("count", range(1, 8))
def test_the_first_boreholes_of_an_irregular_row_respond_finitely(count):
    row = [(0, 0), (5.5, 0.2), (9, -0.4), (16.1, 0), (19.3, 1), (26, 0.1), (30.2, 0)][:count]
    g = boreplan.simulate(small_case(UNIFORM_WALL), 100, positions=row).g_function
    assert np.isfinite(g).all()
    assert g[:30] == pytest.approx(peer_g(row, 100, 2, KNOTS_H[:30], "UBWT"), rel=0.01)


@pytest.mark.parametrize(
    ("positions", "diameter_m", "length_m", "cause"),
    [(grid(10, 7, 2), 0.4, 100, "5 r_b²/α"), (grid(1, 1), 0.15, 5, "slenderness")],
)
def test_outside_its_range_the_model_stays_sound_and_warns(positions, diameter_m, length_m, cause):
    wall = g_functions(interference(positions, diameter_m / 2, True), ALPHA, 2, length_m).wall
    assert wall.min() > 0
    assert np.diff(wall).min() > -1e-5 * wall[-1]
    case = small_case({**UNIFORM_WALL, "field.positions": positions, "borehole.diameter_m": diameter_m})
    assert any(cause in warning for warning in boreplan.simulate(case, length_m).warnings)
