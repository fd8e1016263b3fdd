"""What stands above a drawing."""

from collections.abc import Sequence

from ..._model.words import number
from ..._solve.solved import Solved
from ..wording import Wording


def title_of(answers: Sequence[Solved]) -> str:
    """Two lines: what is shown, and what it is best at."""
    first, answer = answers[0], answers[0].answer
    assert answer.objective is not None
    wording = Wording(first)
    name = wording.words(answer.title or answer.name)
    if len(answers) > 1:
        noun = (
            "pieces"
            if any(solved.arrays.cycles() or solved.arrays.travel for solved in answers)
            else "trees"
        )
        name = f"{answer.name} of each of {len(answers)} {noun}"
    caption = wording.words(answer.objective.caption)
    title = f"{name}\n{caption}".replace("demand x ", "demand \N{MULTIPLICATION SIGN} ")
    if answer.curve is not None:
        key, _, values = answer.curve.value
        return f"{title}: from {number(values[0], 4)} to {wording.measure(key, values[-1], 4)}"

    objectives = (solved.answer.objective for solved in answers)
    values = [one.value for one in objectives if one is not None and one.value is not None]
    if not values:
        return title
    figures = " and ".join(number(value, 4) for value in values)
    if len(values) >= 4:
        figures = f"{number(min(values), 4)} to {number(max(values), 4)}"
    key = min(answer.values, key=lambda key: key not in ("radius", "total", "covered"))
    return f"{title}: {figures} {wording.unit(key)}".rstrip()
