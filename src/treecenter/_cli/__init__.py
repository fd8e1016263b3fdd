"""The command line: arguments, reports for people, JSON, and running many files."""

import contextlib
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence


class _Terminated(KeyboardInterrupt):
    """A signal to end, after which we clean up as after Ctrl-C."""

    def __init__(self, number: int) -> None:
        self.number = number


def _terminate(number: int, frame: object) -> None:
    raise _Terminated(number)


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0 on success and 1 for bad input. Bad usage exits with 2."""
    from .._model.words import printable
    from . import arguments
    from .jobs import explain

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        given = arguments.parse(argv)
        if given.command == "demo":
            from .demo import run
        else:
            from .runner import run
        status = run(given)
        sys.stdout.flush()
        return status
    except _Terminated as stop:
        return 128 + stop.number
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # Python flushes standard output once more as it exits.
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        print(f"treecenter: error: {printable(explain(error))}", file=sys.stderr)
        return 1


def script() -> int:
    """`main` for a process of its own, which need not collect garbage as it starts and ends.

    That is why `main` has the imports.
    """
    for number in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        if signal.getsignal(number) == signal.SIG_DFL:  # nohup ignores one on purpose.
            signal.signal(number, _terminate)
    os.environ.setdefault(
        "OPENBLAS_NUM_THREADS", "1"
    )  # NumPy would start threads that we never use.
    gc.set_threshold(100_000)
    status = main()
    gc.freeze()
    return status
