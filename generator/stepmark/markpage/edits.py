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
from stepmark.grading import question_labels
from stepmark.ledger import Kind, Register, Slot
from stepmark.ledger.model import Value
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

    kind: Literal["answer", "award", "comment", "override"]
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


class Stale(Exception):
    """The field has changed since the marker saw it."""

    def __init__(self, theirs: Json, at: str) -> None:
        super().__init__()
        self.theirs, self.at = theirs, at


def _digest(*facts: object) -> str:
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def check_student(register: Register, student: str) -> None:
    """Refuse an id that is not in the class."""
    if student not in register.seats:
        raise InputError(f"the class has no student {student}; find them again")


def questions_of(register: Register, student: str) -> tuple[Question, ...]:
    """The questions on a student's paper."""
    check_student(register, student)
    if (paper := register.paper(student)) is None:
        raise InputError(f"say which paper {student} sat, before marking it")
    return paper.questions


@dataclass(frozen=True)
class Cell:
    """One thing that can be entered for one row of a script."""

    register: Register
    question: Question
    slot: Slot

    @property
    def item(self) -> Item | None:
        return next((item for item in self.question.task.items if item.name == self.slot.item), None)

    @property
    def exists(self) -> bool:
        item, kind = self.item, self.slot.kind
        if item is None:
            unboxed = any(step.name == self.slot.item and step.has_value for step in self.question.task.steps)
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
        answer = self.register.filed_answer(self.slot.student, self._label)
        return answer.text if answer else ""

    @property
    def value(self) -> Typed | None:
        value, item = self.register.value(self.slot), self.item
        if value is None:
            return Typed(text=self.filed[:MAX_TEXT]) if self.filed else None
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
        entry, record = self.register.entry(self.slot), self.register.record
        return _digest(entry and (entry.id, entry.at), self.filed, self.question.given, record.revision)

    def shown(self) -> Json:
        value = self.value
        return {"value": value and value.model_dump(exclude_defaults=True), "version": self.version}

    def stored(self, typed: Typed | None) -> Value | None:
        """The ledger's value for what was typed."""
        kind, item, text = self.slot.kind, self.item, typed.text.strip() if typed else ""
        if kind is Kind.ANSWER:
            # An empty answer is kept if it cancels a file's, or says that a blank problem has been seen.
            return {"text": text, "seen": self.filed} if typed or self.filed else None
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
        if self.register.value(Slot(Kind.DROP, "", self.slot.task, item.name)):
            raise InputError(f"{label} is dropped for everyone; undo that first, with stepmark adjust")
        return override_value(item, points, text)


def cell_for(register: Register, edit: Edit) -> Cell:
    """The field that an edit is for."""
    slot = Slot(Kind(edit.kind), edit.student, edit.task, edit.item)
    for question in questions_of(register, edit.student):
        if question.task.key == edit.task and (cell := Cell(register, question, slot)).exists:
            return cell
    raise InputError(f"{edit.student}'s paper takes no {edit.kind} for {edit.task}.{edit.item}")


def edited(register: Register, edit: Edit) -> Changes:
    """The entries that make an edit. Sending the same edit twice makes it once."""
    cell = cell_for(register, edit)
    value, entry = cell.stored(edit.value), register.entry(cell.slot)
    same = value == register.value(cell.slot)
    if edit.base != cell.version and not same:
        raise Stale(cell.shown(), entry.at if entry else "")
    return {} if same else register.enrolment(edit.student) | {cell.slot: value}


def added_here(register: Register, student: str) -> bool:
    """Whether a student is known from the marking page alone, so that their id and name can be corrected."""
    known = (*register.record.students, *(register.roster.students if register.roster else ()))
    return register.seats[student].filed is None and Directory(known).match(student).student is None


def seat_version(register: Register, student: str) -> str:
    """Changes with the paper that a student is said to have sat."""
    paper = register.paper(student)
    return _digest(paper and paper.name, register.seats[student].student.name)


def seated(register: Register, seating: Seating) -> Changes:
    """The entries that add a student, correct one who was added here, or say which paper one sat."""
    was, id_, name = seating.was, seating.id if seating.id == seating.was else tidy(seating.id), seating.name
    if was:
        check_student(register, was)
        if seating.base != seat_version(register, was):
            now = register.paper(was)
            raise InputError(
                f"someone else has just changed {was}, who is now on the paper {now.name if now else '?'}, "
                f"and you chose {seating.paper}; load the page again if you mean to replace theirs"
            )
    if not was or id_ != was:
        _check_new(register, id_, was)
    papers, choice = register.papers, tidy(seating.paper)
    if (paper := papers.named(choice, id_) if choice else papers.default(id_)) is None:
        known = f"one of {listed(papers.choices, 10)}" if papers.choices else "the id printed on the paper"
        raise InputError(f"no paper is called {choice}; give {known}" if choice else f"give {known}")
    changes: Changes = {}
    if was and id_ != was:
        for slot, value in register.in_force(was, *Kind):
            changes |= {slot: None, slot._replace(student=id_): value}
    if not was or added_here(register, was):
        person = {"name": tidy(name), "username": "", "email": "", "paper": paper.name}
        changes[Slot(Kind.STUDENT, id_)] = person
    return changes | {Slot(Kind.PAPER, id_): {"paper": paper.name}}


def _check_new(register: Register, id_: str, was: str) -> None:
    if was and not added_here(register, was):
        raise InputError(f"{was} comes from the roster or an answer file; correct the id there")
    if not id_ or not id_.isprintable():
        raise InputError("give the student's id, in ordinary characters")
    match = Directory(each for each in register.students if each.id != was).match(id_)
    if match.student or match.notice:
        raise InputError(f"{match.student.id if match.student else id_} is in the class already; find them")
