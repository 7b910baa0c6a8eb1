"""Land between the pieces of a building is barred; land between separate things is not."""

import numpy as np
import pytest
import shapely
from shapely import box
from shapely.affinity import rotate, translate
from shapely.ops import substring

from boreplan import InputError, read_site
from boreplan.inputs.land import usable_land
from sketches import PLOT, dxf, geojson, on, proposals, warnings

HALL = box(15, 10, 45, 30)
OUTLINES = {"hall": HALL, "ell": HALL - box(30, 20, 45, 30), "round": shapely.Point(30, 20).buffer(12)}
THREE_SIDES = shapely.LineString([(15, 30), (15, 10), (45, 10), (45, 30)])


def dashes(shape, solid, count=20):
    ends = [(k / count, (k + solid) / count) for k in range(count)]
    return [substring(shape.exterior, start, end, normalized=True) for start, end in ends]


def thick(lines, metres=0.3):
    return [line.buffer(metres / 2, cap_style="flat", join_style="mitre") for line in lines]


@pytest.fixture
def read(tmp_path):
    """Gives the land that is left, and the warnings. The site is drawn askew, on a national grid."""
    angle, origin = 25, np.array([4e5, 5.6e6])

    def moved(shape):
        return translate(rotate(shape, angle, (0, 0)), *origin)

    def read(shapes, **keys):
        features = (moved(shapely.Polygon(PLOT)), {}), (moved(shapely.GeometryCollection(shapes)), {})
        path = geojson(tmp_path / "a.geojson", *features)
        site = read_site(path, feature=0, unit="m", exclusions=[{"feature": 1} | keys])
        land = shapely.Polygon(site.boundary[0]) - shapely.union_all([*map(shapely.Polygon, site.exclusions)])
        return rotate(translate(land, *-origin), -angle, (0, 0)), warnings(site)

    return read


def assert_barred(land, building, margin_m=1):
    assert (land & building.buffer(-0.2)).area == pytest.approx(0, abs=1e-6)
    assert land.area > 2400 - building.buffer(margin_m, join_style="mitre").area


@pytest.mark.parametrize("name", OUTLINES)
@pytest.mark.parametrize(("solid", "count", "metres"), [(0.76, 8, 0.3), (0.5, 36, 0.6), (0.8, 10, 2)])
def test_walls_with_windows_bar_their_room(read, name, solid, count, metres):
    land, (warning,) = read(thick(dashes(OUTLINES[name], solid, count), metres))
    assert_barred(land, OUTLINES[name], margin_m=2)
    assert "walls with openings" in warning


@pytest.mark.parametrize(
    "walls",
    [thick([THREE_SIDES]), thick(dashes(HALL, 0.6, 4)), [box(15, 10, 45, 30) - box(15.3, 10.3, 44.7, 31)]],
)
def test_an_open_front_or_wide_gates_and_the_advice(read, walls):
    land, (warning,) = read(walls)
    assert_barred(land, shapely.union_all(walls).convex_hull)
    indoors, outdoors = (read(walls, **keys) for keys in proposals(warning))
    assert (indoors[0].area, indoors[1]) == (land.area, [])
    assert (outdoors[0].area, outdoors[1]) == (pytest.approx(2400 - sum(shapely.area(walls))), [])


@pytest.mark.parametrize("lines", [[THREE_SIDES], dashes(HALL, 0.9, 4), dashes(HALL, 0.5)])
def test_a_width_leaves_a_building_barred(read, lines):
    land, (_,) = read(lines, width_m=2)
    assert_barred(land, HALL, margin_m=1.1)


def test_a_narrow_building_beside_a_pipe_is_barred(read):
    barn = box(5, 10, 55, 16)
    land, _ = read([box(0, 6, 60, 6.3), *thick(dashes(barn, 0.6))])
    assert (land & barn.buffer(-0.2)).area == 0


def test_a_pipe_beside_a_building_adds_only_its_strip(read):
    land, _ = read([shapely.LineString([(-5, 3), (65, 3)]), *dashes(HALL, 0.6)], width_m=2)
    assert_barred(land | box(0, 1.9, 60, 4.1), HALL, margin_m=1.1)


@pytest.mark.parametrize(
    "shapes",
    [
        [box(5, y, 55, y + 0.4) for y in (10, 13, 18)],
        [box(5, 5, 55, 5.4) | box(5, 5, 5.4, 35)],
        [shapely.Point(line.coords[0]).buffer(2) for line in dashes(HALL, 0.5)],
        [box(x, y, x + 12, y + 10) for x in (5, 21, 37) for y in (5, 19)],
        [box(5, 5, 15, 35), box(15, 5, 45, 15), box(45, 5, 55, 35)],
        [box(x, y, x + 1, y + 1) for x in range(10, 40, 3) for y in range(10, 25, 3)],
    ],
    ids=["parallel pipes", "a bend", "a ring of trees", "houses", "three wings", "tree pits"],
)
def test_separate_things_keep_the_land_between_them(read, shapes):
    land, said = read(shapes)
    assert (land.area, said) == (pytest.approx(2400 - shapely.union_all(shapes).area), [])


def test_parallel_pipes_with_a_width_keep_the_land_between_them(read):
    land, said = read([shapely.LineString([(-5, y), (65, y)]) for y in (10, 15, 20)], width_m=1)
    assert (land.area, said) == (pytest.approx(2400 - 180, abs=0.5), [])


def test_a_yard_is_asked_about(read):
    wings = list((HALL - HALL.buffer(-4) - box(29, 0, 31, 40)).geoms)
    land, (warning,) = read(wings)
    indoors, outdoors = (read(wings, **keys) for keys in proposals(warning))
    assert_barred(indoors[0], HALL)
    assert land.area == outdoors[0].area == pytest.approx(2400 - sum(shapely.area(wings)))
    assert indoors[1] == outdoors[1] == []


def test_a_hedge_around_the_site_is_refused_until_it_is_explained(read):
    hedge = [box(-1, -1, 61, 41) - box(0.05, 0.05, 59.95, 42)]
    with pytest.raises(InputError, match="whole site") as caught:
        read(hedge)
    assert read(hedge, **proposals(caught.value)[1])[0].area == pytest.approx(59.9 * 39.95)


@pytest.mark.parametrize(
    "corners",
    [
        [(15, 20), (15, 10), (45, 10), (45, 30), (25, 30)],
        [(15, 30), (15, 10), (45, 10), (45, 20)],
        [(15, 30), (15, 10), (45, 10)],
    ],
)
def test_the_corner_that_an_open_polyline_lacks_is_barred(tmp_path, corners):
    path = dxf(tmp_path / "a.dxf", lambda space: space.add_lwpolyline(corners, **on("B")))
    site = read_site(path, layer="Plot", exclusions="B")
    assert usable_land(site).area == pytest.approx(1800)
    assert any("lack a corner" in warning for warning in warnings(site))


@pytest.mark.parametrize(("start", "end", "ccw"), [(180, 360, False), (0, 180, True)])
def test_a_half_disc_does_not_cross_itself(tmp_path, start, end, ccw):
    def add(space):
        edges = space.add_hatch(**on("B")).paths.add_edge_path()
        edges.add_line((15, 20), (45, 20))
        edges.add_arc((30, 20), 15, start, end, ccw=ccw)

    site = read_site(dxf(tmp_path / "a.dxf", add), layer="Plot", exclusions="B")
    assert (usable_land(site).area, warnings(site)) == (pytest.approx(2400 - 112.5 * np.pi, abs=0.2), [])
