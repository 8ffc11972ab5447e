"""Where each scanned number stands between the reader and a person, and what the audit has found."""

from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from stepmark.errors import counted
from stepmark.exam.printed import AreaKind
from stepmark.ledger.boxes import ScannedBox
from stepmark.ledger.class_marks import ClassMarks
from stepmark.ledger.entries import Kind, Written
from stepmark.ledger.model import KeptReading
from stepmark.ledger.sittings import Sitting
from stepmark.ledger.work import NOTHING, Entered, Field
from stepmark.scanning.model import Copy
from stepmark.students import Answer
from stepmark.units import Unit
from stepmark.units.typed import Number, read_answer

AUDITED = 20  # one accepted reading in so many is shown to a person


class Stage(StrEnum):
    """In the word that readings.csv uses."""

    ACCEPTED = "accepted"
    TO_CONFIRM = "to_confirm"
    CONFIRMED = "confirmed"
    BLANK = "blank"


class NumberBox(NamedTuple):
    """A number's box on a scanned page. It has no sitting while its script has no student."""

    sitting: Sitting | None
    field: Field
    box: ScannedBox
    reading: KeptReading | None
    text: str
    by: str  # who entered the text that counts: `person`, `reader`, or nobody

    @property
    def entered(self) -> Entered:
        return self.sitting.work.at(self.field) if self.sitting else NOTHING

    @property
    def stage(self) -> Stage:
        if self.by == "reader":
            return Stage.ACCEPTED
        if not self.text and (self.by or self.box.empty):
            return Stage.BLANK
        return Stage.CONFIRMED if self.by else Stage.TO_CONFIRM

    @property
    def audit(self) -> bool:
        """Whether it counts already, and waits to be checked all the same."""
        return self.by == "reader" and self.reading is not None and self.reading.audit


def boxes_on(class_marks: ClassMarks, copy: Copy) -> Iterator[NumberBox]:
    """The number boxes on the pages that a copy has."""
    sitting = class_marks.sitting_with(copy)
    answers = class_marks.script(sitting).answers if sitting else {}
    tasks = {question.number: question.task.key for question in copy.paper.questions}
    for label, box in class_marks.scans.boxes(copy).items():
        if box.kind is AreaKind.NUMBER and box.page:
            field = Field(Kind.ANSWER, tasks[box.areas[0].problem], box.areas[0].item)
            reading, answer = class_marks.reading_of(box), answers.get(label)
            if not sitting or (answer and answer.unseen):
                yield NumberBox(sitting, field, box, reading, reading.text if reading else "", "")
            else:
                by = "reader" if answer and answer.read else "person"
                yield NumberBox(sitting, field, box, reading, answer.text if answer else "", by)


def number_boxes(class_marks: ClassMarks) -> Iterator[NumberBox]:
    for copy in class_marks.scans.pile.copies.values():
        yield from boxes_on(class_marks, copy)


def audited_reading(class_marks: ClassMarks, sitting: Sitting, field: Field) -> str:
    """What a person's answer carries if it checks an audited reading: that reading, however often retyped."""
    earlier = sitting.work.at(field).value
    if isinstance(earlier, Written) and earlier.audit:
        return earlier.audit
    if class_marks.readings and sitting.copy:
        return next((e.text for e in boxes_on(class_marks, sitting.copy) if e.field == field and e.audit), "")
    return ""


class ReaderTally(NamedTuple):
    """What the reader has done for a class."""

    accepted: int
    waiting: int  # boxes that count as pending
    to_audit: int
    audited: int
    misread: int  # of those audited


def _same_number(one: str, other: str, unit: Unit, decimal: str) -> bool:
    a, b = (read_answer(text, unit, decimal) for text in (one, other))
    return isinstance(a, Number) and isinstance(b, Number) and a.value == b.value


def reader_tally(class_marks: ClassMarks) -> ReaderTally:
    count, decimal = Counter[str](), class_marks.record.exam.decimal
    for each in number_boxes(class_marks):
        set_aside = each.sitting is not None and not each.sitting.sat
        count.update(accepted=each.by == "reader", waiting=not (each.by or set_aside), to_audit=each.audit)
        if isinstance(entered := each.entered.value, Written) and entered.audit:
            unit = class_marks.items[each.field.task, each.field.item].step.unit
            count.update(audited=1, misread=not _same_number(entered.audit, each.text, unit, decimal))
    return ReaderTally(*(int(count[name]) for name in ReaderTally._fields))


def reading_summary(class_marks: ClassMarks) -> str:
    tally = reader_tally(class_marks)
    accepted = f"{tally.accepted:,} accepted unseen, of which {tally.to_audit:,} to check as an audit; "
    return f"Numbers: {accepted * bool(tally.accepted)}{tally.waiting:,} to confirm, empty boxes included."


def audit_lines(class_marks: ClassMarks) -> list[str]:
    """For the class report: what counts unseen, and how often such a reading was found to be wrong."""
    if not class_marks.readings:
        return []
    tally = reader_tally(class_marks)
    if not (tally.accepted or tally.audited):
        return []
    found = "The audit has no error rate yet."
    if tally.audited:
        rate = f"{100 * tally.misread / tally.audited:.1f} %"
        found = f"The audit's error rate is {rate}: {tally.misread:,} misread of {tally.audited:,} checked."
    waits = f" Still to check on the marking page: {tally.to_audit:,}." if tally.to_audit else ""
    return [
        f"Accepted from the handwriting reader unseen: {counted(tally.accepted, 'number')}. {found}{waits}"
    ]


def entered_by(class_marks: ClassMarks) -> dict[tuple[str, str], str] | None:
    """By sitting and label: `person`, or `reader` for a number or a tick. None if nothing was scanned."""
    if not class_marks.scans.pile.pages:
        return None
    found = {}
    for sitting in class_marks.every_sitting():
        if not sitting.sat:
            continue
        # A scanned box has no answer only once a person has said that it is blank.
        answers = {
            label: Answer("") for label, box in sitting.boxes.items() if box.kind is not AreaKind.JUDGED
        }
        for label, answer in (answers | dict(class_marks.script(sitting).answers)).items():
            if not answer.unseen:
                found[sitting.name, label.removesuffix(".points")] = "reader" if answer.read else "person"
    return found
