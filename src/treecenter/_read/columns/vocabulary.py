"""What each field calls its columns and writes in them. This is data; `names` and others use it.

Patterns match a whole name in lower case, without brackets, spaces and punctuation.
"""

from typing import Literal, NamedTuple

from ..._model.units import LENGTH_SPELLINGS, METRES, TIME_UNITS

LENGTH_UNIT = "|".join([*LENGTH_SPELLINGS.values(), *METRES])
WATTS = {"w": 1.0, "kw": 1e3, "mw": 1e6, "gw": 1e9}
SYMBOLS = {
    prefix.lower() + unit.lower(): prefix + unit
    for prefix in ("", "k", "M", "G")
    for unit in ("W", "VA", "Wh")
} | {"lps": "L/s", "mgd": "MGD"}
OTHER_UNIT = r"s|sec|min|h|[kmg]?(?:w|va)h?|gpm|lps|cfs|mgd"
_UNIT = rf"(?:in)?(?:{LENGTH_UNIT}|{OTHER_UNIT})?"

_THING = (
    r"(?:bus|node|vertex|junction|jct|site|station|point|city|manhole|mh|structure|struct|pole)"
)
_KEY = r"(?:id|name|no|nr|num|number|index|label|code|ref)"
_EDGE = r"(?:edge|branch|line|pipe|cable|segment|seg|link|conduit|section|arc)"
_UNIT_WORD = "(?:units?|uom|unitsofmeasure|unitofmeasure)(?:code)?"
CHILD = rf"child{_THING}?{_KEY}?"


class Ends(NamedTuple):
    """The names of an edge's two ends."""

    source: str
    target: str
    # 'sure' names mean nothing else. 'usual' ones, and still more 'doubtful' ones, may be dates or
    # ranges. In 'flow' tables, an outlet may have a mark in place of its lower end.
    kind: Literal["sure", "usual", "doubtful", "flow"]


def _of_things(source: str, target: str) -> tuple[str, str]:
    """As in from_bus, NodeFrom and from_node_id."""
    first, second = (
        rf"(?:{_THING}(?:{word})|(?:{word}){_THING}){_KEY}?" for word in (source, target)
    )
    return first, second


def _either(source: str, target: str) -> tuple[str, str]:
    return rf"{_THING}?(?:{source}){_THING}?{_KEY}?", rf"{_THING}?(?:{target}){_THING}?{_KEY}?"


# The most telling first.
ENDS = [
    Ends(*_either("source", "target"), "sure"),
    Ends("from(?:mh|manhole)(?:id)?", "to(?:mh|manhole)(?:id)?", "flow"),  # Esri's sewer model
    Ends(*_of_things("from", "to"), "sure"),  # pandapower, NHDPlus, CYME, GMNS
    Ends(f"f{_THING}", f"t{_THING}", "sure"),  # MATPOWER, ArcInfo
    Ends(f"{_THING}0", f"{_THING}1", "sure"),  # PyPSA
    Ends(f"{_THING}[1a]|a{_THING}", f"{_THING}[2b]|b{_THING}", "sure"),  # OpenDSS, EPANET
    Ends(*_of_things("init|sending", "term|receiving"), "sure"),  # TNTP, feeder tables
    Ends(*_either("from", "to"), "usual"),
    Ends(*_either("src", "dst|dest|tgt|trg"), "sure"),
    Ends(*_either("source|origin", "destination|dest"), "usual"),
    Ends(*_of_things("start|begin", "end|stop"), "sure"),  # WNTR, WaterGEMS
    Ends(*_either("upstream|up|us|ups", "downstream|down|ds|dn|dwn|dns"), "flow"),  # InfoWorks
    Ends(*_of_things("inlet|in", "outlet|out"), "flow"),  # SWMM
    Ends(*_either("u", "v"), "usual"),  # NetworkX, OSMnx
    Ends(*_either("start|begin", "end"), "doubtful"),
    Ends(*_either("tail", "head"), "doubtful"),
]

