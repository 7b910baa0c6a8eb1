"""The words by which files call something a building."""

import re
from collections.abc import Iterable

from boreplan.readers.text import fold

# Folded. A word that is missing here costs no more than a warning: the feature is still named in a note.
_BUILDING = re.compile(
    r"buildings?|gebaude|gebaeude|bauwerke?|gebouw(en)?|pand(en)?|batiments?|edifici[oi]?s?|edificac(ao|oes)"
    r"|fabbricat[oi]|budyn(ek|ki)|budov[ay]|byggnad(er)?|bygning(er)?|rakennu(s|kset)|epulet(ek)?"
    r"|cladir[ei]|bina(lar)?|здани[ея]|будівл[яі]|κτιρι[οα]|建物|建筑物?|建築物?"
)
_AKIN = re.compile(
    rf"gebaude|gebaeude|gebouw|bebouwing|bygg|\b(?:{_BUILDING.pattern}|bldgs?|footprints?|houses?|dwellings?"
    r"|garages?|sheds?|walls?|roofs?|basements?|\w*haus(er)?|neubau|altbau|wande?|dach|keller|huis"
    r"|woning(en)?|bati|maisons?|murs?|casas?|viviendas?|hus)(?:\b|\d)"
)


def is_building(kind: str) -> bool:
    return bool(_BUILDING.fullmatch(fold(kind)))


def suggests_building(words: Iterable[str]) -> bool:
    return any(_AKIN.search(fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", word))) for word in words)
