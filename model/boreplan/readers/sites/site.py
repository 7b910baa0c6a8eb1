"""From a site file to a `Site`, in the file's own coordinates."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from boreplan.case import Site
from boreplan.errors import InputError
from boreplan.readers.keys import split_keys
from boreplan.readers.sites.drawings import located, open_drawing
from boreplan.readers.sites.exclusions import split_exclusions, with_exclusions
from boreplan.readers.sites.keys import SiteKeys
from boreplan.readers.sites.outlines import hole_rings
from boreplan.readers.sites.shapes import Drawing, Feature
from boreplan.readers.text import FilePath, beside, counted, listing, under_key, within


def read_site(path: FilePath, /, **keys: Any) -> Site:
    """Read a site from GeoJSON, DXF, WKT or a table of x and y.

    The keys are those of a case file's `[site]`, such as `feature`, `exclusions` and `setback_m`.
    """
    with within("site"):
        if "file" in keys:
            raise InputError("file", "is the first argument of read_site")
        return site_section(keys | {"file": str(Path(path))}, Path())


def site_section(section: Any, folder: Path) -> Site:
    given, rest = split_keys(section, SiteKeys, Site)
    keys = SiteKeys(**given)
    rest["exclusions"], references = split_exclusions(rest.get("exclusions", []))
    if keys.file is None:
        for name in given:
            raise InputError(name, "applies to a site from a file, and none is given")
        if "boundary" not in rest:
            raise InputError("boundary", "is required, unless file is given")
        return with_exclusions(Site(**rest), references, folder)
    if "boundary" in rest:
        raise InputError("boundary", "cannot go with file")
    # Any boundary will do to check the other keys before they are used.
    site = Site(**rest, boundary=(((0, 0), (1, 0), (0, 1)),))
    path = beside(folder, keys.file)
    with under_key("file", path):
        found = open_drawing(path, keys, rest.get("unit"))
        chosen = _boundary(found, keys, references)
    parcels = [polygon for feature in chosen for polygon in feature.polygons]
    boundary, holes = [parcel[0] for parcel in parcels], hole_rings(parcels)
    drawing = located(found, np.concatenate(boundary), site.crs, rest.get("unit"))
    note = f"Read {drawing.described(chosen)} in {drawing.crs or drawing.unit}"
    if found.unit and drawing.unit not in (None, found.unit):
        note += f", although it says {found.unit}"
    note += f": {counted(len(parcels), 'outline')}"
    if holes:
        note += f" with {counted(sum(len(parcel) - 1 for parcel in parcels), 'hole')} to keep out of"
    site = site.replace(
        {
            "boundary": boundary,
            "exclusions": [*site.exclusions, *holes],
            "crs": drawing.crs,
            "unit": drawing.unit or "m",
            "notes": [*site.notes, f"{note}.", *(note for feature in chosen for note in feature.notes)],
        }
    )
    rest_of_file = [feature for feature in drawing.features if all(feature is not one for one in chosen)]
    return with_exclusions(site, references, folder, drawing, rest_of_file, keys.exclude_buildings)


def _boundary(drawing: Drawing, keys: SiteKeys, references: list[Any]) -> list[Feature]:
    chosen = {}
    for key, name in keys.choices:
        feature, *others = drawing.find(key, name)
        if others:
            indices = [feature.index, *(other.index for other in others)]
            raise InputError(
                key, f"{name!r} fits several features; set feature = {indices[0]}, or {indices} for all"
            )
        chosen[feature.index] = feature
    if chosen:
        return list(chosen.values())
    excluded = {f.index for name in references if not isinstance(name, dict) for f in drawing.named(name)}
    left = [f for f in drawing.features if (f.polygons or f.fault) and f.index not in excluded]
    if len(left) > 1:
        example = next((feature for feature in left if not feature.is_building), left[0])
        raise InputError(
            "feature",
            f"{drawing.source} has several {drawing.noun}s that could be the site: "
            f"{listing(feature.label for feature in left)}; add feature = {example.index}, "
            "or the index or name of another, or a list for several parcels",
        )
    return replace(drawing, features=left).everything()
