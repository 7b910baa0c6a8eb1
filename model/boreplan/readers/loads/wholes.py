"""Columns of heating that include the hot water of another column."""

import re

import numpy as np

from boreplan.case.frozen import Array
from boreplan.readers.loads.headers import Header
from boreplan.readers.loads.source import Roles, Source
from boreplan.readers.text import fold

_OF_WHICH = re.compile(r"\b(of which|thereof|davon|waarvan|dont|varav|hvorav|heraf|di cui|w tym)\b")
_METER_ERROR = 0.02  # of a submeter's energy, by which it may exceed its main meter
_IDLE = 0.1  # of the steps with hot water; so many have no heating, at least


def holds_hot_water(header: Header) -> bool:
    """As "Heating incl. DHW" does."""
    return set(header.uses) == {"heating", "hot_water"} and not header.says("foreign", "quantity")


def known_overlap(source: Source, roles: Roles) -> tuple[int, list[int]] | None:
    """A column of heating, and the hot water that it includes by its name or its format."""
    names = source.table.names
    for column in roles:
        water = _hot_water(source, roles, column)
        if not holds_hot_water(source.headers[column]):
            # EnergyPlus meters all of a resource as Facility, and again by its end uses.
            meter = re.match(r"(?i)(\w+):(facility|plant)\b", names[column])
            water = [c for c in water if meter and re.match(rf"(?i)watersystems:{meter[1]}\b", names[c])]
        if water:
            return column, water
    return None


def likely_included(source: Source, roles: Roles, column: int) -> list[int]:
    """The hot water that never exceeds this column of heating, where names or numbers say more."""
    header, included = source.headers[column], []
    is_general = header.says("whole") or not header.says("heating", "room", "extraction")
    for other in _hot_water(source, roles, column):
        whole, part = _size(source, column), _size(source, other)
        if not part.any() or np.maximum(part - whole, 0).sum() > _METER_ERROR * part.sum():
            continue
        # While the heating is off, a main meter shows the hot water alone.
        is_floor = np.isclose(whole, part, rtol=_METER_ERROR)[part > 0].mean() > _IDLE
        if is_general or is_floor or _OF_WHICH.search(fold(source.table.names[other])):
            included.append(other)
    return included


def without(source: Source, roles: Roles, water: list[int]) -> Roles:
    """The roles without this hot water, and without its peak."""
    rest = {column: use for column, use in roles.items() if column not in water}
    if any(use == "hot_water" and not source.headers[column].is_peak for column, use in rest.items()):
        return rest
    return {column: use for column, use in rest.items() if use != "hot_water"}


def _hot_water(source: Source, roles: Roles, column: int) -> list[int]:
    """That which a column may include, unless the user has listed both."""
    headers, is_listed = source.headers, {"heating", "hot_water"} <= set(source.keys.lists)
    if roles[column] != "heating" or headers[column].is_peak or is_listed:
        return []
    return [other for other, use in roles.items() if use == "hot_water" and not headers[other].is_peak]


def _size(source: Source, column: int) -> Array:
    unit = source.unit(column)
    return np.abs(np.nan_to_num(source.table.values(column))) * (unit.watts(3600) if unit else 1)
