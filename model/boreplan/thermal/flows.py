"""The flows at which a borehole's resistance is tabulated, for the plant and the stepper alike."""

from collections.abc import Iterable
from math import ceil, floor, log, pi

import numpy as np

from boreplan.case.frozen import Array
from boreplan.thermal.coolant import Coolant
from boreplan.thermal.temperatures import Temperatures

_RATIO = 1.25  # between nodes
# Over the flow at which laminar flow ends. The friction jumps there, and the resistance then falls steeply.
_TURNING = (
    1
    + np.array([-0.01, 0.01, 10, 25, 45, 70, 100, 140, 190, 250, 330, 430, 560, 720, 950, 1250, 1700]) / 2300
)


def flow_nodes(found: Temperatures, coolants: Iterable[Coolant], low_kg_s: float, high_kg_s: float) -> Array:
    """Through one borehole, rising, and at least over this range. Between them, go linearly in 1 / flow.

    The case's own flow and its least are among them.
    """
    own_kg_s, fluid = found.field.flow_kg_s, found.field.system.fluid
    low, high = (log(each / own_kg_s, _RATIO) for each in (low_kg_s, high_kg_s))
    nodes: Array = own_kg_s * np.power(_RATIO, np.arange(floor(low), ceil(high) + 1))
    further = [_TURNING * flow_kg_s for each in coolants for flow_kg_s in _transitions_kg_s(found, each)]
    if fluid.spread_k:
        further.insert(0, np.array([own_kg_s * fluid.min_flow_percent / 100]))
    for flows in further:
        new = np.abs(flows[:, None] / nodes - 1).min(axis=1) > 1e-6
        nodes = np.union1d(nodes, flows[new & (flows > nodes[0]) & (flows < nodes[-1])])
    return nodes


def _transitions_kg_s(found: Temperatures, coolant: Coolant) -> list[float]:
    """A coaxial borehole has one for its annulus and one for its centre pipe."""
    own_kg_s, borehole = found.field.flow_kg_s, found.field.system.borehole
    if not (reynolds := found.state(coolant, own_kg_s).reynolds):
        return []
    flows_kg_s = [2300 * own_kg_s / reynolds]
    if borehole.pipe_type == "coaxial" and (bore_m := borehole.centre_pipe_inner_diameter_m):
        flows_kg_s.append(2300 * pi * bore_m * coolant.viscosity_pa_s / 4)
    return flows_kg_s
