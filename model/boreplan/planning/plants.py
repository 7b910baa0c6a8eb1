"""Layouts for a case with a plant: placed for the load that the field serves, judged with the plant."""

import dataclasses
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.unlike import chooses_tilts
from boreplan.placement.region import Region
from boreplan.planning.inputs import Inputs
from boreplan.planning.layouts import Candidate, Placement, Verdict, lay_out
from boreplan.planning.placing import placement_of
from boreplan.plant import kernel
from boreplan.plant.equipment import Plant, plant
from boreplan.sizing.limits import FieldLimits, worst
from boreplan.sizing.plant_problem import PlantProblem
from boreplan.thermal.borefield import Borefield

if TYPE_CHECKING:
    from pyomo.core import ConcreteModel

    from boreplan.sizing.plant_model import PlantSolution


_SPARE = 1.02


@dataclass(frozen=True)
class PlantCandidate:
    """A layout. Its plant is optimised when first asked for."""

    problem: PlantProblem
    answers: dict[int, Array] = dataclasses.field(default_factory=dict)  # of other layouts, by count

    @property
    def limits(self) -> FieldLimits:
        return self.problem.limits

    def model(self) -> "ConcreteModel":
        from boreplan.sizing.plant_model import build_plant_model  # Pyomo is slow to import

        return build_plant_model(self.problem)

    @cached_property
    def best(self) -> "PlantSolution":
        from boreplan.sizing.plant_model import solve_plant

        count = self.limits.field.count
        nearest = min(self.answers, key=lambda other: abs(np.log(other / count)), default=count)
        solution = solve_plant(self.model(), self.problem, "auto", self.answers.get(nearest))
        self.answers[count] = solution.x
        return solution

    def for_one_length(self) -> "PlantCandidate":
        """With nothing fitted over other lengths."""
        limits = replace(self.limits, field=self.limits.field.over(0, 0))
        return replace(self, problem=replace(self.problem, limits=limits))

    def at_length(self, length_m: float) -> Array:
        """The inputs at this length, with the best of whatever else is to be chosen."""
        if len(self.problem.bounds) == 1:
            return np.array([length_m])
        return PlantCandidate(PlantProblem(self.problem.plant, self.limits, length_m, length_m)).best.x

    def as_served(self, length_m: float) -> Borefield:
        """The field without its plant, under the load that it serves at this length."""
        field, operation = self.limits.field, self.problem.operation(self.at_length(length_m), True)
        return replace(field, system=field.system.under(operation.hourly[kernel.NET]))

    @cached_property
    def verdict(self) -> Verdict:
        x, problem = self.best.x, self.problem
        readings = problem.readings(problem.operation(x, bool(self.limits.numbers)))
        cost = float(problem(x)[-1]) if problem.plant.economics else None
        return Verdict(float(x[0]), self.best.broken, readings, cost, False)

    @property
    def merit(self) -> tuple[float, float, float]:
        verdict = self.verdict
        return verdict.excess_k, verdict.life_cycle_cost or verdict.length_m, worst(verdict.readings).excess_k


@dataclass(frozen=True)
class Plants:
    inputs: Inputs
    plant: Plant
    answers: dict[int, Array] = dataclasses.field(default_factory=dict)

    @classmethod
    def of(cls, inputs: Inputs) -> "Plants":
        return cls(inputs, plant(inputs.case))

    def candidate(self, layout: "Candidate | PlantCandidate") -> PlantCandidate:
        """A layout, under the case's own load."""
        assert isinstance(layout, Candidate)
        field = replace(layout.limits.field, system=self.inputs.system)
        searched = replace(layout.limits, field=field.over(layout.short_m, layout.long_m))
        return PlantCandidate(PlantProblem(self.plant, searched, layout.short_m, layout.long_m), self.answers)

    def lay_out(self, region: Region, count: int, effort: float) -> Placement | None:
        inputs, field = self.inputs, self.inputs.case.field
        even = lay_out(
            field.model_copy(update={"placement": "lloyd"}), region, inputs.beside_given, count, effort
        )
        if even is None:
            return None
        start = self.candidate(even.layout)
        if field.placement == "lloyd" or count == len(region.fixed):
            return Placement(start)
        # The last whole cycle of what the field serves stands for all, since a load that repeats is cheap.
        net_w, cycle_h = (
            start.problem.operation(start.best.x, True).hourly[kernel.NET],
            len(self.plant.demand_w),
        )
        last_w = net_w[max(net_w.size // cycle_h - 1, 0) * cycle_h :][:cycle_h].copy()
        served = replace(inputs, system=inputs.system.under(last_w))
        spare = 1.0
        if chooses_tilts(field):  # the plant may want longer boreholes than that cycle needs
            needed_m = served.beside_given(start.limits.field.positions[len(region.fixed) :]).scan.length_m
            spare = _SPARE * max(start.verdict.length_m / needed_m, 1)
        if (moved := placement_of(served, region, count, effort, spare)) is None:
            return None
        found = self.candidate(moved.vertical or moved.layout)
        if field.placement == "grid":
            return Placement(found)
        vertical = min(start, found, key=lambda each: each.merit)
        if moved.vertical and (tilted := self.candidate(moved.layout)).merit < vertical.merit:
            return Placement(tilted, start, vertical=vertical)
        return Placement(vertical, start)
