"""One field and its plant as a function: from the length and other choices to costs, shares and margins."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.plant import MAX_REGENERATION_PERCENT
from boreplan.plant import kernel
from boreplan.plant.cost import ELECTRICITY, costs
from boreplan.plant.equipment import Plant
from boreplan.plant.operation import Operation, operate
from boreplan.result import LimitName
from boreplan.sizing.limits import FieldLimits, Reading

_GRIDS = {1: (8,), 2: (6, 5), 3: (5, 4, 3)}  # points along each free input


@dataclass(frozen=True)
class PlantProblem:
    plant: Plant
    limits: FieldLimits
    short_m: float
    long_m: float
    _simulated: dict[tuple[float, ...], Array] = field(default_factory=dict)

    @cached_property
    def bounds(self) -> dict[str, tuple[float, float]]:
        """Of the inputs, by name."""
        plant, bounds = self.plant, {"length_m": (self.short_m, self.long_m)}
        if plant.heat_pump.choose_size:
            heat_w = plant.demand_w[:, [kernel.HEATING, kernel.HOT_WATER]].sum(axis=1).max()
            rated_kw, capacities_w = plant.heat_pump.rated_kw, plant.tables[:, :, 1].min(axis=1)
            # A scaled table must be able to meet each peak at its weakest.
            needs = np.array([heat_w, *plant.peaks_w[1:]]) / np.maximum(capacities_w, 0.3e3 * (rated_kw or 1))
            bounds["size_kw"] = 0, float(rated_kw * needs.max() if rated_kw else heat_w / 1e3)
        if plant.regeneration and plant.regeneration.choose_share:
            bounds["regeneration_percent"] = 0, MAX_REGENERATION_PERCENT
        return bounds

    @cached_property
    def limit_names(self) -> list[LimitName]:
        on_fluid: list[LimitName] = ["min_c", "max_c", "monthly_min_c", "monthly_max_c"]
        given = self.limits.field.system.limits
        return [*(name for name in on_fluid if getattr(given, name) is not None), *self.limits.numbers]

    @property
    def output_names(self) -> list[str]:
        figures = [
            "heating_share",
            "cooling_share",
            "backup_heating_peak_kw",
            "backup_cooling_peak_kw",
            "electricity_kwh",
        ]
        cost = ["life_cycle_cost"] if self.plant.economics else []
        return [*(f"margin_{name}" for name in self.limit_names), *figures, *cost]

    def operation(self, x: Array, hourly: bool) -> Operation:
        chosen = dict(zip(self.bounds, x.tolist(), strict=True))
        length_m = chosen.pop("length_m")
        return operate(self.plant, self.limits.field, length_m, replace(self.plant.given, **chosen), hourly)

    def readings(self, operation: Operation) -> list[Reading]:
        beyond = self.limits.beyond_fluid(operation.found)
        return self.limits.readings(operation.limited_c, beyond, operation.served)

    def __call__(self, x: Array) -> Array:
        """The outputs, by direct simulation."""
        if (key := tuple(x.tolist())) not in self._simulated:
            self._simulated[key] = self.outputs(self.operation(x, bool(self.limits.numbers)))
        return self._simulated[key]

    def excess_k(self, x: Array) -> float:
        return -float(self(x)[: len(self.limit_names)].min())

    def starts(self, lower: Array, upper: Array, shortest: bool) -> list[Array]:
        """A coarse grid, since the cost can have several hollows; for the `shortest` length, that itself."""
        counts = iter(_GRIDS.get(int((upper > lower).sum()), ()))
        axes = [
            (np.linspace if index else np.geomspace)(low, high, next(counts)).clip(low, high)
            if high > low
            else [low]
            for index, (low, high) in enumerate(zip(lower, upper, strict=True))
        ]
        if (edge_m := self._last_stored_m(lower[0], upper[0])) is not None:
            axes[0] = np.union1d(axes[0], edge_m)
        if not shortest:
            return [np.array(each) for each in product(*axes)]
        from scipy.optimize import brentq

        ground = self.limits.field.system.ground
        level = not (
            ground.gradient_k_m or ground.heat_flux_w_m2 or ground.layers
        )  # otherwise longer can be worse
        lengths_m = np.geomspace(lower[0], upper[0], 5 if level else 12).clip(lower[0], upper[0])
        if edge_m is not None and (not level or self.excess_k(np.array([edge_m])) + 2e-4 <= 0):
            lengths_m = np.union1d(lengths_m[lengths_m < (edge_m if level else np.inf)], edge_m)
        tried = []

        def excess_k(per_m: float) -> float:
            tried.append(next((x for x in lengths_m[:, None] if 1 / x[0] == per_m), np.array([1 / per_m])))
            return self.excess_k(tried[-1]) + 2e-4

        for pair in pairwise(1 / lengths_m[:: -1 if level else 1]):
            if ((first_k := excess_k(pair[0])) > 0) == level:  # the longest fails, or the shortest holds
                break
            if first_k * excess_k(pair[1]) <= 0:
                brentq(excess_k, *pair, rtol=2e-3)
                break
        return tried

    def _last_stored_m(self, short_m: float, long_m: float) -> float | None:
        """The longest length that has the borehole's heat capacity, beyond which the margins drop."""
        if not self.limits.field.system.borehole.heat_capacity:
            return None
        from boreplan.thermal.storage import fade_m

        return edge_m if short_m < (edge_m := float(fade_m(self.limits.field)[0])) < long_m else None

    def outputs(self, operation: Operation) -> Array:
        plant, limits, readings = self.plant, self.limits.field.system.limits, self.readings(operation)
        margins = {
            name: -max(each.excess_k for each in readings if each.row.limit == name)
            for name in self.limit_names
        }
        # A backup holds the fluid at its limit, so what counts is the margin when it takes everything.
        if plant.backs("heating"):
            margins["min_c"] = operation.spared_c[0] - limits.min_c
        if plant.backs("cooling"):
            margins["max_c"] = limits.max_c - operation.spared_c[1]
        shares = [1 if (share := operation.share(use)) is None else share for use in ("heating", "cooling")]
        peaks_kw = operation.peaks_kw[[kernel.BACKUP_HEATING, kernel.BACKUP_COOLING]]
        electricity_kwh = operation.yearly_kwh[ELECTRICITY].sum(axis=0).mean()
        cost = [costs(plant, plant.economics, operation).total] if plant.economics else []
        return np.array([*margins.values(), *shares, *peaks_kw, electricity_kwh, *cost], dtype=float)
