"""Bad input gets one error that names its cause."""

import numpy as np
import pandas as pd
import pytest

import boreplan
from plants import PIPES
from samples import rectangle, small_case

QUARTER_HOURS = pd.Series(1.0, pd.date_range("2021", periods=4 * 8760, freq="15min"))
FAR_SITE = {"site": {"boundary": rectangle(40, 40, 5e5, 53e5)}, "field.positions": None, "field.count": 4}
NEIGHBOUR = {"positions": [(50, 0), (6, 0.05)], "length_m": 50, "load": {"extraction_w": np.ones(8760)}}


@pytest.mark.parametrize(
    ("changes", "field", "reason"),
    [
        ({"ground.temperature_c": np.nan}, "ground.temperature_c", "finite"),
        ({"ground.heat_capacity_j_m3k": 2.2}, "ground.heat_capacity_j_m3k", "100000"),
        ({"ground.conductivity": 2}, "ground.conductivity", "did you mean 'conductivity_w_mk'"),
        ({"ground.conductivity_w_mk": "2"}, "ground.conductivity_w_mk", "expected a number"),
        ({"limits.min_c": 35}, "limits.min_c", "below max_c"),
        ({"limits.max_boundary_change_k": 3}, "limits.max_boundary_change_k", "needs a site"),
        ({"field.min_length_m": 300}, "field.min_length_m", "above max_length_m"),
        ({"field.count": 5}, "field.count", "differs"),
        ({"field.positions": None}, "site", "required"),
        ({"field.positions": [(0, 0), (5, 5), (0, 0)]}, "field.positions", r"\[0\] and .*\[2\] overlap"),
        ({"field.positions": [(0, 0), (5, 5), (5.1, 5)]}, "field.positions", r"\[1\] and .*\[2\] overlap"),
        ({"field.positions": [(0, 0), (5, 5), (4e6, 5)]}, "field.positions[2]", "km from"),
        ({"neighbours": [NEIGHBOUR]}, "field.positions", r"neighbours\[0\].positions\[1\] overlap"),
        (
            FAR_SITE | {"limits.points": [{"position": (3, 4), "max_change_k": 1}]},
            "limits.points[0]",
            "km from",
        ),
        (FAR_SITE | {"neighbours": [NEIGHBOUR]}, "neighbours[0].positions[1]", "km from"),
        (FAR_SITE | {"field.fixed_positions": [(3, 4)]}, "field.fixed_positions[0]", "km from"),
        ({"site": {"boundary": rectangle(0.0005, 0.0004, 11.5, 48.1)}}, "site.boundary", "EPSG:4326"),
        ({"simulation.years": 101}, "simulation.years", "100"),
        ({"simulation.years": True}, "simulation.years", "expected a number"),
        ({"borehole.diameter_m": 150}, "borehole.diameter_m", "150"),
        ({"borehole.soil_resistance_mk_w": 0.2}, "borehole", "exactly one"),
        ({"borehole": {**PIPES, "pipe_spacing_m": 0.02}}, "borehole.pipe_spacing_m", "centre to centre"),
        ({"borehole": PIPES}, "fluid.density_kg_m3", "required"),
        ({"fluid.total_flow_kg_s": 2}, "fluid", "exactly one"),
        (
            {"fluid": {"name": "ethanol", "concentration_percent": 0.2, "total_flow_kg_s": 1}},
            "fluid.concentration_percent",
            "percent",
        ),
        ({"load.extraction_w": np.r_[np.ones(99), np.nan, np.ones(8660)]}, "load.extraction_w", "value 100"),
        ({"load.extraction_w": np.ones(8000)}, "load.extraction_w", "8000 hours"),
        ({"load.extraction_w": QUARTER_HOURS}, "load.extraction_w", "not all one hour"),
        ({"load": {"cooling_w": -np.ones(8760)}}, "load.cooling_w", "negative"),
        ({"load": {"heating_w": np.ones(8760), "side": "building"}}, "load.heating_cop", "required"),
        ({"load.heating_cop": 4}, "load.heating_cop", "building"),
        (
            {"site": {"boundary": [(0, 0), (9, 9), (9, 0), (0, 9)]}},
            "site.boundary",
            r"itself near \[4.5, 4.5\]",
        ),
        ({"site": {"boundary": [(0, 0), (1, 1), (2, 2)]}}, "site.boundary", "no area"),
        ({"site": {"boundary": rectangle(9, 9), "setback_m": 5}}, "site.setback_m", "no land"),
        (
            {"site": {"boundary": rectangle(9, 9), "exclusions": rectangle(9, 9)}},
            "site.exclusions",
            "no land",
        ),
        ({"site": {"boundary": rectangle(9, 9), "crs": "EPSG:1"}}, "site.crs", "not a known"),
        ({"site": {"boundary": rectangle(9, 9, 4e5, 5e6), "crs": "EPSG:4326"}}, "site.crs", "outside"),
    ],
)
def test_the_error_names_the_field(changes, field, reason):
    with pytest.raises(boreplan.InputError, match=reason) as caught:
        boreplan.design(small_case(changes))
    assert caught.value.field == field


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda case: boreplan.design(case, solver="gurobi"), "solver"),
        (lambda case: boreplan.design("case.toml"), "case"),
        (lambda case: boreplan.simulate(case, np.nan), "length_m"),
        (lambda case: boreplan.simulate(case, 90, positions=[1, 2, 3]), "positions"),
        (lambda case: boreplan.ground_change(case, 90, [(0, np.inf)]), "points[0]"),
        (lambda case: boreplan.ground_change(case, 90, [(0, 1)], hour=87_601), "hour"),
        (lambda case: boreplan.ground_change(case, 90, [(0, 1)], depth_m=-1), "depth_m"),
    ],
)
def test_bad_arguments_are_named(call, field):
    with pytest.raises(boreplan.InputError) as caught:
        call(small_case())
    assert caught.value.field == field


