from boreplan_proto.v1 import case_pb2 as _case_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class DesignStatus(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    DESIGN_STATUS_UNSPECIFIED: _ClassVar[DesignStatus]
    DESIGN_STATUS_OPTIMAL: _ClassVar[DesignStatus]
    DESIGN_STATUS_INFEASIBLE: _ClassVar[DesignStatus]

class Solver(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    SOLVER_UNSPECIFIED: _ClassVar[Solver]
    SOLVER_AUTO: _ClassVar[Solver]
    SOLVER_IPOPT: _ClassVar[Solver]
    SOLVER_SLSQP: _ClassVar[Solver]

class LimitName(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    LIMIT_NAME_UNSPECIFIED: _ClassVar[LimitName]
    LIMIT_NAME_MIN_C: _ClassVar[LimitName]
    LIMIT_NAME_MAX_C: _ClassVar[LimitName]
    LIMIT_NAME_MONTHLY_MIN_C: _ClassVar[LimitName]
    LIMIT_NAME_MONTHLY_MAX_C: _ClassVar[LimitName]
    LIMIT_NAME_MIN_WALL_C: _ClassVar[LimitName]
    LIMIT_NAME_MAX_BOUNDARY_CHANGE_K: _ClassVar[LimitName]
    LIMIT_NAME_MAX_CHANGE_K: _ClassVar[LimitName]

class Stage(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    STAGE_UNSPECIFIED: _ClassVar[Stage]
    STAGE_PLACING: _ClassVar[Stage]
    STAGE_COUNTING: _ClassVar[Stage]
    STAGE_SIZING: _ClassVar[Stage]
DESIGN_STATUS_UNSPECIFIED: DesignStatus
DESIGN_STATUS_OPTIMAL: DesignStatus
DESIGN_STATUS_INFEASIBLE: DesignStatus
SOLVER_UNSPECIFIED: Solver
SOLVER_AUTO: Solver
SOLVER_IPOPT: Solver
SOLVER_SLSQP: Solver
LIMIT_NAME_UNSPECIFIED: LimitName
LIMIT_NAME_MIN_C: LimitName
LIMIT_NAME_MAX_C: LimitName
LIMIT_NAME_MONTHLY_MIN_C: LimitName
LIMIT_NAME_MONTHLY_MAX_C: LimitName
LIMIT_NAME_MIN_WALL_C: LimitName
LIMIT_NAME_MAX_BOUNDARY_CHANGE_K: LimitName
LIMIT_NAME_MAX_CHANGE_K: LimitName
STAGE_UNSPECIFIED: Stage
STAGE_PLACING: Stage
STAGE_COUNTING: Stage
STAGE_SIZING: Stage

class Design(_message.Message):
    __slots__ = ("positions", "positions_m", "format_version", "count", "length_m", "total_length_m", "drilled_depth_m", "min_temperature_c", "max_temperature_c", "min_wall_temperature_c", "max_boundary_change_k", "binding", "excess_k", "borehole", "ground", "inputs", "warnings", "status", "solver", "solver_note", "solver_iterations", "placement", "cost", "lloyd_length_m", "saving_over_lloyd_percent", "alternatives", "advice", "plant", "uncertainty", "heat_capacity", "tilts_deg", "azimuths_deg", "lengths_m", "buried_depths_m", "diameters_m", "toes", "toe_depths_m", "vertical_length_m", "saving_over_vertical_percent", "figures")
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    POSITIONS_M_FIELD_NUMBER: _ClassVar[int]
    FORMAT_VERSION_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    TOTAL_LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    DRILLED_DEPTH_M_FIELD_NUMBER: _ClassVar[int]
    MIN_TEMPERATURE_C_FIELD_NUMBER: _ClassVar[int]
    MAX_TEMPERATURE_C_FIELD_NUMBER: _ClassVar[int]
    MIN_WALL_TEMPERATURE_C_FIELD_NUMBER: _ClassVar[int]
    MAX_BOUNDARY_CHANGE_K_FIELD_NUMBER: _ClassVar[int]
    BINDING_FIELD_NUMBER: _ClassVar[int]
    EXCESS_K_FIELD_NUMBER: _ClassVar[int]
    BOREHOLE_FIELD_NUMBER: _ClassVar[int]
    GROUND_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    SOLVER_FIELD_NUMBER: _ClassVar[int]
    SOLVER_NOTE_FIELD_NUMBER: _ClassVar[int]
    SOLVER_ITERATIONS_FIELD_NUMBER: _ClassVar[int]
    PLACEMENT_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    LLOYD_LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    SAVING_OVER_LLOYD_PERCENT_FIELD_NUMBER: _ClassVar[int]
    ALTERNATIVES_FIELD_NUMBER: _ClassVar[int]
    ADVICE_FIELD_NUMBER: _ClassVar[int]
    PLANT_FIELD_NUMBER: _ClassVar[int]
    UNCERTAINTY_FIELD_NUMBER: _ClassVar[int]
    HEAT_CAPACITY_FIELD_NUMBER: _ClassVar[int]
    TILTS_DEG_FIELD_NUMBER: _ClassVar[int]
    AZIMUTHS_DEG_FIELD_NUMBER: _ClassVar[int]
    LENGTHS_M_FIELD_NUMBER: _ClassVar[int]
    BURIED_DEPTHS_M_FIELD_NUMBER: _ClassVar[int]
    DIAMETERS_M_FIELD_NUMBER: _ClassVar[int]
    TOES_FIELD_NUMBER: _ClassVar[int]
    TOE_DEPTHS_M_FIELD_NUMBER: _ClassVar[int]
    VERTICAL_LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    SAVING_OVER_VERTICAL_PERCENT_FIELD_NUMBER: _ClassVar[int]
    FIGURES_FIELD_NUMBER: _ClassVar[int]
    positions: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    positions_m: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    format_version: int
    count: int
    length_m: float
    total_length_m: float
    drilled_depth_m: float
    min_temperature_c: float
    max_temperature_c: float
    min_wall_temperature_c: float
    max_boundary_change_k: float
    binding: Binding
    excess_k: float
    borehole: BoreholeState
    ground: GroundState
    inputs: Summary
    warnings: _containers.RepeatedScalarFieldContainer[str]
    status: DesignStatus
    solver: Solver
    solver_note: str
    solver_iterations: int
    placement: _case_pb2.Placement
    cost: float
    lloyd_length_m: float
    saving_over_lloyd_percent: float
    alternatives: _containers.RepeatedCompositeFieldContainer[Alternative]
    advice: _containers.RepeatedScalarFieldContainer[str]
    plant: PlantResult
    uncertainty: UncertaintyResult
    heat_capacity: StoredHeat
    tilts_deg: _containers.RepeatedScalarFieldContainer[float]
    azimuths_deg: _containers.RepeatedScalarFieldContainer[float]
    lengths_m: _containers.RepeatedScalarFieldContainer[float]
    buried_depths_m: _containers.RepeatedScalarFieldContainer[float]
    diameters_m: _containers.RepeatedScalarFieldContainer[float]
    toes: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    toe_depths_m: _containers.RepeatedScalarFieldContainer[float]
    vertical_length_m: float
    saving_over_vertical_percent: float
    figures: KeyFigures
    def __init__(self, positions: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ..., positions_m: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ..., format_version: _Optional[int] = ..., count: _Optional[int] = ..., length_m: _Optional[float] = ..., total_length_m: _Optional[float] = ..., drilled_depth_m: _Optional[float] = ..., min_temperature_c: _Optional[float] = ..., max_temperature_c: _Optional[float] = ..., min_wall_temperature_c: _Optional[float] = ..., max_boundary_change_k: _Optional[float] = ..., binding: _Optional[_Union[Binding, _Mapping]] = ..., excess_k: _Optional[float] = ..., borehole: _Optional[_Union[BoreholeState, _Mapping]] = ..., ground: _Optional[_Union[GroundState, _Mapping]] = ..., inputs: _Optional[_Union[Summary, _Mapping]] = ..., warnings: _Optional[_Iterable[str]] = ..., status: _Optional[_Union[DesignStatus, str]] = ..., solver: _Optional[_Union[Solver, str]] = ..., solver_note: _Optional[str] = ..., solver_iterations: _Optional[int] = ..., placement: _Optional[_Union[_case_pb2.Placement, str]] = ..., cost: _Optional[float] = ..., lloyd_length_m: _Optional[float] = ..., saving_over_lloyd_percent: _Optional[float] = ..., alternatives: _Optional[_Iterable[_Union[Alternative, _Mapping]]] = ..., advice: _Optional[_Iterable[str]] = ..., plant: _Optional[_Union[PlantResult, _Mapping]] = ..., uncertainty: _Optional[_Union[UncertaintyResult, _Mapping]] = ..., heat_capacity: _Optional[_Union[StoredHeat, _Mapping]] = ..., tilts_deg: _Optional[_Iterable[float]] = ..., azimuths_deg: _Optional[_Iterable[float]] = ..., lengths_m: _Optional[_Iterable[float]] = ..., buried_depths_m: _Optional[_Iterable[float]] = ..., diameters_m: _Optional[_Iterable[float]] = ..., toes: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ..., toe_depths_m: _Optional[_Iterable[float]] = ..., vertical_length_m: _Optional[float] = ..., saving_over_vertical_percent: _Optional[float] = ..., figures: _Optional[_Union[KeyFigures, _Mapping]] = ...) -> None: ...

class SimulationResult(_message.Message):
    __slots__ = ("positions", "positions_m", "format_version", "count", "length_m", "total_length_m", "drilled_depth_m", "min_temperature_c", "max_temperature_c", "min_wall_temperature_c", "max_boundary_change_k", "binding", "excess_k", "borehole", "ground", "inputs", "warnings", "extraction_w", "inlet_c", "outlet_c", "wall_c", "month_end_hours", "start_month", "g_function_hours", "g_function", "plant", "served_heating_w", "served_cooling_w", "served_hot_water_w", "passive_cooling_w", "backup_heating_w", "backup_cooling_w", "regeneration_w", "heat_pump_electricity_w", "pump_electricity_w", "flow_kg_s", "uncertainty", "heat_capacity", "tilts_deg", "azimuths_deg", "lengths_m", "buried_depths_m", "diameters_m", "toes", "toe_depths_m", "figures")
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    POSITIONS_M_FIELD_NUMBER: _ClassVar[int]
    FORMAT_VERSION_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    TOTAL_LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    DRILLED_DEPTH_M_FIELD_NUMBER: _ClassVar[int]
    MIN_TEMPERATURE_C_FIELD_NUMBER: _ClassVar[int]
    MAX_TEMPERATURE_C_FIELD_NUMBER: _ClassVar[int]
    MIN_WALL_TEMPERATURE_C_FIELD_NUMBER: _ClassVar[int]
    MAX_BOUNDARY_CHANGE_K_FIELD_NUMBER: _ClassVar[int]
    BINDING_FIELD_NUMBER: _ClassVar[int]
    EXCESS_K_FIELD_NUMBER: _ClassVar[int]
    BOREHOLE_FIELD_NUMBER: _ClassVar[int]
    GROUND_FIELD_NUMBER: _ClassVar[int]
    INPUTS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    EXTRACTION_W_FIELD_NUMBER: _ClassVar[int]
    INLET_C_FIELD_NUMBER: _ClassVar[int]
    OUTLET_C_FIELD_NUMBER: _ClassVar[int]
    WALL_C_FIELD_NUMBER: _ClassVar[int]
    MONTH_END_HOURS_FIELD_NUMBER: _ClassVar[int]
    START_MONTH_FIELD_NUMBER: _ClassVar[int]
    G_FUNCTION_HOURS_FIELD_NUMBER: _ClassVar[int]
    G_FUNCTION_FIELD_NUMBER: _ClassVar[int]
    PLANT_FIELD_NUMBER: _ClassVar[int]
    SERVED_HEATING_W_FIELD_NUMBER: _ClassVar[int]
    SERVED_COOLING_W_FIELD_NUMBER: _ClassVar[int]
    SERVED_HOT_WATER_W_FIELD_NUMBER: _ClassVar[int]
    PASSIVE_COOLING_W_FIELD_NUMBER: _ClassVar[int]
    BACKUP_HEATING_W_FIELD_NUMBER: _ClassVar[int]
    BACKUP_COOLING_W_FIELD_NUMBER: _ClassVar[int]
    REGENERATION_W_FIELD_NUMBER: _ClassVar[int]
    HEAT_PUMP_ELECTRICITY_W_FIELD_NUMBER: _ClassVar[int]
    PUMP_ELECTRICITY_W_FIELD_NUMBER: _ClassVar[int]
    FLOW_KG_S_FIELD_NUMBER: _ClassVar[int]
    UNCERTAINTY_FIELD_NUMBER: _ClassVar[int]
    HEAT_CAPACITY_FIELD_NUMBER: _ClassVar[int]
    TILTS_DEG_FIELD_NUMBER: _ClassVar[int]
    AZIMUTHS_DEG_FIELD_NUMBER: _ClassVar[int]
    LENGTHS_M_FIELD_NUMBER: _ClassVar[int]
    BURIED_DEPTHS_M_FIELD_NUMBER: _ClassVar[int]
    DIAMETERS_M_FIELD_NUMBER: _ClassVar[int]
    TOES_FIELD_NUMBER: _ClassVar[int]
    TOE_DEPTHS_M_FIELD_NUMBER: _ClassVar[int]
    FIGURES_FIELD_NUMBER: _ClassVar[int]
    positions: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    positions_m: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    format_version: int
    count: int
    length_m: float
    total_length_m: float
    drilled_depth_m: float
    min_temperature_c: float
    max_temperature_c: float
    min_wall_temperature_c: float
    max_boundary_change_k: float
    binding: Binding
    excess_k: float
    borehole: BoreholeState
    ground: GroundState
    inputs: Summary
    warnings: _containers.RepeatedScalarFieldContainer[str]
    extraction_w: _containers.RepeatedScalarFieldContainer[float]
    inlet_c: _containers.RepeatedScalarFieldContainer[float]
    outlet_c: _containers.RepeatedScalarFieldContainer[float]
    wall_c: _containers.RepeatedScalarFieldContainer[float]
    month_end_hours: _containers.RepeatedScalarFieldContainer[int]
    start_month: int
    g_function_hours: _containers.RepeatedScalarFieldContainer[float]
    g_function: _containers.RepeatedScalarFieldContainer[float]
    plant: PlantResult
    served_heating_w: _containers.RepeatedScalarFieldContainer[float]
    served_cooling_w: _containers.RepeatedScalarFieldContainer[float]
    served_hot_water_w: _containers.RepeatedScalarFieldContainer[float]
    passive_cooling_w: _containers.RepeatedScalarFieldContainer[float]
    backup_heating_w: _containers.RepeatedScalarFieldContainer[float]
    backup_cooling_w: _containers.RepeatedScalarFieldContainer[float]
    regeneration_w: _containers.RepeatedScalarFieldContainer[float]
    heat_pump_electricity_w: _containers.RepeatedScalarFieldContainer[float]
    pump_electricity_w: _containers.RepeatedScalarFieldContainer[float]
    flow_kg_s: _containers.RepeatedScalarFieldContainer[float]
    uncertainty: UncertaintyResult
    heat_capacity: StoredHeat
    tilts_deg: _containers.RepeatedScalarFieldContainer[float]
    azimuths_deg: _containers.RepeatedScalarFieldContainer[float]
    lengths_m: _containers.RepeatedScalarFieldContainer[float]
    buried_depths_m: _containers.RepeatedScalarFieldContainer[float]
    diameters_m: _containers.RepeatedScalarFieldContainer[float]
    toes: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    toe_depths_m: _containers.RepeatedScalarFieldContainer[float]
    figures: KeyFigures
    def __init__(self, positions: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ..., positions_m: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ..., format_version: _Optional[int] = ..., count: _Optional[int] = ..., length_m: _Optional[float] = ..., total_length_m: _Optional[float] = ..., drilled_depth_m: _Optional[float] = ..., min_temperature_c: _Optional[float] = ..., max_temperature_c: _Optional[float] = ..., min_wall_temperature_c: _Optional[float] = ..., max_boundary_change_k: _Optional[float] = ..., binding: _Optional[_Union[Binding, _Mapping]] = ..., excess_k: _Optional[float] = ..., borehole: _Optional[_Union[BoreholeState, _Mapping]] = ..., ground: _Optional[_Union[GroundState, _Mapping]] = ..., inputs: _Optional[_Union[Summary, _Mapping]] = ..., warnings: _Optional[_Iterable[str]] = ..., extraction_w: _Optional[_Iterable[float]] = ..., inlet_c: _Optional[_Iterable[float]] = ..., outlet_c: _Optional[_Iterable[float]] = ..., wall_c: _Optional[_Iterable[float]] = ..., month_end_hours: _Optional[_Iterable[int]] = ..., start_month: _Optional[int] = ..., g_function_hours: _Optional[_Iterable[float]] = ..., g_function: _Optional[_Iterable[float]] = ..., plant: _Optional[_Union[PlantResult, _Mapping]] = ..., served_heating_w: _Optional[_Iterable[float]] = ..., served_cooling_w: _Optional[_Iterable[float]] = ..., served_hot_water_w: _Optional[_Iterable[float]] = ..., passive_cooling_w: _Optional[_Iterable[float]] = ..., backup_heating_w: _Optional[_Iterable[float]] = ..., backup_cooling_w: _Optional[_Iterable[float]] = ..., regeneration_w: _Optional[_Iterable[float]] = ..., heat_pump_electricity_w: _Optional[_Iterable[float]] = ..., pump_electricity_w: _Optional[_Iterable[float]] = ..., flow_kg_s: _Optional[_Iterable[float]] = ..., uncertainty: _Optional[_Union[UncertaintyResult, _Mapping]] = ..., heat_capacity: _Optional[_Union[StoredHeat, _Mapping]] = ..., tilts_deg: _Optional[_Iterable[float]] = ..., azimuths_deg: _Optional[_Iterable[float]] = ..., lengths_m: _Optional[_Iterable[float]] = ..., buried_depths_m: _Optional[_Iterable[float]] = ..., diameters_m: _Optional[_Iterable[float]] = ..., toes: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ..., toe_depths_m: _Optional[_Iterable[float]] = ..., figures: _Optional[_Union[KeyFigures, _Mapping]] = ...) -> None: ...

class Layout(_message.Message):
    __slots__ = ("positions", "positions_m", "tilts_deg", "azimuths_deg")
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    POSITIONS_M_FIELD_NUMBER: _ClassVar[int]
    TILTS_DEG_FIELD_NUMBER: _ClassVar[int]
    AZIMUTHS_DEG_FIELD_NUMBER: _ClassVar[int]
    positions: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    positions_m: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    tilts_deg: _containers.RepeatedScalarFieldContainer[float]
    azimuths_deg: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, positions: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ..., positions_m: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ..., tilts_deg: _Optional[_Iterable[float]] = ..., azimuths_deg: _Optional[_Iterable[float]] = ...) -> None: ...

class Binding(_message.Message):
    __slots__ = ("limit", "hour", "year", "value", "allowed", "position")
    LIMIT_FIELD_NUMBER: _ClassVar[int]
    HOUR_FIELD_NUMBER: _ClassVar[int]
    YEAR_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    ALLOWED_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    limit: LimitName
    hour: int
    year: int
    value: float
    allowed: float
    position: _case_pb2.Point
    def __init__(self, limit: _Optional[_Union[LimitName, str]] = ..., hour: _Optional[int] = ..., year: _Optional[int] = ..., value: _Optional[float] = ..., allowed: _Optional[float] = ..., position: _Optional[_Union[_case_pb2.Point, _Mapping]] = ...) -> None: ...

class BoreholeState(_message.Message):
    __slots__ = ("flow_kg_s", "effective_resistance_mk_w", "reynolds", "pressure_drop_pa", "specific_heat_j_kgk", "density_kg_m3", "freezing_point_c", "fluid_temperature_c")
    FLOW_KG_S_FIELD_NUMBER: _ClassVar[int]
    EFFECTIVE_RESISTANCE_MK_W_FIELD_NUMBER: _ClassVar[int]
    REYNOLDS_FIELD_NUMBER: _ClassVar[int]
    PRESSURE_DROP_PA_FIELD_NUMBER: _ClassVar[int]
    SPECIFIC_HEAT_J_KGK_FIELD_NUMBER: _ClassVar[int]
    DENSITY_KG_M3_FIELD_NUMBER: _ClassVar[int]
    FREEZING_POINT_C_FIELD_NUMBER: _ClassVar[int]
    FLUID_TEMPERATURE_C_FIELD_NUMBER: _ClassVar[int]
    flow_kg_s: float
    effective_resistance_mk_w: float
    reynolds: float
    pressure_drop_pa: float
    specific_heat_j_kgk: float
    density_kg_m3: float
    freezing_point_c: float
    fluid_temperature_c: float
    def __init__(self, flow_kg_s: _Optional[float] = ..., effective_resistance_mk_w: _Optional[float] = ..., reynolds: _Optional[float] = ..., pressure_drop_pa: _Optional[float] = ..., specific_heat_j_kgk: _Optional[float] = ..., density_kg_m3: _Optional[float] = ..., freezing_point_c: _Optional[float] = ..., fluid_temperature_c: _Optional[float] = ...) -> None: ...

class StoredHeat(_message.Message):
    __slots__ = ("counted", "note", "transit_s", "steady_length_m", "saving_percent")
    COUNTED_FIELD_NUMBER: _ClassVar[int]
    NOTE_FIELD_NUMBER: _ClassVar[int]
    TRANSIT_S_FIELD_NUMBER: _ClassVar[int]
    STEADY_LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    SAVING_PERCENT_FIELD_NUMBER: _ClassVar[int]
    counted: bool
    note: str
    transit_s: float
    steady_length_m: float
    saving_percent: float
    def __init__(self, counted: _Optional[bool] = ..., note: _Optional[str] = ..., transit_s: _Optional[float] = ..., steady_length_m: _Optional[float] = ..., saving_percent: _Optional[float] = ...) -> None: ...

class GroundState(_message.Message):
    __slots__ = ("conductivity_w_mk", "heat_capacity_j_m3k", "temperature_c")
    CONDUCTIVITY_W_MK_FIELD_NUMBER: _ClassVar[int]
    HEAT_CAPACITY_J_M3K_FIELD_NUMBER: _ClassVar[int]
    TEMPERATURE_C_FIELD_NUMBER: _ClassVar[int]
    conductivity_w_mk: float
    heat_capacity_j_m3k: float
    temperature_c: float
    def __init__(self, conductivity_w_mk: _Optional[float] = ..., heat_capacity_j_m3k: _Optional[float] = ..., temperature_c: _Optional[float] = ...) -> None: ...

class Alternative(_message.Message):
    __slots__ = ("count", "status", "length_m", "total_length_m", "excess_k", "cost", "life_cycle_cost")
    COUNT_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    TOTAL_LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    EXCESS_K_FIELD_NUMBER: _ClassVar[int]
    COST_FIELD_NUMBER: _ClassVar[int]
    LIFE_CYCLE_COST_FIELD_NUMBER: _ClassVar[int]
    count: int
    status: DesignStatus
    length_m: float
    total_length_m: float
    excess_k: float
    cost: float
    life_cycle_cost: float
    def __init__(self, count: _Optional[int] = ..., status: _Optional[_Union[DesignStatus, str]] = ..., length_m: _Optional[float] = ..., total_length_m: _Optional[float] = ..., excess_k: _Optional[float] = ..., cost: _Optional[float] = ..., life_cycle_cost: _Optional[float] = ...) -> None: ...

class Summary(_message.Message):
    __slots__ = ("load", "site", "warnings", "account", "settings", "presets")
    LOAD_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    ACCOUNT_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    PRESETS_FIELD_NUMBER: _ClassVar[int]
    load: LoadSummary
    site: SiteSummary
    warnings: _containers.RepeatedScalarFieldContainer[str]
    account: _containers.RepeatedCompositeFieldContainer[_case_pb2.Entry]
    settings: Settings
    presets: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, load: _Optional[_Union[LoadSummary, _Mapping]] = ..., site: _Optional[_Union[SiteSummary, _Mapping]] = ..., warnings: _Optional[_Iterable[str]] = ..., account: _Optional[_Iterable[_Union[_case_pb2.Entry, _Mapping]]] = ..., settings: _Optional[_Union[Settings, _Mapping]] = ..., presets: _Optional[_Iterable[str]] = ...) -> None: ...

class Settings(_message.Message):
    __slots__ = ("site", "field", "ground", "borehole", "fluid", "load", "limits", "simulation", "neighbours", "heat_pump", "backup", "regeneration", "pump", "economics", "uncertainty")
    SITE_FIELD_NUMBER: _ClassVar[int]
    FIELD_FIELD_NUMBER: _ClassVar[int]
    GROUND_FIELD_NUMBER: _ClassVar[int]
    BOREHOLE_FIELD_NUMBER: _ClassVar[int]
    FLUID_FIELD_NUMBER: _ClassVar[int]
    LOAD_FIELD_NUMBER: _ClassVar[int]
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    SIMULATION_FIELD_NUMBER: _ClassVar[int]
    NEIGHBOURS_FIELD_NUMBER: _ClassVar[int]
    HEAT_PUMP_FIELD_NUMBER: _ClassVar[int]
    BACKUP_FIELD_NUMBER: _ClassVar[int]
    REGENERATION_FIELD_NUMBER: _ClassVar[int]
    PUMP_FIELD_NUMBER: _ClassVar[int]
    ECONOMICS_FIELD_NUMBER: _ClassVar[int]
    UNCERTAINTY_FIELD_NUMBER: _ClassVar[int]
    site: SiteSettings
    field: _case_pb2.Field
    ground: _case_pb2.Ground
    borehole: _case_pb2.Borehole
    fluid: _case_pb2.Fluid
    load: LoadSettings
    limits: _case_pb2.Limits
    simulation: _case_pb2.Simulation
    neighbours: _containers.RepeatedCompositeFieldContainer[NeighbourSettings]
    heat_pump: _case_pb2.HeatPump
    backup: _case_pb2.Backup
    regeneration: RegenerationSettings
    pump: _case_pb2.Pump
    economics: _case_pb2.Economics
    uncertainty: _case_pb2.Uncertainty
    def __init__(self, site: _Optional[_Union[SiteSettings, _Mapping]] = ..., field: _Optional[_Union[_case_pb2.Field, _Mapping]] = ..., ground: _Optional[_Union[_case_pb2.Ground, _Mapping]] = ..., borehole: _Optional[_Union[_case_pb2.Borehole, _Mapping]] = ..., fluid: _Optional[_Union[_case_pb2.Fluid, _Mapping]] = ..., load: _Optional[_Union[LoadSettings, _Mapping]] = ..., limits: _Optional[_Union[_case_pb2.Limits, _Mapping]] = ..., simulation: _Optional[_Union[_case_pb2.Simulation, _Mapping]] = ..., neighbours: _Optional[_Iterable[_Union[NeighbourSettings, _Mapping]]] = ..., heat_pump: _Optional[_Union[_case_pb2.HeatPump, _Mapping]] = ..., backup: _Optional[_Union[_case_pb2.Backup, _Mapping]] = ..., regeneration: _Optional[_Union[RegenerationSettings, _Mapping]] = ..., pump: _Optional[_Union[_case_pb2.Pump, _Mapping]] = ..., economics: _Optional[_Union[_case_pb2.Economics, _Mapping]] = ..., uncertainty: _Optional[_Union[_case_pb2.Uncertainty, _Mapping]] = ...) -> None: ...

class SiteSettings(_message.Message):
    __slots__ = ("parcels", "exclusions", "extent", "setback_m", "min_spacing_m", "crs", "unit", "drill_under_exclusions", "underground_exclusions", "underground_margin_m")
    PARCELS_FIELD_NUMBER: _ClassVar[int]
    EXCLUSIONS_FIELD_NUMBER: _ClassVar[int]
    EXTENT_FIELD_NUMBER: _ClassVar[int]
    SETBACK_M_FIELD_NUMBER: _ClassVar[int]
    MIN_SPACING_M_FIELD_NUMBER: _ClassVar[int]
    CRS_FIELD_NUMBER: _ClassVar[int]
    UNIT_FIELD_NUMBER: _ClassVar[int]
    DRILL_UNDER_EXCLUSIONS_FIELD_NUMBER: _ClassVar[int]
    UNDERGROUND_EXCLUSIONS_FIELD_NUMBER: _ClassVar[int]
    UNDERGROUND_MARGIN_M_FIELD_NUMBER: _ClassVar[int]
    parcels: int
    exclusions: int
    extent: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    setback_m: float
    min_spacing_m: float
    crs: str
    unit: _case_pb2.LengthUnit
    drill_under_exclusions: bool
    underground_exclusions: int
    underground_margin_m: float
    def __init__(self, parcels: _Optional[int] = ..., exclusions: _Optional[int] = ..., extent: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ..., setback_m: _Optional[float] = ..., min_spacing_m: _Optional[float] = ..., crs: _Optional[str] = ..., unit: _Optional[_Union[_case_pb2.LengthUnit, str]] = ..., drill_under_exclusions: _Optional[bool] = ..., underground_exclusions: _Optional[int] = ..., underground_margin_m: _Optional[float] = ...) -> None: ...

class LoadSettings(_message.Message):
    __slots__ = ("side", "heating_cop", "cooling_cop", "hot_water_cop", "first_month", "first_year", "monthly", "yearly", "climate")
    SIDE_FIELD_NUMBER: _ClassVar[int]
    HEATING_COP_FIELD_NUMBER: _ClassVar[int]
    COOLING_COP_FIELD_NUMBER: _ClassVar[int]
    HOT_WATER_COP_FIELD_NUMBER: _ClassVar[int]
    FIRST_MONTH_FIELD_NUMBER: _ClassVar[int]
    FIRST_YEAR_FIELD_NUMBER: _ClassVar[int]
    MONTHLY_FIELD_NUMBER: _ClassVar[int]
    YEARLY_FIELD_NUMBER: _ClassVar[int]
    CLIMATE_FIELD_NUMBER: _ClassVar[int]
    side: _case_pb2.LoadSide
    heating_cop: float
    cooling_cop: float
    hot_water_cop: float
    first_month: int
    first_year: int
    monthly: _case_pb2.MonthlyLoad
    yearly: _case_pb2.YearlyLoad
    climate: _case_pb2.Climate
    def __init__(self, side: _Optional[_Union[_case_pb2.LoadSide, str]] = ..., heating_cop: _Optional[float] = ..., cooling_cop: _Optional[float] = ..., hot_water_cop: _Optional[float] = ..., first_month: _Optional[int] = ..., first_year: _Optional[int] = ..., monthly: _Optional[_Union[_case_pb2.MonthlyLoad, _Mapping]] = ..., yearly: _Optional[_Union[_case_pb2.YearlyLoad, _Mapping]] = ..., climate: _Optional[_Union[_case_pb2.Climate, _Mapping]] = ...) -> None: ...

class NeighbourSettings(_message.Message):
    __slots__ = ("positions", "length_m", "buried_depth_m", "load", "annual_extraction_kwh", "annual_injection_kwh", "start_year")
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    BURIED_DEPTH_M_FIELD_NUMBER: _ClassVar[int]
    LOAD_FIELD_NUMBER: _ClassVar[int]
    ANNUAL_EXTRACTION_KWH_FIELD_NUMBER: _ClassVar[int]
    ANNUAL_INJECTION_KWH_FIELD_NUMBER: _ClassVar[int]
    START_YEAR_FIELD_NUMBER: _ClassVar[int]
    positions: _containers.RepeatedCompositeFieldContainer[_case_pb2.Point]
    length_m: float
    buried_depth_m: float
    load: LoadSettings
    annual_extraction_kwh: float
    annual_injection_kwh: float
    start_year: int
    def __init__(self, positions: _Optional[_Iterable[_Union[_case_pb2.Point, _Mapping]]] = ..., length_m: _Optional[float] = ..., buried_depth_m: _Optional[float] = ..., load: _Optional[_Union[LoadSettings, _Mapping]] = ..., annual_extraction_kwh: _Optional[float] = ..., annual_injection_kwh: _Optional[float] = ..., start_year: _Optional[int] = ...) -> None: ...

class LoadSummary(_message.Message):
    __slots__ = ("hours", "years", "side", "extraction_kwh", "injection_kwh", "annual_extraction_kwh", "annual_injection_kwh", "peak_extraction_kw", "peak_injection_kw", "notes")
    HOURS_FIELD_NUMBER: _ClassVar[int]
    YEARS_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    EXTRACTION_KWH_FIELD_NUMBER: _ClassVar[int]
    INJECTION_KWH_FIELD_NUMBER: _ClassVar[int]
    ANNUAL_EXTRACTION_KWH_FIELD_NUMBER: _ClassVar[int]
    ANNUAL_INJECTION_KWH_FIELD_NUMBER: _ClassVar[int]
    PEAK_EXTRACTION_KW_FIELD_NUMBER: _ClassVar[int]
    PEAK_INJECTION_KW_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    hours: int
    years: int
    side: _case_pb2.LoadSide
    extraction_kwh: float
    injection_kwh: float
    annual_extraction_kwh: float
    annual_injection_kwh: float
    peak_extraction_kw: float
    peak_injection_kw: float
    notes: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, hours: _Optional[int] = ..., years: _Optional[int] = ..., side: _Optional[_Union[_case_pb2.LoadSide, str]] = ..., extraction_kwh: _Optional[float] = ..., injection_kwh: _Optional[float] = ..., annual_extraction_kwh: _Optional[float] = ..., annual_injection_kwh: _Optional[float] = ..., peak_extraction_kw: _Optional[float] = ..., peak_injection_kw: _Optional[float] = ..., notes: _Optional[_Iterable[str]] = ...) -> None: ...

class SiteSummary(_message.Message):
    __slots__ = ("area_m2", "parts", "notes")
    AREA_M2_FIELD_NUMBER: _ClassVar[int]
    PARTS_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    area_m2: float
    parts: int
    notes: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, area_m2: _Optional[float] = ..., parts: _Optional[int] = ..., notes: _Optional[_Iterable[str]] = ...) -> None: ...

