"""The temperatures that a served load causes on walls and in the ground, step by step."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from boreplan.case.frozen import Array
from boreplan.plant.kernel import respond
from boreplan.thermal.borefield import Borefield
from boreplan.thermal.exponentials import HOURLY_DECAY, RAMPS_TO_AMPLITUDES
from boreplan.thermal.history import CONSTANT, RAMPS

_STRIDE_H = 72
_PLACES_AT_ONCE = 200


def amplitudes_k_w(coefficients: Array) -> Array:
    """[..., term] of our own load, from [..., load, term]."""
    return coefficients[..., 0, RAMPS] @ RAMPS_TO_AMPLITUDES


def resting_c(field: Borefield, coefficients: Array) -> Array:
    """The temperature without any load of ours: by hour or, without neighbours, one value."""
    if not field.system.neighbours:
        return coefficients[:1, CONSTANT].copy()
    return coefficients[0, CONSTANT] + field.history.series(
        np.vstack([0 * coefficients[:1], coefficients[1:]])
    )


@dataclass(frozen=True)
class Served:
    """Answers for walls and ground as a `History` does."""

    field: Borefield
    load_w: Array

    def series(self, coefficients: Array) -> Array:
        own_k = respond(self.load_w, amplitudes_k_w(coefficients), HOURLY_DECAY, self.load_w.size)[0]
        return resting_c(self.field, coefficients) + own_k

    def peak(self, coefficients: Array, allowed: Array, above: float = -np.inf) -> tuple[int, int, float]:
        """Places differ from each other only slowly, so samples rank them and the best gets every hour."""
        found: dict[int, tuple[float, int]] = {}
        place = 0
        if len(allowed) > 1:
            weights = np.hstack([amplitudes_k_w(coefficients), coefficients[:, 1:].reshape(len(allowed), -1)])
            offsets = coefficients[:, 0, CONSTANT] - allowed
            blocks = np.split(weights, range(_PLACES_AT_ONCE, len(weights), _PLACES_AT_ONCE))
            place = int(
                (np.concatenate([(each @ self._samples.T).max(axis=1) for each in blocks]) + offsets).argmax()
            )
        while place not in found:
            series = self.series(coefficients[place])
            found[place] = float(series.max()), int(series.argmax()) + 1
            if len(allowed) > 1:
                sample = min(found[place][1] // _STRIDE_H, len(self._samples) - 1)
                place = int((weights @ self._samples[sample] + offsets).argmax())
        place = max(found, key=lambda each: found[each][0] - allowed[each])
        return place, found[place][1], found[place][0]

    @cached_property
    def _samples(self) -> Array:
        """[sample, term]: our states, then the neighbours' terms."""
        states = respond(self.load_w, 0 * HOURLY_DECAY, HOURLY_DECAY, _STRIDE_H)[1]
        if not self.field.system.neighbours:
            return states
        theirs = self.field.history.terms(_STRIDE_H * np.arange(1, len(states) + 1))[:, 1:]
        return np.hstack([states, theirs.reshape(len(states), -1)])
