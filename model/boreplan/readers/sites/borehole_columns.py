"""The columns beside x and y that describe each borehole, in metres and degrees.

One that cannot be read for certain is left out with a warning, unless the `columns` key chose it.
"""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.site import MAX_TILT_DEG, METRES_PER_UNIT
from boreplan.errors import InputError
from boreplan.readers.sites.angle_words import spelt_deg
from boreplan.readers.sites.borehole_headers import (
    ANGLES,
    DEGREES_PER_UNIT,
    Header,
    header,
    stated,
    unit_of,
    words_and_unit,
)
from boreplan.readers.sites.borehole_keys import PositionKeys
from boreplan.readers.sites.points import Points
from boreplan.readers.sites.shapes import Part
from boreplan.readers.sites.systems import FEET
from boreplan.readers.tables.table import Table
from boreplan.readers.text import fold, listing, quoted

_PYGFUNCTION = {
    "h": Header("length"),
    "d": Header("buried_depth"),
    "r b": Header("radius"),
    "tilt": Header("tilt", "rad"),
    "orientation": Header("orientation", "rad"),
}
_QUANTITY = {"dip": "tilt", "inclination": "tilt", "orientation": "azimuth", "radius": "diameter"}
_OPEN = {
    "depth": ("may be a length, the toe's depth or the cover", "length", "toe_depth", "buried_depth"),
    "angle": ("may be a tilt, a dip or a direction", "tilt", "dip", "azimuth"),
    "side": ("may run clockwise from +y, or anticlockwise from +x", "azimuth", "orientation"),
}
_UNITS = {*METRES_PER_UNIT, *DEGREES_PER_UNIT}
_RANGES = {"azimuth": (-360, 360), "buried_depth": (0, 1000), "diameter": (0.02, 2)}
_LENGTHS_M = (1, 3000)
_FLATTEST_DEG = 25  # from the horizontal: radial rigs drill down to about 30°
_YES = (
    r"true|yes|y|x|1( 0)?|ja|j|wahr|waar|oui|vrai|si|existing|bestand|vorhanden|bestaand|existante?|drilled"
)
_NO = r"|false|no|n|0( 0)?|nein|nee|falsch|onwaar|non|faux|new|planned|proposed|neu|geplant|nieuw|nouveau"
_STATE = (
    r"\b(existing|bestand|vorhanden|bestaand|existante?|planned|proposed|geplant|abandon\w*|plugged"
    r"|decommissioned|cancell?ed|stillgelegt|verfullt|entfallt)\b"
)
_UPRIGHT = r"verti[ck]aa?le?|senkrecht|lotrecht"


class Doubt(Exception):
    """What is wrong with a column, and what the `columns` key might say of it."""


@dataclass
class Columns:
    """What has been made of a table's columns so far."""

    table: Table
    keys: PositionKeys
    xy: Array
    chosen: dict[int, Header]  # by the `columns` key
    is_pygfunction: bool = False
    values: dict[str, Array] = field(default_factory=dict)  # by quantity; NaN for an empty cell
    places: dict[str, int] = field(default_factory=dict)
    parts: dict[int, Part] = field(default_factory=dict)

    def settling(self, column: int, *meanings: str) -> str:
        """The key that says what a column holds."""
        name = self.table.names[column]
        name = name if name and self.table.names.count(name) == 1 else str(column)
        others = {key: value for key, value in (self.keys.columns or {}).items() if key != name}
        first, *rest = (*meanings, "unused")
        written = self.keys.written(columns=others | {name: first})
        return f"give it as {written}" + f", or with {' or '.join(map(quoted, rest))} there" * bool(rest)

    def note(self, column: int, reason: str, used: bool, doubt: str = "", *meanings: str) -> None:
        name, label = quoted(Path(self.table.source).name), self.table.label(column)
        warning = f"In {name}, {label} {doubt}. To settle it, {self.settling(column, *meanings)}."
        self.parts[column] = Part(label, reason, used, warning if doubt else None)

    def doubt(self, column: int, fault: str, *meanings: str) -> None:
        if column in self.chosen:
            raise InputError(self.table.source, f"{self.table.label(column)} {fault}")
        self.note(column, fault, False, f"is not used, as it {fault}", *meanings)

    def drop(self, quantity: str, reason: str, warn: bool = False) -> None:
        if self.values.pop(quantity, None) is not None:
            self.note(self.places[quantity], reason, False, f"is not used: {reason}" * warn)

    def reject(self, quantity: str, fault: str) -> None:
        if self.values.pop(quantity, None) is not None:
            self.doubt(self.places[quantity], fault)

    def row(self, wrong: np.ndarray) -> str:
        return f"{self.table.row_noun} {self.table.lines[int(wrong.argmax())]}"


