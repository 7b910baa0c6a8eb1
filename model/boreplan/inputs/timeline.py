"""From a case's load to the net ground load of every hour, and the calendar that goes with it."""

import calendar
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from boreplan.case import Case, Load, MonthlyLoad
from boreplan.case.frozen import Array
from boreplan.case.load import HOURS_PER_YEAR, USES
from boreplan.errors import InputError

LOW_PEAK = 0.99  # of its month's mean: a peak below this is raised to the mean
_MONTH_HOURS = 24 * np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


@dataclass(frozen=True)
class Timeline:
    cycle_w: Array  # net extraction from the first hour of operation; it repeats
    month_ends: NDArray[np.int64]  # hours gone at the end of each month of the horizon

    @property
    def hours(self) -> int:
        return int(self.month_ends[-1])

    def extraction_w(self) -> Array:
        return np.resize(self.cycle_w, self.hours)


def start_month(case: Case) -> int:
    return case.simulation.start_month or case.load.first_month


def timelines(case: Case) -> tuple[Timeline, ...]:
    """Ours, then each neighbour's."""
    found = [timeline(case, nominal_load(case))]
    for index, neighbour in enumerate(case.neighbours):
        theirs = _under(f"neighbours[{index}]", case, neighbour.load)
        if neighbour.start_year > 1:  # it no longer repeats
            idle_h = theirs.month_ends[: 12 * (neighbour.start_year - 1)][-1]
            theirs = replace(
                theirs,
                cycle_w=np.resize(theirs.cycle_w, found[0].hours) * (np.arange(found[0].hours) >= idle_h),
            )
        found.append(theirs)
    return tuple(found)


def timeline(case: Case, load: Load) -> Timeline:
    """The case's own load, or another's, over the case's horizon."""
    return _from_start(case, load, ground_load_w(load))


def nominal_load(case: Case) -> Load:
    """With each table's COP at the limit that its use presses on."""
    cops = {
        f"{use}_cop": float(np.interp(limit_c, [row.source_c for row in rows], [row.cop for row in rows]))
        for use, limit_c in zip(USES, (case.limits.min_c, case.limits.max_c, case.limits.min_c), strict=True)
        if (rows := getattr(case.heat_pump, use, None))
    }
    return case.load.model_copy(update=cops) if cops else case.load


def demand_w(case: Case) -> Array:
    """[hour, use] of one cycle, from the first hour of operation."""
    series = _by_use(case.load)
    zeros = 0 * next(iter(series.values()))
    return np.column_stack([_from_start(case, case.load, series.get(use, zeros)).cycle_w for use in USES])


def regeneration_w(case: Case) -> Array:
    """One cycle of the given profile, or 1 W in each hour of the given span."""
    if (keys := case.regeneration) is None:
        return np.zeros(1)
    since = (np.arange(1, HOURS_PER_YEAR + 1) - keys.first_hour) % HOURS_PER_YEAR
    running = since <= (keys.last_hour - keys.first_hour) % HOURS_PER_YEAR
    load = keys.load or Load(extraction_w=-running.astype(float))
    injection_w = -_under("regeneration", case, load).cycle_w
    if injection_w.min() < 0 or not injection_w.any():
        raise InputError(
            "regeneration.load",
            'must only put heat into the ground; give it as cooling, or with positive = "injection"',
        )
    return injection_w + 0.0


def ground_load_w(load: Load) -> Array:
    """E(t) of eq. 24: the net extraction in every hour that was given."""
    if load.extraction_w is not None:
        return load.extraction_w
    # The compressor's work spares the ground when heating and adds to its burden when cooling.
    return np.sum(
        [
            values * ((-1 if use == "cooling" else 1) - 1 / (getattr(load, f"{use}_cop") or np.inf))
            for use, values in _by_use(load).items()
        ],
        axis=0,
    )


def _by_use(load: Load) -> dict[str, Array]:
    if load.extraction_w is not None:
        return {"heating": np.maximum(load.extraction_w, 0), "cooling": np.maximum(-load.extraction_w, 0)}
    if load.monthly:
        return _hourly(load.monthly, load.first_month)
    if load.yearly:
        from boreplan.inputs.synthetic import air_c, synthetic_w

        series, skipped = (
            synthetic_w(load.yearly, air_c(load).tobytes()),
            _MONTH_HOURS[: load.first_month - 1],
        )
        return {use: np.roll(values, -skipped.sum()) for use, values in series.items()}
    return {use: values for use in USES if (values := getattr(load, f"{use}_w")) is not None}


