"""What a column's name says about it, in English, German, Dutch and French."""

import re
import unicodedata
from dataclasses import dataclass

from boreplan.readers.tables.units import Unit, bare_name, foreign_unit, parse_unit, stated_unit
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
_NOT_HOURLY = r"peak|spitze|piek|pointe|\b(max|min)(imum)?\b|[ck]umul|capacity|\bnet(to)?\b"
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
    "counter": "index|id|nr?|no|row|step|period|unnamed 0|(day of )?week(day)?|day of year|wochentag",
}


@dataclass(frozen=True)
class Header:
    role: str  # heating, cooling, hot_water, unknown, other, or a key of TIME_WORDS
    why: str = ""  # it is "other"
    unit: Unit | None = None
    positive: str | None = None  # what the name says that a positive value is
    side: str | None = None
    variable: str | None = None  # of EnergyPlus, with its frequency


def read_header(name: str) -> Header:
    name = unicodedata.normalize("NFKC", name[:500])
    unit, variable, subject = stated_unit(name), None, name
    if energyplus := re.fullmatch(
        r"(.*?)\s*\[.*\]\s*\(((?i:each call|timestep|hourly|daily|monthly|runperiod|annual))\b.*", name
    ):
        subject, frequency = energyplus[1], energyplus[2].lower()
        if frequency in ("daily", "monthly", "runperiod", "annual"):
            return Header("other", "coarser than hourly")
        # A variable is KEY:Words of its name, with a key that the user chose. A meter has no spaces.
        if " " in (last := subject.rpartition(":")[2]):
            subject = last
        variable = f"{fold(subject)} {frequency}"
    words = _words(subject)

    def says(pattern: str) -> bool:
        return re.search(pattern, words) is not None

    if foreign := foreign_unit(name):
        return Header("other", f"in {foreign}")
    uses = _uses(words, subject)
    if not uses and not unit:
        for role, pattern in TIME_WORDS.items():
            if re.fullmatch(pattern, _words(bare_name(name))):
                return Header(role)
    if says(_FUEL):
        return Header("other", "electricity or fuel", unit, variable=variable)
    if not unit and says(_OTHER_QUANTITY):
        return Header("other", "not a load")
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
    is_plain = len(uses) == 1 and not says(_NOT_HOURLY) and not says("positi|negati")
    return Header(uses[0] if is_plain else "unknown", "", unit, positive, side, variable)


def _words(name: str) -> str:
    words = re.split(r"([^\w/]+|_)", name)
    return fold("".join(w if parse_unit(w) else re.sub(r"(?<=[a-z])(?=[A-Z])", " ", w) for w in words))


def _uses(words: str, name: str) -> list[str]:
    if ground := [
        use for use, word in (("heating", _EXTRACTION), ("cooling", _INJECTION)) if re.search(word, words)
    ]:
        return ground
    words = re.sub(_NOT_HEATING, " ", words)
    if re.search(_GROUND, words):  # heat may flow either way there
        words = re.sub(r"\b(heat|wa?e?rme|warmte|chaleur)\b", " ", words)
    words = words if re.search(r"[+&/,]", bare_name(name)) else words.replace("heating hot water", "heating")
    patterns = {"hot_water": _HOT_WATER, "heating": _HEATING, "cooling": _COOLING}
    uses = [use for use, pattern in patterns.items() if re.search(pattern, words)]
    is_sum = re.search(r"\b(and|und|en|et|plus|incl|inkl)\b|[+&]", name, re.IGNORECASE)
    return ["hot_water"] if uses == ["hot_water", "heating"] and not is_sum else uses
