"""The SQLite file itself: its format, and transactions that are whole and durable."""

import json
import os
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path, PurePath
from typing import Any

from stepmark.classfiles import Roster
from stepmark.classfiles.gradebook_columns import scores_in
from stepmark.errors import InputError, Place
from stepmark.folder import Folder
from stepmark.ledger.model import (
    Contents,
    Entry,
    Filed,
    KeptReading,
    KeptRoster,
    Kind,
    Noted,
    NotedScript,
    Outcome,
    Slot,
    Snapshot,
    Value,
)
from stepmark.scanning.model import Page
from stepmark.students import Answer, Script, Student

# Format 2 adds to what the tables may hold, so a file of format 1 needs only its number changed.
FORMAT = 2
_APPLICATION = int.from_bytes(b"stmk")
_WAIT_SECONDS = 20
_SCHEMA = f"""
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {FORMAT};
CREATE TABLE entries (
    id INTEGER PRIMARY KEY, at TEXT NOT NULL, via TEXT NOT NULL,
    kind TEXT NOT NULL, student TEXT NOT NULL, task TEXT NOT NULL, item TEXT NOT NULL, value TEXT);
CREATE TRIGGER entries_are_never_changed BEFORE UPDATE ON entries
    BEGIN SELECT RAISE(ABORT, 'add an entry instead'); END;
CREATE TRIGGER entries_are_never_removed BEFORE DELETE ON entries
    BEGIN SELECT RAISE(ABORT, 'add an entry instead'); END;
CREATE TABLE scripts (
    position INTEGER PRIMARY KEY, student TEXT NOT NULL, name TEXT NOT NULL, username TEXT NOT NULL,
    email TEXT NOT NULL, paper TEXT NOT NULL, file TEXT, line INTEGER, answers TEXT NOT NULL);
CREATE TABLE graded (student TEXT PRIMARY KEY, name TEXT NOT NULL, paper TEXT NOT NULL, marks TEXT NOT NULL);
CREATE TABLE state (name TEXT PRIMARY KEY, value TEXT NOT NULL);
"""
_NUMBER = (int, float)
_FIELDS: Mapping[Kind, Mapping[str, type | tuple[type, ...]]] = {
    Kind.ANSWER: {"text": str, "seen": str},
    Kind.AWARD: {"points": _NUMBER, "of": _NUMBER, "criteria": list, "seen": str},
    Kind.COMMENT: {"text": str},
    Kind.OVERRIDE: {"points": _NUMBER, "of": _NUMBER, "reason": str},
    Kind.GIVE: {"reason": str},
    Kind.DROP: {"reason": str},
    Kind.PAPER: {"paper": str},
    Kind.PAGE: {"copy": str, "paper": str, "page": int},
    Kind.COPY: {"copy": str},
    Kind.STUDENT: {"name": str, "username": str, "email": str, "paper": str},
}
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


def _damaged(path: Path) -> InputError:
    return InputError(
        "is damaged, or is not a file of stepmark's marks, and has been left as it is; restore it from a "
        "backup, or move it away to start again without what was entered",
        Place(str(path)),
    )


def _is_whole(kind: Kind, value: Value) -> bool:
    fields = all(isinstance(value[name], type_) for name, type_ in _FIELDS[kind].items())
    return fields and all(isinstance(met, bool) for _, met in value.get("criteria", ()))


def _json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _place(file: str | None, line: int | None) -> Place | None:
    return None if file is None else Place(file, line)


def _where(place: Place | None) -> tuple[str | None, int | None]:
    # A file's name need not be Unicode, which SQLite insists on.
    return (place.file.encode(errors="replace").decode(), place.line) if place else (None, None)


