"""One entry for each format: its extensions, how it is recognized, its reader, and its options."""

import re
from collections.abc import Callable
from importlib import import_module
from pathlib import PurePath
from typing import Any, Literal, NamedTuple

from .._model.errors import InputError
from .._model.words import listing, quote
from .columns import names
from .files.containers import zip_kind
from .files.foreign import refuse_foreign_bytes, refuse_foreign_text
from .files.input_file import InputFile
from .reading import Reading

_TABLE = ("source_column", "target_column", "id_column", "parent_column", "next_column")
_GRAPH = ("id_column",)
_MAP = (*_TABLE, "layer")
_EXTRACT = ("mode", "speeds", "keep_all")


class Format(NamedTuple):
    name: str  # empty for an object in memory
    holds: Literal["table", "graph", "phylogeny", "map"]
    reader: str  # 'module.function' within this package; it is imported only when it is needed
    options: tuple[str, ...] = ()  # those of the options that apply to some formats only
    extensions: tuple[str, ...] = ()
    magic: Callable[[bytes], bool] | None = None  # a sure sign, which overrules the extension
    start: str | None = None  # a pattern for the text's start, tried where no extension tells
    refines: tuple[str, ...] = ()  # formats of which this is a special case, if `start` fits

    confirms: Callable[[bytes], bool] | None = None  # a closer look, where `start` may deceive

    def read(self, source: Any, reading: Reading, **settings: Any) -> Any:
        """A `Record`; or for a table or a map, the `Table` that is all of its record."""
        module, _, function = self.reader.rpartition(".")
        reader = getattr(import_module(f".{module}", __package__), function)
        return reader(source, reading, **settings)


def _is_shapefile(data: bytes) -> bool:
    return data.startswith(b"\0\0'\n") or zip_kind(data) == "shapefile"


def _is_workbook(data: bytes) -> bool:
    return zip_kind(data) == "workbook"


def _is_parquet(data: bytes) -> bool:
    return data.startswith(b"PAR1") and b"\0" in data[:999]


def _is_geopackage(data: bytes) -> bool:
    return data.startswith(b"SQLite format 3\0")


def _is_no_graph(text: bytes) -> bool:
    """A graph's attributes may be GeoJSON objects."""
    if b'"nodes"' not in text:
        return True
    from .graphs.node_link import parse

    document = parse(text)
    return not isinstance(document, dict) or "nodes" not in document or "features" in document


def _is_extract(data: bytes) -> bool:
    """OpenStreetMap's PBF, or its XML."""
    root = rb"(?:\xef\xbb\xbf)?\s*(?:<\?[^>]*>\s*|<!--.*?-->\s*)*+<osm[\s>]"
    if b"<osm" in data[:4096] and re.match(root, data[:4096], re.DOTALL):
        return True
    return data[4:15] == b"\n\tOSMHeader"


