"""The manual's maps of the paper and of the code."""

import ast
import re
from pathlib import Path
from pkgutil import resolve_name

import pytest

ROOT = Path(__file__).parents[1]
METHOD = (ROOT / "docs/method.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| (Eqs?\. [^|]+|Algorithm 1|Step \d|Dual grid) \|.*\| (`.*`) \|$", METHOD, re.M)


@pytest.mark.parametrize(
    "name", sorted({name for _, names in ROWS for name in re.findall(r"`(.*?)`", names)})
)
def test_each_function_of_the_papers_table_exists(name):
    assert resolve_name(f"boreplan.{name}").__doc__


def test_the_table_covers_every_equation_of_the_paper():
    spans = [re.findall(r"\d+", label) for label, _ in ROWS if label.startswith("Eq")]
    assert {n for span in spans for n in range(int(span[0]), int(span[-1]) + 1)} == set(range(1, 32))
    assert {"Algorithm 1", "Step 1", "Step 2", "Dual grid"} <= {label.strip() for label, _ in ROWS}


def test_each_folder_says_what_comes_in_and_what_goes_out():
    for path in (ROOT / "model/boreplan").rglob("__init__.py"):
        first, second = ast.get_docstring(ast.parse(path.read_text(encoding="utf-8"))).splitlines()
        assert first.endswith(" in;") and " out" in second, path
