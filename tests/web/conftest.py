import json
import shutil
import subprocess
import sys
from http.client import HTTPConnection
from types import SimpleNamespace

import pytest

from browsing import CASE, LOAD

WAIT_MS = 90_000


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """Started on a case whose load lies in another folder."""
    folder = tmp_path_factory.mktemp("ui")
    (folder / "data").mkdir()
    (folder / "data/first.csv").write_text(LOAD)
    (folder / "first.json").write_text(json.dumps(CASE | {"load": {"file": "data/first.csv"}}))
    command = [sys.executable, "-m", "boreplan_cli", "ui", folder / "first.json", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().split()[3]

            def call(method, path, body=None, **headers):
                connection = HTTPConnection(address.split("/")[2], timeout=WAIT_MS / 1000)
                try:
                    data = json.dumps(body).encode() if isinstance(body, dict) else body
                    connection.request(
                        method, path, data, {k.replace("_", "-"): v for k, v in headers.items()}
                    )
                    response = connection.getresponse()
                    return response.status, response.read().decode()
                finally:
                    connection.close()

            first = json.loads(call("GET", "/state")[1])
            yield SimpleNamespace(address=address, call=call, pid=process.pid, first=first)
        finally:
            process.terminate()
    assert process.returncode == 0


@pytest.fixture(scope="module")
def tab():
    """Not for the session: while Playwright runs, no other test could start an event loop."""
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    playwright.expect.set_options(timeout=WAIT_MS)
    with playwright.sync_playwright() as driver:
        # A window, and a graphics card that is emulated, each cost seconds.
        browser = driver.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        page = browser.new_page(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
        page.set_default_timeout(WAIT_MS)
        page.on("dialog", lambda dialog: dialog.accept())  # whether to leave
        faults = []
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("request", lambda each: "://127.0.0.1:" in each.url or faults.append(each.url))
        yield page, faults


@pytest.fixture
def visit(server, tab):
    """Opens the page on a document, or empty. A script's error or a call to elsewhere fails the test."""
    page, faults = tab
    faults.clear()

    def opened(document=None):
        server.call("PUT", "/state", {"document": document} if document else {})
        page.goto(server.address)
        page.locator("#design:enabled").wait_for()
        return page

    yield opened
    page.goto(f"{server.address}icon.svg")  # which ends the page's work, in the same process
    assert not faults
