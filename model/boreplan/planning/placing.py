"""The layout of one count without a plant: placed, and then tilted."""

from dataclasses import replace

from boreplan.case.unlike import chooses_tilts
from boreplan.placement.region import Region
from boreplan.planning.inputs import Inputs
from boreplan.planning.layouts import Candidate, Placement, lay_out


def placement_of(
    inputs: Inputs, region: Region, count: int, effort: float, spare: float = 1
) -> Placement | None:
    """None if the count does not fit. Tilted boreholes can be drilled `spare` times as long as they need."""
    placement = lay_out(inputs.case.field, region, inputs.beside_given, count, effort)
    if placement is None or not chooses_tilts(inputs.case.field):
        return placement
    from boreplan.planning.tilting import tilted

    assert isinstance(placement.layout, Candidate)
    found = tilted(inputs, region, placement.layout, effort, spare)
    return replace(placement, layout=found, vertical=placement.layout) if found else placement
