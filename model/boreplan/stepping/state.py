"""A stepper's state as bytes.

Little-endian: an eight-byte mark, then as doubles the field's signature, the time and the lagged loads,
then the CRC-32 of all that.
"""

from struct import pack
from zlib import crc32

import numpy as np

from boreplan.case.frozen import Array
from boreplan.errors import InputError
from boreplan.stepping.model import END_S, FieldModel

MARK = b"BPSTATE1"
SAME_FIELD = 1e-6  # relative; processors differ by about 1e-8, which must not make it another field


def packed(model: FieldModel, time_s: float, lagged_w: Array) -> bytes:
    body = MARK + _doubles(model.signature) + pack("<d", time_s) + _doubles(lagged_w)
    return body + _checksum(body)


def unpacked(model: FieldModel, state: object) -> tuple[float, Array]:
    """The time and the lagged loads."""
    state = as_bytes(state)
    if not state.startswith(MARK[:-1]):
        raise InputError("state", "is not a stepper's state; pass what save() returned")
    if state[-4:] != _checksum(state[:-4]):
        raise InputError("state", "is damaged or cut short")
    figures = model.signature.size
    if not state.startswith(MARK) or len(state) != len(packed(model, 0, model.wall_k_w)):
        raise InputError("state", "was saved by another version of boreplan")
    values = np.frombuffer(state[len(MARK) : -4], "<f8").astype(float)
    if not (np.isfinite(values).all() and 0 <= values[figures] <= END_S):
        raise InputError("state", "is damaged: it holds values that no step leads to")
    if (np.abs(values[:figures] - model.signature) > SAME_FIELD * np.abs(model.signature)).any():
        raise InputError(
            "state",
            "belongs to another field: the length, positions, ground, borehole, fluid or neighbours differ",
        )
    return float(values[figures]), values[figures + 1 :]


def as_bytes(state: object) -> bytes:
    if not isinstance(state, bytes | bytearray | memoryview):
        raise InputError("state", f"should be the bytes that save() returned, got {type(state).__name__}")
    return bytes(state)


def _doubles(values: Array) -> bytes:
    return np.asarray(values, "<f8").tobytes()


def _checksum(body: bytes) -> bytes:
    return crc32(body).to_bytes(4, "little")
