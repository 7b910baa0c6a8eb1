"""Building loads as OpenStudio and URBANopt export them: Modelica tables, and building_loads.csv."""

import re
from dataclasses import replace

import numpy as np

from boreplan.errors import InputError
from boreplan.readers.loads.headers import Header, read_header
from boreplan.readers.tables.delimited import text_table
from boreplan.readers.tables.table import Table
from boreplan.readers.tables.units import parse_unit
from boreplan.readers.text import fold

_DECLARATION = re.compile(r'^[ \t"]*(?:double|float)\s+\w+\s*\(\s*(\d+)\s*[,;\t]\s*\d+\s*\).*$', re.M | re.I)
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
_OPENSTUDIO = {
    "totalheatingsensibleload": "heating",
    "totalcoolingsensibleload": "cooling",
    "totalwaterheating": "hot_water",
    "totalsensibleload": "other",
}


def modelica_table(source: str, text: str, decimal_mark: str | None) -> Table | None:
    """The file's table, named from its comments, or None if it is of another kind."""
    if not (declared := _DECLARATION.search(text[:100_000]) and _DECLARATION.search(text)):
        return None
    comments, body = text[: declared.start()], text[declared.end() :]
    if _DECLARATION.search(body):
        raise InputError(source, "holds several Modelica tables; keep only that of the load")
    body = "\n" * comments.count("\n") + re.sub(r"#.*", "", body)  # keeps the lines' numbers
    table = text_table(source, body, decimal_mark, one_column=False)
    names = ["time [s]", *(_described(comments, column) for column in range(1, len(table.names)))]
    notes = ["Modelica table.", *table.notes]
    if int(declared[1]) != len(table.lines):
        notes.append(f"It declares {declared[1]} rows and holds {len(table.lines)}; the time column decides.")
    roles = [read_header(name).role for name in names]
    if "cooling" in roles and "heating" in roles and re.search(r"(?i)cooling.*negative", comments):
        cooling, heating = roles.index("cooling"), roles.index("heating")
        if table.numbers(cooling).sum() > 0 or table.numbers(heating).sum() < 0:
            is_swapped = np.all(table.numbers(cooling) >= 0) and np.all(table.numbers(heating) <= 0)
            names[cooling], names[heating] = (names[heating], names[cooling]) if is_swapped else ("", "")
            notes.append("The comments say that cooling is negative, so their order of columns is wrong.")
    is_building = bool({"heating", "cooling"} & set(roles)) and not re.search(
        r"(?i)ground (load|side)", comments
    )
    return replace(table, names=names, notes=tuple(notes), building_side=is_building)


def _described(comments: str, column: int) -> str:
    """A name from a comment such as "#Second column: cooling loads in Watts (as negative numbers)"."""
    ordinal = "|".join(_ORDINALS[column : column + 1]) or "$^"
    line = re.search(rf"(?i)(?:(?:{ordinal}) column|column {column + 1})\s*:\s*([^(\n;\t\"]*)", comments)
    if not line:
        return ""
    name, _, unit = line[1].strip(" .,").rpartition(" in ")
    return f"{name} [{known.name}]" if name and (known := parse_unit(unit)) else line[1].strip(" .,")


def openstudio_headers(table: Table, headers: list[Header]) -> list[Header]:
    """Of the thirty columns in building_loads.csv, three totals in W are the load."""
    roles = [_OPENSTUDIO.get(fold(name).replace(" ", "")) for name in table.names]
    if not {"heating", "cooling"} <= set(roles):
        return headers
    marked = []
    for role, header in zip(roles, headers, strict=True):
        if role:
            header = Header(role, "the balance of other columns", parse_unit("W"), side="building")
        elif header.role in ("heating", "cooling", "hot_water", "unknown"):
            header = replace(header, role="other", why="covered by OpenStudio's totals", side="building")
        marked.append(header)
    return marked