def read_columns(table: Table, points: Points, keys: PositionKeys, unit: str) -> Columns:
    """`unit` is that of x and y, or m if they are degrees."""
    rest = [column for column in range(len(table.names)) if column not in points.columns]
    chosen = {_place(table, name, rest): stated(meaning) for name, meaning in (keys.columns or {}).items()}
    theirs = _pygfunction(table, points, rest)
    for column, each in chosen.items():
        typed = words_and_unit(table.names[column])[1]
        if typed != each.unit and FEET != {typed, each.unit} <= _UNITS:
            raise InputError("columns", f"contradicts {table.label(column)}, which is in {typed}")
    headers = _headers(table, rest) | theirs | chosen
    if keys.columns is False:
        headers = dict.fromkeys(rest, Header("unused"))
    columns = Columns(table, keys, points.xy, chosen, bool(theirs))
    numbers = {}
    for column, each in headers.items():
        try:
            if each.kind == "unused":
                columns.note(column, "switched off by the columns key", False)
            elif not any(map(str, table.columns[column])):
                columns.note(column, "empty", False)
            else:
                numbers[column], headers[column] = _numbers(table, column, each, len(rest))
        except Doubt as doubt:
            columns.doubt(column, *doubt.args)
    angles = [(headers[c], numbers[c]) for c in numbers if _QUANTITY.get(k := headers[c].kind, k) in ANGLES]
    disputed: set[str] = set()
    for column in sorted(numbers, key=lambda column: column not in chosen):
        each = headers[column]
        try:
            if each.kind in _OPEN:
                fault, *kinds = _OPEN[each.kind]
                ending = each.unit if each.unit in _UNITS else unit if each.kind == "depth" else "deg"
                raise Doubt(fault, *(f"{kind}_{ending}" for kind in kinds))
            if each.kind in ("existing", "toe_x", "toe_y"):
                values, reading = numbers[column], _as_it_is(each, points)
            elif _QUANTITY.get(each.kind, each.kind) in ANGLES:
                values, reading = _degrees(each, numbers[column], angles)
            else:
                values, reading = _metres(each, numbers[column], unit, is_sure=unit in ("m", keys.unit))
            quantity = _QUANTITY.get(each.kind, each.kind)
            _check_range(columns, quantity, values)
            columns.note(column, "pygfunction's " * (column in theirs) + reading[0], True, *reading[1:])
            _take(columns, column, quantity, values, disputed)
        except Doubt as doubt:
            columns.doubt(column, *doubt.args)
    return columns


def _place(table: Table, name: str, rest: list[int]) -> int:
    found = [column for column, each in enumerate(table.names) if each == name]
    found = found or [column for column, each in enumerate(table.names) if fold(each) == fold(name) != ""]
    found = found or [column for column in rest if str(column) == name]
    if len(found) != 1 or found[0] not in rest:
        choices = listing(f"{c} {quoted(table.names[c])}" if table.names[c] else str(c) for c in rest)
        raise InputError(
            "columns",
            f"{quoted(name)} is not one column beside x and y in {table.source}; "
            f"those are, by index and name, {choices or 'none'}",
        )
    return found[0]


def _headers(table: Table, rest: list[int]) -> dict[int, Header]:
    found = {column: each for column in rest if (each := header(table.names[column]))}
    if any(re.match(r"breite|breedte|latitud", fold(name)) for name in table.names):  # "Länge" is longitude
        found = {
            column: each
            for column, each in found.items()
            if each.unit in METRES_PER_UNIT
            or not re.match(r"la?e?nge\b|lengte|longitud", fold(table.names[column]))
        }
    for column in rest:
        words = {fold(str(cell)) for cell in table.columns[column]}
        is_status = re.fullmatch(r"status|state|statut|stato|estado|zustand", fold(table.names[column]))
        if column in found or table.is_numeric(column):
            continue
        is_plain = all(re.fullmatch(_YES + "|" + _NO, word) for word in words)
        if is_status and is_plain and any(len(word) > 5 for word in words):
            found[column] = Header("existing")
        elif (is_status and len(words) > 1) or any(re.search(_STATE, word) for word in words):
            found[column] = Header("state")
    return found


