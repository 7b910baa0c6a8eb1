"""Tables of borehole positions."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from boreplan.case import Case
from boreplan.case.account import Entry
from boreplan.case.site import METRES_PER_UNIT
from boreplan.errors import InputError
from boreplan.readers.sites.account import entries
from boreplan.readers.sites.borehole_columns import read_columns
from boreplan.readers.sites.borehole_headers import ANGLES, MEANINGS, Header, header, words_and_unit
from boreplan.readers.sites.borehole_keys import PositionKeys
from boreplan.readers.sites.boreholes import field_changes
from boreplan.readers.sites.columns import is_blank, is_geometry, is_label
from boreplan.readers.sites.drawings import point_table
from boreplan.readers.sites.keys import ScaleKeys
from boreplan.readers.sites.plot import Plot
from boreplan.readers.sites.points import Points, table_parts, table_points
from boreplan.readers.sites.scale import Overlay, placed
from boreplan.readers.sites.shapes import Drawing, Part
from boreplan.readers.sites.systems import Move, site_system, system_metres
from boreplan.readers.tables.table import Table
from boreplan.readers.text import beside, fold, listing, quoted, read_bytes, under_key, within

_PYGFUNCTION = ("length H", "buried depth D", "radius r_b", "tilt", "orientation")  # after x and y
_LABEL = "a number, name or level, which changes nothing"
_NAME = r"(bore ?hole|hole|bh|well|bohrung|sonde|forage)? ?(id|no|nr|number|name)?"


@dataclass(frozen=True)
class Positions:
    path: Path
    keys: ScaleKeys
    table: Table
    points: Points
    move: Move  # into the site's coordinates
    scale: Part

    @property
    def xy(self) -> list[Any]:
        return list(self.move(self.points.xy).tolist())

    def account(self, others: list[Part]) -> list[Entry]:
        return entries(self.path.name, [*table_parts(self.table, self.points), *others, self.scale])


def read_positions(given: dict[str, Any], folder: Path, plot: Plot | None, is_own: bool) -> Positions:
    """`is_own` says that the boreholes are the field's, and not a neighbour's."""
    keys = (PositionKeys if is_own else ScaleKeys)(**given)
    if keys.file is None:
        raise InputError("file", "is required")
    path = beside(folder, keys.file)
    with under_key("", path):
        table = point_table(path, read_bytes(path), keys)
        points = table_points(table)
        drawing = Drawing(str(path), [], points.crs, points.unit)
        (move, *_), scale = placed(Overlay(drawing, keys, plot, [], [*points.xy[:, None]]))
    return Positions(path, keys, table, points, move, scale)


def with_boreholes(case: Case, key: str, found: Positions, has_depth: bool) -> tuple[Case, list[Entry]]:
    """The case with what its table says of each borehole, and the table's account."""
    table, points, keys = found.table, found.points, found.keys
    assert isinstance(keys, PositionKeys)
    crs, shared = keys.crs or points.crs, site_system(case.site)
    with within(f"field.{key}"), under_key("", found.path):
        columns = read_columns(table, points, keys, _unit(found, crs, shared))
        changes = field_changes(columns, case, key, found.move, None if crs == shared else crs, has_depth)
    try:
        case = case.replace(changes) if changes else case
    except InputError as error:
        remedy = f"for its x and y alone, give it as {keys.written(columns=False)}"
        raise InputError(
            error.field, f"{error.reason}. That is by {quoted(found.path.name)}; {remedy}"
        ) from None
    rest = [column for column in range(len(table.names)) if column not in points.columns]
    unknown = [column for column in rest if column not in columns.parts]
    doubtful = [column for column in _doubtful(table, points, unknown) if not is_blank(table, column)]
    for column in unknown:
        columns.note(column, "its meaning is not known" if column in doubtful else _LABEL, False)
    if columns.places and (repeated := _repeated_name(table, unknown)):
        column, name = repeated
        warning = (
            f"In {quoted(found.path.name)}, {table.label(column)} has {quoted(name)} more than once, but "
            "every row is taken as a straight borehole from its own head. Of a survey, keep one row for each."
        )
        columns.parts[column] = replace(columns.parts[column], warning=warning)
    if doubtful:
        guesses = _guesses(table.names[doubtful[0]])
        north = "; an azimuth must run clockwise from +y" * ("azimuth" in "".join(guesses))
        warning = (
            f"Of {quoted(found.path.name)}, nothing is made of {listing(map(table.label, doubtful))}. "
            f"To settle it, {columns.settling(doubtful[0], *guesses)}{north}."
        )
        columns.parts[doubtful[0]] = replace(columns.parts[doubtful[0]], warning=warning)
    return case, found.account([columns.parts[column] for column in rest])


def _repeated_name(table: Table, columns: list[int]) -> tuple[int, str] | None:
    for column in columns:
        if table.names[column] and re.fullmatch(_NAME, fold(table.names[column])):
            for name, rows in Counter(filter(None, map(str, table.columns[column]))).most_common(1):
                if rows > 1:
                    return column, name
    return None


def _guesses(name: str) -> list[str]:
    """What an unknown column may hold, by a word in its name or else by its unit."""
    words, unit = words_and_unit(name)
    for word in words.split():
        kind = (header(word) or Header("")).kind
        kind = "tilt" if kind == "inclination" else kind
        if kind in ANGLES and (meaning := f"{kind}_{unit or 'deg'}") in MEANINGS:
            return [meaning]
    fitting = [each for each in (f"length_{unit}", f"tilt_{unit}") if each in MEANINGS]
    return fitting if unit else ["length_m", "tilt_deg"]


def _unit(found: Positions, crs: str | None, shared: str) -> str:
    """That in which x and y were read; m for degrees."""
    metres = system_metres(crs) if crs else np.ptp(found.move(np.eye(2))[:, 0]) * system_metres(shared)
    return next((unit for unit, each in METRES_PER_UNIT.items() if abs(metres / each - 1) < 1e-7), "m")


def _doubtful(table: Table, points: Points, columns: list[int]) -> list[int]:
    return [
        column
        for column in columns
        if is_geometry(table.names[column]) or not is_label(table, column, column < min(points.columns))
    ]


def neighbour_parts(table: Table, points: Points) -> list[Part]:
    """Of the columns beside x and y. A neighbour's boreholes are vertical and alike."""
    rest = [column for column in range(len(table.names)) if column not in points.columns]
    labels = {column: table.label(column) for column in rest}
    after = [column for column in rest if column > max(points.columns) and table.is_numeric(column)]
    unnamed = after if not any(table.names) and len(after) >= 3 else []
    for column, meaning in zip(unnamed, _PYGFUNCTION, strict=False):
        labels[column] += f" (pygfunction's {meaning})"
    doubtful = sorted({*unnamed, *_doubtful(table, points, rest)})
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
        else Part(labels[column], _LABEL)
        for column in rest
    ]
