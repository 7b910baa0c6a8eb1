"""Smooth functions of the length as piecewise Chebyshev series in ln L, with their derivatives."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev
from scipy.fft import dct

from boreplan.case.frozen import Array

TOLERANCE_K = 2e-4
_MOST_DEGREE = 32


@dataclass(frozen=True)
class Surface:
    """It is L times the value that is fitted, since the heat per metre goes with 1/L."""

    edges_m: Array  # between pieces; slopes jump where a borehole enters a new layer
    series: tuple[Array, ...]  # per piece [degree, ...]

    def piece(self, length_m: float) -> int:
        return int(np.searchsorted(self.edges_m[1:-1], length_m))

    def at(self, length_m: float) -> Array:
        return self.over(np.array([length_m]))[0]

    def over(self, lengths_m: Array) -> Array:
        """[length, ...]"""
        values = np.empty((lengths_m.size, *self.series[0].shape[1:]))
        pieces = np.searchsorted(self.edges_m[1:-1], lengths_m)
        for piece in np.unique(pieces):
            lengths, series = lengths_m[pieces == piece], self.series[piece]
            angles = np.arccos(np.clip(self._scaled(piece, lengths), -1, 1))
            basis = np.cos(np.outer(angles, np.arange(len(series)))) / lengths[:, None]
            values[pieces == piece] = np.tensordot(basis, series, 1)
        return values

    def derivatives(self, length_m: float) -> tuple[Array, Array, Array]:
        """The value, its slope and its curvature in L."""
        piece = self.piece(length_m)
        series, x = self.series[piece], self._scaled(piece, np.array(length_m))
        basis = np.cos(np.arccos(np.clip(x, -1, 1)) * np.arange(len(series)))
        by_ln = _DIFFERENTIATE[: len(series), : len(series)] / self._half_width(piece)
        f, f1, f2 = np.tensordot(np.array([basis, basis @ by_ln, basis @ by_ln @ by_ln]), series, 1)
        return f / length_m, (f1 - f) / length_m**2, (f2 - 3 * f1 + 2 * f) / length_m**3

    def mapped(self, linear: Callable[[Array], Array]) -> "Surface":
        return Surface(self.edges_m, tuple(map(linear, self.series)))

    def _half_width(self, piece: int) -> float:
        return np.log(self.edges_m[piece + 1] / self.edges_m[piece]) / 2

    def _scaled(self, piece: int, lengths_m: Array) -> Array:
        return np.log(lengths_m / self.edges_m[piece]) / self._half_width(piece) - 1


_DIFFERENTIATE = chebyshev.chebder(np.eye(_MOST_DEGREE + 2))


def fit(values_at: Callable[[float], Array], edges_m: Array, size_k: Callable[[Array], float]) -> Surface:
    """Doubles each piece's degree, then halves the piece, until its error by `size_k` is negligible."""
    pieces = [piece for ends in pairwise(edges_m) for piece in _fit_pieces(values_at, *ends, size_k)]
    return Surface(np.array([edges_m[0], *(end for end, _ in pieces)]), tuple(series for _, series in pieces))


def through(values_over: Callable[[Array], Array], short_m: float, long_m: float, degree: int) -> Array:
    """The series of one piece, for values whose degree is known."""
    lengths_m = short_m * (long_m / short_m) ** ((1 + np.cos(np.linspace(0, np.pi, degree + 1))) / 2)
    return _series((lengths_m * values_over(lengths_m).T).T)


def _series(samples: Array) -> Array:
    series = dct(samples, type=1, axis=0) / (len(samples) - 1)
    series[[0, -1]] /= 2
    return series


def _fit_pieces(
    values_at: Callable[[float], Array], short_m: float, long_m: float, size_k: Callable[[Array], float]
) -> list[tuple[float, Array]]:
    """Each piece's longest length and series."""
    samples: dict[float, Array] = {}
    middle_m = np.sqrt(short_m * long_m)
    first = int(np.clip(3 + 3.5 * np.log(long_m / short_m), 4, _MOST_DEGREE // 2))
    for degree in (first, 2 * first):  # the second's nodes include the first's
        turns = (np.arange(degree + 1) / degree).tolist()
        for turn in set(turns) - set(samples):
            length = short_m * (long_m / short_m) ** ((1 + np.cos(np.pi * turn)) / 2)
            samples[turn] = length * values_at(length)
        series = _series(np.array([samples[turn] for turn in turns]))
        last, before = size_k(series[-1]), size_k(series[-3])
        left_out = 2 * last * np.sqrt(min(last / before, 1)) if before else last
        if left_out < max(TOLERANCE_K * middle_m, 1e-7 * size_k(series[0])):
            return [(long_m, series)]
    if long_m < 1.002 * short_m:
        return [(long_m, series)]
    # A sharp bend, as when the boreholes' ends pass the depth of a limited point.
    return _fit_pieces(values_at, short_m, middle_m, size_k) + _fit_pieces(
        values_at, middle_m, long_m, size_k
    )
