"""One test, logged in many ways: each gives the same values, or a message that names the remedy."""

from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest

from boreplan import InputError, read_trt, trt
from response_tests import BOREHOLE, HOURS, POWER_W, plain_columns, response_test, simulated, write_log

FLUID_C, POWER = simulated()
SPREAD_K = POWER / (0.4 * 4180)
INLET_C, OUTLET_C = FLUID_C + SPREAD_K / 2, FLUID_C - SPREAD_K / 2
AIR_C = 8 + 5 * np.sin(HOURS / 3.8)
ONE = np.ones(HOURS.size)
TIME, MEAN, HEAT = {"t [s]": 3600 * HOURS}, {"Tf [°C]": FLUID_C}, {"P [W]": POWER}
BOTH = {"T in [°C]": INLET_C, "T out [°C]": OUTLET_C}


def moments(first="2023-02-27 21:40"):
    return [datetime.fromisoformat(first) + timedelta(minutes=10 * row) for row in range(HOURS.size)]


def stamps(form, *first):
    return [moment.strftime(form) for moment in moments(*first)]


@pytest.fixture
def read(tmp_path):
    return lambda columns, **keys: read_trt(write_log(tmp_path / "log.csv", columns), **BOREHOLE | keys)


def assert_is_the_test(test, rel=1e-6):
    assert test.seconds == pytest.approx(3600 * HOURS, abs=0.1)
    assert test.fluid_c == pytest.approx(FLUID_C, abs=1e-6)
    assert test.injection_w == pytest.approx(POWER, rel=rel)
    assert not any(entry.warning for entry in test.account)


@pytest.mark.parametrize(
    "time",
    [
        {"Elapsed (min)": 60 * HOURS},
        {"Zeit in h": HOURS},
        {"t/s": 3600 * HOURS},
        {"Hours": HOURS},
        {"time_d": HOURS / 24},
        {"Durée [h]": HOURS, "Temps [s]": 3600 * HOURS},
        {"Unix time [s]": 1.7e9 + 3600 * HOURS},
        {"Date [d]": [f"{45000.3 + hour / 24:.8f}" for hour in HOURS]},
        {"Time": stamps("%H:%M:%S")},
        {"Time": stamps("%I:%M %p")},
        {"Elapsed": [f"{row // 6}:{row % 6}0:00" for row in range(HOURS.size)]},
        {"Elapsed": [f"{row // 144} days {row // 6 % 24:02}:{row % 6}0:00" for row in range(HOURS.size)]},
        {"Timestamp": stamps("%Y-%m-%dT%H:%M:%SZ", "2024-02-27 21:40")},
        {"Datum": stamps("%d.%m.%y"), "Uhrzeit": stamps("%H:%M")},
        {"Date": stamps("%d/%m/%Y %H:%M", "2024-01-01 08:00")},
        {"Date": stamps("%m/%d/%Y %I:%M:%S %p", "2024-01-01 08:00")},
        {"Date": stamps("%d.%m. %H:%M", "2023-12-30 08:00")},
        {"Date": [stamp.removesuffix(" 00:00") for stamp in stamps("%d.%m.%Y %H:%M")]},
        {"Date": stamps("%F %T+02:00")[:200] + stamps("%F %T+01:00", "2023-02-27 20:40")[200:]},
        {"Date": stamps("%F %T"), "Time": HOURS},
        {"No.": np.arange(HOURS.size), "Date": stamps("%F %T"), "Runtime [h]": HOURS},
    ],
    ids=lambda time: " ".join(f"{name}={cells[1]}" for name, cells in time.items()),
)
def test_clocks(read, time):
    assert_is_the_test(read(time | MEAN | HEAT))


