"""The page in real Chromium."""

import io
import json
import math
import threading
import time
import tomllib
import zipfile
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import psutil
import pytest
from PIL import Image

import boreplan
from boreplan.readers.cases.schema import case_schema
from boreplan_cli.app import app
from browsing import CASE, LOAD, click_plan, downloaded, drag, drop, key, length_m, press, row, saved, upload

expect = pytest.importorskip("playwright.sync_api").expect


def png(width, height):
    Image.new("RGB", (width, height), "wheat").save(file := io.BytesIO(), "png")
    return file.getvalue()


def test_from_an_empty_page_to_a_report_whose_case_gives_the_same_length_in_the_cli(visit, tmp_path, capsys):
    page = visit()
    press(page, "Draw plot")
    click_plan(page, (100, 120), (450, 120), (450, 400), (100, 400), (100, 120))
    press(page, "Draw exclusion")
    click_plan(page, (200, 200), (300, 200), (300, 300), (200, 300), (200, 200))
    key(page, "load.yearly.heating_kwh").fill("30000")
    key(page, "load.yearly.peak_heating_kw").fill("15")
    key(page, "ground.material").select_option("granite")
    key(page, "borehole.pipe").select_option("PE 32 SDR 11")
    key(page, "simulation.years").fill("2")
    expect(key(page, "ground.conductivity_w_mk")).to_have_attribute("placeholder", "2.8")
    press(page, "Design")
    report = downloaded(page, page.get_by_role("link", name="Download report"), tmp_path).read_text()
    assert page.locator("#headline").inner_text() in report and "Every limit holds" in report
    expect(page.locator("#warnings")).to_contain_text("synthetic")
    for tab in ("Temperatures", "Ground"):
        page.get_by_role("tab", name=tab).click()
        expect(page.locator("#pane img").first).to_have_js_property("naturalWidth", 1120)

    path = saved(page, tmp_path)
    site = tomllib.loads(path.read_text())["site"]
    assert np.ptp(site["boundary"], axis=0).tolist() == [50, 40]  # at 7 pixels to the metre
    assert len(site["exclusions"]) == 1
    app(["design", str(path), "--json"], standalone_mode=False)
    assert json.loads(capsys.readouterr().out)["length_m"] == pytest.approx(length_m(page), abs=1e-9)


def test_ambiguous_files_are_settled_on_the_page(visit, tmp_path):
    page = visit(CASE | {"load": {"side": "building", "heating_cop": 4}})
    drop(page, "meter.csv", "Q\n" + "3\n" * 4380 + "1\n" * 4380)
    choices = page.locator("#form .choices")
    for label in ("Unit: kW", "Positive: extraction", "The ground's"):
        choices.get_by_role("button", name=label, exact=True).click()
    expect(row(page, "load")).to_contain_text("Taken from the ground: 17,520 kWh a year, up to 3 kW")

    markup = "<img src=x onerror=alert(1)>"
    rings = {"North": [[0, 50], [60, 50], [60, 90], [0, 90]], markup: [[0, 0], [40, 0], [40, 30], [0, 30]]}
    table = "".join(f"{name},{x},{y}\n" for name, ring in rings.items() for x, y in ring)
    upload(page, "Upload plot", {"plots.csv": f"name,x,y\n{table}"})
    expect(row(page, "site.feature")).to_contain_text("could be the site")
    page.locator("#outlines path", has_text="North").click()
    expect(row(page, "site")).to_contain_text("2,400 m² are left")
    key(page, "site.feature").fill("")
    row(page, "site.feature").get_by_role("button", name=markup).click()
    expect(row(page, "site")).to_contain_text("1,200 m² are left")
    assert page.locator("#form img, #result img").count() == 0

    with zipfile.ZipFile(downloaded(page, page.locator("#save-zip"), tmp_path)) as archive:
        archive.extractall(tmp_path)
    assert boreplan.check(boreplan.load_case(tmp_path / "case.toml")).site.area_m2 == 1200


