"""Tables of numbers: our CSV files, and the field files of pygfunction and EED."""

import numpy as np
from numpy.typing import ArrayLike

from boreplan.case.us_units import FOOT_M, INCH_M
from boreplan.result.plant import PlantResult, PlantYear
from boreplan.writers.holes import Hole
from boreplan.writers.outcome import Outcome
from boreplan.writers.units import place, system
from boreplan.writers.wording import bare_length, comments, rounded_up

_COLUMNS = "borehole,x,y,length_m,buried_depth_m,drilled_depth_m,coordinates,meets_limits"


def positions_csv(outcome: Outcome) -> str:
    result = outcome.result
    if outcome.holes:
        more = "tilt_deg,azimuth_deg,diameter_m,drilled_length_m,toe_x,toe_y,existing"
        return f"{_COLUMNS},{more}\n" + "".join(
            f"{number},{_hole_row(outcome, hole)}\n" for number, hole in enumerate(outcome.holes, 1)
        )
    shared = (
        f"{rounded_up(result.length_m, 3)},{outcome.case.field.buried_depth_m},"
        f"{rounded_up(result.drilled_depth_m, 3)},{outcome.coordinates},{str(outcome.meets_limits).lower()}"
    )
    return f"{_COLUMNS}\n" + _rows(f"%d,%.9f,%.9f,{shared}", np.arange(1, result.count + 1), result.positions)


def _hole_row(outcome: Outcome, hole: Hole) -> str:
    return (
        f"{hole.head[0]:.9f},{hole.head[1]:.9f},{rounded_up(hole.length_m, 3)},{hole.buried_depth_m},"
        f"{rounded_up(hole.toe_depth_m, 3)},{outcome.coordinates},{str(outcome.meets_limits).lower()},"
        f"{hole.tilt_deg:.6f},{hole.azimuth_deg:.6f},{hole.diameter_m},"
        f"{rounded_up(hole.drilled_length_m, 3)},{hole.toe[0]:z.9f},{hole.toe[1]:z.9f},"
        f"{str(hole.existing).lower()}"
    )


def us_drilling_csv(outcome: Outcome) -> str:
    """The driller's table in feet, with the lengths that the report shows."""
    case, result = outcome.case, outcome.result
    heads = "borehole,x,y,length_ft,buried_depth_ft,drilled_depth_ft,coordinates,meets_limits"
    rows = []
    for number, head in enumerate(result.positions, 1):
        hole = outcome.holes[number - 1] if outcome.holes else None
        length_m, top_m, toe_m = (
            (hole.length_m, hole.buried_depth_m, hole.toe_depth_m)
            if hole
            else (result.length_m, case.field.buried_depth_m, result.drilled_depth_m)
        )
        x, y = place(case, head)
        row = (
            f"{number},{x:z.9f},{y:z.9f},{bare_length(length_m)},{top_m / FOOT_M:.3f},"
            f"{bare_length(toe_m)},{system(case)},{str(outcome.meets_limits).lower()}"
        )
        if hole:
            x, y = place(case, hole.toe)
            row += (
                f",{hole.tilt_deg:.6f},{hole.azimuth_deg:.6f},{hole.diameter_m / INCH_M:.3f},"
                f"{bare_length(hole.drilled_length_m)},{x:z.9f},{y:z.9f},{str(hole.existing).lower()}"
            )
        rows.append(row)
    heads += ",tilt_deg,azimuth_deg,diameter_in,drilled_length_ft,toe_x,toe_y,existing" * bool(outcome.holes)
    return "".join(f"{row}\n" for row in (heads, *rows))


def temperatures_csv(outcome: Outcome) -> str:
    hourly = outcome.hourly
    hours = np.arange(1, hourly.outlet_c.size + 1)
    return "hour,extraction_w,inlet_c,outlet_c,wall_c\n" + _rows(
        "%d,%.1f,%.4f,%.4f,%.4f", hours, hourly.extraction_w, hourly.inlet_c, hourly.outlet_c, hourly.wall_c
    )


def plant_hours_csv(outcome: Outcome) -> str:
    series = outcome.plant_series
    pattern = ",".join("%.1f" if name.endswith("_w") else "%.4f" for name in series)
    hours = np.arange(1, outcome.hourly.outlet_c.size + 1)
    return f"hour,{','.join(series)}\n" + _rows(f"%d,{pattern}", hours, *series.values())


def plant_years_csv(plant: PlantResult) -> str:
    rows = [["year", *PlantYear.model_fields]]
    for number, year in enumerate(plant.years, 1):
        rows.append([str(number), *("" if value is None else f"{value:z.3f}" for _, value in year)])
    return "".join(",".join(row) + "\n" for row in rows)


def g_function_csv(outcome: Outcome) -> str:
    hours = outcome.hourly.g_function_hours
    # The H of t_s goes without saying only where the boreholes share one length.
    name, value = (",mean_length_m", f",{outcome.mean_length_m:.6f}") if outcome.holes else ("", "")
    return f"hours,ln_t_ts,g{name}\n" + _rows(
        f"%.8g,%.6f,%.6f{value}", hours, outcome.ln_t_ts(hours), outcome.hourly.g_function
    )


def pygfunction_field(outcome: Outcome) -> str:
    if outcome.holes:
        return _pygfunction_holes(outcome)
    case, result = outcome.case, outcome.result
    shared = f"{rounded_up(result.length_m, 3)}\t{case.field.buried_depth_m}\t{case.borehole.diameter_m / 2}"
    opening = comments(outcome, "#", ["All lengths are in metres."])
    return opening + "# x\ty\tH\tD\tr_b\n" + _rows(f"%.4f\t%.4f\t{shared}", result.positions_m)


def _pygfunction_holes(outcome: Outcome) -> str:
    remarks = [
        "All lengths are in metres. x and y are those of the active length's top, NOT of the head.",
        "Angles are in radians: tilt from the vertical, and orientation anticlockwise from +x.",
    ]
    rows = [
        (
            *hole.place_m(hole.buried_depth_m),
            float(rounded_up(hole.length_m, 3)),
            hole.buried_depth_m,
            hole.diameter_m / 2,
            *np.radians([hole.tilt_deg, (90 - hole.azimuth_deg) % 360 if hole.tilt_deg else 0]),
        )
        for hole in outcome.holes
    ]
    opening = comments(outcome, "#", remarks) + "# x\ty\tH\tD\tr_b\ttilt\torientation\n"
    return opening + _rows("%.4f\t%.4f\t%.3f\t%.10g\t%.10g\t%.10f\t%.10f", rows)


def eed_field(outcome: Outcome) -> str:
    """EED runs on Windows, hence the line ends."""
    return _rows("%.4f\t%.4f\r", outcome.result.positions_m)


def _rows(pattern: str, *columns: ArrayLike) -> str:
    table = np.column_stack(columns)
    return (pattern + "\n") * len(table) % tuple(table.ravel().tolist())
