"""Words a marker's change to one item as entries: with their source, and with what they replace."""

import getpass

from stepmark.errors import InputError
from stepmark.exam.quiz import is_quiz
from stepmark.ledger.class_marks import ClassMarks, person_of
from stepmark.ledger.entries import (
    Entry,
    FromHand,
    Kind,
    NewEntry,
    Slot,
    Source,
    Value,
    Written,
)
from stepmark.ledger.sittings import Sitting
from stepmark.ledger.sources import from_file, from_scan, is_about_working
from stepmark.ledger.work import Field

_LONGEST_AUTHOR = 100


def author_named(name: str | None) -> str:
    """Who is working: the name given with --as, or else the computer's user name."""
    if name is None:
        try:
            name = getpass.getuser()
        except (KeyError, OSError, ImportError):
            name = "unknown"
        return name.encode(errors="replace").decode()
    name = " ".join(name.split())
    if not name or not name.isprintable() or len(name) > _LONGEST_AUTHOR:
        raise InputError(f"give --as a name of up to {_LONGEST_AUTHOR} ordinary characters")
    return name


def enrolment(class_marks: ClassMarks, student: str) -> list[NewEntry]:
    """What to enter along with anything else, so that a student outlasts the file that named them."""
    if class_marks.papers.own(student) or class_marks.person(student):
        return []
    return class_marks.history.decide(
        Slot(Kind.STUDENT, student), person_of(class_marks.members[student].student)
    )


def _source(class_marks: ClassMarks, sitting: Sitting, field: Field, value: Value) -> Source:
    """What the marker has in front of them."""
    assert sitting.paper
    if sitting.copy:
        return from_scan(sitting.copy, sitting.boxes, class_marks.readings, sitting.slot(field))
    # An answer that the files lack can only have been read from the paper.
    from_paper = isinstance(value, Written) and bool(value.text) and not value.seen
    tasks = (question.task for question in sitting.paper.questions if question.task.key == field.task)
    about_working = any(is_about_working(task, field.item) for task in tasks)
    if sitting.filed and (is_quiz(sitting.paper) or about_working or not from_paper):
        return from_file(sitting.filed)
    student = sitting.student.id
    return FromHand(named=sitting.paper_name == student and not class_marks.scans.is_given_away(student))


def withdrawal(entry: Entry) -> NewEntry:
    """Take an entry back. The withdrawal has the same source, so it goes wherever the entry's page goes."""
    return NewEntry(entry.slot, None, entry.source, (entry.id,))


def marked(class_marks: ClassMarks, sitting: Sitting, field: Field, value: Value | None) -> list[NewEntry]:
    """The entries that put a value in a field, or clear it; none, if it is so already."""
    entered = sitting.work.at(field)
    if value is None:
        return [withdrawal(entry) for entry in entered.counting]
    if value == entered.value and not entered.clash:
        return []
    source, seen = _source(class_marks, sitting, field, value), tuple(each.id for each in entered.standing)
    return [*enrolment(class_marks, sitting.student.id), NewEntry(sitting.slot(field), value, source, seen)]
