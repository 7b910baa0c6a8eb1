"""What both clients share of a connection: credentials, the deadline and retries."""

import random
import re
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import inf
from typing import Any

import grpc

from boreplan import InputError
from boreplan_client.errors import from_rpc_error
from boreplan_proto.tls import File, read_authority, read_identity
from boreplan_proto.v1.service_pb2_grpc import BoreplanServiceStub

_OPTIONS = (
    ("grpc.max_receive_message_length", 64 * 2**20),
    ("grpc.lb_policy_name", "round_robin"),  # over all addresses of a name
    # Left alone, gRPC would not try a restarted server again before our retries had run out.
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    ("grpc.use_local_subchannel_pool", 1),
)
# CANCELLED is what gRPC tells a call that reaches a server just as it stops.
_WORTH_RETRYING = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED)
_FIRST_PAUSE_S = 0.2
_LONGEST_PAUSE_S = 3
_YEAR_S = 365 * 86400  # as good as no deadline, and one that gRPC's clock can hold


class Connection(ABC):
    def __init__(
        self,
        address: str,
        *,
        timeout_s: float | None = None,
        retries: int = 4,
        token: str | None = None,
        tls: bool = False,
        ca_file: File | None = None,
        cert_file: File | None = None,
        key_file: File | None = None,
    ) -> None:
        """`address` is HOST:PORT. `timeout_s` bounds each call with its retries. Any file implies `tls`."""
        if not isinstance(address, str) or not address.strip() or address.startswith(("http:", "https:")):
            raise InputError("address", f"expected HOST:PORT, got {address!r}")
        if timeout_s is not None and not timeout_s > 0:
            raise InputError("timeout_s", f"must be above 0, got {timeout_s}")
        if retries < 0:
            raise InputError("retries", f"must not be negative, got {retries}")
        if token and not re.fullmatch(r"[!-~]+", token := token.strip()):
            raise InputError("token", "must be printable ASCII without spaces")
        credentials = None
        if tls or ca_file or cert_file or key_file:
            credentials = grpc.ssl_channel_credentials(
                read_authority("ca_file", ca_file),
                *read_identity("key_file", key_file, "cert_file", cert_file),
            )
        self._timeout_s = min(timeout_s or inf, _YEAR_S)
        self._retries = retries
        self._metadata = (("authorization", f"Bearer {token}"),) if token else ()
        self._channel = self._open(address, credentials, _OPTIONS)
        self._stub = BoreplanServiceStub(self._channel)

    @abstractmethod
    def _open(self, address: str, credentials: Any, options: Sequence[tuple[str, Any]]) -> Any: ...

    def _start(self, method: str, request: Any, attempts: "Attempts") -> Any:
        call = getattr(self._stub, method)
        return call(request, timeout=attempts.time_left_s(), metadata=self._metadata)

    def _start_steps(self, *requests: Any) -> Any:
        """The stream has no deadline; each of its answers has."""
        return self._stub.Step(*requests, metadata=self._metadata)

    @contextmanager
    def _stream(self, method: str, request: Any, attempts: "Attempts") -> Iterator[Any]:
        responses = self._start(method, request, attempts)
        try:
            yield responses
        finally:
            responses.cancel()  # a caller who leaves early stops the server's work

    def _attempts(self) -> "Attempts":
        return Attempts(self._retries, self._timeout_s)


class Attempts:
    """The time and the retries that one call has left."""

    def __init__(self, retries: int, timeout_s: float) -> None:
        self._retries = retries
        self._deadline = time.monotonic() + timeout_s
        self.failures = 0

    def time_left_s(self) -> float:
        return max(self._deadline - time.monotonic(), 0)

    def pause_after(self, error: Any) -> float:
        """Seconds to wait before the next attempt. If there is to be none, raises the library's error."""
        pause_s = min(_FIRST_PAUSE_S * 2 ** min(self.failures, 10), _LONGEST_PAUSE_S)
        pause_s *= random.uniform(0.75, 1.25)  # so that many clients do not return at once
        self.failures += 1
        if (
            error.code() not in _WORTH_RETRYING
            or self.failures > self._retries
            or pause_s >= self.time_left_s()
        ):
            raise from_rpc_error(error) from None
        return pause_s
