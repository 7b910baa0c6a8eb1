"""The account of a site's files: what became of each feature, and of each kind of mark in it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from boreplan.case.account import MAX_ENTRIES, Entry
from boreplan.readers.sites.shapes import Drawing, Feature, Form, Part
from boreplan.readers.text import counted, listing

_MOST_SINGLY = 200  # features of a file
METRES_ASSUMED = "read in m, since it states no unit"


@dataclass(frozen=True)
class Fate:
    reason: str
    used: bool = False
    by_form: Mapping[Form, "Fate"] | None = None  # for marks that fare otherwise than their feature


_TEXT = Fate("annotation covers no land")
_EMPTY = Fate("has no geometry")


def entries(file: str, parts: Iterable[Part]) -> list[Entry]:
    return [Entry(file=file, item=p.item, used=p.used, reason=p.reason, warning=p.warning) for p in parts]


def drawing_parts(drawing: Drawing, fates: Mapping[int, Fate]) -> list[Part]:
    """`fates` has one for every feature's index."""
    groups: dict[tuple[object, str, str, bool], list[tuple[Feature, int]]] = defaultdict(list)
    is_small = len(drawing.features) <= _MOST_SINGLY
    for feature in drawing.features:
        whole = fates[feature.index]
        kinds = Counter((mark.kind, mark.form) for mark in feature.marks)
        for (kind, form), count in kinds.items():
            fate = _TEXT if form == "text" else (whole.by_form or {}).get(form, whole)
            groups[is_small and feature.index, kind, fate.reason, fate.used].append((feature, count))
        if not kinds:
            fate = whole if feature.inserted else Fate(feature.fault) if feature.fault else _EMPTY
            kind = "INSERT" if feature.inserted else ""
            groups[is_small and feature.index, kind, fate.reason, fate.used].append((feature, 1))
    parts = []
    for (_, kind, reason, used), members in groups.items():
        labels = [*dict.fromkeys(feature.label for feature, _ in members)]
        count = sum(count for _, count in members)
        what = f": {f'{count:,} × ' * (count > 1)}{kind}" if kind else ""
        parts.append(Part(f"{drawing.noun}{'s' * (len(labels) > 1)} {listing(labels)}{what}", reason, used))
    return [*parts, *drawing.parts]


def within_limit(account: Sequence[Entry]) -> list[Entry]:
    """Beyond the limit, entries are counted rather than listed. Those with a warning are the last to go."""
    if len(account := [*dict.fromkeys(account)]) <= MAX_ENTRIES:
        return account
    ranked = sorted(account, key=lambda entry: entry.warning is None)
    kept, rest = ranked[: MAX_ENTRIES - 2], ranked[MAX_ENTRIES - 2 :]
    for used in (True, False):
        if alike := [entry for entry in rest if entry.used == used]:
            files = listing(dict.fromkeys(entry.file for entry in alike))
            item = counted(len(alike), "further part")
            kept.append(Entry(file=files, item=item, used=used, reason="too many to list"))
    return kept
