"""The temperatures that a design must keep to."""

from typing import Literal, Self

from pydantic import Field as key
from pydantic import model_validator

from boreplan.case.frozen import Frozen, Number, Point
from boreplan.case.ground import Temperature
from boreplan.errors import InputError


class PointLimit(Frozen):
    """A limit on the ground's temperature change at one point, such as a well."""

    position: Point = key(description="Its [x, y].")
    max_change_k: Number = key(gt=0, description="Largest warming or cooling allowed.")
    depth_m: Number | None = key(default=None, gt=0, description="Depth; the boreholes' middle by default.")


class Limits(Frozen):
    """Limits that hold over the whole horizon."""

    min_c: Temperature = key(description="Lowest fluid temperature in any hour.")
    max_c: Temperature = key(description="Highest fluid temperature in any hour.")
    applies_to: Literal["outlet", "mean", "inlet"] = key(
        default="outlet", description="Which of the field's fluid temperatures is limited."
    )
    monthly_min_c: Temperature | None = key(default=None, description="Lowest monthly mean of that.")
    monthly_max_c: Temperature | None = key(default=None, description="Highest monthly mean of that.")
    min_wall_c: Temperature | None = key(default=None, description="Lowest borehole wall temperature.")
    max_boundary_change_k: Number | None = key(
        default=None,
        gt=0,
        description="Largest ground temperature change on the property line, at each field's mid-depth.",
    )
    points: tuple[PointLimit, ...] = key(default=(), max_length=1000, description="Limits at given points.")

    @model_validator(mode="after")
    def _right_way_round(self) -> Self:
        for low in ("min_c", "monthly_min_c"):
            for high in ("max_c", "monthly_max_c"):
                lower, upper = getattr(self, low), getattr(self, high)
                if lower is not None and upper is not None and lower >= upper:
                    raise InputError(low, f"must be below {high}, but {lower:g} is not below {upper:g}")
        return self
