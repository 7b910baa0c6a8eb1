"""The two pictures of a response test."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from boreplan.case.trt import ResponseTest
from boreplan.result.trt import ResponseTestResult
from boreplan.writers.canvas import BLUE, RED, png

_WINDOW = "#e3edf8"


def fit_png(test: ResponseTest, result: ResponseTestResult) -> bytes:
    hours = test.seconds / 3600 - result.heating_start_hours
    shown = hours >= min(0.1, result.start_hours)
    figure = Figure(figsize=(8, 5.4), layout="constrained")
    fluid, power = figure.subplots(2, sharex=True, height_ratios=[3, 1])
    fluid.plot(hours[shown], test.fluid_c[shown], color=BLUE, lw=1, label="Measured")
    ends = np.array([result.start_hours, result.end_hours])
    label = (
        f"Line source: {result.conductivity_w_mk:.2f} W/(m·K), {result.effective_resistance_mk_w:.3f} m·K/W"
    )
    fluid.plot(ends, result.intercept_c + result.slope_k * np.log(ends), "--", color=RED, lw=1.5, label=label)
    fluid.set(title="Mean fluid temperature and its fit", ylabel="Temperature (°C)", xscale="log")
    power.plot(hours[shown], test.injection_w[shown] / 1e3, color=BLUE, lw=0.6)
    power.set(xlabel="Hours since the start of heating", ylabel="Injected (kW)")
    power.xaxis.set(
        major_locator=LogLocator(subs=(1, 2, 5)),
        major_formatter=FormatStrFormatter("%g"),
        minor_formatter=NullFormatter(),
    )
    for axes in (fluid, power):
        axes.axvspan(*ends, color=_WINDOW, zorder=0, label="Window" if axes is fluid else None)
        axes.grid(alpha=0.3)
    return png(fluid)


def settling_png(result: ResponseTestResult) -> bytes:
    final, estimates = result.conductivity_w_mk, result.settling_conductivity_w_mk
    axes = Figure(figsize=(8, 4.2), layout="constrained").add_subplot()
    axes.plot(
        result.settling_hours, estimates, color=BLUE, label=f"Fitted from {result.start_hours:.1f} h on"
    )
    axes.axhline(final, color=RED, ls="--", lw=1.2, label=f"Result: {final:.2f} W/(m·K)")
    axes.axhspan(0.95 * final, 1.05 * final, color=_WINDOW, zorder=0, label="± 5 %")
    axes.set(
        title="How the estimate settles",
        xlabel="End of the window, in hours since the start of heating",
        ylabel="Conductivity (W/(m·K))",
        ylim=(
            min(0.85 * final, 0.98 * estimates.min()),
            np.clip(1.02 * estimates.max(), 1.15 * final, 2 * final),
        ),
    )
    axes.grid(alpha=0.3)
    return png(axes)
