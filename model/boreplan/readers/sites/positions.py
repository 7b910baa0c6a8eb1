"""Tables of borehole positions."""

from pathlib import Path
from typing import Any

from boreplan.case.account import Entry
from boreplan.errors import InputError
from boreplan.readers.sites.account import entries
from boreplan.readers.sites.columns import is_blank, is_geometry, is_label
from boreplan.readers.sites.drawings import point_table
from boreplan.readers.sites.keys import ScaleKeys
from boreplan.readers.sites.plot import Plot
from boreplan.readers.sites.points import Points, table_parts, table_points
from boreplan.readers.sites.scale import Overlay, placed
from boreplan.readers.sites.shapes import Drawing, Part
from boreplan.readers.tables.table import Table
from boreplan.readers.text import beside, listing, quoted, read_bytes, under_key

_PYGFUNCTION = ("length H", "buried depth D", "radius r_b", "tilt", "orientation")  # after x and y


def read_positions(given: dict[str, Any], folder: Path, plot: Plot | None) -> tuple[list[Any], list[Entry]]:
    """Each borehole's [x, y] in the site's coordinates, and the account of the table."""
    keys = ScaleKeys(**given)
    if keys.file is None:
        raise InputError("file", "is required")
    path = beside(folder, keys.file)
    with under_key("", path):
        table = point_table(path, read_bytes(path), keys)
        points = table_points(table)
        drawing = Drawing(str(path), [], points.crs, points.unit)
        (move, *_), scale = placed(Overlay(drawing, keys, plot, [], [*points.xy[:, None]]))
    parts = [*table_parts(table, points), *_other_columns(table, points), scale]
    return move(points.xy).tolist(), entries(path.name, parts)


def _other_columns(table: Table, points: Points) -> list[Part]:
    rest = [column for column in range(len(table.names)) if column not in points.columns]
    labels = {column: table.label(column) for column in rest}
    after = [column for column in rest if column > max(points.columns) and table.is_numeric(column)]
    unnamed = after if not any(table.names) and len(after) >= 3 else []
    for column, meaning in zip(unnamed, _PYGFUNCTION, strict=False):
        labels[column] += f" (pygfunction's {meaning})"
    doubtful = [
        column
        for column in rest
        if column in unnamed
        or is_geometry(table.names[column])
        or not is_label(table, column, column < min(points.columns))
    ]
    warning = None
    if not all(is_blank(table, column) for column in doubtful):
        warning = (
            f"Of {quoted(Path(table.source).name)} only x and y are used, and not "
            f"{listing(labels[column] for column in doubtful)}: boreholes are taken as vertical, "
            "without tilt, and all with the length, buried depth and radius that the case gives or the "
            "design finds. Remove those columns if that is meant."
        )
    return [
        Part(
            labels[column],
            "boreholes are vertical and alike",
            warning=warning if column == doubtful[0] else None,
        )
        if column in doubtful
        else Part(labels[column], "a number, name or level, which changes nothing")
        for column in rest
    ]
