"""What was read, and the faults that show without solving."""

import numpy as np
import shapely
from scipy.spatial import KDTree

from boreplan.case import Case, Load
from boreplan.case.load import HOURS_PER_YEAR, USES, WARNING
from boreplan.errors import InputError
from boreplan.frozen import Array
from boreplan.inputs.frame import site_frame
from boreplan.inputs.land import property_land, usable_land
from boreplan.inputs.plausibility import case_warnings, peak_notes
from boreplan.inputs.settings import settings
from boreplan.inputs.timeline import ground_load_w, leap_years
from boreplan.result import LoadSummary, SiteSummary, Summary

_SLACK_M = 1e-3
_FARTHEST_M = 2e4


def check(case: Case) -> Summary:
    """The load and the site as they were understood. Raises `InputError` for a fault in either."""
    return examine(case)[0]


def examine(case: Case) -> tuple[Summary, shapely.Geometry | None]:
    """The summary, and the usable land that it was measured on."""
    load = _load_summary(case.load, case.simulation.years)
    loads = [case.load, *(neighbour.load for neighbour in case.neighbours)]
    warnings = [
        note.removeprefix(WARNING) for each in loads for note in each.notes if note.startswith(WARNING)
    ]
    account = [entry for each in (*loads, case.site, case) if each for entry in each.account]
    warnings += [entry.warning for entry in account if entry.warning]
    for index, neighbour in enumerate(case.neighbours):
        try:
            ground_load_w(neighbour.load)
        except InputError as error:
            raise InputError(f"neighbours[{index}].{error.field}", error.reason) from None

    key = "positions" if case.field.positions else "fixed_positions"
    frame = site_frame(case.site)
    positions = frame.to_metres(getattr(case.field, key))
    groups = {f"field.{key}": positions}
    groups |= {
        f"neighbours[{i}].positions": frame.to_metres(n.positions) for i, n in enumerate(case.neighbours)
    }
    points = {
        f"limits.points[{i}].position": frame.to_metres(p.position) for i, p in enumerate(case.limits.points)
    }
    offsets_m = _offsets_m(case, groups | points)
    _refuse_overlaps(groups, case.borehole.diameter_m)
    site, land = None, None
    if case.site:
        land = usable_land(case.site)
        site = SiteSummary(
            area_m2=land.area, parts=int(shapely.get_num_geometries(land)), notes=case.site.notes
        )
        warnings += _site_warnings(land, positions, case.site.min_spacing_m, f"field.{key}")
    warnings += case_warnings(case, offsets_m)
    summary = Summary(
        load=load,
        site=site,
        warnings=tuple(dict.fromkeys(warnings)),
        account=tuple(account),
        settings=settings(case),
    )
    return summary, land


def _offsets_m(case: Case, groups: dict[str, Array]) -> dict[str, float]:
    """How near each group comes to the site. One in other coordinates would lie far, to no effect."""
    ours = next(iter(groups.values()))
    bounds = property_land(case.site).bounds if case.site else np.tile(np.median(ours, axis=0), 2)
    nearest_m = {}
    for name, points in groups.items():
        offsets = np.hypot(*(points - points.clip(bounds[:2], bounds[2:])).T)
        if offsets.max(initial=0) > _FARTHEST_M:
            raise InputError(
                name.removesuffix(".position")
                if name.startswith("limits")
                else f"{name}[{offsets.argmax()}]",
                f"lies {offsets.max() / 1000:.0f} km from the {'site' if case.site else 'field'}; "
                "every [x, y] must be in the site's coordinates, with the easting or longitude first",
            )
        if points is not ours:
            nearest_m[name] = offsets.min() if case.site else KDTree(ours).query(points)[0].min()
    return nearest_m


def _refuse_overlaps(groups: dict[str, Array], diameter_m: float) -> None:
    points = np.vstack(list(groups.values()))
    if len(points) < 2:
        return
    first, second, gap_m = _closest_pair(points)
    if gap_m < diameter_m:
        names = [f"{name}[{index}]" for name, group in groups.items() for index in range(len(group))]
        raise InputError(
            names[first].rpartition("[")[0],
            f"{names[first]} and {names[second]} overlap: they are {gap_m:.3g} m apart, "
            f"and a borehole is {diameter_m:g} m wide",
        )


def _closest_pair(points: Array) -> tuple[int, int, float]:
    gaps, partners = KDTree(points).query(points, k=2)
    first = int(gaps[:, 1].argmin())
    second = int(partners[first][partners[first] != first][0])
    return min(first, second), max(first, second), float(gaps[first, 1])


def _site_warnings(land: shapely.Geometry, positions: Array, spacing_m: float, key: str) -> list[str]:
    warnings = []
    shapely.prepare(land)
    if (outside := np.flatnonzero(~shapely.dwithin(land, shapely.points(positions), _SLACK_M))).size:
        warnings.append(f"{outside.size} of {key} lie outside the usable land, first {key}[{outside[0]}].")
    if len(positions) > 1:
        first, second, gap_m = _closest_pair(positions)
        if gap_m < spacing_m - _SLACK_M:
            warnings.append(
                f"{key}[{first}] and {key}[{second}] are {gap_m:.3f} m apart, "
                f"less than site.min_spacing_m = {spacing_m:g}."
            )
    return warnings


def _load_summary(load: Load, horizon_years: int) -> LoadSummary:
    net_kw = ground_load_w(load) / 1e3
    extraction, injection = np.maximum(net_kw, 0), np.maximum(-net_kw, 0)
    years = net_kw.size // HOURS_PER_YEAR
    notes = [note for note in load.notes if not note.startswith(WARNING)]
    if load.side == "building":
        cops = [f"{use.replace('_', ' ')} {cop:g}" for use in USES if (cop := getattr(load, f"{use}_cop"))]
        notes.append(f"The building's load became a ground load with these COPs: {', '.join(cops)}.")
    if load.monthly:
        notes.append(
            "Each month runs evenly and ends with its peaks. "
            "A peak that holds more energy than its month is kept whole."
        )
        notes += peak_notes(load)
    if leaps := leap_years(load, net_kw.size):
        listed = ", ".join(str(year + 1) for year in leaps)
        notes.append(
            f"Leap days are kept: 29 February falls in year {listed} of the load, and repeats with it."
        )
    if 1 < years < horizon_years:
        notes.append(f"The load's {years} years repeat in turn until year {horizon_years}.")
    return LoadSummary(
        hours=net_kw.size,
        years=years,
        side=load.side,
        extraction_kwh=extraction.sum(),
        injection_kwh=injection.sum(),
        annual_extraction_kwh=extraction.sum() / years,
        annual_injection_kwh=injection.sum() / years,
        peak_extraction_kw=extraction.max(),
        peak_injection_kw=injection.max(),
        notes=tuple(notes),
    )