class Progress(_message.Message):
    __slots__ = ("stage", "message")
    STAGE_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    stage: Stage
    message: str
    def __init__(self, stage: _Optional[_Union[Stage, str]] = ..., message: _Optional[str] = ...) -> None: ...

class RegenerationSettings(_message.Message):
    __slots__ = ("annual_injection_kwh", "share_percent", "choose_share", "first_hour", "last_hour", "price_per_kw", "price_per_kwh")
    ANNUAL_INJECTION_KWH_FIELD_NUMBER: _ClassVar[int]
    SHARE_PERCENT_FIELD_NUMBER: _ClassVar[int]
    CHOOSE_SHARE_FIELD_NUMBER: _ClassVar[int]
    FIRST_HOUR_FIELD_NUMBER: _ClassVar[int]
    LAST_HOUR_FIELD_NUMBER: _ClassVar[int]
    PRICE_PER_KW_FIELD_NUMBER: _ClassVar[int]
    PRICE_PER_KWH_FIELD_NUMBER: _ClassVar[int]
    annual_injection_kwh: float
    share_percent: float
    choose_share: bool
    first_hour: int
    last_hour: int
    price_per_kw: float
    price_per_kwh: float
    def __init__(self, annual_injection_kwh: _Optional[float] = ..., share_percent: _Optional[float] = ..., choose_share: _Optional[bool] = ..., first_hour: _Optional[int] = ..., last_hour: _Optional[int] = ..., price_per_kw: _Optional[float] = ..., price_per_kwh: _Optional[float] = ...) -> None: ...

