"""What an importer reads about the FMU: modelDescription.xml."""

from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import boreplan
from boreplan.case import Case
from boreplan.inputs.timeline import start_month
from boreplan.stepping.model import COLDEST_C, HOTTEST_C, FieldModel

_UNITS: dict[str, dict[str, float]] = {
    "degC": {"K": 1, "offset": 273.15},
    "kg/s": {"kg": 1, "s": -1},
    "W": {"kg": 1, "m": 2, "s": -3},
    "J/(kg.K)": {"m": 2, "s": -2, "K": -1},
}


class Variable(NamedTuple):
    name: str
    causality: str
    unit: str
    description: str
    start: float | None = None  # of an input or a constant
    least: float | None = None
    most: float | None = None


def variables(model: FieldModel) -> list[Variable]:
    """In the order of their value references."""
    field = model.field
    return [
        Variable(
            "inlet_c",
            "input",
            "degC",
            "Temperature of the fluid that enters the field",
            field.ground_temperature_c,
            COLDEST_C,
            HOTTEST_C,
        ),
        Variable(
            "flow_kg_s",
            "input",
            "kg/s",
            "Mass flow through the whole field; 0 with the pump off",
            min(field.flow_kg_s, model.most_flow_kg_s),
            0,
            model.most_flow_kg_s,
        ),
        Variable(
            "outlet_c", "output", "degC", "Temperature of the fluid that leaves, at the last step's end"
        ),
        Variable("extraction_w", "output", "W", "Heat from the ground in the last step; negative into it"),
        Variable("wall_c", "local", "degC", "Mean temperature of the borehole walls at the last step's end"),
        *(
            Variable(f"{way}_specific_heat_j_kgk", "local", "J/(kg.K)", f"Of the fluid, in heat {way}", value)
            for way, value in zip(("extraction", "injection"), model.specific_heats_j_kgk, strict=True)
        ),
    ]


def model_description(case: Case, model: FieldModel, name: str, identifier: str, guid: str) -> bytes:
    root = Element("fmiModelDescription", fmiVersion="2.0", modelName=_printable(name), guid=guid)
    root.set("description", _printable(_about(case, model)))
    root.set("generationTool", f"boreplan {boreplan.__version__}")
    _add(
        root,
        "CoSimulation",
        modelIdentifier=identifier,
        canHandleVariableCommunicationStepSize="true",
        canGetAndSetFMUstate="true",
        canSerializeFMUstate="true",
    )
    units = _add(root, "UnitDefinitions")
    for unit, base in _UNITS.items():
        _add(_add(units, "Unit", name=unit), "BaseUnit", **base)
    categories = _add(root, "LogCategories")
    for category in ("logStatusWarning", "logStatusError"):
        _add(categories, "Category", name=category)
    _add(root, "DefaultExperiment", startTime=0, stopTime=8760 * 3600, stepSize=3600)

    listed, structure = _add(root, "ModelVariables"), _add(root, "ModelStructure")
    unknowns = _add(structure, "Outputs"), _add(structure, "InitialUnknowns")
    for reference, each in enumerate(variables(model)):
        variable = _add(
            listed,
            "ScalarVariable",
            name=each.name,
            valueReference=reference,
            description=each.description,
            causality=each.causality,
            variability="constant" if each.causality == "local" and each.start is not None else "continuous",
        )
        _add(variable, "Real", unit=each.unit, start=each.start, min=each.least, max=each.most)
        if each.causality == "output":
            # Only a step changes an output, so the FMU closes no algebraic loop.
            for parent in unknowns:
                _add(parent, "Unknown", index=reference + 1, dependencies="")
    indent(root)
    return tostring(root, encoding="UTF-8", xml_declaration=True)


def _about(case: Case, model: FieldModel) -> str:
    field = model.field
    count = len(field.positions)
    length = "with lengths of their own" if any(case.field.lengths_m or ()) else f"of {field.length_m:g} m"
    sentences = [
        f"A field of {count} borehole{'s' * (count != 1)} {length}, without load or plant.",
        f"Operation begins at the start time, in undisturbed ground at {field.ground_temperature_c:.4g} °C.",
    ]
    if case.neighbours:
        month = start_month(case)
        sentences.append(f"The neighbours' loads take the start time as the first of month {month}.")
    return " ".join([*sentences, *(f"Warning: {warning}" for warning in field.warnings)])


def _add(parent: Element, tag: str, **attributes: object) -> Element:
    return SubElement(
        parent, tag, {key: str(value) for key, value in attributes.items() if value is not None}
    )


def _printable(text: str) -> str:
    """XML has no way to write most control characters."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
