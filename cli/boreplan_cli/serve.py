"""`boreplan serve`."""

import os
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer


class LogLevel(StrEnum):
    info = "info"
    warning = "warning"
    error = "error"


def _option(name: str, metavar: str | None, text: str, **bounds: Any) -> Any:
    variable = f"BOREPLAN_{name.upper().replace('-', '_')}"
    return typer.Option(f"--{name}", metavar=metavar, envvar=variable, help=text, **bounds)


def serve(
    host: Annotated[str, _option("host", "HOST", "Address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int, _option("port", "PORT", "0 picks a free one and logs it.", min=0, max=65535)
    ] = 50051,
    http_port: Annotated[
        int | None,
        _option("http-port", "PORT", "Also serve HTTP and JSON there; off by default.", min=0, max=65535),
    ] = None,
    workers: Annotated[
        int | None,
        _option("workers", "N", "Worker processes; one for each core by default.", min=1, max=1024),
    ] = None,
    queue_size: Annotated[int, _option("queue-size", "N", "Calls that may wait for a worker.", min=0)] = 64,
    drain_seconds: Annotated[
        float, _option("drain-seconds", "S", "Time for accepted calls to finish after SIGTERM.", min=0)
    ] = 25,
    tls_cert: Annotated[Path | None, _option("tls-cert", "FILE", "The server's certificate chain.")] = None,
    tls_key: Annotated[Path | None, _option("tls-key", "FILE", "Its private key.")] = None,
    tls_client_ca: Annotated[
        Path | None, _option("tls-client-ca", "FILE", "Demand client certificates from this authority.")
    ] = None,
    token_file: Annotated[
        Path | None, _option("token-file", "FILE", "Bearer tokens, one a line; or set BOREPLAN_TOKEN.")
    ] = None,
    allow_insecure: Annotated[
        bool, _option("allow-insecure", None, "Listen beyond loopback without TLS and authentication.")
    ] = False,
    max_message_mb: Annotated[int, _option("max-message-mb", "MB", "Largest request.", min=1, max=2047)] = 64,
    max_boreholes: Annotated[
        int, _option("max-boreholes", "N", "Most boreholes, with the neighbours'.", min=1)
    ] = 10_000,
    max_years: Annotated[int, _option("max-years", "N", "Longest horizon.", min=1, max=100)] = 100,
    max_vertices: Annotated[int, _option("max-vertices", "N", "Most corners of a site.", min=3)] = 100_000,
    max_points: Annotated[int, _option("max-points", "N", "Most points in the ground.", min=1)] = 250_000,
    max_cost: Annotated[int, _option("max-cost", "N", "Largest combined cost of a request.", min=1)] = 1000,
    max_seconds: Annotated[
        float, _option("max-seconds", "S", "Longest time for a call, or for one case of a batch.", min=0.001)
    ] = 3600,
    max_streams: Annotated[int, _option("max-streams", "N", "Most open steppers.", min=0)] = 32,
    stream_idle_seconds: Annotated[
        float, _option("stream-idle-seconds", "S", "Silence after which a stepper is closed.", min=0.001)
    ] = 300,
    max_memory_mb: Annotated[
        int | None,
        _option("max-memory-mb", "MB", "Most memory for each worker; no limit by default.", min=1, max=2**24),
    ] = None,
    metrics_host: Annotated[str, _option("metrics-host", "HOST", "Address for metrics.")] = "127.0.0.1",
    metrics_port: Annotated[
        int | None, _option("metrics-port", "PORT", "Serve /metrics and /healthz there.", min=0, max=65535)
    ] = None,
    log_level: Annotated[LogLevel, _option("log-level", None, "Least severe level to log.")] = LogLevel.info,
) -> None:
    """Run the service until SIGTERM or Ctrl-C."""
    # gRPC reads these as it loads. Its own log lines are not JSON, and this process never forks.
    os.environ.setdefault("GRPC_VERBOSITY", "NONE")
    os.environ["GRPC_ENABLE_FORK_SUPPORT"] = "0"
    from boreplan_server.access import read_access
    from boreplan_server.limits import Limits
    from boreplan_server.server import Settings, run

    access = read_access(tls_cert, tls_key, tls_client_ca, token_file, os.environ.pop("BOREPLAN_TOKEN", None))
    if not allow_insecure:
        access.require_safe_on(host)
    limits = Limits(
        max_boreholes,
        max_years,
        max_vertices,
        max_points,
        max_cost,
        max_seconds,
        max_streams,
        stream_idle_seconds,
    )
    run(
        Settings(
            host=host,
            port=port,
            http_port=http_port,
            workers=workers,
            queue_size=queue_size,
            drain_seconds=drain_seconds,
            access=access,
            max_message_mb=max_message_mb,
            max_memory_mb=max_memory_mb,
            limits=limits,
            metrics_host=metrics_host,
            metrics_port=metrics_port,
            log_level=log_level.value,
        )
    )