def _pygfunction(table: Table, points: Points, rest: list[int]) -> dict[int, Header]:
    """Its columns, by their names or else by their order and size."""
    split = {column: words_and_unit(table.names[column]) for column in rest}
    if {"h", "d", "r b"} <= {name for name, _ in split.values()}:
        return {
            column: replace(each, unit=unit or each.unit)
            for column, (name, unit) in split.items()
            if (each := _PYGFUNCTION.get(name))
        }
    if any(table.names) or points.columns != (0, 1) or len(rest) not in (3, 5):
        return {}
    length, depth, radius = map(table.values, rest[:3])
    fits = np.all(~(depth >= length) & (radius >= 0.01) & (radius < 0.5))
    return dict(zip(rest, _PYGFUNCTION.values(), strict=False)) if fits else {}


def _numbers(table: Table, column: int, said: Header, others: int) -> tuple[Array, Header]:
    """The numbers as they stand, and the header with any unit that the cells state."""
    cells = table.columns[column]
    if table.separator == " " and others > 1 and not all(map(str, table.columns[-1])):
        raise Doubt("lies among columns that only spaces set apart, where an empty cell moves the others")
    if said.kind == "state":
        raise Doubt("may say which boreholes exist or are out of use, and every row counts as one in use")
    if said.kind == "existing":
        words = [fold(str(cell)) for cell in cells]
        for word, cell, line in zip(words, cells, table.lines, strict=True):
            if not re.fullmatch(_YES + "|" + _NO, word):
                raise Doubt(f"holds {cell!r:.40} in {table.row_noun} {line}, which is neither true nor false")
        return np.array([float(bool(re.fullmatch(_YES, word))) for word in words]), said
    if not isinstance(cells, np.ndarray):
        cells = ["" if cell in ("-", "–", "—") else cell for cell in cells]
        if (quantity := _QUANTITY.get(said.kind, said.kind)) in ANGLES:
            blank = _UPRIGHT + "|n a" * (quantity == "azimuth")
            cells = ["" if re.fullmatch(blank, fold(cell)) else cell for cell in cells]
            spelt = [spelt_deg(cell, said.kind == "azimuth") if cell.strip("0") else 0 for cell in cells]
            if said.unit in (None, "deg") and any(spelt) and None not in spelt:
                return np.where([*map(bool, cells)], np.array(spelt), np.nan), replace(said, unit="deg")
        split = [re.fullmatch(r"(.*\d)(\D+)", cell[:80]) for cell in cells]
        units = {found and unit_of(found[2]) for found, cell in zip(split, cells, strict=True) if cell}
        if len(units) == 1 and (unit := units.pop()) and said.unit in (None, unit):
            cells, said = [found[1] if found else "" for found in split], replace(said, unit=unit)
        table = replace(table, columns=[*table.columns[:column], cells, *table.columns[column + 1 :]])
    try:
        return table.numbers(column, blanks=True), said
    except InputError as error:
        raise Doubt(f"cannot be read ({error.reason})") from None


def _as_it_is(said: Header, points: Points) -> tuple[str, ...]:
    if said.kind == "existing":
        return ("which boreholes exist already",)
    if said.unit not in (None, points.unit, points.crs and "deg"):
        raise Doubt("has another unit than x and y", said.kind)
    return (f"the toe's {said.kind[-1]}",)