class PlantResult(_message.Message):
    __slots__ = ("heating_share", "cooling_share", "passive_cooling_share", "seasonal_heating_cop", "seasonal_cooling_cop", "seasonal_hot_water_cop", "backup_heating_peak_kw", "backup_cooling_peak_kw", "heat_pump_size_kw", "regeneration_percent", "peak_flow_kg_s", "peak_pressure_drop_pa", "peak_pump_kw", "life_cycle_cost", "costs", "years")
    HEATING_SHARE_FIELD_NUMBER: _ClassVar[int]
    COOLING_SHARE_FIELD_NUMBER: _ClassVar[int]
    PASSIVE_COOLING_SHARE_FIELD_NUMBER: _ClassVar[int]
    SEASONAL_HEATING_COP_FIELD_NUMBER: _ClassVar[int]
    SEASONAL_COOLING_COP_FIELD_NUMBER: _ClassVar[int]
    SEASONAL_HOT_WATER_COP_FIELD_NUMBER: _ClassVar[int]
    BACKUP_HEATING_PEAK_KW_FIELD_NUMBER: _ClassVar[int]
    BACKUP_COOLING_PEAK_KW_FIELD_NUMBER: _ClassVar[int]
    HEAT_PUMP_SIZE_KW_FIELD_NUMBER: _ClassVar[int]
    REGENERATION_PERCENT_FIELD_NUMBER: _ClassVar[int]
    PEAK_FLOW_KG_S_FIELD_NUMBER: _ClassVar[int]
    PEAK_PRESSURE_DROP_PA_FIELD_NUMBER: _ClassVar[int]
    PEAK_PUMP_KW_FIELD_NUMBER: _ClassVar[int]
    LIFE_CYCLE_COST_FIELD_NUMBER: _ClassVar[int]
    COSTS_FIELD_NUMBER: _ClassVar[int]
    YEARS_FIELD_NUMBER: _ClassVar[int]
    heating_share: float
    cooling_share: float
    passive_cooling_share: float
    seasonal_heating_cop: float
    seasonal_cooling_cop: float
    seasonal_hot_water_cop: float
    backup_heating_peak_kw: float
    backup_cooling_peak_kw: float
    heat_pump_size_kw: float
    regeneration_percent: float
    peak_flow_kg_s: float
    peak_pressure_drop_pa: float
    peak_pump_kw: float
    life_cycle_cost: float
    costs: Costs
    years: _containers.RepeatedCompositeFieldContainer[PlantYear]
    def __init__(self, heating_share: _Optional[float] = ..., cooling_share: _Optional[float] = ..., passive_cooling_share: _Optional[float] = ..., seasonal_heating_cop: _Optional[float] = ..., seasonal_cooling_cop: _Optional[float] = ..., seasonal_hot_water_cop: _Optional[float] = ..., backup_heating_peak_kw: _Optional[float] = ..., backup_cooling_peak_kw: _Optional[float] = ..., heat_pump_size_kw: _Optional[float] = ..., regeneration_percent: _Optional[float] = ..., peak_flow_kg_s: _Optional[float] = ..., peak_pressure_drop_pa: _Optional[float] = ..., peak_pump_kw: _Optional[float] = ..., life_cycle_cost: _Optional[float] = ..., costs: _Optional[_Union[Costs, _Mapping]] = ..., years: _Optional[_Iterable[_Union[PlantYear, _Mapping]]] = ...) -> None: ...

