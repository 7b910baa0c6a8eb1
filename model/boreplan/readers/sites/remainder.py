"""The features of a site's files that are neither its boundary nor excluded."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import Any

import numpy as np
import shapely

from boreplan.readers.sites.account import Fate
from boreplan.readers.sites.buildings import building_shapes, suggests_building
from boreplan.readers.sites.exclusions import Exclusion
from boreplan.readers.sites.footprints import Footprint, footprint, unjoined
from boreplan.readers.sites.keys import as_toml
from boreplan.readers.sites.linework import Tangle
from boreplan.readers.sites.outlines import area, stroke
from boreplan.readers.sites.plot import Plot
from boreplan.readers.sites.shapes import XREF, Drawing, Feature, Form, Part
from boreplan.readers.sites.systems import Move

_UNPLACED: dict[Form, Fate] = {
    "unknown": Fate("not chosen, and cannot be read"),
    "picture": Fate("not chosen"),
}
OFF_SITE = Fate("not chosen, and lies off the site", by_form=_UNPLACED)
_ON_SITE = Fate("lies on the site, but is not among its exclusions", by_form=_UNPLACED)


@dataclass(frozen=True)
class Remainder:
    fates: dict[int, Fate]
    areas: list[Feature]  # that lie on the site
    parts: list[Part]


def remainder(file: Exclusion, taken: Collection[int], plot: Plot, minds_buildings: bool) -> Remainder:
    """Of the file's features other than those `taken`. `plot` has its exclusions."""
    drawing, move = file.drawing, file.move or (lambda points: points)
    fates, areas, suspects, references = {}, [], [], []
    usable = cache(lambda: _usable(plot))
    for feature in (feature for feature in drawing.features if feature.index not in taken):
        covered, lines = lies_on(plot, _footprint(drawing, feature, plot, move))
        unread = [mark for mark in feature.marks if mark.form == "unknown"]
        fates[feature.index] = _ON_SITE if covered or lines else OFF_SITE
        areas += [feature] * bool(covered)
        references += [feature] * any(mark.kind.startswith(XREF) for mark in unread)
        words = feature.names + feature.tags * bool(covered or drawing.format == "DXF")
        # What takes in the whole plot is a zone, whatever it is called.
        shapes = [shape for shape in covered if shape.area < 0.9 * plot.land.area]
        if (covered or lines or unread or feature.inserted) and suggests_building(words):
            shapes += chain(lines, *lies_on(plot, unjoined(Feature(0, feature.inserted)).moved(move)))
            suspects += [feature] * bool(unread or shapely.intersects(usable(), shapes).any())
        elif shapes := building_shapes(shapes, words):
            suspects += [feature] * bool(shapely.intersects(usable(), shapes).any())
    return Remainder(fates, areas, _warnings(file, suspects, references) if minds_buildings else [])


def _warnings(file: Exclusion, suspects: list[Feature], references: list[Feature]) -> list[Part]:
    drawing, parts = file.drawing, []
    if suspects:
        where, names = drawing.described(suspects), tuple(_choice(drawing, f) for f in suspects[:50])
        listed = (
            file.keys.written(feature=names, layer=None, width_m=None, enclosed=None) if file.keys else None
        )
        warning = (
            f"Boreholes may be placed in what looks like a building: {where}. Add it to the site's "
            f"exclusions, as exclusions = [{listed or ', '.join(map(as_toml, names))}], "
            "or set exclude_buildings = false if that land may be drilled."
        )
        parts.append(Part(where, "looks like a building, but is not excluded", warning=warning))
    if references:
        where = drawing.described(references)
        warning = (
            f"An external reference on {where} is not in the file, so no building in it is kept out of. "
            "Bind it, or set exclude_buildings = false if it holds none."
        )
        parts.append(Part(where, "refers to another drawing", warning=warning))
    return parts


def lies_on(plot: Plot, each: Footprint) -> tuple[list[Any], list[Any]]:
    """Those of its areas, and of its lines and points, that lie on the site; in metres."""
    flat = each.within(plot.corners).moved(plot.frame.to_metres)
    areas = [*map(area, flat.areas), *(area([ring]) for ring in flat.fills)]
    lines = [*map(stroke, flat.lines), *(shape for shape in areas if not shape.area)]
    return [s for s in areas if s.area and plot.holds(s)], [*filter(plot.holds, lines)]


def _footprint(drawing: Drawing, feature: Feature, plot: Plot, move: Move) -> Footprint:
    """In the site's coordinates. Nothing is refused, and a picture is only the map behind the drawing."""
    drawn = Feature(feature.index, [m for m in feature.marks if m.form != "picture"], feature.names)
    rings = [ring for mark in drawn.marks for ring in mark.rings]
    if not rings or not Footprint(drawn, lines=[move(np.concatenate(rings))]).within(plot.corners).lines:
        return Footprint(drawn)
    try:
        return footprint(drawing, drawn).moved(move)
    except Tangle:
        return unjoined(drawn).moved(move)


def _usable(plot: Plot) -> Any:
    rings = (*plot.site.exclusions, *plot.site.underground_exclusions)
    barred = shapely.union_all([area([plot.frame.to_metres(ring)]) for ring in rings])
    usable = plot.land.difference(barred).buffer(-0.1)
    shapely.prepare(usable)
    return usable


def _choice(drawing: Drawing, feature: Feature) -> int | str:
    is_unique = feature.names and len(drawing.named(feature.names[0], with_kind=True)) == 1
    return feature.names[0] if is_unique else drawing.choice(feature)
