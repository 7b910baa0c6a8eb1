"""A placed field, boiled down to the plain numbers that a stepper needs."""

from math import pi

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft
from scipy.special import exp1

from boreplan.case import MAX_YEARS, Case
from boreplan.case.frozen import Array
from boreplan.inputs.timeline import timeline
from boreplan.planning.inputs import Inputs
from boreplan.planning.layouts import Candidate
from boreplan.planning.results import layout_result
from boreplan.planning.steps import _placed, one_thread
from boreplan.planning.stored_heat import stored_heat
from boreplan.stepping.model import END_S, FieldModel, SteppedField
from boreplan.stepping.stepper import Stepper
from boreplan.thermal.capacity import LONGEST_TRANSIT_S, interior, step_mk_w
from boreplan.thermal.exponentials import FINE_TIME_CONSTANTS_H, FINE_TIMES_H, fine_amplitudes
from boreplan.thermal.flows import flow_nodes
from boreplan.thermal.history import RAMPS
from boreplan.thermal.lags import ramps, sum_of_ramps
from boreplan.thermal.storage import slowest_transit_s
from boreplan.thermal.temperatures import Temperatures, temperatures

_MOST_PER_BOREHOLE_KG_S = 100
# A line source reaches the wall late, so a fluid that clung to the wall's temperature would swing.
# That begins at 0.04 / 2πk from wall to inlet.
_LEAST_TO_INLET = 0.08
_CORNER_MK_W = 0.008
_UNSEEN_K = 0.01  # that a neighbour's peak may add between two nodes of the resting temperature


def stepper(case: Case, length_m: float, positions: ArrayLike | None = None) -> Stepper:
    """The field in undisturbed ground, to be run step by step. Without `positions` it is placed first."""
    return Stepper(field_model(case, length_m, positions))


@one_thread()
def field_model(case: Case, length_m: float, positions: ArrayLike | None = None) -> FieldModel:
    inputs, found = _as_simulated(case, length_m, positions)
    field, fluid, metres = found.field, inputs.case.fluid, found.g.total_length_m
    flow_kg_s, specific_heats = field.count * field.flow_kg_s, [c.specific_heat_j_kgk for c in found.coolants]
    least_flow_kg_s = flow_kg_s * (fluid.min_flow_percent / 100 if fluid.spread_k else 1)
    wall_k_w, felt_k_w = _step_k_w(found, found.mean_wall()), _step_k_w(found, found.psi)
    resting_k, resting_step_h = _neighbours_k(inputs.case, found.psi)

    flows = _flow_nodes(found, least_flow_kg_s / field.count)
    resistances_k_w = np.array(
        [[found.state(each, flow).effective_resistance_mk_w for flow in flows] for each in found.coolants]
    )
    resistances_k_w /= metres
    own = flows.index(field.flow_kg_s)
    stored_k_w = np.zeros((len(flows), FINE_TIME_CONSTANTS_H.size))
    warnings = _warnings(found, least_flow_kg_s)
    if inputs.case.borehole.heat_capacity:
        spreads_k_w = 1 / (field.count * np.outer(specific_heats, flows))
        to_outlet_k_w = np.maximum(resistances_k_w - spreads_k_w / 2, 0).min(axis=0)
        stored_k_w = _stored_k_w(found, flows, to_outlet_k_w[:, None] + felt_k_w)
        warnings += tuple(stored_heat(inputs.case, found, field.flow_kg_s)[1])

    return FieldModel(
        field=SteppedField(
            positions=layout_result(inputs, field).positions,
            length_m=found.length_m,
            ground_temperature_c=found.soil.temperature_c,
            flow_kg_s=flow_kg_s,
            extraction_specific_heat_j_kgk=specific_heats[0],
            injection_specific_heat_j_kgk=specific_heats[1],
            warnings=warnings,
        ),
        time_constants_s=3600 * FINE_TIME_CONSTANTS_H,
        wall_k_w=fine_amplitudes(wall_k_w),
        felt_k_w=fine_amplitudes(felt_k_w),
        resting_c=found.soil.temperature_c + resting_k,
        resting_step_s=3600.0 * resting_step_h,
        flows_kg_s=field.count * np.array(flows),
        resistances_k_w=resistances_k_w,
        stored_k_w=stored_k_w,
        standing_k_w=stored_k_w[own],
        specific_heats_j_kgk=(specific_heats[0], specific_heats[1]),
        least_flow_kg_s=least_flow_kg_s,
        flows_kg_j=(
            (1 / (specific_heats[0] * fluid.spread_k), 1 / (specific_heats[1] * fluid.spread_k))
            if fluid.spread_k
            else (0.0, 0.0)
        ),
        most_flow_kg_s=_most_flow_kg_s(found, float(resistances_k_w.min())),
        signature=np.array(
            [
                metres,
                flow_kg_s,
                273.15 + found.soil.temperature_c,
                *specific_heats,
                *resistances_k_w[:, own],
                stored_k_w[own].sum(),
                *np.interp([24, 8760, 1e5, 1e6], FINE_TIMES_H, felt_k_w),
                1 + np.abs(resting_k).mean(),
                1 + np.abs(resting_k) @ np.linspace(0, 1, resting_k.size) ** 4 / resting_k.size,
            ]
        ),
    )


