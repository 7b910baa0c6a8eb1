"""Which platforms are asked to install IPOPT. `.ci/installs` and `.ci/floors` install for real."""

import os
import subprocess
import sys
import zipfile
from email import message_from_bytes
from pathlib import Path

import pytest
from packaging.requirements import Requirement

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the wheel's needs are trimmed on Linux only")


def needs(folder, **variables):
    """Those of a wheel that is built here, by name."""
    command = [sys.executable, "-m", "hatchling", "build", "--target=wheel", f"--directory={folder}"]
    subprocess.run(command, cwd=Path(__file__).parents[2], env=os.environ | variables, check=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        (name,) = (name for name in wheel.namelist() if name.endswith("/METADATA"))
        lines = message_from_bytes(wheel.read(name)).get_all("Requires-Dist")
    return {need.name: need for need in map(Requirement, lines)}


@pytest.fixture(scope="module")
def usual(tmp_path_factory):
    return needs(tmp_path_factory.mktemp("wheel"))


@pytest.mark.parametrize(
    ("system", "machine", "python", "has_wheel"),
    [
        ("linux", "x86_64", "3.11", True),
        ("linux", "aarch64", "3.13", True),
        ("darwin", "arm64", "3.12", True),
        ("win32", "AMD64", "3.12", True),
        ("linux", "x86_64", "3.14", False),
        ("linux", "ppc64le", "3.12", False),
        ("darwin", "x86_64", "3.12", False),
        ("win32", "ARM64", "3.12", False),
        ("freebsd14", "amd64", "3.12", False),
    ],
)
def test_ipopt_is_asked_for_where_it_has_a_wheel(usual, system, machine, python, has_wheel):
    there = {"sys_platform": system, "platform_machine": machine, "python_version": python}
    assert usual["cyipopt-wheels"].marker.evaluate(there) == has_wheel


def test_a_linux_without_manylinux_wheels_builds_without_ipopt(usual, tmp_path):
    # PEP 600's way for a system to say what musl says: these wheels do not run here.
    (tmp_path / "_manylinux.py").write_text("def manylinux_compatible(*_): return False")
    dropped = usual.keys() - needs(tmp_path, PYTHONPATH=str(tmp_path)).keys()
    assert dropped == {name for name in ("cyipopt-wheels", "numba") if usual[name].marker.evaluate()}
