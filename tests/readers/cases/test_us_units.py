"""A case in US units against its SI twin, whose factors are those of NIST SP 811."""

import json
import re
from pathlib import Path

import pytest

import boreplan
from boreplan import InputError, load_case
from boreplan.case.us_units import us_keys
from boreplan.readers.cases.schema import case_schema

TWINS = {  # the US key and value, then the SI key and what multiplies the value
    "site": [("setback_ft", 5, "setback_m", 0.3048), ("min_spacing_ft", 15, "min_spacing_m", 0.3048)],
    "field": [
        ("min_length_ft", 100, "min_length_m", 0.3048),
        ("max_length_ft", 900, "max_length_m", 0.3048),
        ("price_per_ft", 20, "price_per_m", 3.280840),
    ],
    "ground": [
        ("conductivity_btu_hftf", 1.4, "conductivity_w_mk", 1.730735),
        ("heat_capacity_btu_ft3f", 35, "heat_capacity_j_m3k", 67066.11),
        ("temperature_f", 50, "temperature_c", 10 / 50),
        ("gradient_f_100ft", 1.2, "gradient_k_m", 0.01822689),
    ],
    "borehole": [
        ("diameter_in", 6, "diameter_m", 0.0254),
        ("effective_resistance_hftf_btu", 0.2, "effective_resistance_mk_w", 0.5777893),
    ],
    "fluid": [
        ("flow_per_borehole_gpm", 5, "flow_per_borehole_kg_s", 6.309020e-5 * 64 * 16.01846),
        ("density_lb_ft3", 64, "density_kg_m3", 16.01846),
        ("specific_heat_btu_lbf", 0.93, "specific_heat_j_kgk", 4186.8),
        ("viscosity_lb_fth", 9, "viscosity_pa_s", 4.133789e-4),
    ],
    "load": [("cooling_eer", 16, "cooling_cop", 0.2930711)],
    "limits": [
        ("min_f", 32, "min_c", 0),
        ("max_f", 86, "max_c", 30 / 86),
        ("max_boundary_change_f", 18, "max_boundary_change_k", 1 / 1.8),
    ],
}
MONTHS = [
    ("heating_kbtu", 4000, "heating_kwh", 0.2930711),
    ("peak_heating_btu_h", 30e3, "peak_heating_kw", 0.2930711e-3),
    ("cooling_ton_hours", 900, "cooling_kwh", 3.516853),
    ("peak_cooling_tons", 6, "peak_cooling_kw", 3.516853),
]


def document(in_us):
    def keys(rows):
        return dict((us, value) if in_us else (si, value * factor) for us, value, si, factor in rows)

    values = {name: keys(rows) for name, rows in TWINS.items()} | {"simulation": {"years": 2}}
    corners = [[0, 0], [90, 0], [90, 60], [0, 60]]
    values["site"] |= (
        {"boundary_ft": corners} if in_us else {"boundary": [[0.3048 * x, 0.3048 * y] for x, y in corners]}
    )
    values["field"] |= {"rows": 2, "columns": 2} | keys([("spacing_ft", 20, "spacing_m", 0.3048)])
    values["field"] |= {"origin_ft": [25, 25]} if in_us else {"origin": [7.62, 7.62]}
    monthly = {key: [value] * 12 for key, value in keys(MONTHS).items()}
    values["load"] |= {"side": "building", "heating_cop": 4, "monthly": monthly}
    return values


def assert_close(ours, theirs):
    if isinstance(ours, dict):
        for key in ours.keys() - {"account"}:
            assert_close(ours[key], theirs[key])
    elif isinstance(ours, tuple):
        for pair in zip(ours, theirs, strict=True):
            assert_close(*pair)
    else:
        assert ours == (pytest.approx(theirs, rel=1e-6) if isinstance(theirs, float) else theirs)


def test_a_case_in_us_units_equals_its_si_twin(write):
    us, si = (load_case(write(json.dumps(document(in_us)), "case.json")) for in_us in (True, False))
    assert_close(us.model_dump(), si.model_dump())
    ours, theirs = boreplan.design(us), boreplan.design(si)
    assert ours.binding and ours.length_m == pytest.approx(theirs.length_m, rel=1e-6)
    assert ours.warnings == theirs.warnings


