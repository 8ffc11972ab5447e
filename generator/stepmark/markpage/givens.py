"""The rows in which a marker types the value that a student used in place of a given."""

import math
from collections.abc import Mapping

from stepmark.exam.model import Exam, Question, Task
from stepmark.grading.labels import given_names
from stepmark.grading.reading import read_number
from stepmark.markpage.marking_progress import Json
from stepmark.problem.model import Problem
from stepmark.problem.presenting.working import shown, stated
from stepmark.students import Answer
from stepmark.units.typed import Blank, Unreadable


def printed_value(exam: Exam, problem: Problem, name: str, value: float) -> str:
    """A given as a paper states it, or a step's value as a key rounds it."""
    if name in problem.givens:
        return stated(problem, name, value, exam.decimal).plain
    return shown(value, problem.units[name], exam.decimal).plain


def givens_behind(task: Task, step: str) -> list[str]:
    """The givens that go into a step, directly or through the steps that the student works before it."""
    problem = task.problem
    steps = task.worked.intersection([step, *problem.ancestors[step]])
    used = {name for each in steps for name in problem.steps[each].method.uses}
    return [name for name in given_names(task) if name in used]


def given_rows(exam: Exam, question: Question, answers: Mapping[str, Answer]) -> dict[str, Json]:
    """By each given's name, what is made of the value that was typed for it."""
    rows = {}
    for name in given_names(question.task):
        verdict, said = _judged(exam, question, name, answers.get(f"{question.number}.{name}"))
        rows[name] = {"verdict": verdict, "waits": False, "note": said}
    return rows


def _judged(exam: Exam, question: Question, name: str, answer: Answer | None) -> tuple[str, str]:
    if answer is None:
        return "as_given", ""
    if answer.doubt:
        return "ignored", f"This is not used: {answer.doubt}."
    read = read_number(answer, question.task.problem.units[name], exam.decimal)
    if isinstance(read, Blank):
        return "as_given", ""
    if isinstance(read, Unreadable):
        return "ignored", f"This is no number, so it is not used: {read.reason}."
    if read.value is None:
        return "ignored", "The unit is not one for this quantity, so the value is not used."
    if math.isclose(read.value, float(question.variant.values[name])):
        return "as_given", "This is the value that the paper gives."
    return "taken", ""
