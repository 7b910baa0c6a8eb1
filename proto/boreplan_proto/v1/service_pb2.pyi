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
    __slots__ = ("code", "reason", "field")
    CODE_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    FIELD_FIELD_NUMBER: _ClassVar[int]
    code: int
    reason: str
    field: str
    def __init__(self, code: _Optional[int] = ..., reason: _Optional[str] = ..., field: _Optional[str] = ...) -> None: ...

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
