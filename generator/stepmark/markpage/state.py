"""What the page shows of a question that entries do change: verdicts, points and the fields' values."""

from collections.abc import Mapping
from contextlib import suppress

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value
from stepmark.exam.compose import answer_text
from stepmark.exam.model import Aspect, Exam, Question
from stepmark.grading import Circumstances, Mark, Verdict, grade_question
from stepmark.grading.attempt import read_attempt
from stepmark.grading.comparing import compare
from stepmark.grading.messages import Message, Note, for_marker
from stepmark.grading.notes import Notes
from stepmark.ledger import ClassMarks, Sitting
from stepmark.ledger.entries import Written
from stepmark.ledger.waiting import old_blanks_on_writing
from stepmark.markpage.edits import Cell, field_for
from stepmark.markpage.givens import given_rows
from stepmark.markpage.marking_progress import Json, waits
from stepmark.markpage.queries import proposal, query_json
from stepmark.markpage.scan_pictures import box_json
from stepmark.problem import model
from stepmark.problem.presenting.working import shown, working
from stepmark.students import Answer
from stepmark.typeset.web import working_html

_FIELDS = ("answer", "award", "comment", "override", "ruling", "own")


def question_state(
    class_marks: ClassMarks, sitting: Sitting, question: Question, drafts: Mapping[str, str]
) -> Json:
    """A question as grade would mark it, were the `drafts` (answers by row) entered too."""
    exam, circumstances = class_marks.record.exam, class_marks.circumstances(sitting)
    answers = {
        **class_marks.script(sitting).answers,
        **{f"{question.number}.{name}": Answer(text) for name, text in drafts.items()},
    }
    marked = grade_question(
        exam,
        question,
        answers,
        adjustments=class_marks.adjustments(sitting),
        student=sitting.student.id,
        circumstances=circumstances,
    )
    rows = _unboxed(exam, question, answers, circumstances) | {
        mark.item.name: _marked(exam, question, mark) for mark in marked.marks
    }
    for name in marked.unread:
        rows[name]["waits"] = True
    old_blanks = set(old_blanks_on_writing(sitting))
    for name, row in rows.items():
        if box := sitting.boxes.get(f"{question.number}.{name}"):
            row["scan"] = box_json(box)
            if (reading := class_marks.reading_of(box)) and (answer := answers.get(box.areas[0].label)):
                row["scan"] |= {"accepted": answer.read, "read": reading.text if answer.unseen else ""}
        fields = {kind: field_for(kind, question.task.key, name) for kind in _FIELDS}
        cells = {kind: Cell(class_marks, sitting, question, field) for kind, field in fields.items()}
        if "scan" in row and (earlier := _reopened(cells)):
            row["doubt"] = earlier
        elif f"{question.number}.{name}" in old_blanks:
            row["doubt"] = "Entered as blank, but the scan has writing. Type it, or - if it is no answer."
        row["fields"] = {kind: cell.shown() for kind, cell in cells.items() if cell.exists}
    givens = given_rows(exam, question, answers)
    for name, row in givens.items():
        cell = Cell(class_marks, sitting, question, field_for("answer", question.task.key, name))
        row["fields"] = {"answer": cell.shown()}
    return {"rows": rows, "givens": givens, "points": marked.total, "possible": marked.possible}


def _reopened(cells: Mapping[str, Cell]) -> str:
    """What was entered before a scan that disagrees with it, if nothing has been entered since."""
    for cell in (cells["answer"], cells["award"]):
        for entry in () if cell.entered.counting else cell.entered.reopened:
            said = (entry.value.text or "blank") if isinstance(entry.value, Written) else "0 points"
            return f"Entered as {said} before this scan came. Look at it again."
    return ""


def _words(exam: Exam, question: Question, step: model.Step, value: Value) -> str:
    if step.kind is model.Kind.NUMBER:
        return shown(float(value), step.unit, exam.decimal).plain
    return answer_text(exam, question, step, value)


def _expected(exam: Exam, question: Question, step: model.Step, target: Value | None) -> Json:
    """The key's value, and the one that the student's own numbers give where that differs."""
    key = _words(exam, question, step, question.variant.values[step.name])
    own = key if target is None else _words(exam, question, step, target)
    return {"expected": key, "own": "" if own == key else own}


def _marked(exam: Exam, question: Question, mark: Mark) -> Json:
    # The doubt beside an open query only words it again, for those who answer it in a file.
    is_asked = any(query.ruling is None for query in mark.queries)
    row: Json = {
        "verdict": mark.verdict.value,
        "points": mark.points,
        "pending": mark.pending,
        "possible": mark.possible,
        "worth": mark.item.points,  # even while it is dropped
        "waits": waits(mark),
        "adjusted": mark.adjustment.change.value if mark.adjustment else "",
        "note": for_marker(mark.notes),
        "doubt": "" if is_asked or mark.doubt.casefold() in mark.note.casefold() else mark.doubt,
        "proposal": proposal(mark),
        "queries": [query_json(exam, question, mark, query) for query in mark.queries],
        "inferred": mark.working.inferred,
        "answer": mark.answer,
    }
    if mark.item.aspect is Aspect.VALUE:
        step = mark.item.step
        row |= _expected(exam, question, step, mark.working.target)
        row["unentered"] = waits(mark) and Note(Message.UNENTERED) in mark.notes
        if row["own"] and mark.working.inputs and mark.working.method:
            with suppress(NoValue):
                lines = working(
                    question.task.problem, step, mark.working.inputs, exam.decimal, mark.working.method
                )
                kept = [line for line in lines if not line.is_named]
                row["working"] = working_html(kept or lines, exam.words)
    return row


def _unboxed(
    exam: Exam, question: Question, answers: Mapping[str, Answer], circumstances: Circumstances
) -> dict[str, Json]:
    """Steps that earn nothing themselves, but whose values are followed through. They have no marks."""
    steps = [step for step in question.task.steps if step.has_value]
    boxed = {item.name for item in question.task.items}
    typed = {step.name: answers.get(f"{question.number}.{step.name}") for step in steps}
    verdicts = {}
    if any(answer for name, answer in typed.items() if name not in boxed):
        verdicts = compare(read_attempt(exam, question, answers, circumstances)).verdicts
    rows = {}
    for step in steps:
        if step.name not in boxed:
            found = verdicts.get(step.name) if typed[step.name] else None
            target = found.target.value if found and found.target else None
            rows[step.name] = {
                "verdict": (found.word if found else Verdict.BLANK).value,
                "waits": bool(found and found.word is Verdict.REVIEW),
                "note": for_marker(Notes(exam, question).on(step, found)) if found else "",
                **_expected(exam, question, step, target),
            }
    return rows
