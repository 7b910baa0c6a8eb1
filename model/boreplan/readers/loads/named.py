"""The columns that the user names."""

from collections.abc import Sequence
from difflib import get_close_matches

from boreplan.case.load import USES
from boreplan.errors import InputError
from boreplan.readers.loads.advice import column_key, converting
from boreplan.readers.loads.clock import is_time
from boreplan.readers.loads.headers import Header
from boreplan.readers.loads.keys import LoadKeys
from boreplan.readers.loads.source import Roles
from boreplan.readers.tables.table import Table
from boreplan.readers.tables.units import bare_name, is_amount, is_per_area, rules_out_load
from boreplan.readers.text import fold, listing, quoted


def all_columns(table: Table) -> str:
    return listing((column_key(table, column) for column in range(len(table.names))), 30)


def find_column(table: Table, headers: Sequence[Header], key: str, name: int | str) -> int:
    found = [name] if isinstance(name, int) and name < len(headers) else []
    if isinstance(name, str):
        # The exact name first; then in any case, without its unit, and without its EnergyPlus key.
        for form in (
            str.strip,
            fold,
            lambda text: fold(bare_name(text)),
            lambda text: fold(bare_name(text).rpartition(":")[2]),
        ):
            wanted = name.strip() if form is str.strip else fold(name)
            found = found or [c for c, text in enumerate(table.names) if wanted and form(text) == wanted]
    if len(found) > 1:
        raise InputError(
            key, f"{name!r} fits {listing(column_key(table, c) for c in found)}; give those that you mean"
        )
    if not found:
        loads = [text for text, h in zip(table.names, headers, strict=True) if h.role in (*USES, "unknown")]
        near = get_close_matches(str(name), loads, n=1) if isinstance(name, str) else []
        hint = (
            f"did you mean {quoted(near[0])}?"
            if near
            else f"its columns, counted from 0, are {all_columns(table)}"
        )
        raise InputError(key, f"{table.source} has no column {name!r}; {hint}")
    column = found[0]
    if is_time(headers[column]) and (table.names[column] or headers[column].role == "stamp" or column == 0):
        raise InputError(key, f"{table.label(column)} holds times, not a load; columns are counted from 0")
    if unit := rules_out_load(table.names[column]):
        remedy = f"; {converting(unit)}" if is_per_area(unit) or is_amount(unit) else ""
        raise InputError(key, f"{table.label(column)} is in {unit}, which is not a heat load{remedy}")
    return column


def listed_columns(table: Table, headers: Sequence[Header], keys: LoadKeys) -> Roles:
    roles: Roles = {}
    for use, names in keys.lists.items():
        for name in names:
            column = find_column(table, headers, f"{use}_columns", name)
            if column in roles:
                raise InputError(f"{use}_columns", f"{table.label(column)} is listed twice")
            said = headers[column].role
            if isinstance(name, int) and said in USES and (said == "cooling") != (use == "cooling"):
                raise InputError(
                    f"{use}_columns",
                    f"column {name}, counted from 0, is {table.label(column)}; give its name if you mean it",
                )
            roles[column] = use
    return roles
