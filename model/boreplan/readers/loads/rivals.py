"""Whether columns of one use are parts to add up, or rivals that count the same heat."""

import re
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from boreplan.case.frozen import Array
from boreplan.readers.loads.headers import Header
from boreplan.readers.loads.source import Source
from boreplan.readers.loads.wording import unknown_words
from boreplan.readers.loads.words import Word
from boreplan.readers.tables.units import bare_name
from boreplan.readers.text import fold

_TOTAL = {"total", "totaal", "totale", "sum", "summe", "gesamt", "som", "somme"}
_ROUNDING = 2e-3  # of a column's peak
_REACH = 100  # columns; comparing all pairs of a whole district would take minutes
_PROPORTIONAL = 0.9995  # the cosine between two columns; it allows 3 % of scatter


@dataclass(frozen=True)
class Parts:
    columns: list[int]  # to add up; where there is a conflict, those that most likely are
    total: int | None = None  # which is their sum
    conflict: str | None = None
    doubts: dict[int, str] = field(default_factory=dict)


def is_same(one: Array, other: Array) -> bool:
    return bool(one.any() and np.allclose(one, other, atol=_ROUNDING * one.max()))


def find_parts(source: Source, columns: list[int], hot_water: list[int]) -> Parts:
    """`hot_water` are columns that a total among these may include."""
    if len(columns) < 2:
        return Parts(columns)
    table, headers = source.table, source.headers
    sizes = {column: source.size(column) for column in columns}
    whole = np.sum(list(sizes.values()), axis=0)
    totals = [column for column in columns if _is_total(table.names[column])]
    sums = [column for column in columns if is_same(sizes[column], whole - sizes[column])]
    if len(totals) == 1 and totals[0] in sums:
        return Parts([column for column in columns if column != totals[0]], total=totals[0])
    if len({_kind(headers[column]) for column in columns}) > 1 or headers[columns[0]].variable:
        return _pairwise(source, sizes)
    if sums and len(columns) > 2:
        return Parts(sums[:1], conflict=f"{table.label(sums[0])} is the sum of the others")
    with_water = whole + sum(source.size(column) for column in hot_water)
    for column in () if sums else columns:
        if is_same(sizes[column], with_water - sizes[column]):
            others = [other for other in columns if other != column]
            return Parts(others, conflict=f"{table.label(column)} is the sum of the others and hot water")
    if 0 < len(totals) < len(columns):
        totals = _pairwise(source, {column: sizes[column] for column in totals}).columns
        return Parts(totals, conflict=f"{table.label(totals[0])} is named as a total")
    return _pairwise(source, sizes)


def _is_total(name: str) -> bool:
    return any(word in _TOTAL or word.startswith(("total", "gesamt")) for word in fold(name).split())


def _kind(header: Header) -> tuple[object, ...]:
    return header.variable, header.side, header.unit and header.unit.is_energy