def _from_start(case: Case, load: Load, cycle_w: Array) -> Timeline:
    months = _month_hours(load, cycle_w.size)
    skipped = (start_month(case) - load.first_month) % 12
    return Timeline(
        np.roll(cycle_w, -months[:skipped].sum()),
        np.resize(np.roll(months, -skipped), 12 * case.simulation.years).cumsum(),
    )


def _under(key: str, case: Case, load: Load) -> Timeline:
    try:
        return timeline(case, load)
    except InputError as error:
        raise InputError(f"{key}.{error.field}", error.reason) from None


def leap_years(load: Load, hours: int) -> list[int]:
    """Which years of the series, counted from 0, hold its leap days."""
    years, days = hours // HOURS_PER_YEAR, hours % HOURS_PER_YEAR // 24
    if load.first_year is not None:
        first_february = load.first_year + (load.first_month > 2)
        dated = [year for year in range(years) if calendar.isleap(first_february + year)]
        if len(dated) == days:
            return dated
    return sorted(range(years - 1, -1, -4)[:days])


def _month_hours(load: Load, hours: int) -> NDArray[np.int64]:
    months = np.tile(_MONTH_HOURS, (hours // HOURS_PER_YEAR, 1))
    months[leap_years(load, hours), 1] += 24
    return np.roll(months, 1 - load.first_month, axis=1).ravel()


def monthly_hours(monthly: MonthlyLoad, first_month: int) -> NDArray[np.int64]:
    count = max(len(getattr(monthly, f"{use}_kwh")) for use in USES)
    return np.resize(np.roll(_MONTH_HOURS, 1 - first_month), count)


def _hourly(monthly: MonthlyLoad, first_month: int) -> dict[str, Array]:
    """Each month runs evenly and ends with its peaks, when the ground is most tired."""
    hours = monthly_hours(monthly, first_month)
    count = hours.size
    month = np.repeat(np.arange(count), hours)
    left = hours.cumsum()[month] - np.arange(month.size) - 1
    energy_kwh, peak_kw = (
        {use: np.array(getattr(monthly, key.format(use)) or np.zeros(count)) for use in USES}
        for key in ("{}_kwh", "peak_{}_kw")
    )
    # The month's lesser peak ends three days before the greater begins, so that neither softens the other.
    # Those of heating and hot water end together.
    heating_last = (peak_kw["heating"] + peak_kw["hot_water"] >= peak_kw["cooling"])[month]
    heating_hours = max(
        monthly.peak_heating_hours, monthly.peak_hot_water_hours * any(monthly.peak_hot_water_kw)
    )
    heating_left = left - np.where(heating_last, 0, monthly.peak_cooling_hours + 72)
    cooling_left = left - np.where(heating_last, heating_hours + 72, 0)
    peaks = {
        use: (until >= 0) & (until < getattr(monthly, f"peak_{use}_hours")) & (peak_kw[use] > 0)[month]
        for use, until in zip(USES, (heating_left, cooling_left, heating_left), strict=True)
    }
    # Heating and cooling pause for each other's peaks, and only a peak of hot water moves hot water.
    calm = ~(peaks["heating"] | peaks["cooling"])
    evens = {"hot_water": ~peaks["hot_water"], "heating": calm, "cooling": calm & ~peaks["hot_water"]}

    series = {}
    for use, even in evens.items():
        peak, top_kw = peaks[use], _no_lower_than_mean(use, peak_kw[use], energy_kwh[use] / hours)
        rest_kwh = np.maximum(energy_kwh[use] - top_kw * np.bincount(month, peak), 0)
        series[use] = 1e3 * (peak * top_kw[month] + even * (rest_kwh / np.bincount(month, even))[month])
    return series


def _no_lower_than_mean(use: str, peak_kw: Array, mean_kw: Array) -> Array:
    """Tables from other tools often have a peak a little below its month's mean; far below, it is a slip."""
    if (low := np.flatnonzero((peak_kw > 0) & (peak_kw < mean_kw / 2))).size:
        raise InputError(
            f"load.monthly.peak_{use}_kw",
            f"value {low[0] + 1} is below half that month's mean of {mean_kw[low[0]]:.4g} kW; "
            "peaks are in kW and energies in kWh",
        )
    return np.where((peak_kw > 0) & (peak_kw < LOW_PEAK * mean_kw), mean_kw, peak_kw)
