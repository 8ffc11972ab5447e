"""The form that asks who sat which paper: checks it, and words it as ledger entries."""

from typing import Literal

from stepmark.classfiles import Directory
from stepmark.classfiles.cells import tidy
from stepmark.classfiles.tables import listed
from stepmark.errors import InputError
from stepmark.exam.deal import fold_name
from stepmark.ledger import ClassMarks, Kind, NewEntry, Presence, Sitting, Slot, seating
from stepmark.ledger.entries import PaperSat, Person
from stepmark.markpage.edits import Form, Name, digest, sitting_named
from stepmark.markpage.marking_progress import Json

Change = Literal["sat", "absent", "unused", "unsaid", "first", "remove"]


class Seating(Form):
    """Who sat which paper. `was` is the sitting being changed, and is empty for a new student."""

    was: str = ""
    base: str = ""
    id: Name
    name: Name = ""
    paper: Name = ""
    resit: Name = ""  # a further paper that they sat
    sittings: dict[str, Change] | None = None  # what is said of each of the student's sittings, by its paper


def added_here(class_marks: ClassMarks, sitting: Sitting) -> bool:
    """Whether a student is known from the marking page alone, so that their id and name can be corrected."""
    id_, listed_students = sitting.student.id, class_marks.roster.students if class_marks.roster else ()
    if class_marks.papers.own(id_) or class_marks.members[id_].scripts:
        return False
    return Directory(listed_students).match(id_).student is None


def seat_version(sitting: Sitting) -> str:
    """Changes with the paper that a student is said to have sat."""
    return digest(sitting.paper and sitting.paper.name, sitting.student.name)


def seat_json(class_marks: ClassMarks, sitting: Sitting) -> Json:
    """What the form starts from."""
    return {
        "version": seat_version(sitting),
        "own": added_here(class_marks, sitting),
        "sittings": [
            {
                "paper": each.paper_name,
                "version": each.paper.version if each.paper else "",
                "presence": each.presence.value,
                "said": bool(each.said),
                "dispute": each.dispute,
            }
            for each in class_marks.sittings(sitting.student.id)
            if each.paper_name
        ],
    }


def added(class_marks: ClassMarks, id_: str, name: str) -> list[NewEntry]:
    """The entry that adds a student to the class."""
    _check_new(class_marks, id_, "")
    return class_marks.history.decide(Slot(Kind.STUDENT, id_), Person(tidy(name)))


def _check_new(class_marks: ClassMarks, id_: str, was: str) -> None:
    if not id_ or not id_.isprintable():
        raise InputError("give the student's id, in ordinary characters")
    match = Directory(each for each in class_marks.students if each.id != was).match(id_)
    if match.student or match.notice or class_marks.find(id_):
        raise InputError(f"{match.student.id if match.student else id_} is in the class already; find them")


def _paper(class_marks: ClassMarks, choice: str, student: str) -> str:
    """The paper, or the version, that a typed name means. No name means the student's own paper."""
    papers = class_marks.papers
    if (paper := papers.named(choice, student) if choice else papers.default(student)) is None:
        known = f"one of {listed(papers.choices, 10)}" if papers.choices else "the id printed on the paper"
        raise InputError(f"no paper is called {choice}; give {known}" if choice else f"give {known}")
    return paper.version if choice and fold_name(choice) == fold_name(paper.version) else paper.name


