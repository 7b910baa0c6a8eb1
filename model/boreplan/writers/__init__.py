"""A case and its result in;
the report, pictures, tables and other tools' files out."""

import os
from pathlib import Path

from boreplan.case import Case
from boreplan.result import Design, SimulationResult


def write_outputs(
    case: Case, result: Design | SimulationResult, folder: str | os.PathLike[str]
) -> list[Path]:
    """Write the report, pictures, tables and exports of `result` into `folder`, and return their paths.

    Every call writes the same names, and replaces no file until all are complete.
    """
    from boreplan.writers.atomic import write_together
    from boreplan.writers.contents import contents, keep_inputs

    files = contents(case, result)
    keep_inputs(Path(folder), files)
    return write_together(Path(folder), files)
