"""Numbers as people write them: with either decimal mark, and with or without thousands marks."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np

from boreplan.case.frozen import Array

_SPELLINGS = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eEdD][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_PLAIN = {
    mark: str.maketrans({mark: ".", "d": "e", "D": "e"} | dict.fromkeys(f"{group} '’"))
    for mark, group in (".,", ",.")
}
_SIMPLE = {mark: re.compile(rf"[-+\d{mark}eE]*") for mark in ".,"}


def _tidy(cell: str) -> str:
    return cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("−", "-")


def is_number(cell: str) -> bool:
    return any(spelling.fullmatch(_tidy(cell)) for spelling in _SPELLINGS.values())


def proven_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark of the first cell that can be read in one way only: 1.5, but not 1.500."""
    for cell in cells:
        if "." in cell or "," in cell:
            marks = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(_tidy(cell))]
            if len(marks) == 1:
                return marks[0]
    return None


def to_numbers(cells: Sequence[str], mark: str) -> Array:
    """The cells' values, and NaN for each that is not a number with this decimal mark."""
    if _SIMPLE[mark].fullmatch("".join(cells)):
        with suppress(ValueError):
            return np.array(cells if mark == "." else [cell.replace(",", ".") for cell in cells], dtype=float)
    spelt, plain = _SPELLINGS[mark].fullmatch, _PLAIN[mark]
    return np.array([float(cell.translate(plain)) if spelt(cell) else np.nan for cell in map(_tidy, cells)])
