"""A case's plant as arrays: the demand by use, the data sheets, and the shape of the regeneration."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from boreplan.case import Case, Field, Fluid
from boreplan.case.frozen import Array
from boreplan.case.load import USES
from boreplan.case.plant import Backup, Economics, HeatPump, Pump, Regeneration
from boreplan.inputs.timeline import demand_w, regeneration_w
from boreplan.plant.kernel import HEATING, HOT_WATER, UNLIMITED, Machines


@dataclass(frozen=True)
class Choices:
    """What can be chosen beside the length. None leaves the case's tables or profile as they are."""

    size_kw: float | None
    regeneration_percent: float | None


@dataclass(frozen=True)
class Plant:
    demand_w: Array  # [hour, use] of one cycle
    regeneration_w: Array  # of one cycle, before it is scaled to a share
    sources_c: Array
    tables: Array  # as in `Machines`, before they are scaled to a size
    heat_pump: HeatPump
    backup: Backup | None
    regeneration: Regeneration | None
    pump: Pump | None
    economics: Economics | None
    fluid: Fluid
    field: Field

    @property
    def given(self) -> Choices:
        return Choices(self.heat_pump.size_kw, self.regeneration.share_percent if self.regeneration else None)

    @cached_property
    def peaks_w(self) -> Array:
        return self.demand_w.max(axis=0)

    def backs(self, use: str) -> bool:
        return getattr(self.backup, use, None) is not None

    def machines(self, size_kw: float | None, floor_c: float, ceiling_c: float) -> Machines:
        tables, passive = self.tables.copy(), self.heat_pump.passive_cooling
        capacities = tables[:, :, 1]
        if size_kw is not None and (rated_kw := self.heat_pump.rated_kw):
            capacities[capacities < UNLIMITED] *= size_kw / rated_kw
        elif size_kw is not None:
            capacities[HEATING] = 1e3 * size_kw
        if capacities[HOT_WATER, 0] == UNLIMITED:  # it is the same compressor
            capacities[HOT_WATER] = capacities[HEATING]
        below_c, cop = (passive.below_c, passive.cop) if passive else (-UNLIMITED, 1.0)
        slopes = (
            np.diff(tables, axis=1, append=tables[:, -1:]) / np.diff(self.sources_c, append=np.inf)[:, None]
        )
        backs = self.backs("heating"), self.backs("cooling")
        return Machines(self.sources_c, tables, slopes, below_c, cop, floor_c, ceiling_c, *backs)


def plant(case: Case) -> Plant:
    heat_pump = case.heat_pump or HeatPump()
    sheets = [
        [
            (row.source_c, row.cop, UNLIMITED if row.capacity_kw is None else 1e3 * row.capacity_kw)
            for row in rows
        ]
        or [(0, getattr(case.load, f"{use}_cop") or UNLIMITED, UNLIMITED)]
        for use in USES
        for rows in [getattr(heat_pump, use)]
    ]
    # All uses share their rows' temperatures, which changes no line between them.
    sources_c = np.unique([row[0] for sheet in sheets for row in sheet])
    tables = np.array(
        [[np.interp(sources_c, given[0], each) for each in given[1:]] for given in map(np.transpose, sheets)]
    ).transpose(0, 2, 1)
    sections = case.backup, case.regeneration, case.pump, case.economics, case.fluid, case.field
    return Plant(
        demand_w(case),
        regeneration_w(case),
        sources_c.astype(float),
        np.ascontiguousarray(tables),
        heat_pump,
        *sections,
    )
