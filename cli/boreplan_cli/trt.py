"""The command that evaluates a thermal response test."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from boreplan_cli import terminal
from boreplan_cli.engine import Engine, with_server_options
from boreplan_cli.options import AsJson

if TYPE_CHECKING:
    from boreplan import ResponseTestResult

# The library's keys whose options are not just the same words.
_OPTIONS = {
    "length_m": "--length",
    "diameter_m": "--diameter",
    "heat_capacity_j_m3k": "--heat-capacity",
    "temperature_c": "--temperature",
    "start_hours": "--start",
    "end_hours": "--end",
    "heating_start_hours": "--heating-start",
    "power_w": "--power",
    "fluid_name": "--fluid",
    "concentration_percent": "--concentration",
}
_SAME = r"(?:time|inlet|outlet|mean|power|flow)_column|(?:time|temperature|power|flow)_unit|decimal_mark"
# Text in quotes is the user's own, and stays.
_KEY = re.compile(rf'"(?:[^"\\]|\\.)*"|\b({"|".join(_OPTIONS)}|{_SAME}|sheet(?= =|$))\b( =)?')


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


@with_server_options
def trt(
    engine: Engine,
    file: Annotated[str, typer.Argument(metavar="FILE", help="The log: CSV, text or xlsx.")],
    length: Annotated[float, _option("M", "The borehole's active length.")],
    diameter: Annotated[float, _option("M", "Its drilled diameter, not the radius.")],
    heat_capacity: Annotated[float, _option("J_M3K", "Of the ground, such as 2.3e6.")],
    temperature: Annotated[float, _option("C", "Of the undisturbed ground, averaged over the length.")],
    start: Annotated[float | None, _option("HOURS", "Of the window, since heating began.")] = None,
    end: Annotated[float | None, _option("HOURS", "Of the window, since heating began.")] = None,
    heating_start: Annotated[
        float | None, _option("HOURS", "When heating began, on the log's clock; stamps count from the first.")
    ] = None,
    time_column: Annotated[list[str] | None, _option("NAME", "Repeat for a date and a time of day.")] = None,
    inlet_column: Annotated[str | None, _option("NAME", "A column's name, or its index from 0.")] = None,
    outlet_column: Annotated[str | None, _option("NAME", "Goes with --inlet-column.")] = None,
    mean_column: Annotated[str | None, _option("NAME", "The mean fluid temperature, instead.")] = None,
    power_column: Annotated[list[str] | None, _option("NAME", "Repeat to add several.")] = None,
    flow_column: Annotated[str | None, _option("NAME", "With --fluid, it gives the power.")] = None,
    time_unit: Annotated[str | None, _option("UNIT", "s, min, h or d.")] = None,
    temperature_unit: Annotated[str | None, _option("UNIT", "Of the log: C, F or K.")] = None,
    power_unit: Annotated[str | None, _option("UNIT", "Such as W, kW, Btu/h or W/m.")] = None,
    flow_unit: Annotated[str | None, _option("UNIT", "Such as l/s, l/min, m3/h, gpm or kg/s.")] = None,
    power: Annotated[float | None, _option("W", "A constant power, for a log that has none.")] = None,
    fluid: Annotated[str | None, _option("NAME", "water, or an antifreeze as in a case file.")] = None,
    concentration: Annotated[float | None, _option("PERCENT", "Of the antifreeze, by mass.")] = None,
    sheet: Annotated[str | None, _option("NAME", "Of a workbook, if several hold data.")] = None,
    decimal_mark: Annotated[str | None, _option("MARK", "If the numbers leave it open.")] = None,
    as_json: AsJson = False,
    out: Annotated[Path | None, _option("DIR", "Write the report and its pictures there.")] = None,
) -> None:
    """Find conductivity and resistance from a thermal response test.

    The line source is fitted from 5 r²/α to the end of heating, unless --start or --end says otherwise.
    The options for columns and units are needed only where the log leaves them open.
    """
    import boreplan

    try:
        test = boreplan.read_trt(
            file,
            length_m=length,
            diameter_m=diameter,
            heat_capacity_j_m3k=heat_capacity,
            temperature_c=temperature,
            heating_start_hours=heating_start,
            time_column=list(map(_name, time_column or [])),
            inlet_column=_name(inlet_column),
            outlet_column=_name(outlet_column),
            mean_column=_name(mean_column),
            power_column=list(map(_name, power_column or [])),
            flow_column=_name(flow_column),
            time_unit=time_unit,
            temperature_unit=temperature_unit,
            power_unit=power_unit,
            flow_unit=flow_unit,
            power_w=power,
            fluid_name=fluid,
            concentration_percent=concentration,
            sheet=_name(sheet),
            decimal_mark=decimal_mark,
        )
        with engine.open() as calls:
            result = calls.trt(test, start_hours=start, end_hours=end)
    except boreplan.InputError as error:
        field = _as_options(error.field) if _KEY.fullmatch(error.field) else error.field
        raise boreplan.InputError(file if field == "test" else field, _as_options(error.reason)) from None
    if as_json:
        terminal.show_json(result.model_dump(mode="json"))
    else:
        terminal.show(_summary(result))
    if out is not None:
        terminal.tell(f"\nWrote {len(boreplan.write_trt(test, result, out))} files to {out}")


def _name(text: str | None) -> str | int | None:
    return int(text) if text and text.isdecimal() else text


def _as_options(text: str) -> str:
    def option(found: re.Match[str]) -> str:
        return _OPTIONS.get(found[1], f"--{found[1].replace('_', '-')}") if found[1] else found[0]

    return _KEY.sub(option, text)


def _summary(result: "ResponseTestResult") -> str:
    from boreplan.writers.trt import input_rows, result_rows
    from boreplan_cli.wording import entry, page

    read = [
        f"{'Used' if each.used else 'Left out'}: {_as_options(f'{each.item}: {each.reason}')}"
        for each in result.account
    ]
    blocks: list[Sequence[tuple[str, ...]]] = [
        [("File", result.account[0].file, *read, *result.notes), *input_rows(result)],
        [("Warning", _as_options(warning)) for warning in result.warnings],
        result_rows(result),
    ]
    return page(
        *([line for row in block for line in entry(*row)] for block in blocks),
        ["# For a case file, in place of its [ground] and [borehole]:", *result.case_lines.splitlines()],
    )
