"""From errors to gRPC's statuses."""

import traceback
from typing import Any, Self

from google.rpc import error_details_pb2, status_pb2
from grpc import StatusCode

from boreplan import InputError, SolverError
from boreplan_proto.v1 import service_pb2

_DETAIL_BYTES = 2500


class Failure(Exception):
    """The end of one call, or of one case in a batch. `trace` is for the log and never for the caller."""

    others: tuple[tuple[str, str], ...] = ()  # the field and reason of each further fault in the input

    def __init__(self, code: StatusCode, reason: str, field: str = "", trace: str = "") -> None:
        super().__init__(code, reason, field, trace)
        self.code = code
        # Clients drop a status that outgrows their 8 kB of metadata, where the text stands three times.
        self.reason = _clipped(reason, 1000)
        self.field = _clipped(field, 100)
        self.trace = trace

    def __str__(self) -> str:
        return f"{self.field}: {self.reason}" if self.field else self.reason

    @classmethod
    def of(cls, error: Exception) -> Self:
        if isinstance(error, cls):
            return error
        if isinstance(error, InputError):
            failure = cls(StatusCode.INVALID_ARGUMENT, error.reason, error.field)
            failure.others = tuple(
                (_clipped(each.field, 100), _clipped(each.reason, 1000)) for each in error.errors[1:]
            )
            return failure
        if isinstance(error, SolverError):
            return cls(StatusCode.FAILED_PRECONDITION, str(error))
        if isinstance(error, MemoryError):
            return cls(StatusCode.RESOURCE_EXHAUSTED, "the server ran out of memory for this case")
        trace = "".join(traceback.format_exception(error))
        return cls(StatusCode.INTERNAL, "a fault in boreplan; the server's log has the details", trace=trace)

    def message(self) -> service_pb2.Failure:
        code = self.code.value[0]
        others = [service_pb2.Failure(code=code, reason=reason, field=field) for field, reason in self.others]
        return service_pb2.Failure(code=code, reason=self.reason, field=self.field, others=others)

    def trailer(self) -> tuple[str, bytes]:
        status: Any = status_pb2.Status(code=self.code.value[0], message=str(self))
        if self.code == StatusCode.INVALID_ARGUMENT:
            bad = error_details_pb2.BadRequest()
            for field, reason in ((self.field, self.reason), *self.others):
                bad.field_violations.add(field=field, description=reason)
                if bad.ByteSize() > _DETAIL_BYTES:
                    del bad.field_violations[-1]
                    break
            status.details.add().Pack(bad)
        return "grpc-status-details-bin", status.SerializeToString()


def _clipped(text: str, size: int) -> str:
    return text.encode(errors="backslashreplace")[:size].decode(errors="ignore")
