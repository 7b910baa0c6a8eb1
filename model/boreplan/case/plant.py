"""The plant around the field: heat pump, backup, regeneration, pump, and what they cost."""

from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field as key
from pydantic import StrictBool, model_validator

from boreplan.case.frozen import Frozen, Integer, Number
from boreplan.case.ground import Temperature
from boreplan.case.load import HOURS_PER_YEAR, USES, Load
from boreplan.errors import InputError

MAX_REGENERATION_PERCENT = 200
REGENERATION_HOURS = (2881, 6552)  # May to September

Price = Annotated[Number, key(ge=0, le=1e9)]
Power = Annotated[Number, key(ge=0, le=1e7)]


class HeatPumpRow(Frozen):
    """One point of a data sheet."""

    source_c: Temperature = key(description="Temperature of the fluid from the field.")
    cop: Number = key(gt=0, le=100, description="Heat or cold delivered, over the electricity, in W/W.")
    capacity_kw: Power | None = key(
        default=None, description="The most that it delivers; in every row or none."
    )


class PassiveCooling(Frozen):
    """Cooling straight from the field, without the compressor."""

    below_c: Temperature = key(description="It runs in hours whose source stays at or below this.")
    cop: Number = key(gt=0, le=1000, description="Cold delivered, over the electricity.")


Table = Annotated[tuple[HeatPumpRow, ...], key(max_length=100, description="Rows by rising source_c.")]


class HeatPump(Frozen):
    """Tables are linear between rows and level beyond them. A use without one keeps its seasonal COP."""

    source: Literal["outlet", "mean"] = key(
        default="outlet", description="The temperature that the tables refer to."
    )
    heating: Table = ()
    cooling: Table = ()
    hot_water: Table = ()
    passive_cooling: PassiveCooling | None = None
    size_kw: Power | None = key(
        default=None,
        description="Heating capacity with the source at 0 °C; it scales the tables' capacities.",
    )
    choose_size: StrictBool = key(default=False, description="Find the size of least life-cycle cost.")
    price_per_kw: Price | None = key(
        default=None, description="Of its size or, without one, of its largest hour."
    )

    @model_validator(mode="after")
    def _tables_make_sense(self) -> Self:
        for use in USES:
            rows: tuple[HeatPumpRow, ...] = getattr(self, use)
            for index, (before, row) in enumerate(pairwise(rows), 1):
                if row.source_c <= before.source_c:
                    raise InputError(
                        f"{use}[{index}].source_c",
                        f"is {row.source_c:g} after {before.source_c:g}; sort the rows by rising source_c, "
                        "each once",
                    )
            for index, row in enumerate(rows):
                if use != "cooling" and row.cop <= 1:
                    raise InputError(
                        f"{use}[{index}].cop",
                        f"must be above 1 to take heat from the ground, got {row.cop:g}",
                    )
                if (row.capacity_kw is None) != (rows[0].capacity_kw is None):
                    raise InputError(
                        f"{use}[{index}].capacity_kw", "must be given in every row of a table, or in none"
                    )
        if self.choose_size and self.size_kw is not None:
            raise InputError("size_kw", "cannot go with choose_size; leave one out")
        if (self.choose_size or self.size_kw is not None) and self.rated_kw == 0:
            raise InputError("heating", "has no capacity at 0 °C, so it cannot be scaled to a size")
        return self

    @property
    def rated_kw(self) -> float | None:
        """The heating table's capacity at 0 °C."""
        if not self.heating or self.heating[0].capacity_kw is None:
            return None
        return float(np.interp(0, *np.array([(row.source_c, row.capacity_kw) for row in self.heating]).T))


class BackupUnit(Frozen):
    """A boiler, chiller or the like. It takes what would break a limit or exceed the heat pump."""

    price_per_kw: Price | None = key(default=None, description="Of its largest hour.")
    price_per_kwh: Price | None = key(default=None, description="Of the heat or cold that it delivers.")
    min_ground_share_percent: Number | None = key(
        default=None, ge=0, le=100, description="Least share of that demand which the field must serve."
    )


class Backup(Frozen):
    """Present means allowed. That for heating also makes hot water."""

    heating: BackupUnit | None = None
    cooling: BackupUnit | None = None

    @model_validator(mode="after")
    def _not_empty(self) -> Self:
        if self.heating is None and self.cooling is None:
            raise ValueError("give [backup.heating], [backup.cooling] or both")
        return self


class Regeneration(Frozen):
    """Heat put back: a given profile, a share of the extraction, or that profile at that share."""

    load: Load | None = key(default=None, description="A ground load that only injects.")
    share_percent: Number | None = key(
        default=None, ge=0, le=MAX_REGENERATION_PERCENT, description="Of a mean year's extraction."
    )
    choose_share: StrictBool = key(default=False, description="Find the share of least life-cycle cost.")
    first_hour: Integer = key(
        default=REGENERATION_HOURS[0],
        ge=1,
        le=HOURS_PER_YEAR,
        description="Of the calendar year, without a load.",
    )
    last_hour: Integer = key(
        default=REGENERATION_HOURS[1],
        ge=1,
        le=HOURS_PER_YEAR,
        description="May lie before the first, across New Year.",
    )
    price_per_kw: Price | None = key(default=None, description="Of its largest hour.")
    price_per_kwh: Price | None = key(default=None, description="Of the heat put back.")

    @model_validator(mode="after")
    def _described_once(self) -> Self:
        if self.choose_share and self.share_percent is not None:
            raise InputError("share_percent", "cannot go with choose_share; leave one out")
        if self.load is None and self.share_percent is None and not self.choose_share:
            raise ValueError("give load, share_percent or choose_share")
        if self.load and (self.first_hour, self.last_hour) != REGENERATION_HOURS:
            raise InputError("first_hour", "and last_hour cannot go with load, which has its own hours")
        if self.load and self.load.side != "ground":
            raise InputError("load.side", "must be ground, since this heat passes no heat pump")
        return self


class Pump(Frozen):
    """The ground loop's pump, and what it pushes through besides the boreholes."""

    efficiency_percent: Number = key(
        default=50, ge=5, le=100, description="From electricity to hydraulic power."
    )
    header_length_m: Number = key(
        default=0, ge=0, le=1e5, description="Supply and return together; they carry the whole flow."
    )
    header_inner_diameter_m: Number | None = key(default=None, ge=0.01, le=2, description="Of those pipes.")
    other_pressure_drop_pa: Number = key(
        default=0, ge=0, le=2e6, description="Of heat pump, manifolds and valves, at the design flow."
    )

    @model_validator(mode="after")
    def _whole_header(self) -> Self:
        if bool(self.header_length_m) != bool(self.header_inner_diameter_m):
            raise ValueError("give header_length_m and header_inner_diameter_m together")
        return self


class Economics(Frozen):
    """With this section, a design is the one of least life-cycle cost."""

    electricity_price_per_kwh: Price = key(description="For the heat pump and the pump.")
    discount_rate_percent: Number = key(
        default=0, ge=-10, le=50, description="Running costs count from each year's end."
    )
