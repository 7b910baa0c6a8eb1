"""A result's uncertainty in words, for the report, the exports and the command line."""

from collections.abc import Iterator
from math import floor

from boreplan.case import Case
from boreplan.case.uncertainty import CUT_AT_SD, SPREADS, Uncertainty
from boreplan.result import Design, Performance
from boreplan.result.uncertainty import Sample
from boreplan.writers.wording import as_printed_m, rounded_up

NAMES = {
    "conductivity": "ground conductivity",
    "heat_capacity": "ground heat capacity",
    "temperature": "ground temperature",
    "resistance": "borehole resistance",
    "load": "load",
}
OWN_VALUES = "Temperatures and all other figures are for the case's own ground, resistance and load."


def spread(keys: Uncertainty, name: str) -> str:
    return f"{getattr(keys, SPREADS[name]):g} {'K' if name == 'temperature' else '%'}"


def asked(case: Case) -> Iterator[tuple[str, str]]:
    if keys := case.uncertainty:
        given = [f"{NAMES[name]} {spread(keys, name)}" for name, key in SPREADS.items() if getattr(keys, key)]
        yield (
            "Spreads",
            f"Standard deviations: {', '.join(given)}; normal, independent, and cut at {CUT_AT_SD} of them",
        )
        if keys.probability_percent:
            yield "Probability", f"{keys.probability_percent:g} % is asked for"


def chance(result: Performance) -> str | None:
    """Rounded down, and never a certainty that samples cannot show."""
    if (found := result.uncertainty) is None:
        return None
    percent = floor(10 * found.chance_percent) / 10
    figure = "under 0.1" if percent == 0 else "over 99.9" if percent == 100 else f"{percent:g}"
    return f"This field keeps its limits with a probability of {figure} %."


def chance_rows(case: Case, result: Performance) -> Iterator[tuple[str, str]]:
    """A label and a phrase for each figure but the chance."""
    if (found := result.uncertainty) is None:
        return

    def needed(length_m: float | None) -> str:
        if length_m is None:
            return f"no length up to {found.longest_tried_m:,.5g} m"
        return f"{as_printed_m(length_m):,} m" + " (over max_length_m)" * (length_m > case.field.max_length_m)

    yield from asked(case)
    for percent, length_m in ((50, found.length_50_m), (90, found.length_90_m), (95, found.length_95_m)):
        yield f"Holds at {percent} %", needed(length_m)
    if found.out_of_reach_percent:
        yield (
            "Out of reach",
            f"{rounded_up(found.out_of_reach_percent, 1)} % of the samples hold at no allowed length",
        )
    if first := found.matters_most:
        yield (
            "Matters most",
            f"The {NAMES[first.input]}: {needed(first.length_below_m)} if it is a standard deviation "
            f"lower, and {needed(first.length_above_m)} if higher",
        )
    if found.sized_for:
        yield "Sized for", f"{_sample(found.sized_for)}; one of {found.samples:,} samples"


def set_by_probability(case: Case, result: Performance) -> str | None:
    """What to say in place of "no limit binds"."""
    if not (case.uncertainty and result.uncertainty and result.uncertainty.sized_by):
        return None
    sets = isinstance(result, Design) and result.status == "optimal"
    return (
        f"The probability of {case.uncertainty.probability_percent:g} % "
        f"{'sets the length' if sets else 'is not reached'}: the sample that decides it "
        f"{'reaches' if sets else 'breaks'} {result.uncertainty.sized_by}."
    )


def _sample(sample: Sample) -> str:
    changes = [
        f"{label} {value:+z.2f} K" if name == "temperature" else f"{label} {100 * (value - 1):+z.1f} %"
        for (name, label), (_, value) in zip(NAMES.items(), sample, strict=True)
        if value != (name != "temperature")
    ]
    text = ", ".join(changes) or "the case's own values"
    return text[0].upper() + text[1:]
