"""Spellings of tables, numbers and headers."""

import subprocess
import sys
import zipfile
from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest

from boreplan import InputError, read_load
from load_tables import COOL, HEAT, NET, SIGNED, WATER, assert_kw, lines


def grouped(thousands, decimal):
    return lambda value: f"{value:,.2f}".translate({44: thousands, 46: decimal})


SPELLINGS = [
    *(str, "{:.4f}".format, "{:+.16E}".format, grouped("", ","), grouped(",", "."), grouped(".", ",")),
    *(grouped("\u00a0", ","), grouped("'", "."), grouped(" ", ",")),
]
NAMES = [
    ("Heating", "Cooling", "DHW"),
    ("space_heating_load", "space_cooling_load", "hot_water"),
    ("QHeat", "QCool", "Water heating"),
    ("Heizlast", "Kühllast", "Warmwasser"),
    ("Wärmebedarf", "Kaeltebedarf", "Trinkwassererwärmung"),
    ("Verwarming", "Koeling", "Tapwater"),
    ("Warmtevraag", "Koudevraag", "Sanitair warm water"),
    ("Chauffage", "Rafraîchissement", "ECS"),
    ("Besoins de chaud", "Besoins de froid", "Eau chaude sanitaire"),
]


@pytest.mark.parametrize("seed", range(24))
def test_any_ordinary_way_of_saving_gives_the_same_load(write, seed):
    rng = np.random.default_rng(seed)

    def pick(*options):
        return options[rng.integers(len(options))]

    separator, spell, case = pick(*",;\t|"), pick(*SPELLINGS), pick(str, str.upper, str.lower)
    quote = '"' if separator in spell(1234.5) else pick("", "", '"')
    order, names = rng.permutation(3), pick(*NAMES)
    form = pick("{} [kW]", "{} (kW)", "{}_kW", "{} in kW", "{}")
    rows = [[case(form.format(names[column])) for column in order]]
    rows += [["kW"] * 3] if form == "{}" else []
    rows += [list(map(spell, row)) for row in np.array([HEAT, COOL, WATER]).T[:, order].tolist()]
    end, gap = pick("", separator), pick("", " ")
    text = [(separator + gap).join(f"{quote}{cell}{quote}" for cell in row) + end for row in rows]
    text.insert(rng.integers(3, 8000), pick("", "  ", separator * 2))
    text = [*pick([], ["Büro, Haus 2", ""], [f"Exported{separator}2024-03-01", "", "Loads"]), *text]
    text += pick([], ["", ""], [separator.join(["Total", "1", "2"])])
    encoding = pick("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    load = read_load(write(pick("\n", "\r\n", "\r").join(text), encoding=encoding))
    assert_kw(load, heating=HEAT, cooling=COOL, hot_water=WATER)


@pytest.mark.parametrize("seed", range(20))
def test_a_damaged_file_is_refused_or_loses_only_the_damaged_hour(write, seed):
    rng = np.random.default_rng(seed)
    data = bytearray("\n".join(lines("Heating [kW];Cooling [kW]", HEAT, COOL, separator=";")).encode())
    data[rng.integers(26, len(data) if seed % 2 else 60)] = rng.choice(list(b'\0\n;,." -e#\xff\t'))
    try:
        load = read_load(write(bytes(data)))
    except InputError as error:
        assert error.field.startswith("load")
    else:
        assert np.sum(~np.isclose(load.heating_w, 1e3 * HEAT) | ~np.isclose(load.cooling_w, 1e3 * COOL)) <= 1


@pytest.mark.parametrize("spell", SPELLINGS)
@pytest.mark.parametrize("header", ["Load", ""])
def test_marks_in_a_single_column_are_not_separators(write, header, spell):
    assert_kw(read_load(write(lines(header, NET.tolist(), spell=spell)), **SIGNED), extraction=NET)


@pytest.mark.parametrize("header", ["Heating Cooling", "# heating   cooling", "Heating [kW]  Cooling [kW]"])
@pytest.mark.parametrize("spell", [str, grouped("", ",")])
def test_columns_set_apart_by_spaces(write, header, spell):
    path = write(lines(header, HEAT, COOL, separator="   ", spell=spell))
    assert_kw(read_load(path, unit="kW"), heating=HEAT, cooling=COOL)


def test_a_mark_that_may_group_thousands_is_asked_about(write):
    watts = np.round(10 * HEAT)
    path = write(
        lines("Heizung;Kühlung", watts, watts, separator=";", spell=lambda w: f"{w:,.0f}".replace(",", "."))
    )
    with pytest.raises(InputError, match="add decimal_mark"):
        read_load(path, unit="W")
    assert_kw(read_load(path, unit="W", decimal_mark=","), heating=watts / 1e3, cooling=watts / 1e3)


def test_one_decimal_or_two_columns_is_asked_about(write):
    path = write(lines("", np.round(HEAT, 1), spell=lambda kw: f"{kw:.1f}".replace(".", ",")))
    with pytest.raises(InputError, match="one number or two"):
        read_load(path, column=0, **SIGNED)
    assert_kw(read_load(path, decimal_mark=",", **SIGNED), extraction=np.round(HEAT, 1))


@pytest.mark.parametrize("line", [2, 500, 8761])
@pytest.mark.parametrize("cell", ["", "NaN", "inf", "#DIV/0!", "about 3", "1_0", "1,5", "1e999"])
def test_a_bad_cell_is_refused_by_its_line(write, line, cell):
    text = lines("Heating [kW],Cooling [kW]", HEAT, COOL)
    text[line - 1] = f"{cell},1.5"
    with pytest.raises(InputError, match=rf"line {line}\b"):
        read_load(write(text))


@pytest.mark.parametrize(
    ("header", "separator"),
    [
        ("Unit: kW\nHeating,Cooling", ","),
        ("Hourly loads in kW\n\nHeating;Cooling;", ";"),
        ("Heating,Cooling\nLoad,Load\n[kW],[kW]", ","),
        ("Heating（kW）\tCooling（kW）", "\t"),
        ("Space heating [kW]    Space cooling [kW]", "  "),
    ],
)
def test_headers_of_several_rows_or_words(write, header, separator):
    path = write(lines(header, HEAT, COOL, separator=separator))
    assert_kw(read_load(path), heating=HEAT, cooling=COOL)
    with pytest.raises(InputError, match="is W, but the file gives"):
        read_load(path, unit="W")


def test_one_column_with_a_separator_after_it(write):
    assert_kw(read_load(write([f"{line}," for line in lines("Heating [kW]", HEAT)])), heating=HEAT)


def test_an_unlabelled_total_is_left_out(write):
    assert_kw(read_load(write(lines("Load", [*NET, NET.sum()])), **SIGNED), extraction=NET)


@pytest.mark.parametrize(
    "values",
    [
        NET,
        NET.tolist(),
        NET[:, None],
        pd.Series(NET),
        pd.DataFrame(NET),
        pd.Series(NET, dtype="Float64"),
        pd.Series(NET, dtype=object),
    ],
)
def test_arrays_and_series(values):
    assert_kw(read_load(values, **SIGNED), extraction=NET)


@pytest.mark.parametrize(
    "values",
    [
        np.ma.masked_less(NET, 0),
        np.where(NET < 0, np.nan, NET),
        NET > 0,
        NET[None],
        [],
        5,
        [[1, 2], [3]],
        NET + 1j,
        pd.DataFrame(),
    ],
)
def test_what_is_not_a_series_of_numbers_is_refused(values):
    with pytest.raises(InputError, match=r"^load"):
        read_load(values, **SIGNED)


def test_a_workbook_with_a_title_dates_and_several_sheets(tmp_path):
    book = openpyxl.Workbook(write_only=True)
    book.create_sheet("About").append(["Project", 12])
    for title, scale in (("Today", 1), ("Planned", 2)):
        sheet = book.create_sheet(title)
        for row in (["Office"], [], [None, "Datum", "Heizung"], [None, None, "kW"]):
            sheet.append(row)
        for hour, kw in enumerate(HEAT.tolist()):
            sheet.append([None, datetime(2022, 7, 1) + timedelta(hours=hour), scale * kw])
    book.save(path := tmp_path / "loads.xlsx")
    load = read_load(path, sheet="planned")
    assert_kw(load, heating=2 * HEAT)
    assert (load.first_year, load.first_month) == (2022, 7)
    with pytest.raises(InputError, match='add sheet = "Today"'):
        read_load(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04 no", "xlsx"),
        (b"\x89PNG\0\0\0x", "not a text file"),
        (b"a,b\nc,d", "no rows of numbers"),
    ],
)
def test_other_files_are_refused(write, content, message):
    with pytest.raises(InputError, match=message):
        read_load(write(content))


