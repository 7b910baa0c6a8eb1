"""Leaves IPOPT and Numba out of an install from source on a Linux that cannot use their wheels.

Markers cannot see musl, an old glibc or a free-threaded Python. There pip would try to compile
them, and fail.
"""

import sys
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import sys_tags

PYTHON = "cp{}{}".format(*sys.version_info)
WHEELS = {
    f"{PYTHON}-{PYTHON}-manylinux_2_{glibc}_{machine}"
    for glibc in (27, 28)
    for machine in ("x86_64", "aarch64")
}


class WithoutIpopt(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        needs = self.metadata.core.dependencies_complex
        for text, need in needs.items():
            wanted_here = need.name in ("cyipopt-wheels", "numba") and need.marker.evaluate()
            if wanted_here and sys.platform == "linux" and WHEELS.isdisjoint(map(str, sys_tags())):
                self.metadata.core.dependencies.remove(text)
