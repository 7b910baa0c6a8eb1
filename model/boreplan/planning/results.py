"""From simulated temperatures to the results that users get."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from boreplan.case import Field
from boreplan.case.frozen import Array
from boreplan.inputs.frame import Frame, as_points
from boreplan.inputs.plausibility import Operation, operation_warnings
from boreplan.inputs.timeline import start_month
from boreplan.planning.advice import advice
from boreplan.planning.inputs import Inputs
from boreplan.planning.layouts import Placement
from boreplan.planning.trials import alternative
from boreplan.result import Binding, Design, GroundState, Layout, SimulationResult
from boreplan.sizing.limits import FLUID, FieldLimits, Reading, worst
from boreplan.thermal.borehole import borehole_state
from boreplan.thermal.lags import KNOTS_H
from boreplan.thermal.temperatures import Temperatures, temperatures

if TYPE_CHECKING:
    from boreplan.sizing.solve import Solution

_BINDS_WITHIN_K = 0.005


def layout_result(field: Field, frame: Frame, positions: Array) -> Layout:
    """Positions that the user gave come back digit for digit."""
    given = field.positions or field.fixed_positions
    placed = as_points(frame.from_metres(positions[len(given) :])) if len(given) < len(positions) else ()
    return Layout.model_construct(positions=given + placed, positions_m=as_points(positions))


def design_result(inputs: Inputs, placement: Placement, solution: "Solution") -> Design:
    found, field, limits, scan = (
        solution.temperatures,
        inputs.case.field,
        placement.layout.limits,
        placement.layout.scan,
    )
    # The surfaces stop short of tipping the flow into laminar, where the simulation still shows a margin.
    on_floor = abs(found.length_m / scan.length_m - 1) < 1e-3 and scan.readings[0].excess_k > -1e-3
    fields = _performance(
        inputs, limits, found, solution.readings, on_floor and inputs.system.follows_temperature
    )
    holds = fields["excess_k"] == 0
    if fields["binding"] is None:
        why = "field.min_length_m" if found.length_m == field.min_length_m else "an added constraint"
        fields["warnings"] += (f"No limit binds: the length is set by {why}.",)
    if holds and placement.lloyd and (lloyd_m := placement.lloyd.needed_length_m()):
        fields["lloyd_length_m"] = lloyd_m
        fields["saving_over_lloyd_percent"] = 100 * (1 - scan.length_m / lloyd_m)
    own = alternative(field, fields["count"], found.length_m, fields["excess_k"])
    return Design(
        **fields,
        status=own.status,
        solver=solution.answer.solver,
        solver_note=solution.answer.note,
        solver_iterations=solution.answer.iterations,
        placement="given" if field.positions else field.placement,
        cost=own.cost,
        alternatives=tuple(own if each.count == own.count else each for each in placement.alternatives),
        advice=() if holds else advice(inputs.case, found, limits, worst(solution.readings)),
    )


def simulation_result(inputs: Inputs, limits: FieldLimits, found: Temperatures) -> SimulationResult:
    load, series = inputs.system.loads[0], found.field.history.series
    return SimulationResult(
        **_performance(inputs, limits, found, limits.simulated(found), False),
        extraction_w=load.extraction_w(),
        inlet_c=series(found.fluid("inlet")),
        outlet_c=series(found.fluid("outlet")),
        wall_c=series(found.mean_wall()),
        month_end_hours=load.month_ends.tolist(),
        start_month=start_month(inputs.case),
        g_function_hours=KNOTS_H,
        # Where it has not begun or has come to rest, rounding would make it dip.
        g_function=np.maximum.accumulate(np.maximum(found.g.wall, 0)),
    )


def _performance(
    inputs: Inputs, limits: FieldLimits, found: Temperatures, readings: list[Reading], floor_binds: bool
) -> dict[str, Any]:
    """The fields of `Performance`."""
    field, soil, (coldest, warmest), tightest = found.field, found.soil, readings[:2], worst(readings)
    binding = tightest if tightest.excess_k > -_BINDS_WITHIN_K else coldest if floor_binds else None
    on_fluid = (
        coldest if binding is coldest else worst([each for each in readings if each.row.place == FLUID])
    )
    fluid, walls = found.coolants[on_fluid.row.sign > 0], found.walls()
    inlet_c, outlet_c = (field.history.series(found.fluid(end)) for end in ("inlet", "outlet"))
    operation = Operation(
        count=field.count,
        length_m=found.length_m,
        closest_m=field.pairs.closest_m,
        diffusivity_m2_s=soil.diffusivity_m2_s,
        peak_w=float(np.abs(field.system.loads[0].cycle_w).max()),
        coldest_c=min(inlet_c.min(), outlet_c.min()),
        warmest_c=max(inlet_c.max(), outlet_c.max()),
        min_wall_c=-field.history.peak(-walls, np.zeros(len(walls)))[2],
        viscosity_pa_s=None if np.isnan(fluid.viscosity_pa_s) else fluid.viscosity_pa_s,
        borehole=borehole_state(
            field.system.borehole, fluid, field.flow_kg_s, soil.conductivity_w_mk, found.length_m
        ),
        hidden_k=_hidden_k(limits, found.length_m, max(tightest.excess_k, 0)),
    )
    on_outline = [abs(each.value) for each in readings if each.row.limit == "max_boundary_change_k"]
    return dict(layout_result(inputs.case.field, inputs.plan.frame, field.positions)) | {
        "count": field.count,
        "length_m": found.length_m,
        "total_length_m": field.count * found.length_m,
        "drilled_depth_m": field.system.top_m + found.length_m,
        "min_temperature_c": coldest.value,
        "max_temperature_c": warmest.value,
        "min_wall_temperature_c": operation.min_wall_c,
        "max_boundary_change_k": max(on_outline, default=None),
        "binding": _binding(limits, inputs.plan.frame, binding) if binding else None,
        "excess_k": max(tightest.excess_k, 0),
        "borehole": operation.borehole,
        "ground": GroundState(**vars(soil)),
        "inputs": inputs.summary,
        "warnings": (*inputs.summary.warnings, *operation_warnings(inputs.case, operation)),
    }


def _binding(limits: FieldLimits, frame: Frame, reading: Reading) -> Binding:
    row, system, position = reading.row, limits.field.system, None
    if row.limit == "max_boundary_change_k":
        position = as_points(frame.from_metres(limits.on_outline(row)))[0]
    elif row.limit == "max_change_k":
        position = system.limits.points[limits.numbers[row.limit].index(row.place)].position
    return Binding(
        limit=row.limit,
        hour=row.hour,
        year=int(np.searchsorted(system.loads[0].month_ends, row.hour)) // 12 + 1,
        value=reading.value,
        allowed=row.allowed if position is None else abs(row.allowed),
        position=position,
    )


def _hidden_k(limits: FieldLimits, length_m: float, excess_k: float) -> float:
    """By how much more a limit would be broken, were the fluid not held at `fluid.temperature_c`."""
    system = limits.field.system
    if system.fluid.temperature_c is None or not system.borehole.has_geometry:
        return 0
    free = replace(limits.field, system=replace(system, fluid=system.fluid.replace({"temperature_c": None})))
    return worst(replace(limits, field=free).simulated(temperatures(free, length_m))).excess_k - excess_k
