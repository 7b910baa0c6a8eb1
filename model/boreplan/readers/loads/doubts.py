"""What is still open once the columns are read: a warning each, or a refusal where the numbers object."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from boreplan.case.load import USES
from boreplan.errors import InputError
from boreplan.readers.loads.advice import ADD_POSITIVE, converting, evident_uses, keys_for, spelt
from boreplan.readers.loads.columns import NOT_CHOSEN, Choice, is_settled
from boreplan.readers.loads.profiles import SEASONAL, is_dark_at_night, wintriness
from boreplan.readers.loads.source import SIGNED, Reading, Roles, Source
from boreplan.readers.loads.wholes import likely_included, without
from boreplan.readers.loads.wording import conflict, is_drawn, is_loose, may_be_load, unknown_words
from boreplan.readers.loads.words import spaced
from boreplan.readers.tables.units import apparent_unit, is_amount, is_per_area, rules_out_load
from boreplan.readers.text import listing, quoted

_FOLLOWS = 0.9  # the correlation between two loads
_MOST_WARNINGS = 10
_HEATING_SEASON = 0.3  # of `wintriness`; the taps stay below it, even in a school
_HOT_WATER = re.compile(r"hot ?water|eau chaude")
_TAPS = re.compile(r"domestic|service|sanit|potable|\b(taps?|dhw|shw|ecs)\b")
_CHILLED = re.compile(r"chilled|\bchw\b|eau (glacee|froide)")
_ROOMS = "it may be the water that heats the rooms"

Doubt = tuple[int, str]  # a column, and what is open about it


def column_warnings(source: Source, choice: Choice, reading: Reading, first_month: int) -> dict[int, str]:
    guessed = [column for column in choice.roles if source.is_guessed(choice.roles[column])]
    guessed = [column for column in guessed if reading.taken[column].extraction.any()]
    doubts: dict[int, list[str]] = {}
    for column, doubt in (
        *choice.doubts.items(),
        *_of_words(source, guessed),
        *_of_wholes(source, choice),
        *_of_hot_water(source, choice, reading, guessed),
        *_of_directions(source, choice, reading, guessed, first_month),
        *_of_seasons(source, choice, reading, guessed, first_month),
        *_of_unused(source, choice, reading),
    ):
        doubts.setdefault(column, []).append(doubt)
    columns = sorted(doubts)
    warnings = {c: _warning(source, choice, reading, c, doubts[c]) for c in columns[:_MOST_WARNINGS]}
    if rest := columns[_MOST_WARNINGS:]:
        warnings[rest[0]] = (
            f"There are such doubts about {listing(map(source.table.label, rest))} too, "
            f"with {sum(abs(reading.sums_kwh.get(column, 0)) for column in rest):,.0f} kWh in all."
        )
    return warnings


def _warning(source: Source, choice: Choice, reading: Reading, column: int, doubts: list[str]) -> str:
    table, roles = source.table, choice.roles
    total = f" ({reading.sums_kwh[column]:,.0f} kWh)" if column in reading.sums_kwh else ""
    subject, reasons = f"{table.label(column)}{total}", ", and ".join(doubts)
    if column not in roles:
        left_out = f"{subject} was left out ({choice.unused[column]}), but {reasons}."
        return f"{left_out} {_to_add(source, roles, column)}."
    taken = f"{subject} was taken as {reading.taken[column].meaning.lower()}, but {reasons}."
    if roles[column] == SIGNED:
        return f"{taken} To settle it, {ADD_POSITIVE}."
    if water := likely_included(source, roles, column):
        once = keys_for(table, without(source, roles, water), ["hot_water"])
        both = keys_for(table, roles)
        return f"{taken} If it does, subtract that in the file, or add {once}; if not, add {both}."
    if _ROOMS in doubts:
        return f"{taken} {_to_heat_rooms(source, roles, column)}."
    return f"{taken} To confirm it, add {keys_for(table, roles)}; otherwise correct those lists."


def _to_add(source: Source, roles: Roles, column: int) -> str:
    table, header = source.table, source.headers[column]
    uses = header.uses if header.role == "other" else evident_uses(source, column)
    confirm = f"add {keys_for(table, roles, () if SIGNED in roles.values() else uses)}"
    unit = rules_out_load(table.names[column]) or apparent_unit(table.names[column]) or ""
    if not header.unit and (is_amount(unit) or is_per_area(unit) or is_drawn(header)):
        return f"If it is a load, {converting(unit)}; if not, {confirm}"
    if len(uses) != 1 or column not in source.unused_units(roles) or SIGNED in roles.values():
        return f"If it is no load, {confirm} to say so; otherwise list it there too"
    return f"If it is a load, add {keys_for(table, roles | {column: uses[0]})}; if not, {confirm}"


def _of_wholes(source: Source, choice: Choice) -> Iterator[Doubt]:
    for column in choice.roles:
        if water := likely_included(source, choice.roles, column):
            yield column, f"it may include {listing(map(source.table.label, water))}"


def _of_words(source: Source, guessed: list[int]) -> Iterator[Doubt]:
    for column in guessed:
        header = source.headers[column]
        if (words := unknown_words(header)) and (source.keys.column is None or is_loose(header)):
            yield column, f"{listing(map(quoted, words))} in its name may mean something else"


def _of_hot_water(source: Source, choice: Choice, reading: Reading, guessed: list[int]) -> Iterator[Doubt]:
    """In a plant, hot water is what heats the rooms, as chilled water cools them."""
    names = {column: spaced(source.table.names[column]) for column in choice.roles}
    is_plant = "heating" not in choice.roles.values() and any(map(_CHILLED.search, names.values()))
    for column in guessed:
        if not _may_heat_rooms(source, choice.roles, column) or source.headers[column].is_peak:
            continue
        load = reading.taken[column].extraction
        january, april = (wintriness(load, reading.per_year, month) for month in (1, 4))
        is_seasonal = np.hypot(january, april) > _HEATING_SEASON  # whatever the first month is
        if is_plant and is_seasonal and source.side == "building":  # only there do the COPs tell them apart
            raise InputError(
                "heating_columns",
                f"{source.table.label(column)} stands beside chilled water and follows the seasons, as space "
                f"heating does. {_to_heat_rooms(source, choice.roles, column)}",
            )
        if is_plant or is_seasonal:
            yield column, _ROOMS


def _may_heat_rooms(source: Source, roles: Roles, column: int) -> bool:
    name = spaced(source.table.names[column])
    return roles[column] == "hot_water" and bool(_HOT_WATER.search(name)) and not _TAPS.search(name)


def _to_heat_rooms(source: Source, roles: Roles, column: int) -> str:
    peaks = [c for c in roles if source.headers[c].is_peak and _may_heat_rooms(source, roles, c)]
    heating = keys_for(source.table, roles | dict.fromkeys([column, *peaks], "heating"), ["hot_water"])
    return f"If it heats the rooms, add {heating}; if it is for the taps, add {keys_for(source.table, roles)}"


def _of_unused(source: Source, choice: Choice, reading: Reading) -> Iterator[Doubt]:
    headers, roles = source.headers, choice.roles
    serving = {use: [headers[c] for c in roles if roles[c] in (use, SIGNED)] for use in USES}
    for column, why in choice.unused.items():
        if reading.sums_kwh.get(column) == 0 or not source.table.is_numeric(column):
            continue
        header = replace(headers[column], why=why)
        if why == NOT_CHOSEN and source.keys.lists:
            if doubt := _beside_lists(source, roles, column):
                yield column, doubt
        elif not is_settled(source, column):
            taken = [serving[use] for use in header.uses]
            if may_be_load(source.table.names[column], header, [*chain(*taken)] if all(taken) else []):
                yield column, "its name could also be that of a load"


def _beside_lists(source: Source, roles: Roles, column: int) -> str | None:
    """A list speaks only for its own use, and one of energies does not rule out their peak."""
    header = source.headers[column]
    for use in () if conflict(header) else evident_uses(source, column):
        taken = [source.headers[other] for other in roles if roles[other] == use]
        if use not in source.keys.lists and (use in header.uses or not taken):
            return f"it may be {spelt(use)}, for which no columns are listed"
        if header.is_peak and header.says("peak") and taken and not any(other.is_peak for other in taken):
            return (
                f"the {spelt(use)} has no other peak; list it only if it is the peak of all the {spelt(use)}"
            )
    return None


def _of_directions(
    source: Source, choice: Choice, reading: Reading, guessed: list[int], first_month: int
) -> Iterator[Doubt]:
    """Injection is also what a roof's panels or a heating plant do to their grids."""
    headers = source.headers
    directions = {headers[column].positive for column in choice.roles}
    is_paired = {"extraction", "injection"} <= directions
    for column in guessed:
        header, injection = headers[column], -reading.taken[column].extraction
        if not is_loose(header) or header.positive != "injection" or header.is_peak:
            continue
        is_heat = header.says("heat", "thermal")
        if not (unknown_words(header) or header.says("feed") or (None in directions and not is_heat)):
            continue
        odd = None
        if wintriness(injection, reading.per_year, first_month) > SEASONAL:
            odd = "it is highest from November to March, as heating is in the north"
        elif not is_heat and reading.per_year > 12 and is_dark_at_night(injection):
            odd = "it is nil every night, as solar power is"
        if odd and not is_paired:
            raise _refusal(source, choice, [column], f"its name does not mention the ground, and {odd}")
        if odd or (header.says("feed") and not is_paired):
            yield column, odd or "its name does not say that it feeds the ground"


