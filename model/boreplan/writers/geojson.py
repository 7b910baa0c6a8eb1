"""Boreholes and site as GeoJSON, in the site's own coordinates."""

import json
from typing import Any

import shapely

from boreplan.case import Site
from boreplan.case.frozen import Point
from boreplan.writers.holes import Hole
from boreplan.writers.outcome import Outcome
from boreplan.writers.site_units import length_unit
from boreplan.writers.wording import heading, rounded_up


def geojson(outcome: Outcome) -> str:
    case, result = outcome.case, outcome.result
    sizes = {
        "length_m": float(rounded_up(result.length_m, 3)),
        "buried_depth_m": case.field.buried_depth_m,
        "drilled_depth_m": float(rounded_up(result.drilled_depth_m, 3)),
        "meets_limits": outcome.meets_limits,
    }
    features = []
    if case.site:
        features.append(_feature(_area(case.site.boundary), name="site", kind="site"))
        for number, ring in enumerate(case.site.exclusions, 1):
            features.append(_feature(_area((ring,)), name=f"exclusion {number}", kind="exclusion"))
        for number, ring in enumerate(case.site.underground_exclusions, 1):
            name = f"underground exclusion {number}"
            features.append(_feature(_area((ring,)), name=name, kind="underground_exclusion"))
    own = [sizes | _own(hole) for hole in outcome.holes] or [sizes] * result.count
    for number, (position, values) in enumerate(zip(result.positions, own, strict=True), 1):
        point = shapely.Point(position)
        features.append(
            _feature(point, name=f"borehole {number}", kind="borehole", borehole=number, **values)
        )
    opening = {"type": "FeatureCollection", "description": " ".join(heading(outcome)), **_crs(case.site)}
    if outcome.holes:
        opening["z_unit"], unit_m = length_unit(case.site)
        for number, (hole, values) in enumerate(zip(outcome.holes, own, strict=True), 1):
            axis = shapely.LineString([(*hole.head, 0), (*hole.toe, -hole.toe_depth_m / unit_m)])
            features.append(_feature(axis, name=f"axis {number}", kind="axis", borehole=number, **values))
    return json.dumps(opening)[:-1] + ', "features": [\n' + ",\n".join(map(json.dumps, features)) + "\n]}\n"


def _own(hole: Hole) -> dict[str, Any]:
    return {
        "length_m": float(rounded_up(hole.length_m, 3)),
        "buried_depth_m": hole.buried_depth_m,
        "drilled_depth_m": float(rounded_up(hole.toe_depth_m, 3)),
        "tilt_deg": hole.tilt_deg,
        "azimuth_deg": hole.azimuth_deg,
        "diameter_m": hole.diameter_m,
        "drilled_length_m": float(rounded_up(hole.drilled_length_m, 3)),
        "existing": hole.existing,
    }


def _crs(site: Site | None) -> dict[str, Any]:
    """Longitude and latitude need no member. In GeoJSON 2008, a null crs says that none can be assumed."""
    if site is None or site.crs is None:
        return {"crs": None, "unit": site.unit if site else "m"}
    if site.crs == "EPSG:4326":
        return {}
    return {"crs": {"type": "name", "properties": {"name": f"urn:ogc:def:crs:{site.crs.replace(':', '::')}"}}}


def _area(rings: tuple[tuple[Point, ...], ...]) -> shapely.Geometry:
    return shapely.orient_polygons(shapely.union_all([shapely.Polygon(ring) for ring in rings]))


def _feature(geometry: shapely.Geometry, **properties: Any) -> dict[str, Any]:
    return {"type": "Feature", "properties": properties, "geometry": geometry.__geo_interface__}
