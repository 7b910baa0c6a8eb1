"""Synthetic columns in kW, and what the tests of the load readers do with them."""

import re
import tomllib

import numpy as np
import pandas as pd

from boreplan import InputError, read_load

# Noise, which shows any row out of place.
_RNG = np.random.default_rng(5)
HEAT, COOL, WATER = np.round(_RNG.uniform(0, 2500, (3, 8760)) * (_RNG.random((3, 8760)) < 0.8), 2)
NET = np.round(HEAT - COOL, 2)
SIGNED = {"unit": "kW", "positive": "extraction"}


def lines(header, *columns, separator=",", spell=str):
    return [*filter(None, [header]), *(separator.join(map(spell, row)) for row in zip(*columns, strict=True))]


def assert_kw(load, **expected):
    series = {name: values for name, values in load if isinstance(values, np.ndarray)}
    assert series.keys() == {f"{name}_w" for name in expected}
    for name, kw in expected.items():
        np.testing.assert_allclose(series[f"{name}_w"], 1e3 * kw, rtol=1e-9, atol=1e-6)


# A northern year, with weather of its own in each column.
_HOURS = np.arange(8760)
_SEASON, _NOON = np.cos(2 * np.pi * (_HOURS - 360) / 8760), np.cos(2 * np.pi * (_HOURS - 12) / 24)
WINTER, OTHER_WINTER = np.round(np.maximum(10 * _SEASON + 3 - 2 * _NOON + _RNG.normal(0, 2, (2, 8760)), 0), 2)
SUMMER, OTHER_SUMMER = np.round(np.maximum(-8 * _SEASON - 1 + 2 * _NOON + _RNG.normal(0, 2, (2, 8760)), 0), 2)
TAPS = np.round(_RNG.uniform(0, 3, 8760) * (_HOURS % 24 > 6), 2)
SOLAR = np.round(np.maximum(_NOON, 0) * (8 - 4 * _SEASON), 2)
OUTDOORS = np.round(10 - 9 * _SEASON + _RNG.normal(0, 2, 8760), 3)


def read(columns, **keys):
    return read_load(pd.DataFrame(columns), **keys)


def refusal(columns, **keys):
    try:
        load = read(columns, **keys)
    except InputError as error:
        return str(error)
    raise AssertionError(f"was read: {load.notes}")


def warnings_of(load):
    notes = [note for note in load.notes if note.startswith("Warning: ")]
    return notes + [entry.warning for entry in load.account if entry.warning]


def proposals(message):
    """Each run of `key = value` in a message, as a case file would give it."""
    text = r'"(?:[^"\\]|\\.)*"'
    pair = rf"\b\w+ = (?:\[(?:{text}|[\d, ])*\]|{text}|\d+)"
    return [
        tomllib.loads("\n".join(re.findall(pair, run)))
        for run in re.findall(rf"{pair}(?:(?:, | and add ){pair})*", message)
    ]
