"""Whether all the words of a header bear out what its keywords suggest."""

import unicodedata
from itertools import pairwise

from boreplan.case.load import USES
from boreplan.readers.loads.headers import COARSE, FUEL, QUANTITY, Header
from boreplan.readers.loads.words import Word, read_words
from boreplan.readers.tables.units import is_amount, is_per_area, may_be_label
from boreplan.readers.text import quoted

DIRECTIONS = ("extraction", "injection")
# Known words that still leave open whether a column is a load.
_UNSETTLING = ("foreign", "gain", "aside", "quantity", "fuel", "electric")


def conflict(header: Header) -> str | None:
    """How the header contradicts itself, if it does."""

    def word(*senses: str) -> str:
        return quoted(next(word.text for word in header.words if not word.senses.isdisjoint(senses)))

    if header.says("foreign") and not header.says("aside"):
        return f"{word('foreign')} is not a load on the ground"
    if header.says("gain") and header.role == "heating" and not header.says("ground", "aside", *DIRECTIONS):
        return f"{word('gain')} points to heat that a building has to be rid of"
    if header.says("extraction") == header.says("injection"):
        return None
    direction = word(*DIRECTIONS)
    against = ("cooling",) if header.says("extraction") else ("heating", "hot_water")
    if header.says(*against) and not (header.says("heating") and header.says("cooling")):
        return f"{direction} and {word(*against)} move heat in opposite ways"
    if header.says("ground"):
        return None
    if header.says("network"):
        return f"{direction} seems to be said of {word('network')}, and not of the ground"
    way = "from" if header.says("extraction") else "to"
    nouns = [word for word in header.words if word.senses != {"grammar"}]
    if any(way in one.senses and other.senses & {"building", "room"} for one, other in pairwise(nouns)):
        return f"{direction} seems to be said of the building, and not of the ground"
    return None


def unknown_words(header: Header) -> list[str]:
    """Those that leave it open whether the column is the load that it was taken for."""
    unsettling = {*_UNSETTLING, *["peak"] * (not header.is_peak)}
    if is_loose(header):  # a room's heat extraction is its cooling
        unsettling.add("room")
    return list(dict.fromkeys(w.text for w in header.words if not w.senses or w.senses & unsettling))


def is_loose(header: Header) -> bool:
    """Whether its use rests on a direction alone, which does not say into what or out of what."""
    return header.positive is not None and not header.variable and not header.says("ground", *USES)


def part_words(words: tuple[Word, ...]) -> frozenset[str]:
    """Those that may tell one part of a use from another."""
    return frozenset(w.text for w in words if not w.senses or w.senses & {"part", "label", "age"})


def may_be_load(name: str, header: Header, taken: list[Header]) -> bool:
    """Whether a column that a keyword has ruled out could be a load after all.

    `taken` are the columns that serve the uses that it names; none, if one of those is not served.
    """
    is_missing = bool(header.uses) and not taken
    is_understood = all(word.senses for word in header.words)
    if header.why == FUEL:
        if not header.uses:
            return not is_understood and not header.says("fuel", "foreign", "gain")
        is_fuel = header.says("fuel") and is_understood and not header.says("supply", "thermal")
        return not header.says("foreign") and (not is_fuel or _is_apart(header.words, taken))
    if header.why == QUANTITY:
        return bool(header.uses) and (not header.says("quantity") or (is_missing and is_drawn(header)))
    if header.why == COARSE:
        return is_missing and not header.says("fuel", "foreign", "quantity")
    if not header.uses or not header.why.startswith("in "):
        return False
    unit = header.why.removeprefix("in ")
    if is_amount(unit) and is_missing:
        return not header.says("foreign")
    if header.says("quantity"):
        return False
    if is_per_area(unit):
        return _is_apart(read_words(unicodedata.normalize("NFKC", name).replace(unit, "")), taken)
    is_specific = unit.lower().lstrip("km").startswith(("w/", "wh/", "j/", "btu/"))
    is_vague = unit == "-" or (len(unit) == 1 and unit.isupper() and unit not in "CFK")
    return may_be_label(name, unit) or (is_missing and (is_specific or is_vague))


def is_drawn(header: Header) -> bool:
    """Whether it is hot water by its volume or flow."""
    amounts = ("volume", "flow", "flowrate", "volumenstrom", "durchfluss", "debiet", "debit")
    is_measured = any(word.text in amounts for word in header.words)
    return is_measured and header.uses == ("hot_water",) and not any("temp" in w.text for w in header.words)


def _is_apart(words: tuple[Word, ...], taken: list[Header]) -> bool:
    """Whether it names a part or a state of the building that none of the columns taken does."""
    own = {w for w in words if w.senses & {"part", "label", "age", "version"} and "room" not in w.senses}
    return not any(own <= set(header.words) for header in taken)


def names_building(words: tuple[Word, ...]) -> bool:
    """Whether the words speak of a building's load. "Building A heating" only tells whose it is."""
    senses = {sense for word in words for sense in word.senses}
    if "building" not in senses or senses & {"ground", *DIRECTIONS}:
        return False
    return "load" in senses or ("label" not in senses and bool(senses & {"heat", "thermal", *USES}))


def building_title(titles: tuple[str, ...]) -> str | None:
    """The title that says that the table holds a building's load, unless another speaks of the ground."""
    read = {title: read_words(title[:500]) for title in titles[:50]}
    for words in read.values():
        if any("ground" in w.senses for w in words) and any("load" in w.senses for w in words):
            return None
    return next((title for title, words in read.items() if names_building(words)), None)
