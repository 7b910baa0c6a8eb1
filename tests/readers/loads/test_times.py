"""Time stamps, steps, and the simulators' dialects. pandas makes the calendars."""

import numpy as np
import pandas as pd
import pytest

from boreplan import InputError, read_load

SIGNED = {"unit": "W", "positive": "extraction"}


def watts(size):
    return np.random.default_rng(size).integers(-9000, 9000, size) + 0.5


def hours(start="2021-01-01", size=8760, step="h", **keys):
    return pd.date_range(start, periods=size, freq=step, **keys)


def table(header, *columns, separator=";"):
    return [header, *(separator.join(map(str, row)) for row in zip(*columns, strict=True))]


def energyplus_stamps(starts, minutes=60):
    ends = starts.hour * 60 + starts.minute + minutes
    return [
        f" {day}  {end // 60:02}:{end % 60:02}:00"
        for day, end in zip(starts.strftime("%m/%d"), ends, strict=True)
    ]


@pytest.mark.parametrize("start", ["2021-01-01 00:00", "2021-01-01 01:00"])
@pytest.mark.parametrize(
    "spelling",
    [
        *(
            "%Y-%m-%dT%H:%M:%S.000Z",
            "%Y-%m-%d %H:%M+01:00",
            "%d.%m.%Y %H:%M",
            "%d/%m/%y %Hh%M",
            "%m/%d/%Y %I:%M:%S %p",
        ),
        *(
            "%d-%b-%y %H:%M",
            "%a, %B %d, %Y %H:%M",
            "%Y%m%d%H",
            "%d-%m-%Y;%H:%M",
            "%Y/%m/%d;%H",
            "%y/%m/%d %H:%M",
        ),
    ],
)
def test_spellings_of_dates(write, spelling, start):
    header = "Date;Hour;Load" if ";" in spelling else "Date;Load"
    load = read_load(write(table(header, hours(start).strftime(spelling), watts(8760))), **SIGNED)
    assert np.array_equal(load.extraction_w, watts(8760))
    assert (load.first_year, load.first_month) == (2021, 1)


def test_a_whole_number_after_a_stamp_is_not_its_fraction_of_a_second(write):
    values = np.arange(8760)
    load = read_load(write(table("Time,Load", hours(), values, separator=",")), **SIGNED)
    assert np.array_equal(load.extraction_w, values)


