"""marks.sqlite: all that people have entered, the answers last read from files, and the marks that follow."""

from stepmark.ledger.changes import changes, snapshot
from stepmark.ledger.class_marks import Register
from stepmark.ledger.model import Contents, Entry, Filed, KeptRoster, Kind, Slot, Snapshot
from stepmark.ledger.store import LEDGER, Ledger, changing, read_ledger, reading

__all__ = [
    "LEDGER",
    "Contents",
    "Entry",
    "Filed",
    "KeptRoster",
    "Kind",
    "Ledger",
    "Register",
    "Slot",
    "Snapshot",
    "changes",
    "changing",
    "read_ledger",
    "reading",
    "snapshot",
]
