"""One field and its plant over the whole horizon."""

from dataclasses import dataclass, replace

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.load import HOURS_PER_YEAR
from boreplan.inputs.timeline import Timeline
from boreplan.plant import kernel
from boreplan.plant.equipment import Choices, Plant
from boreplan.plant.hydraulics import hydraulics
from boreplan.plant.served import Served, amplitudes_k_w, resting_c
from boreplan.thermal.borefield import SHARE_OF_SPREAD, Borefield
from boreplan.thermal.exponentials import HOURLY_DECAY
from boreplan.thermal.temperatures import Temperatures, temperatures

_FLOW_NODES = 2049


@dataclass(frozen=True)
class Operation:
    """Sums, peaks and hours have the rows of `kernel`."""

    found: Temperatures
    choices: Choices
    yearly_kwh: Array  # [row, year]
    peaks_kw: Array
    limited_c: Array
    spared_c: Array  # its lowest and highest, had the backups taken all
    hourly: Array  # [row, hour], if it was asked for

    @property
    def served(self) -> Served:
        return Served(self.found.field, self.hourly[kernel.NET])

    def share(self, use: str) -> float | None:
        """What the field serves of the heating and hot water, or of the cooling."""
        kwh = self.yearly_kwh.sum(axis=1).tolist()
        served, backup = kwh[kernel.COOLING], kwh[kernel.BACKUP_COOLING]
        if use == "heating":
            served, backup = kwh[kernel.HEATING] + kwh[kernel.HOT_WATER], kwh[kernel.BACKUP_HEATING]
        return served / (served + backup) if served + backup else None


def operate(plant: Plant, field: Borefield, length_m: float, choices: Choices, hourly: bool) -> Operation:
    found = temperatures(field, length_m, field.peak_coolants)
    settles = field.system.follows_temperature and not plant.fluid.spread_k
    scale = 1.0 if choices.regeneration_percent is None else _scale(plant, found, choices)
    operation = _run(plant, found, choices, scale, hourly or settles)
    if not settles:
        return operation
    # Where a backup holds the fluid at its limit, it is in the state that the search began with.
    served = Timeline(operation.hourly[kernel.NET], field.system.loads[0].month_ends)
    wall_c = found.soil.temperature_c + operation.served.series(found.lagging)
    cold, warm = found.coolants_under(served, wall_c, sizing=False)
    limits = field.system.limits
    if plant.backs("heating") and operation.limited_c.min() < limits.min_c + 1e-6:
        cold = found.coolants[0]
    if plant.backs("cooling") and operation.limited_c.max() > limits.max_c - 1e-6:
        warm = found.coolants[1]
    return _run(plant, replace(found, coolants=(cold, warm)), choices, scale, hourly)


def _scale(plant: Plant, found: Temperatures, choices: Choices) -> float:
    """Of the regeneration. Its share is of what the field gives, which the regeneration itself raises."""
    per_kwh = 10 * (choices.regeneration_percent or 0) / (HOURS_PER_YEAR * plant.regeneration_w.mean())

    def lacking(scale: float) -> float:
        return (
            per_kwh * _run(plant, found, choices, scale, False).yearly_kwh[kernel.EXTRACTION].mean() - scale
        )

    # From above, where the extraction levels off, a secant falls straight to the answer.
    heat_kwh = plant.demand_w[:, [kernel.HEATING, kernel.HOT_WATER]].sum(axis=1).mean() * HOURS_PER_YEAR / 1e3
    if not (scale := per_kwh * heat_kwh):
        return 0
    step = gap = lacking(scale)
    for _ in range(12):
        scale += step
        if abs(step) < 1e-4 * scale or (next_gap := lacking(scale)) == gap:
            break
        step, gap = max(step * next_gap / (gap - next_gap), -scale), next_gap
    return float(scale)


def _run(plant: Plant, found: Temperatures, choices: Choices, scale: float, hourly: bool) -> Operation:
    system = found.field.system
    machines = plant.machines(choices.size_kw, system.limits.min_c, system.limits.max_c)
    regeneration_w = scale * plant.regeneration_w
    least_cop = min(
        plant.tables[kernel.COOLING, :, 0].min(),
        machines.passive_cop if plant.heat_pump.passive_cooling else np.inf,
    )
    heating_w, cooling_w, hot_water_w = plant.peaks_w
    most_w = max(heating_w + hot_water_w, cooling_w * (1 + 1 / least_cop) + regeneration_w.max(), 1)

    net_w = np.linspace(-most_w, most_w, _FLOW_NODES if plant.fluid.spread_k else 3)
    flow, amplitudes = hydraulics(net_w, found, plant.fluid, plant.pump), amplitudes_k_w(found.lagging)
    mean_k = amplitudes @ (1 - HOURLY_DECAY) * net_w - flow.drop_k
    limited_k, source_k = (
        mean_k + SHARE_OF_SPREAD[which] * flow.spread_k
        for which in (system.limits.applies_to, plant.heat_pump.source)
    )
    rest_c = found.soil.temperature_c + resting_c(found.field, found.psi)
    loop = kernel.Loop(
        amplitudes, HOURLY_DECAY, rest_c, np.array([limited_k, source_k, flow.pump_w]), float(most_w)
    )

    year_ends = system.loads[0].month_ends[11::12].astype(float)
    rows = np.empty((kernel.ROWS + 1, system.loads[0].hours * hourly))
    sums_wh, peaks_w, limited_c, spared_c = kernel.run(
        plant.demand_w, regeneration_w, year_ends, machines, loop, rows
    )
    return Operation(found, choices, sums_wh.T / 1e3, peaks_w / 1e3, limited_c, spared_c, rows)
