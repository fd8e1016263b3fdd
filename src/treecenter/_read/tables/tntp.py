"""TNTP, of the Transportation Networks for Research: metadata, and then a row for each arc."""

import re

from ..files.input_file import InputFile
from ..reading import Reading
from ..record import Record
from .delimited import from_text


def read(source: InputFile, reading: Reading) -> Record:
    text = source.utf8()
    zones = re.search(rb"(?i)<FIRST THRU NODE>\s*(\d{1,18})", text)
    if zones and int(zones[1]) > 1 and reading.options.directed is not False:
        cure = "if that will do, give --undirected (Python: directed=False)"
        if reading.options.directed:
            cure = "where that shortens them, give the zones' own costs with --matrix"
        reading.warn(
            f"the nodes below {int(zones[1])} are zones that no trip may pass through, but here "
            f"trips may; {cure}"
        )
    # Lines are emptied and not removed, so that they keep their numbers.
    text = re.sub(rb"(?m)^[ \t]*<[^\r\n]*|[ \t]*;[ \t]*(?=\r?$)", b"", text)
    first_row = re.search(rb"(?m)^[ \t]*\d|\Z", text)
    header = text.rfind(b"~", 0, first_row.start() if first_row else 0)  # It is the last comment.
    text = re.sub(rb"~[^\r\n]*", b"", text[: max(header, 0)] + text[header + 1 :])
    text = re.sub(rb"(?m)^[ \t]+", b"", text)
    return Record(from_text(text, "tsv", reading, of_vertices=False), directed=True)
