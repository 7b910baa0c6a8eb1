"""Answers from outside boreplan: quadrature, brute force and pygfunction."""

from math import erfc, hypot, sqrt

import numpy as np
import pygfunction as gt
from scipy.integrate import quad
from scipy.interpolate import CubicSpline
from scipy.signal import fftconvolve


def point_step(distance_m, depth_m, top_m, bottom_m, seconds, diffusivity):
    """The paper's integral over a line source and its image, as a g-function at one point."""
    reach = sqrt(4 * diffusivity * seconds)

    def source(at):
        real, image = hypot(distance_m, depth_m - at), hypot(distance_m, depth_m + at)
        return erfc(real / reach) / real - erfc(image / reach) / image

    peak = [at for at in depth_m + distance_m * np.array([-30, -3, 0, 3, 30]) if top_m < at < bottom_m]
    return quad(source, top_m, bottom_m, points=peak or None, limit=200, epsabs=1e-11)[0] / 2


def peer_g(positions, length_m, top_m, hours, condition, diffusivity=2 / 2.2e6, radius_m=0.075, **options):
    field = gt.borefield.Borefield(length_m, top_m, radius_m, *np.array(positions, dtype=float).T)
    # At even heat rates, grouping the boreholes loses nothing and is three times as fast.
    method = options.pop("method", "equivalent" if condition == "UHTR" else "similarities")
    return gt.gfunction.gFunction(
        field, diffusivity, time=3600.0 * hours, boundary_condition=condition, method=method, options=options
    ).gFunc


def superposed(load_w, step_at):
    """Hour by hour, from a step response that is given as a function of hours."""
    knots = np.geomspace(1, load_w.size, 60)
    step = CubicSpline(np.log(knots), step_at(knots))(np.log(np.arange(1, load_w.size + 1)))
    return fftconvolve(load_w, np.diff(step, prepend=0))[: load_w.size]
