"""Designing for a probability: each layout is judged, and the last one sized, in its deciding sample."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.placement.region import Region
from boreplan.planning.chances import Chances
from boreplan.planning.inputs import Inputs
from boreplan.planning.layouts import Candidate, Placement, Verdict, lay_out
from boreplan.planning.placing import placement_of
from boreplan.planning.results import design_result
from boreplan.planning.samples import DRAWN, NOMINAL, Samples, at_quantile
from boreplan.result import Design, SolverChoice
from boreplan.result.uncertainty import Sample
from boreplan.sizing.odds import Reach
from boreplan.thermal.temperatures import temperatures
from boreplan.thermal.varied import varied_system

if TYPE_CHECKING:
    from boreplan.planning.plants import PlantCandidate, Plants
    from boreplan.sizing.solvers import Answer

_ROWS = np.append(DRAWN, NOMINAL)
_WINDOW = 1.02  # about the length that the samples give, for the solver
_ROUNDS = 8
# Warnings that are untrue where a sample sets the length.
_UNBOUND = ("No limit binds", "The backup takes all", "The cost still falls")
_SPARE = 1.02  # by which tilted boreholes can be drilled longer, should another sample then decide


@dataclass(frozen=True)
class Probable:
    """A layout that must hold with the probability asked, and with the case's own values too."""

    chances: Chances

    def deciding(self, excess_k: Array) -> int:
        percent = self.chances.samples.keys.probability_percent
        assert percent
        return max(at_quantile(percent)(excess_k), NOMINAL, key=lambda row: excess_k[row])

    @cached_property
    def reach(self) -> Reach:
        return self.chances.odds.shortest(_ROWS, self.deciding, self.chances.odds.long_m)

    def checked(self, length_m: float) -> Reach:
        excess_k = self.chances.odds.excess_k(length_m, _ROWS)
        return Reach(length_m, max(float(excess_k[row := self.deciding(excess_k)]), 0), row)

    def cheapest(self, least_m: float) -> "PlantCandidate | None":
        """With economics: the plant with the case's own values, over the lengths from here that hold."""
        layout, most_m = self.chances.layout, self.chances.odds.long_m
        if isinstance(layout, Candidate) or not layout.problem.plant.economics:
            return None
        for _ in range(_ROUNDS):
            found = replace(
                layout, problem=replace(layout.problem, short_m=least_m, long_m=most_m), answers={}
            )
            length_m = float(found.best.x[0])
            if length_m < 1.001 * least_m or not self.checked(length_m).excess_k:
                break
            most_m = (least_m + length_m) / 2
        return found

    @cached_property
    def verdict(self) -> Verdict:
        """As the search for a count reads it."""
        reach, cost = self.reach, None
        layout = self.chances.in_sample(reach.sample, length_m := reach.length_m, length_m)
        if isinstance(layout, Candidate):
            readings = layout.limits.simulated(temperatures(layout.limits.field, length_m))
        else:
            readings = layout.problem.readings(layout.problem.operation(np.array([length_m]), True))
        if not reach.excess_k and (plant := self.cheapest(length_m)):
            length_m, cost = plant.verdict.length_m, plant.verdict.life_cycle_cost
        hopeless = bool(reach.excess_k and self.chances.case.neighbours)
        hopeless = hopeless and self.chances.layout.verdict.neighbours_break
        return Verdict(length_m, reach.excess_k, readings, cost, hopeless)

    @property
    def merit(self) -> tuple[float, float]:
        return self.verdict.excess_k, self.verdict.life_cycle_cost or self.verdict.length_m


