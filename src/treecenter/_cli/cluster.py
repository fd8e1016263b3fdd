"""Work on files on a Dask cluster, which waits for ever unless it is watched."""

import itertools
import logging
import pkgutil
import time
import warnings
from argparse import Namespace
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

from .. import __version__
from .._model.errors import InputError, require
from .jobs import Outcome, work

distributed = require("distributed", "dask")

_POLL, _PATIENCE = 1.0, 30.0  # seconds: between looks; for an answer, and for a first worker


def on_cluster(
    files: Sequence[str], given: Namespace, say: Callable[[str], None]
) -> Iterator[Outcome]:
    for name in ("distributed", "tornado", "asyncio"):  # They log each retry, which is no news.
        logging.getLogger(name).setLevel(logging.CRITICAL)
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    warnings.filterwarnings("ignore", category=distributed.versions.VersionMismatchWarning)
    try:
        client = distributed.Client(given.scheduler, timeout=_PATIENCE, set_as_default=False)
    except Exception as error:  # Another version of Dask fails in its own ways.
        raise InputError(
            f"no Dask scheduler answers at {given.scheduler} ({str(error)[:200]}); start one with "
            f"`dask scheduler`, from distributed {distributed.__version__}"
        ) from None
    try:
        watch = _Watch(client, given.scheduler, say)
        pending: deque[tuple[str, Any]] = deque()
        for file in files:
            pending.append((file, client.submit(work, file, given, pure=False, retries=2)))
            if len(pending) >= 4 * max(watch.threads, 2):
                yield watch.outcome(*pending.popleft())
        while pending:
            yield watch.outcome(*pending.popleft())
    finally:
        with suppress(Exception):
            client.close(timeout=2)


class _Watch:
    """Checks that the scheduler answers, and that it and its workers are there and are like us."""

    def __init__(self, client: Any, address: str, say: Callable[[str], None]) -> None:
        self.client, self.address, self.say = client, address, say
        self.checked: set[str] = set()
        self.threads = 0
        for package, ours in self._versions():
            self._compare("the scheduler", package, ours, self._on_scheduler(package))
        self._await_workers()

    def outcome(self, file: str, future: Any) -> Outcome:
        while True:
            try:
                outcome: Outcome = future.result(_POLL)
            except TimeoutError:
                self._await_workers()
            except (Exception, CancelledError) as error:  # `work` raises nothing itself.
                self._await_workers()
                cause = f"{type(error).__name__}: {str(error)[:200]}"
                problem = f"{file}: its worker failed ({cause}); check the workers' memory"
                return Outcome(file, errors=[problem])
            else:
                return outcome

    def _ask(self, call: Callable[..., Any], *arguments: Any, **settings: Any) -> Any:
        try:
            if self.client.status != "running":
                raise OSError("the connection is lost")
            return call(*arguments, **settings, callback_timeout=_PATIENCE)
        except (OSError, RuntimeError, CancelledError) as error:
            raise InputError(
                f"the Dask scheduler at {self.address} has stopped answering "
                f"({str(error)[:200] or 'timed out'}); start it again"
            ) from None

    def _await_workers(self) -> None:
        deadline = time.monotonic() + _PATIENCE
        for attempt in itertools.count():
            if threads := self._ask(self.client.nthreads):
                break
            if attempt == 0:
                self.say(f"the cluster has no worker; waiting {_PATIENCE:.0f} s for one")
            if time.monotonic() > deadline:
                raise InputError(f"no worker came; start one with `dask worker {self.address}`")
            time.sleep(_POLL / 4)
        self.threads = sum(threads.values())
        if new := sorted(threads.keys() - self.checked):
            for package, ours in self._versions():
                # The function is Python's own, so it runs even where ours are missing.
                name = f"{package}:__version__"
                found = self._ask(
                    self.client.run, pkgutil.resolve_name, name, workers=new, on_error="return"
                )
                for worker, theirs in found.items():
                    self._compare(f"the worker at {worker}", package, ours, theirs)
            self.checked.update(new)

    def _on_scheduler(self, package: str) -> Any:
        client, name = self.client, f"{package}:__version__"
        if package == "distributed":  # This needs no pickled function, which it may not read.
            found = self._ask(client.sync, client.scheduler.versions) if client.scheduler else {}
            return found.get("packages", {}).get(package)
        try:
            return self._ask(client.run_on_scheduler, pkgutil.resolve_name, name)
        except ImportError as error:
            return error

    @staticmethod
    def _versions() -> list[tuple[str, str]]:
        return [("distributed", distributed.__version__), ("treecenter", __version__)]

    @staticmethod
    def _compare(who: str, package: str, ours: str, theirs: object) -> None:
        if isinstance(theirs, ImportError):
            raise InputError(f"{who} cannot import {package} ({theirs}); install {ours} there")
        if isinstance(theirs, str) and theirs != ours:
            raise InputError(
                f"{who} has {package} {theirs}, but this is {ours}; install the same on both"
            )
