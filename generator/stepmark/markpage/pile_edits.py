"""What a person decides about the pile, as ledger entries: where a page goes, and whose a script is."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Literal

from stepmark.classfiles.cells import tidy
from stepmark.errors import InputError
from stepmark.ledger import ClassMarks, Kind, Slot
from stepmark.markpage.edits import Changes, Form, Name, Seating, check_student, seated
from stepmark.markpage.marking_progress import Json
from stepmark.markpage.open_folder import OpenFolder
from stepmark.markpage.pile_cards import alike, copy_named, page_named, printed_twice, sat_another
from stepmark.outputs.scan_tables import draft_scan_tables
from stepmark.scanning.model import Copy, Page
from stepmark.scanning.sorting import copy_from, own_copy

_READ_FROM_SCRIPT = (Kind.ANSWER, Kind.AWARD, Kind.COMMENT, Kind.OVERRIDE)
_CHANGED = "someone else has just dealt with this; look at it again"
_DISCARDED = {"copy": "", "paper": "", "page": 0}


class Place(Form):
    """A page of a copy; or, with the number 0, an extra sheet of it."""

    copy_id: Name
    paper: str
    number: int


class Placed(Form):
    """Where a page is to go. `was` is the state in which the marker saw it."""

    page: str
    was: str
    to: Place | Literal["discard", "discard all", "use all", "apart", "undo"]


class Whose(Form):
    """A copy's student: nobody, to undo that; with `name`, a new one. `was` is whose the marker saw it as."""

    copy_id: str
    was: str
    student: Name = ""
    name: Name | None = None
    instead: bool = False  # of the paper that they are down for; otherwise, one who sat that has a re-sit
    discard: bool = False


def _slot(page: Page) -> Slot:
    return Slot(Kind.PAGE, item=page.id)


def _together(places: Mapping[Page, tuple[Copy, int] | None]) -> Changes:
    """Entries that put pages into copies, or discard them, and that are undone as one."""
    changes: Changes = {}
    for page, to in places.items():
        value = {"copy": to[0].id, "paper": to[0].paper.name, "page": to[1]} if to else _DISCARDED
        changes[_slot(page)] = {**value, "with": next(iter(places)).id}
    return changes


def _placed(class_marks: ClassMarks, placed: Placed) -> Changes:
    pile, page, to = class_marks.scans.pile, page_named(class_marks, placed.page), placed.to
    if pile.standings[page.id].state != placed.was:
        raise InputError(_CHANGED)
    if to == "undo":
        together = (class_marks.value(_slot(page)) or {}).get("with")
        others = class_marks.in_force("", Kind.PAGE) if together else ()
        slots = [slot for slot, value in others if value.get("with") == together]
        return dict.fromkeys([_slot(page), *slots])
    if to == "use all":
        homes = {each: pile.standings[each.id] for each in alike(class_marks, page)}
        return _together({each: (home.copy, home.page) for each, home in homes.items() if home.copy})
    if to == "apart":
        if not (twins := printed_twice(class_marks, page)) or not (own := pile.standings[page.id].paper):
            raise InputError(_CHANGED)
        fresh = Copy(copy_from(page), own)
        return _together({each: (fresh, number) for number, each in twins.items()})
    if not isinstance(to, Place):
        return _together(dict.fromkeys([page] if to == "discard" else alike(class_marks, page)))
    paper, copy = class_marks.record.by_name.get(to.paper), pile.copies.get(to.copy_id)
    if not (paper and paper.printed and 0 <= to.number <= paper.printed.pages):
        raise InputError(f"the paper {to.paper} has no page {to.number}")
    if not (copy.paper is paper if copy else to.copy_id in (own_copy(paper), copy_from(page))):
        raise InputError(_CHANGED)
    return {_slot(page): {"copy": to.copy_id, "paper": paper.name, "page": to.number}}


def _entered(class_marks: ClassMarks, student: str) -> Changes:
    """What has been entered for a student since they were given their script."""
    given = class_marks.entry(Slot(Kind.COPY, student))
    return {
        slot: value
        for slot, value in class_marks.in_force(student, *_READ_FROM_SCRIPT)
        if (entry := class_marks.entry(slot)) and entry.id > (given.id if given else 0)
    }


