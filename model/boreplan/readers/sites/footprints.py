"""A feature read as something to keep out of, sorted by how it covers land."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from boreplan.case.frozen import Array
from boreplan.readers.sites.keys import ExclusionKeys
from boreplan.readers.sites.linework import Tangle, linework
from boreplan.readers.sites.parcels import closed_note
from boreplan.readers.sites.shapes import Drawing, Feature, Polygon


@dataclass(frozen=True)
class Footprint:
    feature: Feature
    areas: list[Polygon] = field(default_factory=list)  # closed outlines
    fills: list[Array] = field(default_factory=list)  # often the same land again, as a hatch is
    lines: list[Array] = field(default_factory=list)  # open ones; a point is a line of one row
    width_m: float | None = None  # of the lines, if stated
    enclosed: bool | None = None  # whether land that it only partly shuts in is barred, if stated
    notes: tuple[str, ...] = ()
    was_closed: bool = False  # its outline is an open polyline
    was_open: bool = False  # its outline is a polyline that comes nowhere near closing

    @property
    def outlines(self) -> list[Array]:
        return [*(polygon[0] for polygon in self.areas), *self.fills]

    @property
    def rings(self) -> list[Array]:
        return [*self.outlines, *self.lines]

    def moved(self, move: Callable[[Array], Array]) -> Self:
        return replace(
            self,
            areas=[[*map(move, polygon)] for polygon in self.areas],
            fills=[*map(move, self.fills)],
            lines=[*map(move, self.lines)],
        )

    def within(self, corners: Array) -> Self:
        """Without the shapes that lie clear of the box around the corners."""
        low, high = corners.min(axis=0), corners.max(axis=0)

        def meets(ring: Array) -> bool:
            return bool((ring.min(axis=0) <= high).all() and (ring.max(axis=0) >= low).all())

        return replace(
            self,
            areas=[polygon for polygon in self.areas if meets(polygon[0])],
            fills=[*filter(meets, self.fills)],
            lines=[*filter(meets, self.lines)],
        )


def excluded(
    drawing: Drawing, feature: Feature, keys: ExclusionKeys | None = None, spared: Collection[str] = ()
) -> Footprint:
    """With the blocks that are inserted on it, apart from their contents on the `spared` layers."""
    inserted = replace(feature, marks=[mark for mark in feature.inserted if mark.layer not in spared])
    drawing.refuse_unreadable(feature, [*feature.marks, *inserted.marks])
    keys = keys or ExclusionKeys()
    width_m = max(keys.width_m or 0, feature.width_m or 0) or None
    try:
        own = footprint(drawing, feature, width_m, keys.enclosed)
    except Tangle as error:
        raise drawing.error(feature, str(error)) from None
    rest = unjoined(inserted)
    return replace(own, fills=own.fills + rest.fills, lines=own.lines + rest.lines)


def footprint(
    drawing: Drawing, feature: Feature, width_m: float | None = None, enclosed: bool | None = None
) -> Footprint:
    """Every closed line is filled, so a ring inside a ring makes no courtyard. Only a stated hole does."""
    lines = feature.rings("line")
    work = linework(
        lines or feature.rings("hatch"), drawing.tolerance, close_lone=not width_m and enclosed is not False
    )
    taken = ("polygon", "line") if lines else ("polygon", "hatch")
    rest = unjoined(replace(feature, marks=[mark for mark in feature.marks if mark.form not in taken]))
    stated = [list(mark.rings) for mark in feature.marks if mark.form == "polygon"]
    found = replace(
        rest,
        feature=feature,
        areas=[*stated, *([ring] for ring in work.rings)],
        lines=[*(lines if width_m else work.pieces * bool(work.loose)), *rest.lines],
        width_m=width_m,
        enclosed=enclosed,
        was_closed=work.was_open,
    )
    if not work.was_open:
        return found
    (ring,) = work.rings
    gap, length = np.hypot(*(ring[0] - ring[-1])), np.hypot(*np.diff(ring, axis=0).T).sum()
    return replace(found, notes=(closed_note(f"layer {feature.names[0]!r}"),), was_open=gap > 0.7 * length)


def unjoined(feature: Feature) -> Footprint:
    points = [point[None] for ring in feature.rings("point") for point in ring]
    fills = feature.rings("hatch", "face", "stroke", "picture")
    return Footprint(feature, fills=fills, lines=feature.rings("line", "path") + points)
