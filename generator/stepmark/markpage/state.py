"""What the page shows of a question that entries do change: verdicts, points and the fields' values."""

from collections.abc import Mapping
from contextlib import suppress

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value
from stepmark.exam.compose import answer_text
from stepmark.exam.model import Aspect, Exam, Question
from stepmark.grading import Mark, Verdict, grade_question
from stepmark.grading.comparing import compare
from stepmark.grading.reading import read_value
from stepmark.ledger import Kind, Register, Slot
from stepmark.markpage.edits import Cell
from stepmark.markpage.marking_progress import Json, waits
from stepmark.problem import model
from stepmark.problem.presenting.working import shown, working
from stepmark.students import Answer
from stepmark.typeset.web import working_html

_FIELDS = (Kind.ANSWER, Kind.AWARD, Kind.COMMENT, Kind.OVERRIDE)


def question_state(register: Register, student: str, question: Question, drafts: Mapping[str, str]) -> Json:
    """A question as grade would mark it, were the `drafts` (answers by row) entered too."""
    exam, paper = register.record.exam, register.paper(student)
    assert paper
    answers = {
        **register.script(student, paper).answers,
        **{f"{question.number}.{name}": Answer(text) for name, text in drafts.items()},
    }
    marked = grade_question(
        exam, question, answers, adjustments=register.adjustments(student), student=student
    )
    rows = _unboxed(exam, question, answers) | {
        mark.item.name: _marked(exam, question, mark) for mark in marked.marks
    }
    for name, row in rows.items():
        cells = (Cell(register, question, Slot(kind, student, question.task.key, name)) for kind in _FIELDS)
        row["fields"] = {cell.slot.kind.value: cell.shown() for cell in cells if cell.exists}
    return {"rows": rows, "points": marked.total, "possible": marked.possible}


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
    row: Json = {
        "verdict": mark.verdict.value,
        "points": mark.points,
        "possible": mark.possible,
        "waits": waits(mark),
        "adjusted": mark.adjustment.change.value if mark.adjustment else "",
        "note": mark.note,
        "doubt": "" if mark.doubt.casefold() in mark.note.casefold() else mark.doubt,
        "answer": mark.answer,
    }
    if mark.item.aspect is Aspect.VALUE:
        step = mark.item.step
        row |= _expected(exam, question, step, mark.target)
        if row["own"] and mark.inputs:
            with suppress(NoValue):
                lines = working(question.task.problem, step, mark.inputs, exam.decimal, mark.method)
                kept = [line for line in lines if line.role in ("formula", "numbers", "result")]
                row["working"] = working_html(kept or lines, exam.words)
    return row


def _unboxed(exam: Exam, question: Question, answers: Mapping[str, Answer]) -> dict[str, Json]:
    """Steps that earn nothing themselves, but whose values are followed through. They have no marks."""
    steps = [step for step in question.task.steps if step.has_value]
    boxed = {item.name for item in question.task.items}
    typed = {step.name: answers.get(f"{question.number}.{step.name}") for step in steps}
    findings = {}
    if any(answer for name, answer in typed.items() if name not in boxed):
        readings = {step.name: read_value(exam, question, step, typed[step.name]) for step in steps}
        findings = compare(exam, question, readings)
    rows = {}
    for step in steps:
        if step.name not in boxed:
            found = findings.get(step.name) if typed[step.name] else None
            target = found.target.value if found and found.target else None
            rows[step.name] = {
                "verdict": (found.verdict if found else Verdict.BLANK).value,
                "waits": bool(found and found.verdict is Verdict.REVIEW),
                "note": found.remark if found else "",
                **_expected(exam, question, step, target),
            }
    return rows
