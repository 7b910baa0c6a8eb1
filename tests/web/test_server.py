"""What the page's server refuses, and the choices that it offers."""

import json

import pytest

from boreplan import InputError
from boreplan_web import choices, documents
from browsing import CASE, LOAD


def read(server, document):
    return json.loads(server.call("POST", "/jobs/read", {"document": document})[1])


def test_the_case_of_the_command_line_comes_with_its_files(server):
    assert server.first == {"document": CASE, "name": "first"}
    assert read(server, CASE)["errors"] == []


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec_Fetch_Site": "cross-site"},
        {"Sec_Fetch_Site": "same-site", "Sec_Fetch_Mode": "navigate"},
    ],
)
def test_other_origins_are_refused(server, headers):
    for method, body in (("GET", None), ("PUT", {})):
        assert server.call(method, "/state", body)[0] == 200
        assert server.call(method, "/state", body, **headers)[0] == 403


def test_no_key_opens_a_file_that_was_not_handed_over(server, tmp_path):
    (path := tmp_path / "private.csv").write_text("x,y\n0,0\n40,0\n40,30\n")
    for name in (str(path), "../" * 12 + str(path), "../files/first.csv"):
        neighbour = {"positions": [[50, 50]], "length_m": 100, "load": {"file": name}}
        for change in (
            {"load": {"file": name}},
            {"load": {"yearly": {"heating_kwh": 9000, "peak_heating_kw": 5}, "weather_file": name}},
            {"site": {"file": name}},
            {"site": CASE["site"] | {"exclusions": [name]}},
            {"site": CASE["site"] | {"underground_exclusions": [{"file": name}]}},
            {"field": CASE["field"] | {"fixed_positions": name}},
            {"neighbours": [neighbour]},
            {"regeneration": {"load": {"file": name}}},
        ):
            (error,) = read(server, CASE | change)["errors"]
            assert "has not been handed to the page" in error["reason"], change


@pytest.mark.parametrize("name", ["..%2Fout.csv", "%2Ftmp%2Fout.png", "..%5Cout.csv", ".part"])
def test_a_file_name_is_never_a_path(server, name):
    for method, folder in (("PUT", "files"), ("GET", "pictures")):
        status, text = server.call(method, f"/{folder}/{name}", b"1")
        assert status == 400 and "not a plain file name" in text


def test_two_files_of_one_name_stay_two(tmp_path):
    for folder in ("ours", "theirs", "page"):
        (tmp_path / folder).mkdir()
    (tmp_path / "ours/load.csv").write_text(LOAD)
    (tmp_path / "theirs/load.csv").write_text("other")
    case = {"load": {"file": "ours/load.csv"}, "neighbours": [{"load": {"file": "theirs/load.csv"}}]}
    (tmp_path / "case.json").write_text(json.dumps(case))
    document = documents.with_its_files(tmp_path / "case.json", tmp_path / "page")
    names = document["load"]["file"], document["neighbours"][0]["load"]["file"]
    assert [(tmp_path / "page" / name).read_text() for name in names] == [LOAD, "other"]


def test_a_new_shapefile_does_not_inherit_the_old_ones_parts(tmp_path):
    for name, data in (("a.shp", b"1"), ("a.prj", b"1"), ("a.csv", b"1"), ("a.shp", b"1")):
        documents.put(tmp_path, name, data)
    assert list(documents.handed(tmp_path)) == ["a.csv", "a.prj", "a.shp"]
    documents.put(tmp_path, "a.shp", b"2")
    assert list(documents.handed(tmp_path)) == ["a.csv", "a.shp"]


def test_each_choice_for_a_doubtful_column_settles_it(server):
    rows = "".join(f"{5 + hour % 7},{1 + hour % 3}\n" for hour in range(8760))
    server.call("PUT", "/files/pool.csv", f"Heating [kW],Pool [kW]\n{rows}".encode())
    found = read(server, CASE | {"load": {"file": "pool.csv"}})
    assert [label for _, label in found["options"]["load.heating_columns"]] == ["Heating [kW]", "Pool [kW]"]
    offered = found["errors"][0]["choices"]
    assert offered
    for choice in offered:
        keys = {path.removeprefix("load."): value for path, value in choice["changes"].items()}
        assert read(server, CASE | {"load": {"file": "pool.csv"} | keys})["errors"] == []


def test_advice_for_one_exclusion_is_not_offered_for_the_site():
    error = InputError("site.exclusions", 'is far away; give it as { file = "a.dxf", unit = "cm" }')
    (found,) = choices.of_errors(error, {"site": {"exclusions": ["b.dxf", "a.dxf"]}})
    assert [each["changes"] for each in found["choices"]] == [
        {"site.exclusions.1": {"file": "a.dxf", "unit": "cm"}}
    ]
