"""The commands by name, and the exit status of every way that one can end."""

import signal
import sys
from types import FrameType
from typing import Annotated

import typer

from boreplan_cli import batch, cases, designing, terminal
from boreplan_cli.fmu import fmu
from boreplan_cli.options import BAD_INPUT, FAILED
from boreplan_cli.serve import serve
from boreplan_cli.trt import trt
from boreplan_cli.ui import ui

# Without a markup mode, help is plain text and does not wait for rich to load.
app = typer.Typer(
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    add_completion=False,
    no_args_is_help=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Exit status: 0 done, 2 bad input, 3 no feasible design, 1 any other failure, 130 interrupted.",
)
for command in (
    ui,
    cases.init,
    cases.check,
    designing.design,
    designing.simulate,
    designing.place,
    designing.ground,
    trt,
    fmu,
    batch.batch,
    serve,
    cases.schema,
):
    app.command()(command)


def _version(asked: bool) -> None:
    if asked:
        from boreplan import __version__

        terminal.show(f"boreplan {__version__}")
        raise typer.Exit


@app.callback()
def _boreplan(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Site and hourly load in; borehole positions and the least drilling out."""


def run() -> None:
    interrupted = False

    def interrupt(_signal: int, _frame: FrameType | None) -> None:
        nonlocal interrupted
        interrupted = True
        raise KeyboardInterrupt

    terminal.prepare_streams()
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
    try:
        app(prog_name="boreplan")
    except Exception as error:
        if interrupted:  # compiled modules turn Ctrl-C into errors of their own
            raise KeyboardInterrupt from None
        from boreplan.errors import BoreplanError, InputError

        if not isinstance(error, BoreplanError | OSError | MemoryError):
            raise  # a bug of ours, and its traceback is worth reporting
        for each in error.errors if isinstance(error, InputError) else [error]:
            line = getattr(each, "line", None)
            place = f" (line {line} of the case)" if line and f"line {line}" not in str(each) else ""
            terminal.tell(f"Error: {'out of memory' if isinstance(each, MemoryError) else each}{place}")
        sys.exit(BAD_INPUT if isinstance(error, InputError) else FAILED)
