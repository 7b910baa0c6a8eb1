"""How hard a layout presses on its limits, with the analytic gradient in the positions.

In a given hour, a temperature is a constant plus a sum over pairs of one curve φ(r). `Excess` is a
smooth maximum of such temperatures' excess over their limits, each as a share of the
room that its limit leaves.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.spatial.distance import cdist, pdist, squareform

from boreplan.case.frozen import Array
from boreplan.placement.curves import Lookup

SOFTNESS = 0.002


@dataclass(frozen=True)
class FieldRows:
    """Temperatures of the field as a whole."""

    constants: Array  # [row]
    pair_curves: Array  # [row, distance], between two of our boreholes
    neighbours: tuple[tuple[Array, Array], ...]  # their positions, and curves [row, distance] to ours


@dataclass(frozen=True)
class GroundRows:
    """The ground at several points of one depth, in several hours."""

    constants: Array  # [point, hour]
    points: Array
    scales: Array  # [point, 1]
    curves: Array  # [distance, hour], from a point to one of our boreholes
    depth_m: float


@dataclass(frozen=True)
class Excess:
    fixed: Array  # our boreholes that do not move
    field: FieldRows
    ground: tuple[GroundRows, ...]
    # At uniform wall temperature a lonely borehole takes more heat, which the ground beside it feels. The
    # field's own temperatures feel that only in second order. This is a g-function by distance.
    uniform_wall: Array | None = None

    def __call__(self, points: Array) -> tuple[float, Array]:
        """The excess, and its gradient in the points that move."""
        layout = self._layout(points)
        value, weights = soft_maximum(self._rows(layout))
        slopes = squareform(layout.pairs.slopes(weights[0] @ self.field.pair_curves))
        gradient, per_heat = np.zeros_like(layout.points), np.zeros(len(layout.points))
        for others, curves in self.field.neighbours:
            gradient += pull(
                Lookup.between(layout.points, others).slopes(weights[0] @ curves), layout.points, others
            )
        for others, curves in self._active_ground(weights):
            lookup = Lookup.between(layout.points, others)
            gradient += layout.heat[:, None] * pull(lookup.slopes(curves), layout.points, others)
            per_heat += lookup.values(curves).sum(axis=1)
        if self.uniform_wall is not None and per_heat.any():  # the heat rates move too; by their adjoint
            adjoint = cho_solve(
                layout.factor, per_heat - per_heat @ layout.heat / len(per_heat), check_finite=False
            )
            both = np.outer(adjoint, layout.heat)
            slopes -= (both + both.T) * squareform(layout.pairs.slopes(self.uniform_wall))
        return value, (gradient + pull(slopes, layout.points, layout.points))[: len(points)]

    def rows(self, points: Array) -> list[Array]:
        """The field's rows, then each set of ground rows."""
        return self._rows(self._layout(points))

    def prices(self, points: Array, places: Array, nearest_m: float) -> Array:
        """[place, point]: roughly, the excess of a borehole at each place, were that point gone.

        Boreholes make room for a newcomer, so none counts as nearer than `nearest_m`.
        """
        weights = soft_maximum(self.rows(points))[1]
        squares = cdist(places, np.vstack([points, self.fixed]), "sqeuclidean")
        mutual = Lookup.of(np.maximum(squares, nearest_m**2)).values(weights[0] @ self.field.pair_curves)
        total = mutual.sum(axis=1)
        beside = [(others, weights[0] @ curves) for others, curves in self.field.neighbours]
        for others, curves in [*beside, *self._active_ground(weights)]:
            total += Lookup.between(places, others).values(curves).sum(axis=1)
        return total[:, None] - mutual[:, : len(points)]

    def _layout(self, points: Array) -> "_Layout":
        points = np.vstack([points, self.fixed])
        pairs, even = Lookup.of(pdist(points, "sqeuclidean")), np.ones(len(points))
        if self.uniform_wall is None:
            return _Layout(points, pairs, even, None)
        responses = squareform(pairs.values(self.uniform_wall))
        np.fill_diagonal(responses, 1.001 * self.uniform_wall[0])  # a little more keeps it positive definite
        factor = cho_factor(responses, overwrite_a=True, check_finite=False)
        heat = cho_solve(factor, even, check_finite=False)
        return _Layout(points, pairs, heat / heat.mean(), factor)

    def _rows(self, layout: "_Layout") -> list[Array]:
        field = self.field.constants + layout.pairs.totals(self.field.pair_curves)
        for others, curves in self.field.neighbours:
            field += Lookup.between(layout.points, others).totals(curves)
        return [field] + [
            rows.constants
            + rows.scales * Lookup.between(rows.points, layout.points).row_totals(rows.curves, layout.heat)
            for rows in self.ground
        ]

    def _active_ground(self, weights: list[Array]) -> Iterator[tuple[Array, Array]]:
        """The points whose rows matter, and a curve for each."""
        for rows, shares in zip(self.ground, weights[1:], strict=True):
            if (active := shares.max(axis=1) > 1e-9).any():
                yield rows.points[active], (shares * rows.scales)[active] @ rows.curves.T


@dataclass(frozen=True)
class _Layout:
    points: Array
    pairs: Lookup
    heat: Array  # each borehole's, over the mean
    factor: tuple[Array, bool] | None  # of the equations that gave it


def soft_maximum(groups: list[Array]) -> tuple[float, list[Array]]:
    """And its derivative in every value."""
    top = max(group.max() for group in groups)
    weights = [np.exp(np.maximum((group - top) / SOFTNESS, -50)) for group in groups]
    total = sum(group.sum() for group in weights)
    return float(top + SOFTNESS * np.log(total)), [group / total for group in weights]


def pull(slopes: Array, points: Array, others: Array) -> Array:
    """The gradient in the points, from φ'(r) / r [point, other]."""
    return slopes.sum(axis=1)[:, None] * points - slopes @ others
