"""What a marker asks to change: checks it, refuses it if it is stale, and words it as ledger entries."""

import hashlib
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from stepmark.classfiles import Directory
from stepmark.classfiles.cells import tidy
from stepmark.classfiles.tables import listed
from stepmark.errors import InputError
from stepmark.exam.model import Aspect, Item, Question
from stepmark.grading import RULING, question_labels
from stepmark.ledger import ClassMarks, Kind, Slot
from stepmark.ledger.model import Value
from stepmark.ledger.readings import audit_note
from stepmark.ledger.values import (
    award_name,
    awarded,
    criteria_award,
    criteria_met,
    overridden,
    override_value,
    points_award,
    points_within,
)
from stepmark.markpage.marking_progress import Json

MAX_TEXT = 2000
MAX_NAME = 200
Text = Annotated[str, Field(max_length=MAX_TEXT)]
Name = Annotated[str, Field(max_length=MAX_NAME)]
Changes = dict[Slot, Value | None]


class Form(BaseModel):
    """The body of a request."""

    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False)


class Typed(Form):
    """What a field holds: an answer, a comment or a reason as text, and points or the criteria met."""

    text: Text = ""
    points: float | None = None
    met: tuple[int, ...] | None = None


class Edit(Form):
    """A new value for one field, or none to clear it. `base` is the version that the marker was shown."""

    kind: Literal["answer", "award", "comment", "override", "ruling"]
    student: str
    task: str
    item: str
    base: str
    value: Typed | None


class Seating(Form):
    """Who sat which paper. `was` is the student being changed, and is empty for a new one."""

    was: str = ""
    base: str = ""
    id: Name
    name: Name = ""
    paper: Name = ""
    resit: Name = ""  # a further paper that they sat


class Stale(Exception):
    """The field has changed since the marker saw it."""

    def __init__(self, theirs: Json, at: str) -> None:
        super().__init__()
        self.theirs, self.at = theirs, at


def _digest(*facts: object) -> str:
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def check_student(class_marks: ClassMarks, student: str) -> None:
    """Refuse an id that is not in the class."""
    if student not in class_marks.members:
        raise InputError(f"the class has no student {student}; find them again")


def questions_of(class_marks: ClassMarks, student: str) -> tuple[Question, ...]:
    """The questions on a student's paper."""
    check_student(class_marks, student)
    if (paper := class_marks.paper(student)) is None:
        raise InputError(f"say which paper {student} sat, before marking it")
    return paper.questions


@dataclass(frozen=True)
class Cell:
    """One thing that can be entered for one row of a script."""

    class_marks: ClassMarks
    question: Question
    slot: Slot

    @property
    def item(self) -> Item | None:
        return next((item for item in self.question.task.items if item.name == self.slot.item), None)

    @property
    def exists(self) -> bool:
        item, kind = self.item, self.slot.kind
        if item is None:
            steps = {step.name for step in self.question.task.steps if step.has_value}
            unboxed = self.slot.item.removesuffix(RULING) in steps
            return unboxed and kind is Kind.ANSWER and self._label in question_labels(self.question)
        barred = {Aspect.VALUE: Kind.AWARD, Aspect.JUDGED: Kind.ANSWER}
        return kind is not barred.get(item.aspect)

    @property
    def _label(self) -> str:
        name = award_name(self.item) if self.item and self.slot.kind is Kind.AWARD else self.slot.item
        return f"{self.question.number}.{name}"

    @property
    def filed(self) -> str:
        """What the answer files say."""
        if self.slot.kind not in (Kind.ANSWER, Kind.AWARD):
            return ""
        answer = self.class_marks.filed_answer(self.slot.student, self._label)
        return answer.text if answer else ""

    @property
    def _trusted(self) -> bool:
        """Whether a reading would count in this box, if it earned its credit and nobody had answered."""
        box = self.class_marks.scans.boxes(self.slot.student).get(self._label)
        reading = self.class_marks.reading_of(box) if box else None
        return bool(reading and reading.trusted)

    @property
    def scanned(self) -> str:
        """What the scan says, where that counts without a person."""
        class_marks, student = self.class_marks, self.slot.student
        box = class_marks.scans.boxes(student).get(self._label)
        if not box or self.slot.kind is not Kind.ANSWER:
            return ""
        if self._trusted:
            answer = class_marks.script(student, box.copy.paper).answers.get(self._label)
            return answer.text if answer and answer.read else ""
        return box.answer.text

    @property
    def value(self) -> Typed | None:
        value, item = self.class_marks.value(self.slot), self.item
        if value is None:
            return Typed(text=text[:MAX_TEXT]) if (text := self.filed or self.scanned) else None
        if item and self.slot.kind is Kind.OVERRIDE:
            return Typed(text=value["reason"][:MAX_TEXT], points=overridden(item, value).points)
        if item and self.slot.kind is Kind.AWARD:
            if (met := criteria_met(item, value)) is None:
                return Typed(points=awarded(item, value).number)
            return Typed(met=tuple(n for n, yes in enumerate(met) if yes))
        return Typed(text=value["text"]) if value["text"] else None

    @property
    def version(self) -> str:
        """Changes with the field, with what the files say of it, and with the paper that it is marked on."""
        entry, record = self.class_marks.entry(self.slot), self.class_marks.record
        return _digest(entry and (entry.id, entry.at), self.filed, self.question.given, record.revision)

    def shown(self) -> Json:
        value = self.value
        return {"value": value and value.model_dump(exclude_defaults=True), "version": self.version}

    def stored(self, typed: Typed | None) -> Value | None:
        """The ledger's value for what was typed."""
        kind, item, text = self.slot.kind, self.item, typed.text.strip() if typed else ""
        if kind is Kind.ANSWER:
            # An empty answer is kept if it cancels a file's or a scan's, or says that a blank has been seen.
            value = {"text": text, "seen": self.filed} | audit_note(self.class_marks, self.slot)
            return value if typed or self.filed or self.scanned or self._trusted else None
        if kind is Kind.COMMENT:
            return {"text": text} if text else None
        if typed is None or item is None:
            return None
        label = self.question.label(item)
        if kind is Kind.AWARD and typed.met is not None:
            if not item.criteria or not set(typed.met) <= set(range(len(item.criteria))):
                raise InputError(f"{label} has {len(item.criteria)} criteria; load the page again")
            return criteria_award(item, typed.met, self.filed)
        if typed.points is None:
            raise InputError(f"give the points for {label}, from 0 to {item.points:g}")
        points = points_within(item, typed.points, label)
        if kind is Kind.AWARD:
            return points_award(item, points, self.filed)
        if not text:
            raise InputError("an override needs a reason, which the student will see")
        if self.class_marks.value(Slot(Kind.DROP, "", self.slot.task, item.name)):
            raise InputError(f"{label} is dropped for everyone; undo that first, with stepmark adjust")
        return override_value(item, points, text)


