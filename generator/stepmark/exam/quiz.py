"""An exam as an online quiz sets it: which items a quiz can carry, and the codes that name its questions."""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from stepmark.exam.model import Aspect, Entry, Item, Paper, Question, Record, Task
from stepmark.exam.tasks import rescaled
from stepmark.scripts import Student

_CODE = re.compile(r"SM1-([0-9A-F]{12})\s*\(([\w\s]+)\)")


@dataclass(frozen=True)
class Code:
    """Names a variant, and lists the steps that had blanks when it was exported, in their order.

    It rests on nothing that `amend` or a longer roster can change.
    """

    digest: str
    steps: tuple[str, ...]

    def __str__(self) -> str:
        return f"SM1-{self.digest} ({' '.join(self.steps)})"


def codes_in(text: str) -> list[Code]:
    return [Code(digest, tuple(steps.split())) for digest, steps in _CODE.findall(text)]


def blank_steps(task: Task) -> tuple[str, ...]:
    """The steps that a quiz asks for: those with points whose answer is a number or a pick."""
    return tuple(item.step.name for item in task.items if item.aspect is Aspect.VALUE)


def _items(task: Task, steps: Iterable[str]) -> tuple[Item, ...]:
    """One item for each blank, holding its step's formula points too, since no formula can be typed."""
    items = []
    for name in steps:
        own = [item for item in task.items if item.step.name == name]
        carries = tuple(carried for item in own for carried in item.carries)
        points = sum(item.points for item in own)
        items.append(Item(name, task.problem.steps[name], Aspect.VALUE, points, carries=carries))
    return tuple(items)


def blank_points(task: Task) -> float:
    """The rubric's points for all that a quiz asks of a task."""
    return round(sum(item.points for item in _items(task, blank_steps(task))), 9)


def quiz_points(entry: Entry) -> float:
    """What a problem is worth in a quiz. Every member of a pool is worth as much as the fullest."""
    return max(map(blank_points, entry.tasks))


@lru_cache(maxsize=1024)
def _quiz_task(entry: Entry, task: Task, steps: tuple[str, ...]) -> Task:
    cut = replace(task, items=_items(task, steps))
    return rescaled(cut, quiz_points(entry)) if len(entry.tasks) > 1 and cut.points else cut


def quiz_question(record: Record, question: Question, steps: tuple[str, ...]) -> Question:
    """The question with items for these steps alone, numbered by its place in the exam file."""
    task = _quiz_task(record.exam.entries[question.entry], question.task, steps)
    return replace(question, number=question.entry + 1, task=task)


def code_for(record: Record, question: Question, steps: tuple[str, ...]) -> Code:
    problems = [[task.problem.name for task in entry.tasks] for entry in record.exam.entries]
    orders = [question.orders.get(step) for step in steps]
    variant = [question.entry, question.task.problem.name, dict(question.given), steps, orders]
    facts = json.dumps([record.seed, problems, variant], sort_keys=True)
    return Code(hashlib.sha256(facts.encode()).hexdigest()[:12].upper(), steps)


@lru_cache(maxsize=256)
def _index(record: Record, steps: tuple[str, ...]) -> Mapping[Code, Question]:
    found: dict[Code, Question] = {}
    for question in (question for paper in record.papers for question in paper.questions):
        known = question.task.problem.steps
        if all(step in known and known[step].has_value for step in steps):
            found.setdefault(code_for(record, question, steps), quiz_question(record, question, steps))
    return found


def find_question(record: Record, code: Code) -> Question | None:
    """The question that a code names, as the quiz set it; None if the code is from another exam."""
    return _index(record, code.steps).get(code)


def quiz_paper(record: Record, student: Student, drawn: str) -> Paper | None:
    """The paper made of the questions whose codes are in `drawn`; None unless all are this record's."""
    found = [find_question(record, code) for code in codes_in(drawn)]
    questions = sorted((question for question in found if question), key=lambda question: question.number)
    if not found or len({question.entry for question in questions}) < len(found):
        return None
    own = record.by_name.get(student.id)
    return Paper("quiz", own.stem if own else "quiz", student, "", tuple(questions))
