"""From real Node.js, whose protobuf library drops what it does not understand."""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import boreplan
from plants import BRINE, PIPES
from samples import rectangle

EXAMPLE = Path(__file__).parents[2] / "examples/node"
pytestmark = pytest.mark.skipif(
    not (shutil.which("node") and (EXAMPLE / "node_modules").is_dir()),
    reason="needs Node.js, and `npm install` in examples/node",
)
LOAD = {"monthly": {"heating_kwh": [3000] * 12, "peak_heating_kw": [15] * 12}}
FIELD = {"min_length_m": 40, "max_length_m": 300}
LIMITS = {"min_c": 0, "max_c": 30}
SECTIONS = {
    "field": FIELD | {"count": 4},
    "ground": {"conductivity_w_mk": 2.2, "heat_capacity_j_m3k": 2.3e6, "temperature_c": 12},
    "borehole": {"diameter_m": 0.15, "effective_resistance_mk_w": 0.11},
    "fluid": {"specific_heat_j_kgk": 3800, "flow_per_borehole_kg_s": 0.35},
    "load": LOAD,
    "limits": LIMITS,
}


def points(*pairs):
    return [{"x": x, "y": y} for x, y in pairs]


def site(at=500, **keys):
    return {"boundary": [{"corners": points(*rectangle(40, 30, at, at))}], **keys}


def neighbours(*positions):
    return [{"positions": positions, "length_m": 100, "load": LOAD}]


@pytest.fixture(scope="module")
def ask(server):
    command = ["node", Path(__file__).with_name("call.mjs"), server.address]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as node:

        def ask(method, sections, keep_case=True, **arguments):
            request = {"case": {"site": site()} | SECTIONS | sections, **arguments}
            print(json.dumps([method, keep_case, request]), file=node.stdin, flush=True)
            return json.loads(node.stdout.readline())

        yield ask


def test_the_example_designs_what_the_library_does(server):
    printed = subprocess.check_output(["node", EXAMPLE / "design.js", server.address], timeout=100)
    truth = boreplan.design(
        boreplan.Case(
            site={"boundary": [(0, 0), (40, 0), (40, 15), (15, 15), (15, 30), (0, 30)], "setback_m": 2},
            field={"count": 10, "min_length_m": 40, "max_length_m": 250},
            ground={"conductivity_w_mk": 2.2, "heat_capacity_j_m3k": 2.3e6, "temperature_c": 11},
            borehole={"diameter_m": 0.15, "effective_resistance_mk_w": 0.1},
            fluid={"name": "ethylene_glycol", "concentration_percent": 25, "flow_per_borehole_kg_s": 0.4},
            load={"extraction_w": 8e3 + 20e3 * np.cos(2 * np.pi * np.arange(8760) / 8760)},
            limits={"min_c": -3, "max_c": 30, "applies_to": "inlet"},
            simulation={"boundary_condition": "uniform_wall_temperature"},
            neighbours=[{"positions": [(48, 5)], "length_m": 100, "load": {"extraction_w": [1500] * 8760}}],
        )
    )
    design = json.loads(printed)
    assert design["status"] == "DESIGN_STATUS_OPTIMAL"
    assert design["length_m"] == pytest.approx(truth.length_m, abs=1e-6)
    assert np.allclose([(p["x"], p["y"]) for p in design["positions"]], truth.positions)


def test_the_case_files_words_work_and_results_keep_the_full_names(ask):
    words = {"limits": LIMITS | {"applies_to": "inlet"}}
    answer = ask("Design", words, solver="SOLVER_SLSQP")
    truth = boreplan.design(boreplan.Case(site={"boundary": rectangle(40, 30, 500, 500)}, **SECTIONS | words))
    design = answer["design"]
    assert design["length_m"] == pytest.approx(truth.length_m, abs=1e-3)
    assert (design["placement"], design["solver"]) == ("PLACEMENT_LLOYD", "SOLVER_SLSQP")
    assert design["inputs"]["settings"]["limits"]["applies_to"] == "FLUID_TEMPERATURE_INLET"
    assert answer["lost"] == []


def test_the_echo_shows_what_no_server_can_see(ask):
    slips = {"site": site(setbackM=3), "limits": LIMITS | {"applies_to": "Inlet"}}
    slips["field"] = FIELD | {"count": 4, "placement": "grid"}
    assert ask("Check", slips)["lost"] == ["site.setbackM", "field.placement", "limits.applies_to"]


