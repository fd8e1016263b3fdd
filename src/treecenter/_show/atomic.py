"""Write a file whole or not at all, and never over an input."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .._model.errors import InputError


@contextmanager
def replacing(path: str | os.PathLike[str], inputs: Iterable[object] = ()) -> Iterator[Path]:
    """A temporary path of the same name, which takes the place of `path` if all goes well."""
    if os.fspath(path).endswith(("/", os.sep)):
        raise InputError(f"cannot write {path}: name a file, or make that folder first")
    try:
        target = Path(path).resolve()
        if target.exists():
            files = (Path(item) for item in inputs if isinstance(item, str | os.PathLike))
            if any(file.exists() and file.samefile(target) for file in files):
                raise InputError(
                    f"{path} is an input, and will not be replaced; choose another name"
                )
            if not target.is_file():
                raise InputError(
                    f"cannot write {path}: it is not a plain file; choose another name"
                )
        with tempfile.TemporaryDirectory(prefix=".treecenter-", dir=target.parent) as folder:
            draft = Path(folder, Path(path).name)
            yield draft
            if draft.exists():
                with draft.open("r+b") as written:
                    os.fsync(written.fileno())
                if target.exists():
                    shutil.copymode(target, draft)
                draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            f"cannot write {path}: {error.strerror or error}; check the folder"
        ) from None
