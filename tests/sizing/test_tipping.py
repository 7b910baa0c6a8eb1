"""Glycol near laminar flow under a monthly floor, against direct simulation of other lengths."""

import numpy as np
import pytest

import boreplan
from plants import PIPES

HOURS = np.arange(8760)
SEASON = np.cos(2 * np.pi * HOURS / 8760)


@pytest.mark.parametrize(
    ("flow_kg_s", "monthly_min_c", "max_length_m"),
    [(0.344, 0.2, 250), (0.353, 0.6, 110)],
    ids=["short of tipping", "too short for laminar flow"],
)
def test_the_length_is_the_shortest_that_holds(flow_kg_s, monthly_min_c, max_length_m):
    case = boreplan.Case(
        field={"positions": [(5, 5), (12, 5), (19, 6)], "min_length_m": 80, "max_length_m": max_length_m},
        ground={"conductivity_w_mk": 2.1, "heat_capacity_j_m3k": 2.3e6, "temperature_c": 11},
        borehole=PIPES,
        fluid={"name": "propylene_glycol", "concentration_percent": 25, "flow_per_borehole_kg_s": flow_kg_s},
        load={"extraction_w": 2e3 + (7e3 + 6e3 * (HOURS % 24 == 6)) * SEASON},
        limits={"min_c": -7, "max_c": 40, "monthly_min_c": monthly_min_c},
        simulation={"years": 1},
    )
    design = boreplan.design(case)
    assert (design.status, design.binding.limit) == ("optimal", "monthly_min_c")
    holds = [not boreplan.simulate(case, share * design.length_m).excess_k for share in (0.9, 0.997, 1, 1.02)]
    assert holds == [False, False, True, True]
