"""Runs every command of the installed boreplan in the current folder, and compares their answers."""

import asyncio
import json
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from importlib.metadata import requires, version
from math import log, pi
from pathlib import Path

import openpyxl
from distributed import LocalCluster
from packaging.requirements import Requirement
from packaging.version import Version

import boreplan
from boreplan_cli.app import app
from boreplan_client import AsyncClient

COMMAND = [sys.executable, "-m", "boreplan_cli"]
untried = {command.name or command.callback.__name__ for command in app.registered_commands}


def run(line: str, status: int = 0) -> str:
    untried.discard(line.split()[0])
    done = subprocess.run([*COMMAND, *line.split()], capture_output=True, text=True, timeout=300)
    assert done.returncode == status, f"boreplan {line}\n{done.stdout}{done.stderr}"
    return done.stdout


def floors() -> None:
    """A floor that cannot be installed beside the others would otherwise go untried."""
    for need in map(Requirement, requires("boreplan")):
        if not need.marker or any(need.marker.evaluate({"extra": each}) for each in ("cluster", "ui")):
            (floor,) = need.specifier
            assert Version(version(need.name)) == Version(floor.version), f"{need}: got {version(need.name)}"


def commands() -> boreplan.Design:
    for line in (
        "--help",
        "--version",
        "serve --help",
        "schema",
        "init",
        "check case.toml",
        "place case.toml",
    ):
        assert run(line)
    run("check absent.toml", status=2)
    run("design case.toml --out out")
    run("simulate case.toml --design out/result.json --out hours")
    run("ground case.toml --design out/result.json --at 1,2")
    run("fmu case.toml --design out/result.json --out field.fmu", status=1)  # without its extra
    assert Path("out/report.html").stat().st_size
    return boreplan.load_design("out/result.json")


def formats(case: boreplan.Case) -> None:
    """What reaches the libraries that the template does not: a spreadsheet, and degrees."""
    book = openpyxl.Workbook()
    for row in [["Heating (kW)"], *[[2]] * 8760]:
        book.active.append(row)
    book.save("load.xlsx")
    assert boreplan.read_load("load.xlsx").heating_w.mean() == 2000
    plot = [(8.0, 50.0), (8.001, 50.0), (8.001, 50.001), (8.0, 50.001)]
    changes = {"site": {"boundary": plot, "crs": "EPSG:4326"}, "field.placement": "optimized"}
    assert boreplan.design(case.replace(changes), solver="slsqp").status == "optimal"


def response_test() -> None:
    """A log of 50 W/m into ground of 2.5 W/(m·K), by the line source's logarithm."""
    rows = [f"{n / 10},{20 + 50 / (4 * pi * 2.5) * log(n / 10):.4f},5000" for n in range(1, 721)]
    Path("log.csv").write_text("\n".join(["Time (h),Mean temperature (C),Power (W)", *rows]))
    flags = "--length 100 --diameter 0.14 --heat-capacity 2.3e6 --temperature 13"
    found = json.loads(run(f"trt log.csv {flags} --json --out trt"))
    assert abs(found["conductivity_w_mk"] - 2.5) < 0.01


def plant(case: boreplan.Case) -> None:
    """Numba compiles it, and would otherwise go untried: without Numba the same loops run slowly."""
    from boreplan.plant import kernel

    changes = {
        "backup": {"heating": {"price_per_kwh": 0.15}},
        "economics": {"electricity_price_per_kwh": 0.25},
        "field.price_per_m": 60,
        "simulation.years": 2,
    }
    assert 0 < boreplan.design(case.replace(changes)).plant.heating_share < 1
    assert kernel.run.signatures


def batches(truth: boreplan.Design) -> None:
    line = "batch case.toml --sweep field.seed=0"
    run(f"{line} --workers 1 --out local")
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(n_workers=1, threads_per_worker=1, **loopback) as cluster:
        run(f"{line} --scheduler {cluster.scheduler_address} --out cluster")
    for folder in ("local", "cluster"):
        (file,) = Path(folder).glob("designs/*.json")
        assert abs(boreplan.load_design(file).length_m - truth.length_m) < 1e-6


def service(case: boreplan.Case, truth: boreplan.Design) -> None:
    async def batch(address: str) -> list[boreplan.Design]:
        async with AsyncClient(address, timeout_s=300) as client:
            return [design async for _, design in client.design_batch([case])]

    untried.discard("serve")
    flags = "serve --port 0 --http-port 0 --metrics-port 0 --workers 1 --max-memory-mb 2000"
    with subprocess.Popen([*COMMAND, *flags.split()], stderr=subprocess.PIPE, text=True) as server:
        try:
            while '"listening"' not in (line := server.stderr.readline()):
                assert line, "the server did not start"
                print(line, end="", file=sys.stderr)
            address = json.loads(line)["address"]
            length_m = json.loads(run(f"design case.toml --json --server {address}"))["length_m"]
            (design,) = asyncio.run(batch(address))
            with closing(HTTPConnection("127.0.0.1", json.loads(line)["http_port"], timeout=300)) as web:
                web.request("POST", "/v1/design", case.model_dump_json().encode())
                assert abs(json.load(web.getresponse())["length_m"] - truth.length_m) < 1e-6
                web.request("GET", "/openapi.json")
                assert "Case" in json.load(web.getresponse())["components"]["schemas"]
        finally:
            server.terminate()
            print(*server.stderr, sep="", file=sys.stderr)
    assert server.returncode == 0
    assert abs(length_m - truth.length_m) < 1e-6 and design.inputs == truth.inputs


def page(truth: boreplan.Design) -> None:
    untried.discard("ui")
    line = "ui case.toml --port 0"
    with subprocess.Popen([*COMMAND, *line.split()], stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().split("/")[2]
            with closing(HTTPConnection(address, timeout=300)) as web:

                def answer(method: str, path: str, body: bytes | None = None) -> bytes:
                    web.request(method, path, body)
                    return web.getresponse().read()

                assert b"main.js" in answer("GET", "/")
                state = answer("GET", "/state")
                assert b"[ground]" in answer("POST", "/save", state)
                design = json.loads(answer("POST", "/jobs/design", state).splitlines()[-1])
                assert abs(design["length_m"] - truth.length_m) < 1e-6
        finally:
            server.terminate()
    assert server.returncode == 0


if __name__ == "__main__":
    floors()
    design = commands()
    assert design.solver == "ipopt", design.solver_note
    case = boreplan.load_case("case.toml")
    formats(case)
    response_test()
    plant(case)
    batches(design)
    service(case, design)
    page(design)
    assert not untried, f"add these commands to the smoke test: {untried}"
    print("every command works at the floors")
