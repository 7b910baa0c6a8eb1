"""A real scheduler and real workers, each a process of its own on loopback."""

import json
import os
import re
import socket
import subprocess
import sys
import time
from itertools import pairwise
from pathlib import Path

import psutil
import pytest

import boreplan
from boreplan import BoreplanError, InputError, run_batch, sweep
from boreplan.batch.job import Job, solve

distributed = pytest.importorskip("distributed")
dask = pytest.importorskip("dask")
LOOPBACK = ("--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard")


@pytest.fixture
def start(tmp_path):
    processes = []

    def start(*arguments, loopback=LOOPBACK, **variables):
        with (tmp_path / f"dask-{len(processes)}.log").open("w") as log:
            command = [sys.executable, "-m", "dask", *map(str, arguments), *loopback]
            environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(tmp_path)} | variables
            processes.append(subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=log, stderr=log))
        return processes[-1]

    yield start
    for process in processes:
        for child in psutil.Process(process.pid).children(recursive=True) if process.poll() is None else ():
            child.kill()
        process.kill()
        process.wait()


@pytest.fixture
def without_boreplan(tmp_path):
    (tmp_path / "bare").mkdir()
    (tmp_path / "bare" / "boreplan.py").write_text("raise ModuleNotFoundError('No module named boreplan')")
    return {"PYTHONPATH": str(tmp_path / "bare")}


@pytest.fixture
def scheduler(start, without_boreplan, tmp_path):
    file = tmp_path / "scheduler.json"
    process = start("scheduler", "--port", 0, "--scheduler-file", file, **without_boreplan)
    return address_in(file, process), process


def address_in(file, process):
    for _ in range(1200):
        try:
            return json.loads(file.read_text())["address"]
        except (FileNotFoundError, ValueError):
            assert process.poll() is None
            time.sleep(0.05)
    pytest.fail("the scheduler did not start")


def test_the_manuals_lines_listen_on_loopback_only(start, tmp_path):
    manual = (Path(__file__).parents[2] / "docs/batch.md").read_text("utf-8")
    lines = re.findall(r"^dask (.*) &$", manual, re.MULTILINE)
    for line in lines:  # or this test would open a port to the network
        assert "--host 127.0.0.1 " in line and "--dashboard-address 127.0.0.1:" in line
    file = tmp_path / "scheduler.json"
    scheduler = start(*lines[0].replace("8786", "0").split(), "--scheduler-file", file, loopback=())
    address = address_in(file, scheduler)
    worker = start(*lines[1].replace("tcp://127.0.0.1:8786", address).split(), loopback=())
    with distributed.Client(address, set_as_default=False) as watcher:
        watcher.wait_for_workers(2, timeout=100)
    for parent in (psutil.Process(scheduler.pid), psutil.Process(worker.pid)):
        sockets = [
            each for one in (parent, *parent.children(recursive=True)) for each in one.net_connections()
        ]
        assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


@pytest.mark.parametrize("count", [50, pytest.param(200, marks=pytest.mark.long)])
def test_all_cases_outlive_a_killed_worker_and_a_lost_scheduler_leaves_a_folder_to_resume(
    quick, start, scheduler, table, tmp_path, count
):
    address, process = scheduler
    workers = [start("worker", address, "--nthreads", threads, "--no-nanny") for threads in (1, 2)]
    with distributed.Client(address, set_as_default=False) as watcher:
        watcher.wait_for_workers(2, timeout=60)
        in_hand = []

        def kill_midway(done, _total):
            if done == count // 5:
                pids, processing = watcher.run(os.getpid), watcher.processing()
                busiest = max(processing, key=lambda worker: len(processing[worker]))
                next(worker for worker in workers if worker.pid == pids[busiest]).kill()
                in_hand.extend(processing[busiest])

        values = [1.5 + step / 100 for step in range(count)]
        variants = sweep(quick, {"ground.conductivity_w_mk": values})
        rows = run_batch(variants, tmp_path / "out", scheduler=address, progress=kill_midway)
        assert in_hand and len(watcher.nthreads()) == 1

    lines = table(tmp_path / "out")
    assert [float(line["ground.conductivity_w_mk"]) for line in lines] == values
    assert {line["status"] for line in lines} == {"optimal"}
    # Better ground needs less length, so no answer sits in another case's row.
    assert all(a > b for a, b in pairwise(float(line["length_m"]) for line in lines))
    for row in rows[:: count // 3]:
        assert row.design.length_m == pytest.approx(boreplan.design(quick.replace(row.changes)).length_m)
    assert len(list((tmp_path / "out" / "designs").iterdir())) == count

    variants = sweep(quick, {"ground.conductivity_w_mk": [1.5 + step / 100 for step in range(100)]})
    with (
        dask.config.set({"distributed.comm.timeouts.connect": "2s"}),
        pytest.raises(BoreplanError, match="lost the Dask scheduler"),
    ):
        run_batch(
            variants,
            tmp_path / "lost",
            scheduler=address,
            progress=lambda done, _: done == 2 and process.kill(),
        )
    statuses = [line["status"] for line in table(tmp_path / "lost")]
    assert set(statuses) == {"optimal", "pending"}
    assert statuses.count("optimal") == len(list((tmp_path / "lost" / "designs").iterdir()))


def test_a_worker_without_boreplan_is_named_and_lives_on(quick, start, scheduler, without_boreplan, tmp_path):
    worker = start("worker", scheduler[0], "--no-nanny", **without_boreplan)
    with pytest.raises(BoreplanError, match="install the same release on its workers"):
        run_batch(quick, tmp_path, scheduler=scheduler[0])
    assert worker.poll() is None


@pytest.fixture
def deaf_address():
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "200ms"}):
        deaf.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{deaf.getsockname()[1]}"


def test_a_scheduler_that_cannot_be_used_is_named(quick, deaf_address, tmp_path):
    with pytest.raises(BoreplanError, match=f"cannot reach a Dask scheduler at {deaf_address}"):
        run_batch(quick, tmp_path, scheduler=deaf_address)
    with pytest.raises(InputError, match="cannot use the address"):
        run_batch(quick, tmp_path, scheduler=f"http://{deaf_address}")
    with pytest.raises(InputError, match="cannot go with a scheduler"):
        run_batch(quick, tmp_path, scheduler=deaf_address, workers=2)


def test_without_dask_the_extra_is_named(quick, deaf_address, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(BoreplanError, match="extra 'cluster'"):
        run_batch(quick, tmp_path, scheduler=deaf_address)


def test_a_worker_of_another_release_gives_no_answer(quick):
    assert "not 0.0.1" in solve(Job("key", quick, "auto", version="0.0.1")).error
