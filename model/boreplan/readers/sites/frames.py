"""An outline inside the boundary that may be the plot itself, as it is within a drawing's frame."""

from typing import Any

import numpy as np
import shapely

from boreplan.readers.sites.keys import as_toml
from boreplan.readers.sites.outlines import area
from boreplan.readers.sites.parcels import Parcels
from boreplan.readers.sites.plot import Plot
from boreplan.readers.sites.shapes import Drawing, Part
from boreplan.readers.sites.walls import HAIR_M, is_round

_LEAST_M2 = 100  # of any plot
_GARDEN_M2 = 300  # of a usual one
_HALL_M2 = 1000  # more than most buildings
_MOST_NAMED = 5


def frame_doubts(drawing: Drawing, parcels: Parcels, plot: Plot) -> list[Part]:
    if len(parcels.outlines) < 2 or parcels.forms == ("hatch",):  # a hatch's island is meant as a hole
        return []
    shapes = [area([plot.frame.to_metres(ring)]) for ring in parcels.outlines]
    land = [polygon[0] for polygon in parcels.polygons]
    outer = [place for place, ring in enumerate(parcels.outlines) if any(ring is each for each in land)]
    around = shapely.STRtree([shapes[place] for place in outer])
    rings = (ring for feature in drawing.features for ring in feature.rings("polygon", "line", "hatch"))
    drawn = shapely.STRtree([shapely.multipoints(plot.frame.to_metres(ring)) for ring in rings])
    rivals = [
        place
        for place, shape in enumerate(shapes)
        if shape.area >= _LEAST_M2
        and any(
            _may_be_plot(shape, frame, drawn) for frame in around.geometries[around.query(shape, "within")]
        )
    ]
    if not rivals:
        return []
    where = drawing.described([parcels.feature])
    inner = ", or ".join(
        f"outline = {i} for the one of {shapes[i].area:,.0f} m²" for i in rivals[:_MOST_NAMED]
    )
    warning = (
        f"On {where}, the outer outline is taken as the plot and what lies inside it as a hole. If it is a "
        f"drawing's frame, the boreholes are off the property: add {inner}. "
        f"If it is the plot, add outline = {as_toml(tuple(outer))}."
    )
    return [Part(f"{where}: inner outline", "a hole, but may be the plot", True, warning)]


def _may_be_plot(inner: Any, outer: Any, drawn: Any) -> bool:
    if inner.area > 0.999 * outer.area or is_round(inner):
        return False
    # A plot holds a house. A house holds rooms, but those reach its walls.
    held = drawn.geometries[drawn.query(inner.buffer(-1), "contains")]
    if inner.area >= _HALL_M2 or np.any(shapely.area(shapely.convex_hull(held)) > _LEAST_M2 / 4):
        return True
    is_sheet = outer.area > 0.999 * outer.envelope.area  # an upright rectangle
    is_apart = inner.distance(outer.boundary) > HAIR_M
    return bool(is_apart and (3 * inner.area > outer.area or (is_sheet and inner.area >= _GARDEN_M2)))