def _as_simulated(case: Case, length_m: float, positions: ArrayLike | None) -> tuple[Inputs, Temperatures]:
    """The field and its fluid as `simulate` has them. A plant counts only for the fluid's state."""
    inputs, layout, length_m = _placed(case, length_m, positions)
    field = layout.limits.field
    if isinstance(layout, Candidate):
        return inputs, temperatures(field, length_m)
    if field.system.follows_temperature and not case.fluid.spread_k:
        return inputs, layout.problem.operation(layout.at_length(length_m), True).found
    return inputs, temperatures(field, length_m, field.peak_coolants)


def _step_k_w(found: Temperatures, coefficients: Array) -> Array:
    """The fall of a wall temperature under one watt of ours, at `FINE_TIMES_H`."""
    from_first_hour = -coefficients[0, RAMPS] @ ramps(np.maximum(FINE_TIMES_H, 1), slice(None))
    # Within the first hour a borehole feels only itself, and hardly its ends.
    early_h = np.minimum(FINE_TIMES_H, 1)
    line_k_w = _line_sources(found, early_h) / (
        4 * pi * found.soil.conductivity_w_mk * found.g.total_length_m
    )
    return line_k_w + early_h * (from_first_hour - line_k_w[-1])


def _line_sources(found: Temperatures, times_h: Array) -> Array:
    """E₁ at the wall, averaged over boreholes whose diameters may differ."""
    diameters_m, lengths_m = np.array([found.field.system.borehole.diameter_m]), None
    if found.field.bores:
        sized = found.field.bores.at(found.length_m)
        diameters_m, lengths_m = sized.diameters_m, sized.lengths_m
    each = exp1((diameters_m[:, None] / 4) ** 2 / found.soil.diffusivity_m2_s / 3600 / times_h)
    if found.field.system.uniform_wall:  # the heat goes where the wall answers least
        return 1 / np.average(1 / np.maximum(each, 1e-100), axis=0, weights=lengths_m)
    return np.average(each, axis=0, weights=lengths_m)


def _flow_nodes(found: Temperatures, least_kg_s: float) -> list[float]:
    """Through one borehole: from a trickle, which takes on all it can, to ten times the case's."""
    own_kg_s, longest_m = found.field.flow_kg_s, found.field.lengths_m(found.length_m)[1]
    trickle_kg_s = min(longest_m / (4 * found.coolants[0].specific_heat_j_kgk), own_kg_s / 2)
    return flow_nodes(found, found.coolants, min(trickle_kg_s, least_kg_s), max(10 * own_kg_s, 3)).tolist()


