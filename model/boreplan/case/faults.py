"""From pydantic's errors to ours: every fault once, and none that only follows from another."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Annotated, Any

from pydantic import BaseModel, TypeAdapter, ValidationError

from boreplan.errors import InputError


def faults(error: ValidationError, meant: set[str]) -> Iterator[InputError]:
    """`meant` are the keys that misspelt ones stand for, and which therefore only seem to be missing."""
    found = error.errors(include_url=False)
    parents = {each["loc"][:end] for each in found for end in range(len(each["loc"]))}
    for each in found:
        path = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in each["loc"])
        kind, cause = each["type"], each.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            yield from cause.under(path.strip(".")).errors
        elif not (
            kind == "extra_forbidden"
            or (kind == "missing" and path[1:] in meant)
            or (kind == "too_short" and each["loc"] in parents)  # once its bad items are gone
        ):
            yield InputError(path.strip("."), _reason(each) if cause is None else str(cause))


def _reason(error: Any) -> str:
    if error["type"] == "missing":
        return "is required"
    if error["type"] == "model_type":
        return f"should be a table of keys, got {error['input']!r:.60}"
    reason = error["msg"].removeprefix("Input ").replace("Tuple", "list").replace("tuple", "list")
    return f"{reason.replace(' after validation', '')}, got {error['input']!r:.60}"


def broken_rules(
    model: type[BaseModel], values: dict[str, Any], error: ValidationError
) -> Iterator[InputError]:
    """The rules between keys, which pydantic drops at the first fault, tried on the keys that are sound."""
    faulty = {each["loc"][0] for each in error.errors(include_url=False) if each["loc"]}
    sound = model.model_construct()
    for name in model.model_fields:
        if name in faulty:
            vars(sound).pop(name, None)
        elif name in values:
            vars(sound)[name] = _adapter(model, name).validate_python(values[name])
    for rule in model.__pydantic_decorators__.model_validators.values():
        try:
            with suppress(AttributeError):  # it needs a faulty key
                rule.func(sound)
        except ValueError as fault:
            yield fault if isinstance(fault, InputError) else InputError("", str(fault))


@cache
def _adapter(model: type[BaseModel], name: str) -> TypeAdapter[Any]:
    key: Any = model.model_fields[name]
    return TypeAdapter(Annotated[key.annotation, *key.metadata, None])
