from boreplan_proto.v1 import case_pb2 as _case_pb2
from boreplan_proto.v1 import result_pb2 as _result_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class CheckRequest(_message.Message):
    __slots__ = ("case",)
    CASE_FIELD_NUMBER: _ClassVar[int]
    case: _case_pb2.Case
    def __init__(self, case: _Optional[_Union[_case_pb2.Case, _Mapping]] = ...) -> None: ...

class CheckResponse(_message.Message):
    __slots__ = ("summary",)
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    summary: _result_pb2.Summary
    def __init__(self, summary: _Optional[_Union[_result_pb2.Summary, _Mapping]] = ...) -> None: ...

class DesignRequest(_message.Message):
    __slots__ = ("case", "solver")
    CASE_FIELD_NUMBER: _ClassVar[int]
    SOLVER_FIELD_NUMBER: _ClassVar[int]
    case: _case_pb2.Case
    solver: _result_pb2.Solver
    def __init__(self, case: _Optional[_Union[_case_pb2.Case, _Mapping]] = ..., solver: _Optional[_Union[_result_pb2.Solver, str]] = ...) -> None: ...

class DesignResponse(_message.Message):
    __slots__ = ("design",)
    DESIGN_FIELD_NUMBER: _ClassVar[int]
    design: _result_pb2.Design
    def __init__(self, design: _Optional[_Union[_result_pb2.Design, _Mapping]] = ...) -> None: ...

class DesignWithProgressRequest(_message.Message):
    __slots__ = ("case", "solver")
    CASE_FIELD_NUMBER: _ClassVar[int]
    SOLVER_FIELD_NUMBER: _ClassVar[int]
    case: _case_pb2.Case
    solver: _result_pb2.Solver
    def __init__(self, case: _Optional[_Union[_case_pb2.Case, _Mapping]] = ..., solver: _Optional[_Union[_result_pb2.Solver, str]] = ...) -> None: ...

class DesignWithProgressResponse(_message.Message):
    __slots__ = ("progress", "design")
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    DESIGN_FIELD_NUMBER: _ClassVar[int]
    progress: _result_pb2.Progress
    design: _result_pb2.Design
    def __init__(self, progress: _Optional[_Union[_result_pb2.Progress, _Mapping]] = ..., design: _Optional[_Union[_result_pb2.Design, _Mapping]] = ...) -> None: ...

class DesignBatchRequest(_message.Message):
    __slots__ = ("case", "solver")
    CASE_FIELD_NUMBER: _ClassVar[int]
    SOLVER_FIELD_NUMBER: _ClassVar[int]
    case: _case_pb2.Case
    solver: _result_pb2.Solver
    def __init__(self, case: _Optional[_Union[_case_pb2.Case, _Mapping]] = ..., solver: _Optional[_Union[_result_pb2.Solver, str]] = ...) -> None: ...

class DesignBatchResponse(_message.Message):
    __slots__ = ("index", "design", "failure")
    INDEX_FIELD_NUMBER: _ClassVar[int]
    DESIGN_FIELD_NUMBER: _ClassVar[int]
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    index: int
    design: _result_pb2.Design
    failure: Failure
    def __init__(self, index: _Optional[int] = ..., design: _Optional[_Union[_result_pb2.Design, _Mapping]] = ..., failure: _Optional[_Union[Failure, _Mapping]] = ...) -> None: ...

class Failure(_message.Message):
    __slots__ = ("code", "reason", "field", "others")
    CODE_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    FIELD_FIELD_NUMBER: _ClassVar[int]
    OTHERS_FIELD_NUMBER: _ClassVar[int]
    code: int
    reason: str
    field: str
    others: _containers.RepeatedCompositeFieldContainer[Failure]
    def __init__(self, code: _Optional[int] = ..., reason: _Optional[str] = ..., field: _Optional[str] = ..., others: _Optional[_Iterable[_Union[Failure, _Mapping]]] = ...) -> None: ...

class PlaceRequest(_message.Message):
    __slots__ = ("case",)
    CASE_FIELD_NUMBER: _ClassVar[int]
    case: _case_pb2.Case
    def __init__(self, case: _Optional[_Union[_case_pb2.Case, _Mapping]] = ...) -> None: ...

class PlaceResponse(_message.Message):
    __slots__ = ("layout",)
    LAYOUT_FIELD_NUMBER: _ClassVar[int]
    layout: _result_pb2.Layout
    def __init__(self, layout: _Optional[_Union[_result_pb2.Layout, _Mapping]] = ...) -> None: ...

