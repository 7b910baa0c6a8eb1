"""The temperatures that a design must keep to."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field as key
from pydantic import ValidatorFunctionWrapHandler, WrapValidator, model_validator

from boreplan.case.frozen import Frozen, Number, Point
from boreplan.case.ground import Temperature
from boreplan.errors import InputError

# A limit that is left out is still a number to compare with, beyond the reach of any fluid.
NO_MIN_C, NO_MAX_C = -273.15, 1000.0


def _or_none(none_c: float) -> WrapValidator:
    def checked(value: Any, check: ValidatorFunctionWrapHandler) -> Any:
        return (
            none_c if value is None or (isinstance(value, int | float) and value == none_c) else check(value)
        )

    return WrapValidator(checked)


class PointLimit(Frozen):
    """A limit on the ground's temperature change at one point, such as a well."""

    position: Point = key(description="Its [x, y].")
    max_change_k: Number = key(gt=0, description="Largest warming or cooling allowed.")
    depth_m: Number | None = key(default=None, gt=0, description="Depth; the boreholes' middle by default.")


class Limits(Frozen):
    """Limits that hold over the whole horizon."""

    _rules_stand_alone = True

    min_c: Annotated[Temperature, _or_none(NO_MIN_C)] = key(
        default=NO_MIN_C, description="Lowest fluid temperature in any hour; needed if heat is extracted."
    )
    max_c: Annotated[Temperature, _or_none(NO_MAX_C)] = key(
        default=NO_MAX_C, description="Highest fluid temperature in any hour; needed if heat is injected."
    )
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

    @property
    def given_c(self) -> tuple[float | None, float | None]:
        """`min_c` and `max_c`, with None for one that was left out."""
        return None if self.min_c == NO_MIN_C else self.min_c, None if self.max_c == NO_MAX_C else self.max_c

    @model_validator(mode="after")
    def _right_way_round(self) -> Self:
        for low in ("min_c", "monthly_min_c"):
            for high in ("max_c", "monthly_max_c"):
                lower, upper = getattr(self, low), getattr(self, high)
                if lower is not None and upper is not None and lower >= upper:
                    raise InputError(low, f"must be below {high}, but {lower:g} is not below {upper:g}")
        return self
