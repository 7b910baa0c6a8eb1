"""A result's boreholes one by one, for fields in which they may be tilted or unequal."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, radians, sin
from statistics import fmean

from boreplan.case import Borehole, Case, Field
from boreplan.case.frozen import Point
from boreplan.case.unlike import are_unlike, given_key, named, plain_values
from boreplan.errors import InputError
from boreplan.result import Layout, Performance


@dataclass(frozen=True)
class Hole:
    head: Point  # in the site's coordinates, as is the toe
    toe: Point
    head_m: Point
    tilt_deg: float
    azimuth_deg: float
    length_m: float  # active
    buried_depth_m: float
    toe_depth_m: float
    diameter_m: float
    existing: bool

    @property
    def drilled_length_m(self) -> float:
        """Along the axis, from the head."""
        return self.buried_depth_m / cos(radians(self.tilt_deg)) + self.length_m

    def place_m(self, depth_m: float) -> Point:
        """Where the axis passes this depth, on the plane in metres."""
        tilt, azimuth = radians(self.tilt_deg), radians(self.azimuth_deg)
        reach_m = depth_m * sin(tilt) / cos(tilt)
        return self.head_m[0] + reach_m * sin(azimuth), self.head_m[1] + reach_m * cos(azimuth)

    @property
    def toe_m(self) -> Point:
        return self.place_m(self.toe_depth_m)


def holes_of(result: Performance) -> list[Hole]:
    """Empty for a plain field."""
    if not result.tilts_deg:
        return []
    own_m = own_lengths_m(result)
    columns = zip(
        result.positions,
        result.toes,
        result.positions_m,
        result.tilts_deg,
        [azimuth % 360 for azimuth in result.azimuths_deg],
        result.lengths_m,
        result.buried_depths_m,
        result.toe_depths_m,
        result.diameters_m,
        [index < len(own_m) and own_m[index] > 0 for index in range(result.count)],
        strict=True,
    )
    return [Hole(*values) for values in columns]


def own_lengths_m(result: Performance) -> tuple[float, ...]:
    """Of the first boreholes; 0 for a new one."""
    return result.inputs.settings.field.lengths_m if result.inputs.settings else ()


def existing_lengths_m(result: Performance) -> list[float]:
    return [length_m for length_m in own_lengths_m(result) if length_m]


def differences(holes: Sequence[Hole]) -> list[str]:
    """What sets these apart from vertical boreholes that are all alike."""
    sizes = {"lengths": "length_m", "buried depths": "buried_depth_m", "diameters": "diameter_m"}
    return ["tilts"] * any(hole.tilt_deg for hole in holes) + [
        f"unequal {words}" for words, name in sizes.items() if len({getattr(h, name) for h in holes}) > 1
    ]


def mid_depth_m(field: Field, layout: Layout, length_m: float) -> float:
    """The mean depth of all active metres."""
    lengths_m, middles_m = [], []
    for index, tilt_deg in enumerate(layout.tilts_deg):
        lengths_m.append(sum(field.lengths_m[index : index + 1]) or length_m)
        [top_m] = field.buried_depths_m[index : index + 1] or [field.buried_depth_m]
        middles_m.append(top_m + lengths_m[-1] * cos(radians(tilt_deg)) / 2)
    return fmean(middles_m, lengths_m) if lengths_m else field.buried_depth_m + length_m / 2


def as_laid_out(case: Case, result: Performance, key: str) -> Case:
    """`with_layout`, for a result that may be another case's: both must tell of the same boreholes."""
    if misfit := _misfit(case, result):
        raise InputError(key, f"does not fit this case: {misfit}")
    return case.with_layout(result)


def _misfit(case: Case, result: Performance) -> str | None:
    field, settings = case.field, result.inputs.settings
    given = (field.positions or field.fixed_positions) if are_unlike(field, case.borehole) else ()
    if result.positions[: len(given)] != given:
        return f"its positions do not begin with {given_key(field)}, which have tilts or sizes of their own"
    ours = _own_sizes(field, case.borehole)
    theirs = _own_sizes(settings.field, settings.borehole) if settings else {name: {} for name in ours}
    ours["tilts_deg or azimuths_deg"] = _leans(field, len(given))
    theirs["tilts_deg or azimuths_deg"] = _leans(result, len(given))
    for name, values in ours.items():
        if wrong := sorted({index for index, _ in values.items() ^ theirs[name].items()}):
            return f"their field.{name} differ for {named('positions', wrong)}"
    return None


def _own_sizes(field: Field, borehole: Borehole) -> dict[str, dict[int, object]]:
    return {
        name: {index: value for index, value in enumerate(getattr(field, name)) if value != plain}
        for name, plain in plain_values(field, borehole).items()
        if name.endswith("_m")
    }


def _leans(boreholes: Field | Layout, count: int) -> dict[int, object]:
    angles = enumerate(zip(boreholes.tilts_deg[:count], boreholes.azimuths_deg, strict=False))
    return {index: (round(tilt, 6), round(azimuth % 360, 6)) for index, (tilt, azimuth) in angles if tilt}
