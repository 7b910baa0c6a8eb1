"""Ψ_self and Ψ_inter against pygfunction's line sources."""

import numpy as np
import pytest

import boreplan
from boreplan.planning.inputs import prepare
from boreplan.thermal.borefield import Borefield
from boreplan.thermal.temperatures import temperatures
from samples import grid, seasonal_load_w, small_case
from truth import peer_g, superposed


def test_psi_self_is_a_lone_boreholes_and_psi_inter_the_rest():
    field = Borefield(prepare(small_case()).system, grid(3, 2))
    found, q_w_m = temperatures(field, 100), -np.tile(seasonal_load_w(), 10) / 600
    lone_k, whole_k = (
        superposed(q_w_m, lambda hours, xy=xy: peer_g(xy, 100, 2, hours, "UHTR")) / (2 * np.pi * 2)
        for xy in ([(0, 0)], grid(3, 2))
    )
    assert np.abs(field.history.series(found.psi_self()) - lone_k).max() < 0.01
    assert np.abs(field.history.series(found.psi_inter()) - (whole_k - lone_k)).max() < 0.01
    assert np.abs(whole_k - lone_k).max() > 1


@pytest.mark.parametrize(("spacing_m", "crowded"), [(3, True), (40, False)])
def test_advice_names_interference_only_where_it_rules(spacing_m, crowded):
    changes = {"field.positions": grid(5, 5, spacing_m), "load.extraction_w": seasonal_load_w(3e5, 1)}
    design = boreplan.design(small_case(changes))
    assert design.status == "infeasible"
    assert any("Interference" in tip for tip in design.advice) == crowded