class Costs(_message.Message):
    __slots__ = ("drilling", "heat_pump", "backup", "regeneration", "electricity", "backup_energy", "regeneration_energy")
    DRILLING_FIELD_NUMBER: _ClassVar[int]
    HEAT_PUMP_FIELD_NUMBER: _ClassVar[int]
    BACKUP_FIELD_NUMBER: _ClassVar[int]
    REGENERATION_FIELD_NUMBER: _ClassVar[int]
    ELECTRICITY_FIELD_NUMBER: _ClassVar[int]
    BACKUP_ENERGY_FIELD_NUMBER: _ClassVar[int]
    REGENERATION_ENERGY_FIELD_NUMBER: _ClassVar[int]
    drilling: float
    heat_pump: float
    backup: float
    regeneration: float
    electricity: float
    backup_energy: float
    regeneration_energy: float
    def __init__(self, drilling: _Optional[float] = ..., heat_pump: _Optional[float] = ..., backup: _Optional[float] = ..., regeneration: _Optional[float] = ..., electricity: _Optional[float] = ..., backup_energy: _Optional[float] = ..., regeneration_energy: _Optional[float] = ...) -> None: ...

class PlantYear(_message.Message):
    __slots__ = ("heating_kwh", "cooling_kwh", "hot_water_kwh", "backup_heating_kwh", "backup_cooling_kwh", "regeneration_kwh", "electricity_kwh", "pump_kwh", "heating_cop", "cooling_cop", "hot_water_cop")
    HEATING_KWH_FIELD_NUMBER: _ClassVar[int]
    COOLING_KWH_FIELD_NUMBER: _ClassVar[int]
    HOT_WATER_KWH_FIELD_NUMBER: _ClassVar[int]
    BACKUP_HEATING_KWH_FIELD_NUMBER: _ClassVar[int]
    BACKUP_COOLING_KWH_FIELD_NUMBER: _ClassVar[int]
    REGENERATION_KWH_FIELD_NUMBER: _ClassVar[int]
    ELECTRICITY_KWH_FIELD_NUMBER: _ClassVar[int]
    PUMP_KWH_FIELD_NUMBER: _ClassVar[int]
    HEATING_COP_FIELD_NUMBER: _ClassVar[int]
    COOLING_COP_FIELD_NUMBER: _ClassVar[int]
    HOT_WATER_COP_FIELD_NUMBER: _ClassVar[int]
    heating_kwh: float
    cooling_kwh: float
    hot_water_kwh: float
    backup_heating_kwh: float
    backup_cooling_kwh: float
    regeneration_kwh: float
    electricity_kwh: float
    pump_kwh: float
    heating_cop: float
    cooling_cop: float
    hot_water_cop: float
    def __init__(self, heating_kwh: _Optional[float] = ..., cooling_kwh: _Optional[float] = ..., hot_water_kwh: _Optional[float] = ..., backup_heating_kwh: _Optional[float] = ..., backup_cooling_kwh: _Optional[float] = ..., regeneration_kwh: _Optional[float] = ..., electricity_kwh: _Optional[float] = ..., pump_kwh: _Optional[float] = ..., heating_cop: _Optional[float] = ..., cooling_cop: _Optional[float] = ..., hot_water_cop: _Optional[float] = ...) -> None: ...

