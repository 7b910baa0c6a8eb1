"""Case files in TOML or JSON, and saved designs."""

import tomllib
from pathlib import Path
from typing import Any

from boreplan.case import Case, Site
from boreplan.errors import InputError
from boreplan.frozen import Frozen, unknown_key
from boreplan.readers.cases.ghedesigner import ghedesigner_case, is_ghedesigner
from boreplan.readers.keys import TableKeys
from boreplan.readers.loads.load import load_section
from boreplan.readers.sites.drawings import converted, point_table
from boreplan.readers.sites.points import table_points
from boreplan.readers.sites.site import site_section
from boreplan.readers.text import (
    FilePath,
    beside,
    parse_json,
    read_bytes,
    read_text,
    syntax_errors,
    under_key,
    within,
)
from boreplan.result import Design


def load_case(path: FilePath) -> Case:
    """Read a case from TOML, JSON or GHEDesigner's JSON, with the files that it names."""
    path = Path(path)
    values = _document(path)
    if is_ghedesigner(values):
        return ghedesigner_case(values, path)
    _check_version(values, Case)
    if "length_m" in values and "positions" in values:
        raise InputError(str(path), "is a saved result, not a case")
    if "features" in values:
        raise InputError(str(path), "is GeoJSON, not a case; name it in a case's site.file")
    values.pop("$schema", None)  # for editors
    for name in values:
        if name not in Case.model_fields:
            raise InputError(name, unknown_key(name, Case.model_fields))
    if values.get("site") is not None:
        with within("site"):
            values["site"] = site_section(values["site"], path.parent)
    neighbours = values["neighbours"] if isinstance(values.get("neighbours"), list) else []
    sections = {f"neighbours[{index}]": neighbour for index, neighbour in enumerate(neighbours)}
    for name, section in ({"": values, "field": values.get("field")} | sections).items():
        if isinstance(section, dict):
            with within(name):
                _read_files(section, name, path.parent, values.get("site"))
    return Case(**values)


def load_design(path: FilePath) -> Design:
    """Read a design that was saved as JSON."""
    path = Path(path)
    values = _document(path)
    _check_version(values, Design)
    if "status" not in values:
        kind = "a simulation's result" if "length_m" in values else "a case" if "ground" in values else None
        raise InputError(str(path), f"is {kind}, not a design" if kind else "is not a saved design")
    return Design(**values)


def _document(path: Path) -> dict[str, Any]:
    text = read_text(path)
    if path.suffix.lower() == ".json" or text.lstrip().startswith("{"):
        values = parse_json(text, path)
    else:
        with syntax_errors(text, path, "TOML"):
            values = tomllib.loads(text)
    if not isinstance(values, dict):
        raise InputError(str(path), "should hold a table of keys")
    return values


def _check_version(values: dict[str, Any], model: type[Frozen]) -> None:
    """Before anything else, since a newer format has keys that would only be called unknown."""
    known, version = model.model_fields["format_version"].default, values.get("format_version")
    if isinstance(version, int) and version > known:
        raise InputError(
            "format_version",
            f"is {version}, but this boreplan reads up to {known}; upgrade boreplan to read the file",
        )


def _read_files(section: dict[str, Any], name: str, folder: Path, site: Site | None) -> None:
    if name != "field" and "load" in section:
        with within("load"):
            section["load"] = load_section(section["load"], folder)
    for key in ("positions", "fixed_positions"):
        if isinstance(given := section.get(key), str | dict):
            with within(key):
                section[key] = _positions({"file": given} if isinstance(given, str) else given, folder, site)


def _positions(given: dict[str, Any], folder: Path, site: Site | None) -> list[list[float]]:
    keys = TableKeys(**given)
    if keys.file is None:
        raise InputError("file", "is required")
    path = beside(folder, keys.file)
    with under_key("", path):
        points = table_points(point_table(path, read_bytes(path), keys))
        return converted(str(path), points.xy, points.crs, points.unit, site).tolist()
