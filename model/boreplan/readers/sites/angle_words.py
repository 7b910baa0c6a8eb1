"""Angles as drillers and surveyors spell them: SW, S45W, 15°30'."""

import re

# Without O, which is east in German and west in French.
_COMPASS = [
    "N",
    "NNE",
    "NE",
    "ENE",
    "E",
    "ESE",
    "SE",
    "SSE",
    "S",
    "SSW",
    "SW",
    "WSW",
    "W",
    "WNW",
    "NW",
    "NNW",
]
_NUMBER = r"(\d{1,3}(?:[.,]\d{1,9})?)"
_SEXAGESIMAL = rf"{_NUMBER}(?:[°º˚](?:([0-5]?\d)['′](?:([0-5]?\d)(?:\"|″|''))?)?)?"


def spelt_deg(cell: str, is_azimuth: bool) -> float | None:
    """None for a bare number too, whose unit is the column's."""
    text = re.sub(r"(?<!\d)\s|\s(?!\d)", "", " ".join(cell[:80].upper().split()))
    if is_azimuth and text in _COMPASS:
        return 22.5 * _COMPASS.index(text)
    if is_azimuth and (found := re.fullmatch(rf"([NS]){_SEXAGESIMAL}([EW])", text)):
        pole, *parts, side = found.groups()
        turn = _degrees(parts)
        return (
            ((turn if pole == "N" else 180 - turn) * (1 if side == "E" else -1)) % 360 if turn <= 90 else None
        )
    if re.search("[°º˚]", text) and (found := re.fullmatch(_SEXAGESIMAL, text)):
        return _degrees(list(found.groups()))
    return None


def _degrees(parts: list[str]) -> float:
    return sum(float(part.replace(",", ".")) / 60**place for place, part in enumerate(parts) if part)
