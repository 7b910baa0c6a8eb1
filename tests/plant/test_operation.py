"""The plant hour by hour, against a root search on pygfunction's pulses and against the plain engine."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

import boreplan
from boreplan.plant import kernel
from plants import BRINE, DEMAND, HOT_WATER_W, NET_W, PIPES, TABLES, constant_case, plant_case, table
from samples import grid, rectangle, seasonal_load_w, small_case
from truth import peer_g

BACKUPS = {"backup": {"heating": {}, "cooling": {}}}
FULL = BACKUPS | {
    "load": DEMAND | {"hot_water_w": HOT_WATER_W},
    "heat_pump": {
        "heating": table((-5, 3.5, 16), (15, 5.5, 28)),
        "hot_water": table((-5, 2.2, 14), (15, 3.4, 24)),
        "cooling": table((5, 9, 13), (30, 5, 10)),
        "passive_cooling": {"below_c": 14, "cop": 20},
    },
    "limits": {"min_c": 1, "max_c": 19},
    "simulation.years": 1,
}


def brute_force(length_m):
    """`FULL`, with each hour's outlet found by a root search."""
    knots = np.geomspace(1, 8760, 40)
    step = CubicSpline(np.log(knots), peer_g(grid(3, 2), length_m, 2, knots, "UHTR"))(
        np.log(np.arange(1, 8761))
    )
    pulses = np.diff(step / (2 * np.pi * 2) + 0.12, prepend=0) / (6 * length_m)
    per_watt, resting_c, rows = 0.5 / (6 * 0.35 * 3900) - pulses[0], np.full(8760, 11.0), []

    def served(outlet_c, hour, passive):
        part, warm = np.clip((outlet_c + 5) / 20, 0, 1), np.clip((outlet_c - 5) / 25, 0, 1)
        water = min(HOT_WATER_W[hour], 14e3 + 10e3 * part)
        heat = min(max(NET_W[hour], 0), (1 - water / (14e3 + 10e3 * part)) * (16e3 + 12e3 * part))
        cool = max(-NET_W[hour], 0) if passive else min(max(-NET_W[hour], 0), 13e3 - 3e3 * warm)
        cops = np.array([3.5 + 2 * part, 2.2 + 1.2 * part, 20 if passive else 9 - 4 * warm])
        return np.array([heat, water, cool]), np.array([1, 1, -1]) - 1 / cops

    def gap_k(outlet_c, hour, passive):
        return resting_c[hour] + per_watt * np.dot(*served(outlet_c, hour, passive)) - outlet_c

    for hour in range(8760):
        passive = NET_W[hour] < 0 and gap_k(14, hour, True) <= 0
        outlet_c = np.clip(brentq(gap_k, -40, 70, (hour, passive), xtol=1e-6), 1, 19)
        uses, to_ground = served(outlet_c, hour, passive)
        spare_w = (outlet_c - resting_c[hour]) / per_watt - uses @ to_ground
        for use in {1: (0, 1), 19: (2,)}.get(outlet_c, ()):
            cut = min(-spare_w / to_ground[use], uses[use])
            uses[use], spare_w = uses[use] - cut, spare_w + cut * to_ground[use]
        resting_c[hour + 1 :] -= uses @ to_ground * pulses[1 : 8760 - hour]
        rows.append([*uses, uses[2] * passive, outlet_c])
    return np.array(rows).T


def test_every_hour_equals_a_root_search_with_capacities_passive_cooling_and_backups():
    run = boreplan.simulate(plant_case(FULL), 55)
    heat, water, cool, passive, outlet_c = brute_force(55)
    assert 0.05 < run.plant.passive_cooling_share < 0.95
    assert (run.min_temperature_c, run.max_temperature_c, run.excess_k) == pytest.approx((1, 19, 0), abs=1e-6)
    agree = (run.passive_cooling_w > 0) == (passive > 0)  # an hour on the threshold may go either way
    assert agree.sum() > 8755
    assert run.outlet_c[agree] == pytest.approx(outlet_c[agree], abs=0.01)
    for ours, true in (
        (run.served_heating_w, heat),
        (run.served_hot_water_w, water),
        (run.served_cooling_w, cool),
    ):
        assert ours[agree] == pytest.approx(true[agree], abs=30)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"regeneration": {"share_percent": 40}},
        {"borehole": PIPES, "fluid": BRINE | {"spread_k": 3}, "pump": {}},
    ],
)
def test_energy_balances_in_every_hour(changes):
    run = boreplan.simulate(plant_case(FULL | changes), 55)
    heat_w = run.served_heating_w + run.served_hot_water_w
    assert heat_w + run.backup_heating_w == pytest.approx(DEMAND["heating_w"] + HOT_WATER_W, abs=1e-6)
    assert run.served_cooling_w + run.backup_cooling_w == pytest.approx(DEMAND["cooling_w"], abs=1e-6)
    from_ground_w = heat_w - run.served_cooling_w - run.heat_pump_electricity_w - run.regeneration_w
    assert run.extraction_w == pytest.approx(from_ground_w, abs=1e-6)
    assert run.flow_kg_s * 3900 * (run.outlet_c - run.inlet_c) == pytest.approx(run.extraction_w, abs=1e-3)
    assert min(run.backup_heating_w.min(), run.backup_cooling_w.min(), heat_w.min()) >= 0
    assert run.plant.years[0].electricity_kwh == pytest.approx(
        (run.heat_pump_electricity_w + run.pump_electricity_w).sum() / 1e3
    )


