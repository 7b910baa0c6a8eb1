"""A column's unit, sign and side: as the file or the user states them, and never guessed."""

from collections.abc import Sequence

import numpy as np

from boreplan.case.load import WARNING
from boreplan.errors import InputError
from boreplan.frozen import Array
from boreplan.readers.loads.columns import SIGNED
from boreplan.readers.loads.headers import Header
from boreplan.readers.tables.table import Table
from boreplan.readers.tables.units import parse_unit

_NOISE = 1e-4  # of its peak: simulators leave values of the wrong sign below this
_ADD_POSITIVE = (
    'add positive = "extraction" if a positive value takes heat from the ground (heating), '
    'or positive = "injection" if it adds heat (cooling)'
)


def check_side(table: Table, headers: Sequence[Header], roles: dict[int, str], side: str | None) -> list[str]:
    """Refuses a side that the file contradicts, and warns where the default is likely wrong."""
    for column in roles:
        stated = "building" if table.building_side else headers[column].side
        if stated == "building" and side is None:
            return [
                f"{WARNING}{table.label(column)} is a building's load, but was taken as a ground load, which "
                'can make the boreholes too short. Add side = "building" with heating_cop, cooling_cop and '
                'hot_water_cop as they apply, or side = "ground" to confirm it.'
            ]
        if stated == "ground" and side == "building":
            raise InputError(
                "side", f"{table.label(column)} is a ground load already; leave out side and the COPs"
            )
    return []


def column_watts(
    table: Table,
    headers: Sequence[Header],
    roles: dict[int, str],
    column: int,
    unit: str | None,
    step_s: float,
) -> tuple[float, str]:
    """The watts in one unit of the column, and that unit's name."""
    given, stated = parse_unit(unit or ""), headers[column].unit or table.unit
    if not (used := stated or given):
        raise InputError(
            "unit",
            f"{table.label(column)} of {table.source} states no unit; "
            'add unit = "kW", or "W", "kWh", "kJ/h", ...',
        )
    is_for_another = not all(headers[other].unit or table.unit for other in roles)
    if given and not is_for_another and not np.isclose(given.watts(step_s), used.watts(step_s), atol=0):
        raise InputError(
            "unit",
            f"is {given.name}, but the file gives {table.label(column)} in {used.name}; correct either",
        )
    return used.watts(step_s), used.name


def refuse_meter(table: Table, column: int, unit: str, values: Array) -> None:
    """A running total, taken for each step's energy, would be thousands of times too large."""
    known, steps = parse_unit(unit), np.diff(values)
    if known and known.watts(1) != known.watts(2) and steps.min() >= 0 and np.count_nonzero(steps) > 100:
        raise InputError(
            "file",
            f"{table.label(column)} of {table.source} only ever rises, like a meter's running total; "
            "give each step's energy, which is the difference between two readings",
        )


def column_series(
    table: Table,
    header: Header,
    column: int,
    role: str,
    values_w: Array,
    rows: np.ndarray,
    positive: str | None,
    side: str | None,
) -> tuple[dict[str, Array], str]:
    """What the column's rows add to the series of a `Load`, and a few words on how it was taken."""
    load_w = values_w[rows]
    if role != SIGNED:
        if positive:
            raise InputError(
                "positive", "is for one signed column; name that with column, or leave positive out"
            )
        return _one_way(table, column, role, load_w, rows)
    if positive and table.positive and positive != table.positive:
        raise InputError("positive", f"is {table.positive} in this format; leave it out")
    named = header.positive if load_w.max() > 0 else None  # else the name may describe the negative values
    if not (sign := positive or table.positive or named):
        if header.role in ("heating", "cooling", "hot_water") and (load_w.min() >= 0 or load_w.max() <= 0):
            return _one_way(table, column, header.role, load_w, rows)
        raise InputError(
            "positive", f"{table.source} does not state the sign of {table.label(column)}; {_ADD_POSITIVE}"
        )
    meaning = f"Net load, positive for {sign}" + (
        f" although its name says {named}" if named not in (None, sign) else ""
    )
    extraction_w = load_w if sign == "extraction" else -load_w
    if side == "building":
        return {"heating_w": np.maximum(extraction_w, 0), "cooling_w": np.maximum(-extraction_w, 0)}, meaning
    return {"extraction_w": extraction_w}, meaning


def _one_way(
    table: Table, column: int, use: str, load_w: Array, rows: np.ndarray
) -> tuple[dict[str, Array], str]:
    """Some tools write cooling, or extraction, as negative throughout."""
    meaning = use.replace("_", " ").capitalize()
    if load_w.sum() < 0:
        load_w, meaning = -load_w, f"{meaning}, written as negative"
    if load_w.min() < -_NOISE * load_w.max():
        raise table.error(
            rows[load_w.argmin()],
            f"{table.label(column)} changes sign, so it is not {use.replace('_', ' ')} alone; "
            f"correct the value or, for one signed load, name it with column and {_ADD_POSITIVE}",
        )
    return {f"{use}_w": np.maximum(load_w, 0)}, meaning
