"""The coordinate system of the site's own file, and converting to it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from boreplan.case import Site
from boreplan.case.frozen import Array
from boreplan.case.site import METRES_PER_UNIT
from boreplan.errors import InputError
from boreplan.readers.sites.shapes import Drawing

Move = Callable[[Array], Array]

FEET = {"ft", "us_ft"}

_WIDEST_DEGREES = 0.5  # some 50 km
_DEGREE_M = 111_000


def is_crs(system: str) -> bool:
    """A system is a crs, or the unit of local coordinates."""
    return system.startswith("EPSG")


def site_system(site: Site | None) -> str:
    return (site.crs or site.unit) if site else "m"


def is_site_in_degrees(corners: Array) -> bool:
    return bool(np.all(np.abs(corners) <= (360, 90)) and np.ptp(corners, axis=0).max() < _WIDEST_DEGREES)


def system_metres(system: str) -> float:
    """The length of one unit of a crs, or of a unit by name; 1 for one that is refused later."""
    if not is_crs(system):
        return METRES_PER_UNIT.get(system, 1)
    import pyproj

    try:
        crs = pyproj.CRS(system)
    except pyproj.exceptions.CRSError:
        return 1
    return _DEGREE_M if crs.is_geographic else crs.axis_info[0].unit_conversion_factor


def located(drawing: Drawing, corners: Array, crs: str | None, unit: str | None) -> Drawing:
    """The site's drawing with either a crs or a unit, from the file or else from the user's keys."""
    source, span = drawing.source, np.ptp(corners, axis=0).max()
    refuse_contradiction(drawing, crs, unit)
    if drawing.crs:
        return drawing
    if crs or unit:  # a drawing's own unit is often just that of its template
        return replace(drawing, crs=crs, unit=unit)
    refuse_lost_crs(drawing, "crs")
    if drawing.format == "GeoJSON":
        if not is_site_in_degrees(corners):
            raise InputError(
                "crs",
                f"{source} names no coordinate system, and is not a site in longitude and latitude; "
                'add its code, such as crs = "EPSG:25832", or unit = "m" for local coordinates',
            )
        return replace(drawing, crs="EPSG:4326")
    if drawing.format == "DXF" and drawing.unit not in METRES_PER_UNIT:
        raise InputError(
            "unit", f'{source} states no unit that is known; add unit = "m", or "mm", "cm", "ft", "in"'
        )
    if not drawing.unit and is_site_in_degrees(corners):
        raise InputError(
            "crs",
            f'{source} seems to be in degrees; add crs = "EPSG:4326" if x is the longitude, or unit = "m"',
        )
    if drawing.unit and span * METRES_PER_UNIT[drawing.unit] < 1:
        remedy = "correct its header" if drawing.format == "table" else 'add unit = "m"'
        raise InputError(
            "unit", f"{source} says {drawing.unit}, which makes the site less than 1 m across; {remedy}"
        )
    return replace(drawing, unit=drawing.unit or "m")


def refuse_lost_crs(drawing: Drawing, key: str) -> None:
    if drawing.no_crs:
        where = " beside its file" * (key != "crs")
        raise InputError(
            key,
            f"{drawing.source} {drawing.no_crs}; export it anew, or add the code{where}, such as "
            'crs = "EPSG:25832", or unit = "m" for local coordinates',
        )


def refuse_contradiction(drawing: Drawing, crs: str | None, unit: str | None) -> None:
    if drawing.crs and (unit or crs not in (None, drawing.crs)):
        raise InputError(
            "unit" if unit else "crs", f"contradicts {drawing.source}, which is in {drawing.crs}"
        )
    if unit and not may_be_in(drawing, unit):
        raise InputError("unit", f"contradicts {drawing.source}, which is in {drawing.unit}")


def may_be_in(drawing: Drawing, system: str) -> bool:
    """A header's unit was typed, unlike a drawing's. But "ft" is written for either foot."""
    if drawing.crs:
        return system == drawing.crs
    is_typed = drawing.format == "table" and drawing.unit is not None and not is_crs(system)
    return not is_typed or drawing.unit == system or {drawing.unit, system} == FEET


def mover(source: str, system: str, target: str) -> Move:
    """From the system of another file to the site's."""
    if system == target:
        return lambda points: points
    if is_crs(system) and not is_crs(target):
        raise InputError(source, f"is in {system}, but the site has no crs")
    if not is_crs(system):
        if (metres := system_metres(target)) == _DEGREE_M:
            raise InputError(source, f"is in {system}, but the site is in degrees; give this file its crs")
        return lambda points: points * (METRES_PER_UNIT[system] / metres)
    import pyproj

    try:
        transformer = pyproj.Transformer.from_crs(system, target, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(source, f"cannot be converted from {system} to {target}") from None
    return lambda points: np.column_stack(transformer.transform(*points.T.tolist()))
