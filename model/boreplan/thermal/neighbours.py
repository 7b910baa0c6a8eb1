"""What other fields do to some places: line sources with a uniform heat rate, all fields at once."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from boreplan.case.frozen import Array
from boreplan.thermal import distances
from boreplan.thermal.lags import KERNEL_TO_STEP
from boreplan.thermal.line_source import radial, vertical_at_depths, vertical_on_segments


@dataclass(frozen=True)
class OtherField:
    positions: Array
    top_m: float
    length_m: float

    @property
    def mid_depth_m(self) -> float:
        return self.top_m + self.length_m / 2


@dataclass(frozen=True)
class Beside:
    """Some places beside other fields. Responses are g-functions per metre, [place, field, knot]."""

    fields: Sequence[OtherField]
    nodes_m: list[Array]
    sums: list[Array]  # per field [place, node]: its boreholes at each distance
    count: int
    _horizontal: dict[float, Array] = field(default_factory=dict)

    def only(self, place: int) -> "Beside":
        return Beside(self.fields, self.nodes_m, [each[[place]] for each in self.sums], 1)

    def at_depth(self, depth_m: float, diffusion_m: Array) -> Array:
        return self._steps(vertical_at_depths(np.array([depth_m]), self._ends_m, diffusion_m), diffusion_m)

    def along(self, ends_m: Array, diffusion_m: Array) -> Array:
        return self._steps(vertical_on_segments(ends_m, self._ends_m, diffusion_m), diffusion_m)

    @property
    def _ends_m(self) -> Array:
        """As the edges of segments, of which every other one is a field."""
        return np.ravel([(each.top_m, each.top_m + each.length_m) for each in self.fields])

    def _steps(self, vertical: Array, diffusion_m: Array) -> Array:
        if diffusion_m[0] not in self._horizontal:  # the same at every length, unless the ground has layers
            self._horizontal.clear()
            horizontal = self._horizontal[diffusion_m[0]] = np.empty(
                (self.count, len(self.fields), diffusion_m.size)
            )
            for index, (other, nodes_m) in enumerate(zip(self.fields, self.nodes_m, strict=True)):
                metres = len(other.positions) * other.length_m
                horizontal[:, index] = self.sums[index] @ radial(nodes_m, diffusion_m) / metres
        return (self._horizontal[diffusion_m[0]] * vertical[:, 0, ::2].T) @ KERNEL_TO_STEP


def beside(fields: Sequence[OtherField], places: Array, radius_m: float) -> Beside:
    nodes_m, sums = [], []
    for other in fields:
        pairs = distances.between(places, other.positions, radius_m)
        nodes_m.append(pairs.nodes_m)
        sums.append(pairs.sums(np.ones((len(other.positions), 1)))[:, 0])
    return Beside(fields, nodes_m, sums, len(places))
