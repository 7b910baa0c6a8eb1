"""The OpenAPI document, from the models that validate requests and hold answers."""

from functools import cache
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from boreplan import __version__
from boreplan.case.frozen import Frozen
from boreplan.readers.cases.schema import standard
from boreplan_server.http.calls import CALLS, Call
from boreplan_server.http.problems import MEANINGS, Problem

_REFERENCE = "#/components/schemas/{model}"


class _ForGenerators(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        """Generators would name types after these, and many keys share a name."""
        return False

    def tuple_schema(self, schema: Any) -> dict[str, Any]:
        """Few generators read `prefixItems`, and a point needs none."""
        array = super().tuple_schema(schema)
        items = array.get("prefixItems")
        if items and all(item == items[0] for item in items):
            array["items"] = array.pop("prefixItems")[0]
        return array


@cache
def document() -> dict[str, Any]:
    models: set[type[Frozen]] = {
        Problem,
        *(each for call in CALLS.values() for each in (call.body, call.result)),
    }
    _, schemas = models_json_schema(
        [(model, "validation") for model in models],
        ref_template=_REFERENCE,
        schema_generator=_ForGenerators,
    )
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "boreplan",
            "version": __version__,
            "description": "Designs geothermal borehole fields. Every call is safe to repeat.",
        },
        "paths": {call.path: {"post": _operation(call)} for call in CALLS.values()},
        "security": [{"token": []}, {}],
        "components": {
            "schemas": standard(schemas["$defs"]),
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _operation(call: Call) -> dict[str, Any]:
    options = call.query.model_json_schema(schema_generator=_ForGenerators)["properties"]
    failures = {str(status): {"description": text, **_json(Problem)} for status, text in MEANINGS.items()}
    return {
        "operationId": call.function,
        "summary": call.summary,
        "parameters": [{"name": name, "in": "query", "schema": schema} for name, schema in options.items()],
        "requestBody": {"required": True, **_json(call.body)},
        "responses": {"200": {"description": "The answer", **_json(call.result)}, **failures},
    }


def _json(model: type[Frozen]) -> dict[str, Any]:
    return {"content": {"application/json": {"schema": {"$ref": _REFERENCE.format(model=model.__name__)}}}}
