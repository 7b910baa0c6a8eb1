"""GHEDesigner's input files, in the flat form of version 1 and the form of version 2."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from boreplan.case import MAX_YEARS, Case, Fluid, Load
from boreplan.case.account import Entry
from boreplan.case.site import MAX_BOREHOLES
from boreplan.errors import InputError
from boreplan.readers.loads.load import load_section
from boreplan.readers.sites.account import within_limit
from boreplan.readers.text import quoted, within

_FLUIDS = {
    "WATER": "water",
    "ETHYLENEGLYCOL": "ethylene_glycol",
    "PROPYLENEGLYCOL": "propylene_glycol",
    "ETHYLALCOHOL": "ethanol",
    "METHYLALCOHOL": "methanol",
}
_PIPES = {
    "SINGLEUTUBE": "single_u",
    "DOUBLEUTUBEPARALLEL": "double_u_parallel",
    "DOUBLEUTUBESERIES": "double_u_series",
    "COAXIAL": "coaxial",
}
_FLOWS = {"BOREHOLE": "flow_per_borehole_kg_s", "SYSTEM": "total_flow_kg_s"}
_COAXIAL = {
    "pipe_outer_diameter_m": "outer_pipe_d_out",
    "pipe_inner_diameter_m": "outer_pipe_d_in",
    "pipe_conductivity_w_mk": "conductivity_outer",
    "centre_pipe_outer_diameter_m": "inner_pipe_d_out",
    "centre_pipe_inner_diameter_m": "inner_pipe_d_in",
    "centre_pipe_conductivity_w_mk": "conductivity_inner",
}
# Keys that cannot change the answer. Any other that is not used gets a warning.
_IDLE = {
    r"(.*\.)?(version|\$schema|topology|name|description|notes?|comments?|author)": "describes the file",
    r"geometric_constraints\.(method|b_max(_[xy])?|max_spacing|spacing_step|(min|max)_rotation|rotate_step"
    r"|perimeter_spacing_ratio)": "steers GHEDesigner's search, which boreplan's optimiser replaces",
    r".*\.(sizing_run|hourly_run|timestep|continue_if_design_unmet)": "steers GHEDesigner's run",
}


class _Section:
    """An object of the file that remembers which keys were taken from it."""

    def __init__(self, name: str, values: Any) -> None:
        if not isinstance(values, dict):
            raise InputError(name, f"should be an object, got {values!r:.40}")
        self.name, self.values = name, values
        self.taken: dict[str, _Section | None] = {}

    def __contains__(self, key: str) -> bool:
        return self.values.get(key) is not None

    def path(self, key: str) -> str:
        return f"{self.name}.{key}".lstrip(".")

    def get(self, key: str) -> Any:
        if key not in self:
            raise InputError(self.path(key), "is required in a GHEDesigner file")
        self.taken.setdefault(key, None)
        return self.values[key]

    def section(self, key: str) -> "_Section":
        self.taken[key] = section = self.taken.get(key) or _Section(self.path(key), self.get(key))
        return section

    def only(self, key: str) -> "_Section":
        """The one member of a map of named objects."""
        members = self.section(key)
        if len(members.values) != 1:
            raise InputError(
                key, f"has {len(members.values)} members; boreplan designs one field for one load"
            )
        return members.section(next(iter(members.values)))

    def number(self, key: str) -> float:
        if type(value := self.get(key)) not in (int, float) or not abs(value) < 1e15:
            raise InputError(self.path(key), f"expected a number, got {value!r:.40}")
        return value

    def choice(self, key: str, choices: dict[str, str]) -> str:
        if (value := str(self.get(key)).strip().upper()) not in choices:
            raise InputError(
                self.path(key), f"should be one of {', '.join(choices)}; got {self.get(key)!r:.40}"
            )
        return choices[value]

    def leaves(self) -> Iterator[tuple[str, Any, bool]]:
        """Every key's whole name and value, and whether it was taken."""
        for key, value in self.values.items():
            if section := self.taken.get(key):
                yield from section.leaves()
            else:
                yield quoted(self.path(key))[1:-1], value, key in self.taken


