"""Run a command on all its files, and send each outcome where it belongs."""

import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack, closing
from pathlib import Path

from .._model.errors import InputError, require
from .._model.words import printable
from .._root.reroot import write_trees
from .._show.outputs import writing
from . import batch
from .arguments import site_tokens
from .progress import Progress


def run(given: Namespace) -> int:
    files = batch.expand(given.files, given.vertices)
    given.folder, given.several, given.files = Path.cwd(), len(files) > 1, None
    lists = [token for tokens in site_tokens(given).values() for token in tokens]
    inputs = [*files, given.vertices, *(token for token in lists if len(token) < 255)]
    if given.plot and given.several:
        raise InputError(f"--plot draws one file, and there are {len(files)}; name one")

    paths = [path for path in (given.output, given.plot) if path]
    send_trees = None
    if given.command == "reroot":
        send_trees, paths = _tree_sender(given.output, files), []
    if given.plot:
        require("matplotlib", "plot")

    failed = has_parts = False
    with ExitStack() as stack:
        append = {path: stack.enter_context(writing(path, inputs)) for path in paths}
        progress = stack.enter_context(Progress(len(files)))
        for outcome in stack.enter_context(closing(batch.outcomes(files, given))):
            progress.done += 1
            failed |= bool(outcome.errors)
            with progress.aside():
                _say("warning", outcome.warnings)
                _show(outcome.text, keep_going=bool(paths))
                _say("error", outcome.errors)
            for path, part in outcome.parts.items():
                append[path](part)
                has_parts = True
            if send_trees is not None and outcome.rerooted is not None:
                send_trees(outcome.file, outcome.rerooted)
    if has_parts and not given.json:
        print(f"Wrote {printable(' and '.join(paths))}")
    return 1 if failed else 0


def _say(kind: str, messages: list[str]) -> None:
    for message in messages:
        print(f"treecenter: {kind}: {printable(message)}", file=sys.stderr)


def _show(text: str, keep_going: bool) -> None:
    try:
        print(text, end="", flush=True)
    except BrokenPipeError:
        if not keep_going:  # The reader of a pipe may be gone, but a file is still wanted.
            raise


def _tree_sender(output: str | None, files: list[str]) -> Callable[[str, bytes], None]:
    """Sends the rerooted trees of a file to a file, into a folder or to standard output."""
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

    def send(file: str, content: bytes) -> None:
        if output is not None:
            path = str(Path(output, Path(file).name)) if to_folder else output
            write_trees(content, path, [file, *inside])
        elif sys.stdout.isatty():
            print(
                *(printable(line.expandtabs()) for line in content.decode().splitlines()), sep="\n"
            )
        else:
            sys.stdout.buffer.write(content)

    return send
