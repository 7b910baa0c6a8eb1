"""A plant as text: what the case asks of it, what it did, and what it costs."""

from collections.abc import Iterator

from boreplan import Case
from boreplan.case.load import USES
from boreplan.case.plant import HeatPump, Regeneration
from boreplan.result.plant import PlantResult
from boreplan.writers.plant_wording import cost_parts, plant_rows
from boreplan_cli.wording import counted, entry, labelled, table


def asked(case: Case) -> list[str]:
    return entry("Plant", *_parts(case))


def operation(case: Case, plant: PlantResult | None) -> list[str]:
    return [line for row in plant_rows(case, plant) for line in entry(*row)] if plant else []


def cost(case: Case, plant: PlantResult | None) -> list[str]:
    if not (plant and plant.costs):
        return []
    horizon = counted(case.simulation.years, "year")
    parts = table([[f"{value:,.0f}"] for _, value in cost_parts(plant.costs)])
    names = [name.lower() for name, _ in cost_parts(plant.costs)]
    return labelled(
        "Cost",
        [
            f"{plant.life_cycle_cost:,.0f} over a life cycle of {horizon}, at present value",
            *(f"  {part}  {name}" for part, name in zip(parts, names, strict=True)),
        ],
    )


def _parts(case: Case) -> Iterator[str]:
    if case.heat_pump:
        yield from _heat_pump(case.heat_pump)
    for use, unit in case.backup or ():
        if unit:
            share = unit.min_ground_share_percent
            yield f"Backup for {use}" + (f"; the field serves at least {share:g} %" if share else "")
    if case.regeneration:
        yield _regeneration(case.regeneration)
    if spread_k := case.fluid.spread_k:
        least = case.fluid.min_flow_percent
        yield f"Flow for a spread of {spread_k:g} K, at least {least:g} % of the design flow"
    if pump := case.pump:
        yield f"Pump of {pump.efficiency_percent:g} % efficiency, with {pump.header_length_m:g} m of headers"
    if economics := case.economics:
        yield (
            f"Life-cycle cost with electricity at {economics.electricity_price_per_kwh:g} per kWh, "
            f"discounted by {economics.discount_rate_percent:g} % a year"
        )


def _heat_pump(keys: HeatPump) -> Iterator[str]:
    source = "mean fluid" if keys.source == "mean" else "outlet"
    for use in USES:
        if rows := getattr(keys, use):
            ends = dict.fromkeys(f"{row.cop:g} at {row.source_c:g} °C" for row in (rows[0], rows[-1]))
            name = use.replace("_", " ").capitalize()
            yield f"{name} COP {' to '.join(ends)}, by the {source} temperature"
    if passive := keys.passive_cooling:
        yield f"Passive cooling up to {passive.below_c:g} °C, with a COP of {passive.cop:g}"
    if keys.choose_size or keys.size_kw is not None:
        yield "Heat pump of " + ("a size to be chosen" if keys.choose_size else f"{keys.size_kw:g} kW")


def _regeneration(keys: Regeneration) -> str:
    when = "by the given load" if keys.load else f"in hours {keys.first_hour:,} to {keys.last_hour:,}"
    if keys.choose_share:
        return f"Regeneration {when}, of a share to be chosen"
    if keys.share_percent is None:
        return f"Regeneration {when}"
    return f"Regeneration {when}, of {keys.share_percent:g} % of the extraction"
