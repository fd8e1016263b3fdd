"""Write names and numbers so that other programs read them as they read the input."""

import re
from decimal import Decimal
from weakref import WeakKeyDictionary

from ..._read.phylogenies.document import Document

_SPECIAL_IN_NEWICK = re.compile(r"""[\s()\[\]':;,]|^\"""")
_SPECIAL_IN_NEXUS = re.compile(r"[\s()\[\]':;,{}/\\=*\"`+<>-]")
_QUOTED_UNDERSCORE = re.compile(rb"""['"]([^\s'"_]*+_[^\s'"]*+)(?=['"])""")
_quoted_in: WeakKeyDictionary[Document, set[bytes]] = WeakKeyDictionary()


def quoted(name: str, nexus: bool, always: bool = False) -> bytes:
    special = _SPECIAL_IN_NEXUS if nexus else _SPECIAL_IN_NEWICK
    if always or special.search(name):
        name = "'" + name.replace("'", "''") + "'"
    return name.encode()


def has_quotes(label: bytes) -> bool:
    return label.startswith((b"'", b'"'))


def unquoted(label: bytes) -> str:
    if has_quotes(label):
        label = label[1:-1].replace(2 * label[:1], label[:1])
    return label.decode()


def is_quoted_in(document: Document, name: str) -> bool:
    """Whether the file protects this name's underscores, which would otherwise be blanks."""
    if "_" not in name:
        return False
    if document not in _quoted_in:
        _quoted_in[document] = set(_QUOTED_UNDERSCORE.findall(document.text))
    return name.encode() in _quoted_in[document]


def digits(number: Decimal) -> bytes:
    number = number.normalize()
    return format(number, "f" if -10 < number.adjusted() < 20 else "e").encode()
