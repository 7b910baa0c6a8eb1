"""Whether all the words of a header bear out what its keywords suggest."""

from itertools import pairwise

from boreplan.case.load import USES
from boreplan.readers.loads.headers import COARSE, FUEL, QUANTITY, Header
from boreplan.readers.loads.words import Word, read_words
from boreplan.readers.tables.units import may_be_label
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


def may_be_load(name: str, header: Header, is_missing: bool) -> bool:
    """Whether a column that a keyword has ruled out could be a load after all.

    `is_missing` says that no other column serves the use that it names.
    """
    is_understood = all(word.senses for word in header.words)
    if header.why == FUEL:
        if not header.uses:
            return not is_understood and not header.says("fuel", "foreign", "gain")
        is_fuel = header.says("fuel") and is_understood and not header.says("supply", "thermal")
        return not header.says("foreign") and (is_missing or not is_fuel)
    if header.why == QUANTITY:
        return bool(header.uses) and not header.says("quantity")
    if header.why == COARSE:
        return is_missing and not header.says("fuel", "foreign", "quantity")
    if not header.uses or not header.why.startswith("in ") or header.says("quantity"):
        return False
    unit = header.why.removeprefix("in ")
    is_per_area = unit.lower().lstrip("km").startswith(("w/", "wh/", "j/", "btu/"))
    is_vague = unit == "-" or (len(unit) == 1 and unit.isupper() and unit not in "CFK")
    return may_be_label(name, unit) or (is_missing and (is_per_area or is_vague))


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
