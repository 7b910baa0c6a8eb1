"""A case file's keys in US units become SI ones, and errors speak of them as they were written."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from boreplan.case import Case, Fluid
from boreplan.case.account import Entry
from boreplan.case.frozen import UNITS, unit_ending, unknown_key
from boreplan.case.us_units import FOOT_M, GPM_AT_C, US_ENDINGS, Unit, us_keys
from boreplan.errors import InputError, together
from boreplan.readers.sites.account import METRES_ASSUMED
from boreplan.readers.text import listing, quoted

# Coordinates have no unit in their names.
_POINTS = (
    *("boundary", "exclusions", "underground_exclusions"),
    *("positions", "fixed_positions", "origin", "position"),
)
_ENDINGS = tuple(f"_{name}" for names in US_ENDINGS.values() for name in names)
_MOST_LEVELS = 8
_NUMBER = r"(?<![\w.\[])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?(?![\w\]]|\.\d)"
_GROUPED = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?"


@dataclass(frozen=True)
class _Written:
    section: str  # with its closing dot
    name: str
    si_name: str
    value: Any
    unit: Unit


@dataclass
class UsKeys:
    """What `convert` found in one file."""

    file: str
    written: list[_Written] = field(default_factory=list)
    faults: list[InputError] = field(default_factory=list)
    account: list[Entry] = field(default_factory=list)
    hints: dict[str, str] = field(default_factory=dict)  # for unknown keys
    bare: list[str] = field(default_factory=list)  # coordinates that do not name their unit
    may_mean_feet: bool = False  # some keys are in feet, and none gives the site's unit
    site_file: Any = None

    def convert(self, values: dict[str, Any]) -> None:
        """In place."""
        if not _has_us_keys(values):
            return
        site = values["site"] if isinstance(values.get("site"), dict) else {}
        scale = next((name for name in ("file", "crs", "unit") if site.get(name) not in (None, "m")), None)
        self._section(values, [_schema()], "")
        for each in self.written:
            if scale and each.si_name in _POINTS:
                reason = f"cannot go with site.{scale}, which sets the unit of all coordinates; drop the _ft"
                self.faults.append(InputError(each.section + each.name, reason))
        in_feet = any(each.name.endswith("_ft") for each in self.written)
        self.may_mean_feet = in_feet and not (site.get("crs") or site.get("unit"))
        self.site_file = site.get("file")
        if self.bare and self.may_mean_feet and not scale:
            warning = (
                f"{', '.join(self.bare[:3])}: read in metres, though other keys are in feet. For feet, end "
                "the key in _ft."
            )
            self.account.append(
                Entry(file=self.file, item=self.bare[0], used=True, reason="in metres", warning=warning)
            )

    def files_in_metres(self, case: Case, stated: str | None) -> list[Entry]:
        """A warning of the files whose coordinates have no unit. `stated` is that of the site's file."""
        site = case.site
        if not self.may_mean_feet or stated or (site and site.crs):
            return []
        if self.site_file:
            files, remedy = [Path(self.site_file).name], 'Give site.unit = "ft"'
        else:
            account = (*case.account, *(site.account if site else ()))
            files = [*dict.fromkeys(each.file for each in account if each.reason == METRES_ASSUMED)]
            remedy = 'Give it as { file = "…", unit = "ft" }'
        warning = (
            f"{listing(map(quoted, files))}: read in metres, though other keys are in feet. "
            f'{remedy}, or "m" if that is meant.'
        )
        return [
            Entry(file=file, item="unit", used=True, reason="in metres", warning=warning)
            for file in files[:1]
        ]

    def _section(self, values: dict[str, Any], schemas: list[Any], path: str) -> None:
        known = {name: each for form in _forms(schemas) for name, each in form.get("properties", {}).items()}
        others = {name: (key, unit) for key in known for name, unit in _spellings(key).items()}
        # A volume flow comes last, since it needs the fluid.
        for name in sorted(values, key=lambda name: name.endswith("_gpm")):
            value = values[name]
            if name in known:
                if name in _POINTS and _has_coordinates(name, value):
                    self.bare.append(path + name)
                for label, part in _tables_in(value):
                    self._section(part, [known[name]], f"{path}{name}{label}.")
            elif name in others:
                self._rename(values, path, name, *others[name])
            elif (f"_{name}".endswith(_ENDINGS) or f"{name}s" in others) and len(self.hints) < 100:
                hint = unknown_key(name, others or known)
                self.hints[path + name] = hint.partition(" It is")[0] if "did you mean" in hint else ""

    def _rename(self, values: dict[str, Any], path: str, name: str, key: str, unit: Unit) -> None:
        value = values.pop(name)
        if values.get(key) is not None:
            twin = next((w.name for w in self.written if (w.section, w.si_name) == (path, key)), key)
            self.faults.append(InputError(path + name, f"cannot go with {twin}, which is the same quantity"))
            return
        if key in _POINTS and not _only_numbers(value):
            self.faults.append(InputError(path + name, f"takes numbers only; a file goes under {key}"))
            value = [[0, 0], [1, 0], [0, 1]] if key not in ("origin", "position") else [0, 0]
        if name.endswith("_gpm"):
            unit = Unit(unit.size * self._density_kg_m3(values, path + name))
        values[key] = _converted(value, unit)
        self.written.append(_Written(path, name, key, value, unit))

    def _density_kg_m3(self, values: dict[str, Any], key: str) -> float:
        from boreplan.thermal.coolant import coolant

        properties = {name: value for name, value in values.items() if not name.endswith(("_gpm", "_kg_s"))}
        try:
            fluid = Fluid(**properties, total_flow_kg_s=1)
        except InputError:  # which the case will report
            return 1000
        if fluid.name is None and fluid.density_kg_m3 is None:
            self.faults.append(InputError(key, "needs the fluid's density: give name, or density_lb_ft3"))
            return 1000
        found = coolant(fluid, GPM_AT_C)
        at = "" if found.temperature_c is None else f", the mixture's at {found.temperature_c:g} °C"
        reason = f"as a mass flow, with a density of {found.density_kg_m3:.1f} kg/m³{at}"
        self.account.append(Entry(file=self.file, item=key, used=True, reason=reason))
        return found.density_kg_m3

    def reworded(self, error: InputError) -> InputError:
        return together(map(self._reworded, error.errors))

    def _reworded(self, error: InputError) -> InputError:
        key, reason = error.field, error.reason
        if reason.startswith("unknown key"):
            return InputError(key, self.hints.get(key) or reason)
        if str(error) in map(str, self.faults):
            return error
        own, numbers = None, {}
        for each in self.written:
            whole = each.section + each.si_name
            is_own = key == whole or key.startswith(f"{whole}[")
            is_beside = each.section in (f"{key}.", key[: key.rfind(".") + 1])
            pattern = rf"(?<![\w.])({re.escape(each.section)}){'?' * is_beside}{each.si_name}\b"
            reason, is_named = re.subn(pattern, rf"\g<1>{each.name}", reason)
            if is_named and _is_number(each.value):
                reason = re.sub(rf"(?<=\b{each.name} = ){_GROUPED}", f"{each.value:,.10g}", reason)
            if is_own:
                own, key = each, each.section + each.name + key.removeprefix(whole)
            if (is_own or is_named) and _is_number(each.value):
                numbers[f"{_converted(each.value, each.unit):g}"] = f"{each.value:g}"
        if own and (bound := re.fullmatch(rf"(should be \D+?)({_NUMBER}), got ({_NUMBER})", reason)):
            least, got = (own.unit.from_si(float(each)) for each in bound.groups()[1:])
            return InputError(key, f"{bound[1]}{least:.6g}, got {got:.12g}")
        if own and isinstance(own.value, list) and key == own.section + own.name:
            reason = re.sub(r"got \[.*", lambda _: f"got {own.value!r:.60}", reason)
        reason = re.sub(
            rf"{_NUMBER}(?! ?(m|K|°|k?W|%))", lambda match: numbers.get(match[0], match[0]), reason
        )
        if own and _is_number(own.value) and re.search(r"\d (m|K|°C|W|kWh?)\b", reason):
            symbol = UNITS.get(unit_ending(own.si_name), "")
            reason += f" ({own.name} = {own.value:g} is {own.unit.to_si(own.value):.4g} {symbol})"
        return InputError(key, reason)


