"""What a column's name says, in English, German or French."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from boreplan.readers.tables.units import bare_name, bracketed, foreign_unit, stated_unit
from boreplan.readers.text import fold
from boreplan.readers.trt.units import Measure, measure

_WORDS = {
    "time": r"\w*time\w*|elapsed|duration|\w*zeit|\w*dauer|temps|duree|date\w*|datum|zeitstempel|horodatage",
    "temperature": r"\w*temp(?!s$)\w*|theta|tf|tm|[el]wt|t(in|out|vl|rl|mean|avg|fluid|amb|ext|air)",
    "power": r"power|heat\w*|\w*leistung|puissance|load|watts?|pel|pth",
    "flow": r"flow\w*|\w*flow|durchfluss\w*|(volumen|massen)strom|debit",
    "inlet": r"t?in|inlet|inflow|supply|entering|ewt|down|t?vl|vorlauf\w*|ein|eintritt\w*|einlass\w*"
    r"|zulauf\w*|entree|aller|depart",
    "outlet": r"t?out|outlet|outflow|return|leaving|lwt|up|t?rl|rue?cklauf\w*|aus|austritt\w*|auslass\w*"
    r"|ablauf\w*|sortie|retour",
    "mean": r"t?mean|t?avg|ave?|average|tf|tm|f|m|t?fluid\w*|water|loop|brine|mittel\w*|mittlere?"
    r"|sole\w*|wasser\w*|moy\w*|eau",
    "difference": r"d|dt|δt?|delta\w*|\w*diff\w*|\w*spreizung|spread|ecart",
    "elsewhere": r"t?amb\w*|t?air|outside|outdoors?|indoors?|inside|t?ext\w*|room|cabinet|box|trailer|logger"
    r"|weather|dew\w*|ground|soil|wall|undisturbed|initial|surface|aussen\w*|innen\w*|\w*luft\w*|umgebung\w*"
    r"|raum\w*|boden\w*|erd(reich)?(temp\w*)?|ungestoe?rte?|interieure?|sol|terrain",
    "unmeasured": r"set|setpoint|target|soll\w*|consigne|nominal|rated|model\w*|fit\w*|sim\w*|status|state|on"
    r"|factor|ln|log|std|min|max|interval\w*",
    "imperial": r"uk|imp|imperial|british",
    "reactive": r"reactive|blind\w*",
    "pump": r"pump\w*|\w*pumpe\w*|pompe|circulat\w*",
}
PUMP = "the pump's power; to add it, name both columns in power_column"
_PLAIN = re.compile(r"t|theta|temp|temperatur|temperature|of|the|de|du|der")


@dataclass(frozen=True)
class Header:
    role: str  # time, inlet, outlet, mean, difference, temperature, power, flow, or "" for none of ours
    unit: Measure | None = None
    other_unit: str | None = None  # stated, and none that we know for the role
    why: str = "not needed"  # if it has no role


def read_headers(names: Sequence[str]) -> list[Header]:
    # The "in" of "T in °C" is a preposition, unless there is a "T out °C" too.
    has_out = any(re.search(r"(?i) out ", name) for name in names)
    return [_header(name, has_out) for name in names]


def _header(name: str, has_out: bool) -> Header:
    rest, unit = _without_unit(name[:200], has_out)
    words = fold(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)", " ", rest.replace("∆", "Δ"))).split()
    kinds = {kind for kind, pattern in _WORDS.items() if any(re.fullmatch(pattern, word) for word in words)}
    if "heat pump" in " ".join(words) or any(word.startswith(("warmepump", "waermepump")) for word in words):
        kinds -= {"pump"}
    if "unmeasured" in kinds:
        return Header("", unit, why="not a measured value")
    if "reactive" in kinds:
        return Header("", unit, why="reactive power, which gives no heat")
    if "imperial" in kinds and unit == measure("gpm") and not re.search(r"(?i)\bus", name):
        unit = measure("UK gpm")
    if not unit and ((energy := stated_unit(name)) or foreign_unit(name)):
        other = energy.name if energy else foreign_unit(name)
        return Header("", other_unit=other, why=f"in {other}")
    other = None if unit else next(iter(re.findall(r"\[([^\[\]]+)\]", name) or bracketed(name)), None)
    quantity = unit.quantity if unit else _named_quantity(rest.strip(), words, kinds)
    if quantity == "temperature":
        if "elsewhere" in kinds:
            return Header("", unit, why="a temperature, but not the fluid's")
        return Header(_sensor(words, kinds), unit, other)
    if quantity == "power" and "pump" in kinds:
        return Header("", unit, why=PUMP)
    if quantity == "time" and "time" not in kinds and set(words) - {"t"}:
        return Header("", unit)
    return Header(quantity, unit, other)


def _named_quantity(name: str, words: list[str], kinds: set[str]) -> str:
    if name == "t":
        return "time"
    if name in ("P", "Q"):
        return "power"
    if named := [quantity for quantity in ("time", "temperature", "flow", "power") if quantity in kinds]:
        return named[0]
    return "temperature" if "t" in words or kinds & {"inlet", "outlet"} else ""


def _sensor(words: list[str], kinds: set[str]) -> str:
    sides = kinds & {"inlet", "outlet"}
    if "difference" in kinds:
        return "difference"
    if len(sides) == 1:
        return sides.pop()
    if "flow" in words and not sides:  # "Flow temperature", beside the return's
        return "inlet"
    return "mean" if "mean" in kinds or all(map(_PLAIN.fullmatch, words)) else "temperature"


def _without_unit(name: str, has_out: bool) -> tuple[str, Measure | None]:
    """The name's words, and the unit in "T [°C]", "Zeit in h", "t/s" or "flow_l_min"."""
    if found := [(text, unit) for text in bracketed(name) if (unit := measure(text.removeprefix("in ")))]:
        # Of "Power (h) [W]" the last counts.
        text, unit = found[-1]
        return re.sub(rf"[\[({{]\s*{re.escape(text)}\s*[\])}}]", " ", name), unit
    if "[" in name:
        return bare_name(name), None
    for start in (0, *(gap.end() for gap in re.finditer(r"[\s_/,:-]+|(?=°)", name))):
        rest, text = name[:start], name[start:]
        # T_f is the fluid's temperature, and T_h or T_s anything but a time.
        is_subscript = re.fullmatch(r"T[_ ]", rest) and re.fullmatch(r"[a-zF]", text)
        if not is_subscript and (unit := measure(text)):
            if unit.quantity == "time" and re.search(r"(?i:temp(?!s))|^T[_ ]$", rest):  # "T_min"
                continue
            return rest if has_out else rest.removesuffix(" in "), unit
    return name, None
