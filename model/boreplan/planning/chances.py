"""The chance that a layout holds, the lengths that hold with a probability, and what matters most."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from boreplan.case import Case
from boreplan.case.frozen import Array
from boreplan.case.uncertainty import SAMPLES
from boreplan.case.unlike import chooses_tilts, sized_count
from boreplan.planning.layouts import Candidate
from boreplan.planning.samples import DRAWN, NOMINAL, Samples, at_quantile
from boreplan.result import Performance
from boreplan.result.uncertainty import Influence, Sample, UncertaintyResult
from boreplan.sizing.limits import FieldLimits
from boreplan.sizing.odds import Deciding, Odds, Rows
from boreplan.thermal.temperatures import temperatures
from boreplan.thermal.varied import sharing, varied_field

if TYPE_CHECKING:
    from boreplan.planning.plants import PlantCandidate
    from boreplan.sizing.plant_problem import PlantProblem

P = TypeVar("P", bound=Performance)

_ROOT_AS_K = 15  # the root of a backup's share grows about as the excess would without it


@dataclass(frozen=True)
class Chances:
    """One layout and its plant, as built, in every sample."""

    case: Case
    samples: Samples
    layout: "Candidate | PlantCandidate"
    chosen: tuple[float, ...] = ()  # the plant's inputs beside the length

    @cached_property
    def odds(self) -> Odds:
        limits, field = self.layout.limits, self.layout.limits.field
        allowed = self.layout if isinstance(self.layout, Candidate) else self.layout.problem
        # This works out what the layout alone decides, which the samples then share.
        own = temperatures(field, allowed.long_m, field.peak_coolants)
        own.mean_wall(), limits.beyond_fluid(own), limits.numbers, field.closest_m
        kinks_m = field.kinks_m()
        if field.system.borehole.heat_capacity:
            from boreplan.thermal.storage import fade_m

            kinks_m = np.append(kinks_m, fade_m(field))
        lengths = allowed.short_m, allowed.long_m, kinks_m
        return Odds(self._simulated, self.samples.basis, self.samples.density, *lengths)

    @property
    def longest_m(self) -> float:
        """Beyond the longest allowed, to show how far off that is; but only as far as can be drilled."""
        keys, field = self.case.field, self.layout.limits.field
        if not sized_count(keys, field.count):
            return self.odds.long_m
        return max(min(2 * keys.max_length_m, field.reach_m), self.odds.long_m)

    def in_sample(self, row: int, short_m: float, long_m: float) -> "Candidate | PlantCandidate":
        sample = self.samples[row]
        limits = _varied_limits(self.layout.limits, sample)
        if isinstance(self.layout, Candidate):
            return replace(self.layout, limits=limits, short_m=short_m, long_m=long_m)
        problem = self.layout.problem
        plant = replace(problem.plant, demand_w=sample.load_factor * problem.plant.demand_w, economics=None)
        problem = replace(problem, plant=plant, limits=limits, short_m=short_m, long_m=long_m, _simulated={})
        return replace(self.layout, problem=problem, answers={})

    def excesses_k(self, row: int, length_m: float) -> dict[str, float]:
        """Of one sample, by the key of each limit."""
        layout = self.in_sample(row, length_m, length_m)
        if not isinstance(layout, Candidate):
            return _plant_excesses_k(layout.problem, np.array([length_m, *self.chosen]))
        field = layout.limits.field
        at = temperatures(field, length_m, field.peak_coolants)
        if field.system.follows_temperature:  # as in sizing: the same verdict, with no jump into laminar flow
            at = replace(at, coolants=at.binding_coolants(sizing=True))
        readings = layout.limits.simulated(at)
        return {
            f"limits.{name}": max(each.excess_k for each in readings if each.row.limit == name)
            for name in dict.fromkeys(each.row.limit for each in readings)
        }

    def _simulated(self, row: int, length_m: float) -> Array:
        return np.array(list(self.excesses_k(row, length_m).values()))

    def assessed(self, result: P) -> P:
        """The result of this layout, with its `uncertainty`."""
        nominal_m = self._alone_m(NOMINAL)
        influences = [
            Influence(input=name, length_below_m=self._alone_m(below), length_above_m=self._alone_m(above))
            for name, (below, above) in self.samples.alone().items()
        ]
        holding = self.odds.excess_k(result.length_m, DRAWN)[DRAWN] <= 0
        found = UncertaintyResult(
            samples=SAMPLES,
            chance_percent=100 * holding.mean(),
            length_50_m=self._length_m(DRAWN, at_quantile(50)),
            length_90_m=self._length_m(DRAWN, at_quantile(90)),
            length_95_m=self._length_m(DRAWN, at_quantile(95)),
            nominal_length_m=nominal_m,
            longest_tried_m=self.longest_m,
            out_of_reach_percent=100 * self.odds.never_hold(DRAWN) / SAMPLES,
            influences=tuple(sorted(influences, key=lambda each: -self._swing_m(each, nominal_m))),
        )
        warnings = (*result.warnings, *_warnings(self.case, found))
        return result.model_copy(update={"uncertainty": found, "warnings": warnings})

    def _length_m(self, rows: Rows, deciding: Deciding) -> float | None:
        reach = self.odds.shortest(rows, deciding, self.longest_m)
        return None if reach.excess_k else reach.length_m

    def _alone_m(self, row: int) -> float | None:
        return self._length_m(np.array([row]), lambda _: row)

    def _swing_m(self, influence: Influence, nominal_m: float | None) -> float:
        lengths_m = influence.length_below_m, influence.length_above_m, nominal_m
        return float(np.ptp([each or 1.1 * self.longest_m for each in lengths_m]))


def assessed(case: Case, layout: "Candidate | PlantCandidate", result: P) -> P:
    """A result for the case's own values, with its `uncertainty`. What the plant chose stays as it is."""
    assert case.uncertainty
    chosen: list[float] = []
    if result.plant and not isinstance(layout, Candidate):
        made = {
            "size_kw": result.plant.heat_pump_size_kw,
            "regeneration_percent": result.plant.regeneration_percent,
        }
        chosen = [made[name] or 0 for name in layout.problem.bounds if name != "length_m"]
    return Chances(case, Samples(case.uncertainty), layout, tuple(chosen)).assessed(result)


