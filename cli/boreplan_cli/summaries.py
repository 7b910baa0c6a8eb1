"""Results as text for people. What was read comes first, and the answer last, nearest the prompt."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import zip_longest

from boreplan import Case, Design, Layout, SimulationResult, Summary
from boreplan.case.account import Entry
from boreplan.case.frozen import Point
from boreplan.result import Performance
from boreplan.writers import chance_wording, hole_wording
from boreplan.writers.figure_wording import figure_rows
from boreplan.writers.holes import existing_lengths_m, holes_of
from boreplan.writers.plant_wording import without_binding
from boreplan.writers.units import system, worded
from boreplan.writers.wording import as_printed_m, boreholes, figure, limited_temperature, total_m
from boreplan_cli import plant, wording
from boreplan_cli.wording import Cited, celsius, counted, entry, excess, labelled, metres, page, table

_PLACEMENTS = {
    "given": "As given in the case",
    "lloyd": "Spread evenly (Lloyd)",
    "optimized": "Optimised",
    "grid": "In rectangular rows",
}


def of_check(case: Case, summary: Summary) -> str:
    return page(
        _inputs(case, summary) + plant.asked(case) + _rows(chance_wording.asked(case)),
        _account(summary.account),
        _warnings(summary.warnings),
    )


def of_design(case: Case, design: Design) -> str:
    limit = _binding(case, design)
    if design.status == "optimal":
        verdict = entry("Design", _field(design))
        instead = without_binding(case, design)
        limit = limit or (f"None. {instead}" if instead else "None: every limit has room to spare.")
    else:
        missed = chance_wording.set_by_probability(case, design)
        limit = missed or limit
        asked = " with the probability asked for" * bool(missed)
        verdict = entry(
            "INFEASIBLE", f"No design keeps the limits{asked}. Excess: {excess(design.excess_k)}."
        )
        verdict += entry("Nearest", _field(design))
    return page(
        _inputs(case, design.inputs),
        _account([each for each in design.inputs.account if not each.used]),
        _state(case, design)
        + entry("Placement", _placement(case, design))
        + entry("Solver", f"{design.solver.upper()}, {counted(design.solver_iterations, 'iteration')}")
        + entry("", design.solver_note),
        _rows(figure_rows(case, design)),
        plant.operation(case, design.plant),
        _drilling(case, design),
        _alternatives(case, design),
        _rows(chance_wording.chance_rows(case, design)),
        _warnings(design.inputs.warnings + design.warnings),
        verdict
        + _depth(design)
        + entry("Tilt", hole_wording.tilt_saving(case, design))
        + (plant.cost(case, design.plant) or _drilling_cost(design))
        + entry("Binding limit" if design.status == "optimal" else "Broken limit", limit)
        + _chance(design)
        + entry("Advice", *design.advice),
    )


def of_simulation(case: Case, result: SimulationResult) -> str:
    if result.excess_k > 0:
        verdict = entry("LIMIT BROKEN", f"Excess: {excess(result.excess_k)}.", _binding(case, result))
    else:
        verdict = entry("Limits", "All are kept.", _binding(case, result))
    return page(
        _inputs(case, result.inputs),
        _account([each for each in result.inputs.account if not each.used]),
        _state(case, result),
        _rows(figure_rows(case, result)),
        plant.operation(case, result.plant),
        _drilling(case, result),
        _rows(chance_wording.chance_rows(case, result)),
        _warnings(result.inputs.warnings + result.warnings),
        entry("Simulated", _field(result))
        + _depth(result)
        + plant.cost(case, result.plant)
        + verdict
        + _chance(result),
    )


def of_layout(case: Case, layout: Layout) -> str:
    rows = [[str(number), *wording.coordinates(case, at)] for number, at in enumerate(layout.positions, 1)]
    heads, opening = ["", "x", "y"], [f"{counted(len(rows), 'borehole')}, coordinates in {system(case)}"]
    if layout.tilts_deg:
        heads += ["tilt (°)", "azimuth (°)"]
        for row, tilt, azimuth in zip(rows, layout.tilts_deg, layout.azimuths_deg, strict=True):
            row += [f"{tilt:.2f}", hole_wording.azimuth(tilt, azimuth)]
        opening += [hole_wording.angles_note(case, layout), "For lengths and toes, run design."]
    if any(case.field.lengths_m):
        heads.append("existing")
        for row, length_m in zip_longest(rows, case.field.lengths_m):
            row.append(metres(length_m) if length_m else "")
    return page(opening, table([heads, *rows]))


def of_ground(
    case: Case, length_m: float, depth_m: float, hour: int, points: Sequence[Point], change_k: Sequence[float]
) -> str:
    rows = [
        [*wording.coordinates(case, point), f"{change:+z.2f} K"]
        for point, change in zip(points, change_k, strict=True)
    ]
    own_m, field = case.field.lengths_m, f"boreholes of {metres(length_m)}"
    if any(own_m):
        all_exist = all(own_m) and len(own_m) == len(case.field.positions or ())
        field = "the existing boreholes" + f" and new ones of {metres(length_m)}" * (not all_exist)
    where = f"{depth_m:g} m below the surface, with {field}"
    return page(
        entry("Ground", f"Temperature change {wording.date(case, hour)}", where),
        table([["x", "y", "change"], *rows]),
    )


def _inputs(case: Case, inputs: Summary) -> list[str]:
    load, site, limits = inputs.load, inputs.site, case.limits
    side = "ground side" if load.side == "ground" else "building side; the ground's share follows"
    lines = entry(
        "Load",
        f"{counted(load.hours, 'hour')} ({counted(load.years, 'year')}), given on the {side}",
        f"Extraction {figure(load.annual_extraction_kwh)} kWh a year, "
        f"peak {figure(load.peak_extraction_kw)} kW",
        f"Injection  {figure(load.annual_injection_kwh)} kWh a year, "
        f"peak {figure(load.peak_injection_kw)} kW",
        *map(Cited, load.notes),
    )
    if site:
        parts = f", in {site.parts} parts" if site.parts > 1 else ""
        lines += entry("Site", f"{figure(site.area_m2)} m² left for drilling{parts}", *map(Cited, site.notes))
    if inputs.presets:
        lines += entry("Presets", *inputs.presets)
    low_c, high_c = limits.given_c
    span = f"from {low_c:g} to {high_c:g}" if low_c is not None and high_c is not None else None
    span = span or (f"of at least {low_c:g}" if high_c is None else f"of at most {high_c:g}")
    return lines + entry(
        "Asked",
        f"{limited_temperature(case).capitalize()} temperature {span} °C "
        f"for {counted(case.simulation.years, 'year')}, "
        f"at {case.simulation.boundary_condition.replace('_', ' ')}",
    )


def _account(entries: Sequence[Entry]) -> list[str]:
    files: dict[str, list[str]] = {}
    for each in entries:
        total = "" if each.sum_kwh is None else f" ({figure(each.sum_kwh)} kWh)"
        line = f"{'Used' if each.used else 'Left out'}: {each.item}{total}: {each.reason}"
        files.setdefault(each.file, []).append(line)
    return [line for file, lines in files.items() for line in entry("File", file, *lines)]


def _state(case: Case, result: Performance) -> list[str]:
    borehole, ground = result.borehole, result.ground
    longest = " in the longest" * (len(set(result.lengths_m)) > 1)
    pipe = [
        f"Reynolds number {borehole.reynolds:,.0f}" if borehole.reynolds else "",
        f"pressure drop {figure(borehole.pressure_drop_pa / 1e3)} kPa{longest}"
        if borehole.pressure_drop_pa
        else "",
    ]
    boundary_k, freezing_c = result.max_boundary_change_k, borehole.freezing_point_c
    return [
        *entry(
            "Ground",
            f"{ground.conductivity_w_mk:.3g} W/(m K), {ground.heat_capacity_j_m3k / 1e6:.3g} MJ/(m³ K), "
            f"{celsius(ground.temperature_c)} undisturbed",
        ),
        *entry(
            "Borehole",
            f"Effective resistance {borehole.effective_resistance_mk_w:.4f} m K/W, "
            f"flow {figure(borehole.flow_kg_s)} kg/s"
            + " in the hour nearest a limit"
            * bool(case.fluid.spread_k),
            ", ".join(filter(None, pipe)),
            None if freezing_c is None else f"The fluid freezes at {celsius(freezing_c)}",
        ),
        *entry("Heat capacity", result.heat_capacity.note if result.heat_capacity else None),
        *entry(
            "Temperatures",
            f"{limited_temperature(case).capitalize()} from {celsius(result.min_temperature_c)} to "
            f"{celsius(result.max_temperature_c)}, wall down to {celsius(result.min_wall_temperature_c)}",
            None if boundary_k is None else f"The property line changes by up to {boundary_k:.2f} K",
        ),
    ]


def _field(result: Performance) -> str:
    return f"{boreholes(result, grouping=',')}, {total_m(result):,} m in all"


def _drilling(case: Case, result: Performance) -> list[str]:
    if not (holes := holes_of(result)):
        return []
    note = f"Coordinates in {system(case)}. {hole_wording.table_note(case, result)}"
    return entry("Boreholes", note) + table(
        hole_wording.drilling_table(holes, partial(wording.coordinates, case))
    )


def _rows(rows: Iterable[tuple[str, str]]) -> list[str]:
    return [line for row in rows for line in entry(*row)]


def _chance(result: Performance) -> list[str]:
    chance = chance_wording.chance(result)
    return entry("Chance", chance, chance and chance_wording.OWN_VALUES)


def _depth(result: Performance) -> list[str]:
    if holes := holes_of(result):
        new_m = sum(as_printed_m(hole.drilled_length_m) for hole in holes if not hole.existing)
        deepest = entry("Deepest toe", f"{metres(result.drilled_depth_m)} below the surface")
        return entry("To drill", f"{new_m:,} m, from heads to toes" if new_m else None) + deepest
    buried = result.drilled_depth_m > result.length_m
    return entry(
        "Drilled depth", f"{metres(result.drilled_depth_m)}, with the buried top" if buried else None
    )


def _drilling_cost(design: Design) -> list[str]:
    if design.cost is None:
        return []
    return entry("Cost", f"{design.cost:,.2f}" + " for the drilling" * bool(design.plant))


def _binding(case: Case, result: Performance) -> str | None:
    return wording.limit_reached(case, result.binding) if result.binding else None


def _placement(case: Case, design: Design) -> str:
    if design.lloyd_length_m is None or design.saving_over_lloyd_percent is None:
        return _PLACEMENTS[design.placement]
    return (
        f"{_PLACEMENTS[design.placement]}: saves {design.saving_over_lloyd_percent:z.1f} % "
        f"{'of the life-cycle cost ' * bool(case.economics)}"
        f"over Lloyd's even spread ({metres(design.lloyd_length_m)} each)"
    )


def _alternatives(case: Case, design: Design) -> list[str]:
    if not design.alternatives:
        return []
    costs = ["drilling" if design.plant else "cost"] * (design.cost is not None)
    rows = [
        [
            "count",
            "new length" if existing_lengths_m(design) else "length",
            "in all",
            *costs,
            *["life-cycle cost"] * bool(case.economics),
        ]
    ]
    remarks = [""]
    for tried in design.alternatives:
        other = design if tried.count == design.count else tried  # the final figures, not the search's
        rows.append([f"{other.count:,}", metres(other.length_m), f"{total_m(design, other):,} m"])
        if design.cost is not None:
            rows[-1].append("" if other.cost is None else f"{other.cost:,.2f}")
        if case.economics:
            rows[-1].append("" if tried.life_cycle_cost is None else f"{tried.life_cycle_cost:,.0f}")
        if other.status == "infeasible":
            remarks.append(worded(f"  infeasible by {excess(other.excess_k)}"))
        else:
            remarks.append("  chosen" if other is design else "")
    return labelled("Counts", map(str.__add__, table(rows), remarks))


def _warnings(warnings: Sequence[str]) -> list[str]:
    return [line for warning in dict.fromkeys(warnings) for line in entry("Warning", warning)]
