"""A page's heading, summary and legend, as HTML. All users' text in them is escaped."""

from collections.abc import Sequence
from html import escape
from pathlib import PurePath

from ..._model.words import count, html_table, number, printable
from ..._solve.solved import Solved
from ..caveats import footnote_of
from ..layout.scene import ANSWER, DIVERTED, GREY, INK, LEFT_OUT, RAMP, TERRITORIES, Scene
from ..report import MOST_TREES, answer_rows, site_rows, size_words, source_rows
from ..wording import Wording
from .frames import Frame

STYLE = """
:host { font: 13px/1.45 system-ui, sans-serif; color: #1a1a1a; }
.bk-clearfix { display: block !important; }
h1 { font-size: 21px; margin: 0; }
p { margin: 2px 0; }
.quiet { color: #666; }
.caveat { color: #9a3b00; }
table { border-collapse: collapse; width: 100%; margin-bottom: 10px; }
th, td { padding: 3px 10px 3px 0; border-top: 1px solid #e6e6e6; overflow-wrap: anywhere; }
th { font-weight: 500; color: #666; width: 76px; white-space: nowrap; }
summary { cursor: pointer; color: #666; margin-bottom: 4px; }
.key { display: inline-block; margin-right: 18px; white-space: nowrap; }
.key i { display: inline-block; font-style: normal; font-size: 16px; margin-right: 5px; }
"""


def _text(words: object) -> str:
    return escape(printable(words))


def heading(title: str, answers: Sequence[Solved], notes: Sequence[str]) -> str:
    first = answers[0]
    size = size_words(first)
    if len(answers) > 1:
        size = f"{sum(len(solved.arrays) for solved in answers):,} vertices"
    name, *lines = title.split("\n")
    provenance = first.vertices.origin.provenance
    source = (
        f"{PurePath(provenance.name).name}: " if provenance is not None and provenance.name else ""
    )
    parts = [f"<h1>{_text(name)}</h1>", *(f"<p>{_text(line)}</p>" for line in lines)]
    parts += [f'<p class="caveat">{_text(note[0].upper() + note[1:])}</p>' for note in notes]
    quiet = ". ".join(filter(None, (source + size, footnote_of(first))))
    return "".join([*parts, f'<p class="quiet">{_text(quiet)}</p>'])


def summary(answers: Sequence[Solved]) -> str:
    tables = []
    for solved in answers[:MOST_TREES]:
        title = f"Piece {solved.number}: {size_words(solved)}" if len(answers) > 1 else ""
        tables.append(html_table(title, answer_rows(solved)))
    if len(answers) > MOST_TREES:
        tables.append(f"<p>The other {len(answers) - MOST_TREES:,} pieces are not listed.</p>")
    return "".join(tables)


def step_summary(solved: Solved, key: str, value: float, is_proven: bool) -> str:
    """For one point of a trade-off."""
    assert solved.answer.places is not None
    figure = Wording(solved).measure(key, value, 5) + ("" if is_proven else " (not proven best)")
    return html_table("", [(key.capitalize(), figure), *site_rows(solved, solved.answer.places)])


def sources(solved: Solved) -> str:
    provenance = solved.vertices.origin.provenance
    if provenance is None:
        return ""
    warnings = [("Warning", warning) for warning in provenance.warnings]
    title = f"What was read, and {count(len(warnings), 'warning')}" if warnings else "What was read"
    table = html_table("", source_rows(provenance.used, provenance.unused) + warnings)
    return f"<details><summary>{title}</summary>{table}</details>"


def legend(scene: Scene, frames: Sequence[Frame], has_dropped: bool) -> str:
    kinds = {kind for frame in frames for kind in frame.marks["kind"]}
    keys = []

    def key(sign: str, colour: str, words: str) -> None:
        keys.append(f'<span class="key"><i style="color:{colour}">{sign}</i>{_text(words)}</span>')

    def band(background: str, words: str) -> None:
        style = f"width:64px;height:7px;background:linear-gradient(90deg,{background})"
        keys.append(f'<span class="key"><i style="{style}"></i>{_text(words)}</span>')

    if "site" in kinds:
        key("&#9733;", ANSWER, scene.noun)
    if "tied" in kinds:
        key("&#9734;", ANSWER, f"tied {scene.noun}s: any one will do")
    if "end" in kinds:
        key("&#9679;&#9473;&#9679;", ANSWER, scene.noun)
    if len(frames[0].arrows):
        key("&#9658;", INK, "the way that it runs")
    if "existing" in kinds:
        key("&#9632;", INK, "existing site")
    if "candidate" in kinds:
        key("&#9671;", INK, "other candidate")
    if "diverted" in kinds:
        key("&#9675;", INK, DIVERTED)
    if "worst" in kinds:
        key("&#10006; - - -", INK, f"{scene.last_stop}, and its trip")
    if (shades := frames[0].shades) is None:
        stripes = (f"{colour} {25 * i}% {25 * i + 25}%" for i, colour in enumerate(TERRITORIES[:4]))
        band(",".join(stripes), "each site's area")
    else:
        band(
            ",".join(RAMP), f"{scene.shade_words}: {number(shades[0], 3)} to {number(shades[1], 3)}"
        )
    if scene.is_left_out.any() or (scene.places is not None and scene.places.reach is not None):
        key("&#9679;" if scene.solved.is_matrix else "&#9473;", LEFT_OUT, scene.left_out_words)
    if scene.arrays.demand is not None:
        plain = "customer" if scene.solved.is_matrix else "served"
        key("&#9679;", GREY, "demand, by area" if scene.arrays.is_weighted() else plain)
    if has_dropped:
        key("&middot;&middot;&middot;&middot;", GREY, "dropped edge")
    return "".join(keys)
