"""Life-cycle cost: investment at the start, and running costs discounted from each year's end."""

import numpy as np

from boreplan.case.plant import Economics
from boreplan.case.unlike import drilling_cost
from boreplan.plant import kernel
from boreplan.plant.equipment import Plant
from boreplan.plant.operation import Operation
from boreplan.result.plant import Costs

ELECTRICITY = [kernel.HEATING_POWER, kernel.COOLING_POWER, kernel.HOT_WATER_POWER, kernel.PUMP_POWER]


def size_kw(plant: Plant, operation: Operation) -> float:
    """Of the heat pump: as given or chosen, else by its table, else its largest hour."""
    stated_kw = plant.heat_pump.rated_kw if operation.choices.size_kw is None else operation.choices.size_kw
    peaks_kw = operation.peaks_kw
    return float(peaks_kw[[kernel.HEATING, kernel.COOLING]].max()) if stated_kw is None else stated_kw


def costs(plant: Plant, economics: Economics, operation: Operation) -> Costs:
    years = np.arange(1.0, operation.yearly_kwh.shape[1] + 1)
    present_kwh = operation.yearly_kwh @ (1 + economics.discount_rate_percent / 100) ** -years

    def priced(*units: tuple[object, int]) -> list[float]:
        """Investment by the peak, and running cost by the energy."""
        return [
            sum((getattr(unit, price, None) or 0) * amounts[row] for unit, row in units)
            for price, amounts in (("price_per_kw", operation.peaks_kw), ("price_per_kwh", present_kwh))
        ]

    heating, cooling = (getattr(plant.backup, use, None) for use in ("heating", "cooling"))
    backup, backup_energy = priced((heating, kernel.BACKUP_HEATING), (cooling, kernel.BACKUP_COOLING))
    regeneration, regeneration_energy = priced((plant.regeneration, kernel.REGENERATION))
    # Cooling without a capacity of its own is never cut, so the heat pump must be large enough for it.
    uncut = plant.tables[kernel.COOLING, 0, 1] == kernel.UNLIMITED
    bought_kw = max(size_kw(plant, operation), uncut * operation.peaks_kw[kernel.COOLING])
    return Costs(
        drilling=drilling_cost(plant.field, operation.found.field.count, operation.found.length_m) or 0,
        heat_pump=(plant.heat_pump.price_per_kw or 0) * bought_kw,
        backup=backup,
        regeneration=regeneration,
        electricity=economics.electricity_price_per_kwh * present_kwh[ELECTRICITY].sum(),
        backup_energy=backup_energy,
        regeneration_energy=regeneration_energy,
    )
