"""What an experienced designer would notice at a glance. Each warning says what to change.

A threshold lies beyond what sound projects reach, since users stop reading after a false alarm.
"""

from boreplan.inputs.plausibility.given import case_warnings
from boreplan.inputs.plausibility.loads import peak_notes
from boreplan.inputs.plausibility.operation import Operation, operation_warnings

__all__ = ["Operation", "case_warnings", "operation_warnings", "peak_notes"]
