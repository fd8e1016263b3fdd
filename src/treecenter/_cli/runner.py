"""Run a command on all its files, and send each outcome where it belongs."""

import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

from .._errors import InputError, require
from .._formats import map_output
from .._formats.output import replacing
from .._reroot import write_trees
from .._wording import printable
from . import batch
from .arguments import MAPS, TABLES
from .jobs import Outcome
from .progress import Progress

Sink = Callable[[Outcome], None]


def run(given: Namespace) -> int:
    output, plot = getattr(given, "output", None), getattr(given, "plot", None)
    files = batch.expand(given.files, getattr(given, "vertices", None))
    given.folder, given.several, given.files = Path.cwd(), len(files) > 1, None
    lists = [
        token
        for name in ("candidates", "existing", "given")
        for token in getattr(given, name, None) or ()
        if len(token) < 255
    ]
    inputs = [*files, getattr(given, "vertices", None), *lists]
    if plot and given.several:
        raise InputError(f"--plot draws one file, and there are {len(files)}; name one")

    failed, written = False, []
    with ExitStack() as stack:
        sinks = []
        if given.command == "reroot":
            sinks.append(_phylogenies(output, files))
        elif output:
            sinks.append(
                stack.enter_context(_results(stack.enter_context(replacing(output, inputs))))
            )
        if plot:
            require("matplotlib", "plot")
            sinks.append(_picture(stack.enter_context(replacing(plot, inputs))))

        progress = stack.enter_context(Progress(len(files)))
        for outcome in stack.enter_context(closing(batch.outcomes(files, given))):
            progress.done += 1
            failed |= bool(outcome.errors)
            with progress.aside():
                _say("warning", outcome.warnings)
                _show(outcome.text, keep_going=bool(output or plot))
                _say("error", outcome.errors)
            for sink in sinks:
                sink(outcome)
            if outcome.text and given.command != "reroot":
                written = [path for path in (output, plot) if path]
    if written and not given.json:
        print(f"Wrote {printable(' and '.join(written))}")
    return int(failed)


def _say(kind: str, messages: list[str]) -> None:
    for message in messages:
        print(f"treecenter: {kind}: {printable(message)}", file=sys.stderr)


def _show(text: str, keep_going: bool) -> None:
    try:
        print(text, end="", flush=True)
    except BrokenPipeError:
        if not keep_going:  # The reader of a pipe may be gone, but a file is still wanted.
            raise


@contextmanager
def _results(path: Path) -> Iterator[Sink]:
    suffix = path.suffix.lower()
    features: list[Any] = []
    with ExitStack() as stack:
        add: Callable[[Any], object] = features.extend
        if suffix in TABLES:
            from .._formats.table_output import writer

            add = stack.enter_context(writer(path))
        elif suffix not in MAPS:
            add = _appender(path)

        def sink(outcome: Outcome) -> None:
            if outcome.content is not None:
                add(outcome.content)

        yield sink
        if features:
            map_output.write(path, features)


def _appender(path: Path) -> Callable[[bytes], None]:
    def append(content: bytes) -> None:
        with path.open("ab") as file:
            file.write(content)

    return append


def _picture(path: Path) -> Sink:
    def sink(outcome: Outcome) -> None:
        from .._drawing import figures

        if outcome.drawn:
            answers = [(tree, result) for _, tree, result in outcome.drawn]
            figures.save(answers, [index for index, _, _ in outcome.drawn], outcome.trees, path)

    return sink


def _phylogenies(output: str | None, files: list[str]) -> Sink:
    to_folder = output is not None and Path(output).is_dir()
    if output and len(files) > 1 and not to_folder:
        raise InputError(f"-o must be a folder that exists, as there are {len(files)} files")
    name, uses = Counter(Path(file).name for file in files).most_common(1)[0]
    if to_folder and uses > 1:
        raise InputError(
            f"{uses} inputs are named {name}, and would replace each other; take them in turns"
        )
    inside = [
        file for file in files if output and Path(file).resolve().parent == Path(output).resolve()
    ]

    def sink(outcome: Outcome) -> None:
        if (content := outcome.content) is None:
            return
        if output is not None:
            path = str(Path(output, Path(outcome.file).name)) if to_folder else output
            write_trees(content, path, [outcome.file, *inside])
        elif sys.stdout.isatty():
            print(
                *(printable(line.expandtabs()) for line in content.decode().splitlines()), sep="\n"
            )
        else:
            sys.stdout.buffer.write(content)

    return sink
