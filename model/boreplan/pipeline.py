"""The one place that joins the parts: place, respond, size, verify."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any, get_args

import numpy as np
from numpy.typing import ArrayLike
from threadpoolctl import ThreadpoolController

from boreplan import arguments
from boreplan.case import Case, follows_temperature
from boreplan.counting import SMALL, alternative, choose_count
from boreplan.errors import InputError
from boreplan.frozen import Array
from boreplan.gauges import State
from boreplan.inputs.frame import as_points
from boreplan.inputs.timeline import start_month
from boreplan.layouts import Candidate, Placement, lay_out, no_fit, study_region
from boreplan.reporting import advice, performance, site_positions
from boreplan.result import Design, Layout, Progress, SimulationResult, SolverChoice
from boreplan.sizing.rows import worst_readings
from boreplan.study import Study, prepare
from boreplan.thermal.lags import KNOTS_H

if TYPE_CHECKING:
    from pyomo.core import ConcreteModel

Listener = Callable[[Progress], None] | None

_POINTS_AT_ONCE = 1000


@contextmanager
def _one_thread() -> Iterator[None]:
    """The matrices are too small to gain from threads, and the last digits would depend on their number."""
    with _thread_pools().limit(limits=1, user_api="blas"):
        yield


_thread_pools = cache(ThreadpoolController)


def design(case: Case, *, solver: SolverChoice = "auto", progress: Listener = None) -> Design:
    """Places the boreholes and finds their shortest length.

    When no length keeps the limits, the nearest design comes back with the status "infeasible".
    """
    _check_solver(solver)
    model = sizing_model(case, progress=progress)
    try:
        return solve_model(model, solver=solver)
    finally:
        # A Pyomo model is full of cycles, and would hold these megabytes until a full garbage collection.
        del model._placement, model._working_set


@_one_thread()
def sizing_model(case: Case, *, progress: Listener = None) -> "ConcreteModel":
    """The Pyomo model of the placed field. Add linear constraints to it, then call `solve_model`."""
    from boreplan.sizing.model import build_model

    placement = _place(prepare(arguments.case(case)), progress)
    layout = placement.layout
    _tell(progress, "sizing", f"sizing {len(layout.positions)} boreholes")
    model = build_model(layout.gauges, layout.surfaces, layout.scan)
    model._placement = placement
    return model


@_one_thread()
def solve_model(model: "ConcreteModel", *, solver: SolverChoice = "auto") -> Design:
    """Solves a model from `sizing_model`, and leaves the answer in its variables too."""
    from boreplan.sizing.solve import solve

    _check_solver(solver)
    if not hasattr(model, "_placement"):
        raise InputError("model", "must come from boreplan.sizing_model")
    placement: Placement = model._placement
    solution = solve(model, solver)
    state, field = solution.state, placement.layout.study.case.field
    scan = placement.layout.scan
    on_limit = abs(state.length_m / scan.length_m - 1) < 1e-3 and scan.readings[0].excess_k > -1e-3
    fields = performance(state, solution.readings, on_limit and follows_temperature(state.gauges.study.case))
    holds = fields["excess_k"] == 0
    if fields["binding"] is None:
        why = "field.min_length_m" if state.length_m == field.min_length_m else "an added constraint"
        fields["warnings"] += (f"No limit binds: the length is set by {why}.",)
    if holds and placement.lloyd and (lloyd_m := placement.lloyd.needed_length_m()):
        fields["lloyd_length_m"] = lloyd_m
        fields["saving_over_lloyd_percent"] = 100 * (1 - placement.layout.scan.length_m / lloyd_m)
    own = alternative(field, fields["count"], state.length_m, fields["excess_k"])
    return Design(
        **fields,
        status=own.status,
        solver=solution.answer.solver,
        solver_note=solution.answer.note,
        solver_iterations=solution.answer.iterations,
        placement="given" if field.positions else field.placement,
        cost=own.cost,
        alternatives=tuple(own if each.count == own.count else each for each in placement.alternatives),
        advice=() if holds else advice(state, solution.readings, bool(placement.alternatives)),
    )


@_one_thread()
def place(case: Case, *, progress: Listener = None) -> Layout:
    """The positions that `design` would use."""
    study = prepare(arguments.case(case))
    positions = _place(study, progress).layout.positions
    return Layout(positions=site_positions(study, positions), positions_m=as_points(positions))


@_one_thread()
def simulate(case: Case, length_m: float, *, positions: ArrayLike | None = None) -> SimulationResult:
    """Every hour's temperatures at this length. Without `positions`, the case's own placement is used."""
    state = _state(case, length_m, positions)
    study, series = state.gauges.study, state.gauges.history.series
    return SimulationResult(
        **performance(state, worst_readings(state.gauges, state.limited())),
        extraction_w=study.timelines[0].extraction_w(),
        inlet_c=series(state.fluid("inlet")),
        outlet_c=series(state.fluid("outlet")),
        wall_c=series(state.mean_wall()),
        month_end_hours=study.timelines[0].month_ends.tolist(),
        start_month=start_month(case),
        g_function_hours=KNOTS_H,
        # Where it has not begun or has levelled off, rounding would make it dip.
        g_function=np.maximum.accumulate(np.maximum(state.response.wall, 0)),
    )


@_one_thread()
def ground_change(
    case: Case,
    length_m: float,
    points: ArrayLike,
    *,
    depth_m: float | None = None,
    hour: int | None = None,
    positions: ArrayLike | None = None,
) -> Array:
    """The ground's temperature change in K at each [x, y]; by default at mid-depth, in the last hour."""
    places = arguments.points("points", points)
    if depth_m is not None:
        depth_m = arguments.number("depth_m", depth_m, 0, 10_000)
    state = _state(case, length_m, positions)
    gauges = state.gauges
    hours = gauges.history.hours
    terms = gauges.history.terms(
        np.array([hours if hour is None else arguments.whole("hour", hour, 1, hours)])
    )
    blocks = np.array_split(gauges.study.frame.to_metres(places), len(places) // _POINTS_AT_ONCE + 1)
    return np.concatenate(
        [(state.ground_change(gauges.probes(block), depth_m) * terms).sum(axis=(1, 2)) for block in blocks]
    )


def _state(case: Case, length_m: float, positions: ArrayLike | None) -> State:
    length_m = arguments.number("length_m", length_m, 1, 3000)
    case = arguments.case(case)
    if positions is not None:
        given = as_points(arguments.points("positions", positions))
        changes = {"positions": given, "count": None, "fixed_positions": (), "placement": "lloyd"}
        case = case.replace({f"field.{key}": value for key, value in changes.items()})
    return _place(prepare(case), None).layout.gauges.at(length_m)


def _place(study: Study, progress: Listener) -> Placement:
    field = study.case.field
    if field.positions:
        return Placement(Candidate(study, study.frame.to_metres(field.positions)))
    region = study_region(study)
    if field.count is None:
        return choose_count(study, region, lambda message: _tell(progress, "counting", message))
    _tell(progress, "placing", f"placing {field.count} boreholes")
    # A large field has more to gain from a longer search than a search for its count can afford.
    if (placement := lay_out(study, region, field.count, 3 if SMALL < field.count < 500 else 1)) is None:
        raise InputError("field.count", no_fit(region, field.count, field.placement))
    return placement


def _tell(progress: Listener, stage: Any, message: str) -> None:
    if progress:
        progress(Progress(stage=stage, message=message))


def _check_solver(solver: str) -> None:
    if solver not in get_args(SolverChoice):
        raise InputError("solver", f"should be one of {', '.join(get_args(SolverChoice))}, got {solver!r}")
