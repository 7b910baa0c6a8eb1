"""Where boreholes may run at depth: apart from each other, and within the ground that they may use."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial.distance import cdist
from shapely.geometry.base import BaseGeometry

from boreplan.case.frozen import Array
from boreplan.case.unlike import named
from boreplan.errors import InputError
from boreplan.inputs.bores import Bores, gaps_m, joined

SLACK_M = 1e-3
DRIFT_M = 1.9  # how far a drill strays
_PRINTED_M = 0.01  # lengths are printed rounded up to this
_MOST_NAMED = 4


@dataclass(frozen=True)
class Clearance:
    """Given boreholes come first in a layout, and placed ones after them."""

    key: str  # of the given ones
    given: int
    spacing_m: float
    neighbours: tuple[Bores, ...]
    underground: BaseGeometry | None  # the plan of the ground that may be used
    barred: BaseGeometry | None  # the underground exclusions

    def fault(self, bores: Bores, length_m: float) -> str | None:
        """What rules out this layout at this length. A borehole that exists already is taken as it is."""
        sized, is_new = bores.at(length_m), bores.lengths_m == 0
        every = joined(sized, *self.neighbours)
        gaps, either_new = self._gaps_m(sized), is_new[:, None] | np.pad(is_new, (0, len(every) - len(bores)))
        # Heads that stand closer than the spacing only get a warning, as long as the boreholes part.
        spacings_m = either_new * np.minimum(self.spacing_m, cdist(sized.heads, every.heads)) - SLACK_M
        at = f" at a length of {length_m:.2f} m" * bool(is_new.any())
        if (crossing := gaps < (sized.diameters_m[:, None] + every.diameters_m) / 2).any():
            return f"{self._pairs(crossing, gaps, len(bores))}{at}, so they cross"
        if (close := gaps < spacings_m).any():
            return (
                f"{self._pairs(close, gaps, len(bores))}{at}, less than site.min_spacing_m = "
                f"{self.spacing_m:g}"
            )
        if fault := entering(self.key, bores[: self.given], self.barred, length_m):
            return fault
        if self._leaving(sized)[self.given :].any():
            return f"a placed borehole would leave the ground that may be used{at}"
        return None

    def check(self, bores: Bores, length_m: float) -> None:
        if fault := self.fault(bores, length_m):
            raise InputError(self.key if self.given else "length_m", fault)

    def reach_m(self, bores: Bores, short_m: float, long_m: float) -> float:
        """The longest length that has no fault; infinite if `long_m` has none."""
        if not self.fault(bores, long_m):
            return np.inf
        low_m, high_m = short_m, long_m
        while high_m - low_m > _PRINTED_M:
            middle_m = (low_m + high_m) / 2
            low_m, high_m = (low_m, middle_m) if self.fault(bores, middle_m) else (middle_m, high_m)
        return max(low_m - _PRINTED_M, short_m)

    def warnings(self, bores: Bores, length_m: float) -> Iterator[str]:
        sized = bores.at(length_m)
        if (leaving := self._leaving(sized)).any():
            yield (
                f"At depth, {named(self.key, np.flatnonzero(leaving))} "
                f"{'leave' if leaving.sum() > 1 else 'leaves'} the ground that may be used. Check the "
                "azimuths, which run clockwise from +y, and site.drill_under_exclusions and "
                "site.underground_margin_m."
            )
        gaps, heads = self._gaps_m(sized), joined(sized, *self.neighbours).heads
        least_m = np.minimum(max(self.spacing_m, DRIFT_M), cdist(sized.heads, heads)) - SLACK_M
        if (close := gaps < least_m).any():
            than = "site.min_spacing_m" if self.spacing_m > DRIFT_M else "a drill drifts"
            yield f"{self._pairs(close, gaps, len(bores))}, less than {than}."

    def _gaps_m(self, sized: Bores) -> Array:
        """[ours, ours and theirs], with each pair once."""
        gaps = gaps_m(sized, joined(sized, *self.neighbours))
        gaps[np.tril_indices(len(sized))] = np.inf
        return gaps

    def _leaving(self, sized: Bores) -> np.ndarray:
        """Which tilted boreholes begin on usable ground and do not stay there."""
        if self.underground is None:
            return np.zeros(len(sized), dtype=bool)
        begins = shapely.intersects_xy(self._around_underground, *sized.heads.T)
        return begins & ~shapely.covers(self._around_underground, traces(sized))

    def _pairs(self, wrong: np.ndarray, gaps: Array, count: int) -> str:
        names = [f"{self.key}[{i}]" if i < self.given else f"placed borehole {i}" for i in range(count)]
        for index, each in enumerate(self.neighbours):
            names += [f"neighbours[{index}].positions[{i}]" for i in range(len(each))]
        (first, second), *rest = np.argwhere(wrong)[np.argsort(gaps[wrong], kind="stable")]
        others = [f"{names[one]} and {names[other]}" for one, other in rest[: _MOST_NAMED - 1]]
        others += [f"{len(rest) - len(others)} more pairs"] * (len(rest) > len(others))
        also = f" (likewise {'; '.join(others)})" * bool(others)
        return f"{names[first]} and {names[second]}{also} come within {gaps[first, second]:.3f} m at depth"

    @cached_property
    def _around_underground(self) -> BaseGeometry:
        around = shapely.buffer(self.underground, SLACK_M / 2, join_style="bevel")
        shapely.prepare(around)
        return around


def entering(key: str, given: Bores, barred: BaseGeometry | None, length_m: float) -> str | None:
    """Which of those that are yet to be drilled would enter an underground exclusion."""
    if barred is None:
        return None
    wrong = (given.lengths_m == 0) & shapely.intersects(barred.buffer(-SLACK_M), traces(given.at(length_m)))
    at = f" at a length of {length_m:.2f} m" * bool(given.tilts_deg[wrong].any())
    return (
        f"{named(key, np.flatnonzero(wrong))} would enter site.underground_exclusions{at}"
        if wrong.any()
        else None
    )


def traces(sized: Bores) -> np.ndarray:
    """Each borehole in plan: a line, or a point if it is vertical."""
    lines = shapely.linestrings(np.stack([sized.heads, sized.toes[:, :2]], axis=1))
    return np.where(shapely.length(lines) > 0, lines, shapely.points(sized.heads))
