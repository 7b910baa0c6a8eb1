"""Whatever is excluded bars the land that it covers, or is refused."""

import re
import tomllib

import numpy as np
import pytest
import shapely

from boreplan import InputError, read_site
from boreplan.inputs.land import usable_land
from samples import rectangle
from sketches import (
    EXACT,
    FREE_M2,
    GEOMETRIES,
    GUESSED,
    HOUSE,
    PLOT,
    UNREADABLE,
    closed,
    dxf,
    geojson,
    indoors_m2,
    inset,
    on,
    proposals,
    sides,
    warnings,
    with_doors,
)

SHED = rectangle(4, 4, 1, 1)
PARCEL = (shapely.Polygon(PLOT), {"name": "plot"})


@pytest.fixture
def plan(tmp_path):
    return lambda *adds: dxf(tmp_path / "plan.dxf", *adds)


def barring(path, exclusion="B"):
    return read_site(path, layer="Plot", exclusions=[exclusion])


def shed(space):
    space.add_lwpolyline(SHED, close=True, **on("B"))


@pytest.mark.parametrize("way", EXACT)
def test_every_entity_bars_its_land_beside_an_outline(plan, way):
    site = barring(plan(shed, lambda space: EXACT[way](space, HOUSE, "B")))
    assert usable_land(site).area == pytest.approx(FREE_M2 - 16, abs=1e-6)
    assert bool(warnings(site)) == (way == "open polyline")  # which is not alone on its layer


@pytest.mark.parametrize("way", GUESSED)
def test_walls_with_openings_bar_the_rooms_and_say_so(plan, way):
    site = barring(plan(shed, lambda space: GUESSED[way](space, HOUSE, "B")))
    assert indoors_m2(site, inset(HOUSE, 0.02)) == 0
    assert usable_land(site).area == pytest.approx(FREE_M2 - 16, abs=3)
    assert '"B"' in warnings(site)[0]


@pytest.mark.parametrize("kind", UNREADABLE)
def test_what_cannot_be_read_is_refused_only_where_it_is_used(plan, kind):
    path = plan(shed, lambda space: UNREADABLE[kind](space, HOUSE, "C"))
    with pytest.raises(InputError, match=rf'site\.exclusions: .*plan\.dxf: layer \d "C" holds .*{kind}'):
        barring(path, "C")
    site = barring(path)
    assert usable_land(site).area == 2400 - 16
    assert [entry.used for entry in site.account if kind in entry.item] == [False]
    assert bool(warnings(site)) == (kind == "external reference")


@pytest.mark.parametrize("kind", ["AEC_WALL", "ACAD_PROXY_ENTITY", "INSERT"])
@pytest.mark.parametrize("in_block", [False, True])
def test_foreign_entities_and_missing_blocks_are_refused(plan, kind, in_block):
    def add(space):
        home = space.doc.blocks.new("house") if in_block else space
        home.add_blockref("gone", (20, 20), **on("B"))
        if in_block:
            space.add_blockref("house", (0, 0))

    path = plan(shed, add)
    path.write_text(re.sub(r"\nINSERT(?=\n(?:.*\n){1,16}gone\n)", f"\n{kind}", path.read_text()))
    with pytest.raises(InputError, match='"gone"' if kind == "INSERT" else kind):
        barring(path)


def test_concentric_circles_and_a_tank_on_its_side_are_filled(plan):
    def add(space):
        for radius in (8, 7.6, 2):
            space.add_circle((15, 20), radius, **on("B"))
        space.add_circle((20, 0, 40), 1.5, **on("B", extrusion=(1, 0, 0), thickness=10))

    assert usable_land(barring(plan(add))).area == pytest.approx(2400 - 64 * np.pi - 30, abs=0.05)


