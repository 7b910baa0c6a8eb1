"""From a call's failure to its HTTP status and body."""

from http import HTTPStatus

from grpc import StatusCode
from pydantic import Field as key

from boreplan.case.frozen import Frozen
from boreplan_server.failures import Failure

MEANINGS = {
    400: "The body is not a JSON object",
    401: "The bearer token is missing or wrong",
    408: "The body did not arrive in time",
    413: "The body is too large, or the case needs more memory than a worker may have",
    415: "The body is compressed, or a web page sent it as another type than JSON",
    422: "Bad input, a case beyond the server's limits, or a solver that is missing or failed",
    429: "The queue is full; try later",
    500: "The worker died on this case, or a fault in boreplan",
    503: "The server is stopping, or needed the place of a silent call; try again",
    504: "The server's time limit has passed",
}
_STATUSES = {
    StatusCode.INVALID_ARGUMENT: HTTPStatus.UNPROCESSABLE_ENTITY,
    StatusCode.FAILED_PRECONDITION: HTTPStatus.UNPROCESSABLE_ENTITY,
    StatusCode.UNAUTHENTICATED: HTTPStatus.UNAUTHORIZED,
    StatusCode.NOT_FOUND: HTTPStatus.NOT_FOUND,
    StatusCode.UNIMPLEMENTED: HTTPStatus.METHOD_NOT_ALLOWED,
    StatusCode.RESOURCE_EXHAUSTED: HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
    StatusCode.UNAVAILABLE: HTTPStatus.SERVICE_UNAVAILABLE,
    StatusCode.DEADLINE_EXCEEDED: HTTPStatus.GATEWAY_TIMEOUT,
}


class Fault(Frozen):
    """One fault in the input."""

    field: str = key(description="The key at fault.")
    reason: str = key(description="What is wrong.")


class Problem(Frozen):
    """Why a call failed."""

    code: str = key(description="gRPC's name for it, as in the server's log and metrics.")
    field: str = key(description="The key at fault, such as ground.temperature_c; or empty.")
    reason: str = key(description="What is wrong.")
    request_id: str = key(description="Finds the call in the server's log.")
    errors: tuple[Fault, ...] = key(default=(), description="Of bad input: that fault, and all others found.")


class Unsupported(Failure):
    """A body of a kind that is not read."""


def status_of(failure: Failure, *, accepted: bool = True, received: bool = True) -> HTTPStatus:
    """HTTP tells apart more than gRPC's codes do, by how far the call had come."""
    if isinstance(failure, Unsupported):
        return HTTPStatus.UNSUPPORTED_MEDIA_TYPE
    if failure.code == StatusCode.INVALID_ARGUMENT and not failure.field:
        return HTTPStatus.BAD_REQUEST
    if failure.code == StatusCode.RESOURCE_EXHAUSTED and not accepted:
        return HTTPStatus.TOO_MANY_REQUESTS
    if failure.code == StatusCode.DEADLINE_EXCEEDED and not received:
        return HTTPStatus.REQUEST_TIMEOUT
    return _STATUSES.get(failure.code, HTTPStatus.INTERNAL_SERVER_ERROR)
