import sys
from pathlib import Path

import pytest

import boreplan
from samples import rectangle, seasonal_load_w


def test_a_saved_design_keeps_its_tilts_and_warnings_are_told(cli, write_case):
    for package in ("fmpy", "ziglang"):
        pytest.importorskip(package, reason="needs `make .venv/fmu.installed`")
    from fmpy import read_model_description, simulate_fmu

    name = write_case(
        {
            "site": {"boundary": rectangle(8, 8), "min_spacing_m": 3, "underground_margin_m": 40},
            "field.positions": None,
            "field.count": 4,
            "field.placement": "optimized",
            "field.max_tilt_deg": 15,
            "load.extraction_w": seasonal_load_w(12e3, 0.3),
            "borehole.effective_resistance_mk_w": 0.02,
        }
    )
    Path("design.json").write_text(cli("design", name, "--json").out)
    case, design = boreplan.load_case(name), boreplan.load_design("design.json")
    assert max(design.tilts_deg) > 5

    # This case alone would be placed otherwise.
    wider = write_case(
        {
            **case.model_dump(include={"field", "borehole"}),
            "site": {"boundary": rectangle(30, 30), "underground_margin_m": 40},
        },
        "wider.json",
    )
    done = cli("fmu", wider, "--design", "design.json", "--out", "new/yard.fmu")
    assert done.status == 0 and "yard.fmu. It holds the field alone" in done.out
    (warning,) = done.err.splitlines()
    assert "effective_resistance_mk_w is below" in warning
    assert warning in read_model_description("new/yard.fmu").description

    drive = {"inlet_c": 0, "flow_kg_s": 1}
    found = simulate_fmu("new/yard.fmu", start_values=drive, stop_time=3e8, output_interval=3e7)
    expected = boreplan.stepper(case.with_layout(design), design.length_m).steps([3e7] * 10, **drive)
    assert found["outlet_c"][1:] == pytest.approx(expected.outlet_c, abs=1e-8)


@pytest.mark.parametrize("package", ["fmpy", "ziglang"])
def test_without_the_extra_it_says_how_to_get_it(cli, write_case, monkeypatch, package):
    monkeypatch.setitem(sys.modules, package, None)
    done = cli("fmu", write_case(), "--length", 100, "--out", "field.fmu")
    assert done.status == 1 and 'pip install ".[fmu]"' in done.err
    assert not Path("field.fmu").exists()


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        (["--length", 100, "--out", "case.json"], "case.json: should end in .fmu"),
        (["--length", 100, "--out", "case.json/field.fmu"], "--out: case.json is not a folder"),
        (["--length", -1, "--out", "field.fmu"], "--length: should be a positive number"),
        (["--out", "field.fmu"], "--length: is required"),
    ],
)
def test_bad_options_are_named(cli, write_case, options, reason):
    done = cli("fmu", write_case(), *options)
    assert done.status == 2 and reason in done.err
