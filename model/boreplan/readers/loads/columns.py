"""Which columns are the load. Where the evidence conflicts, the user is asked."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from boreplan.case.load import USES
from boreplan.errors import InputError
from boreplan.readers.loads.advice import ADD_POSITIVE, add_lists, converting, evident_uses, naming, spelt
from boreplan.readers.loads.clock import is_time
from boreplan.readers.loads.named import all_columns, find_column, listed_columns
from boreplan.readers.loads.rivals import find_parts, is_same
from boreplan.readers.loads.source import SIGNED, Roles, Source
from boreplan.readers.loads.wholes import holds_hot_water, known_overlap, without
from boreplan.readers.loads.wording import conflict
from boreplan.readers.tables.units import apparent_unit, is_amount, is_per_area, is_symbol, rules_out_load
from boreplan.readers.text import listing

NOT_CHOSEN = "not chosen"


@dataclass(frozen=True)
class Choice:
    roles: Roles
    unused: dict[int, str]  # and why
    doubts: dict[int, str] = field(default_factory=dict)  # that did not stop the choice


def choose_columns(source: Source) -> Choice:
    table, headers, keys = source.table, source.headers, source.keys
    loads, aside = _candidates(source)
    if keys.column is not None:
        found = Choice({find_column(table, headers, "column", name): SIGNED for name in keys.column}, {})
    elif keys.lists:
        found = _by_header(source, loads, listed_columns(table, headers, keys))
    elif len(loads) == 1 and (
        keys.positive or headers[loads[0]].role == "unknown" or headers[loads[0]].positive
    ):
        found = Choice({loads[0]: SIGNED}, {})
    else:
        found = _by_header(source, loads, {})
    if not found.roles:
        raise InputError(
            "column", f"{table.source} has no load among {all_columns(table)}; {_remedy(source)}"
        )
    for column, role in found.roles.items():
        if role == SIGNED and not keys.positive and (reason := conflict(headers[column])):
            raise InputError(
                "positive", f"cannot tell the sign of {table.label(column)}, since {reason}; {ADD_POSITIVE}"
            )
    unused = dict.fromkeys(loads, NOT_CHOSEN) | aside.unused | found.unused
    doubts = found.doubts | {
        c: doubt for c, doubt in aside.doubts.items() if c not in found.roles and not is_settled(source, c)
    }
    return Choice(found.roles, {c: why for c, why in sorted(unused.items()) if c not in found.roles}, doubts)


def is_settled(source: Source, column: int) -> bool:
    """Whether the user's keys say that a column which they do not name is no load."""
    keys, uses = source.keys, set(source.headers[column].uses)
    return keys.column is not None or (uses <= set(keys.lists) if uses else bool(keys.lists))


def _remedy(source: Source) -> str:
    for name, header in zip(source.table.names, source.headers, strict=True):
        if header.uses and (unit := rules_out_load(name)) and (is_per_area(unit) or is_amount(unit)):
            return converting(unit)
    return "name the loads in heating_columns, cooling_columns and hot_water_columns, or one in column"


def _candidates(source: Source) -> tuple[list[int], Choice]:
    """The columns that may be loads, and those that are set aside."""
    table, loads, unused = source.table, [], {}
    for column, header in enumerate(source.headers):
        if header.role == "other":
            unused[column] = header.why
        elif is_time(header):
            continue
        elif table.is_numeric(column) or header.role in USES:
            loads.append(column)
        elif table.names[column] or table.sample(column):
            unused[column] = "no numbers"
    unlikely = {column: why for column in loads if (why := _unlikely(source, column))}
    if len(unlikely) == len(loads):
        return loads, Choice({}, unused)
    doubts = {
        column: f"{unit} is not known as a unit"
        for column in unlikely
        if (unit := apparent_unit(table.names[column])) and not is_symbol(unit)
        if source.headers[column].uses or not source.headers[column].says("quantity")
    }
    return [column for column in loads if column not in unlikely], Choice({}, unused | unlikely, doubts)


def _unlikely(source: Source, column: int) -> str | None:
    """Why a column without a unit of power or energy is no load, beside others that may be."""
    header = source.headers[column]
    if header.unit or (header.uses and source.unit(column)):
        return None
    if unit := apparent_unit(source.table.names[column]):
        return f"in {unit}" if is_symbol(unit) or any(other.unit for other in source.headers) else None
    is_quantity = header.says("quantity") and not header.uses and not header.says("load", "heat", "thermal")
    return "not a load" if is_quantity and not source.unit(column) else None


