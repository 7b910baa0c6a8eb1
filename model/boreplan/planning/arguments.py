"""Checks of the plain arguments that public functions take beside a case."""

from numbers import Real
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from boreplan.case import Case
from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.result import SolverChoice


def case(value: object) -> Case:
    if not isinstance(value, Case):
        raise InputError("case", f"expected a Case, got {type(value).__name__}; files go through load_case")
    return value


def solver(value: str) -> None:
    if value not in get_args(SolverChoice):
        raise InputError("solver", f"should be one of {', '.join(get_args(SolverChoice))}, got {value!r}")


def number(name: str, value: object, least: float, most: float) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not least <= float(value) <= most:
        raise InputError(name, f"should be a number from {least:g} to {most:g}, got {value!r}")
    return float(value)


def whole(name: str, value: object, least: int, most: int) -> int:
    checked = number(name, value, least, most)
    if not checked.is_integer():
        raise InputError(name, f"should be a whole number, got {value!r}")
    return int(checked)


def points(name: str, value: ArrayLike) -> Array:
    try:
        array = np.atleast_2d(np.asarray(value, dtype=float))
    except (TypeError, ValueError):
        array = np.empty(0)
    if array.ndim != 2 or array.shape[1] != 2 or not array.size:
        raise InputError(name, "should be a list of one or more [x, y]")
    if (bad := np.flatnonzero(~(np.abs(array) < 1e12).all(axis=1))).size:
        raise InputError(
            f"{name}[{bad[0]}]", f"should be two finite coordinates, got {array[bad[0]].tolist()}"
        )
    return array
