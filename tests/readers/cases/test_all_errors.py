"""Every fault of a case at once, with its key and line."""

import json
import pickle
import tomllib

import pytest

from boreplan import InputError, load_case
from boreplan.readers.cases.lines import with_lines
from samples import small_case

FAULTY = """\
[field]  # [ground]
positions = [
  [0, 0],
  [5, "x"],
]
min_length_m = 300
max_length_m = 200
seed = -1
[ground]
layers = [{thickness_m = 5, material = "granit"},
          {thickness_m = -1, material = "marl"}]
temperatur_c = 10
[borehole]
effective_resistance_mk_w = 0.1
[fluid]
name = "ethanol"
[load]
file = "gone.csv"
heating_cop = 0.5
[[neighbours]]
positions = [[50, 0]]
length_m = 100
load.file = "gone.csv"
[[neighbours]]
positions = "gone.csv"
length_m = 0
[neighbours.load]
unti = "kW"
"""
FAULTS = {
    "field.positions[1][1]": 4,
    "field.min_length_m": 6,
    "field.seed": 8,
    "ground.layers[0].material": 10,
    "ground.layers[1].thickness_m": 11,
    "ground.temperatur_c": 12,
    "borehole.diameter_m": 13,
    "fluid": 15,
    "fluid.concentration_percent": 15,
    "load.file": 18,
    "load.heating_cop": 19,
    "neighbours[0].load.file": 23,
    "neighbours[1].positions": 25,
    "neighbours[1].length_m": 26,
    "neighbours[1].load.unti": 28,
    "limits": None,
}


def error_of(path):
    with pytest.raises(InputError) as caught:
        load_case(path)
    return caught.value


def test_each_fault_comes_once_with_its_line(write):
    error = pickle.loads(pickle.dumps(error_of(write(FAULTY, "case.toml"))))
    assert {each.field: each.line for each in error.errors} == FAULTS
    assert len(error.errors) == len(FAULTS)
    first = error.errors[0]
    assert (str(error), error.args, error.line) == (str(first), (first.field, first.reason), 18)


def test_json_has_lines_too(write):
    text = json.dumps(tomllib.loads(FAULTY), indent=1)
    lines = {each.field: each.line for each in error_of(write(text, "case.json")).errors}
    assert lines.keys() == FAULTS.keys()
    for key, words in {
        "field.seed": '"seed"',
        "fluid": '"fluid"',
        "neighbours[1].length_m": '_m": 0',
    }.items():
        assert words in text.splitlines()[lines[key] - 1]


def test_strings_and_comments_hide_no_key_and_make_none():
    text = 'a.notes = ["""\n[b]\nc = 1""", \'#]\']  # "\nd = 1979-05-27T07:32:00\n[ "b" ]\n\'c\' = 1.5e3\n'
    assert tomllib.loads(text)["b"] == {"c": 1500}
    assert [with_lines(InputError(key, ""), text).line for key in ("a.notes[1]", "d", "b.c")] == [3, 4, 6]


def test_a_syntax_error_has_its_line(write):
    assert error_of(write("[field]\ncount = = 3\n", "case.toml")).line == 2


def test_rules_between_sound_sections_are_tried_beside_a_faulty_one():
    with pytest.raises(InputError) as caught:
        small_case({"ground.temperature_c": 999, "limits.max_c": None, "pump": {}})
    assert [each.field for each in caught.value.errors] == ["ground.temperature_c", "limits.max_c", "pump"]


def test_a_flood_of_faults_is_cut_short():
    with pytest.raises(InputError) as caught:
        small_case({"field.positions": [("x", "y")] * 500})
    assert len(caught.value.errors) == 50
