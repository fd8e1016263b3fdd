"""Formats that we know but do not read, so that none is mistaken for one that we do.

No pattern may fit a table, GraphML, GML or JSON that we read, whatever its labels are.
"""

import re

from ..._model.errors import InputError

_AS_TABLE, _UNPACK = "save its table as plain .xlsx or .csv", "unpack it first"
_AS_EDGES = "write its edges to a CSV file with the columns source, target and length"
_AS_MAP = "convert its lines or points to GeoPackage, with QGIS or ogr2ogr"
_TRACE = "trace its lines in a GIS, or turn its cells into points, and save those as GeoPackage"
_AS_TIFF = f"for demand, convert it to GeoTIFF with gdal_translate; or else {_TRACE}"
_BY_NETWORKX = ("pass load what networkx.{} reads, or " + _AS_EDGES).format

TIFF = rb"II\*\0|II\+\0\x08|MM\0[*+]"
RASTER_IS_DEMAND = (
    "it is a TIFF or GeoTIFF raster, which can only be the demand beside a network: give the path "
    f"of the unpacked file with --vertices (Python: vertices=). For a network or sites, {_TRACE}"
)

_BY_MAGIC = [
    (rb"\xd0\xcf\x11\xe0", "an old or a locked Excel file", _AS_TABLE),
    (rb"ARROW1\0|FEA1.\0", "an Arrow or Feather file", "save it as Parquet"),
    (rb"\x89HDF|CDF[\x01\x02]", "an HDF5 or NetCDF file", _AS_TABLE),
    (rb"MATLAB \d\.\d MAT|\x93NUMPY", "a MATLAB or NumPy file", _AS_EDGES),
    (rb"RD[AX][23]\n|X\n\0\0\0", "an R data file", _AS_TABLE),
    (rb"\0\x01\0\0Standard (?:Jet|ACE)", "an Access database", _AS_TABLE),
    (rb"\x80[\x02-\x05]", "a pickle", "open it in Python, and pass load the object"),
    (rb"%PDF-", "a PDF document", _AS_TABLE),
    (rb"\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf", "compressed, and not by gzip or bzip2", _UNPACK),
    (rb"\xff\xe0\x04o5m2", "an .o5m extract", "convert it to .osm.pbf with osmium cat"),
    (rb"fgb\x03", "a FlatGeobuf file", _AS_MAP),
    (rb"AC10\d\d\0|AutoCAD Binary DXF\r", "a CAD drawing", f"save it as DXF text, then {_AS_MAP}"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a.{,9}\0|BM.{4}\0{4}|\0{3}\fjP", "an image", _TRACE),
    (rb"RIFF.{4}WEBP|EHFA_HEADER_TAG\0|DS[BR]B.\0|GRIB...[\x01\x02]", "a raster", _AS_TIFF),
]
_XML = r"(?s)(?:<!--.*?-->\s*|<[?!][^>]*>\s*)*+<(?:\w+:)?+"  # up to the name of the root
_NOTES = r"(?:(?:[#%]|//)[^\n]*\s*|/\*(?s:.*?)\*/\s*)*+"  # leading comments
_END = r"[ \t]*+[\r\n]\s*+"  # of a line
_BY_TEXT = [
    (_XML + r"gexf[\s>]", "GEXF", _BY_NETWORKX("read_gexf")),
    (_XML + r"(?:kml|gpx|FeatureCollection)[\s>]", "a map in XML", _AS_MAP),
    (_XML + r"osmChange[\s>]", "a list of changes", "apply it to an extract with osmium"),
    (_XML + r"(?:phyloxml|nexml)[\s>]", "a phylogeny in XML", "convert it to Newick by Bio.Phylo"),
    (
        _XML + r"(?i:html|Workbook|table)(?:\s+[\w:]+=|>\s*<.*</)",
        "a web page, or a sheet in XML",
        _AS_TABLE,
    ),
    (_XML + r"svg\s", "an SVG image", _TRACE),
    (_XML + r"network\s[^>]*sndlib", "an SNDlib network", _AS_EDGES),
    (_XML + r"(?!graphml)[\w.-]++(?:\s+[\w:]+\s*=|>\s*<.*</)", "XML other than GraphML", _AS_EDGES),
    (
        rf"\d+{_END}\S+{_END}\S+ +[\d.]+{_END}\S+ +[\d.]+ +[\d.]+\s",
        "a PHYLIP matrix",
        "infer a tree from it",
    ),
    (r"\?SNDlib native format", "an SNDlib network", _AS_EDGES),
    (r"(?:[A-Z_]++ *:[^\n]*\s*){2,}+[A-Z_]+_SECTION[\s:]+\d", "a TSPLIB instance", _AS_EDGES),
    (rf"(?i)33D32945 STP|SECTION Graph{_END}Nodes \d", "a SteinLib instance", _AS_EDGES),
    (rf"{_NOTES}LEDA\.GRAPH{_END}", "a LEDA graph", _AS_EDGES),
    (rf"(?i){_NOTES}(?:\*network\s.*\s*)?\*vertices\s+\d", "Pajek", _BY_NETWORKX("read_pajek")),
    (
        _NOTES + r"""(?:strict\s+)?(?:di)?graph\s*(?:\w*|"[^"]*")\s*\{(?!['}])""",
        "Graphviz DOT",
        _BY_NETWORKX("nx_pydot.read_dot"),
    ),
    (r'(?i)dl[\s,]+n[rc]?\s*=|nodedef>|\(tlp\s+"', "a UCINET, GDF or Tulip graph", _AS_EDGES),
    (r"%%MatrixMarket", "Matrix Market", "pass load scipy.sparse.coo_array(scipy.io.mmread(path))"),
    (rf"(?:c\b[^\n]*\s*)*+p (?:sp|edge|col|max|min) +\d+ +\d+{_END}[acen]\s", "DIMACS", _AS_EDGES),
    (
        r'(?i)(?:.*\n){0,50}?\s*new +"?(?:object=)?(?:circuit|line)\.[^\s,;]++[\s~]++\w+ *=',
        "OpenDSS",
        _AS_EDGES,
    ),
    (_NOTES + r"function\s+mpc\s*=", "a MATPOWER case", _AS_EDGES),
    (r'\{\s*"type"\s*:\s*"Topology"(?s:.*?)"arcs"\s*:', "TopoJSON", _AS_MAP),
    (rf"(?:999{_END}.*\s*)*+0{_END}SECTION{_END}2{_END}", "a DXF drawing", _AS_MAP),
    (rf'(?i)version +\d+{_END}charset +"', "a MapInfo MIF file", _AS_MAP),
    (rf"(?i)ncols\s+\d+{_END}nrows\s+\d+{_END}xll|DSAA{_END}\d+ +\d+{_END}", "a raster", _AS_TIFF),
    (rf">[^\n]*\n[A-Za-z*-]{{20,}}+(?:{_END}|$)", "FASTA", "infer a tree from its sequences"),
]


def refuse_foreign_bytes(data: bytes) -> None:
    if re.match(TIFF, data):
        raise InputError(RASTER_IS_DEMAND)
    for magic, what, cure in _BY_MAGIC:
        if re.match(magic, data, re.DOTALL):
            raise InputError(f"it is {what}, which treecenter does not read; {cure}")


def refuse_foreign_text(start: str) -> None:
    for pattern, what, cure in _BY_TEXT:
        if re.match(pattern, start):
            raise InputError(f"it is {what}, which treecenter does not read; {cure}")
