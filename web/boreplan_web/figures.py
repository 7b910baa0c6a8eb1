"""The figures beside the plan, in the report's own words."""

from collections.abc import Iterable
from typing import Any

from boreplan import Case, Design, Summary
from boreplan.writers.chance_wording import chance
from boreplan.writers.figure_wording import figure_rows
from boreplan.writers.hole_wording import tilt_saving
from boreplan.writers.plant_wording import cost_parts, plant_rows, without_binding
from boreplan.writers.units import worded
from boreplan.writers.wording import (
    as_printed_m,
    boreholes,
    figure,
    limit_phrase,
    limited_temperature,
    rounded_up,
    total_m,
)


def of_summary(case: Case, summary: Summary) -> dict[str, list[str]]:
    load, site = summary.load, summary.site
    flows = (
        ("Taken from the ground", load.annual_extraction_kwh, load.peak_extraction_kw),
        ("Put into the ground", load.annual_injection_kwh, load.peak_injection_kw),
    )
    lines = [f"{name}: {figure(kwh)} kWh a year, up to {figure(kw)} kW." for name, kwh, kw in flows if kwh]
    presets = {
        name: ["", *notes]
        for name in ("ground", "borehole")
        if (notes := [note for note in summary.presets if note.startswith(f"{name}.")])
    }
    read = presets | {
        "load": [" ".join(lines), *load.notes],
        "site": [f"{figure(site.area_m2)} m² are left for drilling.", *site.notes] if site else [],
    }
    return {
        name: [worded(text, beside=index > 0) for index, text in enumerate(texts)]
        for name, texts in read.items()
    }


def of_design(case: Case, design: Design) -> dict[str, Any]:
    fluid, plant, state = limited_temperature(case), design.plant, design.borehole
    rows = [
        ("Total length", f"{total_m(design):,} m"),
        ("Drilled depth", f"{as_printed_m(design.drilled_depth_m):,} m"),
        (f"Lowest {fluid}", f"{design.min_temperature_c:z.2f} °C"),
        (f"Highest {fluid}", f"{design.max_temperature_c:z.2f} °C"),
        ("Borehole resistance", f"{state.effective_resistance_mk_w:.3f} m·K/W"),
    ]
    if state.reynolds is not None:
        rows.append(("Reynolds number", f"{state.reynolds:,.0f}"))
    if design.cost is not None and not (plant and plant.costs):
        rows.append(("Cost of drilling", f"{rounded_up(design.cost, 0):,}"))
    if plant and plant.life_cycle_cost is not None:
        rows.append(("Life-cycle cost", f"{plant.life_cycle_cost:,.0f}"))
    costs = cost_parts(plant.costs) if plant and plant.costs else []
    remarks = (_binding(case, design), chance(design), tilt_saving(case, design))
    return {
        "holds": design.status == "optimal",
        "headline": worded(boreholes(design, ",")),
        "verdict": worded(_verdict(case, design)),
        "remarks": [worded(text) for text in remarks if text],
        "advice": [worded(text, beside=True) for text in design.advice],
        "rows": _worded(rows),
        "figures": _worded(figure_rows(case, design)),
        "plant": _worded(plant_rows(case, plant)) if plant else [],
        "costs": [(label, f"{cost:,.0f}", cost) for label, cost in costs],
    }


def _worded(rows: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    return [(label, worded(text, label)) for label, text in rows]


def _verdict(case: Case, design: Design) -> str:
    if design.status != "optimal":
        return f"This field breaks a limit by {rounded_up(design.excess_k)} K. Do not drill it."
    years, own = case.simulation.years, ", with the case's own values" * bool(case.uncertainty)
    return f"Every limit holds in every hour of {years} year{'s' * (years != 1)}{own}."


def _binding(case: Case, design: Design) -> str:
    if (binding := design.binding) is None:
        return without_binding(case, design) or "No limit binds: each has room to spare at this length."
    unit = "K" if binding.limit.endswith("_k") else "°C"
    return (
        f"The {limit_phrase(case, binding.limit)} reaches {binding.value:z.2f} {unit} in year "
        f"{binding.year}, where {binding.allowed:z.2f} {unit} is allowed."
    )
