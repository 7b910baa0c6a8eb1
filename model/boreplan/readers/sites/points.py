"""Tables of x and y: the corners of a site, or the positions of boreholes."""

import re
from dataclasses import dataclass

import numpy as np

from boreplan.errors import InputError
from boreplan.frozen import Array
from boreplan.readers.sites.shapes import MAX_COORDINATE, Drawing, Feature, check_vertices
from boreplan.readers.tables.table import Table
from boreplan.readers.text import fold, listing

_PLANE = (
    r"x|e|east(ing)?|rechts(wert)?|ost(wert)?|oost|est",
    r"y|n|north(ing)?|hoch(wert)?|nord(wert)?|noord",
)
_DEGREES = (r"lon|lng|long(itude)?|lange(ngrad)?|lengtegraad", r"lat(itude)?|breite(ngrad)?|breedtegraad")
_UNITS = {
    "us_ft": "us ?ft|ft ?us",
    "m": "m|met(er|re)s?",
    "cm": "cm",
    "mm": "mm",
    "ft": "ft|feet",
    "in": "in|inch(es)?",
}
_FILLERS = r"\b(coord\w*|[ck]oordina\w+|pos(ition)?|point|utm|deg(rees)?|in(?= ))\b"
_RING_NAMES = (
    r"(ring|polygon|parcel|part|feature|shape|building|layer|flurstuck|perceel|parcelle)( (id|name))?|name|id"
)


@dataclass(frozen=True)
class Points:
    xy: Array
    crs: str | None = None
    unit: str | None = None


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
            return Points(_pairs(table, xs[0], ys[0]), crs, units[xs[0]])
    columns = [column for column in range(len(names)) if table.is_numeric(column)]
    # Without names, point numbers may come first, and a height or pygfunction's H, D and r_b last.
    rises = np.diff(table.numbers(columns[0])) if len(columns) > 2 else np.array([])
    is_count = rises.size and np.all(rises == 1)
    may_be_numbers = rises.size and np.all((rises % 1 == 0) & (rises >= 0)) and len(columns) < 5
    columns = columns[1:] if is_count else columns
    if len(columns) < 2 or (may_be_numbers and not is_count) or (len(columns) > 2 and any(names)):
        labels = listing(map(table.label, range(len(names))))
        raise InputError(table.source, f"cannot tell x and y among {labels}; head two columns with x and y")
    return Points(_pairs(table, *columns[:2]), None, units[columns[0]])


def _pairs(table: Table, x: int, y: int) -> Array:
    xy = np.column_stack([table.numbers(x), table.numbers(y)])
    for row in np.flatnonzero(np.abs(xy).max(axis=1) >= MAX_COORDINATE).tolist():
        raise table.error(row, "a coordinate is too large for any map")
    return xy


def _name_and_unit(name: str) -> tuple[str, str | None]:
    words = " ".join(re.sub(_FILLERS, " ", fold(name)).split())
    for unit, pattern in _UNITS.items():
        if found := re.fullmatch(rf"(.+?) (?:{pattern})", words):
            return found[1], unit
    return words, None


def table_drawing(table: Table) -> Drawing:
    """One ring, or several that are each closed or that a column names."""
    points = table_points(table)
    features: list[Feature] = []
    for name, rows in _named_runs(table):
        for ring in _closed_runs(points.xy, rows):
            _refuse_gaps(table, ring)
            features.append(Feature(len(features), [[points.xy[ring]]], (name,) if name else ()))
    return Drawing(table.source, features, points.crs, points.unit)


def _named_runs(table: Table) -> list[tuple[str, np.ndarray]]:
    rows = np.arange(len(table.lines))
    for name, column in zip(table.names, table.columns, strict=True):
        if re.fullmatch(_RING_NAMES, fold(name)):
            cells = np.array(column)
            runs = np.split(rows, np.flatnonzero(cells[1:] != cells[:-1]) + 1)
            if min(map(len, runs)) >= 3:
                return [(str(cells[run[0]]), run) for run in runs]
    return [("", rows)]


def _closed_runs(xy: Array, rows: np.ndarray) -> list[np.ndarray]:
    points, runs, first = xy[rows].tolist(), [], 0
    for last, point in enumerate(points):
        if last >= first + 3 and point == points[first] and len(points) - last > 3:
            runs.append(rows[first : last + 1])
            first = last + 1
    return [*runs, rows[first:]]


def _refuse_gaps(table: Table, rows: np.ndarray) -> None:
    gaps = np.flatnonzero(np.diff([table.lines[row] for row in rows]) > 1) + 1
    if gaps.size and min(map(len, np.split(rows, gaps))) >= 3:
        raise table.error(
            rows[gaps[0]],
            "the empty row above may or may not begin another outline; "
            "remove it, or end each outline by repeating its first corner",
        )
