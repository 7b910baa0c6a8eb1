"""From a simulated state to the results that users get, with their warnings and advice."""

from dataclasses import replace
from math import ceil
from typing import Any

import numpy as np

from boreplan.frozen import Array, Point
from boreplan.gauges import State
from boreplan.inputs.frame import as_points
from boreplan.inputs.plausibility import Operation, operation_warnings
from boreplan.result import Binding, BoreholeState, GroundState
from boreplan.sizing.rows import Reading, worst_readings
from boreplan.study import Study
from boreplan.thermal.borehole import borehole_state
from boreplan.thermal.coolant import Coolant

_BINDS_WITHIN_K = 0.005


def site_positions(study: Study, positions: Array) -> tuple[Point, ...]:
    """In the site's coordinates; those that the user gave come back digit for digit."""
    given = study.case.field.positions or study.case.field.fixed_positions
    return given + (
        as_points(study.frame.from_metres(positions[len(given) :])) if len(given) < len(positions) else ()
    )


def performance(state: State, readings: list[Reading], tips: bool = False) -> dict[str, Any]:
    """The fields of `Performance`. `tips` says that any less would turn the flow laminar and too cold."""
    study, positions = state.gauges.study, state.gauges.field.positions
    coldest, warmest = readings[:2]
    worst = max(readings, key=lambda each: each.excess_k)
    binding = worst if worst.excess_k > -_BINDS_WITHIN_K else coldest if tips else None
    on_fluid = [each for each in readings if each.row.gauge == 0]
    tightest = coldest if binding is coldest else max(on_fluid, key=lambda each: each.excess_k)
    fluid = state.coolants[tightest.row.sign > 0]
    flow_kg_s, soil = study.flow_kg_s(len(positions)), state.soil
    walls = state.walls()
    on_outline = [abs(each.value) for each in readings if each.row.limit == "max_boundary_change_k"]
    min_wall_c = -state.gauges.history.peak(-walls, np.zeros(len(walls)))[2]
    borehole = borehole_state(study.case.borehole, fluid, flow_kg_s, soil.conductivity_w_mk, state.length_m)
    warnings = operation_warnings(study.case, _operation(state, fluid, borehole, min_wall_c))
    return {
        "positions": site_positions(study, positions),
        "positions_m": as_points(positions),
        "count": len(positions),
        "length_m": state.length_m,
        "total_length_m": len(positions) * state.length_m,
        "drilled_depth_m": study.case.field.buried_depth_m + state.length_m,
        "min_temperature_c": coldest.value,
        "max_temperature_c": warmest.value,
        "min_wall_temperature_c": min_wall_c,
        "max_boundary_change_k": max(on_outline, default=None),
        "binding": _binding(state, binding) if binding else None,
        "excess_k": max(worst.excess_k, 0),
        "borehole": borehole,
        "ground": GroundState(**vars(soil)),
        "inputs": study.inputs,
        "warnings": (*study.inputs.warnings, *warnings),
    }


def _binding(state: State, reading: Reading) -> Binding:
    row, gauges = reading.row, state.gauges
    position = None
    if row.limit == "max_boundary_change_k":
        point = gauges.outline[(row.gauge - gauges.indices["outline"][0]) % len(gauges.outline)]
        position = as_points(gauges.study.frame.from_metres(point))[0]
    elif row.limit == "max_change_k":
        position = gauges.study.case.limits.points[row.gauge - gauges.indices["points"][0]].position
    return Binding(
        limit=row.limit,
        hour=row.hour,
        year=int(np.searchsorted(gauges.study.timelines[0].month_ends, row.hour)) // 12 + 1,
        value=reading.value,
        allowed=row.allowed if position is None else abs(row.allowed),
        position=position,
    )


def _operation(state: State, fluid: Coolant, borehole: BoreholeState, min_wall_c: float) -> Operation:
    study, field = state.gauges.study, state.gauges.field
    inlet_c, outlet_c = (state.gauges.history.series(state.fluid(end)) for end in ("inlet", "outlet"))
    return Operation(
        count=len(field.positions),
        length_m=state.length_m,
        closest_m=field.closest_m,
        diffusivity_m2_s=state.soil.diffusivity_m2_s,
        peak_w=float(np.abs(study.timelines[0].cycle_w).max()),
        coldest_c=min(inlet_c.min(), outlet_c.min()),
        warmest_c=max(inlet_c.max(), outlet_c.max()),
        min_wall_c=min_wall_c,
        viscosity_pa_s=None if np.isnan(fluid.viscosity_pa_s) else fluid.viscosity_pa_s,
        borehole=borehole,
        hidden_k=_hidden_k(state),
    )


def _hidden_k(state: State) -> float:
    """By how much more a limit would be broken, were the fluid not held at `fluid.temperature_c`."""
    study = state.gauges.study
    if study.case.fluid.temperature_c is None or not study.case.borehole.has_geometry:
        return 0
    free = replace(study, case=study.case.replace({"fluid.temperature_c": None}))
    states = state, replace(state.gauges, study=free).at(state.length_m)
    held, followed = (max(0, *(r.excess_k for r in worst_readings(s.gauges, s.limited()))) for s in states)
    return followed - held


def advice(state: State, readings: list[Reading], count_was_open: bool) -> tuple[str, ...]:
    """What would help a design that breaks its limits."""
    case = state.gauges.study.case
    worst = max(readings, key=lambda each: each.excess_k)
    row = worst.row
    on_ground = row.on_ground
    key = "max_change_k of the point" if row.limit == "max_change_k" else f"limits.{row.limit}"
    needed = (
        ceil(100 * abs(worst.value)) / 100
        if on_ground
        else row.sign * ceil(100 * row.sign * worst.value) / 100
    )
    tips = [f"Relax {key} to {needed:g}, which this design reaches."]

    room_k = row.sign * (row.allowed - (0 if on_ground else state.soil.temperature_c))
    if room_k <= 0:
        return (
            *tips,
            f"The undisturbed ground, at {state.soil.temperature_c:.1f} °C, already breaks this limit.",
        )
    if on_ground and case.neighbours:
        return (
            *tips,
            "The neighbours count toward this change; more drilling lowers only this field's share.",
        )
    overload = 1 + worst.excess_k / room_k
    if state.length_m < case.field.max_length_m:
        tips.append("Drilling deeper does not help, or is ruled out by an added constraint.")
    else:
        tips.append(f"Raise field.max_length_m; roughly {state.length_m * overload:.0f} m would be needed.")
    if on_ground:
        tips.append("Keep the boreholes farther from that place, or balance extraction against injection.")
    elif count_was_open and len(state.gauges.field.positions) == case.field.max_count:
        tips.append("Raise field.max_count.")
    elif count_was_open:
        tips.append(
            "No count that fits and carries 2 W/m or more at the peak keeps the limits; more land would help."
        )
    else:
        tips.append(
            f"Use more boreholes, roughly {ceil(len(state.gauges.field.positions) * overload)} or more."
        )
    if not case.field.positions and case.field.placement != "optimized":
        tips.append('Set field.placement = "optimized".')
    if not case.neighbours:
        direction = "injection" if row.sign > 0 else "extraction"
        tips.append(f"Cut the load, above all its {direction}, by about {ceil(100 - 100 / overload)} %.")
    return tuple(tips)
