"""Prune a phylogeny to an answer's tips, and keep all that its file says and that still holds."""

import re
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ..._kernels.reading import newick
from ..._kernels.trees import sums
from ..._model.arrays import TreeArrays
from ..._model.errors import InputError
from ..._model.numbers import Ints
from ..._model.vertices import Vertices
from ..._model.words import printable, quote
from ..._read.phylogenies.document import Document
from ..._read.phylogenies.nodes import NodeLabels
from ..._solve.arguments import as_tree
from ..._solve.solved import Solved
from ..caveats import caveats_of
from ..loads import load_words
from .annotations import supports_among, taxon_in, without_scores
from .files import TreeText
from .node_text import Branch, NodeTexts
from .spelling import digits, has_quotes, quoted

_TREE_COMMAND = re.compile(
    rb"(?i)\b(u?)tree\s+(?:\*\s*)?('(?:[^']|'')*'|[^\s=\[;]+)\s*(?:\[[^\]]*\]\s*)*=\s*\Z"
)


class _Kept(NamedTuple):
    """A node of the pruned tree."""

    id: int
    label: str
    is_tip: bool
    parent: int  # its row among the kept nodes, or -1
    passed: list[int]  # the ids of the nodes that are left out between the two, from below
    length: Decimal  # to the parent


def pruned(solved: Solved, nexus: bool | None) -> TreeText:
    """The tree that joins the new and the existing sites. If `nexus` is None, the input decides."""
    tree, sites = _tips_to_keep(solved)
    nodes = _kept_nodes(tree, solved.vertices, sites)
    origin = solved.vertices.origin
    if isinstance(origin.labels, NodeLabels):
        document = origin.labels.document
        written = _from_file(document, nodes, document.is_nexus if nexus is None else nexus)
    else:
        written = _from_labels(nodes, bool(nexus), is_object=origin.provenance is not None)
    remarks = [*caveats_of(solved), *_loads(solved)]
    caveats = b"".join(b"[%b]" % words.encode() for words in remarks)
    return written._replace(text=written.text + caveats)


def _loads(solved: Solved) -> list[str]:
    """With capacities, as the report gives them. A comment can hold no brackets or quotes."""
    places = solved.answer.places
    if places is None or places.fitted is None:
        return []
    service = solved.service()
    assert service.filling is not None
    words = [
        f"{printable(solved.vertices.name(site))} serves {load_words(solved, service, site)}"
        for site in np.r_[service.chosen, service.existing].tolist()
    ]
    words.append(f"{len(service.filling.diverted()):,} sent past a nearer site")
    return [re.sub(r"[][';&]", "_", one) for one in words]


def _tips_to_keep(solved: Solved) -> tuple[TreeArrays, Ints]:
    vertices, places = solved.vertices, solved.answer.places
    if solved.is_matrix:
        raise InputError("a cost matrix has no tree to prune; write a table")
    if not vertices.origin.phylogeny or places is None or places.shape != "sites":
        raise InputError("a pruned tree needs a phylogeny and sites on it; write a table")
    tree = as_tree(solved.graph, vertices, "a pruned tree")
    sites = vertices.find((*places.labels, *places.existing), "the result")
    if len(inner := sites[~vertices.are_tips(tree.degrees())[sites]]) or not len(sites):
        chosen = (
            f"{quote(vertices.name(inner[0]))} is no tip" if len(inner) else "no site was chosen"
        )
        raise InputError(
            f"a pruned tree keeps tips, and {chosen}; give --tip-sites "
            "(Python: candidates=tree.tips)"
        )
    return tree, sites


def _kept_nodes(tree: TreeArrays, vertices: Vertices, sites: Ints) -> list[_Kept]:
    """The sites and the forks between them, in the order of the input."""
    tree, order = tree.rerooted(int(vertices.all_ids().argmin()))  # at the file's own root
    vertices, is_site = vertices.reordered(order), np.isin(order, sites)
    in_use = sums.subtree_sums(tree.parent, is_site.astype(np.float64)) > 0
    is_fork = np.bincount(tree.parent[1:][in_use[1:]], minlength=len(tree)) > 1
    kept = np.flatnonzero(is_site | is_fork)
    kept = kept[np.argsort(vertices.ids_of(kept))]

    nodes: list[_Kept] = []
    row_of = {v: row for row, v in enumerate(kept.tolist())}
    for v, label in zip(kept.tolist(), map(str, vertices.names(kept)), strict=True):
        parent, passed, length = -1, [], Decimal(0)
        if nodes:
            way = [v]
            while (above := tree.parent.item(way[-1])) not in row_of:
                way.append(above)
            parent, passed = row_of[above], list(map(vertices.id_of, way[1:]))
            length = sum((Decimal(repr(tree.lengths.item(u))) for u in way), length)
        nodes.append(_Kept(vertices.id_of(v), label, bool(is_site[v]), parent, passed, length))
    return nodes


