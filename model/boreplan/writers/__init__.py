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

    No file is replaced until all are complete, and none stays from an earlier call.
    """
    from boreplan.writers.atomic import write_together, writing
    from boreplan.writers.contents import contents, keep_inputs, outdated

    files = contents(case, result)
    old = outdated(Path(folder), files)
    keep_inputs(Path(folder), [*files, *(path.name for path in old)])
    paths = write_together(Path(folder), files)
    for path in old:
        with writing(path):
            path.unlink(missing_ok=True)
    return paths
