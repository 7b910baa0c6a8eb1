"""From the load as given to the hours that are simulated."""

import numpy as np
import pandas as pd
import pytest

import boreplan
from samples import seasonal_load_w, small_case


def simulated_w(load, **simulation):
    return boreplan.simulate(small_case({"load": load, "simulation": simulation}), 100).extraction_w


def test_building_loads_pass_through_their_cops():
    load = {"heating_w": np.full(8760, 8000), "hot_water_w": np.full(8760, 3000), "cooling_w": np.zeros(8760)}
    load["cooling_w"][5] = 10_000
    building = {**load, "side": "building", "heating_cop": 4, "hot_water_cop": 3, "cooling_cop": 5}
    assert simulated_w(building, years=1)[4:6] == pytest.approx([6000 + 2000, 8000 - 12_000])
    assert simulated_w(load, years=1)[4:6] == pytest.approx([11_000, 1000])


@pytest.mark.parametrize(("hours", "peak"), [(8760, 0), (8784, 8783), (8784, 59 * 24 + 12)])
def test_a_peak_counts_wherever_it_is(hours, peak):
    load = np.zeros(hours)
    load[peak] = 80e3
    design = boreplan.design(small_case({"load.extraction_w": load, "simulation.years": 1}))
    assert (design.binding.hour, design.binding.year, design.inputs.load.hours) == (peak + 1, 1, hours)
    assert any("Leap days are kept" in note for note in design.inputs.load.notes) == (hours == 8784)


def test_the_heaviest_year_governs():
    years = np.repeat([1000.0, 5000, 1000], 8760)
    case = small_case({"load.extraction_w": years, "simulation.years": 3, "field.positions": [(0, 0)]})
    design = boreplan.design(case)
    assert (design.binding.year, design.binding.hour) == (2, 2 * 8760)
    averaged = boreplan.design(case.replace({"load.extraction_w": np.full(8760, years.mean())}))
    assert design.length_m > 1.8 * averaged.length_m
    assert np.array_equal(simulated_w({"extraction_w": years}, years=7), np.tile(years, 3)[: 7 * 8760])
    assert "only the first 2" in boreplan.check(case.replace({"simulation.years": 2})).warnings[0]


def test_a_start_in_july_equals_the_series_turned_by_hand():
    turned = np.roll(seasonal_load_w(), -181 * 24)
    july = boreplan.design(small_case({"simulation.start_month": 7}))
    assert july.length_m == boreplan.design(small_case({"load.extraction_w": turned})).length_m
    assert july.length_m != boreplan.design(small_case()).length_m
    back = simulated_w({"extraction_w": turned, "first_month": 7}, years=1, start_month=1)
    assert np.array_equal(back, seasonal_load_w())


@pytest.mark.parametrize("start", ["2019-01", "2020-01", "2019-07", "2020-03"])
def test_months_follow_the_calendar(start):
    first = np.datetime64(start)
    ends = ((first + np.arange(1, 49)).astype("datetime64[h]") - first).astype(int)
    load = {"extraction_w": np.ones(ends[-1]), "first_year": int(start[:4]), "first_month": int(start[5:])}
    assert boreplan.simulate(small_case({"load": load, "simulation.years": 4}), 50).month_end_hours == tuple(
        ends
    )


def test_monthly_loads_keep_their_energies_peaks_and_durations():
    monthly = {
        "heating_kwh": [5000] * 6 + [0] * 6,
        "peak_heating_kw": [30] * 6 + [0] * 6,
        "peak_heating_hours": 8,
        "cooling_kwh": [0] * 3 + [2000] * 9,
        "peak_cooling_kw": [0] * 3 + [20] * 9,
        "peak_cooling_hours": 4,
    }
    load = pd.Series(
        simulated_w({"monthly": monthly}, years=1), pd.date_range("2021", periods=8760, freq="h")
    )
    months = load.groupby(load.index.month)
    assert list(months.sum() / 1e3) == pytest.approx([5000] * 3 + [3000] * 3 + [-2000] * 6)
    assert [(month == 30e3).sum() for _, month in months] == [8] * 6 + [0] * 6
    assert [(month == -20e3).sum() for _, month in months] == [0] * 3 + [4] * 9

    with pytest.raises(boreplan.InputError, match=r"peak_heating_kw: value 1 is below"):
        simulated_w({"monthly": {**monthly, "peak_heating_kw": [3] * 12}})


def test_a_hot_water_peak_comes_on_top_of_the_heating_peak_and_keeps_the_energy():
    monthly = {"heating_kwh": [3000] * 12, "peak_heating_kw": [10] * 12, "hot_water_kwh": [900] * 12}
    load_w = simulated_w(
        {"monthly": monthly | {"peak_hot_water_kw": [7] * 12, "peak_hot_water_hours": 2}}, years=1
    )
    assert load_w.sum() == pytest.approx(12 * 3900e3)
    assert (load_w.max(), (load_w == 17e3).sum()) == (17e3, 24)


def test_a_peak_a_little_below_its_months_mean_is_raised_to_it():
    load = {"monthly": {"heating_kwh": [7440] + [0] * 11, "peak_heating_kw": [9.5] + [0] * 11}}
    assert simulated_w(load, years=1)[:744] == pytest.approx(10e3)
    assert any("raised" in note for note in boreplan.check(small_case({"load": load})).load.notes)


def test_check_sums_the_net_load():
    load = boreplan.check(small_case({"load.extraction_w": np.tile([3000, -1000.0], 8760)})).load
    assert (load.hours, load.years, load.extraction_kwh, load.injection_kwh) == (17_520, 2, 26_280, 8760)
    assert (load.annual_extraction_kwh, load.peak_extraction_kw, load.peak_injection_kw) == (13_140, 3, 1)
