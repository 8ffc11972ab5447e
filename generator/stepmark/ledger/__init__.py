"""marks.sqlite: all that people have entered, the answers last read from files, and the marks that follow."""

from stepmark.ledger.changes import changes, snapshot
from stepmark.ledger.class_marks import ClassMarks
from stepmark.ledger.model import Contents, Entry, Filed, KeptRoster, Kind, Slot, Snapshot
from stepmark.ledger.store import Ledger, changing, read_ledger, reading

__all__ = [
    "ClassMarks",
    "Contents",
    "Entry",
    "Filed",
    "KeptRoster",
    "Kind",
    "Ledger",
    "Slot",
    "Snapshot",
    "changes",
    "changing",
    "read_ledger",
    "reading",
    "snapshot",
]