@pytest.mark.parametrize(
    ("columns", "month"),
    [
        ({"Tag": np.arange(8760) // 24 + 1, "Stunde": np.arange(8760) % 24 + 1}, 1),
        ({"x": np.arange(1001, 9761)}, 1),
        ({"Month": hours("2021-07-01").strftime("%B")}, 7),
    ],
)
def test_counters_do_not_move_the_year(columns, month):
    load = read_load(pd.DataFrame(columns | {"Load": watts(8760)}), **SIGNED)
    assert np.array_equal(load.extraction_w, watts(8760))
    assert load.first_month == month


def test_months_by_their_german_dutch_and_french_names(write):
    for names in (
        "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
        "jan feb mrt apr mei jun jul aug sep okt nov dec",
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    ):
        stamps = [f"{t.day} {names.split()[t.month - 1]} {t.year} {t.hour}:00" for t in hours("2022-03-01")]
        assert read_load(write(table("Zeit;Last", stamps, watts(8760))), **SIGNED).first_month == 3


QUARTERS = hours("2021-07-01", 35040, "15min")
_SECONDS = 900 * np.arange(1, 35041)


@pytest.mark.parametrize(
    ("columns", "month"),
    [
        ({"Time": QUARTERS}, 7),
        ({"Date": QUARTERS.normalize()}, 7),
        ({"Month": QUARTERS.month, "Day": QUARTERS.day, "Hour": QUARTERS.hour + 1}, 7),
        ({"Date": np.round((QUARTERS - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1), 5)}, 7),
        ({"timestamp": (QUARTERS - pd.Timestamp("1970")) / pd.Timedelta(seconds=1)}, 7),
        ({"Uhrzeit": QUARTERS.strftime("%H:%M")}, 1),
        ({"Time [s]": _SECONDS}, 1),
        ({"Time (min)": _SECONDS / 60}, 1),
        ({"Time": _SECONDS / 3600}, 1),
        ({"x": _SECONDS}, 1),
    ],
)
def test_quarter_hours_are_averaged_and_energies_added(columns, month):
    values = np.tile([0.0, 1, 2, 5], 8760)
    power = read_load(pd.DataFrame(columns | {"Heating [kW]": values}))
    energy = read_load(pd.DataFrame(columns | {"Heating [kWh]": values}))
    assert np.array_equal(power.heating_w, np.full(8760, 2000))
    assert np.array_equal(energy.heating_w, np.full(8760, 8000))
    assert power.first_month == month
    assert "lowers the heating peak from 5 to 2 kW" in power.notes[-1]


@pytest.mark.parametrize("counted", [False, True])
def test_quarter_hours_without_stamps_are_not_taken_for_four_years(counted):
    def load(per_day):
        values = 1000 * (np.arange(35040) % per_day < per_day / 3) + watts(35040) / 10
        return pd.DataFrame({"Time": np.arange(35040)} if counted else {}).assign(Load=values)

    with pytest.raises(InputError, match="add step_minutes = 15"):
        read_load(load(96), **SIGNED)
    assert read_load(load(96), step_minutes=15, **SIGNED).extraction_w.size == 8760
    assert read_load(load(96), step_minutes=60, **SIGNED).extraction_w.size == 35040
    assert read_load(load(24), **SIGNED).extraction_w.size == 35040


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/New_York", "Australia/Sydney"])
@pytest.mark.parametrize(("per_hour", "step"), [(1, "h"), (2, "30min")])
def test_clock_changes_lose_no_hour(zone, per_hour, step):
    values = watts(8760 * per_hour)
    load = read_load(pd.Series(values, hours(size=values.size, step=step, tz=zone)), **SIGNED)
    assert np.array_equal(load.extraction_w, values.reshape(8760, -1).mean(axis=1))
    assert "The clock changes 2 times" in " ".join(load.notes)


@pytest.mark.parametrize(
    ("index", "kept", "year", "month"),
    [
        (hours("2020-01-01", 8784), slice(None), 2020, 1),
        (hours("2020-01-01 01:00", 8784), slice(None), 2020, 1),
        (hours("2019-07-01", 8784 + 8760), slice(None), 2019, 7),
        (hours("2020-01-01", 8784).delete(range(1416, 1440)), slice(None), 2020, 1),
        (hours("2020-12-31 23:00"), slice(None), 2021, 1),
        (hours(size=8761), slice(8760), 2021, 1),
        (hours("2020-12-31", 8784), slice(24, None), 2021, 1),
        (hours("2019-12-01", 744 + 8784), slice(744, None), 2020, 1),
        (hours()[::-1], slice(None, None, -1), 2021, 1),
        (hours("2021-02-27"), np.roll(range(8760), -48), 2021, 3),
        (hours("2020-02-27", 8784), np.roll(range(8784), -72), 2020, 3),
        (hours().to_period(), slice(None), 2021, 1),
    ],
)
def test_whole_years_are_found_from_the_stamps(index, kept, year, month):
    load = read_load(pd.Series(watts(len(index)), index), **SIGNED)
    assert np.array_equal(load.extraction_w, watts(len(index))[kept])
    assert (load.first_year, load.first_month) == (year, month)


@pytest.mark.parametrize(
    ("index", "keys", "message"),
    [
        (hours(size=8761).delete(2000), {}, "row 2001: the time moves by 120 minutes"),
        (hours("2020-01-01", 8784).delete(range(2400, 2424)), {}, "row 2401: .* missing"),
        (hours(size=8759).insert(99, hours()[99]), {}, "row 101: .* repeated"),
        (hours().append(hours()), {}, "same dates more than once"),
        (hours(size=8784), {}, "8,784 hours"),
        (hours(size=5000), {}, "5,000 hours"),
        (hours(step="2h"), {}, "steps of 120 minutes"),
        (hours(size=12, step="MS"), {}, "load.monthly"),
        (hours(), {"step_minutes": 15}, "is 60 by the time stamps"),
        (hours(), {"first_month": 7}, "is 1 by the time stamps"),
        (hours().insert(5, pd.NaT), {}, "row 6: the date or time"),
    ],
)
def test_broken_calendars_are_refused(index, keys, message):
    with pytest.raises(InputError, match=message):
        read_load(pd.Series(watts(len(index)), index), **SIGNED | keys)


def test_unreadable_times_can_be_set_aside(write):
    path = write(table("Time;Load", [f"week {hour // 168}" for hour in range(8760)], watts(8760)))
    with pytest.raises(InputError, match="add step_minutes"):
        read_load(path, **SIGNED)
    assert np.array_equal(read_load(path, step_minutes=60, **SIGNED).extraction_w, watts(8760))


@pytest.mark.parametrize("year", [2021, 2020])
def test_energyplus_with_design_days_and_mixed_frequencies(write, year):
    days = [hours(f"2021-{day}", 48, "30min") for day in ("12-21", "07-21")]
    starts = days[0].append(days[1]).append(pd.date_range(f"{year}", f"{year}-12-31 23:30", freq="30min"))
    heat, cool = np.abs(watts(len(starts))), np.abs(watts(len(starts) + 1))[1:]
    header = (
        "Date/Time,COOL ROOM:Zone Ideal Loads Supply Air Total Heating Energy [J](TimeStep),"
        "HOT WATER SHOP:Zone Air System Sensible Cooling Rate [W](Hourly),"
        "Heating:EnergyTransfer [J](Monthly) "
    )
    hourly = np.where(starts.minute == 30, cool.astype(str), "")
    path = write(
        table(header, energyplus_stamps(starts, 30), heat, hourly, [""] * len(starts), separator=",")
    )
    load = read_load(path, side="building", heating_cop=4, cooling_cop=4)
    np.testing.assert_allclose(load.heating_w, (heat[96::2] + heat[97::2]) / 3600)
    assert np.array_equal(load.cooling_w, cool[97::2])
    assert "Skipped 96 rows of design days before the year." in load.notes


def test_energyplus_variables_are_not_added_to_one_another():
    names = ["A:Heating Coil Heating Rate [W](Hourly)", "A:Zone Air System Sensible Heating Rate [W](Hourly)"]
    frame = pd.DataFrame(np.abs(watts(17520)).reshape(-1, 2), columns=names)
    with pytest.raises(InputError, match="same heat twice"):
        read_load(frame, side="ground")
    load = read_load(frame, side="ground", heating_columns="heating coil heating rate")
    assert np.array_equal(load.heating_w, frame[names[0]])


def test_the_rate_of_an_energyplus_ground_heat_exchanger_is_extraction(write):
    header = "Date/Time,GHE:Ground Heat Exchanger Heat Transfer Rate [W](Hourly)"
    path = write(table(header, energyplus_stamps(hours(size=17520)), watts(17520), separator=","))
    assert np.array_equal(read_load(path).extraction_w, watts(17520))


def fortran(value):
    digits, exponent = f"{abs(value):.15e}".split("e")
    return f" {'-' if value < 0 else '+'}0.{digits.replace('.', '')}E{int(exponent) + 1:+04}"


@pytest.mark.parametrize(
    ("first", "last", "per_hour", "month"),
    [(0, 8760, 2, 1), (1, 8760, 1, 1), (7301, 17520, 1, 1), (8737, 17520, 1, 1), (0, 9504, 1, 2)],
)
@pytest.mark.parametrize("printegrator", [False, True])
def test_trnsys(write, first, last, per_hour, month, printegrator):
    times = np.arange(first * per_hour, last * per_hour + 1) / per_hour
    values = watts(times.size)
    text = table(
        " TIME     \tT_out   \tQ_ground  \t",
        *(map(fortran, c) for c in (times, values / 900, values)),
        separator="\t",
    )
    if printegrator:
        text = [f"{period}\t{line}" for period, line in zip(["Period", *times], text, strict=True)]
        text = [" \tLabel not available\tLabel not available", *text, "  ", "\tMaximum Instantaneous Values"]
        text += [
            f"{label}\t1\t2\t3"
            for label in ("Maximum Value", "Time of Maximum", "Sum (note: is zero for labels)")
        ]
    path = write(text, "results.prt")
    load = read_load(path, unit="kJ/h", positive="injection")
    np.testing.assert_allclose(
        load.extraction_w, -values[-8760 * per_hour :].reshape(8760, -1).mean(axis=1) / 3.6
    )
    assert load.first_month == month
    with pytest.raises(InputError, match="states no unit"):
        read_load(path, positive="injection")


def test_eed(write):
    def eed(kw):
        return write(
            ["1 1000", "date 2020-01-01", *(str(value).replace(".", ",") for value in kw)], "load.txt"
        )

    kw = watts(8760)
    assert np.array_equal(read_load(eed(kw)).extraction_w, -1000 * kw)
    for keys, message in (
        ({"positive": "extraction"}, "is injection in this format"),
        ({"unit": "W"}, "in kW"),
    ):
        with pytest.raises(InputError, match=message):
            read_load(eed(kw), **keys)
    with pytest.raises(InputError, match="add positive"):
        read_load(eed(np.abs(kw)))


@pytest.mark.parametrize(
    ("separator", "is_swapped"), [("\t", False), (";", True), (",", False), (" ", False)]
)
def test_modelica_comments_yield_to_the_data(write, separator, is_swapped):
    heat, cool = np.abs(watts(17521)), np.abs(watts(17522))[1:]
    comments = (
        "#1\n#First column: Seconds in the year (loads are hourly)\n"
        "#Second column: cooling loads in Watts (as negative numbers).\n"
        "#Third column: space heating loads in Watts\ndouble tab1(8760,3) # loads"
    )
    columns = (heat, -cool) if is_swapped else (-cool, heat)
    load = read_load(
        write(table(comments, 1800 * np.arange(17521), *columns, separator=separator), "b.mos"), side="ground"
    )
    assert np.array_equal(load.heating_w, (heat[1::2] + heat[2::2]) / 2)
    assert np.array_equal(load.cooling_w, (cool[1::2] + cool[2::2]) / 2)
