"""What the form is made from: the case's schema, with a label and a unit for each key."""

from functools import cache
from typing import Any

from boreplan.case.us_units import us_keys
from boreplan.readers.cases.schema import case_schema
from boreplan.writers.report_inputs import key_label

# The empty page. It lacks what only the user knows: the plot and the load.
_START = {
    "site": {"setback_m": 3, "min_spacing_m": 6},
    "load": {"yearly": {}, "side": "building", "heating_cop": 4, "cooling_cop": 5, "hot_water_cop": 3},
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
    "Load": [
        "file",
        "yearly",
        "climate",
        "weather_file",
        "side",
        "heating_cop",
        "cooling_cop",
        "hot_water_cop",
    ],
    "YearlyLoad": ["heating_kwh", "peak_heating_kw", "cooling_kwh", "peak_cooling_kw", "hot_water_kwh"],
    "Ground": ["material", "conductivity_w_mk", "heat_capacity_j_m3k", "temperature_c"],
    "Borehole": ["pipe", "pipe_type", "grout", "diameter_m"],
    "Fluid": ["name", "concentration_percent", "flow_per_borehole_kg_s"],
    "Field": ["count", "placement", "min_length_m", "max_length_m", "price_per_m"],
    "Limits": ["min_c", "max_c", "applies_to"],
    "Simulation": ["years"],
}
# Where the key's own words are too short to stand alone.
_LABELS = {
    "Case.site": "Plot",
    "Case.load": "Load",
    "Load.yearly": "Yearly totals",
    "Load.column": "One signed column",
    "Load.side": "Whose load",
    "YearlyLoad.heating_full_load_hours": "Heating at full load",
    "YearlyLoad.cooling_full_load_hours": "Cooling at full load",
    "YearlyLoad.hot_water_full_load_hours": "Hot water at full load",
    "Ground.material": "Rock or soil",
    "Field.count": "Boreholes",
    "Fluid.name": "Mixture",
    "Limits.min_c": "Lowest fluid",
    "Limits.max_c": "Highest fluid",
}
_US_SYMBOLS = {
    "f": "°F",
    "f_ft": "°F/ft",
    "f_100ft": "°F/100 ft",
    "btu_hftf": "Btu/(h·ft·°F)",
    "hftf_btu": "h·ft·°F/Btu",
    "btu_hft2": "Btu/(h·ft²)",
    "btu_ft3f": "Btu/(ft³·°F)",
    "btu_lbf": "Btu/(lb·°F)",
    "lb_ft3": "lb/ft³",
    "lb_h": "lb/h",
    "cp": "cP",
    "lb_fth": "lb/(ft·h)",
    "ft_water": "ft of water",
    "btu_h": "Btu/h",
    "kbtu_h": "kBtu/h",
    "kbtu": "kBtu",
    "mmbtu": "MMBtu",
    "ton_hours": "ton-h",
    "eer": "EER",
}


@cache
def description() -> dict[str, Any]:
    schema = case_schema()
    for name, model in {"Case": schema, **schema["$defs"]}.items():
        model["first"] = _FIRST.get(name)
        for key, entry in list(model["properties"].items()):
            label, entry["unit"] = key_label(key)
            entry["label"] = _LABELS.get(f"{name}.{key}", label)
            if twins := _in_us_units(key, entry):
                model["properties"] |= twins
                entry |= {"spellings": [key, *twins], "us": _usual(key, twins)}
    schema["$defs"]["Field"]["properties"]["count"]["blank"] = "to be chosen"
    return {"schema": schema, "start": _START}


def _in_us_units(key: str, entry: dict[str, Any]) -> dict[str, Any]:
    """The same entry under each name that the readers take for it."""
    twins = {}
    for name, unit in us_keys(key).items():
        endings = (each for each in _US_SYMBOLS if f"_{name}".endswith(f"_{each}"))
        symbol = _US_SYMBOLS.get(max(endings, key=len, default=""), name.rpartition("_")[2])
        label = entry["label"]
        if "price_per_" in key:
            label, symbol = f"{label.partition(' per ')[0]} per {symbol}", ""
        elif key.endswith("cop"):
            label = label.replace("COP", "EER")
        twins[name] = entry | {
            "si": key,
            "label": label,
            "unit": symbol,
            "size": unit.size,
            "zero": unit.zero,
        }
    return twins


def _usual(key: str, twins: dict[str, Any]) -> str:
    """The name that a page in US units starts with. Electricity and COPs stay as they are."""
    if key.endswith(("cop", "per_kwh")):
        return key
    endings: tuple[str, ...] = ("_in",) if "diameter" in key or key.startswith("pipe_") else ()
    endings += ("_gpm", "_kbtu_h", "_f_100ft")
    return next((name for name in twins if name.endswith(endings)), next(iter(twins)))
