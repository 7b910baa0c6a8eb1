"""The two pictures over time: the load, and the fluid's temperature with its limits."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from boreplan.case.frozen import Array
from boreplan.case.load import HOURS_PER_YEAR
from boreplan.writers.canvas import BLUE, RED, canvas, png
from boreplan.writers.outcome import Outcome

_COLUMNS = 1100  # about one for each pixel


def load_png(outcome: Outcome) -> bytes:
    hourly = outcome.hourly
    years = min(outcome.result.inputs.load.years, outcome.case.simulation.years)
    if hourly.plant:  # what the field serves differs from year to year
        years = outcome.case.simulation.years
    edges = np.array([0, *hourly.month_end_hours[: 12 * years]])
    load_kw = hourly.extraction_w[: edges[-1]] / 1e3
    axes = canvas(outcome, "Hourly ground load")
    _band(axes, np.maximum(load_kw, 0), 0, color=BLUE, label="Extraction (heating)")
    injected = "cooling and regeneration" if outcome.case.regeneration else "cooling"
    _band(axes, np.minimum(load_kw, 0), 0, color="#d9731a", label=f"Injection ({injected})")
    axes.set(ylabel="Heat taken from the ground (kW)")
    _time_axis(axes, outcome, years)
    return png(axes)


def temperature_png(outcome: Outcome) -> bytes:
    limits, binding = outcome.case.limits, outcome.result.binding
    axes = canvas(outcome, f"{limits.applies_to.capitalize()} temperature of the field's fluid")
    _band(axes, outcome.limited_c, color="#8fb4dd", label="Hourly")
    edges = np.array([0, *outcome.hourly.month_end_hours]) / HOURS_PER_YEAR
    axes.plot((edges[1:] + edges[:-1]) / 2, outcome.by_month()[1], color=BLUE, lw=1, label="Monthly mean")
    for name, style, values in (
        ("Limits", "--", limits.given_c),
        ("Monthly limits", ":", (limits.monthly_min_c, limits.monthly_max_c)),
    ):
        if given := [value for value in values if value is not None]:
            label = f"{name}: {' and '.join(f'{value:g}' for value in given)} °C"
            axes.hlines(given, 0, edges[-1], colors=RED, ls=style, lw=1.2, label=label)
    if binding and binding.limit in ("min_c", "max_c", "monthly_min_c", "monthly_max_c"):
        label = "Sets the length" if outcome.is_sized else "Worst hour"
        place = binding.hour / HOURS_PER_YEAR, binding.value
        axes.plot(*place, "o", color="black", fillstyle="none", markersize=9, clip_on=False, label=label)
    axes.set(ylabel="Temperature (°C)")
    _time_axis(axes, outcome, outcome.case.simulation.years)
    return png(axes)


def _band(axes: Axes, series: Array, base: float | None = None, *, color: str, label: str) -> None:
    """The range within each column of pixels, so that no hour's peak is lost. It reaches to `base`."""
    starts = np.arange(0, series.size, series.size // _COLUMNS)
    low, high = np.minimum.reduceat(series, starts), np.maximum.reduceat(series, starts)
    if base is not None:
        low, high = np.minimum(low, base), np.maximum(high, base)
    axes.fill_between(starts / HOURS_PER_YEAR, low, high, color=color, linewidth=0.5, label=label)


def _time_axis(axes: Axes, outcome: Outcome, years: int) -> None:
    edges = np.array([0, *outcome.hourly.month_end_hours[: 12 * years]]) / HOURS_PER_YEAR
    axes.set_xlim(0, edges[-1])
    axes.set_axisbelow(True)
    axes.grid(alpha=0.3)
    if years == 1:
        axes.set_xticks(edges, [])
        axes.set_xticks((edges[1:] + edges[:-1]) / 2, outcome.month_names, minor=True)
        axes.tick_params(which="minor", length=0, pad=6)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        axes.set_xlabel("Years of operation")