_FILES = [
    Format("csv", "table", "tables.delimited.read", _TABLE, (".csv",)),
    Format("tsv", "table", "tables.delimited.read", _TABLE, (".tsv", ".tab")),
    Format("edgelist", "table", "tables.delimited.read", _TABLE, (".edgelist", ".edges", ".ncol")),
    Format(
        "parquet",
        "table",
        "tables.parquet.read",
        _TABLE,
        (".parquet", ".pq", ".geoparquet"),
        _is_parquet,
    ),
    Format(
        "xlsx", "table", "tables.xlsx.read", (*_TABLE, "sheet"), (".xlsx", ".xlsm"), _is_workbook
    ),
    Format(
        "graphml",
        "graph",
        "graphs.graphml.read",
        _GRAPH,
        (".graphml",),
        start=r"<(\?xml|!--|!DOCTYPE|graphml)",
    ),
    Format(
        "gml",
        "graph",
        "graphs.gml.read",
        _GRAPH,
        (".gml",),
        start=r"(?:(?:#|Creator|Version)[^\n]*\n\s*)*+graph\s*\[",
    ),
    Format("json", "graph", "graphs.node_link.read", _GRAPH, (".json",), start=r'\{\s*"'),
    Format(
        "attribute list",
        "graph",
        "graphs.attribute_list.read",
        _GRAPH,
        start=r"(?:\s|#[^\r\n]*+)*+\S++[ \t]++\S++[ \t]++\{['}]",
        refines=("csv", "edgelist"),
    ),
    Format(
        "newick",
        "phylogeny",
        "phylogenies.nodes.read",
        extensions=(
            ".newick",
            ".nwk",
            ".nw",
            ".nhx",
            ".tre",
            ".tree",
            ".treefile",
            ".contree",
            ".dnd",
        ),
        start=r"(?s)[\d\s]*[(\[](?=.*;[^;]{0,4095}$)",
    ),
    Format(
        "nexus",
        "phylogeny",
        "phylogenies.nodes.read",
        extensions=(".nexus", ".nex", ".nxs", ".trees", ".con"),
        start=r"(?i)#nexus|begin\s+\w+\s*;",
    ),
    Format("swc", "graph", "swc.read", extensions=(".swc", ".eswc")),
    Format(
        "tntp",
        "graph",
        "tables.tntp.read",
        _TABLE,
        (".tntp",),
        start=r"(?i)<NUMBER OF (?:ZONES|NODES|LINKS)>",
        refines=("csv", "tsv"),
    ),
    Format(
        "geojson",
        "map",
        "maps.layers.read",
        _MAP,
        (".geojson",),
        start=r'(?s).*?"type"\s*:\s*"(Feature|(Multi)?(LineString|Point|Polygon))',
        refines=("json",),
        confirms=_is_no_graph,
    ),
    Format(
        "inp",
        "graph",
        "models.inp.read",
        extensions=(".inp",),
        start=r"(?i)(?:;[^\n]*\s*)*+\[(?:title|junc|option)\w*\]",
    ),
    Format(
        "pandapower",
        "graph",
        "models.power.read",
        start=r'\{\s*"_module"\s*:\s*"pandapower',
        refines=("json",),
    ),
    Format("gpkg", "map", "maps.layers.read", _MAP, (".gpkg",), _is_geopackage),
    Format("shp", "map", "maps.layers.read", _MAP, (".shp",), _is_shapefile),
    Format("osm", "graph", "osm.extract.read", _EXTRACT, (".osm", ".pbf"), _is_extract),
]
FORMATS = {format.name: format for format in _FILES}
_SWC_TABLE = FORMATS["csv"]._replace(name="swc")
FORMAT_NAMES = [format.name for format in _FILES if format.extensions]  # which users may ask for
_BY_EXTENSION = {suffix: format for format in _FILES for suffix in format.extensions}

# An object is known by its class's package and by one attribute, so that nothing is imported.
_OBJECTS = {
    ("networkx", "adjacency"): Format("", "graph", "graphs.objects.from_networkx", _GRAPH),
    ("igraph", "get_edgelist"): Format("", "graph", "graphs.objects.from_igraph", _GRAPH),
    ("scipy", "tocoo"): Format("", "graph", "graphs.objects.from_sparse", _GRAPH),
    ("dendropy", "seed_node"): Format("", "phylogeny", "phylogenies.objects.from_dendropy"),
    ("dendropy", "child_nodes"): Format("", "phylogeny", "phylogenies.objects.from_dendropy"),
    ("dendropy", "as_tree_array"): Format("", "phylogeny", "phylogenies.objects.from_dendropy"),
    ("dendropy", "tree_lists"): Format("", "phylogeny", "phylogenies.objects.from_dendropy"),
    ("skbio", "children"): Format("", "phylogeny", "phylogenies.objects.from_skbio"),
    ("ete3", "children"): Format("", "phylogeny", "phylogenies.objects.from_ete"),
    ("ete4", "children"): Format("", "phylogeny", "phylogenies.objects.from_ete"),
    ("Bio", "find_clades"): Format("", "phylogeny", "phylogenies.objects.from_biopython"),
    ("Bio", "phylogenies"): Format("", "phylogeny", "phylogenies.objects.from_biopython"),
    ("Bio", "chain"): Format("", "phylogeny", "phylogenies.objects.refuse"),
    ("Bio", "trees"): Format("", "phylogeny", "phylogenies.objects.refuse"),
    ("dendropy", "read"): Format("", "phylogeny", "phylogenies.objects.refuse"),
    ("skbio", "read"): Format("", "phylogeny", "phylogenies.objects.refuse"),
    ("pandapower", "bus"): Format("", "graph", "models.power.from_net"),
    ("navis", "nodes"): Format("", "graph", "swc.from_navis"),
    ("dask", "npartitions"): Format("", "table", "tables.frames.from_dask", _TABLE),
    ("builtins", "iloc"): Format("", "table", "tables.frames.from_pandas", _TABLE),
    ("builtins", "__arrow_c_stream__"): Format("", "table", "tables.frames.from_stream", _TABLE),
}


