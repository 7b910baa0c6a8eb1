"""What a worker does: a request's bytes in, its responses' bytes out."""

import pickle
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

import boreplan
from boreplan import Case, InputError, Progress, SimulationResult
from boreplan.stepping.steps import DRIVES
from boreplan_proto.convert import from_message, to_message
from boreplan_proto.explicit import with_zeros
from boreplan_proto.v1 import service_pb2 as pb
from boreplan_server import losses

# For each RPC: the library's function, and the response field that takes its answer.
_WORK = {
    "Check": ("check", "summary"),
    "Design": ("design", "design"),
    "DesignWithProgress": ("design", "design"),
    "DesignBatch": ("design", "design"),
    "Place": ("place", "layout"),
    "PlaceWithProgress": ("place", "layout"),
    "Simulate": ("simulate", "result"),
    "GroundChange": ("ground_change", "change_k"),
}
_HOURS_PER_PART = 2**15  # 1 MB for four series
_HOURS_PER_PLANT_PART = 2**13  # and for fourteen


@dataclass(frozen=True)
class Job:
    method: str
    request: bytes
    user_agent: str = ""

    def answer(self, report: Callable[[bytes], None]) -> list[bytes]:
        return answer(self, report)


def answer(job: Job, report: Callable[[bytes], None]) -> list[bytes]:
    def response(**values: Any) -> bytes:
        return to_message(with_zeros(getattr(pb, f"{job.method}Response")), values).SerializeToString()

    def progress(step: Progress) -> None:
        report(response(progress=step))

    request = with_zeros(getattr(pb, f"{job.method}Request")).FromString(job.request)
    if job.method == "Trt":
        return [response(result=_trt(request))]
    with losses.refused(request, job.user_agent):
        arguments = _arguments(request)
    if job.method == "Step":
        return [_field_model(arguments)]
    function, key = _WORK[job.method]
    if job.method.endswith("WithProgress"):
        arguments["progress"] = progress
    result = getattr(boreplan, function)(**arguments)
    parts = _parts(result) if isinstance(result, SimulationResult) else [result]
    return [response(**{key: part}) for part in parts]


def _field_model(arguments: dict[str, Any]) -> bytes:
    """For the server's own process, which takes the steps."""
    from boreplan.planning.stepping import field_model

    field = {name: value for name, value in arguments.items() if name not in ("state", *DRIVES)}
    return pickle.dumps(field_model(**field))


def _trt(request: Any) -> "boreplan.ResponseTestResult":
    arguments = from_message(request, strict=True)
    if "test" not in arguments:
        raise InputError("test", "is required")
    return boreplan.trt(boreplan.ResponseTest(**arguments.pop("test")), **arguments)


def _arguments(request: Any) -> dict[str, Any]:
    try:
        arguments = from_message(request, strict=True)
    except InputError as error:  # name keys as the library does
        raise InputError(error.field.removeprefix("case."), error.reason) from None
    fields = request.DESCRIPTOR.fields_by_name
    for name in ("case", "length_m", "points"):
        if name in fields and name not in arguments:
            raise InputError(name, "is required")
    return arguments | {"case": Case(**arguments["case"])}


def _parts(result: SimulationResult) -> Iterator[dict[str, Any]]:
    series = {name: values for name, values in result if isinstance(values, np.ndarray)}
    hours = _HOURS_PER_PLANT_PART if result.plant else _HOURS_PER_PART
    for start in range(0, max(map(len, series.values())), hours):
        part = {name: values[start : start + hours] for name, values in series.items()}
        yield part if start else dict(result) | part


def warm_up() -> None:
    """A small real design, so that no caller waits for imports."""
    case = {
        "site": {"boundary": [[(0, 0), (20, 0), (20, 20), (0, 20)]]},
        "field": {"count": 2, "min_length_m": 20, "max_length_m": 200},
        "ground": {"conductivity_w_mk": 2, "heat_capacity_j_m3k": 2e6, "temperature_c": 12},
        "borehole": {
            "diameter_m": 0.15,
            "pipe_outer_diameter_m": 0.032,
            "pipe_inner_diameter_m": 0.026,
            "pipe_spacing_m": 0.08,
            "pipe_conductivity_w_mk": 0.4,
            "grout_conductivity_w_mk": 1.5,
        },
        "fluid": {"name": "water", "flow_per_borehole_kg_s": 0.4},
        "load": {"extraction_w": np.full(8760, 3000.0)},
        "limits": {"min_c": 4, "max_c": 30},
        "simulation": {"years": 1},
    }
    answer(Job("Design", to_message(pb.DesignRequest, {"case": case}).SerializeToString()), lambda _: None)
