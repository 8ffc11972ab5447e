"""What marking produces, and what an instructor may change afterwards. Values are in SI."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from stepmark.algebra.tree import Value
from stepmark.exam.model import Item, Paper, Question
from stepmark.grading.messages import Note, for_student
from stepmark.grading.queries import Query
from stepmark.problem.model import Mistake
from stepmark.problem.solving.methods import Method
from stepmark.students import Student

# Raised whenever the same answers could get other marks, so that a regrade can say why.
RULES = 4


class Verdict(StrEnum):
    """What was made of an answer, in the word that marks.csv uses."""

    BLANK = "blank"
    IMPLIED = "implied"
    REVIEW = "review"
    CORRECT = "correct"
    FOLLOW_THROUGH = "follow_through"
    MISTAKE = "mistake"
    WRONG_UNIT = "wrong_unit"
    WRONG = "wrong"
    PENDING = "pending"
    JUDGED = "judged"


class Slip(StrEnum):
    """A way to go wrong that any problem allows."""

    SIGN = "sign"
    POWER_OF_TEN = "power of ten"
    CELSIUS_FOR_KELVIN = "Celsius for kelvin"
    TOO_FEW_FIGURES = "too few figures"
    DOUBLED = "doubled"
    HALVED = "halved"
    UNCONVERTED = "unit not converted"
    MISREAD_TABLE = "table misread"
    MISCOPIED = "miscopied"
    DIGITS_EXCHANGED = "digits exchanged"
    SEVERAL = "one of several"  # one slip is sure, but its cause is not
    CHANGED_FORMULA = "changed formula"


class Change(StrEnum):
    """What an instructor did to a mark."""

    GIVE = "give"
    DROP = "drop"
    OVERRIDE = "override"


# A task's key and an item's name. Unlike a label, it is the same on every paper.
ItemKey = tuple[str, str]


@dataclass(frozen=True)
class Override:
    """The points that one student gets for one item, whatever they wrote."""

    points: float
    reason: str


@dataclass(frozen=True)
class Adjustments:
    """An instructor's decisions. A drop comes before an override, and an override before a gift."""

    give: Mapping[ItemKey, str] = field(default_factory=dict)  # full points for everyone, with the reason
    drop: Mapping[ItemKey, str] = field(default_factory=dict)  # out of `points` and `possible` alike
    overrides: Mapping[str, Mapping[ItemKey, Override]] = field(default_factory=dict)  # by student id


NO_ADJUSTMENTS = Adjustments()


@dataclass(frozen=True)
class Adjustment:
    """How a mark was changed. The mark keeps its verdict, so that reports still show what was written."""

    change: Change
    reason: str
    earned: float  # the points before the change


# This and Mark are tuples because a large class has hundreds of thousands, and tuples are quick to make.
class Working(NamedTuple):
    """What an answer was compared with, and how that was worked out. Feedback and reports read it."""

    # The answer as read: a number, a bool, an option's key, or an order's keys joined by spaces.
    value: Value | None = None
    # The value that it matched, or else the one that the student's own earlier answers lead to.
    target: Value | None = None
    interval: tuple[float, float] | None = None  # accepted around a numeric target
    # The earlier steps whose wrong answers a follow-through rests on, or whose review this one waits for.
    after: tuple[str, ...] = ()
    # Set when the target was recomputed: `working(problem, step, inputs, decimal, method)` redoes it.
    inputs: Mapping[str, Value] | None = None
    method: Method | None = None
    starts: tuple[str, ...] = ()  # the student's own values, from which the target was worked
    chain: Mapping[str, Method] | None = None  # the steps that lead from those to the target, in order
    mistake: Mistake | None = None  # the rubric's; it may belong to an earlier step that was left blank
    slip: Slip | None = None
    slip_in: tuple[str, ...] = ()  # the givens or steps in which a slip that is charged here was made
    unmatched: bool = False  # it matches no working without a slip being inferred, and follows from nothing
    inferred: bool = False  # the values that the target is worked from were inferred, and not written
    as_worked: "Working | None" = None  # compared instead with the working that has the slip in it
    # Where this answer is the first to show a slip in an earlier step: the comparison without that slip.
    unexplained: "Working | None" = None


class Mark(NamedTuple):
    """One item on one paper: a row of marks.csv, and the working behind it."""

    item: Item
    label: str  # `1.T_L`
    answer: str  # as typed; for a judged item, the points awarded
    expected: str  # the key's answer, as in key.csv
    verdict: Verdict
    points: float
    possible: float
    pending: float = 0.0  # points that await a person
    notes: tuple[Note, ...] = ()  # fit for the student
    working: Working = Working()
    doubt: str = ""  # why a person must look; it may name files, so it is not for the student
    cause: str = ""  # as `KIND:NAME`, if the notes name one
    queries: tuple[Query, ...] = ()  # what a marker is asked beside this box, or has answered
    adjustment: Adjustment | None = None

    @property
    def note(self) -> str:
        """The notes in plain words."""
        return for_student(self.notes)

    @property
    def without_explanation(self) -> "Mark":
        """The mark as it would be, had no slip been inferred in an earlier step."""
        if self.working.unexplained is None:
            return self
        return self._replace(verdict=Verdict.WRONG, points=0.0, working=self.working.unexplained)


