"""What a marker asks to change: checks it, refuses it if it is stale, and words it as ledger entries."""

import hashlib
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, StringConstraints

from stepmark.errors import InputError
from stepmark.exam.model import Aspect, Item, Question
from stepmark.grading import OWN_WORK, RULING, question_labels
from stepmark.grading.labels import given_names
from stepmark.ledger import ClassMarks, Field, Kind, NewEntry, Sitting
from stepmark.ledger.entries import Award, Comment, SetMark, Value, Written
from stepmark.ledger.readings import audited_reading
from stepmark.ledger.recording import marked
from stepmark.ledger.values import (
    award_name,
    awarded,
    criteria_award,
    criteria_met,
    overridden,
    points_award,
    points_within,
)
from stepmark.ledger.work import Entered
from stepmark.markpage.marking_progress import Json

MAX_TEXT = 2000
MAX_NAME = 200
_RULINGS = {"ruling": RULING, "own": OWN_WORK}  # by the kind of edit, the ending of its label
Text = Annotated[str, StringConstraints(max_length=MAX_TEXT)]
Name = Annotated[str, StringConstraints(max_length=MAX_NAME)]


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

    kind: Literal["answer", "award", "comment", "override", "ruling", "own"]
    student: str
    task: str
    item: str
    base: str
    value: Typed | None


class Stale(Exception):
    """The field has changed since the marker saw it."""

    def __init__(self, theirs: Json, at: str, *, rescanned: bool) -> None:
        super().__init__()
        self.theirs, self.at = theirs, at
        self.rescanned = rescanned  # it is the page that has changed, and not the entry


def digest(*facts: object) -> str:
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def sitting_named(class_marks: ClassMarks, name: str) -> Sitting:
    """The sitting that a request names. One that is not in the class is refused."""
    if (sitting := class_marks.find(name)) is None:
        raise InputError(f"the class has no student {name}; find them again")
    return sitting


def questions_of(sitting: Sitting) -> tuple[Question, ...]:
    """The questions on a sitting's paper."""
    if sitting.paper is None:
        raise InputError(f"say which paper {sitting.name} sat, before marking it")
    return sitting.paper.questions


def pages_shown(sitting: Sitting, question: Question) -> list[str]:
    """The ids of the scanned pages that hold a question's boxes."""
    pages = (box.page for box in sitting.boxes.values() if box.areas[0].problem == question.number)
    return list(dict.fromkeys(page.id for page in pages if page))


