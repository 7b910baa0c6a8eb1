"""Curves of distance, tabulated, and read for many pairs at once."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist

from boreplan.case.frozen import Array

NEAREST_M, STRIDE = 0.05, 0.008  # the tables run evenly in ln r from here


def table_distances_m(farthest_m: float) -> Array:
    return NEAREST_M * np.exp(STRIDE * np.arange(np.log(max(farthest_m, 1) / NEAREST_M) / STRIDE + 3))


@dataclass(frozen=True)
class Lookup:
    """Distances as places in the curves' tables."""

    squares: Array
    below: np.ndarray
    upper_share: Array

    @classmethod
    def of(cls, squares: Array) -> "Lookup":
        np.maximum(squares, NEAREST_M**2, out=squares)
        place = np.log(squares * NEAREST_M**-2)
        place *= 0.5 / STRIDE
        below = place.astype(np.intp)
        place -= below
        return cls(squares, below, place)

    @classmethod
    def between(cls, points: Array, others: Array) -> "Lookup":
        return cls.of(cdist(points, others, "sqeuclidean"))

    def values(self, curves: Array) -> Array:
        lower, upper = self._ends(curves)
        return lower + (upper - lower) * self.upper_share

    def slopes(self, curves: Array) -> Array:
        """φ'(r) / r"""
        if curves.ndim == 1:
            return ((curves[1:] - curves[:-1]) / STRIDE)[self.below] / self.squares
        lower, upper = self._ends(curves)
        return (upper - lower) / (STRIDE * self.squares)

    def row_totals(self, curves: Array, weights: Array) -> Array:
        rows, columns = self.below.shape
        layout, shape = (self.below.ravel(), columns * np.arange(rows + 1)), (rows, len(curves) - 1)
        spread = csr_array(((self.upper_share * weights).ravel(), *layout), shape=shape)
        upper = spread @ curves[1:]
        spread.data = ((1 - self.upper_share) * weights).ravel()
        return upper + spread @ curves[:-1]

    def _ends(self, curves: Array) -> tuple[Array, Array]:
        """One curve, or one for each column."""
        index = self.below if curves.ndim == 1 else self.below + curves.shape[1] * np.arange(len(curves))
        return curves.ravel()[index], curves.ravel()[index + 1]

    def totals(self, curves: Array, weights: Array | None = None) -> Array:
        below, size = self.below.ravel(), curves.shape[1]
        weights = None if weights is None else weights.ravel()
        upper = np.bincount(below, self.upper_share.ravel() * (1 if weights is None else weights), size)
        counts = np.bincount(below, weights, size) - upper
        counts[1:] += upper[:-1]
        return curves @ counts
