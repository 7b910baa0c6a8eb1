"""A case, or a field in operation, in;
what an experienced designer would notice at a glance out, each with what to change."""

from boreplan.inputs.plausibility.given import case_warnings
from boreplan.inputs.plausibility.loads import peak_notes
from boreplan.inputs.plausibility.operation import Operation, operation_warnings
from boreplan.inputs.plausibility.plant import plant_notes

__all__ = ["Operation", "case_warnings", "operation_warnings", "peak_notes", "plant_notes"]
