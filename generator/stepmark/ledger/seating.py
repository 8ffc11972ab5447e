"""What a person decides about sittings, as entries: opening, correcting, ordering and removing."""

from stepmark.errors import InputError
from stepmark.ledger.class_marks import ClassMarks
from stepmark.ledger.entries import (
    Attendance,
    Entry,
    FromFile,
    FromHand,
    Kind,
    NewEntry,
    Order,
    Owner,
    PaperSat,
    Person,
    Presence,
    Slot,
    Undone,
)
from stepmark.ledger.recording import enrolment, withdrawal
from stepmark.ledger.sittings import Sitting
from stepmark.scanning.model import Copy, State


def _unscanned(sitting: Sitting) -> list[Entry]:
    """A sitting's entries that do not go with a scan."""
    return [entry for entry in sitting.work.entries() if isinstance(entry.source, FromHand | FromFile)]


def _attendance(sitting: Sitting) -> Slot:
    return Slot(Kind.ATTENDANCE, sitting.student.id, sitting.paper_name)


def _reentered(entry: Entry, slot: Slot) -> list[NewEntry]:
    """Withdraw an entry, and make it again in another slot."""
    return [withdrawal(entry), NewEntry(slot, entry.value, entry.source, (entry.id,))]


def owned(class_marks: ClassMarks, copy: Copy, student: str, *, again: bool = False) -> list[NewEntry]:
    """Give a scanned script to a student. With no student, it goes back to the pile."""
    return class_marks.history.decide(Slot(Kind.COPY, item=copy.id), Owner(student), again=again)


def said(class_marks: ClassMarks, sitting: Sitting, presence: Presence | None) -> list[NewEntry]:
    """Say that a paper was sat or unused, or that its student was absent. None takes that back."""
    seen: tuple[str, ...] = ()
    if presence in (Presence.ABSENT, Presence.UNUSED):
        # A second copy in the queue is not shown with the script, so the ruling does not cover it.
        queued = {page.id for page in class_marks.scans.pile.having(State.SECOND_COPY)}
        seen = tuple(name for name in sitting.evidence.names if name not in queued)
    value = Attendance(presence, seen) if presence else None
    return [
        *enrolment(class_marks, sitting.student.id),
        *class_marks.history.decide(_attendance(sitting), value),
    ]


def put_first(class_marks: ClassMarks, sitting: Sitting) -> list[NewEntry]:
    """Say that a paper was sat before the student's others."""
    others = (each.paper_name for each in class_marks.sittings(sitting.student.id) if each.sat or each.said)
    papers = tuple(dict.fromkeys([sitting.paper_name, *others]))
    return class_marks.history.decide(Slot(Kind.ORDER, sitting.student.id), Order(papers))


def put_last(class_marks: ClassMarks, student: str, paper: str) -> list[NewEntry]:
    """Say that a paper was sat after those that the student is known to have sat."""
    sittings = class_marks.sittings(student)
    earlier = (e.paper_name for e in sittings if (e.sat and not e.blank) or e.said is Presence.EXPECTED)
    papers = (*(name for name in earlier if name != paper), paper)
    return class_marks.history.decide(Slot(Kind.ORDER, student), Order(papers))


def opened(class_marks: ClassMarks, student: str, paper: str) -> list[NewEntry]:
    """Open one more sitting, so that its answers can be typed."""
    known = class_marks.sitting_on(student, paper)
    if known and (known.presence is not Presence.EXPECTED or known.said):
        return []
    expected = class_marks.history.decide(
        Slot(Kind.ATTENDANCE, student, paper), Attendance(Presence.EXPECTED)
    )
    return [*enrolment(class_marks, student), *expected, *put_last(class_marks, student, paper)]


def _refuse_to_mix(class_marks: ClassMarks, sitting: Sitting, paper: str) -> None:
    """Two sittings may become one if they are parts of one script, but not if their answers differ."""
    target = class_marks.sitting_on(sitting.student.id, paper)
    if not (target and target.paper and sitting.paper):
        return
    one, other = (class_marks.script(each).answers for each in (sitting, target))
    both = [label for label in one if label in other and one[label].text and other[label].text]
    if 2 * sum(one[label].text != other[label].text for label in both) > len(both):
        raise InputError(
            f"{sitting.student.id} has other answers on the paper {paper} already; "
            "if they did not sit both papers, remove one of the two sittings first"
        )