# Rivers' reaches, each of which names the next: NHDPlus, hydroloom, HydroRIVERS, Arc Hydro, TauDEM
# and others. The first pattern names the reach, and the second the next.
REACHES = [
    ("comid", "tocomid|nextdownid"),
    ("hyrivid|hybasid", "nextdown"),
    ("hydroid", "nextdownid"),
    ("linkno", "dslinkno"),
    ("link", "to"),  # the National Water Model
    ("fromcomid", "tocomid"),
    ("hydroseq", "dnhydroseq"),
    (r"huc\d*", "tohuc"),
    ("(?:river)?id", "toid|ds(?:river)?id|downid|downstream(?:river)?id|iddown"),
]
RIVER_KEY = "subbasin|comid|hydroid|gridcode"  # Beside one of these, nodes are a river's.
HEADWATER_KEY = "fromcomid"  # where a row from 0 only says that a reach has none above it
NEXT = (
    r"next(?:down|ds|downstream)(?:id)?|tocomid|dslinkno|dnhydroseq|tohuc\d*"
    r"|(?:to|next|ds|dn|down|downstream)(?:reach|rch|seg|segment|link|pipe|river|basin)(?:id|no)?"
    r"|(?:flows|drains)(?:in)?to"
)

# For each role, patterns from the most to the least telling.
ROLES = {
    "id": [CHILD, rf"id|{_THING}id", rf"{_THING}{_KEY}?", "name|label"],
    "parent": [
        rf"parent{_THING}?{_KEY}?",
        r"parent\w+|\w+parent(?:id)?",  # NCBI's parent_tax_id, Darwin Core's parentNameUsageID
        rf"(?:manager|mgr|supervisor|boss|reportsto|superior|ancestor){_KEY}?|ppid",
    ],
    "length": [
        *(rf"{_EDGE}?(?:{word}){_UNIT}" for word in ("length|len", "distance|dist", "weight")),
        r"(?:shape|st|geom)(?:length|leng|len)|shapestlength",  # as a GIS measured it
    ],
    "unit": [f"(?:length|len|distance){_UNIT_WORD}", _UNIT_WORD],
    "offset": [f"offset{_UNIT}"],
    "demand": [f"demand{_UNIT}"],
    "x": [f"x(?:coord)?{_UNIT}", "lon|lng|long|longitude", f"easting{_UNIT}"],
    "y": [f"y(?:coord)?{_UNIT}", "lat|latitude", f"northing{_UNIT}"],
    "z": [f"z(?:coord)?{_UNIT}"],
    "shape": ["(?:the|wkb)?geom(?:etry)?(?:wkt)?|wkt(?:geom)?|shape"],
}
# What people call a site, the most telling first. After the first, the values must be distinct too.
SITE_NAMES = [
    "(?:site|facility|candidate|place|station)?(?:name|title|nome|nombre|nom|naam|navn|namn|nazwa)",
    ".*name|bezeichnung",
    "label|address|addr|description",
]
SITE_ID = "(?:site|facility|candidate)?id"
# Names in which 'id' is no word of its own. Most others that end so, such as 'paid', are no ids.
JOINED_ID = rf"(?:{_THING}|plot|parcel|fac|place|store|school|osm|geo|object|global|uu|gu|[fgou])id"
OTHER_SIZE = ".*(?:diam|size|width|height|depth).*"  # A column of units may be about this.
DEGREE_AXES = [("longitude", "latitude"), ("long", "lat"), ("lon", "lat"), ("lng", "lat")]
WEAK_LENGTH = ROLES["length"][2]  # A weight may as well be a count, a strength or a mass.
EDGE_KEY = "(?:.*edge)?key"  # by which NetworkX numbers parallel edges
IDENTIFIER = rf".*id\d*|key|{_THING}{_KEY}?"
KEY = f".*{_THING}{_KEY}?"  # A site, a station or a point may also have a number of its own.
OF_A_VERTEX = f".*(?:bus|node|vertex|junction|jct|manhole|mh|pole){_KEY}?"
ANY_KEY = rf".*{_KEY}|node|reach|seg|segment|link|huc\d*|hydroseq|employee"
ROW_NUMBER = r"|fid|oid|objectid|index|no|row|unnamed0"
BUS = r".*bus.*"
SEVERAL_PHASES = r"[^.]+\.(?:1\.[23]|2\.[13]|3\.[12])(?:\.[0-4])*"  # OpenDSS's 632.1.2.3