def test_an_array_in_a_scaled_and_mirrored_block(plan):
    def add(space):
        space.doc.blocks.new("hut").add_solid([(0, 0), (1, 0), (0, 1), (1, 1)])
        space.doc.blocks.new("row").add_blockref("hut", (0, 0)).grid((2, 3), (4, 5))
        space.add_blockref("row", (50, 5), **on("B", xscale=-2, yscale=3))

    huts = [shapely.box(48 - 10 * i, 5 + 12 * j, 50 - 10 * i, 8 + 12 * j) for i in range(3) for j in range(2)]
    assert usable_land(barring(plan(add))).equals(shapely.Polygon(PLOT).difference(shapely.union_all(huts)))


def test_an_annex_drawn_against_a_building_is_closed_by_it(plan):
    def add(space):
        space.add_lwpolyline([(5, 5), (40, 5), (40, 15), (15, 15), (15, 35), (5, 35)], close=True, **on("B"))
        space.add_lwpolyline([(30, 15), (30, 30), (15, 30)], **on("B"))

    assert indoors_m2(barring(plan(add)), rectangle(15, 15, 15, 15)) == 0


def test_what_adds_no_land_leaves_the_rings_as_they_are(plan):
    def add(space):
        for way in ("polyline", "hatch", "mesh"):
            EXACT[way](space, HOUSE, "B")
        space.add_line(HOUSE[0], HOUSE[2], **on("B"))
        space.add_line((70, 0), (90, 9), **on("B"))
        space.add_point((20, 20), **on("B"))
        space.add_text("Office", **on("B"))
        space.add_linear_dim((0, 5), HOUSE[0], HOUSE[1], **on("B")).render()

    site = barring(plan(add))
    assert (site.exclusions, warnings(site)) == ((tuple(HOUSE),), [])
    left_out = [entry.item for entry in site.account if not entry.used]
    assert left_out == ['layer 1 "B": TEXT', 'layer 1 "B": DIMENSION']


def test_a_yard_between_buildings_and_a_bent_corridor_stay_land(plan):
    wings = [
        rectangle(30, 5, 5, 5),
        rectangle(30, 5, 5, 20),
        rectangle(5, 10, 5, 10),
        rectangle(5, 10, 30, 10),
    ]
    corridor = [(40, 2), (58, 2), (58, 30), (57, 30), (57, 3), (40, 3)]
    site = barring(plan(lambda s: [s.add_lwpolyline(r, close=True, **on("B")) for r in [*wings, corridor]]))
    assert usable_land(site).area == 2400 - 400 - 45
    assert ["taken as a yard" in warning for warning in warnings(site)] == [True]


def test_a_sewer_and_a_tree_take_the_width_that_the_warning_asks_for(plan):
    path = plan(lambda s: (s.add_line((-5, 8), (65, 8), **on("B")), s.add_point((30, 30), **on("B"))))
    site = barring(path)
    assert usable_land(site).area == pytest.approx(2400 - 60 - np.pi / 4, abs=0.1)
    (keys,) = proposals(*warnings(site))
    site = barring(path, keys)
    assert (usable_land(site).area, warnings(site)) == (pytest.approx(2400 - 120 - np.pi, abs=0.2), [])
    assert usable_land(site).distance(shapely.Point(30, 30)) == pytest.approx(1)


def test_pipes_around_the_plot_are_refused_until_they_have_a_width(plan):
    path = plan(lambda s: [s.add_line((0, y), (60, y), **on("B")) for y in (5, 30)])
    with pytest.raises(InputError, match="over half of the site") as caught:
        barring(path)
    (keys,) = proposals(caught.value)
    assert usable_land(barring(path, keys)).area == pytest.approx(2400 - 240, abs=0.3)


