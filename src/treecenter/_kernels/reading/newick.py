"""Newick text to arrays and back, without recursion.

Nodes are numbered as they open, which is a canonical order. A node's text is not copied: its row
in `spans` holds four pairs of offsets (start, stop).

    0, 1  lead    the comments before an inner node's "("
    2, 3  tail    all after its ")", or all of a tip: label, comments and length
    4, 5  label   within the tail, with its quotes
    6, 7  number  within the tail; empty if the node has no length

A syntax error is ValueError(offset, message).
"""

import cython
import numpy as np

if not cython.compiled:
    from ..arrays import INF, Flag, Flags, Floats, Index, Ints, LongRows, Rows, Vertices


@cython.cfunc
@cython.inline
def _at(text: bytes, i: Index) -> Index:
    """A byte, or 0 past the end."""
    return text[i] if i < len(text) else 0


@cython.cfunc
@cython.inline
def _past_blanks(text: bytes, i: Index) -> Index:
    while 0 < _at(text, i) <= ord(" "):
        i += 1
    return i


@cython.cfunc
def _past_comments(text: bytes, i: Index) -> Index:
    """Just past the last of any comments that come next. Comments nest."""
    start: Index = _past_blanks(text, i)
    while _at(text, start) == ord("["):
        depth: Index = 1
        i = start + 1
        while depth:
            if i == len(text):
                raise ValueError(start, "this comment is never closed; add its ']'")
            depth += (_at(text, i) == ord("[")) - (_at(text, i) == ord("]"))
            i += 1
        start = _past_blanks(text, i)
    return i


@cython.cfunc
def _past_word(text: bytes, i: Index) -> Index:
    c: Index = _at(text, i)
    while c > ord(" ") and c not in b"()[],:;":
        i += 1
        c = _at(text, i)
    return i


@cython.cfunc
def _past_label(text: bytes, start: Index) -> Index:
    """A quote is special only at the start of a label; inside quotes, two stand for one."""
    mark: Index = _at(text, start)
    if mark != ord("'") and mark != ord('"'):
        return _past_word(text, start)
    i: Index = start + 1
    while _at(text, i) != mark or _at(text, i + 1) == mark:
        if i >= len(text):
            raise ValueError(start, "this quote is never closed; add the closing one")
        i += 2 if _at(text, i) == mark else 1
    return i + 1


@cython.cfunc
def _number(text: bytes, start: Index, stop: Index) -> float:
    digits: float = 0
    scale: float = 0
    i: Index
    for i in range(start, stop):
        c: Index = _at(text, i)
        if ord("0") <= c <= ord("9"):
            digits, scale = 10 * digits + (c - ord("0")), 10 * scale
        elif c == ord(".") and scale == 0 and stop > start + 1:
            scale = 1
        else:
            break
    else:
        if stop - start <= 15:  # Both numbers are exact, so the quotient is rounded correctly.
            return digits / scale if scale else digits
    if text[start:stop].lower() in (b"nan", b"-nan", b"na", b"none", b"null"):
        return INF
    try:
        digits = INF if b"_" in text[start:stop] else float(text[start:stop])
    except ValueError:
        digits = INF
    if not -INF < digits < INF:
        raise ValueError(
            start,
            f"the length {text[start:stop][:30].decode(errors='replace')!r} is not a finite "
            "number; correct it",
        )
    return digits


def skip(text: bytes, i: Index) -> int:
    """Past blanks and comments."""
    return _past_blanks(text, _past_comments(text, i))


