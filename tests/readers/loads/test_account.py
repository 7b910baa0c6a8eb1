"""Every column and sheet is accounted for, and nothing unrelated changes a load unseen."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

from boreplan import InputError, read_load
from boreplan.case.account import MAX_ENTRIES
from load_tables import (
    OTHER_WINTER,
    OUTDOORS,
    SOLAR,
    SUMMER,
    TAPS,
    WINTER,
    assert_kw,
    read,
    refusal,
    warnings_of,
)


def test_each_column_has_its_entry_and_sum(write):
    columns = {"Time": pd.date_range("2021", periods=35040, freq="15min"), "Remark": "ok"}
    columns |= {"Heating [kW]": WINTER, "Cooling [Wh]": -250 * SUMMER, "Outdoors [°C]": OUTDOORS}
    columns |= {"Electricity [W]": 1e3 * TAPS, "Gas [kWh]": SOLAR / 4}
    frame = pd.DataFrame({n: np.repeat(v, 4) if isinstance(v, np.ndarray) else v for n, v in columns.items()})
    account = read_load(write(frame.to_csv(index=False))).account
    assert [(entry.file, entry.item) for entry in account] == [("load.csv", name) for name in columns]
    assert [entry.used for entry in account] == [True, False, True, True, False, False, False]
    sums = [None, None, WINTER.sum(), -SUMMER.sum(), None, TAPS.sum(), SOLAR.sum()]
    assert [entry.sum_kwh for entry in account] == [kwh and pytest.approx(kwh) for kwh in sums]


def test_sheets_that_were_not_read_are_named(tmp_path):
    book = openpyxl.Workbook(write_only=True)
    for title in ("Today", "Planned"):
        sheet = book.create_sheet(title)
        for row in (["Month", "Heating [kWh]"], *([month, 100.5 * abs(month - 7)] for month in range(1, 13))):
            sheet.append(row)
    book.save(path := tmp_path / "loads.xlsx")
    with pytest.raises(InputError, match='add sheet = "Today"'):
        read_load(path)
    last = read_load(path, sheet="Today").account[-1]
    assert (last.item, last.used) == ('sheet "Planned"', False)


def test_very_many_columns_share_entries_up_to_a_limit():
    kwh = np.abs(np.arange(12.0) - 6)
    meters = {f"Electricity {number} [kWh]": kwh for number in range(MAX_ENTRIES)}
    heating, others, _ = read({"Heating [kWh]": kwh} | meters).account
    assert (heating.sum_kwh, others.sum_kwh) == (36, 36 * MAX_ENTRIES)
    assert "limit of 4,000 columns" in refusal({f"T{number}": kwh for number in range(4001)})


def test_many_doubts_share_a_warning():
    columns = {f"Heating xy{'z' * n} [kW]": np.roll(WINTER, 5 * n) for n in range(25)}
    *single, rest = warnings_of(read(columns))
    assert len(single) == 10 and f"{15 * WINTER.sum():,.0f} kWh" in rest


WORDS = [
    "heating",
    "cooling",
    "Wärme",
    "Kälte",
    "injection",
    "extraction",
    "Einspeisung",
    "DHW",
    "PV",
    "grid",
    "fan",
    "pump",
    "total",
    "2024",
    "unmet",
    "supply",
    "electric",
    "gas",
    "temp",
    "area",
    "solar",
    "boiler",
    "kyla",
    "hűtés",
    "xyzzy",
    "peak",
    "net",
    "ground",
    "loss",
    "price",
    "time",
    "of",
]
UNITS = ["", " [kW]", " (W)", " [kWh]", "_kw", " [°C]", " [m2]", " [bar]", " [-]", " [furlong]", " [kW/m²]"]
SIZES = {"kW": 1, "W": 1e3, "MW": 1e-3, "kWh": 1, "MJ": 3.6, "kBtu/h": 3.412141633}


@pytest.mark.parametrize("seed", range(6))
def test_an_unrelated_column_changes_nothing_or_is_named(seed):
    rng = np.random.default_rng(seed)
    for _ in range(40):
        name = " ".join(rng.choice(WORDS, rng.integers(1, 4), replace=False)) + rng.choice(UNITS)
        values = [SOLAR, OUTDOORS, OTHER_WINTER, TAPS[::-1], WINTER][rng.integers(5)]
        columns = [
            ("Heating [kW]", WINTER),
            ("Cooling [kW]", SUMMER),
            ("Hot water [kW]", TAPS),
            (name, values),
        ]
        try:
            load = read(dict(columns[place] for place in rng.permutation(4)))
        except InputError as error:
            assert name in str(error)
            continue
        assert name in [entry.item for entry in load.account]
        if not any(name in warning for warning in warnings_of(load)):
            assert_kw(load, heating=WINTER, cooling=SUMMER, hot_water=TAPS)


@pytest.mark.parametrize("seed", range(20))
def test_order_and_units_change_nothing(seed):
    rng = np.random.default_rng(seed)
    kw = {"Heating wing A": WINTER, "Heating wing B": OTHER_WINTER, "Cooling": SUMMER, "DHW": TAPS}
    kw |= {"Total heating": WINTER + OTHER_WINTER, "Electricity": SOLAR}
    kind = [["kW", "W", "MW", "kBtu/h"], ["kWh", "MJ"]][seed % 2]
    units = {
        name: rng.choice(kind if "eating" in name else list(SIZES)) for name in rng.permutation(list(kw))
    }
    load = read({f"{name} [{unit}]": SIZES[unit] * kw[name] for name, unit in units.items()})
    assert_kw(load, heating=WINTER + OTHER_WINTER, cooling=SUMMER, hot_water=TAPS)
    assert not warnings_of(load)