def test_bad_values_are_marked_at_their_fields_and_a_reload_keeps_the_work(visit, tmp_path):
    page = visit(CASE)
    press(page, "Design")
    first_m = length_m(page)
    press(page, "Keep as variant")
    key(page, "field.max_length_m").fill("240")
    assert page.locator("#headline").count() == 0  # at once: it is not of these inputs
    key(page, "borehole.diameter_m").fill("150")
    expect(row(page, "borehole.diameter_m")).to_contain_text("less than or equal to 2")
    key(page, "ground.temperature_c").fill("11,5")
    for _ in range(2):
        expect(row(page, "ground.temperature_c")).to_contain_text("a number, got '11,5'")
        expect(page.locator("[aria-invalid]")).to_have_count(2)
        expect(key(page, "field.max_length_m")).to_have_value("240")
        assert page.locator("#headline").count() == 0
        page.reload()
    key(page, "ground.temperature_c").fill("13")
    key(page, "borehole.diameter_m").fill("0.15")
    changed = {
        "field": CASE["field"] | {"max_length_m": 240},
        "ground": CASE["ground"] | {"temperature_c": 13},
    }
    assert tomllib.loads(saved(page, tmp_path).read_text()) == CASE | changed

    press(page, "Design")
    assert (second_m := length_m(page)) < first_m
    press(page, "Keep as variant")
    expect(page.locator("#variants tr", has_text="Ground › Temperature").locator("td")).to_have_text(
        ["11", "13"]
    )
    page.reload()
    assert length_m(page) == second_m
    page.get_by_role("tab", name="Variants").click()
    press(page, "Restore")
    assert length_m(page) == first_m


@pytest.mark.long
def test_a_result_goes_when_its_file_is_replaced(visit):
    page = visit(CASE)
    drop(page, "changing.csv", LOAD)
    expect(key(page, "load.file")).to_have_text("changing.csv")
    press(page, "Design")
    first_m = length_m(page)
    drop(page, "changing.csv", LOAD.replace("6\n", "7\n"))
    expect(page.locator("#stale")).to_be_visible()
    press(page, "Design")
    assert length_m(page) > first_m


def test_boreholes_are_dragged_added_and_removed_and_keep_their_tilts(visit, tmp_path):
    heads = [[10, 10], [20, 10], [30, 20]]
    field = {"positions": heads, "tilts_deg": [0, 10, 5], "azimuths_deg": [0, 0, 90]}
    page = visit(CASE | {"field": field | {"min_length_m": 20, "max_length_m": 250}})
    (tmp_path / "first.csv").write_text(LOAD)

    def on_the_page():
        shown_m, case = length_m(page), boreplan.load_case(saved(page, tmp_path))
        assert boreplan.design(case).length_m == pytest.approx(shown_m, abs=1e-9)
        return case.field

    press(page, "Design")
    expect(page.locator("#canvas .trace")).to_have_count(2)
    left, right = (page.locator(f'[data-hole="{index}"]').bounding_box()["x"] for index in (0, 1))
    drag(page, 1, 0, (right - left) / 2)
    moved = on_the_page()
    assert np.allclose(moved.positions, [[10, 10], [20, 5], [30, 20]], atol=0.1)
    assert (moved.tilts_deg, moved.azimuths_deg) == ((0, 10, 5), (0, 0, 90))
    press(page, "Add borehole")
    click_plan(page, (150, 200))
    expect(page.locator("#headline")).to_contain_text("4 boreholes")
    page.locator("[data-tool=remove]").click()
    page.locator('[data-hole="1"]').click()
    assert on_the_page().tilts_deg == (0, 5, 0)


def test_a_case_opens_only_the_files_that_are_handed_over_with_it(visit, tmp_path):
    (elsewhere := tmp_path / "elsewhere.csv").write_text(LOAD)
    plant = {
        "load": {"file": str(elsewhere), "side": "building", "heating_cop": 4},
        "field": CASE["field"] | {"price_per_m": 60},
    }
    page = visit()
    upload(page, "Open", {"job.json": json.dumps(CASE | plant)})
    expect(row(page, "load.file")).to_contain_text("has not been handed to the page")
    drop(page, "elsewhere.csv", LOAD.replace("Heat extraction", "Heating"))
    expect(row(page, "load")).to_contain_text("17,820 kWh a year")  # (6 × 3000 + 5760) × (1 − 1/4)

    press(page, "Add Economics")
    key(page, "economics.electricity_price_per_kwh").fill("0.25")
    press(page, "Design")
    page.get_by_role("tab", name="Costs").click()
    expect(page.locator("#costs tr", has_text="Electricity")).to_contain_text("2,970")  # 2 × 5,940 kWh


