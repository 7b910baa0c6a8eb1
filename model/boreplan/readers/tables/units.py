"""Units of power and energy, and the unit that a column's name states."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

_BTU_J = 1055.05585262
_JOULES = {"J": 1.0, "kJ": 1e3, "MJ": 1e6, "GJ": 1e9, "Wh": 3.6e3, "kWh": 3.6e6, "MWh": 3.6e9}
_JOULES |= {"Btu": _BTU_J, "kBtu": 1e3 * _BTU_J, "MMBtu": 1e6 * _BTU_J}
_JOULES |= {"GWh": 3.6e12, "kcal": 4186.8, "Mcal": 4186.8e3, "Gcal": 4186.8e6}
_WATTS = {"W": 1.0, "kW": 1e3, "MW": 1e6, "ton": 12_000 * _BTU_J / 3600}
_WATTS |= {f"{name}/h": _JOULES[name] / 3600 for name in ("kJ", "MJ", "GJ", "Btu", "kBtu", "MMBtu")}
_WATTS |= {f"{name}/h": _JOULES[name] / 3600 for name in ("kcal", "Mcal", "Gcal")}
UNIT_NAMES = (*_WATTS, *_JOULES)

_SPELLINGS = {name.lower(): name for name in UNIT_NAMES}
_SPELLINGS |= {"watt": "W", "watts": "W", "kilowatt": "kW", "kilowatts": "kW", "megawatt": "MW", "j/s": "W"}
_SPELLINGS |= {"joule": "J", "joules": "J", "wh/h": "W", "kwh/h": "kW", "mwh/h": "MW", "kj/s": "kW"}
_SPELLINGS |= {"btuh": "Btu/h", "kbtuh": "kBtu/h", "mbh": "kBtu/h", "kjh": "kJ/h", "tons": "ton"}

# Units that show a column to hold something other than a load.
_OTHER = re.compile(
    r"(°|deg|grad)?[cfk]|°|deg|%.*|[hkm]?pa|m?bar|psi[ag]?|gpm|cfm|mph|ppm|rpm|lux|lx|db|hz|eur|usd|chf|€|\$"
    r"|([ck]?m|ft)\^?[23](/.+)?|kg|l|(kg|g|lbs?|l|gal|km|1|eur|ct|€|\$)/.+|m/s"
    r"|[km]?wh?el?|([km]?(wh?|j)|k?btu(/h)?)/\(?(m\^?[23]|m$|mk|ft|kg|k$).*|w/w"
)
# Also units, but only where nothing else could be meant: A may be a building, and h a heating load.
_SYMBOLS = re.compile(
    r"-+|[01]|0-1|[kmµμ]?[avgmsn]|h|d|hrs?|min|cm|km|ft|in|ha|t|lbs?|gal|kva|kvar|rad|pers(ons?|onen)?|people"
)
# What may be a power or an energy, although it is not one of ours.
_ENERGY_LIKE = re.compile(
    r"[kmgt]?(w|j)h?\b|watt|btu|cal|therm|ton|\b(hp|ps|rt|tr|toe|mbh)\b|вт", re.IGNORECASE
)
_PLAIN = re.compile(r"-*|s|sec|min|h|hrs?|hours?|d|m|cm|mm|ft|[dmyhjts]{2,4}([-./: ][dmyhjts]{2,4})+")
_BRACKETS = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")


@dataclass(frozen=True)
class Unit:
    name: str
    size: float  # in W, or in J
    is_energy: bool = False

    def watts(self, step_s: float) -> float:
        """The mean power of one unit in a row of this duration."""
        return self.size / step_s if self.is_energy else self.size


def _compact(text: str) -> str:
    text = re.sub(r"[\s_.·]", "", unicodedata.normalize("NFKC", text)).lower()
    return re.sub(r"(/|per)(hr?|hour)$", "/h", text)


def parse_unit(text: str) -> Unit | None:
    if text.strip() in ("mW", "mWh", "mJ"):  # a slip for mega, or really milli
        return None
    name = _SPELLINGS.get(re.sub(r"(?<=[wh])(th|therm|t)$", "", _compact(text)))
    return Unit(name, _WATTS.get(name) or _JOULES[name], name in _JOULES) if name else None


def is_unit(cell: str) -> bool:
    """Whether a cell belongs in a row of units."""
    if _BRACKETS.fullmatch(cell):
        return True
    return bool(
        cell and (parse_unit(cell) or _OTHER.fullmatch(_compact(cell)) or _PLAIN.fullmatch(cell.lower()))
    )


def bare_name(name: str) -> str:
    return _BRACKETS.sub(" ", name).strip()


def bracketed(name: str) -> list[str]:
    return [text.strip() for text in _BRACKETS.findall(name)]


def foreign_unit(name: str) -> str | None:
    """The unit in a column's name, if it is neither a power nor an energy."""
    texts = bracketed(name) + re.findall(r"°\s?[CF]$|[kK]?[wW]h?/m[2²]$", name)
    if any(map(parse_unit, texts)):  # "Heating (C) [kW]" is that of building C
        texts = [text for text in texts if not may_be_label(name, text)]
    return next((text for text in texts if _OTHER.fullmatch(_compact(text))), None)


