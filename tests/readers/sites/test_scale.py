"""Files of one site share one scale."""

import numpy as np
import pytest
import shapely

from boreplan import InputError, read_site
from boreplan.inputs.land import usable_land
from samples import rectangle
from sketches import FREE_M2, HOUSE, PLOT, dxf, geojson, indoors_m2, on, proposals, warnings

CODES = {None: 0, "in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "yd": 10, "us_ft": 21}
METRES = {"in": 0.0254, "ft": 0.3048, "mm": 0.001, "cm": 0.01, "m": 1}
STATE_PLANE = np.array([6_487_000, 1_841_000])


@pytest.fixture
def drawn(tmp_path):
    """A ring in metres, drawn in one unit in a file that says another."""

    def drawn(name, ring, unit="m", says="m", origin=0):
        corners = origin + np.array(ring) / METRES[unit]
        return dxf(
            tmp_path / f"{name}.dxf",
            lambda space: space.add_lwpolyline(corners, close=True, **on(name)),
            units=CODES[says],
            plot=None,
        )

    return drawn


@pytest.mark.parametrize("says", ["mm", "in", "yd", None])
def test_an_exclusion_follows_what_the_user_made_of_the_sites_unit(drawn, says):
    site = read_site(drawn("plot", PLOT, says=says), unit="m", exclusions=drawn("house", HOUSE, says=says))
    assert (usable_land(site).area, warnings(site)) == (FREE_M2, [])


@pytest.mark.parametrize(
    ("plot", "house", "message"),
    [
        ({}, {"says": "mm"}, "only 0.032 m across"),
        ({}, {"says": "in"}, "only 0.81 m across"),
        ({}, {"says": "yd"}, "unit that is not known"),
        ({}, {"unit": "mm", "says": "m"}, "far from the site"),
        ({}, {"unit": "mm", "says": None}, "far from the site"),
        ({"unit": "mm", "says": "mm"}, {"says": None}, "only 0.032 m across"),
        ({"unit": "mm", "says": "mm"}, {"unit": "mm", "says": "m"}, "far from the site"),
        ({"origin": 900}, {"origin": 900, "says": "ft"}, "wholly off the site"),
    ],
)
def test_a_wrong_unit_is_refused_with_the_keys_that_settle_it(drawn, plot, house, message):
    path = drawn("plot", PLOT, **plot)
    with pytest.raises(InputError, match=rf"site\.exclusions: .*house\.dxf.*{message}") as caught:
        read_site(path, exclusions=drawn("house", HOUSE, **house))
    site = read_site(path, exclusions=proposals(caught.value)[0])
    assert (usable_land(site).area, warnings(site)) == (pytest.approx(FREE_M2), [])


def test_a_file_that_alone_is_true_to_its_unit_is_read_so_with_a_warning(drawn):
    path = drawn("plot", PLOT, says="mm")
    site = read_site(path, unit="m", exclusions=drawn("house", HOUSE, "mm", "mm"))
    assert usable_land(site).area == pytest.approx(FREE_M2)
    settled = read_site(path, unit="m", exclusions=proposals(*warnings(site)))
    assert (settled.exclusions, warnings(settled)) == (site.exclusions, [])


@pytest.mark.parametrize("unit", ["m", "ft"])
def test_where_both_readings_lie_on_the_site_both_are_barred_until_settled(drawn, unit):
    path, house = drawn("plot", PLOT, says="ft"), drawn("house", HOUSE, unit, "ft")
    site = read_site(path, unit="m", exclusions=house)
    assert indoors_m2(site) == pytest.approx(0, abs=1e-9)
    (keys,) = [keys for keys in proposals(*warnings(site)) if keys["unit"] == unit]
    assert usable_land(read_site(path, unit="m", exclusions=keys)).area == pytest.approx(FREE_M2)


def test_feet_on_a_state_plane(drawn, tmp_path):
    house = drawn("house", HOUSE, "ft", "ft", STATE_PLANE)
    corner = STATE_PLANE + np.array(HOUSE[0]) / 0.3048
    site = read_site(drawn("plot", PLOT, "ft", "ft", STATE_PLANE), crs="EPSG:2229", exclusions=house)
    assert (site.exclusions[0][0], warnings(site)) == (tuple(corner), [])
    plot = shapely.Polygon(STATE_PLANE + np.array(PLOT) / 0.3048)
    path = geojson(tmp_path / "plot.geojson", (plot, {}), crs="EPSG:2229")
    with pytest.raises(InputError, match="moves it by 4 m") as caught:
        read_site(path, exclusions=house)
    site = read_site(path, exclusions=proposals(caught.value)[0])
    assert site.exclusions[0][0] == pytest.approx(corner, abs=1e-6)


def test_an_exclusion_takes_its_own_crs(drawn, tmp_path):
    # The two systems differ only by the zone's number in front of the easting.
    origin = np.array([4e5, 5.6e6])
    path = geojson(tmp_path / "a.geojson", (shapely.Polygon(origin + PLOT), {}), crs="EPSG:25832")
    house = str(drawn("house", HOUSE, origin=origin + np.array([32e6, 0])))
    with pytest.raises(InputError, match="its own crs"):
        read_site(path, exclusions=house)
    site = read_site(path, exclusions={"file": house, "crs": "EPSG:4647"})
    assert site.exclusions[0] == pytest.approx(origin + HOUSE, abs=1e-4)
    with pytest.raises(InputError, match="part of the site's file"):
        read_site(path, feature=0, exclusions={"feature": 0, "unit": "mm"})


def test_a_file_off_the_site_is_warned_of_but_a_manhole_is_not(drawn):
    path = drawn("plot", PLOT)
    (warning,) = warnings(read_site(path, exclusions=drawn("house", rectangle(9, 9, -30, 0))))
    assert '"house.dxf" lies wholly off the site' in warning
    assert not warnings(read_site(path, exclusions=drawn("hole", rectangle(0.6, 0.6, 9, 9), "mm", "mm")))


@pytest.mark.parametrize("seed", range(20))
def test_changing_units_leaves_the_land_as_it_was(drawn, seed):
    rng = np.random.default_rng(seed)
    ours, theirs = map(str, rng.choice(sorted(METRES), 2))
    origin = rng.choice([0, 300, 5e5])
    path = drawn("plot", np.add(PLOT, origin), ours, ours)
    site = read_site(path, exclusions=drawn("house", np.add(HOUSE, origin), theirs, theirs))
    assert (usable_land(site).area, warnings(site)) == (pytest.approx(FREE_M2), [])
