"""Writing a file whole or not at all, and never over an input."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from crs.errors import LimitError, Place, fault
from crs.files.failures import failure
from crs.files.inputs import Path, is_input

_ENDING_SIGNALS = ("SIGTERM", "SIGHUP")
_LOCK_SECONDS = 60.0
_REMEDY = "Check the folder, its permissions and the free space."


def require_replaceable(path: Path, inputs: Iterable[Path] = (), *, updating: bool = False) -> None:
    """Refuse what `replacing` would refuse. Call it before long work, once the inputs are open.

    `updating` says that the new content is made from the old and loses none of it.
    """
    place = Place(os.fspath(path))
    if is_device(path):
        return
    if "\0" in place.file or os.path.isdir(path) or not os.path.isdir(_folder_of(path)):
        raise fault(place, "cannot write this file", "Name a file in a folder that exists.")
    if os.path.isfile(path) and not updating and is_input(path, inputs):
        message = "this file is an input, and the output would overwrite it"
        raise fault(place, message, "Nothing was changed. Give the output another name.")
    if is_read_only(path):
        message = "cannot write this file: it is read-only"
        raise fault(place, message, "Give the output another name, or make the file writable.")


def is_read_only(path: Path) -> bool:
    """Whether a file's mode forbids writing.

    The mode is asked since a rename needs only the folder's permission, and root needs none.
    """
    writable = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
    return os.path.isfile(path) and not (
        os.access(path, os.W_OK) and os.stat(path).st_mode & writable
    )


@contextmanager
def replacing(path: Path, *, updating: bool = False) -> Iterator[str]:
    """Give a temporary path that takes the place of `path` once the block has succeeded."""
    try:
        if is_device(path):
            yield os.fspath(path)
            return
        require_replaceable(path, updating=updating)
        target = os.path.realpath(path)
        with _temporary_beside(target) as temporary:
            yield temporary
            require_replaceable(path, updating=updating)  # the block may have opened more inputs
            _move_into_place(temporary, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise failure(path, "write", error, _REMEDY) from None


def write_bytes(path: Path, data: bytes, *, updating: bool = False) -> None:
    with replacing(path, updating=updating) as temporary, open(temporary, "wb") as out:
        out.write(data)


def write_text(path: Path, text: str, *, updating: bool = False) -> None:
    write_bytes(path, text.encode(errors="backslashreplace"), updating=updating)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep out other threads and processes from reading a file to updating it.

    The file itself is replaced, so the lock is a hidden file beside it.
    """
    from filelock import FileLock, Timeout

    folder, name = os.path.split(os.path.realpath(path))
    lock = FileLock(os.path.join(folder, f".{name}.lock"))
    try:
        lock.acquire(timeout=_LOCK_SECONDS)
    except Timeout:
        message = f"another save to {os.fspath(path)} has not ended; try again in a moment"
        raise LimitError(message) from None
    except OSError as error:
        raise failure(path, "lock", error, _REMEDY) from None
    try:
        yield
    finally:
        lock.release()


def is_device(path: Path) -> bool:
    """Whether a path is a device or a pipe, such as /dev/stdout, which is written to in place."""
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def _folder_of(path: Path) -> str:
    return os.path.dirname(os.path.realpath(path))


@contextmanager
def _temporary_beside(target: str) -> Iterator[str]:
    """A path that is removed however the block ends, even by a signal that runs no `finally`."""
    import signal

    temporary = os.path.join(os.path.dirname(target), f".crs-{os.urandom(6).hex()}.tmp")
    owner = os.getpid()

    def remove() -> None:
        with suppress(OSError):
            if os.getpid() == owner:  # a forked worker inherits the handler
                os.unlink(temporary)

    def remove_and_end(number: int, _: object) -> None:
        remove()
        handler = earlier[number]
        signal.signal(number, handler)
        signal.raise_signal(number)

    # A handler of the program's own may let it go on, and then the file is still needed.
    numbers = [getattr(signal, name) for name in _ENDING_SIGNALS if hasattr(signal, name)]
    handlers = {number: signal.getsignal(number) for number in numbers}
    earlier = {
        number: handler
        for number, handler in handlers.items()
        if handler == signal.SIG_DFL or getattr(handler, "__code__", 0) is remove_and_end.__code__
    }
    try:
        with suppress(ValueError):  # only the main thread may set handlers
            for number in earlier:
                signal.signal(number, remove_and_end)
        yield temporary
    finally:
        remove()
        with suppress(ValueError):
            for number, handler in earlier.items():
                signal.signal(number, handler)


def _move_into_place(temporary: str, target: str) -> None:
    with open(temporary, "rb+") as written:
        os.fsync(written.fileno())
    with suppress(FileNotFoundError):
        os.chmod(temporary, os.stat(target).st_mode)
    os.replace(temporary, target)
