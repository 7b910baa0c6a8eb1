"""A thermal response test: one borehole, and the log of heating or cooling it."""

from typing import Any, Self

import numpy as np
from pydantic import Field as key
from pydantic import field_validator, model_validator

from boreplan.case.account import Account
from boreplan.case.frozen import Frozen, Number, Series
from boreplan.case.ground import HeatCapacity, Temperature
from boreplan.errors import InputError

MIN_ROWS, MAX_ROWS = 10, 1_000_000
MAX_HOURS = 8760
MAX_NOTES = 100
FLUID_RANGE_C = (-40, 100)
MAX_POWER_W = 1e6


class TestedBorehole(Frozen):
    """What a log does not tell."""

    length_m: Number = key(ge=1, le=5000, description="Active length.")
    diameter_m: Number = key(ge=0.02, le=2, description="Drilled diameter.")
    heat_capacity_j_m3k: HeatCapacity = key(description="Of the ground, by volume.")
    temperature_c: Temperature = key(description="Of the undisturbed ground, averaged over the length.")
    heating_start_hours: Number | None = key(
        default=None,
        ge=-1e6,
        le=1e6,
        description="When the heater started, on the log's clock. By default the power tells.",
    )

    @field_validator("heat_capacity_j_m3k", mode="before")
    @classmethod
    def _in_joules(cls, value: Any) -> Any:
        if isinstance(value, int | float) and 0 < value < 1e5:
            raise ValueError(f"is in J/(m³·K), got {value:g}; write 2.3 MJ/(m³·K) as 2.3e6")
        return value

    @field_validator("diameter_m", mode="before")
    @classmethod
    def _in_metres(cls, value: Any) -> Any:
        if isinstance(value, int | float) and value > 2:
            raise ValueError(f"is in metres, got {value:g}; write 150 mm as 0.15")
        return value


class ResponseTest(TestedBorehole):
    """The log may begin before the heater starts, and go on after it stops."""

    seconds: Series = key(description="The log's clock. Without rows before it, the heater starts at 0.")
    fluid_c: Series = key(description="Mean of inlet and outlet.")
    injection_w: Series = key(description="Heat into the ground; negative in an extraction test.")
    flow_kg_s: Number | None = key(default=None, ge=1e-4, le=100, description="For the record only.")
    notes: tuple[str, ...] = key(default=(), max_length=MAX_NOTES, description="The reader's rules.")
    account: Account = ()

    @model_validator(mode="after")
    def _is_a_log(self) -> Self:
        rows = self.seconds.size
        if not MIN_ROWS <= rows <= MAX_ROWS:
            raise InputError("seconds", f"has {rows:,} values; expected {MIN_ROWS} to {MAX_ROWS:,}")
        for name, (least, most) in {
            "seconds": (-1e10, 1e10),
            "fluid_c": FLUID_RANGE_C,
            "injection_w": (-MAX_POWER_W, MAX_POWER_W),
        }.items():
            values = getattr(self, name)
            if values.size != rows:
                raise InputError(name, f"has {values.size:,} values, and seconds has {rows:,}")
            if (bad := np.flatnonzero((values < least) | (values > most))).size:
                raise InputError(
                    name, f"value {bad[0] + 1} is {values[bad[0]]:g}, outside {least:g} to {most:g}"
                )
        if (back := np.flatnonzero(np.diff(self.seconds) <= 0)).size:
            raise InputError("seconds", f"time runs backward or stands still at value {back[0] + 2}")
        if (hours := np.ptp(self.seconds) / 3600) > MAX_HOURS:
            raise InputError("seconds", f"spans {hours:,.0f} h, and the limit is {MAX_HOURS:,} h")
        return self


def check_request(test: object, start_hours: float | None, end_hours: float | None) -> None:
    """The arguments of `trt`, here or on a client."""
    if not isinstance(test, ResponseTest):
        raise InputError(
            "test", f"expected a ResponseTest, got {type(test).__name__}; files go through read_trt"
        )
    _Window(start_hours=start_hours, end_hours=end_hours)


class _Window(Frozen):
    start_hours: Number | None = key(ge=0, le=MAX_HOURS)
    end_hours: Number | None = key(ge=0, le=MAX_HOURS)
