"""The site that other files are laid over."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from boreplan.case import Site
from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.inputs.frame import Frame, site_frame
from boreplan.readers.sites.outlines import area


@dataclass(frozen=True)
class Plot:
    site: Site
    stated: str | None = None  # the unit that its file states, which the user may have overridden
    margin_m: float = 0  # land this far beyond the boundary counts too

    @cached_property
    def frame(self) -> Frame:
        try:
            return site_frame(self.site)
        except InputError as error:
            raise InputError("crs", error.reason) from None

    @cached_property
    def corners(self) -> Array:
        """Of the box around the boundary, in the site's coordinates."""
        every = np.concatenate(self.site.boundary)
        if self.margin_m:
            every = self.frame.from_metres(shapely.get_coordinates(self.land))
        return np.array([every.min(axis=0), every.max(axis=0)])

    @cached_property
    def land(self) -> Any:
        """Within the boundary, in metres."""
        land = shapely.union_all([area([self.frame.to_metres(ring)]) for ring in self.site.boundary])
        land = land.buffer(self.margin_m, join_style="mitre") if self.margin_m else land
        shapely.prepare(land)
        return land

    def holds(self, shape: Any) -> bool:
        """Whether a shape in metres lies partly on the land, and not just along its edge."""
        if not self.land.intersects(shape):
            return False
        if shape.area:
            return bool(self.land.intersection(shape).area > 1e-9 * self.land.area)
        return not self.land.touches(shape)
