import json
import tomllib
from pathlib import Path

import pytest
from matplotlib.image import imread

import boreplan
from response_tests import HOURS, OPTIONS, plain_columns, response_test, write_log


def test_the_summary_accounts_for_each_column_and_ends_with_lines_for_a_case(cli):
    write_log(Path("log.csv"), plain_columns(HOURS[:150]) | {"Air [°C]": HOURS[:150]})
    done = cli("trt", "log.csv", *OPTIONS, "--start", 10)
    assert done.status == 0
    for words in ('Left out: "Air [°C]"', "Warning The test is too short", "Window 10.0 to 24.8 h"):
        assert words in done.words
    pasted = tomllib.loads(done.out[done.out.index("# For a case") :])
    expected = boreplan.trt(response_test(HOURS[:150]), start_hours=10)
    assert pasted["ground"]["conductivity_w_mk"] == round(expected.conductivity_w_mk, 3)


def test_json_and_the_report(cli):
    write_log(Path("log.csv"), plain_columns() | {"<script>x</script>": HOURS})
    done = cli("trt", "log.csv", *OPTIONS, "--json", "--out", "out")
    printed = json.loads(done.out)
    assert printed == json.loads(Path("out/trt-result.json").read_text("utf-8"))
    assert printed["conductivity_w_mk"] == pytest.approx(2.4, rel=0.02)
    assert printed["effective_resistance_mk_w"] == pytest.approx(0.1, rel=0.02)
    report = Path("out/trt-report.html").read_text("utf-8")
    assert report.count("data:image/png") == 2
    assert "&lt;script&gt;" in report and "<script>" not in report
    assert all(imread(f"out/trt-{name}.png").std() > 0.05 for name in ("fit", "settling"))
    assert Path("out/trt-case.toml").read_text("utf-8") == printed["case_lines"]


def test_a_report_is_of_its_own_test():
    with pytest.raises(boreplan.InputError, match="not that of this test"):
        boreplan.write_trt(response_test(HOURS[:300]), boreplan.trt(response_test()), "out")


@pytest.mark.parametrize(
    ("names", "options", "message"),
    [
        (["t [s]", "Tf [°C]", "power_unit"], [], 'unit of "power_unit" is unknown; give --power-unit (W, kW'),
        (["t [s]", "Tf [°C]", "X"], [], "in --power-column, or give a constant --power"),
        (["X", "t [s]", "P [W]"], ["--time-column", 0], "Give --inlet-column and --outlet-column"),
        (["t [s]", "Tf [°C]", "P [W]"], ["--heat-capacity", 2.2], "--heat-capacity: is in J/(m³·K)"),
        (["t [s]", "Tf [°C]", "P [W]"], ["--temperature", 52], "log.csv: gives a resistance"),
    ],
)
def test_one_message_names_the_option(cli, names, options, message):
    write_log(Path("log.csv"), dict(zip(names, plain_columns().values(), strict=True)))
    done = cli("trt", "log.csv", *OPTIONS, *options)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert message in done.err
