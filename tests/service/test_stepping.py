"""The stepper over loopback."""

import asyncio
import signal
from concurrent.futures import ThreadPoolExecutor

import grpc
import numpy as np
import pytest

import boreplan
from boreplan import BoreplanError, InputError
from boreplan_client import AsyncClient, ServiceError
from boreplan_proto.convert import to_message
from boreplan_proto.v1 import service_pb2 as pb
from boreplan_proto.v1.service_pb2_grpc import BoreplanServiceStub
from samples import grid, small_case
from service.running import Server, until
from stepped import BAD_STEPS, blocks_w, neighbour, uneven, worst_k

CASE = small_case({"load.extraction_w": blocks_w(), "simulation.years": 20, "neighbours": [neighbour(8, 3)]})
DRIVE = {"inlet_c": [2, 25, 25, 3], "flow_kg_s": [2, 0.3, 0, 2]}


def local(*loads_w):
    field = boreplan.stepper(CASE, 100)
    field.steps(3600, extraction_w=loads_w)
    return field


def test_steps_follow_simulate_and_are_the_librarys(client):
    simulated, ours = boreplan.simulate(CASE, 100), local()
    seconds, load_w, which, hours = uneven(simulated.extraction_w)
    with client.stepper(CASE, 100) as field:
        start = field.save()
        assert (field.field, start) == (ours.field, ours.save())
        assert worst_k(field.steps(seconds, extraction_w=load_w), simulated, which, hours) < 0.02
        assert field.time_s == 20 * 365 * 86400
        field.restore(start)
        by_inlet = field.steps(3600, inlet_c=simulated.inlet_c[:2000], flow_kg_s=2.1)
        assert worst_k(by_inlet, simulated, hours=slice(2000)) < 0.02
        ours.restore(field.save())
        assert field.step(1, extraction_w=5e3) == ours.step(1, extraction_w=5e3)
        assert np.array_equal(field.steps(60, **DRIVE), ours.steps(60, **DRIVE))
        assert field.steps([], extraction_w=1).wall_c.size == 0
    assert field.save() == ours.save()
    with pytest.raises(BoreplanError, match="is closed"):
        field.step(1, extraction_w=0)


def test_errors_are_the_librarys_and_change_nothing(client, monkeypatch):
    with pytest.raises(InputError, match="length_m: should be a number from 1"):
        client.stepper(CASE, 0)
    monkeypatch.setattr("boreplan_client.stepping.STEPS_PER_MESSAGE", 150)
    other = boreplan.stepper(CASE, 100, grid(2, 2)).save()
    with client.stepper(CASE, 100) as field:
        field.step(3600, extraction_w=8e3)
        for seconds, drive, message in BAD_STEPS:
            with pytest.raises(InputError, match=f"^{message}"):
                field.step(seconds, **drive)
        for state, message in [(other, "another field"), (field.save()[:-1], "damaged"), (b"", "not a")]:
            with pytest.raises(InputError, match=f"^state: .*{message}"):
                field.restore(state)
        with pytest.raises(InputError, match=r"^seconds\[420\]: should be above 0"):
            field.steps([60] * 420 + [0], extraction_w=1e3)
        assert field.step(60, extraction_w=1e3) == local(8e3).step(60, extraction_w=1e3)


def test_a_caller_with_the_contract_alone(server):
    ours = local()
    start = ours.save()
    requests = [
        to_message(pb.StepRequest, {"case": CASE, "length_m": 100, "seconds": [60], **DRIVE}),
        pb.StepRequest(state=start, seconds=[60] * 150 + [-1], extraction_w=[0]),
        pb.StepRequest(state=start, seconds=[0], extraction_w=[0]),
        pb.StepRequest(extraction_w=[1, 2]),
        pb.StepRequest(seconds=[1] * 40_001, extraction_w=[0]),
        pb.StepRequest(length_m=50),
        pb.StepRequest.FromString(b"\x98\x06\x01"),
        pb.StepRequest(),
    ]
    with server.channel() as channel:
        first, *refused, last = BoreplanServiceStub(channel).Step(iter(requests), timeout=60)
    assert list(first.outlet_c) == ours.steps(60, **DRIVE).outlet_c.tolist()
    assert (first.field.length_m, first.now_s) == (100, 240)
    fields = ["seconds[150]", "seconds[0]", "seconds", "seconds", "case", ""]
    assert [(each.failure.code, each.failure.field) for each in refused] == [(3, name) for name in fields]
    assert {each.state for each in (first, *refused, last)} == {ours.save()}


