"""What every site format is read into: features made of marks, in the file's own coordinates."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.readers.text import fold, listing, quoted

MAX_VERTICES = 1_000_000
MAX_COORDINATE = 1e12
XREF = "the external reference"  # how the kind of one begins

Polygon = list[Array]  # the outer ring, then its holes

Form = Literal[
    "polygon",  # an outer ring and its holes, as GIS formats state them
    "line",  # lines of the kinds that outlines are drawn with
    "path",  # other lines
    "hatch",  # the loops around a filled area
    "face",  # filled rings; an upright one is only a line in plan
    "stroke",  # the band that a wide line fills
    "point",
    "picture",  # its frame, if that is known
    "text",  # covers no land
    "unknown",  # may cover any land
]


@dataclass(frozen=True)
class Mark:
    """One entity or geometry. Every one in a file becomes a mark, so that none is lost unseen."""

    kind: str  # in the file's own words
    form: Form
    rings: Sequence[Array] = ()
    remedy: str = ""  # why it cannot be read, and what to do
    layer: str = ""


@dataclass(frozen=True)
class Feature:
    index: int  # in the file
    marks: Sequence[Mark]
    names: tuple[str, ...] = ()  # the first is the one to show
    is_building: bool = False
    fault: str | None = None  # why it cannot be used, if it is chosen
    inserted: Sequence[Mark] = ()  # on other layers, in blocks that are inserted on this one
    tags: tuple[str, ...] = ()  # its other words
    width_m: float | None = None  # of its points and lines
    kinds: tuple[str, ...] = ()  # the last of its names, which it shares: its type, layer or folders

    @property
    def label(self) -> str:
        return f"{self.index} {quoted(self.names[0])}" if self.names else str(self.index)

    def rings(self, *forms: Form) -> list[Array]:
        return [ring for mark in self.marks if mark.form in forms for ring in mark.rings]


@dataclass(frozen=True)
class Part:
    """Something in a file besides its features, such as a column, and what became of it."""

    item: str
    reason: str
    used: bool = False
    warning: str | None = None


@dataclass(frozen=True)
class Drawing:
    source: str
    features: list[Feature]
    crs: str | None = None
    unit: str | None = None
    format: str = "table"  # or "GeoJSON", "WKT", "DXF", "GIS data"
    tolerance: float = 0  # between ends that meet
    parts: Sequence[Part] = ()
    unit_hint: str | None = None  # "ft" or "in", if something other than its unit speaks of them
    text_height: float = 0  # the usual one
    no_crs: str | None = None  # why it has none, in a format that should

    @property
    def noun(self) -> str:
        return "layer" if self.format == "DXF" else "feature"

    @property
    def name(self) -> str:
        return Path(self.source).name

    def named(self, name: int | str, *, with_kind: bool = False) -> list[Feature]:
        """A feature's own name wins over a kind of that name, unless `with_kind` asks for both."""
        if isinstance(name, int):
            return [feature for feature in self.features if feature.index == name]
        exact = {f.index for f in self.features if name in f.names[:1] and f.names != f.kinds}
        if not exact and re.fullmatch(r"#[0-9]{1,9}", name):
            return self.named(int(name[1:]))
        wanted = fold(name) or name
        if not exact:
            return [f for f in self.features if name in f.names or wanted in map(fold, f.names)]
        return [f for f in self.features if f.index in exact or (with_kind and wanted in map(fold, f.kinds))]

    def chosen(self, key: str, name: int | str) -> list[Feature]:
        """What the user means. A number that is one feature's index and another's name is refused."""
        found = self.named(name, with_kind=key == "exclusions")
        if isinstance(name, int) and found and (rivals := self._namesakes(name)):
            raise InputError(
                key,
                f"{name} is the index of {self.described(found)}, but the name or id of {self.noun} "
                f'{rivals[0].label}; write "#{name}" for the first, or "#{rivals[0].index}" for the second',
            )
        return found

    def choice(self, feature: Feature) -> int | str:
        """Its index, written so that it can mean nothing else."""
        return f"#{feature.index}" if self._namesakes(feature.index) else feature.index

    def _namesakes(self, index: int) -> list[Feature]:
        named = [f for f in self.features if str(index) in f.names]
        if any(f.index == index for f in named):
            return []
        return [f for f in named if f.inserted or any(mark.rings for mark in f.marks)]

    def error(self, feature: Feature, fault: str) -> InputError:
        return InputError(self.source, f"{self.noun} {feature.label} {fault}")

    def refuse_unreadable(self, feature: Feature, marks: Iterable[Mark]) -> None:
        if feature.fault:
            raise self.error(feature, feature.fault)
        for mark in marks:
            if mark.remedy:
                raise self.error(feature, f"holds {mark.kind}, whose land cannot be told: {mark.remedy}")

    def described(self, features: Sequence[Feature]) -> str:
        if len(self.features) == 1 and not features[0].names:
            return quoted(self.name)
        labels = listing(feature.label for feature in features)
        return f"{self.noun}{'s' * (len(features) > 1)} {labels} of {quoted(self.name)}"


def check_vertices(source: str, count: int) -> None:
    if count > MAX_VERTICES:
        raise InputError(source, f"has more than the limit of {MAX_VERTICES:,} vertices")
