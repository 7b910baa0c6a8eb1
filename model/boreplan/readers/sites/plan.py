"""A site from its files: the boundary, what to keep out of, and the account of all the rest."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from boreplan.case import Site
from boreplan.case.account import Entry
from boreplan.errors import InputError
from boreplan.readers.sites.account import Fate, drawing_parts, entries, within_limit
from boreplan.readers.sites.barring import barred, barred_within
from boreplan.readers.sites.cover import is_fragment, surroundings
from boreplan.readers.sites.drawings import open_drawing
from boreplan.readers.sites.exclusions import Exclusion, referred
from boreplan.readers.sites.footprints import Footprint, excluded
from boreplan.readers.sites.frames import frame_doubts
from boreplan.readers.sites.keys import SiteKeys
from boreplan.readers.sites.outlines import hole_rings
from boreplan.readers.sites.parcels import Parcels, boundary
from boreplan.readers.sites.plot import Plot
from boreplan.readers.sites.remainder import OFF_SITE, lies_on, remainder
from boreplan.readers.sites.shapes import Drawing, Feature, Form, Part
from boreplan.readers.sites.size import size_doubts
from boreplan.readers.sites.systems import located, system_metres
from boreplan.readers.text import beside, counted, under_key

_File = tuple[Exclusion, dict[int, Fate], list[Part]]  # with the fates of its used features, and its scale

_KEPT_OUT = Fate("kept out of", True)
_INSERTED = Fate("kept out of, in a block on an excluded layer", True)
_BESIDE_BOUNDARY: dict[Form, Fate] = {
    "point": Fate("a point is no part of a boundary"),
    "picture": Fate("a picture is no part of a boundary"),
    **dict.fromkeys(
        ("line", "hatch", "path", "face", "stroke"),
        Fate("not the boundary; kept out of where it covers only a part of the plot"),
    ),
}


def planned(blank: Site, keys: SiteKeys, unit: str | None, references: list[Any], folder: Path) -> Plot:
    """`blank` holds the keys that are not about the file, and `unit` is the user's."""
    path = beside(folder, keys.file or "")
    with under_key("file", path):
        found = open_drawing(path, keys, lambda stated: system_metres(blank.crs or unit or stated or "m"))
        chosen = boundary(found, keys, _named(found, references))
        parcels = [polygon for each in chosen for polygon in each.polygons]
        outlines, holes = [parcel[0] for parcel in parcels], hole_rings(parcels)
        drawing = located(found, np.concatenate(outlines), blank.crs, unit)
        note = f"Read {drawing.described([each.feature for each in chosen])} in {drawing.crs or drawing.unit}"
        if found.unit and drawing.unit not in (None, found.unit):
            note += f", although it says {found.unit}"
        note += f": {counted(len(parcels), 'outline')}"
        if holes:
            note += f" with {counted(sum(len(parcel) - 1 for parcel in parcels), 'hole')} to keep out of"
        site = blank.replace(
            {
                "boundary": outlines,
                "exclusions": [*blank.exclusions, *holes],
                "crs": drawing.crs,
                "unit": drawing.unit or "m",
                "notes": [*blank.notes, f"{note}.", *(note for each in chosen for note in each.notes)],
            }
        )
        plot = Plot(site, found.unit)
        within = [barred_within(drawing, each, plot) for each in chosen]
    doubts = [part for each in within for _, part in each.parts]
    doubts += [_doubt(drawing, each) for each in chosen if each.doubt]
    doubts += [part for each in chosen for part in frame_doubts(drawing, each, plot)]
    doubts += size_doubts(found, plot, is_given=unit is not None)
    rings = [ring for each in within for ring in each.rings]
    drawing = replace(drawing, parts=[*drawing.parts, *doubts])
    return with_exclusions(plot, references, folder, drawing, chosen, keys.exclude_buildings, rings)


