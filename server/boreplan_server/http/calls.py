"""The calls that HTTP offers, and how a worker answers one.

The worker also parses and measures the body: on the server's one thread, that would stall every other call.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from pydantic import Field as key

import boreplan
from boreplan import Case, Design, InputError, Layout, SimulationResult, Summary
from boreplan.case.frozen import Frozen, Integer, Number, Point, Series, unknown_key
from boreplan.case.trt import ResponseTest
from boreplan.errors import together
from boreplan.result import SolverChoice
from boreplan.result.trt import ResponseTestResult
from boreplan_proto.convert import to_message
from boreplan_proto.v1 import service_pb2 as pb
from boreplan_server.jobs import Job
from boreplan_server.limits import Limits


class NoOptions(Frozen):
    pass


class DesignOptions(Frozen):
    solver: SolverChoice = key(
        default="auto",
        title="SolverChoice",  # or generators name its type as they do that of a design's `solver`
        description="auto is IPOPT where it is installed.",
    )


class SimulateRequest(Frozen):
    """A field at one length."""

    case: Case
    length_m: Number = key(description="Active length of each borehole.")
    positions: tuple[Point, ...] | None = key(
        default=None, description="In place of the case's own placement, such as a design's."
    )


class GroundChangeRequest(SimulateRequest):
    """Where and when to look at the ground."""

    points: tuple[Point, ...] = key(description="Each place's [x, y].")
    depth_m: Number | None = key(default=None, description="The boreholes' middle by default.")
    hour: Integer | None = key(
        default=None, ge=1, lt=2**31, description="At the end of which hour; the horizon's last by default."
    )


class GroundChange(Frozen):
    change_k: Series = key(description="For each point, from the undisturbed temperature.")


class TrtRequest(Frozen):
    """A thermal response test, and the window to fit in hours of heating."""

    test: ResponseTest
    start_hours: Number | None = key(default=None, description="5 r²/α by default.")
    end_hours: Number | None = key(default=None, description="The end of heating by default.")


@dataclass(frozen=True)
class Call:
    function: str  # of the library
    summary: str
    body: type[Frozen]  # a case, or the function's arguments
    result: type[Frozen]
    query: type[Frozen] = NoOptions

    @property
    def path(self) -> str:
        return f"/v1/{self.function.replace('_', '-')}"

    def options(self, parameters: list[tuple[str, str]]) -> dict[str, Any]:
        known, values = self.query.model_fields, {}
        for name, value in parameters:
            if name not in known:
                reason = unknown_key(name, known) if known else f"{self.path} takes none"
                raise InputError(name, f"is not a query parameter here: {reason}")
            if name in values:
                raise InputError(name, "is given twice in the query")
            values[name] = value
        return dict(self.query(**values))


# By the name of the RPC, which logs and metrics use for both.
CALLS = {
    "Check": Call("check", "Validate a case and sum up its load and land, without solving", Case, Summary),
    "Design": Call("design", "Place the boreholes and size them", Case, Design, DesignOptions),
    "Place": Call("place", "Place the boreholes", Case, Layout),
    "Simulate": Call("simulate", "Give every hour's temperatures", SimulateRequest, SimulationResult),
    "GroundChange": Call(
        "ground_change", "Give the ground's temperature change at points", GroundChangeRequest, GroundChange
    ),
    "Trt": Call("trt", "Evaluate a thermal response test", TrtRequest, ResponseTestResult),
}


@dataclass(frozen=True, kw_only=True)
class JsonJob(Job):
    options: dict[str, Any]
    limits: Limits

    def answer(self, report: Callable[[bytes], None]) -> list[bytes]:
        from boreplan_server.http.body import read_body  # with the readers, which the server has no use for

        call = CALLS[self.method]
        arguments = _arguments(call, read_body(self.request, self.limits)) | self.options
        self.limits.enforce(to_message(getattr(pb, f"{self.method}Request"), arguments))
        result = getattr(boreplan, call.function)(**arguments)
        if call.result is GroundChange:
            result = GroundChange(change_k=result)
        return [result.model_dump_json().encode()]


def _arguments(call: Call, values: dict[str, Any]) -> dict[str, Any]:
    if call.body is Case:
        if "case" in values:
            raise InputError("case", f"unknown key; the body of {call.path} is the case itself")
        return {"case": Case(**values)}
    keys = list(call.body.model_fields)
    if keys[0] not in values:
        raise InputError(keys[0], f"is required; the body of {call.path} has the keys {', '.join(keys)}")
    try:
        return dict(call.body(**values))
    except InputError as error:  # name keys as the library does
        raise together(
            InputError(each.field.removeprefix(f"{keys[0]}."), each.reason) for each in error.errors
        ) from None
