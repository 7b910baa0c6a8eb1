"""A layout of a given count, by the case's placement, judged by the length that it needs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice

import numpy as np

from boreplan.frozen import Array
from boreplan.gauges import Gauges, gauges
from boreplan.placement.grid import best_grid
from boreplan.placement.influence import strain_of
from boreplan.placement.lloyd import lloyd
from boreplan.placement.refine import refine
from boreplan.placement.region import Region, make_region
from boreplan.placement.spacing import dense_packing, fitted, room_bound
from boreplan.placement.strain import Strain
from boreplan.result import Alternative
from boreplan.sizing.rows import Row
from boreplan.sizing.scan import GaugeSurfaces, Scan, scanned_surfaces
from boreplan.study import Study


@dataclass(frozen=True)
class Candidate:
    """A layout. It is sized on its surfaces when first asked."""

    study: Study
    positions: Array

    @cached_property
    def gauges(self) -> Gauges:
        return gauges(self.study, self.positions)

    @cached_property
    def _scanned(self) -> tuple[GaugeSurfaces, Scan]:
        field = self.study.case.field
        return scanned_surfaces(self.gauges, field.min_length_m, field.max_length_m)

    @property
    def surfaces(self) -> GaugeSurfaces:
        return self._scanned[0]

    @property
    def scan(self) -> Scan:
        return self._scanned[1]

    def needed_length_m(self) -> float | None:
        """The length that holds, even if it is up to twice the longest allowed."""
        found, longest_m = self.scan, self.study.case.field.max_length_m
        if found.excess_k:
            found = scanned_surfaces(self.gauges, longest_m, 2 * longest_m)[1]
        return None if found.excess_k else found.length_m

    @property
    def merit(self) -> tuple[float, float, float]:
        """Lower is better: least excess, then least length, then most room to spare."""
        return self.scan.excess_k, self.scan.length_m, max(each.excess_k for each in self.scan.readings)


@dataclass(frozen=True)
class Placement:
    layout: Candidate
    lloyd: Candidate | None = None  # what an optimized layout started from
    alternatives: tuple[Alternative, ...] = ()  # when the count was chosen


def study_region(study: Study) -> Region:
    case = study.case
    assert case.site is not None
    spacing_m = max(case.site.min_spacing_m, 1.01 * case.borehole.diameter_m)
    neighbours = np.vstack([np.empty((0, 2)), *(field.positions for field in study.neighbours)])
    return make_region(study.land, spacing_m, study.frame.to_metres(case.field.fixed_positions), neighbours)


def lay_out(study: Study, region: Region, count: int, effort: float = 1) -> Placement | None:
    """None if the count does not fit. Less effort gives a quick estimate of the same layout."""
    field = study.case.field
    moving = count - len(region.fixed)
    if moving == 0:
        return Placement(_candidate(study, region, np.empty((0, 2))))
    if moving > room_bound(region):
        return None
    rng = np.random.default_rng(field.seed)
    points = fitted(region, lloyd(region, moving, rng, dense=effort >= 1 or field.placement == "lloyd"), rng)
    if points is None:
        return None
    start = _candidate(study, region, points)
    if field.placement == "lloyd":
        return Placement(start)
    # Work goes with the pairs, so large fields get fewer evaluations; they also have less to gain by luck.
    # Where the spacing binds, there are many more local optima.
    crowded = region.land.area < 2 * count * region.spacing_m**2
    evaluations = max(int(effort * min(4e8 / count**2, 3000 if crowded else 700)), 100)
    found = islice(_improvements(start, points, region, rng, evaluations), 10 if effort >= 1 else 3)
    if field.placement == "optimized":
        return Placement(min(chain([start], found), key=lambda each: each.merit), start)
    best = min(found, key=lambda each: each.merit, default=None)
    return Placement(best) if best else None


def _candidate(study: Study, region: Region, points: Array) -> Candidate:
    fixed = study.frame.to_metres(study.case.field.fixed_positions)
    bands = (points[:, 1] / np.sqrt(region.land.area / max(len(points), 1))).round()
    in_rows = points[np.lexsort([points[:, 0], bands])]  # so that their numbers run across the plan
    return Candidate(study, np.vstack([fixed, (in_rows + region.origin).round(6)]))


def _improvements(
    start: Candidate, points: Array, region: Region, rng: np.random.Generator, evaluations: int
) -> Iterator[Candidate]:
    """Moving boreholes changes the length and which hours bind, so each round takes new curves."""
    study, latest = start.study, start
    rows: dict[Row, None] = {}  # a set in order of discovery
    while True:
        rows |= dict.fromkeys(latest.scan.rows + tuple(each.row for each in latest.scan.readings))
        strain = strain_of(latest.gauges.at(latest.scan.length_m), list(rows), region, points)
        if study.case.field.placement == "optimized":
            points = refine(strain, points, region, rng, evaluations)
        elif (nodes := best_grid(strain, region, len(points), rng, max(evaluations // 4, 60))) is not None:
            points = nodes
        else:
            return
        before, latest = latest, _candidate(study, region, points)
        yield latest
        if _foresaw(strain, points, latest, rows) or (before is not start and _settled(latest, before)):
            return
        evaluations = max(2 * evaluations // 3, 100)


def _settled(latest: Candidate, before: Candidate) -> bool:
    excess, length, _ = np.abs(np.subtract(before.merit, latest.merit))
    return excess < 1e-3 and length < 3e-4 * before.scan.length_m


def _foresaw(strain: Strain, points: Array, latest: Candidate, rows: dict[Row, None]) -> bool:
    """Whether one known row rules alone, so that new curves would lead to the same layout."""
    binding = max(latest.scan.readings, key=lambda each: each.excess_k).row
    values, *ground = strain.rows(points)
    if binding.gauge != 0 or any(each.max() > values.max() - 0.05 for each in ground):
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
