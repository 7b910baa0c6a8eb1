"""Requests of every kind, and a comparison of their answers, for tests and the benchmark."""

from operator import methodcaller

import numpy as np

from boreplan import BoreplanError
from boreplan.case.frozen import Frozen
from samples import grid, rectangle, site_case, small_case


def mixed_requests(variant=0):
    """Each takes the library or a client. Variants differ, so that swapped answers would show."""
    own = {"ground.temperature_c": 11 + variant / 10}
    placed = site_case(rectangle(30 + variant, 20), 6, own)
    rich = placed.replace(
        {
            "simulation.boundary_condition": "uniform_wall_temperature",
            "limits.points": [{"position": (-3, 0), "max_change_k": 5}],
            "field.price_per_m": 70,
            "fluid": {"name": "propylene_glycol", "concentration_percent": 25, "flow_per_borehole_kg_s": 0.4},
        }
    )
    crossed = site_case([(0, 0), (20 + variant, 20), (20, 0), (0, 20)], 3)
    return [
        methodcaller("check", placed),
        methodcaller("place", placed),
        methodcaller("design", small_case(own)),
        methodcaller("design", rich),
        methodcaller("design", small_case(own | {"field.max_length_m": 35}), solver="slsqp"),
        methodcaller("design", crossed),
        methodcaller("simulate", small_case(own), 90),
        methodcaller("simulate", placed, 120, positions=grid(2, 3) + 1),
        methodcaller("ground_change", small_case(), 90 + variant, grid(4, 4) - 3),
        methodcaller("ground_change", placed, 90, [(1, 2)], depth_m=20, hour=500, positions=grid(3, 2) + 4),
    ]


def outcome(request, engine):
    try:
        return request(engine)
    except BoreplanError as error:
        return error


def assert_same(answer, truth):
    """Equal but for the last digits, which follow the number of threads in a sum."""
    assert type(answer) is type(truth), (answer, truth)
    if isinstance(truth, Frozen):
        for name, value in truth:
            assert_same(getattr(answer, name), value)
    elif isinstance(truth, tuple):
        for pair in zip(answer, truth, strict=True):
            assert_same(*pair)
    elif isinstance(truth, float | np.ndarray):
        assert np.shape(answer) == np.shape(truth)
        assert np.allclose(answer, truth, rtol=1e-9, atol=1e-9), (answer, truth)
    elif isinstance(truth, Exception):
        assert answer.args == truth.args
    else:
        assert answer == truth
