"""Between the site's own coordinates and a plane in metres."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from boreplan.case import Site
from boreplan.case.frozen import Array, Point
from boreplan.case.site import METRES_PER_UNIT
from boreplan.errors import InputError

# Surveyors' grids stay within this scale error and are used as they are; web maps do not.
_TRUE_SCALE = 0.002


@dataclass(frozen=True)
class Frame:
    to_metres: Callable[[ArrayLike], Array]
    from_metres: Callable[[ArrayLike], Array]


def site_frame(site: Site | None) -> Frame:
    if site is None or site.crs is None:
        return _scaled(METRES_PER_UNIT[site.unit] if site else 1.0)
    corners = np.concatenate(site.boundary)
    return _projected(site.crs, tuple((corners.min(axis=0) + corners.max(axis=0)) / 2))


def as_points(points: Array) -> tuple[Point, ...]:
    return tuple((x, y) for x, y in points.tolist())


def _rows(points: ArrayLike) -> Array:
    return np.asarray(points, dtype=float).reshape(-1, 2)


def _scaled(metres: float) -> Frame:
    return Frame(lambda points: _rows(points) * metres, lambda points: _rows(points) / metres)


@lru_cache(maxsize=16)
def _projected(code: str, centre: Point) -> Frame:
    import pyproj

    try:
        crs = pyproj.CRS(code)
    except pyproj.exceptions.CRSError:
        raise InputError("site.crs", f"{code} is not a known coordinate system") from None
    if not (crs.is_geographic or crs.is_projected):
        raise InputError("site.crs", f"{code} is neither geographic nor projected")
    outside = InputError("site.crs", f"some coordinates lie outside {code}; x is the longitude or easting")
    longitude, latitude = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True).transform(*centre)
    if not (abs(longitude) <= 360 and abs(latitude) <= 90):
        raise outside
    local = f"+proj=aeqd +lon_0={longitude} +lat_0={latitude} +datum=WGS84"
    transformer = pyproj.Transformer.from_crs(crs, local, always_xy=True)

    def convert(points: ArrayLike, direction: str) -> Array:
        x, y = _rows(points).T.tolist()
        converted = np.column_stack(transformer.transform(x, y, direction=direction))
        if not np.isfinite(converted).all():
            raise outside
        return converted

    if crs.is_projected:
        metres = crs.axis_info[0].unit_conversion_factor
        strides = convert(centre + np.eye(2), "FORWARD") - convert(centre, "FORWARD")
        if np.allclose(np.linalg.svd(strides, compute_uv=False), metres, rtol=_TRUE_SCALE, atol=0):
            return _scaled(metres)
    return Frame(lambda points: convert(points, "FORWARD"), lambda points: convert(points, "INVERSE"))
