"""Frames, wrong units, clashing numbers and unlisted buildings; and where the advice leads."""

import re
import tomllib

import numpy as np
import pytest
import shapely

from boreplan import InputError, read_site
from boreplan.inputs.land import usable_land
from samples import rectangle
from sketches import FREE_M2, HOUSE, PLOT, dxf, geojson, inset, on, warnings

PARCEL = (shapely.Polygon(PLOT), {"name": "plot"})
STEPPED = [(10, 10), (40, 10), (40, 20), (25, 20), (25, 30), (10, 30)]


def outlines(layer, *rings):
    return lambda space: [space.add_lwpolyline(ring, close=True, **on(layer)) for ring in rings]


def advised(key, message):
    return [tomllib.loads(text) for text in re.findall(rf'{key} = (?:\d+|"[^"]*"|\[.*?\])', str(message))]


def outcome(path, **keys):
    site = read_site(path, **keys)
    return round(usable_land(site).area), warnings(site)


@pytest.mark.parametrize(
    ("rings", "m2"),
    [
        ([rectangle(90, 65, -10, -10), PLOT], 2400),
        ([rectangle(420, 297, -99, -99), PLOT, HOUSE, rectangle(20, 9, 290, -90)], FREE_M2),
        ([[(-50, -20), (90, -40), (120, 80), (-30, 60)], PLOT], 2400),
        ([rectangle(84, 59), rectangle(25, 16, 9, 9)], 400),
        ([[(0, 0), (70, 5), (60, 50), (0, 40)], rectangle(15, 15, 9, 9), rectangle(8, 8, 12, 12)], 161),
    ],
)
def test_a_frame_is_warned_of_and_can_be_dropped(tmp_path, rings, m2):
    path = dxf(tmp_path / "a.dxf", outlines("Plot", *rings), plot=None)
    inner, *_, outer = advised("outline", warnings(site := read_site(path)))
    assert outcome(path, **inner) == (m2, [])
    confirmed = read_site(path, **outer)
    assert confirmed.exclusions == site.exclusions
    assert not any("frame" in warning for warning in warnings(confirmed))


def test_a_double_frame_names_the_plot_too(tmp_path):
    frame = rectangle(140, 100, -30, -30)
    path = dxf(tmp_path / "a.dxf", outlines("Plot", frame, inset(frame, 2)))
    assert "outline = 2 for the one of 2,400 m²" in warnings(read_site(path))[0]
    assert outcome(path, outline=2) == (2400, [])
    with pytest.raises(InputError, match=r"site\.outline"):
        read_site(path, outline=3)


@pytest.mark.parametrize(
    ("plot", "hole"),
    [
        (PLOT, rectangle(20, 10, 10, 10)),
        (PLOT, rectangle(30, 20, 0, 10)),
        (PLOT, shapely.Point(30, 20).buffer(15).exterior.coords),
        ([(0, 0), (62, -3), (60, 40), (0, 44)], HOUSE),
    ],
)
def test_a_house_or_pond_is_a_hole_without_a_warning(tmp_path, plot, hole):
    path = dxf(tmp_path / "a.dxf", outlines("Plot", hole), plot=plot)
    assert outcome(path) == (round(shapely.Polygon(plot, [hole]).area), [])


@pytest.mark.parametrize(
    ("units", "scale", "unit"),
    [
        (6, 1000, "mm"),
        (6, 100, "cm"),
        (6, 1 / 0.0254, "in"),
        (2, 1000, "mm"),
        (1, 1 / 0.3048, "ft"),
        (4, 100, "cm"),
    ],
)
def test_a_drawing_in_another_unit_than_it_says(tmp_path, units, scale, unit):
    path = dxf(tmp_path / "a.dxf", plot=scale * np.array(PLOT), units=units)
    assert {"unit": unit} in advised("unit", *warnings(read_site(path)))
    assert outcome(path, unit=unit) == (2400, [])


def test_other_formats_in_millimetres(tmp_path, write):
    large = shapely.Polygon(1000 * np.array(PLOT))
    rows = [f"{x},{y}" for x, y in large.exterior.coords]
    for path in (write(large.wkt, "a.wkt"), write(rows, "a.csv"), geojson(tmp_path / "a.json", (large, {}))):
        assert outcome(path, **advised("unit", warnings(read_site(path, unit="m")))[0]) == (2400, [])


