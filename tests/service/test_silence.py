"""Callers that never send, or never read."""

import queue
from contextlib import ExitStack

import grpc
import pytest
from grpc import StatusCode

from boreplan_proto.convert import to_message
from boreplan_proto.v1 import service_pb2 as pb
from samples import small_case
from service.running import Server, until


@pytest.fixture(scope="module")
def server():
    with Server("--queue-size", 2) as running:
        yield running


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


def test_silence_ends_at_the_time_limit_also_after_an_answer(opened):
    with Server("--max-seconds", 1) as server:
        mute = opened(server, "DesignBatch")
        tired = opened(server, "DesignBatch", pb.DesignBatchRequest())
        assert pb.DesignBatchResponse.FromString(next(tired)).HasField("failure")
        until(lambda: mute.done() and tired.done())
        assert {mute.code(), tired.code()} == {StatusCode.DEADLINE_EXCEEDED}
        assert "--max-seconds" in mute.details()
        assert server.metric("active_requests") == 0
