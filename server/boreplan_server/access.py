"""Who may call: TLS, client certificates and bearer tokens."""

import hmac
import re
from dataclasses import dataclass, field
from ipaddress import ip_address
from pathlib import Path

import grpc

from boreplan import InputError
from boreplan_proto.tls import read_authority, read_file, read_identity


@dataclass(frozen=True)
class Access:
    credentials: grpc.ServerCredentials | None
    mutual: bool
    tokens: tuple[bytes, ...] = field(repr=False)
    tls_files: tuple[Path | None, Path | None, Path | None]  # certificate, key and clients' authority

    def admits(self, authorization: str) -> bool:
        scheme, _, offered = authorization.encode(errors="replace").partition(b" ")
        matches = [hmac.compare_digest(offered.strip(), token) for token in self.tokens]
        return not self.tokens or (scheme.lower() == b"bearer" and any(matches))

    def require_safe_on(self, host: str) -> None:
        if not (_is_loopback(host) or (self.credentials and (self.mutual or self.tokens))):
            raise InputError(
                "--host",
                f"{host} is not loopback, so it needs --tls-cert and --tls-key, with --token-file or "
                "--tls-client-ca; if the network itself is protected, add --allow-insecure",
            )


def read_access(
    cert: Path | None, key: Path | None, client_ca: Path | None, token_file: Path | None, token: str | None
) -> Access:
    identity = read_identity("--tls-key", key, "--tls-cert", cert)
    authority = read_authority("--tls-client-ca", client_ca)
    if authority and not cert:
        raise InputError("--tls-client-ca", "needs --tls-cert and --tls-key")
    tokens: list[bytes] = []
    if token_file is not None:
        tokens += _tokens("--token-file", read_file("--token-file", token_file))
    if token is not None:
        tokens += _tokens("BOREPLAN_TOKEN", token.encode(errors="surrogateescape"))
    credentials = grpc.ssl_server_credentials([identity], authority, bool(authority)) if cert else None
    return Access(credentials, bool(authority), tuple(tokens), (cert, key, client_ca))


def _tokens(name: str, text: bytes) -> list[bytes]:
    lines = [line.strip() for line in text.removeprefix(b"\xef\xbb\xbf").splitlines()]
    tokens = [line for line in lines if line and not line.startswith(b"#")]
    # A secret that failed to arrive must not open the server to everyone.
    if not tokens:
        raise InputError(name, "holds no token")
    if not all(re.fullmatch(rb"[!-~]+", token) for token in tokens):
        raise InputError(name, "expected one token a line, in printable ASCII without spaces")
    return tokens


def _is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return False
