"""A look into a workbook's XML, for what calamine does not do.

It fills the rectangle round a sheet's cells in one allocation, and aborts the process if that
fails. It copies a shared string into each cell, knows no number formats, and gives an empty cell
for an error and for a formula without a saved value.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cached_property
from typing import TypeAlias
from xml.etree import ElementTree

import numpy as np

from ..._kernels.reading import scanning
from ..._model.errors import InputError
from ..._model.words import quote
from ..limits import check_expansion, expansion_limit

Cell: TypeAlias = tuple[int, int]  # row and column, from 0

_CURE = "save the sheet as CSV"
_FREE_CELLS, _MOST_EMPTY = 5_000_000, 20  # beyond those: cells in the rectangle for each filled one
_FILLED = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)(\d+)["'][^>]*+(?<!/)>""")
_UNPLACED = re.compile(rb"[<:]c(?=[\s>/])(?![^>]*\sr\s*=)")
_FAR = re.compile(
    rb"""(?s)<((?:\w+:)?c)\s(?=[^>]*?\br\s*=\s*["'][A-Za-z]{3})[^>]*+(?:(?<=/)>|>.*?</\1>)"""
)
# A formula that no value follows. The pattern starts with a rare letter, so the search is quick.
_BARE_FORMULA = re.compile(
    rb"f(?<=[<:]f)(?:\s[^>]*+)?(?:/?+(?<=/)>|>[^<]*+</[\w:]++>)\s*+"
    rb"(?P<empty><(?:\w+:)?v\s*+(?:/>|></(?:\w+:)?v>)\s*+)?</(?:\w+:)?c>"
)


class Package:
    def __init__(self, data: bytes) -> None:
        self.data, self.archive = data, zipfile.ZipFile(io.BytesIO(data))
        check_expansion(len(data), sum(e.file_size for e in self.archive.infolist()), _CURE)
        self.names = {name.lower().replace("\\", "/"): name for name in self.archive.namelist()}
        targets = {
            link.get("Id"): posixpath.join("xl", link.get("Target", "")).lstrip("/")
            for link in self._elements("xl/_rels/workbook.xml.rels", "Relationship")
            if link.get("Type", "").endswith("worksheet")
        }
        self.sheets: dict[str, str] = {}  # title -> part
        self.hidden: set[str] = set()
        for sheet in self._elements("xl/workbook.xml", "sheet"):
            link = next((v for key, v in sheet.attrib.items() if key.endswith("}id")), None)
            if link in targets:
                self.sheets[sheet.get("name", "")] = targets[link]
            if sheet.get("state", "visible") != "visible":
                self.hidden.add(sheet.get("name", ""))
        self.strings = self._part("xl/sharedStrings.xml")
        stated = re.search(rb"""uniqueCount\s*=\s*["'](\d+)""", self.strings[:2000])
        if stated and int(stated[1]) > len(self.strings):
            raise ValueError("it states more strings than it holds")

    def _part(self, name: str) -> bytes:
        found = self.names.get(name.lower())
        content = b"" if found is None else self.archive.read(found)
        if b"!" in content and b"<!ENTITY" in content:  # One byte is found ten times faster.
            raise InputError(
                "XML entities can expand without limit, and are refused; save it again"
            )
        return content

    def _elements(self, part: str, tag: str) -> list[ElementTree.Element]:
        content = self._part(part)
        return ElementTree.fromstring(content).findall(f".//{{*}}{tag}") if content else []

    def checked(self, title: str) -> tuple[bytes, bytes, int]:
        """The sheet's XML, a workbook in which it is safe to read, and the cells that lacks."""
        xml, data, left_out = self._part(self.sheets[title]), self.data, 0
        filled, area = _extent(xml)
        if area > max(_FREE_CELLS, _MOST_EMPTY * filled):
            left_out = sum(_has_value(match[0]) for match in _FAR.finditer(xml))
            xml = _FAR.sub(b"", xml)
            filled, area = _extent(xml)
            data = self._with_part(self.sheets[title], xml)
        if area > max(_FREE_CELLS, _MOST_EMPTY * filled):
            raise InputError(
                f"sheet {quote(title)}: its {filled:,} cells are spread over {area:,}; delete the "
                "stray ones far below or to the right (Ctrl+End finds them), or save it as CSV"
            )
        sizes = self._string_sizes
        if max(sizes, default=0) * filled > expansion_limit(len(self.data)):
            used = re.findall(rb"""t\s*=\s*["']s["'][^>]*>\s*<(?:\w+:)?v[^>]*>\s*(\d+)""", xml)
            check_expansion(len(self.data), sum(sizes[int(i)] for i in used), _CURE)
        return xml, data, left_out

    @cached_property
    def _string_sizes(self) -> list[int]:
        return list(map(len, re.split(rb"<(?:\w+:)?si\b", self.strings)[1:]))

    def _with_part(self, name: str, content: bytes) -> bytes:
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as archive:
            for key, stored in self.names.items():
                archive.writestr(stored, content if key == name.lower() else self._part(key))
        return copy.getvalue()

    def errors(self, xml: bytes) -> dict[Cell, str]:
        """The cells that hold an error, and its name."""
        found = {}
        for cell, end in _cells_with(xml, rb"""t=["']e["']"""):
            name = re.search(rb"v>(#[^<]*)<", xml[end : xml.find(b"c>", end)])
            found[cell] = name[1].decode() if name else "#VALUE!"
        return found

    def paddings(self, xml: bytes) -> dict[Cell, int]:
        """The cells with a format such as 000, and its number of digits."""
        digits = {
            item.get("numFmtId"): len(item.get("formatCode", ""))
            for item in self._elements("xl/styles.xml", "numFmt")
            if re.fullmatch("00+", item.get("formatCode", ""))
        }
        found: dict[Cell, int] = {}
        for styles in self._elements("xl/styles.xml", "cellXfs") if digits else ():
            for number, style in enumerate(styles):
                if width := digits.get(style.get("numFmtId")):
                    cells = _cells_with(xml, rb"""s=["']%d["']""" % number)
                    found |= {cell: width for cell, _ in cells}
        return found


