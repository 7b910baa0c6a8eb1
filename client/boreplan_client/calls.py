"""Each call as its request and the way to read its responses, apart from how they travel."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from google.protobuf.descriptor_pb2 import FileDescriptorProto
from numpy.typing import ArrayLike

from boreplan import (
    BoreplanError,
    Case,
    Design,
    InputError,
    Layout,
    Progress,
    SimulationResult,
    Summary,
)
from boreplan.case.frozen import Array, Frozen, Integer, Number
from boreplan.case.trt import ResponseTest, check_request
from boreplan.planning import arguments
from boreplan.result import SolverChoice
from boreplan.result.trt import ResponseTestResult
from boreplan_client.errors import from_failure
from boreplan_proto.convert import from_message, to_message
from boreplan_proto.explicit import with_zeros
from boreplan_proto.v1 import service_pb2 as pb

T = TypeVar("T")
F = TypeVar("F", bound=Frozen)
OnProgress = Callable[[Progress], None]
Outcome = tuple[int, Design | BoreplanError]

# The descriptors of older runtimes do not say which methods stream.
_METHODS = FileDescriptorProto.FromString(pb.DESCRIPTOR.serialized_pb).service[0].method
_STREAMING = {method.name for method in _METHODS if method.server_streaming}


@dataclass(frozen=True)
class Call(Generic[T]):
    method: str
    request: Any
    read: Callable[[Any], T]  # from all responses, merged in order
    progress: OnProgress | None = None

    @property
    def streams(self) -> bool:
        return self.method in _STREAMING

    def gather(self, merged: Any, response: Any) -> Any:
        """The responses so far, with one more."""
        if self.progress is not None and response.HasField("progress"):
            self.progress(_result(Progress, response.progress))
            return merged
        if merged is None:
            return response
        merged.MergeFrom(response)
        return merged


class _Scalars(Frozen):
    """Only what it takes to fit the request's types. The server judges the values."""

    solver: SolverChoice = "auto"
    length_m: Number | None = None
    depth_m: Number | None = None
    hour: Integer | None = None


def check(case: Case) -> Call[Summary]:
    return Call("Check", _request(pb.CheckRequest, case), lambda answer: _result(Summary, answer.summary))


def design(case: Case, solver: SolverChoice, progress: OnProgress | None) -> Call[Design]:
    method = "Design" if progress is None else "DesignWithProgress"
    request = _request(getattr(pb, f"{method}Request"), case, solver=solver)
    return Call(method, request, lambda answer: _result(Design, answer.design), progress)


def place(case: Case, progress: OnProgress | None) -> Call[Layout]:
    method = "Place" if progress is None else "PlaceWithProgress"
    request = _request(getattr(pb, f"{method}Request"), case)
    return Call(method, request, lambda answer: _result(Layout, answer.layout), progress)


def simulate(case: Case, length_m: float, positions: ArrayLike | None) -> Call[SimulationResult]:
    request = _request(pb.SimulateRequest, case, length_m=length_m, positions=positions)
    return Call("Simulate", request, lambda answer: _result(SimulationResult, answer.result))


def ground_change(
    case: Case,
    length_m: float,
    points: ArrayLike,
    depth_m: float | None,
    hour: int | None,
    positions: ArrayLike | None,
) -> Call[Array]:
    where = {"points": points, "depth_m": depth_m, "hour": hour}
    request = _request(pb.GroundChangeRequest, case, length_m=length_m, positions=positions, **where)
    return Call("GroundChange", request, lambda answer: np.array(answer.change_k, dtype=float))


def stepper(case: Case, length_m: float, positions: ArrayLike | None) -> Any:
    """A stream's first request."""
    return _request(pb.StepRequest, case, length_m=length_m, positions=positions)


def trt(test: ResponseTest, start_hours: float | None, end_hours: float | None) -> Call[ResponseTestResult]:
    check_request(test, start_hours, end_hours)
    request = to_message(pb.TrtRequest, {"test": test, "start_hours": start_hours, "end_hours": end_hours})
    return Call("Trt", request, lambda answer: _result(ResponseTestResult, answer.result))


class Batch:
    """Remembers which cases are unanswered, so that a retry sends only those."""

    def __init__(self, cases: Iterable[Case], solver: SolverChoice) -> None:
        self._solver = _Scalars(solver=solver).solver
        self.unanswered = dict(enumerate(map(arguments.case, cases)))
        self._sent: list[int] = []

    def requests(self) -> Iterator[pb.DesignBatchRequest]:
        self._sent, cases = list(self.unanswered), list(self.unanswered.values())
        return (_request(pb.DesignBatchRequest, case, solver=self._solver) for case in cases)

    def outcome(self, response: pb.DesignBatchResponse) -> Outcome:
        index = self._sent[response.index]
        del self.unanswered[index]
        if response.HasField("failure"):
            return index, from_failure(response.failure)
        return index, _result(Design, response.design)


def _request(kind: Any, case: Case, **values: Any) -> Any:
    for name in ("points", "positions"):
        if values.get(name) is not None:
            values[name] = arguments.points(name, values[name]).tolist()
    scalars = {name: value for name, value in values.items() if name in _Scalars.model_fields}
    checked = _Scalars(**scalars)
    if abs(checked.hour or 0) >= 2**31:
        raise InputError("hour", f"{checked.hour} is outside the horizon")
    values |= {name: getattr(checked, name) for name in scalars}
    return to_message(with_zeros(kind), {"case": arguments.case(case), **values})


def _result(kind: type[F], message: Any) -> F:
    return kind(**from_message(message))
