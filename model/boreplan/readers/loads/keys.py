"""The keys of `[load]` that say how to read a file."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field as key
from pydantic import WithJsonSchema, field_validator, model_validator

from boreplan.case.frozen import Number
from boreplan.case.load import USES
from boreplan.errors import InputError
from boreplan.readers.keys import Names, TableKeys
from boreplan.readers.tables.units import UNIT_NAMES, parse_unit


class LoadKeys(TableKeys):
    values: Annotated[Any, WithJsonSchema({"type": "array", "items": {"type": "number"}})] = key(
        default=None, description="One signed load, in place of a file; needs unit and positive."
    )
    unit: str | None = key(default=None, description="Unless the file states it.", examples=list(UNIT_NAMES))
    column: Names | None = key(default=None, description="The signed column, by name or 0-based index.")
    positive: Literal["extraction", "injection"] | None = key(
        default=None, description="What a positive value of a signed column does to the ground."
    )
    heating_columns: Names | None = key(default=None, description="Added up; found by header if omitted.")
    cooling_columns: Names | None = key(default=None, description="Added up; found by header if omitted.")
    hot_water_columns: Names | None = key(default=None, description="Added up; found by header if omitted.")
    step_minutes: Number | None = key(default=None, gt=0, le=60, description="Of rows without time stamps.")
    weather_file: str | None = key(default=None, description="An EPW file that shapes a yearly load.")

    @property
    def lists(self) -> dict[str, tuple[int | str, ...]]:
        return {use: names for use in USES if (names := getattr(self, f"{use}_columns")) is not None}

    @field_validator("unit")
    @classmethod
    def _known_unit(cls, unit: str | None) -> str | None:
        if unit is not None and not parse_unit(unit):
            raise ValueError(f"{unit!r} is not one of {', '.join(UNIT_NAMES)}")
        return unit

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for name in ("column", "positive"):
            if self.lists and getattr(self, name) is not None:
                raise InputError(
                    name, f"is for one signed column, and cannot go with {next(iter(self.lists))}_columns"
                )
        if self.step_minutes and abs(60 / self.step_minutes - round(60 / self.step_minutes)) > 0.01:
            raise InputError("step_minutes", "must divide an hour evenly")
        return self
