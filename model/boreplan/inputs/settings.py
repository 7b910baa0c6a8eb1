"""The settings that a result repeats, so that a caller can see whether all of them arrived."""

from typing import Any

import numpy as np

from boreplan.case import Case, Load, Neighbour, Site
from boreplan.case.frozen import Array, Frozen
from boreplan.case.load import HOURS_PER_YEAR
from boreplan.case.plant import Regeneration
from boreplan.inputs.timeline import ground_load_w, start_month
from boreplan.result import LoadSettings, NeighbourSettings, RegenerationSettings, Settings, SiteSettings


def settings(case: Case) -> Settings:
    count = len(case.field.positions) if case.field.positions else case.field.count
    return _echo(
        Settings,
        case,
        site=case.site and _site(case.site),
        field=case.field.model_copy(
            update={"count": count} | ({} if case.field.rows else {"positions": None})
        ),
        load=_load(case.load),
        simulation=case.simulation.model_copy(update={"start_month": start_month(case)}),
        neighbours=[_neighbour(each) for each in case.neighbours],
        regeneration=case.regeneration and _regeneration(case.regeneration),
    )


def _load(load: Load) -> LoadSettings:
    return _echo(LoadSettings, load, climate=load.shaping_climate)


def _site(site: Site) -> SiteSettings:
    corners = np.concatenate(site.boundary)
    extent = [corners.min(axis=0).tolist(), corners.max(axis=0).tolist()]
    rings = {name: len(getattr(site, name)) for name in ("exclusions", "underground_exclusions")}
    return _echo(SiteSettings, site, parcels=len(site.boundary), extent=extent, **rings)


def _neighbour(neighbour: Neighbour) -> NeighbourSettings:
    yearly_kwh = _yearly_kwh(neighbour.load)
    return _echo(
        NeighbourSettings,
        neighbour,
        load=_load(neighbour.load),
        annual_extraction_kwh=np.maximum(yearly_kwh, 0).sum(),
        annual_injection_kwh=np.maximum(-yearly_kwh, 0).sum(),
    )


def _regeneration(keys: Regeneration) -> RegenerationSettings:
    return _echo(
        RegenerationSettings, keys, annual_injection_kwh=-_yearly_kwh(keys.load).sum() if keys.load else None
    )


def _yearly_kwh(load: Load) -> Array:
    """Each hour's part of a mean year."""
    load_w = ground_load_w(load)
    return load_w / 1e3 / (load_w.size // HOURS_PER_YEAR)


def _echo(kind: type[Frozen], section: Frozen, **changed: Any) -> Any:
    return kind(**{name: value for name, value in section if name in kind.model_fields} | changed)
