"""A word for a kind of feature means all of that kind, whether they have names of their own or not."""

import json

import pytest

from boreplan import InputError, read_site


def square(x, size, **properties):
    ring = [[x, x], [x + size, x], [x + size, x + size], [x, x + size], [x, x]]
    return {"properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}}


@pytest.fixture
def site(write):
    def read(*features, **keys):
        return read_site(write(json.dumps({"features": features}), "site.geojson"), unit="m", **keys)

    return read


@pytest.mark.parametrize("key", ["exclusions", "underground_exclusions"])
@pytest.mark.parametrize("first", [{"type": "pond"}, {"name": "pond"}, {"name": "pond", "type": "pond"}])
def test_all_of_a_kind_are_excluded(site, key, first):
    ponds = square(5, 5, **first), square(15, 5, name="Mill", type="pond"), square(25, 5, id=7, kind="Pond")
    found = site(square(0, 50, name="Plot"), *ponds, **{key: ["pond"]})
    assert sorted(min(ring)[0] for ring in getattr(found, key)) == [5, 15, 25]


def test_only_its_own_name_singles_out_a_parcel(site):
    other = square(60, 30, name="East", type="parcel")
    with pytest.raises(InputError, match="fits several"):
        site(square(0, 50, type="parcel"), other, feature="parcel")
    (ring,) = site(square(0, 50, name="parcel", type="parcel"), other, feature="parcel").boundary
    assert max(ring) == (50, 50)


def test_a_folder_within_that_of_the_buildings_holds_buildings(write):
    def placemark(name, size):
        corners = " ".join(
            f"{9 + x * size},{51 + y * size}" for x, y in [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
        )
        ring = f"<LinearRing><coordinates>{corners}</coordinates></LinearRing>"
        polygon = f"<Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon>"
        return f"<Placemark><name>{name}</name>{polygon}</Placemark>"

    inner = f"<Folder><name>Phase 2</name>{placemark('B', 2e-4)}</Folder>"
    text = f"<kml>{placemark('Plot', 1e-3)}<Folder><name>Buildings</name>{inner}</Folder></kml>"
    assert len(read_site(write(text, "site.kml"), feature="Plot").exclusions) == 1
