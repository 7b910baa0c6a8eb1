"""Shared libraries for every platform, cross-compiled by Zig."""

import subprocess
from importlib.util import find_spec
from pathlib import Path
from struct import pack
from tempfile import TemporaryDirectory

from boreplan.errors import BoreplanError

_ZIG = ("build-lib", "-dynamic", "-OReleaseSmall", "-fstrip", "-fno-compiler-rt", "-fno-ubsan-rt")
# Without fused multiply-adds, every processor rounds alike.
_C = ("-std=c23", "-ffreestanding", "-fno-stack-protector", "-fvisibility=hidden", "-ffp-contract=off")
_PAGE_BITS = 14  # of Apple silicon


def toolchain() -> tuple[Path, Path]:
    """The compiler, and the folder of the standard's headers. Neither package is imported."""
    zig, fmpy = find_spec("ziglang"), find_spec("fmpy")
    if not (zig and zig.origin and fmpy and fmpy.origin):
        raise BoreplanError(
            'writing an FMU needs the extra "fmu", which brings a compiler; '
            'get it with `pip install ".[fmu]"` in a clone of boreplan'
        )
    return Path(zig.origin).with_name("zig"), Path(fmpy.origin).with_name("c-code")


def binaries(zig: Path, headers: Path, sources: dict[str, bytes], identifier: str) -> dict[str, bytes]:
    """By their paths in the FMU."""
    with TemporaryDirectory(prefix="boreplan-") as scratch:
        folder = Path(scratch)
        # The standard's header includes stdlib.h, but needs nothing of it.
        for name, data in (sources | {"stdlib.h": b""}).items():
            (folder / name).write_bytes(data)

        def built(target: str, suffix: str) -> bytes:
            out = f"{identifier}.{suffix}"
            command = [str(zig), *_ZIG, "-target", target, "--name", identifier, f"-femit-bin={out}"]
            command += ["--cache-dir", "cache", "--global-cache-dir", "cache", "-I.", f"-I{headers}"]
            done = subprocess.run([*command, "-cflags", *_C, "--", "fmi.c"], cwd=folder, capture_output=True)
            if done.returncode:
                said = done.stderr.decode(errors="replace").strip()[:2000]
                raise BoreplanError(f"the FMU could not be compiled for {target}: {said or done.returncode}")
            return (folder / out).read_bytes()

        return {
            f"binaries/linux64/{identifier}.so": built("x86_64-linux-none", "so"),
            f"binaries/win64/{identifier}.dll": built("x86_64-windows-gnu", "dll"),
            f"binaries/darwin64/{identifier}.dylib": _universal(
                built("x86_64-macos.10.13", "dylib"), built("aarch64-macos.11.0", "dylib")
            ),
        }


def _universal(*libraries: bytes) -> bytes:
    """FMI 2.0 has one place for macOS, so both processors share a file: a table, then each on a new page."""
    page = 1 << _PAGE_BITS
    table, body = pack(">II", 0xCAFEBABE, len(libraries)), b""
    for library in libraries:
        body += bytes(-len(body) % page)
        processor = library[4:8][::-1] + library[8:12][::-1]  # type and subtype, here big-endian
        table += processor + pack(">III", page + len(body), len(library), _PAGE_BITS)
        body += library
    return table.ljust(page, b"\0") + body
