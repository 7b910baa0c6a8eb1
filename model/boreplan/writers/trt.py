"""A response test's report, with the pictures of its fit and of how the estimate settles."""

import os
from base64 import b64encode
from pathlib import Path

import numpy as np

from boreplan import __version__
from boreplan.case.trt import ResponseTest
from boreplan.errors import InputError
from boreplan.result.trt import ResponseTestResult
from boreplan.writers.atomic import write_together


def write_trt(test: ResponseTest, result: ResponseTestResult, folder: str | os.PathLike[str]) -> list[Path]:
    """Write the report, its two pictures, the result and the lines for a case, and return their paths."""
    import jinja2

    from boreplan.writers.trt_charts import fit_png, settling_png

    _check_pair(test, result)
    pictures = {"trt-fit.png": fit_png(test, result), "trt-settling.png": settling_png(result)}
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."), autoescape=True, undefined=jinja2.StrictUndefined
    )
    report = environment.get_template("trt.html.jinja").render(
        result=result,
        inputs=input_rows(result),
        figures=result_rows(result),
        pictures={name: b64encode(data).decode() for name, data in pictures.items()},
        version=__version__,
    )
    texts = {
        "trt-report.html": report,
        "trt-result.json": result.model_dump_json(indent=2) + "\n",
        "trt-case.toml": result.case_lines,
    }
    return write_together(Path(folder), {**texts, **pictures})


def _check_pair(test: ResponseTest, result: ResponseTestResult) -> None:
    if not isinstance(test, ResponseTest) or not isinstance(result, ResponseTestResult):
        raise InputError("result", "expected a ResponseTest and what trt made of it")
    hours = test.seconds / 3600 - result.heating_start_hours
    rows = (hours >= result.start_hours) & (hours <= result.end_hours)
    if rows.sum() != result.rows or not np.isclose(test.injection_w[rows].mean(), result.injection_w):
        raise InputError("result", "is not that of this test")


def input_rows(result: ResponseTestResult) -> list[tuple[str, str]]:
    flow = f", flow about {result.flow_kg_s:.2g} kg/s" if result.flow_kg_s else ""
    return [
        ("Borehole", f"{result.length_m:g} m long, {1000 * result.diameter_m:g} mm in diameter{flow}"),
        (
            "Ground",
            f"{result.heat_capacity_j_m3k / 1e6:g} MJ/(m³·K) and {result.temperature_c:g} °C, as given",
        ),
    ]


def result_rows(result: ResponseTestResult) -> list[tuple[str, str]]:
    power_w = abs(result.injection_w)
    return [
        (
            "Power",
            f"{power_w:,.0f} W {'injected' if result.injection_w > 0 else 'extracted'} "
            f"({power_w / result.length_m:.1f} W/m, ± {result.power_deviation_percent:.1f} %), "
            f"for {result.heating_hours:.1f} h",
        ),
        (
            "Window",
            f"{result.start_hours:.1f} to {result.end_hours:.1f} h, {result.rows:,} rows. {result.window}",
        ),
        (
            "Fit",
            f"Line source, {result.residual_k:.3f} K off (RMS). "
            f"The estimate moves by {result.drift_percent:+z.1f} % over the window's second half.",
        ),
        ("Conductivity", f"{result.conductivity_w_mk:.3f} W/(m·K)"),
        (
            "Resistance",
            f"{result.effective_resistance_mk_w:.4f} m·K/W, effective at the test's flow and length",
        ),
    ]
