"""The ways that the user leaves out, by KEY=VALUE or KEY=*."""

from collections import Counter

from ..._model.words import count, quote
from ..reading import Reading
from .profile import Tags


class Exclusions:
    def __init__(self, rules: tuple[str, ...]) -> None:
        self.rules, self.hits = rules, Counter[str]()
        self.keys = [rule.partition("=")[0] for rule in rules]

    def excludes(self, tags: Tags) -> bool:
        fitting = [
            rule
            for rule, key in zip(self.rules, self.keys, strict=True)
            if key in tags and rule[len(key) + 1 :].casefold() in ("*", tags[key].casefold())
        ]
        self.hits.update(fitting)
        return bool(fitting)

    def report(self, reading: Reading) -> None:
        for rule in self.rules:
            if not self.hits[rule]:
                reading.warn(f"--exclude {quote(rule)} fits no way; check the tag")
        if self.hits:
            said = (f"{count(hits, 'way')} with {rule}" for rule, hits in self.hits.items())
            reading.used["excluded"] = ", ".join(said)