def _of_seasons(
    source: Source, choice: Choice, reading: Reading, guessed: list[int], first_month: int
) -> Iterator[Doubt]:
    loads = {c: taken.extraction for c, taken in reading.taken.items() if not source.headers[c].is_peak}
    # A simulator names its own variables rightly.
    open_ = [column for column in guessed if column in loads and not source.headers[column].variable]
    if not open_:
        return
    heating = sum(
        np.maximum(load, 0) for column, load in loads.items() if choice.roles[column] != "hot_water"
    )
    cooling = sum(np.maximum(-load, 0) for load in loads.values())
    season, cooling_season = (
        wintriness(np.atleast_1d(x), reading.per_year, first_month) for x in (heating, cooling)
    )
    if abs(season) < SEASONAL:
        return
    # So runs a heat pump's evaporator, which data sheets call its cooling power.
    followers = [
        column
        for column in open_
        if choice.roles[column] == "cooling" and np.corrcoef(heating, -loads[column])[0, 1] > _FOLLOWS
    ]
    if followers:
        raise _refusal(source, choice, followers, "it rises and falls with the heating")
    if season < 0 and cooling_season > SEASONAL and not source.keys.lists:
        yield (
            open_[0],
            "the file heats around July and cools around January, which is right only south of the equator "
            "or with another first_month",
        )


def _refusal(source: Source, choice: Choice, columns: list[int], reason: str) -> InputError:
    table = source.table
    doubt = f"cannot tell whether {listing(map(table.label, columns))} adds heat to the ground: {reason}"
    others = {column: role for column, role in choice.roles.items() if column not in columns}
    if not others or SIGNED in choice.roles.values():
        return InputError("positive", f"{doubt}; {ADD_POSITIVE}")
    return InputError(
        "cooling_columns",
        f"{doubt}. To leave it out, add {keys_for(table, others, ['cooling'])}; or list it there if it does",
    )
