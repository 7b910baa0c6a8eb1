"""The keys of `[site]` and of positions that say how to read a file."""

from typing import Literal, Self

from pydantic import Field as key
from pydantic import model_validator

from boreplan.case.frozen import Number
from boreplan.errors import InputError
from boreplan.readers.keys import Names, TableKeys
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


class ShapeKeys(TableKeys):
    feature: Names | None = key(default=None, description="By 0-based index or name; a list for parcels.")
    layer: str | None = key(default=None, description="Of a DXF drawing or a GIS file.")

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
        default=True, strict=True, description="Keep out of GIS features that are marked as buildings."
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
