"""The land, the boreholes on it, and the fields next door."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, field_validator, model_validator
from pydantic import Field as key

from boreplan.case.account import Account
from boreplan.case.frozen import Frozen, Integer, Number, Point
from boreplan.case.load import Load
from boreplan.errors import InputError

MAX_BOREHOLES = 20_000
MAX_TILT_DEG = 45
METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "us_ft": 1200 / 3937, "in": 0.0254}


def _open_ring(ring: tuple[Point, ...]) -> tuple[Point, ...]:
    if len(set(ring)) < 3:
        raise ValueError("a ring needs at least three different [x, y] corners")
    while ring[0] == ring[-1]:
        ring = ring[:-1]
    return ring


OF_ROWS = ("rows", "columns", "spacing_m", "row_spacing_m", "origin")

Ring = Annotated[tuple[Point, ...], AfterValidator(_open_ring)]
Positions = Annotated[tuple[Point, ...], key(min_length=1, max_length=MAX_BOREHOLES)]


class Site(Frozen):
    """The land. Every [x, y] of a case is in the site's coordinates."""

    boundary: tuple[Ring, ...] = key(
        min_length=1, description="The property line: one ring of [x, y], or one ring for each parcel."
    )
    exclusions: tuple[Ring, ...] = key(default=(), description="Rings that no borehole may enter.")
    drill_under_exclusions: bool = key(default=False, description="Exclusions then bar only the heads.")
    underground_exclusions: tuple[Ring, ...] = key(
        default=(), description="Rings that are barred at every depth in any case, such as a tunnel or piles."
    )
    underground_margin_m: Number = key(
        default=0, ge=0, le=3000, description="How far a tilted borehole may pass beyond the boundary."
    )
    setback_m: Number = key(default=0, ge=0, description="Least distance to the boundary and exclusions.")
    min_spacing_m: Number = key(default=5, ge=0, description="Least distance between boreholes.")
    crs: str | None = key(
        default=None,
        pattern=r"^EPSG:\d{1,6}$",
        description="Coordinate system, such as EPSG:4326; x is then the longitude or easting.",
    )
    unit: Literal["m", "cm", "mm", "ft", "us_ft", "in"] = key(
        default="m", description="Unit of the coordinates when there is no crs."
    )
    notes: tuple[str, ...] = key(default=(), description="What was read and from where; echoed in results.")
    account: Account = ()

    @field_validator("boundary", "exclusions", "underground_exclusions", mode="before")
    @classmethod
    def _one_ring_or_many(cls, rings: Any) -> Any:
        try:
            return [rings] if np.isscalar(rings[0][0]) and not isinstance(rings, str) else rings
        except (TypeError, LookupError):
            return rings

    @model_validator(mode="after")
    def _one_unit(self) -> Self:
        if self.crs and self.unit != "m":
            raise InputError("unit", "cannot go with crs, which has its own unit")
        return self


