"""Replaces a file in one step, and leaves nothing behind otherwise."""

import contextlib
import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import TypeAlias

from ._numbers import wrong_type
from .errors import FileError

PathLike: TypeAlias = str | os.PathLike[str]


@contextlib.contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """An empty file that takes the place of `path` if the block succeeds. A device or a pipe is written in place."""
    if not isinstance(path, str | os.PathLike):
        raise wrong_type("path", "a string or a Path", path)
    try:
        given = Path(path)
        if (given.exists() and not given.is_file()) or given.absolute().parent in (Path("/dev"), Path("/dev/fd")):
            yield given
        else:
            with _hidden_twin(Path(os.path.realpath(given))) as hidden:
                yield hidden
    except OSError as cause:
        failure = FileError(f"cannot write to {os.fspath(path)}: {cause.strerror or cause}")
        failure.errno = cause.errno
        raise failure from cause


@contextlib.contextmanager
def _hidden_twin(path: Path) -> Iterator[Path]:
    hidden, is_old = path.with_name(f".genfun-{os.urandom(8).hex()}"), path.exists()
    if is_old:
        # A file that may not be written is not replaced either.
        path.open("ab").close()
    try:
        hidden.touch(exist_ok=False)
        if is_old:
            shutil.copymode(path, hidden)
        yield hidden
        hidden.replace(path)
    finally:
        hidden.unlink(missing_ok=True)
