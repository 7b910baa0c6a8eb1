"""Tables of borehole positions."""

import json

import numpy as np
import pytest

from boreplan import InputError, check, load_case
from samples import small_case
from sketches import dxf, proposals

POINTS = ((10, 5), (20.5, 5), (10, 15), (20.5, 15))
BASE = small_case().model_dump(mode="json", exclude_none=True)


@pytest.fixture
def read(write):
    def read(pattern, header=None, site=None, positions="field.txt", scale=1, is_neighbour=False):
        rows = [pattern.format(x=x * scale, y=y * scale, n=n) for n, (x, y) in enumerate(POINTS, 1)]
        write([header] * bool(header) + rows, "field.txt")
        field = {"positions": positions, "min_length_m": 30, "max_length_m": 200}
        theirs = {"positions": positions, "length_m": 90, "load": BASE["load"]}
        sections = {"neighbours": [theirs]} if is_neighbour else {"site": site, "field": field}
        return load_case(write(json.dumps(BASE | sections), "case.json"))

    return read


def doubts(case):
    return [warning for warning in check(case).warnings if "field.txt" in warning]


@pytest.mark.parametrize(
    ("header", "pattern", "named"),
    [
        (
            "# x\ty\tH\tD\tr_b\ttilt\torientation",
            "{x}\t{y}\t90\t3\t0.07\t0.3\t{n}",
            '"H", "D", "r_b", "tilt", "ori',
        ),
        (
            None,
            "{x} {y} 90 3 0.07 0.3 {n}",
            "column 4 (pygfunction's radius r_b), column 5 (pygfunction's tilt)",
        ),
        (None, "{n},{x},{y},120", "column 3"),
        ("Nr;x;y;Neigung [°];Teufe", "{n};{x};{y};{n};120 m", '"Neigung [°]", "Teufe"'),
        ("x,y,kaltevuus", "{x},{y},15", '"kaltevuus"'),
        ("x,y,East,North", "{x},{y},{y},{x}", '"East", "North"'),
        ("itä,pohjoinen", "{x},{y}", '"itä" was read as x'),
    ],
)
def test_a_neighbours_columns_that_would_matter_are_warned_of(read, header, pattern, named):
    case = read(pattern, header, is_neighbour=True)
    assert case.neighbours[0].positions == POINTS
    (warning,) = doubts(case)
    assert named in warning


@pytest.mark.parametrize(
    ("header", "pattern"),
    [
        (None, "{x}\t{y}"),
        (None, "{n} {x} {y}"),
        (None, "BH{n},{x},{y}"),
        (None, "{x},{y},0"),
        ("Sonde,x,y,z,Bemerkung", "10{n}0,{x},{y},51.2,neu"),
        ("x,y,tilt,id", "{x},{y},0.0,{n}7"),
    ],
)
def test_numbers_and_names_stay_quiet(read, header, pattern):
    case = read(pattern, header)
    assert (case.field.positions, doubts(case)) == (POINTS, [])


@pytest.mark.parametrize(("pattern", "header"), [("{n}0 {x} {y} 90 3 0.07", None), ("{n},{x}", "Nr,x")])
def test_point_numbers_are_not_taken_for_x(read, pattern, header):
    with pytest.raises(InputError, match="cannot tell x and y"):
        read(pattern, header)


@pytest.mark.parametrize("seed", range(10))
def test_columns_in_any_order_are_all_accounted_for(read, seed):
    columns = {"x": "{x}", "y": "{y}", "name": "B{n}", "Nr": "{n}", "tilt": "5", "price [€]": "{n}9.5"}
    rng = np.random.default_rng(seed)
    names = rng.permutation(["x", "y", *rng.choice(list(columns)[2:], rng.integers(4), replace=False)])
    case = read(",".join(map(columns.get, names)), ",".join(names))
    assert case.field.positions == POINTS
    used = {entry.item: entry.used for entry in case.account if entry.item != "coordinates"}
    assert used == {f'"{name}"': name in "xy" for name in names}


def test_positions_share_the_sites_scale_or_take_their_own(read, tmp_path):
    site = {"file": dxf(tmp_path / "plan.dxf", units=4).name, "unit": "m"}
    followed = read("{x},{y}", "x [mm],y [mm]", site)
    assert (followed.field.positions, doubts(followed)) == (POINTS, [])
    literal = read("{x},{y}", "x [mm],y [mm]", site, scale=1000)
    settled = read("{x},{y}", "x [mm],y [mm]", site, *proposals(*doubts(literal)), scale=1000)
    assert (literal.field.positions, settled.field.positions, doubts(settled)) == (POINTS, POINTS, [])
    own = {"file": "field.txt", "unit": "cm"}
    assert read("{x},{y}", None, site, own, scale=100).field.positions == POINTS
    with pytest.raises(InputError, match=r"field\.positions\.unit: contradicts"):
        read("{x},{y}", "x [ft],y [ft]", site, own)
