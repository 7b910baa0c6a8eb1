"""A layout of a given count, by the case's placement, judged by the length that it needs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from typing import TYPE_CHECKING

import numpy as np

from boreplan.case import Field
from boreplan.case.frozen import Array
from boreplan.placement.excess import Excess
from boreplan.placement.grid import best_grid
from boreplan.placement.lloyd import lloyd
from boreplan.placement.refine import refine
from boreplan.placement.region import Region
from boreplan.placement.spacing import dense_packing, fitted, room_bound
from boreplan.planning.curves import excess_of
from boreplan.result import Alternative
from boreplan.sizing.limits import FLUID, FieldLimits, Reading, Row, worst
from boreplan.sizing.scan import Scan, fit_and_scan
from boreplan.thermal.temperatures import temperatures

if TYPE_CHECKING:
    from boreplan.planning.plants import PlantCandidate


@dataclass(frozen=True)
class Verdict:
    """The best that a layout can do."""

    length_m: float
    excess_k: float
    readings: list[Reading]
    life_cycle_cost: float | None
    neighbours_break: bool  # a limit on the ground, on their own


@dataclass(frozen=True)
class Candidate:
    """A layout. Its response surfaces are fitted and scanned when first asked for."""

    limits: FieldLimits
    short_m: float
    long_m: float

    @cached_property
    def scan(self) -> Scan:
        return fit_and_scan(self.limits, self.short_m, self.long_m)

    def needed_length_m(self) -> float | None:
        """The length that holds, even if it is up to twice the longest allowed."""
        found = fit_and_scan(self.limits, self.long_m, 2 * self.long_m) if self.scan.excess_k else self.scan
        return None if found.excess_k else found.length_m

    @property
    def verdict(self) -> Verdict:
        return Verdict(
            self.scan.length_m, self.scan.excess_k, self.scan.readings, None, self._neighbours_break()
        )

    def _neighbours_break(self) -> bool:
        """Whether they would without us, in an hour in which our field only adds to the change."""
        broken, field = worst(self.scan.readings), self.limits.field
        if not (field.system.neighbours and broken.row.on_ground and broken.excess_k > 0):
            return False
        for length_m in (self.short_m, self.long_m):
            coefficients = self.limits.coefficients(temperatures(field, length_m), broken.row.place)
            ours, *theirs = broken.row.sign * (coefficients * self.limits.terms(broken.row)).sum(axis=1)
            if ours < 0 or sum(theirs) <= abs(broken.row.allowed):
                return False
        return True

    @property
    def merit(self) -> tuple[float, float, float]:
        """Lower is better: least excess, then least length, then most margin."""
        return self.scan.excess_k, self.scan.length_m, worst(self.scan.readings).excess_k


@dataclass(frozen=True)
class Placement:
    layout: "Candidate | PlantCandidate"
    lloyd: "Candidate | PlantCandidate | None" = None  # what an optimized layout started from
    alternatives: tuple[Alternative, ...] = ()  # when the count was chosen
    vertical: "Candidate | PlantCandidate | None" = None  # what a tilted layout started from

    @property
    def verdict(self) -> Verdict:
        return self.layout.verdict


def lay_out(
    field: Field, region: Region, beside_given: Callable[[Array], Candidate], count: int, effort: float
) -> Placement | None:
    """None if the count does not fit. Less effort gives a quick estimate of the same layout."""

    def candidate(points: Array) -> Candidate:
        return beside_given((points[in_rows(points, region)] + region.origin).round(6))

    if (moving := count - len(region.fixed)) == 0:
        return Placement(candidate(np.empty((0, 2))))
    if moving > room_bound(region):
        return None
    rng = np.random.default_rng(field.seed)
    points = fitted(region, lloyd(region, moving, rng, dense=effort >= 1 or field.placement == "lloyd"), rng)
    if points is None:
        return None
    start = candidate(points)
    if field.placement == "lloyd":
        return Placement(start)
    # Work goes with the pairs, so large fields get fewer evaluations; they also have less to gain by luck.
    # Where the spacing binds, there are many more local optima.
    crowded = region.land.area < 2 * count * region.spacing_m**2
    evaluations = max(int(effort * min(4e8 / count**2, 3000 if crowded else 700)), 100)
    rounds = _improvements(start, points, candidate, field.placement == "grid", region, rng, evaluations)
    found = islice(rounds, 10 if effort >= 1 else 3)
    if field.placement == "optimized":
        return Placement(min(chain([start], found), key=lambda each: each.merit), start)
    best = min(found, key=lambda each: each.merit, default=None)
    return Placement(best) if best else None


def in_rows(points: Array, region: Region) -> np.ndarray:
    """The order in which the boreholes' numbers run across the plan."""
    bands = (points[:, 1] / np.sqrt(region.land.area / max(len(points), 1))).round()
    return np.lexsort([points[:, 0], bands])


def _improvements(
    start: Candidate,
    points: Array,
    candidate: Callable[[Array], Candidate],
    in_grid: bool,
    region: Region,
    rng: np.random.Generator,
    evaluations: int,
) -> Iterator[Candidate]:
    """Moving boreholes changes the length and which hours bind, so each round takes new curves."""
    latest = start
    rows: dict[Row, None] = {}  # a set in order of discovery
    while True:
        rows |= dict.fromkeys(latest.scan.rows + [each.row for each in latest.scan.readings])
        sized = temperatures(latest.limits.field, latest.scan.length_m)
        excess = excess_of(sized, latest.limits, list(rows), region, points)
        if not in_grid:
            points = refine(excess, points, region, rng, evaluations)
        elif (nodes := best_grid(excess, region, len(points), rng, max(evaluations // 4, 60))) is not None:
            points = nodes
        else:
            return
        before, latest = latest, candidate(points)
        yield latest
        if _foresaw(excess, points, latest, rows) or (before is not start and _settled(latest, before)):
            return
        evaluations = max(2 * evaluations // 3, 100)


def _settled(latest: Candidate, before: Candidate) -> bool:
    excess, length, _ = np.abs(np.subtract(before.merit, latest.merit))
    return excess < 1e-3 and length < 3e-4 * before.scan.length_m


def _foresaw(excess: Excess, points: Array, latest: Candidate, rows: dict[Row, None]) -> bool:
    """Whether one known row rules alone, so that new curves would lead to the same layout."""
    binding = worst(latest.scan.readings).row
    values, *ground = excess.rows(points)
    if binding.place != FLUID or any(each.max() > values.max() - 0.05 for each in ground):
        return False
    known = [row for row in rows if not row.on_ground]
    rivals = [row for row, value in zip(known, values, strict=True) if value > values.max() - 0.01]
    return all(row.limit == binding.limit and abs(row.hour - binding.hour) < 2000 for row in rivals)


def no_fit(region: Region, count: int, placement: str) -> str:
    """Why `lay_out` gave nothing."""
    room = len(region.fixed) + len(dense_packing(region))
    if placement == "grid" and room >= count:
        return f"no rectangular grid of {count} fits {region.spacing_m:g} m apart; another placement does"
    return (
        f"{count} boreholes do not fit {region.spacing_m:g} m apart on {region.land.area:.0f} m² of usable "
        f"land; about {room} do. Lower the count, site.min_spacing_m or site.setback_m"
    )
