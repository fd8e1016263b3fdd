"""Which way trips run, and how fast people walk."""

from typing import Literal, TypeAlias

from .errors import InputError
from .words import listing, quote

WayOfTravel: TypeAlias = Literal["from-sites", "to-sites"]
FROM_SITES: WayOfTravel = "from-sites"
TO_SITES: WayOfTravel = "to-sites"
TRAVELS = (FROM_SITES, TO_SITES)
WALKING_SPEED = 5.0  # km/h


def as_travel(given: object) -> WayOfTravel:
    if not isinstance(given, str) or given not in TRAVELS:
        raise InputError(f"travel is one of {listing(TRAVELS)}, not {quote(given)}")
    return given
