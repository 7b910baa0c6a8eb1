"""The client for plain Python."""

import time
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Self

import grpc
from numpy.typing import ArrayLike

from boreplan import Case, Design, Layout, SimulationResult, Summary
from boreplan.case.frozen import Array
from boreplan.case.trt import ResponseTest
from boreplan.result import SolverChoice
from boreplan.result.trt import ResponseTestResult
from boreplan_client import calls
from boreplan_client.blocking_stepper import RemoteStepper
from boreplan_client.calls import Call, OnProgress, Outcome, T
from boreplan_client.connection import Connection


class Client(Connection):
    """Runs the library's functions on a server. Threads may share one."""

    def check(self, case: Case) -> Summary:
        """As `boreplan.check`."""
        return self._run(calls.check(case))

    def design(
        self, case: Case, *, solver: SolverChoice = "auto", progress: OnProgress | None = None
    ) -> Design:
        """As `boreplan.design`."""
        return self._run(calls.design(case, solver, progress))

    def place(self, case: Case, *, progress: OnProgress | None = None) -> Layout:
        """As `boreplan.place`."""
        return self._run(calls.place(case, progress))

    def simulate(
        self, case: Case, length_m: float, *, positions: ArrayLike | None = None
    ) -> SimulationResult:
        """As `boreplan.simulate`."""
        return self._run(calls.simulate(case, length_m, positions))

    def ground_change(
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
        return self._run(calls.ground_change(case, length_m, points, depth_m, hour, positions))

    def stepper(self, case: Case, length_m: float, positions: ArrayLike | None = None) -> RemoteStepper:
        """As `boreplan.stepper`. Close it, or use it in a `with`."""
        return RemoteStepper(calls.stepper(case, length_m, positions), self._start_steps, self._attempts)

    def trt(
        self, test: ResponseTest, *, start_hours: float | None = None, end_hours: float | None = None
    ) -> ResponseTestResult:
        """As `boreplan.trt`."""
        return self._run(calls.trt(test, start_hours, end_hours))

    def design_batch(self, cases: Iterable[Case], *, solver: SolverChoice = "auto") -> Iterator[Outcome]:
        """Yields each case's index with its design or its error, as they finish."""
        batch, attempts = calls.Batch(cases, solver), self._attempts()
        while batch.unanswered:
            try:
                with self._stream("DesignBatch", batch.requests(), attempts) as responses:
                    for response in responses:
                        attempts.failures = 0
                        yield batch.outcome(response)
                return
            except grpc.RpcError as error:
                time.sleep(attempts.pause_after(error))

    def close(self) -> None:
        self._channel.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _open(self, address: str, credentials: Any, options: Sequence[tuple[str, Any]]) -> grpc.Channel:
        if credentials is None:
            return grpc.insecure_channel(address, options)
        return grpc.secure_channel(address, credentials, options)

    def _run(self, call: Call[T]) -> T:
        attempts = self._attempts()
        while True:
            try:
                if not call.streams:
                    return call.read(self._start(call.method, call.request, attempts))
                merged = None
                with self._stream(call.method, call.request, attempts) as responses:
                    for response in responses:
                        merged = call.gather(merged, response)
                return call.read(merged)
            except grpc.RpcError as error:
                time.sleep(attempts.pause_after(error))
