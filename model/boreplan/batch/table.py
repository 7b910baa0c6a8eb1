"""The results table: one row for each case."""

import csv
import io
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean
from typing import Any, Literal

from boreplan.result import Design
from boreplan.writers.atomic import write_atomically
from boreplan.writers.holes import existing_lengths_m

_FIGURES = (
    "count",
    "length_m",
    "total_length_m",
    "cost",
    "min_temperature_c",
    "max_temperature_c",
    "excess_k",
)
_OF_PLANT = (
    "life_cycle_cost",
    "heating_share",
    "cooling_share",
    "seasonal_heating_cop",
    "seasonal_cooling_cop",
    "backup_heating_peak_kw",
    "backup_cooling_peak_kw",
    "heat_pump_size_kw",
    "regeneration_percent",
)
_OF_UNCERTAINTY = ("chance_percent", "length_50_m", "length_90_m", "length_95_m", "out_of_reach_percent")
_OF_TILTS = ("vertical_length_m", "saving_over_vertical_percent")
_REMARKS = (
    "binding_limit",
    "binding_hour",
    "solver",
    "warnings",
    "advice",
    "error",
    "design_file",
)
# What a spreadsheet would run. In much of Europe it splits lines at semicolons, quoted or not.
_FORMULA = re.compile(r'((?:^|;)[ "]*)([=+@-])')


@dataclass(frozen=True)
class Row:
    """What became of one case: "invalid" is bad input, "failed" any other error, "pending" not run yet."""

    name: str
    changes: Mapping[str, Any]
    status: Literal["optimal", "infeasible", "invalid", "failed", "pending"] = "pending"
    design: Design | None = field(default=None, repr=False)
    design_file: str | None = None  # relative to the batch's folder
    error: str | None = None
    reused: bool = False  # designed by an earlier run


def write_table(path: Path, rows: Sequence[Row]) -> None:
    swept = dict.fromkeys(key for row in rows for key in row.changes)
    text = io.StringIO()
    has_plant = any(row.design and row.design.plant for row in rows)
    of_plant = (*_OF_PLANT, "annual_electricity_kwh") if has_plant else ()
    has_spread = any(row.design and row.design.uncertainty for row in rows)
    of_spread = (*_OF_UNCERTAINTY, "matters_most") if has_spread else ()
    has_tilts = any(row.design and row.design.tilts_deg for row in rows)
    of_tilts = ("existing_count", "new_length_m", "tilted_count", "largest_tilt_deg", *_OF_TILTS) * has_tilts
    columns = ["case", *swept, "status", *_FIGURES, *of_plant, *of_spread, *of_tilts, *_REMARKS]
    table = csv.DictWriter(text, columns)
    table.writerow({column: _cell(column) for column in table.fieldnames})
    table.writerows(
        {column: _cell(value) for column, value in _record(row, has_tilts).items()} for row in rows
    )
    write_atomically(path, text.getvalue())


def _record(row: Row, has_tilts: bool) -> dict[str, Any]:
    record = {**row.changes, "case": row.name, "status": row.status, "error": row.error}
    if (design := row.design) is None:
        return record
    if plant := design.plant:
        record |= {name: getattr(plant, name) for name in _OF_PLANT}
        record["annual_electricity_kwh"] = fmean(year.electricity_kwh for year in plant.years)
    if found := design.uncertainty:
        record |= {name: getattr(found, name) for name in _OF_UNCERTAINTY}
        record["matters_most"] = found.matters_most and found.matters_most.input
    if has_tilts:
        existing = len(existing_lengths_m(design))
        record |= {name: getattr(design, name) for name in _OF_TILTS} | {
            "existing_count": existing,
            "new_length_m": (design.count - existing) * design.length_m,
            "tilted_count": sum(map(bool, design.tilts_deg)),
            "largest_tilt_deg": max(design.tilts_deg, default=0),
        }
    return record | {
        **{name: getattr(design, name) for name in _FIGURES},
        "binding_limit": design.binding and design.binding.limit,
        "binding_hour": design.binding and design.binding.hour,
        "solver": design.solver,
        "warnings": " | ".join(dict.fromkeys(design.inputs.warnings + design.warnings)),
        "advice": " | ".join(design.advice),
        "design_file": row.design_file,
    }


def _cell(value: Any) -> str | float | None:
    if isinstance(value, int | float | None):
        return value
    if not isinstance(value, str):
        value = json.dumps(value, default=str)
        value = value if len(value) <= 1000 else f"{value[:1000]}..."  # a swept load is no cell's worth
    return _FORMULA.sub(r"\1'\2", " ".join(value.split()))
