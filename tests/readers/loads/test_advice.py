"""Keys that the other messages propose, followed to the true load."""

import numpy as np
import pytest

from boreplan import InputError, read_load
from load_tables import SUMMER, WINTER, assert_kw, lines, proposals, read, refusal


def followed(path, choice, **keys):
    with pytest.raises(InputError) as refused:
        read_load(path, **keys)
    return read_load(path, **keys | proposals(str(refused.value))[choice])


def test_unit(write):
    assert_kw(followed(write(lines("Heating", WINTER)), 0), heating=WINTER)


def test_positive(write):
    path = write(lines("Load [kW]", SUMMER - WINTER))
    assert_kw(followed(path, 1), extraction=WINTER - SUMMER)


def test_decimal_mark(write):
    kw = np.round(WINTER, 1)
    path = write([f"{value:.1f}".replace(".", ",") for value in kw])
    assert_kw(followed(path, 0, unit="kW", positive="extraction"), extraction=kw)


def test_step_minutes(write):
    assert_kw(followed(write(lines("Heating [kWh]", np.repeat(WINTER / 4, 4))), 0), heating=WINTER)


def test_columns_without_names_in_either_order(write):
    for columns in ((WINTER, SUMMER), (SUMMER, WINTER)):
        path = write(lines("", *columns, separator=";"))
        assert_kw(followed(path, 0, unit="kW"), heating=WINTER, cooling=SUMMER)


def test_lists_replace_positive():
    columns = {"a [kW]": SUMMER, "b [kW]": WINTER}
    message = refusal(columns, positive="extraction")
    assert "replace positive by" in message
    assert_kw(read(columns, **proposals(message)[0]), heating=WINTER, cooling=SUMMER)


def test_a_misspelt_name_is_never_matched_to_a_temperature():
    assert "did you mean" not in refusal({"Heating [°C]": SUMMER, "Q [kW]": WINTER}, column="Heating [kW]")
