"""What a header says of each borehole, and in which unit. One that is not known here leads to a warning."""

import re
from dataclasses import dataclass
from math import pi

from boreplan.case.site import METRES_PER_UNIT
from boreplan.readers.sites.points import UNIT_SPELLINGS
from boreplan.readers.text import fold

DEGREES_PER_UNIT = {"deg": 1.0, "rad": 180 / pi, "gon": 0.9}
ANGLES = ("tilt", "dip", "azimuth", "orientation")
SIZES = ("length", "drilled_length", "toe_depth", "buried_depth", "diameter", "radius")
# What the `columns` key may say of a column.
MEANINGS = (
    *(f"{kind}_{unit}" for kind in ANGLES for unit in DEGREES_PER_UNIT),
    *(f"{kind}_{unit}" for kind in SIZES for unit in METRES_PER_UNIT),
    *("toe_x", "toe_y", "existing", "unused"),
)

_SLANT = (
    r"incl?|inclination|inclinaison|inclinazione|inclinacion|inclinacao|(bohr)?neigung(swinkel)?"
    r"|helling(shoek)?|lutning"
)
_ANY_ANGLE = rf"({_SLANT}|tilt|angle|(bohr)?winkel)( angle)?"
_FROM = r"( (from|to|off|zur|gegen|aus|a|par rapport a))?( (the|die|der|la|l))?"
_TOE = r"(toe|end|bottom|fuss(punkt)?|endpunkt)"
# Folded. The first that fits holds.
_WORDS = {
    "tilt": rf"tilt( angle)?|zenith?( angle|winkel)?|{_ANY_ANGLE}{_FROM} (verti[ck]al(en?)?|lot(rechten?)?)",
    "dip": rf"dip( angle)?|plunge|pendage|einfallen|fallwinkel|{_ANY_ANGLE}{_FROM} horizontal(en?)?",
    "inclination": rf"({_SLANT})( angle)?",
    "azimuth": r"(azimuth?|azi?|acimut|azimute|bearing|heading)( angle|winkel)?(( from)? grid( north)?)?"
    r"|((tilt|dip) )?direction"
    r"|(bohr|neigungs)?richtung|richting|riktning|direzione|direccion",
    "length": r"((active|effective) )?length|l|(aktive |sonden)?la?e?nge|longueur( active)?|lengte|lunghezza"
    r"|longitud|comprimento|langd",
    "drilled_length": r"drill(ed|ing) length|measured depth|md|bohrla?e?nge|longueur foree|boorlengte",
    "toe_depth": r"(toe|drilled|(true )?vertical) depth|tvd",
    "buried_depth": r"(buried|burial|header|top|cover) depth|(depth of )?cover|ue?berdeckung|gronddekking"
    r"|recouvrement|profondeur d enfouissement",
    "diameter": r"diam(eter|etre|etro)?|dia|ø|(bohr(loch)?)?durchmesser|boordiameter",
    "radius": r"(bohr(loch)?)?radius|r ?b|rbor|rayon|raggio|straal",
    "toe_x": rf"{_TOE} (x|east(ing)?|lon(gitude)?)|(x|east(ing)?|lon(gitude)?) {_TOE}",
    "toe_y": rf"{_TOE} (y|north(ing)?|lat(itude)?)|(y|north(ing)?|lat(itude)?) {_TOE}",
    "existing": r"(is )?existing|exists|bestand|vorhanden|bestaand|existante?|esistente|existente|befintlig",
    # These mean different things to different people.
    "depth": r"((total|final|drilling) )?depth|(bohr|end|sonden)?(tiefe|teufe)|(boor)?diepte|profondeur"
    r"|profondita|profundidade?|djup",
    "angle": r"angle|(bohr)?winkel|hoek|angolo|angulo",
    "side": r"orientation|orientierung|ausrichtung|orientatie|orientamento|orientacion",
}
_UNITS = UNIT_SPELLINGS | {
    "in": f"{UNIT_SPELLINGS['in']}|zoll",
    "deg": "deg(rees?|res?)?|grad(en|i|os|er)|altgrad",
    "rad": "rad(ians?|iant)?",
    "gon": "gons?|neugrad|grades?|gradians?",
    "grad": "grad",
    "%": "percent|prozent",
}
_SIGNS = {
    "[°º˚]": " deg ",
    "%": " percent ",
    "[⌀∅]": " ø ",
    "(\"|″|'')(?=\\W*$)": " in",
    "['′](?=\\W*$)": " ft",
}
_FILLERS = (
    r"\b((of )?(the )?(bore ?hole|bore|hole|bh|well)|(de |du )?(forage|sonde)|(der )?bohrung|in(?= ))\b"
)
_GERMAN = r"neigung|richtung|winkel|fallen|azimut\b"


@dataclass(frozen=True)
class Header:
    kind: str
    unit: str | None = None


def header(name: str) -> Header | None:
    words, unit = words_and_unit(name)
    return next((Header(kind, unit) for kind, known in _WORDS.items() if re.fullmatch(known, words)), None)


def words_and_unit(name: str) -> tuple[str, str | None]:
    words = " ".join(re.sub(_FILLERS, " ", _spelt(name)).split())
    for unit, pattern in _UNITS.items():
        if found := re.fullmatch(rf"(.+?)( (?:{pattern})){{1,2}}", words):  # a row of units may repeat it
            # Outside German, a grad may be the gon.
            return found[1], "deg" if unit == "grad" and re.search(_GERMAN, words) else unit
    return words, None


def stated(meaning: str) -> Header:
    """One of `MEANINGS`."""
    kind = next((kind for kind in (*ANGLES, *SIZES) if meaning.startswith(f"{kind}_")), meaning)
    return Header(kind, meaning[len(kind) + 1 :] or None)


def unit_of(text: str) -> str | None:
    """Of what follows a number in its cell."""
    return next((unit for unit, pattern in _UNITS.items() if re.fullmatch(pattern, _spelt(text))), None)


def _spelt(name: str) -> str:
    for sign, word in _SIGNS.items():
        name = re.sub(sign, word, name)
    return fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name))
