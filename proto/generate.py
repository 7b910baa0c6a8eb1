"""Generates the Python code of the gRPC contract, or checks the contract and that code."""

import argparse
import re
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent
TOOLS = Path(sysconfig.get_path("scripts"))
RELEASED = "released.binpb"
# protoc makes its code refuse every runtime older than itself, though little of it needs a newer one.
# That little is cut out; .ci/floors runs the rest on the oldest runtimes that we declare.
NEEDS_NEW_RUNTIME = re.compile(
    r"""
    ^from\ google\.protobuf\ import\ runtime_version\ .*?\n
    | ^_runtime_version\.Validate.*?^\)\n
    | ^import\ warnings\n
    | ^GRPC_GENERATED_VERSION\ .*?^\ {4}\)\n
    | ,\s+_registered_method=True
    | ^\ +server\.add_registered_method_handlers.*?\n
    """,
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)
# In type stubs, protoc lists the unit `in` as if it were no keyword.
NO_PYTHON = re.compile(r"^ *in: .*\n", re.MULTILINE)


def generated_files() -> dict[Path, str]:
    """What protoc makes of the contract, by path."""
    sources = sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("boreplan_proto/*/*.proto"))
    services = [source for source in sources if source.endswith("service.proto")]
    protoc = [sys.executable, "-m", "grpc_tools.protoc", "--proto_path=."]
    with tempfile.TemporaryDirectory() as out:
        _run(*protoc, f"--python_out={out}", f"--pyi_out={out}", *sources)
        _run(*protoc, f"--grpc_python_out={out}", *services)
        return {
            ROOT / path.relative_to(out): NO_PYTHON.sub(
                "", NEEDS_NEW_RUNTIME.sub("", path.read_text("utf-8"))
            )
            for path in Path(out).rglob("*.py*")
        }


def check() -> None:
    _run(TOOLS / "buf", "lint")
    _run(TOOLS / "buf", "format", "--diff", "--exit-code")
    _run(TOOLS / "buf", "breaking", "--against", RELEASED)
    present = {path: path.read_text("utf-8") for path in ROOT.glob("boreplan_proto/*/*_pb2*")}
    if present != generated_files():
        sys.exit("The generated code is not current; run proto/generate.py")


def _run(*command: str | Path) -> None:
    if status := subprocess.run(command, cwd=ROOT, check=False).returncode:
        sys.exit(status)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--check", action="store_true", help="fail on lint, a breaking change or stale code")
    mode.add_argument("--release", action="store_true", help="make this the contract that must not break")
    options = parser.parse_args()
    if options.check:
        check()
    elif options.release:
        _run(TOOLS / "buf", "build", "--exclude-source-info", "--output", RELEASED)
    else:
        for path, text in generated_files().items():
            path.write_text(text, "utf-8")


if __name__ == "__main__":
    main()
