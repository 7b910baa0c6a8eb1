"""From a table's columns to the lists of `[field]`. Boreholes that are vertical and alike need none."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from boreplan.case import Case, Site
from boreplan.case.frozen import Array
from boreplan.case.unlike import MAX_BESIDE_UNLIKE, MAX_UNLIKE
from boreplan.errors import InputError
from boreplan.inputs.frame import as_points, site_frame
from boreplan.readers.sites.borehole_columns import Columns
from boreplan.readers.sites.systems import Move
from boreplan.readers.text import counted

_LISTS = {
    "tilts_deg": ("tilt", "toe_x"),
    "azimuths_deg": ("azimuth", "toe_y"),
    "lengths_m": ("length", "drilled_length", "toe_depth"),
    "buried_depths_m": ("buried_depth",),
    "diameters_m": ("diameter",),
}
_SLIP_M = 0.1  # with a hundredth of the length, what rounded columns may differ by
_SAME_M = 5e-5


def field_changes(
    columns: Columns, case: Case, key: str, move: Move, crs: str | None, has_depth: bool
) -> dict[str, Any]:
    """By dotted key. `case` has the table's x and y under `key`, `crs` is the table's if it has its own,
    and `has_depth` says whether the case states a buried depth."""
    _refuse_twice(columns, case)
    values, frame = columns.values, site_frame(case.site)
    given = frame.to_metres(getattr(case.field, key))
    depths = np.nan_to_num(values.get("buried_depth", given[:, 0] * np.nan), nan=case.field.buried_depth_m)
    runs = _runs(columns, given, lambda toes: frame.to_metres(move(toes)))
    tilts, azimuths = _angles(columns, depths, runs)
    if crs and "azimuth" in values:
        azimuths = _turned(azimuths, columns.xy, crs, lambda points: frame.to_metres(move(points)))
    sides = np.column_stack([np.sin(np.radians(azimuths)), np.cos(np.radians(azimuths))])
    lengths = _lengths(columns, np.radians(tilts), sides, depths, runs)
    kept = _kept(columns, lengths, is_fixed=key == "fixed_positions")
    # Those that exist may differ alike from the new ones.
    are_own = key == "fixed_positions" and bool(kept.any())
    changes: dict[str, Any] = {"lengths_m": kept} if kept.any() else {}
    if not has_depth and not are_own and "buried_depth" in values and not np.ptp(depths):
        changes["buried_depth_m"] = depths[0]
    else:
        changes |= _sizes(columns, "buried_depth", "field.buried_depth_m", case.field.buried_depth_m, are_own)
    changes |= _sizes(columns, "diameter", "borehole.diameter_m", case.borehole.diameter_m, are_own)
    if tilts.any():
        changes |= {"tilts_deg": tilts, "azimuths_deg": np.where(tilts, azimuths.round(9) % 360, 0)}
    elif changes.keys() & _LISTS and _is_large(case, len(given)):
        reason = (
            f"boreholes are taken as alike, since at most {MAX_UNLIKE} may differ, "
            f"beside {MAX_BESIDE_UNLIKE:,} of neighbours"
        )
        for name in changes.keys() & _LISTS:
            del changes[name]
            for quantity in _LISTS[name]:
                columns.drop(quantity, reason, warn=True)
        columns.drop("existing", reason)
    changes = {name: np.round(value, 9).tolist() for name, value in changes.items()}
    if columns.is_pygfunction and tilts.any():  # its x and y are those of the active length's top
        heads = given - (depths * np.tan(np.radians(tilts)))[:, None] * sides
        changes[key] = np.where(tilts[:, None], frame.from_metres(heads), getattr(case.field, key)).tolist()
    return {f"field.{name}": value for name, value in changes.items()}


def _refuse_twice(columns: Columns, case: Case) -> None:
    for name, quantities in _LISTS.items():
        for quantity in quantities if getattr(case.field, name) else ():
            if quantity in columns.values:
                column = columns.places[quantity]
                raise InputError(
                    columns.table.source,
                    f"{columns.table.label(column)} and field.{name} both describe the boreholes; "
                    f"remove that key, or {columns.settling(column)}",
                )


def _is_large(case: Case, given: int) -> bool:
    theirs = sum(len(neighbour.positions) for neighbour in case.neighbours)
    return (case.field.count or given) > MAX_UNLIKE or theirs > MAX_BESIDE_UNLIKE


def _runs(columns: Columns, heads: Array, to_metres: Callable[[Array], Array]) -> Array | None:
    """From each head to its toe, in plan. A borehole without a toe has NaN."""
    x, y = columns.values.get("toe_x"), columns.values.get("toe_y")
    if x is None or y is None or np.any(np.isnan(x) != np.isnan(y)):
        _reject_toes(columns, "is not matched by the toe's other coordinate throughout")
        return None
    is_blank = np.isnan(x)[:, None]
    try:
        runs = to_metres(np.where(is_blank, columns.xy, np.column_stack([x, y]))) - heads
    except InputError:
        _reject_toes(columns, "is not in the coordinates of x and y")
        return None
    return np.where(is_blank, np.nan, runs)


def _reject_toes(columns: Columns, fault: str) -> None:
    for quantity in ("toe_x", "toe_y"):
        columns.reject(quantity, fault)


def _angles(columns: Columns, depths: Array, runs: Array | None) -> tuple[Array, Array]:
    """Tilts and azimuths in degrees: from their columns, or else from the toes."""
    values, zeros = columns.values, np.zeros(len(depths))
    tilts, azimuths = np.nan_to_num(values.get("tilt", zeros)), values.get("azimuth", zeros * np.nan)
    if runs is not None and "azimuth" not in values:
        azimuths = np.degrees(np.arctan2(*runs.T))
        if "tilt" not in values:
            tilts = _towards_toes(columns, depths, np.nan_to_num(np.hypot(*runs.T)))
    if (aimless := (tilts != 0) & np.isnan(azimuths)).any():
        columns.reject(
            "tilt", f"has no azimuth in {columns.row(aimless)}, so all boreholes are taken as vertical"
        )
        tilts = zeros
    if "tilt" not in values:
        columns.drop("azimuth", "no tilt goes with it", warn=bool(np.nan_to_num(azimuths).any()))
    if columns.is_pygfunction:  # there a negative tilt leans the other way
        tilts, azimuths = np.abs(tilts), azimuths + 180 * (tilts < 0)
    return tilts, np.nan_to_num(azimuths)


def _towards_toes(columns: Columns, depths: Array, runs: Array) -> Array:
    """The tilts at which the boreholes end that far from their heads."""
    values = columns.values
    source = next((quantity for quantity in _LISTS["lengths_m"] if quantity in values), None)
    sizes = values[source] if source else runs * np.nan
    low, high = np.zeros(len(runs)), np.full(len(runs), np.pi / 2)
    for _ in range(50):
        middle = (low + high) / 2
        along = sizes / np.cos(middle) if source == "toe_depth" else sizes
        is_short = (along + (source == "length") * depths / np.cos(middle)) * np.sin(middle) < runs
        low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
    is_tilted = runs > _SLIP_M
    if (unknown := is_tilted & np.isnan(sizes)).any():
        _reject_toes(columns, f"gives no tilt without a length or the toe's depth in {columns.row(unknown)}")
        return np.zeros(len(runs))
    return np.where(is_tilted, np.degrees(low), 0)


def _turned(azimuths: Array, xy: Array, crs: str, to_metres: Callable[[Array], Array]) -> Array:
    """From the north of the table's system to that of the site's."""
    spot = as_points(xy[0] + 1e-6 * np.array([(0, 0), (1, 0), (0, 1)]))
    own = site_frame(Site(boundary=(spot,), crs=crs))
    steps = np.column_stack([np.sin(np.radians(azimuths)), np.cos(np.radians(azimuths))])
    ahead = own.from_metres(own.to_metres(xy) + 10 * steps)
    return np.asarray(np.degrees(np.arctan2(*(to_metres(ahead) - to_metres(xy)).T)))


def _lengths(columns: Columns, tilts: Array, sides: Array, depths: Array, runs: Array | None) -> Array:
    """The active lengths, from the first column that gives them. Columns that follow are held against it."""
    values, cos = columns.values, np.cos(tilts)
    as_active = {
        "length": lambda given: given,
        "drilled_length": lambda given: given - depths / cos,
        "toe_depth": lambda given: (given - depths) / cos,
    }
    found = {
        quantity: active(values[quantity]) for quantity, active in as_active.items() if quantity in values
    }
    for quantity in [quantity for quantity, each in found.items() if np.any(each < 1 - _SAME_M)]:
        columns.reject(quantity, f"leaves no active length in {columns.row(found.pop(quantity) < 1)}")
    lengths, *_ = *found.values(), depths * np.nan
    misses = {quantity: np.abs(each - lengths) for quantity, each in list(found.items())[1:]}
    if runs is not None and {"tilt", "toe_x"} <= values.keys():
        reach = (depths / cos + lengths) * np.sin(tilts)
        reach = np.where(np.isnan(lengths), np.hypot(*runs.T) * (tilts != 0), reach)
        miss = np.hypot(*(reach[:, None] * sides - runs).T)
        if "azimuth" in values or np.any(miss > _SLIP_M + np.nan_to_num(lengths, nan=100) / 100):
            misses |= {"toe_x": miss, "toe_y": miss}
    for quantity, miss in misses.items():
        if (wrong := miss > _SLIP_M + np.nan_to_num(lengths, nan=100) / 100).any():
            fault = f"in {columns.row(wrong)} it is {miss[wrong][0]:.3g} m from what the other columns give"
            columns.drop(quantity, fault, warn=True)
        else:
            columns.drop(quantity, "follows from the other columns")
    return lengths


def _kept(columns: Columns, lengths: Array, is_fixed: bool) -> Array:
    """The length that each borehole keeps, or 0."""
    values, kept = columns.values, np.nan_to_num(lengths)
    source = next((quantity for quantity in _LISTS["lengths_m"] if quantity in values), "")
    if "existing" in values and (bare := (values["existing"] == 1) & (kept == 0)).any():
        fault = f"marks a borehole without a length in {columns.row(bare)}, which is sized like a new one"
        columns.note(columns.places["existing"], "which boreholes exist already", True, fault)
    if is_fixed:
        reason = "under fixed_positions every borehole keeps its length; empty it to have one sized"
        if "existing" in values and np.any((values["existing"] == 0) & (kept > 0)):
            columns.drop("existing", reason, warn=True)
    elif "existing" in values:
        kept = kept * values["existing"]
    elif source and not np.ptp(values[source]) > _SAME_M and kept.all():
        kept = kept * 0
    if not kept.any():
        columns.drop(source, "these boreholes are the field to be sized, so their length is found anew")
    else:
        part = columns.parts[columns.places[source]]
        reason = f"{part.reason}; kept for {counted(int(np.count_nonzero(kept)), 'existing borehole')}"
        columns.parts[columns.places[source]] = replace(part, reason=reason)
    return kept


def _sizes(columns: Columns, quantity: str, key: str, plain: float, are_own: bool) -> dict[str, Array]:
    """The list for a size that the case has a key for, if one is needed."""
    sizes = columns.values.get(quantity, np.array([plain]))
    sizes = np.where(np.abs(sizes - plain) > _SAME_M, sizes, plain)
    if np.all(sizes == plain):
        return {}
    if are_own or np.ptp(sizes) > _SAME_M:
        return {f"{quantity}s_m": sizes}
    name = quantity.replace("_", " ")
    columns.drop(quantity, f"it gives all a {name} of {sizes[0]:g} m, but {key} = {plain:g} holds", warn=True)
    return {}
