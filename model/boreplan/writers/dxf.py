"""Boreholes and site as a DXF drawing, in the site's own coordinates."""

from io import StringIO

import ezdxf
import numpy as np
from ezdxf import zoom
from ezdxf.enums import InsertUnits

from boreplan.case import Site
from boreplan.case.site import METRES_PER_UNIT
from boreplan.inputs.frame import site_frame
from boreplan.writers.outcome import Outcome
from boreplan.writers.wording import heading

_COLOURS = {
    "SITE": 7,
    "EXCLUSIONS": 8,
    "BOREHOLES": 150,
    "BOREHOLE_WALLS": 150,
    "BOREHOLE_NUMBERS": 150,
    "NOTES": 1,
}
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
    for layer, rings in (("SITE", site.boundary), ("EXCLUSIONS", site.exclusions)) if site else ():
        for ring in rings:
            space.add_lwpolyline(ring, close=True, dxfattribs={"layer": layer})
    for number, (x, y) in enumerate(result.positions, 1):
        space.add_point((x, y), dxfattribs={"layer": "BOREHOLES"})
        space.add_circle((x, y), metre * outcome.case.borehole.diameter_m / 2, {"layer": "BOREHOLE_WALLS"})
        label = space.add_text(str(number), height=0.8 * metre, dxfattribs={"layer": "BOREHOLE_NUMBERS"})
        label.set_placement((x + 0.6 * metre, y + 0.6 * metre))

    corners = np.concatenate([result.positions, *(site.boundary if site else ())])
    low, high = corners.min(axis=0), corners.max(axis=0)
    height = max((high - low).max() / 60, 0.5 * metre)
    for line, text in enumerate(heading(outcome), 1):
        note = space.add_text(text, height=height, dxfattribs={"layer": "NOTES"})
        note.set_placement((low[0], low[1] - (1 + 2 * line) * height))
    zoom.center(space, tuple((low + high) / 2), tuple(high - low + 16 * height))

    file = StringIO()
    drawing.write(file)
    return file.getvalue()


def _units(site: Site | None) -> InsertUnits:
    if site is None or site.crs is None:
        return _UNITS[site.unit if site else "m"]
    import pyproj

    crs = pyproj.CRS(site.crs)
    for unit, metres in METRES_PER_UNIT.items():
        if crs.is_projected and abs(crs.axis_info[0].unit_conversion_factor / metres - 1) < 1e-9:
            return _UNITS[unit]
    return InsertUnits.Unitless
