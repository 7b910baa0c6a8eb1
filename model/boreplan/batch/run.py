"""Reads the cases, designs those that the folder lacks, and keeps the table current."""

import os
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from time import monotonic

import boreplan
from boreplan.batch import folder
from boreplan.batch.cluster import run_on_cluster
from boreplan.batch.job import Failure, Job, Outcome, failure
from boreplan.batch.local import run_locally
from boreplan.batch.table import Row, write_table
from boreplan.batch.variants import Cases, Variant, as_variants
from boreplan.case import Case
from boreplan.errors import InputError
from boreplan.planning import arguments
from boreplan.result import SolverChoice

_TABLE_INTERVAL_S = 10


def run_batch(
    cases: Cases,
    out: str | os.PathLike[str],
    *,
    solver: SolverChoice = "auto",
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> list[Row]:
    """Designs every case that the folder `out` does not hold yet, and returns one row for each case.

    `cases` holds paths, `Case` objects or the variants of a `sweep`, in a list or by name in a dict.
    They run on `workers` local processes (one for each core by default), or on the Dask cluster whose
    `scheduler` is given. `progress` receives the number of rows that are done, and of all rows.
    """
    _check_options(solver, workers, scheduler)
    if not (variants := as_variants(cases)):
        raise InputError("cases", "there are none")
    out = Path(out)
    folder.prepare(out)

    rows: list[Row] = []
    read: dict[object, Case | Failure] = {}
    waiting: dict[str, list[int]] = {}  # rows by design file; equal cases are designed once
    for variant in variants:
        row = Row(variant.name, variant.changes)
        case = _case(variant, read)
        if isinstance(case, Failure):
            row = _finished(row, case, None)
        elif design := folder.saved_design(out / (file := folder.design_file(case, solver)), case):
            row = replace(_finished(row, design, file), reused=True)
        else:
            waiting.setdefault(file, []).append(len(rows))
        rows.append(row)

    done = sum(row.status != "pending" for row in rows)
    report = progress or (lambda done, total: None)
    write_table(out / folder.TABLE, rows)
    report(done, len(rows))
    if not waiting:
        return rows

    # Made again when their turn comes: all the variants' hourly loads would not fit in memory.
    jobs = (
        Job(file, case, solver)
        for file, numbers in waiting.items()
        if isinstance(case := _case(variants[numbers[0]], read), Case)
    )
    written = monotonic()
    try:
        with closing(
            run_on_cluster(jobs, scheduler) if scheduler else run_locally(jobs, workers)
        ) as outcomes:
            for file, outcome in outcomes:
                if not isinstance(outcome, Failure):
                    folder.save_design(out / file, outcome)
                for number in waiting[file]:
                    rows[number] = _finished(rows[number], outcome, file)
                    done += 1
                if monotonic() - written > _TABLE_INTERVAL_S:
                    write_table(out / folder.TABLE, rows)
                    written = monotonic()
                report(done, len(rows))
    finally:
        write_table(out / folder.TABLE, rows)
    return rows


def _check_options(solver: str, workers: int | None, scheduler: str | None) -> None:
    arguments.solver(solver)
    if workers is not None and not (isinstance(workers, int) and workers >= 1):
        raise InputError("workers", f"should be a whole number of at least 1, got {workers!r}")
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
        raise InputError("scheduler", f"should be an address such as tcp://HOST:8786, got {scheduler!r}")
    if scheduler and workers:
        raise InputError("workers", "counts local processes, so cannot go with a scheduler")


def _case(variant: Variant, read: dict[object, Case | Failure]) -> Case | Failure:
    """Each file is read once, so that an edit during the run cannot part a case from its fingerprint."""
    source = variant.source
    if not isinstance(source, Case) and source not in read:
        read[source] = _attempt(lambda: boreplan.load_case(source))
    base = source if isinstance(source, Case) else read[source]
    if isinstance(base, Failure) or not variant.changes:
        return base
    return _attempt(lambda: base.replace(variant.changes))


def _attempt(make: Callable[[], Case]) -> Case | Failure:
    try:
        return make()
    except Exception as error:
        return failure(error)


def _finished(row: Row, outcome: Outcome, file: str | None) -> Row:
    if isinstance(outcome, Failure):
        return replace(row, status=outcome.status, error=outcome.error)
    return replace(row, status=outcome.status, design=outcome, design_file=file)
