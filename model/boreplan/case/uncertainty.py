"""How well the ground, the borehole and the load are known."""

from typing import Annotated, Self

from pydantic import Field as key
from pydantic import model_validator

from boreplan.case.frozen import Frozen, Integer, Number
from boreplan.errors import InputError

SAMPLES = 4096
CUT_AT_SD = 3
SPREADS = {  # the key of each input's standard deviation
    "conductivity": "conductivity_sd_percent",
    "heat_capacity": "heat_capacity_sd_percent",
    "temperature": "temperature_sd_k",
    "resistance": "resistance_sd_percent",
    "load": "load_sd_percent",
}

Percent = Annotated[Number, key(ge=0, le=30)]  # so that a tenth of the value is left where it is cut


class Uncertainty(Frozen):
    """Standard deviations of independent normal distributions about the case's values, cut at three."""

    conductivity_sd_percent: Percent = key(default=0, description="Of the ground; all layers together.")
    heat_capacity_sd_percent: Percent = key(default=0, description="Of the ground; all layers together.")
    temperature_sd_k: Number = key(
        default=0, ge=0, le=5, description="Of the undisturbed ground; all depths together."
    )
    resistance_sd_percent: Percent = key(
        default=0, description="Of the borehole's effective resistance, whether given or computed."
    )
    load_sd_percent: Percent = key(default=0, description="Of the load; all hours and uses together.")
    probability_percent: Number | None = key(
        default=None, le=99, description="From 50 to 99: size so that the limits hold with this probability."
    )
    seed: Integer = key(default=0, ge=0, le=2**31 - 1, description="Of the samples.")

    @model_validator(mode="after")
    def _in_percent(self) -> Self:
        if not any(getattr(self, name) for name in SPREADS.values()):
            raise ValueError(f"give at least one of {', '.join(SPREADS.values())}")
        for name in SPREADS.values():
            if name.endswith("_percent") and 0 < getattr(self, name) < 1:
                raise InputError(name, "is in percent, and 0 or at least 1: write 10 for a tenth, not 0.1")
        if self.probability_percent is not None and self.probability_percent < 50:
            raise InputError("probability_percent", "is in percent, from 50 to 99: write 90, not 0.9")
        return self
