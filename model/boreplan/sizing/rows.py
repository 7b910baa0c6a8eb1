"""The limits as rows, each one gauge in one hour or month, and the search of all hours for the worst."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from boreplan.frozen import Array
from boreplan.gauges import Gauges
from boreplan.result import LimitName


@dataclass(frozen=True)
class Row:
    limit: LimitName
    gauge: int
    hour: int  # for a monthly limit, the month's last
    sign: int  # +1 for a ceiling, -1 for a floor
    allowed: float

    @property
    def on_ground(self) -> bool:
        return self.limit in ("max_boundary_change_k", "max_change_k")


@dataclass(frozen=True)
class Reading:
    row: Row
    value: float

    @property
    def excess_k(self) -> float:
        return self.row.sign * (self.value - self.row.allowed)


def worst_readings(gauges: Gauges, coefficients: Array) -> list[Reading]:
    """For each side of each limit, the worst of all its gauges and hours. The hourly fluid limits lead."""
    limits, indices = gauges.study.case.limits, gauges.indices
    fluid = gauges.history.series(coefficients[0])
    readings = [
        _worst_hour("min_c", -1, limits.min_c, fluid),
        _worst_hour("max_c", 1, limits.max_c, fluid),
    ]

    ends = gauges.study.timelines[0].month_ends
    monthly: list[tuple[LimitName, int]] = [("monthly_min_c", -1), ("monthly_max_c", 1)]
    for name, sign in monthly:
        if (allowed := getattr(limits, name)) is not None:
            means = np.add.reduceat(fluid, np.append(0, ends[:-1])) / np.diff(ends, prepend=0)
            month = (sign * means).argmax()
            readings.append(Reading(Row(name, 0, int(ends[month]), sign, allowed), float(means[month])))

    if limits.min_wall_c is not None:
        readings.append(
            _worst_gauge(gauges, coefficients, "min_wall_c", indices["walls"], -1, limits.min_wall_c)
        )
    on_ground: list[tuple[LimitName, str, Array | float | None]] = [
        ("max_boundary_change_k", "outline", limits.max_boundary_change_k),
        ("max_change_k", "points", np.array([point.max_change_k for point in limits.points])),
    ]
    # The ground mostly changes one way, and then the other way needs no exact search.
    first = -1 if sum(each.cycle_w.mean() for each in gauges.study.timelines) >= 0 else 1
    for name, group, change in on_ground:
        if indices[group].size and change is not None:
            likely = _worst_gauge(gauges, coefficients, name, indices[group], first, first * change)
            above = likely.excess_k
            readings += [
                likely,
                _worst_gauge(gauges, coefficients, name, indices[group], -first, -first * change, above),
            ]
    return readings


def row_terms(gauges: Gauges, row: Row) -> Array:
    """[load, term]: what the row's value is made of."""
    first = row.hour
    if row.limit.startswith("monthly"):
        ends = gauges.study.timelines[0].month_ends
        first = ends[ends < row.hour].max(initial=0) + 1
    return gauges.history.terms(np.arange(first, row.hour + 1)).mean(axis=0)


def _worst_hour(limit: LimitName, sign: int, allowed: float, series: Array) -> Reading:
    index = int(series.argmax() if sign > 0 else series.argmin())
    return Reading(Row(limit, 0, index + 1, sign, allowed), float(series[index]))


def _worst_gauge(
    gauges: Gauges,
    coefficients: Array,
    limit: LimitName,
    indices: NDArray[np.int64],
    sign: int,
    allowed: float | Array,
    above: float = -np.inf,
) -> Reading:
    bounds = np.broadcast_to(allowed, indices.shape)
    place, hour, value = gauges.history.peak(sign * coefficients[indices], sign * bounds, above)
    return Reading(Row(limit, int(indices[place]), hour, sign, float(bounds[place])), sign * value)
