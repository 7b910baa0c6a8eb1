"""The driller's table and its sentences, for the report and the command line alike."""

from collections.abc import Callable, Sequence

import numpy as np

from boreplan.case import Case
from boreplan.case.frozen import Point
from boreplan.result import Design, Layout, Performance
from boreplan.writers.holes import Hole, differences, holes_of
from boreplan.writers.units import in_us, shown
from boreplan.writers.wording import as_printed_m, bare_length


def drilling_table(holes: Sequence[Hole], coordinates: Callable[[Point], Sequence[str]]) -> list[list[str]]:
    """Two rows of heads, then one for each borehole. `table_note` gives the sizes that all share."""
    (metre, length), (millimetre, width) = shown("m"), shown("mm")
    columns = {
        ("Head", "x"): [coordinates(hole.head)[0] for hole in holes],
        ("Head", "y"): [coordinates(hole.head)[1] for hole in holes],
        ("Tilt", "(°)"): [f"{hole.tilt_deg:.2f}" for hole in holes],
        ("Azimuth", "(°)"): [azimuth(hole.tilt_deg, hole.azimuth_deg) for hole in holes],
        ("Drilled", f"({metre})"): [f"{bare_length(hole.drilled_length_m)}" for hole in holes],
        ("Active", f"({metre})"): [f"{bare_length(hole.length_m)}" for hole in holes],
        ("Toe", "x"): [coordinates(hole.toe)[0] for hole in holes],
        ("Toe", "y"): [coordinates(hole.toe)[1] for hole in holes],
        ("Toe", f"depth ({metre})"): [f"{bare_length(hole.toe_depth_m)}" for hole in holes],
    }
    if "unequal buried depths" in differences(holes):
        columns["Buried", f"({metre})"] = [f"{length.from_si(hole.buried_depth_m):.2f}" for hole in holes]
    if "unequal diameters" in differences(holes):
        columns["Diameter", f"({millimetre})"] = [
            f"{width.from_si(1000 * hole.diameter_m):.{2 * in_us()}f}" for hole in holes
        ]
    if any(hole.existing for hole in holes):
        columns = {("", "Status"): ["existing" if hole.existing else "new" for hole in holes]} | columns
    numbers = ["", "No.", *map(str, range(1, len(holes) + 1))]
    return list(map(list, zip(numbers, *([*head, *cells] for head, cells in columns.items()), strict=True)))


def azimuth(tilt_deg: float, azimuth_deg: float) -> str:
    return f"{round(azimuth_deg, 2) % 360:.2f}" if tilt_deg else "–"


def table_note(case: Case, result: Performance) -> str:
    holes = holes_of(result)
    sentences = [
        angles_note(case, result),
        "The drilled length runs along the axis from the head to the toe; depths are vertical.",
    ]
    if "unequal buried depths" not in differences(holes):
        sentences.append(f"The active length begins at a depth of {holes[0].buried_depth_m:g} m.")
    if "unequal diameters" not in differences(holes):
        sentences.append(f"The diameter is {1000 * holes[0].diameter_m:g} mm.")
    return " ".join(sentences)


def angles_note(case: Case, layout: Layout) -> str:
    return f"Tilts are from the vertical, and azimuths run clockwise from {north(case, layout)}."


def north(case: Case, layout: Layout) -> str:
    if case.site is None or case.site.crs is None:
        return "the site's +y axis, which need not be north"
    # Told from the result, since the command line words a remote one without pyproj.
    own, plane = np.array(layout.positions), np.array(layout.positions_m)
    scale = np.abs(plane).max() / max(np.abs(own).max(), 1e-300)
    if scale and np.allclose(scale * own, plane, rtol=1e-10, atol=0):
        return f"grid north (+y) of {case.site.crs}, not from true or magnetic north"
    return "true north, not from magnetic north"


def tilt_saving(case: Case, result: Performance) -> str | None:
    """Only where the tilts were chosen."""
    if not isinstance(result, Design) or result.vertical_length_m is None:
        return None
    if not any(result.tilts_deg[len(case.field.fixed_positions) :]):
        return "Tilting gains nothing here, so the placed boreholes are vertical."
    of = "the life-cycle cost" if case.economics else f"the {'new ' * any(case.field.lengths_m)}length"
    return (
        f"Tilting saves {result.saving_over_vertical_percent:z.1f} % of {of} against as many vertical "
        f"boreholes at optimised positions, of {as_printed_m(result.vertical_length_m):,} m each"
        f"{' (over max_length_m)' * (result.vertical_length_m > case.field.max_length_m)}."
    )
