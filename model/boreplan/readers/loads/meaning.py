"""A column's unit, sign and side: as the file or the user states them, and never guessed."""

from dataclasses import dataclass

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.load import USES
from boreplan.errors import InputError
from boreplan.readers.loads.advice import ADD_POSITIVE, column_list, converting, no_unit
from boreplan.readers.loads.source import SIGNED, Reading, Roles, Source
from boreplan.readers.loads.wording import building_title, names_building
from boreplan.readers.loads.words import spaced
from boreplan.readers.tables.table import Table
from boreplan.readers.tables.units import Unit, meant_by, parse_unit, unknown_unit
from boreplan.readers.text import counted, quoted

# Meters and solvers leave values of the wrong sign. They are noise below either of these,
_NOISE_W, _NOISE = 20, 1e-4  # the second of the column's peak;
_DIP, _DIP_ENERGY = 0.01, 0.005  # or below both of these, of its peak and of its energy.


@dataclass(frozen=True)
class Signed:
    """A column's values, once their sign is understood."""

    use: str  # or SIGNED
    meaning: str
    extraction: Array  # negative injects
    notes: tuple[str, ...] = ()

    def by_use(self) -> dict[str, Array]:
        if self.use == SIGNED:
            return {"heating": np.maximum(self.extraction, 0), "cooling": np.maximum(-self.extraction, 0)}
        return {self.use: np.abs(self.extraction)}


def side_warning(source: Source, roles: Roles) -> str | None:
    """Refuses a side that the file contradicts, and warns where the default is likely wrong."""
    table = source.table
    title = building_title(table.titles) if source.side is None else None
    for column in roles:
        header = source.headers[column]
        stated = "building" if table.building_side else header.side
        if stated == "ground" and source.side == "building":
            raise InputError(
                "side", f"{table.label(column)} is a ground load already; leave out side and the COPs"
            )
        is_named = stated == "building" or (not stated and names_building(header.words))
        if source.side is None and (is_named or (title and not stated)):
            by_title = "" if is_named else f" by the title {quoted(str(title)[:80])}"
            return (
                f"{table.label(column)} is a building's load{by_title}, but was taken as a ground load, "
                'which can make the boreholes too short. Add side = "building" with heating_cop, cooling_cop '
                'and hot_water_cop as they apply, or side = "ground" to confirm it.'
            )
    return None


def multiplier_warning(source: Source, roles: Roles, sums_kwh: dict[int, float]) -> dict[int, str]:
    """No key settles this one, since the file does not show the multipliers."""
    names = {column: spaced(source.table.names[column]) for column in roles}
    zones = [c for c, name in names.items() if "zone air system" in name or "zone predicted" in name]
    if not zones:
        return {}
    variable = "Zone Air System" if "zone air system" in names[zones[0]] else "Zone Predicted"
    total_kwh = sum(abs(sums_kwh.get(column, 0)) for column in zones)
    return {
        zones[0]: f"EnergyPlus's {variable} variables ({total_kwh:,.0f} kWh in all) "
        "leave out zone multipliers, so the load is too small if the model has any. Export "
        "Heating:EnergyTransfer and Cooling:EnergyTransfer, or Zone Ideal Loads Supply Air Total Heating "
        "Energy and its Cooling Energy, which include them."
    }


def unit_warnings(source: Source, reading: Reading) -> dict[int, str]:
    """For columns that state a unit which we do not know, and were read in another."""
    warnings = {}
    for column, taken in reading.taken.items():
        stated = unknown_unit(source.table.names[column])
        if stated and not source.headers[column].unit and taken.unit not in meant_by(stated):
            total = f" ({reading.sums_kwh[column]:,.0f} kWh)" if column in reading.sums_kwh else ""
            warnings[column] = (
                f"{source.table.label(column)}{total} was read in {taken.unit}, but states {quoted(stated)}. "
                f"Unless that is the same unit, {converting(stated)}."
            )
    return warnings


