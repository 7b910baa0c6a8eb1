"""Tables with a row for each month."""

import numpy as np
import pandas as pd
import pytest

from boreplan import InputError, check, read_load
from load_tables import lines, proposals, read, refusal, warnings_of
from samples import small_case

HEAT = np.array([10500.0, 9000, 7500, 4500, 1800, 0, 0, 0, 1500, 4500, 7800, 9900])
COOL = np.array([0.0, 0, 0, 0, 600, 2000, 3200, 2800, 500, 0, 0, 0])
PEAK = np.array([40.0, 38, 30, 22, 10, 0, 0, 0, 9, 20, 31, 39])
ENGLISH = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
STARTS = pd.date_range("2021", periods=12, freq="MS")


@pytest.mark.parametrize(
    ("name", "months"),
    [
        ("Month", ENGLISH),
        ("Monat", range(1, 13)),
        ("Date", (STARTS - pd.Timestamp("1899-12-30")).days),
        (
            "",
            [
                "janv.",
                "févr.",
                "mars",
                "avr.",
                "mai",
                "juin",
                "juil.",
                "août",
                "sept.",
                "oct.",
                "nov.",
                "déc.",
            ],
        ),
        ("Månad", ["jan", "feb", "mar", "apr", "maj", "jun", "jul", "aug", "sep", "okt", "nov", "dec"]),
        *[("Date", STARTS.strftime(form)) for form in ("%Y-%m", "%d.%m.%Y", "%m/%d/%Y %H:%M", "%b-%y")],
    ],
)
@pytest.mark.parametrize("first", [1, 7])
def test_energies_and_peaks_by_month(write, name, months, first):
    columns = (np.roll(list(column), 1 - first) for column in (months, HEAT, PEAK, COOL / 1e3))
    text = lines(f"{name};Heating [kWh];Peak heating [kW];Cooling [MWh/month]", *columns, separator=";")
    load = read_load(write([*text, "Year;57000;40;9.1"]))
    assert load.first_month == first
    assert load.monthly.heating_kwh == tuple(np.roll(HEAT, 1 - first))
    assert load.monthly.peak_heating_kw == tuple(np.roll(PEAK, 1 - first))
    assert load.monthly.cooling_kwh == tuple(np.roll(COOL, 1 - first))
    assert load.monthly.peak_cooling_kw == (0,) * 12
    assert [entry.sum_kwh for entry in load.account] == [None, 57000, None, pytest.approx(9100)]
    assert not warnings_of(load)


@pytest.mark.parametrize(
    ("names", "keys"),
    [
        ("Heizwärme [kWh]|Spitzenlast Heizung [kW]|Warmwasser [kWh]|Warmwasser [kW]", {}),
        ("Heating|Heating peak|DHW|DHW peak", {"unit": "kWh"}),
        ("Heating [kWh]|Heating peak [kW]|DHW [kWh]|DHW [kW]", {"heating_columns": "Heating"}),
        ("a [kWh]|b [kW]|c [kWh]|d [kW]", {"heating_columns": [0, 1], "hot_water_columns": [2, 3]}),
    ],
)
def test_the_unit_or_the_name_tells_a_peak(names, keys):
    columns = dict(zip(names.split("|"), (HEAT, PEAK, [500.0] * 12, [9.0] * 12), strict=True))
    load = read(columns, monthly={"peak_heating_hours": 10}, **keys)
    assert load.monthly.model_dump(exclude_defaults=True) == {
        "heating_kwh": tuple(HEAT),
        "peak_heating_kw": tuple(PEAK),
        "hot_water_kwh": (500,) * 12,
        "peak_hot_water_kw": (9,) * 12,
        "peak_heating_hours": 10,
    }
    assert check(small_case({"load": load})).load.extraction_kwh == pytest.approx(63_000)


def test_several_years_a_signed_column_and_months_sorted_by_name():
    assert read({"Month": ENGLISH * 2, "Heating [kWh]": [*HEAT, *2 * HEAT]}).monthly.heating_kwh[12] == 21_000
    frame = pd.DataFrame({"Month": ENGLISH, "Net [kWh]": COOL - HEAT}).sort_values("Month")
    monthly = read_load(frame, positive="injection").monthly
    assert np.array_equal(np.subtract(monthly.heating_kwh, monthly.cooling_kwh), HEAT - COOL)


def test_energyplus_monthly_meters():
    load = read({"Date/Time": STARTS.strftime("%B"), "Heating:EnergyTransfer [J](Monthly)": 3.6e6 * HEAT})
    assert load.monthly.heating_kwh == tuple(HEAT)


def test_months_in_an_unknown_language_are_warned_of():
    months = [
        "tammi",
        "helmi",
        "maalis",
        "huhti",
        "touko",
        "kesä",
        "heinä",
        "elo",
        "syys",
        "loka",
        "marras",
        "joulu",
    ]
    columns = {"Kuukausi": months, "Lämmitys [kWh]": HEAT}
    assert "first_month" in warnings_of(read(columns))[0]
    assert not warnings_of(read(columns, first_month=1))


