"""The multipole solution of one cross-section for any film and any ground, from a table.

Each sample has a ground and a fluid of its own, and solving each anew would take most of their time.
"""

from collections.abc import Callable
from functools import lru_cache
from math import pi

import numpy as np
from numpy.polynomial import chebyshev

from boreplan.case.frozen import Array

_NODES = chebyshev.chebpts1(6)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _NODES.size - 1))

Solve = Callable[..., Array]  # (*section, grout_w_mk, soil_w_mk, pipe_mk_w): each leg's answer to the first


def tabulated(solve: Solve, section: tuple, grout_w_mk: float, soil_w_mk: float, pipe_mk_w: float) -> Array:
    """Less the pipe's own resistance, it is smooth in the two contrasts to the grout, each from −1 to 1."""
    ratios = np.array([soil_w_mk / grout_w_mk, 2 * pi * grout_w_mk * pipe_mk_w])
    by_soil, by_pipe = np.cos(np.outer(np.arccos((1 - ratios) / (1 + ratios)), np.arange(_NODES.size)))
    resistances = _series(solve, section, grout_w_mk) @ by_pipe @ by_soil
    resistances[0] += pipe_mk_w
    return resistances


@lru_cache(maxsize=8)
def _series(solve: Solve, section: tuple, grout_w_mk: float) -> Array:
    """[leg, degree in the ground's contrast, degree in the pipe's]"""
    ratios = (1 - _NODES) / (1 + _NODES)
    pipes_mk_w = ratios / (2 * pi * grout_w_mk)
    values = np.array(
        [[solve(*section, grout_w_mk, ratio * grout_w_mk, each) for each in pipes_mk_w] for ratio in ratios]
    )
    values[:, :, 0] -= pipes_mk_w
    return _TO_SERIES @ values.transpose(2, 0, 1) @ _TO_SERIES.T
