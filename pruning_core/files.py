"""Opening the files that a caller names. Each failure is a ValueError with the remedy."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

PathLike = str | os.PathLike[str]


def file_path(path: object) -> Path:
    """Return `path` as a `Path`, or explain that it is none."""
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"Give the path of a file, not {path!r:.60}.")
    return Path(path)


@contextmanager
def writing(target: PathLike | IO[Any], *, binary: bool = False) -> Iterator[IO[Any]]:
    """The file at a path, opened for writing; or a file that the caller opened and looks after."""
    mode = "wb" if binary else "w"
    if not isinstance(target, str | os.PathLike):
        wrong = io.TextIOBase if binary else (io.BufferedIOBase, io.RawIOBase)
        if isinstance(target, wrong) or not hasattr(target, "write"):
            raise ValueError(f"Give a path, or a file opened in mode '{mode}', not {target!r:.60}.")
        yield target
        return
    try:
        with Path(target).open(mode, encoding=None if binary else "utf-8") as file:
            yield file
    except BrokenPipeError:  # the reader has seen enough, which is no fault of the path
        raise
    except OSError as error:
        raise ValueError(f"Cannot write {target}: {error.strerror}. Check the path.") from error