def _plant_excesses_k(problem: "PlantProblem", x: Array) -> dict[str, float]:
    operation, limits = problem.operation(x, bool(problem.limits.numbers)), problem.limits.field.system.limits
    outputs = dict(zip(problem.output_names, problem.outputs(operation), strict=True))
    found = {f"limits.{name}": -outputs[f"margin_{name}"] for name in problem.limit_names}
    margins_k = {
        "heating": operation.limited_c.min() - limits.min_c,
        "cooling": limits.max_c - operation.limited_c.max(),
    }
    for use, unit in problem.plant.backup or ():
        if unit and unit.min_ground_share_percent:
            # A share bends, and stops at all. This has the same sign, and goes on nearly straight.
            taken, allowed = 1 - outputs[f"{use}_share"], 1 - unit.min_ground_share_percent / 100 + 2e-7
            idle_k = max(margins_k[use], 0) if taken <= 0 else 0
            excess_k = _ROOT_AS_K * (max(taken, 0) ** 0.5 - allowed**0.5) - idle_k
            found[f"backup.{use}.min_ground_share_percent"] = excess_k
    return found


def _varied_limits(limits: FieldLimits, sample: Sample) -> FieldLimits:
    varied = replace(limits, field=varied_field(limits.field, sample))
    return sharing(limits, varied, "numbers", "_at_points", "_outline", "_along_outline")


def _warnings(case: Case, found: UncertaintyResult) -> Iterator[str]:
    assert case.uncertainty
    if found.out_of_reach_percent > 100 - (case.uncertainty.probability_percent or 95):
        yield (
            f"In {np.ceil(10 * found.out_of_reach_percent) / 10:.1f} % of the samples, no allowed "
            "length keeps the limits with this layout. They count as failures."
        )
    if (
        chooses_tilts(case.field)
        and found.length_90_m is None
        and found.longest_tried_m < case.field.max_length_m
    ):
        yield (
            f"These tilts leave no room to drill longer than {found.longest_tried_m:.1f} m. Set "
            "uncertainty.probability_percent to have them chosen for a length that is safer."
        )
    if case.backup:
        yield (
            "A backup takes what the field cannot, so that counts as holding unless a "
            "min_ground_share_percent is missed. The backup's peak, energy and cost are those for the "
            "case's own values, and are larger where the ground turns out worse."
        )
