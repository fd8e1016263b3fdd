"""Which way trips run: an ambulance drives from its site, and a pupil travels to it."""

from typing import Literal, TypeAlias

from .errors import InputError
from .words import listing, quote

Travel: TypeAlias = Literal["from-sites", "to-sites"]
FROM_SITES: Travel = "from-sites"
TO_SITES: Travel = "to-sites"
TRAVELS = (FROM_SITES, TO_SITES)


def as_travel(given: object) -> Travel:
    if not isinstance(given, str) or given not in TRAVELS:
        raise InputError(f"travel is one of {listing(TRAVELS)}, not {quote(given)}")
    return given
