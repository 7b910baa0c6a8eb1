"""Boreholes with tilts and sizes of their own: what is sized, what is refused, and what is warned of."""

import numpy as np
import pytest
from scipy.optimize import brentq

import boreplan
from boreplan import InputError
from plants import BRINE, PIPES, plant_case
from samples import grid, rectangle, site_case, small_case
from tilted import FAN, UNEQUAL, fan_case, least_gap, yard_case

PAIR = {"field.positions": [(10, 10), (30, 10)], "field.tilts_deg": [10, 10], "field.azimuths_deg": [90, 270]}
SITE = {"site": {"boundary": rectangle(40, 40)}}


def test_existing_boreholes_keep_their_length_and_cost_nothing():
    case = small_case(UNEQUAL | {"field.price_per_m": 50, "field.price_per_borehole": 300})
    design = boreplan.design(case)
    needed_m = brentq(lambda length: boreplan.simulate(case, length).min_temperature_c, 30, 250, xtol=1e-3)
    assert design.length_m == pytest.approx(needed_m, abs=0.02)
    assert design.lengths_m == tuple(own or design.length_m for own in UNEQUAL["field.lengths_m"])
    assert design.total_length_m == pytest.approx(290 + 3 * design.length_m)
    assert design.cost == pytest.approx(3 * (50 * design.length_m + 300))
    assert design.drilled_depth_m == max(144, 2 + design.length_m)
    assert boreplan.Design(**design.model_dump(mode="json")) == design


@pytest.mark.parametrize(("scale", "counts"), [(1, range(3, 9)), (0.2, [2])], ids=["extended", "enough"])
def test_an_open_count_adds_only_what_is_needed(scale, counts):
    existing = {"field.fixed_positions": [(5, 5), (35, 35)], "field.lengths_m": [80, 100]}
    case = site_case(rectangle(40, 40), None, existing | {"field.max_length_m": 120})
    design = boreplan.design(case.replace({"load.extraction_w": scale * case.load.extraction_w}))
    assert design.status == "optimal"
    assert design.count in counts
    assert design.total_length_m == pytest.approx(sum(design.lengths_m))
    assert design.total_length_m in [pytest.approx(each.total_length_m) for each in design.alternatives]


@pytest.mark.parametrize(("length_m", "status"), [(200, "optimal"), (40, "infeasible")])
def test_a_field_that_exists_whole_is_checked(length_m, status):
    case = small_case({"field.lengths_m": [length_m - 10, length_m + 10] * 3})
    design, run = boreplan.design(case), boreplan.simulate(case, 77)
    assert (design.status, design.length_m, run.length_m) == (status, length_m, length_m)
    assert design.min_temperature_c == run.min_temperature_c
    assert any("none to size" in each for each in run.warnings)
    assert not any("max_length_m" in each for each in design.advice)


def test_a_plant_is_sized_with_given_tilts():
    case = plant_case({key: value for key, value in FAN.items() if key.startswith("field")})
    design = boreplan.design(case.replace({"field.max_length_m": 400}))
    assert design.status == "optimal"
    assert 0 <= boreplan.simulate(case, design.length_m).min_temperature_c < 0.01


@pytest.mark.parametrize(
    ("changes", "key", "message"),
    [
        ({"field.tilts_deg": [5, 5]}, "field.tilts_deg", r"2 values for the 3 .* field.positions\[2\]"),
        ({"field.lengths_m": [50] * 4}, "field.lengths_m", "4 values for the 3 boreholes"),
        ({"field.azimuths_deg": []}, "field.azimuths_deg", "is required with field.tilts_deg"),
        ({"field.tilts_deg": [5, 70, -3]}, "field.tilts_deg", r"rig's reach .* field.positions\[1\], \[2\]"),
        ({"field.max_tilt_deg": 25}, "field.tilts_deg", r"max_tilt_deg = 25 for field.positions\[2\]"),
        ({"field.max_tilt_deg": 60}, "field.max_tilt_deg", "45"),
        ({"field.lengths_m": [0.5, 0, 0]}, "field.lengths_m", r"under 1 m for field.positions\[0\]"),
        (
            {
                "borehole": PIPES,
                "fluid": BRINE | {"total_flow_kg_s": 1},
                "field.diameters_m": [0.15, 0.1, 0.15],
            },
            "field.diameters_m",
            r"field.positions\[1\] too narrow",
        ),
        (
            {"field.positions": grid(67, 3), "field.tilts_deg": [5] * 201, "field.azimuths_deg": [0] * 201},
            "field.positions",
            "201 boreholes, .* at most 200",
        ),
        (
            {"neighbours": [{"positions": grid(667, 3) + 50, "length_m": 90, "load": small_case().load}]},
            "neighbours",
            "2,001 boreholes",
        ),
    ],
)
def test_lists_that_make_no_field_are_refused(changes, key, message):
    with pytest.raises(InputError, match=message) as error:
        fan_case(changes)
    assert error.value.field == key


