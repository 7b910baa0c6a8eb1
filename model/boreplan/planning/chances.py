"""The chance that a layout holds, the lengths that hold with a probability, and what matters most."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from boreplan.case import Case
from boreplan.case.frozen import Array
from boreplan.case.uncertainty import SAMPLES
from boreplan.planning.layouts import Candidate
from boreplan.planning.samples import DRAWN, NOMINAL, Samples, at_quantile
from boreplan.result import Performance
from boreplan.result.uncertainty import Influence, Sample, UncertaintyResult
from boreplan.sizing.limits import FieldLimits
from boreplan.sizing.odds import Deciding, Odds, Reach, Rows
from boreplan.thermal.temperatures import temperatures
from boreplan.thermal.varied import sharing, varied_field

if TYPE_CHECKING:
    from boreplan.planning.plants import PlantCandidate

P = TypeVar("P", bound=Performance)

PROBABILITIES = (50, 90, 95)
_SHARE_AS_K = 10  # a ground share that is a tenth too small counts as a limit broken by 1 K


@dataclass(frozen=True)
class Chances:
    """One layout and its plant, as built, in every sample."""

    case: Case
    samples: Samples
    layout: "Candidate | PlantCandidate"
    chosen: tuple[float, ...] = ()  # the plant's inputs beside the length

    @cached_property
    def odds(self) -> Odds:
        keys, field = self.case.field, self.layout.limits.field
        kinks_m = field.kinks_m()
        if field.system.borehole.heat_capacity:
            from boreplan.thermal.storage import fade_m

            kinks_m = np.append(kinks_m, fade_m(field))
        lengths = keys.min_length_m, keys.max_length_m, kinks_m
        return Odds(self._simulated, self.samples.basis, self.samples.density, *lengths)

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
            problem = layout.problem
            outputs = dict(
                zip(problem.output_names, problem(np.array([length_m, *self.chosen])), strict=True)
            )
            found = {f"limits.{name}": -outputs[f"margin_{name}"] for name in problem.limit_names}
            for use, unit in problem.plant.backup or ():
                if unit and unit.min_ground_share_percent:
                    lacking = unit.min_ground_share_percent / 100 - outputs[f"{use}_share"]
                    found[f"backup.{use}.min_ground_share_percent"] = _SHARE_AS_K * (lacking - 2e-7)
            return found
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
            **{f"length_{each}_m": self._length_m(DRAWN, at_quantile(each)) for each in PROBABILITIES},
            nominal_length_m=nominal_m,
            out_of_reach_percent=100 * self.odds.never_hold(DRAWN) / SAMPLES,
            influences=sorted(influences, key=lambda each: -self._swing_m(each, nominal_m)),
        )
        warnings = (*result.warnings, *_warnings(self.case, found))
        return result.model_copy(update={"uncertainty": found, "warnings": warnings})

    def _length_m(self, rows: Rows, deciding: Deciding) -> float | None:
        reach: Reach = self.odds.shortest(rows, deciding, 2 * self.case.field.max_length_m)
        return None if reach.excess_k else reach.length_m

    def _alone_m(self, row: int) -> float | None:
        return self._length_m(np.array([row]), lambda _: row)

    def _swing_m(self, influence: Influence, nominal_m: float | None) -> float:
        lengths_m = influence.length_below_m, influence.length_above_m, nominal_m
        return float(np.ptp([each or 2 * self.case.field.max_length_m for each in lengths_m]))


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


def _varied_limits(limits: FieldLimits, sample: Sample) -> FieldLimits:
    varied = replace(limits, field=varied_field(limits.field, sample))
    on_outline = ["_outline", "_along_outline"] * bool(limits.ground.depths_m)
    return sharing(limits, varied, "numbers", "_at_points", *on_outline)


def _warnings(case: Case, found: UncertaintyResult) -> Iterator[str]:
    assert case.uncertainty
    if found.out_of_reach_percent > 100 - (case.uncertainty.probability_percent or max(PROBABILITIES)):
        yield (
            f"In {found.out_of_reach_percent:.1f} % of the samples, no length up to field.max_length_m keeps "
            "the limits with this layout. They count as failures."
        )
    if case.backup:
        yield (
            "A backup takes what the field cannot, so that counts as holding unless a "
            "min_ground_share_percent is missed. The backup's peak, energy and cost are those for the "
            "case's own values, and are larger where the ground turns out worse."
        )