def _released(class_marks: ClassMarks, student: str) -> Changes:
    """The entries that leave a student as they were before they were given a script."""
    changes: Changes = dict.fromkeys(_entered(class_marks, student))
    if given := class_marks.value(Slot(Kind.COPY, student)):
        changes |= {Slot(Kind.COPY, student): None, Slot(Kind.PAPER, student): given.get("before")}
        if enrolled := class_marks.value(slot := Slot(Kind.STUDENT, student)):
            was = enrolled["sat"] if enrolled.get("of") else given.get("marked_on", "")
            changes[slot] = None if given.get("added") else {**enrolled, "paper": was}
    return changes


def _given(class_marks: ClassMarks, copy: Copy, student: str) -> Changes:
    """Give a student a copy, with all that was entered from it for whoever had it."""
    had, earlier = class_marks.scans.students.get(copy.id), class_marks.value(Slot(Kind.COPY, student))
    entered = _entered(class_marks, had) if had else {}
    fresh = {
        "before": class_marks.value(Slot(Kind.PAPER, student)),
        "marked_on": (class_marks.value(Slot(Kind.STUDENT, student)) or {}).get("paper", ""),
        "added": student not in class_marks.members,
    }
    changes: Changes = {
        Slot(Kind.COPY, student): {**(earlier or fresh), "copy": copy.id},
        Slot(Kind.PAPER, student): {"paper": copy.paper.name},
    }
    if known := class_marks.members.get(student):
        changes[Slot(Kind.STUDENT, student)] = known.enrolled_on(copy.paper.name)
    return changes | {slot._replace(student=student): value for slot, value in entered.items()}


def _sitting(class_marks: ClassMarks, copy: Copy, student: str, *, instead: bool) -> tuple[str, Changes]:
    """The sitting of a student's that a copy is to go to, and the entries that open it if it is new."""
    student = class_marks.members[student].of or student
    known = any(class_marks.paper(id_) is copy.paper for id_ in class_marks.sittings(student))
    if known or (not instead and sat_another(class_marks, student, copy)):
        return class_marks.further_sitting(student, copy.paper)
    return student, {}


def _whose(class_marks: ClassMarks, whose: Whose) -> Changes:
    scans, copy = class_marks.scans, copy_named(class_marks, whose.copy_id)
    had, student = scans.students.get(copy.id, ""), whose.student
    if had != whose.was:
        raise InputError(_CHANGED)
    if whose.discard or not student:
        if had and _entered(class_marks, had):
            cure = "name the right student instead, and they will go with it"
            raise InputError(f"marks have been entered for {had} from this script; {cure}")
        gone = _together({page: None for _, page in copy.in_order() if whose.discard})
        return (_released(class_marks, had) if had else {}) | gone
    added: Changes = {}
    if whose.name is None:
        check_student(class_marks, student)
        student, added = _sitting(class_marks, copy, student, instead=whose.instead)
    else:
        student = tidy(student)
        added = seated(class_marks, Seating(id=student, name=whose.name, paper=copy.paper.name))
    other = scans.copies.get(student)
    if other is copy:
        return {}
    released = _released(class_marks, had) if had else {}
    if other is None:
        return _after(released, added | _given(class_marks, copy, student))
    if not had and other.paper is copy.paper and not other.pages.keys() & copy.pages.keys():
        return _together({page: (other, number) for number, page in copy.in_order()})
    if not had and other.paper is not copy.paper and not _entered(class_marks, student):
        # Their other script goes back to the pile.
        return _given(class_marks, copy, student)
    if not had:
        cure = "open theirs, and discard it or say whose it is, first"
        raise InputError(f"{student} has a script already; {cure}")
    exchanged = _given(class_marks, copy, student) | _given(class_marks, other, had)
    return _after(released | _released(class_marks, student), exchanged)


def _after(first: Changes, then: Changes) -> Changes:
    """Both, keeping the order of `then`, in which a script is given before its marks follow it."""
    return {slot: value for slot, value in first.items() if slot not in then} | then


def _decide(opened: OpenFolder, decide: Callable[[ClassMarks], Changes]) -> Json:
    opened.enter(decide)
    try:
        with opened.folder.changing("scans") as draft:
            opened.refresh()
            draft_scan_tables(opened.class_marks, opened.folder, draft)
            draft.publish()
    except InputError as error:
        return {"notice": f"That is saved, but the lists of pages are not up to date: {error}"}
    return {}


def place(opened: OpenFolder, placed: Placed) -> Json:
    return _decide(opened, partial(_placed, placed=placed))


def give(opened: OpenFolder, whose: Whose) -> Json:
    return _decide(opened, partial(_whose, whose=whose))
