import json
from pathlib import Path

from stored import WITH_CAPACITY


def test_the_saving_reaches_the_summary_the_json_and_the_report(cli, write_case):
    run = cli("design", write_case(WITH_CAPACITY | {"simulation.years": 1}), "--out", "out")
    said = json.loads(Path("out/result.json").read_text())["heat_capacity"]
    assert said["saving_percent"] > 0
    assert f"Heat capacity {said['note']}" in run.words
    report = Path("out/report.html").read_text()
    assert said["note"] in report and "no borehole heat capacity" not in report
