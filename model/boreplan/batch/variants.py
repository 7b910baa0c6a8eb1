"""What a batch is asked to design: cases, each with a name and perhaps some changes."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod
from pathlib import Path
from typing import Any, get_args

import numpy as np

from boreplan.case import Case
from boreplan.case.frozen import Frozen, unknown_key
from boreplan.errors import InputError

MAX_VARIANTS = 100_000
_READING_KEYS = ("load.file", "load.unit", "load.column", "load.positive", "site.file", "site.feature")


@dataclass(frozen=True)
class Variant:
    """A case and its changes. They meet only in the batch, where a bad value spoils one row alone."""

    name: str
    source: Case | str | os.PathLike[str] = field(repr=False)
    changes: Mapping[str, Any] = field(default_factory=dict)


Source = Case | Variant | str | os.PathLike[str]
Cases = Source | Iterable[Source] | Mapping[str, Source]


def sweep(cases: Cases, values: Mapping[str, Iterable[Any]]) -> list[Variant]:
    """Each case with every combination of the values, which are listed by dotted key."""
    bases = as_variants(cases)
    choices = {key: _choices(key, listed) for key, listed in values.items()}
    if (size := len(bases) * prod(map(len, choices.values()))) > MAX_VARIANTS:
        raise InputError("sweep", f"makes {size:,} cases; the limit is {MAX_VARIANTS:,}")
    return [
        replace(base, changes={**base.changes, **dict(zip(choices, combination, strict=True))})
        for base in bases
        for combination in product(*choices.values())
    ]


def as_variants(cases: Cases) -> list[Variant]:
    if isinstance(cases, Mapping):
        return [replace(_variant(source, str(name)), name=str(name)) for name, source in cases.items()]
    if isinstance(cases, Frozen | str | bytes) or not isinstance(cases, Iterable):
        cases = [cases]
    variants: dict[object, Variant] = {}
    for number, source in enumerate(cases, 1):
        # Overlapping shell patterns name a file twice.
        identity = Path(source).absolute() if isinstance(source, str | os.PathLike) else number
        variants.setdefault(identity, _variant(source, f"case {number}"))
    return list(variants.values())


def _variant(source: object, name: str) -> Variant:
    if isinstance(source, Variant):
        return source
    if isinstance(source, Case):
        return Variant(name, source)
    if isinstance(source, str | os.PathLike):
        return Variant(os.fspath(source), Path(source))
    raise InputError(name, f"should be a Case or the path of a case file, got {type(source).__name__}")


def _choices(key: str, listed: Iterable[Any]) -> list[Any]:
    _check_key(key)
    if isinstance(listed, str | bytes | Mapping | Frozen) or not isinstance(listed, Iterable):
        raise InputError(key, f"needs a list of values to sweep, got {listed!r:.60}")
    choices = [value.tolist() if isinstance(value, np.generic | np.ndarray) else value for value in listed]
    if not choices:
        raise InputError(key, "has no values to sweep")
    return list({repr(value): value for value in choices}.values())


def _check_key(key: str) -> None:
    """A misspelt key would spoil every row, so it is refused before any work."""
    section: type[Frozen] | None = Case
    for part in key.split("."):
        if part.isdecimal() and section is not Case:
            continue
        if section is None:
            raise InputError(key, "unknown key; its parent is a single value")
        if key.removeprefix("regeneration.") in _READING_KEYS:
            raise InputError(key, "cannot be swept, as files are read first; write one case for each file")
        if part not in section.model_fields:
            raise InputError(key, unknown_key(part, section.model_fields))
        section = _section_in(section.model_fields[part].annotation)


def _section_in(annotation: Any) -> type[Frozen] | None:
    if isinstance(annotation, type) and issubclass(annotation, Frozen):
        return annotation
    return next(filter(None, map(_section_in, get_args(annotation))), None)
