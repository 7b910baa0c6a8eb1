"""What is still open once the columns are read: a warning each, or a refusal where the numbers object."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from boreplan.case.load import USES
from boreplan.errors import InputError
from boreplan.readers.loads.advice import ADD_POSITIVE, keys_for
from boreplan.readers.loads.columns import Choice
from boreplan.readers.loads.profiles import SEASONAL, is_dark_at_night, wintriness
from boreplan.readers.loads.source import SIGNED, Reading, Roles, Source
from boreplan.readers.loads.wording import is_loose, may_be_load, unknown_words
from boreplan.readers.text import listing, quoted

_FOLLOWS = 0.9  # the correlation between two loads
_MOST_WARNINGS = 10

Doubt = tuple[int, str]  # a column, and what is open about it


def column_warnings(source: Source, choice: Choice, reading: Reading, first_month: int) -> dict[int, str]:
    guessed = [column for column in choice.roles if _is_guessed(source, choice.roles[column])]
    guessed = [column for column in guessed if reading.taken[column].extraction.any()]
    doubts: dict[int, list[str]] = {}
    for column, doubt in (
        *choice.doubts.items(),
        *_of_words(source, guessed),
        *_of_totals(source, choice, guessed),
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


def _is_guessed(source: Source, role: str) -> bool:
    """Whether a header gave the role, and neither the user nor the format."""
    return (
        not (source.keys.positive or source.table.positive)
        if role == SIGNED
        else role not in source.keys.lists
    )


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
    return f"{taken} To confirm it, add {keys_for(table, roles)}; otherwise correct those lists."


def _to_add(source: Source, roles: Roles, column: int) -> str:
    table, uses = source.table, source.headers[column].uses
    confirm = f"add {keys_for(table, roles, () if SIGNED in roles.values() else uses)}"
    if len(uses) != 1 or column not in source.unused_units(roles) or SIGNED in roles.values():
        return f"If it is no load, {confirm} to say so"
    return f"If it is a load, add {keys_for(table, roles | {column: uses[0]})}; if not, {confirm}"


def _of_words(source: Source, guessed: list[int]) -> Iterator[Doubt]:
    for column in guessed:
        header = source.headers[column]
        if (words := unknown_words(header)) and (source.keys.column is None or is_loose(header)):
            yield column, f"{listing(map(quoted, words))} in its name may mean something else"


def _of_totals(source: Source, choice: Choice, guessed: list[int]) -> Iterator[Doubt]:
    """A total of heat, unlike one of heating, tends to include the hot water."""
    headers = source.headers
    water = [c for c, role in choice.roles.items() if role == "hot_water" and not headers[c].says("total")]
    for column in guessed:
        header = headers[column]
        if choice.roles[column] == "heating" and header.says("total") and not header.says("heating"):
            for other in (c for c in water if np.all(source.size(column) >= source.size(c))):
                yield column, f"it may include {source.table.label(other)}"


def _of_unused(source: Source, choice: Choice, reading: Reading) -> Iterator[Doubt]:
    keys = source.keys
    served = set(USES if SIGNED in choice.roles.values() else choice.roles.values())
    for column in choice.unused if keys.column is None else ():
        header = replace(source.headers[column], why=choice.unused[column])
        is_settled = set(header.uses) <= set(keys.lists) if header.uses else bool(keys.lists)
        if is_settled or reading.sums_kwh.get(column) == 0 or not source.table.is_numeric(column):
            continue
        if may_be_load(source.table.names[column], header, not served.issuperset(header.uses)):
            yield column, "its name could also be that of a load"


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