def _from_labels(nodes: list[_Kept], nexus: bool, is_object: bool) -> TreeText:
    """For a tree without its text. In the name of an object, an underscore is no blank."""
    tips, tails = [], []
    for node in nodes:
        name = quoted(node.label, nexus, always=is_object and "_" in node.label)
        if node.is_tip:
            tips.append(name)
        elif re.fullmatch(r"node\d+_*", node.label):  # Reading made it up.
            name = b""
        tails.append(name if node.parent < 0 else name + b":" + digits(node.length))
    return TreeText(_assembled(nodes, [b""] * len(nodes), tails), tips, nexus)


def _from_file(document: Document, nodes: list[_Kept], nexus: bool) -> TreeText:
    index = int(np.searchsorted(document.bounds, nodes[0].id, side="right")) - 1
    entry = document.entries[index]
    texts, first = NodeTexts(document, index, spell_for_nexus=nexus), entry.rows.start
    tips, leads, tails = [], [], []
    for node in nodes:
        v = node.id - first
        written = texts.piece(v, 4)
        label = texts.spelled(written, node.is_tip)
        if node.is_tip:
            if texts.name_of_tip(written) != node.label:  # It has no name, or a repeated one.
                label = quoted(node.label, nexus, always=has_quotes(label))
            tips.append(label)
        leads.append(texts.piece(v, 0) if v else b"")
        if _is_untouched(texts, v, node):
            tails.append(texts.relabelled(v, label))
        else:
            _change_branch(texts, v, node, [above - first for above in node.passed])
            tails.append(texts.tail(v, label if node.is_tip else None))

    after = document.entries[index - 1].stop if index else 0
    command = _TREE_COMMAND.search(document.text, after, entry.start) if document.is_nexus else None
    opening = without_scores(texts.piece(0, 0))
    if command and command[1] and b"[&U]" not in opening.upper():
        opening = b"[&U]" + opening
    text = (opening and opening + b" ") + _assembled(nodes, leads, tails)
    return TreeText(text, tips, nexus, command[2] if command else b"")


def _is_untouched(texts: NodeTexts, v: int, node: _Kept) -> bool:
    """Whether the node's branch is the file's, with the length that is written there."""
    if node.parent < 0 or node.passed:
        return v == 0
    try:
        return float(texts.piece(v, 6)) == float(node.length)
    except ValueError:  # It has no length, or one such as NA.
        return False


def _change_branch(texts: NodeTexts, v: int, node: _Kept, passed: list[int]) -> None:
    """Merged branches part the kept tips alike, so a support holds. A rate or a length does not."""
    own = texts.node(v)
    branch = own.branch
    if node.parent < 0:  # The new root has no branch.
        own.name, own.branch = own.name or taxon_in(branch.support), Branch()
        return
    was_counted = texts.counted and not passed and node.length == 1
    if not was_counted:
        branch.before, branch.between, branch.after = (
            supports_among(comments, free_text=True)
            for comments in (branch.before, branch.between, branch.after)
        )
    branch.number = digits(node.length)
    for above in () if node.is_tip else passed:
        if branch.support or supports_among(branch.comments()):
            break
        upper = texts.node(above).branch
        if not own.name and not taxon_in(upper.support):
            branch.support = upper.support
        branch.before += supports_among(upper.before)
        branch.after += supports_among(upper.between + upper.after)


def _assembled(nodes: list[_Kept], leads: list[bytes], tails: list[bytes]) -> bytes:
    pieces = [piece for pair in zip(leads, tails, strict=True) for piece in pair]
    ends = np.cumsum([0, *map(len, pieces)])
    spans = np.zeros((len(nodes), 8), np.int64)
    spans[:, :4] = np.column_stack((ends[:-1], ends[1:])).reshape(-1, 4)
    parent = np.array([node.parent for node in nodes], np.int32)
    return newick.write(b"".join(pieces), spans, parent, 0)
