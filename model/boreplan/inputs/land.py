"""The site as geometry, on the plane in metres."""

import re

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from boreplan.case import Site
from boreplan.case.frozen import Array, Point
from boreplan.errors import InputError
from boreplan.inputs.frame import Frame, site_frame

_ARC_SEGMENTS = 16  # in a quarter circle
_WIDEST_M = 1e5


def property_land(site: Site) -> BaseGeometry:
    """All parcels together."""
    land = shapely.union_all(_polygons("site.boundary", site.boundary, site_frame(site)))
    width = np.ptp(shapely.get_coordinates(land), axis=0).max()
    if width > _WIDEST_M:
        raise InputError("site.boundary", f"is {width / 1000:.0f} km across; set site.unit or site.crs")
    if land.area < 0.01:
        raise InputError("site.boundary", f'encloses {land.area:.1g} m²; for degrees, add crs = "EPSG:4326"')
    return land


def usable_land(site: Site, parcels: BaseGeometry | None = None) -> BaseGeometry:
    """What is left of the site's parcels for drilling, after exclusions and setback."""
    land = parcels or property_land(site)
    for name in ("exclusions", "underground_exclusions"):
        if excluded := excluded_land(site, name):
            land = land.difference(excluded)
            if land.is_empty:
                raise InputError(f"site.{name}", "cover the whole site, so no land is left for drilling")
    if site.setback_m:
        land = _set_back(land, site.setback_m)
        if land.is_empty:
            raise InputError("site.setback_m", f"{site.setback_m:g} m leaves no land for drilling")
    return land


def excluded_land(site: Site, name: str) -> BaseGeometry | None:
    outlines = getattr(site, name)
    return shapely.union_all(_polygons(f"site.{name}", outlines, site_frame(site))) if outlines else None


def underground_land(site: Site, parcels: BaseGeometry, usable: BaseGeometry) -> BaseGeometry:
    """The plan of the ground that a borehole may pass through. The setback holds from all that bars it."""
    margin_m = site.underground_margin_m
    land = parcels.buffer(margin_m + site.setback_m) if margin_m else parcels
    for name in ("underground_exclusions", *["exclusions"] * (not site.drill_under_exclusions)):
        if excluded := excluded_land(site, name):
            land = land.difference(excluded)
    if site.setback_m:
        land = _set_back(land, site.setback_m)
    return shapely.union(land.intersection(parcels.buffer(margin_m)) if margin_m else land, usable)


def rings(land: BaseGeometry) -> list[Array]:
    """Closed rings with the land on their left."""
    parts = shapely.get_parts(shapely.orient_polygons(land))
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(parts)]


def jutting_corners(land: BaseGeometry) -> Array:
    """Those that point into the land."""
    found = []
    for ring in rings(shapely.remove_repeated_points(land)):
        edges = np.diff(ring, axis=0)
        before = np.roll(edges, 1, axis=0)
        found.append(ring[:-1][before[:, 0] * edges[:, 1] < before[:, 1] * edges[:, 0]])
    return np.vstack(found)


def along_outline(land: BaseGeometry, stride_m: float) -> Array:
    """Points on every ring, at most `stride_m` apart, with the corners that show at that scale."""
    outline = shapely.segmentize(shapely.simplify(land, stride_m / 20).boundary, stride_m)
    rough = shapely.points(np.unique(shapely.get_coordinates(outline), axis=0))
    return shapely.get_coordinates(shapely.shortest_line(land.boundary, rough))[::2]


def outline_near(land: BaseGeometry, boreholes: Array) -> Array:
    """Points on every ring, denser the nearer the boreholes are, so that no peak of their heat is missed."""
    tree = KDTree(boreholes)
    feet = shapely.shortest_line(land.boundary, shapely.points(boreholes))
    found = [
        along_outline(land, land.length / 50),
        shapely.get_coordinates(feet[shapely.length(feet) < 2])[::2],
    ]
    for ring in rings(land):
        corners_m = np.append(0, np.hypot(*np.diff(ring, axis=0).T).cumsum())
        middles_m, width_m = corners_m[-1:] / 2, corners_m[-1]
        while middles_m.size:
            points = np.column_stack([np.interp(middles_m, corners_m, along) for along in ring.T])
            fine = width_m <= 0.2 * np.maximum(tree.query(points)[0], 2)
            found.append(points[fine])
            middles_m = np.concatenate([middles_m[~fine] - width_m / 4, middles_m[~fine] + width_m / 4])
            width_m /= 2
    return np.vstack(found)


def _polygons(key: str, outlines: tuple[tuple[Point, ...], ...], frame: Frame) -> list[BaseGeometry]:
    polygons = []
    for index, ring in enumerate(outlines):
        polygon = shapely.Polygon(frame.to_metres(ring))
        if not polygon.is_valid:
            name = f"{key}[{index}]" if len(outlines) > 1 else key
            if polygon.convex_hull.area == 0:
                raise InputError(name, "encloses no area; its corners lie on one line")
            place = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(polygon))
            x, y = frame.from_metres(place.groups())[0] if place else ring[0]
            raise InputError(name, f"crosses itself near [{x:.10g}, {y:.10g}]; list the corners in order")
        polygons.append(polygon)
    return polygons


def _set_back(land: BaseGeometry, setback_m: float) -> BaseGeometry:
    # A buffer draws its arcs as chords and smooths shallow dents, both of which cut into the setback.
    # Discs drawn around the true circles make up for it at every corner that juts into the land.
    radius = setback_m / np.cos(np.pi / (4 * _ARC_SEGMENTS))
    discs = shapely.buffer(shapely.points(jutting_corners(land)), radius, quad_segs=_ARC_SEGMENTS)
    return land.buffer(-setback_m, quad_segs=_ARC_SEGMENTS).difference(shapely.union_all(discs))
