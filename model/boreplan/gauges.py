"""The temperatures of one layout, each as coefficients [load, term] of the study's `History`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from boreplan.frozen import Array
from boreplan.inputs.land import outline_near
from boreplan.study import Study
from boreplan.thermal.borehole import borehole_exchange
from boreplan.thermal.field import Interference, Response, Surroundings, interference, respond
from boreplan.thermal.history import CONSTANT, EXTRACTION, INJECTION, RAMPS, TERMS, History
from boreplan.thermal.lags import STEP_TO_RAMPS
from boreplan.thermal.pipes import DEPTH_FRACTIONS, Exchange
from boreplan.thermal.soil import Soil

# Where a fluid temperature lies, from the mean, as a share of outlet minus inlet.
_SHARE_OF_SPREAD = {"outlet": 0.5, "mean": 0.0, "inlet": -0.5}

Probes = tuple[Surroundings, ...]  # some points, as our field and each neighbour's surrounds them


@dataclass(frozen=True)
class Gauges:
    """The limited temperatures in a fixed order: the fluid, then walls, the property line, given points."""

    study: Study
    field: Interference
    history: History

    def coefficients(self, length_m: float) -> Array:
        """[gauge, load, term]"""
        return self.at(length_m).limited()

    def at(self, length_m: float) -> "State":
        soil, top_m = self.study.soil(length_m), self.study.case.field.buried_depth_m
        return State(self, length_m, soil, respond(self.field, soil.diffusivity_m2_s, top_m, length_m))

    def probes(self, points: Array) -> Probes:
        return tuple(field.around(points) for field in (self.field, *self.study.neighbours))

    @cached_property
    def indices(self) -> dict[str, NDArray[np.int64]]:
        limits = self.study.case.limits
        walls = 0 if limits.min_wall_c is None else 1 if self.field.levelled else len(self.field.positions)
        ends = np.cumsum([1, walls, len(self.outline) * (1 + len(self.study.neighbours)), len(limits.points)])
        groups = np.split(np.arange(ends[-1]), ends[:-1])
        return dict(zip(("fluid", "walls", "outline", "points"), groups, strict=True))

    @cached_property
    def outline(self) -> Array:
        """Points along the property line; each is gauged at every one of `State.outline_depths_m`."""
        if (land := self.study.limited_property) is None:
            return np.empty((0, 2))
        return outline_near(
            land, np.vstack([field.positions for field in (self.field, *self.study.neighbours)])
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

    def limited(self) -> Array:
        limits = self.gauges.study.case.limits
        parts = [self.fluid(limits.applies_to)[None]]
        if limits.min_wall_c is not None:
            parts.append(self.walls())
        if limits.max_boundary_change_k is not None:
            parts += [
                self.ground_change(self.gauges.outline_probes, depth) for depth in self.outline_depths_m
            ]
        for probes, point in zip(self.gauges.point_probes, limits.points, strict=True):
            parts.append(self.ground_change(probes, point.depth_m))
        return np.concatenate(parts)

    def fluid(self, which: str) -> Array:
        study, count = self.gauges.study, len(self.gauges.field.positions)
        if study.case.borehole.effective_resistance_mk_w is None:
            depths_m = self.response.edges_m[0] + self.length_m * DEPTH_FRACTIONS
            weights = (self._exchanges[0].wall_weights + self._exchanges[1].wall_weights) / 2
            coefficients = self._wall(self.response.weighted_wall(depths_m, weights))
        else:
            coefficients = self.mean_wall()
        for term, fluid, exchange in zip(
            (EXTRACTION, INJECTION), study.coolants, self._exchanges, strict=True
        ):
            spread = _SHARE_OF_SPREAD[which] / (study.flow_kg_s(count) * fluid.specific_heat_j_kgk)
            coefficients[0, term] = (spread - exchange.effective_resistance_mk_w / self.length_m) / count
        return coefficients

    def mean_wall(self) -> Array:
        return self._wall(self.response.wall)

    def walls(self) -> Array:
        """[borehole, load, term], each averaged over its length."""
        if self.gauges.field.levelled:
            return self.mean_wall()[None]
        top_m, bottom_m = self.response.edges_m[[0, -1]]
        pairs = zip(self._responses, self.gauges.wall_probes, strict=True)
        steps = [
            response.along(lines, top_m, bottom_m) / response.total_length_m for response, lines in pairs
        ]
        return self._coefficients(steps, self.soil.temperature_c)

    def ground_change(self, probes: Probes, depth_m: float | None) -> Array:
        """[point, load, term]"""
        depth_m = self.mid_depth_m if depth_m is None else depth_m
        pairs = zip(self._responses, probes, strict=True)
        steps = [response.at_depth(points, depth_m) / response.total_length_m for response, points in pairs]
        return self._coefficients(steps, 0)

    @property
    def mid_depth_m(self) -> float:
        return self.response.edges_m[0] + self.length_m / 2

    @property
    def outline_depths_m(self) -> list[float]:
        """Each field's middle, where its effect is about the largest."""
        neighbours = self.gauges.study.case.neighbours
        return [self.mid_depth_m, *(each.buried_depth_m + each.length_m / 2 for each in neighbours)]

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
            [step / self.response.total_length_m for step in steps], self.soil.temperature_c
        )[0]

    def _coefficients(self, g_per_metre: list[Array], undisturbed_c: float) -> Array:
        coefficients = np.zeros((len(g_per_metre[0]), len(g_per_metre), TERMS))
        coefficients[:, :, RAMPS] = np.stack([g @ STEP_TO_RAMPS for g in g_per_metre], axis=1)
        coefficients /= -2 * np.pi * self.soil.conductivity_w_mk
        coefficients[:, 0, CONSTANT] = undisturbed_c
        return coefficients

    @cached_property
    def _exchanges(self) -> list[Exchange]:
        study = self.gauges.study
        conditions = (
            study.flow_kg_s(len(self.gauges.field.positions)),
            self.soil.conductivity_w_mk,
            self.length_m,
        )
        distinct = {
            fluid: borehole_exchange(study.case.borehole, fluid, *conditions) for fluid in set(study.coolants)
        }
        return [distinct[fluid] for fluid in study.coolants]

    @cached_property
    def _responses(self) -> list[Response]:
        study = self.gauges.study
        return [self.response] + [
            respond(field, self.soil.diffusivity_m2_s, neighbour.buried_depth_m, neighbour.length_m)
            for field, neighbour in zip(study.neighbours, study.case.neighbours, strict=True)
        ]
