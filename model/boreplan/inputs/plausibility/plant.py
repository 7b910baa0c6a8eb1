"""A plant whose tables or prices are probably not what was meant."""

from collections.abc import Iterator

from boreplan.case import Case
from boreplan.case.load import USES


def plant_warnings(case: Case) -> Iterator[str]:
    yield from _tables(case)
    units = {f"backup.{use}": unit for use, unit in case.backup or () if unit}
    priced = units | {"heat_pump": case.heat_pump, "regeneration": case.regeneration}
    given = [
        f"{name}.{key}"
        for name, unit in priced.items()
        for key, value in unit or ()
        if "price" in key and value
    ]
    if not case.economics:
        if given:
            yield f"{', '.join(given)}: without [economics] these prices choose nothing, and are not used."
        return
    for name, unit in units.items():
        if unit.price_per_kwh is None:
            yield (
                f"{name}.price_per_kwh is missing, so the backup's energy is free and the field comes out "
                "too small."
            )
    if 0 < (rate := case.economics.discount_rate_percent) < 0.2:
        yield (
            f"economics.discount_rate_percent = {rate:g} is in percent: write {100 * rate:g} for "
            f"{100 * rate:g} %."
        )
    for key, price in [("economics.electricity_price_per_kwh", case.economics.electricity_price_per_kwh)] + [
        (f"{name}.price_per_kwh", unit.price_per_kwh or 0) for name, unit in units.items()
    ]:
        # Currencies differ, so it is measured by the drilling: a metre costs hundreds of kWh everywhere.
        if price > (case.field.price_per_m or price * 100) / 20:
            yield (
                f"{key} = {price:g} is very high beside field.price_per_m; if it is in cents or per MWh, "
                "convert it."
            )
    has_table = any(getattr(case.heat_pump, name, None) for name in (*USES, "passive_cooling"))
    if not (has_table or case.backup or case.pump or case.regeneration):
        yield (
            "[economics] has nothing to choose: with seasonal COPs and no backup, the least drilling is "
            "the cheapest. Add tables in [heat_pump], or a backup."
        )


def plant_notes(case: Case) -> Iterator[str]:
    tabled = [use for use in USES if getattr(case.heat_pump, use, None)]
    if tabled or case.backup or case.regeneration:
        yield (
            "These sums are of the whole demand, with any table's COP at the limits and without "
            "regeneration; a result's plant has what the field serves."
        )
    for use in tabled:
        if getattr(case.load, f"{use}_cop"):
            yield f"load.{use}_cop is not used, since heat_pump.{use} has a table."
        if not case.load.has(use):
            yield f"heat_pump.{use} is not used, since there is no such load."


def _tables(case: Case) -> Iterator[str]:
    for use in USES:
        if not (rows := getattr(case.heat_pump, use, None)):
            continue
        first, last = rows[0], rows[-1]
        if first.source_c >= 20 and last.source_c > (55 if use == "cooling" else 45):
            yield (
                f"heat_pump.{use} runs from {first.source_c:g} to {last.source_c:g}; source_c is the ground "
                "loop's, in °C and not °F."
            )
        elif (last.cop - first.cop) * (-1 if use == "cooling" else 1) < 0:
            yield (
                f"The COP in heat_pump.{use} gets worse with a better source; source_c is the ground loop's "
                "temperature."
            )
        if last.cop > (
            10 if use == "cooling" and last.source_c >= 25 else 100 if use == "cooling" else 12
        ) or (use != "cooling" and first.source_c <= 5 and first.cop > 7.5):
            yield (
                f"heat_pump.{use} has COPs beyond any heat pump. They are in W/W: divide an EER in Btu/Wh "
                "by 3.412."
            )
    passive = case.heat_pump.passive_cooling if case.heat_pump else None
    if passive and passive.below_c > 22:
        yield (
            f"heat_pump.passive_cooling.below_c = {passive.below_c:g} is too warm to cool a building; it is "
            "in °C."
        )
