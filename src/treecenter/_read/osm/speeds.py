"""Speeds in km/h: the defaults of each class of way, and what the tags say."""

import re
from collections.abc import Mapping

from ..._model.travel import WALKING_SPEED as _WALK
from ..options import MODES

MILE, _KNOT = 1.609344, 1.852
# By the value of `highway`, or "ferry". None closes a class to a mode, unless a way's tags open it.
_DEFAULTS: dict[str, tuple[float | None, float | None, float | None]] = {
    # drive, walk, bike
    "motorway": (100, None, None),
    "motorway_link": (60, None, None),
    "trunk": (80, _WALK, 15),
    "trunk_link": (50, _WALK, 15),
    "primary": (60, _WALK, 15),
    "primary_link": (40, _WALK, 15),
    "secondary": (50, _WALK, 15),
    "secondary_link": (40, _WALK, 15),
    "tertiary": (40, _WALK, 15),
    "tertiary_link": (30, _WALK, 15),
    "unclassified": (30, _WALK, 15),
    "residential": (30, _WALK, 15),
    "road": (30, _WALK, 15),
    "service": (15, _WALK, 15),
    "living_street": (10, _WALK, 10),
    "track": (None, _WALK, 10),
    "path": (None, _WALK, 10),
    "cycleway": (None, None, 15),
    "pedestrian": (None, _WALK, None),
    "footway": (None, _WALK, None),
    "corridor": (None, _WALK, None),
    "platform": (None, _WALK, None),
    "elevator": (None, _WALK, None),
    "steps": (None, 2.5, None),
    "bridleway": (None, None, None),
    "busway": (None, None, None),
    "ferry": (None, 15, 15),
}
CLASSES = tuple(_DEFAULTS)
OPENED = {"drive": 15.0, "walk": _WALK, "bike": 10.0}  # on a way that only its tags open

# The limits that a zone such as DE:rural implies. A country's own come before the usual ones.
_ZONES = {
    "urban": 50, "rural": 90, "trunk": 100, "motorway": 120, "living_street": 10,
    "bicycle_road": 30, "nsl_restricted": 30 * MILE, "nsl_single": 60 * MILE,
    "nsl_dual": 70 * MILE,
    "ar:urban": 40, "be-bru:urban": 30, "by:urban": 60, "ph:urban": 40, "ru:urban": 60,
    "za:urban": 60, "gb:urban": 30 * MILE,
    "ar:rural": 110, "at:rural": 100, "be-bru:rural": 70, "be-vlg:rural": 70, "ca-on:rural": 80,
    "ch:rural": 80, "de:rural": 100, "dk:rural": 80, "fr:rural": 80, "nl:rural": 80,
    "no:rural": 80, "ph:rural": 80, "za:rural": 100, "gb:rural": 60 * MILE,
    "at:motorway": 130, "bg:motorway": 140, "by:motorway": 110, "cz:motorway": 130,
    "de:motorway": 130, "dk:motorway": 130, "fr:motorway": 130, "it:motorway": 130,
    "no:motorway": 110, "pl:motorway": 140, "ro:motorway": 130, "ru:motorway": 110,
    "gb:motorway": 70 * MILE,
    "de:living_street": 7, "ru:living_street": 20,
}  # fmt: skip
_WORDS = {"walk": _WALK, "none": 130.0}
_UNITS = {"": 1.0, "km/h": 1.0, "kmh": 1.0, "kph": 1.0, "mph": MILE, "knots": _KNOT}
ZONE_KEYS = ("maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic")


def default_speeds(mode: str) -> dict[str, float | None]:
    return {name: speeds[MODES.index(mode)] for name, speeds in _DEFAULTS.items()}


def speed_limit(tags: Mapping[str, str], keys: list[str], by_zone: bool) -> float | None:
    """From the first of the keys that gives one, or else from a zone. None if none can be read."""
    zones = [tags[key] for key in ZONE_KEYS if by_zone and ":" in tags.get(key, "")]
    for value in (*(tags[key] for key in keys if key in tags), *zones):
        limits = (_limit(part.strip().casefold()) for part in value.split(";"))
        if known := list(filter(None, limits)):
            return min(known)
    return None


def _limit(value: str) -> float | None:
    if plain := re.fullmatch(r"(\d{1,3}(?:\.\d+)?) ?(km/h|kmh|kph|mph|knots|)", value):
        return float(plain[1]) * _UNITS[plain[2]]
    country, _, zone = re.sub("^uk:", "gb:", value).partition(":")
    if numbered := re.fullmatch(r"(?:zone:?)?(\d{1,3})", zone):  # DE:zone30, DE:zone:30, DE:30
        return float(numbered[1]) * (MILE if country in ("gb", "us") else 1)
    nation = country.partition("-")[0]
    known = (_ZONES.get(key) for key in (f"{country}:{zone}", f"{nation}:{zone}", zone))
    return _WORDS.get(value) or next(filter(None, known), None)


def minutes_of(duration: str) -> float | None:
    """A ferry's `duration`: mm, hh:mm, hh:mm:ss, or as in ISO 8601."""
    if re.fullmatch(r"\d{1,5}(?:\.\d+)?", duration):
        return float(duration) or None
    found = re.fullmatch(r"()(\d{1,3}):(\d\d?)(?::(\d\d))?", duration) or re.fullmatch(
        r"P(?:(\d{1,3})D)?(?:T(?:(\d{1,5})H)?(?:(\d{1,5})M)?(?:(\d{1,5})S)?)?", duration
    )
    if found is None:
        return None
    days, hours, minutes, seconds = (int(part or 0) for part in found.groups())
    return (24 * days + hours) * 60 + minutes + seconds / 60 or None
