import boreplan
from samples import small_case
from stored import WITH_CAPACITY


def test_a_remote_design_counts_the_heat_capacity_as_a_local_one_does(client):
    case = small_case(WITH_CAPACITY | {"simulation.years": 1})
    design = client.design(case)
    assert design.heat_capacity.saving_percent > 0
    assert design == boreplan.design(case)
