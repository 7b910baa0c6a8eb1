"""Killed, cancelled, late, overloaded and stopped. A suspended worker stands for a long solve."""

import asyncio
import os
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from grpc import StatusCode
from grpc_health.v1 import health_pb2, health_pb2_grpc

from boreplan import SolverError
from boreplan_client import AsyncClient, Client, ServiceError
from processes import assert_ended
from samples import grid, rectangle, seasonal_load_w, site_case, small_case
from service.running import SERVE, Server, environment, until

LONG = site_case(
    rectangle(500, 500), 4000, {"field.placement": "optimized", "load.extraction_w": seasonal_load_w(15e6)}
)


@pytest.fixture
def server(narrow_server):
    return narrow_server


@pytest.fixture
def threads():
    with ThreadPoolExecutor(8) as pool:
        yield pool


def code_of(call):
    with pytest.raises(ServiceError) as raised:
        call()
    return raised.value.code


def assert_replaced(server, worker):
    until(lambda: not worker.is_running(), 10)
    with server.client() as client:
        assert client.design(small_case()).status == "optimal"
    assert server.workers() != [worker]


def test_numerical_threads_are_capped_whatever_the_environment_says(server, client):
    client.design(small_case())
    assert server.workers()[0].num_threads() == 1


def test_a_killed_worker_fails_its_one_request(server, client, threads):
    (worker,), begun = server.workers(), threading.Event()
    deaths = server.metric("worker_replacements_total", reason="died")
    doomed = threads.submit(client.design, LONG, progress=lambda _: begun.set())
    assert begun.wait(60)
    queued = threads.submit(client.design, small_case())
    until(lambda: server.metric("queued_jobs") == 1)
    worker.kill()
    assert code_of(doomed.result) == StatusCode.INTERNAL
    assert queued.result().status == "optimal"
    assert server.metric("worker_replacements_total", reason="died") == deaths + 1
    until(lambda: server.events("request", request_id=doomed.exception().request_id, level="error"))


def test_a_killed_worker_fails_one_case_of_a_batch(server, client, threads):
    (worker,) = server.workers()
    idle_s = worker.cpu_times().user
    batch = threads.submit(dict, client.design_batch([LONG, small_case()]))
    until(lambda: worker.cpu_times().user > idle_s + 0.1)
    worker.kill()
    assert batch.result()[0].code == StatusCode.INTERNAL
    assert batch.result()[1].status == "optimal"


def test_a_worker_killed_while_idle_fails_nothing(server):
    (worker,) = server.workers()
    worker.kill()
    with server.client(retries=0) as client:
        assert client.design(small_case()).status == "optimal"
    (worker,) = server.workers()
    worker.kill()
    until(lambda: not worker.is_running())
    assert server.workers() != [worker]  # without a request to prompt it


def test_a_cancelled_task_stops_the_work(server):
    (worker,) = server.workers()

    async def cancel():
        async with AsyncClient(server.address) as client:
            task = asyncio.create_task(client.design(LONG, progress=lambda _: task.cancel()))
            with pytest.raises(asyncio.CancelledError):
                await task
            await asyncio.to_thread(assert_replaced, server, worker)

    asyncio.run(cancel())
    assert server.events("request", method="DesignWithProgress", code="CANCELLED")


def test_an_error_in_the_progress_callback_stops_the_work(server, client):
    (worker,) = server.workers()
    with pytest.raises(ZeroDivisionError):
        client.design(LONG, progress=lambda _: 1 / 0)
    assert_replaced(server, worker)


def test_leaving_a_batch_stops_the_work(server, client):
    (worker,) = server.workers()
    batch = client.design_batch([small_case(), LONG])
    assert next(batch)[0] == 0
    until(lambda: server.metric("busy_workers") == 1)
    batch.close()
    assert_replaced(server, worker)


def test_an_expired_deadline_stops_the_work(server):
    (worker,) = server.workers()
    with server.client(timeout_s=0.5) as client:
        assert code_of(lambda: client.design(LONG)) == StatusCode.DEADLINE_EXCEEDED
        assert_replaced(server, worker)
    assert server.metric("requests_total", method="Design", code="DEADLINE_EXCEEDED") == 1


