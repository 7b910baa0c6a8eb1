"""What every writer works from: a case, its result, and that result hour by hour."""

from dataclasses import dataclass
from functools import cached_property
from math import isclose
from statistics import fmean
from typing import TYPE_CHECKING, Any

import numpy as np

import boreplan
from boreplan.case import Case
from boreplan.case.borehole import follows_temperature
from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.result import Design, SimulationResult
from boreplan.writers.holes import Hole, as_laid_out, holes_of

if TYPE_CHECKING:
    from boreplan.inputs.plan import Plan

PLANT_SERIES = (
    "served_heating_w",
    "served_cooling_w",
    "served_hot_water_w",
    "passive_cooling_w",
    "backup_heating_w",
    "backup_cooling_w",
    "regeneration_w",
    "heat_pump_electricity_w",
    "pump_electricity_w",
    "flow_kg_s",
)
HOURLY = {"extraction_w", "inlet_c", "outlet_c", "wall_c", *PLANT_SERIES}  # too long for JSON
_SAME_RESULT_K = 0.05
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Outcome:
    case: Case
    result: Design | SimulationResult
    hourly: SimulationResult

    @cached_property
    def plan(self) -> "Plan":
        from boreplan.inputs.plan import plan  # the command line words a remote result without Shapely

        return plan(self.case)

    @cached_property
    def built(self) -> Case:
        return _as_built(self.case, self.result)

    @cached_property
    def holes(self) -> list[Hole]:
        """Empty for a plain field."""
        return holes_of(self.result)

    # For a tool that takes one borehole for all.
    @property
    def mean_length_m(self) -> float:
        return self._mean("length_m", self.result.length_m)

    @property
    def mean_buried_depth_m(self) -> float:
        return self._mean("buried_depth_m", self.case.field.buried_depth_m)

    @property
    def mean_diameter_m(self) -> float:
        return self._mean("diameter_m", self.case.borehole.diameter_m)

    def _mean(self, name: str, plain: float) -> float:
        values = [getattr(hole, name) for hole in self.holes] or [plain]
        return fmean(values) if len(set(values)) > 1 else values[0]

    @property
    def plant_series(self) -> dict[str, Array]:
        return {name: getattr(self.hourly, name) for name in PLANT_SERIES}

    @property
    def meets_limits(self) -> bool:
        if isinstance(self.result, Design):
            return self.result.status == "optimal"
        return self.result.excess_k == 0

    @property
    def is_sized(self) -> bool:
        return isinstance(self.result, Design) and self.meets_limits

    @property
    def month_names(self) -> list[str]:
        """Of a year of operation."""
        return [_MONTHS[(self.hourly.start_month - 1 + month) % 12] for month in range(12)]

    @property
    def limited_c(self) -> Array:
        """The fluid temperature that the limits apply to."""
        inlet_c, outlet_c = self.hourly.inlet_c, self.hourly.outlet_c
        return {"inlet": inlet_c, "outlet": outlet_c, "mean": (inlet_c + outlet_c) / 2}[
            self.case.limits.applies_to
        ]

    @property
    def coordinates(self) -> str:
        """The site's EPSG code, or else its unit."""
        return (self.case.site.crs or self.case.site.unit) if self.case.site else "m"

    @property
    def notes(self) -> tuple[str, ...]:
        inputs = self.result.inputs
        return inputs.load.notes + (inputs.site.notes if inputs.site else ()) + inputs.presets

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.result.inputs.warnings + self.result.warnings))

    @property
    def diffusivity_m2_h(self) -> float:
        return 3600 * self.result.ground.conductivity_w_mk / self.result.ground.heat_capacity_j_m3k

    def ln_t_ts(self, hours: Array) -> Array:
        """Eskilson's dimensionless time, with t_s = H² / 9α for the mean length H."""
        return np.log(hours * 9 * self.diffusivity_m2_h / self.mean_length_m**2)

    def by_month(self) -> tuple[Array, Array, Array]:
        """The lowest, mean and highest limited temperature of each month of the horizon."""
        edges, series = np.array([0, *self.hourly.month_end_hours]), self.limited_c
        lowest, total, highest = (
            how.reduceat(series, edges[:-1]) for how in (np.minimum, np.add, np.maximum)
        )
        return lowest, total / np.diff(edges), highest


def outcome_of(case: Case, result: Design | SimulationResult) -> Outcome:
    """Simulating again gives a design's hours, and shows whether the result belongs to the case."""
    if not isinstance(case, Case):
        raise InputError("case", f"expected a Case, got {type(case).__name__}")
    if not isinstance(result, Design | SimulationResult):
        raise InputError("result", f"expected a Design or a SimulationResult, got {type(result).__name__}")
    again = boreplan.simulate(_as_built(case, result), result.length_m)
    _check_same_plant(result, again)
    names = ["min_temperature_c", "max_temperature_c"]
    if case.uncertainty != (result.inputs.settings and result.inputs.settings.uncertainty):
        raise InputError("result", "is not of this case: their uncertainty differs")
    if not (result.uncertainty and result.uncertainty.sized_for):  # or else it is that sample's
        names.append("excess_k")
    if has_fluid_at_limits(case, result):
        names = ["min_wall_temperature_c"]  # which the fluid does not move
    for name in names:
        stated, found = getattr(result, name), getattr(again, name)
        if abs(stated - found) > _SAME_RESULT_K:
            raise InputError(
                "result", f"is not of this case: its {name} is {stated:.2f}, but the case gives {found:.2f}"
            )
    return Outcome(case, again if again.excess_k > result.excess_k + _SAME_RESULT_K else result, again)


def _as_built(case: Case, result: Design | SimulationResult) -> Case:
    """The case with the result's choices, which a simulation would otherwise make anew, and no samples."""
    case = as_laid_out(case, result, "result")
    changes: dict[str, Any] = {"uncertainty": None} if case.uncertainty else {}
    if result.plant and case.heat_pump and case.heat_pump.choose_size:
        changes |= {"heat_pump.choose_size": False, "heat_pump.size_kw": result.plant.heat_pump_size_kw}
    if result.plant and case.regeneration and case.regeneration.choose_share:
        percent = result.plant.regeneration_percent or 0
        changes |= {"regeneration.choose_share": False, "regeneration.share_percent": percent}
    return case.replace(changes) if changes else case


def _check_same_plant(result: Design | SimulationResult, again: SimulationResult) -> None:
    """A backup holds the temperatures at the limits, so they cannot tell one plant from another."""
    if (result.plant is None) != (again.plant is None):
        raise InputError("result", "is not of this case: only one of them has a plant")
    for name in ("heating_share", "cooling_share", "life_cycle_cost"):
        stated, found = (getattr(each.plant, name, None) or 0 for each in (result, again))
        if not isclose(stated, found, rel_tol=2e-3, abs_tol=1e-3):
            raise InputError(
                "result", f"is not of this case: its {name} is {stated:.3f}, but the case gives {found:.3f}"
            )


def has_fluid_at_limits(case: Case, result: Design | SimulationResult) -> bool:
    """A result that was saved without settings took a mixture at the limits, which can be too favourable."""
    return result.inputs.settings is None and follows_temperature(case.fluid, case.borehole)


def is_too_short(case: Case, design: Design) -> bool:
    return has_fluid_at_limits(case, design) and outcome_of(case, design).result is not design