def column_unit(source: Source, roles: Roles, column: int, step_s: float) -> Unit:
    table = source.table
    if not (used := source.unit(column)):
        raise no_unit(table, column, '"kW", or "W", "kWh", "kJ/h"')
    given = parse_unit(source.keys.unit or "")
    is_for_another = not all(source.headers[other].unit or table.unit for other in roles)
    if given and not is_for_another and not np.isclose(given.watts(step_s), used.watts(step_s), atol=0):
        raise InputError(
            "unit",
            f"is {given.name}, but the file gives {table.label(column)} in {used.name}; "
            "leave it out if the file is right",
        )
    return used


def refuse_meter(table: Table, column: int, unit: Unit, values: Array) -> None:
    """A running total, taken for each step's energy, would be many times too large."""
    steps = np.diff(values)
    if unit.is_energy and steps.min() >= 0 and np.count_nonzero(steps) > min(100, steps.size // 2):
        raise InputError(
            "file",
            f"{table.label(column)} of {table.source} only ever rises, like a meter's running total; "
            "give each step's energy, which is the difference between two readings",
        )


def read_sign(source: Source, roles: Roles, column: int, load_w: Array, rows: np.ndarray) -> Signed:
    """`load_w` is the column's power in the table's `rows`."""
    table, header, positive = source.table, source.headers[column], source.keys.positive
    if roles[column] != SIGNED:
        if positive:
            raise InputError(
                "positive", "is for one signed column; name that with column, or leave positive out"
            )
        return _one_way(source, roles, column, roles[column], load_w, rows)
    if positive and table.positive and positive != table.positive:
        raise InputError("positive", f"is {table.positive} in this format; leave it out")
    named = header.positive if load_w.max() > 0 else None  # else the name may describe the negative values
    if not (sign := positive or table.positive or named):
        if header.role in USES and (_is_noise(load_w) or _is_noise(-load_w)):
            return _one_way(source, roles, column, header.role, load_w, rows)
        raise InputError(
            "positive", f"{table.source} does not state the sign of {table.label(column)}; {ADD_POSITIVE}"
        )
    meaning = f"Net load, positive for {sign}" + (
        f" although its name says {named}" if named not in (None, sign) else ""
    )
    return Signed(SIGNED, meaning, load_w if sign == "extraction" else -load_w)


def _is_noise(load_w: Array) -> bool:
    """Whether all that lies below zero is."""
    dip_w, peak_w = -load_w.min(), load_w.max()
    is_slight = dip_w <= _DIP * peak_w and -load_w[load_w < 0].sum() <= _DIP_ENERGY * load_w.sum()
    return bool(dip_w <= max(_NOISE_W, _NOISE * peak_w) or is_slight)


def _one_way(source: Source, roles: Roles, column: int, use: str, load_w: Array, rows: np.ndarray) -> Signed:
    """Some tools write cooling, or extraction, as negative throughout."""
    table, spelt = source.table, use.replace("_", " ")
    meaning = spelt.capitalize()
    if load_w.sum() < 0:
        load_w, meaning = -load_w, f"{meaning}, written as negative"
    if not _is_noise(load_w):
        raise table.error(
            rows[load_w.argmin()],
            f"{table.label(column)} changes sign, so it is not {spelt} alone; "
            f"correct the value or{_as_signed(source, roles)}",
        )
    notes = []
    if count := np.count_nonzero(load_w < 0):
        notes.append(
            f"Took {counted(int(count), 'value')} of the wrong sign in {table.label(column)} for 0; "
            f"the largest is {-load_w.min():.3g} W."
        )
    return Signed(use, meaning, np.maximum(load_w, 0) * (-1 if use == "cooling" else 1), tuple(notes))


def _as_signed(source: Source, roles: Roles) -> str:
    """Signed columns are added as they are, so the advice holds only if all of them count the same way."""
    ways = {(use == "cooling") == (np.nansum(source.table.values(c)) < 0) for c, use in roles.items()}
    if len(ways) > 1 or ("cooling" in roles.values() and len(set(roles.values())) > 1):
        return " split the column into heating and cooling"
    verb = "replace the lists of columns by" if source.keys.lists else "add"
    return f", for a signed load, {verb} column = {column_list(source.table, list(roles))} and {ADD_POSITIVE}"