def test_files_past_the_limits_are_refused(write, tmp_path):
    with (path := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(256_000_001)
    with pytest.raises(InputError, match="limit of 256 MB"):
        read_load(path)
    for text in ("1\n" * 4_000_001, ("1;" * 3_100 + "\n") * 10_000):
        with pytest.raises(InputError, match="limit of 4,000,000 rows or 30,000,000 cells"):
            read_load(write(text))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("sheet.xml", "")
        archive.getinfo("sheet.xml").file_size = 2 * 10**9
    with pytest.raises(InputError, match="unpacks to more"):
        read_load(path)


def test_a_plain_file_needs_no_heavy_library(write):
    script = "import boreplan, sys; boreplan.read_load(sys.argv[1]); print(*sys.modules)"
    path = write(lines("Heating [kW]", HEAT))
    modules = subprocess.run(
        [sys.executable, "-c", script, path], capture_output=True, text=True, check=True
    ).stdout
    assert not {"scipy", "pandas", "openpyxl", "ezdxf", "pyproj", "shapely"} & set(modules.split())


@pytest.mark.parametrize("above", [[], ["2024 office 1"], ["Last, Haus 2"], ["1 -1000"]])
def test_a_stated_decimal_comma_never_splits_a_number(write, above):
    kw = np.round(HEAT / 100, 1)
    path = write([*above, *(f"{value:.1f}".replace(".", ",") for value in kw)])
    assert_kw(read_load(path, decimal_mark=",", column=0, **SIGNED), extraction=kw)


def test_commas_cannot_be_both_separator_and_stated_decimal_mark(write):
    days = [f"day {hour // 24}" for hour in range(8760)]
    path = write(lines("", days, HEAT, spell=lambda cell: str(cell).replace(".", ",")))
    with pytest.raises(InputError, match="separated by commas"):
        read_load(path, decimal_mark=",", column=1, **SIGNED)
    whole = np.round(HEAT).astype(int)
    path = write(lines("Heating,Cooling,Day", whole, whole[::-1], days))
    assert_kw(read_load(path, decimal_mark=",", unit="kW"), heating=whole, cooling=whole[::-1])


@pytest.mark.parametrize("separator", ["    ", "\t", ";", ","])
def test_a_comment_mark_before_the_header_heads_no_column(write, separator):
    path = write(lines(separator.join(["#", "heating", "cooling"]), HEAT, COOL, separator=separator))
    assert_kw(read_load(path, unit="kW"), heating=HEAT, cooling=COOL)
    path = write(lines(separator.join(["#", "heating"]), range(8760), HEAT, separator=separator))
    assert_kw(read_load(path, unit="kW"), heating=HEAT)
