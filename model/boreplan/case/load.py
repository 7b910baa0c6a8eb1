"""The load: hourly series in W, or monthly or yearly energies and peaks."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field as key
from pydantic import SerializationInfo, SerializerFunctionWrapHandler, model_serializer, model_validator

from boreplan.case.account import Account
from boreplan.case.frozen import Frozen, Integer, Number, Series
from boreplan.errors import InputError

HOURS_PER_YEAR = 8760
MAX_POWER_W = 1e10
WARNING = "Warning: "  # a note that begins so is echoed among the warnings
USES = ("heating", "cooling", "hot_water")
AIR_RANGE_C = (-70, 60)

Kwh = Annotated[Number, key(ge=0, le=1e10)]
Kw = Annotated[Number, key(ge=0, le=MAX_POWER_W / 1e3)]
Hours = Annotated[Number, key(ge=1, le=HOURS_PER_YEAR)]
Months = Annotated[tuple[Kwh, ...], key(max_length=1200)]


class MonthlyLoad(Frozen):
    """Twelve values for each year, beginning with the load's first month."""

    heating_kwh: Months = key(default=(), description="Heating energy of each month.")
    cooling_kwh: Months = key(default=(), description="Cooling energy of each month.")
    hot_water_kwh: Months = key(default=(), description="Hot water energy of each month.")
    peak_heating_kw: Months = key(default=(), description="Heating peak of each month; 0 for none.")
    peak_cooling_kw: Months = key(default=(), description="Cooling peak of each month; 0 for none.")
    peak_hot_water_kw: Months = key(default=(), description="Hot water peak of each month; 0 for none.")
    peak_heating_hours: Integer = key(default=6, ge=1, le=240, description="Duration of a heating peak.")
    peak_cooling_hours: Integer = key(default=6, ge=1, le=240, description="Duration of a cooling peak.")
    peak_hot_water_hours: Integer = key(default=6, ge=1, le=240, description="Duration of a hot water peak.")

    @model_validator(mode="after")
    def _whole_years(self) -> Self:
        sizes = {name: len(values) for name, values in self if isinstance(values, tuple) and values}
        if not sizes:
            raise ValueError("give at least one of heating_kwh, cooling_kwh and hot_water_kwh")
        for name, size in sizes.items():
            if size % 12 or size != max(sizes.values()):
                raise InputError(name, f"has {size} values; every list needs the same years, 12 values each")
        for use in ("heating", "cooling"):
            energy, peak = f"{use}_kwh", f"peak_{use}_kw"
            if (energy in sizes) != (peak in sizes):
                given, absent = (energy, peak) if energy in sizes else (peak, energy)
                raise InputError(absent, f"is required with {given}")
        if self.peak_hot_water_kw and not self.hot_water_kwh:
            raise InputError("hot_water_kwh", "is required with peak_hot_water_kw")
        return self


class YearlyLoad(Frozen):
    """Totals from which hourly loads are made. For each use give two of: energy, peak, full-load hours."""

    heating_kwh: Kwh | None = key(default=None, description="Heating energy of a year.")
    peak_heating_kw: Kw | None = key(default=None, description="Heating in the coldest hour.")
    heating_full_load_hours: Hours | None = key(default=None, description="Heating energy over its peak.")
    cooling_kwh: Kwh | None = key(default=None, description="Cooling energy of a year.")
    peak_cooling_kw: Kw | None = key(default=None, description="Cooling in the hottest hour.")
    cooling_full_load_hours: Hours | None = key(default=None, description="Cooling energy over its peak.")
    hot_water_kwh: Kwh | None = key(default=None, description="Of a year; given alone, it is drawn evenly.")
    peak_hot_water_kw: Kw | None = key(default=None, description="Comes on top of the heating peak.")
    hot_water_full_load_hours: Hours | None = key(default=None, description="Hot water energy over its peak.")

    def peak_and_hours(self, use: str) -> tuple[float, float]:
        """The peak in kW and the full-load hours; zeros for a use without load."""
        kwh, peak_kw, hours = (getattr(self, name) for name in _totals(use))
        if not kwh and not peak_kw:
            return 0, 0
        hours = hours or (kwh / peak_kw if peak_kw else HOURS_PER_YEAR)
        return peak_kw or kwh / hours, min(hours, HOURS_PER_YEAR)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for use in USES:
            energy, peak, duration = names = _totals(use)
            kwh, peak_kw, hours = (getattr(self, name) for name in names)
            if None not in (kwh, peak_kw, hours):
                raise InputError(duration, f"follows from {energy} and {peak}; give two of the three")
            if kwh is None and (hours is None) != (peak_kw is None) and peak_kw != 0:
                raise InputError(energy, f"is required with {duration if hours else peak}")
            if kwh and peak_kw is None and hours is None and use != "hot_water":
                raise InputError(peak, f"is required with {energy}, unless {duration} is given")
            if kwh is not None and peak_kw is not None:
                _check_pair(energy, kwh, peak, peak_kw)
            if self.peak_and_hours(use)[0] > MAX_POWER_W / 1e3:
                raise InputError(energy, "gives a peak above 10 GW; check the unit")
        if not any(self.peak_and_hours(use)[0] for use in USES):
            raise ValueError("give at least one of heating_kwh, cooling_kwh and hot_water_kwh, above 0")
        return self


