"""Lowering a layout's excess: descent, and jumps of single boreholes that descent cannot make.

The jumps carry boreholes past corners and exclusions, through necks, and between parcels.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from boreplan.case.frozen import Array
from boreplan.placement.curves import NEAREST_M, STRIDE
from boreplan.placement.descent import descend
from boreplan.placement.excess import Excess
from boreplan.placement.region import Region
from boreplan.placement.spacing import overlap, pushed_apart, spaced

_TOLERANCE = 1e-5  # excess is about the relative change in length
_EVICTIONS = 8


def refine(
    excess: Excess, points: Array, region: Region, rng: np.random.Generator, evaluations: int
) -> Array:
    """Points with less excess that keep the spacing, or the same points if none were found."""
    stiffness = _stiffness(excess, points, region)
    if stiffness == 0:
        return points
    soft = _with_spacing(excess, region, stiffness)
    best, least = points, excess(points)[0]
    used, failures = 0, 0
    while used < evaluations and failures <= evaluations / 80:
        trial = _jump(excess, best, region, rng, failures) if used else points
        trial, value, spent = descend(soft, trial, region, max(evaluations // 6, 100), 2 * _TOLERANCE)
        used, failures = used + spent + 10, failures + 1
        if value < least - _TOLERANCE:  # firming up can only add to it
            firm, spent = _firmed(excess, trial, region, rng, stiffness)
            used += spent
            if firm is not None and (value := excess(firm)[0]) < least:
                best, least, failures = firm, value, failures * (value > least - 5 * _TOLERANCE)
    return best


def _firmed(
    excess: Excess, points: Array, region: Region, rng: np.random.Generator, stiffness: float
) -> tuple[Array | None, int]:
    """The points with the spacing kept in full, and the evaluations that it took."""
    used = 0
    for _ in range(_EVICTIONS):
        for firmer in (10, 100):
            if not spaced(region, points, 0):
                firm = _with_spacing(excess, region, firmer * stiffness)
                points, _, spent = descend(firm, points, region, 40, _TOLERANCE)
                used += spent
        if (pushed := pushed_apart(region, points)) is not None:
            return pushed, used
        points = _evicted(region, points, rng)
    return None, used


def _evicted(region: Region, points: Array, rng: np.random.Generator) -> Array:
    """A row along an edge can hold one too many. From each such jam, one moves to where there is room."""
    pairs = KDTree(points).query_pairs(region.spacing_m * (1 - 1e-4), output_type="ndarray")
    links = coo_array((np.ones(len(pairs)), pairs.T), shape=(len(points),) * 2)
    jams = connected_components(links, directed=False)[1]
    places, points = region.samples(20 * len(points), rng), points.copy()
    for jam in np.unique(jams[pairs]):
        roomiest = KDTree(np.vstack([points, region.obstacles])).query(places)[0].argmax()
        points[rng.choice(np.flatnonzero(jams == jam))] = places[roomiest]
    return points


def _stiffness(excess: Excess, points: Array, region: Region) -> float:
    """A penalty on crowding that gives way by a few percent under the layout's own forces."""
    place = min(
        int(np.log(max(region.spacing_m / NEAREST_M, 1)) / STRIDE), excess.field.pair_curves.shape[1] - 2
    )
    pair = np.abs(np.diff(excess.field.pair_curves[:, place : place + 2])).max() / STRIDE
    return 20 * max(3 * pair, region.spacing_m * np.abs(excess(points)[1]).mean())


def _with_spacing(excess: Excess, region: Region, stiffness: float) -> Callable[[Array], tuple[float, Array]]:
    def penalised(points: Array) -> tuple[float, Array]:
        value, gradient = excess(points)
        crush, push = overlap(points, region.obstacles, region.spacing_m)
        return value + stiffness * crush, gradient + stiffness * push

    return penalised


def _jump(excess: Excess, points: Array, region: Region, rng: np.random.Generator, failures: int) -> Array:
    """Moves a few dear boreholes to cheap places; the more often that has failed, the more by chance."""
    count, points = len(points), points.copy()
    tried = min(3 * count + 40, 400)
    places = np.vstack([region.edge_samples(tried, rng), region.samples(tried, rng)])
    for _ in range(rng.integers(1, 3 + min(count // 30, 12))):
        movers = rng.permutation(count)[:tried]
        nearest_m = region.spacing_m * rng.uniform(0.5, 1)
        prices = excess.prices(points, np.vstack([points[movers], places]), nearest_m)
        now, elsewhere = prices[np.arange(movers.size), movers], prices[movers.size :]
        gaps = cdist(places, np.vstack([points, region.obstacles]))
        room = gaps.min(axis=1)
        usual_m, wide_m = np.sort(room)[[tried, int(1.8 * tried)]]
        open_ = room >= min(rng.uniform(0.5, 0.7) * region.spacing_m, wide_m)
        noise = 0.3 * (1 + failures / 3) * now.std()
        mover = movers[np.argmax(now + noise * rng.gumbel(size=movers.size))]
        # Its own hollow is always cheap, and descent has been there already.
        far = gaps[:, mover] > 1.5 * usual_m
        cost = elsewhere[:, mover] - 0.5 * noise * rng.gumbel(size=len(places))
        points[mover] = places[np.where(open_ & far, cost, np.inf).argmin()]
    return points
