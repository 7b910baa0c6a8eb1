"""A remote stepper's requests and what it knows of its state, apart from how they travel.

Every response holds the state, so a new stream can take over wherever one has ended.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import grpc
import numpy as np
from numpy.typing import ArrayLike

from boreplan import BoreplanError, InputError
from boreplan.stepping.model import SteppedField
from boreplan.stepping.state import as_bytes
from boreplan.stepping.steps import (
    DRIVES,
    STEPS_PER_MESSAGE,
    Step,
    Steps,
    as_steps,
    at_index,
    columns,
    number,
)
from boreplan_client.errors import ServiceError, from_failure
from boreplan_proto.convert import from_message, to_message
from boreplan_proto.v1 import service_pb2 as pb

CLOSING_S = 1  # for which `close` waits on the server


class Remote:
    field: SteppedField

    def __init__(self, opening: Any) -> None:
        self._opening, self._closed = opening, False
        self._state, self._time_s = b"", 0.0
        self._shared = False  # whether the stream is known to be in that state

    @property
    def time_s(self) -> float:
        """Since the start of operation."""
        return self._time_s

    def _opened(self, response: pb.StepResponse) -> None:
        self._shared = not self._state
        if not self._state:
            self.field, self._state = SteppedField(**from_message(response.field)), response.state

    def _check_open(self) -> None:
        if self._closed:
            raise BoreplanError("this stepper is closed; open another, and restore what save() returns")

    def _sent(self, request: pb.StepRequest) -> pb.StepRequest:
        if not (self._shared or request.HasField("state")):
            request.state = self._state
        self._shared = False
        return request

    def _taken(self, response: pb.StepResponse) -> pb.StepResponse:
        if response.HasField("failure"):
            raise from_failure(response.failure)
        self._state, self._time_s, self._shared = response.state, response.now_s, True
        return response

    @contextmanager
    def _all_or_none(self) -> Iterator[list[pb.StepResponse]]:
        before, responses = (self._state, self._time_s, False), list[pb.StepResponse]()
        try:
            yield responses
        except BaseException as error:
            self._state, self._time_s, self._shared = before
            if isinstance(error, InputError) and error.field.endswith("]"):
                raise at_index(error, len(responses) * STEPS_PER_MESSAGE) from None
            raise


def one_step(*values: float | None) -> pb.StepRequest:
    """From the values of `DRIVES`."""
    request = pb.StepRequest()
    for name, value in zip(DRIVES, values, strict=True):
        if value is not None or name == "seconds":
            getattr(request, name).append(number(name, value))
    return request


def many_steps(*values: ArrayLike | None) -> Iterator[pb.StepRequest]:
    given = columns(**dict(zip(DRIVES, values, strict=True)))
    for start in range(0, given["seconds"].size, STEPS_PER_MESSAGE):
        part = {name: column[start : start + STEPS_PER_MESSAGE] for name, column in given.items()}
        yield to_message(pb.StepRequest, part)


def restoring(state: bytes) -> pb.StepRequest:
    # No state is nearly this long, and the server need not receive a whole wrong file to say so.
    return pb.StepRequest(state=as_bytes(state)[: 2**16])


def step_of(r: pb.StepResponse) -> Step:
    return Step(r.inlet_c[0], r.outlet_c[0], r.wall_c[0], r.extraction_w[0], r.flow_kg_s[0], r.time_s[0])


def steps_of(responses: list[pb.StepResponse]) -> Steps:
    if not responses:
        return as_steps(())
    return Steps(*(np.concatenate([getattr(each, name) for each in responses]) for name in Steps._fields))


def unindexed(error: InputError) -> InputError:
    return InputError(error.field.removesuffix("[0]"), error.reason)


def too_late() -> ServiceError:
    return ServiceError(grpc.StatusCode.DEADLINE_EXCEEDED, "the server did not answer within timeout_s")


def ended() -> ServiceError:
    return ServiceError(grpc.StatusCode.UNAVAILABLE, "the stream ended without an answer")