@dataclass(frozen=True)
class Judge:
    """Stands between the search for a count and the layouts that it tries."""

    inputs: Inputs
    samples: Samples
    region: Region

    @classmethod
    def of(cls, inputs: Inputs, region: Region) -> "Judge":
        assert inputs.case.uncertainty
        return cls(inputs, Samples(inputs.case.uncertainty), region)

    def lay_out(self, count: int, effort: float) -> Placement | None:
        """The boreholes are moved, and tilted, for the sample that decides an even layout."""
        inputs, keys = self.inputs, self.inputs.case.field
        evenly = keys.model_copy(update={"placement": "lloyd"})
        if (even := lay_out(evenly, self.region, inputs.beside_given, count, effort)) is None:
            return None
        start = self._judged(even.layout)
        if keys.placement == "lloyd":
            return _Judged(start.chances.layout, probable=start)
        if (moved := self._placed(self.samples[start.reach.sample], count, effort)) is None:
            return None
        best, rivals = self._judged(moved.vertical or moved.layout), {}
        if keys.placement == "optimized":
            best, rivals = min(start, best, key=lambda each: each.merit), {"lloyd": start}
        if moved.vertical and (tilted := self._judged(moved.layout)).merit < best.merit:
            best, rivals = tilted, rivals | {"vertical": best}
        return _Judged(best.chances.layout, probable=best, rivals=rivals)

    def _placed(self, sample: Sample, count: int, effort: float) -> Placement | None:
        worse = replace(self.inputs, system=varied_system(self.inputs.system, sample))
        if not worse.case.has_plant:
            return placement_of(worse, self.region, count, effort, _SPARE)
        plant = replace(self._plants.plant, demand_w=sample.load_factor * self._plants.plant.demand_w)
        return replace(self._plants, inputs=worse, plant=plant).lay_out(self.region, count, effort)

    def _judged(self, layout: "Candidate | PlantCandidate") -> Probable:
        """A layout of any sample, with the case's own values again."""
        allowed = layout if isinstance(layout, Candidate) else layout.problem
        limits = replace(layout.limits, field=replace(layout.limits.field, system=self.inputs.system))
        own = Candidate(limits, allowed.short_m, allowed.long_m)
        case = self.inputs.case
        return Probable(Chances(case, self.samples, self._plants.candidate(own) if case.has_plant else own))

    @cached_property
    def _plants(self) -> "Plants":
        from boreplan.planning.plants import Plants  # Numba is slow to import

        return Plants.of(self.inputs)


@dataclass(frozen=True, kw_only=True)
class _Judged(Placement):
    probable: Probable
    rivals: dict[str, Probable] = field(default_factory=dict)  # the "lloyd" and "vertical" layouts before it

    @property
    def verdict(self) -> Verdict:
        return self.probable.verdict


def probable_design(inputs: Inputs, placement: Placement, solver: SolverChoice) -> Design:
    case = inputs.case
    assert case.uncertainty
    probable, rivals = Probable(Chances(case, Samples(case.uncertainty), placement.layout)), {}
    if isinstance(placement, _Judged):
        probable, rivals = placement.probable, placement.rivals
    reach, answer = _sized(probable, solver)
    chances, length_m = probable.chances, reach.length_m
    excesses_k = chances.excesses_k(reach.sample, length_m)
    limit = max(excesses_k, key=lambda name: excesses_k[name])
    if reach.excess_k and limit.startswith("backup"):
        raise InputError(
            limit,
            f"cannot be reached with a probability of {case.uncertainty.probability_percent:g} %. "
            "Lower either, or allow longer or more boreholes or a larger heat pump",
        )
    if not reach.excess_k and (plant := probable.cheapest(length_m)):
        from boreplan.sizing.plant_model import solve_plant

        solution = solve_plant(plant.model(), plant.problem, solver)
        if solution.x[0] > 1.001 * length_m and not probable.checked(float(solution.x[0])).excess_k:
            length_m, answer = float(solution.x[0]), solution.answer

    design = chances.assessed(_as_given(inputs, placement, length_m, answer))
    assert design.uncertainty
    changes: dict[str, Any] = {}
    sizing: dict[str, Any] = {}
    if length_m == reach.length_m and (reach.excess_k or length_m > chances.odds.short_m):
        sizing = {"sized_for": chances.samples[reach.sample], "sized_by": limit}
        changes["warnings"] = tuple(each for each in design.warnings if not each.startswith(_UNBOUND))
    # The solver's length and the samples' own differ by millimetres, but are one figure to a reader.
    name = f"length_{case.uncertainty.probability_percent:g}_m"
    if not reach.excess_k and abs((getattr(design.uncertainty, name, None) or 0) / reach.length_m - 1) < 1e-3:
        sizing[name] = reach.length_m
    changes["uncertainty"] = design.uncertainty.model_copy(update=sizing)
    if reach.excess_k:
        changes |= _infeasible(design, reach, limit)
    else:
        changes |= _savings(design, rivals)
    return design.model_copy(update=changes)