class Field(Frozen):
    """The boreholes: at given positions, in a given count, or neither to have the count chosen."""

    _rules_stand_alone = True

    positions: Positions | None = key(default=None, description="Every borehole's [x, y]; skips placement.")
    count: Integer | None = key(
        default=None, ge=1, le=MAX_BOREHOLES, description="Number of boreholes, fixed ones included."
    )
    rows: Integer | None = key(
        default=None, ge=1, le=MAX_BOREHOLES, description="With columns and spacing_m, in place of positions."
    )
    columns: Integer | None = key(default=None, ge=1, le=MAX_BOREHOLES, description="In each row, along x.")
    spacing_m: Number | None = key(default=None, ge=0.5, le=1000, description="Between the columns.")
    row_spacing_m: Number | None = key(
        default=None, ge=0.5, le=1000, description="Between the rows; spacing_m by default."
    )
    origin: Point | None = key(default=None, description="The rows' first [x, y]; [0, 0] by default.")
    fixed_positions: tuple[Point, ...] = key(
        default=(), max_length=MAX_BOREHOLES, description="Boreholes of this field that may not move."
    )
    placement: Literal["lloyd", "optimized", "grid"] = key(
        default="lloyd", description="An even spread, the thermal optimum, or rectangular rows."
    )
    seed: Integer = key(default=0, ge=0, lt=2**32, description="The same seed gives the same layout.")
    min_length_m: Number = key(ge=1, le=3000, description="Shortest active length allowed.")
    max_length_m: Number = key(ge=1, le=3000, description="Longest active length allowed.")
    buried_depth_m: Number = key(default=0, ge=0, le=1000, description="Depth of the active length's top.")
    max_count: Integer = key(
        default=5000, ge=1, le=MAX_BOREHOLES, description="Most boreholes to try when the count is open."
    )
    price_per_m: Number | None = key(default=None, ge=0, description="Price of a metre of active length.")
    price_per_borehole: Number | None = key(default=None, ge=0, description="Fixed price of each borehole.")
    max_tilt_deg: Number = key(
        default=0, ge=0, le=MAX_TILT_DEG, description='From the vertical; lets "optimized" choose the tilts.'
    )
    # One value for each of `positions` or `fixed_positions`.
    tilts_deg: tuple[Number, ...] = key(default=(), description="Each given borehole's, from the vertical.")
    azimuths_deg: tuple[Annotated[Number, key(ge=-360, le=360)], ...] = key(
        default=(), description="The direction in which each leans, clockwise from +y."
    )
    lengths_m: tuple[Annotated[Number, key(ge=0, le=3000)], ...] = key(
        default=(), description="The active length that each keeps; 0 for one that is to be sized."
    )
    buried_depths_m: tuple[Annotated[Number, key(ge=0, le=1000)], ...] = key(
        default=(), description="Each one's, in place of buried_depth_m."
    )
    diameters_m: tuple[Annotated[Number, key(ge=0.02, le=2)], ...] = key(
        default=(), description="Each one's, in place of borehole.diameter_m."
    )

    @model_validator(mode="after")
    def _lengths_in_order(self) -> Self:
        if self.min_length_m > self.max_length_m:
            raise InputError("min_length_m", f"is above max_length_m ({self.max_length_m:g})")
        return self

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._lay_rows()
        if self.positions is not None:
            if self.count not in (None, len(self.positions)):
                raise InputError("count", f"differs from the {len(self.positions)} positions; leave one out")
            if self.fixed_positions:
                raise InputError("fixed_positions", "cannot go with positions, which fixes every borehole")
        if (self.count or self.max_count) < len(self.fixed_positions):
            name = "count" if self.count else "max_count"
            raise InputError(name, f"includes the {len(self.fixed_positions)} fixed_positions, so is too low")
        if self.price_per_borehole is not None and self.price_per_m is None:
            raise InputError("price_per_m", "is required with price_per_borehole")
        if self.price_per_m == 0 and not self.price_per_borehole:
            raise InputError("price_per_m", "is zero, so every design would cost nothing")
        return self

    def _lay_rows(self) -> None:
        if not (given := [name for name in OF_ROWS if getattr(self, name) is not None]):
            return
        if not (self.rows and self.columns and self.spacing_m):
            absent = next(name for name in OF_ROWS if name not in given)
            hint = "; the least distance between placed boreholes is site.min_spacing_m"
            raise InputError(absent, f"is required with {given[0]}{hint * (given == ['spacing_m'])}")
        if (count := self.rows * self.columns) > MAX_BOREHOLES:
            raise InputError("rows", f"and columns make {count:,} boreholes; the limit is {MAX_BOREHOLES:,}")
        (x, y), across_m = self.origin or (0.0, 0.0), self.row_spacing_m or self.spacing_m
        positions = tuple(
            (x + column * self.spacing_m, y + row * across_m)
            for row in range(self.rows)
            for column in range(self.columns)
        )
        if self.positions not in (None, positions):
            raise InputError("positions", "cannot go with rows and columns, which set them")
        vars(self)["positions"] = positions

    def _derived(self, changes: Mapping[str, Any]) -> list[str]:
        return ["positions"] if self.rows and changes.keys() & OF_ROWS else []


class Neighbour(Frozen):
    """Another field in the same ground. Its boreholes share its load evenly."""

    positions: Positions = key(description="Its boreholes' [x, y].")
    length_m: Number = key(ge=1, le=3000, description="Active length of each of its boreholes.")
    buried_depth_m: Number = key(default=0, ge=0, le=1000, description="Depth of that length's top.")
    load: Load
    start_year: Integer = key(
        default=1, ge=1, le=100, description="The year of our operation in which it starts."
    )