class PlaceWithProgressRequest(_message.Message):
    __slots__ = ("case",)
    CASE_FIELD_NUMBER: _ClassVar[int]
    case: _case_pb2.Case
    def __init__(self, case: _Optional[_Union[_case_pb2.Case, _Mapping]] = ...) -> None: ...

class PlaceWithProgressResponse(_message.Message):
    __slots__ = ("progress", "layout")
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    LAYOUT_FIELD_NUMBER: _ClassVar[int]
    progress: _result_pb2.Progress
    layout: _result_pb2.Layout
    def __init__(self, progress: _Optional[_Union[_result_pb2.Progress, _Mapping]] = ..., layout: _Optional[_Union[_result_pb2.Layout, _Mapping]] = ...) -> None: ...

class SimulateRequest(_message.Message):
    __slots__ = ("case", "length_m", "positions")
    CASE_FIELD_NUMBER: _ClassVar[int]
    LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    case: _case_pb2.Case
    length_m: float
    positions: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    def __init__(self, case: _Optional[_Union[_case_pb2.Case, _Mapping]] = ..., length_m: _Optional[float] = ..., positions: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ...) -> None: ...

class SimulateResponse(_message.Message):
    __slots__ = ("result",)
    RESULT_FIELD_NUMBER: _ClassVar[int]
    result: _result_pb2.SimulationResult
    def __init__(self, result: _Optional[_Union[_result_pb2.SimulationResult, _Mapping]] = ...) -> None: ...

class GroundChangeRequest(_message.Message):
    __slots__ = ("case", "length_m", "points", "depth_m", "hour", "positions")
    CASE_FIELD_NUMBER: _ClassVar[int]
    LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    DEPTH_M_FIELD_NUMBER: _ClassVar[int]
    HOUR_FIELD_NUMBER: _ClassVar[int]
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    case: _case_pb2.Case
    length_m: float
    points: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    depth_m: float
    hour: int
    positions: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    def __init__(self, case: _Optional[_Union[_case_pb2.Case, _Mapping]] = ..., length_m: _Optional[float] = ..., points: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ..., depth_m: _Optional[float] = ..., hour: _Optional[int] = ..., positions: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ...) -> None: ...

class GroundChangeResponse(_message.Message):
    __slots__ = ("change_k",)
    CHANGE_K_FIELD_NUMBER: _ClassVar[int]
    change_k: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, change_k: _Optional[_Iterable[float]] = ...) -> None: ...

class StepRequest(_message.Message):
    __slots__ = ("case", "length_m", "positions", "state", "seconds", "extraction_w", "inlet_c", "flow_kg_s")
    CASE_FIELD_NUMBER: _ClassVar[int]
    LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    SECONDS_FIELD_NUMBER: _ClassVar[int]
    EXTRACTION_W_FIELD_NUMBER: _ClassVar[int]
    INLET_C_FIELD_NUMBER: _ClassVar[int]
    FLOW_KG_S_FIELD_NUMBER: _ClassVar[int]
    case: _case_pb2.Case
    length_m: float
    positions: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    state: bytes
    seconds: _containers.RepeatedScalarFieldContainer[float]
    extraction_w: _containers.RepeatedScalarFieldContainer[float]
    inlet_c: _containers.RepeatedScalarFieldContainer[float]
    flow_kg_s: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, case: _Optional[_Union[_case_pb2.Case, _Mapping]] = ..., length_m: _Optional[float] = ..., positions: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ..., state: _Optional[bytes] = ..., seconds: _Optional[_Iterable[float]] = ..., extraction_w: _Optional[_Iterable[float]] = ..., inlet_c: _Optional[_Iterable[float]] = ..., flow_kg_s: _Optional[_Iterable[float]] = ...) -> None: ...

class StepResponse(_message.Message):
    __slots__ = ("field", "failure", "state", "now_s", "inlet_c", "outlet_c", "wall_c", "extraction_w", "flow_kg_s", "time_s")
    FIELD_FIELD_NUMBER: _ClassVar[int]
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    NOW_S_FIELD_NUMBER: _ClassVar[int]
    INLET_C_FIELD_NUMBER: _ClassVar[int]
    OUTLET_C_FIELD_NUMBER: _ClassVar[int]
    WALL_C_FIELD_NUMBER: _ClassVar[int]
    EXTRACTION_W_FIELD_NUMBER: _ClassVar[int]
    FLOW_KG_S_FIELD_NUMBER: _ClassVar[int]
    TIME_S_FIELD_NUMBER: _ClassVar[int]
    field: SteppedField
    failure: Failure
    state: bytes
    now_s: float
    inlet_c: _containers.RepeatedScalarFieldContainer[float]
    outlet_c: _containers.RepeatedScalarFieldContainer[float]
    wall_c: _containers.RepeatedScalarFieldContainer[float]
    extraction_w: _containers.RepeatedScalarFieldContainer[float]
    flow_kg_s: _containers.RepeatedScalarFieldContainer[float]
    time_s: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, field: _Optional[_Union[SteppedField, _Mapping]] = ..., failure: _Optional[_Union[Failure, _Mapping]] = ..., state: _Optional[bytes] = ..., now_s: _Optional[float] = ..., inlet_c: _Optional[_Iterable[float]] = ..., outlet_c: _Optional[_Iterable[float]] = ..., wall_c: _Optional[_Iterable[float]] = ..., extraction_w: _Optional[_Iterable[float]] = ..., flow_kg_s: _Optional[_Iterable[float]] = ..., time_s: _Optional[_Iterable[float]] = ...) -> None: ...

