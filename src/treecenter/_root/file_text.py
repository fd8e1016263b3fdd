"""A phylogeny file's new text, with every tree rerooted, in its own format or in the other."""

from typing import Any

from .._model.errors import InputError, NotATreeError
from .._model.words import listing, quote
from .._read.dispatch import opened
from .._read.files.input_file import is_file
from .._read.formats import format_of_object
from .._read.phylogenies.document import Document
from .._read.reading import Reading
from .._show.newick_files import SPECIAL_IN_NEXUS, nexus_file, quoted
from .annotations import Owner
from .midpoint import Rerooting


def rerooted(source: Any, reading: Reading, nexus: bool | None, keep_on: Owner | None) -> bytes:
    """The new file, in UTF-8. If `nexus` is None, it has the format of the old."""
    if keep_on not in (None, "node", "branch"):
        raise InputError(f"keep_on is 'node' or 'branch', not {quote(keep_on)}")
    with reading.naming_errors():
        if not is_file(source) or format_of_object(source) is not None:
            raise InputError(f"reroot takes a path or an open file, not a {type(source).__name__}")
        file, format = opened(source, reading)
        if format.holds != "phylogeny":
            raise InputError(
                f"reroot needs Newick or Nexus, not {format.name}; if it is, give --format newick"
            )
        document = Document(file)
        converting = nexus not in (None, document.is_nexus)
        trees = [
            _tree_text(document, i, reading, converting, keep_on)
            for i in range(len(document.entries))
        ]
    if converting:
        return _as_nexus(document, trees) if nexus else b"".join(tree + b";\n" for tree in trees)

    parts, at = [], 0
    for entry, tree in zip(document.entries, trees, strict=True):
        parts += [document.text[at : entry.start], tree, b";"]
        at = entry.stop + 1
    rest = document.text[at:]
    return b"".join(parts) + (rest if rest.endswith(b"\n") else rest + b"\n")


def _tree_text(
    document: Document, index: int, reading: Reading, converting: bool, keep_on: Owner | None
) -> bytes:
    if hybrids := document.hybrids(document.entries[index]):
        raise NotATreeError(
            f"tree {index} is a network in extended Newick, with the hybrids "
            f"{listing(list(hybrids), limit=5)}; only a tree has a midpoint root"
        )
    tree = Rerooting(document, index, reading, keep_on)
    tree.move_root()
    if converting:
        for v, name in enumerate(document.names(tree.entry)):
            if name and (document.is_nexus or SPECIAL_IN_NEXUS.search(name)):
                tree.rename(v, quoted(name, nexus=not document.is_nexus))
    return tree.written()


def _as_nexus(document: Document, trees: list[bytes]) -> bytes:
    taxa = (
        name
        for entry in document.entries
        for name, tip in zip(document.names(entry), document.tips(entry), strict=True)
        if tip and name
    )
    return nexus_file(taxa, trees)
