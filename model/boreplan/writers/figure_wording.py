"""The key figures in words, for the summary and the report."""

from collections.abc import Iterator

from boreplan.case import Case
from boreplan.result import Performance
from boreplan.writers.wording import figure


def figure_rows(case: Case, result: Performance) -> Iterator[tuple[str, str]]:
    if (figures := result.figures) is None:
        return
    for name in ("extraction", "injection"):
        if hours := getattr(figures, f"{name}_full_load_hours"):
            peak_w_m, annual = getattr(figures, f"peak_{name}_w_m"), getattr(figures, f"annual_{name}_kwh_m")
            yield (
                name.capitalize(),
                f"{peak_w_m:,.1f} W/m at the peak, {annual:,.1f} kWh/m a year, {hours:,.0f} full-load hours",
            )
    binds = result.binding is not None and result.binding.limit in ("min_c", "max_c")
    which = "" if binds else ", when the fluid comes nearest to an hourly limit"
    load = (
        f"{figure(abs(figures.extraction_kw))} kW {'injected' if figures.extraction_kw < 0 else 'extracted'}"
    )
    yield (
        "Binding hour" if binds else "Hardest hour",
        f"Inlet {figures.inlet_c:z.2f} °C, outlet {figures.outlet_c:z.2f} °C, {load} "
        f"(hour {figures.hour:,}{which})",
    )
    if figures.peak_duration_hours:
        yield "Peak duration", f"{figures.peak_duration_hours:,} h in a row at 90 % of that load or more"
    if figures.annual_electricity_kwh is not None:
        parts = "the heat pump and the pump" if case.pump else "the heat pump"
        source = " without the backup" * bool(case.backup) + ", by its seasonal COPs" * (not case.heat_pump)
        yield "Electricity", f"{figure(figures.annual_electricity_kwh)} kWh a year for {parts}{source}"
