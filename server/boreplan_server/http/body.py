"""A request's body as plain values, refused before validation where that would be slow or vague."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from boreplan import InputError
from boreplan.readers.text import parse_json
from boreplan_server.limits import Limits

_MAX_DEPTH = 20  # a case has 7 levels
_SPARE_VALUES = 200_000  # for accounts, tables and monthly loads
_BEYOND = "which is beyond what this server allows (--max-vertices, --max-points, --max-boreholes)"
_Place = tuple[str | int, ...]


def read_body(body: bytes, limits: Limits) -> dict[str, Any]:
    # A point is three values. Each costs far more memory than it has bytes.
    most = 3 * (limits.vertices + limits.points + limits.boreholes) + _SPARE_VALUES
    too_many = InputError("case", f"holds more than {most:,} values beside its time series, {_BEYOND}")
    if body.count(b"[") + body.count(b"{") > most:
        raise too_many
    values = _parsed(body)
    values.pop("$schema", None)  # for editors, as in a case file
    count, longest = 0, max(limits.vertices, limits.points, limits.boreholes, _SPARE_VALUES)
    for path, size in _sizes(values, ()):
        if size > longest:
            raise InputError(_name(path), f"has {size:,} values, {_BEYOND}")
        if (count := count + size) > most:
            raise too_many
    if re.search(rb"\\u[dD][89a-fA-F]", body):
        try:
            json.dumps(values, ensure_ascii=False).encode()
        except UnicodeEncodeError as error:
            raise InputError("", f"the body holds {error.object[error.start]!a}, half a character") from None
    return values


def _parsed(body: bytes) -> dict[str, Any]:
    try:
        values = parse_json(body.decode("utf-8-sig"), Path("the body"))
    except UnicodeDecodeError as error:
        raise InputError("", f"the body is not UTF-8 text, at byte {error.start + 1}") from None
    except InputError as error:
        raise InputError("", f"the body {error.reason if body.strip() else 'is empty'}") from None
    if not isinstance(values, dict):
        raise InputError("", "the body should be a JSON object")
    return values


def _sizes(node: dict[str, Any] | list[Any], path: _Place) -> Iterator[tuple[_Place, int]]:
    """Of each object and list but the time series, which are validated as a whole."""
    if len(path) > _MAX_DEPTH:
        raise InputError("", f"the body is nested too deeply, in {_name(path[:4])}")
    if isinstance(node, dict) and "file" in node and "account" not in path:
        raise InputError(_name((*path, "file")), "names a file, which a server never opens; send the values")
    yield path, len(node)
    for name, value in node.items() if isinstance(node, dict) else enumerate(node):
        if isinstance(value, dict | list) and not _is_series(name, value):
            yield from _sizes(value, (*path, name))


def _is_series(name: str | int, value: Any) -> bool:
    is_named_so = name in ("seconds", "fluid_c", "air_c") or str(name).endswith("_w")
    return is_named_so and isinstance(value, list) and {dict, list}.isdisjoint(map(type, value))


def _name(path: _Place) -> str:
    dotted = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)
    return dotted.removeprefix(".").removeprefix("case.").removeprefix("test.")