def parse(
    text: bytes, i: Index, first: Index, parent: Ints, length: Floats, spans: LongRows
) -> tuple[int, int]:
    """Read the tree at offset i into rows from `first` on; return the next free row and its end.

    Parents count from `first`, and a missing length is 0, or INF if it is written as NaN.
    There must be a row for each "(", "," and tree.
    The end is the offset of the ";", which only the last tree of a text may lack.
    """
    free: Index = first
    open_node: Index = -1
    v: Index
    c: Index = ord(",")
    while True:
        if c == ord(")"):
            v = first + open_node
            open_node = parent[v]
        else:
            v = free
            free += 1
            parent[v] = open_node
            i = _past_blanks(text, i)
            spans[v, 0], spans[v, 1] = i, _past_comments(text, i)
            if _at(text, _past_blanks(text, spans[v, 1])) == ord("("):
                i, open_node = _past_blanks(text, spans[v, 1]) + 1, v - first
                continue
            spans[v, 1] = i

        i = _past_blanks(text, i)
        spans[v, 2] = i
        spans[v, 4] = _past_blanks(text, _past_comments(text, i))
        spans[v, 5] = _past_label(text, spans[v, 4])
        i = _past_comments(text, spans[v, 5])
        spans[v, 6], spans[v, 7], length[v] = i, i, 0
        if _at(text, _past_blanks(text, i)) == ord(":"):
            spans[v, 6] = _past_blanks(text, _past_comments(text, _past_blanks(text, i) + 1))
            spans[v, 7] = _past_word(text, spans[v, 6])
            length[v] = _number(text, spans[v, 6], spans[v, 7])
            i = _past_comments(text, spans[v, 7])
            while _at(text, i) == ord(":") and b"#" in text[spans[v, 4] : spans[v, 5]]:
                i = _past_comments(text, _past_word(text, i + 1))  # a hybrid's further numbers
        spans[v, 3] = i

        i = _past_blanks(text, i)
        c = _at(text, i)
        if open_node < 0 and (c == ord(";") or (i == len(text) and free > first + 1)):
            return free, i
        if open_node < 0 or c not in b",)":
            raise ValueError(i, _complaint(c, open_node >= 0))
        i += 1


def _complaint(c: Index, inside: Flag) -> str:
    if inside and c in b"\0;":
        return "the tree ends with a '(' still open; add a ')', or check that the file is whole"
    if not inside:
        return "the tree must end here, with ';'; check the parentheses, and quote odd names"
    return "',' or ')' must come here; put a name that holds spaces or ()[],:; in single quotes"


def labels(text: bytes, spans: Rows) -> list[str]:
    """Each node's label, without its quotes."""
    found = []
    v: Index
    for v in range(len(spans)):
        start, stop = spans[v, 4], spans[v, 5]
        if start < stop and _at(text, start) == ord("'"):
            found.append(text[start + 1 : stop - 1].decode("utf-8").replace("''", "'"))
        elif start < stop and _at(text, start) == ord('"'):
            found.append(text[start + 1 : stop - 1].decode("utf-8").replace('""', '"'))
        else:
            found.append(text[start:stop].decode("utf-8"))
    return found


@cython.cfunc
@cython.inline
def _copy(text: bytes, start: Index, stop: Index, out: Flags, size: Index) -> Index:
    i: Index
    for i in range(start, stop):
        out[size + i - start] = text[i]
    return size + stop - start


def write(text: bytes, spans: Rows, parent: Vertices, root: Index) -> bytes:
    """The tree below `root`, with each node's lead and tail.

    `parent` may be in any order. Nodes that do not hang from the root are left out.
    """
    n: Index = len(parent)
    first_child: Ints = np.full(n, -1, np.int32)
    next_sibling: Ints = np.full(n, -1, np.int32)
    size: Index = 0
    v: Index
    for v in range(n - 1, -1, -1):
        size += spans[v, 1] - spans[v, 0] + spans[v, 3] - spans[v, 2] + 3
        if parent[v] >= 0:
            next_sibling[v] = first_child[parent[v]]
            first_child[parent[v]] = v

    out: Flags = np.empty(size, np.uint8)
    size, v = 0, root
    while True:
        size = _copy(text, spans[v, 0], spans[v, 1], out, size)
        if first_child[v] >= 0:
            out[size], v = ord("("), first_child[v]
            size += 1
            continue
        while True:
            size = _copy(text, spans[v, 2], spans[v, 3], out, size)
            if v == root:
                return np.asarray(out[:size]).tobytes()
            size += 1
            if next_sibling[v] >= 0:
                out[size - 1], v = ord(","), next_sibling[v]
                break
            out[size - 1], v = ord(")"), parent[v]