def test_a_column_of_durations_is_not_dropped_unseen():
    columns = {"Heating [kWh]": HEAT, "Peak heating [kW]": PEAK, "Duration [h]": [12] * 12}
    assert "peak_heating_hours" in warnings_of(read(columns))[0]
    assert not warnings_of(read(columns, monthly={"peak_heating_hours": 12}))


def test_two_years_side_by_side_are_not_added():
    columns = {"Month": ENGLISH, "Heating 2023 [kWh]": HEAT, "Heating 2024 [kWh]": HEAT[::-1]}
    assert read(columns, **proposals(refusal(columns))[0]).monthly.heating_kwh == tuple(HEAT)


@pytest.mark.parametrize(
    ("columns", "keys", "message"),
    [
        ({"Heating [kW]": PEAK}, {}, "no energy"),
        ({"Heating [kWh]": HEAT, "Mean heating [kW]": HEAT / 730}, {}, "mean power"),
        ({"Heating": HEAT, "Peak heating": PEAK}, {"unit": "MWh"}, "states no unit"),
        ({"Heating [kWh]": HEAT}, {"unit": "MWh"}, "leave it out if the file is right"),
        ({"Heating [kWh]": (HEAT + 1).cumsum()}, {}, "running total"),
        ({"Month": [*ENGLISH[:11], "Mar"], "Heating [kWh]": HEAT}, {}, "out of order"),
        ({"Month": ENGLISH[:11], "Heating [kWh]": HEAT[:11]}, {}, "twelve rows"),
        ({"Hour": range(1, 13), "Heating [kWh]": HEAT}, {}, "whole years"),
        ({"Heating [kWh]": np.tile(HEAT, 2)}, {}, "whole years"),
        ({"Month": ENGLISH, "Heating [kWh]": HEAT}, {"first_month": 7}, "is 1 by the time stamps"),
        ({"Heating [kWh]": np.tile(HEAT, 730)}, {"monthly": {"peak_heating_hours": 3}}, "cannot go with"),
    ],
)
def test_doubt_is_refused(columns, keys, message):
    assert message in refusal(columns, **keys)


def test_energy_per_day_counts_each_months_days():
    columns = {"Month": ENGLISH, "Heating [kWh/day]": HEAT / STARTS.days_in_month, "Peak heating [kW]": PEAK}
    load = read({name: np.roll(values, 5) for name, values in columns.items()})
    assert load.monthly.heating_kwh == pytest.approx(np.roll(HEAT, 5))
    assert load.monthly.peak_heating_kw == tuple(np.roll(PEAK, 5))


@pytest.mark.parametrize("name", ["Mean heating", "Heating base load", "Heizung Grundlast"])
def test_another_power_is_not_added_to_the_peak(name):
    columns = {"Heating [kWh]": HEAT, f"{name} [kW]": HEAT / 700, "Heating peak load [kW]": PEAK}
    monthly = read(columns, **proposals(refusal(columns))[0]).monthly
    assert (monthly.heating_kwh, monthly.peak_heating_kw) == (tuple(HEAT), tuple(PEAK))
    assert "not a peak" in refusal({"Heating [kWh]": HEAT, f"{name} [kW]": HEAT / 700})


def test_a_list_of_energies_does_not_drop_their_peak_unseen():
    columns = {"Heating A [kWh]": HEAT, "Heating B [kWh]": HEAT[::-1], "Peak heating [kW]": 2 * PEAK}
    (warning,) = warnings_of(read(columns, heating_columns=[0, 1]))
    assert read(columns, **proposals(warning)[0]).monthly.peak_heating_kw == tuple(2 * PEAK)


def test_each_part_needs_its_peak_and_its_energy():
    columns = {"Heating wing A [kWh]": HEAT, "Heating wing B [kWh]": HEAT[::-1]}
    peaks = {"Peak heating wing A [kW]": PEAK, "Peak heating wing B [kW]": PEAK[::-1]}
    assert read(columns | peaks).monthly.peak_heating_kw == tuple(PEAK + PEAK[::-1])
    assert read(columns | {"Peak heating [kW]": 2 * PEAK}).monthly.peak_heating_kw == tuple(2 * PEAK)
    assert 'not of "Heating wing B [kWh]"' in refusal(columns | {"Peak heating wing A [kW]": 2 * PEAK})
    assert 'not of "Peak heating wing B [kW]"' in refusal(peaks | {"Heating wing A [kWh]": HEAT})


def test_months_across_the_columns(write):
    rows = [
        ["", "Unit", *ENGLISH, "Year"],
        ["Heating", "MWh", *HEAT / 1e3, 57],
        ["Peak heating", "kW", *PEAK, 40],
    ]
    text = [";".join(map(str, row)) for row in rows]
    load = read_load(write(text))
    assert (load.monthly.heating_kwh, load.monthly.peak_heating_kw) == (tuple(HEAT), tuple(PEAK))
    assert not warnings_of(load) and '"Year"' in " ".join(load.notes)
    with pytest.raises(InputError, match="transpose"):
        read_load(write([*text[:2], text[2].replace("Peak heating", "Peak")]))
