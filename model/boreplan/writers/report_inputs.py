"""A case in words and units. It follows the case's own keys, so a new key cannot be left out."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from boreplan.case import Case
from boreplan.case.frozen import UNITS, Frozen, unit_ending
from boreplan.case.plant import Backup, PassiveCooling
from boreplan.case.unlike import LISTS, are_unlike
from boreplan.writers.units import in_feet, own_place

Row = tuple[str, str]

_WORDS = {
    "min": "minimum",
    "max": "maximum",
    "cop": "COP",
    "crs": "coordinate system",
    "u": "U",
    "lloyd": "Lloyd",
}
_LABELS = {  # where the key's ending is not its unit
    "price_per_m": ("Price per metre", ""),
    "price_per_kw": ("Price per kW", ""),
    "price_per_kwh": ("Price per kWh", ""),
    "electricity_price_per_kwh": ("Electricity price per kWh", ""),
    "other_pressure_drop_pa": ("Other pressure drop", "Pa"),
}
_COUNTED = {
    "boundary": "parcel",
    "exclusions": "area",
    "underground_exclusions": "area",
    "positions": "borehole",
    "fixed_positions": "borehole",
}
_OF_PIPES = ("pipe_type", "pipe_roughness_m", "double_u_inlets")
_OF_TILTS = ("max_tilt_deg", "drill_under_exclusions", "underground_margin_m")
_OF_PLACEMENT = ("placement", "seed", "max_count")


def input_tables(case: Case) -> dict[str, list[Row]]:
    idle = {"notes", "account"}  # shown on their own
    idle.update(() if case.borehole.has_geometry else _OF_PIPES)
    idle.update(() if case.borehole.heat_capacity else ("heat_capacity",))
    idle.update(() if "double_u" in case.borehole.pipe_type else ("double_u_inlets",))
    idle.update(_OF_PLACEMENT if case.field.positions else ("max_count",) if case.field.count else ())
    idle.update(("unit",) if in_feet(case) or (case.site and case.site.crs) else ())
    idle.update(() if case.fluid.spread_k else ("min_flow_percent",))
    idle.update(() if any(each.start_year > 1 for each in case.neighbours) else ("start_year",))
    idle.update(("first_hour", "last_hour") if case.regeneration and case.regeneration.load else ())
    idle.update(key for key in _OF_TILTS if not (getattr(case.site, key, 0) or getattr(case.field, key, 0)))
    idle.update(() if are_unlike(case.field, case.borehole) else LISTS)
    idle.update(key for key, c in zip(("min_c", "max_c"), case.limits.given_c, strict=True) if c is None)
    sections = {}
    for name, value in case:
        if isinstance(value, Backup):
            sections.update({f"Backup for {use}": unit for use, unit in value if unit})
        elif isinstance(value, Frozen):
            sections[key_label(name)[0]] = value
    sections.update({f"Neighbour {number}": field for number, field in enumerate(case.neighbours, 1)})
    return {
        name: list(_rows(section, idle)) or [("Allowed", "yes")]  # a backup needs no key
        for name, section in sections.items()
    }


def _rows(section: Frozen, idle: set[str]) -> Iterator[Row]:
    for key, value in section:
        if key in idle or value is None or (isinstance(value, tuple) and not value):
            continue
        label, unit = key_label(key)
        if isinstance(value, PassiveCooling):
            yield label, _in_one_line(value, idle)
        elif isinstance(value, Frozen):
            yield from _rows(value, idle)
        elif key in _COUNTED:
            yield label, f"{len(value):,} {_COUNTED[key]}{'s' * (len(value) != 1)}"
        elif key in ("origin", "position"):
            yield label, _text(own_place(value))
        elif key in LISTS:
            yield label, "see the drilling table"
        elif isinstance(value, np.ndarray):
            yield label, f"{value.size:,} hourly values"
        elif isinstance(value, tuple) and isinstance(value[0], Frozen):
            for number, item in enumerate(value, 1):
                yield f"{label.removesuffix('s')} {number}", _in_one_line(item, idle)
        else:
            yield label, f"{_text(value)}{' ' * (unit != '°')}{unit}".strip()


def _in_one_line(item: Frozen, idle: set[str]) -> str:
    return ", ".join(f"{name if name.isupper() else name.lower()} {text}" for name, text in _rows(item, idle))


def key_label(key: str) -> tuple[str, str]:
    if key in _LABELS:
        return _LABELS[key]
    ending = unit_ending(key)
    words = _text(key.removesuffix(ending))
    return words[0].upper() + words[1:], UNITS.get(ending, "")


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return "; ".join(map(_text, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return format(Decimal(f"{value:.12g}"), ",f").replace("-", "−")
    return " ".join(_WORDS.get(word, word) for word in str(value).split("_"))
