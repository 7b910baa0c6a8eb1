"""Tilted and unequal boreholes from outside boreplan: plain geometry, sums of point sources, pygfunction."""

import numpy as np
import pygfunction as gt
from scipy.special import erfc

from samples import rectangle, seasonal_load_w, site_case, small_case

FAN = {
    "field.positions": [(0, 0), (5, 0), (2, 6)],
    "field.tilts_deg": [20, 12, 30],
    "field.azimuths_deg": [250, 100, 5],
    "load.extraction_w": seasonal_load_w(10e3, 0.5),
}
UNEQUAL = {
    "field.lengths_m": [60, 140, 0, 0, 90, 0],
    "field.buried_depths_m": [1, 4, 2, 0, 10, 2],
    "field.diameters_m": [0.12, 0.2, 0.15, 0.15, 0.15, 0.13],
}
WALL = {"simulation.boundary_condition": "uniform_wall_temperature"}


def fan_case(changes=None):
    return small_case(FAN).replace(changes or {})


def yard_case(changes=None):
    """A 12 m square to drill from, in a plot that is built over."""
    site = {
        "site.exclusions": [
            [(0, 0), (50, 0), (50, 44), (31, 44), (31, 16), (19, 16), (19, 44), (0, 44)],
            rectangle(14, 16, 18, 28),
        ],
        "site.drill_under_exclusions": True,
        "site.min_spacing_m": 4,
    }
    field = {"field.placement": "optimized", "field.max_tilt_deg": 15, "field.min_length_m": 60}
    load = {"load.extraction_w": seasonal_load_w(14e3, 0.9), "simulation.years": 8}
    return site_case(rectangle(50, 44), 6, site | field | load).replace(changes or {})


def axes(result):
    tilts, azimuths = np.radians([result.tilts_deg, result.azimuths_deg])
    return np.column_stack(
        [np.sin(tilts) * np.sin(azimuths), np.sin(tilts) * np.cos(azimuths), np.cos(tilts)]
    )


def lines(result, count, from_head=False):
    """[borehole, point, 3]: the middles of even pieces of each active length, or points from head to toe."""
    along, lengths = axes(result), np.array(result.lengths_m)[:, None]
    cover = (result.buried_depths_m / along[:, 2])[:, None]
    if from_head:
        metres = (cover + lengths) * np.linspace(0, 1, count)
    else:
        metres = cover + lengths * (np.arange(count) + 0.5) / count
    return np.pad(result.positions_m, [(0, 0), (0, 1)])[:, None] + metres[..., None] * along[:, None]


def point_sources(targets, sources, metres, seconds, diffusivity=2 / 2.2e6):
    """[target, time]: the g-function of points that each stand for so many metres, less their images."""
    reach, total = np.sqrt(4 * diffusivity * np.atleast_1d(seconds)), 0
    for sign in (1, -1):
        distances = np.linalg.norm(targets[:, None] - sources * [1, 1, sign], axis=2)[..., None]
        total += sign * (metres[:, None] * erfc(distances / reach) / (2 * distances)).sum(axis=1)
    return total


def least_gap(result):
    points = lines(result, 400, from_head=True)
    pairs = [(one, other) for index, one in enumerate(points) for other in points[:index]]
    return min(np.linalg.norm(one[:, None] - other, axis=2).min() for one, other in pairs)


def peer_field(result):
    """pygfunction places the active length's top, and turns anticlockwise from +x."""
    along, depths = axes(result), np.array(result.buried_depths_m)
    x, y = (result.positions_m + along[:, :2] * (depths / along[:, 2])[:, None]).T
    angles = np.radians(result.tilts_deg), np.radians(90 - np.array(result.azimuths_deg))
    return gt.borefield.Borefield(
        np.array(result.lengths_m), depths, np.array(result.diameters_m) / 2, x, y, *angles
    )
