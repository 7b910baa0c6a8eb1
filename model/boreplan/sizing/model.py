"""The Pyomo model: least length, with the temperature limits on a working set of hours."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from pyomo import core as pyo
from pyomo.contrib.pynumero.interfaces.external_grey_box import ExternalGreyBoxBlock

from boreplan.gauges import Gauges
from boreplan.sizing.grey_box import TemperatureBox
from boreplan.sizing.rows import Row
from boreplan.sizing.scan import GaugeSurfaces, Scan, row_surfaces

# Kept from every limit, so that the surfaces' error seldom costs a second solve. It is about 0.5 mm.
_MARGIN_K = 1e-4


@dataclass(frozen=True)
class WorkingSet:
    """What a model was built from, and its rows so far. It travels with the model."""

    gauges: Gauges
    surfaces: GaugeSurfaces
    scan: Scan
    constraints: dict[Row, Any] = field(default_factory=dict)


def build_model(gauges: Gauges, surfaces: GaugeSurfaces, scan: Scan) -> pyo.ConcreteModel:
    case = gauges.study.case
    model = pyo.ConcreteModel(name="boreplan")
    model.length_m = pyo.Var(
        bounds=(case.field.min_length_m, case.field.max_length_m), initialize=scan.length_m
    )
    model.excess_k = pyo.Var(bounds=(0, 0), initialize=0)  # freed to find the nearest infeasible design
    model.margin_k = pyo.Param(initialize=_MARGIN_K, mutable=True, within=pyo.Reals)
    model.objective = pyo.Objective(expr=model.length_m)
    model.responses = pyo.Block(pyo.Any)
    model.t_min = pyo.Constraint(pyo.Any)
    model.t_max = pyo.Constraint(pyo.Any)
    model.other_limits = pyo.Constraint(pyo.Any)
    model._working_set = WorkingSet(gauges, surfaces, scan)
    add_rows(model, scan.rows)
    return model


def add_rows(model: pyo.ConcreteModel, rows: Iterable[Row]) -> bool:
    """Constrains the rows that are new, through one more grey box, and says whether any were."""
    working: WorkingSet = model._working_set
    fresh = [row for row in rows if row not in working.constraints]
    if not fresh:
        return False
    names = [f"{row.limit}{row.sign:+d}_gauge{row.gauge}_hour{row.hour}" for row in fresh]
    block = model.responses[len(model.responses)]
    block.box = ExternalGreyBoxBlock()
    box = TemperatureBox(row_surfaces(working.surfaces, fresh), names)
    block.box.set_external_model(box, inputs=[model.length_m])
    for row, name in zip(fresh, names, strict=True):
        family = {"min_c": model.t_min, "max_c": model.t_max}.get(row.limit, model.other_limits)
        index = name if family is model.other_limits else row.hour
        family[index] = row.sign * (block.box.outputs[name] - row.allowed) + model.margin_k <= model.excess_k
        working.constraints[row] = family[index]
    return True
