"""Callers that never send, or never read."""

import queue
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import grpc
import pytest
from grpc import StatusCode

from boreplan_client import ServiceError
from boreplan_proto.convert import to_message
from boreplan_proto.v1 import service_pb2 as pb
from samples import small_case
from service.running import Server, until


@pytest.fixture
def server(narrow_server):
    return narrow_server


@pytest.fixture
def opened():
    """Starts a call that sends these requests, and then neither sends nor reads."""
    with ExitStack() as stack:

        def start(server, method, *requests):
            # Without probing for a larger window, unread answers soon block the server's writes.
            channel = stack.enter_context(
                grpc.insecure_channel(server.address, [("grpc.http2.bdp_probe", 0)])
            )
            outbox = queue.SimpleQueue()
            for request in requests:
                outbox.put(request.SerializeToString())
            stack.callback(outbox.put, None)
            return channel.stream_stream(f"/boreplan.v1.BoreplanService/{method}")(iter(outbox.get, None))

        yield start


@pytest.mark.parametrize("method", ["DesignBatch", "Design", "Simulate"])
def test_silent_calls_give_way_in_a_full_queue(server, opened, method):
    until(lambda: server.metric("active_requests") == 0)
    unread = to_message(pb.SimulateRequest, {"case": small_case({"simulation.years": 20}), "length_m": 90})
    calls = [opened(server, method, *[unread] * (method == "Simulate")) for _ in range(3)]
    until(lambda: server.metric("active_requests") == 3)
    until(lambda: server.metric("busy_workers") + server.metric("queued_jobs") == 0)
    with server.client(retries=0) as client:
        assert client.design(small_case()).status == "optimal"
    until(lambda: server.metric("requests_total", method=method, code="UNAVAILABLE") == 1)
    assert server.metric("active_requests") == 2  # the others may stay while there is room
    if method != "Simulate":
        assert [call.code() for call in until(lambda: [c for c in calls if c.done()])] == [
            StatusCode.UNAVAILABLE
        ]


def test_the_servers_own_time_limits_end_silence_also_after_an_answer_and_long_work(opened):
    with Server("--max-seconds", 2, "--drain-seconds", 0.1) as server, server.client(retries=0) as client:
        mute = opened(server, "DesignBatch")
        tired = opened(server, "DesignBatch", pb.DesignBatchRequest())
        assert pb.DesignBatchResponse.FromString(next(tired)).HasField("failure")
        until(lambda: mute.done() and tired.done())
        assert {mute.code(), tired.code()} == {StatusCode.DEADLINE_EXCEEDED}
        assert "--max-seconds" in mute.details()
        assert server.metric("active_requests") == 0

        (worker,) = server.workers()
        worker.suspend()  # stands for a long solve
        with pytest.raises(ServiceError, match=r"DEADLINE_EXCEEDED.*--max-seconds"):
            client.design(small_case())
        until(lambda: not worker.is_running())
        server.workers()[0].suspend()
        with ThreadPoolExecutor() as threads:
            cut_off = threads.submit(client.design, small_case())
            until(lambda: server.metric("busy_workers") == 1)
            server.process.terminate()
            assert cut_off.exception().code == StatusCode.UNAVAILABLE
        assert server.process.wait(20) == 0
