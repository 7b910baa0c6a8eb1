"""Pair distances spread over nodes in ln r, so that a kernel is evaluated per node and not per pair."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from scipy.sparse import csc_array
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from boreplan.case.frozen import Array

_STRIDE = 0.03  # in ln r; linear interpolation then errs by about 1e-4 of a pair's response
_PAIRS_AT_ONCE = 60_000  # small enough to stay in the cache
_PAIRS_KEPT = 5_000_000  # for the next pass, at 12 bytes each


@dataclass(frozen=True)
class Distances:
    """From each target to each source. Node 0 is the borehole wall, where all nearer pairs count."""

    targets: Array
    sources: Array
    nodes_m: Array
    _kept: dict[int, tuple[csc_array, csc_array]] = field(default_factory=dict)

    def sums(self, strengths: Array) -> Array:
        """[target, column, node]: the strengths [source, column] that lie at each node's distance."""
        return np.concatenate([sums.transpose(0, 2, 1) for _, sums in self.blocks(strengths)])

    def blocks(self, strengths: Array) -> Iterator[tuple[slice, Array]]:
        """The same as [target, node, column], for a few targets at a time."""
        block = max(_PAIRS_AT_ONCE // len(self.sources), 1)
        for start in range(0, len(self.targets), block):
            whole, upper_share = self._kept.get(start) or self._spread(self.targets[start : start + block])
            if start * len(self.sources) < _PAIRS_KEPT:
                self._kept[start] = whole, upper_share
            upper = upper_share @ strengths
            both = whole @ strengths - upper
            both[1:] += upper[:-1]
            yield slice(start, start + block), both.reshape(-1, self.nodes_m.size, strengths.shape[1])

    def _spread(self, targets: Array) -> tuple[csc_array, csc_array]:
        """[target and node, source]: each pair at the node below it, and the share that goes one up."""
        place = cdist(self.sources, targets, "sqeuclidean").astype(np.float32)
        place *= float(np.exp(2 * _STRIDE) / self.nodes_m[1] ** 2)
        np.log(np.maximum(place, 1, out=place), out=place)
        place *= 0.5 / _STRIDE
        below = np.floor(place)
        rows = below.astype(np.int32) + self.nodes_m.size * np.arange(len(targets), dtype=np.int32)
        layout = rows.ravel(), len(targets) * np.arange(len(self.sources) + 1, dtype=np.int32)
        shape = len(targets) * self.nodes_m.size, len(self.sources)
        upper_share = np.subtract(place, below, dtype=float).ravel()
        return csc_array((_ones(rows.size), *layout), shape), csc_array((upper_share, *layout), shape)


@lru_cache(maxsize=2)
def _ones(size: int) -> Array:
    return np.ones(size)


def within(positions: Array, radius_m: float) -> Distances:
    """Eq. 13: among the boreholes of one field, where each meets itself at its wall."""
    nearest = KDTree(positions).query(positions, k=2)[0][:, 1].min() if len(positions) > 1 else 2 * radius_m
    return _spanning(positions, positions, radius_m, nearest)


def between(targets: Array, sources: Array, radius_m: float) -> Distances:
    return _spanning(targets, sources, radius_m, max(KDTree(sources).query(targets)[0].min(), radius_m))


def _spanning(targets: Array, sources: Array, radius_m: float, nearest_m: float) -> Distances:
    # A node at the nearest distance itself would let rounding give a trace of that pair to the wall.
    nearest_m *= 1 - 1e-5
    farthest = max(np.hypot(*np.ptp(np.vstack([targets, sources]), axis=0)), nearest_m)
    steps = np.arange(int(np.log(farthest / nearest_m) / _STRIDE) + 3)
    return Distances(targets, sources, np.append(radius_m, nearest_m * np.exp(_STRIDE * steps)))
