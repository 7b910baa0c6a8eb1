"""The pictures of a plant: its cost against the length, who serves the load, and the years."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter
from numpy.typing import NDArray

import boreplan
from boreplan.case.frozen import Array
from boreplan.case.load import USES
from boreplan.inputs.plan import plan
from boreplan.result import Design
from boreplan.result.plant import PlantResult
from boreplan.writers.canvas import BLUE, RED, canvas, panels, png
from boreplan.writers.holes import existing_lengths_m
from boreplan.writers.outcome import Outcome
from boreplan.writers.plant_wording import COST_PARTS, spare_share_percent
from boreplan.writers.wording import as_printed_m

_LENGTHS = 14  # each is a simulation
_BINS = 70
_ORANGE = "#d9731a"
_COST_COLOURS = ("#8c7a64", BLUE, _ORANGE, "#3f8f4f", "#9dbfe3", "#f2c08f", "#a9d5ae")


def plant_pictures(outcome: Outcome, plant: PlantResult) -> dict[str, bytes]:
    """Those that have something to show."""
    has_new = len(existing_lengths_m(outcome.result)) < outcome.result.count
    pictures = {"plant-cost.png": _cost_png(outcome, plant)} if plant.costs and has_new else {}
    if outcome.case.load.side == "building":
        pictures["plant-duration.png"] = _duration_png(outcome)
    if outcome.case.load.side == "building" or outcome.case.pump:
        pictures["plant-years.png"] = _years_png(outcome, plant)
    return pictures


def cost_curve(outcome: Outcome) -> tuple[Array, Array, NDArray[np.bool_]]:
    """Lengths, their costs [part, length], and whether they are allowed, with the rest as built."""
    field, own_m = outcome.case.field, outcome.result.length_m
    short_m, long_m = max(field.min_length_m, own_m / 4), min(field.max_length_m, 4 * own_m)
    if not short_m <= own_m <= long_m or short_m == long_m:
        short_m, long_m = max(own_m / 2, 1), min(2 * own_m, 3000)
    lengths_m = np.union1d(np.geomspace(short_m, long_m, _LENGTHS), [own_m])
    if any(outcome.result.tilts_deg) and (clearance := outcome.plan.clearance):
        bores = plan(outcome.built).bores  # which may meet, or leave their ground, if they are longer
        lengths_m = lengths_m[[each <= own_m or not clearance.fault(bores, each) for each in lengths_m]]
    costs, allowed = [], []
    for length_m in lengths_m.tolist():
        run = boreplan.simulate(outcome.built, length_m)
        assert run.plant and run.plant.costs
        costs.append([getattr(run.plant.costs, part) for part in COST_PARTS])
        spare_percent = min(spare_share_percent(outcome.case, run.plant).values(), default=0)
        allowed.append(not run.excess_k and spare_percent > -1e-3)
    return lengths_m, np.transpose(costs), np.array(allowed)


def _cost_png(outcome: Outcome, plant: PlantResult) -> bytes:
    result, (lengths_m, costs, allowed) = outcome.result, cost_curve(outcome)
    axes = canvas(outcome, f"Life-cycle cost against length, for {result.count:,} boreholes", 4.8)
    tops = costs.cumsum(axis=0)
    for label, colour, top, cost in zip(COST_PARTS.values(), _COST_COLOURS, tops, costs, strict=True):
        if cost.any():
            axes.fill_between(lengths_m, top - cost, top, color=colour, linewidth=0, label=label)
    axes.plot(lengths_m, tops[-1], color="black", lw=1.3, label="Total")
    if not allowed.all():
        label = "Breaks a limit" + " or least share" * bool(spare_share_percent(outcome.case, plant))
        axes.plot(lengths_m[~allowed], tops[-1, ~allowed], "x", color=RED, mew=2, clip_on=False, label=label)
    name = "Optimum" if outcome.is_sized else "Nearest" if isinstance(result, Design) else "Simulated"
    label = f"{name}: {plant.life_cycle_cost:,.0f} at {as_printed_m(result.length_m)} m"
    cost = plant.life_cycle_cost or 0
    axes.plot(result.length_m, cost, "o", color="black", mfc="white", mew=2, ms=9, clip_on=False, label=label)
    axes.vlines(result.length_m, 0, cost, colors="black", ls=":", lw=1)
    new = "new " * bool(existing_lengths_m(result))
    axes.set(xlabel=f"Active length of each {new}borehole (m)", ylabel="Investment and present running cost")
    axes.set(xlim=lengths_m[[0, -1]], ylim=(0, 1.06 * tops.max() or 1))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    return png(axes)


def _duration_png(outcome: Outcome) -> bytes:
    hourly, years = outcome.plant_series, outcome.case.simulation.years
    axes = canvas(outcome, "Load duration: who serves the building")
    heat_w = hourly["served_heating_w"] + hourly["served_hot_water_w"]
    passive_w = hourly["passive_cooling_w"]
    heating = [
        ("Heating: field", BLUE, heat_w),
        ("Heating: backup", RED, hourly["backup_heating_w"]),
    ]
    cooling = [
        ("Cooling: field, passive", "#9fd3c7", passive_w),
        ("Cooling: field", "#2a8f82", hourly["served_cooling_w"] - passive_w),
        ("Cooling: backup", _ORANGE, hourly["backup_cooling_w"]),
    ]
    for sign, parts in ((1, heating), (-1, cooling)):
        _stack_by_demand(axes, parts, sign, years)
    axes.axhline(0, color="black", lw=0.6)
    axes.set(xlabel="Hours of a mean year with at least this demand", xlim=(-40, 8760))
    axes.set_ylabel("Demand (kW); cooling downward")
    axes.yaxis.set_major_formatter(lambda value, _: f"{abs(value):,g}")
    axes.set_axisbelow(True)
    axes.grid(alpha=0.3)
    return png(axes)


def _stack_by_demand(axes: Axes, parts: list[tuple[str, str, Array]], sign: int, years: int) -> None:
    """Hours of like demand are served differently as the ground tires, so their parts are averaged."""
    tops_kw = np.cumsum([load_w for _, _, load_w in parts], axis=0) / 1e3
    tops_kw = tops_kw[:, np.argsort(-tops_kw[-1])[: np.count_nonzero(tops_kw[-1])]]
    if not (hours := tops_kw.shape[1]):
        return
    # The bins are narrow near the peak, where the curve is steep.
    starts = np.unique((np.linspace(0, 1, _BINS, endpoint=False) ** 2 * hours).astype(int))
    edges = np.append(starts, hours)
    means_kw = sign * np.add.reduceat(tops_kw, starts, axis=1) / np.diff(edges)
    x = np.concatenate([[0], (starts + edges[1:]) / 2, [hours]]) / years
    curves_kw = np.pad(np.pad(means_kw, ((0, 0), (1, 1)), mode="edge"), ((1, 0), (0, 0)))
    for (label, colour, load_w), low, high in zip(parts, curves_kw[:-1], curves_kw[1:], strict=True):
        if load_w.max() > 1e-6:
            axes.fill_between(x, low, high, color=colour, linewidth=0, label=label)
    axes.plot(x, curves_kw[-1], color="black", lw=0.7)


def _years_png(outcome: Outcome, plant: PlantResult) -> bytes:
    uses = [use for use in USES if getattr(plant, f"seasonal_{use}_cop")]
    title = "Seasonal COP and electricity of each year" if uses else "Electricity of each year"
    *above, axes = panels(outcome, title, [*[1.25] * len(uses), 2])
    years = np.arange(1, len(plant.years) + 1)
    for panel, use in zip(above, uses, strict=True):  # a panel each, since passive cooling dwarfs heating
        cops = np.array([getattr(year, f"{use}_cop") for year in plant.years], dtype=float)
        panel.plot(years, cops, "o-", color="black", markersize=3.5, lw=1)
        panel.set_ylabel(f"{use.replace('_', ' ').capitalize()} COP")
        panel.set_ylim(0.98 * np.nanmin(cops), 1.02 * np.nanmax(cops))
    total_mwh, pump_mwh = np.transpose([(year.electricity_kwh, year.pump_kwh) for year in plant.years]) / 1e3
    if outcome.case.load.side == "building":
        axes.bar(years, total_mwh - pump_mwh, color=BLUE, label="Heat pump")
    if outcome.case.pump:
        axes.bar(years, pump_mwh, bottom=total_mwh - pump_mwh, color=_ORANGE, label="Ground loop's pump")
    axes.set(xlabel="Year of operation", ylabel="Electricity (MWh)", xlim=(0.4, years[-1] + 0.6))
    axes.set_ylim(0, 1.08 * total_mwh.max() or 1)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    for panel in (*above, axes):
        panel.set_axisbelow(True)
        panel.grid(alpha=0.3)
    return png(axes)