def test_too_many_to_tilt_are_refused_at_once():
    with pytest.raises(InputError, match="at most 200"):
        yard_case({"field.count": 201})


def test_boreholes_that_cross_are_named():
    assert boreplan.simulate(fan_case(PAIR), 40).count == 2
    with pytest.raises(
        InputError, match=r"positions\[0\] and field.positions\[1\] come within 0.000 m.* cross"
    ):
        boreplan.simulate(fan_case(PAIR), 100)
    with pytest.raises(InputError, match=r"positions\[0\] and field.positions\[1\].* need longer"):
        boreplan.design(fan_case(PAIR))


def test_boreholes_that_come_too_close_are_named():
    skew = fan_case(PAIR | SITE | {"field.positions": [(10, 10), (30, 13)]})
    with pytest.raises(
        InputError, match=r"\[0\] and field.positions\[1\] come within 3.000 m.*min_spacing_m = 5"
    ):
        boreplan.simulate(skew, 100)
    existing = boreplan.simulate(skew.replace({"field.lengths_m": [100, 100]}), 100)
    assert any("come within 3.000 m at depth" in each for each in existing.warnings)


def test_a_length_short_of_the_clash_is_found():
    case = fan_case(PAIR | SITE)
    design = boreplan.design(case.replace({"load.extraction_w": 0.22 * case.load.extraction_w}))
    assert design.status == "optimal"
    assert least_gap(design) >= 5


def test_a_neighbours_borehole_is_kept_clear_of():
    theirs = {"positions": [(-20, -7)], "length_m": 100, "load": {"extraction_w": np.zeros(8760)}}
    site = {"site": {"boundary": rectangle(200, 200, -100, -100), "min_spacing_m": 3}}
    with pytest.raises(InputError, match=r"positions\[0\] and neighbours\[0\].positions\[0\]"):
        boreplan.simulate(fan_case(site | {"neighbours": [theirs]}), 100)


@pytest.mark.parametrize(("ring", "which"), [(rectangle(2, 2, -1, -1), 0), (rectangle(40, 1, -20, 40), 2)])
def test_an_underground_exclusion_is_not_entered(ring, which):
    site = {"boundary": rectangle(200, 200, -100, -100), "underground_exclusions": [ring]}
    with pytest.raises(InputError, match=rf"positions\[{which}\] would enter site.underground_exclusions"):
        boreplan.simulate(fan_case({"site": site}), 100)


def test_vertical_boreholes_are_placed_clear_of_underground_exclusions():
    layout = boreplan.place(
        site_case(rectangle(40, 40), 9, {"site.underground_exclusions": rectangle(40, 20)})
    )
    assert min(y for _, y in layout.positions) >= 20


@pytest.mark.parametrize(
    ("case", "message"),
    [
        (
            fan_case({"site": {"boundary": rectangle(60, 100, -20, -20)}}),
            "field.positions[0] leaves the ground",
        ),
        (fan_case({"field.tilts_deg": [0.3, 0.2, 0.5], "field.azimuths_deg": [4.4, 1.7, 0]}), "like radians"),
        (yard_case({"field.placement": "lloyd"}), "field.max_tilt_deg has no effect"),
        (
            yard_case({"field.placement": "lloyd", "field.max_tilt_deg": 0}),
            "drill_under_exclusions has no effect",
        ),
    ],
)
def test_likely_slips_are_warned_of(case, message):
    assert any(message in each for each in boreplan.simulate(case, 100).warnings)


def test_other_positions_cannot_take_over_the_tilts():
    with pytest.raises(InputError, match="must begin with those of"):
        boreplan.simulate(fan_case(), 100, positions=grid(3, 1))