@pytest.mark.parametrize("way", GEOMETRIES)
@pytest.mark.parametrize("home", ["marked", "a.geojson", "a.wkt"])
def test_every_geometry_bars_its_land(tmp_path, way, home):
    shapes = GEOMETRIES[way](HOUSE)
    features = [(shape, {"building": "yes"}) for shape in shapes]
    path = geojson(tmp_path / "site.geojson", PARCEL, *features * (home == "marked"))
    geojson(tmp_path / "a.geojson", *features)
    (tmp_path / "a.wkt").write_text("\n".join(shape.wkt for shape in shapes))
    site = read_site(path, feature="plot", unit="m", exclusions=[tmp_path / home] * (home != "marked"))
    is_guess = "doors" in way or way == "open line"
    assert indoors_m2(site) == pytest.approx(0, abs=1e-9)
    assert usable_land(site).area == pytest.approx(FREE_M2, abs=3 if is_guess else 1e-6)
    assert bool(warnings(site)) == is_guess


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        ("TRIANGLE ((10 10, 20 10, 10 20, 10 10))", 50),
        ("TIN Z (((10 10 1, 20 10 1, 10 20 1, 10 10 1)), ((20 20 1, 20 10 1, 10 20 1, 20 20 1)))", 100),
        ("POLYHEDRALSURFACE (((10 10, 20 10, 10 20, 10 10)))", 50),
        ("POLYGON ZM ((10 10 1 2, 20 10 1 2, 10 20 1 2, 10 10 1 2))", 50),
        ("MultiCurve ((10 10, 20 10), (20 10, 10 20, 10 10))", 50),
        ("POLYGON ((10 10, 30 10, 30 30, 10 30, 10 10), (11 11, 29 11, 29 29, 11 29, 11 11))", 76),
        ("CIRCULARSTRING (10 10, 20 10, 10 10)", "CIRCULARSTRING"),
        ("CURVEPOLYGON (CIRCULARSTRING (10 10, 20 10, 10 10))", "CURVEPOLYGON"),
        ("COMPOUNDCURVE ((10 10, 20 10), CIRCULARSTRING (20 10, 15 15, 10 10))", "COMPOUNDCURVE"),
        ("POLYGN ((10 10, 20 10, 10 20, 10 10))", "POLYGN"),
        (shapely.Polygon(HOUSE).wkb_hex, "not valid WKT"),
    ],
    ids=lambda value: str(value)[:14],
)
def test_rarer_wkt_is_barred_or_refused(plan, write, text, outcome):
    other = write([shapely.Polygon(SHED).wkt, text], "a.wkt")
    if isinstance(outcome, str):
        with pytest.raises(InputError, match=outcome):
            barring(plan(), other)
    else:
        assert usable_land(barring(plan(), other)).area == pytest.approx(2400 - 16 - outcome)


def test_a_stated_courtyard_stays_land_with_its_walls_drawn(tmp_path):
    yard = inset(HOUSE, 6)
    shapes = [shapely.Polygon(HOUSE, [yard]), *GEOMETRIES["walls without a roof"](yard)]
    path = geojson(tmp_path / "a.geojson", PARCEL, *((shape, {"type": "Edificio"}) for shape in shapes))
    assert usable_land(read_site(path, feature=0, unit="m")).area == pytest.approx(FREE_M2 + 200)


def test_a_building_that_is_only_a_point_needs_a_width(tmp_path):
    path = geojson(tmp_path / "a.geojson", PARCEL, (shapely.Point(30, 20), {"building": "yes"}))
    with pytest.raises(InputError, match="has no outline") as caught:
        read_site(path, unit="m")
    site = read_site(path, unit="m", exclusions=proposals(caught.value))
    assert usable_land(site).area == pytest.approx(2400 - 225 * np.pi, rel=1e-3)
    geojson(path, PARCEL, (shapely.Point(30, 20), {"name": "oak", "radius": 5}))
    assert usable_land(read_site(path, unit="m", exclusions="oak")).area == pytest.approx(2321.46, abs=0.1)


def test_rows_with_a_radius_are_not_joined_into_an_outline(plan, write):
    with pytest.raises(InputError, match='column "Radius"'):
        barring(plan(), write(["x,y,Radius", "10,10,3", "20,10,4", "20,30,3"]))


@pytest.mark.parametrize("way", sorted(EXACT.keys() - {"image", "block on another layer"} | GUESSED.keys()))
def test_a_building_on_the_boundarys_layer_is_never_land(plan, way):
    path = plan(lambda space: (EXACT | GUESSED)[way](space, HOUSE, "Plot"))
    try:
        site = read_site(path, layer="Plot")
        land = usable_land(site)
    except InputError as error:
        assert way in [*GUESSED, "open polyline"] and re.search("open between|crosses itself", str(error))
    else:
        assert indoors_m2(site, inset(HOUSE, 0.02)) == pytest.approx(0, abs=1e-9)
        assert land.area == pytest.approx(FREE_M2, abs=3)


