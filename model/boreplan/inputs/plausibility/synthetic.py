"""What a result says of a load that was made from yearly totals."""

from collections.abc import Iterator

from boreplan.case.load import USES, Load, YearlyLoad
from boreplan.inputs.synthetic import air_c, must_overlap

SHORTEST_PERCENT, LONGEST_PERCENT = 1, 47
_FEW_HOURS = 100  # fewer than any building's heating or cooling has
_HOT_WATER_PEAK = 10  # over its mean


def synthetic_warnings(key: str, yearly: YearlyLoad) -> Iterator[str]:
    # The figures are those of docs/validation.md, and `make validation` fails if they stop being true.
    yield (
        f"{'The load' if key == 'load' else key} is synthetic: only its yearly energies and peaks are "
        "yours. Against simulated and measured hourly loads with the same totals, the length came out from "
        f"{SHORTEST_PERCENT} % too short to {LONGEST_PERCENT} % too long, and yours may lie beyond that. "
        "Size with hourly loads before you drill."
    )
    for use in USES:
        peak_kw, hours = yearly.peak_and_hours(use)
        if 0 < hours < _FEW_HOURS:
            yield (
                f"{key}.yearly.{use}_kwh is only {hours:.3g} hours at the peak of {peak_kw:,.4g} kW; "
                "check that the energy is in kWh and the peak in kW."
            )
    mean_kw = yearly.peak_and_hours("hot_water")[0]
    is_even = yearly.peak_hot_water_kw is None and yearly.hot_water_full_load_hours is None
    if is_even and _HOT_WATER_PEAK * mean_kw > yearly.peak_and_hours("heating")[0]:
        yield (
            f"The hot water has no peak, so it runs evenly at {mean_kw:.3g} kW, which can make the boreholes "
            f"too short. Give the heat pump's power in {key}.yearly.peak_hot_water_kw."
        )


def synthetic_notes(load: Load, yearly: YearlyLoad) -> Iterator[str]:
    air, weather = air_c(load), "the given weather"
    if climate := load.shaping_climate:
        weather = (
            f"a synthetic climate of the {climate.hemisphere}ern hemisphere, with months of "
            f"{climate.coldest_month_c:g} to {climate.warmest_month_c:g} °C"
        )
    span = f"{air.min():.1f} to {air.max():.1f} °C"
    yield f"The load is synthetic, shaped by {weather}; its hours range from {span}."
    for use in USES:
        peak_kw, hours = yearly.peak_and_hours(use)
        if hours:
            yield (
                f"{use.replace('_', ' ').capitalize()}: {peak_kw * hours:,.0f} kWh a year with a peak of "
                f"{peak_kw:,.1f} kW, or {hours:,.0f} full-load hours."
            )
    if must_overlap(yearly):
        yield "Heating and cooling have too many hours to take turns, so they partly cancel in the ground."