@pytest.mark.parametrize(
    ("columns", "left_out"),
    [
        (BOTH | HEAT, 0),
        ({"T_in_C": INLET_C, "T_out_C": OUTLET_C, "T_amb_C": AIR_C, "power_kw": POWER / 1e3}, 1),
        ({"T in °C": INLET_C, "T out °C": OUTLET_C, "q [W/m]": POWER / 120}, 0),
        ({"Temperatur in °C": FLUID_C, "Außentemperatur in °C": AIR_C, "Leistung in W": POWER}, 1),
        (
            {
                "EWT (°F)": 1.8 * INLET_C + 32,
                "LWT (°F)": 1.8 * OUTLET_C + 32,
                "Heat (Btu/hr)": 3.412142 * POWER,
            },
            0,
        ),
        ({"Mean fluid [K]": FLUID_C + 273.15, "Q [Btu/h/ft]": 3.412142 * POWER / 120 * 0.3048}, 0),
        ({"Flow temp [degC]": INLET_C, "Return temp [degC]": OUTLET_C, "Outside [degC]": AIR_C} | HEAT, 1),
        (
            {
                "T entrée (°C)": INLET_C,
                "T sortie (°C)": OUTLET_C,
                "T ext (°C)": AIR_C,
                "Puissance (W)": POWER,
            },
            1,
        ),
        (BOTH | MEAN | HEAT | {"ΔT [K]": SPREAD_K, "p [bar]": 2 * ONE, "Energy [kWh]": 6 * HOURS}, 4),
        (
            MEAN
            | HEAT
            | {"Pump power [W]": 90 * ONE, "Power setpoint [W]": 6500 * ONE, "Note": ["ok"] * 433},
            3,
        ),
        (MEAN | HEAT | {"Power [kW]": POWER / 1e3}, 1),
        (MEAN | {"Extraction [W]": -POWER}, 0),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, dict) else "",
)
def test_headers_and_units_with_every_column_accounted_for(read, columns, left_out):
    test = read(TIME | columns)
    assert_is_the_test(test)
    assert [entry.item for entry in test.account] == [f'"{name}"' for name in TIME | columns]
    assert sum(not entry.used for entry in test.account) == left_out


def test_a_german_logger_with_titles_and_a_row_of_units(tmp_path):
    columns = {
        "Datum": stamps("%d.%m.%Y"),
        "Uhrzeit": stamps("%H:%M:%S"),
        "Vorlauf": INLET_C,
        "Rücklauf": OUTLET_C,
    }
    columns |= {"Luft": AIR_C, "Durchfluss": 1.443 * ONE, "Heizleistung": POWER / 1e3}
    path = write_log(tmp_path / "log.csv", columns, ";", ",")
    names, rows = path.read_text("utf-8").split("\n", 1)
    path.write_text(f"Messung EWS 1\nTiefe;120\n\n{names}\n;;°C;°C;°C;m³/h;kW\n{rows}", "cp1252")
    test = read_trt(path, **BOREHOLE)
    assert_is_the_test(test)
    assert test.flow_kg_s == pytest.approx(0.4, rel=0.002)


