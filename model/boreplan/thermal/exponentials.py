"""Step responses as Σ aₖ (1 − exp(−t/τₖ)), so that a load can depend on the temperature that it causes.

Each term is one state, the load as seen through a lag of τₖ, which is advanced exactly over any step.
"""

import numpy as np

from boreplan.case.frozen import Array
from boreplan.thermal.lags import KNOTS_H, ramps

TIME_CONSTANTS_H = np.geomspace(0.3, 2 * KNOTS_H[-1], 32)
HOURLY_DECAY = np.exp(-1 / TIME_CONSTANTS_H)

_FITTED_H = np.geomspace(1, KNOTS_H[-1], 400)
# [ramp, term], by least squares. The fit is linear, so it serves for every sum of ramps.
RAMPS_TO_AMPLITUDES = np.linalg.lstsq(
    -np.expm1(-_FITTED_H[:, None] / TIME_CONSTANTS_H), ramps(_FITTED_H, slice(None)).T, rcond=1e-9
)[0].T

# Steps of a second need the same ladder of time constants, carried on down to a few seconds.
_RUNG = TIME_CONSTANTS_H[1] / TIME_CONSTANTS_H[0]
FINE_TIME_CONSTANTS_H = np.append(TIME_CONSTANTS_H[0] * _RUNG ** np.arange(-12, 0), TIME_CONSTANTS_H)
FINE_TIMES_H = np.geomspace(1e-4, KNOTS_H[-1], 600)


def fine_amplitudes(steps: Array, fading: bool = False) -> Array:
    """[..., term] of responses [..., time] at `FINE_TIMES_H`; if `fading`, as Σ aₖ exp(−t/τₖ)."""
    terms = np.exp(-FINE_TIMES_H[:, None] / FINE_TIME_CONSTANTS_H)
    return np.linalg.lstsq(terms if fading else 1 - terms, steps.T, rcond=1e-9)[0].T