def _totals(use: str) -> tuple[str, str, str]:
    return f"{use}_kwh", f"peak_{use}_kw", f"{use}_full_load_hours"


def _check_pair(energy: str, kwh: float, peak: str, peak_kw: float) -> None:
    if peak_kw <= kwh <= HOURS_PER_YEAR * peak_kw * (1 + 1e-9):
        return
    why = (
        "one hour at that peak is more than the whole year's energy"
        if kwh < peak_kw
        else f"running all year, that peak gives only {HOURS_PER_YEAR * peak_kw:,.10g} kWh"
    )
    raise InputError(
        peak,
        f"{peak_kw:,.10g} kW is impossible with {energy} = {kwh:,.10g}: {why}. "
        "Check that the peak is in kW and the energy in kWh",
    )


class Climate(Frozen):
    """A synthetic year of weather: seasons, cold spells, heat waves, day and night."""

    coldest_month_c: Number = key(default=0, ge=-50, le=35, description="Mean air temperature of that month.")
    warmest_month_c: Number = key(
        default=19, ge=-10, le=42, description="Mean air temperature of that month."
    )
    hemisphere: Literal["north", "south"] = key(default="north", description="In the south, July is winter.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.warmest_month_c < self.coldest_month_c:
            raise InputError(
                "warmest_month_c", f"is {self.warmest_month_c:g}, which is below coldest_month_c"
            )
        return self


class Load(Frozen):
    """Give one of: `extraction_w`; any of `heating_w`, `cooling_w` and `hot_water_w`; `monthly`; `yearly`."""

    extraction_w: Series | None = key(default=None, description="Net hourly ground load; negative injects.")
    heating_w: Series | None = key(default=None, description="Hourly heating, not negative.")
    cooling_w: Series | None = key(default=None, description="Hourly cooling, not negative.")
    hot_water_w: Series | None = key(default=None, description="Hourly hot water, not negative.")
    monthly: MonthlyLoad | None = key(default=None, description="For those who have no hourly data.")
    yearly: YearlyLoad | None = key(default=None, description="Totals, from which a synthetic load is made.")
    climate: Climate | None = key(
        default=None, description="Shapes a yearly load; a temperate one by default."
    )
    air_c: Series | None = key(
        default=None, description="Outside air in the 8760 hours from 1 January, in place of climate."
    )
    side: Literal["ground", "building"] = key(
        default="ground", description="Which side of the heat pump the load is on."
    )
    heating_cop: Number | None = key(default=None, gt=1, description="Seasonal COP; building side only.")
    cooling_cop: Number | None = key(
        default=None, gt=0, description="Seasonal COP in W/W; building side only."
    )
    hot_water_cop: Number | None = key(default=None, gt=1, description="Seasonal COP; building side only.")
    first_month: Integer = key(default=1, ge=1, le=12, description="Month in which the series begins.")
    first_year: Integer | None = key(
        default=None, ge=1, le=9000, description="Year in which the series begins; it places the leap days."
    )
    notes: tuple[str, ...] = key(default=(), description="What was read and from where; echoed in results.")
    account: Account = ()

    @model_serializer(mode="wrap")
    def _dumped(self, dump: SerializerFunctionWrapHandler, info: SerializationInfo) -> Any:
        """To leave out defaults, pydantic compares each value with None, which an array cannot answer."""
        if not info.exclude_defaults:
            return dump(self)
        series = {name: values for name, values in self if isinstance(values, np.ndarray)}
        dumped = dump(self.model_copy(update={name: values.tolist() for name, values in series.items()}))
        return (
            dumped if info.mode_is_json() else {name: series.get(name, each) for name, each in dumped.items()}
        )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        by_use = any(getattr(self, f"{use}_w") is not None for use in USES)
        if by_use + (self.extraction_w is not None) + (self.monthly is not None) + bool(self.yearly) != 1:
            raise ValueError(
                "give exactly one of: extraction_w; heating_w, cooling_w, hot_water_w; monthly; yearly"
            )
        self._check_weather()
        self._check_series()
        self._check_side()
        return self

    def _check_weather(self) -> None:
        for name in ("climate", "air_c"):
            if getattr(self, name) is not None and not self.yearly:
                raise InputError(name, "only shapes a load that is given as yearly")
        if self.air_c is None:
            return
        if self.climate:
            raise InputError("climate", "cannot go with the weather of weather_file or air_c")
        if self.air_c.size != HOURS_PER_YEAR:
            raise InputError("air_c", f"has {self.air_c.size} hours; expected 8760, from 1 January")
        low_c, high_c = AIR_RANGE_C
        if (wrong := np.flatnonzero((self.air_c < low_c) | (self.air_c > high_c))).size:
            raise InputError(
                "air_c",
                f"is {self.air_c[wrong[0]]:g} in hour {wrong[0] + 1}; expected {low_c} to {high_c} °C",
            )
        if np.ptp(self.air_c) < 1:
            raise InputError("air_c", "varies by less than 1 K, so it cannot shape a load")

    def _check_series(self) -> None:
        series = {name: values for name, values in self if name.endswith("_w") and values is not None}
        for name, values in series.items():
            years, extra = divmod(values.size, HOURS_PER_YEAR)
            if not 1 <= years <= 100 or extra % 24 or extra // 24 > (years + 3) // 4:
                raise InputError(
                    name, f"has {values.size} hours; expected 1 to 100 whole years of 8760 (or 8784) hours"
                )
            if values.size != (longest := max(other.size for other in series.values())):
                raise InputError(name, f"has {values.size} hours, but another series has {longest}")
            if name != "extraction_w" and values.min() < 0:
                raise InputError(name, f"is negative in hour {np.argmax(values < 0) + 1}")
            if np.abs(values).max() > MAX_POWER_W:
                raise InputError(name, f"exceeds 10 GW in hour {np.abs(values).argmax() + 1}; check the unit")

    def _check_side(self) -> None:
        if self.side == "building" and self.extraction_w is not None:
            raise InputError("extraction_w", "is a ground load; give heating_w and cooling_w for a building")
        for use in USES:
            if self.side == "ground" and getattr(self, f"{use}_cop") is not None:
                raise InputError(f"{use}_cop", 'applies to building loads only; add side = "building"')

    def moves(self, sign: int) -> bool:
        """Whether it ever takes heat from the ground (+1), or puts heat into it (-1)."""
        if self.extraction_w is not None:
            return bool(np.any(sign * self.extraction_w > 0))
        return self.has("heating") or self.has("hot_water") if sign > 0 else self.has("cooling")

    @property
    def shaping_climate(self) -> Climate | None:
        return self.climate or (Climate() if self.yearly and self.air_c is None else None)

    def has(self, use: str) -> bool:
        if self.yearly:
            return bool(self.yearly.peak_and_hours(use)[0])
        values = getattr(self.monthly, f"{use}_kwh") if self.monthly else getattr(self, f"{use}_w")
        return bool(np.any(values) or any(getattr(self.monthly, f"peak_{use}_kw", ())))
