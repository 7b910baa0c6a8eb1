"""What is in a borehole: pipes, grout and fluid."""

from collections.abc import Mapping
from itertools import pairwise
from math import sqrt
from typing import Annotated, Any, Literal, Self

from pydantic import Field as key
from pydantic import model_validator

from boreplan.case.frozen import Frozen, Number
from boreplan.case.ground import HeatCapacity, Temperature
from boreplan.case.presets import Grout, Pipe, expand, left_to_presets
from boreplan.errors import InputError

Size = Annotated[Number, key(ge=0.002, le=2)]
Conductivity = Annotated[Number, key(ge=0.001, le=500)]

PIPE_HEAT_CAPACITY_J_M3K = 1.8e6  # of polyethylene, where the case gives none

_ANY_PIPE = (
    "pipe_outer_diameter_m",
    "pipe_inner_diameter_m",
    "pipe_conductivity_w_mk",
    "grout_conductivity_w_mk",
)
_U_TUBE = ("pipe_spacing_m",)
_COAXIAL = ("centre_pipe_outer_diameter_m", "centre_pipe_inner_diameter_m", "centre_pipe_conductivity_w_mk")


class Borehole(Frozen):
    """Give one of: pipe and grout geometry, the delta circuit's resistances, or the effective resistance."""

    _rules_stand_alone = True

    diameter_m: Number = key(ge=0.02, le=2, description="Drilled diameter.")
    effective_resistance_mk_w: Number | None = key(
        default=None, ge=0, le=5, description="Wall to mean fluid temperature, as from a response test."
    )
    soil_resistance_mk_w: Number | None = key(
        default=None, ge=0.001, le=10, description="Delta circuit of a single U: each leg to the wall."
    )
    inter_resistance_mk_w: Number | None = key(
        default=None, description="Delta circuit of a single U: leg to leg. None: no exchange."
    )
    pipe_type: Literal["single_u", "double_u_parallel", "double_u_series", "coaxial"] = key(
        default="single_u", description="Arrangement of the pipes; coaxial is fed through the annulus."
    )
    double_u_inlets: Literal["adjacent", "diagonal"] = key(
        default="adjacent", description="Where the two downward legs of a double U lie."
    )
    pipe: Pipe | None = key(
        default=None, description="A polyethylene pipe, which fills in the diameters and the conductivity."
    )
    grout: Grout | None = key(default=None, description="A grout, which fills in its properties.")
    centre_pipe: Pipe | None = key(default=None, description="Coaxial only: as pipe, for the inner one.")
    pipe_outer_diameter_m: Size | None = key(default=None, description="Of a leg, or the outer coaxial pipe.")
    pipe_inner_diameter_m: Size | None = key(default=None, description="Of a leg, or the outer coaxial pipe.")
    pipe_spacing_m: Size | None = key(default=None, description="Between opposite legs, centre to centre.")
    pipe_conductivity_w_mk: Conductivity | None = key(default=None, description="Of the pipe wall.")
    pipe_roughness_m: Number = key(default=1e-6, ge=0, le=0.002, description="Of the pipe's inner wall.")
    grout_conductivity_w_mk: Conductivity | None = key(default=None, description="Of the filling.")
    centre_pipe_outer_diameter_m: Size | None = key(default=None, description="Coaxial only.")
    centre_pipe_inner_diameter_m: Size | None = key(default=None, description="Coaxial only.")
    centre_pipe_conductivity_w_mk: Conductivity | None = key(default=None, description="Coaxial only.")
    pipe_heat_capacity_j_m3k: HeatCapacity | None = key(
        default=None, description="By volume, for heat_capacity and exports. None: polyethylene's 1.8e6."
    )
    grout_heat_capacity_j_m3k: HeatCapacity | None = key(
        default=None, description="By volume, for heat_capacity and exports."
    )
    heat_capacity: bool = key(
        default=False,
        description="Count the heat that fluid, pipes and grout store. Needs the geometry of U-tubes and "
        "the grout's capacity; the effective resistance may then stand beside them.",
    )

    @property
    def has_geometry(self) -> bool:
        return any(getattr(self, name) is not None for name in _ANY_PIPE + _U_TUBE + _COAXIAL)

    @model_validator(mode="after")
    def _described_once(self) -> Self:
        if self.centre_pipe and self.pipe_type != "coaxial":
            raise InputError("centre_pipe", f"does not apply to pipe_type {self.pipe_type}")
        expand(self)
        soil, inter = self.soil_resistance_mk_w, self.inter_resistance_mk_w
        if self.heat_capacity:
            self._check_heat_capacity()
        elif self.has_geometry + (soil is not None) + (self.effective_resistance_mk_w is not None) != 1:
            raise ValueError(
                "give exactly one of effective_resistance_mk_w, soil_resistance_mk_w, "
                f"or the geometry ({', '.join(_ANY_PIPE + _U_TUBE)})"
            )
        if inter is not None and soil is None:
            raise InputError("inter_resistance_mk_w", "needs soil_resistance_mk_w")
        if inter is not None and soil is not None and -2 * soil <= inter < 1e-4:
            raise InputError("inter_resistance_mk_w", "must be positive, or below -2 × soil_resistance_mk_w")
        if soil is not None and self.pipe_type != "single_u":
            raise InputError("pipe_type", "must be single_u with soil_resistance_mk_w")
        if self.double_u_inlets != "adjacent" and not (self.has_geometry and "double_u" in self.pipe_type):
            raise InputError("double_u_inlets", "applies to a double U with its geometry only")
        if self.has_geometry:
            self._check_geometry()
        return self

    def _derived(self, changes: Mapping[str, Any]) -> list[str]:
        return left_to_presets(self, changes)

    def _check_heat_capacity(self) -> None:
        if self.pipe_type == "coaxial":
            raise InputError("heat_capacity", "is verified for U-tubes only, not for a coaxial borehole")
        if self.soil_resistance_mk_w is not None:
            raise InputError("heat_capacity", "needs the pipes' geometry in place of soil_resistance_mk_w")
        if not self.has_geometry:
            raise InputError("heat_capacity", f"needs the geometry ({', '.join(_ANY_PIPE + _U_TUBE)})")
        if self.grout_heat_capacity_j_m3k is None:
            raise InputError(
                "grout_heat_capacity_j_m3k",
                "is required with heat_capacity; wet grout has about 3.8e6 J/(m³·K), and dry grout half",
            )

    def _check_geometry(self) -> None:
        own, foreign = (_COAXIAL, _U_TUBE) if self.pipe_type == "coaxial" else (_U_TUBE, _COAXIAL)
        for name in _ANY_PIPE + own:
            if getattr(self, name) is None:
                raise InputError(name, f"is required for the geometry of a {self.pipe_type} borehole")
        for name in foreign:
            if getattr(self, name) is not None:
                raise InputError(name, f"does not apply to pipe_type {self.pipe_type}")
        nested = ["pipe_inner_diameter_m", "pipe_outer_diameter_m", "diameter_m"]
        if self.pipe_type == "coaxial":
            nested = ["centre_pipe_inner_diameter_m", "centre_pipe_outer_diameter_m", *nested]
        for inside, outside in pairwise(nested):
            if getattr(self, inside) >= getattr(self, outside):
                raise InputError(inside, f"must be below {outside}")
        if self.pipe_spacing_m and (pipe := self.pipe_outer_diameter_m):
            least = pipe if self.pipe_type == "single_u" else pipe * sqrt(2)
            most = self.diameter_m - pipe
            if not least - 1e-9 <= self.pipe_spacing_m <= most + 1e-9:
                raise InputError(
                    "pipe_spacing_m",
                    f"is centre to centre: the legs overlap below {least:.4g} m "
                    f"and leave the borehole above {most:.4g} m",
                )


