"""Hourly loads that have a given yearly energy and peak, and follow the weather.

Where the totals leave the shape open, the load is kept in the harshest days, which needs more length.
"""

import math
from functools import lru_cache

import numpy as np

from boreplan.case.frozen import Array
from boreplan.case.load import HOURS_PER_YEAR, USES, Climate, Load, YearlyLoad

_HEATING_LIMIT_C, _COOLING_LIMIT_C = 15, 18  # the usual bases of degree days
_LEAST_SPAN_K = 10  # between no load and full load, in a climate that hardly passes those
_COLDEST_DAY, _SPELL_DAY = 20, 32
# Odd, so that they meet in one cold spell and, half a year later, one heat wave: 16, 10 and 6 days long.
_SPELLS_A_YEAR = (23, 37, 61)
_SPELL_K = 2.5
_HOURS = np.arange(HOURS_PER_YEAR)


def air_c(load: Load) -> Array:
    """From 1 January."""
    return synthetic_air_c(load.climate or Climate()) if load.air_c is None else load.air_c


def synthetic_air_c(climate: Climate) -> Array:
    """The sum of the seasons, spells of weather, and a daily swing that is twice as wide in summer."""
    turn = 2 * np.pi / 365
    days = (_HOURS + 0.5) / 24
    summer = (1 - np.cos(turn * (days - _COLDEST_DAY))) / 2
    seasons_c = climate.coldest_month_c + summer * (climate.warmest_month_c - climate.coldest_month_c)
    spells_k = -_SPELL_K * sum(np.cos(count * turn * (days - _SPELL_DAY)) for count in _SPELLS_A_YEAR)
    daily_k = 2.5 * (1 + summer) * np.cos(2 * np.pi * (days - 15 / 24))
    return np.roll(seasons_c + spells_k + daily_k, 182 * 24 * (climate.hemisphere == "south"))


@lru_cache(maxsize=4)  # a design asks several times
def synthetic_w(yearly: YearlyLoad, air: bytes) -> dict[str, Array]:
    """Each use's hours from 1 January. `air` holds the temperatures."""
    outside_c = np.frombuffer(air) + 1e-10 * _HOURS  # no two hours tie
    # Half of the heat loss is delayed by the walls. In summer, sun and people make up for that damping.
    felt_c = (outside_c + np.convolve(np.r_[outside_c[-23:], outside_c], np.ones(24) / 24, "valid")) / 2
    peak_kw, hours = ({use: yearly.peak_and_hours(use)[part] for use in USES} for part in (0, 1))
    drives_k = {"heating": _HEATING_LIMIT_C - felt_c, "cooling": outside_c - _COOLING_LIMIT_C}
    shares = {use: _signature(drive_k, hours[use]) for use, drive_k in drives_k.items()}
    if (shares["heating"] * shares["cooling"]).any() and not must_overlap(yearly):
        # They would cancel in the ground, so the colder hours go to one and the warmer to the other.
        heats, cools = (int(np.count_nonzero(share)) for share in shares.values())
        split = max(HOURS_PER_YEAR * heats // (heats + cools), math.ceil(hours["heating"]))
        split = min(split, HOURS_PER_YEAR - math.ceil(hours["cooling"]))
        for use, own in zip(drives_k, np.split(np.argsort(felt_c), [split]), strict=True):
            shares[use] = np.zeros(HOURS_PER_YEAR)
            shares[use][own] = _signature(drives_k[use][own], hours[use])
    shares["hot_water"] = _charging(felt_c, hours["hot_water"])
    series = {use: 1e3 * peak_kw[use] * shares[use] for use in USES}
    for values in series.values():
        values.flags.writeable = False
    return series


def must_overlap(yearly: YearlyLoad) -> bool:
    """Whether the year is too short for heating and cooling to take turns."""
    return sum(math.ceil(yearly.peak_and_hours(use)[1]) for use in ("heating", "cooling")) > HOURS_PER_YEAR


def _signature(drive_k: Array, full_load_hours: float) -> Array:
    """Shares of the peak, on a straight line over the temperature, which begins where the energy comes out.

    With few hours it begins nearer the extreme, as in a building with large gains. With many it keeps its
    slope and is cut off at the peak, as where a heat pump carries the base load.
    """
    if not full_load_hours:
        return np.zeros(drive_k.size)
    from_extreme_k, span_k = drive_k.max() - drive_k, max(drive_k.max(), _LEAST_SPAN_K)

    def shares(reach_k: float) -> Array:
        return np.clip((reach_k - from_extreme_k) / min(reach_k, span_k), 0, 1)

    low, high = 1e-15, from_extreme_k.max() + span_k
    for _ in range(45):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if shares(middle).sum() < full_load_hours else (low, middle)
    return shares(high)


def _charging(felt_c: Array, full_load_hours: float) -> Array:
    """A store is charged once a day at full power, at the time of the heating's peak; most on cold days."""
    order = np.lexsort((felt_c, np.abs((_HOURS - felt_c.argmin() + 12) % 24 - 11.75)))
    return np.clip(full_load_hours - np.argsort(order), 0, 1)
