"""Tilted and unequal fields: what they cost a server, and that they come back as the library gives them."""

import pytest

import boreplan
from boreplan import InputError
from boreplan_proto.convert import to_message
from boreplan_proto.v1 import service_pb2 as pb
from boreplan_server.limits import Limits
from boreplan_server.size import measure
from samples import grid, rectangle, site_case, small_case
from service.answers import assert_same

LAND = rectangle(300, 300)
WALL = {"simulation.boundary_condition": "uniform_wall_temperature"}
CHOSEN = WALL | {"field.placement": "optimized", "field.max_tilt_deg": 20}
DEFAULTS = Limits(boreholes=10_000, years=100, vertices=50, points=1000, cost=1000, seconds=60)


def request(case, **arguments):
    return to_message(pb.GroundChangeRequest, {"case": case, **arguments})


def cost(case, **arguments):
    return measure(request(case, **arguments)).costs["tilted or unequal boreholes"]


def test_the_cost_follows_the_documented_formula():
    given = small_case(WALL | {"field.positions": grid(10, 10)})
    alike = {"field.tilts_deg": [0] * 100, "field.diameters_m": [given.borehole.diameter_m] * 100}
    assert cost(given.replace(alike)) == 0
    for name in ("lengths_m", "buried_depths_m", "diameters_m"):
        assert cost(given.replace({f"field.{name}": [1.9] * 100})) == pytest.approx(50)
    chosen = site_case(LAND, 100, CHOSEN)
    assert cost(chosen) == pytest.approx(5 * 14 * 2.3 + 30)
    assert cost(chosen.replace({"field.placement": "lloyd", "field.max_tilt_deg": 0})) == 0


def test_the_largest_field_is_admitted_unless_its_count_is_open_too():
    case = site_case(LAND, 200, CHOSEN)
    DEFAULTS.enforce(request(case))
    with pytest.raises(InputError, match="most of all for tilted or unequal"):
        DEFAULTS.enforce(request(site_case(LAND, None, CHOSEN | {"load": {"heating_w": [1e6] * 8760}})))


def test_underground_exclusions_and_lists_are_bounded():
    with pytest.raises(InputError, match="asks for 52 vertices"):
        DEFAULTS.enforce(request(site_case(LAND, 4, {"site.underground_exclusions": [rectangle(1, 1)] * 12})))
    with pytest.raises(InputError, match=r"^field.tilts_deg: asks for 10,001 values"):
        DEFAULTS.enforce(request({"field": {"tilts_deg": [0] * 10_001}}))


def test_a_tilted_field_gets_the_librarys_design(client):
    field = {
        "positions": [(10, 10), (16, 10), (10, 16), (16, 16)],
        "tilts_deg": [0, 15, 10, 20],
        "azimuths_deg": [0, 120, 330, 45],
        "lengths_m": [80, 0, 0, 0],
        "diameters_m": [0.13, 0.15, 0.15, 0.15],
        "min_length_m": 30,
        "max_length_m": 200,
    }
    site = {
        "boundary": rectangle(40, 40),
        "underground_exclusions": [rectangle(2, 2)],
        "underground_margin_m": 80,
    }
    case = small_case({"field": field, "site": site})
    design = client.design(case)
    assert (design.status, design.tilts_deg, design.lengths_m[0]) == ("optimal", (0, 15, 10, 20), 80)
    assert_same(design, boreplan.design(case))
