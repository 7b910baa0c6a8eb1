"""A table with a column for each month, turned to have a row for each."""

from dataclasses import replace

from boreplan.errors import InputError
from boreplan.readers.tables.dates import month_number
from boreplan.readers.tables.table import Table
from boreplan.readers.tables.units import is_unit, stated_unit
from boreplan.readers.text import fold, listing

_HOURS_OF_A_MONTH = 744
_MOST_ROWS = 20  # from 24 on, they may be the hours of typical days


def with_months_down(table: Table) -> Table:
    if len(table.lines) > _HOURS_OF_A_MONTH:
        return table
    numbers = [month_number((fold(name).split() or [""])[0]) for name in table.names]
    months = [column for column, number in enumerate(numbers) if number]
    if len({numbers[column] for column in months}) < 12:
        return table
    labels = [
        c for c, number in enumerate(numbers) if not number and table.sample(c) and not table.is_numeric(c)
    ]
    units = {stated_unit(table.names[column]) for column in labels + months} - {None}
    # What was taken for a footer may be a row of peaks.
    has_footer = any("footer" in note for note in table.notes)
    if not labels or len(units) > 1 or has_footer or len(table.lines) > _MOST_ROWS:
        raise InputError(
            table.source,
            "has its months across the columns; transpose it to a row for each month, "
            'with columns such as "Heating [kWh]" and "Peak heating [kW]"',
        )
    rows = range(len(table.lines))
    names = [" ".join(_named(str(table.columns[c][row])) for c in labels).strip() for row in rows]
    notes = ["Took the months from the columns, and each row as a column."]
    if others := [c for c in range(len(numbers)) if c not in labels + months and table.names[c]]:
        notes.append(f"Not used (no month): {listing(map(table.label, others))}.")
    return replace(
        table,
        names=["Month", *names],
        columns=[
            [table.names[column] for column in months],
            *([_text(table.columns[column][row]) for column in months] for row in rows),
        ],
        lines=[column + 1 for column in months],
        row_noun="column",
        notes=(*table.notes, *notes),
        unit=units.pop() if units else table.unit,
    )


def _text(cell: str | float) -> str:
    return cell if isinstance(cell, str) else f"{cell:.16e}"  # never mistaken for thousands


def _named(cell: str) -> str:
    return f"[{cell.strip('[]()')}]" if is_unit(cell) else cell
