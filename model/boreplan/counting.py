"""Choosing the count: the least drilling or cost that holds, or else the count that comes nearest."""

from collections.abc import Callable
from dataclasses import replace
from math import ceil

import numpy as np

from boreplan.case import Field
from boreplan.errors import InputError
from boreplan.layouts import Placement, lay_out
from boreplan.placement.region import Region
from boreplan.placement.spacing import dense_packing, room_bound
from boreplan.result import Alternative
from boreplan.sizing.rows import Reading
from boreplan.study import Study

_NO_FIT = (np.inf, np.inf)
SMALL = 30  # counts up to this are cheap enough to try in full
_MANY = 200
_LEAST_PEAK_W_M = 2  # real fields carry 20 to 60
_CLOSE = 0.01  # small counts whose cost is this near the best are all tried, since layouts are lumpy


def _price(field: Field, count: int, length_m: float) -> float | None:
    if field.price_per_m is None:
        return None
    return count * (field.price_per_m * length_m + (field.price_per_borehole or 0))


def alternative(field: Field, count: int, length_m: float, excess_k: float) -> Alternative:
    return Alternative(
        count=count,
        status="infeasible" if excess_k else "optimal",
        length_m=length_m,
        total_length_m=count * length_m,
        excess_k=excess_k,
        cost=_price(field, count, length_m),
    )


def most_worth_trying(study: Study) -> int:
    """Beyond this count each metre would carry next to nothing, even at the peak."""
    peak_w = np.abs(study.timelines[0].cycle_w).max()
    return max(ceil(peak_w / (_LEAST_PEAK_W_M * min(study.case.field.max_length_m, 200))), _MANY)


