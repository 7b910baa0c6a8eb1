"""Runs FMUs in FMPy beside the library: `python benchmarks/fmu.py`. The exit status is 1 beyond 0.02 K."""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import fmpy
import numpy as np
from fmpy.validation import validate_fmu

import boreplan
from fmus import Instance, rough
from samples import small_case
from stepped import PIPES, neighbour

TARGET_K = 0.02
STORING = {"borehole": PIPES["borehole"] | {"heat_capacity": True, "grout_heat_capacity_j_m3k": 3.8e6}}
CASES = {
    "given resistance": {},
    "pipes": PIPES,
    "heat capacity": PIPES | STORING,
    "tilted": {"field.tilts_deg": [15, 0, 10, 10, 0, 20], "field.azimuths_deg": [225, 0, 180, 0, 0, 45]},
    "close neighbour": {"neighbours": [neighbour(1.5)]},
}


def compare(case, folder):
    """The file's MB, and the largest differences at the outlet."""
    field = boreplan.write_fmu(case, 100, path := folder / "field.fmu")
    if problems := validate_fmu(str(path)):
        sys.exit("\n".join(problems))
    simulated, stepper = boreplan.simulate(case, 100), boreplan.stepper(case, 100)
    start, flows_kg_s = stepper.save(), np.full(8760, field.flow_kg_s)
    signals = np.rec.fromarrays(
        [3600.0 * np.arange(8760), simulated.inlet_c, flows_kg_s], names="time,inlet_c,flow_kg_s"
    )
    year_c = fmpy.simulate_fmu(path, input=signals, output_interval=3600)["outlet_c"][1:]
    stepped = stepper.steps(3600, inlet_c=simulated.inlet_c, flow_kg_s=flows_kg_s)

    stepper.restore(start)
    seconds, inlet_c, flows_kg_s = rough(10_000, field.flow_kg_s)
    instance = Instance(fmpy.extract(path, folder / "contents")).started()
    rough_c = instance.run(seconds, inlet_c, flows_kg_s)[:, 0]
    instance.freeInstance()
    pairs = [
        (year_c, simulated.outlet_c),
        (year_c, stepped.outlet_c),
        (rough_c, stepper.steps(seconds, inlet_c=inlet_c, flow_kg_s=flows_kg_s).outlet_c),
    ]
    return path.stat().st_size / 1e6, [np.abs(ours - theirs).max() for ours, theirs in pairs]


def main():
    print(f"{'':18}{'MB':>6}{'year, simulate':>16}{'year, stepper':>16}{'rough, stepper':>16}  (K)")
    held = True
    for name, changes in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            megabytes, worst_k = compare(small_case(changes | {"simulation.years": 1}), Path(folder))
        print(f"{name:18}{megabytes:6.2f}" + "".join(f"{each:16.1e}" for each in worst_k))
        held &= all(each < TARGET_K for each in worst_k)
    return 0 if held else 1


if __name__ == "__main__":
    sys.exit(main())
