"""Site and hourly load in;
borehole positions and the least drilling out."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from boreplan.case import (
    Borehole,
    Case,
    Field,
    Fluid,
    Ground,
    Layer,
    Limits,
    Load,
    MonthlyLoad,
    Neighbour,
    PointLimit,
    Simulation,
    Site,
)
from boreplan.errors import BoreplanError, InputError, SolverError
from boreplan.result import Design, Layout, Progress, SimulationResult, Summary

if TYPE_CHECKING:
    from boreplan.batch import run_batch, sweep
    from boreplan.case.trt import ResponseTest
    from boreplan.planning.stepping import stepper
    from boreplan.planning.steps import (
        check,
        design,
        ground_change,
        place,
        simulate,
        sizing_model,
        solve_model,
    )
    from boreplan.planning.trt import trt
    from boreplan.readers import load_case, load_design, read_load, read_site
    from boreplan.readers.trt import read_trt
    from boreplan.result.trt import ResponseTestResult
    from boreplan.writers import write_outputs
    from boreplan.writers.fmu import write_fmu
    from boreplan.writers.trt import write_trt

__version__ = "0.1.0"

__all__ = [
    "Borehole",
    "BoreplanError",
    "Case",
    "Design",
    "Field",
    "Fluid",
    "Ground",
    "InputError",
    "Layer",
    "Layout",
    "Limits",
    "Load",
    "MonthlyLoad",
    "Neighbour",
    "PointLimit",
    "Progress",
    "ResponseTest",
    "ResponseTestResult",
    "Simulation",
    "SimulationResult",
    "Site",
    "SolverError",
    "Summary",
    "check",
    "design",
    "ground_change",
    "load_case",
    "load_design",
    "place",
    "read_load",
    "read_site",
    "read_trt",
    "run_batch",
    "simulate",
    "sizing_model",
    "solve_model",
    "stepper",
    "sweep",
    "trt",
    "write_fmu",
    "write_outputs",
    "write_trt",
]

# Imported on first use, so that a client of the service never loads SciPy, Pyomo or Shapely.
_LATE = {
    "batch": ("run_batch", "sweep"),
    "planning.stepping": ("stepper",),
    "planning.steps": (
        "check",
        "design",
        "ground_change",
        "place",
        "simulate",
        "sizing_model",
        "solve_model",
    ),
    "readers": ("load_case", "load_design", "read_load", "read_site"),
    "writers": ("write_outputs",),
    "case.trt": ("ResponseTest",),
    "result.trt": ("ResponseTestResult",),
    "planning.trt": ("trt",),
    "readers.trt": ("read_trt",),
    "writers.fmu": ("write_fmu",),
    "writers.trt": ("write_trt",),
}


def __getattr__(name: str) -> Any:
    for module, names in _LATE.items():
        if name in names:
            if Path(__file__).parents[1].name == "boreplan_client_only":
                return import_module("boreplan.client_only").offered(f"boreplan.{module}", name)
            return getattr(import_module(f"boreplan.{module}"), name)
    raise AttributeError(f"module 'boreplan' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
