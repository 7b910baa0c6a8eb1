"""The keys of a table of the field's own boreholes."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, WithJsonSchema
from pydantic import Field as key

from boreplan.case.site import METRES_PER_UNIT
from boreplan.readers.sites.borehole_headers import ANGLES, DEGREES_PER_UNIT, MEANINGS, SIZES
from boreplan.readers.sites.keys import ScaleKeys
from boreplan.readers.text import quoted


def _meanings(value: Any) -> Any:
    if value is not False and not isinstance(value, dict):
        raise ValueError(f'expected false, or a table such as {{ "Depth" = "length_m" }}; got {value!r:.40}')
    for name, meaning in (value or {}).items():
        if meaning not in MEANINGS:
            raise ValueError(
                f"{quoted(str(name))} cannot be {meaning!r:.40}. A column is unused, existing, toe_x "
                f"or toe_y; one of {', '.join(ANGLES)} with _{', _'.join(DEGREES_PER_UNIT)}; "
                f"or one of {', '.join(SIZES)} with _{', _'.join(METRES_PER_UNIT)}"
            )
    return value


_Meanings = Annotated[
    dict[str, str] | Literal[False],
    BeforeValidator(_meanings),
    WithJsonSchema(
        {"anyOf": [{"const": False}, {"type": "object", "additionalProperties": {"enum": [*MEANINGS]}}]}
    ),
]


class PositionKeys(ScaleKeys):
    """Of a table of the field's own boreholes."""

    columns: _Meanings | None = key(
        default=None, description="What columns hold, by header or 0-based index; false for only x and y."
    )
