"""The contract's messages again, with points that tell a written zero from a missing coordinate.

`optional` in the .proto would do that, but would change the code generated for every caller.
The bytes on the wire are the same.
"""

from functools import cache
from typing import Any

from google.protobuf.descriptor_pb2 import FileDescriptorProto
from google.protobuf.message_factory import GetMessages

from boreplan_proto.v1 import case_pb2, result_pb2, service_pb2

_MODULES = (case_pb2, result_pb2, service_pb2)


def with_zeros(kind: Any) -> Any:
    """The twin of a generated message class."""
    return _twins()[kind.DESCRIPTOR.full_name]


@cache
def _twins() -> dict[str, Any]:
    """All are kept, since protobuf before 4.25 crashes once the class of a part has been collected."""
    files = [FileDescriptorProto.FromString(each.DESCRIPTOR.serialized_pb) for each in _MODULES]
    (point,) = (message for file in files for message in file.message_type if message.name == "Point")
    for index, coordinate in enumerate(point.field):
        point.oneof_decl.add(name=f"_{coordinate.name}")
        coordinate.oneof_index, coordinate.proto3_optional = index, True
    return GetMessages(files)
