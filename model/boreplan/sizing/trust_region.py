"""Solving a program whose grey box is a simulation with kinks.

Each round fits a quadratic response surface to simulations around the best point, lets the solver find its
optimum nearby, and simulates that. Only simulated points are ever kept (compare Eason and Biegler, 2016).
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from boreplan.case.frozen import Array
from boreplan.errors import SolverError
from boreplan.result import SolverChoice
from boreplan.sizing.grey_box import GreyBox
from boreplan.sizing.program import EXCESS, LENGTH, Program, snapped, with_values
from boreplan.sizing.solvers import Answer, run

Simulation = Callable[[Array], Array]  # from the box's inputs to its outputs

FINEST = 2e-3  # radius, as a share of the length or of another input's range
_ROUNDS = 60
_OBJECTIVE = 1e3  # its size for the solvers
_PENALTIES = (
    30,
    1e4,
)  # for each unit that a row is broken, in objectives; the second only if the first fails
_SLACK = 1e-6


@dataclass(frozen=True)
class Quadratic:
    centre: Array
    values: Array
    slopes: Array
    curvatures: Array

    def __call__(self, x: Array) -> tuple[Array, Array, Array]:
        bend = self.curvatures @ (step := x - self.centre)
        return self.values + (self.slopes + bend / 2) @ step, self.slopes + bend, self.curvatures


def fitted(
    simulate: Simulation, x: Array, radii: Array, lower: Array, upper: Array
) -> tuple[Quadratic, list[Array]]:
    """Through two points along each input and one across each pair, all within bounds; and those points."""
    values, unit = simulate(x), np.eye(x.size)
    slopes, curvatures = np.zeros((values.size, x.size)), np.zeros((values.size, x.size, x.size))
    points, far = [], {}
    for i in np.flatnonzero(upper > lower):
        down, up = min(radii[i], x[i] - lower[i]), min(radii[i], upper[i] - x[i])
        far[i] = b = up if up >= down else -down
        a = -np.sign(b) * min(down, up) if min(down, up) > abs(b) / 5 else b / 2
        points += [x + a * unit[i], x + b * unit[i]]
        near_slope, far_slope = (simulate(points[-2]) - values) / a, (simulate(points[-1]) - values) / b
        curvatures[:, i, i] = 2 * (far_slope - near_slope) / (b - a)
        slopes[:, i] = far_slope - curvatures[:, i, i] * b / 2
    along_axes = Quadratic(x, values, slopes, curvatures.copy())
    for i, j in combinations(far, 2):
        points.append(x + far[i] * unit[i] + far[j] * unit[j])
        curvatures[:, i, j] = curvatures[:, j, i] = (simulate(points[-1]) - along_axes(points[-1])[0]) / (
            far[i] * far[j]
        )
    return Quadratic(x, values, slopes, curvatures), points


def search(
    program: Program,
    simulate: Simulation,
    starts: list[Array],
    radii: tuple[float, float],
    choice: SolverChoice,
) -> Answer:
    """From the best of some inputs, with a first and a last radius.

    The answer's excess is by how much the worst row is still broken.
    """
    ((_, columns),) = program.boxes
    z = np.array([each.value or 0.0 for each in program.variables], dtype=float).clip(
        program.lower, program.upper
    )
    points = [with_values(z, columns, x) for x in starts]
    size = max(abs(float(program.cost @ np.append(points[0], simulate(starts[0])))), 1e-9)
    elastic = _elastic(replace(program, cost=program.cost * _OBJECTIVE / size))
    # A user's own variables have no useful values yet, so their rows cannot rank the starts.
    ours = ~np.delete(elastic.matrix[:, : z.size], [*columns, EXCESS], axis=1).any(axis=1)
    ranking = replace(elastic, matrix=elastic.matrix[ours], row_upper=elastic.row_upper[ours])
    for penalty in _PENALTIES:
        elastic.cost[EXCESS] = penalty * _OBJECTIVE
        start = min((_judged(ranking, simulate, each) for each in points), key=lambda each: each[0])[1]
        answer = _descend(elastic, simulate, start, radii, choice)
        if not answer.x[EXCESS]:
            break
        points.append(answer.x)
    judged = [_judged(elastic, simulate, each) for each in points]
    if answer.x[EXCESS] and (feasible := [each for each in judged if not each[1][EXCESS]]):
        best = min(feasible, key=lambda each: each[0])[1]
        return replace(answer, x=_nearest_feasible(elastic, simulate, answer.x, best))
    return answer


def _descend(
    program: Program, simulate: Simulation, start: Array, radii: tuple[float, float], choice: SolverChoice
) -> Answer:
    ((_, columns),) = program.boxes
    lower, upper = program.lower[columns], program.upper[columns]
    merit, z = _judged(program, simulate, start)
    answers: list[Answer] = []
    radius, finest = radii
    for _ in range(_ROUNDS):
        x = z[columns]
        scales = np.where(np.array(columns) == LENGTH, x, np.maximum(upper - lower, 1e-9))
        surface, points = fitted(simulate, x, radius * scales, lower, upper)
        nearby = replace(
            program,
            lower=with_values(program.lower, columns, np.maximum(x - radius * scales, lower)),
            upper=with_values(program.upper, columns, np.minimum(x + radius * scales, upper)),
            row_upper=program.row_upper - 2 * _SLACK * (program.row_lower == -np.inf),
            row_lower=np.full(len(program.matrix), -np.inf),
        )
        solved = []
        for _ in range(2):  # where the surface was too hopeful at its optimum, once more with that made good
            answers.append(answer := _solved(nearby, surface, z, choice))
            if answer.failure:
                break
            solved.append(_judged(program, simulate, snapped(answer.x, program, columns)))
            if (there := solved[-1][1])[EXCESS] <= answer.x[EXCESS]:
                break
            surface = replace(
                surface, values=surface.values + simulate(there[columns]) - surface(there[columns])[0]
            )
        others = [_judged(program, simulate, with_values(z, columns, each)) for each in points]
        merit, z = min([*solved, (merit, z), *others], key=lambda each: each[0])
        moved = np.abs((z[columns] - x) / scales).max()
        if moved > 0.9 * radius:
            radius = min(1.6 * radius, 0.3)
        elif radius < finest / 50 or (radius <= finest and any(z is each for _, each in solved)):
            break
        else:
            radius *= 0.4
    if not (good := [each for each in answers if not each.failure]):
        raise SolverError(f"{answers[-1].solver.upper()} failed: {answers[-1].failure}")
    return replace(good[-1], x=z, iterations=sum(each.iterations for each in answers))


def _solved(program: Program, surface: Quadratic, z: Array, choice: SolverChoice) -> Answer:
    """In steps from `z`, with the region, the objective's fall and each row's change of about unit size.

    SLSQP does not scale a problem itself, and stops short in metres, kW and money.
    """
    ((box, columns),) = program.boxes
    widths = with_values(np.ones(z.size), columns, np.maximum(program.upper - program.lower, 1e-9)[columns])
    values, slopes, _ = surface(z[columns])

    def in_steps(steps: Array) -> tuple[Array, Array, Array]:
        there, slope, curvature = surface(z[columns] + widths[columns] * steps)
        return there - values, slope * widths[columns], curvature * np.outer(widths[columns], widths[columns])

    def change(linear: Array) -> Array:
        return np.abs((linear[..., columns] + linear[..., z.size :] @ slopes) * widths[columns]).sum(axis=-1)

    fall, rows = max(change(program.cost), 1e-6), program.matrix @ np.append(z, values)
    sizes = np.maximum(change(program.matrix), 1e-6)
    # Broken rows are mended first; otherwise the excess counts in what its penalty is worth.
    fall = max(fall, program.cost[EXCESS] * min(z[EXCESS], sizes.max()) / 100)
    widths[EXCESS] = 10 * fall / program.cost[EXCESS]
    scales, sizes = np.append(widths, np.ones(values.size)), np.maximum(sizes, widths[EXCESS])
    scaled = replace(
        program,
        boxes=[(GreyBox(box.input_names(), box.output_names(), in_steps), columns)],
        lower=(program.lower - z) / widths,
        upper=(program.upper - z) / widths,
        cost=program.cost * scales / fall,
        matrix=program.matrix * scales / sizes[:, None],
        row_upper=(program.row_upper - rows) / sizes,
    )
    answer = run(scaled, 0 * z, choice)
    return replace(answer, x=(z + widths * answer.x).clip(program.lower, program.upper))


def _nearest_feasible(program: Program, simulate: Simulation, broken: Array, feasible: Array) -> Array:
    """By bisection. A row that levels off as it is met, like a share near 1, is too weak for any penalty."""
    for _ in range(14):
        middle = _judged(program, simulate, (broken + feasible) / 2)[1]
        broken, feasible = (middle, feasible) if middle[EXCESS] else (broken, middle)
    return feasible


def _judged(program: Program, simulate: Simulation, z: Array) -> tuple[float, Array]:
    """The objective with its penalty, and the point with its true excess."""
    whole = np.append(with_values(z, EXCESS, 0), simulate(z[program.boxes[0][1]]))
    broken = (program.matrix @ whole - program.row_upper).max(initial=0)
    whole[EXCESS] = broken if broken > _SLACK / 10 else 0
    return float(program.cost @ whole), whole[: z.size]


def _elastic(program: Program) -> Program:
    """Every side of a row as a ceiling of about unit size, which the excess may lift.

    `row_lower` only marks the sides of equations, which have no room for a slack.
    """
    matrix, bounds = (
        np.vstack([program.matrix, -program.matrix]),
        np.append(program.row_upper, -program.row_lower),
    )
    sides, equal = np.isfinite(bounds), np.tile(program.row_lower == program.row_upper, 2)
    sizes = np.maximum(np.abs(bounds[sides]), 1)
    matrix, bounds = matrix[sides] / sizes[:, None], bounds[sides] / sizes + _SLACK * equal[sides]
    matrix[:, EXCESS] = -1
    upper = with_values(program.upper, EXCESS, np.inf)
    return replace(
        program, matrix=matrix, row_lower=np.where(equal[sides], 0, -np.inf), row_upper=bounds, upper=upper
    )
