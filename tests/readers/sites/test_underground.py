"""What is barred at depth, read from a site's files."""

import json

import jsonschema
import pytest
import shapely

from boreplan import InputError, read_site
from boreplan.readers.cases.schema import case_schema
from samples import rectangle, small_case
from sketches import closed

PLOT, HOUSE = rectangle(60, 40), rectangle(10, 10, 20, 20)


def feature(name, kind, coordinates, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": {"name": name, **properties}, "geometry": geometry}


@pytest.fixture
def read(write):
    def read(*features, holes=(), **keys):
        plot = feature("plot", "Polygon", [*map(closed, (PLOT, *holes))])
        path = write(json.dumps({"type": "FeatureCollection", "features": [plot, *features]}), "plan.geojson")
        return read_site(path, unit="m", feature="plot", **keys)

    return read


def land(rings):
    return shapely.union_all([shapely.Polygon(ring) for ring in rings])


def doubts(site):
    return [entry.warning for entry in site.account if entry.warning]


def test_features_files_and_rings_are_barred_at_depth_alone(read, write):
    piles = write([f"{x},{y}" for x, y in HOUSE], "piles.csv")
    below = [{"feature": "tunnel", "width_m": 4}, str(piles), rectangle(2, 2, 50, 30)]
    site = read(feature("tunnel", "LineString", [(-10, 8), (70, 8)]), underground_exclusions=below)
    assert (site.exclusions, doubts(site)) == ((), [])
    assert land(site.underground_exclusions).intersection(land([PLOT])).area == pytest.approx(344, rel=0.01)
    assert [entry.file for entry in site.account if "every depth" in entry.reason] == [
        "plan.geojson",
        "piles.csv",
    ]
    values = small_case().model_dump(mode="json") | {"site": {"file": "a", "underground_exclusions": below}}
    values["field"]["positions"] = {"file": "b", "columns": {"Depth": "length_ft"}}
    jsonschema.Draft202012Validator(case_schema()).validate(
        json.loads(json.dumps(values | {"load": {"file": "c"}}))
    )


def test_a_fault_is_named_by_its_key(read):
    with pytest.raises(InputError, match=r"^site.underground_exclusions: there is no feature 'tunnel'"):
        read(underground_exclusions=["tunnel"])


def test_what_lies_within_the_margin_is_barred(read):
    tunnel = feature("tunnel", "LineString", [(-10, -15), (70, -15)])
    theirs = feature("next door", "Polygon", [closed(rectangle(10, 10, 70, 0))], building="yes")
    keys = {"underground_exclusions": [{"feature": "tunnel", "width_m": 4}], "underground_margin_m": 30}
    site = read(tunnel, theirs, **keys)
    assert land(site.underground_exclusions).contains(shapely.Point(30, -16.9))
    assert land(site.exclusions).area == 100
    assert read(tunnel, theirs, **keys, drill_under_exclusions=True).exclusions == ()


def test_a_hole_is_drilled_under_only_if_it_is_known_for_an_exclusion(read):
    assert read(holes=[HOUSE]).underground_exclusions == ()
    site = read(holes=[HOUSE], drill_under_exclusions=True)
    assert land(site.underground_exclusions).equals(land([HOUSE])) and "another's land" in doubts(site)[0]
    house = feature("house", "Polygon", [closed(HOUSE)], building="yes")
    for site in (
        read(house, holes=[HOUSE], drill_under_exclusions=True),
        read(holes=[HOUSE], drill_under_exclusions=True, exclusions=[HOUSE]),
    ):
        assert (site.underground_exclusions, doubts(site)) == ((), [])
