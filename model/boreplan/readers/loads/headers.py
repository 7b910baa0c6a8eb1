"""What a column's name suggests that it holds.

Keywords suggest a role, wherever they stand in the name. Whether the other words bear it out is for
`wording` to say.
"""

import re
import unicodedata
from dataclasses import dataclass, replace

from boreplan.case.load import USES
from boreplan.readers.loads.words import Word, read_words, spaced
from boreplan.readers.tables.units import Unit, bare_name, foreign_unit, stated_unit
from boreplan.readers.text import fold

# Patterns are matched against folded words: lower case, and without accents.
_HOT_WATER = (
    r"hot ?water|water ?(heat|systems)|warm ?wa[st]+er|trink(warm)?wasser|brauchwasser|tapwater|eau chaude"
    r"|sanitai?r|\bq?(dhw|shw|swh|sww|tww|bww|ww|ecs)\b"
)
_HEATING = r"heat|heiz|wa?e?rme|verwarm|warmte|chauff|chaud|chaleur|\bq ?h\b|\b(htg|hzg)\b"
_COOLING = (
    r"cool|chill|\bcold\b|kue?hl|kae?lte|koel|koude|froid|refroid|rafraich"
    r"|\b(clim(atisation)?|q ?c|clg)\b"
)
_SOIL = r"(the )?(ground|soil|earth|bore\w*)"
_EXTRACTION = (
    rf"extract|entzug|entnahme|onttrek|soutir|prelev|(from|out of) {_SOIL}|aus (dem )?erd|uit (de )?bodem"
)
_INJECTION = rf"inject|reject|eintrag|einspeis|injekt|\brejet|\b(in)?to {_SOIL}|ins erd|naar (de )?bodem"
# Where the word for heat does not mean heating.
_NOT_HEATING = (
    r"heat ?(pump|transfer|exchang|gain|loss|recover|flow|flux|rate|balance|source|sink|stor|input|dissip)"
    r"|(waste|ground|net|excess) heat\b|wa?e?rme(abgabe|abfuhr|quelle|senke)"
    r"|wa?e?rme(pumpe|strom|tauscher|verlust|ruck)|(ab|erd)wa?e?rme|warmte(pomp|wisselaar|stroom)|restwarmte"
    r"|pompe a chaleur"
)
_FUEL = r"ele[ck]tr|fuel|propane|\b(elec|el|(erd|aard)?gas|gaz|strom(verbrauch|bedarf)?|stroom(verbruik)?)\b"
_OTHER_QUANTITY = (
    r"temp(?!s\b)|^t |^t(in|out|amb|ext|air|a|e)\b|bulb|vorlauf|rue?cklauf"
    r"|setpoint(?! heat)|degree (hour|day)|run ?time"
    r"|(?<!heat )flow|(massen|volumen)strom|durchfluss|debie?t|\bm ?dot\b|humid|feuchte|vocht"
    r"|pressure|druck|pression|price|preis|prijs|prix|cost"
    r"|\b(s?cop|s?eer|ewt|lwt|eft|wind|mode|status|signal|fraction|ratio)\b"
)
_PEAK = r"peak|spitze|piek|pointe|\bmax(imum)?\b"
_NOT_PLAIN = r"\bmin(imum)?\b|[ck]umul|capacity|\bnet(to)?\b|positi|negati"
_GROUND = r"ground|source side|bore|erd(reich|sonde)|bodem|\bsol\b"
_BUILDING_VARIABLES = (
    r"\bzone\b|air system|ideal loads|\bcoil|district|energy transfer|water (heater|use)|load side"
)

TIME_WORDS = {
    "year": "year|jahr|jaar|annee",
    "month": "month|monat|maand|mois",
    "day": "day|tag|dag|jour",
    "hour": "hours?|hrs?|h|stunden?|std|uur|uren|heures?|hoy|(hour|hours) (of|ending|beginning|from).*",
    "minute": "minutes?|min|minuten?|minuut",
    "second": "seconds?( from start)?|sec|sekunden?|secondes?",
    "time": "t|temps|horodat.*|(sim(ulation)? |elapsed |local )?(date|time|zeit|uhrzeit|datum|tijd).*",
    "counter": "index|id|nr?|no|row|order|step|period|unnamed 0|(day of )?week(day)?|day of year|wochentag",
}

FUEL, QUANTITY, COARSE = "electricity or fuel", "not a load", "coarser than hourly"


@dataclass(frozen=True)
class Header:
    role: str  # heating, cooling, hot_water, unknown, other, or a key of TIME_WORDS
    why: str = ""  # it is "other"
    unit: Unit | None = None
    positive: str | None = None  # what the name says that a positive value is
    side: str | None = None
    variable: str | None = None  # of EnergyPlus, with its frequency
    uses: tuple[str, ...] = ()  # that its keywords name, whatever its role
    words: tuple[Word, ...] = ()
    is_peak: bool = False  # in a table of months

    def says(self, *senses: str) -> bool:
        """Whether any of its words has any of these senses."""
        return any(not word.senses.isdisjoint(senses) for word in self.words)


