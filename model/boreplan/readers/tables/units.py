"""Units of power and energy, and the unit that a column's name states."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

_BTU_J = 1055.05585262
_JOULES = {"J": 1.0, "kJ": 1e3, "MJ": 1e6, "GJ": 1e9, "Wh": 3.6e3, "kWh": 3.6e6, "MWh": 3.6e9}
_JOULES |= {"Btu": _BTU_J, "kBtu": 1e3 * _BTU_J, "MMBtu": 1e6 * _BTU_J}
_WATTS = {"W": 1.0, "kW": 1e3, "MW": 1e6, "ton": 12_000 * _BTU_J / 3600}
_WATTS |= {f"{name}/h": _JOULES[name] / 3600 for name in ("kJ", "MJ", "GJ", "Btu", "kBtu", "MMBtu")}
UNIT_NAMES = (*_WATTS, *_JOULES)

_SPELLINGS = {name.lower(): name for name in UNIT_NAMES}
_SPELLINGS |= {"watt": "W", "watts": "W", "kilowatt": "kW", "kilowatts": "kW", "megawatt": "MW", "j/s": "W"}
_SPELLINGS |= {"joule": "J", "joules": "J", "wh/h": "W", "kwh/h": "kW", "mwh/h": "MW", "kj/s": "kW"}
_SPELLINGS |= {"btuh": "Btu/h", "kbtuh": "kBtu/h", "mbh": "kBtu/h", "kjh": "kJ/h", "tons": "ton"}

# Units that show a column to hold something other than a load.
_OTHER = re.compile(
    r"(°|deg|grad)?[cfk]|%|k?pa|m?bar|(kg|l|m3)(/(s|min|h))?|gpm|cfm|m/s"
    r"|k?wh?(el?|/m2?.*|/k)|w/w|eur|€|\$"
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
    ending = re.findall(r"°\s?[CF]$|[kK]?[wW]h?/m[2²]$", name)
    return next((text for text in bracketed(name) + ending if _OTHER.fullmatch(_compact(text))), None)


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
    name = bare_name(name)
    if re.search(
        r"(zone|wing|block|building|haus|bau)[ _]?[WJ]$|(\b10+|m[2²]) ?k?[WJ]h?$", name, re.IGNORECASE
    ):
        return None
    starts = [0, *(gap.end() for gap in re.finditer(r"[\s_/,:-]+|(?<=[a-z])(?=k[WJ]|M[WJ])", name))]
    for start in starts[-3:]:
        # In "kJ_h" and "Btu h" the slash was lost.
        if unit := parse_unit(re.sub(r"(?i)(?<=[ju])[ _](hr?)$", "/h", name[start:])):
            return unit
    return None