def format_by_extension(name: str) -> Format | None:
    return _BY_EXTENSION.get(PurePath(name.lower().removesuffix(".gz").removesuffix(".bz2")).suffix)


def format_of_object(source: object) -> Format | None:
    packages = {kind.__module__.partition(".")[0] for kind in type(source).__mro__}
    for (package, attribute), format in _OBJECTS.items():
        if package in packages and hasattr(source, attribute):
            return format
    return None


def format_of_file(file: InputFile) -> Format:
    """As asked for; or else by the first bytes, the extension, and the text, in that order."""
    asked = file.reading.options.format
    if asked is not None and asked not in FORMAT_NAMES:
        raise InputError(f"unknown format {quote(asked)}; use {listing(FORMAT_NAMES)}")
    found = _detected(file) if asked is None else FORMATS[asked]
    if found.name == "swc" and _is_table_of_samples(file):
        found = _detected(file)
        return _SWC_TABLE if found.name == "swc" else found
    for special in _FILES:
        # An option is not overruled by a format that could have been asked for.
        may_refine = asked is None or special.name not in FORMAT_NAMES
        if found.name in special.refines and may_refine and _starts_as(special, file):
            return special
    return found


def _is_table_of_samples(file: InputFile) -> bool:
    """Whether a header says which column is which, so that SWC's order need not hold."""
    if _is_parquet(file.data) or _is_workbook(file.data):
        return True
    lines = [line for line in file.outline().splitlines()[:200] if line.strip()]
    rows = [re.split(r'"?[,;\s]+"?', line.strip('#" \t')) for line in lines]
    first = next((i for i, line in enumerate(lines) if not line.lstrip().startswith("#")), 0)
    for header in rows[first : first + 1] + rows[:first]:  # It may be one of the comments.
        x, y, z, parent = (names.candidates(header, role) for role in ("x", "y", "z", "parent"))
        is_header = names.is_skeleton(header) or (header is rows[first] and x and y and z)
        if is_header and len(header) == len(rows[first]):
            is_usual = [x, y, z] == [[2], [3], [4]] and parent in ([], [6]) and len(header) > 6
            is_swc = format_by_extension(file.name) is FORMATS["swc"] or not parent
            given = file.reading.options
            return not (is_usual and is_swc) or bool(given.id_column or given.parent_column)
    return False


def _detected(file: InputFile) -> Format:
    for format in _FILES:
        if format.magic is not None and format.magic(file.data):
            return format
    if zip_kind(file.data) == "spreadsheet":
        raise InputError("it is an .ods or .xlsb workbook; save it as plain .xlsx or .csv")
    named = format_by_extension(file.name)
    if named is None or not file.data[:16].isascii() or b"\0" in file.data[:16]:
        refuse_foreign_bytes(file.data)
    if named is not None and (named.magic is not None or named.holds == "phylogeny"):
        return named
    if named is not None and re.match(r'[\w" .()-]*[,;\t]', file.outline()):
        return named  # It starts with a cell, which spares compiling the patterns below.
    if re.match(r"(?s)<.{0,2000}?(?<=<)graphml\b", file.outline()):  # It is often named .gml.
        return FORMATS["graphml"]
    refuse_foreign_text(file.outline())
    if named is not None:
        return named
    if _starts_as(FORMATS["inp"], file):  # Its brackets and semicolons look like Newick's.
        return FORMATS["inp"]
    for format in _FILES:
        if not format.refines and _starts_as(format, file):
            return format
    return FORMATS["csv"]


def _starts_as(format: Format, file: InputFile) -> bool:
    if format.start is None or re.match(format.start, file.outline()) is None:
        return False
    return format.confirms is None or format.confirms(file.utf8())
