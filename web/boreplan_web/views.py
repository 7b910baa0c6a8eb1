"""Inputs and results as the page draws them. Every [x, y] is in the site's coordinates."""

from collections.abc import Iterable
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from boreplan import Borehole, Case, Design, Fluid, Ground, InputError, Site, Summary
from boreplan.case.load import WARNING
from boreplan.case.site import OF_ROWS
from boreplan.case.unlike import LISTS
from boreplan.case.us_units import GPM_AT_C, us_keys
from boreplan.inputs.frame import site_frame
from boreplan.inputs.land import property_land, usable_land
from boreplan.inputs.timeline import ground_load_w, nominal_load
from boreplan.readers.cases.us_keys import UsKeys
from boreplan.readers.sites.site import site_section
from boreplan.thermal.coolant import coolant
from boreplan.writers.units import worded
from boreplan_web import choices, figures
from boreplan_web.documents import Document

View = dict[str, Any]

_SLACK_M = 1e-3  # as in the warnings
_MOST_NAMED = 6

# What given positions take the place of, in any unit.
_OF_PLACEMENT = {
    name
    for key in ("positions", "fixed_positions", "count", "placement", "max_tilt_deg", *OF_ROWS, *LISTS)
    for name in (key, f"{key}_ft", *us_keys(key))
}


def of_inputs(document: Document, case: Case, summary: Summary) -> View:
    field = case.field
    days_kw = ground_load_w(nominal_load(case))[:8760].reshape(365, 24) / 1e3
    return {
        "errors": [],
        "plan": _plan(case.site)
        | {
            "given": field.positions or field.fixed_positions,
            "neighbours": [point for each in case.neighbours for point in each.positions],
        },
        "pinned": _pinned(document, case) if field.positions else None,
        "load": {"days": np.round([days_kw.min(axis=1), days_kw.max(axis=1)], 3).tolist()},
        "density": _density(case.fluid),
        "read": figures.of_summary(case, summary),
        "account": [entry.model_dump() for entry in summary.account],
        "warnings": _warnings(document, case, summary.warnings),
        "values": summary.settings and summary.settings.model_dump(mode="json", exclude_none=True),
    }


def of_parts(document: Document) -> View:
    """The plot and the presets' values, of a case that has a fault elsewhere."""
    found: View = {"values": {}}
    UsKeys("").convert(document := deepcopy(document))
    with suppress(InputError):
        found["density"] = _density(Fluid(**choices.section_of(document, "fluid")))
    for name, model in (("ground", Ground), ("borehole", Borehole)):
        with suppress(InputError):
            found["values"][name] = model(**choices.section_of(document, name)).model_dump(exclude_none=True)
    with suppress(InputError):
        site = site_section(document.get("site"), Path())[0]
        found |= {"plan": _plan(site), "account": [entry.model_dump() for entry in site.account]}
    return found


def of_design(document: Document, case: Case, design: Design) -> View:
    return figures.of_design(case, design) | {
        "length_m": design.length_m,
        "positions": design.positions,
        "toes": design.toes,
        "misplaced": _misplaced(case, design),
        "pinned": _pinned(document, case.with_layout(design)),
        "warnings": _warnings(document, case, design.inputs.warnings + design.warnings),
    }


def _misplaced(case: Case, design: Design) -> View:
    """Which given boreholes break the site's rules, and a sentence that numbers them as the plan does."""
    site, given = case.site, case.field.positions or case.field.fixed_positions
    if not (site and given):
        return {"holes": [], "text": ""}
    heads = shapely.points(site_frame(site).to_metres(np.array(given)))
    shapely.prepare(land := usable_land(site, property_land(site)))
    pairs = shapely.STRtree(heads).query(heads, "dwithin", site.min_spacing_m - _SLACK_M)
    faults = {
        "Off the usable land": np.flatnonzero(~shapely.dwithin(land, heads, _SLACK_M)).tolist(),
        "Closer than the minimum spacing": np.unique(pairs[:, pairs[0] != pairs[1]]).tolist(),
    }
    sentences = [f"{fault}: {_numbered(holes)}." for fault, holes in faults.items() if holes]
    if any(each.startswith("At depth, ") for each in design.warnings):
        sentences.append("A tilted borehole leaves the usable ground at depth.")
    return {"holes": sorted(set().union(*faults.values())), "text": " ".join(sentences)}


def _numbered(holes: list[int]) -> str:
    numbers, more = ", ".join(str(each + 1) for each in holes[:_MOST_NAMED]), len(holes[_MOST_NAMED:])
    return f"borehole{'s' * (len(holes) > 1)} {numbers}{f' and {more} more' * bool(more)}"


def _density(fluid: Fluid) -> float | None:
    """At which the readers turn gallons into mass."""
    return coolant(fluid, GPM_AT_C).density_kg_m3 if fluid.name else fluid.density_kg_m3


def _pinned(document: Document, case: Case) -> View:
    """The keys of `[field]` that hold these boreholes where they are, and the keys that must then go."""
    field, given = case.field, choices.section_of(document, "field")
    lists = {name: values for name in ("positions", *LISTS) if (values := getattr(field, name))}
    # A table of positions may have given the depth.
    has_depth = any(key.startswith("buried_depth_") for key in given) or not field.buried_depth_m
    return {
        "lists": lists,
        "plain": dict.fromkeys(LISTS, 0)
        | {"buried_depths_m": field.buried_depth_m, "diameters_m": case.borehole.diameter_m},
        "keys": {} if has_depth else {"buried_depth_m": field.buried_depth_m},
        "dropped": [key for key in given if key in _OF_PLACEMENT],
    }


def _warnings(document: Document, case: Case, warnings: Iterable[str]) -> list[View]:
    sections = {note.removeprefix(WARNING): "load" for note in case.load.notes}
    for name in ("load", "site"):
        own = choices.section_of(document, name).get("file")
        account = getattr(getattr(case, name), "account", ())
        sections |= {entry.warning: name for entry in account if entry.file == own}
    return [
        {
            "reason": worded(text, beside=True),
            "choices": choices.offers(text, sections.get(text, ""), document),
        }
        for text in dict.fromkeys(warnings)
    ]


def _plan(site: Site | None) -> View:
    if site is None:
        return {}
    frame, corners = site_frame(site), np.concatenate(site.boundary)
    land = []
    with suppress(InputError):  # which the case's errors have
        rings = shapely.get_rings(shapely.get_parts(usable_land(site, property_land(site))))
        land = [frame.from_metres(shapely.get_coordinates(ring)).tolist() for ring in rings]
    # The page draws on the tangent plane, which three points give: the middle, 100 m east and 100 m north.
    middle_m = frame.to_metres(corners.mean(axis=0)) if site.crs else np.zeros((1, 2))
    anchors = frame.from_metres(middle_m + np.array([[0, 0], [100, 0], [0, 100]]))
    return {
        "boundary": site.boundary,
        "exclusions": site.exclusions,
        "underground": site.underground_exclusions,
        "land": land,
        "system": {"crs": site.crs, "unit": site.unit},
        "anchors": anchors.tolist(),
        "degrees": _in_degrees(site.crs, anchors) if site.crs else None,
    }


def _in_degrees(crs: str, points: Any) -> list[Any]:
    from pyproj import Transformer

    return list(Transformer.from_crs(crs, "EPSG:4326", always_xy=True).itransform(points.tolist()))
