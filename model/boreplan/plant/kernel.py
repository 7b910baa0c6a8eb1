"""The plant hour by hour. Numba compiles these loops, so they are written in scalars."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from boreplan.case.frozen import Array

F = TypeVar("F", bound=Callable[..., Any])

# The rows of a result, in W. Those of the three uses are what the field serves.
HEATING, COOLING, HOT_WATER, PASSIVE, BACKUP_HEATING, BACKUP_COOLING, REGENERATION = range(7)
HEATING_POWER, COOLING_POWER, HOT_WATER_POWER, PUMP_POWER = range(7, 11)
EXTRACTION, NET, OVERLOAD = range(11, 14)  # by heating and hot water; by all; demand beyond the heat pump
ROWS = 14
# The rows of `Loop.curves`.
LIMITED, SOURCE, PUMP = range(3)

UNLIMITED = 1e30
_SETTLED_K = 1e-3  # of the source, which moves a COP by about 0.002 %
_INSIDE_K = 1e-9  # keeps rounding from breaking a limit that the backup holds


def _compiled(function: F) -> F:
    try:
        from numba import njit
    except ImportError:
        return function
    options: Any = {"fastmath": {"contract", "reassoc", "arcp", "nsz"}, "error_model": "numpy", "nogil": True}
    try:
        return njit(cache=True, **options)(function)
    except RuntimeError:  # no folder is writable
        return njit(**options)(function)


class Machines(NamedTuple):
    sources_c: Array
    tables: Array  # [use, row, (COP, capacity)]
    slopes: Array  # from each row on, in the source
    passive_below_c: float
    passive_cop: float
    floor_c: float  # below which the heating backup steps in
    ceiling_c: float  # likewise for cooling
    backs_heating: bool
    backs_cooling: bool


class Loop(NamedTuple):
    amplitudes_k_w: Array
    decay: Array
    resting_c: Array  # by hour, repeating: the wall without any load of ours
    curves: Array  # [curve, node], at even steps of this hour's net extraction; temperatures are from rest
    most_w: float  # the nodes run from minus this to this


@_compiled
def run(
    demand_w: Array, regeneration_w: Array, year_ends: Array, machines: Machines, loop: Loop, hourly: Array
) -> tuple[Array, Array, Array, Array]:
    """Sums by year in Wh, peaks, the limited temperature, and its extremes had the backups taken all.

    Peaks are of the rows that have a price, heating with hot water, and cooling without the passive.
    `hourly` takes the rows and then the source temperature of every hour, unless it has no columns.
    """
    sources_c, tables, slopes = machines.sources_c, machines.tables, machines.slopes
    curves, decay, resting_c = loop.curves, loop.decay, loop.resting_c
    # What is left of each state, and of this hour's load, at the end of the next hour.
    of_state, of_load = loop.amplitudes_k_w * decay**2, (loop.amplitudes_k_w * decay * (1 - decay)).sum()
    nodes, most_w = curves.shape[1], loop.most_w
    per_watt = (nodes - 1) / (2 * most_w)

    def curve(which: int, net_w: float) -> float:
        if nodes == 3:  # a constant flow
            return curves[which, 1] + net_w * (
                per_watt * (curves[which, 2] - curves[which, 1])
                if net_w > 0
                else per_watt * (curves[which, 1] - curves[which, 0])
            )
        place = (net_w + most_w) * per_watt
        node = min(max(int(place), 0), nodes - 2)
        return curves[which, node] + (place - node) * (curves[which, node + 1] - curves[which, node])

    def load_at(offset_k: float, net_w: float, way: int) -> float:
        """The nearest net load, going this way, at which the limited temperature is back at this offset."""
        node = min(max(int((net_w + most_w) * per_watt), 0), nodes - 2)
        while 0 <= node + way < nodes - 1 and way * (curves[LIMITED, node + (way > 0)] - offset_k) > 0:
            node += way
        fall_k = curves[LIMITED, node + 1] - curves[LIMITED, node]
        if fall_k >= 0:  # no load that way is any better
            return way * most_w
        return (node + (offset_k - curves[LIMITED, node]) / fall_k) / per_watt - most_w

    def sheet(use: int, source_c: float) -> tuple[float, float]:
        """Electricity for each watt delivered, and the capacity."""
        row = 0
        while row < len(sources_c) - 1 and source_c > sources_c[row + 1]:
            row += 1
        above_k = max(source_c - sources_c[row], 0.0)
        cop = tables[use, row, 0] + above_k * slopes[use, row, 0]
        return 1 / cop, tables[use, row, 1] + above_k * slopes[use, row, 1]

    sums, peaks, limited_c = np.zeros((year_ends.size, ROWS)), np.zeros(ROWS), np.empty(int(year_ends[-1]))
    states, spared_c = np.zeros(decay.size), np.array([np.inf, -np.inf])
    heat_work = cool_work = water_work = past_k = 0.0
    year = in_demand = in_regeneration = in_resting = 0
    for hour in range(limited_c.size):
        rest_c, back_w = resting_c[in_resting] + past_k, regeneration_w[in_regeneration]
        want_heat, want_cool, want_water = (
            demand_w[in_demand, HEATING],
            demand_w[in_demand, COOLING],
            demand_w[in_demand, HOT_WATER],
        )
        # Passive cooling is tried first; the compressor's heat would only warm the fluid more.
        passive = want_cool > 0 and machines.passive_below_c > -UNLIMITED
        net_w = (
            want_heat * (1 - heat_work) + want_water * (1 - water_work) - want_cool * (1 + cool_work) - back_w
        )
        source_c, low_c, high_c, tries = rest_c + curve(SOURCE, net_w), -np.inf, np.inf, 0
        while True:
            heat, cool, water, free = want_heat, want_cool, want_water, 1.0
            if water > 0:  # it comes first, and takes its share of the compressor's hour
                water_work, capacity_w = sheet(HOT_WATER, source_c)
                water = min(water, capacity_w)
                free = 1 - water / capacity_w if capacity_w > 0 else 1.0
            if heat > 0:
                heat_work, capacity_w = sheet(HEATING, source_c)
                heat = min(heat, free * capacity_w)
            if passive:
                cool_work = 1 / machines.passive_cop
            elif cool > 0:
                cool_work, capacity_w = sheet(COOLING, source_c)
                cool = min(cool, capacity_w)
            overload_w = 0.0  # without a backup the field is sized for it all the same
            if not machines.backs_heating:
                overload_w, heat, water = want_heat - heat + want_water - water, want_heat, want_water
            if not machines.backs_cooling:
                overload_w, cool = max(overload_w, want_cool - cool), want_cool
            taken_w, given_w = heat * (1 - heat_work) + water * (1 - water_work), cool * (1 + cool_work)
            net_w = taken_w - given_w - back_w
            end_c = rest_c + curve(LIMITED, net_w)
            if machines.backs_heating and end_c < machines.floor_c + _INSIDE_K and taken_w > 0:
                shed_w = min(net_w - load_at(machines.floor_c + _INSIDE_K - rest_c, net_w, -1), taken_w)
                from_heat = min(shed_w / (1 - heat_work), heat)
                water = max(water - (shed_w - from_heat * (1 - heat_work)) / (1 - water_work), 0.0)
                heat, taken_w = heat - from_heat, taken_w - shed_w
            elif machines.backs_cooling and end_c > machines.ceiling_c - _INSIDE_K and given_w > 0:
                given_w -= min(load_at(machines.ceiling_c - _INSIDE_K - rest_c, net_w, 1) - net_w, given_w)
                cool = given_w / (1 + cool_work)
            net_w = taken_w - given_w - back_w
            reached_c, tries = rest_c + curve(SOURCE, net_w), tries + 1
            if abs(reached_c - source_c) < _SETTLED_K or tries > 60:
                if not passive or reached_c <= machines.passive_below_c:
                    break
                passive, low_c, high_c, tries = False, -np.inf, np.inf, 0
            elif reached_c > source_c:
                low_c = source_c
            else:
                high_c = source_c
            # A steep table makes plain repetition swing, and then the gap is halved instead.
            source_c = (low_c + high_c) / 2 if tries > 4 and high_c - low_c < UNLIMITED else reached_c

        limited_c[hour] = rest_c + curve(LIMITED, net_w)
        if machines.backs_heating:
            spared_c[0] = min(spared_c[0], max(limited_c[hour], rest_c + curve(LIMITED, net_w - taken_w)))
        if machines.backs_cooling:
            spared_c[1] = max(spared_c[1], min(limited_c[hour], rest_c + curve(LIMITED, net_w + given_w)))
        now = (
            heat,
            cool,
            water,
            cool * passive,
            want_heat - heat + (want_water - water),
            want_cool - cool,
            back_w,
            heat * heat_work,
            cool * cool_work,
            water * water_work,
            curve(PUMP, net_w) if taken_w + given_w + back_w > 0 else 0.0,
            taken_w,
            net_w,
            overload_w,
        )
        for row in range(NET):
            sums[year, row] += now[row]
        for row in (BACKUP_HEATING, BACKUP_COOLING, REGENERATION):
            peaks[row] = max(peaks[row], now[row])
        peaks[HEATING] = max(peaks[HEATING], heat + water)
        peaks[COOLING] = max(peaks[COOLING], cool - now[PASSIVE])
        if hourly.shape[1]:
            for row in range(ROWS):
                hourly[row, hour] = now[row]
            hourly[ROWS, hour] = reached_c

        past_k = 0.0
        for term in range(decay.size):
            past_k += of_state[term] * states[term]
            states[term] = (states[term] - net_w) * decay[term] + net_w
        past_k += of_load * net_w
        year += hour + 1 == year_ends[year]
        in_demand = in_demand + 1 if in_demand + 1 < len(demand_w) else 0
        in_regeneration = in_regeneration + 1 if in_regeneration + 1 < regeneration_w.size else 0
        in_resting = in_resting + 1 if in_resting + 1 < resting_c.size else 0
    return sums, peaks, limited_c, spared_c


@_compiled
def respond(load_w: Array, amplitudes: Array, decay: Array, stride: int) -> tuple[Array, Array]:
    """One temperature's change in every hour, and the states [sample, term] at every `stride`-th."""
    states, change_k, samples = (
        np.zeros(decay.size),
        np.empty(load_w.size),
        np.empty((load_w.size // stride, decay.size)),
    )
    for hour in range(load_w.size):
        total = 0.0
        for term in range(decay.size):
            states[term] = (states[term] - load_w[hour]) * decay[term] + load_w[hour]
            total += amplitudes[term] * states[term]
        change_k[hour] = total
        if (hour + 1) % stride == 0:
            samples[hour // stride] = states
    return change_k, samples
