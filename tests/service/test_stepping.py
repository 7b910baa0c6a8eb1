"""The stepper over loopback."""

import asyncio
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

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


def test_streams_are_guarded_and_bounded_and_outlive_their_server(client):
    flags = "--max-streams", 1, "--stream-idle-seconds", 1, "--queue-size", 0, "--max-boreholes", 20
    server, ours = Server(*flags, "--drain-seconds", 600, BOREPLAN_TOKEN="secret"), local(8e3)
    with server, server.client(token="secret") as own:
        with server.client() as stranger, pytest.raises(ServiceError, match="UNAUTHENTICATED"):
            stranger.stepper(CASE, 100)
        with pytest.raises(InputError, match="--max-boreholes"):
            own.stepper(CASE, 100, grid(5, 5))

        # With one worker and no queue, a design gets through while a stream is busy.
        with own.stepper(CASE, 100) as busy, ThreadPoolExecutor(1) as thread:
            design = thread.submit(own.design, small_case())
            while not design.done():
                busy.steps(np.ones(1000), extraction_w=1e3)
            assert design.result().status == "optimal"
            with pytest.raises(ServiceError, match=r"RESOURCE_EXHAUSTED.*--max-streams"):
                own.stepper(CASE, 100)
            assert server.metric("steps_total") == busy.time_s
        until(lambda: server.metric("requests_total", method="Step", code="OK"))

        asyncio.run(idles(server))
        with server.client(token="secret", timeout_s=2) as hasty, hasty.stepper(CASE, 100) as waiting:
            server.process.send_signal(signal.SIGSTOP)
            try:
                with pytest.raises(ServiceError, match="DEADLINE_EXCEEDED"):
                    waiting.step(3600, extraction_w=1)
            finally:
                server.process.send_signal(signal.SIGCONT)
        until(lambda: server.metric("open_streams") == 0)

        with own.stepper(CASE, 100) as field:
            field.step(3600, extraction_w=8e3)
            until(lambda: server.metric("open_streams") == 0)
            assert field.step(60, extraction_w=2e3) == ours.step(60, extraction_w=2e3)
            server.process.terminate()
            with pytest.raises(ServiceError, match="UNAVAILABLE"):  # a busy stream does not hold it up
                field.steps(np.ones(10**6), extraction_w=1e3)
            assert server.process.wait(30) == 0
    with client.stepper(CASE, 100) as elsewhere:
        elsewhere.restore(field.save())
        assert elsewhere.step(60, extraction_w=3e3) == ours.step(60, extraction_w=3e3)


async def idles(server):
    client = AsyncClient(server.address, token="secret", retries=0)
    async with client, await client.stepper(CASE, 100) as field:
        await field.step(3600, extraction_w=8e3)
        await asyncio.to_thread(until, lambda: server.metric("open_streams") == 0)
        with pytest.raises(ServiceError, match="was idle for 1 s") as caught:
            await field.step(3600, extraction_w=1)
        assert caught.value.code == grpc.StatusCode.UNAVAILABLE
        assert await field.step(60, extraction_w=1) == local(8e3).step(60, extraction_w=1)


def test_the_example_changes_one_line_to_run_on_a_server(server):
    text = (Path(__file__).parents[2] / "examples/heated_house.py").read_text(encoding="utf-8")
    here, there = {}, {}
    exec(text, here)
    exec(text.replace("boreplan  # or: ", "").replace("127.0.0.1:50051", server.address), there)
    with there["ENGINE"]:
        assert there["run"](2) == here["run"](2)
    winter = here["run"](60)
    assert 0 < winter["From the heater, kWh"] < 0.2 * winter["Heat, kWh"]  # steps were taken back
    assert winter["Coldest inlet, °C"] >= -3 and winter["Coldest room, °C"] > 19
    # What the house loses through its walls at 20 °C, less its gains.
    needed_w = np.mean([280 * (20 - here["outdoor_c"](3600 * hour)) - 500 for hour in range(1440)])
    assert winter["Heat, kWh"] == pytest.approx(1.44 * needed_w, rel=0.02)
