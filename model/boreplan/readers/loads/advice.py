"""Keys that settle a doubt, written as a case file takes them."""

from collections.abc import Iterable, Sequence

import numpy as np

from boreplan.case.load import USES
from boreplan.errors import InputError
from boreplan.readers.loads.profiles import is_dark_at_night, rests, use_by_ends
from boreplan.readers.loads.source import SIGNED, Roles, Source
from boreplan.readers.tables.table import Table
from boreplan.readers.tables.units import apparent_unit, is_per_area, meant_by, unknown_unit
from boreplan.readers.text import quoted

ADD_POSITIVE = (
    'add positive = "extraction" if a positive value takes heat from the ground (heating), '
    'or positive = "injection" if it adds heat (cooling)'
)
_MOST_NAMES = 30  # a longer list is given by index


def column_key(table: Table, column: int) -> str:
    """How a case file names the column."""
    name = table.names[column]
    return quoted(name) if name and name.isprintable() and table.names.count(name) == 1 else str(column)


def column_list(table: Table, columns: Sequence[int]) -> str:
    keys = (column_key(table, c) if len(columns) <= _MOST_NAMES else str(c) for c in sorted(columns))
    return f"[{', '.join(keys)}]"


def keys_for(table: Table, roles: Roles, emptied: Iterable[str] = ()) -> str:
    """The keys that give exactly these roles. A use in `emptied` is listed even if it has no column."""
    if SIGNED in roles.values():
        return f"column = {column_list(table, list(roles))}"
    return ", ".join(
        f"{use}_columns = {column_list(table, [column for column in roles if roles[column] == use])}"
        for use in USES
        if use in (*roles.values(), *emptied)
    )


def add_lists(source: Source, roles: Roles, emptied: Iterable[str] = ()) -> str:
    """Lists of columns cannot stand beside `positive`."""
    return (
        f"{'replace positive by' if source.keys.positive else 'add'} {keys_for(source.table, roles, emptied)}"
    )


def spelt(use: str) -> str:
    return use.replace("_", " ")


def evident_uses(source: Source, column: int) -> tuple[str, ...]:
    """Those that its name gives; or heating, for a power or an energy that is highest in winter."""
    header = source.headers[column]
    if header.uses or not header.unit or header.says("foreign", "gain", "quantity"):
        return header.uses
    return ("heating",) * (use_by_ends(np.nan_to_num(source.table.values(column))) == "heating")


def converting(unit: str) -> str:
    """No key turns such values into a load."""
    how = "multiply the values by the area" if is_per_area(unit) else "convert the values to kW or kWh"
    return f"{how}, and put the new unit in the column's name"


def no_unit(table: Table, column: int, examples: str) -> InputError:
    name, subject = table.names[column], f"{table.label(column)} of {table.source}"
    if not (stated := unknown_unit(name) or apparent_unit(name)):
        return InputError("unit", f"{subject} states no unit; add unit = {examples}, ..., as the values are")
    if units := meant_by(stated):
        thousand, million = map(quoted, units)
        return InputError(
            "unit",
            f"{subject} is in {stated}; add unit = {thousand} if its M is a thousand, "
            f"or unit = {million} if it is a million",
        )
    return InputError(
        "unit",
        f"{subject} states {quoted(stated)}, which boreplan does not know as a unit; {converting(stated)}. "
        "The key unit converts nothing, so set it only to another spelling of the same unit",
    )


def naming(source: Source, columns: list[int]) -> str:
    """How to go on with columns whose names do not tell. Only what looks like a load is proposed."""
    table, headers = source.table, source.headers
    general = "name the loads in heating_columns, cooling_columns and hot_water_columns"
    values = {
        c: np.nan_to_num(table.values(c)) for c in columns if not headers[c].says("foreign", "quantity")
    }
    likely = [c for c in values if headers[c].unit] or [c for c in values if rests(values[c])]
    if len(likely) == 1:
        return f"if {table.label(likely[0])} is the whole load, add column = {column_key(table, likely[0])}"
    uses = {column: use_by_ends(values[column]) for column in likely}
    may_be_solar = any(table.names[c] and uses[c] == "cooling" and is_dark_at_night(values[c]) for c in uses)
    if sorted(uses.values()) != ["cooling", "heating"] or may_be_solar:
        return f"{general}, or one signed load in column"
    return (
        f"if they are heating and cooling, and the file begins in winter, {add_lists(source, uses)}; "
        f"otherwise {general}"
    )