def test_a_workbook_and_a_data_frame(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Client", "Site"])
    sheet = book.create_sheet("Log")
    for row in [("Date", *MEAN, *HEAT), *zip(moments(), FLUID_C, POWER, strict=True)]:
        sheet.append(row)
    book.save(tmp_path / "log.xlsx")
    test = read_trt(tmp_path / "log.xlsx", **BOREHOLE)
    assert_is_the_test(test)
    assert test.account[-1].item == 'sheet "Sheet"'
    assert_is_the_test(read_trt(pd.DataFrame(MEAN | HEAT, index=moments()), **BOREHOLE))
    assert_is_the_test(read_trt(pd.DataFrame(TIME | MEAN | HEAT), **BOREHOLE))


@pytest.mark.parametrize(
    "columns",
    [
        BOTH | {"Flow [kg/s]": 0.4 * ONE},
        BOTH | {"Flow rate (gpm)": 6.356 * ONE},
        {"Inlet [°C]": OUTLET_C, "Outlet [°C]": INLET_C, "flow_l_min": 24.06 * ONE},
        MEAN | {"dT [K]": SPREAD_K, "Débit [m3/h]": 1.4436 * ONE},
    ],
)
def test_power_from_the_flow_needs_the_fluid(read, columns):
    with pytest.raises(InputError, match="give fluid_name"):
        read(TIME | columns)
    assert_is_the_test(read(TIME | columns, fluid_name="water"), rel=0.002)


def test_an_antifreeze_carries_less(read):
    test = read(
        TIME | BOTH | {"Flow [kg/s]": 0.4 * ONE}, fluid_name="ethylene_glycol", concentration_percent=30
    )
    assert test.injection_w[-1] == pytest.approx(POWER_W * 3730 / 4180, rel=0.01)


@pytest.mark.parametrize("sign", [1, -1])
def test_an_extraction_test_with_either_sign(read, sign):
    fluid_c, power_w = simulated(steps=[(0, -3000)])
    test = read(TIME | {"Tf [°C]": fluid_c, "P [W]": sign * power_w})
    assert test.injection_w == pytest.approx(power_w)
    assert "heat extraction" in " ".join(test.notes)


def test_swapped_sensors_are_named(read):
    test = read(TIME | {"Inlet [°C]": OUTLET_C, "Outlet [°C]": INLET_C} | HEAT)
    assert_is_the_test(test)
    assert "swapped" in " ".join(test.notes)


@pytest.mark.parametrize(
    ("name", "cell"),
    [("Tf [°C]", cell) for cell in (-999, 85, 0, -127, "", "NaN", "#N/A", "ERR")]
    + [("P [W]", cell) for cell in (-9999, 9999, 65535, "")],
)
def test_error_values_are_left_out_by_line(read, name, cell):
    columns = {key: list(values) for key, values in plain_columns().items()}
    columns[name][200:208] = [cell] * 8
    test = read(columns)
    assert test.fluid_c == pytest.approx(np.delete(FLUID_C, slice(200, 208)))
    assert "lines 202, 203" in test.account[-1].warning


def test_a_lone_spike_goes_but_a_true_zero_or_9999_stays(read):
    assert read(TIME | {"Tf [°C]": FLUID_C + 9 * (HOURS == 30)} | HEAT).account[-1].item == "line 182"
    fluid_c, power_w = simulated(steps=[(0, -9999)])
    assert 0 in (rounded := np.round(fluid_c + 8, 1))
    assert read(TIME | {"Tf [°C]": rounded, "P [W]": power_w}).seconds.size == HOURS.size


def test_repeated_stamps_are_averaged(read):
    columns = {name: np.repeat(values, 2) for name, values in plain_columns().items()}
    columns["Tf [°C]"] += np.tile([0.1, -0.1], HOURS.size)
    test = read(columns)
    assert_is_the_test(test)
    assert "Averaged 433 rows" in test.notes[0]


def test_stamps_with_circulation_and_recovery_give_the_plain_result(read):
    fluid_c, power_w = simulated(steps=[(6, POWER_W), (60, -POWER_W)])
    result = trt(read({"Time": stamps("%H:%M"), "Tf [°C]": fluid_c, "P [W]": power_w}))
    assert result.conductivity_w_mk == pytest.approx(trt(response_test(), end_hours=54).conductivity_w_mk)


@pytest.mark.parametrize(
    ("columns", "message", "remedy"),
    [
        (
            TIME | {"Tf [°C]": FLUID_C, "X": POWER},
            "has no power among",
            {"power_column": "X", "power_unit": "W"},
        ),
        ({"Time": HOURS} | MEAN | HEAT, "give time_unit", {"time_unit": "h"}),
        (TIME | {"Temp": FLUID_C} | HEAT, "give temperature_unit", {"temperature_unit": "C"}),
        (TIME | MEAN | {"Power [units]": POWER}, "is unknown; give power_unit", {"power_unit": "W"}),
        (
            {"t": HOURS, "T": FLUID_C, "P": POWER},
            "time_unit .* and temperature_unit .* and power_unit",
            {"time_unit": "h", "temperature_unit": "°C", "power_unit": "W"},
        ),
        (
            TIME | {"T1 [°C]": INLET_C, "T2 [°C]": OUTLET_C, "T3 [°C]": AIR_C} | HEAT,
            "Give inlet_column and outlet_column",
            {"inlet_column": "T1", "outlet_column": 2},
        ),
        (TIME | {"T in [°C]": FLUID_C} | HEAT, "or mean_column", {"mean_column": "T in"}),
        (
            TIME | MEAN | {"Tin [°C]": 18 * ONE, "Tout [°C]": AIR_C} | HEAT,
            "is not the mean",
            {"mean_column": "Tf"},
        ),
        (
            TIME | MEAN | {"Heater 1 [W]": POWER / 2, "Heater 2 [W]": POWER / 2},
            "several to add them",
            {"power_column": ["Heater 1", "Heater 2"]},
        ),
        (
            {"h": HOURS // 1, "min": 60 * (HOURS % 1)} | TIME | MEAN | HEAT,
            "time_column",
            {"time_column": "t"},
        ),
        (
            {"Date": stamps("%F %T"), "Runtime [h]": 0.9 * HOURS} | MEAN | HEAT,
            "disagree by 7.2 h",
            {"time_column": "Date"},
        ),
    ],
)
def test_an_open_question_is_refused_with_the_key_that_settles_it(read, columns, message, remedy):
    with pytest.raises(InputError, match=message):
        read(columns)
    assert_is_the_test(read(columns, **remedy))


@pytest.mark.parametrize(
    ("columns", "keys", "message"),
    [
        (TIME | BOTH, {}, "has no power among"),
        ({"t [s]": 3600 * HOURS[::-1]} | MEAN | HEAT, {}, "line 3: time runs backward.*oldest first"),
        ({"t [h]": HOURS % 40} | MEAN | HEAT, {}, "line 242: time runs backward"),
        ({"Time": stamps("%I:%M")} | MEAN | HEAT, {}, "time runs backward, from 12:50 to 01:00"),
        ({"Time": stamps("%H:%M")[::-1]} | MEAN | HEAT, {}, "time runs backward"),
        ({"Date": stamps("%F %T")[:200] + stamps("%F %T")[194:-6]} | MEAN | HEAT, {}, "summer time"),
        ({"Date": stamps("%F")} | MEAN | HEAT, {}, "no time of day"),
        ({"t [h]": 3600 * HOURS} | MEAN | HEAT, {}, "is its unit right"),
        (TIME | {"Tf [°C]": FLUID_C + 273.15} | HEAT, {}, "is its unit right"),
        (MEAN | HEAT, {}, "no column of time"),
        ({"t [h]": HOURS // 1} | MEAN | HEAT, {}, "too coarse"),
        (TIME | {"Tf [°C]": 23 - FLUID_C, "P el [W]": POWER / 3}, {}, "chiller's electricity"),
        (TIME | MEAN | HEAT, {"power_unit": "kW"}, 'but "P .W." says W'),
        (TIME | MEAN | HEAT, {"time_unit": "weeks"}, "no unit of time"),
        (TIME | MEAN | HEAT, {"power_column": "Q"}, "is no column"),
        (TIME | MEAN | HEAT, {"power_column": "Tf"}, "fluid's temperature"),
        (TIME | MEAN | HEAT, {"fluid_name": "water"}, "has no effect"),
        (TIME | MEAN | HEAT, {"radius_m": 0.07}, "unknown key"),
    ],
)
def test_a_bad_log_gets_one_clear_message(read, columns, keys, message):
    with pytest.raises(InputError, match=message):
        read(columns, **keys)


@pytest.mark.parametrize(
    ("columns", "keys", "phrase"),
    [
        (MEAN, {"power_w": POWER_W}, "given as a constant"),
        (BOTH | HEAT | {"Flow [kg/s]": 0.3 * ONE}, {}, "carries 75 % of the power"),
        ({"T in [°C]": FLUID_C, "T out [°C]": AIR_C + 6} | HEAT, {}, "If one is not the fluid's"),
    ],
)
def test_doubts_about_a_log_reach_the_result(read, columns, keys, phrase):
    assert phrase in " ".join(trt(read(TIME | columns, **keys)).warnings)
