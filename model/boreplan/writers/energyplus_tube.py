"""The U-tube to give EnergyPlus, which takes no borehole resistance but computes one from a single U."""

from dataclasses import replace
from functools import partial
from math import exp, log, pi, sqrt

import numpy as np

from boreplan.case.frozen import Array
from boreplan.thermal.coolant import Coolant, coolant
from boreplan.thermal.soil import Soil
from boreplan.writers.outcome import Outcome
from boreplan.writers.u_tube import UTube, as_built, resistances, stand_in, with_fitted_grout

_CLOSE_K = 0.2


def choose_tube(outcome: Outcome) -> tuple[UTube, str]:
    """The most truthful tube with which EnergyPlus follows us, and what the reader must know about it."""
    effective = partial(_effective_mk_w, outcome)
    remarks = {}
    if outcome.case.borehole.pipe_type == "single_u" and (built := as_built(outcome)):
        built = _with_film(outcome, built, _design_fluid(outcome))
        why = "the case gives the resistance"
        if outcome.case.borehole.effective_resistance_mk_w is None:
            remarks[built] = "Pipe and grout are as built."
            why = "EnergyPlus differs in convection and in the heat that passes between the legs"
        remarks.setdefault(
            with_fitted_grout(outcome, built, effective),
            "The pipe is as built. The grout's conductivity is an equivalent for the real "
            f"{built.grout_conductivity_w_mk:g} W/m-K, since {why}.",
        )
    narrow = stand_in(outcome, effective)
    remarks[narrow] = (
        "Pipe and grout are an equivalent single U, NOT what is built. "
        "Its narrow bore keeps the resistance the same with any fluid."
    )
    gaps_k = {tube: _gap_k(outcome, tube, follows_fluid=tube is not narrow) for tube in remarks}
    tube = min(remarks, key=lambda tube: max(gaps_k[tube], _CLOSE_K))
    remark = (
        f"{remarks[tube]} They give an effective resistance of {effective(*resistances(outcome, tube)):.4f} "
        f"m-K/W; boreplan used {outcome.result.borehole.effective_resistance_mk_w:.4f}."
    )
    if gaps_k[tube] > 1.5 * _CLOSE_K:
        remark += (
            f" Expect daily means to differ from boreplan's by up to about {gaps_k[tube]:.1f} K: "
            "no single U has boreplan's resistance in every season."
        )
    return tube, remark


def _effective_mk_w(outcome: Outcome, local: Array, across: Array) -> Array:
    """It takes the whole field's flow for one borehole's, and so misses most heat between the legs."""
    result = outcome.result
    field_rate_w_k = result.count * result.borehole.flow_kg_s * result.borehole.specific_heat_j_kgk
    return local + (outcome.mean_length_m / field_rate_w_k) ** 2 / (3 * across)


def _gap_k(outcome: Outcome, tube: UTube, follows_fluid: bool) -> float:
    """The most by which this tube's resistance would move a day's mean temperature from ours."""
    hourly = outcome.hourly
    inlets_c = np.linspace(hourly.inlet_c.min(), hourly.inlet_c.max(), 30)
    fluid = outcome.case.fluid.replace({"temperature_c": None})  # EnergyPlus takes it at each inlet
    tubes = [_with_film(outcome, tube, coolant(fluid, c)) if follows_fluid else tube for c in inlets_c]
    reached = [_effective_mk_w(outcome, *resistances(outcome, each)) for each in tubes]
    drop_k = np.interp(hourly.inlet_c, inlets_c, reached) * hourly.extraction_w / hourly.total_length_m
    gap_k = hourly.wall_c - drop_k - (hourly.inlet_c + hourly.outlet_c) / 2 + _stored_k(outcome)
    return float(np.abs(gap_k.reshape(-1, 24).mean(axis=1)).max())


def _stored_k(outcome: Outcome) -> Array | float:
    """What the borehole's heat capacity has added to our fluid, which is no fault of a tube's."""
    hourly = outcome.hourly
    if not (hourly.heat_capacity and hourly.heat_capacity.counted):
        return 0
    from boreplan.thermal.capacity import capacity_step_mk_w

    conditions = hourly.borehole.flow_kg_s, Soil(**dict(hourly.ground)), outcome.mean_length_m
    seconds = 3600 * np.arange(1.0, 501)  # by then it is a hundredth of what it was
    step_mk_w = capacity_step_mk_w(outcome.case.borehole, _design_fluid(outcome), *conditions, seconds)
    stored_k = np.convolve(hourly.extraction_w, np.diff(step_mk_w, prepend=0)) / -hourly.total_length_m
    return stored_k[: hourly.extraction_w.size]


def _design_fluid(outcome: Outcome) -> Coolant:
    """The fluid for which the result states its resistance."""
    return coolant(outcome.case.fluid, outcome.hourly.borehole.fluid_temperature_c or 0)


def _with_film(outcome: Outcome, tube: UTube, fluid: Coolant) -> UTube:
    """Convection as EnergyPlus has it: laminar, blended into Gnielinski's correlation around Re = 3,000."""
    reynolds = 4 * outcome.result.borehole.flow_kg_s / (pi * tube.inner_diameter_m * fluid.viscosity_pa_s)
    nusselt = 4.01
    if reynolds > 2000:

        def blend(laminar: float, turbulent: float, width: float) -> float:
            return laminar + (turbulent - laminar) / (1 + exp((3000 - reynolds) / width))

        prandtl = fluid.specific_heat_j_kgk * fluid.viscosity_pa_s / fluid.conductivity_w_mk
        friction = blend(64 / reynolds, (0.79 * log(reynolds) - 1.64) ** -2, 450) / 8
        turbulent = (
            friction * (reynolds - 1000) * prandtl / (1 + 12.7 * sqrt(friction) * (prandtl ** (2 / 3) - 1))
        )
        nusselt = blend(nusselt, turbulent, 150)
    return replace(tube, film_mk_w=1 / (pi * nusselt * fluid.conductivity_w_mk))
