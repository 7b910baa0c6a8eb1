"""Names and shorthands against the numbers that they stand for."""

from pathlib import Path

import numpy as np
import pytest

import boreplan
from boreplan import Case, Design, InputError
from boreplan.case.presets import GROUTS, MATERIALS, PIPES
from boreplan.readers.cases.schema import case_schema
from boreplan.thermal.soil import mean_soil
from boreplan_proto.convert import from_message, to_message
from boreplan_proto.v1 import case_pb2
from samples import grid, rectangle, seasonal_load_w, site_case, small_case

BOREHOLE = {"diameter_m": 0.14, "pipe": "pe32 sdr11", "pipe_spacing_m": 0.07, "grout": "Bentonite sand"}
NAMED = {
    "ground": {"material": "granite", "temperature_c": 10, "heat_flux_w_m2": 0.07},
    "borehole": BOREHOLE,
    "fluid": {"name": "ethylene_glycol", "concentration_percent": 25, "flow_per_borehole_kg_s": 0.4},
    "field": {"rows": 2, "columns": 3, "spacing_m": 6, "min_length_m": 30, "max_length_m": 250},
}
HEATING = {"load": {"extraction_w": np.maximum(seasonal_load_w(), 0)}}
COOLING = {"load": {"extraction_w": np.minimum(seasonal_load_w(30e3), 0)}}


def test_names_give_the_design_of_their_numbers_and_say_so():
    numbers = {
        "ground": {"conductivity_w_mk": 2.8, "heat_capacity_j_m3k": 2.4e6, "temperature_c": 10},
        "ground.gradient_k_m": 0.025,
        "borehole": {"diameter_m": 0.14, "pipe_outer_diameter_m": 0.032, "pipe_inner_diameter_m": 0.026},
        "borehole.pipe_spacing_m": 0.07,
        "borehole.pipe_conductivity_w_mk": 0.4,
        "borehole.grout_conductivity_w_mk": 1.5,
        "field": {"positions": grid(3, 2), "min_length_m": 30, "max_length_m": 250},
    }
    named, plain = (boreplan.design(small_case(NAMED | each)) for each in ({}, numbers))
    assert named.length_m == pytest.approx(plain.length_m, rel=1e-7)
    assert named.inputs.settings.ground.conductivity_w_mk == 2.8 and not plain.inputs.presets
    assert "from 2.1 to 4.1 W/(m·K). Source: SIA" in named.inputs.presets[0]
    (warning,) = set(named.warnings) - set(plain.warnings)
    assert "2.1 W/(m·K) for granite" in warning and "33 % more" in warning
    low = boreplan.design(
        small_case(NAMED | {"ground.conductivity_w_mk": 2.1, "ground.heat_flux_w_m2": 0.0525})
    )
    assert 1.1 < low.length_m / named.length_m < 1.33
    assert "as given, in place of 2.8" in low.inputs.presets[0] and warning not in low.warnings
    assert Design.model_validate_json(named.model_dump_json()) == named


def test_a_changed_name_takes_its_numbers_along_and_leaves_the_users():
    case = small_case(NAMED | {"ground.heat_capacity_j_m3k": 2e6})
    wired = Case(**from_message(to_message(case_pb2.Case, case), strict=True))
    assert wired == Case.model_validate_json(case.model_dump_json()) == case
    other = wired.replace({"ground.material": "marl", "borehole.pipe": "PE 1 in SDR 11", "field.rows": 4})
    assert (other.ground.conductivity_w_mk, other.ground.heat_capacity_j_m3k) == (2.1, 2e6)
    assert other.borehole.pipe_inner_diameter_m == pytest.approx(1.315 * 0.0254 * 9 / 11, abs=1e-6)
    assert (len(other.field.positions), other.field.positions[-1]) == (12, (12, 18))
    assert case.replace({"ground.material": None}).ground.conductivity_w_mk == 2.8
    assert boreplan.simulate(case, 100, positions=[(0, 0), (9, 0)]).length_m == 100


