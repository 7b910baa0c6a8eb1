"""A plant through a real server."""

import numpy as np
import pytest

import boreplan
from boreplan_proto.convert import to_message
from boreplan_proto.v1 import service_pb2 as pb
from boreplan_proto.v1.service_pb2_grpc import BoreplanServiceStub
from boreplan_server.size import measure
from hybrid import PUMPED, hybrid_case
from samples import rectangle, small_case
from service.answers import assert_same


def test_a_design_is_the_librarys(client):
    case = hybrid_case()
    truth = boreplan.design(case)
    assert truth.plant.costs.backup_energy > 0
    assert_same(client.design(case), truth)


def test_every_hour_is_the_librarys_and_comes_in_small_parts(server, client):
    neighbour = {"positions": [(30, 3)], "length_m": 90, "load": {"extraction_w": np.full(8760, 2e3)}}
    case = hybrid_case(PUMPED).replace(
        {
            "pump": {},
            "backup.cooling": {},
            "regeneration.load": {"cooling_w": np.full(8760, 500.0)},
            "neighbours": [neighbour | {"start_year": 3}],
            "simulation.years": 5,
        }
    )
    assert_same(client.simulate(case, 80), boreplan.simulate(case, 80))
    with server.channel() as channel:
        request = to_message(pb.SimulateRequest, {"case": case, "length_m": 80})
        sizes = [part.ByteSize() for part in BoreplanServiceStub(channel).Simulate(request, timeout=120)]
    assert sum(sizes) > 2**22 and max(sizes) < 2**20


def test_a_plain_case_has_no_plant_series(client):
    result = client.simulate(small_case({"simulation.years": 1}), 80)
    assert result.plant is None and result.backup_heating_w is None


def size(case):
    return measure(to_message(pb.DesignRequest, {"case": case}))


OPEN = {"site": {"boundary": rectangle(60, 60)}, "field.positions": None}
CHOSEN = {"heat_pump.choose_size": True, "regeneration": {"choose_share": True, "price_per_kwh": 0.01}}


@pytest.mark.parametrize(
    ("changes", "runs"),
    [
        ({"economics": None, "regeneration": None}, 10),
        ({"regeneration": None}, 45),
        ({}, 45 * 3),
        (PUMPED, 45 * 3 * 3),
        (CHOSEN | OPEN, 45 * 9 * 3 * 20),
    ],
)
def test_the_cost_follows_the_runs(changes, runs):
    case = hybrid_case(changes | {"simulation.years": 20})
    assert size(case).costs["the plant"] == pytest.approx(0.012 * runs)


def test_regeneration_counts_toward_an_open_count():
    heavy = {"regeneration": {"load": {"cooling_w": np.full(8760, 1e6)}}}
    assert size(hybrid_case(OPEN | heavy)).own == size(hybrid_case(OPEN)).own + 400
