"""The client-only wheel, with the full install's other libraries out of reach. `.ci/installs` installs it."""

import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
SCRIPT = """
import site, sys
sys.path[:] = [folder for folder in sys.path if not folder.endswith(("model", "proto", "client"))]
site.addsitedir(sys.argv[1])
sys.modules.update(dict.fromkeys(sys.argv[2:]))
from boreplan import *
from boreplan_client import AsyncClient, Client

assert isinstance(ResponseTest, type)
case = load_case("examples/l_shaped_site.toml")
print(len(sweep(case, {"field.count": [4, 5]})), case.load.heating_w.size)
for call in (lambda: design(case), lambda: read_site("examples/parcel.geojson")):
    try:
        call()
    except BoreplanError as error:
        print(error)
"""


def needs(folder):
    return set(tomllib.loads((folder / "pyproject.toml").read_text())["project"]["dependencies"])


def test_its_floors_are_those_that_ci_tries():
    assert needs(ROOT / "client") < needs(ROOT)


def test_it_reads_a_case_and_says_how_to_get_the_engine(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", f"--directory={tmp_path}"]
    subprocess.run(build, cwd=ROOT / "client", check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert all(name.startswith(("boreplan_client_only", "boreplan_client-")) for name in wheel.namelist())
        wheel.extractall(tmp_path)
    absent = "scipy shapely pyomo numba pygfunction scp threadpoolctl pyproj ezdxf matplotlib jinja2 psutil"
    command = [sys.executable, "-c", SCRIPT, tmp_path, *absent.split()]
    sizes, engine, file = subprocess.check_output(command, cwd=ROOT, text=True).splitlines()
    assert sizes == "2 8760"
    assert engine.startswith("boreplan.design needs the engine") and "pip install ." in engine
    assert file.startswith("this file needs shapely") and "pip install ." in file
