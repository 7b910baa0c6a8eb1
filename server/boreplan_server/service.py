"""The RPCs: admit a call, measure it, have a worker answer, and record how it ended.

Messages pass through as bytes, which keeps this one thread free for health checks.
"""

import asyncio
import gc
import logging
import re
import time
import uuid
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import grpc
from google.protobuf.message import DecodeError
from grpc import StatusCode

from boreplan import InputError
from boreplan_proto.v1 import service_pb2 as pb
from boreplan_server.access import Access
from boreplan_server.failures import Failure
from boreplan_server.jobs import Job
from boreplan_server.limits import Limits
from boreplan_server.logs import log
from boreplan_server.metrics import Metrics
from boreplan_server.places import Place, Places
from boreplan_server.pool import Pool
from boreplan_server.streams import Streams

SERVICE = pb.DESCRIPTOR.services_by_name["BoreplanService"]
BAD_TOKEN = "the bearer token is missing or wrong"
STOPPING = "this server is stopping; try again"
_DEADLINE_SLACK_S = 0.1  # a client's clock starts first, so it hangs up just before our deadline


@dataclass(frozen=True)
class _Call:
    method: str
    context: Any
    place: Place
    request_id: str
    user_agent: str

    async def write(self, response: bytes) -> None:
        await self.context.write(response)
        self.place.heard()


