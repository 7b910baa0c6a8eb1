"""The HTTP port. Its calls take the same places, workers and records as gRPC's."""

import asyncio
import logging
import socket
import ssl
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from http import HTTPStatus
from typing import Any

from aiohttp import hdrs, web
from aiohttp.http import HttpProcessingError, HttpVersion11
from grpc import StatusCode

from boreplan import InputError
from boreplan_server.access import Access
from boreplan_server.failures import Failure
from boreplan_server.http.calls import CALLS, JsonJob
from boreplan_server.http.problems import Fault, Problem, Unsupported, status_of
from boreplan_server.places import Place
from boreplan_server.service import STOPPING, Service, request_id_from

_METHODS = {call.path: method for method, call in CALLS.items()}
_VERBS = dict.fromkeys(_METHODS, "POST") | {"/openapi.json": "GET", "/healthz": "GET"}
_IDLE_S = 650  # longer than load balancers keep a connection, so that they are the ones to close it
_FLUSH_S = 1
_PART = 2**16  # of an answer; a caller that reads one is not silent


def listen(host: str, port: int) -> socket.socket:
    """Apart from serving, so that a port in use shows before the workers start."""
    address = "127.0.0.1" if host == "localhost" else host.strip("[]")
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        return socket.create_server((address, port), family=family, dualstack_ipv6=address == "::")
    except OSError as error:
        raise InputError("--http-port", f"cannot listen on {host}:{port}: {error.strerror}") from None


@asynccontextmanager
async def serving(listener: socket.socket, service: Service, max_message_mb: int) -> AsyncIterator[None]:
    handler, logger = _Handler(service, max_message_mb), logging.getLogger(__name__)
    logger.addFilter(_is_our_fault)
    server = web.Server(
        handler.handle,
        handler_cancellation=True,
        auto_decompress=False,
        keepalive_timeout=_IDLE_S,
        access_log=None,
        logger=logger,
    )
    runner = web.ServerRunner(server, shutdown_timeout=_FLUSH_S)
    await runner.setup()
    ending = asyncio.create_task(handler.end_calls_after_draining())
    try:
        await web.SockSite(runner, listener, ssl_context=_tls(service.access)).start()
        yield
    finally:
        await runner.cleanup()
        ending.cancel()


def _is_our_fault(record: logging.LogRecord) -> bool:
    """aiohttp would log a malformed header, which may be the one with the token."""
    return not (record.exc_info and isinstance(record.exc_info[1], HttpProcessingError))


def _tls(access: Access) -> ssl.SSLContext | None:
    cert, key, client_ca = access.tls_files
    if cert is None:
        return None
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(cert, key, password="")
    if client_ca:
        context.load_verify_locations(client_ca)
        context.verify_mode = ssl.CERT_REQUIRED
    return context


