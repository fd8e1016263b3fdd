"""What the marks and the colours of a page's map mean."""

from collections.abc import Sequence

from ..layout.scene import ANSWER, DIVERTED, EXISTING, GREY, INK, LEFT_OUT, RAMP, TERRITORIES, Scene
from ..wording import Wording
from .frames import MOST_RINGS, Frame
from .html import text


def legend(scenes: Sequence[Scene], frames: Sequence[Frame], kinds: set[str]) -> str:
    """`kinds` are those of the marks that are in every frame."""
    scene, wording = scenes[0], Wording(scenes[0].solved)
    kinds = kinds | {kind for frame in frames for kind in frame.marks["kind"]}
    is_cut = any(frame.marks["kind"].count("diverted") >= MOST_RINGS for frame in frames)
    keys = []

    def key(sign: str, colour: str, words: str) -> None:
        keys.append(f'<li><i style="color:{colour}">{sign}</i>{text(words)}</li>')

    def band(background: str, words: str) -> None:
        style = f"background:linear-gradient(90deg,{background})"
        keys.append(f'<li><i class="band" style="{style}"></i>{text(words)}</li>')

    if frames[0].routes:
        key("&#9473;&#9473;", ANSWER, scene.noun)
    elif any(one.places is not None and one.places.labels for one in scenes):
        keys.append(f'<li><span class="badge">1</span>{text(scene.noun)}</li>')
    if len(frames[0].arrows):
        key("&#9658;", INK, "the way that it runs")
    left_out = next((one for one in scenes if "room" in one.left_out_words), scene)
    for colour, words in left_out.class_words().items():
        key("&#9679;", colour, words)
    if (shades := frames[0].shades) is not None:
        low, high = map(wording.trip, shades)
        band(",".join(RAMP), f"{scene.shade_name}: {low} to {high}")
    elif not scene.is_cover:
        stripes = (f"{colour} {25 * i}% {25 * i + 25}%" for i, colour in enumerate(TERRITORIES[:4]))
        band(",".join(stripes), f"each {scene.noun}'s area")
    if not scene.is_cover and any(one.is_left_out.any() for one in scenes):
        key("&#9473;", LEFT_OUT, scene.left_out_words)
    for kind, sign, colour, words in (
        ("existing", "&#9632;", EXISTING, "existing site"),
        ("candidate", "&#9671;", GREY, "other candidate"),
        ("diverted", "&#9675;", INK, DIVERTED + (f": the {MOST_RINGS} farthest" if is_cut else "")),
        ("dropped", "&middot;&middot;&middot;&middot;", GREY, "dropped line"),
    ):
        if kind in kinds:
            key(sign, colour, words)
    if "worst" in kinds:
        key("&#10006;&thinsp;-&thinsp;-", INK, f"{scene.last_stop}, and its way")
    if scene.arrays.is_weighted():
        more = wording.counted_noun() or "demand"
        keys.append(f"<li>Larger dots hold more {text(more)}.</li>")
    return f'<ul id="legend">{"".join(keys)}</ul>'
