"""Values of a case that are allowed, yet more likely a slip of unit or meaning.

Each threshold lies beyond what sound projects have, since users stop reading after a false alarm.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from boreplan.case import Case
from boreplan.case.frozen import Array
from boreplan.case.unlike import given_key
from boreplan.inputs.clearance import SLACK_M
from boreplan.inputs.plan import Plan, closest_pair
from boreplan.inputs.plausibility.loads import load_warnings
from boreplan.inputs.plausibility.plant import plant_warnings
from boreplan.inputs.plausibility.tilts import tilt_warnings
from boreplan.inputs.timeline import ground_load_w

_NO_EFFECT_M = 500  # heat spreads about 100 m in a century

# For a key: the range that real projects keep to, and the likely cause of a value beyond it.
_CONDUCTIVITY = (0.3, 7, "Soils and rocks have 0.3 to 7 W/(m·K); 1 Btu/(h·ft·°F) is 1.73 W/(m·K)")
_CAPACITY = (1e6, 4.2e6, "Ground has 1e6 to 4e6 J/(m³·K), by volume; multiply one per kg by the density")
_USUAL = {
    "ground.conductivity_w_mk": _CONDUCTIVITY,
    "ground.heat_capacity_j_m3k": _CAPACITY,
    "ground.gradient_k_m": (-0.05, 0.1, "It is per metre, and usually 0.02 to 0.04"),
    "ground.heat_flux_w_m2": (0.02, 0.2, "Most land has 0.04 to 0.12 W/m²"),
    "borehole.diameter_m": (0.085, 2, "If that is the radius, double it"),
    "borehole.effective_resistance_mk_w": (0.03, 0.4, "Boreholes have 0.05 to 0.3 m·K/W; check the unit"),
    "borehole.grout_conductivity_w_mk": (0.3, 6, "Grouts have 0.6 to 3 W/(m·K); check the unit"),
    "borehole.pipe_conductivity_w_mk": (0.14, 500, "Polyethylene has about 0.4 W/(m·K); check the unit"),
    "fluid.specific_heat_j_kgk": (
        2400,
        4600,
        "Water and brines have 2,800 to 4,400 J/(kg·K); check the unit",
    ),
    "fluid.density_kg_m3": (850, 1400, "Water and brines have 900 to 1,300 kg/m³; check the unit"),
    "fluid.viscosity_pa_s": (2.5e-4, 0.06, "Water has 0.001 Pa·s and cold brine up to 0.02; check the unit"),
}


def case_warnings(case: Case, plan: Plan) -> Iterator[str]:
    if case.site and plan.land:
        yield from _given_boreholes(given_key(case.field), plan.given, plan.land, case.site.min_spacing_m)
        if plan.land.area > 9e6:
            yield (
                f"The site has {plan.land.area / 1e6:,.0f} km² of land; if it is in mm, cm or ft, set "
                "site.unit."
            )
    yield from _fahrenheit(case)
    yield from _unusual(case)
    yield from plant_warnings(case)
    yield from tilt_warnings(case)
    yield from load_warnings("load", case.load, case.simulation.years, case.limits.given_c[1])
    for index, neighbour in enumerate(case.neighbours):
        yield from load_warnings(f"neighbours[{index}].load", neighbour.load, case.simulation.years, None)
        if neighbour.start_year > case.simulation.years:
            yield (
                f"neighbours[{index}].start_year lies beyond the horizon; it counts from our first year, as "
                "1."
            )
    for key, offset_m in plan.offsets_m.items():
        if offset_m > _NO_EFFECT_M:
            yield (
                f"{key} lies {offset_m:,.0f} m away, too far for any effect; check its coordinates and "
                "their unit."
            )
    if case.field.positions and case.field.placement != "lloyd":
        yield f'field.placement = "{case.field.placement}" has no effect, since positions are given.'


def _given_boreholes(key: str, positions: Array, land: shapely.Geometry, spacing_m: float) -> Iterator[str]:
    shapely.prepare(land)
    if (outside := np.flatnonzero(~shapely.dwithin(land, shapely.points(positions), SLACK_M))).size:
        yield f"{outside.size} of {key} lie outside the usable land, first {key}[{outside[0]}]."
    if len(positions) > 1:
        first, second, gap_m = closest_pair(positions)
        if gap_m < spacing_m - SLACK_M:
            yield (
                f"{key}[{first}] and {key}[{second}] are {gap_m:.3f} m apart, "
                f"less than site.min_spacing_m = {spacing_m:g}."
            )


def _fahrenheit(case: Case) -> Iterator[str]:
    ground_c, limits = case.ground.temperature_c, case.limits
    suspects = {"ground.temperature_c": ground_c} if ground_c > 34 else {}
    # A generous upper limit is how a field that only heats says that it has none.
    if limits.min_c > 22 and (suspects or limits.min_c > ground_c):
        suspects["limits.min_c"] = limits.min_c
    if (limits.given_c[1] or 0) > 60 and (suspects or ground_load_w(case.load).min() < 0):
        suspects["limits.max_c"] = limits.max_c
    if (fluid_c := case.fluid.temperature_c) is not None and fluid_c > max(limits.max_c + 10, 30):
        suspects["fluid.temperature_c"] = fluid_c
    if suspects:
        given = ", ".join(f"{key} = {value:g}" for key, value in suspects.items())
        converted = ", ".join(f"{(value - 32) / 1.8:.1f}" for value in suspects.values())
        yield f"{given}: very warm for °C. If you meant °F (Fahrenheit), write {converted}."


def _unusual(case: Case) -> Iterator[str]:
    values = {key: getattr(getattr(case, key.split(".")[0]), key.split(".")[1]) for key in _USUAL}
    checks = [(key, value, *_USUAL[key]) for key, value in values.items() if value is not None]
    for index, layer in enumerate(case.ground.layers):
        checks.append((f"ground.layers[{index}].conductivity_w_mk", layer.conductivity_w_mk, *_CONDUCTIVITY))
        checks.append((f"ground.layers[{index}].heat_capacity_j_m3k", layer.heat_capacity_j_m3k, *_CAPACITY))
    for key, value, least, most, cause in checks:
        if not least <= value <= most:
            yield f"{key} = {value:g} is unusual. {cause}."
