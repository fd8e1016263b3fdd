"""Formats that we know but do not read, so that none is mistaken for one that we do."""

import re

from ..._model.errors import InputError

_AS_TABLE, _AS_GRAPH = "save it as plain .xlsx or .csv", "convert it to GraphML"
_AS_MAP, _UNPACK = "convert it to GeoPackage", "unpack it first"

_BY_MAGIC = [
    (rb"\xd0\xcf\x11\xe0", "an old or a locked Excel file", _AS_TABLE),
    (rb"ARROW1\0|FEA1.\0", "an Arrow or Feather file", "save it as Parquet"),
    (rb"\x89HDF|CDF[\x01\x02]", "an HDF5 or NetCDF file", _AS_TABLE),
    (rb"MATLAB \d\.\d MAT", "a MATLAB file", _AS_TABLE),
    (rb"RD[AX][23]\n|X\n\0\0\0", "an R data file", _AS_TABLE),
    (rb"\x80[\x02-\x05]", "a pickle", "open it in Python, and pass load the object"),
    (rb"%PDF-", "a PDF document", _AS_TABLE),
    (rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf", "compressed, and not by gzip", _UNPACK),
    (rb"fgb\x03", "a FlatGeobuf file", _AS_MAP),
    (rb"\0\0\0..\tOSMHeader", "an OpenStreetMap extract", _AS_MAP),
]
_XML = r"(?s)(?:<[?!][^>]*>\s*)*+<(?:\w+:)?"
_BY_TEXT = [
    (_XML + "gexf", "GEXF", _AS_GRAPH),
    (_XML + r"(?:kml|gpx|osm|FeatureCollection)\b", "a map in XML", _AS_MAP),
    (_XML + "(?:phyloxml|nexml)", "a phylogeny in XML", "convert it to Newick"),
    (_XML + "(?:html|Workbook|table)", "a web page, or a sheet in XML", _AS_TABLE),
    (r"(?i)(?:%[^\n]*\s*)*+\*(?:vertices\s+\d|network\s)", "a Pajek network", _AS_GRAPH),
    (r"(?://[^\n]*\s*)*+(?:strict\s+)?(?:di)?graph\s*[\w\"]*\s*\{", "Graphviz DOT", _AS_GRAPH),
    (r"%%MatrixMarket", "a Matrix Market file", "pass load what scipy.io.mmread reads"),
    (r"(?:c\b[^\n]*\s*)*+p (?:sp|edge|max|min) \d+ \d+", "a DIMACS graph", _AS_TABLE),
    (r"(?im)(?:.*\n){0,50}?\s*new\s+\"?(?:object=)?(?:circuit|line)\.", "OpenDSS", _AS_TABLE),
    (r"function\s+mpc\s*=", "a MATPOWER case", _AS_TABLE),
    (r"\{\s*\"type\"\s*:\s*\"Topology\"", "TopoJSON", _AS_MAP),
    (r">[^\n]*\n[A-Za-z*-]{20}", "FASTA, which holds sequences", "infer a tree from them"),
]


def refuse_foreign_bytes(data: bytes) -> None:
    for magic, what, cure in _BY_MAGIC:
        if re.match(magic, data, re.DOTALL):
            raise InputError(f"it is {what}, which treecenter does not read; {cure}")


def refuse_foreign_text(start: str) -> None:
    for pattern, what, cure in _BY_TEXT:
        if re.match(pattern, start):
            raise InputError(f"it is {what}, which treecenter does not read; {cure}")
