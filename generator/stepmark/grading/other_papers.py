"""The right answers of every paper in an exam, sorted so that a number can be looked up among them."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from stepmark.errors import InputError
from stepmark.exam.model import Paper, Question
from stepmark.problem.model import Kind


class OtherQuestion(NamedTuple):
    """One set of numbers for a task, with the name of the first paper that has it."""

    paper: str
    question: Question


class OtherPapers:
    """It holds keys alone, so no student's marks depend on what another student wrote."""

    def __init__(self, papers: Iterable[Paper]) -> None:
        distinct: dict[str, dict[object, OtherQuestion]] = defaultdict(dict)
        for paper in papers:
            for question in paper.questions:
                other = OtherQuestion(paper.version or paper.name, question)
                distinct[question.task.key].setdefault(frozenset(question.given.items()), other)
        self._unsolved = {task: list(each.values()) for task, each in distinct.items()}
        self._solved: dict[str, list[OtherQuestion]] = {}
        self._sorted: dict[tuple[str, str], tuple[list[float], list[OtherQuestion]]] = {}

    def solve_all(self) -> None:
        """Work out every key now, and not when it is first needed."""
        for task in self._unsolved:
            self.of(task)

    def sort_all(self) -> None:
        """Do now all that the first look-ups would."""
        for task, (first, *_) in self._unsolved.items():
            for step in first.question.task.steps:
                if step.kind is Kind.NUMBER:
                    self._by_key(task, step.name)

    def of(self, task: str) -> list[OtherQuestion]:
        """A paper that cannot be solved is left out. It is reported when its own script is marked."""
        if task not in self._solved:
            self._solved[task] = [each for each in self._unsolved.get(task, ()) if _has_key(each.question)]
        return self._solved[task]

    def between(self, task: str, step: str, low: float, high: float) -> list[OtherQuestion]:
        """Those whose key for a step lies from `low` to `high`."""
        keys, questions = self._by_key(task, step)
        return questions[bisect_left(keys, low) : bisect_right(keys, high)]

    def _by_key(self, task: str, step: str) -> tuple[list[float], list[OtherQuestion]]:
        if (task, step) not in self._sorted:
            ordered = sorted(self.of(task), key=lambda each: float(each.question.variant.values[step]))
            keys = [float(each.question.variant.values[step]) for each in ordered]
            self._sorted[task, step] = keys, ordered
        return self._sorted[task, step]


def _has_key(question: Question) -> bool:
    try:
        return bool(question.variant)
    except InputError:
        return False
