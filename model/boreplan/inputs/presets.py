"""What a case's names and shorthands stand for, in words."""

from collections.abc import Iterator

from boreplan.case import Case, Ground, Layer
from boreplan.case.frozen import UNITS, Frozen, unit_ending
from boreplan.case.presets import MATERIALS, presets_of


def preset_notes(case: Case) -> Iterator[str]:
    for name, section in (_grounds(case.ground) | {"borehole": case.borehole}).items():
        yield from _named(name, section)
    if flux := case.ground.heat_flux_w_m2:
        parts = case.ground.layers or (case.ground,)
        gradients = ", ".join(f"{flux / (part.conductivity_w_mk or 1):.4f} K/m" for part in parts)
        yield f"A heat flux of {flux:g} W/m² gives {gradients}{', by layer' * (len(parts) > 1)}."
    if (field := case.field).rows and field.positions:
        yield (
            f"The boreholes stand in {field.rows} × {field.columns} rows and columns, "
            f"{field.spacing_m:g} m apart in a row and {field.row_spacing_m or field.spacing_m:g} m across."
        )


def preset_warnings(case: Case) -> Iterator[str]:
    """A table's value is a guess at this site, unless the case says how far it may be off."""
    if case.uncertainty and case.uncertainty.conductivity_sd_percent:
        return
    lows = {}
    for part in _grounds(case.ground).values():
        if part.material and (span := (preset := MATERIALS[part.material]).range_w_mk):
            typical = preset.values["conductivity_w_mk"]
            if part.conductivity_w_mk == typical > span[0]:
                lows[part.material] = span[0], typical / span[0] - 1
    if lows:
        listed = ", ".join(f"{low:g} W/(m·K) for {name}" for name, (low, _) in lows.items())
        yield (
            f"The ground's conductivity is a table's, and may be as low as {listed}. The ground would then "
            f"resist up to {100 * max(more for _, more in lows.values()):.0f} % more, and the length could "
            "grow by nearly as much. Before drilling, design for that value too, or measure it in a "
            "response test."
        )


def _grounds(ground: Ground) -> dict[str, Ground | Layer]:
    return {"ground": ground, **{f"ground.layers[{i}]": layer for i, layer in enumerate(ground.layers)}}


def _named(name: str, section: Frozen) -> Iterator[str]:
    for key, (preset, values) in presets_of(section).items():
        parts = []
        for each, value in values.items():
            ending, used = unit_ending(each), getattr(section, each)
            words = each.removeprefix(f"{key}_").removesuffix(ending).replace("_", " ")
            text = f"{words} {used:,.7g} {UNITS[ending]}"
            parts.append(
                text if used == value else f"{text} as given, in place of {value:,.7g} {UNITS[ending]}"
            )
        if span := preset.range_w_mk:
            parts.append(f"its conductivity ranges from {span[0]:g} to {span[1]:g} W/(m·K)")
        yield f'{name}.{key} = "{getattr(section, key)}": {"; ".join(parts)}. Source: {preset.source}.'
