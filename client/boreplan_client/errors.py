"""From gRPC's statuses back to the library's errors."""

from typing import Any

import grpc
from google.rpc import error_details_pb2, status_pb2

from boreplan import BoreplanError, InputError, SolverError
from boreplan.errors import together
from boreplan_proto.v1.service_pb2 import Failure

_CODES = {code.value[0]: code for code in grpc.StatusCode}


class ServiceError(BoreplanError):
    """The call failed, and not because of the case. `request_id` finds it in the server's log."""

    def __init__(self, code: grpc.StatusCode, reason: str, request_id: str | None = None) -> None:
        super().__init__(code, reason, request_id)
        self.code = code
        self.reason = reason
        self.request_id = request_id

    def __str__(self) -> str:
        return f"{self.code.name}: {self.reason}" + (
            f" (request {self.request_id})" if self.request_id else ""
        )


def from_failure(failure: Failure, request_id: str | None = None) -> BoreplanError:
    code = _CODES.get(failure.code, grpc.StatusCode.UNKNOWN)
    if code == grpc.StatusCode.INVALID_ARGUMENT:
        return together(InputError(each.field, each.reason) for each in (failure, *failure.others))
    if code == grpc.StatusCode.FAILED_PRECONDITION:
        return SolverError(failure.reason)
    return ServiceError(code, failure.reason, request_id)


def from_rpc_error(error: Any) -> BoreplanError:
    trailers = dict(tuple(error.trailing_metadata() or ()))
    failure = Failure(code=error.code().value[0], reason=error.details())
    for detail in status_pb2.Status.FromString(trailers.get("grpc-status-details-bin", b"")).details:
        if detail.Unpack(bad := error_details_pb2.BadRequest()) and bad.field_violations:
            failure.field, failure.reason = bad.field_violations[0].field, bad.field_violations[0].description
            for each in bad.field_violations[1:]:
                failure.others.add(field=each.field, reason=each.description)
    return from_failure(failure, trailers.get("x-request-id"))
