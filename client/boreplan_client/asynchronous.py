"""The client for asyncio."""

import asyncio
from collections.abc import AsyncIterator, Iterable, Sequence
from typing import Any, Self

import grpc
from numpy.typing import ArrayLike

from boreplan import Case, Design, Layout, SimulationResult, Summary
from boreplan.case.frozen import Array
from boreplan.case.trt import ResponseTest
from boreplan.result import SolverChoice
from boreplan.result.trt import ResponseTestResult
from boreplan_client import calls
from boreplan_client.asynchronous_stepper import AsyncStepper
from boreplan_client.calls import Call, OnProgress, Outcome, T
from boreplan_client.connection import Connection


class AsyncClient(Connection):
    """`Client` with coroutines. Make it in the running loop. Cancelling a task stops the work."""

    async def check(self, case: Case) -> Summary:
        """As `boreplan.check`."""
        return await self._run(calls.check(case))

    async def design(
        self, case: Case, *, solver: SolverChoice = "auto", progress: OnProgress | None = None
    ) -> Design:
        """As `boreplan.design`."""
        return await self._run(calls.design(case, solver, progress))

    async def place(self, case: Case, *, progress: OnProgress | None = None) -> Layout:
        """As `boreplan.place`."""
        return await self._run(calls.place(case, progress))

    async def simulate(
        self, case: Case, length_m: float, *, positions: ArrayLike | None = None
    ) -> SimulationResult:
        """As `boreplan.simulate`."""
        return await self._run(calls.simulate(case, length_m, positions))

    async def ground_change(
        self,
        case: Case,
        length_m: float,
        points: ArrayLike,
        *,
        depth_m: float | None = None,
        hour: int | None = None,
        positions: ArrayLike | None = None,
    ) -> Array:
        """As `boreplan.ground_change`."""
        return await self._run(calls.ground_change(case, length_m, points, depth_m, hour, positions))

    def stepper(self, case: Case, length_m: float, positions: ArrayLike | None = None) -> AsyncStepper:
        """As `boreplan.stepper`. Use it in an `async with`, or await and later close it."""
        return AsyncStepper(calls.stepper(case, length_m, positions), self._start_steps, self._attempts)

    async def trt(
        self, test: ResponseTest, *, start_hours: float | None = None, end_hours: float | None = None
    ) -> ResponseTestResult:
        """As `boreplan.trt`."""
        return await self._run(calls.trt(test, start_hours, end_hours))

    async def design_batch(
        self, cases: Iterable[Case], *, solver: SolverChoice = "auto"
    ) -> AsyncIterator[Outcome]:
        """Yields each case's index with its design or its error, as they finish."""
        batch, attempts = calls.Batch(cases, solver), self._attempts()
        while batch.unanswered:
            try:
                with self._stream("DesignBatch", batch.requests(), attempts) as responses:
                    async for response in responses:
                        attempts.failures = 0
                        yield batch.outcome(response)
                return
            except grpc.RpcError as error:
                await asyncio.sleep(attempts.pause_after(error))

    async def close(self) -> None:
        await self._channel.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    def _open(self, address: str, credentials: Any, options: Sequence[tuple[str, Any]]) -> grpc.aio.Channel:
        if credentials is None:
            return grpc.aio.insecure_channel(address, options)
        return grpc.aio.secure_channel(address, credentials, options)

    async def _run(self, call: Call[T]) -> T:
        attempts = self._attempts()
        while True:
            try:
                if not call.streams:
                    return call.read(await self._start(call.method, call.request, attempts))
                merged = None
                with self._stream(call.method, call.request, attempts) as responses:
                    async for response in responses:
                        merged = call.gather(merged, response)
                return call.read(merged)
            except grpc.RpcError as error:
                await asyncio.sleep(attempts.pause_after(error))
