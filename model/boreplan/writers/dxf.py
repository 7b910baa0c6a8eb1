"""Boreholes and site as a DXF drawing, in the site's own coordinates."""

from io import StringIO

import ezdxf
import numpy as np
from ezdxf import zoom
from ezdxf.enums import InsertUnits

from boreplan.case import Site
from boreplan.inputs.frame import site_frame
from boreplan.writers.outcome import Outcome
from boreplan.writers.site_units import in_degrees, length_unit
from boreplan.writers.wording import heading

_COLOURS = {
    "SITE": 7,
    "EXCLUSIONS": 8,
    "BOREHOLES": 150,
    "BOREHOLE_WALLS": 150,
    "BOREHOLE_NUMBERS": 150,
    "NOTES": 1,
}
_WHERE_USED = {"UNDERGROUND_EXCLUSIONS": 30, "BOREHOLE_AXES": 150, "EXISTING_AXES": 8}
_RINGS = {"SITE": "boundary", "EXCLUSIONS": "exclusions", "UNDERGROUND_EXCLUSIONS": "underground_exclusions"}
_UNITS = {
    "m": InsertUnits.Meters,
    "cm": InsertUnits.Centimeters,
    "mm": InsertUnits.Millimeters,
    "ft": InsertUnits.Feet,
    "us_ft": InsertUnits.USSurveyFeet,
    "in": InsertUnits.Inches,
}


def dxf(outcome: Outcome) -> str:
    site, result = outcome.case.site, outcome.result
    northward = site_frame(site).from_metres(np.add(result.positions_m[0], [[0, 0], [0, 1]]))
    metre = float(np.hypot(*(northward[1] - northward[0])))  # in the drawing's units
    drawing = ezdxf.new("R2010", units=_units(site))
    drawing.header["$PDMODE"], drawing.header["$PDSIZE"] = 3, metre  # points show as crosses
    for layer, colour in _COLOURS.items():
        drawing.layers.add(layer, color=colour)

    space = drawing.modelspace()
    for layer, key in _RINGS.items():
        for ring in getattr(site, key, ()):
            space.add_lwpolyline(ring, close=True, dxfattribs={"layer": layer})
    notes = heading(outcome)
    if outcome.holes:
        unit, unit_m = length_unit(site)
        notes.append(f"Axes run from head to toe. z is in {unit}: 0 at the surface, and negative below it.")
    for hole in outcome.holes:
        layer = "EXISTING_AXES" if hole.existing else "BOREHOLE_AXES"
        space.add_line((*hole.head, 0), (*hole.toe, -hole.toe_depth_m / unit_m), {"layer": layer})
    for layer in sorted({entity.dxf.layer for entity in space} & _WHERE_USED.keys()):
        drawing.layers.add(layer, color=_WHERE_USED[layer])
    diameters_m = result.diameters_m or [outcome.case.borehole.diameter_m] * result.count
    for number, ((x, y), diameter_m) in enumerate(zip(result.positions, diameters_m, strict=True), 1):
        space.add_point((x, y), dxfattribs={"layer": "BOREHOLES"})
        space.add_circle((x, y), metre * diameter_m / 2, {"layer": "BOREHOLE_WALLS"})
        label = space.add_text(str(number), height=0.8 * metre, dxfattribs={"layer": "BOREHOLE_NUMBERS"})
        label.set_placement((x + 0.6 * metre, y + 0.6 * metre))

    corners = np.concatenate([result.positions + result.toes, *(site.boundary if site else ())])
    low, high = corners.min(axis=0), corners.max(axis=0)
    height = max((high - low).max() / 60, 0.5 * metre)
    for line, text in enumerate(notes, 1):
        note = space.add_text(text, height=height, dxfattribs={"layer": "NOTES"})
        note.set_placement((low[0], low[1] - (1 + 2 * line) * height))
    zoom.center(space, tuple((low + high) / 2), tuple(high - low + 16 * height))

    file = StringIO()
    drawing.write(file)
    return file.getvalue()


def _units(site: Site | None) -> InsertUnits:
    return (
        InsertUnits.Unitless if in_degrees(site) else _UNITS.get(length_unit(site)[0], InsertUnits.Unitless)
    )