class Ledger:
    """The file, within one transaction."""

    def __init__(self, connection: sqlite3.Connection, path: Path) -> None:
        self._sql, self._path = connection.execute, path
        self._many = connection.executemany

    @contextmanager
    def _decoding(self) -> Iterator[None]:
        try:
            yield
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise _damaged(self._path) from None

    def _state(self, name: str, default: Any = None) -> Any:
        row = self._sql("SELECT value FROM state WHERE name = ?", (name,)).fetchone()
        return json.loads(row[0]) if row else default

    def _set(self, name: str, value: object) -> None:
        self._sql("INSERT OR REPLACE INTO state VALUES (?, ?)", (name, _json(value)))

    def contents(self) -> Contents:
        """Everything but the marks last written, after a check of the whole file."""
        if self._sql("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise _damaged(self._path)
        with self._decoding():
            scans = self._pages(), self._readings()
            return Contents(self.entries(), self._filed(), self._roster(), self.reading(), *scans)

    def reading(self) -> int:
        """A number that grows whenever the answer files or the roster are replaced, or scans are added."""
        with self._decoding():
            return int(self._state("reading", 0))

    def entries(self, after: int = 0) -> tuple[Entry, ...]:
        """The history, oldest first, from the entry that follows the one numbered `after`."""
        found = []
        columns = "id, at, via, kind, student, task, item, value"
        with self._decoding():
            for id_, at, via, word, student, task, item, text in self._sql(
                f"SELECT {columns} FROM entries WHERE id > ? ORDER BY id", (after,)
            ):
                kind, value = Kind(word), None if text is None else json.loads(text)
                if value is not None and not _is_whole(kind, value):
                    raise TypeError(text)
                found.append(Entry(id_, at, via, Slot(kind, student, task, item), value))
        return tuple(found)

    def add(self, via: str, values: Mapping[Slot, Value | None]) -> None:
        """Add to the history."""
        at = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        self._many(
            "INSERT INTO entries (at, via, kind, student, task, item, value) VALUES (?, ?, ?, ?, ?, ?, ?)",
            [(at, via, *slot, None if value is None else _json(value)) for slot, value in values.items()],
        )

    def _filed(self) -> Filed:
        columns = "student, name, username, email, paper, file, line, answers"
        scripts = tuple(
            Script(
                Student(*who),
                {
                    label: Answer(text, number, doubt, _place(source, row))
                    for label, (text, number, doubt, source, row) in json.loads(answers).items()
                },
                paper,
                _place(file, line),
            )
            for *who, paper, file, line, answers in self._sql(
                f"SELECT {columns} FROM scripts ORDER BY position"
            )
        )
        files, notices = (tuple(self._state(name, ())) for name in ("files", "notices"))
        return Filed(files, scripts, dict(self._state("digests", {})), notices)

    def keep_filed(self, filed: Filed) -> None:
        """Replace the answers last read from files."""
        self._sql("DELETE FROM scripts")
        self._many(
            "INSERT INTO scripts VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                (
                    *(s.student.id, s.student.name, s.student.username, s.student.email),
                    *(s.paper, *_where(s.place)),
                    _json({k: (a.text, a.number, a.doubt, *_where(a.place)) for k, a in s.answers.items()}),
                )
                for s in filed.scripts
            ),
        )
        self._set("files", filed.files)
        self._set("digests", dict(filed.digests))
        self._set("notices", filed.notices)
        self._set("reading", self.reading() + 1)

    def _roster(self) -> KeptRoster | None:
        if (data := self._state("roster")) is None:
            return None
        roster = Roster(
            students=tuple(Student.stored(student) for student in data["students"]),
            papers=dict(data["papers"]),
            numbers=frozenset(data["numbers"]),
            canvas=dict(data["canvas"]),
            titles=tuple(data["titles"]),
            place=_place(data["file"], None),
            cells=dict(data.get("cells", {})),
            worths=dict(data.get("worths", {})),
        )
        return KeptRoster(roster, data["built"], data["path"])

    def keep_roster(self, kept: KeptRoster) -> None:
        """Replace the roster last given."""
        roster = kept.roster
        data = {
            "file": _where(roster.place)[0],
            "built": kept.built,
            "path": kept.path,
            "titles": roster.titles,
            "students": [asdict(student) for student in roster.students],
            "papers": dict(roster.papers),
            "numbers": sorted(roster.numbers),
            "canvas": dict(roster.canvas),
            "cells": scores_in(roster),
            "worths": dict(roster.worths),
        }
        self._set("roster", data)
        self._set("reading", self.reading() + 1)

    def _pages(self) -> tuple[Page, ...]:
        if not self._sql("SELECT 1 FROM sqlite_master WHERE name = 'pages'").fetchone():
            return ()
        return tuple(
            Page.of(json.loads(row[0])) for row in self._sql("SELECT page FROM pages ORDER BY rowid")
        )

    def keep_pages(self, pages: Iterable[Page]) -> None:
        """Add scanned pages. The first of them makes the table."""
        self._sql("CREATE TABLE IF NOT EXISTS pages (id TEXT PRIMARY KEY, page TEXT NOT NULL)")
        self._many("INSERT INTO pages VALUES (?, ?)", ((page.id, _json(asdict(page))) for page in pages))
        self._set("reading", self.reading() + 1)

    def _readings(self) -> dict[tuple[str, str], KeptReading]:
        if not self._sql("SELECT 1 FROM sqlite_master WHERE name = 'readings'").fetchone():
            return {}
        rows = self._sql("SELECT * FROM readings")
        return {
            (page, label): KeptReading(
                page, label, text, float(sure), doubt, model, bool(trusted), bool(audit), other
            )
            for page, label, text, sure, doubt, model, trusted, audit, other in rows
        }

    def keep_readings(self, readings: Iterable[KeptReading]) -> None:
        """Add the reader's readings, in place of any of the same boxes. What people entered lies apart."""
        self._sql(
            "CREATE TABLE IF NOT EXISTS readings (page TEXT, label TEXT, text TEXT NOT NULL, "
            "confidence REAL NOT NULL, doubt TEXT NOT NULL, model TEXT NOT NULL, trusted INTEGER NOT NULL, "
            "audit INTEGER NOT NULL, other TEXT NOT NULL, PRIMARY KEY (page, label)) WITHOUT ROWID"
        )
        self._many("INSERT OR REPLACE INTO readings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", readings)
        self._set("reading", self.reading() + 1)

    def snapshot(self) -> Snapshot | None:
        """The marks that grade last wrote, if it has run."""
        with self._decoding():
            if (run := self._state("graded")) is None:
                return None
            scripts = {
                student: NotedScript(
                    name,
                    paper,
                    {
                        task: {item: Noted(*mark) for item, mark in items.items()}
                        for task, items in json.loads(marks).items()
                    },
                )
                for student, name, paper, marks in self._sql(
                    "SELECT student, name, paper, marks FROM graded ORDER BY rowid"
                )
            }
            outcomes = {id_: Outcome(*each) for id_, each in run.get("outcomes", {}).items()}
            return Snapshot(run["revision"], run["pending_zero"], scripts, run.get("rules", 1), outcomes)

    def keep_snapshot(self, snapshot: Snapshot) -> None:
        """Replace the marks last written."""
        self._sql("DELETE FROM graded")
        self._many(
            "INSERT INTO graded VALUES (?, ?, ?, ?)",
            ((id_, each.name, each.paper, _json(each.marks)) for id_, each in snapshot.scripts.items()),
        )
        run = {"revision": snapshot.revision, "pending_zero": snapshot.pending_zero, "rules": snapshot.rules}
        self._set("graded", run | {"outcomes": dict(snapshot.outcomes)})