class Service:
    def __init__(self, pool: Pool, queue_size: int, access: Access, limits: Limits, metrics: Metrics) -> None:
        self.pool, self.access, self.limits, self.metrics = pool, access, limits, metrics
        self.places = Places(pool.size + queue_size, limits.seconds)
        self.stopping, self.drain_ended = asyncio.Event(), asyncio.Event()
        self._streams = Streams(limits, metrics, self.stopping)

    def handler(self) -> grpc.GenericRpcHandler:
        # All are streams to gRPC, which looks the same on the wire: a call can then be refused unread.
        methods = {
            name: grpc.stream_stream_rpc_method_handler(partial(self._handle, name))
            for name in SERVICE.methods_by_name
        }
        return grpc.method_handlers_generic_handler(SERVICE.full_name, methods)

    async def _handle(self, method: str, _: Any, context: Any) -> None:
        started = time.monotonic()
        headers = dict(tuple(context.invocation_metadata() or ()))
        request_id = request_id_from(headers.get("x-request-id", ""))
        trailers: tuple[Any, ...] = (("x-request-id", request_id),)
        context.set_trailing_metadata(trailers)
        peer, failure = context.peer(), None
        try:
            self.admit(headers.get("authorization", ""))
            accepted = partial(self._accepted, method, context, request_id, headers.get("user-agent", ""))
            if method == "Step":
                await self._streams.serve(context, partial(self._field_model, accepted))
            else:
                async with accepted() as call:
                    await (self._batch(call) if method == "DesignBatch" else self._one(call))
        except (asyncio.CancelledError, grpc.aio.BaseError) as error:
            left_s = context.time_remaining()
            late = left_s is not None and left_s < _DEADLINE_SLACK_S
            failure = Failure(StatusCode.DEADLINE_EXCEEDED if late else StatusCode.CANCELLED, "")
            if isinstance(error, asyncio.CancelledError):
                raise
        except Exception as error:
            failure = Failure.of(error)
            context.set_code(failure.code)
            context.set_details(str(failure))
            context.set_trailing_metadata((*trailers, failure.trailer()))
        finally:
            self.record(method, failure, started, request_id=request_id, peer=peer)

    def record(self, method: str, failure: Failure | None, started: float, **fields: Any) -> None:
        seconds = time.monotonic() - started
        code = _record("request", failure, method=method, **fields, seconds=round(seconds, 4))
        self.metrics.requests.labels(method, code).inc()
        self.metrics.seconds.labels(method).observe(seconds)

    def admit(self, authorization: str) -> None:
        if not self.access.admits(authorization):
            raise Failure(StatusCode.UNAUTHENTICATED, BAD_TOKEN)
        if self.stopping.is_set():
            raise Failure(StatusCode.UNAVAILABLE, STOPPING)

    @asynccontextmanager
    async def in_time(self) -> AsyncIterator[None]:
        try:
            async with asyncio.timeout(self.limits.seconds):
                yield
        except TimeoutError:
            reason = f"this server allows {self.limits.seconds:g} s (--max-seconds)"
            raise Failure(StatusCode.DEADLINE_EXCEEDED, reason) from None

    async def _answer(self, call: _Call, request: bytes, report: Callable[[bytes], None]) -> list[bytes]:
        try:
            self.limits.enforce(getattr(pb, f"{call.method}Request").FromString(request))
        except DecodeError:
            raise InputError("", f"the request is not a valid {call.method}Request") from None
        with call.place.working():
            return await self.pool.run(Job(call.method, request, call.user_agent), report)

    @asynccontextmanager
    async def _accepted(self, method: str, context: Any, request_id: str, agent: str) -> AsyncIterator[_Call]:
        async with self.places.taken() as place:
            with self.metrics.active.track_inprogress():
                yield _Call(method, context, place, request_id, agent)

    async def _field_model(self, accepted: Callable[[], Any], request: bytes) -> bytes:
        """A stream is a call like any other while its field is built, and only then."""
        async with accepted() as call, self.in_time():
            return (await self._answer(call, request, lambda _: None))[0]

    async def _one(self, call: _Call) -> None:
        async with self.in_time():
            if (request := await call.context.read()) is grpc.aio.EOF:
                raise Failure(
                    StatusCode.CANCELLED, "the caller left, or its message exceeds --max-message-mb"
                )
            steps: asyncio.Queue[bytes | None] = asyncio.Queue()
            work = asyncio.create_task(self._answer(call, request, steps.put_nowait))
            work.add_done_callback(lambda _: steps.put_nowait(None))
            try:
                while (step := await steps.get()) is not None:
                    await call.write(step)
                for response in await work:
                    await call.write(response)
            finally:
                work.cancel()

    async def _batch(self, call: _Call) -> None:
        """As many lanes as workers each take a case and answer it, so other callers get their turns."""
        reading, writing = asyncio.Lock(), asyncio.Lock()
        taken, ended = 0, False

        async def lane() -> None:
            nonlocal taken, ended
            while True:
                async with reading:
                    if ended or (request := await self._next(call.context)) is None:
                        return
                    if ended := request is grpc.aio.EOF:
                        return
                    index, taken = taken, taken + 1
                response = await self._batch_case(call, index, request)
                async with writing, self.in_time():
                    await call.write(response)

        try:
            async with asyncio.TaskGroup() as lanes:
                for _ in range(self.pool.size):
                    lanes.create_task(lane())
        except ExceptionGroup as errors:
            raise errors.exceptions[0] from None
        if not ended:
            raise Failure(StatusCode.UNAVAILABLE, STOPPING)

    async def _next(self, context: Any) -> Any:
        """The stream's next request, its EOF, or None once the server is stopping."""
        if self.stopping.is_set():
            return None
        read, stop = asyncio.create_task(context.read()), asyncio.create_task(self.stopping.wait())
        try:
            await asyncio.wait([read, stop], return_when=asyncio.FIRST_COMPLETED)
            return read.result() if read.done() else None
        finally:
            read.cancel()
            stop.cancel()

    async def _batch_case(self, call: _Call, index: int, request: bytes) -> bytes:
        response, failure = b"", None
        try:
            async with self.in_time():
                (response,) = await self._answer(call, request, lambda _: None)
        except Exception as error:
            failure = Failure.of(error)
        self.metrics.batch_cases.labels(
            _record("batch case", failure, request_id=call.request_id, index=index)
        ).inc()
        # Serialised messages merge when joined.
        rest = pb.DesignBatchResponse(index=index, failure=failure.message() if failure else None)
        return response + rest.SerializeToString()


def request_id_from(offered: str) -> str:
    return offered if re.fullmatch(r"[\w.:/=+-]{1,128}", offered, re.ASCII) else uuid.uuid4().hex


def _record(event: str, failure: Failure | None, **fields: Any) -> str:
    """Logs an outcome and returns its code. The reason for bad input may quote the case, so stays out."""
    if failure is None:
        log(logging.INFO, event, code="OK", **fields)
        return "OK"
    # An error's traceback holds its request in a cycle, and Python collects by count of objects, not by size.
    asyncio.get_running_loop().call_soon(gc.collect)
    level = logging.ERROR if failure.code == StatusCode.INTERNAL else logging.WARNING
    reason = "" if failure.code == StatusCode.INVALID_ARGUMENT else failure.reason
    log(
        level,
        event,
        code=failure.code.name,
        **fields,
        field=failure.field,
        reason=reason,
        trace=failure.trace,
    )
    return failure.code.name
