"""The right answers of every paper in an exam, sorted so that a number can be looked up among them."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from stepmark.exam.model import Paper, Question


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
        self._questions = {task: list(each.values()) for task, each in distinct.items()}
        self._sorted: dict[tuple[str, str], tuple[list[float], list[OtherQuestion]]] = {}

    def solve_all(self) -> None:
        """Do now the slow part of the first look-ups, where a later wait would be felt."""
        for questions in self._questions.values():
            for each in questions:
                _ = each.question.variant

    def of(self, task: str) -> list[OtherQuestion]:
        return self._questions.get(task, [])

    def between(self, task: str, step: str, low: float, high: float) -> list[OtherQuestion]:
        """Those whose key for a step lies from `low` to `high`."""
        if (task, step) not in self._sorted:
            ordered = sorted(self.of(task), key=lambda each: float(each.question.variant.values[step]))
            self._sorted[task, step] = (
                [float(each.question.variant.values[step]) for each in ordered],
                ordered,
            )
        keys, questions = self._sorted[task, step]
        return questions[bisect_left(keys, low) : bisect_right(keys, high)]