class SteppedField(_message.Message):
    __slots__ = ("positions", "length_m", "ground_temperature_c", "flow_kg_s", "extraction_specific_heat_j_kgk", "injection_specific_heat_j_kgk", "warnings")
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    GROUND_TEMPERATURE_C_FIELD_NUMBER: _ClassVar[int]
    FLOW_KG_S_FIELD_NUMBER: _ClassVar[int]
    EXTRACTION_SPECIFIC_HEAT_J_KGK_FIELD_NUMBER: _ClassVar[int]
    INJECTION_SPECIFIC_HEAT_J_KGK_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    positions: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    length_m: float
    ground_temperature_c: float
    flow_kg_s: float
    extraction_specific_heat_j_kgk: float
    injection_specific_heat_j_kgk: float
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, positions: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ..., length_m: _Optional[float] = ..., ground_temperature_c: _Optional[float] = ..., flow_kg_s: _Optional[float] = ..., extraction_specific_heat_j_kgk: _Optional[float] = ..., injection_specific_heat_j_kgk: _Optional[float] = ..., warnings: _Optional[_Iterable[str]] = ...) -> None: ...

class TrtRequest(_message.Message):
    __slots__ = ("test", "start_hours", "end_hours")
    TEST_FIELD_NUMBER: _ClassVar[int]
    START_HOURS_FIELD_NUMBER: _ClassVar[int]
    END_HOURS_FIELD_NUMBER: _ClassVar[int]
    test: ResponseTest
    start_hours: float
    end_hours: float
    def __init__(self, test: _Optional[_Union[ResponseTest, _Mapping]] = ..., start_hours: _Optional[float] = ..., end_hours: _Optional[float] = ...) -> None: ...

class TrtResponse(_message.Message):
    __slots__ = ("result",)
    RESULT_FIELD_NUMBER: _ClassVar[int]
    result: ResponseTestResult
    def __init__(self, result: _Optional[_Union[ResponseTestResult, _Mapping]] = ...) -> None: ...

class ResponseTest(_message.Message):
    __slots__ = ("length_m", "diameter_m", "heat_capacity_j_m3k", "temperature_c", "heating_start_hours", "seconds", "fluid_c", "injection_w", "flow_kg_s", "notes", "account")
    LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    DIAMETER_M_FIELD_NUMBER: _ClassVar[int]
    HEAT_CAPACITY_J_M3K_FIELD_NUMBER: _ClassVar[int]
    TEMPERATURE_C_FIELD_NUMBER: _ClassVar[int]
    HEATING_START_HOURS_FIELD_NUMBER: _ClassVar[int]
    SECONDS_FIELD_NUMBER: _ClassVar[int]
    FLUID_C_FIELD_NUMBER: _ClassVar[int]
    INJECTION_W_FIELD_NUMBER: _ClassVar[int]
    FLOW_KG_S_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    ACCOUNT_FIELD_NUMBER: _ClassVar[int]
    length_m: float
    diameter_m: float
    heat_capacity_j_m3k: float
    temperature_c: float
    heating_start_hours: float
    seconds: _containers.RepeatedScalarFieldContainer[float]
    fluid_c: _containers.RepeatedScalarFieldContainer[float]
    injection_w: _containers.RepeatedScalarFieldContainer[float]
    flow_kg_s: float
    notes: _containers.RepeatedScalarFieldContainer[str]
    account: _containers.RepeatedCompositeFieldContainer[_case_pb2.Entry]
    def __init__(self, length_m: _Optional[float] = ..., diameter_m: _Optional[float] = ..., heat_capacity_j_m3k: _Optional[float] = ..., temperature_c: _Optional[float] = ..., heating_start_hours: _Optional[float] = ..., seconds: _Optional[_Iterable[float]] = ..., fluid_c: _Optional[_Iterable[float]] = ..., injection_w: _Optional[_Iterable[float]] = ..., flow_kg_s: _Optional[float] = ..., notes: _Optional[_Iterable[str]] = ..., account: _Optional[_Iterable[_Union[_case_pb2.Entry, _Mapping]]] = ...) -> None: ...

