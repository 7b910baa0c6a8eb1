"""From exclusions to the rings that a site keeps out of, with a warning wherever their land is a guess."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import shapely

from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.readers.sites.cover import STRIP_M, Guess, Patch, is_sound, patches_covered, yards
from boreplan.readers.sites.exclusions import Exclusion
from boreplan.readers.sites.footprints import Footprint, unjoined
from boreplan.readers.sites.keys import ExclusionKeys
from boreplan.readers.sites.linework import Tangle
from boreplan.readers.sites.outlines import area, solid_rings, stroke
from boreplan.readers.sites.parcels import Parcels
from boreplan.readers.sites.plot import Plot
from boreplan.readers.sites.shapes import Drawing, Feature, Part

_GUESSES: dict[Guess, str] = {
    "crossed": "an outline crosses itself, so all the land between its corners is kept out of",
    "open": "lines do not close, so all the land between them is kept out of",
    "strip": f"lines or points have no width, so they are taken as {STRIP_M:g} m wide",
    "room": "what may be walls with openings surround land, so that land is kept out of too",
    "corner": "an open outline may lack a corner, so that corner is kept out of too",
    "yard": "separate shapes surround land, which is taken as a yard that may be drilled",
}


@dataclass(frozen=True)
class Barred:
    rings: list[Array]  # in the site's coordinates
    parts: list[tuple[Drawing, Part]]


def barred(exclusions: Sequence[Exclusion], plot: Plot) -> Barred:
    owners = [(exclusion, each) for exclusion in exclusions for each in exclusion.footprints]
    flat = [each.moved(plot.frame.to_metres) for _, each in owners]
    rings = [
        ring
        for (_, each), in_metres in zip(owners, flat, strict=True)
        for polygon, (outline, *_) in zip(each.areas, in_metres.areas, strict=True)
        if is_sound(outline)
        for ring in solid_rings(polygon)
    ]
    try:
        found = patches_covered(flat, plot.land)
        amid = [Patch(yard, "yard") for yard in yards(flat, found, plot.land)]
    except Tangle as error:
        raise InputError(", ".join(dict.fromkeys(e.drawing.source for e in exclusions)), str(error)) from None
    halls = [each for each in flat if each.enclosed]
    found += [Patch(yard.shape) for yard in amid if _causes(halls, yard.shape, "yard")]
    amid = [yard for yard in amid if not _causes(halls, yard.shape, "yard")]
    guessed = [*found, *amid, *(Patch(area(each.areas[0]), "open") for each in flat if each.was_open)]
    parts = []
    for guess in _GUESSES:
        land = shapely.union_all([patch.shape for patch in guessed if patch.guess == guess])
        if plot.holds(land):
            causes = {id(owners[place][1]) for place in _causes(flat, land, guess)}
            for exclusion in exclusions:
                if exclusion.keys and exclusion.keys.enclosed and guess not in ("crossed", "strip"):
                    continue
                if features := [each.feature for each in exclusion.footprints if id(each) in causes]:
                    share = land.intersection(plot.land).area / plot.land.area
                    parts.append((exclusion.drawing, _doubt(exclusion, features, guess, share)))
    return Barred([*rings, *_rings(found, plot)], parts)


def _causes(flat: list[Footprint], land: Any, guess: Guess) -> list[int]:
    """The places of the footprints that may have led to a guess."""
    shapely.prepare(land)

    def near(rings: list[Array]) -> bool:
        return any(shapely.dwithin(land, stroke(ring), 0.05) for ring in rings)

    lined = [
        place for place, each in enumerate(flat) if guess not in ("crossed", "yard") and near(each.lines)
    ]
    return lined or [place for place, each in enumerate(flat) if near(each.rings)]


def _doubt(exclusion: Exclusion, features: list[Feature], guess: Guess, share: float) -> Part:
    drawing, indices = exclusion.drawing, tuple(map(exclusion.drawing.choice, features[:50]))
    keys, where = exclusion.keys or ExclusionKeys(feature=indices), drawing.described(features)
    if guess == "strip" and (marked := [feature for feature in features if feature.is_building]):
        raise drawing.error(
            marked[0],
            "is marked as a building but has no outline; draw one, or say how wide it is at most "
            f"by listing {keys.written(width_m=30)} among the exclusions",
        )
    remedy = f"close any outline, or give pipes and trees their width, as {keys.written(width_m=2)}"
    if guess == "open" and share > 0.5:
        fault = f"on {where}, lines that do not close surround over half of the site"
        raise InputError("exclusions", f"{fault}; {remedy}")
    either = (
        f"give it as {keys.written(enclosed=True)} if that land is indoors, or as "
        f"{keys.written(enclosed=False)} if none of the land between any of its shapes is"
    )
    if guess == "room" and share > 0.99:
        raise InputError("exclusions", f"on {where}, what may be walls surround the whole site; {either}")
    others = {"crossed": "put its corners in order", "corner": "close the outline"}
    remedy = either if guess in ("room", "yard") else others.get(guess, remedy)
    return Part(where, _GUESSES[guess], True, f"On {where}, {_GUESSES[guess]}; {remedy}.")


def barred_within(drawing: Drawing, parcels: Parcels, plot: Plot) -> Barred:
    """What else the boundary's own layer draws on the plot, where a building may stand."""
    feature, to_metres = parcels.feature, plot.frame.to_metres
    holes = [[hole] for polygon in parcels.polygons for hole in polygon[1:]]
    kinds = defaultdict(list)
    for mark in feature.marks:
        if mark.form in ("hatch", "face", "path", "stroke") and mark.form not in parcels.forms:
            kinds[mark.kind].append(mark)
    # Each kind is weighed alone, so that a building does not vanish in a terrain model.
    drawn = {kind: unjoined(replace(feature, marks=marks)) for kind, marks in kinds.items()}
    if parcels.loose or (holes and parcels.forms != ("face",) and feature.rings("line", "hatch", "path")):
        drawn["lines"] = Footprint(feature, lines=parcels.loose)
    if not drawn:
        return Barred([], [])
    outlines = [area([to_metres(polygon[0])]) for polygon in parcels.polygons]
    tree = shapely.STRtree(outlines)

    def share(shape: Any) -> float:
        """Of the parcel that it covers most of."""
        under = [outlines[place] for place in tree.query(shape) if outlines[place].area]
        return max((shape.intersection(parcel).area / parcel.area for parcel in under), default=0)

    rings, parts = [], []
    for kind, each in drawn.items():
        flat = replace(each, areas=holes).moved(to_metres)
        fills = [ring for ring in flat.fills if share(area([ring])) < 0.99]  # the rest fill the plot itself
        try:
            found = patches_covered([replace(flat, fills=fills)], plot.land, only_enclosed=True)
        except Tangle as error:
            raise drawing.error(feature, str(error)) from None
        found = [patch for patch in found if 1e-9 < share(patch.shape) < 0.99]
        if any(share(patch.shape) > 0.5 for patch in found):
            fault = f"holds {kind} over most of the plot, which may be the land or a building"
            raise drawing.error(feature, f"{fault}; move that to another layer")
        if found:
            where = drawing.described([feature])
            warning = (
                f"On {where}, which draws the boundary, the land under {kind} may be built on and is kept "
                "out of; move that to another layer, and exclude that layer if it is, "
                "or choose it if it is the plot."
            )
            parts.append((drawing, Part(f"{where}: {kind}", "may be a building", True, warning)))
            rings += _rings(found, plot)
    return Barred(rings, parts)


def _rings(found: list[Patch], plot: Plot) -> list[Array]:
    return [plot.frame.from_metres(shapely.get_coordinates(patch.shape.exterior)) for patch in found]