def is_ghedesigner(values: dict[str, Any]) -> bool:
    return "ground_heat_exchanger" in values or {"soil", "pipe", "grout"} <= values.keys()


def ghedesigner_case(values: dict[str, Any], path: Path) -> Case:
    root = _Section("", values)
    is_flat = "ground_heat_exchanger" not in root
    field = root if is_flat else root.only("ground_heat_exchanger")
    design, soil = field.section("design"), field.section("soil")
    control = root.section("simulation" if is_flat else "simulation_control")
    months = control.number("num_months" if is_flat else "sizing_months")
    if not 0 < months <= 12 * MAX_YEARS:
        raise InputError(control.name, f"has {months} months; expected 1 to {12 * MAX_YEARS}")
    site, boreholes = _given_field(field) if "pre_designed" in field else _search(field)
    # Releases keep the limits in different objects.
    homes = [design, control, *([field.section("geometric_constraints")] if site else [])]

    def limit(key: str) -> float:
        return next((home for home in homes if key in home), design).number(key)

    if site and any("max_boreholes" in home for home in homes):
        boreholes["max_count"] = limit("max_boreholes")
    boreholes |= {"min_length_m": limit("min_height"), "max_length_m": limit("max_height")}
    sections: dict[str, Any] = {
        "site": site,
        "field": boreholes | {"buried_depth_m": field.section("borehole").number("buried_depth")},
        "ground": {
            "conductivity_w_mk": soil.number("conductivity"),
            "heat_capacity_j_m3k": soil.number("rho_cp"),
            "temperature_c": soil.number("undisturbed_temp"),
        },
        "borehole": _borehole(field),
        "fluid": _fluid(root.section("fluid"), design if is_flat else field),
        "limits": {"min_c": limit("min_eft"), "max_c": limit("max_eft")},
        "simulation": {"years": math.ceil(months / 12), "boundary_condition": "uniform_wall_temperature"},
    }
    load = _load(root, field, path.parent)
    notes = [f"Read the case from GHEDesigner's {quoted(path.name)}."]
    if months % 12:
        notes.append(f"Its {months:g} months were rounded up to whole years.")
    account = [_entry(path.name, key.removeprefix(f"{field.name}."), *rest) for key, *rest in root.leaves()]
    if unused := [entry.item for entry in account if not entry.used and entry.item != "version"]:
        notes.append(f"Not used from GHEDesigner's file: {', '.join(unused)}.")
    try:
        load = load.replace({"notes": [*notes, *load.notes]})
        return Case(**sections, load=load, account=tuple(within_limit(account)))
    except InputError as error:
        raise InputError(error.field, f"{error.reason} (as converted from GHEDesigner's {path})") from None


def _entry(file: str, key: str, value: Any, used: bool) -> Entry:
    if used:
        return Entry(file=file, item=key, used=True, reason="converted")
    is_default = value in (None, [], {}) or (key.endswith("start_month") and str(value).upper() == "JANUARY")
    idle = (reason for pattern, reason in _IDLE.items() if re.fullmatch(pattern, key))
    if reason := "says nothing" if is_default else next(idle, None):
        return Entry(file=file, item=key, used=False, reason=reason)
    reason = "the length is sized again" if key == "pre_designed.H" else "boreplan takes nothing from it here"
    warning = (
        f"{key} of {quoted(file)} is not used, and may change the answer: {reason}. "
        "Remove it, or write the case in boreplan's own keys."
    )
    return Entry(file=file, item=key, used=False, reason=reason, warning=warning)


def _search(field: _Section) -> tuple[dict[str, Any], dict[str, Any]]:
    """The land and the least spacing stay; our optimiser takes the place of the search method."""
    land = field.section("geometric_constraints")
    spacing = land.number(next((key for key in ("min_spacing", "b") if key in land), "b_min"))
    if "property_boundary" in land:
        site = {"boundary": land.get("property_boundary")}
    else:
        x, y = land.number("length"), land.number("length" if "b" in land else "width")
        site = {"boundary": [(0, 0), (x, 0), (x, y), (0, y)]}
    site["exclusions"] = land.get("no_go_boundaries") if "no_go_boundaries" in land else []
    return site | {"min_spacing_m": spacing}, {"placement": "optimized"}


