"""Plain values in;
a frozen, validated `Case` in SI out. The ranges refuse slips of unit, such as mm for m."""

from typing import Literal, Self

from pydantic import Field as key
from pydantic import model_validator

from boreplan.case.account import Account
from boreplan.case.borehole import Borehole, Fluid
from boreplan.case.frozen import Frozen, Integer
from boreplan.case.ground import Ground, Layer
from boreplan.case.limits import Limits, PointLimit
from boreplan.case.load import Load, MonthlyLoad
from boreplan.case.site import Field, Neighbour, Site
from boreplan.errors import InputError

__all__ = [
    "Borehole",
    "Case",
    "Field",
    "Fluid",
    "Ground",
    "Layer",
    "Limits",
    "Load",
    "MonthlyLoad",
    "Neighbour",
    "PointLimit",
    "Simulation",
    "Site",
]

MAX_YEARS = 100


class Simulation(Frozen):
    """The horizon, and how the boreholes share the load."""

    years: Integer = key(default=20, ge=1, le=MAX_YEARS, description="Horizon; a shorter load repeats.")
    start_month: Integer | None = key(
        default=None, ge=1, le=12, description="Month in which operation starts; the load's first by default."
    )
    boundary_condition: Literal["uniform_heat_rate", "uniform_wall_temperature"] = key(
        default="uniform_heat_rate", description="What all boreholes have in common."
    )


class Case(Frozen):
    """One design problem. Sections may be given as their classes or as dicts."""

    format_version: Literal[1] = key(default=1, description="Version of the case format.")
    site: Site | None = None
    field: Field
    ground: Ground
    borehole: Borehole
    fluid: Fluid
    load: Load
    limits: Limits
    simulation: Simulation = key(default_factory=Simulation)
    neighbours: tuple[Neighbour, ...] = key(default=(), description="Other fields nearby.")
    account: Account = ()  # of the files that are neither a load's nor the site's

    @model_validator(mode="after")
    def _sections_agree(self) -> Self:
        if self.site is None and self.field.positions is None:
            raise InputError("site", "is required unless field.positions is given")
        if self.site is None and self.limits.max_boundary_change_k is not None:
            raise InputError("limits.max_boundary_change_k", "needs a site, whose boundary it applies to")
        if self.borehole.has_geometry and self.fluid.name is None:
            for name in ("density_kg_m3", "viscosity_pa_s", "conductivity_w_mk"):
                if getattr(self.fluid, name) is None:
                    raise InputError(f"fluid.{name}", "is required with pipe geometry; or give fluid.name")
        return self
