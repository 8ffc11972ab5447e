"""Numbered steps that bring marks.sqlite from any earlier format to today's. A new file takes them all."""

import sqlite3
from pathlib import Path

from stepmark.exam.model import Record
from stepmark.ledger.migrations import to_format_1, to_format_2, to_format_3
from stepmark.ledger.tables import Ledger

__all__ = ["APPLICATION", "FORMAT", "migrate"]

_STEPS = (to_format_1.migrate, to_format_2.migrate, to_format_3.migrate)
FORMAT = len(_STEPS)
APPLICATION = int.from_bytes(b"stmk")


def migrate(connection: sqlite3.Connection, path: Path, found: int, record: Record) -> None:
    """Take the steps after format `found`, within the caller's transaction. An empty file has format 0."""
    ledger = Ledger(connection, path)
    ledger.check()
    for step in _STEPS[found:]:
        step(connection, ledger, record)
    connection.execute(f"PRAGMA application_id = {APPLICATION}")
    connection.execute(f"PRAGMA user_version = {FORMAT}")
