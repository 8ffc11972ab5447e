"""Finds the entries that count for nobody, because their script or their rows are with no sitting."""

from stepmark.ledger.class_marks import ClassMarks
from stepmark.ledger.entries import Entry, FromFile, Kind


def resting(class_marks: ClassMarks) -> list[Entry]:
    """Overrides, which are a promise to a student, and whatever was entered for rows that the files now lack.

    They count again if their source comes back. What was read from a page is left out, as the pile shows it.
    """
    history = class_marks.history
    in_a_sitting = {
        entry.id
        for sitting in class_marks.every_sitting()
        for entered in sitting.work.fields.values()
        for entry in entered.standing
    }
    every = history.from_every_script()
    every += [entry for student in class_marks.members for entry in history.from_hand_or_file(student)]
    return [
        entry
        for entry in history.standing(every)
        if entry.value is not None and entry.id not in in_a_sitting
        if entry.slot.kind is Kind.OVERRIDE or isinstance(entry.source, FromFile)
    ]
