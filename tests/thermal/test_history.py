"""The FFT and the coarse grid against brute force."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import boreplan
from boreplan.planning.inputs import prepare
from boreplan.thermal.borefield import Borefield
from boreplan.thermal.history import coarse_step_h
from boreplan.thermal.temperatures import temperatures
from samples import grid, seasonal_load_w, small_case
from truth import peer_g

ROUGH_W = (
    seasonal_load_w(40e3) * np.random.default_rng(0).uniform(0, 1, 8760) * (np.arange(8760) % 1100 < 700)
)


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
    field = Borefield(
        prepare(small_case({"load.extraction_w": ROUGH_W, "neighbours": [neighbour]})).system, grid(3, 2)
    )
    coefficients = temperatures(field, 70).fluid("outlet")[None]
    series, hours = field.history.series(coefficients[0]), np.arange(1, 87_601, 13)
    assert (field.history.terms(hours) * coefficients[0]).sum(axis=(1, 2)) == pytest.approx(series[hours - 1])
    assert field.history.ceilings(coefficients)[0] >= series.max()
