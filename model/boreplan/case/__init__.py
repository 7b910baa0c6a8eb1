"""Plain values in;
a frozen, validated `Case` in SI out. The ranges refuse slips of unit, such as mm for m."""

from typing import Literal, Protocol, Self

from pydantic import Field as key
from pydantic import model_validator

from boreplan.case.account import Account
from boreplan.case.borehole import Borehole, Fluid
from boreplan.case.frozen import Frozen, Integer, Point
from boreplan.case.ground import Ground, Layer
from boreplan.case.limits import Limits, PointLimit
from boreplan.case.load import USES, Load, MonthlyLoad
from boreplan.case.plant import Backup, Economics, HeatPump, Pump, Regeneration
from boreplan.case.site import Field, Neighbour, Site
from boreplan.case.uncertainty import Uncertainty
from boreplan.case.unlike import at_positions, check_lists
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


class _Layout(Protocol):
    @property
    def positions(self) -> tuple[Point, ...]: ...

    @property
    def tilts_deg(self) -> tuple[float, ...]: ...

    @property
    def azimuths_deg(self) -> tuple[float, ...]: ...


class Case(Frozen):
    """One design problem. Sections may be given as their classes or as dicts."""

    _rules_stand_alone = True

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
    heat_pump: HeatPump | None = None
    backup: Backup | None = None
    regeneration: Regeneration | None = None
    pump: Pump | None = None
    economics: Economics | None = None
    uncertainty: Uncertainty | None = None
    account: Account = ()  # of the files that are neither a load's nor the site's

    @property
    def has_plant(self) -> bool:
        return any(
            (self.heat_pump, self.backup, self.regeneration, self.pump, self.economics, self.fluid.spread_k)
        )

    def with_layout(self, layout: _Layout) -> Self:
        """This case with the positions and tilts of one of its results as given."""
        if not hasattr(layout, "azimuths_deg"):
            raise InputError("layout", f"expected a Design or a Layout, got {type(layout).__name__}")
        angles = {"tilts_deg": layout.tilts_deg, "azimuths_deg": layout.azimuths_deg}
        return self.replace(at_positions(self.field, self.borehole, layout.positions, **angles))

    @model_validator(mode="after")
    def _sections_agree(self) -> Self:
        check_lists(self.field, self.borehole, self.neighbours)
        return self

    @model_validator(mode="after")
    def _has_its_site(self) -> Self:
        if self.site is None and self.field.positions is None:
            raise InputError("site", "is required unless field.positions is given")
        if self.site is None and self.limits.max_boundary_change_k is not None:
            raise InputError("limits.max_boundary_change_k", "needs a site, whose boundary it applies to")
        return self

    @model_validator(mode="after")
    def _fluid_suits_pipes(self) -> Self:
        if self.borehole.has_geometry and self.fluid.name is None:
            for name in ("density_kg_m3", "viscosity_pa_s", "conductivity_w_mk"):
                if getattr(self.fluid, name) is None:
                    raise InputError(f"fluid.{name}", "is required with pipe geometry; or give fluid.name")
        return self

    @model_validator(mode="after")
    def _rows_in_metres(self) -> Self:
        if self.field.rows and self.site and (self.site.crs or self.site.unit != "m"):
            raise InputError(
                "field.rows",
                "are laid out in plain metres, but the site has a crs or another unit; give count with "
                'placement = "grid", or positions',
            )
        return self

    @model_validator(mode="after")
    def _limited_where_pressed(self) -> Self:
        for name, limit_c, sign in zip(("min_c", "max_c"), self.limits.given_c, (1, -1), strict=True):
            if limit_c is None:
                loads = {"the load": self.load} | {
                    f"neighbours[{i}].load": each.load for i, each in enumerate(self.neighbours)
                }
                causes = [cause for cause, load in loads.items() if load.moves(sign)]
                for cause in causes + ["the regeneration"] * (sign < 0 and self.regeneration is not None):
                    does = "takes heat from" if sign > 0 else "puts heat into"
                    raise InputError(f"limits.{name}", f"is required, since {cause} {does} the ground")
        if self.limits.given_c == (None, None):
            raise InputError("limits.min_c", "is required, unless max_c is given")
        return self

    @model_validator(mode="after")
    def _every_use_has_a_cop(self) -> Self:
        loads = {"load": self.load} | {
            f"neighbours[{i}].load": each.load for i, each in enumerate(self.neighbours)
        }
        for name, load in loads.items():
            for use in USES:
                has_cop = getattr(load, f"{use}_cop") or (
                    name == "load" and getattr(self.heat_pump, use, None)
                )
                if load.side == "building" and load.has(use) and not has_cop:
                    table = f", unless heat_pump.{use} has a table" * (name == "load")
                    raise InputError(
                        f"{name}.{use}_cop",
                        f"is required for a building's {use.replace('_', ' ')} load{table}",
                    )
        return self

    @model_validator(mode="after")
    def _one_thing_to_size(self) -> Self:
        if self.uncertainty and self.uncertainty.probability_percent:
            for section, choice, value in (
                ("heat_pump", "choose_size", "size_kw"),
                ("regeneration", "choose_share", "share_percent"),
            ):
                if getattr(getattr(self, section), choice, False):
                    raise InputError(
                        "uncertainty.probability_percent",
                        f"sizes the field alone, so it cannot go with {section}.{choice}. Design once "
                        f"without it, and give what was chosen as {section}.{value}",
                    )
        return self

    @model_validator(mode="after")
    def _plant_fits(self) -> Self:
        heat_pump, regeneration = self.heat_pump, self.regeneration
        for name in ("heat_pump", "backup", *(() if regeneration or self.pump else ("economics",))):
            if getattr(self, name) and self.load.side != "building":
                why = (
                    "a ground load leaves no plant to choose"
                    if name == "economics"
                    else "this load is the ground's"
                )
                raise InputError(
                    name, f'needs the building\'s load, but {why}; set load.side = "building" if it is that'
                )
        if self.pump and not self.borehole.has_geometry:
            raise InputError("pump", "needs the pipes' geometry in [borehole], for their pressure drop")
        if self.economics and self.field.price_per_m is None:
            raise InputError(
                "field.price_per_m", "is required with [economics], or drilling would cost nothing"
            )
        if heat_pump and heat_pump.choose_size:
            if not (
                self.economics and heat_pump.price_per_kw is not None and self.backup and self.backup.heating
            ):
                raise InputError(
                    "heat_pump.choose_size", "needs [economics], heat_pump.price_per_kw and [backup.heating]"
                )
            if heat_pump.cooling and heat_pump.cooling[0].capacity_kw is not None and not self.backup.cooling:
                raise InputError(
                    "heat_pump.choose_size", "scales the cooling capacity too, so it needs [backup.cooling]"
                )
        if regeneration and regeneration.choose_share:
            has_price = regeneration.price_per_kw is not None or regeneration.price_per_kwh is not None
            if not (self.economics and has_price):
                raise InputError(
                    "regeneration.choose_share", "needs [economics] and a price of the regeneration"
                )
        return self
