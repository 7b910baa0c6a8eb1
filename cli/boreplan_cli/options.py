"""Arguments and exit statuses that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

FAILED, BAD_INPUT, INFEASIBLE = 1, 2, 3


class SolverName(StrEnum):
    auto = "auto"
    ipopt = "ipopt"
    slsqp = "slsqp"


class UnitsName(StrEnum):
    si = "si"
    us = "us"


Units = Annotated[
    UnitsName, typer.Option(help="Of the summary, report and pictures. JSON and other options stay in SI.")
]
CaseFile = Annotated[str, typer.Argument(metavar="CASE", help="The case file, TOML or JSON.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]
Solver = Annotated[SolverName, typer.Option(help="With auto, SLSQP takes over if IPOPT is missing or fails.")]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Write the report, tables, pictures and exports there.")
]
Length = Annotated[
    float | None,
    typer.Option(metavar="M", help="Active length of each borehole that has none of its own, in metres."),
]
SavedDesign = Annotated[
    Path | None,
    typer.Option(
        "--design",
        metavar="FILE",
        help="Take the positions and tilts from a saved design, and its length unless --length is given.",
    ),
]
