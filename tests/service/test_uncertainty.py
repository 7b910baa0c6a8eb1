"""Uncertainty through a real server."""

import boreplan
from boreplan_proto.convert import to_message
from boreplan_proto.v1 import service_pb2 as pb
from boreplan_server.size import measure
from samples import rectangle, site_case, small_case
from service.answers import assert_same

KEYS = {"uncertainty": {"load_sd_percent": 10, "temperature_sd_k": 1, "probability_percent": 90}}


def test_a_design_for_a_probability_is_the_librarys(client):
    case = small_case(KEYS | {"simulation.years": 1, "field.min_length_m": 80})
    truth = boreplan.design(case)
    assert truth.uncertainty.sized_for
    assert_same(client.design(case), truth)


def test_the_cost_counts_the_samples_of_every_layout():
    def cost(count, changes):
        case = site_case(rectangle(60, 60), count, changes)
        return measure(to_message(pb.DesignRequest, {"case": case})).costs["the uncertainty"]

    assert cost(6, {}) == 0 < cost(6, KEYS) < cost(None, KEYS) / 5
    assert cost(None, KEYS | {"uncertainty.probability_percent": None}) == cost(6, KEYS)
