"""The top of a page: what is gained, in one sentence and a few figures."""

import math
from collections.abc import Iterator

from ..._model.words import count, percent
from ..._solve import costs
from ..gain import Measure
from ..layout.titles import title_of
from .html import paragraph, sentence, text
from .steps import Outcome, Step

_ARROW = " \N{RIGHTWARDS ARROW} "


def title_words(step: Step) -> str:
    """Such as '10 new sites bring 80,400 more people within 15 minutes'."""
    solved, value, told = step.solved, step.value, Measure(step.solved)
    if (places := solved.answer.places) is None or value is None:
        return title_of([solved]).partition("\n")[0]
    subject, ending = _subject(step)
    before = None if step.is_today else places.before
    if before is not None and not places.labels:
        if not step.is_proven:
            return "No new site was found that would help"
        return f"No new site {'is needed' if places.fewest_for else 'would help'}"
    if told.aim == "covered":
        verb, amount = f"bring{ending}", told.wording.amount(value)
        if step.is_today or not (places.are_new or solved.answer.curve):
            verb = "has" if ending else "have"
        elif before is not None:
            amount = told.wording.amount(max(value - before, 0), "more")
        return f"{subject} {verb} {amount} {told.name()} {told.wording.mode()}".rstrip()
    if places.shape == "route" and not told.is_cost:
        everyone = told.wording.amount(costs.total_demand(solved.counted))
        if told.aim == "total":
            return f"{subject} is on average {told.figure(value)} from {everyone}"
        return f"{subject} passes within {told.figure(value)} of {everyone}"
    if before is not None and value < before < math.inf:
        old, new = told.figures(before, value)
        return f"{subject} cut{ending} the {told.name()} from {old} to {new}"
    if before == math.inf:
        return f"With {subject} all are served, which today they are not"
    return f"{subject} give{ending} a {told.name()} of {told.figure(value)}"


def _subject(step: Step) -> tuple[str, str]:
    """And the ending of its verb."""
    answer = step.solved.answer
    assert answer.places is not None
    places = answer.places
    if places.shape == "route":
        return f"A route of {Measure(step.solved).wording.trip(answer.fields['length'])}", "s"
    if places.shape != "sites":
        return "The best site", "s"
    sites = len(places.existing if step.is_today else places.labels)
    words = count(sites, "new site" if places.existing and not step.is_today else "site")
    return f"Today, {words}" if step.is_today else words, "s" if sites == 1 else ""


def headline(step: Step, plan: Outcome | None, today: Outcome | None) -> str:
    parts = [f"<h1>{text(sentence(title_words(step)))}</h1>"]
    if step.value is None or plan is None:
        return "".join([*parts, *map(paragraph, title_of([step.solved]).split("\n")[1:])])
    figures = (
        f"<div><dt>{text(sentence(name))}</dt><dd>{text(value)}</dd></div>"
        for name, value in _figures(step, plan, None if step.is_today else today)
    )
    return "".join([*parts, f"<dl>{''.join(figures)}</dl>", _proof(step)])


def _figures(step: Step, plan: Outcome, today: Outcome | None) -> Iterator[tuple[str, str]]:
    told, arrays = Measure(step.solved), plan.service.arrays
    wording, places = told.wording, step.solved.answer.places
    assert places is not None and step.value is not None

    def change(name: str, old: str | None, new: str) -> tuple[str, str]:
        if old is None:
            return name, new
        figure, _, unit = old.partition(" ")
        shorter = figure if unit == new.partition(" ")[2] else old
        return f"{name}, today{_ARROW}plan", f"{shorter}{_ARROW}{new}"

    if told.aim == "covered" or told.is_cost:
        is_known = today is not None and places.before not in (None, math.inf)
        old = told.figure(places.before or 0) if is_known else None
        yield change(told.name(), old, told.figure(step.value))
    if told.aim == "covered":
        left_out = plan.demand(~plan.is_served)
        share = f" ({percent(costs.share_of(arrays, left_out))})" if left_out else ""
        yield "left out", wording.amount(left_out) + share if left_out else "nobody"
    if (trips := plan.trips()) is not None:
        old_trips = today and today.trips()
        for i, name in enumerate(("mean",) if told.aim == "covered" else ("mean", "longest")):
            old = wording.trip(old_trips[i]) if old_trips else None
            whose = " of all" if told.aim == "covered" else ""  # A site's row has only its own.
            yield change(f"{name} {wording.trip_noun()}{whose}", old, wording.trip(trips[i]))
    if told.aim != "covered" and today is not None:
        yield "nearer to a site than today", wording.amount(plan.demand(plan.trip < today.trip))
    elif told.aim != "covered":
        yield "served", wording.amount(plan.demand(plan.is_served))
    if (filling := plan.service.filling) is not None:
        diverted = float(arrays.demands[filling.diverted()].sum())
        yield "sent past a nearer site", wording.amount(diverted) if diverted else "nobody"


def _proof(step: Step) -> str:
    answer, told = step.solved.answer, Measure(step.solved)
    assert answer.objective is not None and answer.places is not None
    places = answer.places
    if not step.is_proven:  # For one answer, the page's caveats give the gap.
        return paragraph("this step is not proven best.", "caveat") if answer.curve else ""
    if step.is_today:
        return paragraph("these are the existing sites alone.")
    if answer.objective.verb == "Measured":
        return ""
    if places.fewest_for:
        target = told.wording.words(places.fewest_for)
        return paragraph(f"proven: no fewer sites are enough for {target}.")
    rival = "direct route that is as short" if places.shape == "route" else "site"
    if places.shape == "sites":
        rival = "choice of as many sites" if places.are_new or answer.curve else "assignment"
    if places.candidates is not None and len(places.candidates) > 1:
        rival += f" among the {count(len(places.candidates), 'candidate')}"
    return paragraph(f"proven best: no other {rival} does better.")
