"""A picture that was drawn in SI, with its axes and texts in US units."""

import re
from typing import Any

from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, MaxNLocator

from boreplan.writers.units import shown, worded


def relabel(figure: Figure) -> None:
    for text in figure.findobj(Text):
        text.set_text(worded(text.get_text()))
    for axes in figure.axes:
        for each in (axes, *axes.child_axes):
            for name in "xyz":
                if axis := getattr(each, f"{name}axis", None):
                    _rescale(axis, is_depth=name == "z")


def _rescale(axis: Any, is_depth: bool) -> None:
    label = axis.get_label_text()
    if not (found := re.search(r"\((\S+)\)", label)) or shown(found[1])[0] == found[1]:
        return
    name, unit = shown(found[1])
    low, high = sorted(map(unit.from_si, axis.get_view_interval()))
    most = 4 if axis.axes.name == "3d" else 7
    ticks = [
        each for each in MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high) if low <= each <= high
    ]
    axis.set_ticks([unit.to_si(each) for each in ticks])
    sign = -1 if is_depth else 1
    axis.set_major_formatter(
        FuncFormatter(lambda value, _: f"{round(sign * unit.from_si(value), 6):z.10g}".replace("-", "−"))
    )
    axis.set_label_text(label.replace(found[0], f"({name})"))
