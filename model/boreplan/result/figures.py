"""The figures by which designers judge a field."""

from boreplan.case.frozen import Frozen


class KeyFigures(Frozen):
    """Of the net load that reaches the ground, over the horizon. Metres are all active ones, existing too."""

    peak_extraction_w_m: float
    peak_injection_w_m: float
    annual_extraction_kwh_m: float
    annual_injection_kwh_m: float
    extraction_full_load_hours: float | None = None  # a year's energy over the peak; None without any
    injection_full_load_hours: float | None = None
    hour: int  # the binding hour; unless min_c or max_c binds, that in which the fluid comes nearest to one
    extraction_kw: float  # in that hour; negative injects
    inlet_c: float  # into the field, at that hour's end
    outlet_c: float
    # Hours in a row around it with 90 % of its load or more; None if that load does not press on the limit.
    peak_duration_hours: int | None = None
    annual_electricity_kwh: float | None = None  # of heat pump and any pump; None for a ground load