def choose_count(study: Study, region: Region, tell: Callable[[str], None]) -> Placement:
    """Quick layouts find the neighbourhood; thorough ones, as a given count would get, decide within it."""
    field = study.case.field
    fewest = max(len(region.fixed), 1)
    guess, room_k, broken = _first_guess(study)
    most = min(field.max_count, len(region.fixed) + min(room_bound(region), most_worth_trying(study)))
    if broken:  # more boreholes would only creep toward the ground's own excess
        most = min(most, fewest + 4 * guess)
    thorough = _Trials(study, region, fewest, most, 1, tell)
    quick = thorough if field.placement == "lloyd" else _Trials(study, region, fewest, most, 0.05, tell)

    if guess > _MANY:  # a large layout is dear, so first see whether any count could hold
        scouts = _Trials(study, region, fewest, most, 0.05, tell)
        for count in (fewest + _MANY // 4, fewest + _MANY // 2):
            scouts.score(count)
        if scouts.hopeless():
            return _nearest(scouts)
    first = _first_that_holds(quick, guess, room_k)
    if quick.hopeless() or (first >= _MANY and quick.score(first)[0] > 0.02 * room_k):
        return _nearest(quick)
    _narrow(quick, first)
    limits = study.case.limits
    if (limits.points or limits.max_boundary_change_k) and field.placement != "optimized":
        _sweep(quick)
    _walk(thorough, quick, quick.best())
    best = thorough.best()
    if thorough.chosen is None:
        raise InputError("site.min_spacing_m", "leaves no room for a borehole beside those already there")
    tried = quick.tried | thorough.tried if best > SMALL else thorough.tried
    nearby = [each for count in range(best - 3, best + 4) if (each := tried.get(count))]
    return replace(thorough.chosen, alternatives=tuple(nearby))


class _Trials:
    """The counts tried so far. Only the best layout is kept, since each holds its surfaces."""

    def __init__(
        self,
        study: Study,
        region: Region,
        fewest: int,
        most: int,
        effort: float,
        tell: Callable[[str], None],
    ) -> None:
        self.study, self.region, self.fewest, self.most = study, region, fewest, most
        self.effort, self.tell = effort, tell
        self.tried: dict[int, Alternative | None] = {}  # None where the count does not fit
        self.chosen: Placement | None = None
        self.failed: dict[int, Reading] = {}  # the worst limit of fluid and walls, where it is broken

    def score(self, count: int) -> tuple[float, float]:
        """Excess, then cost; lower is better."""
        if not self.fewest <= count <= self.most:
            return _NO_FIT
        if count not in self.tried:
            self.tell(f"trying {count} boreholes")
            placement = lay_out(self.study, self.region, count, self.effort)
            self.tried[count] = None
            if placement:
                scan = placement.layout.scan
                self.tried[count] = alternative(self.study.case.field, count, scan.length_m, scan.excess_k)
                own = (each for each in scan.readings if not each.row.on_ground)
                if (worst := max(own, key=lambda each: each.excess_k)).excess_k > 0:
                    self.failed[count] = worst
            if self.best() == count:
                self.chosen = placement
        if (tried := self.tried[count]) is None:
            return _NO_FIT
        return round(tried.excess_k, 6), tried.cost or tried.total_length_m

    def best(self) -> int:
        return min(self.tried, key=lambda count: (self.score(count), count))

    def room(self) -> int:
        """The most boreholes that may still fit."""
        return min([self.most, *(count - 1 for count, tried in self.tried.items() if tried is None)])

    def hopeless(self) -> bool:
        """Whether a bound shows that no count can hold.

        A borehole's own response falls as 1/N, while the interference on given land only grows with N.
        So the line over 1/N through two counts lies below the excess of every larger count.
        """
        case, high = self.study.case, max(self.failed, default=0)
        shared_flow = case.fluid.total_flow_kg_s and case.borehole.has_geometry  # its resistance grows with N
        if high <= SMALL or self.score(self.best())[0] == 0 or (shared_flow and high < self.room() / 2):
            return False
        # A better layout gains a few percent, and another length meets ground of another temperature.
        row, lengths_m = self.failed[high].row, (case.field.min_length_m, case.field.max_length_m)
        grounds_c = [self.study.soil(length_m).temperature_c for length_m in lengths_m]
        doubt_k = 0.1 * abs(row.allowed - grounds_c[1]) + max(row.sign * (grounds_c[1] - grounds_c[0]), 0)
        if min(self.failed) > high / 1.4 and self.failed[high].excess_k > doubt_k and high > self.room() / 3:
            self.score(high // 2)
        if not (low := max((count for count in self.failed if count <= high / 1.4), default=0)):
            return False
        slope_k = max(self.failed[low].excess_k - self.failed[high].excess_k, 0) / (1 / low - 1 / high)
        return self.failed[high].excess_k - slope_k * (1 / high - 1 / max(self.room(), high)) > doubt_k

    def floor(self, count: int) -> float:
        """The cost of this count at the shortest length allowed."""
        field = self.study.case.field
        return _price(field, count, field.min_length_m) or count * field.min_length_m


def _nearest(trials: _Trials) -> Placement:
    """Where no count holds, the fullest layout that is cheap to make."""
    count = min(trials.room(), max(*trials.failed, _MANY))
    if 2 * count > room_bound(trials.region):
        count = min(count, len(trials.region.fixed) + len(dense_packing(trials.region)))
    trials.score(count)
    assert trials.chosen is not None
    return replace(trials.chosen, alternatives=tuple(filter(None, [trials.tried[trials.best()]])))


def _first_guess(study: Study) -> tuple[int, float, bool]:
    """A count, the room in K that its limit leaves, and whether the undisturbed ground breaks a limit."""
    field, limits, load_w = study.case.field, study.case.limits, study.timelines[0].cycle_w
    grounds_c = [study.soil(length_m).temperature_c for length_m in (field.min_length_m, field.max_length_m)]
    rooms_k = np.array([max(grounds_c) - limits.min_c, limits.max_c - min(grounds_c)])
    usable_k = np.where(rooms_k > 0, np.maximum(rooms_k, 1), 10)
    # A borehole's resistance to its peak is near 0.3 m·K/W.
    needs = 0.3 * np.array([load_w.max(), -load_w.min()]) / usable_k / field.max_length_m
    return max(ceil(needs.max()), 1), usable_k[needs.argmax()], bool(rooms_k.min() <= 0)


def _first_that_holds(trials: _Trials, guess: int, room_k: float) -> int:
    """About the least count that holds. The search grows from the load, so a large site costs nothing."""
    longest_m = trials.study.case.field.max_length_m
    count = int(np.clip(guess, trials.fewest, trials.most))
    low, high = trials.fewest - 1, trials.most + 1  # `low` fails; `high` holds, or is too many
    overloads: list[tuple[float, float]] = []
    while high - low > 1:
        excess_k, _ = score = trials.score(count)
        worse = excess_k > 0 and low in trials.tried and score >= trials.score(low)
        if excess_k == 0 or score == _NO_FIT or worse:
            high = count
        else:
            low = count
        if (worse and score != _NO_FIT) or trials.hopeless():
            break
        if tried := trials.tried[count]:
            overload = 1 + excess_k / room_k if excess_k else tried.length_m / longest_m
            overloads.append((np.log(count), np.log(overload)))
        count = _next_count(overloads, low, high) if tried else (low + high) // 2
    return trials.best()


def _next_count(overloads: list[tuple[float, float]], low: int, high: int) -> int:
    """A secant step on ln(overload) over ln(count), which is nearly a line."""
    ln_count, ln_overload = overloads[-1]
    slope = -0.8
    if len(overloads) > 1:
        slope = np.clip((ln_overload - overloads[-2][1]) / (ln_count - overloads[-2][0]), -2, -0.05)
    guess = ceil(np.exp(ln_count + np.clip(-ln_overload / slope, -1, 1)))
    if len(overloads) > 5:  # it is not a line here, so halve the gap or double the count
        guess = min((low + high) // 2, 2 * low + 1)
    return int(np.clip(guess, low + 1, high - 1))


def _narrow(trials: _Trials, first: int) -> None:
    """More and shorter boreholes can be cheaper, so look upward, then close in on the best."""
    count, worse = first, 0
    while worse < 2 and count < trials.most:
        count = min(ceil(1.25 * count), trials.most)
        excess_k, cost = trials.score(trials.best())
        if excess_k == 0 and trials.floor(count) > cost:
            break
        score = trials.score(count)
        worse = 0 if trials.best() == count else worse + 1 + (score[0] > excess_k or score[1] > 1.03 * cost)
    while True:
        best = trials.best()
        below = max((count for count in trials.tried if count < best), default=trials.fewest - 1)
        above = min((count for count in trials.tried if count > best), default=min(2 * best, trials.most + 1))
        if max(best - below, above - best) <= 1:
            return
        # Most often the best is the first that holds, which one step up shows.
        if best == first and above > best + 1:
            trials.score(best + 1 + (above - best) // 8)
        else:
            trials.score((best + above) // 2 if above - best > best - below else (best + below + 1) // 2)


def _sweep(trials: _Trials) -> None:
    """Every count nearby: a layout that is blind to a ground limit meets it by luck, count by count."""
    middle = trials.best()
    reach = SMALL if middle <= 200 else 3
    for count in range(max(middle - reach, trials.fewest), middle + reach):
        excess_k, cost = trials.score(trials.best())
        if (excess_k == 0 and trials.floor(count) > cost) or (
            trials.score(count) == _NO_FIT and count > middle
        ):
            return


def _walk(trials: _Trials, quick: _Trials, start: int) -> None:
    """Until the counts on both sides of the best have been tried, or are clearly worse."""
    trials.score(start)
    while True:
        best = trials.best()
        excess_k, cost = trials.score(best)
        close = [best]
        if best <= SMALL and excess_k == 0:
            close = [count for count in trials.tried if trials.score(count) <= (0, cost * (1 + _CLOSE))]
        wanted = {count + step for count in close for step in (-1, 1)}
        if trials.tried[best] is None:
            wanted.add(min(trials.tried) - 1)
        wanted = {count for count in wanted - trials.tried.keys() if trials.fewest <= count <= trials.most}
        if best > SMALL:
            wanted = {count for count in wanted if not _clearly_worse(trials, quick, count)}
        if not wanted:
            return
        trials.score(min(wanted))


def _clearly_worse(trials: _Trials, quick: _Trials, count: int) -> bool:
    """Whether a quick layout loses by more than twice what thoroughness gained at the best count."""
    best = trials.best()
    (excess_k, cost), (rough_k, rough_cost) = trials.score(best), quick.score(best)
    rival_k, rival_cost = quick.score(count)
    if excess_k or rough_k or rival_k == np.inf:
        return False
    doubt = 2 * abs(rough_cost / cost - 1) + 0.001
    limits = trials.study.case.limits
    ground_c = trials.study.soil(trials.study.case.field.max_length_m).temperature_c
    return rival_k > doubt * max(limits.max_c - ground_c, ground_c - limits.min_c) or rival_cost > cost * (
        1 + doubt
    )
