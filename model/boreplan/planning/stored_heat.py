"""What a result says of the borehole's heat capacity: whether it counted, and where that is unsafe."""

from collections.abc import Iterator
from math import ceil

from boreplan.case import Borehole, Case, Fluid
from boreplan.result import StoredHeat
from boreplan.thermal.borehole import borehole_channels
from boreplan.thermal.capacity import LONGEST_TRANSIT_S, check_resistance, interior
from boreplan.thermal.coolant import Coolant
from boreplan.thermal.pipes import exchange
from boreplan.thermal.storage import alike, slowest_transit_s
from boreplan.thermal.temperatures import Temperatures

_CAPACITIES = ("grout_heat_capacity_j_m3k", "pipe_heat_capacity_j_m3k")
_MOST_J_M3K = 4.2e6  # water's
_CYCLING = (
    "borehole.heat_capacity takes each hour's load as even. A heat pump that cycles peaks higher: an hour's "
    "heat in 30 minutes goes beyond even the steady model. Leave the key out unless the heat pump runs "
    "through the peak hours."
)
_ABSORBED = (
    "If borehole.effective_resistance_mk_w is from a response test's line-source fit, it has absorbed some "
    "of the heat capacity already, and the peaks are up to 0.3 K too favourable. Tighten the limits by as "
    "much, or leave the resistance to the geometry."
)


def stored_heat(case: Case, found: Temperatures, flow_kg_s: float) -> tuple[StoredHeat, list[str]]:
    """And its warnings. The flow is that of the binding hour."""
    borehole = case.borehole
    if not borehole.heat_capacity:
        keys = " and ".join(f"borehole.{key}" for key in _CAPACITIES if getattr(borehole, key))
        note = f"Not counted, since borehole.heat_capacity is false. Only the exports use {keys}."
        return StoredHeat(counted=False, note=note), []
    transit_s = slowest_transit_s(found.field, found.length_m)
    if counted := transit_s < LONGEST_TRANSIT_S:
        for fluid in _states(found):
            conditions = fluid, found.field.flow_kg_s, alike(found.soil), found.length_m
            check_resistance(borehole, interior(borehole, *conditions))
        note, warnings = "Counted.", [_CYCLING, *_unusual(borehole)]
    else:
        note = "Not counted, since the fluid takes over 15 minutes through a borehole."
        warnings = [_too_slow(case.fluid, transit_s)]
    if borehole.effective_resistance_mk_w is not None:
        warnings += [*[_ABSORBED] * counted, *_below_geometry(borehole, found, flow_kg_s)]
    return StoredHeat(counted=counted, note=note, transit_s=transit_s), warnings


def _unusual(borehole: Borehole) -> Iterator[str]:
    for key in _CAPACITIES:
        if (value := getattr(borehole, key) or 0) > _MOST_J_M3K:
            yield (
                f"borehole.{key} = {value:g} is above water's, so the boreholes may be too short. Wet grout "
                "has about 3.8e6 J/(m³·K), and polyethylene 1.8e6."
            )


def _too_slow(fluid: Fluid, transit_s: float) -> str:
    keys = ("min_flow_percent",) if fluid.spread_k else ("total_flow_kg_s", "flow_per_borehole_kg_s")
    key = next(each for each in keys if getattr(fluid, each))
    needed = ceil(100 * getattr(fluid, key) * transit_s / (LONGEST_TRANSIT_S - 1)) / 100
    remedy = f"Raise fluid.{key} to {needed:g}"
    if fluid.spread_k and needed > 100:
        remedy = "Lower fluid.spread_k and raise fluid.min_flow_percent"
    return (
        f"borehole.heat_capacity has no effect: the fluid takes {transit_s / 60:.1f} minutes through a "
        f"borehole{' at the least flow' * bool(fluid.spread_k)}. Beyond 15 the model is too favourable, so "
        f"the steady one is kept. {remedy}, or use narrower pipes."
    )


def _below_geometry(borehole: Borehole, found: Temperatures, flow_kg_s: float) -> Iterator[str]:
    own_mk_w = 0.0
    for fluid in _states(found):
        channels = borehole_channels(borehole, fluid, flow_kg_s, alike(found.soil).conductivity_w_mk)
        own = exchange(channels.conductances_w_mk, flow_kg_s * fluid.specific_heat_j_kgk, found.length_m)
        own_mk_w = max(own_mk_w, own.effective_resistance_mk_w)
    if (given_mk_w := borehole.effective_resistance_mk_w or 0) < 0.8 * own_mk_w:
        yield (
            f"borehole.effective_resistance_mk_w = {given_mk_w:g} is used, but the geometry gives "
            f"{own_mk_w:.3g} with this fluid and flow, so the boreholes may be too short. A response test's "
            "resistance holds for that test's fluid and flow."
        )


def _states(found: Temperatures) -> set[Coolant]:
    """Those that the load brings about."""
    load_w = found.field.system.loads[0].cycle_w
    cold, warm = found.coolants
    return {cold if load_w.max() > 0 else warm, warm if load_w.min() < 0 else cold}