class _Handler:
    def __init__(self, service: Service, max_message_mb: int) -> None:
        self._service, self._max_message_mb = service, max_message_mb
        self._open: set[asyncio.Timeout] = set()

    async def handle(self, request: web.BaseRequest) -> web.StreamResponse:
        request_id = request_id_from(request.headers.get("x-request-id", ""))
        verb = _VERBS.get(request.path)
        try:
            if verb is None:
                known = ", ".join(f"{verb} {path}" for path, verb in _VERBS.items())
                raise Failure(StatusCode.NOT_FOUND, f"no such path; there are {known}")
            if request.method != verb:
                raise Failure(StatusCode.UNIMPLEMENTED, f"{request.path} takes {verb}")
            if request.path in _METHODS:
                return await self._call(_METHODS[request.path], request, request_id)
            if request.path == "/openapi.json":
                self._service.admit(request.headers.get(hdrs.AUTHORIZATION, ""))
                return web.json_response(await asyncio.to_thread(_openapi))
            if self._service.stopping.is_set():
                raise Failure(StatusCode.UNAVAILABLE, STOPPING)
            return web.json_response({"status": "SERVING"})
        except Failure as failure:
            return _refusal(request, failure, status_of(failure), request_id)

    async def _call(self, method: str, request: web.BaseRequest, request_id: str) -> web.StreamResponse:
        service, started = self._service, time.monotonic()
        response = web.StreamResponse(headers={"x-request-id": request_id})
        failure, accepted, received = None, False, False
        try:
            service.admit(request.headers.get(hdrs.AUTHORIZATION, ""))
            _require_plain_json(request)
            options = CALLS[method].options(list(request.query.items()))
            async with self._until_drained(), service.places.taken() as place, service.in_time():
                accepted = True
                with service.metrics.active.track_inprogress():
                    body = await self._body(request)
                    received = True
                    job = JsonJob(method, body, options=options, limits=service.limits)
                    with place.working():
                        (answer,) = await service.pool.run(job, lambda _: None)
                    await _send(answer, request, response, place)
        except (asyncio.CancelledError, ConnectionError):
            failure = Failure(StatusCode.CANCELLED, "")
            raise asyncio.CancelledError from None
        except Exception as error:
            failure = Failure.of(error)
            if not response.prepared:
                status = status_of(failure, accepted=accepted, received=received)
                return _refusal(request, failure, status, request_id)
            if request.transport:  # part of the answer has left, and only a broken connection can say so
                request.transport.abort()
        finally:
            service.record(
                method, failure, started, request_id=request_id, peer=request.remote, protocol="http"
            )
        return response

    async def _body(self, request: web.BaseRequest) -> bytes:
        def within_limit(size: int) -> None:
            if size > self._max_message_mb * 2**20:
                reason = f"the body is larger than the {self._max_message_mb} MiB that this server allows"
                raise Failure(StatusCode.RESOURCE_EXHAUSTED, f"{reason} (--max-message-mb)")

        within_limit(request.content_length or 0)
        if (
            request.headers.get(hdrs.EXPECT, "").lower() == "100-continue"
            and request.version >= HttpVersion11
        ):
            await request.writer.write(b"HTTP/1.1 100 Continue\r\n\r\n")
        body = bytearray()
        try:
            async for part in request.content.iter_any():
                body += part
                within_limit(len(body))  # a chunked body states no length
        except (HttpProcessingError, web.RequestPayloadError):
            raise InputError("", "the body's chunks are malformed") from None
        return bytes(body)

    @asynccontextmanager
    async def _until_drained(self) -> AsyncIterator[None]:
        try:
            async with asyncio.timeout(None) as end:
                self._open.add(end)
                yield
        except TimeoutError:
            raise Failure(StatusCode.UNAVAILABLE, STOPPING) from None
        finally:
            self._open.discard(end)

    async def end_calls_after_draining(self) -> None:
        await self._service.drain_ended.wait()
        for end in self._open:
            end.reschedule(0)


def _require_plain_json(request: web.BaseRequest) -> None:
    if any(name.lower() != "identity" for name in request.headers.getall(hdrs.CONTENT_ENCODING, ())):
        raise Unsupported(StatusCode.INVALID_ARGUMENT, "the body is compressed; send it as plain JSON")
    # Any web page can make its visitor's browser post other types, also to a server on loopback.
    if hdrs.ORIGIN in request.headers and request.content_type != "application/json":
        raise Unsupported(StatusCode.INVALID_ARGUMENT, "a browser must send Content-Type: application/json")


async def _send(answer: bytes, request: web.BaseRequest, response: web.StreamResponse, place: Place) -> None:
    response.content_type, response.content_length = "application/json", len(answer)
    await response.prepare(request)
    for start in range(0, len(answer), _PART):
        await response.write(answer[start : start + _PART])
        place.heard()
    await response.write_eof()


def _refusal(request: web.BaseRequest, failure: Failure, status: HTTPStatus, request_id: str) -> web.Response:
    headers = {
        HTTPStatus.UNAUTHORIZED: {"WWW-Authenticate": "Bearer"},
        HTTPStatus.METHOD_NOT_ALLOWED: {"Allow": _VERBS.get(request.path, "")},
        HTTPStatus.TOO_MANY_REQUESTS: {"Retry-After": "1"},
    }.get(status, {})
    faults = [(failure.field, failure.reason), *failure.others] * (
        failure.code == StatusCode.INVALID_ARGUMENT
    )
    problem = Problem(
        code=failure.code.name,
        field=failure.field,
        reason=failure.reason,
        request_id=request_id,
        errors=tuple(Fault(field=field, reason=reason) for field, reason in faults),
    )
    response = web.json_response(
        problem.model_dump(), status=status, headers={"x-request-id": request_id, **headers}
    )
    if not request.content.is_eof():  # or the next request would be taken for the rest of this one
        response.force_close()
    return response


def _openapi() -> dict[str, Any]:
    from boreplan_server.http.openapi import document

    return document()