# Columns that say whether a row counts: pandapower, OpenDSS, PyPSA, MATPOWER, PowerSystems, Esri.
LIVE = r"(?:is)?(?:inservice|enabled|active|available|activeflag)"
DEAD = r"(?:is)?(?:outofservice|outofser|outserv|disabled|abandoned|retired|normallyopen)"
STATUS = rf".*status|{_EDGE}?state|st|lifecycles?|(?:is)?(?:closed|open)"
ANY_STATUS = f"{LIVE}|{DEAD}|{STATUS}"
LIKELY_STATUS = (
    ".*(?:status|lifecycle|energi[sz]ed|switch|zustand|estado|[ée]tat|stato|situa[cç]).*"
)
NUMERIC_STATUS = "(?:br|from|to)?status|st"  # where 0 is out of service
YES = {"true", "t", "yes", "y", "1", "1.0", "wahr", "vrai"}
NO = {"false", "f", "no", "n", "0", "0.0", "falsch", "faux"}
DEAD_WORD = r"aban.*|removed|retired|inactive|disabled|decommissioned|(?:out.of|not.in).service"
# An open switch carries nothing, but an open pipe or road does.
DOUBTFUL_WORDS = {"open", "closed", "proposed", "planned", "future", "off", "out"}

# Columns that say which way a row may be travelled, and their words for "both ways" and "one way".
ONE_WAY = ".*(?:oneway|einbahn|sensuniq|(?:sentido|senso|m[aã]o)[uú]nic|eenricht).*|directed"
DIRECTION = ".*(?:direction|direcci|dire[çz]|richtung|richting|sentido).*|dir|sens|senso"
COMPASS = {"n", "e", "s", "w", "ne", "se", "sw", "nw", "north", "east", "south", "west"}
TWO_WAY = "(?:is)?(?:twoway|bothways|bidir(?:ectional)?)"
BOTH_WAYS = {
    *NO, "", "none", "null", "unknown", "b", "both", "two-way", "twoway", "two way",
    "bidirectional", "alternating", "nein", "non",
}  # fmt: skip
ALONG = {"ft", "forward", "forwards", "one-way", "oneway", "one way", "ja", "oui"}
AGAINST = {"-1", "tf", "backward", "backwards", "reverse", "reversed"}
ONE_WAY_WORD = "tf|one.?way|forwards?|backwards?"
# Columns for the way back. BACKWARD and FORWARD find a word within a name as it is written.
ANY_COST = ".*(?:cost|len|dist|time|weight|minutes|mins|seconds|hours).*"
COST_WORDS = {
    "cost": ".*cost.*",
    "time": ".*(?:time|minutes|mins|seconds|hours).*",
    "distance": ".*(?:len|dist).*|km|miles|met(?:er|re)s",
}
REVERSE_COST = r"rev(?:erse)?(?:cost|len|dist|time|weight).*|(?:cost|length|weight)\w*reverse|rcost"
WAY_BACK = rf"{REVERSE_COST}|.+reverse"
BACKWARD = r"^r(?=cost)|reverse|^rev|(?<![^\W_])(?:rev|backward|back|bwd|tf|ba)(?![^\W_])"
PERHAPS_BACKWARD = r"r|t|to|b|bw|opp\w*|rev\w*|ret\w*"  # A word that only raises a doubt.
FORWARD = r"(?<![^\W_])(?:forward|fwd|ft|ab)(?![^\W_])"

