"""The keys that only a case file has. They say where values are, and are gone once those are read."""

from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, WithJsonSchema
from pydantic import Field as key

from boreplan.case.frozen import Frozen, unknown_keys
from boreplan.errors import InputError, together


def _name(value: Any) -> Any:
    is_index = isinstance(value, int | np.integer) and not isinstance(value, bool) and value >= 0
    if not is_index and not isinstance(value, str):
        raise ValueError(f"expected a name, or an index counted from 0; got {value!r:.40}")
    return int(value) if is_index else value


def _names(value: Any) -> Any:
    return tuple(map(_name, value if isinstance(value, list | tuple) else [value]))


_NAME = {"type": ["string", "integer"], "minimum": 0}
Name = Annotated[int | str, BeforeValidator(_name), WithJsonSchema(_NAME)]
Names = Annotated[
    tuple[int | str, ...],
    BeforeValidator(_names),
    WithJsonSchema({"anyOf": [_NAME, {"type": "array", "items": _NAME}]}),
]


class TableKeys(Frozen):
    file: str | None = key(default=None, description="Path, relative to the case file.")
    sheet: Name | None = key(default=None, description="Of a workbook, if several hold data.")
    decimal_mark: Literal[".", ","] | None = key(default=None, description="If the numbers leave it open.")


def split_keys(
    values: Any, file_keys: type[Frozen], model: type[Frozen]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """A section's file-only keys, and those of its model."""
    if not isinstance(values, dict):
        raise InputError("", f"should be a table of keys, got {values!r:.60}")
    if unknown := unknown_keys(values, [*file_keys.model_fields, *model.model_fields]):
        raise together(unknown)
    given = {name: value for name, value in values.items() if value is not None}
    return (
        {name: value for name, value in given.items() if name in file_keys.model_fields},
        {name: value for name, value in given.items() if name not in file_keys.model_fields},
    )
