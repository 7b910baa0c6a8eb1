"""Units of power and energy, and the unit that a column's name states."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace

_BTU_J = 1055.05585262
_JOULES = {"J": 1.0, "kJ": 1e3, "MJ": 1e6, "GJ": 1e9, "Wh": 3.6e3, "kWh": 3.6e6, "MWh": 3.6e9}
_JOULES |= {"Btu": _BTU_J, "kBtu": 1e3 * _BTU_J, "MMBtu": 1e6 * _BTU_J}
_JOULES |= {"GWh": 3.6e12, "kcal": 4186.8, "Mcal": 4186.8e3, "Gcal": 4186.8e6}
_WATTS = {"W": 1.0, "kW": 1e3, "MW": 1e6, "ton": 12_000 * _BTU_J / 3600}
_WATTS |= {f"{name}/h": _JOULES[name] / 3600 for name in ("kJ", "MJ", "GJ", "Btu", "kBtu", "MMBtu")}
_WATTS |= {f"{name}/h": _JOULES[name] / 3600 for name in ("kcal", "Mcal", "Gcal")}
_JOULES |= {"therms": 1e5 * _BTU_J, "Dth": 1e6 * _BTU_J, "ton-h": 12_000 * _BTU_J}
UNIT_NAMES = (*_WATTS, *_JOULES)

_SPELLINGS = {name.lower(): name for name in UNIT_NAMES}
_SPELLINGS |= {"watt": "W", "watts": "W", "kilowatt": "kW", "kilowatts": "kW", "megawatt": "MW", "j/s": "W"}
_SPELLINGS |= {"joule": "J", "joules": "J", "wh/h": "W", "kwh/h": "kW", "mwh/h": "MW", "kj/s": "kW"}
_SPELLINGS |= {"btuh": "Btu/h", "kbtuh": "kBtu/h", "mbh": "kBtu/h", "kjh": "kJ/h", "tons": "ton"}
_SPELLINGS |= dict.fromkeys(("rt", "tr", "usrt", "tonr", "tonsofrefrigeration", "refrigerationtons"), "ton")
_SPELLINGS |= dict.fromkeys(("therm", "thm"), "therms") | dict.fromkeys(("dekatherm", "dekatherms"), "Dth")
_SPELLINGS |= {"btus": "Btu", "kbtus": "kBtu", "mmbtuh": "MMBtu/h", "kw-h": "kWh", "kw-hr": "kWh"}
_SPELLINGS |= {
    f"{ton}{dash}{hour}": "ton-h"
    for ton in ("ton", "tons", "rt", "tr")
    for dash in ("", "-", "*")
    for hour in ("h", "hr", "hrs", "hour", "hours")
}
# Also short for thermal, a rooftop or a room's temperature, so they yield to any other unit.
_SHORT = re.compile(r"(?i)\W*(therm|thm|rt|tr|rth|trh|dth)\W*")
_FACTORS = {"1000": 1e3, "1,000": 1e3, "10^3": 1e3, "10^6": 1e6, "million": 1e6}
_PER_AREA = (
    r"([km]?(?:wh?|j)|k?btu(?:/?hr?)?)(?:[-/_ (]|per)+(?:a/|yr?/)?"
    r"(?:m\^?[2²]|ft\^?[2²]|sf|sq[ _.]?(?:m|ft)|qm)"
)
_AMOUNT = r"(m\^?3|ft\^?3|kg|lbs?|l|ltr|lit(er|re)s?|gal(lons?)?)(/.+)?|[gl]p[mhd]|[cm]cf"

# Units that show a column to hold something other than a load.
_OTHER = re.compile(
    r"(°|deg|grad)?[cfk]|°|deg|%.*|[hkm]?pa|m?bar|psi[ag]?|gpm|cfm|mph|ppm|rpm|lux|lx|db|hz|eur|usd|chf|€|\$"
    r"|([ck]?m|ft)\^?[23](/.+)?|kg|l|(kg|g|lbs?|l|gal|km|1|eur|ct|€|\$)/.+|m/s"
    r"|[km]?wh?el?|([km]?(wh?|j)|k?btu(/h)?)/\(?(m\^?[23]|m$|mk|ft|kg|k$).*|w/w"
    rf"|{_PER_AREA}.*|{_AMOUNT}"
)
# Also units, but only where nothing else could be meant: A may be a building, and h a heating load.
_SYMBOLS = re.compile(
    r"-+|[01]|0-1|[kmµμ]?[avgmsn]|h|d|hrs?|min|cm|km|ft|in|ha|t|lbs?|gal|kva|kvar|rad|pers(ons?|onen)?|people"
)
# What may be a power or an energy, although it is not one of ours.
_ENERGY_LIKE = re.compile(
    r"[kmgt]?(w|j)h?\b|watt|btu|cal|therm|ton|\b(hp|ps|rt|tr|toe|mbh)\b|вт", re.IGNORECASE
)
_UNKNOWN = re.compile(
    r"(?i)(?<![^\W\d_])([kmgt](w|j)h?|wh|[wj](?=/)|m*k?btu\w*|[kmg]?cal|therms?(?!\.)|tons?|b?hp(?=\])|k?toe|[км]?вт)"
    r"(?![^\W\d_])"
)
_PLAIN = re.compile(r"-*|s|sec|min|h|hrs?|hours?|d|m|cm|mm|ft|[dmyhjts]{2,4}([-./: ][dmyhjts]{2,4})+")
_BRACKETS = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")


@dataclass(frozen=True)
class Unit:
    name: str
    size: float  # in W, or in J
    is_energy: bool = False
    is_daily: bool = False  # an energy per day, which is a mean power

    def watts(self, step_s: float) -> float:
        """The mean power of one unit in a row of this duration."""
        return self.size / step_s if self.is_energy else self.size


def _compact(text: str) -> str:
    text = re.sub(r"[\s_.·]", "", unicodedata.normalize("NFKC", text)).lower()
    text = re.sub(r"(/|per|pro|par)(d|day|tag|dag|jour)$", "/day", text)
    return re.sub(r"(/|per)(hr?|hour)$", "/h", text)


def parse_unit(text: str) -> Unit | None:
    if text.strip() in ("mW", "mWh", "mJ"):  # a slip for mega, or really milli
        return None
    text = _compact(text)
    if name := _SPELLINGS.get(re.sub(r"(?<=[wh])(th|therm|t)$", "", text)):
        return Unit(name, _WATTS.get(name) or _JOULES[name], name in _JOULES)
    rate = re.fullmatch(r"([^/]+)/(h|day)", text)
    if rate and (unit := parse_unit(rate[1])) and unit.is_energy:
        is_daily = rate[2] == "day"
        return Unit(f"{unit.name}/{rate[2]}", unit.size / (86400 if is_daily else 3600), is_daily=is_daily)
    scaled = re.fullmatch(r"[x×]?(1,?000|10\^[36]|million)[x×*]?([a-z][a-z/-]{0,12})", text)
    if scaled and (unit := parse_unit(scaled[2])) and not unit.name.endswith("W"):  # (1000 kW) is a rating
        return replace(
            unit, name=f"{_FACTORS[scaled[1]]:,.0f} {unit.name}", size=_FACTORS[scaled[1]] * unit.size
        )
    return None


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
    texts = bracketed(name) + re.findall(r"°\s?[CF]$", name)
    if any(map(parse_unit, texts)):  # "Heating (C) [kW]" is that of building C
        texts = [text for text in texts if not may_be_label(name, text)]
    elif per_area := re.search(rf"(?i)(?<![a-z])({_PER_AREA}[/_ ·*.]?(a|yr?)?\)?)\]?$", name):
        return per_area[1] if "(" in per_area[1] else per_area[1].rstrip(")")
    return next((text for text in texts if _OTHER.fullmatch(_compact(text))), None)


def may_be_label(name: str, unit: str) -> bool:
    """Whether the unit could as well be a name, as in "Heating (C)", "Heating (Bar)" and "DHW 60 °C"."""
    if unit.startswith("°") and re.search(rf"(\d\d|\d/\d+) ?{re.escape(unit)}$", name):
        return True
    return f"({unit})" in name and bool(re.fullmatch(r"[A-Z][a-z]*\d?|[A-Z]{2}", unit))


def is_per_area(unit: str) -> bool:
    return bool(re.match(_PER_AREA, unit, re.IGNORECASE) or re.match(_PER_AREA, _compact(unit)))


def is_amount(unit: str) -> bool:
    """Whether it measures water or fuel, from which a load could be worked out."""
    return bool(re.fullmatch(_AMOUNT, _compact(unit)))


def unknown_unit(name: str) -> str | None:
    """What the name states as a power or an energy, if that is none of ours."""
    if stated_unit(name):
        return None
    texts = [found[1] for found in _BRACKETS.finditer(name) if _UNKNOWN.search(found[0])]
    # Unbracketed, or with a full stop, "therm" says thermal.
    last = re.split(r"[\s_]", bare_name(name))[-1]
    is_unit_like = last.lower() != "therm" and (_UNKNOWN.search(last) or _SHORT.fullmatch(last))
    ends = [last] if is_unit_like and last != name else []
    return next(iter(texts + ends), None)


def meant_by(unit: str) -> tuple[str, ...]:
    """The M of MBtu is a thousand to some and a million to others."""
    return {"mbtu": ("kBtu", "MMBtu"), "mbtu/h": ("kBtu/h", "MMBtu/h")}.get(_compact(unit), ())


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

    def is_sure(found: re.Match[str]) -> bool:
        return bool(parse_unit(found[1].removeprefix("in "))) and not (
            found[0].startswith("(") and _SHORT.fullmatch(found[1])
        )

    name = _BRACKETS.sub(lambda found: " " if is_sure(found) else found[0], name)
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
    texts = [text.removeprefix("in ") for text in bracketed(name)]
    # In round brackets, "therm" is as likely to say thermal.
    short = [t for t in texts if _SHORT.fullmatch(t) and (f"[{t}]" in name or "therm" not in t.lower())]
    units = [parse_unit(text) for text in texts if not _SHORT.fullmatch(text)]
    return next(filter(None, [*units, _trailing_unit(bare_name(name))[1], *map(parse_unit, short)]), None)


def _trailing_unit(name: str) -> tuple[int, Unit | None]:
    """Where the unit at the name's end begins, and that unit."""
    if re.search(
        r"(zone|wing|block|building|haus|bau)[ _]?[WJ]$|(\b10+|m[2²]) ?k?[WJ]h?$", name, re.IGNORECASE
    ):
        return len(name), None
    starts = [0, *(gap.end() for gap in re.finditer(r"[\s_/,:-]+|(?<=[a-z])(?=k[WJ]|M[WJ])", name))]
    for start in starts[-3:]:
        if _SHORT.fullmatch(name[start:]) or name[start : start + 1].isdigit():  # "Heating room 1000 Wh"
            continue
        # In "kJ_h" and "Btu h" the slash was lost.
        if unit := parse_unit(re.sub(r"(?i)(?<=[ju])[ _](hr?)$", "/h", name[start:])):
            return start, unit
    return len(name), None
