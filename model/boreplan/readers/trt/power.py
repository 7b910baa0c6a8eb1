"""The power's direction, and the power that the flow carries."""

import re
from dataclasses import dataclass

import numpy as np

from boreplan.case import Fluid
from boreplan.case.frozen import Array
from boreplan.readers.text import fold
from boreplan.readers.trt import readings
from boreplan.readers.trt.columns import Log
from boreplan.readers.trt.headers import PUMP
from boreplan.readers.trt.units import Measure

_WATER = (998.0, 4181.0)
_ELECTRIC = re.compile(r"\b(p?el|k?wel|ele[ck]tr\w*|[ck]ompress\w*|verdichter\w*)\b")

_COMPRESSOR = re.compile(r"\b([ck]ompress|verdichter)")
_PHASE = re.compile(r"\b(l ?[123]|phase ?[123abc])\b")
_PUMP_SHARE = 0.03


@dataclass(frozen=True)
class Loop:
    fluid: Fluid | None  # if the user named it
    mean_c: Array
    spread_k: Array | None  # inlet less outlet
    flow_kg_s: Array | None
    inlet_column: int | None
    flow_column: int | None


def _properties(fluid: Fluid | None, mean_c: Array) -> tuple[float, float]:
    """Density and specific heat."""
    if fluid is None:
        return _WATER
    from boreplan.thermal.coolant import coolant

    state = coolant(fluid, float(np.nanmedian(mean_c)))
    return state.density_kg_m3, state.specific_heat_j_kgk


def mass_flow_kg_s(log: Log, column: int, unit: Measure, fluid: Fluid | None, mean_c: Array) -> Array:
    density = _properties(fluid, mean_c)[0] if unit.is_volume else 1
    log.uses[column] = f"flow in {unit.name}"
    return np.abs(readings.rate(log, column, unit.size * density, 100, "kg/s"))


def heat_of_flow_w(loop: Loop) -> Array:
    assert loop.flow_kg_s is not None and loop.spread_k is not None
    return loop.flow_kg_s * _properties(loop.fluid, loop.mean_c)[1] * loop.spread_k


def running(power_w: Array) -> np.ndarray:
    return np.abs(power_w) > 0.5 * np.nanpercentile(np.abs(power_w), 95)


def signed(log: Log, power_w: Array, loop: Loop, columns: list[int]) -> Array:
    """Positive into the ground. Logs differ in that, and the fluid's trend under power tells."""
    rows = running(power_w)
    if rows.sum() < 3:
        return power_w
    early, *_, late = np.array_split(loop.mean_c[rows], min(10, rows.sum()))
    trend_k, usual_w = np.median(late) - early[0], np.median(power_w[rows])
    if trend_k < 0 and np.median(late) < np.median(early):
        log.notes.append("The fluid cools under power, so this is a test by heat extraction.")
        if not log.named["power"] and any(_ELECTRIC.search(fold(log.table.names[each])) for each in columns):
            raise log.error(
                f"the fluid cools, and {log.listed(columns)} seems to be a chiller's electricity, not "
                "the heat that it takes. Give flow_column and fluid_name, or the heat's power_column"
            )
    elif not (trend_k > 0 and np.median(late) > np.median(early)):
        return power_w
    if trend_k * usual_w > 0:
        return power_w
    if columns or log.keys.power_w is not None:
        log.notes.append(
            f"The power is taken as {'injected' if trend_k > 0 else 'extracted'}, whatever its sign."
        )
    return -power_w


def check_whole(log: Log, power_w: Array, columns: list[int]) -> None:
    """A column that was found by its header may hold only a part of the heat."""
    if log.named["power"] or not columns or not (rows := running(power_w)).any():
        return
    name, label = fold(log.table.names[columns[0]]), log.listed(columns)
    if _COMPRESSOR.search(name):
        raise log.error(
            f"{label} seems to be a compressor's electricity, not the heat that it moves. "
            "Give flow_column and fluid_name, or the heat's power_column"
        )
    if len(_PHASE.findall(name)) == 1:
        log.warnings[columns[0]] = (
            f"{label} seems to be one phase's power, and the conductivity is in proportion. "
            "If it is the whole, name it in power_column."
        )
    for column, header in enumerate(log.headers):
        if header.why == PUMP and header.unit and log.table.is_numeric(column):
            pump_w = np.nan_to_num(log.table.values(column)[rows]) * header.unit.size
            if (share := np.median(pump_w / power_w[rows])) > _PUMP_SHARE:
                log.warnings[column] = (
                    f"{log.listed([column])} is left out. If its heat enters the fluid and is not part of "
                    f"{label}, the conductivity is up to {100 * share:.0f} % higher: name both "
                    "in power_column."
                )


def _move_apart(loop: Loop, power_w: Array, rows: np.ndarray) -> bool:
    """Whether the spread takes up the fluid's trend, as when one sensor sticks or lies in the ground."""
    assert loop.spread_k is not None
    if rows.sum() < 30:
        return False
    level = np.median(power_w[rows]) / power_w[rows]
    mean_c, spread_k = (
        np.array([np.median(tenth) for tenth in np.array_split(series, 10)])[1:]
        for series in (loop.mean_c[rows], loop.spread_k[rows] * level)
    )
    return bool(np.any(np.abs(spread_k - spread_k[-1]) > np.maximum(0.3, 0.8 * np.abs(mean_c - mean_c[-1]))))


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
        elif _move_apart(loop, power_w, rows):
            log.warnings[loop.inlet_column] = (
                "Inlet and outlet do not move together. Unless the flow changed, one sensor is stuck or not "
                "in the fluid, and the figures are wrong: give other columns, or end_hours before it failed."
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
                f"The flow of {log.keys.fluid_name or 'water'} carries {100 * share:.0f} % of the power, "
                "and the conductivity is in proportion. To use that, give flow_column and fluid_name."
            )