def unsaved_formulas(xml: bytes) -> Iterator[Cell]:
    """The formulas that no program has calculated. An empty value of the type `str` is a result."""
    for match in _BARE_FORMULA.finditer(xml):
        end = xml.rfind(b"<", 0, match.start())
        tag = xml[xml.rfind(b"<", 0, end) : end]
        is_empty_text = match["empty"] and re.search(rb"""\st\s*=\s*["']str""", tag)
        if not is_empty_text and (place := _FILLED.search(tag)):
            yield int(place[2]) - 1, _column(place[1])


def hidden_rows(xml: bytes) -> Iterator[int]:
    """The numbers of the rows that a user or a filter has hidden."""
    for match in re.finditer(rb"""hidden=["'](?:1|true)""", xml):
        tag = xml[xml.rfind(b"<", 0, match.start()) : xml.find(b">", match.end())]
        if number := re.match(rb"""<(?:\w+:)?row\b.*?\sr=["'](\d{1,9})""", tag):
            yield int(number[1])


def _has_value(cell: bytes) -> bool:
    return bool(re.sub(rb"<[^>]*>", b"", cell).strip())


def _cells_with(xml: bytes, attribute: bytes) -> Iterator[tuple[Cell, int]]:
    """Each cell that has the attribute, and the offset after its opening tag."""
    for match in re.finditer(attribute, xml):
        start, end = xml.rfind(b"<", 0, match.start()), xml.find(b">", match.end()) + 1
        if xml[match.start() - 1 : match.start()].isspace():
            for place in _FILLED.finditer(xml, start, end):
                yield (int(place[2]) - 1, _column(place[1])), end


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number - 1


def _extent(xml: bytes) -> tuple[int, int]:
    """How many cells may be filled, and the size of the rectangle round them."""
    filled, width, height = scanning.sheet_extent(np.frombuffer(xml + b" " * 24, np.uint8))
    if filled >= 0 and width * height <= max(_FREE_CELLS, 2 * filled):  # Empty cells count here.
        return filled, width * height
    places = _FILLED.findall(xml)
    columns = [_column(letters) for letters in {letters for letters, _ in places}]
    rows = [int(row) for _, row in places]
    filled, width, height = len(places), max(columns, default=0) + 1, max(rows, default=0)
    if _UNPLACED.search(xml):  # Such a cell follows the one before.
        counts = [len(_UNPLACED.findall(row)) for row in re.split(rb"<(?:\w+:)?row\b", xml)]
        numbered = re.findall(rb"""\sr\s*=\s*["'](\d+)""", xml)
        filled, width = filled + sum(counts), width + max(counts)
        height = max([height, *map(int, numbered)]) + len(counts)
    return filled, width * height
