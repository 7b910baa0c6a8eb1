"""Tilted boreholes against the property line at any depth, and in layers."""

import numpy as np
import pytest

import boreplan
from samples import rectangle, site_case
from tilted import lines, point_sources

STEADY = {"load.extraction_w": np.full(8760, 3000), "simulation.years": 2}


@pytest.mark.parametrize(
    ("x", "tilt_deg", "own_m"),
    [(8, 12, 0), (22, 12, 0), (0.5, 0, 6)],
    ids=["passing it", "ending near it", "short beside a long one"],
)
def test_the_property_line_is_checked_where_a_borehole_nears_it(x, tilt_deg, own_m):
    field = {
        "field.positions": [(x, 25), (35, 30)],
        "field.tilts_deg": [tilt_deg, 0],
        "field.azimuths_deg": [270, 0],
        "field.lengths_m": [own_m, 0],
        "field.buried_depths_m": [1, 1],
    }
    case = site_case(rectangle(70, 60), None, STEADY | field | {"limits.max_boundary_change_k": 0.1})
    result = boreplan.simulate(case, 100)
    # Just beside the axis, on the wall of one that passes.
    targets = np.array([(0, 25 + case.borehole.diameter_m / 2, z) for z in np.arange(0.5, 105, 0.1)])
    metres = np.repeat(result.lengths_m, 1500) / 1500
    g = point_sources(targets, lines(result, 1500).reshape(-1, 3), metres, 2 * 8760 * 3600)
    expected_k = 3000 / metres.sum() * g.max() / (2 * np.pi * case.ground.conductivity_w_mk)
    assert result.max_boundary_change_k == pytest.approx(expected_k, rel=0.01)
    assert result.binding.position == pytest.approx((0, 25), abs=0.1)


def test_a_lone_borehole_leans_to_stay_in_the_better_layer():
    layers = [{"thickness_m": 40, "conductivity_w_mk": k, "heat_capacity_j_m3k": 2.2e6} for k in (3.5, 1)]
    changes = STEADY | {"ground": {"layers": layers, "temperature_c": 10}, "site.underground_margin_m": 200}
    case = site_case(
        rectangle(12, 12), 1, changes | {"field.placement": "optimized", "field.max_tilt_deg": 45}
    )
    given = {
        "field.count": None,
        "field.positions": [(6, 6)],
        "field.tilts_deg": [45],
        "field.azimuths_deg": [0],
    }
    design = boreplan.design(case)
    assert design.length_m == pytest.approx(boreplan.design(case.replace(given)).length_m, rel=1e-3)
    assert design.saving_over_vertical_percent > 10
