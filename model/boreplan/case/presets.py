"""Rocks, soils, grouts and pipes by name. docs/presets.md lists them with their sources."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from math import isclose
from typing import Annotated, Any

from pydantic import AfterValidator, WithJsonSchema

from boreplan.case.frozen import Frozen
from boreplan.errors import InputError

_SIA = "SIA 384/6:2021, table 11"
_PYGLD = "PyGLD's materials"


@dataclass(frozen=True)
class Preset:
    values: Mapping[str, float]  # by key, without the prefix of its part, such as `grout_`
    source: str
    range_w_mk: tuple[float, float] | None = None


def _solid(w_mk: float, mj_m3k: float | None, source: str, span: tuple[float, float] | None = None) -> Preset:
    capacity = {"heat_capacity_j_m3k": float(round(1e6 * mj_m3k))} if mj_m3k else {}
    return Preset({"conductivity_w_mk": w_mk} | capacity, source, span)


def _pipe(outer_mm: float, wall_mm: float, source: str) -> Preset:
    outer_m, inner_m = round(outer_mm / 1e3, 6), round((outer_mm - 2 * wall_mm) / 1e3, 6)
    return Preset(
        {"outer_diameter_m": outer_m, "inner_diameter_m": inner_m, "conductivity_w_mk": 0.4}, source
    )


MATERIALS = {
    "clay_dry": _solid(0.6, 1.5, _SIA, (0.4, 1.0)),
    "clay_saturated": _solid(1.4, 2.3, _SIA, (0.9, 2.3)),
    "sand_dry": _solid(0.5, 1.4, _SIA, (0.3, 0.8)),
    "sand_saturated": _solid(2.3, 2.4, _SIA, (1.5, 4.0)),
    "gravel_dry": _solid(0.4, 1.4, _SIA, (0.4, 0.5)),
    "gravel_saturated": _solid(1.7, 2.3, _SIA, (1.6, 2.0)),
    "moraine": _solid(1.8, 2.0, _SIA, (1.7, 2.4)),
    "peat": _solid(0.4, 1.6, _SIA, (0.2, 0.7)),
    "claystone": _solid(1.9, 2.2, _SIA, (1.1, 3.5)),
    "sandstone": _solid(2.3, 2.1, f"{_SIA}; range from MatMake's rock table", (1.0, 4.6)),
    "conglomerate": _solid(2.6, 2.1, _SIA, (1.3, 5.1)),
    "marl": _solid(2.1, 2.2, _SIA, (1.5, 3.5)),
    "limestone": _solid(2.8, 2.2, _SIA, (2.5, 4.0)),
    "dolomite": _solid(3.2, 2.5, f"{_PYGLD}; range from Ground Loop Design's rock table", (1.6, 6.2)),
    "shale": _solid(2.1, 2.3, f"{_PYGLD}; range from Ground Loop Design's rock table", (1.0, 4.0)),
    "gypsum": _solid(1.6, 2.0, _SIA, (1.3, 2.8)),
    "granite": _solid(2.8, 2.4, _SIA, (2.1, 4.1)),
    "diorite": _solid(2.3, 2.7, _SIA, (2.0, 2.9)),
    "gabbro": _solid(2.0, 2.6, _SIA, (1.7, 2.5)),
    "basalt": _solid(1.7, 2.4, f"{_PYGLD}; range from MatMake's rock table", (0.9, 2.6)),
    "slate": _solid(1.9, 2.3, _SIA, (1.5, 2.6)),
    "marble": _solid(1.9, 2.0, _SIA, (1.3, 3.1)),
    "quartzite": _solid(5.3, 2.1, _SIA, (5.0, 6.0)),
    "mica_schist": _solid(2.0, 2.3, _SIA, (1.5, 3.1)),
    "gneiss": _solid(2.6, 2.0, _SIA, (1.9, 4.0)),
    "amphibolite": _solid(2.6, 2.1, _SIA, (2.1, 3.6)),
}

GROUTS = {
    "bentonite": _solid(0.7, 3.9, _PYGLD),
    "bentonite_cement": _solid(0.8, 3.0, _SIA),
    "bentonite_sand": _solid(1.5, 3.4, _PYGLD),
    "thermally_enhanced": _solid(1.73, None, "Black Hills' Thermal Grout Select, at its leanest mix"),
}

_WALLS_MM = {  # by SDR and outer diameter
    "9": {25: 3.0, 32: 3.6, 40: 4.5, 50: 5.6, 63: 7.1},
    "11": {25: 2.3, 32: 3.0, 40: 3.7, 50: 4.6, 63: 5.8, 75: 6.8, 90: 8.2, 110: 10.0},
    "13.6": {25: 2.0, 32: 2.4, 40: 3.0, 50: 3.7, 63: 4.7},
    "17": {32: 2.0, 40: 2.4, 50: 3.0, 63: 3.8, 75: 4.5, 90: 5.4, 110: 6.6},
}
_IPS_MM = {"3/4": 26.67, "1": 33.401, "1-1/4": 42.164, "1-1/2": 48.26, "2": 60.325}
PIPES = {
    f"PE {outer} SDR {sdr}": _pipe(outer, wall, "ISO 4427-2, least wall")
    for sdr, walls in _WALLS_MM.items()
    for outer, wall in walls.items()
} | {
    f"PE {size} in SDR {sdr:g}": _pipe(outer, outer / sdr, "iron pipe size, with a wall of diameter / SDR")
    for sdr in (9, 11, 13.5)
    for size, outer in _IPS_MM.items()
}

_TABLES = {"material": MATERIALS, "grout": GROUTS, "pipe": PIPES, "centre_pipe": PIPES}


def _folded(name: str) -> str:
    return "".join(name.lower().replace("_", " ").split())


def _one_of(names: Iterable[str], kind: str) -> AfterValidator:
    known = {_folded(name): name for name in names}

    def spelled(name: str) -> str:
        if (folded := _folded(name[:100])) in known:
            return known[folded]
        near = [each for each in known if folded and folded in each] or get_close_matches(folded, known, 3)
        hint = f"did you mean {' or '.join(repr(known[each]) for each in near[:4])}?"
        hint = hint if near else f"there are {', '.join(known.values())}"
        raise ValueError(f"{name!r:.40} is not a known {kind}; {hint}")

    return AfterValidator(spelled)


def _choices(names: Iterable[str]) -> WithJsonSchema:
    return WithJsonSchema({"type": "string", "enum": list(names)})


Material = Annotated[str, _one_of(MATERIALS, "rock or soil"), _choices(MATERIALS)]
Grout = Annotated[str, _one_of(GROUTS, "grout"), _choices(GROUTS)]
Pipe = Annotated[str, _one_of(PIPES, "pipe"), _choices(PIPES)]


def presets_of(section: Frozen) -> dict[str, tuple[Preset, dict[str, float]]]:
    """By the key that names it, each preset of a section and its values under the section's keys."""
    found = {}
    for key, table in _TABLES.items():
        if key in type(section).model_fields and (name := getattr(section, key)):
            prefix = "" if key == "material" else f"{key}_"
            found[key] = table[name], {prefix + each: value for each, value in table[name].values.items()}
    return found


def expand(section: Frozen) -> None:
    """Fills in what a section leaves to its presets, while it is being validated."""
    for key, (_, values) in presets_of(section).items():
        name = getattr(section, key)
        own = [each for each, value in values.items() if not _agree(getattr(section, each), value)]
        for each in own:
            if "diameter" in each:
                raise InputError(
                    each, f"contradicts {key} = {name!r}, which has {values[each]:g} m; leave one out"
                )
        if len(own) == len(values):
            raise InputError(key, f"{name!r} has no effect beside {' and '.join(own)}; leave out either")
        vars(section).update(
            {each: value for each, value in values.items() if getattr(section, each) is None}
        )


def _agree(given: float | None, value: float) -> bool:
    return given is None or isclose(given, value, rel_tol=1e-9)


def left_to_presets(section: Frozen, changes: Mapping[str, Any]) -> list[str]:
    """The keys whose values came from a preset that is being exchanged for another."""
    return [
        each
        for key, (_, values) in presets_of(section).items()
        if changes.get(key) is not None
        for each, value in values.items()
        if getattr(section, each) == value
    ]
