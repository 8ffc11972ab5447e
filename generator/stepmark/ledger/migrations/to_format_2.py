"""Format 2: scanned pages, and the handwriting reader's readings."""

import sqlite3

from stepmark.exam.model import Record
from stepmark.ledger.tables import Ledger

_TABLES = (
    "CREATE TABLE IF NOT EXISTS pages (id TEXT PRIMARY KEY, page TEXT NOT NULL)",
    """CREATE TABLE IF NOT EXISTS readings (
    page TEXT, label TEXT, text TEXT NOT NULL, confidence REAL NOT NULL, doubt TEXT NOT NULL,
    model TEXT NOT NULL, trusted INTEGER NOT NULL, audit INTEGER NOT NULL, other TEXT NOT NULL,
    PRIMARY KEY (page, label)) WITHOUT ROWID""",
)


def migrate(connection: sqlite3.Connection, _ledger: Ledger, _record: Record) -> None:
    """Also completes a file of format 2, which had these tables only once something was scanned."""
    for statement in _TABLES:
        connection.execute(statement)