@pytest.mark.parametrize(
    ("sign", "scale", "unit"),
    [
        (lambda space: space.doc.header.__setitem__("$MEASUREMENT", 0), 1 / 0.3048, "ft"),
        (lambda space: space.add_text("196'-10\""), 1 / 0.3048, "ft"),
        (lambda space: space.add_mtext("Garden", {"char_height": 50}), 20, "cm"),
    ],
)
def test_a_likely_size_is_doubted_on_other_evidence(tmp_path, sign, scale, unit):
    path = dxf(tmp_path / "a.dxf", sign, plot=scale * np.array(PLOT))
    choices = advised("unit", *warnings(read_site(path)))
    assert {"unit": unit} in choices
    assert not warnings(read_site(path, **choices[-1]))


@pytest.mark.parametrize(("units", "side"), [(6, 1000), (4, 1e6), (2, 3300), (6, 6)])
def test_large_and_small_sites_are_quiet(tmp_path, units, side):
    plot = shapely.affinity.rotate(shapely.box(0, 0, side, side), 45).exterior.coords
    path = dxf(tmp_path / "a.dxf", lambda space: space.add_text("N 45°30' E"), plot=plot, units=units)
    assert not warnings(read_site(path))


def test_a_number_that_is_an_index_and_an_id_is_refused(tmp_path):
    features = (shapely.Polygon(HOUSE), {"id": 2}), (shapely.box(1, 1, 5, 5), {"id": 3})
    path = geojson(tmp_path / "a.geojson", (PARCEL[0], {"id": 1}), *features)
    for keys in (
        {"feature": 1},
        {"feature": 0, "exclusions": 2},
        {"feature": 0, "exclusions": {"feature": 2}},
    ):
        with pytest.raises(InputError, match=r'write "#\d" for the first'):
            read_site(path, unit="m", **keys)
    for name, m2 in (("#1", FREE_M2), ("2", FREE_M2), ("#2", 2384)):
        assert outcome(path, unit="m", feature="1", exclusions=name)[0] == m2


def test_advice_avoids_a_number_that_would_be_refused(tmp_path):
    path = geojson(tmp_path / "a.geojson", (shapely.box(70, 0, 75, 5), {"id": 1}), (PARCEL[0], {"id": 2}))
    with pytest.raises(InputError, match="several features") as caught:
        read_site(path, unit="m")
    assert outcome(path, unit="m", **advised("feature", caught.value)[0]) == (2400, [])


@pytest.mark.parametrize(("radius", "width_m"), [(10, 2), ("10", 2), (1, 20)])
def test_the_larger_of_radius_and_width_wins(tmp_path, radius, width_m):
    path = geojson(tmp_path / "a.geojson", PARCEL, (shapely.Point(30, 20), {"radius": radius}))
    assert outcome(path, unit="m", exclusions={"feature": 1, "width_m": width_m}) == (2086, [])


def test_nested_tags_mark_a_building(tmp_path):
    path = geojson(tmp_path / "a.geojson", PARCEL, (shapely.Polygon(HOUSE), {"tags": {"building": "yes"}}))
    assert outcome(path, unit="m", feature=0) == (FREE_M2, [])


def block(space):
    space.doc.blocks.new("Building").add_lwpolyline(HOUSE, close=True)
    space.add_blockref("Building", (0, 0))


@pytest.mark.parametrize(
    ("add", "m2"),
    [
        (block, FREE_M2),
        (outlines("Tiefgarage", HOUSE), FREE_M2),
        (outlines("Bestand", HOUSE), FREE_M2),
        (outlines("Q7", HOUSE, inset(HOUSE, 0.3)), FREE_M2),
        (outlines("Q7", STEPPED), 1950),
    ],
)
def test_an_unlisted_building_is_known_by_name_or_shape(tmp_path, add, m2):
    path = dxf(tmp_path / "a.dxf", add)
    (keys,) = advised("exclusions", *warnings(read_site(path, layer="Plot")))
    assert outcome(path, layer="Plot", **keys) == (m2, [])


@pytest.mark.parametrize(
    ("name", "ring"),
    [("Parking", STEPPED), ("Baumbestand", shapely.Point(30, 20).buffer(6).exterior.coords), ("Q7", HOUSE)],
)
def test_open_land_is_no_building(tmp_path, name, ring):
    assert outcome(dxf(tmp_path / "a.dxf", outlines(name, ring)), layer="Plot") == (2400, [])