class Fluid(Frozen):
    """Give a named mixture or its properties, and one of the two flows or a spread."""

    _rules_stand_alone = True

    name: Literal["water", "ethylene_glycol", "propylene_glycol", "ethanol", "methanol"] | None = key(
        default=None, description="Water, or the antifreeze mixed into it."
    )
    concentration_percent: Number | None = key(default=None, ge=0, le=60, description="Antifreeze by mass.")
    temperature_c: Temperature | None = key(
        default=None,
        description="Where a mixture's properties are taken. By default at the mean fluid "
        "temperature of the binding hour.",
    )
    specific_heat_j_kgk: Number | None = key(default=None, ge=500, le=10_000, description="Specific heat.")
    density_kg_m3: Number | None = key(default=None, ge=300, le=3000, description="Density.")
    viscosity_pa_s: Number | None = key(default=None, ge=1e-5, le=0.25, description="Dynamic viscosity.")
    conductivity_w_mk: Number | None = key(default=None, ge=0.01, le=5, description="Thermal conductivity.")
    total_flow_kg_s: Number | None = key(
        default=None, ge=1e-4, le=1e5, description="Through the whole field."
    )
    flow_per_borehole_kg_s: Number | None = key(default=None, ge=1e-4, le=100, description="Through each.")
    spread_k: Number | None = key(
        default=None,
        ge=0.5,
        le=30,
        description="Between inlet and outlet, which the flow then follows the load to keep.",
    )
    min_flow_percent: Number = key(
        default=10, ge=1, le=100, description="With spread_k: least share of the design flow."
    )

    @model_validator(mode="after")
    def _flows_once(self) -> Self:
        if [self.total_flow_kg_s, self.flow_per_borehole_kg_s, self.spread_k].count(None) != 2:
            raise ValueError(
                "give exactly one of total_flow_kg_s and flow_per_borehole_kg_s, or spread_k instead"
            )
        if self.spread_k is None and self.min_flow_percent != 10:
            raise InputError("min_flow_percent", "applies to a flow that follows the load; give spread_k")
        return self

    @model_validator(mode="after")
    def _described_once(self) -> Self:
        if self.name is None:
            if self.specific_heat_j_kgk is None:
                raise InputError("specific_heat_j_kgk", "is required, unless name is given")
            for name in ("concentration_percent", "temperature_c"):
                if getattr(self, name) is not None:
                    raise InputError(name, "applies to a named mixture only")
            return self
        for name in ("specific_heat_j_kgk", "density_kg_m3", "viscosity_pa_s", "conductivity_w_mk"):
            if getattr(self, name) is not None:
                raise InputError(name, "cannot go with name, which sets the properties")
        if self.name == "water" and self.concentration_percent:
            raise InputError("concentration_percent", "must be 0 for water; name the antifreeze instead")
        if self.name != "water" and self.concentration_percent is None:
            raise InputError("concentration_percent", f"is required for {self.name}")
        if 0 < (self.concentration_percent or 0) < 1:
            raise InputError("concentration_percent", "is in percent: write 25 for a quarter, not 0.25")
        return self


def follows_temperature(fluid: Fluid, borehole: Borehole) -> bool:
    """Whether the fluid's state must be found. Without pipes only its nearly level specific heat counts."""
    return bool(fluid.name) and fluid.temperature_c is None and borehole.has_geometry
