"""The outputs of a case with a plant."""

import re
import shutil

import numpy as np
import pytest

import boreplan
from boreplan import InputError
from boreplan.writers.outcome import outcome_of
from boreplan.writers.plant_charts import cost_curve
from hybrid import BUILDING, PUMPED, hybrid_case
from writers.fields import one_year


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    case = hybrid_case(PUMPED | {"heat_pump.choose_size": True, "regeneration": None})
    design, folder = boreplan.design(case), tmp_path_factory.mktemp("plant")
    boreplan.write_outputs(case, design, folder)
    return case, design, folder


def table(path):
    return np.genfromtxt(path, delimiter=",", names=True)


def test_the_tables_balance_the_building_and_the_ground(written):
    _, design, folder = written
    hours, years = table(folder / "plant-hours.csv"), table(folder / "plant-years.csv")
    heating_w = hours["served_heating_w"] + hours["backup_heating_w"]
    assert np.abs(heating_w - np.tile(BUILDING["heating_w"], 2)).max() < 0.11
    net_w = hours["served_heating_w"] - hours["served_cooling_w"] - hours["heat_pump_electricity_w"]
    assert np.abs(net_w - table(folder / "temperatures.csv")["extraction_w"]).max() < 0.21
    assert hours["served_heating_w"].max() == pytest.approx(1e3 * design.plant.heat_pump_size_kw, abs=0.1)
    backup_kwh = hours["backup_heating_w"].reshape(2, -1).sum(axis=1) / 1e3
    assert backup_kwh.all() and years["backup_heating_kwh"] == pytest.approx(backup_kwh, abs=0.1)
    assert boreplan.load_design(folder / "result.json") == design


def test_the_report_has_the_plant_and_the_load_that_is_served(written):
    _, design, folder = written
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert page.count("<img") == len(list(folder.glob("*.png"))) == 7
    text = " ".join(re.sub(r"<.*?>", " ", page).split())
    assert f"Total {design.plant.life_cycle_cost:,.0f}" in text and "room to spare" not in text
    served_kw = table(folder / "temperatures.csv")["extraction_w"].max() / 1e3
    assert served_kw < design.inputs.load.peak_extraction_kw - 1
    assert float(re.search(r"Extraction [\d,]+ ([\d.]+)", text)[1]) == pytest.approx(served_kw, abs=0.01)
    for given in (
        "Heating 1 source −5 °C, COP 3.5",
        "Passive cooling below 15 °C, COP 20 Choose size yes",
        "Backup for heating Price per kW 10 Price per kWh 0.2",
        "Other pressure drop 40,000 Pa",
    ):
        assert given in text


@pytest.mark.parametrize("name", ["boreplan-field.idf", "BoreplanField.mo", "positions-pygfunction.txt"])
def test_exports_say_what_they_cannot_hold(written, name):
    text = " ".join(re.sub(r"(?m)^(!|//|#)", "", (written[2] / name).read_text()).split())
    assert "without its plant (heat pump, backup, pump)" in text
    assert "NOT sized for all of it" in text and "flow follows the load" in text


def test_the_cost_curve_is_lowest_at_the_design_and_marks_what_breaks_a_limit(written):
    case, design, _ = written
    lengths_m, costs, allowed = cost_curve(outcome_of(case, design))
    assert not allowed[0] and allowed[-1]  # there is no backup for cooling
    totals = np.where(allowed, costs.sum(axis=0), np.inf)
    assert lengths_m[totals.argmin()] == design.length_m
    assert totals.min() == pytest.approx(design.plant.life_cycle_cost)
    assert costs[1] == pytest.approx(design.plant.costs.heat_pump)  # its size is not chosen anew


def test_another_plants_result_is_refused_though_its_temperatures_agree(written):
    case, design, _ = written
    with pytest.raises(InputError, match="not of this case: its life_cycle_cost"):
        outcome_of(case.replace({"backup.heating.price_per_kwh": 2}), design)


@pytest.mark.usefixtures("blank_pictures")
def test_a_later_run_leaves_no_file_of_the_earlier_plant(written, tmp_path):
    folder = shutil.copytree(written[2], tmp_path / "again")
    case = one_year({"regeneration": {"share_percent": 30}})  # on the ground's side, so it has no pictures
    paths = boreplan.write_outputs(case, boreplan.simulate(case, 100), folder)
    assert sorted(paths) == sorted(folder.iterdir())
    assert {path.name for path in folder.glob("plant-*")} == {"plant-hours.csv", "plant-years.csv"}
    assert "served_heating_w" not in (folder / "result.json").read_text(encoding="utf-8")
