"""A table of loads, with all that is known of it before a column is chosen."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.readers.loads.clock import with_times
from boreplan.readers.loads.headers import Header, read_header
from boreplan.readers.loads.keys import LoadKeys
from boreplan.readers.loads.modelica import openstudio_headers
from boreplan.readers.loads.months import Months
from boreplan.readers.loads.words import Word
from boreplan.readers.tables.table import Table
from boreplan.readers.tables.units import Unit, parse_unit, rules_out_load

MAX_COLUMNS = 4000
SIGNED = "signed"

Roles = dict[int, str]  # each chosen column's use, or SIGNED


@dataclass(frozen=True)
class Source:
    table: Table
    headers: Sequence[Header]
    keys: LoadKeys
    side: str | None

    def unit(self, column: int) -> Unit | None:
        return self.headers[column].unit or self.table.unit or parse_unit(self.keys.unit or "")

    def is_guessed(self, role: str) -> bool:
        """Whether a header gave the role, and neither the user nor the format."""
        return not (self.keys.positive or self.table.positive if role == SIGNED else role in self.keys.lists)

    def unused_units(self, roles: Roles) -> dict[int, Unit]:
        """Of the other columns of power or energy. The file's unit holds for those named as loads."""
        names = self.table.names
        return {
            column: unit
            for column, header in enumerate(self.headers)
            if column not in roles and (unit := self.unit(column)) and self.table.is_numeric(column)
            if header.unit
            or (header.uses and not header.says("quantity") and not rules_out_load(names[column]))
        }

    def size(self, column: int) -> Array:
        """The column without its sign, in W or J if it states a unit."""
        unit = self.headers[column].unit
        return np.abs(np.nan_to_num(self.table.values(column), posinf=0, neginf=0)) * (
            unit.size if unit else 1
        )


@dataclass(frozen=True)
class Taken:
    """A column as it went into the load."""

    meaning: str
    unit: str
    extraction: Array  # in each hour or month, at any scale; negative injects


@dataclass(frozen=True)
class Reading:
    values: dict[str, Any]  # keys of a `Load`
    taken: dict[int, Taken]
    sums_kwh: dict[int, float]  # of every column of power or energy
    per_year: int  # values of `Taken.extraction`
    is_timed: bool  # whether the time columns placed the rows
    first_notes: Sequence[str] = ()
    last_notes: Sequence[str] = ()


def read_source(table: Table, keys: LoadKeys, side: str | None, months: Months | None) -> Source:
    if len(table.names) > MAX_COLUMNS:
        raise InputError(table.source, f"has more than the limit of {MAX_COLUMNS:,} columns")
    headers = _without_letters(table, [read_header(name, bool(months)) for name in table.names])
    if months and months.column is not None:
        headers[months.column] = Header("month")
    return Source(table, openstudio_headers(table, with_times(table, headers)), keys, side)


def _without_letters(table: Table, headers: list[Header]) -> list[Header]:
    """Beside "Heating E", the W of "Heating W" is a wing and not the watt."""
    lettered = defaultdict(list)
    for column, name in enumerate(table.names):
        if re.fullmatch(r".+[ _-][A-Za-z]", name):
            lettered[name[:-1]].append(column)
    for columns in lettered.values():
        if not all(headers[column].unit for column in columns):
            for column in columns:
                letter = Word(table.names[column][-1].lower(), frozenset({"label"}))
                headers[column] = replace(headers[column], unit=None, words=(*headers[column].words, letter))
    return headers