def test_a_case_cannot_change_under_its_user():
    load = np.ones(8760)
    case = small_case({"load.extraction_w": load})
    load[0] = 2
    assert case.load.extraction_w[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        case.load.extraction_w[0] = 2
    with pytest.raises(ValueError, match="frozen"):
        case.field.count = 3


def test_omitted_keys_take_their_documented_defaults():
    base = small_case({"site": {"boundary": rectangle(30, 20)}})
    lean = base.replace({"field": {"count": 6, "min_length_m": 30, "max_length_m": 250}, "simulation": {}})
    spelt = {
        "site": {"boundary": rectangle(30, 20), "exclusions": [], "setback_m": 0, "min_spacing_m": 5},
        "field.placement": "lloyd",
        "field.seed": 0,
        "field.buried_depth_m": 0,
        "ground.gradient_k_m": 0,
        "load.side": "ground",
        "limits.applies_to": "outlet",
        "simulation": {"years": 20, "boundary_condition": "uniform_heat_rate"},
    }
    assert boreplan.design(lean) == boreplan.design(lean.replace(spelt))


def test_given_positions_that_break_the_sites_rules_are_pointed_out():
    warnings = boreplan.check(
        small_case({"site": {"boundary": rectangle(10, 10), "min_spacing_m": 7}})
    ).warnings
    assert "2 of field.positions lie outside" in warnings[0]
    assert "6.000 m apart" in warnings[1]


@pytest.mark.parametrize("mode", ["python", "json"])
def test_a_case_with_hourly_series_dumps_without_its_defaults(mode):
    case = small_case({"neighbours": [{"positions": [(30, 0)], "length_m": 90, "load": small_case().load}]})
    dumped = case.model_dump(mode=mode, exclude_defaults=True)
    assert list(dumped["load"]) == ["extraction_w"] and "applies_to" not in dumped["limits"]
    assert type(dumped["load"]["extraction_w"]) is type(case.model_dump(mode=mode)["load"]["extraction_w"])
    assert (
        boreplan.Case(**dumped)
        == case
        == boreplan.Case.model_validate_json(case.model_dump_json(exclude_defaults=True))
    )
