"""Descent over the land: L-BFGS on the part of the gradient that the land's edge lets act."""

from collections import deque
from collections.abc import Callable
from typing import Protocol

import numpy as np
from shapely.geometry.base import BaseGeometry

from boreplan.case.frozen import Array

_MEMORY = 8
_FEELER_M = 1e-3


class Domain(Protocol):
    """Where points may be: a `Region`, or the room of heads and toes."""

    @property
    def land(self) -> BaseGeometry: ...

    @property
    def spacing_m(self) -> float: ...

    def project(self, points: Array) -> Array: ...


def descend(
    function: Callable[[Array], tuple[float, Array]],
    points: Array,
    region: Domain,
    evaluations: int,
    tolerance: float,
) -> tuple[Array, float, int]:
    """The best points, their value, and the evaluations used.

    Ends when six steps together have gained no more than `tolerance`.
    """
    longest_m = 0.5 * max(np.sqrt(region.land.area / len(points)), region.spacing_m)
    value, gradient = function(points)
    free = _free_part(gradient, points, region)
    history: deque[tuple[Array, Array, float]] = deque(maxlen=_MEMORY)
    values, used, stride = [value], 1, 1.0
    scale = 0.1 * longest_m / max(np.abs(free(gradient)).max(), 1e-100)
    while used < evaluations and (len(values) <= 6 or values[-7] - value > tolerance):
        move = stride * free(_newton_step(free(gradient), history, scale))
        move /= max(np.abs(move).max() / longest_m, 1)
        if np.abs(move).max() < 1e-7:
            break
        trial = region.project(points - move)
        trial_value, trial_gradient = function(trial)
        used += 1
        if trial_value >= value:
            stride /= 4
            if stride < 0.05 and history:  # what it has learnt no longer fits, as after a corner
                history.clear()
                stride = 1
            continue
        free = _free_part(trial_gradient, trial, region)
        moved, change = trial - points, free(trial_gradient - gradient)
        if (curvature := float(np.vdot(moved, change))) > 0:
            history.append((moved, change, curvature))
            scale = curvature / np.vdot(change, change)
        else:
            scale *= 3 * stride
        points, value, gradient, stride = trial, trial_value, trial_gradient, 1
        values.append(value)
    return points, value, used


def _free_part(gradient: Array, points: Array, region: Domain) -> Callable[[Array], Array]:
    """Takes from a vector what the edge forbids: a point pressed against it slides, or sits in a corner."""
    feelers = points - _FEELER_M * gradient / np.maximum(np.hypot(gradient[:, :1], gradient[:, 1:]), 1e-100)
    reached = region.project(feelers)
    blocked, slid = feelers - reached, reached - points
    normals = blocked / np.maximum(np.hypot(blocked[:, :1], blocked[:, 1:]), 1e-100)
    movable = np.hypot(slid[:, :1], slid[:, 1:]) > 1e-7 * _FEELER_M
    return lambda vector: movable * (vector - normals * (normals * vector).sum(axis=1, keepdims=True))


def _newton_step(gradient: Array, history: deque[tuple[Array, Array, float]], scale: float) -> Array:
    """The two-loop recursion of Nocedal (1980)."""
    step, amounts = gradient.copy(), []
    for moved, change, curvature in reversed(history):
        amounts.append(np.vdot(moved, step) / curvature)
        step -= amounts[-1] * change
    step *= scale
    for moved, change, curvature in history:
        step += (amounts.pop() - np.vdot(change, step) / curvature) * moved
    return step
