"""Exclusions that are named rather than written out: features, layers, other files and buildings."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from boreplan.errors import InputError
from boreplan.readers.sites.drawings import open_drawing
from boreplan.readers.sites.footprints import Footprint, excluded
from boreplan.readers.sites.keys import ExclusionKeys
from boreplan.readers.sites.plot import Plot
from boreplan.readers.sites.scale import Overlay, placed
from boreplan.readers.sites.shapes import Drawing, Feature, Part
from boreplan.readers.sites.systems import Move, refuse_lost_crs, site_system, system_metres
from boreplan.readers.text import beside, listing


@dataclass(frozen=True)
class Exclusion:
    drawing: Drawing
    footprints: list[Footprint]  # in the site's coordinates
    keys: ExclusionKeys | None = None  # none for buildings, which are not listed
    # Of another file than the site's:
    scale: Part | None = None
    move: Move | None = None

    @property
    def features(self) -> list[Feature]:
        return list({each.feature.index: each.feature for each in self.footprints}.values())


def referred(
    reference: Any, folder: Path, plot: Plot, own: Drawing | None, spared: Collection[str]
) -> Exclusion:
    """What a reference means. `own` is the site's file, and `spared` are the layers of its boundary."""
    if isinstance(reference, str) and not (own and own.named(reference)):
        is_file = not own or Path(reference).suffix[1:].isalpha()
        reference = {"file": reference} if is_file else reference
    keys = ExclusionKeys(**reference) if isinstance(reference, dict) else ExclusionKeys(feature=reference)
    shared = site_system(plot.site)

    def metres(stated: str | None) -> float:
        if given := keys.crs or keys.unit:
            return system_metres(given)
        if stated is None:  # it may be in the site's unit or in metres; the longer one is the safe guess
            return max(system_metres(shared), 1)
        return system_metres(shared if stated == plot.stated else stated)

    other = None if keys.file is None else open_drawing(beside(folder, keys.file), keys, metres)
    if other and not (own and Path(other.source).samefile(own.source)):
        if not (keys.crs or keys.unit):
            refuse_lost_crs(other, "exclusions")
        found = _chosen(other, keys, ())
        outlines = [polygon[0] for each in found for polygon in each.areas]
        rest = [ring for each in found for ring in each.fills + each.lines]
        moves, scale = placed(Overlay(other, keys, plot, outlines, rest))
        return Exclusion(other, [each.moved(move) for move in moves for each in found], keys, scale, moves[0])
    if not own or not keys.choices or (not other and (keys.sheet is not None or keys.decimal_mark)):
        raise InputError(
            "exclusions", f"{reference!r} must name another file, or a feature of the site's file"
        )
    if (keys.crs or keys.unit or shared) != shared:
        raise InputError("exclusions", f"{reference!r} is part of the site's file, which is in {shared}")
    return Exclusion(own, _chosen(own, keys, spared), keys)


def _chosen(drawing: Drawing, keys: ExclusionKeys, spared: Collection[str]) -> list[Footprint]:
    if not keys.choices:
        # Every layer is taken, so no block's contents need taking twice.
        layers = {name for feature in drawing.features if drawing.format == "DXF" for name in feature.names}
        every = [excluded(drawing, feature, keys, layers) for feature in drawing.features]
        if not (found := [each for each in every if each.rings]):
            raise InputError(drawing.source, "holds no polygon or closed outline, nor a line or point")
        return found
    found = []
    for _, name in keys.choices:
        named = [excluded(drawing, feature, keys, spared) for feature in drawing.chosen("exclusions", name)]
        if not any(each.rings for each in named):
            noun = drawing.noun
            fault = f"{noun} {name!r} encloses no area" if named else f"there is no {noun} {name!r}"
            drawn = (f.label for f in drawing.features if f.inserted or any(mark.rings for mark in f.marks))
            raise InputError(
                "exclusions",
                f"{fault} in {drawing.source}; those with shapes, by index and name, "
                f"are {listing(drawn) or 'none'}",
            )
        found += [each for each in named if each.rings]
    return found
