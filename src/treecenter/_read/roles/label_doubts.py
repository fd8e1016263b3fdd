"""Labels that may mean something else than they seem to: none, another label, or a bus's phase."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from ..._kernels.building import arrange
from ..._model import arrow
from ..._model.labels import Integers, Strings
from ..._model.numbers import Indices, Mask
from ..._model.words import quote
from ..columns import vocabulary
from ..columns.evidence import marks_among
from ..columns.label_columns import without_phases, without_zeros
from ..edge_list import EdgeList
from ..reading import Reading

_MOST_LABELS = 200_000  # that are compared
_CURE = "if the labels are right as written, use --ignore labels"
# What nearly all the labels of a network may have in common. The first that fits decides.
_FORMS = (
    r".*\d.*",
    r"\pL\pL?",
    r"\p{Lu}.*\p{Ll}.*",
    r"\P{Lu}*\p{Ll}\P{Lu}*",
    r"\P{Ll}*\p{Lu}\P{Ll}*",
    r".*\pL.*",
)


def doubt_labels(edges: EdgeList, reading: Reading) -> None:
    """For labels that only the ends of edges bring into being."""
    labels = edges.labels
    if isinstance(labels, Integers):  # They are sorted, so only the outermost can stand out.
        ids = np.array([0, 1, -2, -1]) % len(labels)
        low, second, last_but_one, high = map(int, labels.take(ids))
        marks = [0] if low < 0 <= second else []
        is_nines = re.fullmatch("9{3,}", str(high)) and high > 2 * last_but_one
        unlike = [len(labels) - 1] if is_nines else []
    else:
        ids, text = np.arange(len(labels)), labels.text()
        if len(ids) > _MOST_LABELS:  # So many are numbered, and a word among them is the suspect.
            ids = np.union1d(ids[:1000], np.flatnonzero(~arrow.end_in_digits(text))[:_MOST_LABELS])
            text = text.take(arrow.from_numpy(ids))
        _warn_of_twins(text, ids, edges, reading)
        marks = ids[marks_among(text, vocabulary.NONE | vocabulary.UNKNOWN)].tolist()
        unlike = ids[_are_unlike_others(text)].tolist()
    for v in dict.fromkeys(marks + unlike):
        if _may_be_none(edges, v, v in marks):
            first = int(((edges.source == v) | (edges.target == v)).argmax())
            reading.warn(
                f"{edges.place(first)}: {quote(labels.one(v))} is taken as a vertex, and joins "
                "all its edges. If it stands for none, give each such end a label of its own, or "
                f"remove those rows; {_CURE}"
            )


def _are_unlike_others(text: arrow.Array) -> Mask:
    """The one or two labels that lack the form of all the others."""
    allowed = min(2, len(text) // 5)
    for form in _FORMS:
        if (~arrow.matches(text[:1000], form)).sum() <= allowed:
            is_unlike = ~arrow.matches(text, form)
            if form == _FORMS[0] and not is_unlike.any():
                return _are_fillers(text)
            return np.asarray(is_unlike & (is_unlike.sum() <= allowed))
    return np.zeros(len(text), bool)


def _are_fillers(text: arrow.Array) -> Mask:
    """Labels such as MH000 and MH999, unless the others count on from them or up to them."""
    is_filler = arrow.to_mask(pc.or_(pc.ends_with(text, "000"), pc.ends_with(text, "999")))
    if 0 < is_filler.sum() <= 2 and not arrow.matches(text, r"\D*(?:00+1|99+8)").any():
        return is_filler & arrow.matches(text, r"\D*(?:0+|9+)")
    return np.zeros(len(text), bool)


def _may_be_none(edges: EdgeList, v: int, is_usual_mark: bool) -> bool:
    is_from, is_to = edges.source == v, edges.target == v
    if is_from.any() and edges.attributes is not None:  # It has a row of its own.
        return False
    if is_from.sum() == is_to.sum() == 1 and len(str(edges.labels.one(v))) <= 2:
        return False  # A line passes through it, and 'NA' is also a name.
    if is_from.any() and re.fullmatch(vocabulary.SUPPLY, str(edges.labels.one(v)).casefold()):
        return False
    is_own = is_from | is_to
    if is_usual_mark or is_own.all() or is_own.sum() < 2:
        return is_usual_mark
    if not is_from.any() or not is_to.any():
        return True
    piece = arrange.join(len(edges.labels), edges.source[~is_own], edges.target[~is_own])[1]
    joined = np.unique(piece[np.r_[edges.target[is_from], edges.source[is_to]]])
    return bool((np.bincount(piece)[joined] > 1).sum() > 1)


def _warn_of_twins(text: arrow.Array, ids: Indices, edges: EdgeList, reading: Reading) -> None:
    """Two labels may be spellings of one, unless an edge joins them."""
    plainer, lower = {}, pc.utf8_lower(text)
    if not (lower.equals(text) or pc.utf8_upper(text).equals(text)):
        plainer["their case"] = lower
    if arrow.holds(text, b" \t\xa0"):
        plainer["their spacing"] = pc.replace_substring_regex(lower, r"[\s\pZ]", "")
    if not arrow.to_mask(pc.string_is_ascii(text)).all():
        plainer["their accents"] = pc.replace_substring_regex(arrow.comparable(text), r"\pM", "")
    if arrow.to_mask(pc.starts_with(text, "0")).any():
        plainer["their leading zeros"] = without_zeros(text)
    if arrow.holds(text, b".") and arrow.matches(text, vocabulary.SEVERAL_PHASES).any():
        plainer["their phases"] = without_phases(text)
    for difference, spelled in plainer.items():
        _, (same,) = arrow.encode([spelled])
        first = np.arange(len(edges.labels))
        first[ids] = ids[np.unique(same, return_index=True)[1][same]]
        twins = np.flatnonzero(first != np.arange(len(first)))
        is_joined = first[edges.source] == first[edges.target]
        if len(twins) and not (is_joined & (edges.source != edges.target)).any():
            a, b = (quote(edges.labels.one(v)) for v in (first[twins[0]], twins[0]))
            reading.warn(
                f"{a} and {b} differ only in {difference}, and are taken as two vertices. If they "
                f"are one, write them alike; {_CURE}"
            )
            return


def with_phases_merged(edges: EdgeList, reading: Reading) -> EdgeList:
    """Buses whose names differ only in their phases are one, if that joins separate pieces."""
    labels, n = edges.labels, len(edges.labels)
    if not isinstance(labels, Strings) or not arrow.holds(labels.values, b"."):
        return edges
    buses, (bus,) = arrow.encode([without_phases(labels.values)])
    source, target = bus[edges.source], bus[edges.target]
    if len(buses) == n or (source == target).any():
        return edges
    pieces = n - arrange.join(n, edges.source, edges.target)[0].sum()
    is_sure = arrow.matches(labels.values, vocabulary.SEVERAL_PHASES).any()
    if not is_sure and len(buses) - arrange.join(len(buses), source, target)[0].sum() == pieces:
        return edges
    if not is_sure:
        a, b = labels.take(np.flatnonzero(bus == np.bincount(bus).argmax())[:2])
        reading.warn(f"{quote(a)} and {quote(b)} are taken as phases of one bus; {_CURE}")
    reading.used["buses"] = "without their phases, such as .1.2.3"
    return replace(edges, labels=Strings(buses), source=source, target=target)