def test_cancel_ends_the_process_that_works(visit, server):
    slow = {
        "site": {"boundary": [[0, 0], [900, 0], [900, 900], [0, 900]]},
        "field": CASE["field"] | {"count": 5000, "placement": "optimized"},
    }
    page = visit(CASE | slow)
    press(page, "Design")
    expect(page.locator("#progress")).to_contain_text("placing 5000 boreholes")
    before = psutil.Process(server.pid).children(recursive=True)
    press(page, "Cancel")
    deadline = time.monotonic() + 30
    while all(each.is_running() for each in before):
        assert time.monotonic() < deadline
        page.wait_for_timeout(50)
    key(page, "field.count").fill("2")
    key(page, "field.placement").select_option("lloyd")
    press(page, "Design")
    expect(page.locator("#headline")).to_contain_text("2 boreholes")


@pytest.mark.long
def test_the_form_has_every_key_of_the_schema(visit):
    page, schema = visit(CASE), case_schema()
    paths = set(page.locator("[data-path]").evaluate_all("all => all.map((each) => each.dataset.path)"))
    for section in CASE:
        keys = schema["$defs"][section.capitalize()]["properties"].keys() - {"account"}
        assert {f"{section}.{name}" for name in keys} <= paths
    expect(row(page, "ground.conductivity_w_mk")).to_contain_text("W/(m·K)")


@pytest.mark.long
def test_us_units_go_in_and_come_out(visit, tmp_path):
    site = {"boundary_ft": [[0, 0], [130, 0], [130, 100], [0, 100]]}
    page = visit(CASE | {"site": site, "fluid": CASE["fluid"] | {"density_kg_m3": 1050}})
    (tmp_path / "first.csv").write_text(LOAD)
    page.locator("#units").select_option("si")
    press(page, "Design")
    si_m = length_m(page)
    expect(page.locator("#form.reading")).to_have_count(0)
    page.locator("#units").select_option("us")
    expect(key(page, "ground.temperature_f")).to_have_value("51.8")
    expect(key(page, "fluid.flow_per_borehole_gpm")).to_have_value("4.52866")  # 18 kg/min over 3.975 kg/gal
    press(page, "Design")
    assert length_m(page) == pytest.approx(si_m, rel=1e-5)
    feet = float(page.locator("#headline").inner_text().split()[-2])
    assert 0 <= feet - si_m / 0.3048 < 0.14
    drag(page, 0, 10, 0)
    shown_m, path = length_m(page), saved(page, tmp_path)
    assert "positions_ft" in path.read_text()
    assert boreplan.design(boreplan.load_case(path)).length_m == pytest.approx(shown_m, abs=1e-9)
    assert shown_m == pytest.approx(si_m, rel=0.01) and shown_m != si_m


@pytest.mark.long
def test_a_plot_is_traced_from_a_picture_at_its_scale(visit, tmp_path):
    page = visit()
    upload(page, "Upload plot", {"plan.png": png(400, 300)})
    expect(page.locator("#hint")).to_contain_text("two points")
    click_plan(page, (100, 200), (300, 200))
    page.locator("[name=distance]").fill("50")
    press(page, "Set the scale")
    expect(page.locator("#hint")).to_contain_text("corners")
    click_plan(page, (100, 200), (500, 200), (500, 400), (100, 200))
    boundary = tomllib.loads(saved(page, tmp_path).read_text())["site"]["boundary"]
    assert np.ptp(boundary, axis=0) == pytest.approx([100, 50], abs=0.01)


