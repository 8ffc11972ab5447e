"""Works a step again as the grader did, keeping what the student wrote apart from what is inferred."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from stepmark.algebra.tree import Value
from stepmark.exam.compose import answer_prose
from stepmark.exam.model import Aspect, Exam, Question
from stepmark.grading import Mark, QuestionMarks, Slip, Verdict
from stepmark.grading.messages import Message
from stepmark.grading.model import Working
from stepmark.problem.model import Step
from stepmark.problem.presenting.working import Line, shown
from stepmark.problem.presenting.working import working as lines_of
from stepmark.problem.solving.tolerance import aligned
from stepmark.reports.feedback.standing import says
from stepmark.text import MARK, Fill, Prose

# Of a step that is worked again, the laws behind its formula are left to the key.
_CALCULATION = ("conversion", "formula", "numbers", "result")


class Calculation(NamedTuple):
    """One step's lines. They are `inferred` unless they only put written values into the step's formula."""

    lines: tuple[Line, ...]
    inferred: bool


@dataclass(frozen=True)
class Reworked:
    """A step worked again, after the unanswered steps that lead to it."""

    written: tuple[Prose, ...]  # the student's answers that it starts from
    inferred: tuple[Prose, ...]  # the other values that it starts from, which the student seems to have used
    calculations: tuple[Calculation, ...]
    result: Prose

    @property
    def has_inference(self) -> bool:
        return bool(self.inferred) or any(each.inferred for each in self.calculations)


def calculations(
    question: Question, step: Step, working: Working, decimal: str
) -> dict[str, tuple[Line, ...]]:
    """By step, the lines behind a target; none, if the target is simply the key's or the way is unknown."""
    values, problem, key = working.inputs, question.task.problem, question.variant.values
    if not (values and working.method) or working.target is None:
        return {}
    if working.target == key[step.name] and not working.after:
        return {}
    chain = {name: way for name, way in (working.chain or {}).items() if values[name] != key[name]}
    chain[step.name] = working.method
    return {name: lines_of(problem, problem.steps[name], values, decimal, way) for name, way in chain.items()}


def rework(exam: Exam, marks: QuestionMarks, mark: Mark, working: Working) -> Reworked | None:
    """The steps behind a mark's own `working`, or behind the one with its slip in it."""
    question, step = marks.question, mark.item.step
    by_step = calculations(question, step, working, exam.decimal)
    if not by_step or working.inputs is None or working.target is None:
        return None
    written, inferred = list[Prose](), list[Prose]()
    for name in working.starts:
        value = working.inputs[name]
        among = written if _is_written(marks, working, name, value) else inferred
        among.append(_start(exam, question, mark, name, value))
    # A method other than the key's is known only from the number that it gives.
    # Beside an answer that it does not give, this is the right working, and no claim about the student's.
    is_theirs = working.inferred or not working.unmatched
    is_inferred = working.inferred or bool(inferred) or working.method is not step.method or not written
    worked = tuple(
        Calculation(_without_laws(lines), is_theirs and (is_inferred or name != step.name))
        for name, lines in by_step.items()
        if lines
    )
    result = answer_prose(exam, question, step, working.target)
    return Reworked(tuple(written), tuple(inferred), worked, result)


def _without_laws(lines: tuple[Line, ...]) -> tuple[Line, ...]:
    return tuple(line for line in lines if line.role in _CALCULATION) or lines


def _is_written(marks: QuestionMarks, working: Working, name: str, value: Value) -> bool:
    """Whether a value is the student's as it stands, and is neither fitted nor read as it was meant."""
    boxed = (each for each in marks.marks if each.item.aspect is Aspect.VALUE and each.item.name == name)
    if (source := next(boxed, None)) is None:
        # A marker typed it from the student's working, unless the search supplied it.
        return not working.inferred
    is_reread = says(source, Message.IN_OTHER_BOX) or says(source, Message.CHARGED_ONCE)
    if is_reread or source.verdict is Verdict.WRONG_UNIT:
        return False
    answer = source.working.value
    if isinstance(answer, float) and isinstance(value, float):
        return math.isclose(aligned(source.item.step, answer, value), value)
    return answer == value


def _start(exam: Exam, question: Question, mark: Mark, name: str, value: Value) -> Prose:
    """A value to work from. One that was not converted is in the unit that it was taken to be in."""
    problem = question.task.problem
    unconverted = mark.working.slip is Slip.UNCONVERTED and name in mark.working.slip_in
    if name in problem.steps and not unconverted:
        return answer_prose(exam, question, problem.steps[name], value)
    unit = problem.units[name]
    printed = shown(float(value), unit.in_si if unconverted else unit, exam.decimal)
    return Prose(
        MARK, (Fill(f"{problem.tex[name]} = {printed.tex}", f"{name} = {printed.plain}", math=True),)
    )
