"""The settings that a result repeats, so that a caller can see whether all of them arrived."""

from typing import Any

import numpy as np

from boreplan.case import Case, Neighbour, Site
from boreplan.case.frozen import Frozen
from boreplan.case.load import HOURS_PER_YEAR
from boreplan.inputs.timeline import ground_load_w, start_month
from boreplan.result import LoadSettings, NeighbourSettings, Settings, SiteSettings


def settings(case: Case) -> Settings:
    count = len(case.field.positions) if case.field.positions else case.field.count
    return _echo(
        Settings,
        case,
        site=case.site and _site(case.site),
        field=case.field.model_copy(update={"positions": None, "count": count}),
        load=_echo(LoadSettings, case.load),
        simulation=case.simulation.model_copy(update={"start_month": start_month(case)}),
        neighbours=[_neighbour(each) for each in case.neighbours],
    )


def _site(site: Site) -> SiteSettings:
    corners = np.concatenate(site.boundary)
    extent = [corners.min(axis=0).tolist(), corners.max(axis=0).tolist()]
    return _echo(
        SiteSettings, site, parcels=len(site.boundary), exclusions=len(site.exclusions), extent=extent
    )


def _neighbour(neighbour: Neighbour) -> NeighbourSettings:
    load_w = ground_load_w(neighbour.load)
    yearly_kwh = load_w / 1e3 / (load_w.size // HOURS_PER_YEAR)
    return _echo(
        NeighbourSettings,
        neighbour,
        load=_echo(LoadSettings, neighbour.load),
        annual_extraction_kwh=np.maximum(yearly_kwh, 0).sum(),
        annual_injection_kwh=np.maximum(-yearly_kwh, 0).sum(),
    )


def _echo(kind: type[Frozen], section: Frozen, **changed: Any) -> Any:
    return kind(**{name: value for name, value in section if name in kind.model_fields} | changed)