def with_exclusions(
    plot: Plot,
    references: list[Any],
    folder: Path,
    own: Drawing | None = None,
    chosen: Sequence[Parcels] = (),
    exclude_buildings: bool = True,
    rings: Sequence[Any] = (),
) -> Plot:
    """`own` is the site's file, of which `chosen` draws the boundary and `rings` are barred already."""
    site, notes = plot.site, []
    fates = {each.feature.index: _boundary_fate(each) for each in chosen}
    spared = {mark.layer for each in chosen for mark in each.feature.marks[:1]}
    plot.frame  # noqa: B018 (a fault in the crs is not one of the exclusions)
    with _as_exclusions():
        exclusions = [referred(reference, folder, plot, own, spared) for reference in references]
        if own:
            taken = [f for each in exclusions if each.drawing is own for f in each.features]
            fates = _excluded_fates(own, taken) | fates
            marked = [f for f in own.features if f.is_building and f.index not in fates]
            every = [excluded(own, feature) for feature in marked if exclude_buildings]
            buildings = _on_site(every, plot)
            fates |= {each.feature.index: OFF_SITE for each in every}
            fates |= {each.feature.index: Fate("kept out of, as a building", True) for each in buildings}
            exclusions += [Exclusion(own, buildings)] * bool(buildings)
        land = barred(exclusions, plot)
    site = site.replace({"exclusions": [*site.exclusions, *rings, *land.rings]})
    account: list[Entry] = []
    files: list[_File] = [(Exclusion(own, []), fates, [])] if own else []
    for file, used, scales in [*files, *_other_files(exclusions)]:
        drawing, left = file.drawing, remainder(file, used, Plot(site), exclude_buildings)
        account += entries(drawing.name, [*drawing_parts(drawing, used | left.fates), *scales, *left.parts])
        if left.areas:
            notes.append(f"On the site but not among its exclusions: {drawing.described(left.areas)}.")
    for each in exclusions:
        is_on_site = any(any(lies_on(plot, one)) for one in each.footprints)
        remark = "" if is_on_site else ", which lies off the site"
        notes.append(f"Kept out of {each.drawing.described(each.features)}{remark}.")
        notes += [note for one in each.footprints for note in one.notes]
    account += [entry for drawing, part in land.parts for entry in entries(drawing.name, [part])]
    changes = {"notes": [*site.notes, *notes], "account": within_limit([*site.account, *account])}
    return Plot(site.replace(changes), plot.stated)


@contextmanager
def _as_exclusions() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError("exclusions", error.reason if error.field == "exclusions" else str(error)) from None


def _on_site(buildings: list[Footprint], plot: Plot) -> list[Footprint]:
    """With the walls beside it, which may be part of a building on it."""
    near = plot.frame.from_metres(surroundings(plot.land))
    return [
        each
        for each in buildings
        if any(lies_on(plot, each)) or is_fragment(each.within(near).moved(plot.frame.to_metres))
    ]


def _named(drawing: Drawing, references: list[Any]) -> set[int]:
    """The features that are excluded by name, and so are not the site."""
    names = []
    for reference in references:
        if not isinstance(reference, dict):
            names.append(reference)
        elif reference.keys() & {"layer", "feature"} and "file" not in reference:
            given = reference.get("layer", reference.get("feature"))
            names += given if isinstance(given, list | tuple) else [given]
    return {f.index for name in names if isinstance(name, int | str) for f in drawing.named(name)}


def _doubt(drawing: Drawing, parcels: Parcels) -> Part:
    where = drawing.described([parcels.feature])
    return Part(where, "the boundary", True, f"On {where}, {parcels.doubt}.")


def _boundary_fate(parcels: Parcels) -> Fate:
    others = {form: fate for form, fate in _BESIDE_BOUNDARY.items() if form not in parcels.forms}
    return Fate("the boundary", True, others)


def _excluded_fates(drawing: Drawing, features: list[Feature]) -> dict[int, Fate]:
    inserted = {id(mark) for feature in features for mark in feature.inserted}
    carried = [f for f in drawing.features if f.marks and all(id(mark) in inserted for mark in f.marks)]
    return {f.index: _INSERTED for f in carried} | {feature.index: _KEPT_OUT for feature in features}


def _other_files(exclusions: list[Exclusion]) -> Iterator[_File]:
    """Each file once, however many of its layers are listed."""
    for source in dict.fromkeys(each.drawing.source for each in exclusions if each.scale):
        alike = [each for each in exclusions if each.drawing.source == source]
        fates = {
            i: fate for each in alike for i, fate in _excluded_fates(each.drawing, each.features).items()
        }
        yield alike[0], fates, [each.scale for each in alike if each.scale]
