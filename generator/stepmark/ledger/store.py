"""The SQLite file itself: opening it, and transactions that are whole and durable."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path, PurePath

from stepmark.errors import InputError, Place
from stepmark.exam.model import Record
from stepmark.folder import Folder
from stepmark.ledger.builds import build_of
from stepmark.ledger.migrations import APPLICATION, FORMAT, migrate
from stepmark.ledger.model import Contents
from stepmark.ledger.tables import Ledger, damaged

_WAIT_SECONDS = 20
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def sqlite_address(file: PurePath, mode: str) -> str:
    """A full path as SQLite's URI. That may name no host, so a share is `file:////server/share`."""
    address = file.as_uri()
    if not address.startswith("file:///"):
        address = f"file://{address.removeprefix('file:')}"
    return f"{address}?mode={mode}"


def _refusal(error: sqlite3.Error, path: Path) -> InputError:
    """Only a file that SQLite finds corrupt is called damaged."""
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    is_not_utf8 = isinstance(error, sqlite3.OperationalError) and not code
    if code in _DAMAGE or is_not_utf8:
        return damaged(path)
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        cure = "close other programs that have it open, and try again"
    elif code in (0, sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CONSTRAINT):
        cure = (
            "nothing was changed, so keep the file. If another program has changed its tables, restore "
            "a backup; if not, report this as a fault in stepmark"
        )
    else:
        cure = "check the free space and its permissions, and close other programs that have it open"
    return InputError(f"cannot be used ({error}); {cure}", Place(str(path)))


@contextmanager
def _transaction(file: Path, path: Path, begin: str, *, new: bool = False) -> Iterator[sqlite3.Connection]:
    """`file` is opened, and `path` is named in messages."""
    address = sqlite_address(file.resolve(), "rwc" if new else "rw")
    try:
        with closing(
            sqlite3.connect(address, timeout=_WAIT_SECONDS, isolation_level=None, uri=True)
        ) as connection:
            # A rollback journal keeps all in one file, which can be copied and can live on a network drive.
            connection.execute("PRAGMA synchronous = EXTRA")
            connection.execute(begin)
            yield connection
            connection.execute("COMMIT")
    except sqlite3.Error as error:
        raise _refusal(error, path) from None


def _format(connection: sqlite3.Connection, path: Path) -> int:
    (application,) = connection.execute("PRAGMA application_id").fetchone()
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    if application != APPLICATION or version < 1:
        raise damaged(path)
    if version > FORMAT:
        raise InputError(f"has format {version}, from a later stepmark; upgrade to open it", Place(str(path)))
    return int(version)


def _of_this_build(connection: sqlite3.Connection, path: Path, record: Record) -> Ledger:
    ledger = Ledger(connection, path)
    if (build := ledger.build()) is None:
        raise damaged(path)
    if why := build.differs_from(build_of(record)):
        raise InputError(
            f"holds the marks of another build: {why}. Put it back beside that build's record.json; "
            "then bring back this folder's own marks.sqlite, or go on with none",
            Place(str(path)),
        )
    return ledger


@contextmanager
def reading(folder: os.PathLike[str], record: Record) -> Iterator[Ledger]:
    """Open a folder's ledger, which must exist, and see it as it is at one moment.

    A file of an earlier format is migrated in memory, so reading never changes the folder.
    """
    path = Folder(folder).ledger
    with _transaction(path, path, "BEGIN") as connection:
        if (found := _format(connection, path)) == FORMAT:
            yield _of_this_build(connection, path, record)
            return
        with closing(sqlite3.connect(":memory:", isolation_level=None)) as memory:
            connection.backup(memory)
            migrate(memory, path, found, record)
            yield _of_this_build(memory, path, record)


def read_ledger(folder: os.PathLike[str], record: Record) -> Contents:
    """What a folder's ledger holds: nothing, if it has none yet."""
    if not Folder(folder).ledger.exists():
        return Contents()
    with reading(folder, record) as ledger:
        return ledger.contents()


@contextmanager
def changing(folder: os.PathLike[str], record: Record) -> Iterator[Ledger]:
    """Open a ledger, keeping other writers out. If the block fails, nothing is changed or created."""
    folder = Folder(folder)
    path = folder.ledger
    if not path.exists():
        with folder.changing("ledger", create=True) as draft:
            if not path.exists():
                with _transaction(draft.ledger, path, "BEGIN IMMEDIATE", new=True) as connection:
                    migrate(connection, path, 0, record)
                    yield Ledger(connection, path)
                # One move, with no list to undo it by: once the file is there, others may add to it.
                draft.ledger.rename(path)
                return
    with _transaction(path, path, "BEGIN IMMEDIATE") as connection:
        if (found := _format(connection, path)) < FORMAT:
            old = connection.serialize()
            migrate(connection, path, found, record)
            yield Ledger(connection, path)
            # Still before the commit, so the file is never migrated without its copy.
            _keep_copy(folder, found, old)
            return
        ledger = _of_this_build(connection, path, record)
        if ledger.build() != build_of(record):
            ledger.keep_build(build_of(record))
        yield ledger


def _keep_copy(folder: Folder, format_: int, data: bytes) -> None:
    """Write the old file beside the new. A different copy from an earlier migration is kept too."""
    paths = folder.ledger_copies(format_)
    path = next(each for each in paths if not each.exists() or each.read_bytes() == data)
    with folder.changing("ledger") as draft:
        draft.write(draft.counterpart(path, folder), data)
        draft.publish()


def bring_up_to_date(folder: os.PathLike[str], record: Record) -> None:
    """Migrate the folder's ledger, if it has one of an earlier format."""
    path = Folder(folder).ledger
    if not path.exists():
        return
    with _transaction(path, path, "BEGIN") as connection:
        found = _format(connection, path)
    if found < FORMAT:
        with changing(folder, record):
            pass