def sqlite_address(file: PurePath, mode: str) -> str:
    """A full path as SQLite's URI. That may name no host, so a share is `file:////server/share`."""
    address = file.as_uri()
    if not address.startswith("file:///"):
        address = f"file://{address.removeprefix('file:')}"
    return f"{address}?mode={mode}"


@contextmanager
def _transaction(file: Path, path: Path, begin: str, *, new: bool = False) -> Iterator[Ledger]:
    """`file` is opened, and `path` is named in messages."""
    address = sqlite_address(file.resolve(), "rwc" if new else "rw")
    try:
        with closing(
            sqlite3.connect(address, timeout=_WAIT_SECONDS, isolation_level=None, uri=True)
        ) as connection:
            # A rollback journal keeps all in one file, which can be copied and can live on a network drive.
            connection.execute("PRAGMA synchronous = EXTRA")
            if new:
                connection.executescript(f"BEGIN; {_SCHEMA} COMMIT;")
            connection.execute(begin)
            (application,) = connection.execute("PRAGMA application_id").fetchone()
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            if application != _APPLICATION or version < 1:
                raise _damaged(path)
            if version > FORMAT:
                message = f"has format {version}, from a later stepmark; upgrade to open it"
                raise InputError(message, Place(str(path)))
            if version < FORMAT and begin != "BEGIN":
                connection.execute(f"PRAGMA user_version = {FORMAT}")
            yield Ledger(connection, path)
            connection.execute("COMMIT")
    except sqlite3.Error as error:
        # An error with no code comes from text that is not UTF-8.
        if getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF in _DAMAGE:
            raise _damaged(path) from None
        cure = "check the free space and its permissions, and close other programs that have it open"
        raise InputError(f"cannot be used ({error}); {cure}", Place(str(path))) from None


@contextmanager
def reading(folder: os.PathLike[str]) -> Iterator[Ledger]:
    """Open a folder's ledger, which must exist, and see it as it is at one moment."""
    path = Folder(folder).ledger
    with _transaction(path, path, "BEGIN") as ledger:
        yield ledger


def read_ledger(folder: os.PathLike[str]) -> Contents:
    """What a folder's ledger holds: nothing, if it has none yet."""
    if not Folder(folder).ledger.exists():
        return Contents()
    with reading(folder) as ledger:
        return ledger.contents()


@contextmanager
def changing(folder: os.PathLike[str]) -> Iterator[Ledger]:
    """Open a ledger, keeping other writers out. If the block fails, nothing is changed or created."""
    folder = Folder(folder)
    if not folder.ledger.exists():
        with folder.changing("ledger", create=True) as draft:
            if not folder.ledger.exists():
                with _transaction(draft.ledger, folder.ledger, "BEGIN IMMEDIATE", new=True) as ledger:
                    yield ledger
                # One move, with no list to undo it by: once the file is there, others may add to it.
                draft.ledger.rename(folder.ledger)
                return
    with _transaction(folder.ledger, folder.ledger, "BEGIN IMMEDIATE") as ledger:
        yield ledger
