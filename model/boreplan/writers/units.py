"""What people read, in US units on request. Sentences are worded in SI, also by a server, and turned here."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import ROUND_CEILING, Decimal
from math import floor, log10
from typing import Literal

from boreplan.case import Case
from boreplan.case.frozen import Point
from boreplan.case.us_units import BTU_H_W, FOOT_M, GPM_AT_C, US_ENDINGS, Unit
from boreplan.errors import InputError

Units = Literal["si", "us"]

_US = {
    "m": ("ft", Unit(FOOT_M)),
    "mm": ("in", Unit(25.4)),
    "m²": ("ft²", Unit(FOOT_M**2)),
    "°C": ("°F", US_ENDINGS["c"]["f"]),
    "K": ("°F", US_ENDINGS["k"]["f"]),
    "K/m": ("°F/100 ft", US_ENDINGS["k_m"]["f_100ft"]),
    "W/(m·K)": ("Btu/(h·ft·°F)", US_ENDINGS["w_mk"]["btu_hftf"]),
    "m·K/W": ("h·ft·°F/Btu", US_ENDINGS["mk_w"]["hftf_btu"]),
    "W/m²": ("Btu/(h·ft²)", US_ENDINGS["w_m2"]["btu_hft2"]),
    "J/(m³·K)": ("Btu/(ft³·°F)", US_ENDINGS["j_m3k"]["btu_ft3f"]),
    "MJ/(m³·K)": ("Btu/(ft³·°F)", Unit(US_ENDINGS["j_m3k"]["btu_ft3f"].size / 1e6)),
    "J/(kg·K)": ("Btu/(lb·°F)", US_ENDINGS["j_kgk"]["btu_lbf"]),
    "kg/m³": ("lb/ft³", US_ENDINGS["kg_m3"]["lb_ft3"]),
    "kg/s": ("lb/h", US_ENDINGS["kg_s"]["lb_h"]),
    "Pa·s": ("cP", US_ENDINGS["pa_s"]["cp"]),
    "Pa": ("psi", US_ENDINGS["pa"]["psi"]),
    "kPa": ("psi", Unit(US_ENDINGS["pa"]["psi"].size / 1e3)),
    "bar": ("psi", Unit(US_ENDINGS["pa"]["psi"].size / 1e5)),
    "W/m": ("Btu/(h·ft)", Unit(BTU_H_W / FOOT_M)),
    "kWh/m": ("kBtu/ft", Unit(BTU_H_W / FOOT_M)),
    "kW": ("kBtu/h", Unit(BTU_H_W)),
    "kWh": ("kBtu", Unit(BTU_H_W)),
}
_NUMBER = r"[-+−]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?"
_SYMBOLS = "|".join(re.escape(each).replace("·", "[· ]") for each in sorted(_US, key=len, reverse=True))
_FIGURES = rf"(?<![\w.,/])((?:{_NUMBER}(?: to | and |; ))*{_NUMBER})( |&nbsp;)({_SYMBOLS})(?![\w/·])"
_ELECTRIC = r"(?i)electric|^(<[^>]*>)*pump\b"
_INCHES_BELOW_M = 0.5

_case: ContextVar[Case | None] = ContextVar("the case that is being shown in US units", default=None)


@contextmanager
def shown_in(units: str, case: Case) -> Iterator[None]:
    if units not in ("si", "us"):
        raise InputError("units", f"should be 'si' or 'us', got {units!r:.40}")
    token = _case.set(case if units == "us" else None)
    try:
        yield
    finally:
        _case.reset(token)


def in_us() -> bool:
    return _case.get() is not None


def shown(symbol: str) -> tuple[str, Unit]:
    """The unit that stands for an SI one, after its symbol."""
    if (case := _case.get()) is None or symbol not in _US:
        return symbol, Unit(1)
    if symbol == "kg/s" and (case.fluid.name or case.fluid.density_kg_m3):
        from boreplan.thermal.coolant import coolant

        return "gpm", Unit(US_ENDINGS["kg_s"]["gpm"].size * coolant(case.fluid, GPM_AT_C).density_kg_m3)
    return _US[symbol]


def feet_up(length_m: float | Decimal, decimals: int = 1) -> Decimal:
    return Decimal(f"{float(length_m) / FOOT_M:.7f}").quantize(Decimal(10) ** -decimals, ROUND_CEILING)


def in_feet(case: Case) -> bool:
    """Whether coordinates are shown in feet. Those of a crs or of another unit stay the site's."""
    return in_us() and not (case.site and (case.site.crs or case.site.unit != "m"))


def place(case: Case, point: Point) -> Point:
    return (point[0] / FOOT_M, point[1] / FOOT_M) if in_feet(case) else point


def own_place(point: Point) -> Point:
    """`place`, for the case that is being shown."""
    return place(case, point) if (case := _case.get()) else point


def system(case: Case) -> str:
    """The EPSG code or the unit of the coordinates as they are shown."""
    return "ft" if in_feet(case) else (case.site.crs or case.site.unit) if case.site else "m"


def worded(text: str, label: str = "", *, beside: bool = False) -> str:
    """Each figure in the units asked for. `beside` keeps the SI one, for texts that cite keys or files."""
    if not in_us():
        return text
    is_electric = re.search(_ELECTRIC, f"{label} {text}".lstrip())

    def turned(match: re.Match[str]) -> str:
        figures, space, symbol = match[1], match[2], match[3].replace(" ", "·")
        if is_electric and symbol in ("kW", "kWh"):
            return match[0]
        name, unit = shown(symbol)
        if (
            symbol == "m"
            and 0 < max(abs(_value(each)) for each in re.findall(_NUMBER, figures)) < _INCHES_BELOW_M
        ):
            name, unit = "in", US_ENDINGS["m"]["in"]
        figures = re.sub(_NUMBER, lambda each: _figure(each[0], name, unit), figures)
        return f"{match[0]} [{figures} {name}]" if beside else f"{figures}{space}{name}"

    return re.sub(_FIGURES, turned, text)


def _value(text: str) -> float:
    return float(text.replace(",", "").replace("−", "-"))


def _figure(text: str, name: str, unit: Unit) -> str:
    value, decimals = unit.from_si(_value(text)), len(text.partition(".")[2])
    if not abs(value) < 1e15:
        return f"{value:g}"
    if name == "ft" and value > 0:  # it may be one to drill
        return f"{feet_up(_value(text)):,}"
    if name == "°F":
        figure = f"{value:z,.{min(max(decimals, 1), 2)}f}"
    else:
        figure = f"{value:z,.{max(3 - floor(log10(abs(value))), 0) if value else 0}f}"
    figure = figure.rstrip("0").rstrip(".") if "." in figure and (name != "°F" or not decimals) else figure
    return "+" * text.startswith("+") + (figure.replace("-", "−") if "−" in text else figure)
