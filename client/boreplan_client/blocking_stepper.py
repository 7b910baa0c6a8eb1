"""`Client.stepper`."""

import threading
import time
from collections.abc import Callable
from math import inf
from queue import SimpleQueue
from typing import Any, Self

import grpc
from numpy.typing import ArrayLike

from boreplan import InputError
from boreplan.stepping.steps import Step, Steps
from boreplan_client import stepping
from boreplan_client.connection import Attempts

_LOOK_S = 0.1


class RemoteStepper(stepping.Remote):
    """As the library's stepper. When its stream ends, it opens another and goes on where it was."""

    def __init__(self, opening: Any, start: Callable[..., Any], attempts: Callable[[], Attempts]) -> None:
        super().__init__(opening)
        self._start, self._attempts = start, attempts
        self._stream: _Stream | None = None
        self._lock = threading.Lock()
        self._exchange(None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the stream. `save` still works."""
        with self._lock:
            stream, self._stream, self._closed = self._stream, None, True
            if stream:
                stream.finish()

    def save(self) -> bytes:
        """The state. It is held here, so this works when the server is gone."""
        with self._lock:
            return self._state

    def restore(self, state: bytes) -> None:
        with self._lock:
            self._exchange(stepping.restoring(state))

    def step(
        self,
        seconds: float,
        *,
        extraction_w: float | None = None,
        inlet_c: float | None = None,
        flow_kg_s: float | None = None,
    ) -> Step:
        """One step by load, by default at the case's flow; or by inlet temperature and the field's flow."""
        request = stepping.one_step(seconds, extraction_w, inlet_c, flow_kg_s)
        with self._lock:
            try:
                return stepping.step_of(self._exchange(request))
            except InputError as error:
                raise stepping.unindexed(error) from None

    def steps(
        self,
        seconds: ArrayLike,
        *,
        extraction_w: ArrayLike | None = None,
        inlet_c: ArrayLike | None = None,
        flow_kg_s: ArrayLike | None = None,
    ) -> Steps:
        """Many steps, all or none. A single number stands for every step."""
        with self._lock, self._all_or_none() as responses:
            for request in stepping.many_steps(seconds, extraction_w, inlet_c, flow_kg_s):
                responses.append(self._exchange(request))
            return stepping.steps_of(responses)

    def _exchange(self, request: Any) -> Any:
        """Without a request it only opens the stream."""
        self._check_open()
        attempts = self._attempts()
        while True:
            try:
                if self._stream is None:
                    self._stream = _Stream(self._start)
                    self._opened(self._stream.ask(self._opening, attempts))
                if request is None:
                    return None
                response = self._stream.ask(self._sent(request), attempts)
            except BaseException as error:  # an answer may be under way, and must not pass for the next one
                stream, self._stream = self._stream, None
                if stream:
                    stream.cancel()
                if not isinstance(error, grpc.RpcError):
                    raise
                if not attempts.time_left_s():
                    raise stepping.too_late() from None
                time.sleep(attempts.pause_after(error))
            else:
                return self._taken(response)


class _Stream:
    """gRPC has a deadline for a whole stream only, so a thread watches over each answer's."""

    def __init__(self, start: Callable[..., Any]) -> None:
        self._requests: SimpleQueue[Any] = SimpleQueue()
        self._responses = start(iter(self._requests.get, None))
        self._due = inf
        threading.Thread(target=self._watch, daemon=True).start()

    def ask(self, request: Any, attempts: Attempts) -> Any:
        self._due = time.monotonic() + attempts.time_left_s()
        self._requests.put(request)
        if (response := next(self._responses, None)) is None:
            raise stepping.ended()
        self._due = inf
        return response

    def finish(self) -> None:
        """Waits briefly for the server, so that its place for a stream is free on return."""
        self._due = time.monotonic() + stepping.CLOSING_S
        self._requests.put(None)
        self._responses.code()

    def cancel(self) -> None:
        self._responses.cancel()

    def _watch(self) -> None:
        while self._responses.is_active() and time.monotonic() < self._due:
            time.sleep(_LOOK_S)
        self.cancel()
        self._requests.put(None)  # ends gRPC's thread that sends them
