"""A site from its files: the boundary, what to keep out of, and the account of all the rest."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from boreplan.case import Site
from boreplan.case.account import Entry
from boreplan.errors import InputError
from boreplan.readers.sites.account import Fate, drawing_parts, entries, within_limit
from boreplan.readers.sites.barring import Barred, barred, barred_within
from boreplan.readers.sites.cover import is_fragment, surroundings
from boreplan.readers.sites.drawings import open_drawing
from boreplan.readers.sites.exclusions import Exclusion, referred
from boreplan.readers.sites.footprints import Footprint, excluded
from boreplan.readers.sites.frames import frame_doubts
from boreplan.readers.sites.keys import SiteKeys
from boreplan.readers.sites.outlines import area, hole_rings
from boreplan.readers.sites.parcels import Parcels, boundary
from boreplan.readers.sites.plot import Plot
from boreplan.readers.sites.remainder import OFF_SITE, lies_on, remainder
from boreplan.readers.sites.shapes import Drawing, Form, Part
from boreplan.readers.sites.size import size_doubts
from boreplan.readers.sites.systems import located, system_metres
from boreplan.readers.text import beside, counted, under_key

_File = tuple[Exclusion, dict[int, Fate], list[Part]]  # with the fates of its used features, and its scale

_References = Mapping[str, list[Any]]  # by key: exclusions and underground_exclusions

_BELOW = "underground_exclusions"
_KEPT_OUT = Fate("kept out of", True)
_KEPT_OUT_BELOW = Fate("kept out of at every depth", True)
_INSERTED = Fate("kept out of, in a block on an excluded layer", True)
_BESIDE_BOUNDARY: dict[Form, Fate] = {
    "point": Fate("a point is no part of a boundary"),
    "picture": Fate("a picture is no part of a boundary"),
    **dict.fromkeys(
        ("line", "hatch", "path", "face", "stroke"),
        Fate("not the boundary; kept out of where it covers only a part of the plot"),
    ),
}


def planned(blank: Site, keys: SiteKeys, unit: str | None, references: _References, folder: Path) -> Plot:
    """`blank` holds the keys that are not about the file, and `unit` is the user's."""
    path = beside(folder, keys.file or "")
    with under_key("file", path):
        found = open_drawing(path, keys, lambda stated: system_metres(blank.crs or unit or stated or "m"))
        chosen = boundary(
            found, keys, _named(found, [each for given in references.values() for each in given])
        )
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
    plot = with_exclusions(plot, references, folder, drawing, chosen, keys.exclude_buildings, rings)
    if holes and blank.drill_under_exclusions:
        where = drawing.described([each.feature for each in chosen])
        plot = replace(
            plot, site=_with_enclaves(plot, len(blank.exclusions), len(holes), drawing.name, where)
        )
    return plot


def _with_enclaves(plot: Plot, first: int, count: int, file: str, where: str) -> Site:
    """The boundary's holes stand among the exclusions, from `first` on. But a hole may be another's land,
    so it is drilled under only if something else says that it is a mere exclusion."""
    site, places = plot.site, range(first, first + count)
    shapes = [area([plot.frame.to_metres(ring)]) for ring in (*site.exclusions, *site.underground_exclusions)]
    listed = shapely.union_all([shape for place, shape in enumerate(shapes) if place not in places]).buffer(
        0.1
    )
    enclaves = [site.exclusions[place] for place in places if not listed.covers(shapes[place])]
    if not enclaves:
        return site
    warning = (
        f"On {where}, a hole in the boundary may be another's land, so no borehole passes under it despite "
        "drill_under_exclusions. To settle it, list its outline among the exclusions too if it may be "
        "drilled under, or among the underground_exclusions if not."
    )
    entry = entries(file, [Part(f"{where}: hole", "kept out of at every depth", True, warning)])
    return site.replace(
        {_BELOW: [*site.underground_exclusions, *enclaves], "account": within_limit([*site.account, *entry])}
    )


