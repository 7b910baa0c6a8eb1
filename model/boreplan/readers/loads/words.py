"""A header taken apart, so that each of its words is either understood or known not to be."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from boreplan.readers.loads.vocabulary import SENSES
from boreplan.readers.tables.units import parse_unit, without_units
from boreplan.readers.text import fold

_LINKS = ("", "s", "e", "n", "en", "es")  # between a compound's parts, and for plurals
_LONGEST_PHRASE = 4
_LONGEST_COMPOUND = 60
_LETTERS = str.maketrans("øæł", "oal")


@dataclass(frozen=True)
class Word:
    text: str
    senses: frozenset[str] = frozenset()  # none, if the word is unknown


def spaced(name: str) -> str:
    """Folded words, with those of camelCase set apart."""
    words = re.split(r"([^\w/]+|_)", unicodedata.normalize("NFKC", name))
    return fold("".join(w if parse_unit(w) else re.sub(r"(?<=[a-z])(?=[A-Z])", " ", w) for w in words))


def read_words(name: str) -> tuple[Word, ...]:
    tokens = re.findall(r"\d+|[^\d ]+", spaced(without_units(name)))
    words: list[Word] = []
    while tokens:
        found, length = _phrase(tokens)
        words += found or [_label(tokens[0], words[-1] if words else None)]
        del tokens[:length]
    return tuple(words)


def _phrase(tokens: list[str]) -> tuple[list[Word], int]:
    """The words that the tokens begin with, and how many tokens they take."""
    for length in range(min(len(tokens), _LONGEST_PHRASE), 1, -1):
        phrase = _plain("".join(tokens[:length]))
        for text in (phrase, phrase.removesuffix("s")):
            if text in _phrases():
                return [Word(" ".join(tokens[:length]), _lexicon()[text])], length
    if (text := _plain(tokens[0])) in _lexicon():
        return [Word(tokens[0], _lexicon()[text])], 1
    return _compound(text), 1


def _compound(text: str) -> list[Word]:
    """The fewest known words that make up all of the text, or none."""
    if len(text) > _LONGEST_COMPOUND:
        return []
    best: dict[int, list[Word]] = {0: []}
    for start in range(len(text)):
        for end in range(start + 2, len(text) + 1) if start in best else ():
            part = text[start:end]
            senses = _lexicon().get(part)
            if not senses or "grammar" in senses or (len(part) == 2 and part != "pv"):
                continue
            words = [*best[start], Word(part, senses)]
            for after in (end + len(link) for link in _LINKS if text.startswith(link, end)):
                if after not in best or len(words) <= len(best[after]):
                    best[after] = words
    return best.get(len(text), [])


def _label(token: str, before: Word | None) -> Word:
    """A letter or a number tells parts apart, and a year versions; "room 2024" is no year."""
    senses = before.senses if before else frozenset()
    is_year = re.fullmatch(r"(19|20|21)\d\d", token) and "room" not in senses
    if is_year or (before and before.text in ("v", "y") and token.isdigit()):
        return Word(token, frozenset({"version"}))
    may_be_year = re.fullmatch(r"1[5-9]|[23]\d", token) and senses.isdisjoint({"part", "label", "version"})
    may_be_factor = re.fullmatch(r"1?000+", token) and "room" not in senses
    if re.fullmatch(r"\d+|[a-z]|i{2,3}|iv", token) and not may_be_year and not may_be_factor:
        return Word(token, frozenset({"label"}))
    return Word(token)


def _plain(word: str) -> str:
    """One spelling for Kälte and Kaelte."""
    return re.sub(r"(?<=[aou])e", "", word.translate(_LETTERS))


@cache
def _lexicon() -> dict[str, frozenset[str]]:
    lexicon: dict[str, frozenset[str]] = {}
    for sense, words in SENSES.items():
        for word in map(_entry, words.split()):
            lexicon[word] = lexicon.get(word, frozenset()) | {sense}
    return lexicon


@cache
def _phrases() -> set[str]:
    return {_entry(word) for words in SENSES.values() for word in words.split() if "-" in word}


def _entry(word: str) -> str:
    return _plain(fold(word).replace(" ", ""))
