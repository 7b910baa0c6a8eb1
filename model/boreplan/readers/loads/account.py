"""What became of each column, as data and as the sentences of `Load.notes`."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from boreplan.case.account import MAX_ENTRIES, Entry
from boreplan.case.load import WARNING
from boreplan.readers.loads.clock import is_time
from boreplan.readers.loads.columns import Choice
from boreplan.readers.loads.source import Reading, Source
from boreplan.readers.text import counted, listing, quoted


def load_account(
    source: Source, choice: Choice, reading: Reading, warnings: dict[int, str]
) -> tuple[Entry, ...]:
    table, file = source.table, Path(source.table.source).name
    entries = []
    for column, header in enumerate(source.headers):
        if taken := reading.taken.get(column):
            used, reason = True, f"{taken.meaning[0].lower()}{taken.meaning[1:]}, in {taken.unit}"
        elif column in choice.unused:
            used, reason = False, choice.unused[column]
        elif header.role == "counter":
            used, reason = False, "only counts the rows or days"
        elif is_time(header):
            used, reason = (
                reading.is_timed,
                "time" if reading.is_timed else "time; the rows count in their order",
            )
        else:
            continue  # neither a name nor a cell
        entries.append(
            Entry(
                file=file,
                item=table.names[column] or f"column {column}",
                used=used,
                reason=reason,
                sum_kwh=reading.sums_kwh.get(column),
                warning=warnings.get(column),
            )
        )
    entries += [
        Entry(file=file, item=f"sheet {quoted(name)}", used=False, reason="another sheet was read")
        for name in table.other_sheets
    ]
    return _bounded(entries)


def _bounded(entries: list[Entry]) -> tuple[Entry, ...]:
    """Past the limit, columns that fared alike share an entry."""
    if len(entries) <= MAX_ENTRIES:
        return tuple(entries)
    groups = defaultdict(list)
    for entry in entries:
        groups[entry.used, entry.reason, entry.warning].append(entry)
    if len(groups) > MAX_ENTRIES:  # as many units as columns
        quiet = [entry for entry in entries if not entry.used and not entry.warning]
        groups = defaultdict(list, {key: group for key, group in groups.items() if key[0] or key[2]})
        groups[False, "not loads", None] = quiet
    return tuple(_merged(group, reason) for (_, reason, _), group in groups.items())


def _merged(group: list[Entry], reason: str) -> Entry:
    if len(group) == 1:
        return group[0]
    sums = [entry.sum_kwh for entry in group if entry.sum_kwh is not None]
    item = f"{counted(len(group), 'item')}: {listing(entry.item for entry in group)}"
    return group[0].model_copy(
        update={"item": item, "reason": reason, "sum_kwh": sum(sums) if sums else None}
    )


def load_notes(source: Source, choice: Choice, reading: Reading, side_warning: str | None) -> tuple[str, ...]:
    table = source.table
    origin = quoted(Path(table.source).name) if source.keys.file else "the given values"
    notes = [
        f"Read from {origin}.",
        *table.notes,
        *reading.first_notes,
        *_sentences(
            (taken.meaning, f"{table.label(c)} in {taken.unit}") for c, taken in reading.taken.items()
        ),
        *_sentences((f"Not used ({why})", table.label(column)) for column, why in choice.unused.items()),
        *([f"{WARNING}{side_warning}"] if side_warning else []),
        *reading.last_notes,
    ]
    return tuple(dict.fromkeys(notes))


def _sentences(fates: Iterable[tuple[str, str]]) -> list[str]:
    labels = defaultdict(list)
    for fate, label in fates:
        labels[fate].append(label)
    return [f"{fate}: {listing(columns, 30)}." for fate, columns in labels.items()]
