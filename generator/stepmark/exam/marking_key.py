"""Composes the marker's key: for each box, only what is needed to mark it."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Expr, Value, name, node
from stepmark.exam.compose import accepted_ends, answer_prose, answer_text, key_accepts
from stepmark.exam.model import Aspect, Exam, Item, Question, Task
from stepmark.problem.model import Kind, Problem, Step
from stepmark.problem.presenting.wording import JUDGED, Wording
from stepmark.problem.presenting.working import printer_for, say, shown
from stepmark.problem.solving.methods import Bracketed, Solved, Stated
from stepmark.text import Prose


class KeyRow(NamedTuple):
    """One item. A number has `tex` and `interval`, a formula `tex` alone, and a judged item `criteria`.

    A row with no item is another answer to the item above it, which earns as much.
    """

    step: Step
    item: Item | None
    tex: str = ""  # math mode; a number is in the unit of its box
    interval: tuple[str, str] | None = None  # the accepted ends, with no unit
    answer: Prose | None = None  # a decision, a choice or an order
    criteria: tuple[tuple[Prose, float], ...] = ()


def is_marked_whole(step: Step) -> bool:
    """Whether a judged step has no criteria of its author's, and so one that only names it."""
    return [each.say for each in step.rubric.criteria] == [step.label or Wording((step.name,))]


def key_rows(exam: Exam, question: Question) -> Iterator[KeyRow]:
    """The question's items, in the order of its boxes."""
    # A marker cannot see another value of a step with no box, so the key works each through to the boxes.
    unseen: list[dict[str, Value]] = []
    for step, items in _items_by_step(question.task):
        following = _following(exam, question, step, unseen) if unseen and step.has_value else []
        others = _others(exam, question, step) if step.rubric.also else []
        for item in items:
            yield _row(exam, question, item)
            if item.aspect is Aspect.VALUE:
                yield from (_value_row(exam, question, step, None, value) for value in (*others, *following))
        if not items:
            unseen += ({**question.variant.values, step.name: value} for value in others)


@lru_cache(maxsize=512)
def _items_by_step(task: Task) -> list[tuple[Step, list[Item]]]:
    """As on the page, a number's formula comes before it."""
    items = sorted(task.items, key=lambda item: item.aspect is Aspect.VALUE)
    return [(step, [item for item in items if item.step is step]) for step in task.steps]


def _others(exam: Exam, question: Question, step: Step) -> list[Value]:
    """What the rubric's other methods give, where that is not the key's answer again."""
    if not step.has_value:
        return []
    values = question.variant.values
    found = {answer_prose(exam, question, step, values[step.name]): values[step.name]}
    for other in (each for each in step.rubric.also if each.say):
        with suppress(NoValue):
            value = other.method.compute(values)
            found.setdefault(answer_prose(exam, question, step, value), value)
    return list(found.values())[1:]


def _following(exam: Exam, question: Question, step: Step, unseen: list[dict[str, Value]]) -> list[Value]:
    """Work the step into each set of values, and return the results that the key's interval would refuse."""
    for own in unseen:
        with suppress(NoValue):
            own[step.name] = step.method.compute(own)
    found = dict.fromkeys(own[step.name] for own in unseen)
    return [value for value in found if not key_accepts(exam, question, step, value)]


@lru_cache(maxsize=1024)
def _formula(problem: Problem, equation: Expr, decimal: str) -> str:
    return printer_for(problem, decimal).tex(equation)


@lru_cache(maxsize=1024)
def _solved_for(symbol: str, formula: Expr) -> Expr:
    return node("=", name(symbol), formula)


def _row(exam: Exam, question: Question, item: Item) -> KeyRow:
    problem, values, step = question.task.problem, question.variant.values, item.step
    if item.aspect is Aspect.JUDGED:
        facts = {JUDGED: True, **values}
        said = [(each.say, each.points) for each in item.criteria]
        if not said or (step.why and is_marked_whole(step)):
            said = [(step.why, 0.0)]
        criteria = tuple((say(problem, text, facts, exam.decimal), points) for text, points in said)
        return KeyRow(step, item, criteria=criteria)
    if item.aspect is Aspect.FORMULA:
        method = step.method
        if isinstance(method, Solved):
            branch, root = method.branch(values)
            equation = _solved_for(step.name, branch.roots[root])
        elif isinstance(method, Bracketed | Stated):
            equation = method.law if isinstance(method, Bracketed) else method.equation
        else:
            return KeyRow(step, item)
        return KeyRow(step, item, _formula(problem, equation, exam.decimal))
    return _value_row(exam, question, step, item, values[step.name])


def _value_row(exam: Exam, question: Question, step: Step, item: Item | None, value: Value) -> KeyRow:
    if step.kind is Kind.NUMBER:
        ends = accepted_ends(exam, question, step, float(value), with_unit=False)
        return KeyRow(step, item, shown(float(value), step.unit, exam.decimal).tex, ends)
    if step.kind is Kind.ORDER:
        return KeyRow(step, item, answer=Prose(answer_text(exam, question, step, value)))
    return KeyRow(step, item, answer=answer_prose(exam, question, step, value))
