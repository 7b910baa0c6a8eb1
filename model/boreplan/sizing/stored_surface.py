"""The fluid's response surface with the borehole's heat capacity, from the steady one."""

from itertools import pairwise

import numpy as np

from boreplan.case.frozen import Array
from boreplan.sizing.chebyshev import Surface, fit, through
from boreplan.thermal.borefield import Borefield
from boreplan.thermal.storage import fade_m, stored


def with_stored(steady: Surface, field: Borefield) -> Surface:
    """It has edges where the steady model takes over, so that no series runs across that step."""
    (short_m, long_m), magnitudes = steady.edges_m[[0, -1]], field.history.magnitudes()
    last_m, gone_m = fade_m(field)
    if gone_m <= short_m:
        return steady
    last_m = min(last_m, long_m)
    added = fit(
        lambda length_m: stored(field, field.soil(length_m), length_m)[None],
        np.append(steady.edges_m[steady.edges_m < last_m - 1e-6], last_m)
        if last_m > short_m + 1e-6
        else last_m * np.array([0.999, 1]),
        lambda term: (np.abs(term) * magnitudes).sum(),
    )

    def values(lengths_m: Array) -> Array:
        shares = np.interp(lengths_m, fade_m(field), [1, 0])
        return steady.over(lengths_m) + shares[:, None, None, None] * added.over(lengths_m.clip(max=last_m))

    edges_m = np.unique(np.concatenate([steady.edges_m, added.edges_m, [gone_m]]).clip(short_m, long_m))
    edges_m = np.append(edges_m[:-1][np.diff(edges_m) > 1e-6], long_m)
    degree = max(len(series) for series in steady.series + added.series) - 1
    return Surface(edges_m, tuple(through(values, *ends_m, degree) for ends_m in pairwise(edges_m)))
