"""A table of named columns, found among the titles, units and totals that surround it."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, chain, zip_longest

import numpy as np

from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.readers.tables.dates import is_stamp
from boreplan.readers.tables.numbers import is_number, proven_mark, to_numbers
from boreplan.readers.tables.units import Unit, is_unit, title_unit
from boreplan.readers.text import counted, fold, quoted

MAX_ROWS = 4_000_000
MAX_CELLS = 30_000_000

Row = tuple[int, list[str]]  # the line's number, and its cells

_NO_VALUE = re.compile(r"[-+]?(nan|inf(inity)?|n/?a|null|none|#[a-z/0]+[!?]?)", re.IGNORECASE)
_SUMMARY = re.compile(
    r"\b(totaa?l[es]?|sum(me)?|somm?e?|gesamt|jahressumme|max(imum)?|min(imum)?|peak|mean|average"
    r"|mittel(wert)?|gemiddelde?|moyenne)\b"
)


@dataclass(frozen=True)
class Table:
    source: str  # what errors call it
    names: Sequence[str]  # "" where there is no header
    columns: Sequence[Sequence[str] | Array]
    lines: Sequence[int]
    notes: tuple[str, ...] = ()
    separator: str = ""
    decimal_mark: str | None = None
    row_noun: str = "line"
    titles: tuple[str, ...] = ()  # the rows above the header, and a sheet's name
    other_sheets: tuple[str, ...] = ()  # of its workbook
    # What the format or a title says about its loads.
    unit: Unit | None = None
    positive: str | None = None
    building_side: bool = False
    _parsed: dict[int, Array] = field(default_factory=dict, init=False, repr=False, compare=False)

    def label(self, column: int) -> str:
        return quoted(self.names[column]) if self.names[column] else f"column {column}"

    def error(self, row: int, reason: str) -> InputError:
        return InputError(self.source, f"{self.row_noun} {self.lines[row]}: {reason}")

    def sample(self, column: int) -> list[str]:
        """Some of the column's filled cells, from all along it."""
        cells = self.columns[column]
        if isinstance(cells, np.ndarray):
            return []
        filled = list(filter(None, cells))
        return filled[:: len(filled) // 20 + 1]

    def is_numeric(self, column: int) -> bool:
        return isinstance(self.columns[column], np.ndarray) or any(map(is_number, self.sample(column)))

    def values(self, column: int) -> Array:
        """The column's numbers, with NaN in place of anything else."""
        cells = self.columns[column]
        if isinstance(cells, np.ndarray):
            return cells
        if column not in self._parsed:
            self._parsed[column] = to_numbers(cells, self._mark(column))
        return self._parsed[column]

    def numbers(self, column: int, blanks: bool = False) -> Array:
        """The column's numbers. Any other cell is refused; with `blanks`, an empty one is NaN."""
        values, cells = self.values(column), self.columns[column]
        for row in np.flatnonzero(~np.isfinite(values)).tolist():
            if (cell := str(cells[row])) or not blanks:
                fault = f"holds {cell!r:.40}, which is not a number" if cell else "is empty"
                if is_number(cell) and np.isnan(values[row]):
                    fault += f" with {quoted(self._mark(column))} as the decimal mark"
                raise self.error(row, f"{self.label(column)} {fault}")
        return values

    def _mark(self, column: int) -> str:
        cells = self.columns[column]
        if mark := self.decimal_mark or proven_mark(cells):
            return mark
        marked = [cell for cell in cells if ("." in cell or "," in cell) and is_number(cell)]
        if not marked:
            return "."
        others = (other for other in self.columns if not isinstance(other, np.ndarray))
        if mark := proven_mark(chain.from_iterable(others)):
            return mark
        # All are like 1.234. A fixed format gives every cell decimals; thousands marks skip small ones.
        usual = "," if self.separator == ";" else "."
        if all(usual in cell for cell in (marked if self.separator == "," else filter(None, cells))):
            return usual
        raise InputError(
            self.source,
            f"the mark in {marked[0]!r} of {self.label(column)} may separate decimals or thousands; "
            'add decimal_mark = "." or decimal_mark = ","',
        )


def check_size(source: str, rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise InputError(source, f"is larger than the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")


def find_table(source: str, rows: list[Row], separator: str, decimal_mark: str | None) -> Table:
    """The table in rows that are not empty."""
    first, end, width = _body(source, rows)
    names, titles = _header([cells for _, cells in rows[:first]], width)
    if separator == " " and names and len(names) != width:  # nothing tells which name goes where
        names, titles = [], first
    lines, body = zip(*rows[first:end], strict=True)
    columns = list(zip_longest(*body, fillvalue=""))
    width = len(names) or max(width, len(columns) * (separator != ","))
    for extra in columns[width:]:
        if line := next((line for line, cell in zip(lines, extra, strict=True) if cell), None):
            hint = "; numbers that hold a comma need quotes" if separator == "," else ""
            raise InputError(source, f"line {line} has more cells than the table's {width}{hint}")
    columns = columns[:width] + [("",) * len(lines)] * (width - len(columns))
    skipped = {"title": titles, "empty": lines[-1] - lines[0] + 1 - len(lines), "footer": len(rows) - end}
    notes = tuple(f"Skipped {counted(count, f'{kind} row')}." for kind, count in skipped.items() if count)
    above = tuple(" ".join(cells).strip() for _, cells in rows[:titles])
    names = names or [""] * width
    return Table(
        source, names, columns, lines, notes, separator, decimal_mark, titles=above, unit=title_unit(above)
    )


def _is_value(cell: str) -> bool:
    return len(cell) < 80 and (is_number(cell) or is_stamp(cell) or bool(_NO_VALUE.fullmatch(cell)))


def _body(source: str, rows: list[Row]) -> tuple[int, int, int]:
    """The first data row, the one after the last, and their usual width."""
    sample = [cells for _, cells in rows[:: len(rows) // 60 + 1] if any(map(_is_value, cells))]
    votes = Counter(place for cells in sample for place, cell in enumerate(cells) if _is_value(cell))
    if not votes:
        raise InputError(source, "holds no rows of numbers")
    places = [place for place, count in votes.items() if 2 * count > max(votes.values())]

    def held(row: int) -> list[bool]:
        cells = rows[row][1]
        return [_is_value(cells[place]) for place in places if place < len(cells) and cells[place]]

    def is_data(row: int) -> bool:
        return row == len(rows) or (all(values := held(row)) and 2 * len(values) > len(places))

    def is_footer(row: int) -> bool:
        label = fold(next(filter(None, rows[row][1])))
        return not any(held(row)) or bool((_SUMMARY.fullmatch if is_data(row) else _SUMMARY.search)(label))

    first = next((row for row in range(len(rows)) if is_data(row) and is_data(row + 1)), len(rows) - 1)
    # A damaged row at either end stays in the table, to be refused by its line.
    while first and any(held(first - 1)) and not rows[first - 1][1][0].startswith("# "):
        first -= 1
    end = len(rows)
    while end > first + 1 and is_footer(end - 1):
        end -= 1
    widths = Counter(max(place for place, cell in enumerate(cells, 1) if cell) for cells in sample)
    return first, end, max(widths.most_common(1)[0][0], max(places) + 1)


def _header(above: list[list[str]], width: int) -> tuple[list[str], int]:
    """The columns' names, with the units of a row below them, and the number of title rows."""
    if not above:
        return [], 0
    # A comment's # heads no column, unless it stands above one.
    above = [row[1:] if row[0] == "#" and len(row) == width + 1 and row[-1] else row for row in above]
    *titles, names = above
    units: list[str] = []
    if titles and any(map(is_unit, names)) and not all(is_unit(name) or not name for name in titles[-1]):
        filled = list(filter(None, names))
        if 2 * sum(map(is_unit, filled)) >= len(filled):
            units, names = names, titles.pop()
    if width > 1 and not any(names[1:]):
        return ([], len(above)) if not units else (_joined([], units), len(titles) + 1)
    if names[0].startswith("#") and len(names) < width:
        return [], len(above)
    filled = list(filter(None, names))
    if titles and any(titles[-1][1:]) and len(set(filled)) < len(filled):  # groups above repeated names
        row = titles.pop() + [""] * len(names)
        groups: Iterable[str] = accumulate(row, lambda last, group: group or last)
        names = [name and f"{group} {name}" for name, group in zip(names, groups, strict=False)]
    return _joined([names[0].lstrip("# "), *names[1:]], units), len(titles)


def _joined(names: list[str], units: list[str]) -> list[str]:
    return [
        " ".join(f"{name} [{unit.strip('[]()')}]".split()) if unit else " ".join(name.split())
        for name, unit in zip_longest(names, units, fillvalue="")
    ]
