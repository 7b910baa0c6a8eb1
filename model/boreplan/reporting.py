"""From a simulated state to the results that users get, with their warnings and advice."""

from math import ceil
from typing import Any

import numpy as np

from boreplan.frozen import Array, Point
from boreplan.gauges import State
from boreplan.inputs.frame import as_points
from boreplan.result import Binding, GroundState
from boreplan.sizing.rows import Reading
from boreplan.study import Study
from boreplan.thermal.borehole import borehole_state

_BINDS_WITHIN_K = 0.005


def site_positions(study: Study, positions: Array) -> tuple[Point, ...]:
    """In the site's coordinates; those that the user gave come back digit for digit."""
    given = study.case.field.positions or study.case.field.fixed_positions
    return given + (
        as_points(study.frame.from_metres(positions[len(given) :])) if len(given) < len(positions) else ()
    )


def performance(state: State, readings: list[Reading]) -> dict[str, Any]:
    """The fields of `Performance`."""
    study, positions = state.gauges.study, state.gauges.field.positions
    coldest, warmest = readings[:2]
    worst = max(readings, key=lambda each: each.excess_k)
    fluid = study.coolants[warmest.excess_k > coldest.excess_k]
    flow_kg_s, soil = study.flow_kg_s(len(positions)), state.soil
    walls = state.walls()
    on_outline = [abs(each.value) for each in readings if each.row.limit == "max_boundary_change_k"]
    return {
        "positions": site_positions(study, positions),
        "positions_m": as_points(positions),
        "count": len(positions),
        "length_m": state.length_m,
        "total_length_m": len(positions) * state.length_m,
        "drilled_depth_m": study.case.field.buried_depth_m + state.length_m,
        "min_temperature_c": coldest.value,
        "max_temperature_c": warmest.value,
        "min_wall_temperature_c": -state.gauges.history.peak(-walls, np.zeros(len(walls)))[2],
        "max_boundary_change_k": max(on_outline, default=None),
        "binding": _binding(state, worst) if worst.excess_k > -_BINDS_WITHIN_K else None,
        "excess_k": max(worst.excess_k, 0),
        "borehole": borehole_state(
            study.case.borehole, fluid, flow_kg_s, soil.conductivity_w_mk, state.length_m
        ),
        "ground": GroundState(**vars(soil)),
        "inputs": study.inputs,
        "warnings": (*study.inputs.warnings, *_warnings(state)),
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


def _warnings(state: State) -> list[str]:
    study, count = state.gauges.study, len(state.gauges.field.positions)
    case, radius_m = study.case, study.case.borehole.diameter_m / 2
    warnings = []
    if (freezing_c := study.coolants[0].freezing_point_c) is not None:
        coldest_c = min(state.gauges.history.series(state.fluid(end)).min() for end in ("inlet", "outlet"))
        if coldest_c < freezing_c:
            warnings.append(
                f"The fluid freezes at {freezing_c:.1f} °C, and reaches {coldest_c:.1f} °C in this design; "
                "add antifreeze or raise limits.min_c."
            )
        elif case.limits.min_c < freezing_c:
            warnings.append(f"limits.min_c is below {freezing_c:.1f} °C, where the fluid freezes.")

    # Every borehole takes some hours to settle; only an unusually long time is worth a warning.
    if (settling_h := 5 * radius_m**2 / state.soil.diffusivity_m2_s / 3600) > 24:
        warnings.append(
            f"Outside the model's range: the line source holds after 5 r_b²/α = {settling_h:.0f} h, "
            "so the response to shorter peaks is uncertain."
        )
    if state.length_m < 200 * radius_m:
        warnings.append(
            f"Outside the model's range: the slenderness L/r_b is {state.length_m / radius_m:.0f}, "
            "and the line source needs 200 or more."
        )
    capacity_rate_w_k = count * study.flow_kg_s(count) * study.coolants[0].specific_heat_j_kgk
    spread_k = np.abs(study.timelines[0].cycle_w).max() / capacity_rate_w_k
    if spread_k > 15:
        warnings.append(
            f"Inlet and outlet differ by up to {spread_k:.0f} K; check the flow and the load's unit."
        )
    given = case.borehole.effective_resistance_mk_w
    if given is not None and given < (least := count * state.length_m / (2 * capacity_rate_w_k)):
        warnings.append(
            f"borehole.effective_resistance_mk_w is below {least:.3g}, the least possible at this flow and "
            "length, so the outlet temperature is too favourable; raise the flow or give the pipe geometry."
        )
    return warnings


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
        tips.append("No other count that fits came nearer; more land would help.")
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