def test_overload_is_refused_and_a_call_that_gives_up_leaves_the_queue(server, client, threads):
    (worker,) = server.workers()
    worker.suspend()
    try:
        accepted = [threads.submit(client.design, small_case()) for _ in range(2)]
        until(lambda: server.metric("active_requests") == 2)
        with server.client(timeout_s=0.3) as impatient:
            assert code_of(lambda: impatient.design(small_case())) == StatusCode.DEADLINE_EXCEEDED
        until(lambda: server.metric("active_requests") == 2)
        accepted.append(threads.submit(client.design, small_case()))
        until(lambda: server.metric("queued_jobs") == 2)
        assert code_of(lambda: client.design(small_case())) == StatusCode.RESOURCE_EXHAUSTED
        assert server.health() == "SERVING"
    finally:
        worker.resume()
    assert {call.result().status for call in accepted} == {"optimal"}
    assert server.workers() == [worker]


def test_sigterm_drains_and_a_batch_resumes_on_the_next_server(threads):
    cases = [small_case({"limits.min_c": -index}) for index in range(5)]
    with Server() as first, first.client(retries=0) as client, first.client(retries=30) as patient:
        (worker,), family = first.workers(), first.family()
        worker.suspend()
        accepted = [threads.submit(client.design, case) for case in cases]
        batch = threads.submit(list, patient.design_batch(cases))
        until(lambda: first.metric("queued_jobs") == 5)
        with first.channel() as channel:
            watch = health_pb2_grpc.HealthStub(channel).Watch(health_pb2.HealthCheckRequest(), timeout=60)
            assert next(watch).status == health_pb2.HealthCheckResponse.SERVING
            os.killpg(first.process.pid, signal.SIGTERM)  # to the workers too, as systemd does
            assert next(watch).status == health_pb2.HealthCheckResponse.NOT_SERVING
            assert first.get("/healthz")[0] == 503
            assert code_of(lambda: client.check(cases[0])) == StatusCode.UNAVAILABLE
            worker.resume()
            assert first.process.wait(20) == 0
        designs = [call.result() for call in accepted]
        assert_ended(family)
        with Server("--port", first.port) as second:
            assert sorted(batch.result()) == list(enumerate(designs))
            assert second.metric("batch_cases_total") == 4
    assert first.events("stopped")


def test_a_case_over_the_memory_cap_fails_alone_and_nothing_outlives_a_killed_server(threads):
    cap_mb, load = 250, {"extraction_w": seasonal_load_w()}
    others = [{"positions": [position], "length_m": 90, "load": load} for position in grid(8, 8) + 50]
    large = small_case({"simulation.years": 80, "neighbours": others})
    with Server(BOREPLAN_MAX_MEMORY_MB=str(cap_mb)) as capped, capped.client(retries=0) as client:
        with pytest.raises(ServiceError, match=rf"RESOURCE_EXHAUSTED.* {cap_mb} MiB .*--max-memory-mb"):
            client.simulate(large, 100)
        assert capped.metric("worker_replacements_total", reason="memory") == 1
        assert client.design(small_case()).status == "optimal"

        (worker,), family = capped.workers(), capped.family()
        worker.suspend()  # as deaf as in C code that holds the GIL
        threads.submit(client.design, small_case())
        until(lambda: capped.metric("busy_workers") == 1)
        capped.process.kill()
        assert_ended(family)


def test_a_memory_cap_that_no_worker_fits_is_refused_at_the_start():
    command = [*SERVE, "--port", "0", "--workers", "1", "--max-memory-mb", "20"]
    done = subprocess.run(command, env=environment(), capture_output=True, text=True, timeout=120)
    assert done.returncode == 2
    assert "--max-memory-mb: is below the" in done.stderr


def test_a_replica_without_ipopt_says_so_and_shares_the_calls(server, tmp_path):
    (tmp_path / "cyipopt.py").write_text("raise ImportError('not installed')")
    with Server(PYTHONPATH=str(tmp_path)) as replica, replica.client() as client:
        with pytest.raises(SolverError, match="IPOPT"):
            client.design(small_case(), solver="ipopt")
        assert isinstance(dict(client.design_batch([small_case()], solver="ipopt"))[0], SolverError)
        with Client(f"ipv4:{server.address},{replica.address}") as both:
            assert {both.design(small_case()).solver for _ in range(6)} == {"ipopt", "slsqp"}
