"""Cases and drives for the stepper's tests, local and remote."""

import numpy as np

from samples import grid, seasonal_load_w

PIPES = {
    "borehole": {
        "diameter_m": 0.15,
        "pipe_outer_diameter_m": 0.032,
        "pipe_inner_diameter_m": 0.026,
        "pipe_spacing_m": 0.07,
        "pipe_conductivity_w_mk": 0.4,
        "grout_conductivity_w_mk": 1.5,
    },
    "fluid": {"name": "propylene_glycol", "concentration_percent": 25, "flow_per_borehole_kg_s": 0.35},
}
NAN = float("nan")
BAD_STEPS = [
    (0, {"extraction_w": 1e3}, "seconds: should be above 0"),
    (-60, {"extraction_w": 1e3}, "seconds: should be above 0"),
    (NAN, {"extraction_w": 1e3}, "seconds: .* got nan"),
    (4e7, {"extraction_w": 1e3}, "seconds: .* at most a year"),
    ("60", {"extraction_w": 1e3}, "seconds: should be a number"),
    (np.timedelta64(60, "ns"), {"extraction_w": 1e3}, "seconds: should be a number"),
    (np.timedelta64(1, "h"), {"extraction_w": 1e3}, "seconds: should be a number"),
    (None, {"extraction_w": 1e3}, "seconds: should be a number"),
    (60, {"extraction_w": NAN}, "extraction_w: .* got nan"),
    (60, {"extraction_w": True}, "extraction_w: should be a number"),
    (60, {"extraction_w": 10**400}, "extraction_w: is far too large"),
    (60, {"extraction_w": 2e7}, "extraction_w: .* would take the inlet to"),
    (60, {"extraction_w": 1e3, "flow_kg_s": 0}, "flow_kg_s: is 0, so nothing can carry"),
    (60, {"inlet_c": NAN, "flow_kg_s": 1}, "inlet_c: .* got nan"),
    (60, {"inlet_c": 278.15, "flow_kg_s": 1}, "inlet_c: should be from -100 to 200 °C"),
    (60, {"inlet_c": 5, "flow_kg_s": -1}, "flow_kg_s: should be from 0 to 600"),
    (60, {"inlet_c": 5, "flow_kg_s": NAN}, "flow_kg_s: .* got nan"),
    (60, {"inlet_c": 5, "flow_kg_s": float("inf")}, "flow_kg_s: .* got inf"),
    (60, {"inlet_c": 5}, "flow_kg_s: is required"),
    (60, {"inlet_c": 5, "flow_kg_s": 1, "extraction_w": 0}, "extraction_w: give either"),
    (60, {}, "extraction_w: give either"),
]


def neighbour(gap_m, start_year=1):
    load = {"extraction_w": seasonal_load_w(15e3, 0.5)}
    return {"positions": grid(2, 2) + np.array([12 + gap_m, 0]), "length_m": 90, "load": load} | {
        "start_year": start_year
    }


def blocks_w():
    """A year that holds its load for an hour to a month at a time."""
    random = np.random.default_rng(1)
    lengths_h = np.append([1, 744], np.geomspace(1, 400, 300).round()[random.permutation(300)]).astype(int)
    return np.repeat(random.uniform(-10e3, 16e3, lengths_h.size), lengths_h)[:8760]


def uneven(load_w):
    """Steps of a second to a month that follow an hourly load: seconds, loads, and which end which hours."""
    changes_s = 3600 * np.append(np.flatnonzero(np.diff(load_w)) + 1, load_w.size)
    ends_s = np.union1d(changes_s, np.append(changes_s[::3] - 1, changes_s[1::3] - 1234.5))
    whole = np.flatnonzero(ends_s % 3600 == 0)
    hours = np.ceil(ends_s / 3600).astype(int) - 1
    return np.diff(ends_s, prepend=0), load_w[hours], whole, hours[whole]


def worst_k(steps, simulated, which=slice(None), hours=slice(None)):
    return max(
        np.abs(getattr(steps, name)[which] - getattr(simulated, name)[hours]).max()
        for name in ("inlet_c", "outlet_c", "wall_c")
    )