# Cost matrices: the two sides, the ends as QGIS and pgRouting name them, and the cost.
SITE = rf"(?:site|facility|candidate|depot|warehouse|store|school|clinic|hospital)s?{_KEY}?"
A_CUSTOMER = "customer|client|student|pupil|patient|incident|household|tract"
CUSTOMER = rf"(?:{A_CUSTOMER}|demandpoint)s?{_KEY}?"
MATRIX_ENDS = [("inputid", "targetid"), ("startvid", "endvid"), ("o|oid|orig", "d|did|dest")]
TIME_WORD = "|".join([".*time", "duration", *TIME_UNITS])
COST = (
    r"(?:total|travel|drive|driving|walk|walking|network|agg)*"
    rf"(?:cost|time|duration|distance|dist|length|minutes|mins|seconds|hours|km|miles)(?:p\d+)?"
    rf"(?:{'|'.join(TIME_UNITS)}|{_UNIT})"
)
ORIGIN = rf"(?:from|origin){_KEY}?"
ROW_LABEL = rf"{_KEY}|geoid|zip(?:code)?|postcode|{ORIGIN}|zone{_KEY}?|unnamed0"
AMOUNT = r"pop(?:ulation)?\d*|people|persons|weights?|households|count|demand|capacity|supply"
PEOPLE = r"(?:tot(?:al)?)?(?:pop|popula\w+|people|persons|residents|inhabitants|einwohner)\d*"
DENSITY = (  # within a name as it is written
    r"(?i)[a-z]*(?:densit|dichte|densidad)[a-z]*"
    r"|(?:(?<![a-z])per|(?-i:Per)|/)[ _]?(?:sq|km|ha\b|hect)|per(?:sq|km)"
    r"|_(?:pd|dens)(?:_|\b)"
)
ANY_BAND = r"(?:band|b|layer|lyr|value)?\d*"  # what programs call a band that has no name
NO_THINGS = "demands|weights|values|counts|loads|amounts|totals"  # plurals that name nothing
NO_DEMAND = rf".*(?:{COST}|zip|fips|code|geoid|lat(?:itude)?|lon(?:gitude)?|lng)"
SUMMARY = r"(?:grand)?totals?|sum|summe|gesamt|all|average|avg|mean|min(?:imum)?|max(?:imum)?"
_NOTHING = {"-", "na", "n/a", "#n/a", "nan", "none", "null", "<null>", "<na>", "\\n"}
NO_WAY = {*_NOTHING, "", "inf", "+inf", "infinity", "\N{INFINITY}"}

# What stands where there is no parent or no next reach, in lower case.
ZERO = {"0", "0.0"}
NONE = {*_NOTHING, "-1", "-1.0", "-99", "-999", "-9999", "-9999.0", "-9998", "-99999"}
UNKNOWN = {
    "unknown",
    "unk",
    "undefined",
    "missing",
    "nil",
    "tbd",
    "?",
    "unbekannt",
    "inconnu",
    "desconocido",
}
# Real sources that stand out among numbered vertices. A missing word only costs a warning.
SUPPLY = (
    "[a-wyz]|sub(?:station)?|s?s|src|source(?:bus)?|slack|grid|feeder|trafo|root|hub|cent(?:er|re)"
    "|depot|hq|plant|w?[wt]tp|tank|tower|well|pump|res(?:ervoir)?|soma"
)
OUTLET = {"out", "outlet", "outfall", "ocean", "sea", "sink", "closed basin", "mouth"}

SPREADSHEET_ERRORS = [
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
    "#NV", "#BEZUG!", "#WERT!",
]  # fmt: skip
TYPE = r"(?:u?int(?:eger)?|float|double|str(?:ing)?|text|numeric|number|real)\d*"
TOTAL = r"(?:(?:grand|sub)[ -]?)?(?:totals?|sum|summe|gesamt|totale|suma|totaal)\b.*|.* total"