def _given_field(field: _Section) -> tuple[None, dict[str, Any]]:
    layout = field.section("pre_designed")
    if layout.choice("arrangement", {"MANUAL": "manual", "RECTANGLE": "rectangle"}) == "manual":
        x, y = layout.get("x"), layout.get("y")
        if not (isinstance(x, list) and isinstance(y, list) and len(x) == len(y)):
            raise InputError(layout.path("x"), "should be a list as long as y")
        return None, {"positions": list(zip(x, y, strict=True))}
    columns, rows = (int(layout.number(f"boreholes_in_{axis}_dimension")) for axis in "xy")
    if not (columns > 0 and 0 < columns * rows <= MAX_BOREHOLES):
        raise InputError(layout.name, f"should have 1 to {MAX_BOREHOLES:,} boreholes")
    dx, dy = (layout.number(f"spacing_in_{axis}_dimension") for axis in "xy")
    return None, {"positions": [(dx * i, dy * j) for i in range(columns) for j in range(rows)]}


def _borehole(field: _Section) -> dict[str, Any]:
    pipe, grout = field.section("pipe"), field.section("grout")
    if "num_pipes" in pipe and pipe.number("num_pipes") != 1:
        raise InputError(pipe.path("num_pipes"), "must be 1; for two, use a DOUBLEUTUBE arrangement")
    borehole = {
        "diameter_m": field.section("borehole").number("diameter"),
        "pipe_type": pipe.choice("arrangement", _PIPES),
        "pipe_roughness_m": pipe.number("roughness"),
        "pipe_heat_capacity_j_m3k": pipe.number("rho_cp"),
        "grout_conductivity_w_mk": grout.number("conductivity"),
        "grout_heat_capacity_j_m3k": grout.number("rho_cp"),
    }
    if borehole["pipe_type"] == "coaxial":
        return borehole | {ours: pipe.number(theirs) for ours, theirs in _COAXIAL.items()}
    return borehole | {
        "pipe_outer_diameter_m": pipe.number("outer_diameter"),
        "pipe_inner_diameter_m": pipe.number("inner_diameter"),
        "pipe_conductivity_w_mk": pipe.number("conductivity"),
        "pipe_spacing_m": pipe.number("shank_spacing")
        + pipe.number("outer_diameter"),  # theirs is wall to wall
    }


def _fluid(fluid: _Section, flow: _Section) -> Fluid:
    from boreplan.thermal.coolant import coolant

    values: dict[str, Any] = {
        "name": fluid.choice("fluid_name", _FLUIDS),
        "concentration_percent": fluid.number("concentration_percent"),
        "temperature_c": fluid.number("temperature") if "temperature" in fluid else 20,
    }
    key, litres = flow.choice("flow_type", _FLOWS), flow.number("flow_rate")
    with within("fluid"):
        by_volume = Fluid(**values | {key: litres})
        return by_volume.replace({key: litres * coolant(by_volume, 20).density_kg_m3 / 1000})


def _load(root: _Section, field: _Section, folder: Path) -> Load:
    keys: dict[str, Any] = {"unit": "W", "positive": "extraction", "side": "ground"}
    if "loads" not in field and "building" in root:
        source = root.only("building")
        cop = source.number("cop")
        keys |= {"file": source.get("loads"), "side": "building", "heating_cop": cop, "cooling_cop": cop}
    elif isinstance(field.get("loads"), list):
        source, keys["values"] = field, field.get("loads")
    elif "file_path" in (source := field.section("loads")):
        keys |= {
            "file": source.get("file_path"),
            "column": source.get("column_number" if "column_number" in source else "column"),
        }
    else:
        keys["values"] = source.get("ground_loads" if "ground_loads" in source else "load_values")
    with within(source.name):
        return load_section(keys, folder)
