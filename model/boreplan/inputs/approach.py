"""Where each borehole changes the property line most. A tilted one may near it, or pass it, at any depth."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from boreplan.case.frozen import Array
from boreplan.inputs.bores import Bores

_STEPS = (64, 8, 8, 8, 8, 8, 8)  # along a borehole, and then around the best so far
_FADE_M = 12  # about how far the heat of some seasons reaches; it only locates the peak


def approaches(sized: Bores, outline: BaseGeometry) -> Array:
    """[borehole, 3]: the place on the outline, and its depth, by that borehole's own field."""
    every, lengths_m = np.arange(len(sized)), sized.lengths_m[:, None]
    best_m, reach_m = lengths_m / 2, lengths_m / 2
    for steps in _STEPS:
        along_m = (best_m + reach_m * np.linspace(-1, 1, steps + 1)).clip(0, lengths_m)
        points = sized.tops[:, None] + along_m[..., None] * sized.axes[:, None]
        aside_m = shapely.distance(shapely.points(points[..., :2]), outline)
        aside_m = np.hypot(aside_m, sized.diameters_m[:, None] / 2)
        above_m = along_m + 2 * sized.buried_depths_m[:, None]
        ends_m = np.array([along_m, lengths_m - along_m, above_m, -above_m - lengths_m])  # then its image's
        field = (np.arcsinh(ends_m / aside_m) - np.arcsinh(ends_m / np.hypot(aside_m, _FADE_M))).sum(axis=0)
        best = every, field.argmax(axis=1)
        best_m, reach_m = along_m[best][:, None], 2 * reach_m / steps
    links = shapely.shortest_line(outline, shapely.points(points[best][:, :2]))
    return np.column_stack([shapely.get_coordinates(links)[::2], points[best][:, 2]])
