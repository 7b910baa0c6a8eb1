"""What the columns beside x and y hold. A word that is missing here leads to a warning, not to silence."""

import re

import numpy as np

from boreplan.readers.tables.table import Table
from boreplan.readers.text import fold

_SIZE = r"radi(us|o)|rayon|raggio|straal|diamet|durchmesser|bulge|\b(r|r ?b|rbor)\b"
_GEOMETRY = re.compile(
    rf"{_SIZE}|tilt|inclin|neigung|helling|angle|winkel|orient|azimut|richtung|length|lange\b|laenge|lengte"
    r"|longueur|lunghezza|depth|tiefe|teufe|diepte|profond|profund|\b(h|d|l|dip)\b"
)
_LABEL = re.compile(
    r"((bore ?hole|bh|point|pt|punkt|bohrung|sonde|object) ?)?"
    r"(id|fid|no|nr|n|num(ber|mer|ero)?|index|name|label)?"
)
_PLACE = re.compile(
    r"(z|elevation|elev|altitude|level|(gelande)?hohe|gok|hoogte|lon(gitude)?|lng|lat(itude)?)( (m|ft|deg))?"
)


def is_size(name: str) -> bool:
    """Not a bare r, which may number the rings."""
    return bool(re.search(_SIZE, fold(name))) and fold(name) != "r"


def is_geometry(name: str) -> bool:
    """Of a borehole: its length, depth, radius or tilt."""
    return bool(_GEOMETRY.search(fold(name)))


def is_blank(table: Table, column: int) -> bool:
    return not any(re.search(r"[1-9]", str(cell)) for cell in table.columns[column])


def is_label(table: Table, column: int, is_leading: bool) -> bool:
    """Whether it only numbers or names the points, or places them once more."""
    name = fold(table.names[column])
    is_known = table.names[column] and (_LABEL.fullmatch(name) or _PLACE.fullmatch(name))
    if is_known or not table.is_numeric(column):
        return True
    cells = [str(cell).removesuffix(".0") for cell in table.columns[column]]
    if not all(re.fullmatch(r"\d{1,15}", cell, re.ASCII) for cell in cells):
        return False
    steps = np.diff([*map(int, cells)])
    return len(set(cells)) == len(cells) if is_leading else bool(steps.size and np.all(steps == 1))
