"""What marking produces, and what an instructor may change afterwards. Values are in SI."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from stepmark.algebra.tree import Value
from stepmark.exam.model import Item, Paper, Question
from stepmark.problem.model import Mistake
from stepmark.problem.solving.methods import Method
from stepmark.students import Student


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
    """A way to go wrong that any problem allows. It is named in the note, and changes no points."""

    SIGN = "sign"
    POWER_OF_TEN = "power of ten"
    CELSIUS_FOR_KELVIN = "Celsius for kelvin"
    TOO_FEW_FIGURES = "too few figures"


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


# Not frozen: a large class has hundreds of thousands, and a frozen one takes five times as long to make.
@dataclass(slots=True)
class Mark:
    """One item on one paper: a row of marks.csv. Treat it as read-only."""

    item: Item
    label: str  # `1.T_L`
    answer: str  # as typed; for a judged item, the points awarded
    expected: str  # the key's answer, as in key.csv
    verdict: Verdict
    points: float
    possible: float
    pending: float = 0.0  # points that await a person
    note: str = ""  # plain words, fit for the student
    # The answer as read: a number, a bool, an option's key, or an order's keys joined by spaces.
    value: Value | None = None
    # What it was compared against: the value that it matched, or else the one that the student's own earlier
    # answers lead to. For a known mistake too, this is what the right method gives.
    target: Value | None = None
    interval: tuple[float, float] | None = None  # accepted around a numeric target
    # Set when the target was recomputed: `working(problem, step, inputs, decimal, method)` redoes it.
    inputs: Mapping[str, Value] | None = None
    method: Method | None = None
    mistake: Mistake | None = None  # the rubric's; it may belong to an earlier step that was left blank
    slip: Slip | None = None
    # The earlier steps whose wrong answers a follow-through rests on, or whose review this one waits for.
    after: tuple[str, ...] = ()
    doubt: str = ""  # why a person must look; it may name files, so it is not for the student
    adjustment: Adjustment | None = None


def _sum(points: list[float]) -> float:
    return round(sum(points), 9)


@dataclass(frozen=True)
class QuestionMarks:
    """One question's marks, in the order of its task's items."""

    question: Question
    marks: tuple[Mark, ...]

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

    @property
    def marks(self) -> tuple[Mark, ...]:
        return tuple(mark for question in self.questions for mark in question.marks)

    @property
    def total(self) -> float:
        return _sum([question.total for question in self.questions])

    @property
    def pending(self) -> float:
        return _sum([question.pending for question in self.questions])

    @property
    def possible(self) -> float:
        return _sum([question.possible for question in self.questions])
