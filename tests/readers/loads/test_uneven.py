"""Variable time steps, against integrals that are known in closed form."""

import numpy as np
import pytest

from boreplan import read_load
from load_tables import lines, read, refusal

RNG = np.random.default_rng(3)


def power_kw(hours):
    return 5 + 4 * np.cos(2 * np.pi * hours / 168)


def hourly_kw(first=0):
    edges = first + np.arange(8761)
    return np.diff(5 * edges + 4 * 168 / (2 * np.pi) * np.sin(2 * np.pi * edges / 168))


def moments(steps, first=0):
    hours = first + np.cumsum(RNG.choice(steps, 40_000))
    return np.concatenate([[first], hours[hours < 8760], [8760]])


@pytest.mark.parametrize(
    "hours",
    [
        moments([0.05, 0.3, 0.5, 1.5]),
        moments([0.25, 0.5, 1]),
        moments([0, 0.2, 1, 1, 1]),
        moments([0.1, 0.5, 0.7], first=-336),
        np.sort(np.concatenate([np.arange(8761), [10.3, 10.3, 5000.9, 5000.9, 8760]])),
        np.linspace(0, 8760, 10_001),
    ],
)
@pytest.mark.parametrize(("name", "per_hour"), [("time", 1), ("Time [s]", 3600)])
def test_steps_are_integrated_to_hours(hours, name, per_hour):
    load = read({name: per_hour * hours, "Heating [kW]": power_kw(hours)})
    # A chord of 1.5 h lies within h²/8 × the curvature of the arc: 1.6 W.
    np.testing.assert_allclose(load.heating_w, 1e3 * hourly_kw(), atol=1.6)
    assert "integrated to hours" in load.notes[-1]


def test_the_first_and_last_value_hold_to_the_years_ends():
    hours = moments([0.1, 0.5, 0.7])[1:-1]
    load = read({"time": hours, "Heating [kW]": np.where(hours < 4000, 2, 3)})
    assert (load.heating_w.size, *load.heating_w[[0, -1]]) == pytest.approx((8760, 2000, 3000))


def test_a_jump_at_an_event_keeps_its_energy(write):
    seconds = np.sort(np.concatenate([3600 * np.arange(8761), [4500, 4500]]))
    watts = 1000 * (np.arange(seconds.size) > 2)
    path = write(lines('"time","Q"', seconds, watts))
    load = read_load(path, unit="W", positive="extraction")
    np.testing.assert_allclose(load.extraction_w, [0, 750, *[1000] * 8758])
    assert load.account[1].sum_kwh == pytest.approx(8758.75)


_VARIABLE = moments([0.1, 0.5, 0.7])


@pytest.mark.parametrize(
    ("hours", "unit", "message"),
    [
        (np.delete(np.arange(8761), [500, 501]), "kW", "rows are missing"),
        (np.delete(np.arange(0, 8760.1, 0.25), 900), "kW", "rows are missing"),
        (np.delete(np.round(np.arange(52561) / 6, 2), range(900, 906)), "kW", "rows are missing"),
        (np.flatnonzero(RNG.random(8761) < 0.8), "kW", "rows are missing"),
        (_VARIABLE[(_VARIABLE < 100) | (_VARIABLE > 110)], "kW", "rows are missing"),
        (_VARIABLE[_VARIABLE < 8000], "kW", "expected whole years"),
        (_VARIABLE, "kWh", "needs a power"),
    ],
)
def test_gaps_are_not_bridged(hours, unit, message):
    assert message in refusal({"Time [h]": hours, f"Heating [{unit}]": power_kw(hours)})
