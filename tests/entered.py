"""Reads and writes a folder's ledger directly, for tests that are not about how an entry gets there."""

from stepmark.folder import Folder
from stepmark.ledger import ClassMarks, Field, Kind, changing, read_ledger
from stepmark.ledger.recording import marked


def stored(folder="out"):
    return read_ledger(Folder(folder), Folder(folder).open())


def class_marks(folder="out"):
    return ClassMarks(Folder(folder).open(), stored(folder))


def opened_ledger(folder="out"):
    return changing(Folder(folder), Folder(folder).open())


def enter(kind, item, value, student="s1", task="heater", folder="out"):
    """Mark one item of a sitting."""
    marks = class_marks(folder)
    with opened_ledger(folder) as ledger:
        ledger.add(
            marked(marks, marks.find(student), Field(Kind(kind), task, item), value), author="", via="mark"
        )


def decide(slot, value, folder="out"):
    """Make an entry that is about no script."""
    marks = class_marks(folder)
    with opened_ledger(folder) as ledger:
        ledger.add(marks.history.decide(slot, value), author="", via="mark")