def _degrees(
    said: Header, numbers: Array, angles: list[tuple[Header, Array]]
) -> tuple[Array, tuple[str, ...]]:
    """A tilt or an azimuth; then how it was read, with any doubt and what would settle it."""
    kind = "tilt" if said.kind == "inclination" else said.kind
    unit = said.unit or next((each.unit for each, _ in angles if each.unit in DEGREES_PER_UNIT), None)
    if unit is None:
        small = (np.nanmax(np.abs(a), initial=0) <= (6.3 if h.kind == "azimuth" else 1.58) for h, a in angles)
        if all(small) and any(np.nan_to_num(a).any() for h, a in angles if h.kind != "azimuth"):
            raise Doubt("may be in radians or in degrees", f"{kind}_rad", f"{kind}_deg")
    if (unit := unit or "deg") not in DEGREES_PER_UNIT:
        either = [f"{kind}_deg", f"{kind}_gon"] * (unit == "grad")
        raise Doubt(f"is in {unit}, and not plainly in deg, rad or gon", *either)
    degrees, doubt = numbers * DEGREES_PER_UNIT[unit], []
    known = degrees[~np.isnan(degrees)]
    if said.kind == "inclination":  # either way is usual, but only one of them is within a rig's reach
        either = [f"tilt_{unit}", f"dip_{unit}"]
        if not np.all((known >= 0) & (known <= MAX_TILT_DEG)):
            kind = "dip"
            if not np.all(np.abs(known) >= 90 - MAX_TILT_DEG):
                raise Doubt("may be from the vertical or from the horizontal", *either)
        if np.all((np.abs(known) > _FLATTEST_DEG) & (np.abs(known) < 90 - _FLATTEST_DEG)):
            level = "horizontal" if kind == "dip" else "vertical"
            doubt = [f"is taken from the {level}, but is measured either way in the trade", *either]
    if kind == "dip":  # miners count downwards as negative
        if not (np.all(known > 0) or np.all(known < 0)) or np.any(np.abs(known) > 90.01):
            raise Doubt("is not a dip below the horizontal throughout", f"tilt_{unit}")
        tilts = 90 - np.abs(degrees)
        return np.where(tilts < 0.01, 0, tilts), (f"dip from the horizontal, in {unit}", *doubt)
    if unit == "rad" and np.any(np.abs(known) > (90 if kind == "tilt" else 720)):
        raise Doubt("is too large for radians", f"{kind}_deg")
    if kind == "orientation":
        return (90 - degrees) % 360, (f"orientation anticlockwise from +x, in {unit}",)
    how = "from the vertical" if kind == "tilt" else "clockwise from +y"
    return degrees, (f"{kind} {how}, in {unit}", *doubt)


def _metres(said: Header, numbers: Array, shared: str, is_sure: bool) -> tuple[Array, tuple[str, ...]]:
    """As `_degrees`. Without a unit of its own, a size has that of x and y."""
    kind, unit, doubt = said.kind, said.unit, []
    numbers = numbers * (2 if kind == "radius" else 1)
    if unit is None and kind in ("diameter", "radius"):
        if np.nanmin(numbers, initial=np.inf) >= 60:
            unit = "mm"
        elif np.nanmax(numbers, initial=0) >= 1 and shared not in ("cm", "in"):
            raise Doubt("states no unit", f"{kind}_in", f"{kind}_cm", f"{kind}_mm")
    if unit is None:
        unit = shared
        doubt = [f"is read in {unit}, as x and y are", f"{kind}_{unit}", f"{kind}_m"] * (not is_sure)
    if unit not in METRES_PER_UNIT:
        raise Doubt(f"is in {unit}, which is no length", f"{kind}_m")
    if kind != "buried_depth":
        numbers = np.where(numbers == 0, np.nan, numbers)
    return numbers * METRES_PER_UNIT[unit], (f"{kind.replace('_', ' ')}, in {unit}", *doubt)


def _check_range(columns: Columns, quantity: str, values: Array) -> None:
    is_length = quantity in ("length", "drilled_length", "toe_depth")
    low, high = _LENGTHS_M if is_length else _RANGES.get(quantity, (-np.inf, np.inf))
    if (wrong := (values < low) | (values > high)).any():
        unit = "°" if quantity == "azimuth" else " m"
        found = f"{values[wrong][0]:g}{unit} in {columns.row(wrong)}"
        meanings = ["azimuth_gon"] if quantity == "azimuth" else []
        raise Doubt(f"gives {found}, outside {low:g} to {high:g}{unit}", *meanings)


def _take(columns: Columns, column: int, quantity: str, values: Array, disputed: set[str]) -> None:
    """Of several columns for one quantity the first is taken, if it was chosen or the others agree."""
    first = columns.places.setdefault(quantity, column)
    label = columns.table.label
    if first == column:
        columns.values[quantity] = values
    elif quantity not in disputed and np.allclose(values, columns.values[quantity], 0.005, equal_nan=True):
        columns.note(column, f"repeats {label(first)}", False)
    elif first in columns.chosen and column not in columns.chosen:
        columns.note(column, f"the columns key chose {label(first)}", False)
    else:
        disputed.add(quantity)
        columns.reject(quantity, f"contradicts {label(column)}")
        raise Doubt(f"contradicts {label(first)}")
