"""The streams of `Step`.

A worker boils the case down to a `FieldModel`, and is then free again. The steps are too small to be worth
a trip to a worker, so they run here, and an open stream holds no place in the queue.
"""

import asyncio
import pickle
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from time import monotonic
from typing import Any

import grpc
import numpy as np
from google.protobuf.message import DecodeError
from google.protobuf.unknown_fields import UnknownFieldSet
from grpc import StatusCode

from boreplan import InputError
from boreplan.stepping.stepper import Stepper
from boreplan.stepping.steps import DRIVES, STEPS_PER_MESSAGE, Steps, at_index, columns
from boreplan_proto.convert import to_message
from boreplan_proto.v1 import service_pb2 as pb
from boreplan_server.failures import Failure
from boreplan_server.limits import Limits
from boreplan_server.metrics import Metrics

_STEPS_PER_TURN = 100  # a millisecond or two, for which other calls wait


@dataclass
class _Watch:
    heard: float


class Streams:
    def __init__(self, limits: Limits, metrics: Metrics, stopping: asyncio.Event) -> None:
        self._limits, self._metrics, self._stopping = limits, metrics, stopping
        self._open = 0
        self._turn = asyncio.Lock()  # however many streams have long messages, one slice runs between calls

    async def serve(self, context: Any, build: Callable[[bytes], Awaitable[bytes]]) -> None:
        """`build` has a worker turn the first request into a pickled model."""
        if self._open >= self._limits.streams:
            reason = f"this server allows {self._limits.streams} open steppers (--max-streams); try later"
            raise Failure(StatusCode.RESOURCE_EXHAUSTED, reason)
        self._open += 1
        try:
            with self._metrics.streams.track_inprogress():
                await self._serve(context, build)
        finally:
            self._open -= 1

    async def _serve(self, context: Any, build: Callable[[bytes], Awaitable[bytes]]) -> None:
        async with self._watched():
            if (data := await context.read()) is grpc.aio.EOF:
                return
        stepper, first = Stepper(pickle.loads(await build(data))), True
        async with self._watched() as watch:
            while data is not grpc.aio.EOF:
                watch.heard = monotonic()
                await context.write(await self._answer(stepper, data, first, watch))
                data, first = await context.read(), False

    async def _answer(self, stepper: Stepper, data: bytes, first: bool, watch: _Watch) -> bytes:
        """A request that fails leaves the state as it was, and the stream open."""
        before = None
        try:
            request = _parsed(data, first)
            lists = request.seconds, request.extraction_w, request.inlet_c, request.flow_kg_s
            count, restores = max(map(len, lists)), request.HasField("state")
            if count > 1 or restores:
                before = stepper.save()
            if restores:
                stepper.restore(request.state)
            if count and not request.seconds:
                raise InputError("seconds", "is required")
            response = await self._many(stepper, lists, watch) if count > 1 else _one(stepper, *lists)
            self._metrics.steps.inc(count)
        except InputError as error:
            if before:
                stepper.restore(before)
            response = pb.StepResponse(failure=Failure.of(error).message())
        if first:
            response.field.CopyFrom(to_message(pb.SteppedField, stepper.field))
        response.state, response.now_s = stepper.save(), stepper.time_s
        return response.SerializeToString()

    async def _many(self, stepper: Stepper, drives: tuple[Any, ...], watch: _Watch) -> pb.StepResponse:
        lists = {name: values for name, values in zip(DRIVES, drives, strict=True) if values}
        for name, values in lists.items():
            if len(values) > STEPS_PER_MESSAGE:
                raise InputError(name, f"has {len(values):,} values; a message takes {STEPS_PER_MESSAGE:,}")
        given = columns(**{name: each[0] if len(each) == 1 else list(each) for name, each in lists.items()})
        parts = []
        for start in range(0, given["seconds"].size, _STEPS_PER_TURN):
            async with self._turn:
                await asyncio.sleep(0)
                part = {name: values[start : start + _STEPS_PER_TURN] for name, values in given.items()}
                try:
                    parts.append(stepper.steps(**part))
                except InputError as error:
                    raise at_index(error, start) from None
            watch.heard = monotonic()
        return to_message(pb.StepResponse, Steps(*np.hstack(parts))._asdict())

    @asynccontextmanager
    async def _watched(self) -> AsyncIterator[_Watch]:
        """Ends the stream if it is idle or the server stops. The caller has the state, and loses nothing."""
        watch, idle_s = _Watch(monotonic()), self._limits.stream_idle_seconds

        async def end(timeout: asyncio.Timeout) -> None:
            while not self._stopping.is_set() and (left_s := watch.heard + idle_s - monotonic()) > 0:
                with suppress(TimeoutError):
                    async with asyncio.timeout(left_s):
                        await self._stopping.wait()
            timeout.reschedule(0)

        try:
            async with asyncio.timeout(None) as timeout:
                watcher = asyncio.create_task(end(timeout))
                try:
                    yield watch
                finally:
                    watcher.cancel()
        except TimeoutError:
            cause = f"this stream was idle for {idle_s:g} s (--stream-idle-seconds)"
            cause = "this server is stopping" if self._stopping.is_set() else cause
            raise Failure(StatusCode.UNAVAILABLE, f"{cause}; open another, and send the last state") from None


def _parsed(data: bytes, first: bool) -> pb.StepRequest:
    try:
        request = pb.StepRequest.FromString(data)
    except DecodeError:
        raise InputError("", "the request is not a valid StepRequest") from None
    if len(unknown := UnknownFieldSet(request)):
        raise InputError("", f"field {unknown[0].field_number} of StepRequest is unknown to this server")
    if not first and (request.HasField("case") or request.HasField("length_m") or request.positions):
        raise InputError("case", "belongs in a stream's first request only, as do length_m and positions")
    return request


def _one(stepper: Stepper, seconds: Any, load_w: Any, inlet_c: Any, flow_kg_s: Any) -> pb.StepResponse:
    """Or none. This is the usual request, so it does without arrays."""
    if not seconds:
        return pb.StepResponse()
    try:
        step = stepper.step(
            seconds[0],
            extraction_w=load_w[0] if load_w else None,
            inlet_c=inlet_c[0] if inlet_c else None,
            flow_kg_s=flow_kg_s[0] if flow_kg_s else None,
        )
    except InputError as error:
        raise at_index(error, 0) from None
    response = pb.StepResponse()
    for name, value in zip(step._fields, step, strict=True):
        getattr(response, name).append(value)
    return response
