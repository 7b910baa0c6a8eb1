"""Between the library's values and protobuf messages, matched by field name.

A new field needs only its line in the .proto. An enum value stands for the lower-case rest of its name.
"""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, TypeVar

import numpy as np
from google.protobuf.descriptor import EnumDescriptor, FieldDescriptor
from google.protobuf.message import Message
from google.protobuf.unknown_fields import UnknownFieldSet

from boreplan.case.frozen import Frozen
from boreplan.errors import InputError

M = TypeVar("M", bound=Message)


def to_message(kind: type[M], values: Frozen | Mapping[str, Any]) -> M:
    message = kind()
    _fill(message, values)
    return message


def from_message(message: Message, *, strict: bool = False) -> dict[str, Any]:
    """The keywords for the library's class, without those left unset.

    `strict` refuses fields of a later contract, since ignoring part of a case would give a wrong design.
    """
    if strict:
        _refuse_unknown(message)
    values = {}
    for field in message.DESCRIPTOR.fields:
        value = getattr(message, field.name)
        if field.has_presence:
            given = message.HasField(field.name)
        else:
            given = bool(value) or not (is_repeated(field) or field.enum_type)
        if given:
            try:
                values[field.name] = _read(field, value, strict)
            except InputError as error:
                raise _within(field.name, error) from None
    return values


def is_repeated(field: Any) -> bool:
    """Older runtimes have only `label`, and newer ones only `is_repeated`."""
    return field.is_repeated if hasattr(field, "is_repeated") else field.label == field.LABEL_REPEATED


def is_series(field: Any) -> bool:
    return is_repeated(field) and field.type == FieldDescriptor.TYPE_DOUBLE


@cache
def enum_words(enum: EnumDescriptor) -> dict[int, str]:
    prefix = enum.values_by_number[0].name.removesuffix("UNSPECIFIED")
    names = {value.number: value.name for value in enum.values if value.name.startswith(prefix)}  # no aliases
    return {number: name.removeprefix(prefix).lower() for number, name in names.items() if number}


def _fill(message: Any, values: Any, in_full: bool = False) -> None:
    message.SetInParent()
    in_full |= message.DESCRIPTOR.name == "Settings"
    if message.DESCRIPTOR.name == "Point":
        message.x, message.y = values
    elif message.DESCRIPTOR.name == "Ring":
        _write(message, message.DESCRIPTOR.fields_by_name["corners"], values, in_full)
    else:
        keys = type(values).model_fields if isinstance(values, Frozen) and not in_full else {}
        for name, value in dict(values).items():
            field = message.DESCRIPTOR.fields_by_name[name]
            # Defaults stay unsaid, so an older server takes every case that uses nothing new.
            can_be_unset = not is_repeated(field) and (field.has_presence or field.enum_type)
            if value is not None and not (can_be_unset and name in keys and value == keys[name].default):
                _write(message, field, value, in_full)


def _write(message: Any, field: Any, value: Any, in_full: bool) -> None:
    if is_series(field):
        # NumPy's bytes are the wire format already; extend() would box every hour.
        data = np.asarray(value, dtype="<f8").tobytes()
        message.MergeFromString(_varint(field.number << 3 | 2) + _varint(len(data)) + data)
    elif field.message_type and is_repeated(field):
        items = getattr(message, field.name)
        for item in value:
            _fill(items.add(), item, in_full)
    elif field.message_type:
        _fill(getattr(message, field.name), value, in_full)
    elif is_repeated(field):
        getattr(message, field.name).extend(_scalar(field, item) for item in value)
    else:
        setattr(message, field.name, _scalar(field, value))


def _scalar(field: Any, value: Any) -> Any:
    if field.enum_type:
        return {word: number for number, word in enum_words(field.enum_type).items()}[value]
    if isinstance(value, str):  # a note may quote a file name that is not valid Unicode
        return value.encode(errors="backslashreplace").decode()
    return value


def _varint(number: int) -> bytes:
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + _varint(number >> 7)


def _read(field: Any, value: Any, strict: bool) -> Any:
    if is_series(field):
        return np.array(value, dtype=float)
    return _read_items(field, value, strict) if is_repeated(field) else _read_item(field, value, strict)


def _read_items(field: Any, items: Iterable[Any], strict: bool) -> list[Any]:
    values: list[Any] = []
    try:
        for item in items:
            values.append(_read_item(field, item, strict))
    except InputError as error:
        raise _within(f"[{len(values)}]", error) from None
    return values


def _read_item(field: Any, value: Any, strict: bool) -> Any:
    if field.enum_type:
        if value not in enum_words(field.enum_type):
            raise InputError("", f"{value} is not a {field.enum_type.name} that this version knows")
        return enum_words(field.enum_type)[value]
    if not field.message_type:
        return value
    if field.message_type.name == "Point":
        if strict:
            _refuse_unknown(value)
        return value.x, value.y
    values = from_message(value, strict=strict)
    return values.get("corners", []) if field.message_type.name == "Ring" else values


def _refuse_unknown(message: Message) -> None:
    if len(unknown := UnknownFieldSet(message)):
        raise InputError(
            "",
            f"field {unknown[0].field_number} of {message.DESCRIPTOR.name} is unknown to this server, "
            "or has another type; the server may be older than the client",
        )


def _within(parent: str, error: InputError) -> InputError:
    return InputError(f"{parent}.{error.field}".replace(".[", "[").rstrip("."), error.reason)
