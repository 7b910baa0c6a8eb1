import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest

import boreplan
from boreplan import run_batch, sweep
from boreplan.batch import Variant
from processes import assert_ended


def workers_of(parent):
    found = []
    for child in parent.children():
        with suppress(psutil.Error):
            if "boreplan.batch.local" in " ".join(child.cmdline()):
                found.append(child)
    return found


def conductivities(case, count):
    return sweep(case, {"ground.conductivity_w_mk": [2 + step / 10 for step in range(count)]})


def test_each_case_has_one_row_and_the_librarys_answer(quick, case_file, table, tmp_path):
    north = case_file(tmp_path / "north" / "case.json", 15e3)
    south = case_file(tmp_path / "south" / "case.json", 25e3)
    crossing = {"site": {"boundary": [(0, 0), (50, 50), (50, 0), (0, 50)]}, "field.positions": None}
    cases = [
        north,
        south,
        tmp_path / "absent.toml",
        quick,
        quick,
        Variant("short", quick, {"field.max_length_m": 31}),
        Variant("negative", quick, {"ground.conductivity_w_mk": -1}),
        Variant("crossing", quick, crossing),
    ]
    seen, out = [], tmp_path / "out"
    rows = run_batch(cases, out, workers=2, progress=lambda *counts: seen.append(counts))

    statuses = ["optimal", "optimal", "invalid", "optimal", "optimal", "infeasible", "invalid", "invalid"]
    lines = table(out)
    assert [row.status for row in rows] == [line["status"] for line in lines] == statuses
    assert [line["case"] for line in lines[:5]] == [*map(str, cases[:3]), "case 4", "case 5"]
    for case, row, line in zip((north, south), rows, lines, strict=False):
        assert row.design.length_m == pytest.approx(boreplan.design(boreplan.load_case(case)).length_m)
        assert float(line["length_m"]) == row.design.length_m
        assert boreplan.load_design(out / line["design_file"]) == row.design
    assert rows[0].design.length_m < rows[3].design.length_m < rows[1].design.length_m
    assert "absent.toml" in lines[2]["error"]
    assert float(lines[5]["excess_k"]) > 0 and lines[5]["advice"]
    assert lines[6]["error"].startswith("ground.conductivity_w_mk")
    assert lines[7]["error"].startswith("site.boundary")
    assert len(list((out / "designs").iterdir())) == 4
    assert (seen[0], seen[-1]) == ((2, 8), (8, 8))
    assert not workers_of(psutil.Process())


def test_a_killed_worker_loses_no_case(quick, tmp_path):
    killed = []

    def kill_one(done, _total):
        if done == 2:
            (worker,) = workers_of(psutil.Process())
            assert worker.environ()["OPENBLAS_NUM_THREADS"] == "1"
            worker.kill()
            killed.append(worker)

    rows = run_batch(conductivities(quick, 5), tmp_path, workers=1, progress=kill_one)
    assert killed and [row.status for row in rows] == ["optimal"] * 5


@contextmanager
def killing_workers(count):
    """Kills the next workers as they start."""
    over = threading.Event()

    def kill():
        killed = set()
        while len(killed) < count and not over.wait(0.01):
            for worker in workers_of(psutil.Process()):
                worker.kill()
                killed.add(worker.pid)

    killer = threading.Thread(target=kill)
    killer.start()
    try:
        yield
    finally:
        over.set()
        killer.join()


def test_a_case_whose_workers_keep_dying_fails_alone_and_is_tried_again_later(quick, tmp_path, request):
    with killing_workers(2):
        first, second = run_batch(conductivities(quick, 2), tmp_path, workers=1)
    assert (first.status, second.status) == ("failed", "optimal")
    assert "worker died" in first.error
    request.getfixturevalue("batch_in_process")
    rows = run_batch(conductivities(quick, 2), tmp_path, workers=1)
    assert [(row.status, row.reused) for row in rows] == [("optimal", False), ("optimal", True)]


def test_an_interrupted_run_keeps_its_work_and_leaves_no_process(quick, table, tmp_path):
    def interrupt(done, _total):
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_batch(conductivities(quick, 6), tmp_path, workers=2, progress=interrupt)
    assert sorted(line["status"] for line in table(tmp_path)) == ["optimal"] * 2 + ["pending"] * 4
    assert not workers_of(psutil.Process())


@pytest.mark.usefixtures("batch_in_process")
def test_a_plain_script_runs_once_and_resumes_after_being_killed(quick, table, tmp_path):
    script = tmp_path / "study.py"
    script.write_text(
        f"""
import sys
sys.path.insert(0, {str(Path(__file__).parents[1])!r})
import boreplan, samples
with open("runs", "a") as runs:
    runs.write("x")
case = samples.small_case({{"simulation.years": 1}})
def wait(done, total):
    if done == 3:
        print(flush=True)
        input()
values = {{"ground.conductivity_w_mk": [2 + step / 10 for step in range(6)]}}
boreplan.run_batch(boreplan.sweep(case, values), "out", workers=2, progress=wait)
"""
    )
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, script], cwd=tmp_path, **pipes) as process:
        assert process.stdout.readline()
        orphans = workers_of(psutil.Process(process.pid))
        process.kill()
        assert process.stderr.read() == b""  # which ends only when the workers have ended too
    assert len(orphans) == 2
    assert (tmp_path / "runs").read_text() == "x"

    saved = {file: file.stat().st_ino for file in (tmp_path / "out" / "designs").iterdir()}
    rows = run_batch(conductivities(quick, 6), tmp_path / "out", workers=1)
    assert sum(row.reused for row in rows) == len(saved) == 3
    assert {file: file.stat().st_ino for file in saved} == saved
    assert [line["status"] for line in table(tmp_path / "out")] == ["optimal"] * 6


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a worker's own thread ends it")
@pytest.mark.parametrize("ending", [pytest.param("SIGTERM", marks=pytest.mark.long), "SIGKILL"])
def test_a_busy_worker_ends_with_the_command(case_file, tmp_path, ending):
    values = ",".join(str(2 + step / 100) for step in range(200))
    case, sweeping = case_file(tmp_path / "case.json"), f"--sweep=ground.conductivity_w_mk={values}"
    command = [
        sys.executable,
        "-m",
        "boreplan_cli",
        "batch",
        case,
        sweeping,
        "--workers=1",
        "--out",
        tmp_path / "out",
    ]
    with subprocess.Popen(command) as process:
        while not any(tmp_path.glob("out/designs/*.json")):
            assert process.poll() is None
            time.sleep(0.01)
        (worker,) = workers_of(psutil.Process(process.pid))
        worker.suspend()  # as deaf as in C code that holds the GIL
        process.send_signal(getattr(signal, ending))
    assert_ended([worker])


def test_off_linux_a_thread_ends_the_worker():
    script = "import sys; from boreplan.batch.lifeline import die_with; sys.platform = 'darwin'; die_with(0)"
    command = [sys.executable, "-c", f"{script}\nprint(flush=True)\nwhile True: pass"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline()
        worker = psutil.Process(process.pid)
        process.stdin.close()
        assert_ended([worker])
