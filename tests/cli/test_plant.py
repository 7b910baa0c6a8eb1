"""A plant on the command line, alone and in batches."""

import csv
import json
import re
import tomllib
from pathlib import Path

import pytest

import boreplan
from boreplan_cli.summaries import of_design
from hybrid import PUMPED, hybrid_case
from samples import rectangle


def written(case):
    Path("case.json").write_text(case.model_dump_json())
    return "case.json"


def test_check_shows_what_is_asked_of_the_plant(cli):
    words = cli("check", written(hybrid_case(PUMPED | {"backup.heating.min_ground_share_percent": 80}))).words
    assert "Heating COP 3.5 at -5 °C to 6 at 30 °C, by the outlet temperature" in words
    assert "Backup for heating; the field serves at least 80 %" in words and "for cooling" not in words
    assert "in hours 2,881 to 6,552, of 10 % of the extraction Flow for a spread of 4 K" in words


def test_design_shows_the_plant_and_what_sets_the_length(cli):
    plant, words = boreplan.design(hybrid_case()).plant, cli("design", written(hybrid_case())).words
    assert (
        f"COP {plant.seasonal_heating_cop:.2f}; backup up to {plant.backup_heating_peak_kw:.4g} kW" in words
    )
    assert f"Cost {plant.life_cycle_cost:,.0f} over a life cycle of 2 years" in words
    assert f"{plant.costs.backup_energy:,.0f} backup energy" in words
    assert "cost sets the length. The heating backup holds the outlet temperature at 0 °C." in words
    assert "room to spare" not in words


def test_a_bound_is_named_where_it_sets_the_length():
    case = hybrid_case({"field.min_length_m": 200, "regeneration": None})
    assert "least at the shortest length allowed" in of_design(case, boreplan.design(case))


def test_a_least_share_is_named_where_it_sets_the_length():
    case = hybrid_case({"backup.heating.min_ground_share_percent": 99.5})
    words = " ".join(of_design(case, boreplan.design(case)).split())
    assert "99.5 % from the field" in words and "least ground share of heating sets the length" in words


def test_the_counts_show_their_life_cycle_cost():
    land = {"site": {"boundary": rectangle(12, 6)}, "field.positions": None, "field.max_count": 3}
    case = hybrid_case(land | {"regeneration": None, "backup.cooling": {"price_per_kwh": 0.1}})
    design = boreplan.design(case)
    text = of_design(case, design)
    assert len(design.alternatives) > 1
    for tried in design.alternatives:
        assert f"{tried.cost:,.2f}" in text and f"{tried.life_cycle_cost:,.0f}" in text


def test_simulate_shows_the_pump_and_keeps_the_hours_out_of_its_json(cli):
    arguments = "simulate", written(hybrid_case(PUMPED)), "--length", 90
    result = json.loads(cli(*arguments, "--json").out)
    assert "flow_kg_s" not in result and "served_heating_w" not in result
    assert f"up to {result['plant']['peak_pump_kw']:.4g} kW" in cli(*arguments).words


def test_the_templates_plant_works_once_uncommented(cli):
    cli("init")
    field, plant = Path("case.toml").read_text(encoding="utf-8").split("# [heat_pump]")
    text = field.replace("# price_per_m", "price_per_m") + "[heat_pump]" + re.sub(r"(?m)^# ", "", plant)
    assert {"heat_pump", "backup", "economics"} <= set(tomllib.loads(text))
    Path("case.toml").write_text(text, encoding="utf-8")
    assert boreplan.check(boreplan.load_case("case.toml")).warnings == ()


@pytest.mark.usefixtures("batch_in_process")
def test_a_sweep_reaches_the_plant_and_resumes(cli):
    sweep = "--sweep", "backup.heating.price_per_kwh=0.15,0.4", "--workers", 1, "--out", "study"
    assert cli("batch", written(hybrid_case()), *sweep).status == 0
    assert "2 from an earlier run" in cli("batch", "case.json", *sweep).out
    with Path("study/results.csv").open(newline="") as file:
        cheap, dear = csv.DictReader(file)
    assert float(cheap["heating_share"]) < float(dear["heating_share"])
    plant = boreplan.load_design(Path("study", dear["design_file"])).plant
    assert float(dear["life_cycle_cost"]) == plant.life_cycle_cost
    assert 2 * float(dear["annual_electricity_kwh"]) == pytest.approx(
        sum(year.electricity_kwh for year in plant.years)
    )
