"""Work on files in processes of this machine.

Each has a pipe of its own. With a shared queue, as in `concurrent.futures`, one dead worker
would take all the files in flight with it.
"""

import multiprocessing
import signal
from argparse import Namespace
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait

from .._model.threads import limit_libraries
from .jobs import Outcome, work


class _Worker:
    def __init__(self, given: Namespace) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(far_end,), daemon=True)
        # A worker inherits this as it starts, and so leaves Ctrl-C to its parent.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            self.process.start()
        finally:
            signal.signal(signal.SIGINT, handler)
        far_end.close()
        self.send(given)

    def send(self, message: object) -> None:
        with suppress(OSError):  # If it has died, `receive` says so.
            self.pipe.send(message)

    def receive(self, file: str) -> Outcome:
        try:
            outcome: Outcome = self.pipe.recv()
        except (EOFError, OSError):
            self.process.join(5)
            code = self.process.exitcode or 0
            how = f"killed by signal {-code}" if code < 0 else f"exit status {code}"
            self.stop()
            cure = "if memory ran out, use fewer --jobs"
            return Outcome(file, errors=[f"{file}: its worker died ({how}); {cure}"])
        return outcome

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def _serve(pipe: Connection) -> None:
    with suppress(EOFError, OSError):  # The parent is gone.
        given = pipe.recv()
        limit_libraries(given.threads)
        while True:
            pipe.send(work(pipe.recv(), given))


def in_pool(files: Sequence[str], given: Namespace) -> Iterator[Outcome]:
    workers: list[_Worker] = []
    busy: dict[_Worker, int] = {}  # with the number of its file
    done: dict[int, Outcome] = {}
    started = 0
    try:
        for turn in range(len(files)):
            while turn not in done:
                while len(busy) < given.jobs and started < min(len(files), turn + 4 * given.jobs):
                    worker = _idle(workers, busy, given)
                    worker.send(files[started])
                    busy[worker], started = started, started + 1
                ready = wait([worker.pipe for worker in busy])
                for worker in [worker for worker in busy if worker.pipe in ready]:
                    number = busy.pop(worker)
                    done[number] = worker.receive(files[number])
            yield done.pop(turn)
    finally:
        for worker in workers:
            worker.stop()


def _idle(workers: list[_Worker], busy: Collection[_Worker], given: Namespace) -> _Worker:
    for worker in workers:
        if worker not in busy and worker.process.is_alive():
            return worker
    workers.append(_Worker(given))
    return workers[-1]
