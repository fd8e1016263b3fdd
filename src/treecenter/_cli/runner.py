"""Run a command on all its files, and send each outcome where it belongs."""

import os
import stat
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from pathlib import Path

from .._model.errors import InputError, require
from .._model.words import printable
from .._show.atomic import check_distinct, is_input
from .._show.outputs import OpenOutput, suffix_of
from . import batch
from .arguments import overridden, site_tokens
from .progress import Progress


def run(given: Namespace) -> int:
    files = batch.expand(given.files, given.vertices)
    given.folder, given.several, given.files = Path.cwd(), len(files) > 1, None
    lists = [token for tokens in site_tokens(given).values() for token in tokens if token != "-"]
    shared = [*filter(None, (given.vertices, given.site_table, given.speeds)), *lists]
    inputs = [*files, *shared, *given.stated.get("--vertices", [])[:-1]]
    _check_destinations(given, inputs)
    paths, senders = [*given.output, *given.plot], []
    if given.command == "reroot":
        paths, senders = [], [_tree_sender(output, files) for output in given.output or [None]]
        if len(given.output) > 1:
            check_distinct(_tree_path(output, file) for output in given.output for file in files)
    unused = overridden(given)
    _say("warning", unused)  # Each outcome has these too, for its JSON.

    failed = False
    with ExitStack() as stack:
        outputs = {path: stack.enter_context(OpenOutput(path, inputs)) for path in paths}
        progress = stack.enter_context(Progress(len(files)))

        def remark(message: str) -> None:
            with progress.aside():
                _say("warning", [message])

        given.streams = batch.hold_streams(files, shared)
        for outcome in stack.enter_context(closing(batch.outcomes(files, given, remark))):
            progress.done += 1
            failed |= bool(outcome.errors)
            inputs += outcome.paths
            with progress.aside():
                _say("warning", [words for words in outcome.warnings if words not in unused])
                _show(outcome.text, keep_going=bool(paths))
                _say("error", outcome.errors)
            for path, part in outcome.parts.items():
                outputs[path].append(part)
            for send, content in zip(senders, outcome.rerooted, strict=False):  # none if it failed
                send(outcome.file, content)
    written = [path for path, output in outputs.items() if output.destination.is_written]
    if written and not given.json:
        names = " and ".join(filter(None, (", ".join(written[:-1]), written[-1])))
        _show(f"Wrote {printable(names)}\n", keep_going=True)
    return 1 if failed else 0


def _check_destinations(given: Namespace, inputs: list[str]) -> None:
    for path in given.plot:
        if suffix_of(path) == ".html":
            require("bokeh", "page")
        else:
            require("matplotlib", "plot")
    if given.plot and given.several:
        raise InputError("--plot draws one file, and there are several; name one")
    check_distinct([*given.output, *given.plot])
    with suppress(OSError, AttributeError):  # Standard output may be no file at all.
        printed_to = os.fstat(sys.stdout.fileno())
        if stat.S_ISREG(printed_to.st_mode) and is_input(printed_to, inputs):
            raise InputError("standard output goes to an input; send it to another file")


def _say(kind: str, messages: list[str]) -> None:
    for message in messages:
        print(f"treecenter: {kind}: {printable(message)}", file=sys.stderr)


def _show(text: str, keep_going: bool) -> None:
    try:
        print(text, end="", flush=True)
    except BrokenPipeError:
        if not keep_going:  # The reader of a pipe may be gone, but a file is still wanted.
            raise
    except OSError as error:
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def _tree_path(output: str, file: str) -> str:
    """In a folder, a rerooted file keeps its name."""
    return str(Path(output, Path(file).name)) if os.path.isdir(output) else output  # noqa: PTH112


def _tree_sender(output: str | None, files: list[str]) -> Callable[[str, bytes], None]:
    """Sends the rerooted trees of a file to a file, into a folder or to standard output."""
    from .._root.reroot import write_trees

    to_folder = output is not None and os.path.isdir(output)  # noqa: PTH112
    if output and len(files) > 1 and not to_folder:
        raise InputError(f"-o must be a folder that exists, as there are {len(files)} files")
    name, uses = Counter(Path(file).name for file in files).most_common(1)[0]
    if to_folder and uses > 1:
        raise InputError(
            f"{uses} inputs are named {name}, and would replace each other; take them in turns"
        )
    folder = os.path.realpath(output or "")
    inside = [file for file in files if str(Path(os.path.realpath(file)).parent) == folder]
    if to_folder and any(Path(folder, Path(file).name).is_symlink() for file in files):
        inside = files  # A link may lead to any of them.

    def send(file: str, content: bytes) -> None:
        if output is not None:
            write_trees(content, _tree_path(output, file), [file, *inside])
        elif sys.stdout.isatty():
            print(
                *(printable(line.expandtabs()) for line in content.decode().splitlines()), sep="\n"
            )
        else:
            sys.stdout.buffer.write(content)

    return send
