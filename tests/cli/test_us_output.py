"""Results in US units, against the SI numbers of the same run."""

import csv
import json
import re
from pathlib import Path

import pytest

from boreplan.writers.units import shown_in, worded
from samples import small_case

SI_FIGURE = r"\d(?: |&nbsp;)(?:m|K|°C|kW|kWh|kg/s|kPa|W/\S+|m²)(?![\w/])"


def test_the_summary_report_and_table_agree_and_never_round_down(cli, write_case):
    run = cli("design", write_case({"fluid.density_kg_m3": 1040}), "--units", "us", "--out", "out")
    result = json.loads(Path("out/result.json").read_text())
    rows = list(csv.DictReader(Path("out/drilling-us.csv").read_text().splitlines()))
    length_ft = float(rows[0]["length_ft"])
    assert 0 <= length_ft - result["length_m"] / 0.3048 < 0.1
    assert (float(rows[-1]["x"]), rows[-1]["coordinates"]) == (pytest.approx(12 / 0.3048), "ft")
    assert f"6 boreholes of {length_ft} ft, {6 * length_ft:,.1f} ft in all" in run.words
    assert "from 32 to 86 °F" in run.words and f"flow {0.35 / 1040 / 6.30902e-5:.3f} gpm" in run.words
    report = Path("out/report.html").read_text(encoding="utf-8")
    assert f"{6 * length_ft:,.1f}&nbsp;ft" in report and "<td>39.370</td>" in report
    means_f = re.findall(
        r"<td>([\d.]+)</td>", report.partition('id="monthly-means"')[2].partition("</table>")[0]
    )
    assert 32 < min(map(float, means_f)) < 51.8 < max(map(float, means_f)) < 86
    assert not re.findall(SI_FIGURE, re.sub(r"<li>.*</li>", "", report))


@pytest.mark.parametrize(
    ("si", "us"),
    [
        ("from −5.00 to 30.00 °C, by 5 K", "from 23.00 to 86.00 °F, by 9 °F"),
        ("of 30.48 to 30.49 m; 0.1524 m wide", "of 100.0 to 100.1 ft; 6 in wide"),
        ("0.1 m K/W in 1.731 W/(m·K)", "0.1731 h·ft·°F/Btu in 1 Btu/(h·ft·°F)"),
        ("1,000 kWh, up to 3.517 kW", "3,412 kBtu, up to 12 kBtu/h"),
        ("Electricity 1,000 kWh", "Electricity 1,000 kWh"),
        ("12 months, 5 m/s, load_5 m", "12 months, 5 m/s, load_5 m"),
    ],
)
def test_figures(si, us):
    with shown_in("us", small_case()):
        assert worded(si) == us
    assert worded(si) == si


def test_a_length_is_rounded_once(cli, write_case):
    run = cli("simulate", write_case(), "--length", str(305 * 0.3048), "--units", "us")
    assert "boreholes of 305.0 ft" in run.words and "305.1" not in run.words


def test_a_pumps_electricity_stays_in_kwh():
    with shown_in("us", small_case()):
        assert worded("1,210 kWh a year; up to 0.2 kW", "Pump") == "1,210 kWh a year; up to 0.2 kW"
