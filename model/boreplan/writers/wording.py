"""The sentences and numbers that several files share."""

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from decimal import ROUND_CEILING, Decimal

from boreplan import __version__
from boreplan.case import Case
from boreplan.result import Alternative, Design, LimitName, Performance
from boreplan.writers.holes import existing_lengths_m
from boreplan.writers.outcome import Outcome
from boreplan.writers.units import feet_up, in_us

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


def as_printed_m(length_m: float) -> Decimal:
    """Rounded up once, to the centimetre or the tenth of a foot. A total is the sum of these."""
    return feet_up(length_m) * Decimal("0.3048") if in_us() else rounded_up(length_m)


def bare_length(length_m: float | Decimal) -> Decimal:
    """For a column whose head has the unit. A Decimal has been rounded up already."""
    if in_us():
        return feet_up(length_m)
    return length_m if isinstance(length_m, Decimal) else rounded_up(length_m)


def figure(value: float) -> str:
    """At least four significant digits, so that neither 10 W nor 10 GWh is misread."""
    return f"{value:z,.0f}" if abs(value) >= 1000 else f"{value:z.4g}"


def limited_temperature(case: Case) -> str:
    return "mean fluid" if case.limits.applies_to == "mean" else case.limits.applies_to


def limit_phrase(case: Case, limit: LimitName) -> str:
    return _LIMITED[limit].format(limited_temperature(case))


def size(outcome: Outcome) -> str:
    return boreholes(outcome.result)


def boreholes(result: Performance, grouping: str = "") -> str:
    """Such as "8 new boreholes of 101.40 m and 6 existing of 80.00 to 120.00 m (3 tilted)"."""
    existing_m, tilted = existing_lengths_m(result), sum(map(bool, result.tilts_deg))
    new = result.count - len(existing_m)
    parts = []
    if new:
        noun = f"{'new ' * bool(existing_m)}borehole{'s' * (new != 1)}"
        parts.append(f"{new:,} {noun} of {as_printed_m(result.length_m):{grouping}} m")
    if existing_m:
        noun = "" if new else f" borehole{'s' * (len(existing_m) != 1)}"
        parts.append(f"{len(existing_m)} existing{noun} of {_spanned(existing_m)} m")
    return " and ".join(parts) + f" ({tilted} tilted)" * bool(tilted)


def _spanned(lengths_m: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(f"{as_printed_m(end(lengths_m))}" for end in (min, max)))


def total_m(result: Performance, field: Performance | Alternative | None = None) -> Decimal:
    """Of the lengths as printed, existing boreholes included; `field` is another count that was tried."""
    existing_m, field = existing_lengths_m(result), field or result
    return (field.count - len(existing_m)) * as_printed_m(field.length_m) + sum(map(as_printed_m, existing_m))


def alarm(outcome: Outcome) -> str:
    """Empty when every limit holds."""
    if outcome.meets_limits:
        return ""
    word = "INFEASIBLE" if isinstance(outcome.result, Design) else "LIMITS NOT MET"
    found, excess_k = outcome.result.uncertainty, rounded_up(outcome.result.excess_k)
    where = " at the probability asked for" if found and found.sized_for else ""
    return f"{word}: this field breaks a limit by {excess_k} K{where}. Do not drill it."


def heading(outcome: Outcome) -> list[str]:
    """The lines that open an export. They hold none of the user's text."""
    return [line for line in (alarm(outcome), f"{size(outcome)}, from boreplan {__version__}") if line]


def comments(outcome: Outcome, marker: str, remarks: Iterable[str]) -> str:
    """An export's opening comment. Printable ASCII in short lines, so that no note can end it."""
    paragraphs = [
        *heading(outcome),
        *remarks,
        *_without_plant(outcome),
        *["The ground and the borehole are the case's own, with no spread."] * bool(outcome.case.uncertainty),
        *["The neighbouring fields of the case are not included."] * bool(outcome.case.neighbours),
        *(f"Warning: {warning}" for warning in outcome.warnings),
        *(f"Note: {note}" for note in outcome.notes),
    ]
    return "".join(
        f"{marker} {line}\n"
        for paragraph in paragraphs
        for line in textwrap.wrap(_printable(paragraph), 96, subsequent_indent="  ")
    )


def _without_plant(outcome: Outcome) -> Iterator[str]:
    """What a file that describes only the field cannot hold."""
    case, result = outcome.case, outcome.result
    if result.plant is None:
        return
    names = {"heat_pump": "heat pump", "backup": "backup", "regeneration": "regeneration", "pump": "pump"}
    if parts := [name for key, name in names.items() if getattr(case, key)]:
        yield (
            f"This is the field without its plant ({', '.join(parts)}). The load that it serves is "
            "extraction_w in temperatures.csv."
        )
    if result.plant.backup_heating_peak_kw or result.plant.backup_cooling_peak_kw:
        yield "A backup takes part of the building's demand. The field is NOT sized for all of it."
    if case.fluid.spread_k:
        flow_kg_s = outcome.plant_series["flow_kg_s"]
        yield (
            f"In boreplan the field's flow follows the load, from {flow_kg_s.min():.4g} to "
            f"{flow_kg_s.max():.4g} kg/s; see plant-hours.csv. Any flow or resistance here is that at "
            f"{result.count * result.borehole.flow_kg_s:.4g} kg/s, so hours with another flow will differ."
        )


def _printable(text: str) -> str:
    letters = unicodedata.normalize("NFKD", " ".join(text.translate(_ASCII).split()))
    return "".join(c if " " <= c <= "~" else "?" for c in letters if not unicodedata.combining(c))
