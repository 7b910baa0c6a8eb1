"""What a typed number with a decimal comma or a thousands mark may mean."""

import re
from typing import Any

from boreplan_web.documents import Document

_MARKS = ((".", "[,' \xa0\u202f\u2019]"), (",", "[.' \xa0\u202f\u2019]"))  # of decimals, and of thousands


def question(key: str, document: Document) -> dict[str, Any] | None:
    """About a key that holds text in place of numbers. All numbers of a list are read alike."""
    path = re.sub(r"\[(\d+)\]", r".\1", key)
    value: Any = document
    try:
        for step in path.split("."):
            value = value[int(step) if isinstance(value, list) else step]
    except (LookupError, TypeError, ValueError):
        return None
    is_list = isinstance(value, list)
    values = value if is_list else [value]
    first = next((index for index, each in enumerate(values) if isinstance(each, str)), None)
    if first is None:
        return None
    choices = {}
    for marks in _MARKS:
        numbers = [_read(each, *marks) if isinstance(each, str) else each for each in values]
        if None not in numbers:
            label = f"{numbers[first]}{', and the others alike' * is_list}"
            choices[label] = {"label": label, "changes": {path: numbers if is_list else numbers[0]}}
    if not choices:
        return None
    reason = f"Expected a number, got {values[first]!r}. Did you mean:"
    return {"field": key, "reason": reason, "choices": list(choices.values())}


def _read(text: str, decimal: str, thousands: str) -> float | None:
    whole = rf"\d{{1,15}}|[1-9]\d{{0,2}}(?:{thousands}\d{{3}}){{1,4}}"
    if not re.fullmatch(rf"[-+]?(?:{whole})(?:[{decimal}]\d{{1,20}})?", text):
        return None
    number = float(re.sub(thousands, "", text).replace(decimal, "."))
    return int(number) if number.is_integer() else number
