import csv
import json
import re
from pathlib import Path

import numpy as np
import pytest

import boreplan
from samples import rectangle

SITE = {"site": {"boundary": rectangle(30, 20)}, "field.positions": None, "field.count": 6}
BLOCK_LOAD_W = np.where(np.arange(8760) < 4000, 2000.0, -500.0)


def test_design_prints_the_librarys_design_as_json(cli, write_case):
    run = cli("design", write_case(), "--json", "--solver", "slsqp")
    assert (run.status, run.err) == (0, "")
    assert boreplan.Design(**json.loads(run.out)) == boreplan.design(
        boreplan.load_case("case.json"), solver="slsqp"
    )
    assert json.loads(run.out)["solver"] == "slsqp"


def test_the_printed_length_keeps_the_limits_and_a_centimetre_less_does_not(cli, write_case):
    run = cli("design", write_case())
    length_m, total_m = map(float, re.search(r"6 boreholes of (\S+) m, (\S+) m in all", run.words).groups())
    case = boreplan.load_case("case.json")
    assert boreplan.simulate(case, length_m).excess_k == 0
    assert boreplan.simulate(case, length_m - 0.011).excess_k > 0
    assert total_m == pytest.approx(6 * length_m)


def test_the_summary_names_the_binding_limit_and_its_date(cli, write_case):
    load_w = np.zeros(8760)
    load_w[(31 + 28 + 14) * 24 + 7] = 90e3  # 15 March, from 7 to 8
    run = cli("design", write_case({"load.extraction_w": load_w, "simulation.years": 1}))
    assert "lowest outlet temperature is 0.00 °C at 08:00 on 15 March of year 1 (hour 1,760)" in run.words
    assert "Extraction 90 kWh a year, peak 90 kW" in run.words
    design = boreplan.design(boreplan.load_case("case.json"))
    for text in ("case.csv", "0.1200 m K/W", design.solver_note, *design.inputs.load.notes, *design.warnings):
        assert text in run.words


def test_the_summary_shows_the_counts_tried_and_the_saving(cli, write_case):
    prices = {"field.price_per_m": 50, "field.price_per_borehole": 900}
    run = cli("design", write_case(SITE | prices | {"field.count": None, "field.placement": "optimized"}))
    design = boreplan.design(boreplan.load_case("case.json"))
    counts = re.findall(r"(\d+) [\d.]+ m [\d.,]+ m", run.words)
    assert list(map(int, counts)) == [other.count for other in design.alternatives] and len(counts) > 1
    assert f"{design.cost:,.2f} chosen" in run.words
    assert f"saves {design.saving_over_lloyd_percent:.1f} % over Lloyd" in run.words


def test_an_infeasible_case_shows_the_nearest_design_and_exits_3(cli, write_case):
    case = write_case({"field.max_length_m": 40})
    as_json, text = cli("design", case, "--json"), cli("design", case)
    design = json.loads(as_json.out)
    assert (as_json.status, text.status, design["status"]) == (3, 3, "infeasible")
    assert "Nearest 6 boreholes of 40.00 m" in text.words
    excess_k = float(re.search(r"INFEASIBLE .* Excess: (\S+) K", text.out)[1])
    assert design["excess_k"] <= excess_k < design["excess_k"] + 0.01
    assert design["advice"] and all(advice in text.words for advice in design["advice"])


@pytest.mark.usefixtures("blank_pictures")
def test_out_writes_files_that_simulate_can_start_from(cli, write_case):
    run = cli("design", write_case(SITE | {"field.max_length_m": 40}), "--json", "--out", "new/out")
    design = json.loads(run.out)
    assert run.status == 3 and "new/out" in run.err
    other = write_case(SITE | {"field.count": 4}, "other.json")
    again = json.loads(cli("simulate", other, "--design", "new/out/result.json", "--json").out)
    assert (again["positions"], again["length_m"]) == (design["positions"], design["length_m"])
    longer = json.loads(
        cli("simulate", other, "--design", "new/out/result.json", "--length", 90, "--json").out
    )
    assert (longer["positions"], longer["length_m"]) == (design["positions"], 90)


def test_simulate_reports_a_broken_limit_and_exits_0(cli, write_case):
    short, long = cli("simulate", write_case(), "--length", 40), cli("simulate", "case.json", "--length", 240)
    assert (short.status, long.status) == (0, 0)
    assert "LIMIT BROKEN" in short.out and "All are kept" not in short.out
    assert "All are kept" in long.out and "BROKEN" not in long.out
    result = json.loads(cli("simulate", "case.json", "--length", 40, "--json").out)
    assert (
        result["min_temperature_c"] == boreplan.simulate(boreplan.load_case("case.json"), 40).outlet_c.min()
    )
    assert max(len(value) for value in result.values() if isinstance(value, list)) < 8760


