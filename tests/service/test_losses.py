"""A result repeats what arrived, and a request that lost a part on the way is refused."""

import grpc
import numpy as np
import pytest

import boreplan
from boreplan.case.frozen import Frozen
from boreplan_proto.convert import to_message
from boreplan_proto.v1 import service_pb2 as pb
from boreplan_proto.v1.service_pb2_grpc import BoreplanServiceStub
from samples import grid, rectangle, seasonal_load_w, site_case, small_case

HOURLY = {"extraction_w", "heating_w", "cooling_w", "hot_water_w"}
BULK = {"boundary", "exclusions", "underground_exclusions", "air_c", *HOURLY}
NOT_SETTINGS = {"format_version", "notes", "account", *BULK}
FAR = rectangle(40, 30, 500, 500)


def neighbour(*positions):
    load = {"extraction_w": seasonal_load_w(3e3)}
    return {"neighbours": [{"positions": positions, "length_m": 100, "load": load}]}


def well(position):
    return {"limits.points": [{"position": position, "max_change_k": 20}]}


def unechoed(sent, echo, path=""):
    """The keys of a case, set or not, that its echo lacks or holds otherwise."""
    if isinstance(sent, Frozen):
        return [
            key
            for name, value in sent
            if name not in NOT_SETTINGS
            for key in unechoed(value, getattr(echo, name, "absent"), f"{path}.{name}".strip("."))
        ]
    if isinstance(sent, tuple) and sent and isinstance(sent[0], Frozen):
        return [key for pair in zip(sent, echo, strict=True) for key in unechoed(*pair, path)]
    return [] if sent == echo else [path]


def test_every_key_but_bulk_data_is_echoed(client):
    monthly = {"heating_kwh": [900] * 12, "peak_heating_kw": [8] * 12, "peak_heating_hours": 4}
    layer = {"thickness_m": 50, "conductivity_w_mk": 2, "heat_capacity_j_m3k": 2e6}
    changes = {
        "site.setback_m": 1,
        "field.fixed_positions": [(505, 505)],
        "ground": {"temperature_c": 11, "layers": [layer]},
        "load": {"monthly": monthly, "side": "building", "heating_cop": 4, "first_month": 3},
        "limits.applies_to": "inlet",
        "simulation": {"years": 2, "start_month": 9, "boundary_condition": "uniform_wall_temperature"},
    }
    case = site_case(FAR, 4, changes | neighbour((545, 515)) | well((490, 490)))
    for summary in (client.check(case), client.design(case).inputs, client.simulate(case, 90).inputs):
        assert unechoed(case, summary.settings) == []


def test_a_later_key_without_an_echo_is_noticed():
    class Later(boreplan.Load):
        passive_cooling: bool | None = None

    settings = boreplan.check(small_case()).settings
    assert unechoed(Later(extraction_w=np.ones(8760)), settings.load) == ["passive_cooling"]


@pytest.fixture
def plainly(server):
    """Calls as generated code does, and as the first Python client did: with zeros left out."""
    with server.channel() as channel:

        def call(method, case, **arguments):
            request = to_message(getattr(pb, f"{method}Request"), {"case": case, **arguments})
            return getattr(BoreplanServiceStub(channel), method)(request, timeout=120)

        yield call


def test_defaults_are_written_out_for_callers_who_do_not_know_them(plainly):
    settings = plainly("Check", site_case(FAR, 4)).summary.settings
    assert settings.limits.applies_to and settings.simulation.boundary_condition and settings.field.placement
    assert settings.ground.HasField("gradient_k_m") and settings.site.min_spacing_m == 5


@pytest.mark.parametrize(
    "case",
    [
        small_case({"simulation": {}}),
        small_case({"field.positions": [(0, 0)]} | neighbour((300, 200))),
        small_case({"field.positions": [(0, 0), (-0.0, 6)]} | neighbour((200, 0), (206, 0))),
        site_case([(0, 0), (1000, 10), (1000, 100)], 4),
        site_case(rectangle(40, 30), 4, {"field.fixed_positions": [(0, 0)]} | well((0, 0))),
        site_case(rectangle(40, 30, 20, 20), 4, neighbour((0, 0))),
        site_case(rectangle(4e4, 3e4, 2e4, 2e4), 4, {"site.unit": "mm"} | neighbour((0, 0))),
        site_case(FAR, 4, neighbour(*grid(2, 2))),
    ],
)
def test_a_true_origin_works_without_written_zeros(plainly, case):
    assert plainly("Check", case).HasField("summary")


@pytest.mark.parametrize(
    ("case", "named"),
    [
        (lambda zero: site_case(FAR, 4, neighbour((zero, zero))), "neighbours[0].positions[0]"),
        (lambda zero: site_case(FAR, 4, neighbour((545, zero), (551, zero))), "neighbours[0].positions[0]"),
        (lambda zero: site_case(FAR, 4, well((zero, zero))), "limits.points[0].position"),
    ],
)
def test_a_doubtful_zero_is_refused_and_both_ways_to_state_it_work(plainly, client, case, named):
    with pytest.raises(grpc.RpcError) as raised:
        plainly("Design", case(0))
    assert raised.value.code() == grpc.StatusCode.INVALID_ARGUMENT
    assert raised.value.details().startswith(f"{named}: arrived without")
    truth_m = pytest.approx(boreplan.design(case(0)).length_m)
    assert client.design(case(0)).length_m == truth_m
    assert plainly("Design", case(1e-9)).design.length_m == truth_m


def test_several_empty_points_are_never_meant(plainly):
    case = site_case(rectangle(40, 30, 1, 1), 4)
    assert plainly("GroundChange", case, length_m=90, points=[(0, 0)]).change_k
    with pytest.raises(grpc.RpcError, match=r"points\[0\]: arrived without x and y"):
        plainly("GroundChange", case, length_m=90, points=[(0, 0), (0, 0)])
