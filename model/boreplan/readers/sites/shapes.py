"""What every site format is read into: features with outlines, in the file's own coordinates."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from boreplan.errors import InputError
from boreplan.frozen import Array
from boreplan.readers.text import fold, listing, quoted

MAX_VERTICES = 1_000_000
MAX_COORDINATE = 1e12

Polygon = list[Array]  # the outer ring, then its holes


@dataclass(frozen=True)
class Feature:
    index: int  # in the file
    polygons: list[Polygon]  # none for a point or a line
    names: tuple[str, ...] = ()  # the first is the one to show
    is_building: bool = False
    fault: str | None = None  # why it cannot be used, if it is chosen
    notes: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return f"{self.index} {quoted(self.names[0])}" if self.names else str(self.index)


@dataclass(frozen=True)
class Drawing:
    source: str
    features: list[Feature]
    crs: str | None = None
    unit: str | None = None
    format: str = "table"  # or "GeoJSON", "WKT", "DXF"

    @property
    def noun(self) -> str:
        return "layer" if self.format == "DXF" else "feature"

    @property
    def areas(self) -> list[Feature]:
        return [feature for feature in self.features if feature.polygons]

    def named(self, name: int | str) -> list[Feature]:
        if isinstance(name, int):
            return [feature for feature in self.features if feature.index == name]
        exact = [feature for feature in self.features if name in feature.names[:1]]
        wanted = fold(name) or name
        return exact or [feature for feature in self.features if wanted in map(fold, feature.names)]

    def find(self, key: str, name: int | str) -> list[Feature]:
        """The features of that index or name that have an area."""
        found = self.named(name)
        self.refuse_faults(found)
        if areas := [feature for feature in found if feature.polygons]:
            return areas
        fault = f"{self.noun} {name!r} encloses no area" if found else f"there is no {self.noun} {name!r}"
        choices = listing(feature.label for feature in self.areas) or "none"
        raise InputError(
            key, f"{fault} in {self.source}; those with an area, by index and name, are {choices}"
        )

    def everything(self) -> list[Feature]:
        self.refuse_faults(self.features)
        if not self.areas:
            raise InputError(self.source, "holds no polygon or closed outline")
        return self.areas

    def refuse_faults(self, features: Iterable[Feature]) -> None:
        for feature in features:
            if feature.fault:
                raise InputError(self.source, f"{self.noun} {feature.label} {feature.fault}")

    def described(self, features: list[Feature]) -> str:
        file = quoted(Path(self.source).name)
        if len(self.features) == 1 and not features[0].names:
            return file
        return f"{self.noun}{'s' * (len(features) > 1)} {listing(f.label for f in features)} of {file}"


def check_vertices(source: str, count: int) -> None:
    if count > MAX_VERTICES:
        raise InputError(source, f"has more than the limit of {MAX_VERTICES:,} vertices")