def _sum(points: list[float]) -> float:
    return round(sum(points), 9)


@dataclass(frozen=True)
class QuestionMarks:
    """One question's marks, in the order of its task's items."""

    question: Question
    marks: tuple[Mark, ...]
    # Steps that wait for a person and that other marks depend on, but with no points at stake themselves:
    # they have no box, or were given or dropped.
    unread: tuple[str, ...] = ()

    @cached_property
    def total(self) -> float:
        return _sum([mark.points for mark in self.marks])

    @cached_property
    def pending(self) -> float:
        return _sum([mark.pending for mark in self.marks])

    @cached_property
    def possible(self) -> float:
        return _sum([mark.possible for mark in self.marks])

    def key(self, mark: Mark) -> ItemKey:
        """The name under which a mark's item is adjusted."""
        return self.question.task.key, mark.item.name


@dataclass(frozen=True)
class ScriptMarks:
    """One student's marks, in the order of their paper."""

    student: Student
    paper: Paper
    questions: tuple[QuestionMarks, ...]
    stray: tuple[str, ...] = ()  # labels that were answered, but are not on this paper
    best: int | None = None  # so many questions count, besides bonuses
    bonus: frozenset[int] = frozenset()  # the exam's entries that are bonuses
    resat: "Resat | None" = None  # for a student who sat more than once; `questions` are one sitting's
    sitting: str = ""  # the name by which its marks are entered: `41207`, or `41207 (on spare-1)`
    disputed: bool = False  # a person has yet to say whether one of the student's papers was sat

    @property
    def marks(self) -> tuple[Mark, ...]:
        return tuple(mark for question in self.questions for mark in question.marks)

    def is_bonus(self, question: QuestionMarks) -> bool:
        return question.question.entry in self.bonus

    def _best(self, points: Callable[[QuestionMarks], float]) -> list[QuestionMarks]:
        """The questions that count, bonuses aside. Of equal ones, those that were attempted."""
        regular = [question for question in self.questions if not self.is_bonus(question)]
        if self.best is None:
            return regular
        return sorted(regular, key=lambda q: (-points(q), not any(m.answer for m in q.marks)))[: self.best]

    def _added(self, points: Callable[[QuestionMarks], float]) -> float:
        return _sum([points(each) for each in (*self._best(points), *filter(self.is_bonus, self.questions))])

    def counts(self, question: QuestionMarks) -> bool:
        """Whether a question is a bonus or among the best."""
        return self.is_bonus(question) or any(question is each for each in self._best(lambda q: q.total))

    @cached_property
    def earned(self) -> float:
        """The total of this sitting."""
        return self._added(lambda question: question.total)

    @cached_property
    def reachable(self) -> float:
        """What this sitting would come to, if all that awaits a person earned its points."""
        return self._added(lambda question: question.total + question.pending)

    @property
    def total(self) -> float:
        return self.resat.total if self.resat else self.earned

    @property
    def pending(self) -> float:
        """How much the total may still rise."""
        return self.resat.pending if self.resat else round(self.reachable - self.earned, 9)

    @property
    def in_full(self) -> float:
        """The total, if all that is pending earns its points."""
        return self.resat.in_full if self.resat else self.reachable

    def may_count(self, question: QuestionMarks) -> bool:
        """Whether what is pending could take a question that is not among the best into them."""
        lowest = min((each.total for each in self._best(lambda q: q.total)), default=0.0)
        return bool(question.pending) and question.total + question.pending > lowest

    @cached_property
    def possible(self) -> float:
        return _sum([question.possible for question in self._best(lambda question: question.possible)])

    @property
    def sittings(self) -> tuple["ScriptMarks", ...]:
        """Earliest first."""
        return self.resat.sittings if self.resat else (self,)

    @property
    def capped(self) -> bool:
        """Whether the rule for re-sits gives less than the sitting that counts has earned."""
        return self.resat is not None and not (self.undecided or self.disputed) and self.total < self.earned

    @property
    def undecided(self) -> bool:
        """Whether the student sat more than once, and the exam does not say which sitting counts."""
        return self.resat is not None and self.resat.counted is None


@dataclass(frozen=True)
class Resat:
    """What several sittings come to."""

    sittings: tuple[ScriptMarks, ...]
    counted: ScriptMarks | None
    total: float
    pending: float
    in_full: float  # the total, if every sitting counts as sat and all that is pending earns its points
