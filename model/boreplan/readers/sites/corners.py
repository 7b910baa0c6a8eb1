"""A table of corners as a drawing."""

import re

import numpy as np

from boreplan.case.frozen import Array
from boreplan.readers.sites.columns import is_blank, is_size
from boreplan.readers.sites.points import table_parts, table_points
from boreplan.readers.sites.shapes import Drawing, Feature, Mark, Part
from boreplan.readers.tables.table import Table
from boreplan.readers.text import fold

_RING_NAMES = (
    r"(ring|polygon|parcel|part|feature|shape|building|layer|flurstuck|perceel|parcelle)( (id|name))?|name|id"
)


def table_drawing(table: Table) -> Drawing:
    """One ring, or several that are each closed or that a column names."""
    points = table_points(table)
    naming, runs = _named_runs(table)
    rest = [column for column in range(len(table.names)) if column not in (*points.columns, naming)]
    # Rows with a radius are trees or arcs, and joining them would bar other land than they cover.
    sizes = [table.label(c) for c in rest if is_size(table.names[c]) and not is_blank(table, c)]
    fault = f"has the column {sizes[0]}, but a table holds plain corners; draw it as DXF" if sizes else None
    features: list[Feature] = []
    for name, rows in runs:
        for ring in _closed_runs(points.xy, rows):
            _refuse_gaps(table, ring)
            mark = Mark("corners", "polygon" if len(ring) > 2 else "path", [points.xy[ring]])
            features.append(Feature(len(features), [mark], (name,) if name else (), fault=fault))
    parts = table_parts(table, points) + [Part(table.label(c), "an outline takes only x and y") for c in rest]
    if naming is not None:
        parts.append(Part(table.label(naming), "names of the outlines", True))
    return Drawing(table.source, features, points.crs, points.unit, parts=parts)


def _named_runs(table: Table) -> tuple[int | None, list[tuple[str, np.ndarray]]]:
    """The column that names outlines, and the rows of each name."""
    rows = np.arange(len(table.lines))
    for place, (name, column) in enumerate(zip(table.names, table.columns, strict=True)):
        if re.fullmatch(_RING_NAMES, fold(name)):
            cells = np.array(column)
            runs = np.split(rows, np.flatnonzero(cells[1:] != cells[:-1]) + 1)
            if min(map(len, runs)) >= 3:
                return place, [(str(cells[run[0]]), run) for run in runs]
    return None, [("", rows)]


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
