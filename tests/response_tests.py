"""Response tests simulated from known values, and logs of them."""

import numpy as np
from scipy.special import exp1

from boreplan.case.trt import ResponseTest

CONDUCTIVITY, RESISTANCE, POWER_W = 2.4, 0.1, 6000.0
BOREHOLE = {"length_m": 120, "diameter_m": 0.14, "heat_capacity_j_m3k": 2.2e6, "temperature_c": 11.5}
OPTIONS = ["--length", 120, "--diameter", 0.14, "--heat-capacity", 2.2e6, "--temperature", 11.5]
HOURS = np.arange(72 * 6 + 1) / 6


def simulated(hours=HOURS, steps=((0, POWER_W),)):
    """The mean fluid temperature and the power, by the exact line source. Steps are (hour, change in W)."""
    fluid_c, power_w = np.full(hours.size, 11.5), np.zeros(hours.size)
    for start, change_w in steps:
        on = hours > start
        seconds = 3600 * (hours[on] - start)
        wall = exp1(0.07**2 * 2.2e6 / (4 * CONDUCTIVITY * seconds)) / (4 * np.pi * CONDUCTIVITY)
        fluid_c[on] += change_w / 120 * (wall + RESISTANCE)
        power_w[on] += change_w
    return fluid_c, power_w


def response_test(hours=HOURS, steps=((0, POWER_W),), **changes):
    fluid_c, power_w = simulated(hours, steps)
    return ResponseTest(
        **BOREHOLE | {"seconds": 3600 * hours, "fluid_c": fluid_c, "injection_w": power_w} | changes
    )


def write_log(path, columns, separator=",", decimal_mark=".", encoding="utf-8"):
    def text(cell):
        return cell if isinstance(cell, str) else f"{cell:.10g}".replace(".", decimal_mark)

    rows = [columns, *zip(*columns.values(), strict=True)]
    path.write_text("".join(separator.join(map(text, row)) + "\n" for row in rows), encoding=encoding)
    return path


def plain_columns(hours=HOURS, steps=((0, POWER_W),)):
    fluid_c, power_w = simulated(hours, steps)
    return {"t [s]": 3600 * hours, "Tf [°C]": fluid_c, "P [W]": power_w}