def slot_for(field: str, student: str, task: str, item: str) -> Slot:
    """Where a row's field is kept. A ruling on a slip is an answer, under a label of its own."""
    if field == "ruling":
        return Slot(Kind.ANSWER, student, task, item + RULING)
    return Slot(Kind(field), student, task, item)


def cell_for(class_marks: ClassMarks, edit: Edit) -> Cell:
    """The field that an edit is for."""
    slot = slot_for(edit.kind, edit.student, edit.task, edit.item)
    for question in questions_of(class_marks, edit.student):
        if question.task.key == edit.task and (cell := Cell(class_marks, question, slot)).exists:
            return cell
    raise InputError(f"{edit.student}'s paper takes no {edit.kind} for {edit.task}.{edit.item}")


def edited(class_marks: ClassMarks, edit: Edit) -> Changes:
    """The entries that make an edit. Sending the same edit twice makes it once."""
    cell = cell_for(class_marks, edit)
    value, entry = cell.stored(edit.value), class_marks.entry(cell.slot)
    same = value == class_marks.value(cell.slot)
    if edit.base != cell.version and not same:
        raise Stale(cell.shown(), entry.at if entry else "")
    return {} if same else class_marks.enrolment(edit.student) | {cell.slot: value}


def added_here(class_marks: ClassMarks, student: str) -> bool:
    """Whether a student is known from the marking page alone, so that their id and name can be corrected."""
    known = (*class_marks.record.students, *(class_marks.roster.students if class_marks.roster else ()))
    alone = class_marks.members[student].filed is None and len(class_marks.sittings(student)) == 1
    return alone and Directory(known).match(student).student is None


def seat_version(class_marks: ClassMarks, student: str) -> str:
    """Changes with the paper that a student is said to have sat."""
    paper = class_marks.paper(student)
    return _digest(paper and paper.name, class_marks.members[student].student.name)


def seated(class_marks: ClassMarks, seating: Seating) -> Changes:
    """The entries that add a student, correct one who was added here, or say which paper one sat."""
    was, id_, name = seating.was, seating.id if seating.id == seating.was else tidy(seating.id), seating.name
    if was:
        check_student(class_marks, was)
        if seating.base != seat_version(class_marks, was):
            now = class_marks.paper(was)
            raise InputError(
                f"someone else has just changed {was}, who is now on the paper {now.name if now else '?'}, "
                f"and you chose {seating.paper}; load the page again if you mean to replace theirs"
            )
    if was and seating.resit:
        return resat(class_marks, seating)[1]
    if not was or id_ != was:
        _check_new(class_marks, id_, was)
    papers, choice = class_marks.papers, tidy(seating.paper)
    whose = (class_marks.members[was].of if was else "") or id_
    if (paper := papers.named(choice, whose) if choice else papers.default(whose)) is None:
        known = f"one of {listed(papers.choices, 10)}" if papers.choices else "the id printed on the paper"
        raise InputError(f"no paper is called {choice}; give {known}" if choice else f"give {known}")
    changes: Changes = {}
    if was and id_ != was:
        for slot, value in class_marks.in_force(was, *Kind):
            changes |= {slot: None, slot._replace(student=id_): value}
    if not was or added_here(class_marks, was):
        person = {"name": tidy(name), "username": "", "email": "", "paper": paper.name}
        changes[Slot(Kind.STUDENT, id_)] = person
    return changes | {Slot(Kind.PAPER, id_): {"paper": paper.name}}


def resat(class_marks: ClassMarks, seating: Seating) -> tuple[str, Changes]:
    """The id of a student's re-sit, and the entries that open it. The earlier sitting stays as it is."""
    student = class_marks.members[seating.was].of or seating.was
    if (paper := class_marks.papers.named(tidy(seating.resit), student)) is None:
        known = listed(class_marks.papers.choices, 10) or "the spares that stepmark build --spares adds"
        raise InputError(f"no paper is called {seating.resit}; give one of {known}")
    return class_marks.further_sitting(student, paper)


def _check_new(class_marks: ClassMarks, id_: str, was: str) -> None:
    if was and not added_here(class_marks, was):
        raise InputError(f"{was} comes from the roster or an answer file; correct the id there")
    if not id_ or not id_.isprintable():
        raise InputError("give the student's id, in ordinary characters")
    match = Directory(each for each in class_marks.students if each.id != was).match(id_)
    if match.student or match.notice:
        raise InputError(f"{match.student.id if match.student else id_} is in the class already; find them")
