"""What became of each part of the files that a case was read from."""

from typing import Annotated

from pydantic import Field as key

from boreplan.case.frozen import Frozen, Number

MAX_ENTRIES = 2000


class Entry(Frozen):
    """One column, layer, kind of entity, geometry or key of a file; or several that fared alike."""

    file: str = key(description="The file's name.")
    item: str = key(description="Which part of it, in the file's own words.")
    used: bool = key(description="Whether it went into the case.")
    reason: str = key(description="As what it was used, or why it was left out.")
    sum_kwh: Number | None = key(default=None, description="Of a column of power or energy.")
    warning: str | None = key(default=None, description="What is in doubt, and how to settle it.")


Account = Annotated[
    tuple[Entry, ...], key(max_length=MAX_ENTRIES, description="Written by the readers; echoed in results.")
]
