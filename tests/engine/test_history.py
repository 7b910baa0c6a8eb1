"""The FFT, the coarse grid and the surfaces against brute force."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import boreplan
from boreplan.gauges import gauges
from boreplan.sizing.scan import response_surfaces
from boreplan.study import prepare
from boreplan.thermal.history import coarse_step_h
from samples import grid, seasonal_load_w, small_case
from truth import peer_g

ROUGH_W = (
    seasonal_load_w(40e3) * np.random.default_rng(0).uniform(0, 1, 8760) * (np.arange(8760) % 1100 < 700)
)
LAYERS = [
    {"thickness_m": thickness, "conductivity_w_mk": conductivity, "heat_capacity_j_m3k": 2e6}
    for thickness, conductivity in [(50, 1.2), (40, 3.5), (10, 2)]
]


@pytest.mark.parametrize(("spacing_m", "years"), [(0.5, 3), (1.8, 3), (6, 50)])
def test_walls_equal_the_plain_sum_over_past_hours(spacing_m, years):
    positions = grid(3, 2, spacing_m)
    case = small_case({"field.positions": positions, "load.extraction_w": ROUGH_W, "simulation.years": years})
    wall_c = boreplan.simulate(case, 80).wall_c

    load, knots = np.tile(ROUGH_W, years), np.geomspace(1, 8760 * years, 70)
    step = CubicSpline(np.log(knots), peer_g(positions, 80, 2, knots, "UHTR"))(
        np.log(np.arange(load.size) + 1)
    )
    pulses = np.diff(step, prepend=0) / (2 * np.pi * 2 * 480)
    hours = np.r_[0:1300:7, np.random.default_rng(1).integers(0, load.size, 300), load.size - 1]
    expected = [11 - load[: hour + 1] @ pulses[hour::-1] for hour in hours]
    assert np.ptp(expected) > 10
    assert wall_c[hours] == pytest.approx(expected, abs=0.01)


def test_closer_boreholes_get_a_finer_coarse_grid():
    assert [coarse_step_h(spacing_m, 1e-6) for spacing_m in (0.5, 2, 6, np.inf)] == [6, 12, 24, 24]


def test_single_hours_and_ceilings_agree_with_the_whole_series():
    neighbour = {"positions": [(30, 0)], "length_m": 90, "load": {"extraction_w": np.tile(ROUGH_W, 3) / 9}}
    field = gauges(prepare(small_case({"load.extraction_w": ROUGH_W, "neighbours": [neighbour]})), grid(3, 2))
    coefficients = field.at(70).limited()
    series, hours = field.history.series(coefficients[0]), np.arange(1, 87_601, 13)
    assert (field.history.terms(hours) * coefficients[0]).sum(axis=(1, 2)) == pytest.approx(series[hours - 1])
    assert field.history.ceilings(coefficients)[0] >= series.max()


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"field.min_length_m": 5, "field.max_length_m": 1500, "ground.gradient_k_m": 0.03},
        {"borehole": {"diameter_m": 0.15, "soil_resistance_mk_w": 0.2, "inter_resistance_mk_w": 0.3}},
        {"ground": {"layers": LAYERS, "temperature_c": 9}},
        {"simulation.boundary_condition": "uniform_wall_temperature"},
    ],
)
def test_surfaces_and_their_derivatives_follow_direct_simulation(changes):
    field = gauges(prepare(small_case(changes)), grid(3, 2))
    surfaces = response_surfaces(
        field, field.peak_coolants, field.study.case.field.min_length_m, field.study.case.field.max_length_m
    ).of(0)
    for length_m in (33.3, 61, 94, 222):
        below, at, above = (
            field.history.series(field.at(length_m + d).limited()[0]) for d in (-0.05, 0, 0.05)
        )
        value, slope, curvature = (field.history.series(each[0]) for each in surfaces.derivatives(length_m))
        assert np.abs(value - at).max() < 1e-3
        assert np.abs(slope - (above - below) / 0.1).max() < 1e-3 * np.abs(slope).max()
        assert np.abs(curvature - (above - 2 * at + below) / 0.05**2).max() < 0.02 * np.abs(curvature).max()
