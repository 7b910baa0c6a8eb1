"""The load: hourly series in W, or monthly energies and peaks."""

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

Months = Annotated[tuple[Annotated[Number, key(ge=0, le=1e10)], ...], key(max_length=1200)]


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


class Load(Frozen):
    """Give one of: `extraction_w`; any of `heating_w`, `cooling_w` and `hot_water_w`; or `monthly`."""

    extraction_w: Series | None = key(default=None, description="Net hourly ground load; negative injects.")
    heating_w: Series | None = key(default=None, description="Hourly heating, not negative.")
    cooling_w: Series | None = key(default=None, description="Hourly cooling, not negative.")
    hot_water_w: Series | None = key(default=None, description="Hourly hot water, not negative.")
    monthly: MonthlyLoad | None = key(default=None, description="For those who have no hourly data.")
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
        if by_use + (self.extraction_w is not None) + (self.monthly is not None) != 1:
            raise ValueError("give exactly one of: extraction_w; heating_w, cooling_w, hot_water_w; monthly")
        self._check_series()
        self._check_side()
        return self

    def _check_series(self) -> None:
        series = {name: values for name, values in self if isinstance(values, np.ndarray)}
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

    def has(self, use: str) -> bool:
        values = getattr(self.monthly, f"{use}_kwh") if self.monthly else getattr(self, f"{use}_w")
        return bool(np.any(values) or any(getattr(self.monthly, f"peak_{use}_kw", ())))
