"""Case files in TOML or JSON, and saved designs."""

import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from boreplan.case import Case, Load, Site
from boreplan.case.frozen import Frozen, unknown_keys
from boreplan.errors import InputError, together
from boreplan.readers.cases.ghedesigner import ghedesigner_case, is_ghedesigner
from boreplan.readers.cases.us_keys import UsKeys
from boreplan.readers.loads.load import load_section
from boreplan.readers.sites.account import within_limit
from boreplan.readers.sites.site import site_section
from boreplan.readers.text import (
    FilePath,
    parse_json,
    read_text,
    syntax_errors,
)
from boreplan.result import Design

if TYPE_CHECKING:
    from boreplan.readers.sites.positions import Positions


def load_case(path: FilePath) -> Case:
    """Read a case from TOML, JSON or GHEDesigner's JSON, with the files that it names."""
    return parse_case(read_text(Path(path)), Path(path))


def parse_case(text: str, path: Path) -> Case:
    """As if the text were that of a file at `path`."""
    values = _parsed(text, path)
    if is_ghedesigner(values):
        return ghedesigner_case(values, path)
    _check_version(values, Case)
    if "length_m" in values and "positions" in values:
        raise InputError(str(path), "is a saved result, not a case")
    if "features" in values:
        raise InputError(str(path), "is GeoJSON, not a case; name it in a case's site.file")
    values.pop("$schema", None)  # for editors
    us_keys = UsKeys(path.name)
    us_keys.convert(values)
    try:
        return _case(values, path.parent, us_keys)
    except InputError as error:
        from boreplan.readers.cases.lines import with_lines

        raise with_lines(us_keys.reworded(error), text) from None


def _case(values: dict[str, Any], folder: Path, us_keys: UsKeys) -> Case:
    faults = _Faults([*unknown_keys(values, Case.model_fields), *us_keys.faults])
    stated, tables = None, []
    if values.get("site") is not None:
        with faults.reading(values, "", "site", Site):
            values["site"], stated = site_section(values["site"], folder)
    neighbours = values["neighbours"] if isinstance(values.get("neighbours"), list) else []
    sections = {f"neighbours[{index}].": neighbour for index, neighbour in enumerate(neighbours)}
    for name, section in (
        {"": values, "field.": values.get("field"), "regeneration.": values.get("regeneration")} | sections
    ).items():
        if isinstance(section, dict):
            tables += _read_files(section, name, folder, values.get("site"), stated, faults)
    try:
        case = Case(**values)
    except InputError as error:
        faults.found += [each for each in error.errors if each.field not in faults.unread]
    if faults.found:
        raise together(faults.found)
    if tables:
        case = _with_tables(case, tables, "buried_depth_m" in values["field"])
    if account := [*us_keys.account, *us_keys.files_in_metres(case, stated)]:
        case = case.replace({"account": within_limit([*account, *case.account])})
    return case


@dataclass
class _Faults:
    """Those found so far. A part that could not be read gets a value that no rule of the case can use."""

    found: list[InputError]
    unread: set[str] = field(default_factory=set)

    @contextmanager
    def reading(
        self, section: dict[str, Any], name: str, key: str, model: type[Frozen] | None = None
    ) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            named = {each.field for each in error.errors}
            others = [each for each in _of_plain_keys(model, section[key]) if each.field not in named]
            self.found.append(together([error, *others]).under(name + key))
            self.skip(section, name, key)

    def skip(self, section: dict[str, Any], name: str, key: str) -> None:
        section[key] = False
        self.unread.add(name + key)


def _of_plain_keys(model: type[Frozen] | None, values: Any) -> list[InputError]:
    """The faults in a section's single numbers and words, which need none of its files."""
    if model is None or not isinstance(values, dict):
        return []
    plain = {
        name: value
        for name, value in values.items()
        if name in model.model_fields and isinstance(value, str | int | float) and "exclusions" not in name
    }
    try:
        model(**plain)
    except InputError as error:
        return [each for each in error.errors if each.field in plain]
    return []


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
    return _parsed(read_text(path), path)


def _parsed(text: str, path: Path) -> dict[str, Any]:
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
    section: dict[str, Any], name: str, folder: Path, site: Any, stated: str | None, faults: _Faults
) -> list[tuple[str, str, "Positions"]]:
    """Puts values in place of the files that a section names. `stated` is the unit in the site's file.

    Gives each table of positions, after the names of its section and its key.
    """
    is_unset = name == "regeneration." and section.get("load") is None  # as a dumped case has it
    if name != "field." and "load" in section and not is_unset:
        with faults.reading(section, name, "load", Load):
            section["load"] = load_section(section["load"], folder)
    tables = []
    for key in ("positions", "fixed_positions"):
        if isinstance(given := section.get(key), str | dict):
            from boreplan.readers.sites.plot import Plot
            from boreplan.readers.sites.positions import read_positions

            if "site" in faults.unread:  # the table's unit and place depend on it
                faults.skip(section, name, key)
                continue
            with faults.reading(section, name, key):
                keys = {"file": given} if isinstance(given, str) else given
                found = read_positions(keys, folder, Plot(site, stated) if site else None, name == "field.")
                section[key] = found.xy
                tables.append((name.rstrip("."), key, found))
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
