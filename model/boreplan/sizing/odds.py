"""Which of many samples hold at which length, from few simulations.

A surrogate only sorts the samples. Those whose side of the line it cannot tell are simulated.
"""

from bisect import bisect
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import orth, qr

from boreplan.case.frozen import Array

Rows = NDArray[np.int64]
Deciding = Callable[[Array], int]  # from every sample's excess to the sample that counts

_NODE_RATIO = 1.3
_MOST_KINKS = 12
_STEPS = np.linspace(0, 1, 13)  # between two nodes
_AT_ONCE = 8
_RECENT = 24  # simulations, whose errors say how far the surrogate can be trusted
_AGREEING = 96  # simulations in a row that change no side, after which a larger error does not matter
_SAME_LENGTH = 1e-3
_ROUNDS = 12


@dataclass(frozen=True)
class Reach:
    """The shortest length that holds or, if none does, the one that comes nearest."""

    length_m: float
    excess_k: float  # 0 if it holds
    sample: int  # the one that decides there


@dataclass(frozen=True)
class Odds:
    """Tables are [limit, sample], of the excess in K."""

    simulate: Callable[[int, float], Array]  # one sample's column at a length
    basis: Array  # [sample, function]: what the excess at one length is nearly a sum of
    density: Array  # of each sample, in any unit
    short_m: float
    long_m: float
    kinks_m: Array
    _columns: dict[tuple[int, float], Array] = field(default_factory=dict)
    _tables: dict[float, Array] = field(default_factory=dict)

    def column(self, sample: int, length_m: float) -> Array:
        if (sample, length_m) not in self._columns:
            self._columns[sample, length_m] = self.simulate(sample, length_m)
        return self._columns[sample, length_m]

    def excess_k(self, length_m: float, rows: Rows) -> Array:
        """Of every sample. Among `rows` its sign can be relied on."""
        return self._settled(self._estimate(length_m), length_m, rows, lambda _: 0).max(axis=0)

    def never_hold(self, rows: Rows) -> int:
        """How many of these samples hold at no allowed length."""
        least_k = self.excess_k(self.long_m, rows)
        for short, long in pairwise(map(self._estimate, self._nodes_m(self.long_m))):
            for step in _STEPS[:-1]:
                least_k = np.minimum(least_k, _between(short, long, step).max(axis=0))
        return int((least_k[rows] > 0).sum())

    def shortest(self, rows: Rows, deciding: Deciding, most_m: float) -> Reach:
        """Where the deciding sample first holds. Longer can be worse, so the search runs upward."""
        nodes_m = self._nodes_m(most_m)
        errors: dict[float, Array] = {}  # of the surrogate, at each length where it was settled

        def guess(length_m: float) -> Array:
            if length_m in nodes_m:
                return self._estimate(length_m)
            short_m, long_m = nodes_m[(above := bisect(nodes_m, length_m)) - 1], nodes_m[above]
            step = (1 / length_m - 1 / short_m) / (1 / long_m - 1 / short_m)
            return _between(self._estimate(short_m), self._estimate(long_m), step)

        def corrected(length_m: float) -> tuple[float, Array]:
            nearest_m = min(errors, key=lambda each: abs(each - length_m), default=0)
            return length_m, guess(length_m) + errors.get(nearest_m, 0)

        def line_k(excess_k: Array) -> float:
            """At the shortest length allowed, all that matters is whether it holds."""
            at_k = excess_k[deciding(excess_k)]
            return at_k if reach.length_m > self.short_m else max(at_k, 0)

        for _ in range(_ROUNDS):
            reach, table = _first(map(corrected, sorted({*nodes_m, *errors})), deciding)
            if any(abs(reach.length_m / each - 1) < _SAME_LENGTH for each in errors):
                break
            errors[reach.length_m] = self._settled(table, reach.length_m, rows, line_k) - guess(
                reach.length_m
            )
        return reach

    def _nodes_m(self, most_m: float) -> list[float]:
        kinks_m = self.kinks_m[(self.kinks_m > self.short_m) & (self.kinks_m < most_m)]
        nodes_m = {self.short_m, self.long_m, most_m, *kinks_m[:: kinks_m.size // _MOST_KINKS + 1].tolist()}
        for low_m, high_m in ((self.short_m, self.long_m), (self.long_m, most_m)):
            spans = int(np.ceil(np.log(high_m / low_m) / np.log(_NODE_RATIO)))
            nodes_m.update(np.geomspace(low_m, high_m, spans + 1)[1:-1].tolist())
        return sorted(nodes_m)

    @cached_property
    def _anchors(self) -> tuple[list[int], Array]:
        """The samples that pin the surrogate best where most lie, and each one's weight in every sample."""
        functions = orth(self.basis, 1e-9)
        anchors = qr(functions.T * self.density, mode="r", pivoting=True)[1][: functions.shape[1]]
        return anchors.tolist(), np.linalg.solve(functions[anchors].T, functions.T)

    def _estimate(self, length_m: float) -> Array:
        if length_m not in self._tables:
            anchors, weights = self._anchors
            self._tables[length_m] = np.array([self.column(each, length_m) for each in anchors]).T @ weights
        return self._tables[length_m]

    def _settled(self, guess: Array, length_m: float, rows: Rows, line_k: Callable[[Array], float]) -> Array:
        """Simulates outward from the line, until the rest lie farther from it than twice the recent error."""
        table, doubt_k = guess, np.inf
        done: list[int] = []
        agreeing = 0
        while (left := np.setdiff1d(rows, done)).size and agreeing < _AGREEING:
            before_k = table.max(axis=0)
            line = line_k(before_k)
            distances_k = np.abs(before_k[left] - line)
            if distances_k.min() >= doubt_k - 1e-9:
                break
            fresh = left[np.argsort(distances_k, kind="stable")[:_AT_ONCE]].tolist()
            done += fresh
            exact = np.array([self.column(each, length_m) for each in done]).T
            table = guess + np.median((exact - guess[:, done])[:, -_AT_ONCE:], axis=1, keepdims=True)
            doubt_k = 2 * np.abs(table[:, done].max(axis=0) - exact.max(axis=0))[-_RECENT:].max()
            table[:, done] = exact
            same = (table[:, fresh].max(axis=0) > line) == (before_k[fresh] > line)
            agreeing = agreeing + len(fresh) if same.all() else 0
        return table


def _between(short: Array, long: Array, step: float) -> Array:
    return short + step * (long - short)


def _first(nodes: Iterator[tuple[float, Array]], deciding: Deciding) -> tuple[Reach, Array]:
    """And the table there. Between two nodes, the excess is linear in 1/L."""
    from scipy.optimize import brentq

    def at(step: float) -> tuple[Reach, Array]:
        table = _between(short, long, step)
        excess_k = table.max(axis=0)
        sample = deciding(excess_k)
        length_m = {0.0: short_m, 1.0: long_m}.get(
            step, 1 / (1 / short_m + step * (1 / long_m - 1 / short_m))
        )
        return Reach(float(length_m), float(excess_k[sample]), sample), table

    short_m, short = long_m, long = next(nodes)
    nearest = at(0)
    if nearest[0].excess_k <= 0:
        return Reach(short_m, 0, nearest[0].sample), short
    for long_m, long in nodes:
        for before, step in pairwise(_STEPS):
            if (found := at(step))[0].excess_k <= 0:
                if at(before)[0].excess_k > 0:  # but for rounding at a node, it is
                    found = at(brentq(lambda step: at(step)[0].excess_k, before, step, xtol=1e-6))
                return Reach(found[0].length_m, 0, found[0].sample), found[1]
            if found[0].excess_k < nearest[0].excess_k - 1e-9:
                nearest = found
        short_m, short = long_m, long
    return nearest
