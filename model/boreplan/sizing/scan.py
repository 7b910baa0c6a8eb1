"""A scan of all allowed lengths, which finds the first working set of rows and the solver's start.

With a gradient or layers, longer can be worse, and a local solver alone could stop at the wrong length.
"""

from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby

import numpy as np

from boreplan.case import follows_temperature
from boreplan.frozen import Array
from boreplan.gauges import Coolants, Gauges, State
from boreplan.sizing.rows import Reading, Row, row_terms, worst_readings
from boreplan.thermal.soil import interfaces_m
from boreplan.thermal.surfaces import TOLERANCE_K, Surfaces, fit

_SCANNED_LENGTHS = 400
_FLUID_ROUNDS = 8


@dataclass(frozen=True)
class Scan:
    length_m: float  # the shortest that holds or, if none does, the one that comes nearest
    excess_k: float  # 0 if it holds
    rows: tuple[Row, ...]
    readings: tuple[Reading, ...]


@dataclass(frozen=True)
class GaugeSurfaces:
    """The gauges' coefficients over a range of lengths. Each is fitted when a row first needs it."""

    gauges: Gauges
    coolants: Coolants
    edges_m: Array  # the range, and the lengths at which a borehole enters a new layer
    _fitted: dict[int, Surfaces] = field(default_factory=dict)
    _states: dict[float, State] = field(default_factory=dict)

    def of(self, gauge: int) -> Surfaces:
        if gauge not in self._fitted:
            magnitudes = self.gauges.history.magnitudes()
            self._fitted[gauge] = fit(
                lambda length_m: self._state(length_m).gauge(gauge)[None],
                self.edges_m,
                lambda term: (np.abs(term) * magnitudes).sum(axis=(1, 2)).max(),
            )
        return self._fitted[gauge]

    def at(self, length_m: float) -> Array:
        """[gauge, load, term]. The gauges on walls and ground are simulated, since few of them matter."""
        fluid = self.of(0).at(length_m)
        if not any(members.size for name, members in self.gauges.indices.items() if name != "fluid"):
            return fluid
        return np.concatenate([fluid, *self.gauges.at(length_m, self.coolants).others()])

    def _state(self, length_m: float) -> State:
        if length_m not in self._states:
            self._states[length_m] = self.gauges.at(length_m, self.coolants)
        return self._states[length_m]


def response_surfaces(gauges: Gauges, coolants: Coolants, short_m: float, long_m: float) -> GaugeSurfaces:
    case = gauges.study.case
    long_m = max(long_m, short_m * 1.001)
    kinks = interfaces_m(case.ground) - case.field.buried_depth_m
    inner = np.unique(kinks[(kinks > short_m + 1e-6) & (kinks < long_m - 1e-6)])
    return GaugeSurfaces(gauges, coolants, np.concatenate([[short_m], inner, [long_m]]))


def scanned_surfaces(gauges: Gauges, short_m: float, long_m: float) -> tuple[GaugeSurfaces, Scan]:
    """Surfaces and their scan, with the fluid in the state that belongs to the length found."""
    tried: dict[Coolants, tuple[GaugeSurfaces, Scan]] = {}
    coolants = gauges.peak_coolants
    while coolants not in tried and len(tried) < _FLUID_ROUNDS:
        surfaces = response_surfaces(gauges, coolants, short_m, long_m)
        tried[coolants] = surfaces, (found := scan(gauges, surfaces, short_m, long_m))
        if not follows_temperature(gauges.study.case):
            return surfaces, found
        state = gauges.at(found.length_m, coolants)
        if (coolants := state.settled_coolants(sizing=True)) == state.coolants:
            return surfaces, found
        before_k, after_k = (
            max(each.excess_k for each in worst_readings(gauges, replace(state, coolants=fluids).limited()))
            for fluids in (state.coolants, coolants)
        )
        if -5 * TOLERANCE_K < after_k - before_k < TOLERANCE_K:
            return surfaces, found
    # The safer of two states that lead to each other.
    return max(tried.values(), key=lambda each: (each[1].excess_k, each[1].length_m))


def row_surfaces(surfaces: GaugeSurfaces, rows: list[Row]) -> list[Surfaces]:
    """The rows' temperatures over the same range, in runs of one gauge."""
    runs = []
    for gauge, run in groupby(rows, key=lambda row: row.gauge):
        terms = np.array([row_terms(surfaces.gauges, row) for row in run])
        runs.append(surfaces.of(gauge).mapped(partial(_weighted, terms=terms)))
    return runs


def _weighted(series: Array, terms: Array) -> Array:
    return np.einsum("drlt,rlt->dr", series[:, [0] * len(terms)], terms)


def scan(gauges: Gauges, surfaces: GaugeSurfaces, short_m: float, long_m: float) -> Scan:
    edges_m = surfaces.of(0).edges_m
    kinks = edges_m[(edges_m > short_m) & (edges_m < long_m)]
    lengths = np.union1d(np.geomspace(short_m, long_m, _SCANNED_LENGTHS), kinks).clip(short_m, long_m)
    excess = np.full(lengths.size, -np.inf)  # over the rows so far, so never above that of all hours
    rows: list[Row] = []
    length_m, excess_k = float(np.sqrt(short_m * long_m)), -np.inf
    while True:
        readings = worst_readings(gauges, surfaces.at(length_m))
        fresh = [each.row for each in readings if each.excess_k > excess_k + 1e-7 and each.row not in rows]
        if not fresh:
            return Scan(length_m, excess_k, tuple(rows), tuple(readings))
        rows += fresh
        values = np.hstack([each.over(lengths) for each in row_surfaces(surfaces, fresh)])
        signs, allowed = np.array([(row.sign, row.allowed) for row in fresh]).T
        excess = np.maximum(excess, (signs * (values - allowed)).max(axis=1))
        length_m, excess_k = _first_that_holds(lengths, excess)


def _first_that_holds(lengths: Array, excess: Array) -> tuple[float, float]:
    if excess.min() > 0:
        nearest = np.argmax(excess <= excess.min() + 1e-9)
        return float(lengths[nearest]), float(excess[nearest])
    first = int(np.argmax(excess <= 0))
    if first == 0:
        return float(lengths[0]), 0.0
    around = [first, first - 1]
    return float(1 / np.interp(0, excess[around], 1 / lengths[around])), 0.0
