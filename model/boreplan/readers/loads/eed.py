"""Earth Energy Designer's hourly files: a type and a multiplier, perhaps dates, then one value an hour."""

import re
from dataclasses import replace

import numpy as np

from boreplan.readers.tables.numbers import is_number
from boreplan.readers.tables.table import Table, check_size
from boreplan.readers.tables.units import Unit

_FIRST_LINE = r"\s*\d[ \t]+([-+]?(?:1(?:000)*|0[.,]0*[1-9]\d*))(?:[.,]0*)?[ \t]*\n"


def eed_table(source: str, text: str, decimal_mark: str | None) -> Table | None:
    """The file's table, or None if it is of another kind."""
    if not (start := re.match(_FIRST_LINE, text)):
        return None
    check_size(source, text.count("\n"), 0)
    skipped = start[0].count("\n")
    lines = enumerate(map(str.strip, text[start.end() :].split("\n")), skipped + 1)
    rows = [(number, line) for number, line in lines if line and not line.lower().startswith("date")]
    sample = [cell for _, cell in rows[:: len(rows) // 20 + 1]]
    if 2 * sum(is_number(cell) and " " not in cell for cell in sample) <= len(sample):
        return None
    numbers, cells = zip(*rows, strict=True)
    multiplier = float(start[1].replace(",", "."))
    note, watts = f"EED file; its first line gives {multiplier:g} W for each unit.", abs(multiplier)
    unit = Unit({1: "W", 1e3: "kW", 1e6: "MW"}.get(watts, f"{watts:g} W"), watts)
    table = Table(source, [""], [cells], numbers, (note,), ";", decimal_mark, unit=unit)
    # Only the net file comes to negative watts, which extract. The others may heat or cool.
    if np.any(multiplier * table.values(0) < 0):
        return replace(table, positive="injection" if multiplier > 0 else "extraction")
    return table
