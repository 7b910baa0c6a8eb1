"""What a worker does for the page. Its working folder holds the files that were handed over."""

import json
import os
import shutil
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import boreplan
from boreplan import BoreplanError, Case, InputError
from boreplan.readers.cases.case_file import parse_case
from boreplan.readers.text import only_files
from boreplan.writers.units import Units, shown_in
from boreplan_web import choices, documents, views
from boreplan_web.documents import Document
from boreplan_web.worker import Answer, failure

Tell = Callable[[str], None]

_KEPT_OUTPUTS = 8


def answer(job: str, arguments: Answer, tell: Tell) -> Answer:
    jobs: dict[str, Any] = {"read": read, "opened": opened, "design": design, "outputs": outputs}
    with only_files(documents.handed(Path())):
        try:
            return jobs[job](**arguments, **({"tell": tell} if job == "design" else {}))
        except InputError as error:
            return {"errors": choices.of_errors(error, arguments.get("document", {}))}
        except BoreplanError as error:
            return failure(str(error))


def opened(name: str) -> Answer:
    return {"document": documents.opened(Path(name))}


def read(document: Document, units: Units) -> Answer:
    """What was read. Beside any errors, as much of it as can be had."""
    try:
        case = _case(document)
        with shown_in(units, case):
            found = views.of_inputs(document, case, boreplan.check(case))
    except InputError as error:
        found = {"errors": choices.of_errors(error, document)} | views.of_parts(document)
    return found | choices.of_files(document, found["errors"])


def design(document: Document, units: Units, folder: Path, tell: Tell) -> Answer:
    case = _case(document)
    result = boreplan.design(case, progress=lambda progress: tell(progress.message))
    folder.mkdir()
    (folder / "design.json").write_text(result.model_dump_json(), encoding="utf-8")
    with shown_in(units, case):
        return {"errors": [], "id": folder.name} | views.of_design(document, case, result)


def outputs(document: Document, units: Units, folder: Path) -> Answer:
    if not (out := folder / "out").exists():
        for old in sorted(folder.parent.glob("*/out"), key=os.path.getmtime)[:-_KEPT_OUTPUTS]:
            shutil.rmtree(old)
        shutil.rmtree(part := folder / "part", ignore_errors=True)  # of a worker that was killed
        result = boreplan.load_design(folder / "design.json")
        paths = boreplan.write_outputs(_case(document), result, part, units=units)
        with zipfile.ZipFile(part / "all.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for path in paths:
                archive.write(path, path.name)
        part.rename(out)
    return {"errors": [], "names": sorted(path.name for path in out.iterdir())}


def _case(document: Document) -> Case:
    return parse_case(json.dumps(document), Path("case.toml"))


def warm_up() -> None:
    """Imports all that a first design and its pictures would wait for."""
    import boreplan.writers.contents

    case = {
        "field": {"positions": [(0, 0), (6, 0)], "min_length_m": 20, "max_length_m": 200},
        "ground": {"conductivity_w_mk": 2, "heat_capacity_j_m3k": 2e6, "temperature_c": 10},
        "borehole": {"diameter_m": 0.15, "effective_resistance_mk_w": 0.1},
        "fluid": {"name": "water", "flow_per_borehole_kg_s": 0.3},
        "load": {"extraction_w": [2000] * 8760},
        "limits": {"min_c": 3, "max_c": 30},
        "simulation": {"years": 1},
    }
    with suppress(BoreplanError):  # a real case will report it
        boreplan.design(Case.model_validate(case))