@pytest.mark.parametrize(
    ("changes", "field", "reason"),
    [
        (
            {"ground.material": "granit"},
            "ground.material",
            "not a known rock or soil; did you mean 'granite'?",
        ),
        ({"borehole.grout": "x"}, "borehole.grout", "there are bentonite, "),
        ({"borehole.pipe": "PE 32"}, "borehole.pipe", "'PE 32 SDR 11'"),
        ({"borehole.pipe_outer_diameter_m": 0.04}, "borehole.pipe_outer_diameter_m", "contradicts pipe"),
        ({"ground.conductivity_w_mk": 2, "ground.heat_capacity_j_m3k": 2e6}, "ground.material", "no effect"),
        ({"ground.gradient_k_m": 0.03}, "ground.heat_flux_w_m2", "cannot go with gradient_k_m"),
        ({"field.positions": [(0, 0)]}, "field.positions", "cannot go with rows"),
        ({"field.columns": None}, "field.columns", "is required with rows"),
        ({"field.rows": 20_000}, "field.rows", "the limit is 20,000"),
        ({"site": {"boundary": rectangle(99, 99), "unit": "ft"}}, "field.rows", "plain metres"),
        ({"limits.max_c": None}, "limits.max_c", "the load puts heat into"),
        (COOLING | {"limits.max_c": 999}, "limits.max_c", "less than or equal to 200"),
        (HEATING | {"limits": {"max_c": 30}}, "limits.min_c", "the load takes heat from"),
        (HEATING | {"limits.max_c": None, "regeneration.share_percent": 50}, "limits.max_c", "regeneration"),
        (
            HEATING
            | {"limits.max_c": None, "neighbours": [{"positions": [(40, 0)], "length_m": 90} | COOLING]},
            "limits.max_c",
            "neighbours[0].load",
        ),
    ],
)
def test_refusals(changes, field, reason):
    with pytest.raises(InputError) as caught:
        small_case(NAMED).replace(changes)
    assert caught.value.field == field and reason in caught.value.reason


def test_a_heat_flux_warms_each_layer_by_its_own_gradient():
    layers = [{"thickness_m": 40, "material": "clay_saturated"}, {"thickness_m": 1, "material": "granite"}]
    case = small_case({"ground": {"layers": layers, "temperature_c": 10, "heat_flux_w_m2": 0.07}})
    at_10, at_40, at_110 = 10.5, 12, 13.75  # 0.05 K/m, and then 0.025
    mean_c = (30 * (at_10 + at_40) + 70 * (at_40 + at_110)) / 200
    assert mean_soil(case.ground, 10, 100).temperature_c == pytest.approx(mean_c)


def test_a_heat_flux_reaches_the_walls_of_unequal_boreholes():
    case = small_case({"field.lengths_m": [60, 0, 0, 0, 0, 0], "limits.min_wall_c": 3, "simulation.years": 2})
    by_flux, by_gradient = (
        boreplan.design(case.replace(each))
        for each in ({"ground.heat_flux_w_m2": 0.06}, {"ground.gradient_k_m": 0.03})
    )
    assert by_flux.binding.limit == "min_wall_c"
    assert by_flux.length_m == pytest.approx(by_gradient.length_m, rel=1e-7)


BUILDING = {"load": {"heating_w": HEATING["load"]["extraction_w"], "side": "building", "heating_cop": 4}}
PRICED = {
    "backup.heating.price_per_kwh": 0.3,
    "economics.electricity_price_per_kwh": 0.2,
    "field.price_per_m": 20,
}


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        (HEATING | {"field.count": None}, "max_c"),
        (COOLING | {"uncertainty": {"load_sd_percent": 10, "probability_percent": 90}}, "min_c"),
        (BUILDING | PRICED, "max_c"),
    ],
)
def test_a_limit_that_nothing_presses_on_can_be_left_out(changes, key):
    mixture = {"borehole": BOREHOLE, "fluid": NAMED["fluid"], "simulation.years": 2}
    case = site_case(rectangle(14, 8), 4, mixture | changes)
    given, left_out = boreplan.design(case), boreplan.design(case.replace({f"limits.{key}": None}))
    assert (left_out.count, left_out.status) == (given.count, given.status)
    assert left_out.length_m == pytest.approx(given.length_m, rel=1e-4)
    assert len(left_out.warnings) == len(given.warnings)
    limits = left_out.inputs.settings.limits
    assert (
        limits.min_c <= left_out.min_temperature_c + 1e-3
        and left_out.max_temperature_c <= limits.max_c + 1e-3
    )


def test_the_schema_and_the_manual_list_the_names():
    models = case_schema()["$defs"]
    assert models["Layer"]["properties"]["material"]["anyOf"][0]["enum"] == list(MATERIALS)
    assert models["Borehole"]["properties"]["pipe"]["anyOf"][0]["enum"] == list(PIPES)
    manual = (Path(__file__).parents[2] / "docs/presets.md").read_text(encoding="utf-8")
    for name, preset in (MATERIALS | GROUTS).items():
        low, high = preset.range_w_mk or (0, 3)
        assert low <= preset.values["conductivity_w_mk"] <= high
        assert f"| `{name}` | {preset.values['conductivity_w_mk']} |" in manual
