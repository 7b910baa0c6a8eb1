"""The power's direction, and the power that the flow carries."""

from dataclasses import dataclass

import numpy as np

from boreplan.case import Fluid
from boreplan.case.frozen import Array
from boreplan.readers.trt import readings
from boreplan.readers.trt.columns import Log
from boreplan.readers.trt.units import Measure
from boreplan.thermal.coolant import Coolant, coolant


@dataclass(frozen=True)
class Loop:
    fluid: Fluid
    mean_c: Array
    spread_k: Array | None  # inlet less outlet
    flow_kg_s: Array | None
    inlet_column: int | None
    flow_column: int | None


def _properties(fluid: Fluid, mean_c: Array) -> Coolant:
    return coolant(fluid, float(np.nanmedian(mean_c)))


def mass_flow_kg_s(log: Log, column: int, unit: Measure, fluid: Fluid, mean_c: Array) -> Array:
    density = _properties(fluid, mean_c).density_kg_m3 if unit.is_volume else 1
    log.uses[column] = f"flow in {unit.name}{'' if log.keys.fluid_name else ', to check the power'}"
    return np.abs(readings.rate(log, column, unit.size * density, 100, "kg/s"))


def heat_of_flow_w(loop: Loop) -> Array:
    assert loop.flow_kg_s is not None and loop.spread_k is not None
    return loop.flow_kg_s * _properties(loop.fluid, loop.mean_c).specific_heat_j_kgk * loop.spread_k


def running(power_w: Array) -> np.ndarray:
    return np.abs(power_w) > 0.5 * np.nanpercentile(np.abs(power_w), 95)


def signed(log: Log, power_w: Array, loop: Loop, is_logged: bool) -> Array:
    """Positive into the ground. Logs differ in that, and the fluid's trend under power tells."""
    rows = running(power_w)
    if rows.sum() < 3:
        return power_w
    early, *_, late = np.array_split(loop.mean_c[rows], min(10, rows.sum()))
    trend_k, usual_w = np.median(late) - early[0], np.median(power_w[rows])
    if trend_k < 0 and np.median(late) < np.median(early):
        log.notes.append("The fluid cools under power, so this is a test by heat extraction.")
    elif not (trend_k > 0 and np.median(late) > np.median(early)):
        return power_w
    if trend_k * usual_w > 0:
        return power_w
    if is_logged or log.keys.power_w is not None:
        log.notes.append(
            f"The power is taken as {'injected' if trend_k > 0 else 'extracted'}, whatever its sign."
        )
    return -power_w


def check_loop(log: Log, loop: Loop, power_w: Array) -> None:
    """Inlet less outlet must follow the power."""
    if loop.spread_k is None or not (rows := running(power_w)).any():
        return
    if loop.inlet_column is not None:
        low, usual, high = np.percentile(loop.spread_k[rows] / power_w[rows], [10, 50, 90])
        spread_k = abs(np.median(loop.spread_k[rows]))
        if spread_k > 15 or (high - low > 0.5 * abs(usual) and spread_k > 1):
            log.warnings[loop.inlet_column] = (
                f"Inlet and outlet differ by about {spread_k:.1f} K, which does not fit a steady flow "
                "under this power. If one is not the fluid's, give inlet_column and outlet_column."
            )
        elif usual < 0:
            log.notes.append(
                "Inlet and outlet are swapped, or named as the rig sees them. Their mean is the same."
            )
    if loop.flow_column is not None:
        shares = np.abs(heat_of_flow_w(loop) / np.where(rows, power_w, np.nan))
        share = np.nanmedian(shares) if np.isfinite(shares).any() else 1
        # Taken for water, an antifreeze seems to carry up to a fifth more.
        if not 0.9 <= share <= (1.1 if log.keys.fluid_name else 1.25):
            log.warnings[loop.flow_column] = (
                f"The flow of {loop.fluid.name} carries {100 * share:.0f} % of the power, and the "
                "conductivity is in proportion. To take the flow's power, give flow_column and fluid_name."
            )
