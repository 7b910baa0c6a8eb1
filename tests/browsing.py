"""A tiny case for the page, and what a user does there."""

from pathlib import Path

LOAD = "Heat extraction [kW]\n" + "6\n" * 3000 + "1\n" * 5760
CASE = {
    "site": {"boundary": [[0, 0], [40, 0], [40, 30], [0, 30]]},
    "field": {"count": 3, "min_length_m": 20, "max_length_m": 250},
    "ground": {"conductivity_w_mk": 2.2, "heat_capacity_j_m3k": 2.3e6, "temperature_c": 11},
    "borehole": {"diameter_m": 0.15, "effective_resistance_mk_w": 0.11},
    "fluid": {"specific_heat_j_kgk": 3900, "flow_per_borehole_kg_s": 0.3},
    "load": {"file": "first.csv"},
    "limits": {"min_c": 0, "max_c": 30},
    "simulation": {"years": 2},
}


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def key(page, path):
    return page.locator(f'[id="{path}"]')


def row(page, path):
    return page.locator(f'[data-path="{path}"]')


def upload(page, button, files):
    with page.expect_file_chooser() as chooser:
        press(page, button)
    chooser.value.set_files(
        [
            {"name": name, "mimeType": "", "buffer": data if isinstance(data, bytes) else data.encode()}
            for name, data in files.items()
        ]
    )


def drop(page, name, text):
    script = """([name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }"""
    page.evaluate(script, [name, text])


def click_plan(page, *pixels):
    for x, y in pixels:
        page.locator("#canvas").click(position={"x": x, "y": y})


def drag(page, index, right, down):
    box = page.locator(f'[data-hole="{index}"]').bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y + down)
    page.mouse.up()


def downloaded(page, control, folder):
    with page.expect_download() as download:
        control.click()
    download.value.save_as(path := Path(folder) / download.value.suggested_filename)
    return path


def saved(page, folder):
    return downloaded(page, page.locator("#save"), folder)


def length_m(page):
    return float(page.locator("#headline").get_attribute("data-length-m"))
