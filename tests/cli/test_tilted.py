import json
from pathlib import Path

import numpy as np
import pytest

import boreplan
from boreplan_cli.summaries import of_design
from samples import rectangle, seasonal_load_w

YARD = {
    "site": {"boundary": rectangle(8, 8), "min_spacing_m": 3, "underground_margin_m": 40},
    "field.positions": None,
    "field.count": 4,
    "field.placement": "optimized",
    "field.max_tilt_deg": 15,
    "load.extraction_w": seasonal_load_w(12e3, 0.3),
}
EXTENDED = {"field.lengths_m": [70, 90, 0, 0, 0, 0]}


def test_chosen_tilts_are_shown_and_a_saved_design_keeps_them(cli, write_case):
    name = write_case(YARD)
    saved = cli("design", name, "--json").out
    Path("design.json").write_text(saved)
    design = json.loads(saved)
    angles = [
        f"{tilt:.2f} {azimuth % 360:.2f}"
        for tilt, azimuth in zip(design["tilts_deg"], design["azimuths_deg"], strict=True)
    ]

    said = " ".join(of_design(boreplan.load_case(name), boreplan.load_design("design.json")).split())
    assert f"Tilting saves {100 - 100 * design['length_m'] / design['vertical_length_m']:.1f} %" in said
    for words in (said, cli("place", name).words):
        assert all(each in words for each in angles)
        assert "clockwise from the site's +y axis" in words

    again = json.loads(cli("simulate", name, "--design", "design.json", "--json").out)
    assert again["tilts_deg"] == design["tilts_deg"]
    assert again["min_temperature_c"] == pytest.approx(design["min_temperature_c"], abs=0.01)
    ground = json.loads(cli("ground", name, "--design", "design.json", "--at", "4,4", "--json").out)
    assert ground["depth_m"] == pytest.approx(np.mean(np.add(2, design["toe_depths_m"])) / 2, abs=0.01)


def test_an_extension_is_told_from_what_exists(cli, write_case):
    said = cli("simulate", write_case(EXTENDED), "--length", 100).words
    assert "4 new boreholes of 100.00 m and 2 existing of 70.00 to 90.00 m, 560.00 m in all" in said
    assert "To drill 408.00 m" in said


def test_existing_boreholes_need_no_length(cli, write_case):
    name = write_case({"field.lengths_m": [70, 90, 80, 80, 80, 80]})
    assert "6 existing boreholes of 70.00 to 90.00 m, 480.00 m in all" in cli("simulate", name).words
    assert "with the existing boreholes x" in cli("ground", name, "--at", "2,2").words
    refused = cli("simulate", name, "--length", 100)
    assert (refused.status, "--length: has no use" in refused.err) == (2, True)


@pytest.mark.parametrize(
    ("designed", "given", "reason"),
    [
        (EXTENDED, {}, "field.lengths_m differ for positions[0], [1]"),
        ({}, {"field.tilts_deg": [9, 0, 0, 0, 0, 0], "field.azimuths_deg": [225] * 6}, "field.tilts_deg"),
        (
            {"field.positions": [(0, 0), (9, 9), (20, 0), (30, 9)]},
            EXTENDED,
            "do not begin with field.positions",
        ),
    ],
)
def test_a_saved_design_of_other_boreholes_is_refused(cli, write_case, designed, given, reason):
    Path("design.json").write_text(cli("design", write_case(designed), "--json").out)
    refused = cli("simulate", write_case(given), "--design", "design.json")
    assert refused.status == 2
    assert "--design: does not fit this case" in refused.err
    assert reason in refused.err