def moved(
    class_marks: ClassMarks, sitting: Sitting, named: str, *, with_typed: bool = True
) -> list[NewEntry]:
    """Correct the paper of a sitting: its rows in the answer files, and what was typed from paper, go there.

    Its scanned script is not touched, since its codes say which paper that is. The paper is stored as it is
    `named`: "A" says that they sat version A, while "41207" would say that they took 41207's own paper.
    """
    student, old, history = sitting.student.id, sitting.paper_name, class_marks.history
    new, paper = enrolment(class_marks, student), class_marks.papers.sitting_paper(named, student)
    if paper == old:
        return new
    _refuse_to_mix(class_marks, sitting, paper)
    for entry in _unscanned(sitting):
        if with_typed or isinstance(entry.source, FromFile):
            new += _reentered(entry, entry.slot._replace(student=student, paper=paper))
    names = list(sitting.rows.named if sitting.rows else ())
    if (main := class_marks.find(student)) and main.paper_name == old:
        names.append("")
    for name in dict.fromkeys(names):
        new += history.decide(Slot(Kind.PAPER, student, name), PaperSat(named))
    if old in (order := history.order(student)):
        papers = tuple(dict.fromkeys(paper if name == old else name for name in order))
        new += history.decide(Slot(Kind.ORDER, student), Order(papers))
    if sitting.said in (Presence.SAT, Presence.EXPECTED):
        new += history.decide(_attendance(sitting), None)
        new += history.decide(Slot(Kind.ATTENDANCE, student, paper), Attendance(sitting.said))
    return new


def removed(class_marks: ClassMarks, sitting: Sitting) -> list[NewEntry]:
    """Take a sitting away: what was typed is withdrawn, and its scanned script goes back to the pile."""
    student, history = sitting.student.id, class_marks.history
    if sitting.filed:
        raise InputError(
            f"{sitting.name} has answers at {sitting.filed.place}; remove them there and grade again, "
            "or say that the student was absent"
        )
    new = [*map(withdrawal, _unscanned(sitting)), *history.decide(_attendance(sitting), None)]
    if sitting.copy:
        new += owned(class_marks, sitting.copy, "")
    for entry, sat in history.each(Kind.PAPER, PaperSat, student):
        if class_marks.papers.sitting_paper(sat.paper, student) == sitting.paper_name:
            new += history.decide(entry.slot, None)
    if sitting.paper_name in (order := history.order(student)):
        rest = tuple(name for name in order if name != sitting.paper_name)
        new += history.decide(Slot(Kind.ORDER, student), Order(rest) if rest else None)
    if len(class_marks.sittings(student)) == 1:
        new += history.decide(Slot(Kind.STUDENT, student), None)
    return new


def renamed(class_marks: ClassMarks, old: str, new_id: str, person: Person | None) -> list[NewEntry]:
    """Correct the id of a student who was added on the page.

    `person` is None if the new id is that of someone who is in the class already.
    """
    history = class_marks.history
    new = history.decide(Slot(Kind.STUDENT, old), None)
    new += history.decide(Slot(Kind.STUDENT, new_id), person) if person else enrolment(class_marks, new_id)
    for kind, type_ in ((Kind.PAPER, PaperSat), (Kind.ORDER, Order), (Kind.ATTENDANCE, Attendance)):
        for entry, value in history.each(kind, type_, old):
            new += [
                *history.decide(entry.slot, None),
                *history.decide(entry.slot._replace(student=new_id), value),
            ]
    for sitting in class_marks.sittings(old):
        for entry in _unscanned(sitting):
            new += _reentered(entry, entry.slot._replace(student=new_id))
        if sitting.copy:
            new += owned(class_marks, sitting.copy, new_id)
    return new


def undone(class_marks: ClassMarks, entry: Entry) -> list[NewEntry]:
    """Undo the whole action that an entry was part of.

    A student whom it added leaves the class, unless something else has been entered for them since.
    """
    history = class_marks.history
    together = history.made_with(entry)
    copies = {each.slot.item for each in together if each.slot.kind is Kind.COPY}
    new = [NewEntry(Slot(Kind.UNDO, item=entry.action), Undone())]
    for each in together:
        student = each.slot.student
        if each.slot.kind is Kind.STUDENT and history.entry(each.slot) is each:
            typed = any(later.action != entry.action for later in history.from_hand_or_file(student))
            scripts = class_marks.scans.copies.get(student, {}).values()
            if typed or any(copy.id not in copies for copy in scripts):
                new.append(NewEntry(each.slot, each.value, None, (each.id,)))
    return new
