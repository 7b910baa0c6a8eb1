"""The counts tried so far, their costs, and what they show of the others."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from boreplan.case import Field
from boreplan.case.unlike import drilling_cost, total_length_m
from boreplan.planning.layouts import Placement
from boreplan.result import Alternative
from boreplan.sizing.limits import Reading, worst
from boreplan.thermal.borefield import System

NO_FIT = (np.inf, np.inf)
SMALL = 30  # counts up to this are cheap enough to try in full


def alternative(
    keys: Field, count: int, length_m: float, excess_k: float, life_cycle_cost: float | None
) -> Alternative:
    return Alternative(
        count=count,
        status="infeasible" if excess_k else "optimal",
        length_m=length_m,
        total_length_m=total_length_m(keys, count, length_m),
        excess_k=excess_k,
        cost=drilling_cost(keys, count, length_m),
        life_cycle_cost=life_cycle_cost,
    )


@dataclass
class Trials:
    """Only the best layout is kept, since each holds its surfaces."""

    lay_out: Callable[[int], Placement | None]
    keys: Field
    system: System
    fewest: int
    most: int
    tried: dict[int, Alternative | None] = field(default_factory=dict)  # None where the count does not fit
    failed: dict[int, Reading] = field(default_factory=dict)  # the worst broken limit of fluid and walls
    chosen: Placement | None = None
    neighbours_break: bool = False  # a limit on the ground, on their own

    def score(self, count: int) -> tuple[float, float]:
        """Excess, then cost; lower is better."""
        if not self.fewest <= count <= self.most:
            return NO_FIT
        if count not in self.tried:
            self.tried[count] = None
            if placement := self.lay_out(count):
                verdict = placement.verdict
                self.tried[count] = alternative(
                    self.keys, count, verdict.length_m, verdict.excess_k, verdict.life_cycle_cost
                )
                if (own := worst([each for each in verdict.readings if not each.row.on_ground])).excess_k > 0:
                    self.failed[count] = own
                self.neighbours_break |= verdict.neighbours_break
            if self.best() == count:
                self.chosen = placement
        if (tried := self.tried[count]) is None:
            return NO_FIT
        return round(tried.excess_k, 6), tried.life_cycle_cost or self._price(count, tried.length_m)

    def best(self) -> int:
        return min(self.tried, key=lambda count: (self.score(count), count))

    def room(self) -> int:
        """The most boreholes that may still fit."""
        return min([self.most, *(count - 1 for count, tried in self.tried.items() if tried is None)])

    def hopeless(self) -> bool:
        """Whether a bound shows that no count can hold.

        Ψ_self falls as 1/N, while Ψ_inter on given land only grows with N.
        So the line over 1/N through two counts lies below the excess of every larger count.
        """
        if self.neighbours_break:
            return True
        system, high = self.system, max(self.failed, default=0)
        shared_flow = system.fluid.total_flow_kg_s and system.borehole.has_geometry  # R_b* grows with N
        if high <= SMALL or self.score(self.best())[0] == 0 or (shared_flow and high < self.room() / 2):
            return False
        # A better layout gains a few percent, and another length meets ground of another temperature.
        row, lengths_m = self.failed[high].row, (self.keys.min_length_m, self.keys.max_length_m)
        grounds_c = [system.soil(length_m).temperature_c for length_m in lengths_m]
        doubt_k = 0.1 * abs(row.allowed - grounds_c[1]) + max(row.sign * (grounds_c[1] - grounds_c[0]), 0)
        if min(self.failed) > high / 1.4 and self.failed[high].excess_k > doubt_k and high > self.room() / 3:
            self.score(high // 2)
        if not (low := max((count for count in self.failed if count <= high / 1.4), default=0)):
            return False
        slope_k = max(self.failed[low].excess_k - self.failed[high].excess_k, 0) / (1 / low - 1 / high)
        return self.failed[high].excess_k - slope_k * (1 / high - 1 / max(self.room(), high)) > doubt_k

    def floor(self, count: int) -> float:
        """The cost of this count at the shortest length allowed."""
        return self._price(count, self.keys.min_length_m)

    def _price(self, count: int, length_m: float) -> float:
        cost = drilling_cost(self.keys, count, length_m)
        return total_length_m(self.keys, count, length_m) if cost is None else cost
