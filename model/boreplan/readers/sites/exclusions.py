"""Exclusions that are named rather than written out: features, layers, other files and buildings."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from boreplan.case import Site
from boreplan.errors import InputError
from boreplan.readers.sites.drawings import converted, is_site_in_degrees, open_drawing
from boreplan.readers.sites.keys import ShapeKeys
from boreplan.readers.sites.outlines import overlaps, solid_rings
from boreplan.readers.sites.shapes import Drawing, Feature
from boreplan.readers.text import beside

_REFERENCE = int | str | dict | Path
_FAR = 50  # times the site's width: what lies farther is in other coordinates


def split_exclusions(exclusions: Any) -> tuple[list[Any], list[Any]]:
    """The rings that are written out, and the references to features, layers and files."""
    if isinstance(exclusions, np.ndarray):
        exclusions = exclusions.tolist()
    items = exclusions if isinstance(exclusions, list | tuple) else [exclusions]
    references = [
        str(item) if isinstance(item, Path) else item for item in items if isinstance(item, _REFERENCE)
    ]
    return [item for item in items if not isinstance(item, _REFERENCE)], references


def with_exclusions(
    site: Site,
    references: list[Any],
    folder: Path,
    drawing: Drawing | None = None,
    others: Sequence[Feature] = (),
    exclude_buildings: bool = True,
) -> Site:
    """`drawing` is the site's own file, and `others` are its features apart from the boundary."""
    notes = []
    try:
        excluded = [_referred(reference, drawing, folder, site) for reference in references]
        if drawing:
            named = {
                feature.index for source, features in excluded if source is drawing for feature in features
            }
            others = [feature for feature in others if feature.index not in named]
            buildings = {f.index: f for f in others if f.is_building and exclude_buildings}
            drawing.refuse_faults(buildings.values())
            if on_site := overlaps(site.boundary, buildings.values()):
                excluded.append((drawing, on_site))
            if on_site := overlaps(site.boundary, (f for f in others if f.index not in buildings)):
                notes.append(f"On the site but not among its exclusions: {drawing.described(on_site)}.")
    except InputError as error:
        raise InputError("exclusions", error.reason if error.field == "exclusions" else str(error)) from None
    rings: list[Any] = list(site.exclusions)
    for source, features in excluded:
        remark = "" if overlaps(site.boundary, features) else ", which lies off the site"
        notes.append(f"Kept out of {source.described(features)}{remark}.")
        notes += [note for feature in features for note in feature.notes]
        rings += [
            ring for feature in features for polygon in feature.polygons for ring in solid_rings(polygon)
        ]
    return site.replace({"exclusions": rings, "notes": [*site.notes, *notes]}) if notes else site


def _referred(
    reference: Any, drawing: Drawing | None, folder: Path, site: Site
) -> tuple[Drawing, list[Feature]]:
    """The features that a reference means, in the site's coordinates."""
    if isinstance(reference, str) and not (drawing and drawing.named(reference)):
        is_file = not drawing or Path(reference).suffix[1:].isalpha()
        reference = {"file": reference} if is_file else reference
    keys = ShapeKeys(**reference) if isinstance(reference, dict) else ShapeKeys(feature=reference)
    other = None if keys.file is None else open_drawing(beside(folder, keys.file), keys, None)
    if other and not (drawing and Path(other.source).samefile(drawing.source)):
        return other, _in_site_coordinates(other, _chosen(other, keys), site)
    if not drawing or not keys.choices or (not other and (keys.sheet is not None or keys.decimal_mark)):
        raise InputError(
            "exclusions", f"{reference!r} must name another file, or a feature of the site's file"
        )
    return drawing, _chosen(drawing, keys)


def _chosen(drawing: Drawing, keys: ShapeKeys) -> list[Feature]:
    return [f for _, name in keys.choices for f in drawing.find("exclusions", name)] or drawing.everything()


def _in_site_coordinates(drawing: Drawing, features: list[Feature], site: Site) -> list[Feature]:
    crs = drawing.crs
    if drawing.format == "GeoJSON" and not crs and is_site_in_degrees(features[0].polygons[0][0]):
        crs = "EPSG:4326"
    moved = [
        replace(
            feature,
            polygons=[
                [converted(drawing.source, ring, crs, drawing.unit, site) for ring in polygon]
                for polygon in feature.polygons
            ],
        )
        for feature in features
    ]
    corners = np.concatenate(site.boundary)
    offsets = np.concatenate([polygon[0] for f in moved for polygon in f.polygons]) - corners.mean(axis=0)
    if not np.hypot(*offsets.T).min() < _FAR * np.ptp(corners, axis=0).max():
        raise InputError(drawing.source, "lies far from the site, so it must be in other coordinates")
    return moved
