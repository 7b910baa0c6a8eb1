"""A real EnergyPlus run whose plant loop holds a stepper. As a script: FOLDER DAYS, and it prints JSON."""

import json
import re
import runpy
import sys
from datetime import date, timedelta
from pathlib import Path

import numpy as np

import boreplan
from samples import small_case
from writers.plant_loop import LOOP, brine

EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples/energyplus_field.py"))


def compare(folder, days):
    """EnergyPlus is given only the load, and finds the inlet temperature from the outlet that we return."""
    import pyenergyplus
    from pyenergyplus.api import EnergyPlusAPI

    case, name, last = (
        small_case({"simulation.years": 1}),
        EXAMPLE["NAME"],
        date(2013, 1, 1) + timedelta(days - 1),
    )
    flow_m3_s = 2.1 / 998.2
    loop = LOOP.format(name=name, flow=flow_m3_s, volume=flow_m3_s * 60, steps=4, last_year=2013)
    loop = loop.replace("GroundHeatExchanger:System", "PlantComponent:UserDefined").split("Output:")[0]
    loop = loop.replace("12, 31", f"{last.month}, {last.day}").replace("load.csv", str(folder / "load.csv"))
    outputs = "Output:Variable, Demand In, System Node Temperature, Timestep;"
    (folder / "in.idf").write_text(EXAMPLE["OBJECT"] + loop + brine(case.fluid) + outputs)
    np.savetxt(folder / "load.csv", case.load.extraction_w)
    weather = min(Path(pyenergyplus.__file__).parent.rglob("*.epw"))

    api = EnergyPlusAPI()
    state = api.state_manager.new_state()
    api.runtime.set_console_output_status(state, False)
    with boreplan.stepper(case, 100) as field:
        steps = EXAMPLE["couple"](api, state, field)
        status = api.runtime.run_energyplus(
            state, ["-d", str(folder), "-w", str(weather), str(folder / "in.idf")]
        )
    errors = (folder / "eplusout.err").read_text()
    assert status == 0 and "** Severe" not in errors, errors

    names, records = (folder / "eplusout.eso").read_text().split("End of Data Dictionary")
    number = re.search(r"^(\d+),.*System Node Temperature", names, re.MULTILINE)[1]
    theirs_c = np.array(re.findall(rf"^{number},(\S+)", records, re.MULTILINE), float)[3::4]
    simulated, hours = boreplan.simulate(case, 100), slice(24 * days)
    seconds = np.diff([step.time_s for step in steps], prepend=0)
    return {
        "days": field.time_s / 86400,
        "worst_k": np.abs(theirs_c - simulated.outlet_c[hours]).max(),
        "range_k": np.ptp(theirs_c),
        "heat": seconds @ [step.extraction_w for step in steps] / 3600 / simulated.extraction_w[hours].sum(),
    }


if __name__ == "__main__":
    print(json.dumps(compare(Path(sys.argv[1]), int(sys.argv[2]))))
