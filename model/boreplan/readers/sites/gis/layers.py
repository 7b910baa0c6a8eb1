"""What each GIS format is read into: layers of GeoJSON features."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from boreplan.errors import InputError
from boreplan.readers.sites.shapes import Part, check_vertices

MAX_FEATURES = 100_000


@dataclass(frozen=True)
class Layer:
    names: tuple[str, ...]  # its own, then those of the folders around it
    features: Sequence[dict[str, Any]]  # one that cannot be read has "unread": its kind, and the remedy
    crs: str | None
    no_crs: str = ""  # why there is none


@dataclass
class Contents:
    """Of one file, with all that it packs."""

    source: str
    layers: list[Layer] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    vertices: int = 0

    def error(self, reason: str) -> InputError:
        return InputError(self.source, reason)

    def count_vertices(self, count: int) -> None:
        self.vertices += count
        check_vertices(self.source, self.vertices)

    def check_room(self, count: int) -> None:
        if count + sum(len(layer.features) for layer in self.layers) > MAX_FEATURES:
            raise self.error(f"has more than the limit of {MAX_FEATURES:,} features; export only the site")
