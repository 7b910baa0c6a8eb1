"""NumPy arrays, lists, and pandas series and frames, which are known by their attributes alone."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.readers.tables.table import Table, check_size


def array_table(source: str, data: Any, decimal_mark: str | None) -> Table:
    if hasattr(data, "iloc"):
        frame = data if data.ndim == 2 else data.to_frame(name="" if data.name is None else data.name)
        named = [(_name(name), _pandas_cells(values)) for name, values in frame.items()]
        # The index comes last, so that the other columns keep their numbers.
        for level in range(frame.index.nlevels):
            index = frame.index.get_level_values(level)
            unnamed = {"f": "time", "m": "time [s]"}.get(index.dtype.kind, "index")
            named.append(
                (unnamed if index.dtype.kind == "m" else index.name or unnamed, _pandas_cells(index))
            )
    else:
        named = _numpy_columns(source, data)
    rows = len(named[0][1]) if named else 0
    if not rows:
        raise InputError(source, "is empty")
    check_size(source, rows, rows * len(named))
    names, columns = zip(*named, strict=True)
    return Table(source, list(map(str, names)), columns, range(1, rows + 1), (), "", decimal_mark, "row")


def _name(name: Any) -> str:
    return " ".join(map(str, name)) if isinstance(name, tuple) else name if isinstance(name, str) else ""


def _numpy_columns(source: str, data: Any) -> list[tuple[str, Any]]:
    if isinstance(data, list | tuple) and any(isinstance(value, bool) for value in data):
        raise InputError(source, "holds true or false, which is not a number")
    try:
        array = np.ma.filled(data.astype(float), np.nan) if np.ma.is_masked(data) else np.asarray(data)
    except (ValueError, TypeError):
        raise InputError(source, "has rows of different lengths") from None
    if array.dtype.names and array.ndim == 1:
        return [(name, _cells(array[name])) for name in array.dtype.names]
    if array.ndim not in (1, 2):
        raise InputError(source, f"expected a path, or a list, array or table of numbers; got {data!r:.40}")
    if array.ndim == 2 and array.shape[1] > max(len(array), 1000):
        raise InputError(source, f"has the shape {array.shape}; time must run down the rows, so transpose it")
    return [("", _cells(column)) for column in np.atleast_2d(array.T)]


def _pandas_cells(values: Any) -> Sequence[str] | Array:
    if values.dtype.kind in "fiu":
        return values.to_numpy(dtype=float, na_value=np.nan)
    times = getattr(values, "dt", values)
    if hasattr(times, "tz_localize") and values.dtype.kind == "M":
        values = times.tz_localize(None)  # the months are those of the local clock
    return _cells(np.asarray(values))


def _cells(values: np.ndarray) -> Sequence[str] | Array:
    if values.dtype.kind in "fiu":
        return values.astype(float)
    if values.dtype.kind == "m":
        return values / np.timedelta64(1, "s")
    if values.dtype.kind == "M":
        return np.datetime_as_string(values, "s").tolist()
    return [f"{value:.16e}" if isinstance(value, float) else str(value).strip() for value in values]
