"""marks.sqlite: all that people have entered, the answers last read from files, and the marks that follow."""

from stepmark.ledger.changes import changes, snapshot
from stepmark.ledger.class_marks import ClassMarks
from stepmark.ledger.entries import Entry, Kind, NewEntry, Presence, Slot
from stepmark.ledger.model import Contents, Filed, KeptRoster, Snapshot
from stepmark.ledger.sittings import Sitting
from stepmark.ledger.store import bring_up_to_date, changing, read_ledger, reading
from stepmark.ledger.tables import Ledger
from stepmark.ledger.work import Field

__all__ = [
    "ClassMarks",
    "Contents",
    "Entry",
    "Field",
    "Filed",
    "KeptRoster",
    "Kind",
    "Ledger",
    "NewEntry",
    "Presence",
    "Sitting",
    "Slot",
    "Snapshot",
    "bring_up_to_date",
    "changes",
    "changing",
    "read_ledger",
    "reading",
    "snapshot",
]
