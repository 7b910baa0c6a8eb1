"""The engine's figures in;
frozen results out. Hours count from 1, and a temperature is the one at its hour's end."""

from typing import Literal

from boreplan.case import Borehole, Field, Fluid, Ground, Limits, MonthlyLoad, Simulation
from boreplan.case.account import Entry
from boreplan.case.frozen import Frozen, Point, Series
from boreplan.case.load import Climate, YearlyLoad
from boreplan.case.plant import Backup, Economics, HeatPump, Pump
from boreplan.case.uncertainty import Uncertainty
from boreplan.result.figures import KeyFigures
from boreplan.result.plant import PlantResult
from boreplan.result.uncertainty import UncertaintyResult

LimitName = Literal[
    "min_c", "max_c", "monthly_min_c", "monthly_max_c", "min_wall_c", "max_boundary_change_k", "max_change_k"
]
SolverName = Literal["ipopt", "slsqp"]
SolverChoice = Literal["auto", "ipopt", "slsqp"]


class LoadSummary(Frozen):
    """The net ground load over the hours that were given, before it repeats."""

    hours: int
    years: int
    side: Literal["ground", "building"]  # on which the load was given
    extraction_kwh: float
    injection_kwh: float
    annual_extraction_kwh: float
    annual_injection_kwh: float
    peak_extraction_kw: float
    peak_injection_kw: float
    notes: tuple[str, ...] = ()  # the columns read, and the rules applied to them


class SiteSummary(Frozen):
    area_m2: float  # left for drilling, after exclusions and setback
    parts: int
    notes: tuple[str, ...] = ()


class LoadSettings(Frozen):
    """A `Load` without its hourly series."""

    side: Literal["ground", "building"]
    heating_cop: float | None = None
    cooling_cop: float | None = None
    hot_water_cop: float | None = None
    first_month: int
    first_year: int | None = None
    monthly: MonthlyLoad | None = None
    yearly: YearlyLoad | None = None  # the load is then synthetic
    climate: Climate | None = None  # that shaped it; None where given weather did


class SiteSettings(Frozen):
    """A `Site` with its rings counted, not listed."""

    parcels: int
    exclusions: int
    extent: tuple[Point, ...]  # the least and the greatest [x, y] of the boundary
    setback_m: float
    min_spacing_m: float
    crs: str | None = None
    unit: Literal["m", "cm", "mm", "ft", "us_ft", "in"]
    drill_under_exclusions: bool = False
    underground_exclusions: int = 0
    underground_margin_m: float = 0


class NeighbourSettings(Frozen):
    positions: tuple[Point, ...]
    length_m: float
    buried_depth_m: float
    load: LoadSettings
    start_year: int = 1
    annual_extraction_kwh: float
    annual_injection_kwh: float


class RegenerationSettings(Frozen):
    """A `Regeneration` with its load summed up."""

    annual_injection_kwh: float | None = None  # of a given load, before any share scales it
    share_percent: float | None = None
    choose_share: bool
    first_hour: int
    last_hour: int
    price_per_kw: float | None = None
    price_per_kwh: float | None = None


class Settings(Frozen):
    """Every key that decided the answer, defaults included, under the case's own names."""

    site: SiteSettings | None = None
    field: Field  # without `positions`, which a result has already
    ground: Ground
    borehole: Borehole
    fluid: Fluid
    load: LoadSettings
    limits: Limits
    simulation: Simulation
    neighbours: tuple[NeighbourSettings, ...] = ()
    heat_pump: HeatPump | None = None
    backup: Backup | None = None
    regeneration: RegenerationSettings | None = None
    pump: Pump | None = None
    economics: Economics | None = None
    uncertainty: Uncertainty | None = None


class Summary(Frozen):
    """What was read."""

    load: LoadSummary
    site: SiteSummary | None = None
    warnings: tuple[str, ...] = ()
    account: tuple[Entry, ...] = ()  # of every file that was read
    settings: Settings | None = None  # None only in a result that was saved without them
    presets: tuple[str, ...] = ()  # what each name or shorthand stood for, and its source


class Layout(Frozen):
    positions: tuple[Point, ...]  # in the site's coordinates
    positions_m: tuple[Point, ...]  # on a plane in metres; the same for a site in metres
    # Empty for vertical boreholes that are all alike, unless the case speaks of tilts.
    tilts_deg: tuple[float, ...] = ()  # from the vertical
    azimuths_deg: tuple[float, ...] = ()  # clockwise from +y of `positions_m`


class Binding(Frozen):
    """The limit that sets the length, or that is broken the most."""

    limit: LimitName  # its key in the case
    hour: int  # for a monthly limit, the month's last
    year: int
    value: float  # reached there: °C, or K for a ground change
    allowed: float
    position: Point | None = None  # of a ground limit


