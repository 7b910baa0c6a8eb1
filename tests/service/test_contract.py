"""The .proto against the library's classes, and the conversion between them."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Literal, Union, get_args, get_origin

import pytest
from google.protobuf.descriptor import FieldDescriptor

from boreplan import Case, Design, InputError, Layout, Progress, SimulationResult, Summary
from boreplan.case.frozen import Array, Frozen
from boreplan_proto.convert import enum_words, from_message, is_repeated, is_series, to_message
from boreplan_proto.v1 import case_pb2, result_pb2
from samples import grid, rectangle, seasonal_load_w, site_case, small_case

PROTO = Path(__file__).parents[2] / "proto"
SCALARS = {
    float: {FieldDescriptor.TYPE_DOUBLE},
    int: {FieldDescriptor.TYPE_INT32, FieldDescriptor.TYPE_UINT32},
    str: {FieldDescriptor.TYPE_STRING},
    bool: {FieldDescriptor.TYPE_BOOL},
}


def bare(annotation):
    """The type without constraints, and whether it may be None."""
    if get_origin(annotation) is Annotated:
        return bare(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        (kind,) = set(get_args(annotation)) - {NoneType}
        return bare(kind)[0], True
    return annotation, False


def listed(kind):
    return get_origin(kind) is tuple and get_args(kind)[-1] is ...


def assert_mirrors(model, message):
    is_input = message.file is case_pb2.DESCRIPTOR
    assert set(model.model_fields) == set(message.fields_by_name), f"edit {message.file.name}: {message.name}"
    for name, key in model.model_fields.items():
        field = message.fields_by_name[name]
        kind, nullable = bare(key.annotation)
        if kind == Array:
            assert is_series(field), field.full_name
            continue
        assert is_repeated(field) == listed(kind), field.full_name
        if listed(kind):
            kind, _ = bare(get_args(kind)[0])
        elif not (field.enum_type or field.message_type):
            # Without `optional`, an unset input would read as 0; with it, a result's default would be lost.
            assert field.has_presence == (is_input or nullable), field.full_name
        elif field.enum_type and not is_input:
            assert key.is_required() or key.default is None, field.full_name
        assert_same_type(kind, field)


def assert_same_type(kind, field):
    if get_origin(kind) is Literal and isinstance(get_args(kind)[0], str):
        assert set(get_args(kind)) <= set(enum_words(field.enum_type).values()), field.full_name
    elif get_origin(kind) is Literal:
        assert field.type in SCALARS[int], field.full_name
    elif get_origin(kind) is tuple:
        assert field.message_type.name == ("Ring" if listed(kind) else "Point"), field.full_name
    elif issubclass(kind, Frozen):
        assert_mirrors(kind, field.message_type)
    else:
        assert field.type in SCALARS[kind], field.full_name


@pytest.mark.parametrize("model", [Case, Design, SimulationResult, Layout, Summary, Progress])
def test_every_field_has_a_counterpart_of_its_name_and_type(model):
    module = case_pb2 if model is Case else result_pb2
    assert_mirrors(model, getattr(module, model.__name__).DESCRIPTOR)


def test_a_field_without_a_counterpart_is_noticed():
    class Later(Progress):
        percent: float = 0

    with pytest.raises(AssertionError, match=r"result\.proto: Progress"):
        assert_mirrors(Later, result_pb2.Progress.DESCRIPTOR)


@pytest.mark.parametrize("module", [case_pb2, result_pb2])
def test_enums_of_requests_take_the_case_files_words_and_keep_their_own_names(module):
    for name, enum in module.DESCRIPTOR.enum_types_by_name.items():
        prefix = re.sub(r"(?<=.)(?=[A-Z])", "_", name).upper()
        words = enum_words(enum)
        names = {f"{prefix}_{word.upper()}": number for number, word in {0: "unspecified", **words}.items()}
        assert [getattr(module, name).Name(number) for number in names.values()] == list(names)
        if module is case_pb2 and name not in ("Placement", "LoadSide"):
            names |= {word: number for number, word in words.items()}
        assert [(value.name, value.number) for value in enum.values] == list(names.items())


def over_the_wire(case):
    message = case_pb2.Case.FromString(to_message(case_pb2.Case, case).SerializeToString())
    return Case(**from_message(message, strict=True))


MONTHLY = {"heating_kwh": [900] * 12, "peak_heating_kw": [0, 8] * 6, "peak_heating_hours": 4}
BUILDING = {"heating_w": abs(seasonal_load_w()), "side": "building", "heating_cop": 4, "first_year": 2024}


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"site.min_spacing_m": 0, "ground.temperature_c": 0, "limits.min_wall_c": 0, "field.seed": 2**32 - 1},
        {"site.boundary": [rectangle(9, 9), rectangle(5, 5, 20)], "site.exclusions": [rectangle(1, 1)]},
        {"site.unit": "us_ft", "site.notes": ["Größe", ""], "field.count": None, "field.placement": "grid"},
        {"limits.points": [{"position": (0, 0), "max_change_k": 1}], "limits.applies_to": "inlet"},
        {"load": {"monthly": MONTHLY}, "simulation.boundary_condition": "uniform_wall_temperature"},
        {"neighbours": [{"positions": grid(2, 1), "length_m": 80, "load": BUILDING}]},
        {"fluid": {"name": "ethanol", "concentration_percent": 0, "total_flow_kg_s": 2}},
    ],
)
def test_a_case_survives_the_wire_exactly(changes):
    case = site_case(rectangle(30, 20), 5, changes)
    assert over_the_wire(case) == case


def test_series_are_what_protobuf_itself_would_write():
    hours = seasonal_load_w()
    assert to_message(case_pb2.Load, {"hot_water_w": hours[::-1]}) == case_pb2.Load(
        hot_water_w=hours[::-1].tolist()
    )


def test_defaults_are_left_unsaid_and_zeros_are_not():
    site = to_message(case_pb2.Case, site_case(rectangle(9, 9), 2, {"site.min_spacing_m": 0})).site
    assert [field.name for field, _ in site.ListFields()] == ["boundary", "min_spacing_m"]


def test_a_note_about_an_undecodable_file_name_is_sent_readably():
    assert over_the_wire(small_case({"load.notes": ["b\udcfcro.csv"]})).load.notes == ("b\\udcfcro.csv",)


def test_a_field_of_a_later_contract_is_refused_in_a_case_and_skipped_in_a_result():
    later = b"\x98\x06\x01"  # field 99
    message = to_message(case_pb2.Case, small_case())
    message.field.positions[2].MergeFromString(later)
    with pytest.raises(InputError, match=r"^field\.positions\[2\]: field 99 of Point is unknown"):
        from_message(message, strict=True)
    assert from_message(result_pb2.SiteSummary.FromString(later)) == {"area_m2": 0, "parts": 0}


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("double x = 1;", "float x = 1;", "changed type"),
        ("  // Northing or latitude.\n", "", "comment"),
        ("double y = 2;", "double y = 2;\n  // Height.\n  double z = 3;", "not current"),
    ],
)
def test_the_contract_check_can_fail(tmp_path, old, new, complaint):
    copy = shutil.copytree(PROTO, tmp_path / "proto")
    contract = copy / "boreplan_proto/v1/case.proto"
    contract.write_text(contract.read_text().replace(old, new))
    done = subprocess.run([sys.executable, copy / "generate.py", "--check"], capture_output=True, text=True)
    assert done.returncode and complaint in done.stdout + done.stderr
