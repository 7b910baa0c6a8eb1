"""`AsyncClient.stepper`."""

import asyncio
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import Any, Self

import grpc
from numpy.typing import ArrayLike

from boreplan import InputError
from boreplan.stepping.steps import Step, Steps
from boreplan_client import stepping
from boreplan_client.connection import Attempts


class AsyncStepper(stepping.Remote):
    """`RemoteStepper` with coroutines. A call that is cancelled leaves the state as it was."""

    def __init__(self, opening: Any, start: Callable[..., Any], attempts: Callable[[], Attempts]) -> None:
        super().__init__(opening)
        self._start, self._attempts = start, attempts
        self._stream: Any = None
        self._lock = asyncio.Lock()

    def __await__(self) -> Generator[Any, None, Self]:
        return self.__aenter__().__await__()

    async def __aenter__(self) -> Self:
        async with self._lock:
            await self._exchange(None)
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Frees the stream. `save` still works."""
        async with self._lock:
            stream, self._stream, self._closed = self._stream, None, True
            if stream is None:
                return
            try:
                with suppress(TimeoutError, grpc.RpcError):
                    async with asyncio.timeout(stepping.CLOSING_S):
                        await stream.done_writing()
                        await stream.code()
            finally:
                stream.cancel()

    async def save(self) -> bytes:
        """The state. It is held here, so this works when the server is gone."""
        async with self._lock:
            if not self._state:
                await self._exchange(None)
            return self._state

    async def restore(self, state: bytes) -> None:
        async with self._lock:
            await self._exchange(stepping.restoring(state))

    async def step(
        self,
        seconds: float,
        *,
        extraction_w: float | None = None,
        inlet_c: float | None = None,
        flow_kg_s: float | None = None,
    ) -> Step:
        """One step by load, by default at the case's flow; or by inlet temperature and the field's flow."""
        request = stepping.one_step(seconds, extraction_w, inlet_c, flow_kg_s)
        async with self._lock:
            try:
                return stepping.step_of(await self._exchange(request))
            except InputError as error:
                raise stepping.unindexed(error) from None

    async def steps(
        self,
        seconds: ArrayLike,
        *,
        extraction_w: ArrayLike | None = None,
        inlet_c: ArrayLike | None = None,
        flow_kg_s: ArrayLike | None = None,
    ) -> Steps:
        """Many steps, all or none. A single number stands for every step."""
        async with self._lock:
            if not self._state:
                await self._exchange(None)
            with self._all_or_none() as responses:
                for request in stepping.many_steps(seconds, extraction_w, inlet_c, flow_kg_s):
                    responses.append(await self._exchange(request))
                return stepping.steps_of(responses)

    async def _exchange(self, request: Any) -> Any:
        """Without a request it only opens the stream."""
        self._check_open()
        attempts = self._attempts()
        while True:
            try:
                async with asyncio.timeout(attempts.time_left_s()):
                    if self._stream is None:
                        self._stream = self._start()
                        self._opened(await self._ask(self._opening))
                    if request is None:
                        return None
                    response = await self._ask(self._sent(request))
            except BaseException as error:  # an answer may be under way, and must not pass for the next one
                stream, self._stream = self._stream, None
                if stream is not None:
                    stream.cancel()
                if isinstance(error, TimeoutError):
                    raise stepping.too_late() from None
                if not isinstance(error, grpc.RpcError):
                    raise
                await asyncio.sleep(attempts.pause_after(error))
            else:
                return self._taken(response)

    async def _ask(self, request: Any) -> Any:
        with suppress(asyncio.InvalidStateError):  # the stream has ended, and reading says why
            await self._stream.write(request)
        if (response := await self._stream.read()) is grpc.aio.EOF:
            raise stepping.ended()
        return response