class BoreholeState(Frozen):
    """One borehole at the design's length, with the fluid as in the hour of the tighter hourly limit."""

    flow_kg_s: float
    effective_resistance_mk_w: float
    reynolds: float | None = None  # with pipe geometry; of the annulus when coaxial
    pressure_drop_pa: float | None = None  # with pipe geometry; straight pipe only
    specific_heat_j_kgk: float
    density_kg_m3: float | None = None
    freezing_point_c: float | None = None  # of a named mixture
    fluid_temperature_c: float | None = None  # at which a named mixture's properties were taken


class GroundState(Frozen):
    """The undisturbed ground, averaged over the active length."""

    conductivity_w_mk: float
    heat_capacity_j_m3k: float
    temperature_c: float


class StoredHeat(Frozen):
    """The heat capacity of the borehole's fluid, pipes and grout."""

    counted: bool  # not without `borehole.heat_capacity`, nor beyond 15 minutes of transit
    note: str  # the figures here in words, and what else sets the length
    transit_s: float | None = None  # of the fluid through one borehole, at the least flow
    steady_length_m: float | None = None  # that a design's layout needs without it; may exceed max_length_m
    saving_percent: float | None = None  # of that length; negative where it costs length


class Performance(Layout):
    """A field at one length, checked at every hour."""

    format_version: Literal[1] = 1
    count: int
    length_m: float  # active length of each borehole that has none of its own; their mean if all have
    total_length_m: float
    drilled_depth_m: float  # buried depth plus length; of tilted or unequal boreholes, the deepest toe
    min_temperature_c: float  # of the fluid temperature that the limits apply to
    max_temperature_c: float
    min_wall_temperature_c: float
    max_boundary_change_k: float | None = None  # where it is limited
    binding: Binding | None = None  # None when every limit has room to spare
    excess_k: float  # by which the worst limit is broken; 0 when all hold
    borehole: BoreholeState
    ground: GroundState
    inputs: Summary
    warnings: tuple[str, ...] = ()
    plant: PlantResult | None = None  # when the case has one
    # Of each borehole, wherever there are `tilts_deg`.
    lengths_m: tuple[float, ...] = ()  # active, along the axis
    buried_depths_m: tuple[float, ...] = ()
    diameters_m: tuple[float, ...] = ()
    toes: tuple[Point, ...] = ()  # in the site's coordinates
    toe_depths_m: tuple[float, ...] = ()
    uncertainty: UncertaintyResult | None = None  # likewise; all else is for the case's own values
    heat_capacity: StoredHeat | None = None  # when the case has a key for it
    figures: KeyFigures | None = None  # None only in a result that was saved without them


class Alternative(Frozen):
    """A count that was tried while choosing one."""

    count: int
    status: Literal["optimal", "infeasible"]
    length_m: float
    total_length_m: float
    excess_k: float
    cost: float | None = None
    life_cycle_cost: float | None = None


class Design(Performance):
    """The shortest length that keeps the limits or, if "infeasible", the one that comes nearest."""

    status: Literal["optimal", "infeasible"]
    solver: SolverName  # the one that gave the answer
    solver_note: str  # why that one
    solver_iterations: int
    placement: Literal["given", "lloyd", "optimized", "grid"]
    cost: float | None = None  # when the case has prices
    lloyd_length_m: float | None = None  # of an optimized placement's start; may exceed max_length_m
    saving_over_lloyd_percent: float | None = None
    vertical_length_m: float | None = None  # with chosen tilts: of as many vertical boreholes, optimized
    saving_over_vertical_percent: float | None = None
    alternatives: tuple[Alternative, ...] = ()  # the chosen count and its neighbours
    advice: tuple[str, ...] = ()  # what would help an infeasible case


class SimulationResult(Performance):
    """A field at one length, with every hour of the horizon."""

    extraction_w: Series
    inlet_c: Series  # into the field
    outlet_c: Series  # out of the field
    wall_c: Series  # mean over the field
    month_end_hours: tuple[int, ...]  # the last hour of each month
    start_month: int
    g_function_hours: Series  # from 1 hour to 100 years, evenly in ln t
    g_function: Series  # mean wall temperature change × 2πk per unit of heat per metre
    # With a plant, who served what. The first three are the field's part of the building's demand.
    served_heating_w: Series | None = None
    served_cooling_w: Series | None = None
    served_hot_water_w: Series | None = None
    passive_cooling_w: Series | None = None  # a part of the cooling served
    backup_heating_w: Series | None = None
    backup_cooling_w: Series | None = None
    regeneration_w: Series | None = None
    heat_pump_electricity_w: Series | None = None
    pump_electricity_w: Series | None = None
    flow_kg_s: Series | None = None  # of the whole field


class Progress(Frozen):
    stage: Literal["placing", "counting", "sizing"]
    message: str