class ResponseTestResult(_message.Message):
    __slots__ = ("conductivity_w_mk", "effective_resistance_mk_w", "start_hours", "end_hours", "window", "rows", "valid_from_hours", "heating_start_hours", "heating_hours", "injection_w", "power_deviation_percent", "slope_k", "intercept_c", "residual_k", "drift_percent", "settling_hours", "settling_conductivity_w_mk", "length_m", "diameter_m", "heat_capacity_j_m3k", "temperature_c", "flow_kg_s", "case_lines", "warnings", "notes", "account")
    CONDUCTIVITY_W_MK_FIELD_NUMBER: _ClassVar[int]
    EFFECTIVE_RESISTANCE_MK_W_FIELD_NUMBER: _ClassVar[int]
    START_HOURS_FIELD_NUMBER: _ClassVar[int]
    END_HOURS_FIELD_NUMBER: _ClassVar[int]
    WINDOW_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    VALID_FROM_HOURS_FIELD_NUMBER: _ClassVar[int]
    HEATING_START_HOURS_FIELD_NUMBER: _ClassVar[int]
    HEATING_HOURS_FIELD_NUMBER: _ClassVar[int]
    INJECTION_W_FIELD_NUMBER: _ClassVar[int]
    POWER_DEVIATION_PERCENT_FIELD_NUMBER: _ClassVar[int]
    SLOPE_K_FIELD_NUMBER: _ClassVar[int]
    INTERCEPT_C_FIELD_NUMBER: _ClassVar[int]
    RESIDUAL_K_FIELD_NUMBER: _ClassVar[int]
    DRIFT_PERCENT_FIELD_NUMBER: _ClassVar[int]
    SETTLING_HOURS_FIELD_NUMBER: _ClassVar[int]
    SETTLING_CONDUCTIVITY_W_MK_FIELD_NUMBER: _ClassVar[int]
    LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    DIAMETER_M_FIELD_NUMBER: _ClassVar[int]
    HEAT_CAPACITY_J_M3K_FIELD_NUMBER: _ClassVar[int]
    TEMPERATURE_C_FIELD_NUMBER: _ClassVar[int]
    FLOW_KG_S_FIELD_NUMBER: _ClassVar[int]
    CASE_LINES_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    ACCOUNT_FIELD_NUMBER: _ClassVar[int]
    conductivity_w_mk: float
    effective_resistance_mk_w: float
    start_hours: float
    end_hours: float
    window: str
    rows: int
    valid_from_hours: float
    heating_start_hours: float
    heating_hours: float
    injection_w: float
    power_deviation_percent: float
    slope_k: float
    intercept_c: float
    residual_k: float
    drift_percent: float
    settling_hours: _containers.RepeatedScalarFieldContainer[float]
    settling_conductivity_w_mk: _containers.RepeatedScalarFieldContainer[float]
    length_m: float
    diameter_m: float
    heat_capacity_j_m3k: float
    temperature_c: float
    flow_kg_s: float
    case_lines: str
    warnings: _containers.RepeatedScalarFieldContainer[str]
    notes: _containers.RepeatedScalarFieldContainer[str]
    account: _containers.RepeatedCompositeFieldContainer[_case_pb2.Entry]
    def __init__(self, conductivity_w_mk: _Optional[float] = ..., effective_resistance_mk_w: _Optional[float] = ..., start_hours: _Optional[float] = ..., end_hours: _Optional[float] = ..., window: _Optional[str] = ..., rows: _Optional[int] = ..., valid_from_hours: _Optional[float] = ..., heating_start_hours: _Optional[float] = ..., heating_hours: _Optional[float] = ..., injection_w: _Optional[float] = ..., power_deviation_percent: _Optional[float] = ..., slope_k: _Optional[float] = ..., intercept_c: _Optional[float] = ..., residual_k: _Optional[float] = ..., drift_percent: _Optional[float] = ..., settling_hours: _Optional[_Iterable[float]] = ..., settling_conductivity_w_mk: _Optional[_Iterable[float]] = ..., length_m: _Optional[float] = ..., diameter_m: _Optional[float] = ..., heat_capacity_j_m3k: _Optional[float] = ..., temperature_c: _Optional[float] = ..., flow_kg_s: _Optional[float] = ..., case_lines: _Optional[str] = ..., warnings: _Optional[_Iterable[str]] = ..., notes: _Optional[_Iterable[str]] = ..., account: _Optional[_Iterable[_Union[_case_pb2.Entry, _Mapping]]] = ...) -> None: ...
