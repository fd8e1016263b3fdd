"""What a page says beside its answer: caveats at the top, and sources and the report at the end."""

from collections.abc import Sequence
from pathlib import PurePath

from ..._model.words import count, html_table
from ..._solve.solved import Solved
from ..caveats import caveats_of, travel_words
from ..findings import Findings
from ..report import MOST_TREES, answer_rows, size_words, source_rows
from ..wording import Wording
from .html import folded, paragraph

_MOST_CAVEATS = 3


def caveats(findings: Findings, answers: Sequence[Solved], steps: int) -> str:
    """The slider has so many `steps` of a trade-off's own points."""
    first = answers[0]
    notes = [
        f"Piece {solved.number}: {caveat}" if len(answers) > 1 else caveat
        for solved in answers
        for caveat in caveats_of(solved)
    ][:_MOST_CAVEATS]
    if len(answers) < findings.trees:
        more = count(findings.trees - len(answers), "more piece is", "more pieces are")
        notes.append(f"{more} not shown, of {findings.trees:,} in all")
    if (curve := first.answer.curve) is not None and 1 < steps < len(curve.budget.values):
        notes.append("the slider stops before the curve does, to keep this page small")
    provenance = first.vertices.origin.provenance
    used = {} if provenance is None else provenance.used
    parts = [paragraph(f"{note}.", "caveat") for note in notes]
    # Demand far from the network is mostly another town's, so that is no alarm.
    for role, kind in (("outside", "caveat"), ("too far", "quiet")):
        parts += [paragraph(f"{used[role]}.", kind)] if role in used else []
    return "".join(parts)


def about(answers: Sequence[Solved], left_out: Sequence[str], is_open: bool) -> str:
    """The sources, and the report in full for those who check the work."""
    first, provenance = answers[0], answers[0].vertices.origin.provenance
    lines = []
    if trips := ", ".join(filter(None, (Wording(first).mode(), travel_words(first)))):
        lines.append(f"Trips run {trips}.")
    if provenance is not None and provenance.name:
        lines.append(f"Source: {PurePath(provenance.name).name}.")
    if credit := first.vertices.origin.credit:
        lines.append(f"Data {credit}.")
    parts = [paragraph(" ".join([*lines, *left_out]), "quiet")]
    reports = []
    for solved in answers[:MOST_TREES]:
        piece = f"Piece {solved.number}: " if len(answers) > 1 else ""
        reports.append(html_table(piece + size_words(solved), answer_rows(solved)))
    if len(answers) > MOST_TREES:
        reports.append(paragraph(f"the other {len(answers) - MOST_TREES:,} pieces are not listed."))
    parts.append(folded("All the figures", "".join(reports), is_open))
    if provenance is not None:
        warnings = [("Warning", warning) for warning in provenance.warnings]
        title = "What was read" + (f", and {count(len(warnings), 'warning')}" if warnings else "")
        rows = source_rows(provenance.used, provenance.unused) + warnings
        parts.append(folded(title, html_table("", rows)))
    return "".join(parts)
