"""Format 3: the build's name, and entries with an id, author, sitting, source and what they replace."""

import json
import sqlite3
from dataclasses import replace

from stepmark.exam.model import Aspect, Record
from stepmark.grading.reading import plain_fraction
from stepmark.ledger.builds import build_of
from stepmark.ledger.migrations import to_format_2
from stepmark.ledger.migrations.format_2_class import OldClass, OldEntry
from stepmark.ledger.migrations.format_2_entries import Converter
from stepmark.ledger.model import Filed
from stepmark.ledger.tables import Ledger
from stepmark.ledger.values import award_name

_STATEMENTS = (
    "DROP TABLE entries",
    """CREATE TABLE entries (
    number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, at TEXT NOT NULL, author TEXT NOT NULL,
    via TEXT NOT NULL, action TEXT NOT NULL, kind TEXT NOT NULL, student TEXT NOT NULL, paper TEXT NOT NULL,
    task TEXT NOT NULL, item TEXT NOT NULL, value TEXT, source TEXT, replaces TEXT NOT NULL)""",
    """CREATE TRIGGER entries_are_never_changed BEFORE UPDATE ON entries
    BEGIN SELECT RAISE(ABORT, 'add an entry instead'); END""",
    """CREATE TRIGGER entries_are_never_removed BEFORE DELETE ON entries
    BEGIN SELECT RAISE(ABORT, 'add an entry instead'); END""",
)


def migrate(connection: sqlite3.Connection, ledger: Ledger, record: Record) -> None:
    to_format_2.migrate(connection, ledger, record)
    rows = connection.execute("SELECT id, at, via, kind, student, task, item, value FROM entries ORDER BY id")
    with ledger.decoding():
        old = [OldEntry._make([*row[:-1], row[-1] and json.loads(row[-1])]) for row in rows.fetchall()]
        for statement in _STATEMENTS:
            connection.execute(statement)
        contents = ledger.contents()
        old_class = OldClass(record, contents, old)
        ledger.keep_entries(Converter(record, contents, old_class).entries(old))
    if (filed := _with_fractions_as_read(record, contents.filed, old_class)) != contents.filed:
        ledger.keep_filed(filed)
    ledger.keep_build(build_of(record))


def _with_fractions_as_read(record: Record, filed: Filed, old_class: OldClass) -> Filed:
    """Format 2 took "1/2" as half a point on any item. It stays so until its file is read again."""
    papers = {id(script): seat.paper for seat in old_class.seats.values() for script in seat.scripts}
    scripts = []
    for script in filed.scripts:
        answers, paper = dict(script.answers), papers.get(id(script))
        for question in paper.questions if paper else ():
            for item in question.task.items:
                label = f"{question.number}.{award_name(item)}"
                answer = answers.get(label)
                if item.aspect is not Aspect.VALUE and answer and answer.number is None:
                    answers[label] = replace(
                        answer, number=plain_fraction(answer.text, item.points, record.exam.decimal)
                    )
        scripts.append(replace(script, answers=answers))
    return replace(filed, scripts=tuple(scripts))
