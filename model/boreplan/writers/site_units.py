"""The units of a site's own coordinates."""

from boreplan.case import Site
from boreplan.case.site import METRES_PER_UNIT


def in_degrees(site: Site | None) -> bool:
    if site is None or site.crs is None:
        return False
    import pyproj

    return pyproj.CRS(site.crs).is_geographic


def length_unit(site: Site | None) -> tuple[str, float]:
    """The name and the size in metres of z's unit, which x and y share unless they are degrees."""
    if site is None or site.crs is None or in_degrees(site):
        unit = site.unit if site else "m"
        return unit, METRES_PER_UNIT[unit]
    import pyproj

    axis = pyproj.CRS(site.crs).axis_info[0]
    known = (
        unit for unit, size in METRES_PER_UNIT.items() if abs(axis.unit_conversion_factor / size - 1) < 1e-9
    )
    return next(known, axis.unit_name), axis.unit_conversion_factor
