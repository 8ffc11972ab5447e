"""What the second stage works on, and what it finds, before any points are awarded."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from stepmark.algebra.tree import Value
from stepmark.exam.model import Exam, Question
from stepmark.grading.model import Slip, Verdict
from stepmark.grading.reading import Reading
from stepmark.grading.recompute import Target, Way, Work
from stepmark.problem.model import Mistake, Problem
from stepmark.units.typed import Number

_LOG = logging.getLogger(__name__)
FAILED = "it could not be marked automatically"
SOUND = (Verdict.CORRECT, Verdict.FOLLOW_THROUGH)


@dataclass(frozen=True)
class Attempt:
    """One student's answers to one question, as they were read."""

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
        task, tolerance = self.question.task, self.exam.marking.tolerance
        return Work(task.problem, self.question.variant.values, task.worked, tolerance)


@dataclass(slots=True, eq=False)
class Cause:
    """One slip that a student may have made: a known `mistake`, or a `slip` that any problem allows."""

    names: tuple[str, ...]  # the givens or steps in which it was made
    way: Way
    slip: Slip | None = None
    mistake: Mistake | None = None
    read_at: tuple[float, ...] | None = None  # where a table was read


@dataclass(frozen=True, eq=False)
class Explanation:
    """A cause under which some wrong answers come out, and how far it can be trusted."""

    cause: Cause
    answers: tuple[str, ...]  # those that it explains
    charged: str  # the first marked step that it reaches
    values: Mapping[
        str, tuple[float, float]
    ]  # the student's and the right one, there and where it is charged
    rivals: tuple["Explanation", ...] = ()  # others that fit as well
    # Whether it is beyond chance, or a marker has accepted it. Only then does it vouch for other steps.
    established: bool = True


@dataclass(slots=True)
class Finding:
    """What was made of one step."""

    verdict: Verdict
    value: Value | None = None
    target: Target | None = None
    after: tuple[str, ...] = ()  # the slips that it rests on, or the steps whose review it awaits
    mistake: Mistake | None = None
    source: str = ""  # for a blank step, the answer that shows it; else the step in which a slip was made
    share: float = 0.0  # of the points, for a known mistake or an order that is nearly right
    slip: Slip | None = None
    remark: str = ""  # what the verdict alone does not say
    doubt: str = ""
    explanation: Explanation | None = None  # of a slip that is charged here, shown here, or proposed
    shown_by: Target | None = None  # the working with the slip in it, where that gives this answer
    unslipped: Target | None = None  # the right working, where this answer is the first to show a slip
    method_shown: bool = False  # an answer that is worked rightly, but cannot be true

    def credit(self, exam: Exam) -> float:
        """The share of the step's value points that it earns."""
        marking = exam.marking
        if self.verdict is Verdict.CORRECT:
            return 1.0
        if self.verdict is Verdict.WRONG_UNIT:
            return marking.wrong_unit * (marking.follow_through if self.after else 1)
        if self.verdict is Verdict.FOLLOW_THROUGH:
            return marking.follow_through
        return marking.implied if self.verdict is Verdict.IMPLIED else self.share


Findings = dict[str, Finding]


def failure(error: Exception) -> Finding:
    """A fault of the grader's own is a person's to settle, and never the student's. It is logged."""
    _LOG.error("the grader failed on an answer, which was sent to review", exc_info=error)
    return Finding(Verdict.REVIEW, remark=FAILED, doubt=f"{FAILED} ({type(error).__name__}: {error})")
