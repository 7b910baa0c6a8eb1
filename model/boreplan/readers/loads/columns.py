"""Which columns are the load. Where that is in doubt, the user is asked."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import permutations

import numpy as np

from boreplan.case.load import USES
from boreplan.errors import InputError
from boreplan.readers.loads.clock import is_time
from boreplan.readers.loads.headers import Header
from boreplan.readers.loads.keys import LoadKeys
from boreplan.readers.tables.table import Table
from boreplan.readers.tables.units import bare_name, foreign_unit
from boreplan.readers.text import fold, listing, quoted

SIGNED = "signed"
_TOTAL = {"total", "totaal", "totale", "sum", "summe", "gesamt", "som", "somme"}


@dataclass(frozen=True)
class Choice:
    roles: dict[int, str]  # a use, or SIGNED
    unused: dict[int, str]  # and why


def choose_columns(table: Table, headers: Sequence[Header], keys: LoadKeys) -> Choice:
    unused = {column: header.why for column, header in enumerate(headers) if header.role == "other"}
    loads = []
    for column, header in enumerate(headers):
        if column in unused or is_time(header):
            continue
        if table.is_numeric(column) or header.role in USES:
            loads.append(column)
        elif table.names[column] or table.sample(column):
            unused[column] = "no numbers"
    if keys.column is not None:
        roles = {_find(table, headers, "column", name): SIGNED for name in keys.column}
    elif keys.lists:
        roles = _listed(table, headers, keys)
        omitted = [use for use in USES if use not in keys.lists]
        roles |= _by_header(table, headers, [c for c in loads if c not in roles], omitted, unused)
    elif len(loads) == 1 and (
        keys.positive or headers[loads[0]].role == "unknown" or headers[loads[0]].positive
    ):
        roles = {loads[0]: SIGNED}
    else:
        roles = _by_header(table, headers, loads, USES, unused)
        _refuse_doubt(table, headers, keys, roles, [c for c in loads if c not in roles | unused], unused)
    if not roles:
        raise InputError("column", f"{table.source} has no load among {_known(table)}; name one with column")
    unused |= {column: "not chosen" for column in loads if column not in unused}
    return Choice(roles, {column: why for column, why in sorted(unused.items()) if column not in roles})


def _key(table: Table, column: int) -> str:
    """How a case file names the column."""
    name = table.names[column]
    return quoted(name) if name and table.names.count(name) == 1 else str(column)


def _known(table: Table) -> str:
    return listing((_key(table, column) for column in range(len(table.names))), 30)


def _find(table: Table, headers: Sequence[Header], key: str, name: int | str) -> int:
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
            key, f"{name!r} fits {listing(_key(table, c) for c in found)}; give those that you mean"
        )
    if not found:
        near = get_close_matches(str(name), table.names, n=1) if isinstance(name, str) else []
        hint = (
            f"did you mean {quoted(near[0])}?"
            if near
            else f"its columns, counted from 0, are {_known(table)}"
        )
        raise InputError(key, f"{table.source} has no column {name!r}; {hint}")
    column = found[0]
    if is_time(headers[column]) and (table.names[column] or headers[column].role == "stamp" or column == 0):
        raise InputError(key, f"{table.label(column)} holds times, not a load; columns are counted from 0")
    if unit := foreign_unit(table.names[column]):
        raise InputError(key, f"{table.label(column)} is in {unit}, which is not a heat load")
    return column


def _listed(table: Table, headers: Sequence[Header], keys: LoadKeys) -> dict[int, str]:
    roles: dict[int, str] = {}
    for use, names in keys.lists.items():
        for name in names:
            column = _find(table, headers, f"{use}_columns", name)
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


def _by_header(
    table: Table, headers: Sequence[Header], loads: list[int], uses: Sequence[str], unused: dict[int, str]
) -> dict[int, str]:
    roles: dict[int, str] = {}
    for use in uses:
        columns = [column for column in loads if headers[column].role == use]
        if len(columns) > 1:
            columns = _parts(table, headers, use, columns, unused)
        roles |= dict.fromkeys(columns, use)
    return roles


def _parts(
    table: Table, headers: Sequence[Header], use: str, columns: list[int], unused: dict[int, str]
) -> list[int]:
    """The columns to add up, if no heat is counted twice among them."""
    totals = [column for column in columns if _is_total(table.names[column])]
    sizes = {column: np.abs(np.nan_to_num(table.values(column))) for column in columns}
    whole = sum(sizes.values())
    sums = [
        c for c in columns if sizes[c].any() and np.allclose(2 * sizes[c], whole, atol=2e-3 * sizes[c].max())
    ]
    if len(totals) == 1 and totals[0] in sums:
        unused[totals[0]] = "the sum of other columns"
        return [column for column in columns if column != totals[0]]
    kinds = {(h.variable, h.side, h.unit and h.unit.is_energy) for h in (headers[c] for c in columns)}
    names = [set(fold(bare_name(table.names[column])).split()) for column in columns]
    is_repeat = any(one == other or (sums and one < other) for one, other in permutations(names, 2))
    # Two equal columns may be twin buildings, and the zones of one EnergyPlus variable never overlap.
    is_sum = (sums and len(columns) > 2) or 0 < len(totals) < len(columns)
    if len(kinds) > 1 or is_repeat or (is_sum and not headers[columns[0]].variable):
        raise InputError(
            f"{use}_columns",
            f"some of these columns may count the same heat twice; keep those to add up in "
            f"{use}_columns = [{listing((_key(table, column) for column in columns), 30)}]",
        )
    return columns


def _is_total(name: str) -> bool:
    return any(word in _TOTAL or word.startswith(("total", "gesamt")) for word in fold(name).split())


def _refuse_doubt(
    table: Table,
    headers: Sequence[Header],
    keys: LoadKeys,
    roles: dict[int, str],
    unknown: list[int],
    unused: dict[int, str],
) -> None:
    """A column of numbers whose name says nothing may be a load, unless it only restates the others."""
    if roles and unknown:
        sizes = {column: np.abs(np.nan_to_num(table.values(column))) for column in roles}
        net = sum(size * (-1 if roles[column] == "cooling" else 1) for column, size in sizes.items())
        for column in unknown:
            size = np.abs(np.nan_to_num(table.values(column)))
            if not size.any():
                unused[column] = "all zero"
            elif any(
                np.allclose(size, np.abs(x), atol=2e-3 * size.max()) for x in (net, sum(sizes.values()))
            ):
                unused[column] = "the balance or sum of other columns"
    if not (unknown := [column for column in unknown if column not in unused]):
        return
    names = listing(table.label(column) for column in unknown)
    if roles and not keys.positive:
        lines = ", ".join(
            f"{use}_columns = [{', '.join(_key(table, c) for c in roles if roles[c] == use)}]"
            for use in USES
            if use in roles.values()
        )
        raise InputError(
            "heating_columns",
            f"cannot tell whether {names} in {table.source} is a load; "
            f"add {lines}, and list it there if it is",
        )
    first, last = _key(table, unknown[0]), _key(table, unknown[-1])
    raise InputError(
        "column",
        f"cannot tell the roles of {names} in {table.source}; add heating_columns = [{first}] and "
        f"cooling_columns = [{last}] as they apply, or column = {first} for one signed column",
    )
