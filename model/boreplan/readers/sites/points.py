"""Tables of x and y: the corners of a site, or the positions of boreholes."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.readers.sites.shapes import MAX_COORDINATE, Part, check_vertices
from boreplan.readers.tables.table import Table
from boreplan.readers.text import fold, listing, quoted

_PLANE = (
    r"x|e|east(ing)?|rechts(wert)?|ost(wert)?|oost|est",
    r"y|n|north(ing)?|hoch(wert)?|nord(wert)?|noord",
)
_DEGREES = (r"lon|lng|long(itude)?|lange(ngrad)?|lengtegraad", r"lat(itude)?|breite(ngrad)?|breedtegraad")
UNIT_SPELLINGS = {
    "us_ft": "us ?ft|ft ?us",
    "m": "m|met(er|re)s?",
    "cm": "cm",
    "mm": "mm",
    "ft": "ft|feet",
    "in": "in|inch(es)?",
}
_FILLERS = r"\b(coord\w*|[ck]oordina\w+|pos(ition)?|point|utm|deg(rees)?|in(?= ))\b"


@dataclass(frozen=True)
class Points:
    xy: Array
    columns: tuple[int, int]
    crs: str | None = None
    unit: str | None = None
    doubt: str | None = None


def table_points(table: Table) -> Points:
    check_vertices(table.source, len(table.lines))
    names, units = zip(*map(_name_and_unit, table.names), strict=True)
    for patterns, crs in ((_PLANE, None), (_DEGREES, "EPSG:4326")):
        xs, ys = ([c for c, name in enumerate(names) if re.fullmatch(pattern, name)] for pattern in patterns)
        if xs and ys:
            if units[xs[0]] != units[ys[0]]:
                raise InputError(
                    table.source, f"{table.label(xs[0])} and {table.label(ys[0])} differ in unit"
                )
            return Points(_pairs(table, xs[0], ys[0]), (xs[0], ys[0]), crs, units[xs[0]])
    columns = [column for column in range(len(names)) if table.is_numeric(column)]
    # Without names, point numbers may come first, and a height or pygfunction's H, D and r_b last.
    rises = np.diff(table.numbers(columns[0])) if len(columns) > 2 else np.array([])
    is_count = rises.size and np.all(rises == 1)
    may_be_numbers = bool(rises.size and np.all((rises % 1 == 0) & (rises >= 0)))
    if may_be_numbers and len(columns) >= 5:  # a row of boreholes rises too, but then the fifth is a radius
        radii = table.values(columns[4])
        may_be_numbers = bool(np.all(rises > 0)) and not np.all((radii > 0) & (radii < 0.5))
    columns = columns[1:] if is_count else columns
    is_crossed = any(re.fullmatch(axis, names[c]) for axis, c in zip(_PLANE[::-1], columns, strict=False))
    is_open = (may_be_numbers and not is_count) or (len(columns) > 2 and any(names))
    if len(columns) < 2 or is_open or is_crossed:
        labels = listing(map(table.label, range(len(names))))
        raise InputError(table.source, f"cannot tell x and y among {labels}; head two columns with x and y")
    x, y = columns[:2]
    doubt = None
    if names[x] or names[y]:
        doubt = (
            f"{table.label(x)} was read as x, to the east, and {table.label(y)} as y, by their order alone; "
            "head them x and y, with their unit"
        )
    return Points(_pairs(table, x, y), (x, y), None, units[x], doubt)


def table_parts(table: Table, points: Points) -> list[Part]:
    """The account of the coordinates, and of the rows around them."""
    x, y = points.columns
    warning = points.doubt and f"In {quoted(Path(table.source).name)}, {points.doubt}."
    used = [Part(table.label(x), "x", True, warning), Part(table.label(y), "y", True)]
    return [*used, *(Part("rows", note) for note in table.notes)]


def _pairs(table: Table, x: int, y: int) -> Array:
    xy = np.column_stack([table.numbers(x), table.numbers(y)])
    for row in np.flatnonzero(np.abs(xy).max(axis=1) >= MAX_COORDINATE).tolist():
        raise table.error(row, "a coordinate is too large for any map")
    return xy


def _name_and_unit(name: str) -> tuple[str, str | None]:
    words = " ".join(re.sub(_FILLERS, " ", fold(name)).split())
    for unit, pattern in UNIT_SPELLINGS.items():
        if found := re.fullmatch(rf"(.+?) (?:{pattern})", words):
            return found[1], unit
    return words, None
