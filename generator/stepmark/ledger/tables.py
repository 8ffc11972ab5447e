"""Reads and writes the ledger's tables, in today's format."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, TypeAdapter

from stepmark.classfiles import Roster
from stepmark.classfiles.gradebook_columns import scores_in
from stepmark.errors import InputError, Place
from stepmark.ledger.builds import Build
from stepmark.ledger.entries import MARKING, VALUE_TYPES, Entry, Kind, NewEntry, Slot, Source, Value, signed
from stepmark.ledger.model import (
    Contents,
    Filed,
    KeptReading,
    KeptRoster,
    Noted,
    NotedScript,
    Outcome,
    Snapshot,
)
from stepmark.scanning.model import Page
from stepmark.students import Answer, EmptyRow, Script, Student

_IMPLIED_IF_SHOWN_RULES = 4  # the first rules under which a number implies only the steps that it shows

_VALUES = {kind: TypeAdapter[Value](type_) for kind, type_ in VALUE_TYPES.items()}
_SOURCE = TypeAdapter[Source](Annotated[Source, Field(discriminator="type")])
_ENTRY_COLUMNS = (
    "number, id, at, author, via, action, kind, student, paper, task, item, value, source, replaces"
)


def damaged(path: Path) -> InputError:
    return InputError(
        "is damaged, or is not a file of stepmark's marks, and has been left as it is; restore it from a "
        "backup, or move it away to start again without what was entered",
        Place(str(path)),
    )


def decoded_value(kind: Kind, text: str) -> Value:
    """A value from its JSON. Raises ValueError if it is not of this kind."""
    return _VALUES[kind].validate_json(text, strict=True)


def _entry(row: Sequence[Any]) -> Entry:
    number, id_, at, author, via, action, word, student, paper, task, item, value, source, replaces = row
    kind = Kind(word)
    if (kind in MARKING) != (source is not None):
        raise ValueError(source)
    return Entry(
        *(number, id_, at, author, via, action),
        slot=Slot(kind, student, paper, task, item),
        value=None if value is None else decoded_value(kind, value),
        source=None if source is None else _SOURCE.validate_json(source, strict=True),
        replaces=tuple(replaces.split()),
    )


def _row(entry: Entry) -> tuple[object, ...]:
    value, source = (None if each is None else _json(asdict(each)) for each in (entry.value, entry.source))
    made = (entry.number, entry.id, entry.at, entry.author, entry.via, entry.action)
    return (*made, *entry.slot, value, source, " ".join(entry.replaces))


def _json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _place(file: str | None, line: int | None) -> Place | None:
    return None if file is None else Place(file, line)


def _where(place: Place | None) -> tuple[str | None, int | None]:
    # A file's name need not be Unicode, which SQLite insists on.
    return (place.file.encode(errors="replace").decode(), place.line) if place else (None, None)


def _who(student: Student) -> tuple[str, str, str, str]:
    return student.id, student.name, student.username, student.email


class Ledger:
    """The file, within one transaction."""

    def __init__(self, connection: sqlite3.Connection, path: Path) -> None:
        self._sql, self._path = connection.execute, path
        self._many = connection.executemany

    @contextmanager
    def decoding(self) -> Iterator[None]:
        """Report whatever cannot be decoded in this block as damage to the file."""
        try:
            yield
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise damaged(self._path) from None

    def _state(self, name: str, default: Any = None) -> Any:
        row = self._sql("SELECT value FROM state WHERE name = ?", (name,)).fetchone()
        return json.loads(row[0]) if row else default

    def _set(self, name: str, value: object) -> None:
        self._sql("INSERT OR REPLACE INTO state VALUES (?, ?)", (name, _json(value)))

    def check(self) -> None:
        """Check the whole file."""
        if self._sql("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise damaged(self._path)

    def contents(self) -> Contents:
        """Everything but the marks last written."""
        self.check()
        with self.decoding():
            scans = self._pages(), self._readings()
            as_before = self._implies_as_before()
            return Contents(self.entries(), self._filed(), self._roster(), self.reading(), *scans, as_before)

    def _implies_as_before(self) -> bool:
        """Markers then skipped the boxes of implied steps, so those must keep their credit for good."""
        if (run := self._state("graded")) is None:
            return False
        return bool(run.get("rules", 1) < _IMPLIED_IF_SHOWN_RULES or run.get("implies_as_before"))

    def build(self) -> Build | None:
        """The build that the ledger belongs to. Only a damaged one has none."""
        with self.decoding():
            data = self._state("build")
            return None if data is None else Build(data["exam"], data["printed"], dict(data["papers"]))

    def keep_build(self, build: Build) -> None:
        self._set("build", asdict(build))

    def reading(self) -> int:
        """A number that grows whenever the answer files or the roster are replaced, or scans are added."""
        with self.decoding():
            return int(self._state("reading", 0))

    def entries(self, after: int = 0) -> tuple[Entry, ...]:
        """The history, oldest first, from the entry that follows the one numbered `after`."""
        rows = self._sql(f"SELECT {_ENTRY_COLUMNS} FROM entries WHERE number > ? ORDER BY number", (after,))
        with self.decoding():
            return tuple(map(_entry, rows))

    def add(self, new: Iterable[NewEntry], *, author: str, via: str) -> None:
        """Add the entries of one action to the history."""
        (last,) = self._sql("SELECT coalesce(max(number), 0) FROM entries").fetchone()
        self.keep_entries(signed(new, after=last, author=author, via=via))

    def keep_entries(self, entries: Iterable[Entry]) -> None:
        places = ", ".join("?" for _ in _ENTRY_COLUMNS.split())
        self._many(f"INSERT INTO entries ({_ENTRY_COLUMNS}) VALUES ({places})", map(_row, entries))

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
        empty_rows = tuple(
            EmptyRow(Student(*who), paper, bool(absent), _place(file, line))
            for *who, paper, absent, file, line in self._state("empty_rows", ())
        )
        return Filed(files, scripts, dict(self._state("digests", {})), notices, empty_rows)

    def keep_filed(self, filed: Filed) -> None:
        """Replace the answers last read from files."""
        self._sql("DELETE FROM scripts")
        self._many(
            "INSERT INTO scripts VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                (
                    *_who(s.student),
                    *(s.paper, *_where(s.place)),
                    _json({k: (a.text, a.number, a.doubt, *_where(a.place)) for k, a in s.answers.items()}),
                )
                for s in filed.scripts
            ),
        )
        self._set(
            "empty_rows", [(*_who(r.student), r.paper, r.absent, *_where(r.place)) for r in filed.empty_rows]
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
        return tuple(
            Page.of(json.loads(row[0])) for row in self._sql("SELECT page FROM pages ORDER BY rowid")
        )

    def keep_pages(self, pages: Iterable[Page]) -> None:
        """Add scanned pages."""
        self._many("INSERT INTO pages VALUES (?, ?)", ((page.id, _json(asdict(page))) for page in pages))
        self._set("reading", self.reading() + 1)

    def _readings(self) -> dict[tuple[str, str], KeptReading]:
        rows = self._sql("SELECT * FROM readings")
        return {
            (page, label): KeptReading(
                page, label, text, float(sure), doubt, model, bool(trusted), bool(audit), other
            )
            for page, label, text, sure, doubt, model, trusted, audit, other in rows
        }

    def keep_readings(self, readings: Iterable[KeptReading]) -> None:
        """Add the reader's readings, in place of any of the same boxes. What people entered lies apart."""
        self._many("INSERT OR REPLACE INTO readings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", readings)
        self._set("reading", self.reading() + 1)

    def snapshot(self) -> Snapshot | None:
        """The marks that grade last wrote, if it has run."""
        with self.decoding():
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
            rules, as_before = run.get("rules", 1), self._implies_as_before()
            return Snapshot(run["revision"], run["pending_zero"], scripts, rules, outcomes, as_before)

    def keep_snapshot(self, snapshot: Snapshot) -> None:
        """Replace the marks last written."""
        self._sql("DELETE FROM graded")
        self._many(
            "INSERT INTO graded VALUES (?, ?, ?, ?)",
            ((id_, each.name, each.paper, _json(each.marks)) for id_, each in snapshot.scripts.items()),
        )
        run = {"revision": snapshot.revision, "pending_zero": snapshot.pending_zero, "rules": snapshot.rules}
        if snapshot.implies_as_before:
            run["implies_as_before"] = True
        self._set("graded", run | {"outcomes": dict(snapshot.outcomes)})
