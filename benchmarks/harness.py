"""Timed runs, each in a fresh process."""

import json
import runpy
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from sites import irregular_case

import boreplan
from boreplan.inputs.timeline import ground_load_w

HERE = Path(__file__).resolve().parent
SHARED = HERE.parents[1] / "shared"

# A child's peak memory includes its parent's, so a small process starts it.
_STARTER = """
import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
print("\\n", time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def reference_case(name):
    """None, with a word on why, where the reference cases are absent."""
    if (path := SHARED / f"cases/{name}.toml").exists():
        return boreplan.load_case(path)
    print(f"{name}: skipped, since ../shared is absent")
    return None


def referee():
    return runpy.run_path(str(SHARED / "referee.py"))


def warm(worker, case, python=sys.executable, script="ours.py"):
    """Seconds, answer and peak memory of one run in a process that has done another case."""
    other = irregular_case(9, seed=1).replace({"simulation.years": 3})
    if case.has_plant:
        other = case.replace({"field.positions": case.field.positions[:-7], "simulation.years": 2})
    job = {"warm_up": _plain(other), "case": _plain(case)}
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "job.json").write_text(json.dumps(job))
        run = whole_process([python, HERE / script, worker, path])
    return run | json.loads(run["answer"].splitlines()[-1])


def whole_process(command):
    """Seconds, output and peak memory from start to exit."""
    output = subprocess.check_output([sys.executable, "-c", _STARTER, *command], text=True)
    *lines, figures = output.splitlines()
    seconds, peak = map(float, figures.split())
    return {
        "seconds": seconds,
        "answer": "\n".join(lines).strip(),
        "peak_mb": peak / (2**20 if sys.platform == "darwin" else 2**10),
    }


def median(runs):
    return runs[-1] | {key: statistics.median(run[key] for run in runs) for key in ("seconds", "peak_mb")}


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


def _plain(case):
    if case.has_plant:
        return case.model_dump(mode="json")
    return case.replace({"load": {"extraction_w": ground_load_w(case.load)}}).model_dump(mode="json")