def _sized(probable: Probable, solver: SolverChoice) -> tuple[Reach, "Answer"]:
    """The solver sizes the deciding sample. Should another then decide, it sizes that one from there."""
    from boreplan.sizing.model import build_model
    from boreplan.sizing.solve import solve

    reach, odds = probable.reach, probable.chances.odds
    fixed = bool(reach.excess_k)
    short_m = reach.length_m if fixed else max(reach.length_m / _WINDOW, odds.short_m)
    for _ in range(_ROUNDS):
        long_m = short_m if fixed else min(reach.length_m * _WINDOW, odds.long_m)
        layout = probable.chances.in_sample(reach.sample, short_m, long_m)
        if isinstance(layout, Candidate):
            solution = solve(build_model(layout.scan), layout.scan, solver)
            length_m, answer = solution.temperatures.length_m, solution.answer
        else:
            from boreplan.sizing.plant_model import solve_plant

            found = solve_plant(layout.model(), layout.problem, solver)
            length_m, answer = float(found.x[0]), found.answer
        checked = probable.checked(length_m)
        if fixed or not checked.excess_k or length_m == odds.long_m:
            break
        reach, short_m = checked, min(1.0002 * length_m, odds.long_m)
    return (checked if checked.excess_k else replace(checked, sample=reach.sample)), answer


def _as_given(inputs: Inputs, placement: Placement, length_m: float, answer: "Answer") -> Design:
    """The design at this length, with the temperatures of the case's own values."""
    placement = Placement(layout := placement.layout, alternatives=placement.alternatives)
    if isinstance(layout, Candidate):
        from boreplan.sizing.solve import Solution

        found = temperatures(layout.limits.field, length_m)
        return design_result(
            inputs, placement, layout, Solution(found, layout.limits.simulated(found), answer)
        )
    from boreplan.planning.plant_results import plant_design
    from boreplan.sizing.plant_model import PlantSolution

    return plant_design(inputs, placement, layout.problem, PlantSolution(np.array([length_m]), answer, 0))


def _savings(design: Design, rivals: dict[str, Probable]) -> dict[str, Any]:
    """Over other layouts at the same probability; none where that one cannot reach it."""
    ours, found = (design.plant and design.plant.life_cycle_cost) or design.length_m, {}
    for name, rival in rivals.items():
        excess_k, theirs = rival.merit
        found[f"{name}_length_m"] = None if excess_k else rival.verdict.length_m
        found[f"saving_over_{name}_percent"] = None if excess_k else 100 * (1 - ours / theirs)
    return found


def _infeasible(design: Design, reach: Reach, limit: str) -> dict[str, Any]:
    assert design.uncertainty
    failed = {"status": "infeasible", "excess_k": max(reach.excess_k, design.excess_k)}
    tips = (
        f"The limits hold with a probability of {np.floor(10 * design.uncertainty.chance_percent) / 10:g} % "
        f"here. In the sample that decides the one asked for, {limit} is broken by "
        f"{np.ceil(100 * reach.excess_k) / 100:g} K.",
        "Allow longer or more boreholes, lower uncertainty.probability_percent, or narrow a spread by "
        "measuring, as with a thermal response test.",
    )
    return failed | {
        "vertical_length_m": None,
        "saving_over_vertical_percent": None,
        "advice": (*tips, *(f"With the case's own values: {tip}" for tip in design.advice[:2])),
        "alternatives": tuple(
            each.model_copy(update=failed) if each.count == design.count else each
            for each in design.alternatives
        ),
    }
