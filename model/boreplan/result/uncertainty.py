"""What the spread of the inputs does to a field."""

from boreplan.case.frozen import Frozen


class Sample(Frozen):
    """One way that the inputs may turn out, as changes to the case's values."""

    conductivity_factor: float
    heat_capacity_factor: float
    temperature_change_k: float
    resistance_factor: float
    load_factor: float


class Influence(Frozen):
    """The lengths needed with one input a standard deviation below and above the case's value."""

    input: str  # "conductivity", "heat_capacity", "temperature", "resistance" or "load"
    length_below_m: float | None = None
    length_above_m: float | None = None


class UncertaintyResult(Frozen):
    """Of this layout. A length may exceed `max_length_m`, and is None where none that was tried holds."""

    samples: int
    chance_percent: float  # that every limit holds at the result's length
    length_50_m: float | None = None  # the shortest that holds with a probability of 50 %
    length_90_m: float | None = None
    length_95_m: float | None = None
    nominal_length_m: float | None = None  # the shortest that holds with the case's own values
    longest_tried_m: float  # twice max_length_m, unless the boreholes cannot be drilled so long
    out_of_reach_percent: float  # of the samples: no allowed length holds
    influences: tuple[Influence, ...] = ()  # the one that matters most comes first
    # Of a design for a probability: the sample that was sized, and the key of the limit that sets its length.
    sized_for: Sample | None = None
    sized_by: str | None = None

    @property
    def matters_most(self) -> Influence | None:
        """None where no input moves the length."""
        moving = (
            each
            for each in self.influences
            if {each.length_below_m, each.length_above_m} != {self.nominal_length_m}
        )
        return next(moving, None)
