"""A single U-tube for tools that take no resistance, or no other arrangement of pipes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import pi

import numpy as np

from boreplan.case.frozen import Array
from boreplan.writers.outcome import Outcome

# Where the case leaves it out: a cement and bentonite grout.
GROUT_HEAT_CAPACITY_J_M3K = 3.8e6

# Convection in a stand-in's narrow bore: Re = 30,000 at 3 mPa·s, and about this resistance with any brine.
_BORE_M_PER_KG_S = 4 / (pi * 0.003 * 30_000)
_STAND_IN_FILM_MK_W = 0.002


@dataclass(frozen=True)
class UTube:
    outer_diameter_m: float
    inner_diameter_m: float
    spacing_m: float  # centre to centre
    pipe_conductivity_w_mk: float
    grout_conductivity_w_mk: float
    film_mk_w: float = 0  # from the fluid to the pipe's inner wall

    @property
    def wall_m(self) -> float:
        return (self.outer_diameter_m - self.inner_diameter_m) / 2


# How a tool gets the effective resistance from the local one and the one between the legs.
Effective = Callable[[Array, Array], Array]


def as_built(outcome: Outcome) -> UTube | None:
    """One U of the case's own pipes, if it describes any."""
    borehole = outcome.case.borehole
    if borehole.pipe_spacing_m is None:
        return None
    names = "pipe_outer_diameter_m pipe_inner_diameter_m pipe_spacing_m pipe_conductivity_w_mk"
    return UTube(*(getattr(borehole, name) for name in [*names.split(), "grout_conductivity_w_mk"]))


def stand_in(outcome: Outcome, effective: Effective) -> UTube:
    """A tube with the result's effective resistance, so narrow that the fluid hardly changes that."""
    diameter_m = outcome.mean_diameter_m
    inner_m = min(_BORE_M_PER_KG_S * outcome.result.borehole.flow_kg_s, diameter_m / 5)
    tube = UTube(1.25 * inner_m, inner_m, 0.6 * diameter_m, 50, 1, _STAND_IN_FILM_MK_W)
    return with_fitted_grout(outcome, tube, effective)


def with_fitted_grout(outcome: Outcome, tube: UTube, effective: Effective) -> UTube:
    """The poorest grout that gets down to the result's effective resistance, or else comes nearest."""
    grouts = np.geomspace(0.01, 1000, 20_000)
    reached = effective(*resistances(outcome, tube, grouts))
    best = np.maximum(reached, outcome.result.borehole.effective_resistance_mk_w).argmin()
    return replace(tube, grout_conductivity_w_mk=float(f"{grouts[best]:.4g}"))


def resistances(outcome: Outcome, tube: UTube, grout_w_mk: Array | None = None) -> tuple[Array, Array]:
    """Fluid to wall, and leg to leg: first-order multipoles (Javed and Spitler 2017, eqs. 13 and 26)."""
    grout = np.asarray(tube.grout_conductivity_w_mk if grout_w_mk is None else grout_w_mk)
    ground = outcome.result.ground.conductivity_w_mk
    wall = np.log(tube.outer_diameter_m / tube.inner_diameter_m) / (2 * pi * tube.pipe_conductivity_w_mk)
    beta = 2 * pi * grout * (wall + tube.film_mk_w)
    sigma, b = (grout - ground) / (grout + ground), (1 - beta) / (1 + beta)
    # Squares of the legs' spacing over the borehole's diameter, and of their radius over their spacing.
    s = (tube.spacing_m / outcome.mean_diameter_m) ** 2
    p = (tube.outer_diameter_m / (2 * tube.spacing_m)) ** 2
    rest = 1 - s**2

    local = beta - np.log(4 * s * p**0.5) - sigma * np.log(rest)
    local -= b * p * (1 - 4 * sigma * s**2 / rest) ** 2 / (1 + b * p * (1 + 16 * sigma * s**2 / rest**2))
    across = beta - np.log(p**0.5) + sigma * np.log((1 + s) / (1 - s))
    across -= (
        b * p * (1 + 4 * sigma * s / rest) ** 2 / (1 - b * p * (1 - 8 * sigma * s * (1 + s**2) / rest**2))
    )
    return local / (4 * pi * grout), across / (pi * grout)
