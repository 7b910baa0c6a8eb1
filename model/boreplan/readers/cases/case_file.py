"""Case files in TOML or JSON, and saved designs."""

import tomllib
from pathlib import Path
from typing import TYPE_CHECKING, Any

from boreplan.case import Case, Site
from boreplan.case.frozen import Frozen, unknown_key
from boreplan.errors import InputError
from boreplan.readers.cases.ghedesigner import ghedesigner_case, is_ghedesigner
from boreplan.readers.loads.load import load_section
from boreplan.readers.sites.account import within_limit
from boreplan.readers.sites.site import site_section
from boreplan.readers.text import (
    FilePath,
    parse_json,
    read_text,
    syntax_errors,
    within,
)
from boreplan.result import Design

if TYPE_CHECKING:
    from boreplan.readers.sites.positions import Positions


def load_case(path: FilePath) -> Case:
    """Read a case from TOML, JSON or GHEDesigner's JSON, with the files that it names."""
    path = Path(path)
    values = read_document(path)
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
    stated, tables = None, []
    if values.get("site") is not None:
        with within("site"):
            values["site"], stated = site_section(values["site"], path.parent)
    neighbours = values["neighbours"] if isinstance(values.get("neighbours"), list) else []
    sections = {f"neighbours[{index}]": neighbour for index, neighbour in enumerate(neighbours)}
    for name, section in (
        {"": values, "field": values.get("field"), "regeneration": values.get("regeneration")} | sections
    ).items():
        if isinstance(section, dict):
            with within(name):
                tables += _read_files(section, name, path.parent, values.get("site"), stated)
    case = Case(**values)
    return _with_tables(case, tables, "buried_depth_m" in values["field"]) if tables else case


def load_design(path: FilePath) -> Design:
    """Read a design that was saved as JSON."""
    path = Path(path)
    values = read_document(path)
    _check_version(values, Design)
    if "status" not in values:
        kind = "a simulation's result" if "length_m" in values else "a case" if "ground" in values else None
        raise InputError(str(path), f"is {kind}, not a design" if kind else "is not a saved design")
    return Design(**values)


def read_document(path: Path) -> dict[str, Any]:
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


def _read_files(
    section: dict[str, Any], name: str, folder: Path, site: Site | None, stated: str | None
) -> list[tuple[str, str, "Positions"]]:
    """Puts values in place of the files that a section names. `stated` is the unit in the site's file.

    Gives each table of positions, after the names of its section and its key.
    """
    is_unset = name == "regeneration" and section.get("load") is None  # as a dumped case has it
    if name != "field" and "load" in section and not is_unset:
        with within("load"):
            section["load"] = load_section(section["load"], folder)
    tables = []
    for key in ("positions", "fixed_positions"):
        if isinstance(given := section.get(key), str | dict):
            from boreplan.readers.sites.plot import Plot
            from boreplan.readers.sites.positions import read_positions

            with within(key):
                keys = {"file": given} if isinstance(given, str) else given
                found = read_positions(keys, folder, Plot(site, stated) if site else None, name == "field")
                section[key] = found.xy
            tables.append((name, key, found))
    return tables


def _with_tables(case: Case, tables: list[tuple[str, str, "Positions"]], has_depth: bool) -> Case:
    """With their other columns, which can only be read beside the case's own values, and their account."""
    from boreplan.readers.sites.positions import neighbour_parts, with_boreholes

    account = [*case.account]
    for name, key, found in tables:
        if name == "field":
            case, entries = with_boreholes(case, key, found, has_depth)
        else:
            entries = found.account(neighbour_parts(found.table, found.points))
        account += entries
    return case.replace({"account": within_limit(account)})