class UncertaintyResult(_message.Message):
    __slots__ = ("samples", "chance_percent", "length_50_m", "length_90_m", "length_95_m", "nominal_length_m", "out_of_reach_percent", "influences", "sized_for", "sized_by", "longest_tried_m")
    SAMPLES_FIELD_NUMBER: _ClassVar[int]
    CHANCE_PERCENT_FIELD_NUMBER: _ClassVar[int]
    LENGTH_50_M_FIELD_NUMBER: _ClassVar[int]
    LENGTH_90_M_FIELD_NUMBER: _ClassVar[int]
    LENGTH_95_M_FIELD_NUMBER: _ClassVar[int]
    NOMINAL_LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    OUT_OF_REACH_PERCENT_FIELD_NUMBER: _ClassVar[int]
    INFLUENCES_FIELD_NUMBER: _ClassVar[int]
    SIZED_FOR_FIELD_NUMBER: _ClassVar[int]
    SIZED_BY_FIELD_NUMBER: _ClassVar[int]
    LONGEST_TRIED_M_FIELD_NUMBER: _ClassVar[int]
    samples: int
    chance_percent: float
    length_50_m: float
    length_90_m: float
    length_95_m: float
    nominal_length_m: float
    out_of_reach_percent: float
    influences: _containers.RepeatedCompositeFieldContainer[Influence]
    sized_for: Sample
    sized_by: str
    longest_tried_m: float
    def __init__(self, samples: _Optional[int] = ..., chance_percent: _Optional[float] = ..., length_50_m: _Optional[float] = ..., length_90_m: _Optional[float] = ..., length_95_m: _Optional[float] = ..., nominal_length_m: _Optional[float] = ..., out_of_reach_percent: _Optional[float] = ..., influences: _Optional[_Iterable[_Union[Influence, _Mapping]]] = ..., sized_for: _Optional[_Union[Sample, _Mapping]] = ..., sized_by: _Optional[str] = ..., longest_tried_m: _Optional[float] = ...) -> None: ...

