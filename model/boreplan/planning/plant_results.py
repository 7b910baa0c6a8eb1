"""From the plant's operation to the results that users get."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.load import USES
from boreplan.errors import InputError
from boreplan.planning.inputs import Inputs
from boreplan.planning.layouts import Placement
from boreplan.planning.results import Hours, binding_of, design_of, performance, simulation_of
from boreplan.plant import kernel
from boreplan.plant.cost import ELECTRICITY, costs, size_kw
from boreplan.plant.equipment import Plant
from boreplan.plant.hydraulics import Hydraulics, hydraulics
from boreplan.plant.operation import Operation
from boreplan.result import Design, SimulationResult
from boreplan.result.plant import PlantResult, PlantYear
from boreplan.sizing.limits import Reading, worst
from boreplan.sizing.plant_problem import PlantProblem
from boreplan.thermal.borefield import SHARE_OF_SPREAD

if TYPE_CHECKING:
    from boreplan.sizing.plant_model import PlantSolution

_POWERS = {
    "heating": kernel.HEATING_POWER,
    "cooling": kernel.COOLING_POWER,
    "hot_water": kernel.HOT_WATER_POWER,
}


def plant_design(
    inputs: Inputs, placement: Placement, problem: PlantProblem, solution: "PlantSolution"
) -> Design:
    operation, field, x = problem.operation(solution.x, True), inputs.case.field, solution.x
    length_m, readings = operation.found.length_m, problem.readings(operation)
    # A limit that a backup holds is reached at any length, and does not set it.
    held = {limit for limit, use in (("min_c", "heating"), ("max_c", "cooling")) if problem.plant.backs(use)}
    binding = binding_of([each for each in readings if each.row.limit not in held or each.excess_k > 0])
    if (
        not binding
        and inputs.system.follows_temperature
        and problem.excess_k(shorter := np.append(0.998 * x[0], x[1:])) > 0
    ):
        # Any less would tip the flow into laminar, and break this limit.
        broken = problem.limit_names[problem(shorter)[: len(problem.limit_names)].argmin()]
        binding = worst([each for each in readings if each.row.limit == broken])
    fields, _, _ = _performance(inputs, problem, operation, readings, binding)
    cost = fields["plant"].life_cycle_cost
    if solution.broken and not fields["excess_k"] and problem.excess_k(x) < -1e-3:
        _refuse_unreachable(problem.plant, operation)
    if not binding and cost is None:
        fields["warnings"] += tuple(
            _without_limit(problem.plant, fields["plant"], length_m == problem.short_m)
        )
    if cost is not None and not fields["excess_k"] and field.min_length_m < field.max_length_m == length_m:
        fields["warnings"] += (
            "The cost still falls at field.max_length_m; longer or more boreholes may be cheaper.",
        )
    if placement.lloyd and not fields["excess_k"] and not (lloyd := placement.lloyd.verdict).excess_k:
        fields["lloyd_length_m"] = lloyd.length_m
        saved = cost / lloyd.life_cycle_cost if cost and lloyd.life_cycle_cost else length_m / lloyd.length_m
        fields["saving_over_lloyd_percent"] = 100 * (1 - saved)
    if inputs.case.borehole.heat_capacity and not fields["excess_k"]:
        from boreplan.planning.savings import with_plant_saving

        fields = with_plant_saving(inputs.case, fields, problem, x)
    return design_of(inputs, placement, fields, solution.answer, operation.found, readings)


def plant_simulation(inputs: Inputs, problem: PlantProblem, x: Array) -> SimulationResult:
    operation = problem.operation(x, True)
    readings = problem.readings(operation)
    fields, hours, flow = _performance(inputs, problem, operation, readings, binding_of(readings))
    hourly = operation.hourly
    return simulation_of(
        inputs,
        operation.found,
        hours,
        fields
        | {
            "served_heating_w": hourly[kernel.HEATING],
            "served_cooling_w": hourly[kernel.COOLING],
            "served_hot_water_w": hourly[kernel.HOT_WATER],
            "passive_cooling_w": hourly[kernel.PASSIVE],
            "backup_heating_w": hourly[kernel.BACKUP_HEATING],
            "backup_cooling_w": hourly[kernel.BACKUP_COOLING],
            "regeneration_w": hourly[kernel.REGENERATION],
            "heat_pump_electricity_w": hourly[kernel.HEATING_POWER : kernel.PUMP_POWER].sum(axis=0),
            "pump_electricity_w": hourly[kernel.PUMP_POWER],
            "flow_kg_s": flow.flow_kg_s,
        },
    )


def _performance(
    inputs: Inputs,
    problem: PlantProblem,
    operation: Operation,
    readings: list[Reading],
    binding: Reading | None,
) -> tuple[dict[str, Any], Hours, Hydraulics]:
    plant, found, net_w = problem.plant, operation.found, operation.hourly[kernel.NET]
    flow = hydraulics(net_w, found, plant.fluid, plant.pump)
    share = SHARE_OF_SPREAD[inputs.case.limits.applies_to]

    def fluid_c(end: str) -> Array:
        return operation.limited_c + (SHARE_OF_SPREAD[end] - share) * flow.spread_k

    hours = Hours(net_w, fluid_c, operation.served, flow.flow_kg_s if plant.fluid.spread_k else None)
    fields = performance(inputs, problem.limits, found, readings, hours, binding)
    fields["plant"] = _result(plant, operation, flow)
    if inputs.case.load.side == "building":
        annual_kwh = float(np.mean([year.electricity_kwh for year in fields["plant"].years]))
        fields["figures"] = fields["figures"].replace({"annual_electricity_kwh": annual_kwh})
    fields["warnings"] += tuple(_warnings(plant, operation, fields["plant"]))
    if plant.fluid.spread_k and inputs.case.borehole.effective_resistance_mk_w is not None:
        fields["warnings"] += tuple(_beyond_wall(flow))
    return fields, hours, flow


def _beyond_wall(flow: Hydraulics) -> Iterator[str]:
    """A true resistance rises as the flow falls, so that the outlet never passes the wall."""
    if (beyond_k := (np.abs(flow.spread_k) / 2 - np.abs(flow.drop_k)).max()) > 0.1:
        yield (
            "borehole.effective_resistance_mk_w cannot hold at the low flows of fluid.spread_k: at part load "
            f"the outlet passes the wall's temperature by up to {beyond_k:.1f} K, which flatters COPs and "
            "monthly means. Give the pipe geometry instead, or raise fluid.min_flow_percent."
        )


def _result(plant: Plant, operation: Operation, flow: Hydraulics) -> PlantResult:
    yearly_kwh, peaks_kw = operation.yearly_kwh, operation.peaks_kw

    def cops(kwh: Array, key: str) -> dict[str, Any]:
        return {
            key.format(use): kwh[row] / kwh[_POWERS[use]] if kwh[_POWERS[use]] > 1e-12 * kwh[row] else None
            for row, use in enumerate(USES)
        }

    years = [
        PlantYear(
            **{f"{use}_kwh": kwh[row] for row, use in enumerate(USES)},
            **cops(kwh, "{}_cop"),
            backup_heating_kwh=kwh[kernel.BACKUP_HEATING],
            backup_cooling_kwh=kwh[kernel.BACKUP_COOLING],
            regeneration_kwh=kwh[kernel.REGENERATION],
            electricity_kwh=kwh[ELECTRICITY].sum(),
            pump_kwh=kwh[kernel.PUMP_POWER],
        )
        for kwh in yearly_kwh.T
    ]
    total_kwh, parts = (
        yearly_kwh.sum(axis=1),
        costs(plant, plant.economics, operation) if plant.economics else None,
    )
    return PlantResult(
        **cops(total_kwh, "seasonal_{}_cop"),
        heating_share=operation.share("heating"),
        cooling_share=operation.share("cooling"),
        passive_cooling_share=total_kwh[kernel.PASSIVE] / total_kwh[kernel.COOLING]
        if total_kwh[kernel.COOLING]
        else None,
        backup_heating_peak_kw=peaks_kw[kernel.BACKUP_HEATING],
        backup_cooling_peak_kw=peaks_kw[kernel.BACKUP_COOLING],
        heat_pump_size_kw=size_kw(plant, operation),
        regeneration_percent=operation.choices.regeneration_percent,
        peak_flow_kg_s=flow.flow_kg_s.max(),
        peak_pressure_drop_pa=flow.pressure_drop_pa.max() if plant.pump else None,
        peak_pump_kw=operation.hourly[kernel.PUMP_POWER].max() / 1e3 if plant.pump else None,
        life_cycle_cost=parts.total if parts else None,
        costs=parts,
        years=tuple(years),
    )


def _warnings(plant: Plant, operation: Operation, result: PlantResult) -> Iterator[str]:
    hourly = operation.hourly
    source_c = hourly[kernel.ROWS]
    for row, use in enumerate(USES):
        if len(rows := getattr(plant.heat_pump, use)) > 1:
            running = hourly[row] > (hourly[kernel.PASSIVE] if use == "cooling" else 0)
            low_c, high_c = rows[0].source_c, rows[-1].source_c
            if (off := running & ((source_c < low_c - 0.01) | (source_c > high_c + 0.01))).any():
                yield (
                    f"The source runs off heat_pump.{use} ({low_c:g} to {high_c:g} °C) in {off.sum():,} "
                    f"hours, first in hour {off.argmax() + 1:,}; it spans {source_c[running].min():.1f} to "
                    f"{source_c[running].max():.1f} °C. The table is taken as level there; add rows to "
                    "cover it."
                )
    if (over := hourly[kernel.OVERLOAD] > 1e-3).any():
        yield (
            f"The demand exceeds the heat pump's capacity in {over.sum():,} hours, by up to "
            f"{hourly[kernel.OVERLOAD].max() / 1e3:.4g} kW, and there is no backup for it. The field is "
            "sized as if the heat pump met it; add [backup.heating] or [backup.cooling], or choose a "
            "larger one."
        )
    for use, least, share in _short_shares(plant, operation):
        yield (
            f"The field serves {share:g} % of the {use}, less than backup.{use}.min_ground_share_percent = "
            f"{least:g}."
        )
    if (result.peak_pressure_drop_pa or 0) > 4e5:
        yield (
            f"The loop's pressure drop is {(result.peak_pressure_drop_pa or 0) / 1e5:.1f} bar at the peak; "
            "widen pump.header_inner_diameter_m or lower the flow."
        )


def _without_limit(plant: Plant, result: PlantResult, is_shortest: bool) -> Iterator[str]:
    """What sets the length where there are no economics, and every limit has a margin."""
    has_share = any(unit and unit.min_ground_share_percent for _, unit in plant.backup or ())
    if is_shortest and not has_share and (result.backup_heating_peak_kw or result.backup_cooling_peak_kw):
        yield (
            "The backup takes all that the field cannot, so the length is simply field.min_length_m. "
            "Add [economics] for the cheapest plant, or set a min_ground_share_percent."
        )
    elif is_shortest or not has_share:
        yield (
            "No limit binds: the length is set by "
            f"{'field.min_length_m' if is_shortest else 'an added constraint'}."
        )


def _short_shares(plant: Plant, operation: Operation) -> Iterator[tuple[str, float, float]]:
    """Each use whose least ground share is missed, with that and its share in percent."""
    for use, unit in plant.backup or ():
        share, least = operation.share(use), unit and unit.min_ground_share_percent
        if least and share is not None and 100 * share < least - 2e-5:
            yield use, least, np.floor(1e3 * share) / 10


def _refuse_unreachable(plant: Plant, operation: Operation) -> None:
    for use, _, share in _short_shares(plant, operation):
        raise InputError(
            f"backup.{use}.min_ground_share_percent",
            f"cannot be reached: this field serves {share:g} % at best. "
            "Lower it, or allow longer or more boreholes or a larger heat pump",
        )
    raise InputError("model", "no point meets the added constraints")
