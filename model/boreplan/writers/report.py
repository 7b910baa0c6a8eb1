"""The report for a client: one HTML file that needs nothing else."""

from base64 import b64encode
from bisect import bisect_left
from collections.abc import Mapping, Sequence

import jinja2
import numpy as np

from boreplan import __version__
from boreplan.result import Design, LoadSummary
from boreplan.writers.chance_wording import OWN_VALUES, chance, chance_rows
from boreplan.writers.figure_wording import figure_rows
from boreplan.writers.hole_wording import drilling_table, table_note, tilt_saving
from boreplan.writers.outcome import Outcome
from boreplan.writers.plant_wording import cost_parts, plant_rows, without_binding
from boreplan.writers.report_inputs import input_tables
from boreplan.writers.site_units import in_degrees
from boreplan.writers.units import in_us, place, shown, system, worded
from boreplan.writers.wording import (
    alarm,
    as_printed_m,
    bare_length,
    limit_phrase,
    limited_temperature,
    rounded_up,
    size,
    total_m,
)


def report_html(outcome: Outcome, pictures: Mapping[str, bytes], not_exported: Sequence[str] = ()) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        printed=lambda length_m: f"{as_printed_m(length_m):,}",
        up=lambda value, decimals=2: f"{rounded_up(value, decimals):,}",
        total=lambda field: f"{total_m(outcome.result, field):,}",
        bare=lambda length_m: f"{bare_length(length_m):,}",
        bare_total=lambda field: f"{bare_length(total_m(outcome.result, field)):,}",
        of=lambda value, symbol: shown(symbol)[1].from_si(value),
        unit=lambda symbol: shown(symbol)[0],
        place=lambda point: place(outcome.case, point),
        fixed=lambda value, decimals=2: f"{value:z,.{decimals}f}".replace("-", "−"),
    )
    case, result = outcome.case, outcome.result
    months = np.stack(outcome.by_month(), axis=1).reshape(-1, 12, 3)
    years = {1, len(months), result.binding.year if result.binding else 1}
    holes, decimals = outcome.holes, 8 if in_degrees(case.site) else 3
    page = environment.get_template("report.html.jinja").render(
        outcome=outcome,
        case=case,
        result=result,
        design=result if isinstance(result, Design) else None,
        size=size(outcome),
        alarm=alarm(outcome),
        fluid=limited_temperature(case),
        limit=limit_phrase(case, result.binding.limit) if result.binding else None,
        without_binding=without_binding(case, result),
        chance=chance(result),
        chance_rows=list(chance_rows(case, result)),
        figure_rows=list(figure_rows(case, result if result.figures else outcome.hourly)),
        own_values=OWN_VALUES,
        plant_rows=list(plant_rows(case, result.plant)) if result.plant else [],
        cost_parts=cost_parts(result.plant.costs) if result.plant and result.plant.costs else [],
        load=_served_load(outcome) if result.plant else result.inputs.load,
        month=_binding_month(outcome),
        months=months.tolist(),
        years=sorted(years),
        decimals=decimals,
        in_degrees=in_degrees(case.site),
        holes=holes,
        drilling_table=holes
        and drilling_table(holes, lambda point: [f"{each:z.{decimals}f}" for each in place(case, point)]),
        table_note=holes and table_note(case, result),
        to_drill_m=sum(as_printed_m(hole.drilled_length_m) for hole in holes if not hole.existing),
        tilt_saving=tilt_saving(case, result),
        not_exported=not_exported,
        inputs=input_tables(case),
        pictures={name: b64encode(data).decode() for name, data in pictures.items()},
        version=__version__,
        system=system(case),
    )
    return "\n".join(map(_in_units, page.split("\n"))) if in_us() else page


def _in_units(line: str) -> str:
    """The account of a file stays in that file's words, and lists of remarks keep their SI figures."""
    if line.startswith(("<tr><td>", '<section class="account">', "<figure>")):
        return line
    if "<li>" in line:
        return "<li>".join(worded(item, beside=True) for item in line.split("<li>"))
    return worded(line)


def _served_load(outcome: Outcome) -> LoadSummary:
    """With a plant, the inputs' summary is of the whole demand, and not of what reaches the ground."""
    years = outcome.case.simulation.years
    figures: dict[str, float] = {}
    for name, sign in (("extraction", 1), ("injection", -1)):
        load_kw = np.maximum(sign * outcome.hourly.extraction_w, 0) / 1e3
        figures |= {f"annual_{name}_kwh": load_kw.sum() / years, f"peak_{name}_kw": load_kw.max()}
    return outcome.result.inputs.load.replace(figures)


def _binding_month(outcome: Outcome) -> str | None:
    if (binding := outcome.result.binding) is None:
        return None
    return outcome.month_names[bisect_left(outcome.hourly.month_end_hours, binding.hour) % 12]