def _by_header(source: Source, loads: list[int], listed: Roles) -> Choice:
    """The listed columns, and those whose headers name a use that has no list."""
    table, headers = source.table, source.headers
    roles, unused = dict(listed), {}
    doubts: dict[int, str] = {}
    conflicts: list[tuple[str, str]] = []  # a use, and what is wrong with it
    named = {c: headers[c].role for c in loads if headers[c].role in USES and c not in listed}
    named = {column: use for column, use in named.items() if use not in source.keys.lists}
    for column, use in list(named.items()):
        if (reason := conflict(headers[column])) and source.size(column).any():
            conflicts.append(
                (use, f"cannot tell whether {table.label(column)} is {spelt(use)}, since {reason}")
            )
            del named[column]
    for use in USES:
        for is_peak in (False, True):
            alike = [column for column in named if headers[column].is_peak == is_peak]
            hot_water = [column for column in alike if named[column] == "hot_water" and use == "heating"]
            parts = find_parts(source, [column for column in alike if named[column] == use], hot_water)
            roles |= dict.fromkeys(parts.columns, use)
            doubts |= parts.doubts
            if parts.total is not None:
                unused[parts.total] = "the sum of other columns"
            if parts.conflict:
                conflicts.append((use, f"some columns may count the same heat twice: {parts.conflict}"))
    unknown = [c for c in loads if headers[c].role == "unknown" and c not in listed]
    unused |= _restated(source, roles, unknown)
    unknown = [column for column in unknown if column not in unused]
    wholes = [column for column in unknown if holds_hot_water(headers[column])]
    unknown = [] if source.keys.lists else unknown
    if wholes and "heating" not in (*roles.values(), *source.keys.lists):
        # It is proposed, not taken, since it gets the COP of heating.
        for is_peak in (False, True):
            alike = [column for column in wholes if headers[column].is_peak == is_peak]
            roles |= dict.fromkeys(find_parts(source, alike, []).columns, "heating")
        unknown = [column for column in unknown if column not in wholes]
        conflicts.append(("heating", f"{table.label(wholes[0])} holds both heating and hot water"))
    if overlap := known_overlap(source, roles):
        whole, water = overlap
        roles = without(source, roles, water)
        reason = f"{table.label(whole)} includes {listing(map(table.label, water))}"
        conflicts.append(("hot_water", f"{reason}, so subtract that in the file or count it all as heating"))
    if conflicts or unknown:
        raise _refusal(source, roles, conflicts, unknown, [c for c in loads if c not in roles | unused])
    return Choice(roles, unused, doubts)


def _restated(source: Source, roles: Roles, unknown: list[int]) -> dict[int, str]:
    """A column of numbers whose name says nothing may be a load, unless it only restates the others."""
    if not roles or not unknown:
        return {}
    sizes = {column: source.size(column) for column in roles if not source.headers[column].is_peak}
    net = sum(size * (-1 if roles[column] == "cooling" else 1) for column, size in sizes.items())
    unit = source.headers[next(iter(roles))].unit
    restated = {}
    for column in unknown:
        size = source.size(column) * (unit.size if unit and not source.headers[column].unit else 1)
        if not size.any():
            restated[column] = "all zero"
        elif any(is_same(size, np.abs(whole)) for whole in (net, sum(sizes.values()))):
            restated[column] = "the balance or sum of other columns"
    return restated


def _refusal(
    source: Source, roles: Roles, conflicts: Sequence[tuple[str, str]], unknown: list[int], rest: list[int]
) -> InputError:
    """One message for all that is open, so that following it once is enough."""
    table = source.table
    reasons, uses = [reason for _, reason in conflicts], [use for use, _ in conflicts]
    names = listing(map(table.label, unknown))
    if not roles and len(rest) == 1:
        return InputError("positive", f"{reasons[0]}; if it is a load, {ADD_POSITIVE}")
    if not roles or (source.keys.positive and not conflicts):
        reasons += [f"cannot tell the roles of {names} in {table.source}"] * bool(unknown)
        return InputError("column", f"{'; '.join(reasons[:4])}; {naming(source, [*roles, *rest])}")
    reasons += [f"cannot tell whether {names} in {table.source} is a load"] * bool(unknown)
    return InputError(
        f"{(uses or USES)[0]}_columns",
        f"{'; '.join(reasons[:4])}. {_choices(source, roles, uses, unknown, rest)}",
    )


def _choices(source: Source, roles: Roles, uses: list[str], unknown: list[int], rest: list[int]) -> str:
    """Keys that leave a use without any column come second, and say so."""
    table, headers = source.table, source.headers
    if not rest:
        return f"To count it all as heating, {add_lists(source, roles, uses)}"
    evident = {column: evident_uses(source, column) for column in unknown if not conflict(headers[column])}
    lost = [use for use in USES if use not in roles.values() and any(use in its for its in evident.values())]
    without_any = "".join(f" and have no {spelt(use)}" for use in lost)
    leave = (
        f"leave out {listing(map(table.label, rest))}{without_any}, "
        f"{add_lists(source, roles, [*uses, *lost])}; or list there each column that is a load of its own"
    )
    wanted = {column: its[0] for column, its in evident.items() if len(its) == 1 and its[0] in lost}
    if not lost or sorted(wanted.values()) != sorted(lost):
        return f"To {leave}"
    taken = " and ".join(f"{table.label(column)} is the {spelt(use)}" for column, use in wanted.items())
    others = [column for column in rest if column not in wanted]
    also = f", which leaves out {listing(map(table.label, others))}" if others else ""
    return f"If {taken}, {add_lists(source, roles | wanted, uses)}{also}. To {leave}"
