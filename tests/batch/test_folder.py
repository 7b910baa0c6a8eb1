import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import boreplan
from boreplan import Case, Field, InputError, run_batch, sweep
from boreplan.batch.folder import design_file
from samples import seasonal_load_w

# Written by release 0.1.0, and never to be written again: users' folders look like it.
RELEASED = Path(__file__).parent / "folder_v1"


def test_a_folder_of_the_first_release_is_resumed(table, tmp_path):
    shutil.copytree(RELEASED, tmp_path, dirs_exist_ok=True)
    before = table(tmp_path)
    monthly = Case(**json.loads((tmp_path / "case.json").read_text()))
    hourly = monthly.replace({"load": {"extraction_w": 1000 * (np.arange(8760) % 24) - 9000}})
    rows = run_batch(
        sweep({"monthly": monthly, "hourly": hourly}, {"field.max_length_m": [40, 250]}), tmp_path
    )
    assert [row.reused for row in rows] == [True] * 4
    assert [{column: line[column] for column in before[0]} for line in table(tmp_path)] == before


def test_a_new_optional_key_leaves_fingerprints_alone(quick):
    class LaterField(Field):
        tilt_deg: float = 0
        headers: tuple[str, ...] = ()

    def later(**values):
        return quick.replace({"field": LaterField(**dict(quick.field), **values)})

    assert design_file(later(), "auto") == design_file(quick, "auto")
    assert design_file(later(tilt_deg=5), "auto") != design_file(quick, "auto")


def test_a_fingerprint_follows_the_values_and_nothing_else(quick):
    one_hour_more = seasonal_load_w() + (np.arange(8760) == 4000)
    different = [{}, {"load.extraction_w": one_hour_more}, {"field.positions.5.1": 6.001}, {"field.seed": 1}]
    files = [design_file(quick.replace(changes), "auto") for changes in different]
    assert len({*files, design_file(quick, "slsqp")}) == 5
    same = {"load.notes": ["moved.csv"], "ground.gradient_k_m": 0.0, "limits.min_c": -0.0}
    assert design_file(quick.replace(same), "auto") == files[0]


@pytest.mark.usefixtures("batch_in_process")
def test_only_changed_and_damaged_cases_are_redone(case_file, tmp_path):
    names = ("kept", "new_load", "new_limit", "torn", "emptied")
    cases, out = (
        [case_file(tmp_path / f"{name}.json", 15e3 + 1e3 * n) for n, name in enumerate(names)],
        tmp_path,
    )
    before = run_batch(cases, out, workers=1)

    np.savetxt(tmp_path / "new_load.csv", seasonal_load_w(30e3), fmt="%.1f")
    cases[2].write_text(cases[2].read_text().replace('"min_c": 0.0', '"min_c": 2.0'))
    for file in (out / before[3].design_file, out / "results.csv", out / "boreplan-batch.json"):
        file.write_bytes(file.read_bytes()[:12])
    (out / before[4].design_file).write_text("{}")
    after = run_batch(cases, out, workers=1)

    assert [row.reused for row in after] == [True, False, False, False, False]
    longer = [new.design.length_m - old.design.length_m for old, new in zip(before, after, strict=True)]
    assert min(longer[1:3]) > 1 and longer[0] == longer[3] == longer[4] == 0
    assert boreplan.load_design(out / before[1].design_file) == before[1].design
    assert all(row.reused for row in run_batch(cases, out))


@pytest.mark.usefixtures("batch_in_process")
def test_two_runs_share_a_folder(quick, table, tmp_path):
    studies = [sweep(quick, {"ground.temperature_c": range(start, start + 6)}) for start in (9, 12)]
    with ThreadPoolExecutor() as threads:
        runs = list(threads.map(lambda study: run_batch(study, tmp_path, workers=1), studies))
    assert [line["design_file"] for line in table(tmp_path)] in [[r.design_file for r in run] for run in runs]
    assert len(list((tmp_path / "designs").iterdir())) == 9
    assert all(row.reused and row.status == "optimal" for row in run_batch(studies[0] + studies[1], tmp_path))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("boreplan-batch.json", '{"format_version": 2}', "format version 2"),
        ("results.csv", "my,own,table", "not a batch's"),
        ("designs", "a file", "cannot be used"),
    ],
)
def test_a_folder_that_is_not_ours_is_left_alone(quick, tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=message):
        run_batch(quick, tmp_path)
    assert (tmp_path / name).read_text() == text


def test_text_in_the_table_is_never_a_formula(quick, table, tmp_path):
    names = ["=1+1", "+1", "-A1", "@SUM(A1)", "\t=1", "\r=1", "a;=1", 'Größe, "Süd"']
    run_batch(
        sweep(dict.fromkeys(names, quick), {"field.placement": ["=A1"], "limits.min_c": [-2]}), tmp_path
    )
    lines = table(tmp_path)
    assert [line["case"] for line in lines] == [
        *("'=1+1", "'+1", "'-A1", "'@SUM(A1)", "'=1", "'=1", "a;'=1"),
        'Größe, "Süd"',
    ]
    assert {(line["field.placement"], line["limits.min_c"]) for line in lines} == {("'=A1", "-2")}
