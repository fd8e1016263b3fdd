"""GraphML. Nested graphs are flattened, ports are ignored, and yEd's labels are attributes."""

from xml.parsers import expat

from ..._model.errors import InputError
from ..._model.words import quote
from ..files.input_file import InputFile
from ..limits import MAX_NESTING
from ..reading import Reading
from ..record import Record
from .builder import Attributes, Builder


def read(source: InputFile, reading: Reading) -> Record:
    document = _Document()
    try:
        document.parser.Parse(source.utf8().lstrip(), True)
    except expat.ExpatError as error:
        place = f"line {error.lineno}, column {error.offset + 1}"
        raise InputError(
            f"{place}: not well-formed XML ({expat.ErrorString(error.code)}); correct it"
        ) from None
    if reading.options.directed and len(set(document.is_arc)) > 1:  # a mixed graph
        for edge, is_arc in zip(document.graph.edges, document.is_arc, strict=True):
            edge.setdefault("oneway", "yes" if is_arc else "no")
        return document.graph.record(None, document.own)
    return document.graph.record(any(document.is_arc), document.own)


class _Document:
    def __init__(self) -> None:
        self.graph = Builder()
        self.names: dict[str, str] = {}  # by key id
        self.defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        self.key: dict[str, str] = {}
        self.graphs, self.directed = 0, False
        self.is_arc: list[bool] = []  # for each edge
        self.own: Attributes = {}  # of the graph as a whole
        self.open: list[tuple[str, Attributes, str]] = []  # tag, its record, the key of a <data>
        self.text: list[str] = []
        self.labels: list[str] = []  # the parts of a yEd label so far

        self.parser = parser = expat.ParserCreate("utf-8", namespace_separator=" ")
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.CharacterDataHandler, parser.buffer_text = self.text.append, True
        parser.EntityDeclHandler = self.refuse_entities

    @property
    def place(self) -> str:
        return f"line {self.parser.CurrentLineNumber}"

    def owner(self, tag: str) -> Attributes | None:
        """The innermost open node or edge."""
        return next((record for name, record, _ in reversed(self.open) if name == tag), None)

    def refuse_entities(self, *_: object) -> None:
        raise InputError(
            f"{self.place}: XML entities can expand without limit, and are refused; write them out"
        )

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(" ")[2]
        within = self.open[-1][0] if self.open else ""
        if not within and tag != "graphml":
            raise InputError(f"{self.place}: this XML starts with {quote(tag)}, and is not GraphML")
        if len(self.open) >= MAX_NESTING:
            raise InputError(
                f"{self.place}: nesting is past the limit of {MAX_NESTING} levels; flatten it"
            )

        record: Attributes = {}
        if within in ("NodeLabel", "EdgeLabel"):  # yEd puts a label's style after its text.
            self.labels.append("".join(self.text))
        self.text.clear()
        if (within, tag) == ("graphml", "key"):
            self.key = attributes
            self.names[attributes.get("id", "")] = attributes.get(
                "attr.name", attributes.get("id", "")
            )
        elif (within, tag) == ("graphml", "graph"):
            self.graphs, record = self.graphs + 1, self.own
            self.directed = attributes.get("edgedefault") == "directed"
            if self.graphs > 1:
                raise InputError(
                    f"{self.place}: a second graph starts here; put each in its own file"
                )
        elif (within, tag) == ("graph", "node"):
            record |= self.defaults[tag]
            self.graph.node(attributes.get("id"), record, self.place)
        elif (within, tag) == ("graph", "edge"):
            record |= self.defaults[tag]
            stated = attributes.get("directed")
            self.is_arc.append(self.directed if stated is None else stated in ("true", "1"))
            self.graph.edge(attributes.get("source"), attributes.get("target"), record, self.place)
        elif (within, tag) == ("graph", "hyperedge"):
            raise InputError(f"{self.place}: a tree has no hyperedges; replace it by edges")
        elif tag == "Geometry" and (owner := self.owner("node")) is not None:
            owner |= _center(attributes)
        self.open.append((tag, record, attributes.get("key", "")))

    def end(self, name: str) -> None:
        tag, _, key = self.open.pop()
        within, record, _ = self.open[-1] if self.open else ("", {}, "")
        if tag in ("NodeLabel", "EdgeLabel"):
            self.text[:], self.labels = self.labels + self.text, []
        value = "".join(self.text).strip()
        self.text.clear()
        if value and tag == "data" and within in ("node", "edge", "graph"):
            record[self.names.get(key, key)] = value
        elif value and tag in ("NodeLabel", "EdgeLabel"):
            if (owner := self.owner(tag[:4].lower())) is not None:
                owner.setdefault("label", value)
        elif value and (within, tag) == ("key", "default") and len(self.open) == 2:
            for kind, defaults in self.defaults.items():
                if self.key.get("for", "all") in (kind, "all"):
                    defaults[self.names[self.key.get("id", "")]] = value


def _center(box: dict[str, str]) -> Attributes:
    """Of a box in yEd, whose y runs downwards."""
    try:
        x, y, width, height = (float(box.get(key, 0)) for key in ("x", "y", "width", "height"))
    except ValueError:
        return {}
    return {"x": x + width / 2, "y": -(y + height / 2)} if "x" in box else {}
