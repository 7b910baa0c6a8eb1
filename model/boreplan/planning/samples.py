"""The ways that a case may turn out: quasi-random samples of its uncertain inputs."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.uncertainty import CUT_AT_SD, SAMPLES, SPREADS, Uncertainty
from boreplan.result.uncertainty import Sample
from boreplan.sizing.odds import Deciding

# The rows: the samples, the case's own values, then each input a standard deviation below and above.
DRAWN, NOMINAL = np.arange(SAMPLES), SAMPLES


@dataclass(frozen=True)
class Samples:
    keys: Uncertainty

    def __getitem__(self, row: int) -> Sample:
        return Sample(**dict(zip(Sample.model_fields, self._values[row].tolist(), strict=True)))

    def alone(self) -> dict[str, tuple[int, int]]:
        """For each uncertain input, the rows in which only it is below and above."""
        return {
            name: (NOMINAL + 1 + index, NOMINAL + 1 + len(SPREADS) + index)
            for index, name in enumerate(SPREADS)
            if self._spreads[index]
        }

    @cached_property
    def basis(self) -> Array:
        """[row, function]. A temperature is linear in the undisturbed one, the resistance's drop and the
        ground's, which goes with 1/k and slowly with the diffusivity. The last three are a plant's bends."""
        conductivity, capacity, change_k, resistance, load = self._values.T
        ln_diffusivity = np.log(conductivity / capacity)
        ground = [ln_diffusivity**power / conductivity for power in range(4)]
        ours = [load * each for each in (1, resistance, *ground, resistance * ln_diffusivity, change_k, load)]
        return np.column_stack([np.ones_like(load), change_k, *ground[:3], *ours])

    @cached_property
    def density(self) -> Array:
        """The root of it, as a weight for least squares."""
        return np.exp(-(self._deviations**2).sum(axis=1) / 4)

    @cached_property
    def _spreads(self) -> Array:
        return np.array(
            [getattr(self.keys, key) / (1 if key.endswith("_k") else 100) for key in SPREADS.values()]
        )

    @cached_property
    def _deviations(self) -> Array:
        """[row, input], in standard deviations."""
        from scipy.special import ndtr, ndtri
        from scipy.stats import qmc  # slow to import

        inputs, tail = len(SPREADS), ndtr(-CUT_AT_SD)
        shares = qmc.Sobol(inputs, seed=self.keys.seed).random(SAMPLES)
        drawn = ndtri(tail + shares * (1 - 2 * tail))
        return np.vstack([drawn, np.zeros(inputs), -np.eye(inputs), np.eye(inputs)]) * (self._spreads > 0)

    @cached_property
    def _values(self) -> Array:
        return self._deviations * self._spreads + [not key.endswith("_k") for key in SPREADS.values()]


def at_quantile(percent: float) -> Deciding:
    """The sample that holds just if this share of all does."""
    rank = ceil(percent * SAMPLES / 100) - 1
    return lambda excess_k: int(np.argpartition(excess_k[:SAMPLES], rank)[rank])
