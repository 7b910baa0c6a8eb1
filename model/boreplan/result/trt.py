"""What a thermal response test gives. Hours count from the start of heating."""

from boreplan.case.account import Entry
from boreplan.case.frozen import Frozen, Series


class ResponseTestResult(Frozen):
    conductivity_w_mk: float
    effective_resistance_mk_w: float  # wall to mean fluid, at the test's flow and length
    start_hours: float  # the window's first row
    end_hours: float  # and its last
    window: str  # why that window
    rows: int  # in the window
    valid_from_hours: float  # 5 r²/α
    heating_start_hours: float  # on the log's clock
    heating_hours: float
    injection_w: float  # mean over the window
    power_deviation_percent: float  # standard deviation over the window
    slope_k: float  # the fitted fluid temperature is intercept_c + slope_k ln(hours)
    intercept_c: float
    residual_k: float  # root mean square
    drift_percent: float  # of the conductivity, over the window's second half
    settling_hours: Series  # ever later ends of the window
    settling_conductivity_w_mk: Series  # and the estimate with each
    length_m: float
    diameter_m: float
    heat_capacity_j_m3k: float
    temperature_c: float
    flow_kg_s: float | None = None
    case_lines: str  # TOML
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    account: tuple[Entry, ...] = ()
