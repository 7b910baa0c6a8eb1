"""Step responses as Σ aₖ (1 − exp(−t/τₖ)), so that a load can depend on the temperature that it causes.

Each term is one state, the load as seen through a lag of τₖ, which is advanced exactly over any step.
"""

import numpy as np

from boreplan.thermal.lags import KNOTS_H, ramps

TIME_CONSTANTS_H = np.geomspace(0.3, 2 * KNOTS_H[-1], 32)
HOURLY_DECAY = np.exp(-1 / TIME_CONSTANTS_H)

_FITTED_H = np.geomspace(1, KNOTS_H[-1], 400)
# [ramp, term], by least squares. The fit is linear, so it serves for every sum of ramps.
RAMPS_TO_AMPLITUDES = np.linalg.lstsq(
    -np.expm1(-_FITTED_H[:, None] / TIME_CONSTANTS_H), ramps(_FITTED_H, slice(None)).T, rcond=1e-9
)[0].T
