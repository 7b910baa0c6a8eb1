"""The picture of tilted or unequal boreholes in space."""

from typing import Any

import numpy as np
import shapely
from matplotlib.ticker import FuncFormatter, MaxNLocator
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from boreplan.case.frozen import Array
from boreplan.inputs.land import rings
from boreplan.writers.canvas import BARRED, blank, png
from boreplan.writers.maps import axis_names, by_kind, exclusion_name, polygons_m
from boreplan.writers.outcome import Outcome
from boreplan.writers.wording import size

_TALLEST = 1.6  # the box's height over its width, beyond which depths are drawn shorter
_MOST_NUMBERED = 40


def space_png(outcome: Outcome) -> bytes:
    holes, site, parcels = outcome.holes, outcome.case.site, outcome.plan.parcels
    depth_m = max(hole.toe_depth_m for hole in holes)
    view = _view(outcome)
    extent = np.ptp(view, axis=0)
    shortened = int(np.ceil(depth_m / (_TALLEST * extent.max())))

    axes: Any = blank(outcome, 7.6).add_subplot(projection="3d", computed_zorder=False)
    scale = "true to scale" if shortened == 1 else f"depths at 1/{shortened} of the plan's scale"
    axes.set_title(f"{size(outcome)}\n3-D view, {scale}")
    axes.view_init(elev=18, azim=-62)
    axes.set(xlim=view[:, 0], ylim=view[:, 1], zlim=(-depth_m, 0), zlabel="Depth (m)", **axis_names(site))
    axes.set_box_aspect((*extent, depth_m / shortened), zoom=0.9)
    for axis, share in zip((axes.xaxis, axes.yaxis), extent / extent.max(), strict=True):
        axis.set_major_locator(MaxNLocator(2 + round(2 * share)))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:z.10g}".replace("-", "−")))
        axis.labelpad = 10
    axes.zaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{abs(value):g}"))
    axes.tick_params(labelsize=8)
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.set_pane_color("#f6f4f0")
    axes.grid(False)

    frame = shapely.box(*view.flat)

    def outline(land: shapely.Geometry, z_m: float, **style: Any) -> None:
        if lines := [shapely.get_coordinates(each) for each in shapely.get_parts(land.boundary & frame)]:
            axes.plot(*_joined([_at(line, z_m) for line in lines]), **style)

    if site and parcels:
        outline(parcels, -depth_m, color="#888", lw=0.8, ls="dashed", label="Property line at depth")
        outline(parcels, 0, color="black", lw=1.2, zorder=5, label="Property line")
        excluded = _shells(polygons_m(site, site.exclusions), frame)
        _fill(axes, [_at(ring, 0) for ring in excluded], exclusion_name(outcome))
        walls = [
            np.vstack([_at(ring[corner : corner + 2], 0), _at(ring[corner : corner + 2][::-1], -depth_m)])
            for ring in _shells(polygons_m(site, site.underground_exclusions), frame)
            for corner in range(len(ring) - 1)
        ]
        _fill(axes, walls, "Barred at every depth", BARRED, alpha=0.12, zorder=1)
    for label, colour, group in by_kind(holes):
        lines = [np.array([(*hole.head_m, 0), (*hole.toe_m, -hole.toe_depth_m)]) for hole in group]
        axes.plot(*_joined([_at(line[:, :2], -depth_m) for line in lines]), color=colour, lw=0.7, alpha=0.3)
        axes.plot(*_joined(lines), color=colour, lw=1.4 if len(holes) < 60 else 0.8, zorder=3, label=label)
        axes.plot(*np.array(lines)[:, 0].T, "o", color=colour, ms=4, mew=0, zorder=6)
    for number, hole in enumerate(holes if len(holes) <= _MOST_NUMBERED else (), 1):
        axes.text(*hole.toe_m, -hole.toe_depth_m, str(number), fontsize=7, ha="center", va="top", zorder=7)
    return png(axes)


def _view(outcome: Outcome) -> Array:
    """The boreholes, and the site too unless that would dwarf them."""
    points = np.array([place for hole in outcome.holes for place in (hole.head_m, hole.toe_m)])
    if outcome.plan.parcels:
        both = np.vstack([points, np.reshape(outcome.plan.parcels.bounds, (2, 2))])
        if np.ptp(both, axis=0).max() < 3 * max(np.ptp(points, axis=0).max(), outcome.result.drilled_depth_m):
            points = both
    extent = np.ptp(points, axis=0)
    extent = np.maximum(1.06 * extent, max(0.5 * extent.max(), 10))
    return (points.min(axis=0) + points.max(axis=0)) / 2 + np.outer([-0.5, 0.5], extent)


def _shells(polygons: list[shapely.Polygon], frame: shapely.Polygon) -> list[Array]:
    parts = shapely.get_parts([polygon & frame for polygon in polygons]) if polygons else []
    return [ring for part in parts if part.area for ring in rings(part)]


def _fill(axes: Any, faces: list[Array], label: str, colour: str = "#8c8c8c", **style: float) -> None:
    if faces:
        look = {"alpha": 0.35, "zorder": 4, "linewidth": 0.5} | style
        axes.add_collection3d(Poly3DCollection(faces, color=colour, label=label, **look))


def _at(points: Array, z_m: float) -> Array:
    return np.column_stack([points, np.full(len(points), z_m)])


def _joined(lines: list[Array]) -> Array:
    """[3, point], with a gap after each line."""
    return np.vstack([np.vstack([line, np.full(3, np.nan)]) for line in lines]).T
