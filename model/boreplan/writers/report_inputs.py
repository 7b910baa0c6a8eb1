"""A case in words and units. It follows the case's own keys, so a new key cannot be left out."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from boreplan.case import Case
from boreplan.case.frozen import UNITS, Frozen, unit_ending

Row = tuple[str, str]

_WORDS = {
    "min": "minimum",
    "max": "maximum",
    "cop": "COP",
    "crs": "coordinate system",
    "u": "U",
    "lloyd": "Lloyd",
}
_COUNTED = {
    "boundary": "parcel",
    "exclusions": "area",
    "positions": "borehole",
    "fixed_positions": "borehole",
}
_OF_PIPES = ("pipe_type", "pipe_roughness_m", "double_u_inlets")
_OF_PLACEMENT = ("placement", "seed", "max_count")


def input_tables(case: Case) -> dict[str, list[Row]]:
    idle = {"notes", "account"}  # shown on their own
    idle.update(() if case.borehole.has_geometry else _OF_PIPES)
    idle.update(() if "double_u" in case.borehole.pipe_type else ("double_u_inlets",))
    idle.update(_OF_PLACEMENT if case.field.positions else ("max_count",) if case.field.count else ())
    idle.update(("unit",) if case.site and case.site.crs else ())
    sections = {name.capitalize(): value for name, value in case if isinstance(value, Frozen)}
    sections.update({f"Neighbour {number}": field for number, field in enumerate(case.neighbours, 1)})
    return {name: list(_rows(section, idle)) for name, section in sections.items()}


def _rows(section: Frozen, idle: set[str]) -> Iterator[Row]:
    for key, value in section:
        if key in idle or value is None or (isinstance(value, tuple) and not value):
            continue
        label, unit = _label(key)
        if isinstance(value, Frozen):
            yield from _rows(value, idle)
        elif key in _COUNTED:
            yield label, f"{len(value):,} {_COUNTED[key]}{'s' * (len(value) != 1)}"
        elif isinstance(value, np.ndarray):
            yield label, f"{value.size:,} hourly values"
        elif isinstance(value, tuple) and isinstance(value[0], Frozen):
            for number, item in enumerate(value, 1):
                parts = (f"{name.lower()} {text}" for name, text in _rows(item, idle))
                yield f"{label.removesuffix('s')} {number}", ", ".join(parts)
        else:
            yield label, f"{_text(value)} {unit}".strip()


def _label(key: str) -> tuple[str, str]:
    if key == "price_per_m":
        return "Price per metre", ""
    ending = unit_ending(key)
    words = _text(key.removesuffix(ending))
    return words[0].upper() + words[1:], UNITS.get(ending, "")


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return "; ".join(map(_text, value))
    if isinstance(value, float):
        return format(Decimal(f"{value:.12g}"), ",f").replace("-", "−")
    return " ".join(_WORDS.get(word, word) for word in str(value).split("_"))