@dataclass(frozen=True)
class Cell:
    """One thing that can be entered for one row of a script."""

    class_marks: ClassMarks
    sitting: Sitting
    question: Question
    field: Field

    @property
    def item(self) -> Item | None:
        return next((item for item in self.question.task.items if item.name == self.field.item), None)

    @property
    def entered(self) -> Entered:
        return self.sitting.work.at(self.field)

    @property
    def exists(self) -> bool:
        item, kind = self.item, self.field.kind
        if item is None:
            task, name = self.question.task, self.field.item.removesuffix(RULING).removesuffix(OWN_WORK)
            values = {*(step.name for step in task.steps if step.has_value), *given_names(task)}
            return name in values and kind is Kind.ANSWER and self._label in question_labels(self.question)
        barred = {Aspect.VALUE: Kind.AWARD, Aspect.JUDGED: Kind.ANSWER}
        return kind is not barred.get(item.aspect)

    @property
    def _label(self) -> str:
        name = award_name(self.item) if self.item and self.field.kind is Kind.AWARD else self.field.item
        return f"{self.question.number}.{name}"

    @property
    def filed(self) -> str:
        """What the answer files say."""
        if self.field.kind not in (Kind.ANSWER, Kind.AWARD):
            return ""
        answer = self.sitting.filed_answer(self._label)
        return answer.text if answer else ""

    @property
    def _trusted(self) -> bool:
        """Whether a reading would count in this box, if it earned its credit and nobody had answered."""
        box = self.sitting.boxes.get(self._label)
        reading = self.class_marks.reading_of(box) if box else None
        return bool(reading and reading.trusted)

    @property
    def scanned(self) -> str:
        """What the scan says, where that counts without a person."""
        box = self.sitting.boxes.get(self._label)
        if not box or self.field.kind is not Kind.ANSWER:
            return ""
        if self._trusted:
            answer = self.class_marks.script(self.sitting).answers.get(self._label)
            return answer.text if answer and answer.read else ""
        return box.answer.text

    @property
    def value(self) -> Typed | None:
        entered, item = self.entered, self.item
        value = entered.value
        if value is None:
            text = "" if entered.reopened else self.filed or self.scanned
            return Typed(text=text[:MAX_TEXT]) if text else None
        if entered.clash and isinstance(value, Written | Award):
            return None
        if item and isinstance(value, SetMark):
            return Typed(text=value.reason[:MAX_TEXT], points=overridden(item, value).points)
        if item and isinstance(value, Award):
            if (met := criteria_met(item, value)) is None:
                return Typed(points=awarded(item, value).number)
            return Typed(met=tuple(n for n, yes in enumerate(met) if yes))
        return Typed(text=value.text) if isinstance(value, Written | Comment) and value.text else None

    @property
    def version(self) -> str:
        """Changes with the field, with what the files say of it, and with the paper and pages shown."""
        ids, pages = [entry.id for entry in self.entered.standing], pages_shown(self.sitting, self.question)
        entered = digest(ids, self.filed, self.sitting.paper_name, self.class_marks.record.revision)
        return f"{entered}-{digest(pages)}"

    def shown(self) -> Json:
        value = self.value
        return {"value": value and value.model_dump(exclude_defaults=True), "version": self.version}

    def stored(self, typed: Typed | None) -> Value | None:
        """The ledger's value for what was typed."""
        kind, item, text = self.field.kind, self.item, typed.text.strip() if typed else ""
        if kind is Kind.ANSWER:
            # An empty answer is kept if it cancels a file's or a scan's, or says that a blank has been seen.
            if not (typed or self.filed or self.scanned or self._trusted):
                return None
            return Written(text, self.filed, audited_reading(self.class_marks, self.sitting, self.field))
        if kind is Kind.COMMENT:
            return Comment(text) if text else None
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
        if (self.field.task, item.name) in self.class_marks.for_everyone(Kind.DROP):
            raise InputError(f"{label} is dropped for everyone; undo that first, with stepmark adjust")
        return SetMark(points, item.points, text)


def field_for(kind: str, task: str, item: str) -> Field:
    """Where a row's field is kept. A ruling on a query is an answer, under a label of its own."""
    if kind in _RULINGS:
        return Field(Kind.ANSWER, task, item + _RULINGS[kind])
    return Field(Kind(kind), task, item)


def cell_for(class_marks: ClassMarks, edit: Edit) -> Cell:
    """The field that an edit is for."""
    sitting, field = sitting_named(class_marks, edit.student), field_for(edit.kind, edit.task, edit.item)
    for question in questions_of(sitting):
        if question.task.key == edit.task and (cell := Cell(class_marks, sitting, question, field)).exists:
            return cell
    raise InputError(f"{edit.student}'s paper takes no {edit.kind} for {edit.task}.{edit.item}")


def edited(class_marks: ClassMarks, edit: Edit) -> list[NewEntry]:
    """The entries that make an edit. Sending the same edit twice makes it once."""
    cell = cell_for(class_marks, edit)
    new = marked(class_marks, cell.sitting, cell.field, cell.stored(edit.value))
    if new and edit.base != cell.version:
        at = cell.entered.standing[-1].at if cell.entered.standing else ""
        raise Stale(cell.shown(), at, rescanned=edit.base.partition("-")[0] == cell.version.partition("-")[0])
    return new
