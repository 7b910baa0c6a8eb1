"""Units of time, temperature, power and flow, as the headers of logs spell them."""

import re
import unicodedata
from dataclasses import dataclass, replace

from boreplan.readers.tables.units import parse_unit

_FOOT_M, _GALLON_M3, _POUND_KG = 0.3048, 3.785411784e-3, 0.45359237
_TIMES = {
    "ms": (1e-3, "ms|msec|milliseconds?"),
    "s": (1, "s|se[ck]s?|seconde?s?|sekunden?"),
    "min": (60, "mins?|mn|minute[sn]?"),
    "h": (3600, "h|hrs?|hours?|std|stunden?|heures?"),
    "d": (86_400, "d|days?|tage?|jours?"),
}
_DEGREE = "(?:°|º|o|\ufffd|deg(?:ree)?s?|grad|degres?)?"
_SCALES = {
    "°C": (1, 0, f"{_DEGREE}(?:c|celsius)"),
    "°F": (1 / 1.8, -32 / 1.8, f"{_DEGREE}(?:f|fahrenheit)"),
    "K": (1, -273.15, f"{_DEGREE}(?:k|kelvin)"),
}
_VOLUMES = {"l": 1e-3, "ltr": 1e-3, "dm3": 1e-3, "m3": 1, "cbm": 1, "usgal": _GALLON_M3, "ukgal": 4.54609e-3}
_MASSES = {"kg": 1, "lb": _POUND_KG, "lbm": _POUND_KG}
_FLOWS = {"gpm": "usgal/min", "usgpm": "usgal/min", "gal/min": "usgal/min"}
_FLOWS |= dict.fromkeys(("ukgpm", "igpm", "impgpm", "imperialgpm", "impgal/min"), "ukgal/min")
_FLOWS |= {"lpm": "l/min", "lps": "l/s", "lph": "l/h", "m3h": "m3/h"}
EXAMPLES = {
    "time": "s, min, h or d",
    "temperature": "C, F or K",
    "power": "W, kW, Btu/h or W/m",
    "flow": "l/s, l/min, m3/h, gpm or kg/s",
}


@dataclass(frozen=True)
class Measure:
    quantity: str  # a key of EXAMPLES
    name: str
    size: float  # in s, K, W, W/m, m³/s or kg/s
    zero: float = 0  # in °C
    is_per_metre: bool = False
    is_volume: bool = False


def measure(text: str) -> Measure | None:
    """The unit that the whole text names."""
    plain = re.sub(r"[\s.^\u0300-\u036f]|â", "", unicodedata.normalize("NFKD", text.replace("Â", ""))).lower()
    if seconds := _seconds(plain):
        return Measure("time", *seconds)
    for name, (size, zero, spelling) in _SCALES.items():
        if re.fullmatch(spelling, plain):
            return Measure("temperature", name, size, zero)
    amount, _, per = _FLOWS.get(plain, plain).replace("_", "/").partition("/")
    if (size := (_VOLUMES | _MASSES).get(amount, 0)) and (seconds := _seconds(per)):
        return Measure("flow", f"{amount}/{seconds[0]}", size / seconds[1], is_volume=amount in _VOLUMES)
    return _power(text.strip())


def _seconds(text: str) -> tuple[str, float] | None:
    return next(((name, size) for name, (size, words) in _TIMES.items() if re.fullmatch(words, text)), None)


def _power(text: str) -> Measure | None:
    if per := re.fullmatch(r"(.+?) ?(?:/|_per_|_| per |[-·*]) ?(m|ft)", text):
        if "/" in text or "_" in text or "per" in text:
            whole, metres = _power(per[1].replace("(", "")), _FOOT_M if per[2] == "ft" else 1
            return whole and replace(
                whole, name=f"{whole.name}/{per[2]}", size=whole.size / metres, is_per_metre=True
            )
        return None
    unit = parse_unit(re.sub(r"(?i)(?<=w)_?el$", "", re.sub(r"(?i)(?<=btu)_(?=hr?$)", "/", text)))
    return Measure("power", unit.name, unit.size) if unit and not unit.is_energy else None


def given_measure(text: str) -> Measure | None:
    """As `measure`, and also "1056 W" for a power that was logged as a share of that."""
    if (scaled := re.fullmatch(r"(\d+\.?\d*) *(\D+)", text.strip())) and (unit := _power(scaled[2])):
        return replace(unit, name=f"units of {text.strip()}", size=float(scaled[1]) * unit.size)
    return measure(text)
