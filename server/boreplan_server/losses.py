"""Refuses a request that looks as if part of it was lost on the way.

Node's protobuf library drops what it does not understand: `[545, 515]` becomes a point without
coordinates. Most other libraries send a true (0, 0) just so, and only the rest of the request tells.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from boreplan import InputError
from boreplan.case.frozen import Array
from boreplan.case.site import METRES_PER_UNIT
from boreplan_proto.convert import enum_words, is_repeated

_NEAR_M = 100  # a zero this close to the other coordinates is believable, however small the site
_MEANT_EMPTY = ("backup.heating", "backup.cooling", "pump")  # being there is what they say
_SHAPES = "a point is {x: 545, y: 515} and a ring is {corners: [...]}"
_KEYS = "Node drops keys that it does not know: spell them as the .proto does, and load that with keepCase"


@dataclass(frozen=True)
class _Points:
    """The points in one field of a request."""

    path: str
    listed: bool
    xy: Array
    written: NDArray[np.bool_]


@contextmanager
def refused(request: Any, user_agent: str) -> Iterator[None]:
    """Surrounds the validation of a request of the `with_zeros` kind."""
    from_node = "grpc-node" in user_agent
    parts = list(_parts(request, ""))
    _check_points(request.case, [part for part in parts if isinstance(part, _Points)], from_node)
    for path in parts:
        # Other libraries refuse a wrong key themselves, and send a section of defaults empty.
        if from_node and isinstance(path, str) and path not in _MEANT_EMPTY:
            raise InputError(path, f"arrived empty; leave it out if that is meant. {_KEYS}; {_SHAPES}")
    try:
        yield
    except InputError as error:
        if from_node and error.reason.startswith(("is required", "give ")):
            raise InputError(error.field, f"{error.reason}. {_KEYS}") from None
        raise


def _parts(message: Any, parent: str) -> Iterator[_Points | str]:
    """Every field of points, and the path of every other message that is empty."""
    for field, value in message.ListFields():
        if field.message_type is None:
            continue
        path, listed = f"{parent}.{field.name}".removeprefix(".").removeprefix("case."), is_repeated(field)
        items = value if listed else [value]
        if field.message_type.name == "Point":
            xy = np.array([(point.x, point.y) for point in items])
            written = np.array([(point.HasField("x"), point.HasField("y")) for point in items])
            yield _Points(path.removesuffix(".corners"), listed, xy, written)
            continue
        for index, item in enumerate(items):
            own = f"{path}[{index}]" if listed else path
            yield from _parts(item, own) if item.ListFields() else [own]


def _check_points(case: Any, fields: list[_Points], from_node: bool) -> None:
    if all(points.written.all() for points in fields):
        return
    xy, written = np.vstack([each.xy for each in fields]), np.vstack([each.written for each in fields])
    writes_zeros = np.any(written & (xy == 0) & ~np.signbit(xy))  # every library writes a -0.0
    far = np.array([_far_from_zero(xy[written[:, axis], axis], _near(case.site)) for axis in (0, 1)])
    for points in fields:
        missing = ~points.written
        if writes_zeros or (missing.all() and (from_node or len(missing) > 1)):
            lost = missing
        elif from_node:
            lost = missing & far
        else:  # the field's own boreholes may well be what sets the origin
            lost = missing & far & missing.all(axis=0) & (points.path not in ("field.positions", "positions"))
        if lost.any():
            index = lost.any(axis=1).argmax()
            names = " and ".join(name for name, gone in zip("xy", missing[index], strict=True) if gone)
            raise InputError(
                f"{points.path}[{index}]" if points.listed else points.path,
                f"arrived without {names}, which looks lost on the way: {_SHAPES}. "
                "If 0 is meant, write it out, or send 1e-9 if your library leaves out zeros",
            )


def _near(site: Any) -> float:
    """In the site's unit. The origin of a coordinate system is not on anybody's land."""
    unit = enum_words(site.DESCRIPTOR.fields_by_name["unit"].enum_type).get(site.unit, "m")
    return 0 if site.crs else _NEAR_M / METRES_PER_UNIT[unit]


def _far_from_zero(values: Array, near: float) -> bool:
    if not values.size:
        return False
    low, high = float(values.min()), float(values.max())
    return max(low, -high) > max(high - low, near)
