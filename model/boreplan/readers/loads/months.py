"""Whether a table has a row for each month, and which month each row is."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from boreplan.errors import InputError
from boreplan.readers.loads.headers import read_header
from boreplan.readers.tables.dates import is_stamp, month_number
from boreplan.readers.tables.numbers import is_number
from boreplan.readers.tables.table import Table

_MAX_ROWS = 1200


@dataclass(frozen=True)
class Months:
    table: Table  # with its rows in the order of time
    column: int | None = None  # that names them
    first: int | None = None


def find_months(table: Table) -> Months | None:
    if len(table.lines) == 13 and _ends_with_total(table):
        notes = (*table.notes, "Skipped the last row, which is the sum of the others.")
        table = replace(_with_rows(table, np.arange(12)), notes=notes)
    size = len(table.lines)
    if size % 12 or size > _MAX_ROWS:
        return None
    columns = [column for column in range(min(len(table.names), 50)) if _may_name_months(table, column)]
    for column in columns:
        numbers = _month_numbers(_cells(table, column))
        if 2 * np.count_nonzero(numbers) > size:
            return _in_order(table, column, numbers)
    roles = {read_header(table.names[column]).role for column in columns}
    is_timed = roles & {"hour", "minute", "second", "day"} or any(
        is_stamp(cell) for column in columns for cell in table.sample(column)
    )
    return Months(table) if size == 12 and not is_timed else None


def _with_rows(table: Table, rows: np.ndarray) -> Table:
    columns = [c[rows] if isinstance(c, np.ndarray) else [c[row] for row in rows] for c in table.columns]
    return replace(table, columns=columns, lines=[table.lines[row] for row in rows])


def _ends_with_total(table: Table) -> bool:
    columns = (table.values(column) for column in range(len(table.names)) if table.is_numeric(column))
    return any(values[-1] and np.isclose(values[-1], values[:-1].sum(), rtol=5e-3) for values in columns)


def _cells(table: Table, column: int) -> list[str]:
    """As text, with a workbook's whole numbers written plainly."""
    cells = map(str, table.columns[column])
    return [f"{float(cell):g}" if re.fullmatch(r"\d+\.0|\d\.\d+e\+\d+", cell) else cell for cell in cells]


def _may_name_months(table: Table, column: int) -> bool:
    header, cells = read_header(table.names[column]), _cells(table, column)
    if header.unit or header.uses:
        return False
    is_count = column == 0 and len(table.names) > 1 and cells == [str(month) for month in range(1, 13)]
    is_named = header.role not in ("unknown", "other", "counter")
    return is_named or is_count or not all(map(is_number, filter(None, cells)))


def _month_numbers(cells: list[str]) -> np.ndarray:
    """From names, or from that number in the cells which takes all twelve values; 0 where unknown."""
    named = [max(map(month_number, re.findall(r"[^\W\d_]{3,}", cell)), default=0) for cell in cells]
    if 2 * np.count_nonzero(named) > len(cells):
        return np.array(named)
    if all(re.fullmatch(r"\d{5}(\.\d+)?", cell) for cell in cells):  # a spreadsheet's days since 1900
        days = np.array([int(cell[:5]) for cell in cells]) + np.datetime64("1899-12-30")
        return days.astype("datetime64[M]").astype(int) % 12 + 1
    dates = (re.sub(r"\d+:\d\d.*", "", cell) for cell in cells)
    for field in zip(*(map(int, re.findall(r"\d{1,9}", date)) for date in dates), strict=False):
        if set(field) == set(range(1, 13)):
            return np.array(field)
    return np.zeros(len(cells), dtype=int)


def _in_order(table: Table, column: int, numbers: np.ndarray) -> Months | None:
    if read_header(table.names[column]).role in ("hour", "minute", "second", "day"):
        return None
    rows = np.flatnonzero(numbers)
    firsts = (numbers[rows] - 1 - rows) % 12 + 1
    first = Counter(firsts.tolist()).most_common(1)[0][0]
    if np.all(firsts == first):
        return Months(table, column, first)
    if sorted(numbers) == list(range(1, 13)):
        notes = (*table.notes, "The months were put in their order.")
        return Months(replace(_with_rows(table, np.argsort(numbers)), notes=notes), column, 1)
    if len(set(numbers)) < 7:  # days or hours, with their month beside them
        return None
    line = table.lines[rows[firsts != first][0]]
    raise InputError(
        table.source, f"{table.row_noun} {line}: the months of {table.label(column)} are out of order"
    )
