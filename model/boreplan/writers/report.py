"""The report for a client: one HTML file that needs nothing else."""

from base64 import b64encode
from bisect import bisect_left
from collections.abc import Mapping

import jinja2
import numpy as np

from boreplan import __version__
from boreplan.result import Design, LoadSummary
from boreplan.writers.chance_wording import OWN_VALUES, chance, chance_rows
from boreplan.writers.outcome import Outcome
from boreplan.writers.plant_wording import cost_parts, plant_rows, without_binding
from boreplan.writers.report_inputs import input_tables
from boreplan.writers.wording import alarm, limit_phrase, limited_temperature, rounded_up, size


def report_html(outcome: Outcome, pictures: Mapping[str, bytes]) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        up=lambda value, decimals=2: f"{rounded_up(value, decimals):,}",
        total=lambda field: f"{field.count * rounded_up(field.length_m):,}",  # of the lengths as printed
        fixed=lambda value, decimals=2: f"{value:z,.{decimals}f}".replace("-", "−"),
    )
    case, result = outcome.case, outcome.result
    months = np.stack(outcome.by_month(), axis=1).reshape(-1, 12, 3)
    years = {1, len(months), result.binding.year if result.binding else 1}
    return environment.get_template("report.html.jinja").render(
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
        own_values=OWN_VALUES,
        plant_rows=list(plant_rows(case, result.plant)) if result.plant else [],
        cost_parts=cost_parts(result.plant.costs) if result.plant and result.plant.costs else [],
        load=_served_load(outcome) if result.plant else result.inputs.load,
        month=_binding_month(outcome),
        months=months.tolist(),
        years=sorted(years),
        decimals=8 if _in_degrees(outcome) else 3,
        in_degrees=_in_degrees(outcome),
        inputs=input_tables(case),
        pictures={name: b64encode(data).decode() for name, data in pictures.items()},
        version=__version__,
    )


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


def _in_degrees(outcome: Outcome) -> bool:
    site = outcome.case.site
    if site is None or site.crs is None:
        return False
    import pyproj

    return pyproj.CRS(site.crs).is_geographic