@pytest.mark.long
def test_the_map_is_off_until_asked_for_and_a_plot_drawn_on_it_lies_there(visit, tmp_path):
    asked = []

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            with suppress(ConnectionError):
                self.send_response(200)
                self.end_headers()
                self.wfile.write(png(256, 256))

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as tiles:
        threading.Thread(target=tiles.serve_forever, daemon=True).start()
        try:
            page = visit({name: section for name, section in CASE.items() if name != "site"})
            assert page.locator("#tiles image").count() == 0
            press(page, "Map")
            page.locator("[name=place]").fill("51.5, 7.1")
            page.locator("[name=tiles]").fill(f"http://127.0.0.1:{tiles.server_port}/{{z}}/{{x}}/{{y}}")
            press(page, "Show map")
            press(page, "Draw plot")
            click_plan(page, (200, 200), (400, 200), (400, 360), (200, 360), (200, 200))
            expect(row(page, "site")).to_contain_text("2,000 m² are left")  # at 4 pixels to the metre
        finally:
            tiles.shutdown()
    site = tomllib.loads(saved(page, tmp_path).read_text())["site"]
    assert site["crs"] == "EPSG:4326" and np.allclose(site["boundary"], [7.1, 51.5], atol=1e-3)
    # The tile that holds a corner is drawn under it.
    longitude, latitude = site["boundary"][0]
    x = 2**19 * (longitude + 180) / 360
    y = 2**18 * (1 - math.log(math.tan(math.radians(45 + latitude / 2))) / math.pi)
    path = f"/19/{int(x)}/{int(y)}"
    assert path in asked
    tile, corner = (
        page.locator(each).first.bounding_box() for each in (f'[href$="{path}"]', "[data-corner]")
    )
    for axis, extent, share in (("x", "width", x % 1), ("y", "height", y % 1)):
        assert tile[axis] + share * tile[extent] == pytest.approx(corner[axis] + corner[extent] / 2, abs=1)


def test_a_point_that_may_mark_thousands_is_asked_about(visit, tmp_path):
    months = {"heating_kwh": [900] * 12, "peak_heating_kw": [20] * 12}
    page = visit(CASE | {"load": {"monthly": months}})
    for form in ("{}" + " 900" * 11, "[{}" + ",900" * 11 + "]"):
        key(page, "load.monthly.heating_kwh").fill(form.format("7.000"))
        row(page, "load").get_by_role("button", name="7000, and the others alike").click()
        expect(row(page, "load")).to_contain_text("16,900 kWh a year")
    key(page, "load.monthly.peak_heating_kw").fill("19.125" + " 12.5" * 11)
    key(page, "ground.conductivity_w_mk").fill("2.125")
    key(page, "ground.temperature_c").fill("11,5")
    row(page, "ground").get_by_role("button", name="11.5").click()
    case = tomllib.loads(saved(page, tmp_path).read_text())
    assert case["ground"] == CASE["ground"] | {"conductivity_w_mk": 2.125, "temperature_c": 11.5}
    assert case["load"]["monthly"]["peak_heating_kw"][0] == 19.125


def test_a_change_of_units_keeps_what_was_typed(visit, tmp_path):
    page = visit(CASE)
    page.locator("#units").select_option("us")
    key(page, "borehole.diameter_in").fill("0.5")
    page.get_by_label("Unit of Diameter", exact=True).select_option("diameter_ft")
    key(page, "limits.max_f").fill("86,5")
    page.locator("#units").select_option("si")
    case = tomllib.loads(saved(page, tmp_path).read_text())
    assert case["borehole"] == CASE["borehole"] | {"diameter_m": 0.1524}
    assert case["limits"] == {"min_c": 0, "max_f": "86,5"}
    assert (case["ground"], case["field"]) == (CASE["ground"], CASE["field"])


def test_boreholes_that_break_the_rules_of_the_site_are_red_and_named(visit):
    site = CASE["site"] | {"exclusions": [[[15, 15], [25, 15], [25, 25], [15, 25]]]}
    heads = [[0, 0], [5, 0], [20, 20], [35, 5], [35, 9]]  # the first two heads are just allowed
    field = {"positions": heads, "tilts_deg": [10, 0, 0, 0, 0], "azimuths_deg": [270, 0, 0, 0, 0]}
    page = visit(CASE | {"site": site, "field": field | {"min_length_m": 20, "max_length_m": 250}})
    press(page, "Design")
    expect(page.locator(".verdict.doubtful")).to_contain_text(
        "Off the usable land: borehole 3. Closer than the minimum spacing: boreholes 4, 5. "
        "A tilted borehole leaves the usable ground at depth."
    )
    expect(page.locator(".misplaced")).to_have_text(["Borehole 3", "Borehole 4", "Borehole 5"])
