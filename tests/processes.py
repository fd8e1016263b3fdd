"""Watch another process from a test, on Linux."""

import contextlib
import os
import time
from pathlib import Path


def wait_for(condition):
    deadline = time.monotonic() + 100
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return value


def has_open(pid, path):
    for descriptor in Path(f"/proc/{pid}/fd").iterdir():
        with contextlib.suppress(FileNotFoundError):  # It was closed after it was listed.
            if os.path.realpath(descriptor) == str(path):
                return True
    return False
