"""The new length after a drag on the page, in real Chromium, beside one warm sizing in the library."""

import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
from harness import heading, row
from playwright.sync_api import expect, sync_playwright
from sites import irregular_case, rectangle

import boreplan

COUNT, DRAGS, TARGET = 100, 7, 3

# From letting go of the borehole until the page holds the new length.
_TIMER = """() => {
    window.taken = new Promise((resolve, reject) => addEventListener("pointerup", ({ timeStamp }) => {
        setTimeout(() => reject(new Error("no new length came")), 30_000);
        const watcher = new MutationObserver(() => {
            const length = document.querySelector("#headline")?.dataset.lengthM;
            if (length) watcher.disconnect(), resolve([performance.now() - timeStamp, Number(length)]);
        });
        watcher.observe(document.querySelector("#result"), { childList: true });
    }, { once: true, capture: true }));
}"""


def case_file(folder):
    """With a plot, and the load in an hourly file as users have it."""
    case = irregular_case(COUNT).replace(
        {"site": {"boundary": rectangle(83, 83, -10, -10), "min_spacing_m": 2}}
    )
    np.savetxt(folder / "load.csv", case.load.extraction_w, "%.1f", header="Extraction [W]", comments="")
    document = case.model_dump(mode="json", exclude_defaults=True) | {"load": {"file": "load.csv"}}
    (path := folder / "case.json").write_text(json.dumps(document))
    return path


def drags(page, case):
    """The two sides take turns, on the same positions."""
    page.get_by_role("button", name="Design", exact=True).click()
    for index in range(DRAGS):
        expect(page.get_by_role("link", name="Download report")).to_be_visible(timeout=120_000)
        page.locator(f'[data-hole="{4 * index}"]').hover()
        box = page.locator(f'[data-hole="{4 * index}"]').bounding_box()
        page.mouse.down()
        page.mouse.move(box["x"] + 12, box["y"] + 10)
        page.evaluate(_TIMER)
        page.mouse.up()
        page_ms, length_m = page.evaluate("window.taken")
        expect(page.get_by_role("link", name="Download report")).to_be_visible(timeout=120_000)
        positions = json.loads(page.locator('[id="field.positions"]').input_value())
        moved = case.replace({"field.positions": positions})
        started = time.perf_counter()
        design = boreplan.design(moved)
        yield page_ms, 1e3 * (time.perf_counter() - started)
        assert abs(design.length_m - length_m) < 1e-6


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        boreplan.design(case := boreplan.load_case(path := case_file(Path(folder))))
        command = [sys.executable, "-m", "boreplan_cli", "ui", path, "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
                page.goto(server.stdout.readline().split()[3])
                page_ms, library_ms = map(median, zip(*drags(page, case), strict=True))
            finally:
                server.terminate()
    heading(f"{COUNT} boreholes", "On the page", "One warm sizing", "Ratio", "Target")
    ratio = f"{page_ms / library_ms:.1f}×"
    row("The length after a drag", f"{page_ms:.0f} ms", f"{library_ms:.0f} ms", ratio, f"{TARGET}×")
