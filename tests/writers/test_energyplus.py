import re

import numpy as np
import pytest

import boreplan
from boreplan.writers.energyplus import energyplus_objects
from boreplan.writers.outcome import outcome_of
from samples import seasonal_load_w
from writers.fields import COAXIAL, SINGLE_U, one_year, piped, simulated
from writers.plant_loop import run_energyplus

# Text that would end the comment, and then the run, if it were copied as it is.
NOTE = "Müller;\nVersion, 1;\r\nNo:Such:Object, x;\u2028!- " + "long" * 300
GLYCOL = {"name": "propylene_glycol", "concentration_percent": 25, "flow_per_borehole_kg_s": 0.45}

CASES = {
    "single U": piped(SINGLE_U) | {"load.notes": [NOTE]},
    "single U, slow flow": piped(SINGLE_U, 0.08) | {"limits.min_c": 3},
    "single U, glycol": {"borehole": SINGLE_U, "fluid": GLYCOL},
    "single U, glycol at one temperature, in transition": {
        "borehole": SINGLE_U,
        "fluid": GLYCOL | {"flow_per_borehole_kg_s": 0.3, "temperature_c": 0},
    },
    "double U": piped(SINGLE_U | {"pipe_type": "double_u_parallel"}),
    "coaxial": piped(COAXIAL),
    "soil resistance": {"borehole": {"diameter_m": 0.15, "soil_resistance_mk_w": 0.2}},
    "effective resistance, gradient, two years": {
        "ground.gradient_k_m": 0.03,
        "simulation": {"years": 2, "boundary_condition": "uniform_wall_temperature"},
    },
    "one borehole": {"field.positions": [(0, 0)], "load.extraction_w": seasonal_load_w(5e3, -0.3)},
}


def daily(series):
    return series.reshape(-1, 24).mean(axis=1)


def field(text, name):
    return float(re.search(rf"(\S+)[,;]\s+!- {name}", text)[1])


@pytest.mark.parametrize(
    "name", [name if name == "single U" else pytest.param(name, marks=pytest.mark.long) for name in CASES]
)
def test_energyplus_follows_our_outlet_temperature(name, tmp_path):
    case = one_year(CASES[name])
    outcome = outcome_of(case, boreplan.design(case))
    outlet_c, extraction_w = run_energyplus(energyplus_objects(outcome), case, tmp_path)
    ours_c, ours_w = daily(outcome.hourly.outlet_c), daily(outcome.hourly.extraction_w)
    assert np.ptp(ours_c) > 8  # a field that is hardly loaded would agree whatever we wrote
    assert extraction_w == pytest.approx(ours_w, abs=0.01 * np.abs(ours_w).max())
    assert outlet_c == pytest.approx(ours_c, abs=0.5)


def test_a_single_u_is_exported_as_built():
    text = energyplus_objects(simulated(one_year(piped(SINGLE_U, 0.8)), 80))
    assert "as built" in text
    assert "equivalent" not in text
    assert field(text, "U-Tube Distance") == 0.075
    assert field(text, "Pipe Thickness") == 0.003
    assert field(text, "Grout Thermal Conductivity") == 1.4
    assert field(text, "Design Flow Rate") == pytest.approx(6 * 0.8 / 1030)


@pytest.mark.parametrize("changes", [{}, piped(COAXIAL), piped(SINGLE_U, 0.08)])
def test_an_equivalent_says_so(changes):
    assert "equivalent" in energyplus_objects(simulated(one_year(changes)))


def test_the_g_function_is_positive_and_rises_from_the_first_minute():
    text = energyplus_objects(simulated(one_year(), 120))
    times, g = (np.array(re.findall(rf"(\S+)[,;]\s+!- g-Function {k}", text), float) for k in ("Ln", "g"))
    steady_s = 120**2 * 2.2e6 / (9 * 2)
    assert np.exp(times[0]) * steady_s == pytest.approx(60, rel=1e-3)
    assert np.exp(times[-1]) * steady_s >= 100 * 8760 * 3600
    assert g[0] >= 0
    assert np.all(np.diff(g) >= 0)
    assert np.all(np.diff(times) > 0)


def test_a_resistance_that_changes_with_the_season_is_announced(tmp_path):
    borehole = SINGLE_U | {"pipe_type": "double_u_parallel"}  # laminar in winter only
    case = one_year({"borehole": borehole, "fluid": GLYCOL | {"flow_per_borehole_kg_s": 0.35}})
    outcome = simulated(case, 80)
    text = energyplus_objects(outcome)
    announced_k = float(re.search(r"by up to about (\S+) K", " ".join(text.replace("!", "").split()))[1])
    outlet_c, _ = run_energyplus(text, case, tmp_path)
    assert np.abs(outlet_c - daily(outcome.hourly.outlet_c)).max() == pytest.approx(announced_k, abs=0.2)
