"""The key figures, against the hourly series and against loads whose figures are known."""

import itertools
import json

import numpy as np
import pytest

import boreplan
from boreplan_cli.summaries import of_design
from hybrid import PUMPED, hybrid_case
from plants import BRINE, DEMAND, PIPES
from samples import small_case
from tilted import FAN, UNEQUAL

SHORT = {"simulation.years": 2}
BUILDING = {"load": DEMAND | {"heating_cop": 4, "cooling_cop": 5}}
THREE_YEARS = np.random.default_rng(1).normal(2e3, 4e3, 3 * 8760) * np.repeat([1, 1.2, 3], 8760)
CASES = {
    "injection binds": {"limits.max_c": 16, "limits.min_c": -10, "limits.applies_to": "inlet"},
    "longer than the horizon": {"load": {"extraction_w": THREE_YEARS}, "simulation.start_month": 5},
    "repeats in part": {"load": {"extraction_w": THREE_YEARS}, "simulation.years": 4},
    "stored heat": {
        "borehole": PIPES | {"heat_capacity": True, "grout_heat_capacity_j_m3k": 3.8e6},
        "fluid": BRINE | {"flow_per_borehole_kg_s": 0.5},
    },
    "tilted": FAN,
    "existing": UNEQUAL,
    "monthly limit": {"limits.monthly_min_c": 9},
}


def assert_as_in_the_series(case, figures, hourly):
    metres, years = sum(hourly.lengths_m) or hourly.count * hourly.length_m, case.simulation.years
    for name, load_w in (("extraction", hourly.extraction_w), ("injection", -hourly.extraction_w)):
        annual_wh = load_w[load_w > 0].sum() / years
        assert getattr(figures, f"peak_{name}_w_m") == pytest.approx(load_w.max() / metres)
        assert getattr(figures, f"annual_{name}_kwh_m") == pytest.approx(annual_wh / metres / 1e3)
        assert getattr(figures, f"{name}_full_load_hours") == pytest.approx(annual_wh / load_w.max())
    at = figures.hour - 1
    assert (figures.inlet_c, figures.outlet_c, 1e3 * figures.extraction_kw) == pytest.approx(
        (hourly.inlet_c[at], hourly.outlet_c[at], hourly.extraction_w[at]), abs=1e-6
    )
    shares = hourly.extraction_w / hourly.extraction_w[at]
    runs = (
        itertools.takewhile(lambda share: share >= 0.9, side) for side in (shares[at::-1], shares[at + 1 :])
    )
    assert figures.peak_duration_hours == len(list(itertools.chain(*runs)))


@pytest.mark.parametrize("name", CASES)
def test_they_agree_with_the_hours(name):
    case = small_case(SHORT).replace(CASES[name])
    hourly = boreplan.simulate(case, 80)
    assert_as_in_the_series(case, hourly.figures, hourly)
    assert hourly.figures.annual_electricity_kwh is None
    if name == "injection binds":
        assert (hourly.figures.hour, hourly.figures.inlet_c) == pytest.approx(
            (hourly.binding.hour, hourly.binding.value)
        )


def test_a_plants_are_of_what_reaches_the_ground():
    case = hybrid_case(PUMPED)
    hourly = boreplan.simulate(case, 50)
    assert hourly.backup_heating_w.any()
    assert_as_in_the_series(case, hourly.figures, hourly)
    electricity_wh = hourly.heat_pump_electricity_w.sum() + hourly.pump_electricity_w.sum()
    assert hourly.figures.annual_electricity_kwh == pytest.approx(electricity_wh / 2e3)


def test_with_a_probability_they_are_of_the_printed_length():
    case = small_case(SHORT | BUILDING | {"uncertainty": {"load_sd_percent": 10, "probability_percent": 90}})
    design = boreplan.design(case)
    assert design.length_m > 1.05 * design.uncertainty.nominal_length_m
    assert_as_in_the_series(
        case, design.figures, boreplan.simulate(case.replace({"uncertainty": None}), design.length_m)
    )


def test_a_known_load_in_the_summary_the_report_and_a_saved_result(tmp_path, blank_pictures):
    monthly = {"heating_kwh": [3000] * 12, "peak_heating_kw": [20] * 12, "peak_heating_hours": 8}
    case = small_case(SHORT | {"load": {"monthly": monthly, "side": "building", "heating_cop": 4}})
    design = boreplan.design(case)
    assert design.figures.hour == design.binding.hour and design.figures.injection_full_load_hours is None
    boreplan.write_outputs(case, design, tmp_path)
    for text in (of_design(case, design), (tmp_path / "report.html").read_text(encoding="utf-8")):
        for words in (
            f"{15_000 / design.total_length_m:.1f} W/m at the peak",
            f"{27_000 / design.total_length_m:.1f} kWh/m a year, 1,800 full-load hours",
            f"Inlet {-15_000 / (6 * 0.35 * 3900):.2f} °C, outlet 0.00 °C",
            "8 h in a row",
            "9,000 kWh a year for the heat pump, by its seasonal COPs",
        ):
            assert words in text
    values = json.loads((path := tmp_path / "result.json").read_text())
    del values["figures"]
    path.write_text(json.dumps(values))
    assert "W/m at the peak" not in of_design(case, boreplan.load_design(path))
