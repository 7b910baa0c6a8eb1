"""The keys of `[site]` that say how to read a file."""

from typing import Self

from pydantic import Field as key
from pydantic import model_validator

from boreplan.errors import InputError
from boreplan.readers.keys import Names, TableKeys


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
    exclude_buildings: bool = key(
        default=True, strict=True, description="Keep out of GeoJSON features that are marked as buildings."
    )
