"""A server's life: listen, warm the workers, serve, drain."""

import asyncio
import gc
import logging
import signal
from contextlib import AsyncExitStack, suppress
from dataclasses import dataclass
from typing import Any

import grpc
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from boreplan import InputError, __version__
from boreplan_server import logs
from boreplan_server.access import Access
from boreplan_server.limits import Limits
from boreplan_server.logs import log
from boreplan_server.metrics import Metrics, http_port
from boreplan_server.pool import Pool, usable_cores
from boreplan_server.service import BAD_TOKEN, SERVICE, Service

_FLUSH_S = 2  # for the last answers to leave; only a health watch stays that long


@dataclass(frozen=True)
class Settings:
    host: str
    port: int
    workers: int | None
    queue_size: int
    drain_seconds: float
    access: Access
    max_message_mb: int
    max_memory_mb: int | None
    limits: Limits
    metrics_host: str
    metrics_port: int | None
    log_level: str
    http_port: int | None = None


def run(settings: Settings) -> None:
    logs.configure(settings.log_level)
    asyncio.run(_serve(settings))


async def _serve(settings: Settings) -> None:
    metrics = Metrics()
    pool = Pool(settings.workers or usable_cores(), settings.max_memory_mb, metrics)
    service = Service(pool, settings.queue_size, settings.access, settings.limits, metrics)
    signals = _stop_signals()
    server, checks = await _build(settings, service)
    address = _listen(server, settings)
    serving, metrics_port, listener = False, None, None
    async with AsyncExitStack() as stack:
        if settings.metrics_port is not None:
            port = http_port(settings.metrics_host, settings.metrics_port, metrics, lambda: serving)
            metrics_port = stack.enter_context(port)
        if settings.http_port is not None:
            from boreplan_server.http import port as http

            listener = stack.enter_context(http.listen(settings.host, settings.http_port))
        stack.push_async_callback(pool.stop)
        await pool.start()
        if listener:
            await stack.enter_async_context(http.serving(listener, service, settings.max_message_mb))
        gc.freeze()  # what is loaded stays, so collections need not look at it
        await server.start()
        serving = True
        log(
            logging.INFO,
            "listening",
            address=address,
            port=int(address.rpartition(":")[2]),
            metrics_port=metrics_port,
            http_port=listener and listener.getsockname()[1],
            workers=pool.size,
            tls=settings.access.credentials is not None,
            mutual_tls=settings.access.mutual,
            tokens=len(settings.access.tokens),
            version=__version__,
        )
        log(logging.INFO, "draining", signal=await signals.get(), seconds=settings.drain_seconds)
        serving = False
        service.stopping.set()
        await checks.enter_graceful_shutdown()
        await _drain(server, service, signals, settings.drain_seconds)
    log(logging.INFO, "stopped")


async def _build(settings: Settings, service: Service) -> tuple[Any, Any]:
    server = grpc.aio.server(
        handlers=[service.handler()],
        interceptors=[_GuardReflection(settings.access)],
        options=[
            ("grpc.so_reuseport", 0),  # or a second server would silently share the port
            ("grpc.max_receive_message_length", settings.max_message_mb * 2**20),
            # Pings find vanished callers, and keep proxies from closing a long, silent call.
            ("grpc.keepalive_time_ms", 30_000),
            ("grpc.http2.max_pings_without_data", 0),
        ],
    )
    checks = health.aio.HealthServicer()
    await checks.set(SERVICE.full_name, health_pb2.HealthCheckResponse.SERVING)
    health_pb2_grpc.add_HealthServicer_to_server(checks, server)
    reflection.enable_server_reflection(
        [SERVICE.full_name, health.SERVICE_NAME, reflection.SERVICE_NAME], server
    )
    return server, checks


def _listen(server: Any, settings: Settings) -> str:
    # gRPC is content if one of localhost's two addresses is free, and callers would then meet either server.
    host = "127.0.0.1" if settings.host == "localhost" else settings.host.strip("[]")
    host = f"[{host}]" if ":" in host else host
    address, credentials = f"{host}:{settings.port}", settings.access.credentials
    try:
        port = (
            server.add_secure_port(address, credentials) if credentials else server.add_insecure_port(address)
        )
    except RuntimeError:
        reason = (
            f"cannot listen on {address}: the port is in use or forbidden, or the host is not this machine"
        )
        raise InputError("--port", reason) from None
    return f"{host}:{port}"


def _stop_signals() -> asyncio.Queue[str]:
    loop, received = asyncio.get_running_loop(), asyncio.Queue[str]()
    for each in (signal.SIGTERM, signal.SIGINT):
        try:
            loop.add_signal_handler(each, received.put_nowait, each.name)
        except NotImplementedError:  # Windows
            signal.signal(each, lambda *_: loop.call_soon_threadsafe(received.put_nowait, "SIGINT"))
    return received


async def _drain(server: Any, service: Service, signals: asyncio.Queue[str], seconds: float) -> None:
    """Sends callers elsewhere, and waits for the accepted calls, the time limit or a second signal."""
    closing = asyncio.create_task(server.stop(seconds + _FLUSH_S))
    drained, again = asyncio.create_task(service.places.drained()), asyncio.create_task(signals.get())
    await asyncio.wait([drained, again], timeout=seconds, return_when=asyncio.FIRST_COMPLETED)
    again.cancel()
    service.drain_ended.set()
    if drained.done():
        await asyncio.wait([closing], timeout=_FLUSH_S)
    await server.stop(None)
    await closing
    with suppress(TimeoutError):
        await asyncio.wait_for(drained, _FLUSH_S)


class _GuardReflection(grpc.aio.ServerInterceptor):
    """Health checks are open, since probes carry no token. Our own methods check theirs."""

    def __init__(self, access: Access) -> None:
        self._access = access

    async def intercept_service(self, continuation: Any, details: Any) -> Any:
        authorization = dict(tuple(details.invocation_metadata or ())).get("authorization", "")
        if details.method.startswith("/grpc.reflection.") and not self._access.admits(authorization):
            return grpc.stream_stream_rpc_method_handler(self._refuse)
        return await continuation(details)

    @staticmethod
    async def _refuse(_: Any, context: Any) -> None:
        await context.abort(grpc.StatusCode.UNAUTHENTICATED, BAD_TOKEN)