def _stored_k_w(found: Temperatures, flows_kg_s: list[float], steady_k_w: Array) -> Array:
    """[flow, term]: −Δ as `thermal.storage` takes it, but from the first second and at any flow.

    `steady_k_w` [flow, time] is the outlet's step response without it. Δ may not turn that around.
    """
    field, gains_k_w = found.field, np.zeros_like(steady_k_w)
    mean_m = field.lengths_m(found.length_m)[0]
    for gain_k_w, flow_kg_s in zip(gains_k_w, flows_kg_s, strict=True):
        transit_s = slowest_transit_s(field, found.length_m)
        if field.system.fluid.spread_k:  # one Δ serves all the flows that the case provides for
            least_kg_s = field.flow_kg_s * field.system.fluid.min_flow_percent / 100
            transit_s, flow_kg_s = transit_s * max(least_kg_s / flow_kg_s, 1), field.flow_kg_s
        else:
            transit_s *= field.flow_kg_s / flow_kg_s
        if share := min(max(LONGEST_TRANSIT_S - transit_s, 0), 1):
            steps_mk_w = [
                step_mk_w(
                    interior(borehole, each, flow_kg_s, found.soil, mean_m),
                    found.soil,
                    3600 * FINE_TIMES_H,
                    transit_s / 2,
                )
                for each in set(field.peak_coolants)
                for borehole in field.boreholes
            ]
            gain_k_w -= share * np.max(steps_mk_w, axis=0) / found.g.total_length_m
    # A sharp corner would leave ripples in the fit, so it is rounded, though only in the first minutes.
    left_k_w = steady_k_w - gains_k_w
    corner_k_w = _CORNER_MK_W / found.g.total_length_m * np.exp(-6 * FINE_TIMES_H)
    counted = gains_k_w.any(axis=1, keepdims=True)
    excess_k_w = (np.hypot(left_k_w, corner_k_w) - left_k_w) / 2
    return fine_amplitudes((gains_k_w - excess_k_w) * counted, fading=True)


def _most_flow_kg_s(found: Temperatures, least_k_w: float) -> float:
    lacking_k_w = (
        _LEAST_TO_INLET / (2 * pi * found.soil.conductivity_w_mk * found.g.total_length_m) - least_k_w
    )
    most_kg_s = float(_MOST_PER_BOREHOLE_KG_S * found.field.count)
    if lacking_k_w <= 0:
        return most_kg_s
    return min(most_kg_s, 1 / (2 * lacking_k_w * max(each.specific_heat_j_kgk for each in found.coolants)))


def _warnings(found: Temperatures, least_flow_kg_s: float) -> tuple[str, ...]:
    given_mk_w = found.field.system.borehole.effective_resistance_mk_w
    specific_heat = min(each.specific_heat_j_kgk for each in found.coolants)
    least_mk_w = found.g.total_length_m / (2 * least_flow_kg_s * specific_heat)
    if given_mk_w is None or given_mk_w >= least_mk_w:
        return ()
    return (
        f"borehole.effective_resistance_mk_w is below {least_mk_w:.3g}, the least possible at the case's "
        f"flow of {least_flow_kg_s:.3g} kg/s. The stepper lets the outlet reach the wall's temperature and "
        "no more, so it is less favourable than simulate.",
    )


def _neighbours_k(case: Case, psi: Array) -> tuple[Array, float]:
    """What they add to our wall over 100 years, and the hours between its nodes."""
    hours = round(END_S / 3600)
    if not case.neighbours:
        return np.zeros(2), hours
    century = case.model_copy(update={"simulation": case.simulation.replace({"years": MAX_YEARS})})
    loads = [timeline(century, each.load) for each in case.neighbours]
    # Their heat arrives smoothed, so that daily means will do unless they are close.
    lags_h = np.geomspace(1, hours, 200)
    slopes_k_wh = np.abs(np.diff(psi[1:, RAMPS] @ ramps(lags_h, slice(None))) / np.diff(lags_h)).max(axis=1)
    fastest_k_h = slopes_k_wh @ [np.abs(each.cycle_w).max() for each in loads]
    step_h = next((each for each in (24, 6) if each * fastest_k_h < _UNSEEN_K), 1)

    lags_h = np.arange(step_h, hours + 1.0, step_h)
    size = fft.next_fast_len(2 * lags_h.size, real=True)
    spectrum = np.zeros(size // 2 + 1, complex)
    for neighbour, load, weights in zip(case.neighbours, loads, psi[1:, RAMPS], strict=True):
        load_w = np.resize(load.cycle_w, hours)
        load_w[: np.append(0, load.month_ends)[12 * (neighbour.start_year - 1)]] = 0
        pulse_k_w = np.diff(sum_of_ramps(lags_h, weights), prepend=0)
        spectrum += fft.rfft(pulse_k_w, size) * fft.rfft(load_w.reshape(-1, step_h).mean(axis=1), size)
    return np.append(0, fft.irfft(spectrum, size)[: lags_h.size]), step_h
