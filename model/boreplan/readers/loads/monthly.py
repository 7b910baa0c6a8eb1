"""The chosen columns of a table with a row for each month, as the energies and peaks of `Load.monthly`."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from boreplan.case.load import USES, WARNING
from boreplan.errors import InputError
from boreplan.readers.loads.advice import add_lists, no_unit, spelt
from boreplan.readers.loads.columns import Choice
from boreplan.readers.loads.meaning import read_sign, refuse_meter
from boreplan.readers.loads.months import Months
from boreplan.readers.loads.source import Reading, Roles, Source, Taken
from boreplan.readers.loads.wording import conflict, part_words, unknown_words
from boreplan.readers.tables.units import Unit, apparent_unit, parse_unit
from boreplan.readers.text import listing

_DATES = ("month", "time")
_MONTH_S = 730 * 3600  # on average; it only scales what counts as noise
_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def with_peaks(source: Source, choice: Choice) -> Choice:
    """Listing the energy of a use brings its peak along, if the table has just one of each."""
    headers, roles = source.headers, dict(choice.roles)
    for use in source.keys.lists:
        named = [column for column, header in enumerate(headers) if header.role == use]
        peaks = [column for column in named if headers[column].is_peak]
        chosen = [column for column in roles if roles[column] == use]
        if len(peaks) != 1 or len(named) > 2 or not chosen or any(headers[c].is_peak for c in chosen):
            continue
        peak = headers[peaks[0]]
        if not conflict(peak) and not unknown_words(peak) and not peak.says("mean"):
            roles.setdefault(peaks[0], use)
    return replace(choice, roles=roles, unused={c: why for c, why in choice.unused.items() if c not in roles})


def read_months(source: Source, roles: Roles, months: Months, stated: Mapping[str, Any]) -> Reading:
    """`stated` are the other keys of `[load]` that the user gave."""
    table, rows = source.table, np.arange(len(source.table.lines))
    if source.keys.step_minutes:
        raise InputError("step_minutes", "does not apply to a row for each month; leave it out")
    lists: dict[str, Any] = defaultdict(float)
    taken, sums_kwh, notes = {}, {}, ["Took each row as a month."]
    first: Any = months.first or stated.get("first_month")
    days = _DAYS[(rows + (int(first) - 1 if first in range(1, 13) else 0)) % 12]
    for column in roles:
        unit, values = _unit(source, roles, column), table.numbers(column)
        if unit.is_daily:
            unit, values = Unit(unit.name, unit.size * 86400, is_energy=True), values * days
        refuse_meter(table, column, unit, values)
        signed = read_sign(source, roles, column, values * unit.watts(_MONTH_S), rows)
        meaning = signed.meaning if unit.is_energy else f"Peak of {signed.meaning.lower()}"
        taken[column] = Taken(meaning, unit.name, signed.extraction)
        notes += signed.notes
        for use, load_w in signed.by_use().items():
            if unit.is_energy:
                lists[f"{use}_kwh"] += load_w * (_MONTH_S / 3.6e6)
            else:
                lists[f"peak_{use}_kw"] += load_w / 1e3
        if unit.is_energy:
            sums_kwh[column] = float(values.sum() * unit.size / 3.6e6)
    for column, unit in source.unused_units(roles).items():
        if unit.is_energy and not source.headers[column].is_peak:
            with suppress(InputError):  # a column that is left out need not be readable
                sums_kwh[column] = float(np.nansum(table.values(column)) * unit.size / 3.6e6)
    for use in USES:
        if f"peak_{use}_kw" in lists and f"{use}_kwh" not in lists:
            raise InputError(
                "file",
                f"{table.source} has a power for each month's {use.replace('_', ' ')}, which may be its "
                "peak or its mean, but no energy; add a column in kWh, or give the values under load.monthly",
            )
        if f"{use}_kwh" in lists and use != "hot_water":
            lists.setdefault(f"peak_{use}_kw", np.zeros(rows.size))
    _refuse_unpaired(source, roles)
    notes += _assumptions(source, months, stated)
    monthly = {name: np.round(values, 9).tolist() for name, values in lists.items()}
    read = {"monthly": monthly} | ({"first_month": months.first} if months.first else {})
    return Reading(read, taken, sums_kwh, 12, bool(months.first), notes)


def _refuse_unpaired(source: Source, roles: Roles) -> None:
    """The peak of one wing would pass for that of both, and so would its energy."""
    table, headers = source.table, source.headers
    for use in filter(source.is_guessed, USES):
        energies, peaks = (
            [c for c in roles if roles[c] == use and headers[c].is_peak == is_peak]
            for is_peak in (False, True)
        )
        if not energies or not peaks or len(energies) == len(peaks):
            continue
        few, many = sorted((energies, peaks), key=len)
        marks = {column: part_words(headers[column].words) for column in few + many}
        shared = frozenset.intersection(*(marks[column] for column in many))
        paired = [c for c in many if any(frozenset() < marks[c] - shared <= marks[other] for other in few)]
        if paired and (alone := [column for column in many if column not in paired]):
            lacking = "peak" if few is peaks else "energy"
            raise InputError(
                "file",
                f"{table.source} has the {lacking} of {listing(map(table.label, paired))}, but not of "
                f"{listing(map(table.label, alone))}; add it to the table. Only if "
                f"{listing(map(table.label, few))} holds the {lacking} of all the {spelt(use)}, "
                f"{add_lists(source, roles)}",
            )


def _assumptions(source: Source, months: Months, stated: Collection[str]) -> Iterator[str]:
    table, columns = source.table, range(len(source.headers))
    if not months.first and "first_month" not in stated:
        is_named = any(
            (table.sample(column) and not table.is_numeric(column)) or source.headers[column].role in _DATES
            for column in columns
        )
        doubt = f"{WARNING}The months' names are not understood" if is_named else "The months are not named"
        yield f"{doubt}, so the first was taken as January. Set first_month to confirm or correct it."
    in_hours = [column for column in columns if apparent_unit(table.names[column]) in ("h", "hours")]
    if in_hours and "monthly" not in stated:
        yield (
            f"{WARNING}{listing(map(table.label, in_hours))} was left out. If it says how long the peaks "
            "last, set peak_heating_hours and peak_cooling_hours under load.monthly."
        )


def _unit(source: Source, roles: Roles, column: int) -> Unit:
    """One `unit` cannot serve both energies and peaks, but kWh beside a peak without a unit means kW."""
    table, header = source.table, source.headers[column]
    unit, given = source.unit(column), parse_unit(source.keys.unit or "")
    if unit and unit.is_daily and (header.unit or not header.is_peak):
        if header.is_peak:
            raise InputError("file", f"{table.label(column)} is a day's energy, but a peak is a power in kW")
        return unit
    if header.says("mean") and unit and not unit.is_energy:
        others = {other: use for other, use in roles.items() if other != column}
        has_energy = any(use == roles[column] and not source.headers[c].is_peak for c, use in others.items())
        remedy = f"to leave it out, {add_lists(source, others)}" if has_energy else "multiply it by the hours"
        raise InputError(
            "file",
            f"{table.label(column)} is a mean power or a base load, and not a peak; {remedy}",
        )
    if header.is_peak and not header.unit and not (unit and not unit.is_energy and not unit.is_daily):
        if not (unit and unit.name == "kWh"):
            raise InputError(
                "file", f"{table.label(column)} states no unit; add one such as [kW] to its name"
            )
        return Unit("kW", 1e3)
    if not unit:
        raise no_unit(table, column, '"kWh", or "MWh"')
    if header.says("peak") and unit.is_energy:
        raise InputError("file", f"{table.label(column)} is a peak, so it needs a unit of power such as kW")
    is_for_another = not all(source.headers[other].unit or table.unit for other in roles)
    if given and not is_for_another and given.is_energy == unit.is_energy and given != unit:
        raise InputError(
            "unit",
            f"is {given.name}, but the file gives {table.label(column)} in {unit.name}; "
            "leave it out if the file is right",
        )
    return unit
