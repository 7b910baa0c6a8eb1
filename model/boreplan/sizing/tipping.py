"""The fluid's state for sizing where states lead to each other: a laminar one asks for a length at which
the flow is turbulent, and a turbulent one for a length at which it tips."""

from dataclasses import replace
from functools import cache

from scipy.optimize import brentq

from boreplan.sizing.limits import FieldLimits, worst
from boreplan.thermal.borefield import Coolants
from boreplan.thermal.coolant import coolant
from boreplan.thermal.temperatures import temperatures

_SAME_LENGTH = 2e-5
_RESERVE = 1e-3  # of the length, and so about 0.01 K, from where the flow tips
_JUMP_K = 0.002


def state_of_shortest(limits: FieldLimits, lengths_m: dict[Coolants, float]) -> Coolants | None:
    """The state with which a limit is reached at the shortest length that holds in direct simulation.

    That length is sought among those that the states tried asked for; `None` if none of them holds.
    """

    @cache
    def excess_k(length_m: float) -> float:
        return worst(limits.simulated(temperatures(limits.field, length_m))).excess_k

    states = sorted(lengths_m, key=lengths_m.__getitem__)
    first = next((index for index, each in enumerate(states) if excess_k(lengths_m[each]) <= 0), None)
    if not first:
        return None if first is None else states[0]
    cautious = states[first]
    short_m, long_m = lengths_m[states[first - 1]], lengths_m[cautious]
    length_m = brentq(excess_k, short_m, long_m, xtol=_SAME_LENGTH * short_m) * (1 + 2 * _SAME_LENGTH)
    if excess_k(length_m) < -_JUMP_K:
        length_m *= 1 + _RESERVE
    reached = temperatures(limits.field, min(length_m, long_m))

    def between(share: float) -> Coolants:
        cold, warm = (
            coolant(limits.field.system.fluid, (1 - share) * own.temperature_c + share * other.temperature_c)
            if own.temperature_c is not None and other.temperature_c is not None
            else own
            for own, other in zip(reached.coolants, cautious, strict=True)
        )
        return cold, warm

    def excess_with_k(share: float) -> float:
        return worst(limits.simulated(replace(reached, coolants=between(share)))).excess_k

    if not excess_with_k(0) <= 0 < excess_with_k(1):
        return cautious
    return between(brentq(excess_with_k, 0, 1, xtol=1e-6))
