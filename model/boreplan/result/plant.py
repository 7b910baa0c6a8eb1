"""What the plant did, and what it costs."""

from boreplan.case.frozen import Frozen


class Costs(Frozen):
    """The parts of the life-cycle cost: four investments, then three running costs at present value."""

    drilling: float
    heat_pump: float
    backup: float
    regeneration: float
    electricity: float
    backup_energy: float
    regeneration_energy: float

    @property
    def total(self) -> float:
        return sum(part for _, part in self)


class PlantYear(Frozen):
    """One year of operation. The three uses are what the field served."""

    heating_kwh: float
    cooling_kwh: float
    hot_water_kwh: float
    backup_heating_kwh: float
    backup_cooling_kwh: float
    regeneration_kwh: float
    electricity_kwh: float  # of heat pump and pump, without the backup's
    pump_kwh: float
    heating_cop: float | None = None
    cooling_cop: float | None = None
    hot_water_cop: float | None = None


class PlantResult(Frozen):
    """Over the whole horizon. Shares run from 0 to 1; they and the COPs are None without such a load."""

    heating_share: float | None = None  # of heating and hot water, that the field serves
    cooling_share: float | None = None
    passive_cooling_share: float | None = None  # of the cooling that the field serves
    seasonal_heating_cop: float | None = None  # without the pump
    seasonal_cooling_cop: float | None = None
    seasonal_hot_water_cop: float | None = None
    backup_heating_peak_kw: float
    backup_cooling_peak_kw: float
    heat_pump_size_kw: float  # as given or chosen, else its table's at 0 °C, else its largest hour
    regeneration_percent: float | None = None  # of the extraction, as given or chosen
    peak_flow_kg_s: float  # of the whole field
    peak_pressure_drop_pa: float | None = None  # with a pump
    peak_pump_kw: float | None = None
    life_cycle_cost: float | None = None  # with economics
    costs: Costs | None = None
    years: tuple[PlantYear, ...] = ()
