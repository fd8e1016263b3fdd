"""What a column counts, as far as its name tells. That chooses words, and never a number."""

import re

from . import names, vocabulary


def counted_by(column: str) -> str:
    """In the plural, such as 'people' for POP2020, or 'jobs'; or else empty."""
    if not re.fullmatch(r"[\w.-]+|[A-Za-z]+(?: [A-Za-z]+| \d{4})", column):
        return ""
    if re.search(vocabulary.DENSITY, column):
        return ""
    if names.has_word(column, vocabulary.PEOPLE):
        return "people"
    word = column.casefold()
    is_plural = re.fullmatch(r"[a-z]{2,}[^\W\dsui_]s", word) is not None
    return word if is_plural and not names.matching([word], vocabulary.NO_THINGS) else ""


def customer_in(column: str) -> str:
    """In the singular, such as 'student' for student_id; or else empty."""
    found = re.match(vocabulary.A_CUSTOMER, names.bare(column))
    return "" if found is None else found[0]
