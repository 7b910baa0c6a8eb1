"""What a case needs worked out only once, whatever the layout and length."""

from dataclasses import dataclass, field

import numpy as np
from shapely.geometry.base import BaseGeometry

from boreplan.case import Case
from boreplan.frozen import Array
from boreplan.inputs.checking import examine
from boreplan.inputs.frame import Frame, site_frame
from boreplan.inputs.land import property_land
from boreplan.inputs.timeline import Timeline, timeline
from boreplan.result import Summary
from boreplan.thermal.coolant import Coolant, coolant
from boreplan.thermal.field import Interference, interference
from boreplan.thermal.history import History, coarse_step_h, convolve
from boreplan.thermal.soil import Soil, mean_soil


@dataclass(frozen=True)
class Study:
    case: Case
    inputs: Summary
    frame: Frame
    land: BaseGeometry | None  # usable for drilling
    timelines: tuple[Timeline, ...]  # ours, then each neighbour's
    neighbours: tuple[Interference, ...]
    coolants: tuple[Coolant, Coolant]  # in hours of extraction, and of injection
    limited_property: BaseGeometry | None  # when its outline has a limit
    _histories: dict[int, History] = field(default_factory=dict)

    def soil(self, length_m: float) -> Soil:
        return mean_soil(self.case.ground, self.case.field.buried_depth_m, length_m)

    def flow_kg_s(self, count: int) -> float:
        """Through each borehole."""
        return self.case.fluid.flow_per_borehole_kg_s or (self.case.fluid.total_flow_kg_s or np.nan) / count

    def limited_points(self) -> Array:
        return self.frame.to_metres([point.position for point in self.case.limits.points])

    def history(self, closest_m: float) -> History:
        step_h = coarse_step_h(closest_m, self.soil(100).diffusivity_m2_s)
        if step_h not in self._histories:
            cycles = [each.cycle_w for each in self.timelines]
            self._histories[step_h] = convolve(cycles, self.timelines[0].hours, step_h)
        return self._histories[step_h]


def prepare(case: Case) -> Study:
    inputs, land = examine(case)
    frame = site_frame(case.site)
    loads = [case.load, *(neighbour.load for neighbour in case.neighbours)]
    radius_m = case.borehole.diameter_m / 2
    return Study(
        case,
        inputs,
        frame,
        land,
        tuple(timeline(case, load) for load in loads),
        tuple(interference(frame.to_metres(each.positions), radius_m, False) for each in case.neighbours),
        (coolant(case.fluid, case.limits.min_c), coolant(case.fluid, case.limits.max_c)),
        property_land(case.site) if case.site and case.limits.max_boundary_change_k else None,
    )
