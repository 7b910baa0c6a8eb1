import csv
import json
import re
import sys
from html.parser import HTMLParser

import ezdxf
import numpy as np
import pytest
from PIL import Image

import boreplan
from boreplan import InputError
from boreplan.writers.wording import rounded_up
from boreplan_cli.summaries import of_check
from samples import seasonal_load_w
from writers.fields import SINGLE_U, l_site, one_year

TEXT = '=1+1,"x";\n<script>alert(1)</script> */ "; end Boreplan;\r\n  0\nEOF\u2028{{ 7*7 }} Müller \\'
COMMENTED = {"positions-pygfunction.txt": "#", "boreplan-field.idf": "!", "BoreplanField.mo": "//"}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.pieces = set(), [], []
        self.feed(path.read_bytes().decode())
        self.text = " ".join(" ".join(self.pieces).split())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.pieces.append(data)


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    case = l_site().replace({"load.notes": [TEXT], "site.notes": [TEXT], "simulation.start_month": 7})
    design = boreplan.design(case).replace({"warnings": [f"warned {TEXT}"]})
    folder = tmp_path_factory.mktemp("outputs") / "new" / "folder"
    return case, design, folder, boreplan.write_outputs(case, design, str(folder))


def test_it_returns_all_that_it_wrote(written):
    _, _, folder, paths = written
    assert sorted(paths) == sorted(folder.iterdir())
    pictures = [path for path in paths if path.suffix == ".png"]
    assert len(pictures) == 4
    for path in pictures:
        with Image.open(path) as picture:
            assert np.asarray(picture.convert("L")).std() > 10


def test_case_and_design_are_read_back(written):
    case, design, folder, _ = written
    assert boreplan.load_case(folder / "case-as-run.json") == case
    assert boreplan.load_design(folder / "result.json") == design


def test_the_hours_reach_the_limit_and_keep_the_energy_balance(written):
    _, design, folder, _ = written
    table = np.genfromtxt(folder / "temperatures.csv", delimiter=",", names=True)
    assert table["hour"].tolist() == list(range(1, 2 * 8760 + 1))
    assert table["extraction_w"][:8760] == pytest.approx(np.roll(seasonal_load_w(), -181 * 24), abs=0.051)
    assert table["outlet_c"][design.binding.hour - 1] == pytest.approx(0, abs=0.005)
    gained_w = (table["outlet_c"] - table["inlet_c"]) * 6 * 0.35 * 3900
    assert gained_w == pytest.approx(table["extraction_w"], abs=1)


def test_the_report_is_complete_in_itself(written):
    _, design, folder, _ = written
    page = Page(folder / "report.html")
    assert [address[:22] for address in page.addresses] == ["data:image/png;base64,"] * 4
    shown_m = float(re.search(r"Active length of each (\S+) m", page.text)[1])
    assert design.length_m <= shown_m < design.length_m + 0.01
    for expected in (
        "Every limit holds",
        f"Total active length {6 * shown_m:.2f} m",
        "sets the length is the lowest outlet temperature",
        "Conductivity 2 W/(m·K)",
        "Effective resistance 0.12 m·K/W",
        "3 55.250 20.000",
        f"boreplan {boreplan.__version__}",
    ):
        assert expected in page.text


def test_the_reports_months_follow_the_start_month(written):
    _, _, folder, _ = written
    text = Page(folder / "report.html").text.replace("−", "-")
    means = re.search(r"every year \(°C\) Year Jul Aug .*? Jun 1 (.*?) Inputs", text)[1].split()
    outlet_c = np.array([float(row["outlet_c"]) for row in rows(folder / "temperatures.csv")])
    assert float(means[0]) == pytest.approx(outlet_c[: 31 * 24].mean(), abs=0.051)
    assert float(means[-1]) == pytest.approx(outlet_c[-30 * 24 :].mean(), abs=0.051)


def test_users_text_stays_text_in_the_report(written):
    page = Page(written[2] / "report.html")
    assert "script" not in page.tags
    assert page.text.count(" ".join(TEXT.split())) == 3


@pytest.mark.parametrize(("name", "marker"), COMMENTED.items())
def test_users_text_stays_in_comments(written, name, marker):
    lines = (written[2] / name).read_bytes().decode("ascii").splitlines()
    opening = "\n".join(lines[: next(n for n, line in enumerate(lines) if not line.startswith(marker))])
    for piece in ("=1+1", "script>alert", "EOF", "Muller"):
        assert opening.count(piece) == "\n".join(lines).count(piece) == 3


def test_users_text_never_enters_tables_and_drawings(written):
    folder = written[2]
    for name in ("positions.csv", "temperatures.csv", "g-function.csv"):
        cells = {cell for row in rows(folder / name) for cell in row.values()} - {"m", "true"}
        assert np.isfinite(np.array(list(cells), float)).all()
    for name in ("positions.dxf", "positions.geojson", "positions-eed.txt"):
        assert "script>" not in (folder / name).read_text()


