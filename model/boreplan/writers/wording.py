"""The sentences and numbers that several files share."""

import textwrap
import unicodedata
from collections.abc import Iterable
from decimal import ROUND_CEILING, Decimal

from boreplan import __version__
from boreplan.case import Case
from boreplan.result import Design, LimitName
from boreplan.writers.outcome import Outcome

_LIMITED = {
    "min_c": "lowest {} temperature",
    "max_c": "highest {} temperature",
    "monthly_min_c": "lowest monthly mean of the {} temperature",
    "monthly_max_c": "highest monthly mean of the {} temperature",
    "min_wall_c": "lowest borehole wall temperature",
    "max_boundary_change_k": "ground's temperature change on the property line",
    "max_change_k": "ground's temperature change",
}
_ASCII = str.maketrans({"°": "deg", "×": "x", "·": "*", "−": "-", "–": "-", "ß": "ss"})


def rounded_up(value: float, decimals: int = 2) -> Decimal:
    """A length rounded down would break a limit. The last bits of a sum such as 0.1 + 0.2 do not count."""
    return Decimal(f"{value:.9f}").quantize(Decimal(10) ** -decimals, ROUND_CEILING)


def limited_temperature(case: Case) -> str:
    return "mean fluid" if case.limits.applies_to == "mean" else case.limits.applies_to


def limit_phrase(case: Case, limit: LimitName) -> str:
    return _LIMITED[limit].format(limited_temperature(case))


def size(outcome: Outcome) -> str:
    count = outcome.result.count
    return f"{count:,} borehole{'s' * (count != 1)} of {rounded_up(outcome.result.length_m)} m"


def alarm(outcome: Outcome) -> str:
    """Empty when every limit holds."""
    if outcome.meets_limits:
        return ""
    word = "INFEASIBLE" if isinstance(outcome.result, Design) else "LIMITS NOT MET"
    return f"{word}: this field breaks a limit by {rounded_up(outcome.result.excess_k)} K. Do not drill it."


def heading(outcome: Outcome) -> list[str]:
    """The lines that open an export. They hold none of the user's text."""
    return [line for line in (alarm(outcome), f"{size(outcome)}, from boreplan {__version__}") if line]


def comments(outcome: Outcome, marker: str, remarks: Iterable[str]) -> str:
    """An export's opening comment. Printable ASCII in short lines, so that no note can end it."""
    paragraphs = [
        *heading(outcome),
        *remarks,
        *["The neighbouring fields of the case are not included."] * bool(outcome.case.neighbours),
        *(f"Warning: {warning}" for warning in outcome.warnings),
        *(f"Note: {note}" for note in outcome.notes),
    ]
    return "".join(
        f"{marker} {line}\n"
        for paragraph in paragraphs
        for line in textwrap.wrap(_printable(paragraph), 96, subsequent_indent="  ")
    )


def _printable(text: str) -> str:
    letters = unicodedata.normalize("NFKD", " ".join(text.translate(_ASCII).split()))
    return "".join(c if " " <= c <= "~" else "?" for c in letters if not unicodedata.combining(c))
