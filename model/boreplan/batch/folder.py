"""A batch's folder. Each design is saved under its case's fingerprint, which is all that resuming needs.

Every file is replaced whole and none is ever removed, so runs can share a folder without a lock.
"""

import hashlib
import json
from pathlib import Path
from typing import Any

import numpy as np

from boreplan.case import Case
from boreplan.case.frozen import Frozen
from boreplan.errors import InputError
from boreplan.result import Design
from boreplan.writers.atomic import write_atomically
from boreplan.writers.outcome import is_too_short

FORMAT_VERSION = 1
MARKER = "boreplan-batch.json"
TABLE = "results.csv"


def prepare(folder: Path) -> None:
    """Makes the folder, or checks that it is one that this release can go on with."""
    marker = folder / MARKER
    try:
        if (folder / TABLE).exists() and not marker.exists():
            raise InputError(str(folder), f"holds a {TABLE} that is not a batch's; choose another folder")
        (folder / "designs").mkdir(parents=True, exist_ok=True)
        version = json.loads(marker.read_bytes())["format_version"] if marker.exists() else None
    except OSError as error:
        raise InputError(str(folder), f"cannot be used as a folder: {error.strerror}") from None
    except (json.JSONDecodeError, UnicodeError, LookupError, TypeError):
        version = None  # torn; each design is checked on its own anyway
    if version is None:
        write_atomically(marker, json.dumps({"format_version": FORMAT_VERSION}) + "\n")
    elif version != FORMAT_VERSION:
        raise InputError(
            str(marker),
            f"has format version {version!r}, and this release reads {FORMAT_VERSION}; "
            "upgrade boreplan or choose another folder",
        )


def design_file(case: Case, solver: str) -> str:
    """Where the case's design belongs, relative to the folder."""
    content = json.dumps([_content(case), solver], sort_keys=True, separators=(",", ":"))
    return f"designs/{hashlib.sha256(content.encode()).hexdigest()[:32]}.json"


def saved_design(path: Path, case: Case) -> Design | None:
    """None if there is none, if it is damaged, or if it no longer keeps the case's limits."""
    try:
        design = Design(**json.loads(path.read_bytes()))
        return None if is_too_short(case, design) else design
    except (OSError, ValueError, TypeError):
        return None


def save_design(path: Path, design: Design) -> None:
    write_atomically(path, json.dumps(design.model_dump(), indent=1) + "\n")


def _content(value: Any) -> Any:
    """What decides the answer, as plain data. Saved folders depend on this never changing.

    Keys at their default are left out, so that a later release can add some. So are notes and
    accounts, which name the files that were read.
    """
    if isinstance(value, Frozen):
        return {
            key: content
            for key, field in type(value).model_fields.items()
            if key not in ("notes", "account")
            for content in [_content(getattr(value, key))]
            if field.is_required() or content != _content(field.get_default(call_default_factory=True))
        }
    if isinstance(value, tuple):
        return [_content(item) for item in value]
    if isinstance(value, np.ndarray):
        return hashlib.sha256((value + 0.0).astype("<f8").tobytes()).hexdigest()
    if isinstance(value, int | float):
        return value + 0.0  # 1 is 1.0, and -0.0 is 0.0
    return value
