"""What settles a log that leaves something open."""

from typing import Literal

from pydantic import Field as key

from boreplan.case.frozen import Frozen, Number
from boreplan.case.trt import MAX_POWER_W
from boreplan.readers.keys import Name, Names


class LogKeys(Frozen):
    sheet: Name | None = None
    decimal_mark: Literal[".", ","] | None = None
    time_column: Names = ()  # one, or a date and a time of day
    inlet_column: Name | None = None
    outlet_column: Name | None = None
    mean_column: Name | None = None
    power_column: Names = ()  # several are added
    flow_column: Name | None = None
    time_unit: str | None = None
    temperature_unit: str | None = None
    power_unit: str | None = None
    flow_unit: str | None = None
    power_w: Number | None = key(default=None, ge=-MAX_POWER_W, le=MAX_POWER_W)
    fluid_name: Literal["water", "ethylene_glycol", "propylene_glycol", "ethanol", "methanol"] | None = None
    concentration_percent: Number | None = None
