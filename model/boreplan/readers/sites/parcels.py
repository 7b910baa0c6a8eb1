"""A feature read as land to drill in. When in doubt, the smaller area."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import shapely

from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.readers.sites.keys import SiteKeys, as_toml
from boreplan.readers.sites.linework import Tangle, linework, pairs
from boreplan.readers.sites.outlines import area, patches, stroke
from boreplan.readers.sites.shapes import Drawing, Feature, Form, Polygon
from boreplan.readers.text import counted, listing

# The first of these that encloses anything draws the property line.
_SOURCES: tuple[tuple[Form, ...], ...] = (("polygon", "line"), ("hatch",), ("path",), ("face",))


@dataclass(frozen=True)
class Parcels:
    feature: Feature
    polygons: list[Polygon]
    forms: tuple[Form, ...] = ()  # of the marks that outline them
    loose: list[Array] = field(default_factory=list)
    fault: str | None = None
    notes: tuple[str, ...] = ()
    doubt: str | None = None
    shapes: list[Polygon] = field(default_factory=list)  # as drawn, before any became a hole; largest first

    @property
    def outlines(self) -> list[Array]:
        return [shape[0] for shape in self.shapes]


def boundary(drawing: Drawing, keys: SiteKeys, excluded: set[int]) -> list[Parcels]:
    """The features that the keys choose, or else the only one that can be meant."""
    chosen = {}
    for key, name in keys.choices:
        first, *others = _find(drawing, key, name)
        if others:
            indices = tuple(drawing.choice(each.feature) for each in (first, *others))
            choices = f"{as_toml(indices[0])}, or {as_toml(indices)} for all"
            raise InputError(key, f"{name!r} fits several features; set feature = {choices}")
        chosen[first.feature.index] = first
    found = list(chosen.values()) or [_only(drawing, excluded)]
    return found if keys.outline is None else [_narrowed(each, keys.outline) for each in found]


def _narrowed(parcels: Parcels, numbers: tuple[int | str, ...]) -> Parcels:
    """Only those outlines, and what lies inside them."""
    shapes = parcels.shapes or parcels.polygons
    if not numbers or not all(number in range(len(shapes)) for number in numbers):
        fault = f"must be from 0, for the largest, to {len(shapes) - 1}"
        raise InputError("outline", f"{fault}; the boundary is drawn with {counted(len(shapes), 'outline')}")
    plots = shapely.STRtree([area(shapes[int(number)]) for number in numbers])
    # A building astride the boundary stays, to be warned of; a neighbour's parcel or a title block goes.
    kept = [shape for shape in shapes if _is_on(area(shape), plots)]
    polygons, doubt = _nested(kept)
    note = f"Took outline {as_toml(numbers)} as the plot, and left out {len(shapes) - len(kept)} outside it."
    return replace(parcels, polygons=polygons, doubt=doubt, shapes=[], notes=(*parcels.notes, note))


def _is_on(shape: Any, plots: Any) -> bool:
    shared = [(plot, plot.intersection(shape).area) for plot in plots.geometries[plots.query(shape)]]
    return any(m2 > 0.01 * shape.area and shape.area < 1.001 * plot.area for plot, m2 in shared)


def _find(drawing: Drawing, key: str, name: int | str) -> list[Parcels]:
    found = [_checked(drawing, _parcels(drawing, feature)) for feature in drawing.chosen(key, name)]
    if areas := [each for each in found if each.polygons]:
        return areas
    fault = f"{drawing.noun} {name!r} encloses no area" if found else f"there is no {drawing.noun} {name!r}"
    choices = listing(f.label for f in drawing.features if _parcels(drawing, f).polygons) or "none"
    raise InputError(
        key, f"{fault} in {drawing.source}; those with an area, by index and name, are {choices}"
    )


def _only(drawing: Drawing, excluded: set[int]) -> Parcels:
    every = [_parcels(drawing, feature) for feature in drawing.features if feature.index not in excluded]
    left = [each for each in every if each.polygons or each.fault]
    plain = [each for each in left if each.forms not in _SOURCES[2:]]
    if len(plain) == 1 and plain[0].polygons:
        # Arrowheads and the like are no rivals, but a plot around it is.
        inner = area(plain[0].polygons[0])
        left = [e for e in left if e is plain[0] or any(area(p).covers(inner) for p in e.polygons)]
    if len(left) > 1:
        features = [each.feature for each in left]
        largest = max(left, key=lambda e: (not e.feature.is_building, sum(area(p).area for p in e.polygons)))
        raise InputError(
            "feature",
            f"{drawing.source} has several {drawing.noun}s that could be the site: "
            f"{listing(feature.label for feature in features)}; add feature = "
            f"{as_toml(drawing.choice(largest.feature))} for the largest, "
            "or the index or name of another, or a list for several parcels",
        )
    checked = [_checked(drawing, each) for each in left or every]
    if not left:
        raise InputError(drawing.source, "holds no polygon or closed outline")
    return checked[0]


def _checked(drawing: Drawing, parcels: Parcels) -> Parcels:
    # What cannot be read may be a building on the plot. A picture is the map behind it.
    marks = [mark for mark in parcels.feature.marks if mark.form != "picture"]
    drawing.refuse_unreadable(replace(parcels.feature, fault=parcels.fault), marks)
    return parcels


def _parcels(drawing: Drawing, feature: Feature) -> Parcels:
    try:
        for forms in _SOURCES:
            if feature.rings(*forms):
                found = _outlined(drawing, feature, forms)
                if found.polygons or found.fault:
                    return replace(found, fault=feature.fault or found.fault)
    except Tangle as error:
        return Parcels(feature, [], fault=str(error))
    return Parcels(feature, [], fault=feature.fault)


def _outlined(drawing: Drawing, feature: Feature, forms: tuple[Form, ...]) -> Parcels:
    if forms == ("face",):
        land = shapely.union_all([area([ring]) for ring in feature.rings("face")])
        rings = [[*map(shapely.get_coordinates, shapely.get_rings(part))] for part in patches(land)]
        return Parcels(feature, rings, forms)
    stated = [list(mark.rings) for mark in feature.marks if mark.form == "polygon" and "polygon" in forms]
    lines = feature.rings(*(form for form in forms if form != "polygon"))
    work = linework(lines, drawing.tolerance, close_lone=forms == ("polygon", "line"))
    if not lines and len(stated) == 1:
        return Parcels(feature, stated, forms)
    shapes = [*stated, *([ring] for ring in work.rings)]
    polygons, doubt = _nested(shapes)
    shapes.sort(key=lambda shape: -area(shape[:1]).area)
    found = Parcels(feature, polygons, forms, work.loose, doubt=doubt, shapes=shapes)
    where = f"{drawing.noun} {feature.names[0]!r}" if feature.names else f"{drawing.noun} {feature.index}"
    if work.was_open:
        return replace(found, notes=(closed_note(where),))
    loose = [line for line in work.loose if (line[0] != line[-1]).any()]
    chains = [line for line in loose if len(line) > 2] or _unfinished(work.pieces, loose)
    if chains and (polygons or forms != ("path",)):
        (x0, y0), (x1, y1) = chains[0][[0, -1]]
        ends = f"[{x0:.10g}, {y0:.10g}] and [{x1:.10g}, {y1:.10g}]"
        return replace(found, fault=f"has an outline that is open between {ends}")
    return replace(found, notes=(f"Skipped {counted(len(loose), 'loose line')} on {where}.",) * bool(loose))


def _unfinished(pieces: list[Array], loose: list[Array]) -> list[Array]:
    """The polylines of which a whole side is in no ring, although other lines close the rest."""
    polylines = [piece for piece in pieces if len(piece) > 2]
    if not (polylines and loose):
        return []
    shapes, sides = np.array([*map(stroke, polylines)]), np.array([*map(stroke, loose)])
    side, own = shapely.STRtree(shapes).query(sides, "covered_by")
    return [polylines[place] for place in own[10 * shapely.length(sides[side]) > shapely.length(shapes[own])]]


def closed_note(where: str) -> str:
    return f"The polyline on {where} is open, and was closed with a straight line."


def _nested(shapes: list[Polygon]) -> tuple[list[Polygon], str | None]:
    """An outline inside another is its hole. One inside a hole is land again, unless it may be a room."""
    areas = shapely.make_valid([area(shape) for shape in shapes])
    sizes = shapely.area(areas)
    around = defaultdict(list)
    for inner, outer in pairs(areas, "within").T.tolist():
        if sizes[inner] < 0.999 * sizes[outer]:  # the same outline may be drawn twice
            around[inner].append(outer)
    inside = defaultdict(list)
    for inner, outers in list(around.items()):
        for outer in outers:
            if len(around[outer]) == len(outers) - 1:
                inside[outer].append(inner)

    def is_island(place: int) -> bool:
        # Rooms fill most of a building, and a second line along the boundary encloses most of the plot.
        return len(around[place]) == 2 and all(
            2 * sizes[inside[outer]].sum() < sizes[outer] for outer in around[place]
        )

    land = [place for place in range(len(shapes)) if not around[place] or is_island(place)]
    polygons = [[*shapes[place], *(shapes[hole][0] for hole in inside[place])] for place in land]
    if any(around[place] for place in land):
        return polygons, "an outline inside a hole is taken as land again; delete it if it is indoors"
    first, second = areas[land][pairs(areas[land], "overlaps")]
    shared = shapely.area(shapely.intersection(first, second)) / shapely.area(first).clip(1e-300)
    if any((shared > 0.01) & (shared < 0.99)):
        return polygons, "outlines overlap, and all are taken as land; move any building to another layer"
    return polygons, None
