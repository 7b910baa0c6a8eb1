"""Rows that are sorted by size, as in a duration curve, and not by time."""

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.load import HOURS_PER_YEAR
from boreplan.errors import InputError
from boreplan.readers.loads.source import Reading, Roles, Source

_LEAST_STEPS = 6  # a load that is switched a few times may fall throughout by chance
_WEATHER_K = 20  # no temperature but a sorted one moves so far without once turning


def sorted_warning(source: Source, roles: Roles, reading: Reading) -> dict[int, str]:
    """Refuses such rows, unless the user has said what the columns are."""
    table = source.table
    if reading.per_year != HOURS_PER_YEAR:
        return {}
    rows = len(table.lines) * HOURS_PER_YEAR // reading.taken[next(iter(roles))].extraction.size
    temperatures = [
        column
        for column, header in enumerate(source.headers)
        if header.why in ("in °C", "in °F", "in C", "in F") or any("temp" in w.text for w in header.words)
        if table.is_numeric(column) and np.ptp(table.values(column)) > _WEATHER_K
    ]
    for column in (*roles, *temperatures):
        if _is_sorted(table.values(column)[:rows]):  # within a year, since a load may grow with the years
            fault = (
                f"{table.label(column)} is sorted by size, like a duration curve, which puts all the highest "
                "loads in a row; give the hours in the order of time"
            )
            if all(map(source.is_guessed, roles.values())):
                raise InputError("file", f"{fault}. If that is their order, name the columns and their uses")
            return {column if column in roles else next(iter(roles)): f"{fault}."}
    return {}


def _is_sorted(values: Array) -> bool:
    steps = np.diff(values[np.isfinite(values)])
    return bool(np.count_nonzero(steps) >= _LEAST_STEPS and (steps.min() >= 0 or steps.max() <= 0))
