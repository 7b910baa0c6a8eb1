"""A case and its result in;
the report, pictures, tables and other tools' files out."""

import os
from pathlib import Path
from typing import Literal

from boreplan.case import Case
from boreplan.result import Design, SimulationResult


def write_outputs(
    case: Case,
    result: Design | SimulationResult,
    folder: str | os.PathLike[str],
    *,
    units: Literal["si", "us"] = "si",
) -> list[Path]:
    """Write the report, pictures, tables and exports of `result` into `folder`, and return their paths.

    No file is replaced until all are complete, and none stays from an earlier call. With `units="us"`, the
    report and the pictures are in US units, and drilling-us.csv is added; the other files stay in SI.
    """
    from boreplan.writers.atomic import write_together, writing
    from boreplan.writers.contents import contents, keep_inputs, outdated

    files = contents(case, result, units)
    old = outdated(Path(folder), files)
    keep_inputs(Path(folder), [*files, *(path.name for path in old)])
    paths = write_together(Path(folder), files)
    for path in old:
        with writing(path):
            path.unlink(missing_ok=True)
    return paths
