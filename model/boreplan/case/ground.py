"""The ground: uniform or in horizontal layers."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import Field as key
from pydantic import model_validator

from boreplan.case.frozen import Frozen, Number
from boreplan.case.presets import Material, expand, left_to_presets
from boreplan.errors import InputError

Conductivity = Annotated[Number, key(ge=0.1, le=20)]
HeatCapacity = Annotated[Number, key(ge=1e5, le=1e7)]
Temperature = Annotated[Number, key(ge=-100, le=200)]

_MATERIAL = "A rock or soil, whose typical conductivity and heat capacity fill in those left out."


class Layer(Frozen):
    """One horizontal layer."""

    thickness_m: Number = key(gt=0, description="Thickness; the last layer also continues below it.")
    material: Material | None = key(default=None, description=_MATERIAL)
    conductivity_w_mk: Conductivity | None = key(default=None, description="Thermal conductivity.")
    heat_capacity_j_m3k: HeatCapacity | None = key(default=None, description="Volumetric heat capacity.")

    @model_validator(mode="after")
    def _described(self) -> Self:
        expand(self)
        for name in ("conductivity_w_mk", "heat_capacity_j_m3k"):
            if getattr(self, name) is None:
                raise InputError(name, "is required, unless material is given")
        return self

    def _derived(self, changes: Mapping[str, Any]) -> list[str]:
        return left_to_presets(self, changes)


class Ground(Frozen):
    """Give a material, the conductivity and heat capacity, or layers."""

    _rules_stand_alone = True

    material: Material | None = key(default=None, description=_MATERIAL)
    conductivity_w_mk: Conductivity | None = key(default=None, description="Thermal conductivity.")
    heat_capacity_j_m3k: HeatCapacity | None = key(default=None, description="Volumetric heat capacity.")
    temperature_c: Temperature = key(
        description="Undisturbed temperature; at the surface if it has a gradient."
    )
    gradient_k_m: Number = key(default=0, ge=-0.3, le=0.3, description="Warming per metre of depth.")
    heat_flux_w_m2: Number | None = key(
        default=None, ge=0, le=0.5, description="Geothermal heat flux, in place of the gradient; often 0.06."
    )
    layers: tuple[Layer, ...] = key(default=(), max_length=200, description="Layers from the surface down.")

    @model_validator(mode="after")
    def _uniform_or_layered(self) -> Self:
        if self.layers and self.material:
            raise InputError("material", "cannot go with layers, which have their own")
        expand(self)
        for name in ("conductivity_w_mk", "heat_capacity_j_m3k"):
            if self.layers and getattr(self, name) is not None:
                raise InputError(name, "cannot go with layers, which have their own")
            if not self.layers and getattr(self, name) is None:
                raise InputError(name, "is required, unless layers are given, or a material")
        return self

    @model_validator(mode="after")
    def _warmed_once(self) -> Self:
        if self.heat_flux_w_m2 is not None and self.gradient_k_m:
            raise InputError("heat_flux_w_m2", "cannot go with gradient_k_m, which it sets; leave one out")
        return self

    def _derived(self, changes: Mapping[str, Any]) -> list[str]:
        return left_to_presets(self, changes)
