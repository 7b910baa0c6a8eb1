"""The two pictures from above: the layout, and the ground's temperature change."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from shapely.plotting import patch_from_polygon

import boreplan
from boreplan.case import Site
from boreplan.case.frozen import Array, Point
from boreplan.inputs.frame import site_frame
from boreplan.writers.canvas import BARRED, BLUE, RED, canvas, png
from boreplan.writers.holes import Hole, differences, mid_depth_m
from boreplan.writers.outcome import Outcome
from boreplan.writers.wording import size

CONTOUR_K = 3
_MAP_POINTS = 25_000
_UNLIKE_MAP_POINTS = 10_000  # each sums over every segment
_MOST_NUMBERED = 150
_EXISTING = "#4d4d4d"


def layout_png(outcome: Outcome) -> bytes:
    site, positions = outcome.case.site, np.array(outcome.result.positions_m)
    land = outcome.plan.land or shapely.MultiPoint(positions).convex_hull.buffer(_spacing_m(positions) / 2)
    shown = [positions, _toes(outcome), shapely.get_coordinates(outcome.plan.parcels or land)]
    view = _bounds(np.concatenate([*shown, _neighbours(outcome), outcome.plan.points]))
    if reach := _underground_margin(outcome):
        both = _bounds(np.concatenate([view, shapely.get_coordinates(reach)]))
        view = both if np.ptp(both, axis=0).max() < 2.5 * np.ptp(view, axis=0).max() else view
    view = _widened(view, 0.05 * np.ptp(view, axis=0).max())
    axes = _plan(outcome, f"Layout: {size(outcome)}".replace(" and ", "\nand "), view)
    is_tilted = any(outcome.result.tilts_deg)
    if site or not is_tilted:
        _draw(axes, land, facecolor="#e6f0dc", edgecolor="none", label="Usable land" if site else "")
    if not is_tilted:  # or else the land nearest to a head is not the ground that it uses
        _draw_cells(axes, positions, land, view)

    dot = _dot_size(positions, view)
    for label, colour, group in by_kind(outcome.holes):
        heads = np.array([hole.head_m for hole in group])
        axes.plot(*heads.T, "o", color=colour, markersize=dot, markeredgewidth=0, label=label, zorder=4)
        _draw_traces(axes, group, colour, 1.1 if len(positions) < 60 else 0.5)
    if not outcome.holes:
        axes.plot(
            *positions.T, "o", color=BLUE, markersize=dot, markeredgewidth=0, label="Boreholes", zorder=4
        )
    if is_tilted:
        toes = np.array([hole.toe_m for hole in outcome.holes if hole.tilt_deg])
        axes.plot(
            *toes.T, "o", color=BLUE, mfc="white", ms=0.7 * max(dot, 3), mew=0.8, zorder=3.5, label="Toes"
        )
    if outcome.case.field.fixed_positions:
        places = outcome.plan.given.T
        axes.plot(*places, "s", color="black", fillstyle="none", markersize=dot + 3, label="Fixed")
    # Where the heads are too crowded for their numbers, the toes may not be.
    if len(positions) <= _MOST_NUMBERED and (
        dot >= 4 or (is_tilted and _dot_size(_toes(outcome), view) >= 3)
    ):
        _draw_numbers(axes, outcome, at_toes=dot < 4)
    _draw_surroundings(axes, outcome, dot, exclusion_fill="#d5d5d5")
    return png(axes)


def by_kind(holes: Sequence[Hole]) -> Iterator[tuple[str, str, list[Hole]]]:
    """The new boreholes and the existing ones, each with a label and a colour."""
    new, existing = ([hole for hole in holes if hole.existing == wanted] for wanted in (False, True))
    if new:
        yield "New boreholes" if existing else "Boreholes", BLUE, new
    if existing:
        yield "Existing boreholes", _EXISTING, existing


def _draw_traces(axes: Axes, holes: Sequence[Hole], colour: str, width: float) -> None:
    if traces := [(hole.head_m, hole.toe_m) for hole in holes if hole.tilt_deg]:
        axes.add_collection(LineCollection(traces, colors=colour, linewidths=width, zorder=3), autolim=False)


def _draw_numbers(axes: Axes, outcome: Outcome, *, at_toes: bool) -> None:
    halo = [withStroke(linewidth=2, foreground="white")] * any(outcome.result.tilts_deg)
    for number, place in enumerate(_toes(outcome).tolist() if at_toes else outcome.result.positions_m, 1):
        label = axes.annotate(
            str(number), place, (3, 3), textcoords="offset points", fontsize=7, zorder=5 if halo else 3
        )
        label.set(in_layout=False, path_effects=halo)


def _draw_cells(axes: Axes, positions: Array, land: shapely.Geometry, view: Array) -> None:
    # About the first borehole, since surveyors' coordinates cost the triangulation its precision.
    origin = positions[0]
    edges = shapely.voronoi_polygons(
        shapely.MultiPoint(positions - origin), extend_to=shapely.box(*(view - origin).flat), only_edges=True
    )
    if not edges.is_empty:
        lines = [shapely.get_coordinates(edge) + origin for edge in shapely.get_parts(edges)]
        cells = LineCollection(lines, colors="#7c9a66", linewidths=0.6, label="Voronoi cells")
        axes.add_collection(cells, autolim=False)
        cells.set_clip_path(_patch(land).get_path(), axes.transData)


def ground_png(outcome: Outcome) -> bytes:
    positions = np.array(outcome.result.positions_m)
    view = _map_view(outcome)
    extent = np.ptp(view, axis=0)
    counts = np.ceil(
        extent * np.sqrt((_UNLIKE_MAP_POINTS if differences(outcome.holes) else _MAP_POINTS) / extent.prod())
    ).astype(int)
    x, y = np.meshgrid(*map(np.linspace, *view, counts))
    change = _change_k(outcome, np.stack([x, y], axis=-1))

    years, depth_m = outcome.case.simulation.years, _depth_m(outcome)
    axes = _plan(outcome, f"Ground at {depth_m:.0f} m depth after {years} year{'s' * (years != 1)}", view)
    low, high = min(change.min(), 0), max(change.max(), 0)
    largest = max(-low, high, 0.01)
    levels = MaxNLocator(16).tick_values(*((low, high) if high - low > 0.01 else (-0.01, 0.01)))
    filled = axes.contourf(x, y, change, levels, cmap="RdBu_r", vmin=-1.6 * largest, vmax=1.6 * largest)
    axes.figure.colorbar(filled, cax=axes.inset_axes((1.03, 0, 0.035, 1)), label="Temperature change (K)")
    for level, style in ((-CONTOUR_K, "dashed"), (CONTOUR_K, "solid")):
        if change.min() < level < change.max():
            axes.contour(x, y, change, [level], colors=RED, linewidths=1.5, linestyles=style)
            axes.plot([], [], color=RED, ls=style, label=f"{level:+} K".replace("-", "−"))
    if largest <= CONTOUR_K:
        axes.plot([], [], " ", label=f"No {CONTOUR_K} K contour at this scale")
    dot = _dot_size(positions, view)
    label = "Boreholes"
    if differences(outcome.holes):
        _draw_traces(axes, outcome.holes, "#444", 0.6)
        axes.plot(*positions.T, "o", color="#555", markersize=dot / 2, markeredgewidth=0, label="Heads")
        passing = [hole for hole in outcome.holes if hole.buried_depth_m <= depth_m <= hole.toe_depth_m]
        positions = np.reshape([hole.place_m(depth_m) for hole in passing], (-1, 2))
        label = "Boreholes at this depth"
    axes.plot(*positions.T, "x", color="black", markersize=dot, markeredgewidth=dot / 6, label=label)
    _draw_surroundings(axes, outcome, dot, exclusion_fill="none")
    return png(axes)


def _change_k(outcome: Outcome, points_m: Array) -> Array:
    points = site_frame(outcome.case.site).from_metres(points_m)
    depth_m = _depth_m(outcome) if outcome.holes else None
    change = boreplan.ground_change(outcome.built, outcome.result.length_m, points, depth_m=depth_m)
    return change.reshape(points_m.shape[:-1])


def _depth_m(outcome: Outcome) -> float:
    return mid_depth_m(outcome.case.field, outcome.result, outcome.result.length_m)


def _map_view(outcome: Outcome) -> Array:
    """Wide enough to hold the contour, and the site too unless that would dwarf the field."""
    field = _bounds(np.concatenate([outcome.result.positions_m, _toes(outcome), _neighbours(outcome)]))
    margins = 8 * 1.3 ** np.arange(16)
    rings = np.array([shapely.box(*_widened(field, margin).flat).exterior for margin in margins])
    points = shapely.line_interpolate_point(rings[:, None], np.linspace(0, 1, 64), normalized=True)
    change = _change_k(outcome, shapely.get_coordinates(points)).reshape(points.shape)
    view = _widened(field, margins[np.argmax(np.abs(change).max(axis=1) < 0.8 * CONTOUR_K)])
    if parcels := outcome.plan.parcels:
        land = _widened(np.reshape(parcels.bounds, (2, 2)), 2)
        both = _bounds(np.concatenate([view, land]))
        if np.ptp(both, axis=0).max() < 3 * np.ptp(view, axis=0).max():
            return _widened(both, 0)
    return view


def _plan(outcome: Outcome, title: str, view: Array) -> Axes:
    width, height = np.ptp(view, axis=0)
    axes = canvas(outcome, title, height_in=(2.1 if outcome.holes else 1.6) + min(6.2 * height / width, 5.6))
    axes.set(xlim=view[:, 0], ylim=view[:, 1], aspect="equal")
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.locator_params(nbins=6)
    axes.set(**axis_names(outcome.case.site))
    return axes


def axis_names(site: Site | None) -> dict[str, str]:
    if site and site.crs and _is_centred(site):
        return {"xlabel": "East of the site's centre (m)", "ylabel": "North of the site's centre (m)"}
    return {"xlabel": "x (m)", "ylabel": "y (m)"}


def _is_centred(site: Site) -> bool:
    """Whether the metre plane is a local one, with its origin in the middle of the site."""
    return bool(
        np.abs(site_frame(site).to_metres(_bounds(np.concatenate(site.boundary)).mean(axis=0))).max() < 1
    )


def _draw_surroundings(axes: Axes, outcome: Outcome, dot: float, exclusion_fill: str) -> None:
    is_clear = exclusion_fill == "none"  # over colours that must stay readable
    if site := outcome.case.site:
        if site.exclusions:
            excluded = shapely.MultiPolygon(polygons_m(site, site.exclusions))
            look = {"facecolor": exclusion_fill, "hatch": "//"}
            if any(outcome.result.tilts_deg):  # hatching would pass for boreholes
                look = {"facecolor": exclusion_fill, "linestyle": "dashed" if is_clear else "solid"}
            _draw(axes, excluded, edgecolor="#666", label=exclusion_name(outcome), **look)
        if site.underground_exclusions:
            barred = shapely.union_all(polygons_m(site, site.underground_exclusions))
            _draw(
                axes,
                barred,
                facecolor="none" if is_clear else f"{BARRED}55",
                edgecolor=BARRED,
                label="Barred at every depth",
            )
        if reach := _underground_margin(outcome):
            label = f"Underground margin, {site.underground_margin_m:g} m"
            _draw(axes, reach, facecolor="none", edgecolor="black", linestyle="dotted", label=label)
        _draw(axes, outcome.plan.parcels, facecolor="none", edgecolor="black", label="Property line")
    if (neighbours := _neighbours(outcome)).size:
        axes.plot(*neighbours.T, "^", color="#8a5a00", markersize=dot, label="Neighbours")
    if (points := outcome.plan.points).size:
        axes.plot(*points.T, "D", color="#7b3294", markersize=5, label="Limited points")


def exclusion_name(outcome: Outcome) -> str:
    passable = outcome.holes and outcome.case.site and outcome.case.site.drill_under_exclusions
    return "Excluded at the surface" if passable else "Excluded"


def polygons_m(site: Site, rings: Sequence[Sequence[Point]]) -> list[shapely.Polygon]:
    return [shapely.Polygon(site_frame(site).to_metres(ring)) for ring in rings]


def _underground_margin(outcome: Outcome) -> shapely.Geometry | None:
    site, parcels = outcome.case.site, outcome.plan.parcels
    return (
        parcels.buffer(site.underground_margin_m) if site and parcels and site.underground_margin_m else None
    )


def _toes(outcome: Outcome) -> Array:
    return np.reshape([hole.toe_m for hole in outcome.holes], (-1, 2))


def _patch(land: shapely.Geometry, **style: str) -> PathPatch:
    # Holes stay empty only if they run against their shells.
    return patch_from_polygon(shapely.orient_polygons(land), **style)


def _draw(axes: Axes, land: shapely.Geometry, **style: str) -> None:
    axes.add_artist(_patch(land, **style))


def _neighbours(outcome: Outcome) -> Array:
    return np.vstack([np.empty((0, 2)), *outcome.plan.neighbours])


def _bounds(points: Array) -> Array:
    return np.array([points.min(axis=0), points.max(axis=0)])


def _widened(bounds: Array, margin_m: float) -> Array:
    """With a margin, and no more slender than 5 to 2."""
    extent = np.ptp(bounds, axis=0) + 2 * margin_m
    return bounds.mean(axis=0) + np.outer([-0.5, 0.5], np.maximum(extent, 0.4 * extent.max()))


def _spacing_m(positions: Array) -> float:
    if len(positions) == 1:
        return 20
    points = shapely.points(positions)
    return float(
        np.median(shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)[1])
    )


def _dot_size(positions: Array, view: Array) -> float:
    return float(np.clip(120 * _spacing_m(positions) / np.ptp(view, axis=0).max(), 1.5, 6))
