"""The words and shapes by which a building is known."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely

from boreplan.readers.text import fold

# Folded. A word that is missing here costs no more than a warning: the feature is still named in a note.
_BUILDING = re.compile(
    r"buildings?|gebaude|gebaeude|bauwerke?|gebouw(en)?|pand(en)?|batiments?|edifici[oi]?s?|edificac(ao|oes)"
    r"|fabbricat[oi]|budyn(ek|ki)|budov[ay]|byggnad(er)?|bygning(er)?|rakennu(s|kset)|epulet(ek)?"
    r"|cladir[ei]|bina(lar)?|здани[ея]|будівл[яі]|κτιρι[οα]|建物|建筑物?|建築物?"
)
_AKIN = re.compile(
    rf"gebaude|gebaeude|gebouw|bebouwing|bygg|\b(?:{_BUILDING.pattern}|bldgs?|footprints?|houses?|dwellings?"
    r"|\w*garages?|stor(ey|ie)s|sheds?|walls?|roofs?|basements?|\w*haus(er)?|neubau|altbau|wande?|dach|keller|huis"
    r"|woning(en)?|bati|maisons?|murs?|casas?|viviendas?|hus)(?:\b|\d)"
)
# These name pipes and trees as often as buildings, so they count only beside a building's shape.
_BUILT = re.compile(r"bestand|bestaand|\bexist|befintlig|structur|construc|hall(e|en|s)?\b|bau\b|\bheight")
# These are laid out in right angles too.
_OPEN = re.compile(
    r"park|lawn|grass|gar[dt]en|rasen|pav|pflaster|terra[cs]|road|drive|weg\b|zone|area|field|feld|landuse"
    r"|setback|grenz|parcel|flurst|bore|bohr|sonde"
)
_LEAST_M2 = 25
_NARROWEST_M = 3


def is_building(kind: str) -> bool:
    return bool(_BUILDING.fullmatch(fold(kind)))


def suggests_building(words: Iterable[str]) -> bool:
    return _says(_AKIN, words)


def building_shapes(shapes: list[Any], words: Iterable[str]) -> list[Any]:
    """Right-angled outlines, in metres, that are stepped, have a wall's second line, or are called built.
    A bare rectangle is as often a lawn."""
    if _says(_OPEN, words):
        return []
    tree, is_built = shapely.STRtree(shapes), _says(_BUILT, words)
    return [
        shape
        for shape in shapes
        if (corners := _right_angles(shape)) and (is_built or corners > 4 or _is_walled(shape, tree))
    ]


def _says(pattern: re.Pattern[str], words: Iterable[str]) -> bool:
    return any(pattern.search(fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", word))) for word in words)


def _right_angles(shape: Any) -> int:
    """How many corners it has, if it has room for a building and all of them are square."""
    if shape.geom_type != "Polygon" or shape.area < _LEAST_M2 or shape.buffer(-_NARROWEST_M / 2).is_empty:
        return 0
    steps = np.diff(shapely.get_coordinates(shape.simplify(0.05).exterior) @ [1, 1j])
    turns = np.abs(np.degrees(np.angle(steps / np.roll(steps, 1))))
    turns = turns[turns > 3]
    return len(turns) if np.all(np.abs(turns - 90) < 3) else 0


def _is_walled(shape: Any, tree: Any) -> bool:
    inner = tree.geometries[tree.query(shape, "contains_properly")]
    return bool(np.any(shape.area - shapely.area(inner) < 0.6 * shape.length))
