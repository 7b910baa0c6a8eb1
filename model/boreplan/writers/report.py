"""The report for a client: one HTML file that needs nothing else."""

from base64 import b64encode
from bisect import bisect_left
from collections.abc import Mapping

import jinja2
import numpy as np

from boreplan import __version__
from boreplan.result import Design
from boreplan.writers.outcome import Outcome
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
        month=_binding_month(outcome),
        months=months.tolist(),
        years=sorted(years),
        decimals=8 if _in_degrees(outcome) else 3,
        in_degrees=_in_degrees(outcome),
        inputs=input_tables(case),
        pictures={name: b64encode(data).decode() for name, data in pictures.items()},
        version=__version__,
    )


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
