"""Loads that would size the field wrongly: missing peaks, spikes, and efficiencies in other units."""

from collections.abc import Iterator

import numpy as np

from boreplan.case import Load
from boreplan.case.frozen import Array
from boreplan.case.load import HOURS_PER_YEAR, USES
from boreplan.inputs.timeline import LOW_PEAK, ground_load_w, monthly_hours

_BTU_PER_WH = 3.412
_FREE_COOLING_C = 22  # warmer fluid cools no building without a compressor
_HOT_WATER_PEAK = 10  # over its mean: it is made in two or three hours a day


def load_warnings(key: str, load: Load, years: int, max_c: float | None) -> Iterator[str]:
    """`max_c` is the upper limit of the field that serves this load, if known."""
    load_w = ground_load_w(load)
    name = "The load" if key == "load" else key
    if (covered := load_w.size // HOURS_PER_YEAR) > years:
        yield (
            f"{name} covers {covered} years, but only the first {years} are simulated; "
            "raise simulation.years to use the rest."
        )
    if not load_w.any():
        yield (
            "The net ground load is zero in every hour." if key == "load" else f"{key} is zero in every hour."
        )
    elif (peak_w := np.abs(load_w).max()) < 300:
        yield f"{name} peaks at only {peak_w:.3g} W; if its values are in kW, correct the unit."
    yield from _efficiencies(key, load, max_c)
    if load.yearly:
        from boreplan.inputs.plausibility.synthetic import synthetic_warnings

        yield from synthetic_warnings(key, load.yearly)
    else:
        yield from _monthly(key, load) if load.monthly else _hourly(name, load_w)


def peak_notes(load: Load) -> Iterator[str]:
    """What was done with monthly peaks that are missing or low."""
    for use, mean_kw, peak_kw in _months(load):
        words = use.replace("_", " ")
        if (flat := (peak_kw == 0) & (mean_kw > 0)).any():
            yield f"Without a peak, the {words} of {_listed(flat)} runs evenly."
        if (low := (peak_kw > 0) & (peak_kw < LOW_PEAK * mean_kw)).any():
            yield f"The {words} peak of {_listed(low)} is below the month's mean, and was raised to it."


def _efficiencies(key: str, load: Load, max_c: float | None) -> Iterator[str]:
    for name, most in (("heating_cop", 7.5), ("hot_water_cop", 6)):
        if (cop := getattr(load, name) or 0) > most:
            yield (
                f"{key}.{name} = {cop:g} is beyond any heat pump. It is in W/W: "
                f"for an HSPF in Btu/Wh, write {cop / _BTU_PER_WH:.2f}."
            )
    if (cop := load.cooling_cop) is None or not load.has("cooling"):
        return
    if cop >= 10 and max_c is not None and max_c > _FREE_COOLING_C:
        yield (
            f"{key}.cooling_cop = {cop:g} is that of free cooling, which fluid of up to {max_c:g} °C cannot "
            f"give. If it is an EER in Btu/Wh, write {cop / _BTU_PER_WH:.2f}; for free cooling, lower "
            "limits.max_c to about 17 to 20 °C."
        )
    if cop < 1.5:
        yield (
            f"{key}.cooling_cop = {cop:g} is very low. It is in W/W: for kW per ton, write {3.517 / cop:.2f}."
        )


def _monthly(key: str, load: Load) -> Iterator[str]:
    heating_kw = max(getattr(load.monthly, "peak_heating_kw", ()), default=0)
    for use, mean_kw, peak_kw in _months(load):
        name = f"{key}.monthly.peak_{use}_kw"
        # A peak in a mild month never sizes a field, nor does hot water beside a far larger heating peak.
        heavy = mean_kw > mean_kw.max() / 2
        covered = use == "hot_water" and _HOT_WATER_PEAK * mean_kw.max() < heating_kw
        if (flat := heavy & (peak_kw < 0.9 * mean_kw)).any() and not covered:
            yield (
                f"The {use.replace('_', ' ')} of {_listed(flat)} has no peak above its mean, so it runs "
                f"evenly at up to {mean_kw[flat].max():.3g} kW, which can make the boreholes far too short. "
                f"Give the heat pump's power in {name}."
            )
        if 0 < 730 * mean_kw.max() < peak_kw.max() * getattr(load.monthly, f"peak_{use}_hours"):
            yield (
                f"One peak of {name} holds more energy than any whole month of {use}_kwh; "
                "check that peaks are in kW and energies in kWh."
            )


def _hourly(name: str, load_w: Array) -> Iterator[str]:
    changes = np.flatnonzero(np.diff(load_w))
    if changes.size >= 6 and np.diff(changes).min() >= 24 and np.unique(load_w).size >= 6:
        yield (
            f"{name} stays level for a day or more at a time, like daily or monthly means. Without its "
            "peaks the boreholes come out too short; give hourly values, or [load.monthly] with peaks."
        )
    for word, sign in (("extraction", 1), ("injection", -1)):
        tenth_w, peak_w = np.partition(sign * load_w, [-10, -1])[[-10, -1]]
        if 0 < 3 * tenth_w < peak_w and 2 * peak_w > np.abs(load_w).max():
            yield (
                f"{name} has a spike: its {word} in hour {(sign * load_w).argmax() + 1} is "
                f"{peak_w / 1e3:.4g} kW, and under {tenth_w / 1e3:.4g} kW in all but ten hours. It may size "
                "the field; correct it if it is a meter's fault or a simulation's start."
            )


def _months(load: Load) -> Iterator[tuple[str, Array, Array]]:
    """Each use that a monthly load has, with its months' mean power and their peaks."""
    for use in USES:
        if load.monthly and (energy_kwh := getattr(load.monthly, f"{use}_kwh")):
            mean_kw = np.array(energy_kwh) / monthly_hours(load.monthly, load.first_month)
            yield use, mean_kw, np.array(getattr(load.monthly, f"peak_{use}_kw") or 0 * mean_kw)


def _listed(months: np.ndarray) -> str:
    if months.all():
        return "every month"
    numbers = [str(number) for number in np.flatnonzero(months) + 1]
    return f"month{'s' * (len(numbers) > 1)} {', '.join(numbers[:12])}" + " and more" * (len(numbers) > 12)
