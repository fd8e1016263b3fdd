"""The map tiles under a page's network, and the projection that they need."""

import re
from typing import NamedTuple
from urllib.parse import urlsplit

import numpy as np

from ..._model.crs import WGS84, transform
from ..._model.errors import InputError
from ..._model.numbers import Floats
from ..._model.words import quote

OPENSTREETMAP_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
EARTH_RADIUS = 6_378_137.0  # metres, as Web Mercator takes it
_MOST_LATITUDE = 85.06
_TEMPLATE = r"(?i)https?://(?:[\w.{}:@%-]+|\[::1\](?::\d+)?)/(?=.*\{x\})(?=.*\{y\})(?=.*\{z\})\S+"


class Basemap(NamedTuple):
    url: str
    credit: str

    @property
    def needs_referrer(self) -> bool:
        """OpenStreetMap's servers may refuse a page that was not itself loaded from a server."""
        return _is_openstreetmap(self.url)


def _is_openstreetmap(url: str) -> bool:
    return f".{urlsplit(url).hostname}".endswith(".tile.openstreetmap.org")


def as_basemap(given: object, credit: str | None = None) -> Basemap | None:
    """From True for OpenStreetMap's tiles, or from the URL of others."""
    if given is None or given is False:
        if credit is not None:
            raise InputError("--basemap-credit goes with --basemap (Python: basemap=)")
        return None
    url = OPENSTREETMAP_TILES if given is True else given
    if not isinstance(url, str) or not re.fullmatch(_TEMPLATE, url):
        raise InputError(
            f"a basemap is a URL with {{z}}, {{x}} and {{y}}, such as {OPENSTREETMAP_TILES}, and "
            f"not {quote(given)}"
        )
    url = url.replace("{s}", "a").replace("{r}", "")  # Leaflet's subdomain and high resolution
    if credit is None and _is_openstreetmap(url):
        credit = "\N{COPYRIGHT SIGN} OpenStreetMap contributors"
    return Basemap(url, f"Map tiles: {credit or urlsplit(url).hostname}")


def in_mercator(xy: Floats, crs: str | None) -> Floats:
    """Without a system, they are degrees. Longitudes may run on past the antimeridian."""
    points = xy.reshape(-1, 2)
    if crs not in (None, WGS84) and len(points):
        points = transform(points, str(crs), WGS84)
    east, north = (
        np.radians(points[:, 0]),
        np.radians(points[:, 1].clip(-_MOST_LATITUDE, _MOST_LATITUDE)),
    )
    projected: Floats = EARTH_RADIUS * np.column_stack((east, np.arcsinh(np.tan(north))))
    return projected.reshape(xy.shape)