@pytest.mark.parametrize(
    ("sections", "named"),
    [
        ({"neighbours": neighbours([545, 515])}, "neighbours[0].positions[0]: arrived without x and y"),
        ({"neighbours": neighbours([45, 15]), "site": site(0)}, "neighbours[0].positions[0]"),
        ({"neighbours": neighbours([50, 15]), "site": site(5)}, "neighbours[0].positions[0]"),
        ({"neighbours": neighbours(*points((545, 505)), [545, 515])}, "neighbours[0].positions[1]"),
        ({"neighbours": neighbours({"x": 545, "Y": 515})}, "neighbours[0].positions[0]: arrived without y"),
        ({"field": FIELD | {"positions": [[5, 5]]}, "site": None}, "field.positions[0]"),
        ({"field": FIELD | {"fixed_positions": [[5, 5]]}, "site": site(-10)}, "field.fixed_positions[0]"),
        (
            {"limits": LIMITS | {"points": [{"position": [5, 5], "max_change_k": 1}]}},
            "limits.points[0].position",
        ),
        ({"site": {"boundary": [{"corners": rectangle(40, 30)}]}}, "site.boundary[0][0]"),
        ({"site": site(exclusions=[rectangle(5, 5, 510, 510)])}, "site.exclusions[0]: arrived empty"),
        ({"site": site(underground_exclusions=[[[1, 2]]])}, "site.underground_exclusions[0]: arrived empty"),
        ({"simulation": {"boundaryCondition": "uniform_wall_temperature"}}, "simulation: arrived empty"),
        ({"backup": {"Heating": {}}}, "backup: arrived empty"),
        ({"heat_pump": {"passive_cooling": {"belowC": 17}}}, "heat_pump.passive_cooling: arrived empty"),
    ],
)
def test_what_was_lost_is_refused_by_name(ask, sections, named):
    assert ask("Design", sections)["error"].startswith(f"3 INVALID_ARGUMENT: {named}")


def test_an_empty_backup_or_pump_is_meant(ask):
    load = LOAD | {"side": "LOAD_SIDE_BUILDING", "heating_cop": 4}
    sections = {"load": load, "backup": {"heating": {}, "cooling": {}}, "pump": {}}
    answer = ask("Check", sections | {"borehole": PIPES, "fluid": BRINE | {"spread_k": 3}})
    settings = answer["summary"]["settings"]
    assert set(settings["backup"]) == {"heating", "cooling"} and settings["pump"]["efficiency_percent"] == 50
    assert answer["lost"] == []


def test_tilts_and_tunnels_are_echoed(ask):
    tunnel = [{"corners": points(*rectangle(5, 5, 530, 520))}]
    field = FIELD | {
        "positions": points((505, 505), (515, 505)),
        "tilts_deg": [0, 5],
        "azimuths_deg": [0, 10],
    }
    sections = {"site": site(underground_exclusions=tunnel, drill_under_exclusions=True)}
    answer = ask("Check", sections | {"field": field | {"lengthsM": [90, 0]}})
    assert answer["lost"] == ["field.lengthsM.0", "field.lengthsM.1"]


def test_lost_arguments_are_refused_too(ask):
    assert ": points[0]: arrived" in ask("GroundChange", {}, length_m=90, points=[[545, 515]])["error"]
    assert ": positions[0]: arrived" in ask("Simulate", {}, length_m=90, positions=[[510, 515]])["error"]


def test_a_loader_that_renames_keys_is_told_so(ask):
    assert "keepCase" in ask("Check", {}, keep_case=False)["error"]
    camel = {"field": {"count": 4, "minLengthM": 40, "maxLengthM": 300}}
    assert "field.min_length_m: is required. Node drops keys" in ask("Check", camel)["error"]


def test_a_written_origin_is_taken_and_comes_back_written(ask):
    given = {"site": site(0), "field": FIELD | {"positions": points((0, 0), (9, 0), (0, 9), (9, 9))}}
    assert ask("Place", given)["layout"]["positions"] == given["field"]["positions"]
    assert ask("Check", {"neighbours": neighbours(*points((0, 0)))})["lost"] == []
