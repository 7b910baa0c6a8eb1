"""The field as EnergyPlus objects, to be added to a model that has a plant loop.

EnergyPlus finds the mean fluid temperature from the g-function and a resistance, as we do.
"""

import numpy as np
from scipy.special import exp1

from boreplan.case.borehole import PIPE_HEAT_CAPACITY_J_M3K
from boreplan.case.frozen import Array
from boreplan.thermal.coolant import coolant
from boreplan.writers.energyplus_tube import choose_tube
from boreplan.writers.holes import differences
from boreplan.writers.outcome import Outcome
from boreplan.writers.u_tube import GROUT_HEAT_CAPACITY_J_M3K
from boreplan.writers.wording import comments, rounded_up

_NAME = "Boreplan Field"
_GROUND_MODEL = "Site:GroundTemperature:Undisturbed:KusudaAchenbach"
_SUB_HOURS = np.array([1, 2, 4, 6, 10, 15, 20, 30, 45]) / 60  # its shortest step is a minute


def energyplus_objects(outcome: Outcome) -> str:
    case, result = outcome.case, outcome.result
    borehole, state, ground = case.borehole, result.borehole, result.ground
    length_m = float(rounded_up(outcome.mean_length_m, 3))
    flow_kg_s = state.flow_kg_s * result.count
    density = coolant(case.fluid, 20).density_kg_m3  # where EnergyPlus turns volume into mass
    density = 998.2 if np.isnan(density) else density
    tube, about_tube = choose_tube(outcome)
    remarks = [
        f'For EnergyPlus 25.2. Put the GroundHeatExchanger:System "{_NAME}" on a supply branch.',
        f"Give the loop {flow_kg_s:.5g} kg/s of {_fluid(outcome)}, at {density:.5g} kg/m3.",
        about_tube,
        "The ground is averaged over the active length. The g-function is the borehole wall's, for "
        f"{case.simulation.boundary_condition.replace('_', ' ')}, without the borehole's heat capacity. "
        "It holds for this length and layout only.",
    ]
    if unlike := differences(outcome.holes):
        remarks.append(
            f"The g-function holds the field's {' and '.join(unlike)}. The one vertical borehole below "
            f"stands for their mean, and is NOT what is drilled. "
            f"Ln(T/Ts) is for the mean length, {length_m:.3f} m."
        )
    if result.heat_capacity and result.heat_capacity.counted:
        remarks.append(
            "boreplan's temperatures count the borehole's heat capacity. With this g-function, expect "
            "hourly peaks that go further, and that may pass the limits."
        )
    response = [
        (f"{value:.6f}", f"g-Function {name} Value {number}")
        for number, pair in enumerate(zip(*_g_function(outcome), strict=True), 1)
        for name, value in zip(("Ln(T/Ts)", "g"), pair, strict=True)
    ]
    objects = (
        _object(
            "GroundHeatExchanger:System",
            (_NAME, "Name"),
            (f"{_NAME} Inlet", "Inlet Node Name"),
            (f"{_NAME} Outlet", "Outlet Node Name"),
            (flow_kg_s / density, "Design Flow Rate {m3/s}"),
            (_GROUND_MODEL, "Undisturbed Ground Temperature Model Type"),
            (f"{_NAME} Ground", "Undisturbed Ground Temperature Model Name"),
            (ground.conductivity_w_mk, "Ground Thermal Conductivity {W/m-K}"),
            (ground.heat_capacity_j_m3k, "Ground Thermal Heat Capacity {J/m3-K}"),
            (f"{_NAME} g-function", "GHE:Vertical:ResponseFactors Object Name"),
        ),
        _object(
            _GROUND_MODEL,
            (f"{_NAME} Ground", "Name"),
            (ground.conductivity_w_mk, "Soil Thermal Conductivity {W/m-K}"),
            (2000, "Soil Density {kg/m3}"),
            (ground.heat_capacity_j_m3k / 2000, "Soil Specific Heat {J/kg-K}"),
            (ground.temperature_c, "Average Soil Surface Temperature {C}"),
            (0, "Average Amplitude of Surface Temperature {deltaC}"),
            (0, "Phase Shift of Minimum Surface Temperature {days}"),
        ),
        _object(
            "GroundHeatExchanger:Vertical:Properties",
            (f"{_NAME} Borehole", "Name"),
            (outcome.mean_buried_depth_m, "Depth of Top of Borehole {m}"),
            (length_m, "Borehole Length {m}"),
            (outcome.mean_diameter_m, "Borehole Diameter {m}"),
            (tube.grout_conductivity_w_mk, "Grout Thermal Conductivity {W/m-K}"),
            (
                borehole.grout_heat_capacity_j_m3k or GROUT_HEAT_CAPACITY_J_M3K,
                "Grout Thermal Heat Capacity {J/m3-K}",
            ),
            (tube.pipe_conductivity_w_mk, "Pipe Thermal Conductivity {W/m-K}"),
            (
                borehole.pipe_heat_capacity_j_m3k or PIPE_HEAT_CAPACITY_J_M3K,
                "Pipe Thermal Heat Capacity {J/m3-K}",
            ),
            (tube.outer_diameter_m, "Pipe Outer Diameter {m}"),
            (tube.wall_m, "Pipe Thickness {m}"),
            (tube.spacing_m, "U-Tube Distance {m}"),
        ),
        _object(
            "GroundHeatExchanger:ResponseFactors",
            (f"{_NAME} g-function", "Name"),
            (f"{_NAME} Borehole", "GHE:Vertical:Properties Object Name"),
            (result.count, "Number of Boreholes"),
            (outcome.mean_diameter_m / 2 / length_m, "G-Function Reference Ratio"),
            *response,
        ),
    )
    return "\n".join([comments(outcome, "!", remarks), *objects])


def _g_function(outcome: Outcome) -> tuple[Array, Array]:
    """Ours begins at an hour. EnergyPlus would extend it in a straight line, to negative values."""
    hours, g = outcome.hourly.g_function_hours, outcome.hourly.g_function
    line_source = exp1(outcome.mean_diameter_m**2 / (16 * outcome.diffusivity_m2_h * _SUB_HOURS)) / 2
    return outcome.ln_t_ts(np.concatenate([_SUB_HOURS, hours])), np.concatenate(
        [np.minimum(line_source, g[0]), g]
    )


def _fluid(outcome: Outcome) -> str:
    fluid = outcome.case.fluid
    if fluid.name is None:
        properties = {
            "J/kg-K": fluid.specific_heat_j_kgk,
            "Pa-s": fluid.viscosity_pa_s,
            "W/m-K": fluid.conductivity_w_mk,
        }
        return "a fluid with " + ", ".join(f"{value:g} {unit}" for unit, value in properties.items() if value)
    share = f"{fluid.concentration_percent:g} % " if fluid.concentration_percent else ""
    return share + fluid.name.replace("_", " ")


def _object(kind: str, *fields: tuple[str | float, str]) -> str:
    lines = [f"{kind},"]
    for number, (value, name) in enumerate(fields, 1):
        text = (value if isinstance(value, str) else f"{value:.10g}") + (
            ";" if number == len(fields) else ","
        )
        lines.append(f"    {text:<28} !- {name}")
    return "\n".join(lines) + "\n"
