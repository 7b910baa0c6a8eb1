"""Whether the site's size is believable in the unit that its file is read in."""

import numpy as np
import shapely

from boreplan.case.site import METRES_PER_UNIT
from boreplan.readers.sites.outlines import patches
from boreplan.readers.sites.plot import Plot
from boreplan.readers.sites.shapes import Drawing, Part
from boreplan.readers.text import quoted

_WIDEST_M = 3000
# Sides of a square of the same area:
_LARGE_M = 1200
_USUAL_M = 50
_SMALL_M = 8
_TALLEST_TEXT_M = 25  # 2.5 mm on a map at 1:10,000


def size_doubts(drawing: Drawing, plot: Plot, is_given: bool) -> list[Part]:
    """`drawing` is as its file states it. A unit that `is_given` by the user is doubted only if absurd."""
    if not (parcels := patches(plot.land)):
        return []
    largest = max(parcels, key=lambda parcel: parcel.area)
    spans, side = np.ptp(shapely.get_coordinates(largest), axis=0), np.sqrt(largest.area)
    unit, crs = plot.site.unit, plot.site.crs
    sign = "" if is_given or crs else _sign(drawing, unit, side)
    if not sign and spans.max() <= _WIDEST_M:
        return []
    fault = f"{quoted(drawing.name)} is read in {crs or unit}, which makes the site {_size(spans)}"
    scales = {name: metres / METRES_PER_UNIT[unit] for name, metres in METRES_PER_UNIT.items()}
    others = [name for name in scales if name not in (unit, "us_ft") and 5 < side * scales[name] < _LARGE_M]
    others.sort(key=lambda name: (drawing.unit_hint != name, abs(np.log(side * scales[name] / _USUAL_M))))
    choices = ", or ".join(f'unit = "{name}" for {_size(spans * scales[name])}' for name in others)
    if crs or not others:
        remedy = "check its coordinates, and that the outline is the plot's"
    elif drawing.format == "table" and drawing.unit:
        remedy = f"if that is wrong, take the unit out of its header and set {choices}"
    else:
        remedy = f"if that is wrong, set {choices}"
    if spans.max() <= _WIDEST_M:
        remedy += f'; if it is right, set unit = "{unit}"'
    warning = f"{fault}{f', {sign}' * bool(sign)}; {remedy}."
    return [Part("coordinates", f"read in {crs or unit}", True, warning)]


def _sign(drawing: Drawing, unit: str, side: float) -> str:
    """What speaks against the unit, if anything does."""
    if side > _LARGE_M:
        return "far more than a field needs"
    if side < _SMALL_M and unit != "m":  # no unit is longer
        return "hardly room for a rig"
    if (text_m := drawing.text_height * METRES_PER_UNIT[unit]) > _TALLEST_TEXT_M and side > 4 * _USUAL_M:
        return f"and its letters {text_m:,.0f} m tall"
    if drawing.unit_hint and unit == "m":
        return "but its settings or labels are in feet or inches"
    return ""


def _size(spans: np.ndarray) -> str:
    return " × ".join(f"{span:,.{int(span < 10)}f}" for span in spans) + " m"
