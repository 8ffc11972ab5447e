"""What a person decides about the pile, as ledger entries: where a page goes, and whose a script is."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Literal

from stepmark.classfiles.cells import tidy
from stepmark.errors import InputError
from stepmark.ledger import ClassMarks, Entry, Kind, NewEntry, Presence, Sitting, Slot, seating
from stepmark.ledger.entries import PagePlace
from stepmark.ledger.filed_rows import right_on
from stepmark.ledger.recording import enrolment
from stepmark.markpage.edits import Form, Name, sitting_named
from stepmark.markpage.marking_progress import Json
from stepmark.markpage.open_folder import OpenFolder
from stepmark.markpage.pile_cards import (
    alike,
    copy_named,
    is_said_absent,
    page_named,
    printed_twice,
    sat_another,
)
from stepmark.markpage.sitting_edits import added
from stepmark.outputs.scan_tables import draft_scan_tables
from stepmark.scanning.model import Copy, Page
from stepmark.scanning.sorting import copy_from, own_copy

_CHANGED = "someone else has just dealt with this; look at it again"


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


def _put(class_marks: ClassMarks, places: Mapping[Page, tuple[Copy, int] | None]) -> list[NewEntry]:
    """Entries that put pages into copies, or discard them."""
    new = []
    for page, to in places.items():
        slot, place = (
            Slot(Kind.PAGE, item=page.id),
            PagePlace(to[0].id, to[0].paper.name, to[1]) if to else PagePlace(),
        )
        # Even the same place is entered again, since the later of two pages for one place is the one in use.
        new += class_marks.history.decide(slot, place, again=True)
    return new


def _placed(class_marks: ClassMarks, placed: Placed) -> list[NewEntry]:
    pile, page, to = class_marks.scans.pile, page_named(class_marks, placed.page), placed.to
    if pile.standings[page.id].state != placed.was:
        raise InputError(_CHANGED)
    if to == "undo":
        entry = class_marks.history.entry(Slot(Kind.PAGE, item=page.id))
        return seating.undone(class_marks, entry) if entry else []
    if to == "use all":
        homes = {each: pile.standings[each.id] for each in alike(class_marks, page)}
        return _put(class_marks, {each: (home.copy, home.page) for each, home in homes.items() if home.copy})
    if to == "apart":
        if not (twins := printed_twice(class_marks, page)) or not (own := pile.standings[page.id].paper):
            raise InputError(_CHANGED)
        fresh = Copy(copy_from(page), own)
        return _put(class_marks, {each: (fresh, number) for number, each in twins.items()})
    if not isinstance(to, Place):
        return _put(class_marks, dict.fromkeys([page] if to == "discard" else alike(class_marks, page)))
    paper, copy = class_marks.record.by_name.get(to.paper), pile.copies.get(to.copy_id)
    if not (paper and paper.printed and 0 <= to.number <= paper.printed.pages):
        raise InputError(f"the paper {to.paper} has no page {to.number}")
    if not (copy.paper is paper if copy else to.copy_id in (own_copy(paper), copy_from(page))):
        raise InputError(_CHANGED)
    return _put(class_marks, {page: (copy or Copy(to.copy_id, paper), to.number)})


def _is_as_seen(had: Sitting | None, whose: Whose) -> bool:
    if had is None:
        return not whose.was
    if whose.was:
        return whose.was in (had.name, had.student.id)
    # It was seen as nobody's. That does no harm if it waits still, or if the same student is named.
    return bool(had.dispute) or whose.student == had.student.id


def _whose(class_marks: ClassMarks, whose: Whose) -> list[NewEntry]:
    copy = copy_named(class_marks, whose.copy_id)
    had, decision = class_marks.sitting_with(copy), class_marks.history.entry(Slot(Kind.COPY, item=copy.id))
    if not _is_as_seen(had, whose):
        raise InputError(_CHANGED)
    if whose.discard:
        return _put(class_marks, {page: None for _, page in copy.in_order()})
    if not whose.student:
        return seating.undone(class_marks, decision) if decision else []
    if whose.name is None:
        student, new = sitting_named(class_marks, whose.student).student.id, []
    else:
        student = tidy(whose.student)
        new = added(class_marks, student, whose.name)
    after = class_marks.trying(new)
    target = after.sitting_on(student, copy.paper.name)
    replaced = sat_another(after, student, copy) if whose.instead else None
    if had and target and target.copy is not None and target.copy.id == copy.id:
        return _confirmed(class_marks, had)
    if had and (other := replaced or target) and other.copy:
        return _exchanged(class_marks, had, other)
    if target and target.copy and target.copy.paper is copy.paper:
        if target.copy.pages.keys() & copy.pages.keys():
            raise InputError(
                f"{student} has a script already; open theirs, and discard it or say whose it is, first"
            )
        return _put(class_marks, {page: (target.copy, number) for number, page in copy.in_order()})
    if had and decision and had.student.id != student and _gave_only_this(class_marks, decision):
        # Whoever had it is left as they were before they were given it.
        new += seating.undone(class_marks, decision)
    return new + _given(class_marks.trying(new), copy, student, instead=whose.instead)


def _gave_only_this(class_marks: ClassMarks, decision: Entry) -> bool:
    return sum(each.slot.kind is Kind.COPY for each in class_marks.history.made_with(decision)) == 1


def _confirmed(class_marks: ClassMarks, sitting: Sitting) -> list[NewEntry]:
    """Naming the student who has a script already says that they sat it."""
    assert sitting.copy
    if sitting.sat and not sitting.dispute:
        return []
    return [
        *seating.owned(class_marks, sitting.copy, sitting.student.id, again=True),
        *seating.said(class_marks, sitting, Presence.SAT),
    ]


def _given(class_marks: ClassMarks, copy: Copy, student: str, *, instead: bool) -> list[NewEntry]:
    paper = class_marks.papers.sitting_paper(copy.paper.name, student)
    new = [*enrolment(class_marks, student), *seating.owned(class_marks, copy, student, again=True)]
    target = class_marks.sitting_on(student, paper)
    if instead and (replaced := sat_another(class_marks, student, copy)):
        new += seating.moved(class_marks, replaced, paper)
        new += seating.owned(class_marks, replaced.copy, "") if replaced.copy else []
    elif paper != student and not (target and (target.sat or target.said)):
        # Their own paper, which has their id for its name, comes first without being put in order.
        new += seating.put_last(class_marks, student, paper)
    if target and target.copy and target.copy.id in class_marks.scans.given.keys() - {copy.id}:
        new += seating.owned(class_marks, target.copy, "")
    if is_said_absent(class_marks, student, copy):
        after = class_marks.trying(new)
        if (sitting := after.sitting_on(student, paper)) and sitting.dispute:
            new += seating.said(after, sitting, Presence.SAT)
    return new


def _exchanged(class_marks: ClassMarks, one: Sitting, other: Sitting) -> list[NewEntry]:
    new = []
    for sitting, theirs in ((one, other), (other, one)):
        assert sitting.copy and theirs.copy
        student = sitting.student.id
        paper = class_marks.papers.sitting_paper(theirs.copy.paper.name, student)
        _refuse_to_spoil_rows(class_marks, sitting, theirs.copy)
        # What was typed from a named paper goes with that paper by itself.
        is_named = sitting.copy.id == own_copy(sitting.copy.paper) and sitting.paper_name == student
        new += seating.owned(class_marks, theirs.copy, student)
        new += seating.moved(class_marks, sitting, paper, with_typed=not is_named)
    return new


def _refuse_to_spoil_rows(class_marks: ClassMarks, sitting: Sitting, copy: Copy) -> None:
    """Rows stay under the id that their file gives, so any that fit the old paper must be moved first."""
    exam, filed = class_marks.record.exam, sitting.filed
    if filed and right_on(exam, sitting.paper, filed) > right_on(exam, copy.paper, filed):
        raise InputError(
            f"{sitting.student.id}'s answers at {filed.place} fit the paper {sitting.paper_name}, and would "
            "be marked on the other; exchange the two ids in that file and grade it, then try again"
        )


def _decide(opened: OpenFolder, decide: Callable[[ClassMarks], list[NewEntry]]) -> Json:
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
