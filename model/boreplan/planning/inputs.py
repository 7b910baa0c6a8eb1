"""A case made ready, in the parts that the engine takes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely

from boreplan.case import Case, Fluid
from boreplan.case.frozen import Array
from boreplan.case.unlike import are_unlike
from boreplan.errors import InputError
from boreplan.inputs.bores import Bores, bores, joined
from boreplan.inputs.clearance import traces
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

if TYPE_CHECKING:
    from boreplan.thermal.unlike import UnlikeField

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
        given, land = self.plan.bores, self.plan.land
        spacing_m = max(
            self.case.site.min_spacing_m, 1.01 * given.diameters_m.max(initial=self.case.borehole.diameter_m)
        )
        if given.tilts_deg.any():  # no head stands above a borehole, so that any may stay upright
            above = traces(given[given.tilts_deg > 0].at(self.case.field.max_length_m))
            land = shapely.difference(
                land, shapely.union_all(shapely.buffer(above, 1.002 * spacing_m, quad_segs=16))
            )
            if land.is_empty:
                raise InputError(
                    "field.fixed_positions", "pass under all the land, and leave none for others"
                )
        theirs = np.vstack([np.empty((0, 2)), *self.plan.neighbours])
        return make_region(land, spacing_m, self.plan.given, theirs)

    def beside_given(self, placed: Array | Bores) -> Candidate:
        """The layout of the given boreholes and these, which are upright unless they are `Bores`."""
        keys = self.case.field
        short_m, long_m = keys.min_length_m, keys.max_length_m
        if not isinstance(placed, Bores) and not are_unlike(keys, self.case.borehole):
            field = Borefield(self.system, np.vstack([self.plan.given, placed]))
            return Candidate(FieldLimits(field, self.ground), short_m, long_m)
        field = self.unlike_field(placed if isinstance(placed, Bores) else self.upright(placed))
        if field.bores.lengths_m.all():  # there is nothing to size
            short_m = long_m = float(field.bores.lengths_m.mean())
        return Candidate(FieldLimits(field, self.ground), short_m, max(min(long_m, field.reach_m), short_m))

    def upright(self, heads: Array) -> Bores:
        return bores(heads, 0, 0, 0, self.case.field.buried_depth_m, self.case.borehole.diameter_m)

    def unlike_field(self, placed: Bores) -> "UnlikeField":
        from boreplan.thermal.splay import Splay
        from boreplan.thermal.unlike import UnlikeField

        keys, every, clearance = self.case.field, joined(self.plan.bores, placed), self.plan.clearance
        assert clearance
        reach_m = clearance.reach_m(every, keys.min_length_m, 2 * keys.max_length_m)
        splay = Splay(every, clearance.neighbours, self.system.uniform_wall)
        return UnlikeField(self.system, every.heads, reach_m, splay=splay, longest_m=keys.max_length_m)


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
    limit_c = next(each for each in case.limits.given_c if each is not None)
    flow_kg_s = peak_w / (coolant(fluid, limit_c).specific_heat_j_kgk * fluid.spread_k)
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
