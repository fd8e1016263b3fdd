"""Newick and Nexus files, parsed but still tied to their text, so that it can be written back."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._kernels.reading import newick
from ..._model.errors import InputError
from ..._model.numbers import Floats, Ints, Words, check_size
from ..._model.words import count, quote
from ..input_file import InputFile, line_and_column

_VALUE = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?%?"
_OR_NONE = rf"(?:{_VALUE}|NA|[-*])?"
# Such as 91, 0.98/100 and 73/NA, or ASTRAL's [pp1=0.9;q1=0.5].
SUPPORT = re.compile(rf"(?=.*\d){_OR_NONE}(?:/{_OR_NONE})*|\[\w+=.*\]")
_NEXUS_START = re.compile(rb"(?i)#nexus|begin\s+\w+\s*;")
_WORD = re.compile(rb"'(?:[^']|'')*+'|[,=;]|[^\s\[\],=;'][^\s\[\],=;]*")
_UNTIL_SPECIAL = re.compile(rb"(?:[^;'\[]++|(?<=[^\s,=(\]])'|'(?:[^']|'')*+')*+")


class Entry(NamedTuple):
    """One tree of a file."""

    rows: slice
    start: int  # the offset of its text
    stop: int  # that of its semicolon
    translate: dict[str, str]  # from what its tips are written as, to their names


class Document:
    """All the trees of a file, in the arrays of `_kernels.reading.newick`."""

    def __init__(self, source: InputFile) -> None:
        self.text = text = source.utf8()
        most = sum(map(text.count, (b"(", b",", b";"))) + 1
        check_size(most)
        self.parent: Ints = np.empty(most, np.int32)
        self.length: Floats = np.empty(most)
        self.spans: Words = np.empty((most, 8), np.int64)
        self.entries: list[Entry] = []
        self.size = 0
        try:
            self.is_nexus = _NEXUS_START.match(text, newick.skip(text, 0)) is not None
            if self.is_nexus:
                self._read_nexus()
            else:
                self._read_newick()
        except ValueError as error:
            offset, message = error.args
            raise InputError(f"{line_and_column(text, offset)}: {message}") from None
        if not self.entries:
            raise InputError("it holds no tree; a Nexus file needs a TREES block with a TREE in it")
        rows = slice(self.size)
        self.parent, self.length, self.spans = (
            self.parent[rows],
            self.length[rows],
            self.spans[rows],
        )
        self.bounds = np.array([0, *(entry.rows.stop for entry in self.entries)])
        self.counted = self._settle_lengths(source)

    def _read_tree(self, at: int, translate: dict[str, str]) -> int:
        size, stop = newick.parse(self.text, at, self.size, self.parent, self.length, self.spans)
        self.entries.append(
            Entry(slice(self.size, size), self.spans.item(self.size, 0), stop, translate)
        )
        self.size = size
        return min(stop + 1, len(self.text))

    def _read_newick(self) -> None:
        # PHYLIP and PAML write a first line of counts.
        counts = re.match(rb"[\d \t]+[\r\n]\s*(?=[(\[])", self.text)
        at = counts.end() if counts else 0
        while (start := newick.skip(self.text, at)) < len(self.text):
            at = start + 1 if self.text[start] == ord(";") else self._read_tree(at, {})

    def _read_nexus(self) -> None:
        at = 0
        block = ""
        taxa: dict[str, str] = {}
        translate = taxa
        while (at := newick.skip(self.text, at)) < len(self.text):
            words = self._words(at)
            command, at = next(words)
            command = command.lower()
            if command in (";", "#nexus"):
                continue
            if command in ("tree", "utree") and block == "trees":
                word, at = next((pair for pair in words if pair[0] in ("=", ";")), (";", at))
                if word != "=":
                    raise ValueError(at, "a TREE command needs '=' before its tree; add it")
                at = self._read_tree(at, translate)
                continue
            if command == "begin":
                block, translate = next(words)[0].lower(), taxa
            elif command == "taxlabels":
                listed = [_unquoted(word) for word, _ in words if word != ";"]
                taxa = {str(i): name for i, name in enumerate(listed, 1)}
                taxa = {} if taxa.keys() & set(listed) else taxa
            elif command == "translate":
                translate = _translation(words)
            at = self._past_command(at)

    def _words(self, at: int) -> Iterator[tuple[str, int]]:
        """A command's words up to its semicolon, each with the offset after it."""
        while True:
            at = newick.skip(self.text, at)
            match = _WORD.match(self.text, at)
            if match is None:
                raise ValueError(
                    at, "this command or quote does not end; check that the file is whole"
                )
            at = match.end()
            yield match[0].decode(), at
            if match[0] == b";":
                return

    def _past_command(self, at: int) -> int:
        while (match := _UNTIL_SPECIAL.match(self.text, at)) and (at := match.end()) < len(
            self.text
        ):
            if self.text[at] == ord(";"):
                return at + 1
            if self.text[at] == ord("'"):
                raise ValueError(at, "this quote is never closed; add the closing one")
            at = newick.skip(self.text, at)
        return at

    def _settle_lengths(self, source: InputFile) -> list[bool]:
        """Mend missing and negative lengths. Returns which trees have none, so that edges count."""
        reading, roots = source.reading, self.bounds[:-1]
        given = self.spans[:, 7] > self.spans[:, 6]
        given[roots] = False
        counted = ~np.logical_or.reduceat(given, roots)
        in_counted = np.repeat(counted, np.diff(self.bounds))
        self.length[in_counted] = 1
        self.length[roots] = 0
        missing, negative = ~given & ~in_counted, self.length < 0
        missing[roots] = False
        self.length[negative] = 0
        if reading.wants("length"):
            for wrong, what in ((missing, "missing"), (negative, "negative")):
                if wrong.any():
                    place = line_and_column(self.text, self.spans[wrong.argmax(), 6])
                    reading.warn(
                        f"{count(int(wrong.sum()), what + ' length')} counted as 0 (first at "
                        f"{place})"
                    )
            if (counted & (np.diff(self.bounds) > 1)).any():
                which = (
                    "there are" if counted.all() else f"{count(int(counted.sum()), 'tree')} with"
                )
                reading.warn(f"{which} no branch lengths, so edges are counted")
        return list(counted.tolist())

    def tips(self, entry: Entry) -> list[bool]:
        """In the order of opening, a node is a tip unless the next is its child."""
        parent = self.parent[entry.rows].tolist()
        return [p != v for v, p in enumerate(parent[1:])] + [True]

    def names(self, entry: Entry) -> list[str]:
        """Each node's name, or "". An inner node's support value is no name."""
        written = newick.labels(self.text, self.spans[entry.rows])
        translate, support = entry.translate, SUPPORT.fullmatch
        for v, is_tip in enumerate(self.tips(entry)):
            if not (label := written[v]):
                continue
            if is_tip:
                written[v] = translate.get(label, label)
            elif support(label):
                written[v] = ""
        return written


def _unquoted(word: str) -> str:
    return word[1:-1].replace("''", "'") if word.startswith("'") else word


def _translation(words: Iterator[tuple[str, int]]) -> dict[str, str]:
    table: dict[str, str] = {}
    pair: list[str] = []
    for word, at in words:
        if word not in (",", ";"):
            pair.append(_unquoted(word))
        elif pair:
            if len(pair) != 2 or pair[0] in table:
                problem = "TRANSLATE takes pairs of a new key and one name, with commas between"
                raise ValueError(at - 1, f"{problem}, not {quote(' '.join(pair))}; quote odd names")
            table[pair[0]], pair = pair[1], []
    return table