def test_check_echoes_the_load_and_the_land(cli, write_case):
    case = write_case(SITE | {"load.extraction_w": BLOCK_LOAD_W})
    summary = json.loads(cli("check", case, "--json").out)
    figures = ("hours", "extraction_kwh", "injection_kwh", "peak_extraction_kw", "peak_injection_kw")
    assert [summary["load"][name] for name in figures] == pytest.approx([8760, 8000, 2380, 2, 0.5])
    assert summary["site"]["area_m2"] == pytest.approx(600)
    words = cli("check", case).words
    assert "Extraction 8,000 kWh a year, peak 2 kW Injection 2,380 kWh a year, peak 0.5 kW" in words
    assert "600 m² left for drilling" in words


def test_place_lists_the_positions(cli, write_case):
    positions = np.array(boreplan.place(boreplan.load_case(write_case(SITE))).positions)
    assert json.loads(cli("place", "case.json", "--json").out)["positions"] == positions.tolist()
    listed = np.loadtxt(cli("place", "case.json").out.splitlines()[3:])
    assert listed[:, 1:] == pytest.approx(positions, abs=5e-4)


def test_ground_states_the_depth_and_hour_that_it_used(cli, write_case):
    case = boreplan.load_case(write_case())
    asked = ("ground", "case.json", "--length", 100, "--at", "-3,2.5", "--at", "20,0")
    for options, depth_m, hour in ((), 52, 17520), (("--depth", 10, "--hour", 1000), 10, 1000):
        answer = json.loads(cli(*asked, *options, "--json").out)
        expected_k = boreplan.ground_change(case, 100, [(-3, 2.5), (20, 0)], depth_m=depth_m, hour=hour)
        assert (answer["depth_m"], answer["hour"]) == (depth_m, hour)
        assert answer["change_k"] == pytest.approx(expected_k)
        assert f"-3.000 2.500 {expected_k[0]:+.2f} K" in cli(*asked, *options).words


@pytest.mark.parametrize(
    ("arguments", "written"), [((), "case.toml"), (("a/b.toml",), "a/b.toml"), (("plot",), "plot/case.toml")]
)
def test_init_writes_a_case_that_can_be_read(cli, arguments, written):
    assert cli("init", *arguments).status == 0
    assert cli("check", written).status == 0


def test_init_writes_a_second_case_beside_the_first_but_not_over_it(cli):
    assert [cli("init", name).status for name in ("a.toml", 'b "Süd".toml', "a.toml")] == [0, 0, 2]
    assert cli("check", 'b "Süd".toml').status == 0


def test_init_overwrites_nothing(cli, tmp_path):
    cli("init")
    assert cli("design", "case.toml").status == 0
    for name in [file.name for file in tmp_path.iterdir() if file.is_file()]:
        folder = tmp_path / name.replace(".", "_")
        folder.mkdir()
        (folder / name).write_text("mine")
        run = cli("init", folder)
        assert run.status == 2 and name in run.err
        assert [file.read_text() for file in folder.iterdir()] == ["mine"]


def test_schema_and_version(cli):
    assert "ground" in json.loads(cli("schema").out)["properties"]
    assert cli("--version").out == f"boreplan {boreplan.__version__}\n"


@pytest.mark.usefixtures("batch_in_process")
def test_batch_sweeps_resumes_and_exits_with_its_worst_row(cli, write_case):
    sweeps = ("--sweep", "field.max_length_m=40,250.", "--sweep", "limits.applies_to=outlet, mean")
    arguments = ("batch", write_case(), *sweeps, "--out", "study", "--workers", 1)
    run = cli(*arguments)
    assert run.status == 3 and "4 cases: 2 optimal, 2 infeasible" in run.out
    with Path("study/results.csv").open() as file:
        assert [row[1:4] for row in csv.reader(file)][1:] == [
            [length, limited, status]
            for length, status in (("40", "infeasible"), ("250.0", "optimal"))
            for limited in ("outlet", "mean")
        ]
    run = cli(*arguments, "absent.toml")
    assert run.status == 2 and "4 from an earlier run" in run.out and "absent.toml" in run.err
    as_json = 'limits={"min_c":0,"max_c":30},{"min_c":0,"max_c":30,"applies_to":"mean"}'
    run = cli("batch", "case.json", "--sweep", as_json, "--out", "study")
    assert run.status == 0 and "2 cases: 2 optimal; 2 from an earlier run" in run.out
