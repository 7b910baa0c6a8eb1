"""Commands about case files: init, check and schema."""

import os
import shlex
from pathlib import Path
from typing import Annotated

import typer

from boreplan_cli import terminal
from boreplan_cli.options import AsJson, CaseFile, Units, UnitsName


def init(
    path: Annotated[
        Path, typer.Argument(metavar="[CASE]", help="The file to write, or a folder for case.toml.")
    ] = Path("case.toml"),
) -> None:
    """Write a commented case file that runs as it is.

    What the case refers to is written beside it. No file is ever overwritten.
    """
    from boreplan import InputError
    from boreplan.readers.cases.templates import starter_files

    try:
        if path.is_dir() or not path.suffix:
            path /= "case.toml"
        if path.suffix.lower() != ".toml":
            raise InputError(str(path), "should end in .toml, as the case is written in TOML")
        files = {path.parent / name: text for name, text in starter_files(path.name).items()}
        # A second case in a folder shares the first one's schema.
        files = {file: text for file, text in files.items() if file == path or not _holds(file, text)}
        if taken := next(filter(os.path.lexists, files), None):
            raise InputError(str(taken), "exists, so nothing was written; give another name or folder")
        path.parent.mkdir(parents=True, exist_ok=True)
        for file, text in files.items():
            with file.open("x", encoding="utf-8") as stream:
                stream.write(text)
    except OSError as error:
        raise InputError(str(error.filename or path), f"cannot be written: {error.strerror}") from None
    terminal.show(f"Wrote {', '.join(map(str, files))}")
    terminal.show(f"Next: boreplan design {shlex.quote(str(path))}")


def _holds(file: Path, text: str) -> bool:
    return file.is_file() and file.read_text(encoding="utf-8", errors="replace") == text


def check(case_file: CaseFile, as_json: AsJson = False, units: Units = UnitsName.si) -> None:
    """Show what was read from a case, without solving it."""
    import boreplan
    from boreplan.writers.units import shown_in
    from boreplan_cli import summaries

    case = boreplan.load_case(case_file)
    summary = boreplan.check(case)
    if as_json:
        terminal.show_json(summary.model_dump())
    else:
        with shown_in(units, case):
            terminal.show(summaries.of_check(case, summary))


def schema() -> None:
    """Print the case file's JSON Schema, for editors."""
    from boreplan.readers.cases.schema import case_schema

    terminal.show_json(case_schema())