NEIGHBOUR = {"positions": [(22, 3)], "length_m": 90, "load": {"extraction_w": seasonal_load_w(4e3, 1)}}
GLYCOL = {"name": "propylene_glycol", "concentration_percent": 25, "flow_per_borehole_kg_s": 0.3}
SURROUNDINGS = [
    {},
    {"simulation.boundary_condition": "uniform_wall_temperature", "limits.applies_to": "inlet"},
    {"borehole": PIPES, "fluid": GLYCOL, "simulation.start_month": 7},
    {"limits.monthly_min_c": 5, "ground.gradient_k_m": 0.03},
    {"limits.min_wall_c": 5, "neighbours": [NEIGHBOUR]},
    {
        "site": {"boundary": rectangle(24, 18, -6, -6)},
        "limits.max_boundary_change_k": 1,
        "neighbours": [NEIGHBOUR | {"length_m": 200}],
    },
    {"limits.points": [{"position": (15, 3), "max_change_k": 1}]},
]


@pytest.mark.parametrize("changes", SURROUNDINGS)
def test_a_level_table_gives_the_constant_cops_length(changes):
    changes = changes | {"field.max_length_m": 500}
    level = {"heating": table((-10, 4), (40, 4)), "cooling": table((0, 6))}
    design, plain = (
        boreplan.design(plant_case(changes | {"heat_pump": level})),
        boreplan.design(constant_case(changes)),
    )
    assert (design.status, design.solver, design.binding.limit) == ("optimal", "ipopt", plain.binding.limit)
    assert design.length_m == pytest.approx(plain.length_m, rel=1e-3)
    assert design.min_wall_temperature_c == pytest.approx(plain.min_wall_temperature_c, abs=0.01)


@pytest.mark.parametrize("changes", SURROUNDINGS[:3])
def test_a_backup_that_is_never_used_changes_nothing(changes):
    plain, backed = (boreplan.simulate(constant_case(changes | each), 240) for each in ({}, BACKUPS))
    assert (backed.plant.heating_share, backed.plant.backup_cooling_peak_kw, plain.plant) == (1, 0, None)
    assert backed.outlet_c == pytest.approx(plain.outlet_c, abs=0.002)
    assert backed.wall_c == pytest.approx(plain.wall_c, abs=0.002)


def test_a_steep_table_still_settles_in_every_hour():
    steep = TABLES | {"heating": table((1, 1.2, 2), (3, 6, 40))}
    run = boreplan.simulate(plant_case(BACKUPS | {"heat_pump": steep, "limits.min_c": -20}), 40)
    capacity_w = np.interp(run.outlet_c, [1, 3], [2e3, 40e3])
    assert run.served_heating_w == pytest.approx(
        np.minimum(np.resize(DEMAND["heating_w"], 26_280), capacity_w), abs=25
    )


def test_the_ground_changes_by_what_the_field_serves():
    case = plant_case(BACKUPS)
    served = small_case(
        {"load.extraction_w": boreplan.simulate(case, 40).extraction_w, "simulation.years": 3}
    )
    changes_k = [
        boreplan.ground_change(each, 40, [(3, 3), (20, 0)]) for each in (case, served, constant_case())
    ]
    assert changes_k[0] == pytest.approx(changes_k[1]) and changes_k[0] != pytest.approx(
        changes_k[2], rel=0.05
    )


def test_regeneration_returns_its_share_of_what_is_extracted_in_its_hours():
    keys = {"share_percent": 60, "first_hour": 8001, "last_hour": 1000}
    run = boreplan.simulate(
        plant_case({"load.cooling_w": None, "backup.heating": {}, "regeneration": keys}), 40
    )
    assert run.regeneration_w.sum() == pytest.approx(
        0.6 * (run.served_heating_w - run.heat_pump_electricity_w).sum(), rel=0.01
    )
    assert np.flatnonzero(run.regeneration_w[:8760]).tolist() == [*range(1000), *range(8000, 8760)]


