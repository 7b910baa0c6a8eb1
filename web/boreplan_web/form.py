"""What the form is made from: the case's schema, with a label and a unit for each key."""

from functools import cache
from typing import Any

from boreplan import __version__
from boreplan.readers.cases.schema import case_schema
from boreplan.writers.report_inputs import key_label

# The empty page. It lacks what only the user knows: the plot and the load.
_START = {
    "site": {"setback_m": 3, "min_spacing_m": 6},
    "load": {"side": "building", "heating_cop": 4, "cooling_cop": 5},
    "ground": {"material": "sandstone", "temperature_c": 10, "heat_flux_w_m2": 0.06},
    "borehole": {
        "diameter_m": 0.15,
        "pipe": "PE 40 SDR 11",
        "pipe_spacing_m": 0.075,
        "grout": "bentonite_sand",
    },
    "fluid": {"name": "ethylene_glycol", "concentration_percent": 25, "flow_per_borehole_kg_s": 0.45},
    "field": {"min_length_m": 40, "max_length_m": 150, "buried_depth_m": 1},
    "limits": {"min_c": 0, "max_c": 30},
    "simulation": {"years": 25, "boundary_condition": "uniform_wall_temperature"},
}
# The keys that stand open, in this order. Every other key of the schema is under "More".
_FIRST = {
    "Site": ["setback_m", "min_spacing_m"],
    "Load": ["side", "heating_cop", "cooling_cop"],
    "Ground": ["material", "conductivity_w_mk", "heat_capacity_j_m3k", "temperature_c"],
    "Borehole": ["pipe", "pipe_type", "grout", "diameter_m"],
    "Fluid": ["name", "concentration_percent", "flow_per_borehole_kg_s"],
    "Field": ["count", "placement", "min_length_m", "max_length_m", "price_per_m"],
    "Limits": ["min_c", "max_c", "applies_to"],
    "Simulation": ["years"],
}


@cache
def description() -> dict[str, Any]:
    schema = case_schema()
    for name, model in {"Case": schema, **schema["$defs"]}.items():
        model["first"] = _FIRST.get(name)
        for key, entry in model.get("properties", {}).items():
            entry["label"], entry["unit"] = key_label(key)
    return {"schema": schema, "start": _START, "version": __version__}
