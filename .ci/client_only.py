"""Run by a client-only install, with a full one's `boreplan` command and the examples' folder."""

import json
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import boreplan
from boreplan_client import Client

command, examples = sys.argv[1], Path(sys.argv[2])
for heavy in ("scipy", "pyomo", "cyipopt", "numba", "matplotlib", "shapely"):
    assert find_spec(heavy) is None, heavy

case = boreplan.load_case(examples / "l_shaped_site.toml")  # with its load in a CSV file
for needs_more in (lambda: boreplan.design(case), lambda: boreplan.read_site(examples / "parcel.geojson")):
    try:
        needs_more()
    except boreplan.BoreplanError as error:
        assert "pip install" in str(error), error
    else:
        sys.exit("this install should have no engine")

with subprocess.Popen([command, "serve", "--port=0", "--workers=1"], stderr=subprocess.PIPE) as server:
    try:
        address = next(json.loads(line)["address"] for line in server.stderr if b'"listening"' in line)
        with Client(address, timeout_s=300) as client:
            design = client.design(case)
            hours = client.simulate(case, design.length_m, positions=design.positions)
            with client.stepper(case, design.length_m, design.positions) as field:
                step = field.step(3600, extraction_w=50e3)
    finally:
        server.terminate()
        server.stderr.read()
assert isinstance(design, boreplan.Design) and design.status == "optimal" and design.count == 24
assert abs(hours.min_temperature_c - design.min_temperature_c) < 1e-6
assert step.inlet_c < step.outlet_c < case.ground.temperature_c
