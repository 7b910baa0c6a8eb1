"""The keys of `[site]` and of positions that say how to read a file."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, WithJsonSchema, model_validator
from pydantic import Field as key

from boreplan.case.frozen import Number
from boreplan.case.site import METRES_PER_UNIT
from boreplan.errors import InputError
from boreplan.readers.keys import Names, TableKeys
from boreplan.readers.sites.borehole_headers import ANGLES, DEGREES_PER_UNIT, MEANINGS, SIZES
from boreplan.readers.text import quoted

MAX_WIDTH_M = 1000


def as_toml(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{quoted(name)} = {as_toml(each)}' for name, each in value.items())} }}"
    if isinstance(value, tuple):
        return as_toml(value[0]) if len(value) == 1 else f"[{', '.join(map(as_toml, value))}]"
    return quoted(value) if isinstance(value, str) else str(value)


class ScaleKeys(TableKeys):
    """Of a file other than the site's own."""

    crs: str | None = key(default=None, pattern=r"^EPSG:\d{1,6}$", description="This file's own system.")
    unit: Literal["m", "cm", "mm", "ft", "us_ft", "in"] | None = key(
        default=None, description="This file's own unit."
    )

    def written(self, **changes: object) -> str:
        """As a case file gives them, with changes."""
        given = ((name, value) for name, value in (dict(self) | changes).items() if value is not None)
        return f"{{ {', '.join(f'{name} = {as_toml(value)}' for name, value in given)} }}"

    @model_validator(mode="after")
    def _one_unit(self) -> Self:
        if self.crs and self.unit:
            raise InputError("unit", "cannot go with crs, which has its own unit")
        return self


def _meanings(value: Any) -> Any:
    if value is not False and not isinstance(value, dict):
        raise ValueError(f'expected false, or a table such as {{ "Depth" = "length_m" }}; got {value!r:.40}')
    for name, meaning in (value or {}).items():
        if meaning not in MEANINGS:
            raise ValueError(
                f"{quoted(str(name))} cannot be {meaning!r:.40}. A column is unused, existing, toe_x "
                f"or toe_y; one of {', '.join(ANGLES)} with _{', _'.join(DEGREES_PER_UNIT)}; "
                f"or one of {', '.join(SIZES)} with _{', _'.join(METRES_PER_UNIT)}"
            )
    return value


_Meanings = Annotated[
    dict[str, str] | Literal[False],
    BeforeValidator(_meanings),
    WithJsonSchema(
        {"anyOf": [{"const": False}, {"type": "object", "additionalProperties": {"enum": [*MEANINGS]}}]}
    ),
]


class PositionKeys(ScaleKeys):
    """Of a table of the field's own boreholes."""

    columns: _Meanings | None = key(
        default=None, description="What columns hold, by header or 0-based index; false for only x and y."
    )


class ShapeKeys(TableKeys):
    feature: Names | None = key(default=None, description="By 0-based index or name; a list for parcels.")
    layer: str | None = key(default=None, description="Of a DXF drawing.")

    @property
    def choices(self) -> list[tuple[str, int | str]]:
        """What was chosen, each with its key."""
        return (
            [("feature", name) for name in self.feature or ()]
            if self.layer is None
            else [("layer", self.layer)]
        )

    @model_validator(mode="after")
    def _chosen_once(self) -> Self:
        if self.layer is not None and self.feature is not None:
            raise InputError("layer", "cannot go with feature, which also chooses layers")
        return self


class SiteKeys(ShapeKeys):
    outline: Names | None = key(
        default=None, description="Which of the feature's outlines is the plot: 0 is the largest."
    )
    exclude_buildings: bool = key(
        default=True, strict=True, description="Keep out of GeoJSON features that are marked as buildings."
    )


class ExclusionKeys(ScaleKeys, ShapeKeys):
    width_m: Number | None = key(
        default=None,
        ge=0.01,
        le=MAX_WIDTH_M,
        description="Of its lines and points.",
    )
    enclosed: bool | None = key(
        default=None, strict=True, description="Whether land that it surrounds without closing is barred."
    )