def test_a_regeneration_profile_acts_as_injection_of_a_ground_load():
    profile_w = np.maximum(-seasonal_load_w(6e3, -0.2), 0)
    case = small_case({"regeneration.load.cooling_w": profile_w, "simulation.start_month": 4})
    summed = small_case({"load.extraction_w": seasonal_load_w() - profile_w, "simulation.start_month": 4})
    assert boreplan.design(case).length_m == pytest.approx(boreplan.design(summed).length_m, rel=2e-4)


def test_a_neighbour_that_starts_later_equals_one_with_idle_years():
    late, theirs_w = NEIGHBOUR | {"start_year": 3}, np.tile(NEIGHBOUR["load"]["extraction_w"], 4)
    idle = NEIGHBOUR | {"load": {"extraction_w": theirs_w * (np.arange(theirs_w.size) >= 2 * 8760)}}
    runs = [
        boreplan.simulate(small_case({"neighbours": each, "simulation.years": 4}), 90)
        for each in ([late], [idle], [])
    ]
    assert runs[0].outlet_c == pytest.approx(runs[1].outlet_c, abs=1e-9)
    assert runs[0].outlet_c[:17_000] == pytest.approx(runs[2].outlet_c[:17_000], abs=1e-6)
    assert runs[0].outlet_c[-1] < runs[2].outlet_c[-1] - 0.05


def test_a_flow_that_follows_the_load_keeps_its_spread_and_the_resistance_of_that_flow():
    case = constant_case({"borehole": PIPES, "fluid": BRINE | {"spread_k": 3, "min_flow_percent": 20}})
    run = boreplan.simulate(case, 120)
    least = run.flow_kg_s < run.flow_kg_s.min() * (1 + 1e-9)
    assert run.flow_kg_s.min() == pytest.approx(0.2 * run.flow_kg_s.max())
    assert np.abs(run.outlet_c - run.inlet_c)[~least] == pytest.approx(3)
    for hour in np.argsort(run.flow_kg_s)[[0, 17_000, 22_000, 25_000, -1]]:
        steady = boreplan.simulate(
            case.replace({"fluid": BRINE | {"total_flow_kg_s": run.flow_kg_s[hour]}}), 120
        )
        assert run.outlet_c[hour] == pytest.approx(steady.outlet_c[hour], abs=0.03)


def test_the_pump_follows_blasius_in_boreholes_and_headers():
    pump = {
        "efficiency_percent": 40,
        "header_length_m": 80,
        "header_inner_diameter_m": 0.06,
        "other_pressure_drop_pa": 3e4,
    }
    run = boreplan.simulate(
        constant_case({"borehole": PIPES, "fluid": BRINE | {"total_flow_kg_s": 3}, "pump": pump}), 100
    )

    def blasius_pa(flow_kg_s, bore_m, length_m):
        speed = flow_kg_s / 1030 / (np.pi * bore_m**2 / 4)
        return 0.3164 * (1030 * speed * bore_m / 0.003) ** -0.25 * length_m / bore_m * 1030 * speed**2 / 2

    drop_pa = blasius_pa(0.5, 0.026, 200) + blasius_pa(3, 0.06, 80) + 3e4
    assert run.plant.peak_pressure_drop_pa == pytest.approx(drop_pa, rel=0.02)
    assert run.plant.years[1].pump_kwh == pytest.approx(drop_pa * 3 / 1030 / 0.4 * 8.76, rel=0.02)


def test_plain_python_steps_as_numba_does(monkeypatch):
    compiled = boreplan.simulate(plant_case(FULL), 55)
    monkeypatch.setattr(kernel, "run", kernel.run.py_func)
    assert boreplan.simulate(plant_case(FULL), 55).outlet_c == pytest.approx(compiled.outlet_c, abs=1e-4)


@pytest.mark.parametrize("least_percent", [10, 100])
def test_a_given_resistance_that_cannot_hold_at_part_load_is_warned_of(least_percent):
    fluid = {"specific_heat_j_kgk": 3900, "spread_k": 4, "min_flow_percent": least_percent}
    run = boreplan.simulate(constant_case({"fluid": fluid}), 150)
    beyond_k = (np.sign(run.extraction_w) * (run.outlet_c - run.wall_c)).max()
    warned = [each for each in run.warnings if "passes the wall" in each]
    assert (beyond_k > 0.1) == (least_percent == 10) == bool(warned)
    assert all(f"{beyond_k:.1f} K" in each for each in warned)
