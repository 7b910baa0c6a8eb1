"""Uncertainty in the summary, the output folder and a batch's table."""

import csv
import json
from pathlib import Path

import pytest

import boreplan
from boreplan.batch.table import Row, write_table
from boreplan.writers.contents import outdated

KEYS = {"load_sd_percent": 10, "conductivity_sd_percent": 5, "probability_percent": 90}


def test_a_design_that_misses_its_probability_says_so_everywhere(cli, write_case):
    name = write_case({"uncertainty": KEYS, "field.min_length_m": 80, "field.max_length_m": 100})
    run = cli("design", name, "--out", "out")
    design, report = boreplan.load_design("out/result.json"), Path("out/report.html").read_text("utf-8")
    chance = f"with a probability of {int(10 * design.uncertainty.chance_percent) / 10:g} %"
    assert run.status == 3 and design.min_temperature_c > 0
    for text in (run.words, report):
        for words in (chance, "with the probability asked for", "(over max_length_m)", "case's own ground"):
            assert words in text.replace("&#39;", "'")
    assert "Matters most The load" in run.words and "Do not drill it" in report
    assert Path("out/uncertainty.png") in outdated(Path("out"), []) and Path("out/uncertainty.png").exists()

    write_table(Path("table.csv"), [Row("case", {}, design.status, design)])
    (row,) = csv.DictReader(Path("table.csv").read_text("utf-8").splitlines())
    assert (float(row["length_90_m"]), row["matters_most"]) == (design.uncertainty.length_90_m, "load")
    with pytest.raises(boreplan.InputError, match="uncertainty differs"):
        boreplan.write_outputs(boreplan.load_case(write_case(name="plain.json")), design, "other")


def test_check_repeats_the_spreads_and_simulate_gives_the_chance(cli, write_case):
    name = write_case({"uncertainty": KEYS, "field.min_length_m": 80, "field.max_length_m": 120})
    assert "ground conductivity 5 %, load 10 %" in cli("check", name).words
    assert "with a probability of over 99.9 %" in cli("simulate", name, "--length", 200).words
    assert (
        json.loads(cli("simulate", name, "--length", 40, "--json").out)["uncertainty"]["chance_percent"] == 0
    )
