"""An extract as OSMnx gets it from Overpass: XML with the ways that it keeps for driving."""

import re
from itertools import groupby
from xml.sax.saxutils import quoteattr

import osmium

# A way is left out where one of these is found in the key's value.
NOT_FOR_OSMNX = {
    "area": "yes",
    "access": "private",
    "highway": "abandoned|bridleway|bus_guideway|construction|corridor|cycleway|elevator|escalator"
    "|footway|no|path|pedestrian|planned|platform|proposed|raceway|razed|rest_area|service|steps"
    "|track",
    "motor_vehicle": "no",
    "motorcar": "no",
    "service": "alley|driveway|emergency_access|parking|private",
}


def key_against(tags):
    """The key for which OSMnx leaves a way out, or None."""
    keys = (key for key, words in NOT_FOR_OSMNX.items() if re.search(words, tags.get(key, "")))
    return next(keys, None)


def highways(path):
    """The tags and the nodes (id, lon, lat) of each stretch of way that the extract has whole."""
    roads = osmium.filter.KeyFilter("highway").enable_for(osmium.osm.WAY)
    only_ways = osmium.filter.EntityFilter(osmium.osm.WAY)
    for way in (
        osmium.FileProcessor(path).with_locations().with_filter(only_ways).with_filter(roads)
    ):
        for is_there, nodes in groupby(way.nodes, lambda node: node.location.valid()):
            if is_there and len(own := [(node.ref, node.lon, node.lat) for node in nodes]) > 1:
                yield {tag.k: tag.v for tag in way.tags}, own


def write_for_osmnx(ways, path):
    """A way's id is its index in `ways`."""
    kept = {i: way for i, way in enumerate(ways) if key_against(way[0]) is None}
    nodes = sorted({node for _, own in kept.values() for node in own})
    lines = [f'<node id="{id}" lon="{lon}" lat="{lat}"/>' for id, lon, lat in nodes]
    for i, (tags, own) in kept.items():
        lines += [f'<way id="{i}">', *(f'<nd ref="{node[0]}"/>' for node in own)]
        lines += [*(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items()), "</way>"]
    path.write_text("\n".join(['<osm version="0.6">', *lines, "</osm>"]), "utf-8")
    return path
