"""From the keys of `[site]` to a `Site`, in its file's own coordinates."""

from pathlib import Path
from typing import Any

import numpy as np

from boreplan.case import Site
from boreplan.errors import InputError
from boreplan.readers.keys import split_keys
from boreplan.readers.sites.keys import SiteKeys
from boreplan.readers.text import FilePath, within

_REFERENCE = int | str | dict | Path


def read_site(path: FilePath, /, **keys: Any) -> Site:
    """Read a site from GeoJSON, a shapefile, a GeoPackage, KML, DXF, WKT or a table of x and y.

    The keys are those of a case file's `[site]`, such as `feature`, `exclusions` and `setback_m`.
    """
    with within("site"):
        if "file" in keys:
            raise InputError("file", "is the first argument of read_site")
        return site_section(keys | {"file": str(Path(path))}, Path())[0]


def site_section(section: Any, folder: Path) -> tuple[Site, str | None]:
    """The site, and the unit that its file states."""
    given, rest = split_keys(section, SiteKeys, Site)
    keys = SiteKeys(**given)
    references = {}
    for name in ("exclusions", "underground_exclusions"):
        rest[name], references[name] = _split(rest.get(name, []))
    if keys.file is None:
        for name in given:
            raise InputError(name, "applies to a site from a file, and none is given")
        if "boundary" not in rest:
            raise InputError("boundary", "is required, unless file is given")
        if not any(references.values()):
            return Site(**rest), None
    elif "boundary" in rest:
        raise InputError("boundary", "cannot go with file")
    # Geometry is slow to import, and a load or a case without drawings needs none.
    from boreplan.readers.sites.plan import planned, with_exclusions
    from boreplan.readers.sites.plot import Plot

    if keys.file is None:
        return with_exclusions(Plot(Site(**rest)), references, folder).site, None
    # Any boundary will do to check the other keys before they are used.
    blank = Site(**rest, boundary=(((0, 0), (1, 0), (0, 1)),))
    plot = planned(blank, keys, rest.get("unit"), references, folder)
    return plot.site, plot.stated


def _split(exclusions: Any) -> tuple[list[Any], list[Any]]:
    """The rings that are written out, and the references to features, layers and files."""
    if isinstance(exclusions, np.ndarray):
        exclusions = exclusions.tolist()
    items = exclusions if isinstance(exclusions, list | tuple) else [exclusions]
    references = [
        str(item) if isinstance(item, Path) else item for item in items if isinstance(item, _REFERENCE)
    ]
    return [item for item in items if not isinstance(item, _REFERENCE)], references