@pytest.mark.parametrize("way", ["hatch", "triangles", "wide polyline", "mesh", "image"])
def test_the_plots_own_fill_bars_nothing(plan, way):
    def add(space):
        if way == "wide polyline":
            space[0].dxf.const_width = 0.5
        else:
            EXACT[way](space, PLOT, "Plot")

    site = read_site(plan(add))
    assert (site.boundary, site.exclusions, warnings(site)) == ((tuple(PLOT),), (), [])


def test_doubts_on_the_boundarys_layer(plan, tmp_path):
    with pytest.raises(InputError, match="REGION"):
        read_site(plan(lambda space: UNREADABLE["REGION"](space, HOUSE, "Plot")))
    with pytest.raises(InputError, match="the land or a building"):
        read_site(plan(lambda space: EXACT["hatch"](space, rectangle(50, 40), "Plot")))
    astride = plan(lambda space: EXACT["polyline"](space, rectangle(20, 10, 50, 10), "Plot"))
    assert "outlines overlap" in warnings(read_site(astride))[0]
    for house in (shapely.LineString(closed(HOUSE)), shapely.MultiLineString(list(sides(HOUSE)))):
        path = geojson(tmp_path / "a.geojson", (shapely.GeometryCollection([PARCEL[0], house]), {}))
        assert usable_land(read_site(path, unit="m")).area == FREE_M2


def test_a_plot_that_is_no_polyline_does_not_make_its_building_the_site(tmp_path):
    drawn = (lambda s: EXACT["polyline"](s, HOUSE, "B"), lambda s: EXACT["solid"](s, PLOT, "Plot"))
    path = dxf(tmp_path / "a.dxf", *drawn, plot=None)
    with pytest.raises(InputError, match="several layers") as caught:
        read_site(path)
    keys = tomllib.loads(re.search(r"feature = \d+", str(caught.value))[0])
    assert usable_land(read_site(path, **keys, exclusions="B")).area == FREE_M2


@pytest.mark.parametrize("name", ["Buildings", "A-BLDG-FPRT", "Bestandsgebäude", "Budynki", "Здания"])
@pytest.mark.parametrize("way", ["polyline", "solid", "two doors", "block on another layer"])
def test_a_layer_that_looks_like_a_building_is_warned_of(plan, name, way):
    path = plan(lambda space: (EXACT | GUESSED)[way](space, HOUSE, name))
    (warning,) = warnings(read_site(path, layer="Plot"))
    keys = tomllib.loads(re.search(r"exclusions = \[.*\]", warning)[0])
    assert usable_land(read_site(path, layer="Plot", **keys)).area == pytest.approx(FREE_M2)
    assert not warnings(read_site(path, layer="Plot", exclude_buildings=False))


def test_any_other_area_on_the_site_is_noted(plan):
    site = read_site(plan(lambda space: EXACT["mesh"](space, HOUSE, "Q7")))
    assert 'On the site but not among its exclusions: layer 1 "Q7" of "plan.dxf".' in site.notes
    assert not warnings(site)


def test_the_account_of_many_features_is_grouped_and_whole(tmp_path):
    sheds = [(shapely.box(x, 50, x + 1, 51), {"building": "shed", "height": 2}) for x in range(2500)]
    path = geojson(tmp_path / "a.geojson", PARCEL, *sheds, (None, {}), bbox=[0, 0, 1, 1])
    items = {entry.item: entry.used for entry in read_site(path, feature=0, unit="m").account}
    assert list(items.values()) == [True, False, False, True, False, False]
    for word in ("2,500 × Polygon", "feature 2501", '"height"', '"bbox"'):
        assert any(word in item for item in items)


