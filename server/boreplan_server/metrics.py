"""Prometheus metrics, and the plain HTTP port that serves them and a probe."""

import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http import HTTPStatus
from http.server import ThreadingHTTPServer
from typing import Any

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, MetricsHandler, ProcessCollector

from boreplan import InputError

_BUCKETS_S = (0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 1800)


class Metrics:
    def __init__(self) -> None:
        self.registry = CollectorRegistry()
        ProcessCollector(registry=self.registry)
        ours: dict[str, Any] = {"namespace": "boreplan", "registry": self.registry}
        self.requests = Counter("requests", "Finished calls.", ["method", "code"], **ours)
        self.seconds = Histogram("request_seconds", "Time of a call.", ["method"], buckets=_BUCKETS_S, **ours)
        self.batch_cases = Counter("batch_cases", "Finished cases of batches.", ["code"], **ours)
        self.active = Gauge("active_requests", "Calls accepted and not yet finished.", **ours)
        self.streams = Gauge("open_streams", "Open steppers.", **ours)
        self.steps = Counter("steps", "Steps that they took.", **ours)
        self.waiting = Gauge("queued_jobs", "Cases waiting for a worker.", **ours)
        self.workers = Gauge("workers", "Warm workers.", **ours)
        self.busy = Gauge("busy_workers", "Workers on a case.", **ours)
        self.replacements = Counter("worker_replacements", "Workers replaced.", ["reason"], **ours)
        for reason in ("died", "cancelled"):  # a rate needs the zero before the first
            self.replacements.labels(reason)


@contextmanager
def http_port(host: str, port: int, metrics: Metrics, serving: Callable[[], bool]) -> Iterator[int]:
    """Serves /metrics and /healthz; the latter is for probes that cannot pass the service's TLS."""

    class Handler(MetricsHandler):
        registry = metrics.registry
        timeout = 10

        def do_GET(self) -> None:
            path = self.path.partition("?")[0]
            if path == "/metrics":
                super().do_GET()
            elif path == "/healthz":
                self.send_response(HTTPStatus.OK if serving() else HTTPStatus.SERVICE_UNAVAILABLE)
                self.end_headers()
            else:
                self.send_error(HTTPStatus.NOT_FOUND)

    class Server(ThreadingHTTPServer):
        address_family = socket.AF_INET6 if ":" in host else socket.AF_INET

        def handle_error(self, *_: object) -> None:
            """A scraper that hangs up is not worth a traceback."""

    try:
        server = Server((host.strip("[]"), port), Handler)
    except OSError as error:
        raise InputError("--metrics-port", f"cannot listen on {host}:{port}: {error.strerror}") from None
    with server:
        threading.Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        try:
            yield server.server_port
        finally:
            server.shutdown()