def _spellings(key: str) -> dict[str, Unit]:
    return {f"{key}_ft": Unit(FOOT_M)} if key in _POINTS else us_keys(key)


@cache
def _schema() -> dict[str, Any]:
    from boreplan.readers.cases.schema import case_schema

    return case_schema()


def _forms(schemas: list[Any]) -> Iterator[dict[str, Any]]:
    """All that a value, or an item of it, may be."""
    for schema in schemas:
        yield schema
        inner = [*schema.get("anyOf", ()), *filter(None, [schema.get("items")])]
        if reference := schema.get("$ref"):
            inner.append(_schema()["$defs"][reference.rpartition("/")[2]])
        yield from _forms(inner)


def _tables_in(value: Any) -> list[tuple[str, dict[str, Any]]]:
    if isinstance(value, list) and dict in set(map(type, value)):
        return [(f"[{index}]", item) for index, item in enumerate(value) if isinstance(item, dict)]
    return [("", value)] if isinstance(value, dict) else []


def _has_us_keys(values: dict[str, Any], levels: int = _MOST_LEVELS) -> bool:
    return levels > 0 and any(
        f"_{name}".endswith(_ENDINGS) or any(_has_us_keys(part, levels - 1) for _, part in _tables_in(value))
        for name, value in values.items()
    )


def _is_number(value: Any) -> bool:
    return type(value) is float or (type(value) is int and abs(value) < 1e300)


def _has_coordinates(key: str, value: Any) -> bool:
    return isinstance(value, list) and (key in ("origin", "position") or list in map(type, value))


def _only_numbers(value: Any) -> bool:
    return isinstance(value, list) and not any(isinstance(item, str | dict) for item in value)


def _converted(value: Any, unit: Unit, levels: int = 4) -> Any:
    """Rounded, so that 41 °F is 5 °C and no bound is missed by the last bit. The case refuses the rest."""
    if isinstance(value, list) and levels:
        return [_converted(item, unit, levels - 1) for item in value]
    return float(f"{unit.to_si(value):.14g}") if _is_number(value) else value
