"""The temperatures of one layout, each as coefficients [load, term] of the study's `History`."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from boreplan.case import follows_temperature
from boreplan.frozen import Array
from boreplan.inputs.land import outline_near
from boreplan.study import Study
from boreplan.thermal.borehole import borehole_exchange
from boreplan.thermal.coolant import Coolant, coolant
from boreplan.thermal.field import Interference, Response, Surroundings, interference, respond
from boreplan.thermal.fluid_state import Direction, mean_at_limit_c, reached_c, sizing_c
from boreplan.thermal.history import CONSTANT, EXTRACTION, INJECTION, RAMPS, TERMS, History
from boreplan.thermal.lags import STEP_TO_RAMPS
from boreplan.thermal.neighbours import Beside, beside
from boreplan.thermal.pipes import DEPTH_FRACTIONS, Exchange
from boreplan.thermal.soil import Soil

# Where a fluid temperature lies, from the mean, as a share of outlet minus inlet.
_SHARE_OF_SPREAD = {"outlet": 0.5, "mean": 0.0, "inlet": -0.5}

Coolants = tuple[Coolant, Coolant]  # in hours of extraction, and of injection


@dataclass(frozen=True)
class Probes:
    """Some points, as our field and the neighbours surround them."""

    ours: Surroundings
    theirs: Beside

    def only(self, point: int) -> "Probes":
        return Probes(Surroundings(self.ours.nodes_m, self.ours.sums[[point]]), self.theirs.only(point))


@dataclass(frozen=True)
class Gauges:
    """The limited temperatures in a fixed order: the fluid, then walls, the property line, given points."""

    study: Study
    field: Interference
    history: History

    def at(self, length_m: float, coolants: Coolants | None = None) -> "State":
        """By default with the fluid in the state that it reaches at this length."""
        soil, top_m = self.study.soil(length_m), self.study.case.field.buried_depth_m
        response = respond(self.field, soil.diffusivity_m2_s, top_m, length_m)
        state = State(self, length_m, soil, response, coolants or self.peak_coolants)
        return state if coolants else replace(state, coolants=state.settled_coolants(sizing=False))

    @cached_property
    def peak_coolants(self) -> Coolants:
        """The fluid if the peaks of the load just reach the limits: where the search for its state begins."""
        study = self.study
        if not follows_temperature(study.case):
            return study.coolants
        limits, load_w = study.case.limits, study.timelines[0].cycle_w
        return (
            coolant(
                study.case.fluid, mean_at_limit_c(limits.min_c, max(float(load_w.max()), 0), self.spread_k_w)
            ),
            coolant(
                study.case.fluid, mean_at_limit_c(limits.max_c, min(float(load_w.min()), 0), self.spread_k_w)
            ),
        )

    def spread_k_w(self, properties_c: float) -> float:
        """From the mean fluid to the limited temperature."""
        case, count = self.study.case, len(self.field.positions)
        rate_w_k = count * self.study.flow_kg_s(count) * coolant(case.fluid, properties_c).specific_heat_j_kgk
        return _SHARE_OF_SPREAD[case.limits.applies_to] / rate_w_k

    def probes(self, points: Array) -> Probes:
        return Probes(self.field.around(points), beside(self.study.neighbours, points, self.field.radius_m))

    @cached_property
    def indices(self) -> dict[str, NDArray[np.int64]]:
        limits = self.study.case.limits
        walls = 0 if limits.min_wall_c is None else 1 if self.field.levelled else len(self.field.positions)
        ends = np.cumsum(
            [1, walls, len(self.outline) * (1 + len(self.study.neighbours_depths_m)), len(limits.points)]
        )
        groups = np.split(np.arange(ends[-1]), ends[:-1])
        return dict(zip(("fluid", "walls", "outline", "points"), groups, strict=True))

    @cached_property
    def outline(self) -> Array:
        """Points along the property line; each is gauged at every one of `State.outline_depths_m`."""
        if (land := self.study.limited_property) is None:
            return np.empty((0, 2))
        return outline_near(
            land, np.vstack([self.field.positions, *(other.positions for other in self.study.neighbours)])
        )

    @cached_property
    def outline_probes(self) -> Probes:
        return self.probes(self.outline)

    @cached_property
    def point_probes(self) -> list[Probes]:
        return [self.probes(point[None]) for point in self.study.limited_points()]

    @cached_property
    def wall_probes(self) -> Probes:
        return self.probes(self.field.positions)

    @cached_property
    def at_neighbours(self) -> list[Surroundings]:
        around = [self.field.around(neighbour.positions) for neighbour in self.study.neighbours]
        return [Surroundings(each.nodes_m, each.sums.mean(axis=0, keepdims=True)) for each in around]


def gauges(study: Study, positions: Array) -> Gauges:
    levelled = study.case.simulation.boundary_condition == "uniform_wall_temperature"
    field = interference(positions, study.case.borehole.diameter_m / 2, levelled)
    return Gauges(study, field, study.history(field.closest_m))


@dataclass(frozen=True)
class State:
    """The layout at one length."""

    gauges: Gauges
    length_m: float
    soil: Soil
    response: Response
    coolants: Coolants

    def limited(self) -> Array:
        return np.concatenate([self.fluid(self.gauges.study.case.limits.applies_to)[None], *self.others()])

    def others(self) -> list[Array]:
        """Every gauge but the fluid."""
        gauges, limits = self.gauges, self.gauges.study.case.limits
        parts = [] if limits.min_wall_c is None else [self.walls()]
        if limits.max_boundary_change_k is not None:
            parts += [self.ground_change(gauges.outline_probes, depth) for depth in self.outline_depths_m]
        for probes, point in zip(gauges.point_probes, limits.points, strict=True):
            parts.append(self.ground_change(probes, point.depth_m))
        return parts

    def gauge(self, index: int) -> Array:
        """[load, term]: one of `limited`."""
        gauges, limits = self.gauges, self.gauges.study.case.limits
        group, members = next(each for each in gauges.indices.items() if index in each[1])
        place = index - int(members[0])
        if group == "fluid":
            return self.fluid(limits.applies_to)
        if group == "walls":
            return self.walls(place)[0]
        if group == "points":
            return self.ground_change(gauges.point_probes[place], limits.points[place].depth_m)[0]
        depth, point = divmod(place, len(gauges.outline))
        return self.ground_change(gauges.outline_probes.only(point), self.outline_depths_m[depth])[0]

    def fluid(self, which: str) -> Array:
        study, count = self.gauges.study, len(self.gauges.field.positions)
        coefficients = self._felt_wall.copy()
        for term, fluid in zip((EXTRACTION, INJECTION), self.coolants, strict=True):
            spread = _SHARE_OF_SPREAD[which] / (study.flow_kg_s(count) * fluid.specific_heat_j_kgk)
            resistance_mk_w = self._exchange(fluid).effective_resistance_mk_w
            coefficients[0, term] = (spread - resistance_mk_w / self.length_m) / count
        return coefficients

    def settled_coolants(self, sizing: bool) -> Coolants:
        """At the binding hours' mean temperatures.

        For sizing, an hourly limit is judged with the fluid as it is when that limit is just reached.
        """
        study = self.gauges.study
        if not follows_temperature(study.case):
            return self.coolants
        limits, ends = study.case.limits, study.timelines[0].month_ends
        wall_c, load_w = self.gauges.history.series(self._felt_wall), study.timelines[0].extraction_w()

        def drop_k_w(properties_c: float) -> float:
            exchange = self._exchange(coolant(study.case.fluid, properties_c))
            return exchange.effective_resistance_mk_w / self.response.total_length_m

        def settled(sign: int, limit_c: float, monthly_c: float | None) -> Coolant:
            # The peak hour's fluid errs on the safe side for a cold month, but not for a warm one.
            by_month = sign > 0 and monthly_c is not None
            # Every cycle has the same load, so of each of its hours only the worst repeat matters.
            cycle = wall_c.size if by_month else study.timelines[0].cycle_w.size
            repeats = np.append(sign * wall_c, np.full(-wall_c.size % cycle, -np.inf)).reshape(-1, cycle)
            if not (hours := np.flatnonzero(sign * load_w[:cycle] < 0)).size:
                return study.coolants[sign > 0]
            worst_c = sign * repeats.max(axis=0)[hours]
            direction = Direction(worst_c, load_w[hours], sign, limit_c, self.gauges.spread_k_w, drop_k_w)
            if sizing and monthly_c is None:
                return coolant(study.case.fluid, sizing_c(direction))

            def warmest_month_c(mean_c: Array) -> float:
                months, heat = np.searchsorted(ends, hours + 1), -direction.load_w
                totals = np.bincount(months, heat)
                return float((np.bincount(months, heat * mean_c)[totals > 0] / totals[totals > 0]).max())

            return coolant(study.case.fluid, reached_c(direction, warmest_month_c if by_month else None))

        return settled(-1, limits.min_c, limits.monthly_min_c), settled(1, limits.max_c, limits.monthly_max_c)

    @cached_property
    def _felt_wall(self) -> Array:
        if self.gauges.study.case.borehole.effective_resistance_mk_w is not None:
            return self.mean_wall()
        depths_m = self.response.edges_m[0] + self.length_m * DEPTH_FRACTIONS
        cold, warm = (self._exchange(fluid).wall_weights for fluid in self.gauges.peak_coolants)
        return self._wall(self.response.weighted_wall(depths_m, (cold + warm) / 2))

    def mean_wall(self) -> Array:
        return self._wall(self.response.wall)

    def walls(self, only: int | None = None) -> Array:
        """[borehole, load, term], each averaged over its length."""
        if self.gauges.field.levelled:
            return self.mean_wall()[None]
        probes = self.gauges.wall_probes if only is None else self.gauges.wall_probes.only(only)
        ends_m = self.response.edges_m[[0, -1]]
        steps = self.response.along(probes.ours, *ends_m)[:, None] / self.response.total_length_m
        if probes.theirs.fields:
            steps = np.hstack([steps, probes.theirs.along(ends_m, self.response.reach)])
        return self._coefficients(steps, self.soil.temperature_c)

    def ground_change(self, probes: Probes, depth_m: float | None) -> Array:
        """[point, load, term]"""
        depth_m = self.mid_depth_m if depth_m is None else depth_m
        steps = self.response.at_depth(probes.ours, depth_m)[:, None] / self.response.total_length_m
        if probes.theirs.fields:
            steps = np.hstack([steps, probes.theirs.at_depth(depth_m, self.response.reach)])
        return self._coefficients(steps, 0)

    @property
    def mid_depth_m(self) -> float:
        return self.response.edges_m[0] + self.length_m / 2

    @property
    def outline_depths_m(self) -> list[float]:
        """Each field's middle, where its effect is about the largest."""
        return [self.mid_depth_m, *self.gauges.study.neighbours_depths_m]

    def _wall(self, own: Array) -> Array:
        # By reciprocity, a neighbour's watt acts on our wall as ours acts along its boreholes.
        steps = [own[None]] + [
            self.response.along(
                lines, neighbour.buried_depth_m, neighbour.buried_depth_m + neighbour.length_m
            )
            for lines, neighbour in zip(
                self.gauges.at_neighbours, self.gauges.study.case.neighbours, strict=True
            )
        ]
        return self._coefficients(
            np.stack(steps, axis=1) / self.response.total_length_m, self.soil.temperature_c
        )[0]

    def _coefficients(self, g_per_metre: Array, undisturbed_c: float) -> Array:
        coefficients = np.zeros((*g_per_metre.shape[:2], TERMS))
        coefficients[:, :, RAMPS] = (g_per_metre.reshape(-1, g_per_metre.shape[2]) @ STEP_TO_RAMPS).reshape(
            g_per_metre.shape
        )
        coefficients /= -2 * np.pi * self.soil.conductivity_w_mk
        coefficients[:, 0, CONSTANT] = undisturbed_c
        return coefficients

    def _exchange(self, fluid: Coolant) -> Exchange:
        study = self.gauges.study
        flow_kg_s = study.flow_kg_s(len(self.gauges.field.positions))
        return borehole_exchange(
            study.case.borehole, fluid, flow_kg_s, self.soil.conductivity_w_mk, self.length_m
        )
