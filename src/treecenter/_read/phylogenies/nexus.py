"""The commands of a Nexus file: where its trees are, and what their tips' numbers stand for."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from ..._kernels.reading import newick
from ..._model.words import quote
from ..reading import Reading

_WORD = re.compile(rb"'(?:[^']|'')*+'|\"[^\"]*+\"|[,=;]|[^\s\[\],=;'][^\s\[\],=;]*")
_UNTIL_SPECIAL = re.compile(rb"(?:[^;'\[]++|(?<=[^\s,=(\]])'|'(?:[^']|'')*+')*+")


@dataclass
class _Block:
    kind: str
    title: str = ""
    link: str = ""  # the title of its taxa
    taxa: list[str] = field(default_factory=list)
    translate: dict[str, str] = field(default_factory=dict)
    settings: dict[str, str] = field(default_factory=dict)  # of DIMENSIONS and FORMAT
    matrix: bytes = b""
    trees: int = 0


def read_trees(
    text: bytes, read_tree: Callable[[int], int], reading: Reading
) -> list[dict[str, str]]:
    """Call `read_tree` with the offset of each tree, and return each one's table of names."""
    blocks, at = [_Block("")], 0
    while (at := newick.skip(text, at)) < len(text):
        words = _words(text, at)
        command, at = next(words)
        command, block = command.lower(), blocks[-1]
        if command in (";", "#nexus"):
            continue
        if command in ("tree", "utree") and block.kind == "trees":
            word, at = next((pair for pair in words if pair[0] in ("=", ";")), (";", at))
            if word != "=":
                raise ValueError(at, "a TREE command needs '=' before its tree; add it")
            at = read_tree(at)
            block.trees += 1
            continue
        start, at = at, _past_command(text, at)
        if command == "begin":
            blocks.append(_Block(next(words)[0].lower()))
        elif command == "translate":
            if block.trees:  # Files that were joined may lack the BEGIN between.
                blocks.append(block := _Block("trees"))
            block.translate = _translation(words)
        elif command == "matrix":
            block.matrix = text[start : at - 1]
        elif command in ("title", "link", "taxlabels", "dimensions", "format"):
            _note(block, command, [_unquoted(word) for word, _ in words if word != ";"])

    tables = []
    for i, block in enumerate(blocks):
        if block.trees:
            tables += [_names(block, blocks[:i], blocks[i:], reading)] * block.trees
    return tables


def _note(block: _Block, command: str, words: list[str]) -> None:
    lower = [word.casefold() for word in words]
    stated = {lower[i - 1]: lower[i + 1] for i in range(1, len(lower) - 1) if lower[i] == "="}
    if command == "taxlabels":
        block.taxa = words
    elif command == "title":
        block.title = "".join(lower[:1]).replace("_", " ")
    elif command == "link":
        block.link = stated.get("taxa", "").replace("_", " ")
    else:
        block.settings |= dict.fromkeys(lower, "yes") | stated


def _names(
    block: _Block, before: list[_Block], after: list[_Block], reading: Reading
) -> dict[str, str]:
    """TRANSLATE comes first. Other numbers count the taxa."""
    if block.translate and not any(map(str.isdecimal, block.translate.values())):
        return block.translate
    listing_taxa = [one for one in [*before[::-1], *after] if one.taxa]
    if linked := [one for one in listing_taxa if block.link and one.title == block.link]:
        listing_taxa = linked[:1]
    if len({tuple(one.taxa) for one in listing_taxa}) > 1 and not block.translate:
        reading.warn("numbers name the taxa of the last TAXA block; for another, add LINK TAXA")
    taxa = listing_taxa[0].taxa if listing_taxa else []
    for one in [*before[::-1], *after]:
        taxa = taxa or _matrix_rows(one)
    by_number = {str(i): name for i, name in enumerate(taxa, 1)}
    if by_number.keys() & set(taxa):  # The taxa are named by numbers.
        by_number = {}
    return by_number | {key: by_number.get(name, name) for key, name in block.translate.items()}


def _matrix_rows(block: _Block) -> list[str]:
    """Without a TAXA block, the rows of a matrix define the taxa."""
    text = re.sub(r"\[[^\]]*\]", "", block.matrix.decode())
    characters = block.settings.get("nchar", "")
    one_a_line = block.settings.get("interleave", "no") != "no" or not characters.isdecimal()
    by_word = block.settings.get("datatype") == "continuous"
    taxa, missing = [], 0
    for line in filter(None, map(str.strip, text.splitlines())):
        if one_a_line or missing <= 0:
            name = re.match(r"'(?:[^']|'')*'|\S+", line)
            assert name is not None
            taxa.append(_unquoted(name[0]))
            line, missing = line[name.end() :], 0 if one_a_line else int(characters)
        states = re.findall(r"\S+" if by_word else r"\([^)]*\)|\{[^}]*\}|\S", line)
        missing -= len(states)
    return list(dict.fromkeys(taxa))


def _words(text: bytes, at: int) -> Iterator[tuple[str, int]]:
    """A command's words up to its semicolon, each with the offset after it."""
    while True:
        at = newick.skip(text, at)
        match = _WORD.match(text, at)
        if match is None:
            raise ValueError(at, "this command or quote does not end; check that the file is whole")
        at = match.end()
        yield match[0].decode(), at
        if match[0] == b";":
            return


def _past_command(text: bytes, at: int) -> int:
    while (match := _UNTIL_SPECIAL.match(text, at)) and (at := match.end()) < len(text):
        if text[at] == ord(";"):
            return at + 1
        if text[at] == ord("'"):
            raise ValueError(at, "this quote is never closed; add the closing one")
        at = newick.skip(text, at)
    return at


def _unquoted(word: str) -> str:
    if len(word) > 1 and word[0] in "'\"" and word[-1] == word[0]:
        return word[1:-1].replace(2 * word[0], word[0])
    return word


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
