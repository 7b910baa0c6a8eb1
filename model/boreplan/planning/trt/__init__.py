"""A thermal response test in;
the ground's conductivity and the borehole's resistance out."""

from boreplan.case.trt import MIN_ROWS, ResponseTest, check_request
from boreplan.errors import InputError
from boreplan.planning.trt import doubts
from boreplan.planning.trt.heating import Heating, heating_of
from boreplan.planning.trt.line import Line, fit_line, settling, valid_from_hours
from boreplan.result.trt import ResponseTestResult

_GUESS_W_MK = 2.5


def trt(
    test: ResponseTest, *, start_hours: float | None = None, end_hours: float | None = None
) -> ResponseTestResult:
    """Fit the line source to a response test, by default from 5 r²/α to the end of heating.

    `start_hours` and `end_hours` set the window instead, and count from the start of heating.
    """
    check_request(test, start_hours, end_hours)
    heating = heating_of(test)
    end, why_end = _end(heating, end_hours)
    line, why_start = _line(test, heating, start_hours, end)
    doubts.refuse_impossible(test, heating, line)
    ends, estimates, drift_percent = settling(test, heating, line)
    hours, power_w = heating.hours[line.rows], heating.injection_w[line.rows]
    return ResponseTestResult(
        conductivity_w_mk=line.conductivity_w_mk,
        effective_resistance_mk_w=line.resistance_mk_w,
        start_hours=hours[0],
        end_hours=hours[-1],
        window=f"From {why_start} to {why_end}.",
        rows=hours.size,
        valid_from_hours=valid_from_hours(test, line.conductivity_w_mk),
        heating_start_hours=heating.start_hours,
        heating_hours=heating.hours[-1],
        injection_w=line.injection_w,
        power_deviation_percent=100 * power_w.std() / abs(line.injection_w),
        slope_k=line.slope_k,
        intercept_c=line.intercept_c,
        residual_k=line.residuals_k.std(),
        drift_percent=drift_percent,
        settling_hours=ends,
        settling_conductivity_w_mk=estimates,
        length_m=test.length_m,
        diameter_m=test.diameter_m,
        heat_capacity_j_m3k=test.heat_capacity_j_m3k,
        temperature_c=test.temperature_c,
        flow_kg_s=test.flow_kg_s,
        case_lines=_case_lines(test, line),
        warnings=(
            *(entry.warning for entry in test.account if entry.warning),
            *doubts.warnings(test, heating, line, drift_percent),
        ),
        notes=test.notes + heating.notes,
        account=test.account,
    )


def _end(heating: Heating, given: float | None) -> tuple[float, str]:
    if given is not None and given < heating.hours[-1]:
        return given, "the given end"
    if given is None and heating.outages and heating.outages[0][0] >= doubts.LEAST_HOURS:
        return heating.outages[0][0], "the first outage"
    return heating.hours[-1], "the end of heating"


def _line(test: ResponseTest, heating: Heating, given: float | None, end: float) -> tuple[Line, str]:
    def fit(start: float) -> Line:
        rows = heating.between(start, end)
        if (count := rows.stop - rows.start) < MIN_ROWS:
            raise InputError(
                "test" if given is None else "start_hours",
                f"the window from {start:.4g} to {end:.4g} h holds {max(count, 0)} rows, and a fit needs "
                f"{MIN_ROWS}; the log covers {heating.hours[0]:.4g} to {heating.hours[-1]:.4g} h of heating, "
                "and start_hours and end_hours set the window",
            )
        return fit_line(test, heating, rows)

    if given is not None:
        return fit(given), "the given start" if given > heating.hours[0] else "the first row of heating"
    # The criterion needs the conductivity that it leads to. A few rounds settle both.
    conductivity = _GUESS_W_MK
    for _ in range(10):
        valid = valid_from_hours(test, conductivity)
        line = fit(min(valid, end / 2))
        conductivity = min(max(line.conductivity_w_mk, 0.1), 20)
    if valid > end / 2:
        return line, f"half-time, as 5 r²/α = {valid:.1f} h leaves too little,"
    if valid < heating.hours[0]:
        return line, f"the first row, which is past 5 r²/α = {valid:.1f} h,"
    return line, "5 r²/α"


def _case_lines(test: ResponseTest, line: Line) -> str:
    flow = f"flow of about {test.flow_kg_s:.2g} kg/s" if test.flow_kg_s else "flow"
    return f"""\
[ground]
conductivity_w_mk = {line.conductivity_w_mk:.3f}
heat_capacity_j_m3k = {test.heat_capacity_j_m3k / 1e6:.6g}e6  # as given, not measured
temperature_c = {test.temperature_c:g}  # as given: the mean over the length, so add no gradient

[borehole]
diameter_m = {test.diameter_m:g}
# Effective, from the wall to the mean of inlet and outlet. It holds for the test's
# pipes, grout and fluid, its {flow} and its length of {test.length_m:g} m.
# Less flow, a colder fluid or a longer borehole raises it.
effective_resistance_mk_w = {line.resistance_mk_w:.4f}
"""
