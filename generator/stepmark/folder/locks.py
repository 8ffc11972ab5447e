"""A lock that the system releases when its process ends, however that happens."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


class BusyError(Exception):
    """Another process, or another thread, holds the lock."""


@contextmanager
def locked(path: Path, seconds: float) -> Iterator[None]:
    """Hold the lock, waiting for it up to `seconds`. Its file is gone afterwards."""
    # Commands that only read need no lock, and are spared the import.
    from filelock import FileLock, Timeout

    lock = FileLock(path, timeout=seconds)
    try:
        lock.acquire()
    except Timeout:
        raise BusyError from None
    try:
        yield
    finally:
        # Removed while it is held: filelock tries again if it finds that it has locked a file with no name.
        # Windows refuses this, and there filelock removes the file itself.
        with suppress(OSError):
            path.unlink()
        lock.release()
