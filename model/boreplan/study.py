"""What a case needs worked out only once, whatever the layout and length."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from boreplan.case import Case
from boreplan.frozen import Array
from boreplan.inputs.checking import examine
from boreplan.inputs.frame import Frame, site_frame
from boreplan.inputs.land import property_land
from boreplan.inputs.timeline import Timeline, timeline
from boreplan.result import Summary
from boreplan.thermal.coolant import Coolant, coolant
from boreplan.thermal.history import History, coarse_step_h, convolve
from boreplan.thermal.neighbours import OtherField
from boreplan.thermal.soil import Soil, mean_soil

_MOST_DEPTHS = 5
_REACH_M = 25  # about how far heat spreads in some years


@dataclass(frozen=True)
class Study:
    case: Case
    inputs: Summary
    frame: Frame
    land: BaseGeometry | None  # usable for drilling
    timelines: tuple[Timeline, ...]  # ours, then each neighbour's
    neighbours: tuple[OtherField, ...]
    coolants: tuple[Coolant, Coolant]  # at the lower limit, and at the upper
    limited_property: BaseGeometry | None  # when its outline has a limit
    _histories: dict[int, History] = field(default_factory=dict)

    def soil(self, length_m: float) -> Soil:
        return mean_soil(self.case.ground, self.case.field.buried_depth_m, length_m)

    def flow_kg_s(self, count: int) -> float:
        """Through each borehole."""
        return self.case.fluid.flow_per_borehole_kg_s or (self.case.fluid.total_flow_kg_s or np.nan) / count

    def limited_points(self) -> Array:
        return self.frame.to_metres([point.position for point in self.case.limits.points])

    @cached_property
    def neighbours_depths_m(self) -> list[float]:
        """The middles of the few neighbours that change the property line most."""
        if (land := self.limited_property) is None:
            return []

        def weight(other: OtherField, load_w: Array) -> float:
            distances_m = shapely.distance(land.boundary, shapely.points(other.positions))
            return np.abs(load_w).mean() / other.length_m * np.arcsinh(_REACH_M / (distances_m + 0.1)).mean()

        weights = [
            weight(other, each.cycle_w)
            for other, each in zip(self.neighbours, self.timelines[1:], strict=True)
        ]
        depths_m = list(
            dict.fromkeys(self.neighbours[index].mid_depth_m for index in np.argsort(weights)[::-1])
        )
        if len(depths_m) <= _MOST_DEPTHS:
            return depths_m
        kept: list[float] = []
        for depth_m in depths_m:
            if len(kept) < _MOST_DEPTHS and all(abs(np.log(depth_m / each)) > 0.15 for each in kept):
                kept.append(depth_m)
        return kept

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
    return Study(
        case,
        inputs,
        frame,
        land,
        tuple(timeline(case, load) for load in loads),
        tuple(
            OtherField(frame.to_metres(n.positions), n.buried_depth_m, n.length_m) for n in case.neighbours
        ),
        (coolant(case.fluid, case.limits.min_c), coolant(case.fluid, case.limits.max_c)),
        property_land(case.site) if case.site and case.limits.max_boundary_change_k else None,
    )
