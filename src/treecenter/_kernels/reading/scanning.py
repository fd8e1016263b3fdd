"""One pass over text that is as plain as programs write it. Anything else is left to the caller."""

import cython

if not cython.compiled:
    from ..arrays import Bytes, Flag, Index, Longs, Words


def plain_integers(text: Bytes, bounds: Words, out: Longs) -> bool:
    """Parse the strings text[bounds[i]:bounds[i + 1]], if each is just how its number prints."""
    is_plain: Flag = True
    i: Index
    with cython.nogil:
        for i in range(len(out)):
            size = bounds[i + 1] - bounds[i]
            if not 0 < size <= 18 or (size > 1 and text[bounds[i]] == 48):
                is_plain = False
                break
            out[i] = 0
            for at in range(bounds[i], bounds[i + 1]):
                is_plain &= 48 <= text[at] <= 57
                out[i] = 10 * out[i] + (text[at] & 15)
    return is_plain


def sheet_extent(xml: Bytes) -> tuple[int, int, int]:
    """A sheet's cells, columns and rows; or -1 cells unless each starts as <c r="B7" does."""
    cells: Index = 0
    width: Index = 1
    height: Index = 0
    column: Index
    row: Index
    at: Index = 1
    end: Index = len(xml) - 24
    while at < end:
        is_cell = xml[at] == ord("c") and (xml[at + 1] <= ord("/") or xml[at + 1] == ord(">"))
        if not is_cell or (xml[at - 1] != ord("<") and xml[at - 1] != ord(":")):
            at += 1
            continue
        if xml[at + 2] != ord("r") or xml[at + 3] != ord("=") or xml[at + 4] != ord('"'):
            return -1, 0, 0
        column, row, at = 0, 0, at + 5
        while ord("A") <= xml[at] <= ord("Z") and column < 20_000:
            column, at = 26 * column + xml[at] - ord("A") + 1, at + 1
        while ord("0") <= xml[at] <= ord("9") and row < 2_000_000 and at < end + 20:
            row, at = 10 * row + xml[at] - ord("0"), at + 1
        if xml[at] != ord('"'):
            return -1, 0, 0
        while at < end and xml[at] != ord(">"):  # A second place would overrule the first.
            if xml[at] == ord("r") and xml[at + 1] != ord('"'):
                return -1, 0, 0
            at += 1
        cells, width, height = cells + 1, max(width, column), max(height, row)
    return cells, width, height