class Influence(_message.Message):
    __slots__ = ("input", "length_below_m", "length_above_m")
    INPUT_FIELD_NUMBER: _ClassVar[int]
    LENGTH_BELOW_M_FIELD_NUMBER: _ClassVar[int]
    LENGTH_ABOVE_M_FIELD_NUMBER: _ClassVar[int]
    input: str
    length_below_m: float
    length_above_m: float
    def __init__(self, input: _Optional[str] = ..., length_below_m: _Optional[float] = ..., length_above_m: _Optional[float] = ...) -> None: ...

class Sample(_message.Message):
    __slots__ = ("conductivity_factor", "heat_capacity_factor", "temperature_change_k", "resistance_factor", "load_factor")
    CONDUCTIVITY_FACTOR_FIELD_NUMBER: _ClassVar[int]
    HEAT_CAPACITY_FACTOR_FIELD_NUMBER: _ClassVar[int]
    TEMPERATURE_CHANGE_K_FIELD_NUMBER: _ClassVar[int]
    RESISTANCE_FACTOR_FIELD_NUMBER: _ClassVar[int]
    LOAD_FACTOR_FIELD_NUMBER: _ClassVar[int]
    conductivity_factor: float
    heat_capacity_factor: float
    temperature_change_k: float
    resistance_factor: float
    load_factor: float
    def __init__(self, conductivity_factor: _Optional[float] = ..., heat_capacity_factor: _Optional[float] = ..., temperature_change_k: _Optional[float] = ..., resistance_factor: _Optional[float] = ..., load_factor: _Optional[float] = ...) -> None: ...