def read_header(name: str, monthly: bool = False) -> Header:
    name = unicodedata.normalize("NFKC", name[:500])
    if monthly:
        name = re.sub(r"(?i)(?<=[hju]) ?(/|per |pro |par ) ?(month|monat|maand|mois|mon?|mth)\b", "", name)
    variable, subject, frequency = None, name, None
    if energyplus := re.fullmatch(
        r"(.*?)\s*\[.*\]\s*\(((?i:each call|timestep|hourly|daily|monthly|runperiod|annual))\b.*", name
    ):
        subject, frequency = energyplus[1], energyplus[2].lower()
        # A variable is KEY:Words of its name, with a key that the user chose. A meter has no spaces.
        if " " in (last := subject.rpartition(":")[2]):
            subject = last
        variable = f"{fold(subject)} {frequency}"
    words = read_words(subject)
    header = Header("unknown", unit=stated_unit(name), variable=variable, words=words)
    header = replace(header, uses=tuple(_uses(spaced(subject), subject) or _translated_uses(header, subject)))
    if frequency in ("daily", "runperiod", "annual") or (frequency == "monthly" and not monthly):
        return replace(header, role="other", why=COARSE)
    return _with_role(header, name, spaced(subject), monthly)


def _with_role(header: Header, name: str, words: str, monthly: bool) -> Header:
    unit, uses, variable = header.unit, header.uses, header.variable

    def says(pattern: str) -> bool:
        return re.search(pattern, words) is not None

    if foreign := foreign_unit(name):
        return replace(header, role="other", why=f"in {foreign}", unit=None)
    if not uses and not unit:
        for role, pattern in TIME_WORDS.items():
            if re.fullmatch(pattern, spaced(bare_name(name))):
                return Header(role)
    if says(_FUEL):
        return replace(header, role="other", why=FUEL)
    if not unit and says(_OTHER_QUANTITY):
        return replace(header, role="other", why=QUANTITY)
    positive = {(True, False): "extraction", (False, True): "injection"}.get(
        (says(_EXTRACTION), says(_INJECTION))
    )
    if stated := re.search(r"(?:positi\w+|\+)\W+(?:is |for |means )?(\w+)", name, re.IGNORECASE):
        meaning = fold(stated[1])
        positive = "extraction" if re.search(_EXTRACTION, meaning) else None
        positive = "injection" if re.search(_INJECTION, meaning) else positive
    elif says(r"negati") or "-)" in name:
        positive = None
    if variable and says("ground heat exchanger heat transfer rate"):
        positive = "extraction"
    side = "ground" if positive or (says(_GROUND) and not says("floor")) else None
    if variable and not side and says(_BUILDING_VARIABLES):
        side = "building"
    is_plain = len(uses) == 1 and not says(_NOT_PLAIN) and (monthly or not says(_PEAK))
    is_peak = monthly and (
        not unit.is_energy if unit and not unit.is_daily else says(_PEAK) or header.says("peak")
    )
    return replace(
        header, role=uses[0] if is_plain else "unknown", positive=positive, side=side, is_peak=is_peak
    )


def _translated_uses(header: Header, name: str) -> list[str]:
    """In a language without keywords, a name counts only if all of it is understood."""
    if not all(word.senses for word in header.words) or header.says("ground", "heat_pump"):
        return []
    if re.search(_HEATING, spaced(name)):
        return []  # the keywords have found that this heat may flow either way
    return [use for use in USES if header.says(use)] or ["heating"] * header.says("heat")


def _uses(words: str, name: str) -> list[str]:
    if ground := [
        use for use, word in (("heating", _EXTRACTION), ("cooling", _INJECTION)) if re.search(word, words)
    ]:
        return ground
    words = re.sub(_NOT_HEATING, " ", re.sub(r"\b(excl\w*|without|ohne|exkl|zonder|sans|hors) .*", "", words))
    if re.search(_GROUND, words):  # heat may flow either way there
        words = re.sub(r"\b(heat|wa?e?rme|warmte|chaleur)\b", " ", words)
    words = words if re.search(r"[+&/,]", bare_name(name)) else words.replace("heating hot water", "heating")
    patterns = {"hot_water": _HOT_WATER, "heating": _HEATING, "cooling": _COOLING}
    uses = [use for use, pattern in patterns.items() if re.search(pattern, words)]
    is_sum = re.search(r"\b(and|und|en|et|plus|incl|inkl)\b|[+&]", name, re.IGNORECASE)
    return ["hot_water"] if uses == ["hot_water", "heating"] and not is_sum else uses
