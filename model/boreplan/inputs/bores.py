"""Straight boreholes in space, each with its own tilt and size. z points down."""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from boreplan.case import Case
from boreplan.case.frozen import Array
from boreplan.case.unlike import plain_values


@dataclass(frozen=True)
class Bores:
    heads: Array  # [borehole, 2], at the surface
    tilts_deg: Array
    azimuths_deg: Array
    lengths_m: Array  # active; 0 until it is sized
    buried_depths_m: Array
    diameters_m: Array

    def __len__(self) -> int:
        return len(self.heads)

    def __getitem__(self, which: slice | np.ndarray | list[int]) -> "Bores":
        return Bores(*(getattr(self, each.name)[which] for each in fields(self)))

    def at(self, length_m: float) -> "Bores":
        """With this length for those that have none of their own."""
        return replace(self, lengths_m=np.where(self.lengths_m > 0, self.lengths_m, length_m))

    @cached_property
    def axes(self) -> Array:
        tilts, azimuths = np.radians([self.tilts_deg, self.azimuths_deg])
        leans = np.sin(tilts)
        return np.column_stack([leans * np.sin(azimuths), leans * np.cos(azimuths), np.cos(tilts)])

    @property
    def drilled_m(self) -> Array:
        """Along the axis, from the head to the toe."""
        return self.buried_depths_m / self.axes[:, 2] + self.lengths_m

    @property
    def mouths(self) -> Array:
        """The heads in space."""
        return np.column_stack([self.heads, np.zeros(len(self))])

    @property
    def toes(self) -> Array:
        return self.mouths + self.drilled_m[:, None] * self.axes

    @cached_property
    def tops(self) -> Array:
        """Of the active lengths."""
        return self.along(np.zeros(1))[:, 0]

    def along(self, fractions: Array) -> Array:
        """[borehole, fraction, 3]: points of the active length, from its top."""
        behind_m = np.outer(self.lengths_m, 1 - fractions)
        return self.toes[:, None] - behind_m[..., None] * self.axes[:, None]


def bores(heads: Array, *columns: ArrayLike) -> Bores:
    """In the order of `Bores`; one value stands for all boreholes."""
    return Bores(heads, *(np.full(len(heads), each, dtype=float) for each in columns))


def joined(*parts: Bores) -> Bores:
    return Bores(*(np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(Bores)))


def given_bores(case: Case, heads: Array) -> Bores:
    plain = plain_values(case.field, case.borehole)
    return bores(heads, *(getattr(case.field, name) or value for name, value in plain.items()))


def nearest_points(start: Array, run: Array, other: Array, other_run: Array) -> tuple[Array, Array, Array]:
    """Of pairs of line segments [..., 3]: the fractions along each where they are nearest, and the gap."""
    apart = start - other
    a, b, c = (run * run).sum(-1), (run * other_run).sum(-1), (other_run * other_run).sum(-1)
    d, e = (run * apart).sum(-1), (other_run * apart).sum(-1)
    own = np.clip((b * e - c * d) / np.maximum(a * c - b * b, 1e-12 * a * c), 0, 1)
    theirs = np.clip((b * own + e) / c, 0, 1)
    own = np.clip((b * theirs - d) / a, 0, 1)
    return own, theirs, apart + own[..., None] * run - theirs[..., None] * other_run


def gaps_m(ours: Bores, others: Bores) -> Array:
    """[ours, others]: between any two points from head to toe."""
    run, other_run = ours.toes - ours.mouths, others.toes - others.mouths
    gaps = nearest_points(ours.mouths[:, None], run[:, None], others.mouths, other_run)[2]
    return np.sqrt((gaps * gaps).sum(axis=-1))


def closest_m(sized: Bores) -> float:
    return float(gaps_m(sized, sized)[np.triu_indices(len(sized), 1)].min(initial=np.inf))
