"""The field as a record of the IBPSA library's `Fluid.Geothermal.Borefields`."""

import numpy as np

from boreplan.case.frozen import Array
from boreplan.thermal.coolant import coolant
from boreplan.thermal.soil import Soil
from boreplan.writers.outcome import Outcome
from boreplan.writers.u_tube import GROUT_HEAT_CAPACITY_J_M3K, as_built, resistances, stand_in
from boreplan.writers.wording import comments, heading, rounded_up

RECORD = "BoreplanField"  # Modelica wants the file to have the same name
_PACKAGE = "IBPSA.Fluid.Geothermal.Borefields"
_CONFIGURATIONS = {
    "single_u": "SingleUTube",
    "double_u_parallel": "DoubleUTubeParallel",
    "double_u_series": "DoubleUTubeSeries",
}
_DENSITY_KG_M3 = 2000


def modelica_record(outcome: Outcome) -> str:
    case, result = outcome.case, outcome.result
    state, ground = result.borehole, result.ground
    remarks = [
        "For Buildings, IDEAS or AixLib, replace IBPSA with that library's name.",
        f"Set TExt0_start = {ground.temperature_c + 273.15:.2f} and dT_dz = 0 on the borefield: "
        "the undisturbed ground, averaged over the active length.",
        "Only the product of a density and its heat capacity matters; the densities are nominal.",
    ]
    if case.borehole.grout_heat_capacity_j_m3k is None:
        remarks.append("The grout's heat capacity is a typical value, since the case gives none.")
    if case.borehole.pipe_heat_capacity_j_m3k is not None:
        remarks.append("The pipes' heat capacity is left out, since the library has none.")
    if state.pressure_drop_pa is None:
        remarks.append("dp_nominal is 0, since the case gives no pipes.")

    def effective(local: Array, across: Array) -> Array:
        """The library adds the heat that passes between the legs to Rb, at a uniform wall temperature."""
        eta = result.length_m / (state.flow_kg_s * state.specific_heat_j_kgk * np.sqrt(local * across))
        return local * eta / np.tanh(eta)

    if tube := as_built(outcome):
        configuration, resistance = _CONFIGURATIONS[case.borehole.pipe_type], {"use_Rb": "false"}
        if case.borehole.effective_resistance_mk_w is not None:
            resistance = {"use_Rb": "true", "Rb": f"{_local_mk_w(outcome):.5f}"}
            remarks.append(
                "Rb is the given effective resistance less the heat that passes between the legs, which "
                f"the library adds; boreplan used {state.effective_resistance_mk_w:.4f} m K/W."
            )
        elif 2300 < (state.reynolds or 0) < 4000:
            remarks.append(
                f"At Re = {state.reynolds:.0f} the library takes the flow for turbulent, and boreplan for "
                "transitional. Expect less resistance there, about a sixth less at Re = 2500, and so "
                "milder temperatures."
            )
        if case.borehole.double_u_inlets == "diagonal":
            remarks.append(
                "The record cannot say that the inlets are diagonal; the library joins the legs its own way."
            )
    else:
        tube = stand_in(outcome, effective)
        local, across = resistances(outcome, tube)
        configuration, resistance = "SingleUTube", {"use_Rb": "true", "Rb": f"{local:.5f}"}
        remarks.append(
            "Tube and grout are an equivalent single U, not what is built. With the heat that passes between "
            f"its legs, Rb gives an effective resistance of {effective(local, across):.4f} m K/W; "
            f"boreplan used {state.effective_resistance_mk_w:.4f}."
        )
    points = ",\n".join(f"        {{{x:.4f}, {y:.4f}}}" for x, y in result.positions_m)
    records = (
        _record(
            "filDat",
            "Filling",
            kFil=tube.grout_conductivity_w_mk,
            cFil=(case.borehole.grout_heat_capacity_j_m3k or GROUT_HEAT_CAPACITY_J_M3K) / _DENSITY_KG_M3,
            dFil=_DENSITY_KG_M3,
        ),
        _record(
            "soiDat",
            "Soil",
            kSoi=ground.conductivity_w_mk,
            cSoi=ground.heat_capacity_j_m3k / _DENSITY_KG_M3,
            dSoi=_DENSITY_KG_M3,
        ),
        _record(
            "conDat",
            "Configuration",
            borCon=f"{_PACKAGE}.Types.BoreholeConfiguration.{configuration}",
            **resistance,
            mBor_flow_nominal=state.flow_kg_s,
            dp_nominal=state.pressure_drop_pa or 0,
            hBor=rounded_up(result.length_m, 3),
            rBor=outcome.mean_diameter_m / 2,
            dBor=outcome.mean_buried_depth_m,
            rTub=tube.outer_diameter_m / 2,
            kTub=tube.pipe_conductivity_w_mk,
            eTub=tube.wall_m,
            xC=tube.spacing_m / 2,
            cooBor=f"{{\n{points}}}",
        ),
    )
    return "\n".join(
        [
            f"{comments(outcome, '//', remarks)}within;",
            f'record {RECORD} "{" ".join(heading(outcome))}"',
            f"  extends {_PACKAGE}.Data.Borefield.Template(",
            ",\n".join(records) + ");",
            '  annotation (defaultComponentPrefixes="parameter", defaultComponentName="borFieDat");',
            f"end {RECORD};\n",
        ]
    )


def _local_mk_w(outcome: Outcome) -> float:
    """Of a borehole that has a given resistance beside its geometry."""
    from boreplan.thermal.capacity import interior

    case, result = outcome.case, outcome.result
    fluid = coolant(case.fluid, result.borehole.fluid_temperature_c or 0)
    soil = Soil(**dict(result.ground))
    borehole = case.borehole.replace({"diameter_m": outcome.mean_diameter_m})
    inside = interior(borehole, fluid, result.borehole.flow_kg_s, soil, result.length_m)
    return inside.pipes_mk_w + inside.grout_mk_w


def _record(name: str, kind: str, **values: object) -> str:
    lines = (
        f"      {key}={value:{'.8g' if isinstance(value, float) else ''}}" for key, value in values.items()
    )
    return f"    {name}={_PACKAGE}.Data.{kind}.Template(\n" + ",\n".join(lines) + ")"