def may_be_label(name: str, unit: str) -> bool:
    """Whether the unit could as well be a name, as in "Heating (C)" and "Heating (Bar)"."""
    return f"({unit})" in name and bool(re.fullmatch(r"[A-Z][a-z]*\d?|[A-Z]{2}", unit))


def rules_out_load(name: str) -> str | None:
    """The foreign unit in a name, if it can be nothing but a unit."""
    unit = foreign_unit(name)
    return None if unit and may_be_label(name, unit) else unit


def apparent_unit(name: str) -> str | None:
    """What stands in a unit's place, and does not look like any power or energy."""
    texts = re.findall(r"\[([^\[\]]+)\]$", name) + [
        t for t in bracketed(name) if is_symbol(t) and t.islower()
    ]
    texts += [end for end in re.findall(r"[\s_]([^\s_]{2,}|%)$", name) if _OTHER.fullmatch(_compact(end))]
    return next((text for text in texts if not _ENERGY_LIKE.search(text)), None)


def is_symbol(text: str) -> bool:
    """Whether the text is known as a unit of something other than power or energy."""
    return bool(_SYMBOLS.fullmatch(_compact(text)) or _OTHER.fullmatch(_compact(text)))


def without_units(name: str) -> str:
    """The name without its units of power and energy."""
    name = _BRACKETS.sub(lambda found: " " if parse_unit(found[1].removeprefix("in ")) else found[0], name)
    return name[: _trailing_unit(name)[0]]


def title_unit(titles: Iterable[str]) -> Unit | None:
    """The one unit in rows such as "Unit: kW" or "Hourly loads in kW"."""
    pattern = (
        r"(?i)(?:^\W*(?:units?|einheit|eenheid|unité)\W+"
        r"|\b(?:loads|values|werte|waarden|valeurs) [ie]n )([\w/]+)"
    )
    units = {parse_unit(text) for title in titles for text in re.findall(pattern, title)} - {None}
    return units.pop() if len(units) == 1 else None


def stated_unit(name: str) -> Unit | None:
    """The unit in "Heating [kW]", "Heating in kJ/h", "heating_kw" or "QHeatkW"."""
    for text in bracketed(name):
        if unit := parse_unit(text.removeprefix("in ")):
            return unit
    return _trailing_unit(bare_name(name))[1]


def _trailing_unit(name: str) -> tuple[int, Unit | None]:
    """Where the unit at the name's end begins, and that unit."""
    if re.search(
        r"(zone|wing|block|building|haus|bau)[ _]?[WJ]$|(\b10+|m[2²]) ?k?[WJ]h?$", name, re.IGNORECASE
    ):
        return len(name), None
    starts = [0, *(gap.end() for gap in re.finditer(r"[\s_/,:-]+|(?<=[a-z])(?=k[WJ]|M[WJ])", name))]
    for start in starts[-3:]:
        # In "kJ_h" and "Btu h" the slash was lost.
        if unit := parse_unit(re.sub(r"(?i)(?<=[ju])[ _](hr?)$", "/h", name[start:])):
            return start, unit
    return len(name), None
