from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class LengthUnit(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    LENGTH_UNIT_UNSPECIFIED: _ClassVar[LengthUnit]
    LENGTH_UNIT_M: _ClassVar[LengthUnit]
    LENGTH_UNIT_CM: _ClassVar[LengthUnit]
    LENGTH_UNIT_MM: _ClassVar[LengthUnit]
    LENGTH_UNIT_FT: _ClassVar[LengthUnit]
    LENGTH_UNIT_US_FT: _ClassVar[LengthUnit]
    LENGTH_UNIT_IN: _ClassVar[LengthUnit]
    m: _ClassVar[LengthUnit]
    cm: _ClassVar[LengthUnit]
    mm: _ClassVar[LengthUnit]
    ft: _ClassVar[LengthUnit]
    us_ft: _ClassVar[LengthUnit]

class Placement(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    PLACEMENT_UNSPECIFIED: _ClassVar[Placement]
    PLACEMENT_LLOYD: _ClassVar[Placement]
    PLACEMENT_OPTIMIZED: _ClassVar[Placement]
    PLACEMENT_GRID: _ClassVar[Placement]
    PLACEMENT_GIVEN: _ClassVar[Placement]

class DoubleUInlets(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    DOUBLE_U_INLETS_UNSPECIFIED: _ClassVar[DoubleUInlets]
    DOUBLE_U_INLETS_ADJACENT: _ClassVar[DoubleUInlets]
    DOUBLE_U_INLETS_DIAGONAL: _ClassVar[DoubleUInlets]
    adjacent: _ClassVar[DoubleUInlets]
    diagonal: _ClassVar[DoubleUInlets]

class PipeType(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    PIPE_TYPE_UNSPECIFIED: _ClassVar[PipeType]
    PIPE_TYPE_SINGLE_U: _ClassVar[PipeType]
    PIPE_TYPE_DOUBLE_U_PARALLEL: _ClassVar[PipeType]
    PIPE_TYPE_DOUBLE_U_SERIES: _ClassVar[PipeType]
    PIPE_TYPE_COAXIAL: _ClassVar[PipeType]
    single_u: _ClassVar[PipeType]
    double_u_parallel: _ClassVar[PipeType]
    double_u_series: _ClassVar[PipeType]
    coaxial: _ClassVar[PipeType]

class FluidName(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    FLUID_NAME_UNSPECIFIED: _ClassVar[FluidName]
    FLUID_NAME_WATER: _ClassVar[FluidName]
    FLUID_NAME_ETHYLENE_GLYCOL: _ClassVar[FluidName]
    FLUID_NAME_PROPYLENE_GLYCOL: _ClassVar[FluidName]
    FLUID_NAME_ETHANOL: _ClassVar[FluidName]
    FLUID_NAME_METHANOL: _ClassVar[FluidName]
    water: _ClassVar[FluidName]
    ethylene_glycol: _ClassVar[FluidName]
    propylene_glycol: _ClassVar[FluidName]
    ethanol: _ClassVar[FluidName]
    methanol: _ClassVar[FluidName]

class Hemisphere(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    HEMISPHERE_UNSPECIFIED: _ClassVar[Hemisphere]
    HEMISPHERE_NORTH: _ClassVar[Hemisphere]
    HEMISPHERE_SOUTH: _ClassVar[Hemisphere]
    north: _ClassVar[Hemisphere]
    south: _ClassVar[Hemisphere]

class LoadSide(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    LOAD_SIDE_UNSPECIFIED: _ClassVar[LoadSide]
    LOAD_SIDE_GROUND: _ClassVar[LoadSide]
    LOAD_SIDE_BUILDING: _ClassVar[LoadSide]

class FluidTemperature(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    FLUID_TEMPERATURE_UNSPECIFIED: _ClassVar[FluidTemperature]
    FLUID_TEMPERATURE_OUTLET: _ClassVar[FluidTemperature]
    FLUID_TEMPERATURE_MEAN: _ClassVar[FluidTemperature]
    FLUID_TEMPERATURE_INLET: _ClassVar[FluidTemperature]
    outlet: _ClassVar[FluidTemperature]
    mean: _ClassVar[FluidTemperature]
    inlet: _ClassVar[FluidTemperature]

class BoundaryCondition(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    BOUNDARY_CONDITION_UNSPECIFIED: _ClassVar[BoundaryCondition]
    BOUNDARY_CONDITION_UNIFORM_HEAT_RATE: _ClassVar[BoundaryCondition]
    BOUNDARY_CONDITION_UNIFORM_WALL_TEMPERATURE: _ClassVar[BoundaryCondition]
    uniform_heat_rate: _ClassVar[BoundaryCondition]
    uniform_wall_temperature: _ClassVar[BoundaryCondition]
LENGTH_UNIT_UNSPECIFIED: LengthUnit
LENGTH_UNIT_M: LengthUnit
LENGTH_UNIT_CM: LengthUnit
LENGTH_UNIT_MM: LengthUnit
LENGTH_UNIT_FT: LengthUnit
LENGTH_UNIT_US_FT: LengthUnit
LENGTH_UNIT_IN: LengthUnit
m: LengthUnit
cm: LengthUnit
mm: LengthUnit
ft: LengthUnit
us_ft: LengthUnit
PLACEMENT_UNSPECIFIED: Placement
PLACEMENT_LLOYD: Placement
PLACEMENT_OPTIMIZED: Placement
PLACEMENT_GRID: Placement
PLACEMENT_GIVEN: Placement
DOUBLE_U_INLETS_UNSPECIFIED: DoubleUInlets
DOUBLE_U_INLETS_ADJACENT: DoubleUInlets
DOUBLE_U_INLETS_DIAGONAL: DoubleUInlets
adjacent: DoubleUInlets
diagonal: DoubleUInlets
PIPE_TYPE_UNSPECIFIED: PipeType
PIPE_TYPE_SINGLE_U: PipeType
PIPE_TYPE_DOUBLE_U_PARALLEL: PipeType
PIPE_TYPE_DOUBLE_U_SERIES: PipeType
PIPE_TYPE_COAXIAL: PipeType
single_u: PipeType
double_u_parallel: PipeType
double_u_series: PipeType
coaxial: PipeType
FLUID_NAME_UNSPECIFIED: FluidName
FLUID_NAME_WATER: FluidName
FLUID_NAME_ETHYLENE_GLYCOL: FluidName
FLUID_NAME_PROPYLENE_GLYCOL: FluidName
FLUID_NAME_ETHANOL: FluidName
FLUID_NAME_METHANOL: FluidName
water: FluidName
ethylene_glycol: FluidName
propylene_glycol: FluidName
ethanol: FluidName
methanol: FluidName
HEMISPHERE_UNSPECIFIED: Hemisphere
HEMISPHERE_NORTH: Hemisphere
HEMISPHERE_SOUTH: Hemisphere
north: Hemisphere
south: Hemisphere
LOAD_SIDE_UNSPECIFIED: LoadSide
LOAD_SIDE_GROUND: LoadSide
LOAD_SIDE_BUILDING: LoadSide
FLUID_TEMPERATURE_UNSPECIFIED: FluidTemperature
FLUID_TEMPERATURE_OUTLET: FluidTemperature
FLUID_TEMPERATURE_MEAN: FluidTemperature
FLUID_TEMPERATURE_INLET: FluidTemperature
outlet: FluidTemperature
mean: FluidTemperature
inlet: FluidTemperature
BOUNDARY_CONDITION_UNSPECIFIED: BoundaryCondition
BOUNDARY_CONDITION_UNIFORM_HEAT_RATE: BoundaryCondition
BOUNDARY_CONDITION_UNIFORM_WALL_TEMPERATURE: BoundaryCondition
uniform_heat_rate: BoundaryCondition
uniform_wall_temperature: BoundaryCondition

class Case(_message.Message):
    __slots__ = ("format_version", "site", "field", "ground", "borehole", "fluid", "load", "limits", "simulation", "neighbours", "account", "heat_pump", "backup", "regeneration", "pump", "economics", "uncertainty")
    FORMAT_VERSION_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    FIELD_FIELD_NUMBER: _ClassVar[int]
    GROUND_FIELD_NUMBER: _ClassVar[int]
    BOREHOLE_FIELD_NUMBER: _ClassVar[int]
    FLUID_FIELD_NUMBER: _ClassVar[int]
    LOAD_FIELD_NUMBER: _ClassVar[int]
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    SIMULATION_FIELD_NUMBER: _ClassVar[int]
    NEIGHBOURS_FIELD_NUMBER: _ClassVar[int]
    ACCOUNT_FIELD_NUMBER: _ClassVar[int]
    HEAT_PUMP_FIELD_NUMBER: _ClassVar[int]
    BACKUP_FIELD_NUMBER: _ClassVar[int]
    REGENERATION_FIELD_NUMBER: _ClassVar[int]
    PUMP_FIELD_NUMBER: _ClassVar[int]
    ECONOMICS_FIELD_NUMBER: _ClassVar[int]
    UNCERTAINTY_FIELD_NUMBER: _ClassVar[int]
    format_version: int
    site: Site
    field: Field
    ground: Ground
    borehole: Borehole
    fluid: Fluid
    load: Load
    limits: Limits
    simulation: Simulation
    neighbours: _containers.RepeatedCompositeFieldContainer[Neighbour]
    account: _containers.RepeatedCompositeFieldContainer[Entry]
    heat_pump: HeatPump
    backup: Backup
    regeneration: Regeneration
    pump: Pump
    economics: Economics
    uncertainty: Uncertainty
    def __init__(self, format_version: _Optional[int] = ..., site: _Optional[_Union[Site, _Mapping]] = ..., field: _Optional[_Union[Field, _Mapping]] = ..., ground: _Optional[_Union[Ground, _Mapping]] = ..., borehole: _Optional[_Union[Borehole, _Mapping]] = ..., fluid: _Optional[_Union[Fluid, _Mapping]] = ..., load: _Optional[_Union[Load, _Mapping]] = ..., limits: _Optional[_Union[Limits, _Mapping]] = ..., simulation: _Optional[_Union[Simulation, _Mapping]] = ..., neighbours: _Optional[_Iterable[_Union[Neighbour, _Mapping]]] = ..., account: _Optional[_Iterable[_Union[Entry, _Mapping]]] = ..., heat_pump: _Optional[_Union[HeatPump, _Mapping]] = ..., backup: _Optional[_Union[Backup, _Mapping]] = ..., regeneration: _Optional[_Union[Regeneration, _Mapping]] = ..., pump: _Optional[_Union[Pump, _Mapping]] = ..., economics: _Optional[_Union[Economics, _Mapping]] = ..., uncertainty: _Optional[_Union[Uncertainty, _Mapping]] = ...) -> None: ...

class Entry(_message.Message):
    __slots__ = ("file", "item", "used", "reason", "sum_kwh", "warning")
    FILE_FIELD_NUMBER: _ClassVar[int]
    ITEM_FIELD_NUMBER: _ClassVar[int]
    USED_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    SUM_KWH_FIELD_NUMBER: _ClassVar[int]
    WARNING_FIELD_NUMBER: _ClassVar[int]
    file: str
    item: str
    used: bool
    reason: str
    sum_kwh: float
    warning: str
    def __init__(self, file: _Optional[str] = ..., item: _Optional[str] = ..., used: _Optional[bool] = ..., reason: _Optional[str] = ..., sum_kwh: _Optional[float] = ..., warning: _Optional[str] = ...) -> None: ...

class Point(_message.Message):
    __slots__ = ("x", "y")
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    x: float
    y: float
    def __init__(self, x: _Optional[float] = ..., y: _Optional[float] = ...) -> None: ...

class Ring(_message.Message):
    __slots__ = ("corners",)
    CORNERS_FIELD_NUMBER: _ClassVar[int]
    corners: _containers.RepeatedCompositeFieldContainer[Point]
    def __init__(self, corners: _Optional[_Iterable[_Union[Point, _Mapping]]] = ...) -> None: ...

class Site(_message.Message):
    __slots__ = ("boundary", "exclusions", "setback_m", "min_spacing_m", "crs", "unit", "notes", "account", "drill_under_exclusions", "underground_exclusions", "underground_margin_m")
    BOUNDARY_FIELD_NUMBER: _ClassVar[int]
    EXCLUSIONS_FIELD_NUMBER: _ClassVar[int]
    SETBACK_M_FIELD_NUMBER: _ClassVar[int]
    MIN_SPACING_M_FIELD_NUMBER: _ClassVar[int]
    CRS_FIELD_NUMBER: _ClassVar[int]
    UNIT_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    ACCOUNT_FIELD_NUMBER: _ClassVar[int]
    DRILL_UNDER_EXCLUSIONS_FIELD_NUMBER: _ClassVar[int]
    UNDERGROUND_EXCLUSIONS_FIELD_NUMBER: _ClassVar[int]
    UNDERGROUND_MARGIN_M_FIELD_NUMBER: _ClassVar[int]
    boundary: _containers.RepeatedCompositeFieldContainer[Ring]
    exclusions: _containers.RepeatedCompositeFieldContainer[Ring]
    setback_m: float
    min_spacing_m: float
    crs: str
    unit: LengthUnit
    notes: _containers.RepeatedScalarFieldContainer[str]
    account: _containers.RepeatedCompositeFieldContainer[Entry]
    drill_under_exclusions: bool
    underground_exclusions: _containers.RepeatedCompositeFieldContainer[Ring]
    underground_margin_m: float
    def __init__(self, boundary: _Optional[_Iterable[_Union[Ring, _Mapping]]] = ..., exclusions: _Optional[_Iterable[_Union[Ring, _Mapping]]] = ..., setback_m: _Optional[float] = ..., min_spacing_m: _Optional[float] = ..., crs: _Optional[str] = ..., unit: _Optional[_Union[LengthUnit, str]] = ..., notes: _Optional[_Iterable[str]] = ..., account: _Optional[_Iterable[_Union[Entry, _Mapping]]] = ..., drill_under_exclusions: _Optional[bool] = ..., underground_exclusions: _Optional[_Iterable[_Union[Ring, _Mapping]]] = ..., underground_margin_m: _Optional[float] = ...) -> None: ...

class Field(_message.Message):
    __slots__ = ("positions", "count", "fixed_positions", "placement", "seed", "min_length_m", "max_length_m", "buried_depth_m", "max_count", "price_per_m", "price_per_borehole", "max_tilt_deg", "tilts_deg", "azimuths_deg", "lengths_m", "buried_depths_m", "diameters_m", "rows", "columns", "spacing_m", "row_spacing_m", "origin")
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    COUNT_FIELD_NUMBER: _ClassVar[int]
    FIXED_POSITIONS_FIELD_NUMBER: _ClassVar[int]
    PLACEMENT_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    MIN_LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    MAX_LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    BURIED_DEPTH_M_FIELD_NUMBER: _ClassVar[int]
    MAX_COUNT_FIELD_NUMBER: _ClassVar[int]
    PRICE_PER_M_FIELD_NUMBER: _ClassVar[int]
    PRICE_PER_BOREHOLE_FIELD_NUMBER: _ClassVar[int]
    MAX_TILT_DEG_FIELD_NUMBER: _ClassVar[int]
    TILTS_DEG_FIELD_NUMBER: _ClassVar[int]
    AZIMUTHS_DEG_FIELD_NUMBER: _ClassVar[int]
    LENGTHS_M_FIELD_NUMBER: _ClassVar[int]
    BURIED_DEPTHS_M_FIELD_NUMBER: _ClassVar[int]
    DIAMETERS_M_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    COLUMNS_FIELD_NUMBER: _ClassVar[int]
    SPACING_M_FIELD_NUMBER: _ClassVar[int]
    ROW_SPACING_M_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    positions: _containers.RepeatedCompositeFieldContainer[Point]
    count: int
    fixed_positions: _containers.RepeatedCompositeFieldContainer[Point]
    placement: Placement
    seed: int
    min_length_m: float
    max_length_m: float
    buried_depth_m: float
    max_count: int
    price_per_m: float
    price_per_borehole: float
    max_tilt_deg: float
    tilts_deg: _containers.RepeatedScalarFieldContainer[float]
    azimuths_deg: _containers.RepeatedScalarFieldContainer[float]
    lengths_m: _containers.RepeatedScalarFieldContainer[float]
    buried_depths_m: _containers.RepeatedScalarFieldContainer[float]
    diameters_m: _containers.RepeatedScalarFieldContainer[float]
    rows: int
    columns: int
    spacing_m: float
    row_spacing_m: float
    origin: Point
    def __init__(self, positions: _Optional[_Iterable[_Union[Point, _Mapping]]] = ..., count: _Optional[int] = ..., fixed_positions: _Optional[_Iterable[_Union[Point, _Mapping]]] = ..., placement: _Optional[_Union[Placement, str]] = ..., seed: _Optional[int] = ..., min_length_m: _Optional[float] = ..., max_length_m: _Optional[float] = ..., buried_depth_m: _Optional[float] = ..., max_count: _Optional[int] = ..., price_per_m: _Optional[float] = ..., price_per_borehole: _Optional[float] = ..., max_tilt_deg: _Optional[float] = ..., tilts_deg: _Optional[_Iterable[float]] = ..., azimuths_deg: _Optional[_Iterable[float]] = ..., lengths_m: _Optional[_Iterable[float]] = ..., buried_depths_m: _Optional[_Iterable[float]] = ..., diameters_m: _Optional[_Iterable[float]] = ..., rows: _Optional[int] = ..., columns: _Optional[int] = ..., spacing_m: _Optional[float] = ..., row_spacing_m: _Optional[float] = ..., origin: _Optional[_Union[Point, _Mapping]] = ...) -> None: ...

class Neighbour(_message.Message):
    __slots__ = ("positions", "length_m", "buried_depth_m", "load", "start_year")
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    BURIED_DEPTH_M_FIELD_NUMBER: _ClassVar[int]
    LOAD_FIELD_NUMBER: _ClassVar[int]
    START_YEAR_FIELD_NUMBER: _ClassVar[int]
    positions: _containers.RepeatedCompositeFieldContainer[Point]
    length_m: float
    buried_depth_m: float
    load: Load
    start_year: int
    def __init__(self, positions: _Optional[_Iterable[_Union[Point, _Mapping]]] = ..., length_m: _Optional[float] = ..., buried_depth_m: _Optional[float] = ..., load: _Optional[_Union[Load, _Mapping]] = ..., start_year: _Optional[int] = ...) -> None: ...

class Ground(_message.Message):
    __slots__ = ("conductivity_w_mk", "heat_capacity_j_m3k", "temperature_c", "gradient_k_m", "layers", "material", "heat_flux_w_m2")
    CONDUCTIVITY_W_MK_FIELD_NUMBER: _ClassVar[int]
    HEAT_CAPACITY_J_M3K_FIELD_NUMBER: _ClassVar[int]
    TEMPERATURE_C_FIELD_NUMBER: _ClassVar[int]
    GRADIENT_K_M_FIELD_NUMBER: _ClassVar[int]
    LAYERS_FIELD_NUMBER: _ClassVar[int]
    MATERIAL_FIELD_NUMBER: _ClassVar[int]
    HEAT_FLUX_W_M2_FIELD_NUMBER: _ClassVar[int]
    conductivity_w_mk: float
    heat_capacity_j_m3k: float
    temperature_c: float
    gradient_k_m: float
    layers: _containers.RepeatedCompositeFieldContainer[Layer]
    material: str
    heat_flux_w_m2: float
    def __init__(self, conductivity_w_mk: _Optional[float] = ..., heat_capacity_j_m3k: _Optional[float] = ..., temperature_c: _Optional[float] = ..., gradient_k_m: _Optional[float] = ..., layers: _Optional[_Iterable[_Union[Layer, _Mapping]]] = ..., material: _Optional[str] = ..., heat_flux_w_m2: _Optional[float] = ...) -> None: ...

class Layer(_message.Message):
    __slots__ = ("thickness_m", "conductivity_w_mk", "heat_capacity_j_m3k", "material")
    THICKNESS_M_FIELD_NUMBER: _ClassVar[int]
    CONDUCTIVITY_W_MK_FIELD_NUMBER: _ClassVar[int]
    HEAT_CAPACITY_J_M3K_FIELD_NUMBER: _ClassVar[int]
    MATERIAL_FIELD_NUMBER: _ClassVar[int]
    thickness_m: float
    conductivity_w_mk: float
    heat_capacity_j_m3k: float
    material: str
    def __init__(self, thickness_m: _Optional[float] = ..., conductivity_w_mk: _Optional[float] = ..., heat_capacity_j_m3k: _Optional[float] = ..., material: _Optional[str] = ...) -> None: ...

class Borehole(_message.Message):
    __slots__ = ("diameter_m", "effective_resistance_mk_w", "soil_resistance_mk_w", "inter_resistance_mk_w", "pipe_type", "pipe_outer_diameter_m", "pipe_inner_diameter_m", "pipe_spacing_m", "pipe_conductivity_w_mk", "pipe_roughness_m", "grout_conductivity_w_mk", "centre_pipe_outer_diameter_m", "centre_pipe_inner_diameter_m", "centre_pipe_conductivity_w_mk", "pipe_heat_capacity_j_m3k", "grout_heat_capacity_j_m3k", "double_u_inlets", "heat_capacity", "pipe", "grout", "centre_pipe")
    DIAMETER_M_FIELD_NUMBER: _ClassVar[int]
    EFFECTIVE_RESISTANCE_MK_W_FIELD_NUMBER: _ClassVar[int]
    SOIL_RESISTANCE_MK_W_FIELD_NUMBER: _ClassVar[int]
    INTER_RESISTANCE_MK_W_FIELD_NUMBER: _ClassVar[int]
    PIPE_TYPE_FIELD_NUMBER: _ClassVar[int]
    PIPE_OUTER_DIAMETER_M_FIELD_NUMBER: _ClassVar[int]
    PIPE_INNER_DIAMETER_M_FIELD_NUMBER: _ClassVar[int]
    PIPE_SPACING_M_FIELD_NUMBER: _ClassVar[int]
    PIPE_CONDUCTIVITY_W_MK_FIELD_NUMBER: _ClassVar[int]
    PIPE_ROUGHNESS_M_FIELD_NUMBER: _ClassVar[int]
    GROUT_CONDUCTIVITY_W_MK_FIELD_NUMBER: _ClassVar[int]
    CENTRE_PIPE_OUTER_DIAMETER_M_FIELD_NUMBER: _ClassVar[int]
    CENTRE_PIPE_INNER_DIAMETER_M_FIELD_NUMBER: _ClassVar[int]
    CENTRE_PIPE_CONDUCTIVITY_W_MK_FIELD_NUMBER: _ClassVar[int]
    PIPE_HEAT_CAPACITY_J_M3K_FIELD_NUMBER: _ClassVar[int]
    GROUT_HEAT_CAPACITY_J_M3K_FIELD_NUMBER: _ClassVar[int]
    DOUBLE_U_INLETS_FIELD_NUMBER: _ClassVar[int]
    HEAT_CAPACITY_FIELD_NUMBER: _ClassVar[int]
    PIPE_FIELD_NUMBER: _ClassVar[int]
    GROUT_FIELD_NUMBER: _ClassVar[int]
    CENTRE_PIPE_FIELD_NUMBER: _ClassVar[int]
    diameter_m: float
    effective_resistance_mk_w: float
    soil_resistance_mk_w: float
    inter_resistance_mk_w: float
    pipe_type: PipeType
    pipe_outer_diameter_m: float
    pipe_inner_diameter_m: float
    pipe_spacing_m: float
    pipe_conductivity_w_mk: float
    pipe_roughness_m: float
    grout_conductivity_w_mk: float
    centre_pipe_outer_diameter_m: float
    centre_pipe_inner_diameter_m: float
    centre_pipe_conductivity_w_mk: float
    pipe_heat_capacity_j_m3k: float
    grout_heat_capacity_j_m3k: float
    double_u_inlets: DoubleUInlets
    heat_capacity: bool
    pipe: str
    grout: str
    centre_pipe: str
    def __init__(self, diameter_m: _Optional[float] = ..., effective_resistance_mk_w: _Optional[float] = ..., soil_resistance_mk_w: _Optional[float] = ..., inter_resistance_mk_w: _Optional[float] = ..., pipe_type: _Optional[_Union[PipeType, str]] = ..., pipe_outer_diameter_m: _Optional[float] = ..., pipe_inner_diameter_m: _Optional[float] = ..., pipe_spacing_m: _Optional[float] = ..., pipe_conductivity_w_mk: _Optional[float] = ..., pipe_roughness_m: _Optional[float] = ..., grout_conductivity_w_mk: _Optional[float] = ..., centre_pipe_outer_diameter_m: _Optional[float] = ..., centre_pipe_inner_diameter_m: _Optional[float] = ..., centre_pipe_conductivity_w_mk: _Optional[float] = ..., pipe_heat_capacity_j_m3k: _Optional[float] = ..., grout_heat_capacity_j_m3k: _Optional[float] = ..., double_u_inlets: _Optional[_Union[DoubleUInlets, str]] = ..., heat_capacity: _Optional[bool] = ..., pipe: _Optional[str] = ..., grout: _Optional[str] = ..., centre_pipe: _Optional[str] = ...) -> None: ...

class Fluid(_message.Message):
    __slots__ = ("name", "concentration_percent", "temperature_c", "specific_heat_j_kgk", "density_kg_m3", "viscosity_pa_s", "conductivity_w_mk", "total_flow_kg_s", "flow_per_borehole_kg_s", "spread_k", "min_flow_percent")
    NAME_FIELD_NUMBER: _ClassVar[int]
    CONCENTRATION_PERCENT_FIELD_NUMBER: _ClassVar[int]
    TEMPERATURE_C_FIELD_NUMBER: _ClassVar[int]
    SPECIFIC_HEAT_J_KGK_FIELD_NUMBER: _ClassVar[int]
    DENSITY_KG_M3_FIELD_NUMBER: _ClassVar[int]
    VISCOSITY_PA_S_FIELD_NUMBER: _ClassVar[int]
    CONDUCTIVITY_W_MK_FIELD_NUMBER: _ClassVar[int]
    TOTAL_FLOW_KG_S_FIELD_NUMBER: _ClassVar[int]
    FLOW_PER_BOREHOLE_KG_S_FIELD_NUMBER: _ClassVar[int]
    SPREAD_K_FIELD_NUMBER: _ClassVar[int]
    MIN_FLOW_PERCENT_FIELD_NUMBER: _ClassVar[int]
    name: FluidName
    concentration_percent: float
    temperature_c: float
    specific_heat_j_kgk: float
    density_kg_m3: float
    viscosity_pa_s: float
    conductivity_w_mk: float
    total_flow_kg_s: float
    flow_per_borehole_kg_s: float
    spread_k: float
    min_flow_percent: float
    def __init__(self, name: _Optional[_Union[FluidName, str]] = ..., concentration_percent: _Optional[float] = ..., temperature_c: _Optional[float] = ..., specific_heat_j_kgk: _Optional[float] = ..., density_kg_m3: _Optional[float] = ..., viscosity_pa_s: _Optional[float] = ..., conductivity_w_mk: _Optional[float] = ..., total_flow_kg_s: _Optional[float] = ..., flow_per_borehole_kg_s: _Optional[float] = ..., spread_k: _Optional[float] = ..., min_flow_percent: _Optional[float] = ...) -> None: ...

class Load(_message.Message):
    __slots__ = ("extraction_w", "heating_w", "cooling_w", "hot_water_w", "monthly", "side", "heating_cop", "cooling_cop", "hot_water_cop", "first_month", "first_year", "notes", "account", "yearly", "climate", "air_c")
    EXTRACTION_W_FIELD_NUMBER: _ClassVar[int]
    HEATING_W_FIELD_NUMBER: _ClassVar[int]
    COOLING_W_FIELD_NUMBER: _ClassVar[int]
    HOT_WATER_W_FIELD_NUMBER: _ClassVar[int]
    MONTHLY_FIELD_NUMBER: _ClassVar[int]
    SIDE_FIELD_NUMBER: _ClassVar[int]
    HEATING_COP_FIELD_NUMBER: _ClassVar[int]
    COOLING_COP_FIELD_NUMBER: _ClassVar[int]
    HOT_WATER_COP_FIELD_NUMBER: _ClassVar[int]
    FIRST_MONTH_FIELD_NUMBER: _ClassVar[int]
    FIRST_YEAR_FIELD_NUMBER: _ClassVar[int]
    NOTES_FIELD_NUMBER: _ClassVar[int]
    ACCOUNT_FIELD_NUMBER: _ClassVar[int]
    YEARLY_FIELD_NUMBER: _ClassVar[int]
    CLIMATE_FIELD_NUMBER: _ClassVar[int]
    AIR_C_FIELD_NUMBER: _ClassVar[int]
    extraction_w: _containers.RepeatedScalarFieldContainer[float]
    heating_w: _containers.RepeatedScalarFieldContainer[float]
    cooling_w: _containers.RepeatedScalarFieldContainer[float]
    hot_water_w: _containers.RepeatedScalarFieldContainer[float]
    monthly: MonthlyLoad
    side: LoadSide
    heating_cop: float
    cooling_cop: float
    hot_water_cop: float
    first_month: int
    first_year: int
    notes: _containers.RepeatedScalarFieldContainer[str]
    account: _containers.RepeatedCompositeFieldContainer[Entry]
    yearly: YearlyLoad
    climate: Climate
    air_c: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, extraction_w: _Optional[_Iterable[float]] = ..., heating_w: _Optional[_Iterable[float]] = ..., cooling_w: _Optional[_Iterable[float]] = ..., hot_water_w: _Optional[_Iterable[float]] = ..., monthly: _Optional[_Union[MonthlyLoad, _Mapping]] = ..., side: _Optional[_Union[LoadSide, str]] = ..., heating_cop: _Optional[float] = ..., cooling_cop: _Optional[float] = ..., hot_water_cop: _Optional[float] = ..., first_month: _Optional[int] = ..., first_year: _Optional[int] = ..., notes: _Optional[_Iterable[str]] = ..., account: _Optional[_Iterable[_Union[Entry, _Mapping]]] = ..., yearly: _Optional[_Union[YearlyLoad, _Mapping]] = ..., climate: _Optional[_Union[Climate, _Mapping]] = ..., air_c: _Optional[_Iterable[float]] = ...) -> None: ...

class YearlyLoad(_message.Message):
    __slots__ = ("heating_kwh", "peak_heating_kw", "heating_full_load_hours", "cooling_kwh", "peak_cooling_kw", "cooling_full_load_hours", "hot_water_kwh", "peak_hot_water_kw", "hot_water_full_load_hours")
    HEATING_KWH_FIELD_NUMBER: _ClassVar[int]
    PEAK_HEATING_KW_FIELD_NUMBER: _ClassVar[int]
    HEATING_FULL_LOAD_HOURS_FIELD_NUMBER: _ClassVar[int]
    COOLING_KWH_FIELD_NUMBER: _ClassVar[int]
    PEAK_COOLING_KW_FIELD_NUMBER: _ClassVar[int]
    COOLING_FULL_LOAD_HOURS_FIELD_NUMBER: _ClassVar[int]
    HOT_WATER_KWH_FIELD_NUMBER: _ClassVar[int]
    PEAK_HOT_WATER_KW_FIELD_NUMBER: _ClassVar[int]
    HOT_WATER_FULL_LOAD_HOURS_FIELD_NUMBER: _ClassVar[int]
    heating_kwh: float
    peak_heating_kw: float
    heating_full_load_hours: float
    cooling_kwh: float
    peak_cooling_kw: float
    cooling_full_load_hours: float
    hot_water_kwh: float
    peak_hot_water_kw: float
    hot_water_full_load_hours: float
    def __init__(self, heating_kwh: _Optional[float] = ..., peak_heating_kw: _Optional[float] = ..., heating_full_load_hours: _Optional[float] = ..., cooling_kwh: _Optional[float] = ..., peak_cooling_kw: _Optional[float] = ..., cooling_full_load_hours: _Optional[float] = ..., hot_water_kwh: _Optional[float] = ..., peak_hot_water_kw: _Optional[float] = ..., hot_water_full_load_hours: _Optional[float] = ...) -> None: ...

class Climate(_message.Message):
    __slots__ = ("coldest_month_c", "warmest_month_c", "hemisphere")
    COLDEST_MONTH_C_FIELD_NUMBER: _ClassVar[int]
    WARMEST_MONTH_C_FIELD_NUMBER: _ClassVar[int]
    HEMISPHERE_FIELD_NUMBER: _ClassVar[int]
    coldest_month_c: float
    warmest_month_c: float
    hemisphere: Hemisphere
    def __init__(self, coldest_month_c: _Optional[float] = ..., warmest_month_c: _Optional[float] = ..., hemisphere: _Optional[_Union[Hemisphere, str]] = ...) -> None: ...

class MonthlyLoad(_message.Message):
    __slots__ = ("heating_kwh", "cooling_kwh", "hot_water_kwh", "peak_heating_kw", "peak_cooling_kw", "peak_heating_hours", "peak_cooling_hours", "peak_hot_water_kw", "peak_hot_water_hours")
    HEATING_KWH_FIELD_NUMBER: _ClassVar[int]
    COOLING_KWH_FIELD_NUMBER: _ClassVar[int]
    HOT_WATER_KWH_FIELD_NUMBER: _ClassVar[int]
    PEAK_HEATING_KW_FIELD_NUMBER: _ClassVar[int]
    PEAK_COOLING_KW_FIELD_NUMBER: _ClassVar[int]
    PEAK_HEATING_HOURS_FIELD_NUMBER: _ClassVar[int]
    PEAK_COOLING_HOURS_FIELD_NUMBER: _ClassVar[int]
    PEAK_HOT_WATER_KW_FIELD_NUMBER: _ClassVar[int]
    PEAK_HOT_WATER_HOURS_FIELD_NUMBER: _ClassVar[int]
    heating_kwh: _containers.RepeatedScalarFieldContainer[float]
    cooling_kwh: _containers.RepeatedScalarFieldContainer[float]
    hot_water_kwh: _containers.RepeatedScalarFieldContainer[float]
    peak_heating_kw: _containers.RepeatedScalarFieldContainer[float]
    peak_cooling_kw: _containers.RepeatedScalarFieldContainer[float]
    peak_heating_hours: int
    peak_cooling_hours: int
    peak_hot_water_kw: _containers.RepeatedScalarFieldContainer[float]
    peak_hot_water_hours: int
    def __init__(self, heating_kwh: _Optional[_Iterable[float]] = ..., cooling_kwh: _Optional[_Iterable[float]] = ..., hot_water_kwh: _Optional[_Iterable[float]] = ..., peak_heating_kw: _Optional[_Iterable[float]] = ..., peak_cooling_kw: _Optional[_Iterable[float]] = ..., peak_heating_hours: _Optional[int] = ..., peak_cooling_hours: _Optional[int] = ..., peak_hot_water_kw: _Optional[_Iterable[float]] = ..., peak_hot_water_hours: _Optional[int] = ...) -> None: ...

class Limits(_message.Message):
    __slots__ = ("min_c", "max_c", "applies_to", "monthly_min_c", "monthly_max_c", "min_wall_c", "max_boundary_change_k", "points")
    MIN_C_FIELD_NUMBER: _ClassVar[int]
    MAX_C_FIELD_NUMBER: _ClassVar[int]
    APPLIES_TO_FIELD_NUMBER: _ClassVar[int]
    MONTHLY_MIN_C_FIELD_NUMBER: _ClassVar[int]
    MONTHLY_MAX_C_FIELD_NUMBER: _ClassVar[int]
    MIN_WALL_C_FIELD_NUMBER: _ClassVar[int]
    MAX_BOUNDARY_CHANGE_K_FIELD_NUMBER: _ClassVar[int]
    POINTS_FIELD_NUMBER: _ClassVar[int]
    min_c: float
    max_c: float
    applies_to: FluidTemperature
    monthly_min_c: float
    monthly_max_c: float
    min_wall_c: float
    max_boundary_change_k: float
    points: _containers.RepeatedCompositeFieldContainer[PointLimit]
    def __init__(self, min_c: _Optional[float] = ..., max_c: _Optional[float] = ..., applies_to: _Optional[_Union[FluidTemperature, str]] = ..., monthly_min_c: _Optional[float] = ..., monthly_max_c: _Optional[float] = ..., min_wall_c: _Optional[float] = ..., max_boundary_change_k: _Optional[float] = ..., points: _Optional[_Iterable[_Union[PointLimit, _Mapping]]] = ...) -> None: ...

class PointLimit(_message.Message):
    __slots__ = ("position", "max_change_k", "depth_m")
    POSITION_FIELD_NUMBER: _ClassVar[int]
    MAX_CHANGE_K_FIELD_NUMBER: _ClassVar[int]
    DEPTH_M_FIELD_NUMBER: _ClassVar[int]
    position: Point
    max_change_k: float
    depth_m: float
    def __init__(self, position: _Optional[_Union[Point, _Mapping]] = ..., max_change_k: _Optional[float] = ..., depth_m: _Optional[float] = ...) -> None: ...

class Simulation(_message.Message):
    __slots__ = ("years", "start_month", "boundary_condition")
    YEARS_FIELD_NUMBER: _ClassVar[int]
    START_MONTH_FIELD_NUMBER: _ClassVar[int]
    BOUNDARY_CONDITION_FIELD_NUMBER: _ClassVar[int]
    years: int
    start_month: int
    boundary_condition: BoundaryCondition
    def __init__(self, years: _Optional[int] = ..., start_month: _Optional[int] = ..., boundary_condition: _Optional[_Union[BoundaryCondition, str]] = ...) -> None: ...

class HeatPump(_message.Message):
    __slots__ = ("source", "heating", "cooling", "hot_water", "passive_cooling", "size_kw", "choose_size", "price_per_kw")
    SOURCE_FIELD_NUMBER: _ClassVar[int]
    HEATING_FIELD_NUMBER: _ClassVar[int]
    COOLING_FIELD_NUMBER: _ClassVar[int]
    HOT_WATER_FIELD_NUMBER: _ClassVar[int]
    PASSIVE_COOLING_FIELD_NUMBER: _ClassVar[int]
    SIZE_KW_FIELD_NUMBER: _ClassVar[int]
    CHOOSE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PRICE_PER_KW_FIELD_NUMBER: _ClassVar[int]
    source: FluidTemperature
    heating: _containers.RepeatedCompositeFieldContainer[HeatPumpRow]
    cooling: _containers.RepeatedCompositeFieldContainer[HeatPumpRow]
    hot_water: _containers.RepeatedCompositeFieldContainer[HeatPumpRow]
    passive_cooling: PassiveCooling
    size_kw: float
    choose_size: bool
    price_per_kw: float
    def __init__(self, source: _Optional[_Union[FluidTemperature, str]] = ..., heating: _Optional[_Iterable[_Union[HeatPumpRow, _Mapping]]] = ..., cooling: _Optional[_Iterable[_Union[HeatPumpRow, _Mapping]]] = ..., hot_water: _Optional[_Iterable[_Union[HeatPumpRow, _Mapping]]] = ..., passive_cooling: _Optional[_Union[PassiveCooling, _Mapping]] = ..., size_kw: _Optional[float] = ..., choose_size: _Optional[bool] = ..., price_per_kw: _Optional[float] = ...) -> None: ...

class HeatPumpRow(_message.Message):
    __slots__ = ("source_c", "cop", "capacity_kw")
    SOURCE_C_FIELD_NUMBER: _ClassVar[int]
    COP_FIELD_NUMBER: _ClassVar[int]
    CAPACITY_KW_FIELD_NUMBER: _ClassVar[int]
    source_c: float
    cop: float
    capacity_kw: float
    def __init__(self, source_c: _Optional[float] = ..., cop: _Optional[float] = ..., capacity_kw: _Optional[float] = ...) -> None: ...

class PassiveCooling(_message.Message):
    __slots__ = ("below_c", "cop")
    BELOW_C_FIELD_NUMBER: _ClassVar[int]
    COP_FIELD_NUMBER: _ClassVar[int]
    below_c: float
    cop: float
    def __init__(self, below_c: _Optional[float] = ..., cop: _Optional[float] = ...) -> None: ...

class Backup(_message.Message):
    __slots__ = ("heating", "cooling")
    HEATING_FIELD_NUMBER: _ClassVar[int]
    COOLING_FIELD_NUMBER: _ClassVar[int]
    heating: BackupUnit
    cooling: BackupUnit
    def __init__(self, heating: _Optional[_Union[BackupUnit, _Mapping]] = ..., cooling: _Optional[_Union[BackupUnit, _Mapping]] = ...) -> None: ...

class BackupUnit(_message.Message):
    __slots__ = ("price_per_kw", "price_per_kwh", "min_ground_share_percent")
    PRICE_PER_KW_FIELD_NUMBER: _ClassVar[int]
    PRICE_PER_KWH_FIELD_NUMBER: _ClassVar[int]
    MIN_GROUND_SHARE_PERCENT_FIELD_NUMBER: _ClassVar[int]
    price_per_kw: float
    price_per_kwh: float
    min_ground_share_percent: float
    def __init__(self, price_per_kw: _Optional[float] = ..., price_per_kwh: _Optional[float] = ..., min_ground_share_percent: _Optional[float] = ...) -> None: ...

class Regeneration(_message.Message):
    __slots__ = ("load", "share_percent", "choose_share", "first_hour", "last_hour", "price_per_kw", "price_per_kwh")
    LOAD_FIELD_NUMBER: _ClassVar[int]
    SHARE_PERCENT_FIELD_NUMBER: _ClassVar[int]
    CHOOSE_SHARE_FIELD_NUMBER: _ClassVar[int]
    FIRST_HOUR_FIELD_NUMBER: _ClassVar[int]
    LAST_HOUR_FIELD_NUMBER: _ClassVar[int]
    PRICE_PER_KW_FIELD_NUMBER: _ClassVar[int]
    PRICE_PER_KWH_FIELD_NUMBER: _ClassVar[int]
    load: Load
    share_percent: float
    choose_share: bool
    first_hour: int
    last_hour: int
    price_per_kw: float
    price_per_kwh: float
    def __init__(self, load: _Optional[_Union[Load, _Mapping]] = ..., share_percent: _Optional[float] = ..., choose_share: _Optional[bool] = ..., first_hour: _Optional[int] = ..., last_hour: _Optional[int] = ..., price_per_kw: _Optional[float] = ..., price_per_kwh: _Optional[float] = ...) -> None: ...

class Pump(_message.Message):
    __slots__ = ("efficiency_percent", "header_length_m", "header_inner_diameter_m", "other_pressure_drop_pa")
    EFFICIENCY_PERCENT_FIELD_NUMBER: _ClassVar[int]
    HEADER_LENGTH_M_FIELD_NUMBER: _ClassVar[int]
    HEADER_INNER_DIAMETER_M_FIELD_NUMBER: _ClassVar[int]
    OTHER_PRESSURE_DROP_PA_FIELD_NUMBER: _ClassVar[int]
    efficiency_percent: float
    header_length_m: float
    header_inner_diameter_m: float
    other_pressure_drop_pa: float
    def __init__(self, efficiency_percent: _Optional[float] = ..., header_length_m: _Optional[float] = ..., header_inner_diameter_m: _Optional[float] = ..., other_pressure_drop_pa: _Optional[float] = ...) -> None: ...

class Economics(_message.Message):
    __slots__ = ("electricity_price_per_kwh", "discount_rate_percent")
    ELECTRICITY_PRICE_PER_KWH_FIELD_NUMBER: _ClassVar[int]
    DISCOUNT_RATE_PERCENT_FIELD_NUMBER: _ClassVar[int]
    electricity_price_per_kwh: float
    discount_rate_percent: float
    def __init__(self, electricity_price_per_kwh: _Optional[float] = ..., discount_rate_percent: _Optional[float] = ...) -> None: ...

class Uncertainty(_message.Message):
    __slots__ = ("conductivity_sd_percent", "heat_capacity_sd_percent", "temperature_sd_k", "resistance_sd_percent", "load_sd_percent", "probability_percent", "seed")
    CONDUCTIVITY_SD_PERCENT_FIELD_NUMBER: _ClassVar[int]
    HEAT_CAPACITY_SD_PERCENT_FIELD_NUMBER: _ClassVar[int]
    TEMPERATURE_SD_K_FIELD_NUMBER: _ClassVar[int]
    RESISTANCE_SD_PERCENT_FIELD_NUMBER: _ClassVar[int]
    LOAD_SD_PERCENT_FIELD_NUMBER: _ClassVar[int]
    PROBABILITY_PERCENT_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    conductivity_sd_percent: float
    heat_capacity_sd_percent: float
    temperature_sd_k: float
    resistance_sd_percent: float
    load_sd_percent: float
    probability_percent: float
    seed: int
    def __init__(self, conductivity_sd_percent: _Optional[float] = ..., heat_capacity_sd_percent: _Optional[float] = ..., temperature_sd_k: _Optional[float] = ..., resistance_sd_percent: _Optional[float] = ..., load_sd_percent: _Optional[float] = ..., probability_percent: _Optional[float] = ..., seed: _Optional[int] = ...) -> None: ...
