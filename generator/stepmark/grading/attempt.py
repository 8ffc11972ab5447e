"""One student's answers to one question, as the first stage has read them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from stepmark.exam.model import Exam, Question
from stepmark.grading.reading import Reading
from stepmark.grading.recompute import Work
from stepmark.problem.model import Problem
from stepmark.units.typed import Number


@dataclass(frozen=True)
class Attempt:
    """All that the verdicts on one question follow from."""

    exam: Exam
    question: Question
    readings: Mapping[str, Reading]
    # A marker's yes or no to the slip that was proposed for a step.
    rulings: Mapping[str, bool] = field(default_factory=dict)

    @property
    def problem(self) -> Problem:
        return self.question.task.problem

    @cached_property
    def numbers(self) -> dict[str, Number]:
        return {name: read for name, read in self.readings.items() if isinstance(read, Number)}

    @cached_property
    def figures(self) -> int:
        """The most figures to which any number is written."""
        return max((each.figures or 0 for each in self.numbers.values()), default=0)

    def start(self) -> Work:
        """The working before any of the student's answers is put into it."""
        task, tolerance = self.question.task, self.exam.marking.tolerance
        return Work(task.problem, self.question.variant.values, task.worked, tolerance)
