"""The JSON Schema of the case file, for editors."""

from typing import Any

from boreplan.case import Case
from boreplan.readers.loads.keys import LoadKeys
from boreplan.readers.sites.borehole_keys import PositionKeys
from boreplan.readers.sites.keys import ExclusionKeys, ScaleKeys, SiteKeys

# pydantic keeps its own words for the bounds of a number that has a validator.
_BOUNDS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}


def case_schema() -> dict[str, Any]:
    """Keys, types and ranges. Rules that span several keys are left to `load_case`."""
    schema = standard(Case.model_json_schema())
    models = schema["$defs"]
    for name, keys in (("Load", LoadKeys), ("Site", SiteKeys)):
        models[name]["properties"] = (
            standard(keys.model_json_schema())["properties"] | models[name]["properties"]
        )
    models["Load"]["description"] = "The load: from a file, as values, or monthly."
    models["Exclusion"] = standard(ExclusionKeys.model_json_schema()) | {"title": "Exclusion"}
    models["PointsFile"] = standard(ScaleKeys.model_json_schema()) | {"title": "PointsFile"}
    models["BoreholesFile"] = standard(PositionKeys.model_json_schema()) | {"title": "BoreholesFile"}

    site = models["Site"]["properties"]
    ring = site["boundary"]["items"] | {"minItems": 3}
    reference: list[Any] = [{"type": ["string", "integer"], "minimum": 0}, {"$ref": "#/$defs/Exclusion"}]
    site["boundary"] = _any_of(site["boundary"], ring, {"type": "array", "items": ring, "minItems": 1})
    for key, rings in (
        ("exclusions", "Rings that no borehole may enter"),
        ("underground_exclusions", "Rings that are barred at every depth in any case"),
    ):
        site[key] = _any_of(
            {"description": f"{rings}, or the features, layers or files that hold them."},
            ring,
            *reference,
            {"type": "array", "items": {"anyOf": [ring, *reference]}},
        )
    del models["Site"]["required"]
    models["Site"]["oneOf"] = [{"required": ["boundary"]}, {"required": ["file"]}]
    for model, key in (("Field", "positions"), ("Field", "fixed_positions"), ("Neighbour", "positions")):
        points, file = models[model]["properties"][key], "BoreholesFile" if model == "Field" else "PointsFile"
        models[model]["properties"][key] = _any_of(
            points, points, {"type": "string"}, {"$ref": f"#/$defs/{file}"}
        )
    for key in ("min_c", "max_c"):  # a dumped case has the default, which stands for no limit
        limit = models["Limits"]["properties"][key]
        bounds = {name: limit.pop(name) for name in ("minimum", "maximum")}
        limit |= {"if": {"const": limit.pop("default")}, "else": bounds}
    schema["properties"]["$schema"] = {"type": "string", "description": "Where editors find this schema."}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema | {"title": "boreplan case"}


def _any_of(described: dict[str, Any], *forms: dict[str, Any]) -> dict[str, Any]:
    return {"description": described["description"], "anyOf": list(forms)}


def standard(node: Any) -> Any:
    """A schema with JSON Schema's own words for bounds."""
    if isinstance(node, list):
        return [standard(item) for item in node]
    if isinstance(node, dict):
        return {_BOUNDS.get(key, key): standard(value) for key, value in node.items()}
    return node