def test_tangles_are_refused(plan, write):
    fan = [f"LINESTRING (0 {k / 25}, 60 {40 - k / 26 - k % 7})" for k in range(600)]
    dots = [shapely.MultiPoint([(k % 100, k // 100) for k in range(5001)]).wkt]
    for lines in (fan, dots):
        with pytest.raises(InputError, match=r"a\.wkt: has more .* limit"):
            barring(plan(), write(lines, "a.wkt"))


@pytest.mark.parametrize("seed", range(30))
def test_redrawing_a_building_never_frees_its_land(tmp_path, seed):
    rng = np.random.default_rng(seed)
    origin = rng.choice([0, 1]) * np.array([4e5, 5.6e6])
    shape = shapely.Polygon(rectangle(*rng.uniform(8, 20, 2), *rng.uniform((10, 10), (30, 15))))
    house = [*map(tuple, origin + shapely.affinity.rotate(shape, rng.uniform(0, 90)).exterior.coords[:-1])]
    ways = EXACT | GUESSED
    first, second = (ways[way] for way in rng.choice(sorted(ways), 2))
    layer = rng.choice(["B", "Gebäude", "0"])
    adds = [
        lambda s: first(s, house, layer),
        lambda s: second(s, closed(origin + SHED + (3, 4))[:4], "Unrelated"),
    ]
    path = dxf(tmp_path / "a.dxf", *rng.permutation(adds), plot=origin + PLOT)
    site = read_site(path, layer="Plot", exclusions=[str(layer)])
    assert indoors_m2(site, inset(house, 0.02)) == 0
    assert usable_land(site).area >= 2400 - shape.area - 3


def test_two_buildings_with_doors_keep_the_land_between_them(plan):
    houses = [rectangle(15, 15, 5, 5), rectangle(15, 15, 35, 20)]
    site = barring(plan(lambda s: [s.add_lwpolyline(*with_doors(r, 1), **on("B")) for r in houses]))
    assert usable_land(site).area == pytest.approx(2400 - 450)


def test_a_width_does_not_open_a_building_and_the_land_in_a_bend_can_be_kept(plan):
    site = barring(plan(lambda s: GUESSED["two doors"](s, HOUSE, "B")), {"layer": "B", "width_m": 0.3})
    assert indoors_m2(site) == 0
    bend = plan(lambda s: s.add_lwpolyline([(0, 10), (55, 10), (55, 25), (0, 25)], **on("B")))
    site = barring(bend, proposals(*warnings(barring(bend, {"layer": "B", "width_m": 1})))[1])
    assert (usable_land(site).area, warnings(site)) == (pytest.approx(2400 - 125, abs=0.3), [])


def test_a_building_left_over_in_another_file_is_warned_of(plan, tmp_path):
    drawn = (shed, lambda space: EXACT["solid"](space, HOUSE, "Gebouwen"))
    listed = {"file": str(dxf(tmp_path / "survey.dxf", *drawn, plot=None)), "layer": "B"}
    site = read_site(plan(), exclusions=[listed, *proposals(*warnings(barring(plan(), listed)))])
    assert (usable_land(site).area, warnings(site)) == (FREE_M2 - 16, [])


def test_no_crack_opens_between_faces(plan):
    def add(space):
        for x in range(14, 46, 2):
            EXACT["solid"](space, rectangle(2 - 1e-9, 22, x, 9), "B")

    assert usable_land(barring(plan(add))).distance(shapely.Point(30, 20)) == pytest.approx(11)


def test_a_hall_with_wide_gates_is_barred(plan):
    walls = shapely.Polygon(HOUSE, [inset(HOUSE, 0.4)]).difference(shapely.box(25, 0, 33, 40))
    path = plan(lambda s: [s.add_lwpolyline(wall.exterior.coords, **on("B")) for wall in walls.geoms])
    assert indoors_m2(barring(path)) == pytest.approx(0, abs=1e-9)


def test_walls_beside_the_plot_close_a_building_on_it(tmp_path):
    walls = GEOMETRIES["walls without a roof"](rectangle(30, 60, 50, -10))
    path = geojson(tmp_path / "a.geojson", PARCEL, *((wall, {"building": "yes"}) for wall in walls))
    assert usable_land(read_site(path, feature=0, unit="m")).area == 2000
