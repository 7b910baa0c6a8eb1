"""The ways to settle a doubt. The readers word them as keys, and here they become buttons."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from boreplan import InputError, Load, Site
from boreplan.readers.loads.keys import LoadKeys
from boreplan.readers.loads.load import load_table
from boreplan.readers.sites.drawings import open_drawing
from boreplan.readers.sites.keys import SiteKeys
from boreplan.readers.sites.shapes import Drawing, Feature
from boreplan.readers.sites.systems import is_site_in_degrees
from boreplan.readers.text import beside
from boreplan_web import typed
from boreplan_web.documents import Document

Choice = dict[str, Any]  # a label, and values by dotted key; None takes a key away
Option = tuple[int | str, str]  # a value, and its label

_MOST_OPTIONS, _MOST_OUTLINES, _MOST_CORNERS = 200, 1000, 100_000
_TEXT = r'"(?:[^"\\]|\\.)*"'
_PAIR = rf"\b[a-z_]+ = (?:{_TEXT}|\[(?:{_TEXT}|[^]\"])*\]|true|false|-?\d+(?:\.\d+)?)"
_ADVICE = re.compile(rf"(\{{(?:{_TEXT}|[^{{}}\"]|\{{[^{{}}]*\}})*\}})|({_PAIR}(?:, {_PAIR})*)|{_TEXT}")
_NO_NUMBER = re.compile(r"expected a number, got |value \d+ is .*, not a number")
_KEYS = {
    "load": {*LoadKeys.model_fields, *Load.model_fields},
    "site": {*SiteKeys.model_fields, *Site.model_fields},
}
_REFERENCES = ("site.exclusions", "site.underground_exclusions", "field.positions", "field.fixed_positions")
_COLUMN_KEYS = ("heating_columns", "cooling_columns", "hot_water_columns", "column")


def of_errors(error: InputError, document: Document) -> list[dict[str, Any]]:
    found = []
    questions = cache(lambda key: typed.question(key, document))  # once for a whole list
    for each in error.errors:
        if _NO_NUMBER.match(each.reason) and (asked := questions(re.sub(r"\[\d+\]$", "", each.field))):
            found.append(asked)
            continue
        section, _, key = each.field.partition(".")
        field, reason = each.field, each.reason
        offered = offers(reason, section if key in _KEYS.get(section, ()) else "", document)
        if field == "load.unit":
            offered += [_choice("load", {"unit": unit}) for unit in ("W", "kW", "kWh", "Btu/h")]
        if (
            field.endswith(("_cop", "_eer"))
            and "file" in (load := section_of(document, "load"))
            and "side" not in load
        ):
            field, reason, offered = "load.side", "Which load does the file hold?", _sides(load)
        unique = list({choice["label"]: choice for choice in offered}.values())
        found.append({"field": field, "reason": reason, "choices": unique})
    return list({(each["field"], each["reason"]): each for each in found}.values())


def offers(message: str, section: str, document: Document) -> list[Choice]:
    found: list[Choice] = []
    for table, pairs in _ADVICE.findall(message):
        with suppress(tomllib.TOMLDecodeError):
            keys = tomllib.loads(f"keys = {table or '{' + pairs + '}'}")["keys"]
            if table:
                found += ({"label": table, "changes": changes} for changes in _in_place(keys, document))
            elif keys and keys.keys() <= _KEYS.get(section, set()):
                found.append(_choice(section, keys))
    return found


def _choice(section: str, keys: dict[str, Any]) -> Choice:
    def worded(value: Any) -> str:
        return " + ".join(map(str, value)) or "none" if isinstance(value, list) else str(value)

    label = "; ".join(f"{key.replace('_', ' ').capitalize()}: {worded(value)}" for key, value in keys.items())
    if any(key.endswith("_columns") for key in keys):
        keys = {"column": None, "positive": None} | keys
    return {"label": label, "changes": {f"{section}.{key}": value for key, value in keys.items()}}


def _sides(load: Document) -> list[Choice]:
    no_cops = {f"load.{key}": None for key in load if key.endswith(("_cop", "_eer"))}
    return [
        {"label": "The building's, before the heat pump", "changes": {"load.side": "building"}},
        {"label": "The ground's", "changes": {"load.side": "ground"} | no_cops},
    ]


def _in_place(keys: dict[str, Any], document: Document) -> Iterator[dict[str, Any]]:
    """A table that is advised takes the place of the reference to the same file, layer or feature."""

    def identity(reference: Any) -> set[str]:
        if isinstance(reference, dict):
            return {str(reference[key]) for key in ("file", "layer", "feature") if key in reference}
        return {str(reference)} if isinstance(reference, str | int) else set()

    for path in _REFERENCES if (wanted := identity(keys)) else ():
        section, key = path.split(".")
        given = section_of(document, section).get(key)
        if identity(given) == wanted:
            yield {path: keys}
        elif isinstance(given, list):
            yield from ({f"{path}.{i}": keys} for i, each in enumerate(given) if identity(each) == wanted)


def of_files(document: Document, errors: list[dict[str, Any]]) -> dict[str, Any]:
    """For keys that name a part of a file, each value that the file allows. `errors` get choices from it."""
    options: dict[str, list[Option]] = {}
    outlines = []
    load, site = section_of(document, "load"), section_of(document, "site")
    if "file" in load:
        with suppress(InputError):
            options |= dict.fromkeys((f"load.{key}" for key in _COLUMN_KEYS), _columns(load))
    if "file" in site:
        with suppress(InputError):
            keys = SiteKeys(**_picked(site, "file", "sheet", "decimal_mark"))
            drawing = open_drawing(beside(Path(), keys.file or ""), keys, lambda _: 1.0)
            if len(drawing.features) > 1:
                features = [_option(drawing, each) for each in drawing.features[:_MOST_OPTIONS]]
                options |= {"site.feature": features, "site.exclusions": features}
                for error in (each for each in errors if each["field"] == "site.feature"):
                    error["choices"], outlines = [], _outlines(drawing)
    for error in errors:
        if listed := re.search(r"has data on the sheets (.*); add sheet", error["reason"]):
            section = error["field"].partition(".")[0]
            sheets = "".join(f"sheet = {name}; " for name in re.findall(_TEXT, listed[1]))
            error["choices"] = offers(sheets, section, document) or error["choices"]
    return {"options": options, "outlines": outlines}


def _columns(load: Document) -> list[Option]:
    table = load_table(LoadKeys(**_picked(load, "file", "sheet", "decimal_mark")), Path())
    return [
        (name if name and table.names.count(name) == 1 else index, name or f"Column {index}")
        for index, name in enumerate(table.names[:_MOST_OPTIONS])
        if table.is_numeric(index)
    ]


def _option(drawing: Drawing, feature: Feature) -> Option:
    if feature.names and len(drawing.named(name := feature.names[0])) == 1:
        return name, name
    return drawing.choice(feature), feature.label


def _outlines(drawing: Drawing) -> list[dict[str, Any]]:
    """The features to pick the plot from, the largest first, within a square of 1000 with y downward."""
    drawn = [(each, rings) for each in drawing.features if (rings := each.rings("polygon", "line", "hatch"))]
    if not 0 < len(drawn) <= _MOST_OUTLINES:
        return []
    points = np.concatenate([ring for _, rings in drawn for ring in rings])
    if len(points) > _MOST_CORNERS or not np.isfinite(points).all():
        return []
    is_degrees = drawing.crs in (None, "EPSG:4326") and is_site_in_degrees(points)
    stretch = np.array([np.cos(np.radians(points[0, 1])) if is_degrees else 1, -1])
    scale = 1000 * stretch / (np.abs(np.ptp(points, axis=0) * stretch).max() or 1)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    drawn.sort(key=lambda pair: -np.ptp(np.concatenate(pair[1]), axis=0).prod())
    return [
        {"option": _option(drawing, each), "rings": [((r - middle) * scale).round(1).tolist() for r in rings]}
        for each, rings in drawn
    ]


def section_of(document: Document, name: str) -> Document:
    return section if isinstance(section := document.get(name), dict) else {}


def _picked(section: Document, *keys: str) -> Document:
    return {key: section[key] for key in keys if key in section}
