"""A case made ready, in the parts that the engine takes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from boreplan.case import Case, Fluid
from boreplan.case.frozen import Array
from boreplan.inputs.plan import Plan, plan
from boreplan.inputs.summary import summary
from boreplan.inputs.timeline import Timeline, regeneration_w, timelines
from boreplan.placement.region import Region, make_region
from boreplan.planning.layouts import Candidate
from boreplan.result import Summary
from boreplan.sizing.limits import FieldLimits, LimitedGround
from boreplan.thermal.borefield import Borefield, System
from boreplan.thermal.coolant import coolant
from boreplan.thermal.neighbours import OtherField

_MOST_DEPTHS = 5
_SPREAD_M = 25  # about how far heat spreads in some years


@dataclass(frozen=True)
class Inputs:
    case: Case
    plan: Plan
    summary: Summary
    system: System
    ground: LimitedGround

    def region(self) -> Region:
        assert self.case.site is not None
        spacing_m = max(self.case.site.min_spacing_m, 1.01 * self.case.borehole.diameter_m)
        theirs = np.vstack([np.empty((0, 2)), *self.plan.neighbours])
        return make_region(self.plan.land, spacing_m, self.plan.given, theirs)

    def beside_given(self, placed: Array) -> Candidate:
        limits = FieldLimits(Borefield(self.system, np.vstack([self.plan.given, placed])), self.ground)
        return Candidate(limits, self.case.field.min_length_m, self.case.field.max_length_m)


def prepare(case: Case) -> Inputs:
    loads, site = timelines(case), plan(case)
    regeneration_w(case)  # refuses a profile that extracts
    others = tuple(
        OtherField(positions, each.buried_depth_m, each.length_m)
        for positions, each in zip(site.neighbours, case.neighbours, strict=True)
    )
    uniform_wall = case.simulation.boundary_condition == "uniform_wall_temperature"
    sections = case.ground, case.borehole, _at_design_flow(case, loads[0].cycle_w), case.limits
    system = System(*sections, case.field.buried_depth_m, uniform_wall, loads, others)
    ground = LimitedGround(site.points, None, ())
    if site.parcels and case.limits.max_boundary_change_k:
        ground = LimitedGround(
            site.points, site.parcels, (None, *_mid_depths_m(site.parcels, others, loads[1:]))
        )
    return Inputs(case, site, summary(case, site), system, ground)


def _at_design_flow(case: Case, load_w: Array) -> Fluid:
    """A flow that follows the load is designed for the peak of the whole demand."""
    if (fluid := case.fluid).spread_k is None:
        return fluid
    peak_w = max(float(np.abs(load_w).max()), 1)
    flow_kg_s = peak_w / (coolant(fluid, case.limits.min_c).specific_heat_j_kgk * fluid.spread_k)
    return fluid.model_copy(update={"total_flow_kg_s": flow_kg_s})


def _mid_depths_m(
    parcels: shapely.Geometry, others: Sequence[OtherField], loads: Sequence[Timeline]
) -> list[float]:
    """Those of the few neighbours that change the property line most; each has its largest effect there."""
    weights = []
    for other, load in zip(others, loads, strict=True):
        closeness = np.arcsinh(
            _SPREAD_M / (shapely.distance(parcels.boundary, shapely.points(other.positions)) + 0.1)
        )
        weights.append(np.abs(load.cycle_w).mean() / other.length_m * closeness.mean())
    depths_m = list(dict.fromkeys(others[index].mid_depth_m for index in np.argsort(weights)[::-1]))
    kept: list[float] = []
    for depth_m in depths_m:
        if len(depths_m) <= _MOST_DEPTHS or all(abs(np.log(depth_m / each)) > 0.15 for each in kept):
            kept.append(depth_m)
    return kept[:_MOST_DEPTHS]