def test_the_manuals_case_takes_gallons_of_water_at_68_f(write):
    manual = (Path(__file__).parents[3] / "docs/us-units.md").read_text(encoding="utf-8")
    case = load_case(write(re.search(r"```toml\n(.*?)```", manual, re.S)[1], "case.toml"))
    assert case.fluid.flow_per_borehole_kg_s == pytest.approx(5 * 6.309020e-5 * 998.2, rel=1e-4)
    assert "998.2 kg/m³" in case.account[0].reason and not boreplan.check(case).warnings


@pytest.mark.parametrize(
    ("section", "changes", "message"),
    [
        (
            "field",
            {"max_length_ft": 10000},
            "max_length_ft: should be less than or equal to 9842.52, got 10000",
        ),
        ("field", {"min_length_ft": 950}, "min_length_ft: is above max_length_ft (900)"),
        ("limits", {"min_f": 95}, "min_f: must be below max_f, but 95 is not below 86"),
        ("limits", {"min_f": "32"}, "min_f: expected a number, got '32'"),
        ("limits", {"min_c": 0}, "min_f: cannot go with min_c, which is the same quantity"),
        (
            "borehole",
            {"diameter_ft": 1},
            "diameter_ft: cannot go with diameter_in, which is the same quantity",
        ),
        (
            "site",
            {"exclusions_ft": ["a.dxf"]},
            "exclusions_ft: takes numbers only; a file goes under exclusions.",
        ),
        ("site", {"setbak_ft": 1}, "setbak_ft: unknown key; did you mean 'setback_ft'?"),
        ("fluid", {"density_lb_ft3": None}, "flow_per_borehole_gpm: needs the fluid's density"),
    ],
)
def test_errors_speak_of_keys_and_values_as_written(write, section, changes, message):
    values = document(True)
    values[section] |= changes
    with pytest.raises(InputError) as caught:
        load_case(write(json.dumps(values, indent=1), "case.json"))
    (error,) = caught.value.errors
    assert f"{error}.".startswith(f"{section}.{message}") and error.line > 1


def test_coordinates_are_never_taken_in_the_wrong_unit_unawares(write):
    values = document(True)
    values["site"]["boundary"] = values["site"].pop("boundary_ft")
    case = load_case(write(json.dumps(values), "case.json"))
    assert any("site.boundary: read in metres" in each for each in boreplan.check(case).warnings)
    values["site"]["unit"] = "ft"
    with pytest.raises(InputError, match=r"field\.origin_ft: cannot go with site\.unit"):
        load_case(write(json.dumps(values), "case.json"))


def test_no_us_key_has_two_meanings():
    for model in case_schema()["$defs"].values():
        names = [name for key in model["properties"] for name in (key, *us_keys(key))]
        assert len(names) == len(set(names))


@pytest.mark.parametrize("key", ["file", "exclusions", "positions"])
@pytest.mark.parametrize(
    ("header", "unit", "warned"), [("x,y", {}, 1), ("x [m],y [m]", {}, 0), ("x,y", {"unit": "m"}, 0)]
)
def test_a_file_without_a_unit_is_not_taken_for_metres_unawares(write, key, header, unit, warned):
    write([header, "2,2", "16,2", "16,16", "2,16"], "points.csv")
    values, file = document(True), {"file": "points.csv", **unit}
    values["field"] = {"min_length_ft": 100, "max_length_ft": 900}
    if key == "file":
        values["site"] = file
    else:
        values["field" if key == "positions" else "site"][key] = file
    warnings = boreplan.check(load_case(write(json.dumps(values), "case.json"))).warnings
    assert sum('"points.csv": read in metres' in each for each in warnings) == warned


def test_no_error_gives_a_us_key_its_si_value(write):
    values = document(True)
    values["load"] = {"yearly": {"cooling_ton_hours": 5000, "peak_cooling_tons": 0.1}}
    values["fluid"]["flow_per_borehole_gpm"] = [5]
    with pytest.raises(InputError) as caught:
        load_case(write(json.dumps(values), "case.json"))
    reasons = " ".join(each.reason for each in caught.value.errors)
    for words in ("cooling_ton_hours = 5,000:", "peak_cooling_tons = 0.1 is 0.3517 kW", "got [5]"):
        assert words in reasons
