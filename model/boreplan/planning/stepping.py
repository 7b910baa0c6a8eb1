"""A placed field, boiled down to the plain numbers that a stepper needs."""

from math import ceil, log, pi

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
from boreplan.result import BoreholeState
from boreplan.stepping.model import END_S, FieldModel, SteppedField
from boreplan.stepping.stepper import Stepper
from boreplan.thermal.borehole import borehole_state
from boreplan.thermal.coolant import Coolant
from boreplan.thermal.exponentials import FINE_TIME_CONSTANTS_H, FINE_TIMES_H, fine_amplitudes
from boreplan.thermal.history import RAMPS
from boreplan.thermal.lags import ramps, sum_of_ramps
from boreplan.thermal.temperatures import Temperatures, temperatures

_FLOW_RATIO = 1.25  # between the table's nodes
# The resistance falls steeply just above the laminar transition.
_REYNOLDS_NODES = 2300 + np.array(
    [0, 10, 25, 45, 70, 100, 140, 190, 250, 330, 430, 560, 720, 950, 1250, 1700]
)
_MOST_PER_BOREHOLE_KG_S = 100
# A line source reaches the wall late, so a fluid that clung to the wall's temperature would swing.
# That begins at 0.04 / 2πk from wall to inlet.
_LEAST_TO_INLET = 0.08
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

    flows = _flow_nodes(found)
    resistances_k_w = np.array(
        [[_state(found, each, flow).effective_resistance_mk_w for flow in flows] for each in found.coolants]
    )
    resistances_k_w /= metres
    own = flows.index(field.flow_kg_s)
    stored_k_w = np.zeros((len(flows), FINE_TIME_CONSTANTS_H.size))

    return FieldModel(
        field=SteppedField(
            positions=layout_result(inputs, field).positions,
            length_m=found.length_m,
            ground_temperature_c=found.soil.temperature_c,
            flow_kg_s=flow_kg_s,
            extraction_specific_heat_j_kgk=specific_heats[0],
            injection_specific_heat_j_kgk=specific_heats[1],
            warnings=_warnings(found, least_flow_kg_s),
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
    reach_h = (found.field.system.borehole.diameter_m / 4) ** 2 / found.soil.diffusivity_m2_s / 3600
    line_k_w = exp1(reach_h / early_h) / (4 * pi * found.soil.conductivity_w_mk * found.g.total_length_m)
    return line_k_w + early_h * (from_first_hour - line_k_w[-1])


def _state(found: Temperatures, fluid: Coolant, flow_kg_s: float) -> BoreholeState:
    borehole, conductivity = found.field.system.borehole, found.soil.conductivity_w_mk
    return borehole_state(borehole, fluid, flow_kg_s, conductivity, found.length_m)


def _flow_nodes(found: Temperatures) -> list[float]:
    """Through one borehole: from a trickle, which takes on all it can, to ten times the case's."""
    own_kg_s = found.field.flow_kg_s
    trickle_kg_s = min(found.length_m / (4 * found.coolants[0].specific_heat_j_kgk), own_kg_s / 2)
    most_kg_s = max(10 * own_kg_s, 3)
    below, above = (
        ceil(log(ratio, _FLOW_RATIO)) for ratio in (own_kg_s / trickle_kg_s, most_kg_s / own_kg_s)
    )
    nodes = own_kg_s * _FLOW_RATIO ** np.arange(-below, above + 1)
    for fluid in found.coolants:
        if reynolds := _state(found, fluid, own_kg_s).reynolds:
            turning = own_kg_s * _REYNOLDS_NODES / reynolds
            nodes = np.append(nodes, turning[np.abs(turning[:, None] / nodes - 1).min(axis=1) > 1e-4])
    return np.sort(nodes).tolist()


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