def _pairwise(source: Source, sizes: dict[int, Array]) -> Parts:
    table, headers = source.table, source.headers

    def rank(column: int) -> tuple[bool, ...]:
        """Among rivals: a named peak; a sure load, of the side asked for, with multipliers, as demanded."""
        header = headers[column]
        return (
            header.is_peak and not header.says("peak"),
            not header.unit,
            bool(unknown_words(header)),
            (header.side == "ground") == (source.side == "building"),
            "zone air system" in (header.variable or ""),
            header.says("supply"),
        )

    columns = sorted(sizes, key=rank)
    shapes = np.array([sizes[column] / (np.linalg.norm(sizes[column]) or 1) for column in columns])
    cosines = shapes @ shapes.T
    varies = {column: bool(np.ptp(sizes[column])) for column in columns}
    words = {column: frozenset(headers[column].words) for column in columns}
    names = {column: _plain_name(table.names[column]) for column in columns}
    kinds = {column: _kind(headers[column]) for column in columns}
    dropped, doubts = {}, {}
    for (i, one), (j, other) in combinations(enumerate(columns), 2):
        if one in dropped or other in dropped:
            continue
        if kinds[one] != kinds[other]:
            verdict = "are different kinds of quantity"
        elif _is_below_peak(headers[one], headers[other]):
            verdict = "are a month's peak and another of its powers"
        elif names[one] == names[other] and not _are_labelled(words[one], words[other]):
            verdict = "have the same name"
        elif headers[one].variable or j - i > _REACH or not (cosines[i, i] and cosines[j, j]):
            continue  # the zones of one EnergyPlus variable never overlap, and an empty column cannot
        else:
            is_alike = bool(cosines[i, j] > _PROPORTIONAL) and varies[one]
            verdict, doubt = _compare(words[one], words[other], sizes[one], sizes[other], is_alike)
            if doubt:
                doubts[other] = f"it was added to {table.label(one)}, although {doubt}"
        if verdict:
            dropped[other] = f"{table.label(one)} and {table.label(other)} {verdict}"
    return Parts([c for c in sizes if c not in dropped], None, next(iter(dropped.values()), None), doubts)


def _is_below_peak(peak: Header, other: Header) -> bool:
    """As a mean or a base load is, which the peak includes."""
    is_pair = peak.is_peak and peak.says("peak") and not other.says("peak")
    return is_pair and not all(_are_parts(frozenset(peak.words), frozenset(other.words)))


def _plain_name(name: str) -> frozenset[str]:
    """Without what is in brackets, and without the ".1" that pandas gives to a repeated name."""
    return frozenset(fold(bare_name(re.sub(r"(?<=\D)\.\d+$", "", name))).split())


def _are_labelled(one: frozenset[Word], other: frozenset[Word]) -> bool:
    return all(_senses(own) & {"part", "label"} for own in (one - other, other - one))


def _compare(
    one: frozenset[Word], other: frozenset[Word], size: Array, other_size: Array, is_alike: bool
) -> tuple[str, str]:
    """Why two columns are rivals, or else why they might be; by the words that tell them apart."""
    shared, either = _senses(one & other), _senses(one ^ other)
    is_part = _are_parts(one, other)
    if not all(is_part):
        if either & {"version", "age"} or ("version" in shared and "label" in either):
            return "are named as two versions of one load", ""
        if not any(is_part) and "unknown" not in either:
            return "have names that do not make them parts", ""
        if "supply" in either:
            return "are named as a demand and its supply", ""
    if is_alike and (not all(is_part) or either & {"supply", "version"}):
        return "are equal" if is_same(size, other_size) else "are proportional", ""
    if is_alike and "part" not in shared and is_same(size, other_size):
        return "", "the two are equal"  # as twin buildings are
    if any(is_part) and (either & {"supply", "version"} or not (all(is_part) or "part" in either)):
        return "", "their names may stand for one load"
    if is_part[0] != is_part[1] and np.all(size >= other_size if is_part[1] else other_size >= size):
        return "", "one may include the other"
    return "", ""


def _are_parts(one: frozenset[Word], other: frozenset[Word]) -> list[bool]:
    """Whether each name has a word of its own that makes it a part."""
    # Unless they are numbered, the space's heating is the building's.
    is_general = all(word.senses & {"building", "room"} for word in one ^ other if "part" in word.senses)
    marks = set() if is_general and "label" not in _senses(one | other) else {"part"}
    # A letter, a number or "new" belongs to the noun that both names share: zone 2, but scenario 2.
    is_version = any("version" in word.senses and not word.text.isdigit() for word in one & other)
    if not is_version and not ("version" in _senses(one ^ other) and "part" not in _senses(one | other)):
        marks.add("label")
    if "part" in _senses(one & other):
        marks.add("age")
    return [bool(_senses(own) & marks) for own in (one - other, other - one)]


def _senses(words: frozenset[Word]) -> set[str]:
    return {sense for word in words for sense in word.senses or ("unknown",)}