class Seated:
    """Takes a form through its steps, each on the class as the step before has left it."""

    def __init__(self, form: Seating) -> None:
        self._form = form
        self.shown = ("", "")  # the student and the paper that the page opens next

    def entries(self, class_marks: ClassMarks) -> list[NewEntry]:
        form = self._form
        if not form.was:
            id_ = tidy(form.id)
            new = added(class_marks, id_, form.name)
            self.shown = id_, _paper(class_marks, tidy(form.paper), id_)
            return new + class_marks.history.decide(Slot(Kind.PAPER, id_), PaperSat(self.shown[1]))
        sitting = sitting_named(class_marks, form.was)
        if form.base != seat_version(sitting):
            now = sitting.paper.name if sitting.paper else "?"
            raise InputError(
                f"someone else has just changed {form.was}, who is now on the paper {now}, "
                f"and you chose {form.paper}; load the page again if you mean to replace theirs"
            )
        self.shown, entries = sitting.key, list[NewEntry]()
        for step in (self._correct_paper, self._add_resit, self._correct_person):
            entries += step(class_marks.trying(entries), sitting)
        for paper, change in (form.sittings or {}).items():
            # A sitting that has just moved to another paper is still named by the old one.
            moved_to = self._corrected_paper(class_marks, sitting) if paper == sitting.paper_name else paper
            entries += self._change(class_marks.trying(entries), moved_to, change)
        return entries

    def _corrected_paper(self, class_marks: ClassMarks, sitting: Sitting) -> str:
        form, choice = self._form, tidy(self._form.paper)
        if "paper" not in form.model_fields_set and (form.resit or form.sittings):
            return sitting.paper_name
        # The form shows the version of a spare, which would otherwise mean the student's own paper.
        if sitting.paper and sitting.paper.version and fold_name(choice) == fold_name(sitting.paper.version):
            return sitting.paper_name
        return _paper(class_marks, choice, sitting.student.id)

    def _correct_paper(self, class_marks: ClassMarks, sitting: Sitting) -> list[NewEntry]:
        paper = self._corrected_paper(class_marks, sitting)
        if class_marks.papers.sitting_paper(paper, sitting.student.id) == sitting.paper_name:
            return []
        self.shown = sitting.student.id, paper
        # A scanned script's codes say which paper it is, so it must be someone else's.
        returned = seating.owned(class_marks, sitting.copy, "") if sitting.copy else []
        return [*seating.moved(class_marks, sitting, paper), *returned]

    def _add_resit(self, class_marks: ClassMarks, sitting: Sitting) -> list[NewEntry]:
        student, choice = sitting.student.id, tidy(self._form.resit)
        if not choice:
            return []
        if class_marks.papers.named(choice, student) is None:
            known = listed(class_marks.papers.choices, 10) or "the spares that stepmark build --spares adds"
            raise InputError(f"no paper is called {choice}; give one of {known}")
        self.shown = student, class_marks.papers.sitting_paper(choice, student)
        return seating.opened(class_marks, *self.shown)

    def _correct_person(self, class_marks: ClassMarks, sitting: Sitting) -> list[NewEntry]:
        form, old = self._form, sitting.student.id
        id_ = old if form.id in (form.was, old) else tidy(form.id)
        if not added_here(class_marks, sitting):
            if id_ != old:
                raise InputError(f"{old} comes from the roster or an answer file; correct the id there")
            return []
        name = tidy(form.name) if "name" in form.model_fields_set else sitting.student.name
        if id_ == old:
            return class_marks.history.decide(Slot(Kind.STUDENT, old), Person(name))
        self.shown = id_, self.shown[1]
        if id_ in class_marks.members and not any(e.sat or e.said for e in class_marks.sittings(id_)):
            return seating.renamed(class_marks, old, id_, None)
        _check_new(class_marks, id_, old)
        return seating.renamed(class_marks, old, id_, Person(name))

    def _change(self, class_marks: ClassMarks, paper: str, change: Change) -> list[NewEntry]:
        student = self.shown[0]
        if (
            sitting := class_marks.sitting_on(student, paper) if student in class_marks.members else None
        ) is None:
            raise InputError(f"{student} has no sitting on the paper {paper}; load the page again")
        if change == "remove":
            return seating.removed(class_marks, sitting)
        if change == "first":
            return seating.put_first(class_marks, sitting)
        return seating.said(class_marks, sitting, None if change == "unsaid" else Presence(change))

    def next_name(self, class_marks: ClassMarks) -> str:
        """The sitting to open once the form is saved; nothing, if its student has left the class."""
        student, paper = self.shown
        if student not in class_marks.members:
            return ""
        sitting = class_marks.sitting_on(student, paper)
        return sitting.name if sitting and sitting.name in class_marks.to_mark() else student
