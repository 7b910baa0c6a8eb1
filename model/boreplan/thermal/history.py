"""The loads, convolved by FFT with every ramp of `lags`, once for all lengths, counts and layouts.

A temperature in any hour is then that hour's *terms* times *coefficients* [load, term], which hold
all that depends on the field. This is the paper's dual grid: early lags carry Ψ_self and are hourly;
late lags carry Ψ_inter and the tail of Ψ_self, and lie on a coarse grid.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from boreplan.case.frozen import Array
from boreplan.thermal.lags import KNOTS_H, RAMP_ENDS_H, RAMP_STARTS_H, ramp_slopes, ramps


def _in_fours(rows: Array) -> list[Array]:
    """So few transforms at once stay in the cache, and need little memory."""
    return np.split(rows, range(4, len(rows), 4))


# The terms: 1, the hour's own extraction and its injection (not positive), then the load under each ramp.
CONSTANT, EXTRACTION, INJECTION = 0, 1, 2
RAMPS = slice(3, None)
TERMS = 3 + KNOTS_H.size

_HOURLY_RAMPS = int(np.searchsorted(RAMP_STARTS_H, 500))
_HOURLY_TERMS = 3 + _HOURLY_RAMPS
_MEMORY_H = 24 * int(RAMP_ENDS_H[_HOURLY_RAMPS - 1] / 24 + 1)  # beyond this the hourly ramps are flat
_HOURLY_PULSES = _in_fours(np.diff(ramps(np.arange(1.0, _MEMORY_H + 1), slice(_HOURLY_RAMPS)), prepend=0))
_ONE_YEAR_SIZE = fft.next_fast_len(2 * _MEMORY_H + 8760, real=True)
_ONE_YEAR_SPECTRA = [fft.rfft(each, _ONE_YEAR_SIZE) for each in _HOURLY_PULSES]


def coarse_step_h(closest_m: float, diffusivity_m2_s: float) -> int:
    """A whole fraction of a day, well below the time that heat needs to reach the closest borehole."""
    travel_h = closest_m**2 / (4 * diffusivity_m2_s) / 3600
    return next((step for step in (24, 12) if 20 * step <= travel_h), 6)


@dataclass(frozen=True)
class History:
    hours: int
    step_h: int
    hourly: tuple[Array, ...]  # per load [term, hour], for `_MEMORY_H` and one cycle, which then repeats
    coarse: Array  # [load, term, node], a node every `step_h` from the start

    def terms(self, hours: NDArray[np.int64]) -> Array:
        """[hour, load, term] at the ends of these hours, counted from 1."""
        node, rest = np.divmod(hours - 1, self.step_h)
        share = (rest + 1) / self.step_h
        coarse = self.coarse[:, :, node] * (1 - share) + self.coarse[:, :, node + 1] * share
        hourly = [
            terms[
                :, np.minimum(hours - 1, _MEMORY_H + (hours - 1 - _MEMORY_H) % (terms.shape[1] - _MEMORY_H))
            ]
            for terms in self.hourly
        ]
        return np.concatenate([hourly, coarse], axis=1).transpose(2, 0, 1)

    def series(self, coefficients: Array) -> Array:
        """Every hour's temperature."""
        nodes = self._coarse_part(coefficients)
        share = np.arange(1, self.step_h + 1) / self.step_h
        series = (np.column_stack([nodes[:-1], nodes[1:]]) @ np.array([1 - share, share])).ravel()
        for weights, terms in zip(coefficients, self.hourly, strict=True):
            first, cycle = np.split(weights[:_HOURLY_TERMS] @ terms, [_MEMORY_H])
            cycles, rest = divmod(self.hours - _MEMORY_H, cycle.size)
            series[:_MEMORY_H] += first
            series[_MEMORY_H : self.hours - rest].reshape(cycles, cycle.size)[:] += cycle
            series[self.hours - rest :] += cycle[:rest]
        return series

    def peak(self, coefficients: Array, allowed: Array, above: float = -np.inf) -> tuple[int, int, float]:
        """Of many temperatures [place, load, term], the place, hour and value most above `allowed`.

        They are simulated in the order of a ceiling on their excess, until none can be worse.
        If no excess is `above` a given one, the answer is only one of the worst.
        """
        keys = np.column_stack([coefficients.reshape(len(allowed), -1), allowed]).round(14) + 0.0
        distinct = np.array(list({keys[place].tobytes(): place for place in range(len(keys))[::-1]}.values()))
        ceilings = (
            self.ceilings(coefficients[distinct]) - allowed[distinct] if distinct.size > 1 else [np.inf]
        )
        worst, excess = (0, 1, -np.inf), -np.inf
        for ceiling, place in sorted(zip(ceilings, distinct.tolist(), strict=True), reverse=True):
            if excess > -np.inf and ceiling <= max(excess, above) + 1e-9:
                break
            series = self.series(coefficients[place])
            if (value := float(series.max())) - allowed[place] > excess:
                worst, excess = (place, int(series.argmax()) + 1, value), value - allowed[place]
        return worst

    def ceilings(self, coefficients: Array) -> Array:
        """For each of many temperatures [place, load, term], a value that no hour exceeds."""
        # The hourly part that all have in common is followed in time; the rest is taken at its worst.
        common = np.clip(0, coefficients.min(axis=0), coefficients.max(axis=0))
        common[:, _HOURLY_TERMS:] = 0
        by_step = self.series(common).reshape(-1, self.step_h).max(axis=1)
        by_node = np.maximum(np.append(by_step, -np.inf), np.append(-np.inf, by_step))
        blocks = np.array_split(coefficients, len(coefficients) // 16 + 1)
        followed = np.concatenate([(self._coarse_part(block) + by_node).max(axis=1) for block in blocks])
        rest = (coefficients - common)[:, :, :_HOURLY_TERMS]
        return followed + np.maximum(rest * self._ranges[0], rest * self._ranges[1]).sum(axis=(1, 2))

    def magnitudes(self) -> Array:
        """[load, term]: the largest size that each term reaches."""
        return np.hstack([np.abs(self._ranges).max(axis=0), np.abs(self.coarse).max(axis=2)])

    @cached_property
    def _ranges(self) -> Array:
        return np.array([(terms.min(axis=1), terms.max(axis=1)) for terms in self.hourly]).swapaxes(0, 1)

    def _coarse_part(self, coefficients: Array) -> Array:
        flat = coefficients[..., _HOURLY_TERMS:].reshape(*coefficients.shape[:-2], -1)
        return flat @ self.coarse.reshape(-1, self.coarse.shape[2])


def convolve(cycles_w: Sequence[Array], hours: int, step_h: int) -> History:
    """Eq. 5 by FFT, for loads that each repeat their cycle for `hours`, a whole number of days."""
    distinct = {cycle.tobytes(): cycle for cycle in cycles_w}  # neighbours are often given the same load
    terms = {
        key: (_hourly_terms(cycle[:hours]), _coarse_terms(cycle, hours, step_h))
        for key, cycle in distinct.items()
    }
    hourly, coarse = zip(*(terms[cycle.tobytes()] for cycle in cycles_w), strict=True)
    return History(hours, step_h, hourly, np.array(coarse))


def _hourly_terms(cycle_w: Array) -> Array:
    load = np.resize(cycle_w, _MEMORY_H + cycle_w.size)
    terms = np.empty((_HOURLY_TERMS, load.size))
    terms[CONSTANT], terms[EXTRACTION], terms[INJECTION] = 1, np.maximum(load, 0), np.minimum(load, 0)
    size = fft.next_fast_len(_MEMORY_H + load.size, real=True)
    spectra = (
        _ONE_YEAR_SPECTRA if size == _ONE_YEAR_SIZE else (fft.rfft(each, size) for each in _HOURLY_PULSES)
    )
    _convolve_into(terms[RAMPS], spectra, load, size)
    return terms


def _coarse_terms(cycle_w: Array, hours: int, step_h: int) -> Array:
    # Each hour's heat is split between the nodes on either side, which keeps its mean time.
    later = (np.arange(step_h) + 0.5) / step_h
    steps = np.resize(cycle_w.reshape(-1, step_h) @ np.column_stack([1 - later, later]), (hours // step_h, 2))
    heat_wh = np.append(steps[:, 0], 0) + np.append(0, steps[:, 1])
    begun = int(np.searchsorted(RAMP_STARTS_H, hours))
    slopes = ramp_slopes(np.maximum(step_h * np.arange(heat_wh.size), 1.0), slice(_HOURLY_RAMPS, begun))
    terms = np.zeros((TERMS - _HOURLY_TERMS, heat_wh.size))
    size = fft.next_fast_len(2 * heat_wh.size, real=True)
    _convolve_into(terms[: len(slopes)], (fft.rfft(each, size) for each in _in_fours(slopes)), heat_wh, size)
    return terms


def _convolve_into(terms: Array, spectra: Iterable[Array], load: Array, size: int) -> None:
    spectrum = fft.rfft(load, size)
    for rows, pulses in zip(_in_fours(terms), spectra, strict=True):
        rows[:] = fft.irfft(pulses * spectrum, size, overwrite_x=True)[:, : load.size]