def test_the_asynchronous_stepper_is_the_same_and_may_be_cancelled(server):
    async def run():
        ours = local()
        async with AsyncClient(server.address) as client, client.stepper(CASE, 100) as field:
            both = await asyncio.gather(field.step(60, extraction_w=3e3), field.steps(60, **DRIVE))
            assert both[0] == ours.step(60, extraction_w=3e3)
            assert np.array_equal(both[1], ours.steps(60, **DRIVE))
            with pytest.raises(InputError, match=r"^flow_kg_s: should be from 0"):
                await field.step(60, inlet_c=3, flow_kg_s=-1)
            with pytest.raises(TimeoutError):
                await asyncio.wait_for(field.steps(np.ones(10**6), extraction_w=3e3), 0.1)
            assert await field.step(60, extraction_w=1e3) == ours.step(60, extraction_w=1e3)
            await field.restore(local(1, 2).save())
            assert (field.time_s, await field.save()) == (7200, local(1, 2).save())

    asyncio.run(run())
    until(lambda: server.metric("open_streams") == 0)


def test_streams_are_guarded_and_bounded_and_outlive_their_server():
    flags = "--max-streams", 2, "--queue-size", 0, "--max-boreholes", 20, "--drain-seconds", 600
    server, ours = Server(*flags, BOREPLAN_TOKEN="secret"), local(8e3)
    with server, server.client(token="secret", timeout_s=20, retries=100) as client:
        with server.client() as stranger, pytest.raises(ServiceError, match="UNAUTHENTICATED"):
            stranger.stepper(CASE, 100)
        with pytest.raises(InputError, match="--max-boreholes"):
            client.stepper(CASE, 100, grid(5, 5))
        field, busy = client.stepper(CASE, 100), client.stepper(CASE, 100)
        with pytest.raises(ServiceError, match=r"RESOURCE_EXHAUSTED.*--max-streams"):
            client.stepper(CASE, 100)
        field.step(3600, extraction_w=8e3)
        assert (server.metric("open_streams"), server.metric("steps_total")) == (2, 1)

        # With one worker and no queue, a design gets through while both streams are open and one is busy.
        with ThreadPoolExecutor(1) as thread:
            long = thread.submit(busy.steps, np.ones(30_000), extraction_w=1e3)
            assert client.design(small_case()).status == "optimal"
            assert long.result().time_s[-1] == 30_000
        busy.close()
        until(lambda: server.metric("requests_total", method="Step", code="OK") == 1)

        with server.client(token="secret", timeout_s=2) as hasty, hasty.stepper(CASE, 100) as waiting:
            server.process.send_signal(signal.SIGSTOP)
            try:
                with pytest.raises(ServiceError, match="DEADLINE_EXCEEDED"):
                    waiting.step(3600, extraction_w=1)
            finally:
                server.process.send_signal(signal.SIGCONT)
            assert waiting.time_s == 0

        server.process.terminate()
        assert server.process.wait(30) == 0  # an open stream does not hold it up
        with Server("--port", server.port, "--stream-idle-seconds", 0.3) as second:
            assert field.step(60, extraction_w=2e3) == ours.step(60, extraction_w=2e3)
            (idle,) = until(lambda: second.events("request", method="Step", code="UNAVAILABLE"))
            assert "--stream-idle-seconds" in idle["reason"]
            assert field.step(60, extraction_w=3e3) == ours.step(60, extraction_w=3e3)
            asyncio.run(idles(second))
            field.close()


async def idles(server):
    async with AsyncClient(server.address, retries=0) as client, await client.stepper(CASE, 100) as field:
        await field.step(3600, extraction_w=8e3)
        await asyncio.sleep(1)
        with pytest.raises(ServiceError, match="was idle") as caught:
            await field.step(3600, extraction_w=1)
        assert caught.value.code == grpc.StatusCode.UNAVAILABLE
        assert await field.step(60, extraction_w=1) == local(8e3).step(60, extraction_w=1)
