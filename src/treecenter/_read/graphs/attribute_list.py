"""Edge lists as NetworkX writes them: `u v {'length': 1.5, 'kind': 'cable'}`."""

import ast
import re
import warnings

from ..._model.errors import InputError
from ..files.input_file import InputFile
from ..limits import MAX_FIELD
from ..reading import Reading
from ..record import Record
from .builder import Builder

_LINE = re.compile(r"(\S+)\s+(\S+)\s+(\{.*\})")
_NUMPY_SCALAR = re.compile(r"\bnp\.\w+\(([^()]*)\)")


def read(source: InputFile, reading: Reading) -> Record:
    graph = Builder()
    for number, line in enumerate(re.split(r"\r\n?|\n", source.utf8().decode()), 1):
        if not (line := line.strip()) or line.startswith("#"):
            continue
        place = f"line {number}"
        match = _LINE.fullmatch(line) if len(line) <= MAX_FIELD else None
        if match is None or (attributes := _literal(match[3])) is None:
            raise InputError(
                f"{place}: two labels without spaces and a {{...}} of plain values must come here"
            )
        for label in {match[1]: None, match[2]: None}:
            if label not in graph.ids:
                graph.node(label, {}, place)
        graph.edge(match[1], match[2], attributes, place)
    return graph.record()


def _literal(text: str) -> dict[object, object] | None:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about escapes that Python has deprecated
            value = {} if text == "{}" else ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", text))
    except (SyntaxError, ValueError, TypeError, MemoryError, RecursionError, OverflowError):
        return None
    return value if isinstance(value, dict) else None
