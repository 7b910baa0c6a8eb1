"""What a step is given and what it returns, the same in the library and in the client."""

from collections.abc import Iterable
from numbers import Real
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from boreplan.case.frozen import Array
from boreplan.errors import InputError

DRIVES = ("seconds", "extraction_w", "inlet_c", "flow_kg_s")
MOST_STEPS = 1_000_000  # in one call
STEPS_PER_MESSAGE = 40_000  # of a stream: under 1 MiB there, and 2 MB back
_NUMBERS = (int, float, Real)  # the last takes long to ask
_NO_NUMBERS = (bool, np.timedelta64)  # though they pass for integers


class Step(NamedTuple):
    """Temperatures are those at the step's end. The load and the flow were held all through it."""

    inlet_c: float  # into the field
    outlet_c: float  # out of the field
    wall_c: float  # mean over the field
    extraction_w: float  # negative when heat goes into the ground
    flow_kg_s: float
    time_s: float  # since the start of operation


class Steps(NamedTuple):
    """The same for many steps."""

    inlet_c: Array
    outlet_c: Array
    wall_c: Array
    extraction_w: Array
    flow_kg_s: Array
    time_s: Array


def as_steps(steps: Iterable[Step]) -> Steps:
    return Steps(*np.fromiter(steps, (float, len(Step._fields))).T.copy())


def number(name: str, value: object) -> float:
    if type(value) is float:
        return value
    if isinstance(value, _NO_NUMBERS) or not isinstance(value, _NUMBERS):
        raise InputError(name, f"should be a number, got {value!r:.60}")
    try:
        return float(value)
    except OverflowError:
        raise InputError(name, "is far too large") from None


def columns(**given: ArrayLike | None) -> dict[str, Array]:
    """Those that were given, all of one length. A single number stands for every step."""
    found = {
        name: _column(name, value) for name, value in given.items() if value is not None or name == "seconds"
    }
    sizes = {name: values.size for name, values in found.items() if values.ndim}
    first, count = next(iter(sizes.items()), ("", 1))
    for name, size in sizes.items():
        if size != count:
            raise InputError(name, f"has {size:,} values, but {first} has {count:,}")
    if count > MOST_STEPS:
        raise InputError(first, f"has {count:,} values; take at most {MOST_STEPS:,} steps in one call")
    return {name: np.broadcast_to(values, count) for name, values in found.items()}


def _column(name: str, value: ArrayLike | None) -> Array:
    try:
        values = np.asarray(value)
    except ValueError:
        values = np.asarray(None)
    if values.ndim > 1 or values.dtype.kind not in "fiu" or np.ma.is_masked(value):
        raise InputError(name, "should be a number or a flat list of numbers")
    return values.astype(float)


def at_index(error: InputError, index: int) -> InputError:
    """The error of one step among many, or of some that begin at `index`."""
    name, _, within = error.field.removesuffix("]").partition("[")
    return InputError(f"{name}[{index + int(within or 0)}]", error.reason)
