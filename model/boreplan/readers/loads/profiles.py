"""What a column's course over the year and the day says of it."""

import numpy as np

from boreplan.case.frozen import Array

SEASONAL = 0.2  # of `wintriness`; a building's heating has about 0.5


def wintriness(load: Array, per_year: int, first_month: int) -> float:
    """From 1 for a load that falls wholly in mid-January to -1 for one in mid-July."""
    years = (np.arange(load.size) + 0.5) / per_year + (first_month - 1.5) / 12
    return float(load @ np.cos(2 * np.pi * years) / (np.abs(load).sum() or 1))


def is_dark_at_night(hourly: Array) -> bool:
    """Whether it is nil for five hours of every day, as solar power is."""
    by_hour = np.bincount(np.arange(hourly.size) % 24, np.abs(hourly))
    return bool(np.sum(by_hour < 1e-3 * by_hour.max()) >= 5)


def rests(values: Array) -> bool:
    """A load is often nil, which a temperature or a pressure hardly ever is."""
    return 0.02 < float(np.mean(values == 0)) < 1


def use_by_ends(values: Array) -> str:
    """The use of a column that begins in winter, by its first and last rows; "" if they do not tell."""
    if values.min() < 0 < values.max():
        return ""
    size, edge = np.abs(values), values.size // 24 + 1
    ends = np.roll(size, edge)[: 2 * edge].mean()
    return "heating" if ends > 1.2 * size.mean() else "cooling" if ends < 0.7 * size.mean() else ""