class KeyFigures(_message.Message):
    __slots__ = ("peak_extraction_w_m", "peak_injection_w_m", "annual_extraction_kwh_m", "annual_injection_kwh_m", "extraction_full_load_hours", "injection_full_load_hours", "hour", "extraction_kw", "inlet_c", "outlet_c", "peak_duration_hours", "annual_electricity_kwh")
    PEAK_EXTRACTION_W_M_FIELD_NUMBER: _ClassVar[int]
    PEAK_INJECTION_W_M_FIELD_NUMBER: _ClassVar[int]
    ANNUAL_EXTRACTION_KWH_M_FIELD_NUMBER: _ClassVar[int]
    ANNUAL_INJECTION_KWH_M_FIELD_NUMBER: _ClassVar[int]
    EXTRACTION_FULL_LOAD_HOURS_FIELD_NUMBER: _ClassVar[int]
    INJECTION_FULL_LOAD_HOURS_FIELD_NUMBER: _ClassVar[int]
    HOUR_FIELD_NUMBER: _ClassVar[int]
    EXTRACTION_KW_FIELD_NUMBER: _ClassVar[int]
    INLET_C_FIELD_NUMBER: _ClassVar[int]
    OUTLET_C_FIELD_NUMBER: _ClassVar[int]
    PEAK_DURATION_HOURS_FIELD_NUMBER: _ClassVar[int]
    ANNUAL_ELECTRICITY_KWH_FIELD_NUMBER: _ClassVar[int]
    peak_extraction_w_m: float
    peak_injection_w_m: float
    annual_extraction_kwh_m: float
    annual_injection_kwh_m: float
    extraction_full_load_hours: float
    injection_full_load_hours: float
    hour: int
    extraction_kw: float
    inlet_c: float
    outlet_c: float
    peak_duration_hours: int
    annual_electricity_kwh: float
    def __init__(self, peak_extraction_w_m: _Optional[float] = ..., peak_injection_w_m: _Optional[float] = ..., annual_extraction_kwh_m: _Optional[float] = ..., annual_injection_kwh_m: _Optional[float] = ..., extraction_full_load_hours: _Optional[float] = ..., injection_full_load_hours: _Optional[float] = ..., hour: _Optional[int] = ..., extraction_kw: _Optional[float] = ..., inlet_c: _Optional[float] = ..., outlet_c: _Optional[float] = ..., peak_duration_hours: _Optional[int] = ..., annual_electricity_kwh: _Optional[float] = ...) -> None: ...
