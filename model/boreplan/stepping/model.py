"""One field at one length, in plain numbers.

The ground remembers the load only as *lagged loads* x, one for each time constant τ. A load q that is
held for a time t moves each to q + (x − q) exp(−t/τ). With the field's flow ṁ, at any moment

    wall   = resting − wall_k_w · x
    mean   = resting − felt_k_w · x − resistance(ṁ) q + stored_k_w(ṁ) · (q − x)
    outlet = mean + q / (2 ṁ c),  inlet = mean − q / (2 ṁ c)
"""

from dataclasses import dataclass

from boreplan.case.frozen import Array, Frozen, Point

EXTRACTING, INJECTING = 0, 1  # the two *ways*, in which a mixture has different properties

END_S = 100 * 365.25 * 86400
LONGEST_STEP_S = 366 * 86400
COLDEST_C, HOTTEST_C = -100, 200
STANDING_KG_S = 1e-12  # less is no flow, but a solver's rounding


class SteppedField(Frozen):
    """The field that a stepper runs."""

    positions: tuple[Point, ...]  # in the site's coordinates
    length_m: float
    ground_temperature_c: float  # undisturbed
    flow_kg_s: float  # the case's, through the whole field; with `spread_k`, at the peak of its load
    extraction_specific_heat_j_kgk: float
    injection_specific_heat_j_kgk: float
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class FieldModel:
    """Loads, flows and resistances are the whole field's."""

    field: SteppedField
    time_constants_s: Array  # [term]
    wall_k_w: Array  # [term]
    felt_k_w: Array  # [term]: the wall as the fluid feels it, which is the top most
    resting_c: Array  # the wall without any load of ours, linear between nodes from time 0 to `END_S`
    resting_step_s: float
    # Tables over the flow, linear in 1 / flow. They are level beyond their ends, but for the
    # resistance at low flows, which goes on straight.
    flows_kg_s: Array  # [node], rising
    resistances_k_w: Array  # [way, node], from the wall to the mean fluid
    stored_k_w: Array  # [node, term]: the borehole's heat capacity, or zeros
    standing_k_w: Array  # [term]: the same when nothing flows
    specific_heats_j_kgk: tuple[float, float]  # [way]
    # A load that comes without a flow has the larger of these two.
    least_flow_kg_s: float
    flows_kg_j: tuple[float, float]  # [way], times the load; zeros unless the flow follows it
    most_flow_kg_s: float  # that a step may name
    signature: Array  # figures that tell this field from any other