def test_an_infeasible_design_replaces_every_file_and_is_marked(written, tmp_path):
    for path in written[3]:
        (tmp_path / path.name).write_bytes(path.read_bytes())
    (tmp_path / "case.json").write_text("the user's own")
    case = one_year({"field.max_length_m": 35})
    design = boreplan.design(case)
    boreplan.write_outputs(case, design, tmp_path)

    assert all((tmp_path / path.name).read_bytes() != path.read_bytes() for path in written[3])
    assert not list(tmp_path.glob("*.bak"))
    assert (tmp_path / "case.json").read_text() == "the user's own"
    for name, marker in COMMENTED.items():
        assert (tmp_path / name).read_text().startswith(f"{marker} INFEASIBLE")
    assert json.loads((tmp_path / "positions.geojson").read_text())["description"].startswith("INFEASIBLE")
    notes = ezdxf.readfile(tmp_path / "positions.dxf").modelspace().query("TEXT[layer=='NOTES']")
    assert notes[0].dxf.text.startswith("INFEASIBLE")
    assert {row["meets_limits"] for row in rows(tmp_path / "positions.csv")} == {"false"}
    text = Page(tmp_path / "report.html").text
    assert text.startswith("INFEASIBLE")
    assert design.advice[0] in text
    assert "Every limit holds" not in text
    for path in tmp_path.glob("*.png"):
        assert has_red_heading(path)
        assert not has_red_heading(written[2] / path.name)


def has_red_heading(path):
    with Image.open(path) as picture:
        red, green, _ = np.asarray(picture.convert("RGB"), int)[:26].T
    return (red - green > 100).sum() > 500


def test_a_simulation_of_one_idle_borehole(tmp_path):
    case = one_year({"field.positions": [(0, 0)], "load.extraction_w": np.zeros(8760)})
    boreplan.write_outputs(case, boreplan.simulate(case, 50), tmp_path)
    result = json.loads((tmp_path / "result.json").read_text())
    assert result["length_m"] == 50
    assert "outlet_c" not in result
    assert {row["outlet_c"] for row in rows(tmp_path / "temperatures.csv")} == {"11.0000"}
    assert "No limit binds" in Page(tmp_path / "report.html").text
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        assert not pyplot.get_fignums()


@pytest.mark.usefixtures("blank_pictures")
def test_the_users_own_positions_are_not_lost(tmp_path):
    survey = "x;y;surveyed by\n0;0;A\n"
    (tmp_path / "positions.csv").write_text(survey)
    case = one_year({"field.positions": [(0, 0)]})
    boreplan.write_outputs(case, boreplan.simulate(case, 50), tmp_path)
    assert (tmp_path / "positions.csv.bak").read_text() == survey
    assert (tmp_path / "report.html").read_text().count("LIMITS NOT MET") == 2


def test_a_result_of_another_case_is_refused(written, tmp_path):
    case, design, _, _ = written
    with pytest.raises(InputError, match="result: is not of this case"):
        boreplan.write_outputs(case.replace({"ground.temperature_c": 9}), design, tmp_path)
    with pytest.raises(InputError, match="result: expected a Design"):
        boreplan.write_outputs(case, boreplan.place(case), tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("value", "shown"), [(91.4401, "91.45"), (57.1, "57.10"), (0.1 + 0.2, "0.30"), (99.999, "100.00")]
)
def test_lengths_are_rounded_up(value, shown):
    assert str(rounded_up(value)) == shown


@pytest.mark.usefixtures("blank_pictures")
def test_the_report_and_check_show_the_account(tmp_path):
    entry = {"file": "a.csv", "item": "<b>PV</b>", "used": False, "reason": "electricity", "sum_kwh": 1234}
    case = one_year({"load.account": [entry]})
    boreplan.write_outputs(case, boreplan.design(case), tmp_path)
    assert "<td>&lt;b&gt;PV&lt;/b&gt;</td><td>no</td><td>electricity</td><td>1,234</td>" in (
        tmp_path / "report.html"
    ).read_text("utf-8")
    assert "Left out: <b>PV</b> (1,234 kWh): electricity" in of_check(case, boreplan.check(case))


@pytest.mark.usefixtures("batch_in_process", "blank_pictures")
def test_a_saved_design_that_took_glycol_too_warm_is_not_passed_as_right(tmp_path):
    glycol = {"name": "propylene_glycol", "concentration_percent": 25, "flow_per_borehole_kg_s": 0.27}
    case = one_year({"borehole": SINGLE_U, "fluid": glycol, "load.extraction_w": seasonal_load_w(35e3, 1)})
    at_limit = boreplan.design(case.replace({"fluid.temperature_c": case.limits.min_c}))
    saved = at_limit.replace({"inputs.settings": None})
    boreplan.write_outputs(case, saved, tmp_path / "out")
    assert "LIMITS NOT MET" in (tmp_path / "out/report.html").read_text("utf-8")

    (row,) = boreplan.run_batch([case], tmp_path / "batch", workers=1)
    for design, reused in ((row.design.replace({"inputs.settings": None}), True), (saved, False)):
        (tmp_path / "batch" / row.design_file).write_text(design.model_dump_json())
        (again,) = boreplan.run_batch([case], tmp_path / "batch", workers=1)
        assert (again.reused, again.design.length_m) == (reused, pytest.approx(row.design.length_m))