def with_exclusions(
    plot: Plot,
    references: _References,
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
    # What lies beside the site matters too, as far as a tilted borehole may reach it.
    deep = (
        replace(plot, margin_m=site.underground_margin_m + site.setback_m)
        if site.underground_margin_m
        else plot
    )
    plot = plot if site.drill_under_exclusions else deep
    with _under(_BELOW):
        below = [referred(reference, folder, deep, own, spared) for reference in references[_BELOW]]
        ground = barred(below, deep) if below else Barred([], [])
    with _under("exclusions"):
        exclusions = [referred(each, folder, plot, own, spared) for each in references["exclusions"]]
        if own:
            fates = _excluded_fates(own.source, exclusions, below) | fates
            marked = [f for f in own.features if f.is_building and f.index not in fates]
            every = [excluded(own, feature) for feature in marked if exclude_buildings]
            buildings = _on_site(every, plot)
            fates |= {each.feature.index: OFF_SITE for each in every}
            fates |= {each.feature.index: Fate("kept out of, as a building", True) for each in buildings}
            exclusions += [Exclusion(own, buildings)] * bool(buildings)
        land = barred(exclusions, plot)
    site = site.replace(
        {
            "exclusions": [*site.exclusions, *rings, *land.rings],
            _BELOW: [*site.underground_exclusions, *ground.rings],
        }
    )
    account: list[Entry] = []
    files: list[_File] = [(Exclusion(own, []), fates, [])] if own else []
    for file, used, scales in [*files, *_other_files(exclusions, below)]:
        drawing, left = file.drawing, remainder(file, used, replace(plot, site=site), exclude_buildings)
        account += entries(drawing.name, [*drawing_parts(drawing, used | left.fates), *scales, *left.parts])
        if left.areas:
            notes.append(f"On the site but not among its exclusions: {drawing.described(left.areas)}.")
    for group, reach, depth in ((exclusions, plot, ""), (below, deep, " at every depth")):
        for each in group:
            is_on_site = any(any(lies_on(reach, one)) for one in each.footprints)
            remark = "" if is_on_site else ", which lies off the site"
            notes.append(f"Kept out of {each.drawing.described(each.features)}{depth}{remark}.")
            notes += [note for one in each.footprints for note in one.notes]
    account += [
        entry for drawing, part in land.parts + ground.parts for entry in entries(drawing.name, [part])
    ]
    changes = {"notes": [*site.notes, *notes], "account": within_limit([*site.account, *account])}
    return Plot(site.replace(changes), plot.stated)


@contextmanager
def _under(key: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(key, error.reason if error.field == "exclusions" else str(error)) from None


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
    return {
        f.index for name in names if isinstance(name, int | str) for f in drawing.named(name, with_kind=True)
    }


def _doubt(drawing: Drawing, parcels: Parcels) -> Part:
    where = drawing.described([parcels.feature])
    return Part(where, "the boundary", True, f"On {where}, {parcels.doubt}.")


def _boundary_fate(parcels: Parcels) -> Fate:
    others = {form: fate for form, fate in _BESIDE_BOUNDARY.items() if form not in parcels.forms}
    return Fate("the boundary", True, others)


def _excluded_fates(source: str, exclusions: list[Exclusion], below: list[Exclusion]) -> dict[int, Fate]:
    """Of one file's features."""
    fates: dict[int, Fate] = {}
    for group, fate in ((exclusions, _KEPT_OUT), (below, _KEPT_OUT_BELOW)):
        alike = [each for each in group if each.drawing.source == source]
        for drawing in {id(each.drawing): each.drawing for each in alike}.values():
            features = [f for each in alike if each.drawing is drawing for f in each.features]
            inserted = {id(mark) for feature in features for mark in feature.inserted}
            carried = [f for f in drawing.features if f.marks and all(id(m) in inserted for m in f.marks)]
            fates |= {f.index: _INSERTED for f in carried} | {feature.index: fate for feature in features}
    return fates


def _other_files(exclusions: list[Exclusion], below: list[Exclusion]) -> Iterator[_File]:
    """Each file once, however many of its layers are listed."""
    for source in dict.fromkeys(each.drawing.source for each in exclusions + below if each.scale):
        alike = [each for each in exclusions + below if each.drawing.source == source]
        yield (
            alike[0],
            _excluded_fates(source, exclusions, below),
            [each.scale for each in alike if each.scale],
        )
