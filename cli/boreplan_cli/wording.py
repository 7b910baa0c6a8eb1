"""Figures, dates and limits as people read them, and their layout on a page."""

import calendar
import shutil
import textwrap
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from boreplan import Case
from boreplan.case.frozen import Point
from boreplan.inputs.timeline import start_month, timeline
from boreplan.result import Binding
from boreplan.writers.units import place, worded
from boreplan.writers.wording import as_printed_m, limit_phrase, rounded_up

_LABEL_WIDTH = 14
_CITING = ("Warning", "Advice", "Presets")  # these speak of SI keys


class Cited(str):
    """Words about a file, whose figures must stay as the file has them."""


def metres(length_m: float) -> str:
    """Rounded up: a shorter length would break a limit."""
    return f"{as_printed_m(length_m):,} m"


def excess(excess_k: float) -> str:
    """Never "0.00 K" for a limit that is broken."""
    return f"{rounded_up(max(excess_k, 0.01)):,} K"


def celsius(temperature_c: float) -> str:
    return f"{temperature_c:z.2f} °C"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def coordinates(case: Case, point: Point) -> list[str]:
    """To the millimetre, also in degrees."""
    in_degrees = case.site and case.site.crs and max(map(abs, point)) <= 360
    return [f"{value:z.{8 if in_degrees else 3}f}" for value in place(case, point)]


def month_ends(case: Case) -> NDArray[np.int64]:
    return timeline(case, case.load).month_ends


def date(case: Case, hour: int, *, whole_month: bool = False) -> str:
    """When an hour of operation ends. Years count from the start of operation."""
    ends = month_ends(case)
    months = int(np.searchsorted(ends, hour))
    month = f"{calendar.month_name[(start_month(case) - 1 + months) % 12 + 1]} of year {months // 12 + 1}"
    if whole_month:
        return f"in {month}"
    days, hours = divmod(hour - 1 - (int(ends[months - 1]) if months else 0), 24)
    return f"at {hours + 1:02}:00 on {days + 1} {month} (hour {hour:,})"


def limit_reached(case: Case, binding: Binding) -> str:
    what = limit_phrase(case, binding.limit)
    if binding.position:
        what += f" at ({', '.join(coordinates(case, binding.position))})"
    unit = "K" if binding.limit.endswith("_k") else "°C"
    when = date(case, binding.hour, whole_month=binding.limit.startswith("monthly"))
    return (
        f"The {what} is {binding.value:z.2f} {unit} {when}; "
        f"the limit is {binding.allowed:g} {unit} ({binding.limit})."
    )


def entry(label: str, *paragraphs: str | None) -> list[str]:
    """Labelled lines, wrapped to the terminal. No paragraphs, no lines."""
    width = max(min(shutil.get_terminal_size((110, 0)).columns, 110) - _LABEL_WIDTH - 1, 30)
    lines = [
        line
        for paragraph in filter(None, paragraphs)
        for part in _in_units(label, paragraph).splitlines()
        for line in textwrap.wrap(
            part, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
        )
    ]
    return labelled(label, lines)


def _in_units(label: str, paragraph: str) -> str:
    return (
        paragraph
        if label == "File"
        else worded(paragraph, label, beside=label in _CITING or isinstance(paragraph, Cited))
    )


def labelled(label: str, lines: Iterable[str]) -> list[str]:
    return [f"{'' if number else label:{_LABEL_WIDTH}}{line}" for number, line in enumerate(lines)]


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    rows = [list(map(worded, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)).rstrip() for row in rows]


def page(*blocks: Sequence[str]) -> str:
    return "\n\n".join("\n".join(block) for block in blocks if block)
