"""Made-up answers to real papers: students who work rightly, slip, stop early or write something unclear."""

import re
from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from itertools import cycle

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value
from stepmark.classfiles import csv_bytes
from stepmark.exam.compose import answer_text, right_answer
from stepmark.exam.model import Aspect, Exam, Item, Question, Record
from stepmark.problem.model import Kind, Step
from stepmark.problem.solving.counts import as_asked

_SLIP = 1.25


class Habit(Enum):
    """How a student deals with one question."""

    RIGHT = auto()
    SLIP = auto()  # miskeys one value, and carries on rightly
    MISTAKE = auto()  # makes one of the rubric's known mistakes, and carries on rightly
    FINALS_ONLY = auto()
    WRONG_UNIT = auto()
    UNCLEAR = auto()  # leaves two answers in a box
    UNFINISHED = auto()
    UNMARKED = auto()  # works rightly, but nobody has yet judged the sketches


def _odd_step(question: Question, habit: Habit) -> Step | None:
    """The step at which the habit shows."""
    task = question.task
    boxed = [i.step for i in task.items if i.aspect is Aspect.VALUE and i.step.kind is Kind.NUMBER]
    suited = {
        Habit.SLIP: [
            step
            for step in boxed
            if not (step.unit.is_temperature or step.within)
            and any(step.name in later.needs for later in boxed)
        ],
        Habit.MISTAKE: [step for step in boxed if step.rubric.mistakes],
        Habit.WRONG_UNIT: [step for step in boxed if re.match(r"[A-Za-z]+/", step.unit.text)],
        Habit.UNCLEAR: boxed[::-1],
    }.get(habit, [])
    return next(iter(suited), None)


def _worked(question: Question, habit: Habit, odd: Step | None) -> dict[str, Value]:
    """The student's values, each rounded before it is used again, as far as the work can go."""
    known, found = dict(question.variant.values), {}
    for step in (step for step in question.task.steps if step.has_value):
        method = step.rubric.mistakes[0].method if step is odd and habit is Habit.MISTAKE else step.method
        try:
            value = method.compute(known)
        except NoValue:
            break
        if step.kind is Kind.NUMBER:
            value = float(value) * (_SLIP if step is odd and habit is Habit.SLIP else 1)
            value = as_asked(step, value)
        known[step.name] = found[step.name] = value
    return found


def _answers(exam: Exam, question: Question, habit: Habit) -> Iterator[tuple[Item, str]]:
    odd = _odd_step(question, habit)
    values = _worked(question, habit, odd)
    items = question.task.items
    for item in items[: len(items) // 2] if habit is Habit.UNFINISHED else items:
        step = item.step
        if item.aspect is Aspect.JUDGED:
            met = item.criteria[: -1 if habit is Habit.SLIP else None]
            yield item, "" if habit is Habit.UNMARKED else f"{sum(each.points for each in met):g}"
        elif item.aspect is Aspect.FORMULA:
            if not step.has_value or (step is odd and habit is Habit.SLIP):
                yield item, right_answer(exam, question, item)
        elif step.name in values:
            if habit is Habit.FINALS_ONLY and step.name not in question.task.problem.parts[step.part].answers:
                continue
            text = answer_text(exam, question, step, values[step.name])
            if step is odd and habit is Habit.WRONG_UNIT:
                text = text.partition("/")[0]
            if step is odd and habit is Habit.UNCLEAR:
                text += f" or {answer_text(exam, question, step, float(values[step.name]) * _SLIP)}"
            yield item, text


def made_up(record: Record, habits: Sequence[Habit]) -> dict[str, dict[str, str]]:
    """Each paper's answers by label. The habits go round the questions."""
    turns = cycle(habits)
    return {
        paper.name: {
            question.label(item): text
            for question in paper.questions
            for item, text in _answers(record.exam, question, next(turns))
        }
        for paper in record.papers
    }


def long_sheet(answers: Mapping[str, Mapping[str, str]]) -> bytes:
    """Those answers as a long-form sheet."""
    rows = [
        [name, *label.split(".", 1), text] for name, own in answers.items() for label, text in own.items()
    ]
    return csv_bytes([["student_id", "problem", "item", "answer"], *rows])
