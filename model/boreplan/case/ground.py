"""The ground: uniform or in horizontal layers."""

from typing import Annotated, Self

from pydantic import Field as key
from pydantic import model_validator

from boreplan.case.frozen import Frozen, Number
from boreplan.errors import InputError

Conductivity = Annotated[Number, key(ge=0.1, le=20)]
HeatCapacity = Annotated[Number, key(ge=1e5, le=1e7)]
Temperature = Annotated[Number, key(ge=-100, le=200)]


class Layer(Frozen):
    """One horizontal layer."""

    thickness_m: Number = key(gt=0, description="Thickness; the last layer also continues below it.")
    conductivity_w_mk: Conductivity = key(description="Thermal conductivity.")
    heat_capacity_j_m3k: HeatCapacity = key(description="Volumetric heat capacity.")


class Ground(Frozen):
    """Give either the conductivity and heat capacity, or layers."""

    conductivity_w_mk: Conductivity | None = key(default=None, description="Thermal conductivity.")
    heat_capacity_j_m3k: HeatCapacity | None = key(default=None, description="Volumetric heat capacity.")
    temperature_c: Temperature = key(
        description="Undisturbed temperature; at the surface if it has a gradient."
    )
    gradient_k_m: Number = key(default=0, ge=-0.3, le=0.3, description="Warming per metre of depth.")
    layers: tuple[Layer, ...] = key(default=(), max_length=200, description="Layers from the surface down.")

    @model_validator(mode="after")
    def _uniform_or_layered(self) -> Self:
        for name in ("conductivity_w_mk", "heat_capacity_j_m3k"):
            if self.layers and getattr(self, name) is not None:
                raise InputError(name, "cannot go with layers, which have their own")
            if not self.layers and getattr(self, name) is None:
                raise InputError(name, "is required, unless layers are given")
        return self
