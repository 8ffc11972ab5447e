"""An exam as an online quiz sets it: which items a quiz can carry, and the codes that name its questions."""

import hashlib
import json
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import lru_cache

from stepmark.exam.model import Aspect, Entry, Item, Paper, Question, Record, Task
from stepmark.exam.tasks import rescaled
from stepmark.problem.model import Kind
from stepmark.students import Student

_CODE = re.compile(r"SM1-([0-9A-F]{12})\s*\(([\w\s]+)\)")


@dataclass(frozen=True)
class Code:
    """Names a variant, and gives the step behind each blank, as they were when it was exported.

    It rests on nothing that `amend` or a longer roster can change.
    """

    digest: str
    blanks: tuple[str, ...]

    def __str__(self) -> str:
        return f"SM1-{self.digest} ({' '.join(self.blanks)})"


def codes_in(text: str) -> list[Code]:
    return [Code(digest, tuple(blanks.split())) for digest, blanks in _CODE.findall(text)]


def blank_steps(task: Task) -> tuple[str, ...]:
    """The steps that a quiz asks for: those with points whose answer is a number or a pick."""
    return tuple(item.step.name for item in task.items if item.aspect is Aspect.VALUE)


def _items(task: Task, blanks: Collection[str]) -> tuple[Item, ...]:
    """One item for each step asked, holding its formula points too, as no formula is typed."""
    items = []
    for step in (step for step in task.steps if step.has_value and step.name in blanks):
        own = [item for item in task.items if item.step is step]
        carries = tuple(carried for item in own for carried in item.carries)
        points = sum(item.points for item in own)
        items.append(Item(step.name, step, Aspect.VALUE, points, carries=carries))
    return tuple(items)


def blank_points(task: Task) -> float:
    """The rubric's points for all that a quiz asks of a task."""
    return round(sum(item.points for item in _items(task, blank_steps(task))), 9)


def quiz_points(entry: Entry) -> float:
    """What a problem is worth in a quiz. Every member of a pool is worth as much as the fullest."""
    return max(map(blank_points, entry.tasks))


@lru_cache(maxsize=1024)
def _quiz_task(entry: Entry, task: Task, blanks: tuple[str, ...]) -> Task:
    cut = replace(task, items=_items(task, blanks), online=True)
    return rescaled(cut, quiz_points(entry)) if len(entry.tasks) > 1 and cut.points else cut


def quiz_question(record: Record, question: Question, code: Code) -> Question:
    """The question with items for the code's blanks alone, numbered by its place in the exam file."""
    task = _quiz_task(record.exam.entries[question.entry], question.task, code.blanks)
    return replace(question, number=question.entry + 1, task=task)


def code_for(record: Record, question: Question) -> Code:
    """The code under which a question is exported now. An ordering has a blank for each position."""
    steps = map(question.task.problem.steps.__getitem__, blank_steps(question.task))
    blanks = (step.name for step in steps for _ in (step.options if step.kind is Kind.ORDER else [None]))
    return _code(record, question, tuple(blanks))


def _code(record: Record, question: Question, blanks: tuple[str, ...]) -> Code:
    problems = [[task.problem.name for task in entry.tasks] for entry in record.exam.entries]
    orders = [question.orders.get(step) for step in blanks]
    variant = [question.entry, question.task.problem.name, dict(question.given), blanks, orders]
    facts = json.dumps([record.seed, problems, variant], sort_keys=True)
    return Code(hashlib.sha256(facts.encode()).hexdigest()[:12].upper(), blanks)


class Drawn:
    """A record's questions, by the codes under which any of its revisions exported them."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self._printed: dict[tuple[str, ...], dict[Code, Question]] = {}
        self._asked: dict[Code, Question] = {}

    def question(self, code: Code) -> Question | None:
        """The question as the quiz set it; None if the code is from another exam."""
        record = self._record
        if code.blanks not in self._printed:
            every = (question for paper in record.papers for question in paper.questions)
            likely = (q for q in every if not q.task.problem.steps.keys().isdisjoint(code.blanks))
            self._printed[code.blanks] = {_code(record, q, code.blanks): q for q in likely}
        if code not in self._asked and (printed := self._printed[code.blanks].get(code)):
            self._asked[code] = quiz_question(record, printed, code)
        return self._asked.get(code)

    def paper(self, name: str, student: Student) -> Paper | None:
        """The paper of a student who drew the questions whose codes make up `name`, if they are ours."""
        found = [self.question(code) for code in codes_in(name)]
        questions = {question.number: question for question in found if question}
        if not found or len(questions) < len(found):
            return None
        return Paper(name, "quiz", student, "", tuple(questions[number] for number in sorted(questions)))


def is_quiz(paper: Paper) -> bool:
    """Whether a paper was drawn in a quiz, not printed."""
    return _CODE.match(paper.name) is not None
