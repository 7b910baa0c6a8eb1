"""Boreholes and site as GeoJSON, in the site's own coordinates."""

import json
from typing import Any

import shapely

from boreplan.case import Site
from boreplan.case.frozen import Point
from boreplan.writers.outcome import Outcome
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
    for number, position in enumerate(result.positions, 1):
        point = shapely.Point(position)
        features.append(_feature(point, name=f"borehole {number}", kind="borehole", borehole=number, **sizes))
    opening = {"type": "FeatureCollection", "description": " ".join(heading(outcome)), **_crs(case.site)}
    return json.dumps(opening)[:-1] + ', "features": [\n' + ",\n".join(map(json.dumps, features)) + "\n]}\n"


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
