"""Format 1: entries, the answers last read from files, and the marks last written."""

import sqlite3

from stepmark.exam.model import Record
from stepmark.ledger.tables import Ledger

_TABLES = (
    """CREATE TABLE entries (
    id INTEGER PRIMARY KEY, at TEXT NOT NULL, via TEXT NOT NULL,
    kind TEXT NOT NULL, student TEXT NOT NULL, task TEXT NOT NULL, item TEXT NOT NULL, value TEXT)""",
    """CREATE TABLE scripts (
    position INTEGER PRIMARY KEY, student TEXT NOT NULL, name TEXT NOT NULL, username TEXT NOT NULL,
    email TEXT NOT NULL, paper TEXT NOT NULL, file TEXT, line INTEGER, answers TEXT NOT NULL)""",
    """CREATE TABLE graded (
    student TEXT PRIMARY KEY, name TEXT NOT NULL, paper TEXT NOT NULL, marks TEXT NOT NULL)""",
    "CREATE TABLE state (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
)


def migrate(connection: sqlite3.Connection, _ledger: Ledger, _record: Record) -> None:
    for statement in _TABLES:
        connection.execute(statement)
