"""Which column holds what, and in which unit. A choice that the log leaves open is the user's."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from boreplan.case.account import Entry
from boreplan.errors import InputError
from boreplan.readers.tables.table import Table
from boreplan.readers.text import fold, listing, quoted
from boreplan.readers.trt.headers import Header
from boreplan.readers.trt.keys import LogKeys
from boreplan.readers.trt.units import EXAMPLES, Measure, given_measure

_ROLES = ("time", "inlet", "outlet", "mean", "power", "flow")


@dataclass
class Log:
    """A table, and what has become of its columns so far."""

    table: Table
    headers: Sequence[Header]
    keys: LogKeys
    uses: dict[int, str] = field(default_factory=dict)
    reasons: dict[int, str] = field(default_factory=dict)  # for leaving one out
    warnings: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.named = {role: self._named(f"{role}_column") for role in _ROLES}
        self.taken = [column for columns in self.named.values() for column in columns]
        if twice := [column for column in self.taken if self.taken.count(column) > 1]:
            raise self.error(f"{self.table.label(twice[0])} is named twice")

    def _named(self, key: str) -> list[int]:
        given, names, columns = getattr(self.keys, key), self.table.names, []
        for name in given if isinstance(given, tuple) else [] if given is None else [given]:
            found = [place for place, own in enumerate(names) if name in (place, own)]
            if isinstance(name, str) and fold(name):
                found = found or [i for i, own in enumerate(names) if fold(own) == fold(name)]
                found = found or [
                    i for i, own in enumerate(names) if f"{fold(own)} ".startswith(f"{fold(name)} ")
                ]
            if len(found) != 1:
                fault = "fits several columns, so give its index" if found else "is no column"
                raise InputError(key, f"{quoted(str(name))} {fault}; the log has {self.listed()}")
            columns += found
        return columns

    def error(self, reason: str) -> InputError:
        return InputError(self.table.source, reason)

    def listed(self, columns: Sequence[int] | None = None) -> str:
        if columns is not None:
            return listing(map(self.table.label, columns))
        return listing(
            self.table.label(column) + " (no plain numbers)" * self._lacks_numbers(column)
            for column in range(len(self.headers))
        )

    def _lacks_numbers(self, column: int) -> bool:
        """Whether it is empty, or has units in its cells, although its header promises a quantity."""
        header = self.headers[column]
        return bool(header.role and (header.unit or header.role != "time")) and not self.table.is_numeric(
            column
        )

    def having(self, role: str) -> list[int]:
        """The columns that the user named for a role, or else those whose headers claim it."""
        return self.named.get(role) or [
            column
            for column, header in enumerate(self.headers)
            if header.role == role and column not in self.taken and column not in self.uses
            if self.table.is_numeric(column)
        ]

    def only(self, role: str) -> int | None:
        columns = self.having(role)
        if len(columns) > 1:
            raise self.error(f"{self.listed(columns)} could each be the {role}; name one in {role}_column")
        return next(iter(columns), None)

    def unit(self, column: int, quantity: str) -> Measure | None:
        key, stated = f"{quantity}_unit", self.headers[column].unit
        if stated and stated.quantity != quantity:
            raise self.error(
                f"{self.table.label(column)} is in {stated.name}, which is no unit of {quantity}"
            )
        if (text := getattr(self.keys, key)) is None:
            return stated
        given = given_measure(text)
        if given is None or given.quantity != quantity or not given.size:
            raise InputError(key, f"{quoted(text)} is no unit of {quantity}; expected {EXAMPLES[quantity]}")
        if stated and stated != given:
            raise InputError(key, f"is {given.name}, but {self.table.label(column)} says {stated.name}")
        return given

    def units(self, quantities: dict[int, str]) -> dict[int, Measure]:
        """Of each column. All that are missing are asked for at once."""
        units = {column: self.unit(column, quantity) for column, quantity in quantities.items()}
        if missing := [column for column, unit in units.items() if unit is None]:
            keys = dict.fromkeys(
                f"{quantities[each]}_unit ({EXAMPLES[quantities[each]]})" for each in missing
            )
            raise self.error(f"the unit of {self.listed(missing)} is unknown; give {' and '.join(keys)}")
        return {column: unit for column, unit in units.items() if unit}

    def account(self, file: str) -> list[Entry]:
        return [
            Entry(
                file=file,
                item=self.table.label(column),
                used=column in self.uses,
                reason=self.uses.get(column)
                or self.reasons.get(column)
                or ("holds no plain numbers" if self._lacks_numbers(column) else header.why),
                warning=self.warnings.get(column),
            )
            for column, header in enumerate(self.headers)
        ]


def temperature_columns(log: Log) -> dict[str, int]:
    """Inlet and outlet, or the mean."""
    named = log.named
    if named["mean"] and (named["inlet"] or named["outlet"]):
        raise InputError("mean_column", "cannot go with inlet_column and outlet_column, which give the mean")
    if not named["mean"]:
        if log.having("inlet") and log.having("outlet"):
            return {role: column for role in ("inlet", "outlet") if (column := log.only(role)) is not None}
        if named["inlet"] or named["outlet"]:
            raise InputError(
                f"{'outlet' if named['inlet'] else 'inlet'}_column", "is required with the other"
            )
    # Beside a lone inlet or an unnamed sensor, a plain "Temperature" could be anything.
    others = [column for role in ("inlet", "outlet", "temperature") for column in log.having(role)]
    means = log.having("mean")
    if named["mean"] or (len(means) == 1 and not others):
        return {"mean": means[0]}
    found = (
        f"{log.listed(sorted(means + others))} leave it open" if means + others else f"it has {log.listed()}"
    )
    raise log.error(
        f"does not say which columns are the fluid's temperature: {found}. "
        "Give inlet_column and outlet_column, or mean_column"
    )


def power_columns(log: Log) -> list[int]:
    """Those to add up; none if the power is given, or is to come from the flow."""
    keys, named = log.keys, log.named["power"]
    if named and keys.power_w is not None:
        raise InputError("power_w", "cannot go with power_column")
    columns = log.having("power")
    if not named and (keys.power_w is not None or (log.named["flow"] and keys.fluid_name)):
        source = "the flow gives" if keys.power_w is None else "power_w gives"
        log.reasons |= dict.fromkeys(columns, f"{source} the power")
        return []
    if named or len(columns) < 2:
        return columns
    if all(log.headers[column].unit for column in columns) and _are_one_power(log, columns):
        log.reasons |= dict.fromkeys(columns[1:], "the same power in another unit")
        return columns[:1]
    raise log.error(
        f"{log.listed(columns)} could each be the power; name one in power_column, or several to add them"
    )


def _are_one_power(log: Log, columns: list[int]) -> bool:
    """Two heaters of one size also agree, but have one unit."""
    units = [unit for column in columns if (unit := log.headers[column].unit) and not unit.is_per_metre]
    if len(set(units)) < len(columns):
        return False
    sums = [
        np.nansum(log.table.values(column)) * unit.size for column, unit in zip(columns, units, strict=True)
    ]
    return bool(np.allclose(sums, sums[0], rtol=0.005))
