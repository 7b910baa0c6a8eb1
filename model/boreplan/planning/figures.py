"""The key figures of a field at one length. They need no simulation of their own."""

from collections.abc import Callable
from typing import Any

import numpy as np

from boreplan.case import Case
from boreplan.case.frozen import Array
from boreplan.case.load import USES
from boreplan.inputs.timeline import demand_w
from boreplan.result.figures import KeyFigures
from boreplan.sizing.limits import Row

_PEAK_SHARE = 0.9


def key_figures(
    case: Case, cycle_w: Array, hours: int, total_m: float, row: Row, fluid_c: Callable[[str, int], float]
) -> KeyFigures:
    """`row` is an hourly limit of the fluid at its worst hour. A plant adds its own electricity."""
    cycle_w, years = cycle_w[:hours], case.simulation.years
    figures: dict[str, Any] = {}
    for name, sign in (("extraction", 1), ("injection", -1)):
        part_w = np.maximum(sign * cycle_w, 0)
        peak_w, annual_wh = part_w.max() + 0.0, _summed(part_w, hours) / years
        figures[f"peak_{name}_w_m"] = peak_w / total_m
        figures[f"annual_{name}_kwh_m"] = annual_wh / 1e3 / total_m
        figures[f"{name}_full_load_hours"] = annual_wh / peak_w if peak_w else None
    if case.load.side == "building" and not case.has_plant:
        cops = np.array([getattr(case.load, f"{use}_cop") or np.inf for use in USES])
        figures["annual_electricity_kwh"] = _summed(demand_w(case) @ (1 / cops), hours) / years / 1e3
    return KeyFigures(
        **figures,
        hour=row.hour,
        extraction_kw=cycle_w[(row.hour - 1) % cycle_w.size] / 1e3,
        inlet_c=fluid_c("inlet", row.hour),
        outlet_c=fluid_c("outlet", row.hour),
        peak_duration_hours=_duration(-row.sign * cycle_w, hours, row.hour),
    )


def _summed(cycle: Array, hours: int) -> float:
    cycles, rest = divmod(hours, cycle.size)
    return float(cycles * cycle.sum() + cycle[:rest].sum())


def _duration(pressing_w: Array, hours: int, hour: int) -> int | None:
    onward_w = np.roll(pressing_w, 1 - hour)
    if onward_w[0] <= 0:
        return None
    breaks = np.flatnonzero(onward_w < _PEAK_SHARE * onward_w[0])
    if not breaks.size:
        return hours
    return int(min(breaks[0], hours - hour + 1) + min(onward_w.size - 1 - breaks[-1], hour - 1))
